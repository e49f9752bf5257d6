//! Finds the cheapest orders of a plan that has been counted, and verifies them by simulation.

use super::counting::{CountedPlan, PlanCosts};
use super::grid::{GridBuilder, Scope, ScopedPlan};
use super::model::{Field, Stage};
use super::orders::Schedule;
use super::search::{OrderSearch, is_finished};
use super::solution::PlanSolution;
use crate::engine::{Engine, Options, Solution, Status};
use crate::error::{error, require};
use crate::runtime::{Halt, Watch};
use crate::tolerance::{PLAN_COST_MISMATCH, PLAN_COST_UNDERFLOW, SLACK_COST_SHARE, SLACK_COST_TARGET};
use crate::{Error, ErrorKind};

pub(super) struct Optimiser<'a, 'w> {
    pub counted: CountedPlan<'a>,
    pub engine: &'a mut Engine,
    pub builder: &'a mut GridBuilder,
    /// Takes the orders, and their stock.
    pub schedule: &'a mut Schedule,
    pub options: Options,
    pub watch: &'a Watch<'w>,
}

impl Optimiser<'_, '_> {
    #[inline]
    pub fn run(&mut self) -> Result<PlanSolution, Halt> {
        if self.counted.counting.is_exact() { self.run_exactly() } else { self.run_with_slack() }
    }

    /// With exact counts, the orders must cost just what their flow does.
    fn run_exactly(&mut self) -> Result<PlanSolution, Halt> {
        let on_grid = self.search(Scope::WHOLE)?;
        let Some(objective) = on_grid.objective else { return Ok(PlanSolution::without_orders(on_grid)) };

        let costs = self.verify_orders()?;
        let total = costs.total();
        require!(
            (objective - total).abs() <= PLAN_COST_MISMATCH * (objective + total) + PLAN_COST_UNDERFLOW,
            Internal,
            "the orders cost {total} but their flow {objective}, which is a fault in gridflow"
        );
        Ok(PlanSolution::with_costs(on_grid, costs))
    }

    /// The grid holds the slack as stock. Where that costs enough to matter, it is solved again with that free.
    fn run_with_slack(&mut self) -> Result<PlanSolution, Halt> {
        let CountedPlan { plan, counting, .. } = self.counted;
        let may_mislead = self.may_slack_mislead();
        let band = counting.unit.quantity(counting.slack_band());

        let mut scope = Scope::WHOLE;
        let mut earlier: Option<PlanSolution> = None;
        loop {
            // If a later round finds no orders, those of the round before it stand.
            let mut on_grid = match (self.search(scope), earlier) {
                (Ok(found), _) if found.objective.is_some() => found,
                (Ok(found), Some(earlier)) => return Ok(PlanSolution { status: found.status, ..earlier }),
                (Ok(found), None) => return Ok(PlanSolution::without_orders(found)),
                (Err(Halt::Stopped(stop)), Some(earlier)) => {
                    return Ok(PlanSolution { status: stop.into(), ..earlier });
                }
                (Err(halt), _) => return Err(halt),
            };
            self.schedule.snap(&self.counted);
            let costs = self.verify_orders()?;

            let total = costs.total();
            let slack_cost = band * self.holding_charged_on_slack(scope);
            on_grid.bound -= slack_cost;
            let is_negligible = total == 0.0 || slack_cost <= SLACK_COST_SHARE * total;
            if !may_mislead || is_negligible || !is_finished(on_grid.status) {
                return Ok(PlanSolution::with_costs(on_grid, costs));
            }

            scope.dearest_slack_holding = SLACK_COST_TARGET * total / (band * plan.cells() as f64);
            on_grid.status = Status::WithinGap;
            earlier = Some(PlanSolution::with_costs(on_grid, costs));
        }
    }

    /// Whether the holding of the slack can change which orders are cheapest. Otherwise the first order sheds the
    /// slack, and until then all orders pay for it alike.
    fn may_slack_mislead(&self) -> bool {
        let CountedPlan { plan, cells, .. } = self.counted;
        let before_last_stage = &cells[..plan.cells() - plan.periods()];
        plan.stages.iter().any(Stage::may_force_surplus) || before_last_stage.iter().any(|cell| cell.has_slack)
    }

    /// The sum of the holding costs that the grid charges on its slack.
    fn holding_charged_on_slack(&self, scope: Scope) -> f64 {
        let CountedPlan { plan, cells, .. } = self.counted;
        let by_stage = plan.stages.iter().map(|stage| stage.series(Field::HoldingCost));
        let by_cell = by_stage.flat_map(|holding| (0..plan.periods()).map(move |period| holding.at(period)));
        let with_slack = by_cell.zip(cells).filter(|(_, cell)| cell.has_slack);
        with_slack.map(|(holding, _)| holding).filter(|&holding| holding <= scope.dearest_slack_holding).sum()
    }

    #[inline]
    fn search(&mut self, scope: Scope) -> Result<Solution, Halt> {
        let scoped = ScopedPlan::new(self.counted, scope);
        let mut search = OrderSearch { engine: self.engine, builder: self.builder, orders: &mut self.schedule.orders };
        Ok(search.run(&scoped, self.options, self.watch)?.solution)
    }

    /// Simulates the orders that were found, and returns their costs. A rule that they break is our own fault.
    fn verify_orders(&mut self) -> Result<PlanCosts, Error> {
        let leeway = self.counted.counting.leeway(self.counted.plan.stages());
        self.schedule.simulate(&self.counted, leeway).map_err(|fault| match fault.kind() {
            ErrorKind::TooLarge => fault,
            _ => error!(Internal, "the solver's own orders are wrong, which is a fault in gridflow: {fault}"),
        })
    }
}
