//! Finds the cheapest orders of a plan that has been counted, and verifies them by simulation.

use super::counting::{CountedPlan, PlanCosts};
use super::grid::{GridBuilder, LooseLimits, Scope, ScopedPlan};
use super::model::{Field, Stage};
use super::orders::Schedule;
use super::search::{OrderSearch, is_finished};
use super::solution::PlanSolution;
use crate::engine::{Cutoff, Engine, Options, Solution, Status};
use crate::error::{error, require};
use crate::runtime::{Halt, Watch};
use crate::tolerance::{
    PENALISED_GAP, PENALTY_ROUNDING, PLAN_COST_MISMATCH, PLAN_COST_UNDERFLOW, SLACK_COST_SHARE, SLACK_COST_TARGET,
};
use crate::{Error, ErrorKind};

pub(super) struct Optimiser<'a> {
    pub counted: CountedPlan<'a>,
    pub engine: &'a mut Engine,
    pub builder: &'a mut GridBuilder,
    /// Takes the orders, and their stock.
    pub schedule: &'a mut Schedule,
    /// Orders to begin from, in units. They may break any rule.
    pub start: Option<&'a [i64]>,
    pub options: Options,
}

impl Optimiser<'_> {
    /// Any `limits` take the place of the plan's own on its stock.
    #[inline]
    pub fn run(&mut self, limits: Option<LooseLimits>, watch: &Watch) -> Result<PlanSolution, Halt> {
        if self.counted.counting.is_exact() {
            self.run_exactly(limits, watch)
        } else {
            self.run_with_slack(limits, watch)
        }
    }

    /// Asks only whether some orders keep to the limits.
    pub fn find_any_orders(&mut self, limits: Option<LooseLimits>, watch: &Watch) -> Result<Solution, Halt> {
        let options = Options { ignore_costs: true, cutoff: Cutoff::NONE, ..self.options };
        self.search(Scope { has_costs: false, ..Scope::WHOLE }, limits, options, watch)
    }

    /// With exact counts, the orders must cost just what their flow does.
    fn run_exactly(&mut self, limits: Option<LooseLimits>, watch: &Watch) -> Result<PlanSolution, Halt> {
        let on_grid = self.search(Scope::WHOLE, limits, self.options, watch)?;
        let Some(objective) = on_grid.objective else { return Ok(PlanSolution::without_orders(on_grid)) };

        let costs = self.verify_orders(self.counted)?;
        let whole = ScopedPlan::new(self.counted, Scope::WHOLE);
        let total = costs.total() + limits.map_or(0.0, |limits| limits.penalty(&whole, self.schedule.stock()));
        let objective = objective + limits.map_or(0.0, |limits| limits.credit);
        require!(
            (objective - total).abs() <= PLAN_COST_MISMATCH * (objective + total) + PLAN_COST_UNDERFLOW,
            Internal,
            "the orders cost {total} but their flow {objective}, which is a fault in gridflow"
        );
        Ok(PlanSolution::with_costs(allowing_for_credit(on_grid, limits, costs), costs))
    }

    /// The grid holds the slack as stock. Where that costs enough to matter, it is solved again with that free.
    fn run_with_slack(&mut self, limits: Option<LooseLimits>, watch: &Watch) -> Result<PlanSolution, Halt> {
        let CountedPlan { plan, counting, .. } = self.counted;
        let may_mislead = self.may_slack_mislead();
        let band = counting.unit.quantity(counting.slack_band());
        let margin = limits.map_or(0, |limits| limits.margin);
        let with_margin = CountedPlan { counting: counting.with_margin(margin), ..self.counted };

        let mut scope = Scope::WHOLE;
        let mut earlier: Option<PlanSolution> = None;
        loop {
            let slack_cost = band * self.holding_charged_on_slack(scope);
            let options = Options { cutoff: self.options.cutoff.widened(slack_cost), ..self.options };
            let without_slack = |found: Solution| Solution { bound: (found.bound - slack_cost).max(0.0), ..found };

            // If a later round finds no orders, those of the round before it stand.
            let mut on_grid = match (self.search(scope, limits, options, watch).map(without_slack), earlier) {
                (Ok(found), _) if found.objective.is_some() => found,
                (Ok(found), Some(earlier)) => return Ok(PlanSolution { status: found.status, ..earlier }),
                (Ok(found), None) => return Ok(PlanSolution::without_orders(found)),
                (Err(Halt::Stopped(stop)), Some(earlier)) => {
                    return Ok(PlanSolution { status: stop.into(), ..earlier });
                }
                (Err(halt), _) => return Err(halt),
            };
            self.schedule.snap(&with_margin);
            let costs = self.verify_orders(with_margin)?;
            on_grid = allowing_for_credit(on_grid, limits, costs);

            let total = costs.total();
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
        plan.rows.iter().any(Stage::may_force_surplus) || before_last_stage.iter().any(|cell| cell.has_slack)
    }

    /// The sum of the holding costs that the grid charges on its slack, for the finest unit of any stage.
    fn holding_charged_on_slack(&self, scope: Scope) -> f64 {
        let CountedPlan { plan, cells, .. } = self.counted;
        let by_cell = plan.stage_rows().iter().flat_map(|stage| {
            (0..plan.periods()).map(move |period| stage.at(Field::HoldingCost, period) / stage.scale)
        });
        let with_slack = by_cell.zip(cells).filter(|(_, cell)| cell.has_slack);
        with_slack.map(|(holding, _)| holding).filter(|&holding| holding <= scope.dearest_slack_holding).sum()
    }

    #[inline]
    fn search(
        &mut self,
        scope: Scope,
        limits: Option<LooseLimits>,
        options: Options,
        watch: &Watch,
    ) -> Result<Solution, Halt> {
        let scoped = ScopedPlan::new(self.counted, scope).with_limits(limits);
        let mut search = OrderSearch {
            engine: self.engine,
            builder: self.builder,
            orders: &mut self.schedule.orders,
            start: self.start,
        };
        Ok(search.run(&scoped, options, watch)?.solution)
    }

    /// Simulates the orders that were found, and returns their costs. A rule that they break is our own fault.
    fn verify_orders(&mut self, counted: CountedPlan) -> Result<PlanCosts, Error> {
        let leeway = counted.counting.leeway(counted.plan.stages());
        self.schedule.simulate(&counted, leeway).map_err(|fault| match fault.kind() {
            ErrorKind::TooLarge => fault,
            _ => error!(Internal, "the solver's own orders are wrong, which is a fault in gridflow: {fault}"),
        })
    }
}

/// Penalties that cancel against their credit can hide a part of the cost, and the proof with it.
#[inline]
fn allowing_for_credit(on_grid: Solution, limits: Option<LooseLimits>, costs: PlanCosts) -> Solution {
    let Some(credit) = limits.map(|limits| limits.credit).filter(|&credit| credit > 0.0) else { return on_grid };
    let bound = (on_grid.bound - PENALTY_ROUNDING * credit).max(0.0);
    let is_open = costs.total() - bound > PENALISED_GAP * costs.total();
    let status = if on_grid.status == Status::Optimal && is_open { Status::WithinGap } else { on_grid.status };
    Solution { status, bound, ..on_grid }
}
