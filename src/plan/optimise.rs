//! Finds the cheapest orders of a plan that has been counted, and verifies them by simulation.

use super::counting::CountedPlan;
use super::grid::{GridBuilder, LooseLimits, Scope, ScopedPlan};
use super::model::{Field, PlanCosts, Stage};
use super::orders::OrderSchedule;
use super::quantity::Counting;
use super::quantity::tolerance::PROMISED_PRECISION;
use super::search::OrderSearch;
use super::simulation::{Simulated, Simulation};
use super::solution::PlanSolution;
use crate::engine::{Cutoff, Engine, Options, Solution, Status};
use crate::error::error;
use crate::runtime::{Halt, Monitor};
use crate::tolerance::{
    PENALTY_ROUNDING, PLAN_COST_MISMATCH, PLAN_COST_UNDERFLOW, SLACK_COST_SHARE, SLACK_COST_TARGET, WIDEST_OPTIMAL_GAP,
};
use crate::{Error, ErrorKind};
use std::fmt::Display;

/// A counted plan, with the memory and the options for solving it.
pub(super) struct Optimiser<'a> {
    pub counted: CountedPlan<'a>,
    pub engine: &'a mut Engine,
    pub builder: &'a mut GridBuilder,
    /// Receives the orders that are found, in units.
    pub schedule: &'a mut OrderSchedule,
    /// Receives the orders that are found as quantities, with their stock.
    pub simulation: &'a mut Simulation,
    /// Orders to begin from, in units. These orders may break any rule.
    pub start: Option<&'a [i64]>,
    pub options: Options,
}

impl Optimiser<'_> {
    /// Finds the cheapest orders, and simulates them. Any `limits` take the place of the plan's own limits on stock.
    #[inline]
    pub fn run(&mut self, limits: Option<LooseLimits>, monitor: &Monitor) -> Result<PlanSolution, Halt> {
        if self.counted.counting.is_exact() {
            self.run_exactly(limits, monitor)
        } else {
            self.run_with_slack(limits, monitor)
        }
    }

    /// Asks only whether some orders keep to the limits.
    pub fn find_any_orders(&mut self, limits: Option<LooseLimits>, monitor: &Monitor) -> Result<Solution, Halt> {
        let options = Options { ignore_costs: true, cutoff: Cutoff::NONE, ..self.options };
        self.search(Scope { has_costs: false, ..Scope::WHOLE }, limits, options, monitor)
    }

    /// Solves a plan that is counted exactly, and verifies that the orders cost just what their flow does.
    fn run_exactly(&mut self, limits: Option<LooseLimits>, monitor: &Monitor) -> Result<PlanSolution, Halt> {
        let on_grid = self.search(Scope::WHOLE, limits, self.options, monitor)?;
        let Some(objective) = on_grid.objective else { return Ok(PlanSolution::without_orders(on_grid)) };

        let Simulated { costs, marginal_prices, violation } = self.simulate(self.counted)?;
        if let Some(violation) = violation {
            return Err(self.wrong_orders(violation).into());
        }

        let mut total = costs.total();
        if let Some(limits) = limits {
            self.schedule.work_out_stock(&self.counted);
            total += limits.penalty(&ScopedPlan::new(self.counted, Scope::WHOLE), self.schedule.stock());
        }
        let objective = objective + limits.map_or(0.0, |limits| limits.credit);
        let mismatch = PLAN_COST_MISMATCH * (objective + total) + PLAN_COST_UNDERFLOW;
        // Quantities that are no decimals are simulated with their rounding, which has a cost too.
        let is_as_on_grid = if self.simulation.is_exact() {
            (total - objective).abs() <= mismatch
        } else {
            total - objective <= mismatch + PROMISED_PRECISION * marginal_prices
        };
        if !is_as_on_grid {
            return Err(self.wrong_orders(format_args!("they cost {total} but their flow {objective}")).into());
        }
        Ok(PlanSolution::with_costs(allowing_for_credit(on_grid, limits, costs), costs))
    }

    /// Solves a plan that is counted in a fine unit. The grid holds the slack as stock, and pays holding on it. Where
    /// that costs enough to matter, the grid is solved again with the dearest of that holding left out.
    fn run_with_slack(&mut self, limits: Option<LooseLimits>, monitor: &Monitor) -> Result<PlanSolution, Halt> {
        let CountedPlan { plan, counting, .. } = self.counted;
        let may_mislead = self.may_slack_mislead();
        let band = counting.unit.quantity(counting.slack_band());
        let margin = limits.map_or(0, |limits| limits.margin);
        let with_margin = CountedPlan { counting: counting.with_margin(margin), ..self.counted };

        let mut scope = Scope::WHOLE;
        let mut earlier: Option<PlanSolution> = None;
        loop {
            let holding_on_slack = self.holding_charged_on_slack(scope);
            let slack_cost = band * holding_on_slack;
            let options = Options { cutoff: self.options.cutoff.widened(slack_cost), ..self.options };
            let without_slack = |found: Solution| Solution { bound: (found.bound - slack_cost).max(0.0), ..found };

            // If a later round finds no orders, those of the round before it stand.
            let mut on_grid = match (self.search(scope, limits, options, monitor).map(without_slack), earlier) {
                (Ok(found), _) if found.objective.is_some() => found,
                (Ok(found), Some(earlier)) => return Ok(PlanSolution { status: found.status, ..earlier }),
                (Ok(found), None) => return Ok(PlanSolution::without_orders(found)),
                (Err(Halt::Stopped(stop)), Some(earlier)) => {
                    return Ok(PlanSolution { status: stop.into(), ..earlier });
                }
                (Err(halt), _) => return Err(halt),
            };
            // Only best effort reads the stock in units, to check its trades.
            if limits.is_some() {
                self.schedule.work_out_stock(&self.counted);
            }
            let Simulated { costs, marginal_prices, .. } = self.simulate(with_margin)?;
            on_grid = allowing_for_credit(on_grid, limits, costs);

            let total = costs.total();
            let imprecision = self.precision(with_margin) * (marginal_prices + holding_on_slack);
            if on_grid.status == Status::Optimal && total - on_grid.bound > WIDEST_OPTIMAL_GAP * total + imprecision {
                on_grid.status = Status::WithinGap;
            }
            let is_negligible = total == 0.0 || slack_cost <= SLACK_COST_SHARE * total;
            if !may_mislead || is_negligible || !on_grid.status.is_finished() {
                return Ok(PlanSolution::with_costs(on_grid, costs));
            }

            scope.dearest_slack_holding = SLACK_COST_TARGET * total / (band * plan.cells() as f64);
            on_grid.status = Status::WithinGap;
            earlier = Some(PlanSolution::with_costs(on_grid, costs));
        }
    }

    /// Whether the holding of the slack can change which orders are cheapest. Where it cannot, the first order sheds
    /// the slack, and until then all orders pay for it alike.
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

    /// Searches the grid of one scope, and leaves any orders that it finds in the schedule.
    #[inline]
    fn search(
        &mut self,
        scope: Scope,
        limits: Option<LooseLimits>,
        options: Options,
        monitor: &Monitor,
    ) -> Result<Solution, Halt> {
        let scoped = ScopedPlan::new(self.counted, scope).with_limits(limits);
        let mut search = OrderSearch {
            engine: self.engine,
            builder: self.builder,
            orders: &mut self.schedule.orders,
            start: self.start,
        };
        Ok(search.run(&scoped, options, monitor)?.solution)
    }

    /// The error in each order and stock whose cost a proof may leave open, in the finest unit of any stage. It covers
    /// the rounding of doubles, but not the drift.
    fn precision(&self, CountedPlan { plan, counting, .. }: CountedPlan) -> f64 {
        let without_drift = Counting { slack: counting.slack - counting.drift(), ..counting };
        counting.unit.quantity(without_drift.order_slack(plan.stages())).max(PROMISED_PRECISION)
    }

    /// Simulates the orders that were found. In a fine unit their stock may yet miss a limit, which `tighten` mends.
    fn simulate(&mut self, counted: CountedPlan) -> Result<Simulated, Error> {
        self.schedule.simulate(&counted, self.simulation).map_err(|fault| match fault.kind() {
            ErrorKind::TooLarge => fault,
            _ => self.wrong_orders(fault),
        })
    }

    /// The error for orders of the search that the simulation rejects. Decimals are counted exactly, so wrong orders
    /// are then a fault in gridflow. Other quantities may only have seemed to be whole numbers of the unit, and the
    /// error asks for the next unit.
    #[cold]
    fn wrong_orders(&self, fault: impl Display) -> Error {
        if self.counted.plan.is_decimal() {
            error!(Internal, "the solver's own orders are wrong, which is a fault in gridflow: {fault}")
        } else {
            error!(TooLarge, "the plan's quantities are too large to count as finely as its orders need: {fault}")
        }
    }
}

/// Lowers a bound by the rounding of best effort's penalties, and withdraws a proof that the bound no longer gives.
/// Penalties that cancel against their credit can hide a part of the cost.
#[inline]
fn allowing_for_credit(on_grid: Solution, limits: Option<LooseLimits>, costs: PlanCosts) -> Solution {
    let Some(credit) = limits.map(|limits| limits.credit).filter(|&credit| credit > 0.0) else { return on_grid };
    let bound = (on_grid.bound - PENALTY_ROUNDING * credit).max(0.0);
    let is_open = costs.total() - bound > WIDEST_OPTIMAL_GAP * costs.total();
    let status = if on_grid.status == Status::Optimal && is_open { Status::WithinGap } else { on_grid.status };
    Solution { status, bound, ..on_grid }
}
