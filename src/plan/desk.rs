//! Solving and pricing one plan.

use super::model::Plan;
use super::play::{Cell, PlanCosts};
use super::to_grid::{Builder, Built, Scope, Source};
use super::units::Unit;
use crate::Error;
use crate::error::{error, require};
use crate::model::MAX_QUANTITY;
use crate::runtime::{Buffer, Callback, Halt, Watch};
use crate::solver::{Engine, Explanation, Options, Outcome, Solver, Status};

/// One thread's workspace, for grids and for plans.
#[derive(Debug, Default)]
pub(crate) struct PlanDesk {
    pub engine: Engine,
    pub(super) builder: Builder,
    pub(super) cells: Buffer<Cell>,
    orders: Buffer<i64>,
    stock: Buffer<i64>,
}

impl Solver {
    /// Finds a plan's cheapest orders.
    ///
    /// Both buffers are indexed `stage * periods + period`: orders by release, and stock at the period's
    /// end. They are written only if the outcome has an objective.
    pub fn solve_plan(&mut self, plan: &Plan, orders: &mut [f64], stock: &mut [f64]) -> Result<Outcome, Error> {
        self.solve_plan_reporting(plan, None, orders, stock)
    }

    /// Checks the caller's own orders against a plan's rules, writes the stock that they lead to, and
    /// returns their cost.
    pub fn price_plan(&mut self, plan: &Plan, orders: &[f64], stock: &mut [f64]) -> Result<PlanCosts, Error> {
        check_lengths(plan, orders, stock)?;
        let orders = &orders[..plan.cells()];
        Watch::untimed(&self.settings.ledger, |watch| self.desk.price(plan, orders, stock, watch))
            .map_err(Halt::into_error)
    }

    /// `callback` takes the place of the solver's own.
    pub(crate) fn solve_plan_reporting(
        &mut self,
        plan: &Plan,
        callback: Option<Callback>,
        orders: &mut [f64],
        stock: &mut [f64],
    ) -> Result<Outcome, Error> {
        self.begin();
        let Self { settings, progress, desk, .. } = self;
        let callback = callback.map(|callback| callback as Callback).or(progress.as_mut().map(|own| own as Callback));
        settings.watched(true, callback, |watch| desk.solve(plan, settings.options, true, orders, stock, watch))
    }
}

impl PlanDesk {
    pub(super) fn solve(
        &mut self,
        plan: &Plan,
        options: Options,
        explains: bool,
        orders: &mut [f64],
        stock: &mut [f64],
        watch: &Watch,
    ) -> Result<Outcome, Error> {
        check_lengths(plan, orders, stock)?;
        let unit = plan.unit();
        let mut outcome = match self.solve_in_units(plan, unit, options, watch) {
            Ok(outcome) => outcome,
            Err(Halt::Stopped(stop)) => Outcome::new(stop.into(), None, 0.0),
            Err(Halt::Failed(error)) if error.kind() == crate::ErrorKind::Memory => {
                Outcome::new(Status::MemoryLimit, None, 0.0)
            }
            Err(Halt::Failed(error)) => return Err(error),
        };
        if outcome.objective.is_some() {
            write(unit, &self.orders, orders);
            write(unit, &self.stock, stock);
        } else if outcome.status == Status::Infeasible {
            // A limit that cuts the explanation short does not make the plan any less infeasible.
            self.engine.explanation =
                explains.then(|| self.find_conflict(plan, unit, watch).ok()).flatten().map(Explanation::Plan);
        }
        outcome.statistics.peak_bytes = watch.ledger().peak() as u64;
        Ok(outcome)
    }

    fn solve_in_units(&mut self, plan: &Plan, unit: Unit, options: Options, watch: &Watch) -> Result<Outcome, Halt> {
        self.lay_out(plan, unit, watch)?;
        let built = self.builder.build(Source { plan, unit, cells: &self.cells, scope: Scope::WHOLE }, watch)?;
        let (Built::Grid { constant }, Some(grid)) = (built, &self.builder.grid) else {
            return Ok(Outcome::infeasible());
        };
        watch.offset_reports(constant);
        let mut outcome = self.engine.solve(grid, None, options, watch)?;
        // No cost of a plan is negative.
        outcome.bound = (outcome.bound + constant).max(0.0);
        if let Some(objective) = outcome.objective {
            self.builder.read_orders(plan, &self.engine.flow, &mut self.orders);
            let costs =
                plan.play(unit, &self.cells, &self.orders, &mut self.stock).map_err(|fault| match fault.kind() {
                    crate::ErrorKind::TooLarge => fault,
                    _ => error!(Internal, "the solver's own orders are wrong, which is a fault in gridflow: {fault}"),
                })?;
            let total = costs.total();
            // The last term allows for a price so small that its share for one unit underflows.
            let noise = 1e-9 * (objective.abs() + constant + total) + 1e-280;
            let is_consistent = (objective + constant - total).abs() <= noise;
            require!(
                is_consistent,
                Internal,
                "the orders cost {total} but their flow {}, which is a fault in gridflow",
                objective + constant
            );
            let floor = if outcome.status == Status::Optimal { total * (1.0 - 5e-10) } else { 0.0 };
            outcome.bound = outcome.bound.clamp(floor, total * (1.0 - 2e-12));
            (outcome.objective, outcome.plan_costs) = (Some(total), Some(costs));
        }
        Ok(outcome)
    }

    fn price(&mut self, plan: &Plan, orders: &[f64], stock: &mut [f64], watch: &Watch) -> Result<PlanCosts, Halt> {
        let unit = orders
            .iter()
            .filter(|order| order.is_finite())
            .map(|&order| Unit::round(order).1)
            .fold(plan.unit(), Unit::max);
        self.lay_out(plan, unit, watch)?;
        for (cell, (&order, count)) in orders.iter().zip(self.orders.iter_mut()).enumerate() {
            let (stage, period) = (cell / plan.periods(), cell % plan.periods());
            require!(
                order >= 0.0,
                Value,
                "stage {stage}, period {period}: the order is {order}, but must be 0 or more"
            );
            *count = unit.count(Unit::round(order).0);
            require!(
                *count <= MAX_QUANTITY,
                TooLarge,
                "stage {stage}, period {period}: the order of {order} is past 2^53 units"
            );
        }
        let costs = plan.play(unit, &self.cells, &self.orders, &mut self.stock)?;
        write(unit, &self.stock, stock);
        Ok(costs)
    }

    fn lay_out(&mut self, plan: &Plan, unit: Unit, watch: &Watch) -> Result<(), Halt> {
        self.cells.resize(plan.cells(), Cell::default(), watch)?;
        self.orders.resize(plan.cells(), 0, watch)?;
        self.stock.resize(plan.cells(), 0, watch)?;
        Ok(plan.fill_cells(unit, &mut self.cells)?)
    }
}

fn write(unit: Unit, counts: &[i64], quantities: &mut [f64]) {
    quantities.iter_mut().zip(counts).for_each(|(quantity, &count)| *quantity = unit.quantity(count));
}

fn check_lengths(plan: &Plan, orders: &[f64], stock: &[f64]) -> Result<(), Error> {
    let (length, stages, periods) = (orders.len().min(stock.len()), plan.stages(), plan.periods());
    require!(
        length >= plan.cells(),
        Length,
        "a buffer has {length} values, but the plan has {stages} stages of {periods} periods"
    );
    Ok(())
}
