//! Solving and pricing one plan.

use super::decimal::RESIDUE;
use super::field::Field;
use super::measure::Quantities;
use super::model::{Plan, Stage};
use super::play::{Cell, PlanCosts};
use super::scope::{Scope, Source};
use super::search::{Search, Searched};
use super::tidy::write_stock;
use super::to_grid::Builder;
use super::units::Unit;
use crate::engine::{Engine, Options};
use crate::error::{error, require};
use crate::model::MAX_QUANTITY;
use crate::runtime::{Buffer, Callback, Halt, Watch};
use crate::solver::{Explanation, Outcome, Solver, Status};
use crate::tolerance::{BOUND_MARGIN, OPTIMAL_GAP};
use crate::{Error, ErrorKind};

/// Tidying moves a stock by up to three times the dust: its own slack, an order in, and an order out.
const LEEWAY_IN_DUST: i64 = 4;
/// Where numbers are not all decimals, the caller's own orders may miss a limit by this quantity,
const OWN_LEEWAY: f64 = 1e-6;
/// or by this share of the plan's turnover, if that is less.
const OWN_LEEWAY_SHARE: f64 = 1e-7;
/// In a plan of decimals, an order under this is the noise of another solver.
const HALF_LAST_PLACE: f64 = 5e-7;
/// The holding of a grid's slack may be this share of the plan's cost.
const SLACK_SHARE: f64 = 1e-10;
/// A price this small can vanish when it is divided among the units.
const UNDERFLOW: f64 = 1e-280;

/// One thread's workspace, for grids and for plans.
#[derive(Debug, Default)]
pub(crate) struct PlanDesk {
    pub engine: Engine,
    pub explanation: Option<Explanation>,
    builder: Builder,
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
        let quantities = Quantities { plan, orders: &[] };
        let (unit, solved) = quantities.in_best_unit(
            |(_, solved)| is_too_large(solved),
            |unit| (unit, self.solve_in_units(plan, unit, options, watch)),
        );
        let mut outcome = match solved {
            Ok(outcome) => outcome,
            Err(Halt::Stopped(stop)) => Outcome::new(stop.into(), None, 0.0),
            Err(Halt::Failed(error)) if error.kind() == ErrorKind::Memory => {
                Outcome::new(Status::MemoryLimit, None, 0.0)
            }
            Err(Halt::Failed(error)) => return Err(error),
        };
        if outcome.objective.is_some() {
            plan.write_orders(unit, &self.orders, orders);
            write_stock(unit, plan.stages(), &self.stock, stock);
        } else if outcome.status == Status::Infeasible {
            // A limit that cuts the explanation short does not make the plan any less infeasible.
            self.explanation =
                explains.then(|| self.find_conflict(plan, unit, watch).ok()).flatten().map(Explanation::Plan);
        }
        outcome.statistics.peak_bytes = watch.ledger().peak() as u64;
        Ok(outcome)
    }

    fn solve_in_units(&mut self, plan: &Plan, unit: Unit, options: Options, watch: &Watch) -> Result<Outcome, Halt> {
        self.lay_out(plan, unit, watch)?;
        if !unit.is_exact() {
            return self.solve_with_slack(plan, unit, options, watch);
        }
        let outcome = self.search(plan, unit, Scope::WHOLE, options, watch)?.outcome;
        let Some(objective) = outcome.objective else { return Ok(outcome) };
        let costs = self.play_own_orders(plan, unit)?;
        require!(
            (objective - costs.total()).abs() <= 1e-9 * (objective + costs.total()) + UNDERFLOW,
            Internal,
            "the orders cost {} but their flow {objective}, which is a fault in gridflow",
            costs.total()
        );
        Ok(with_costs(outcome, costs))
    }

    /// The grid holds the slack as stock. Where that costs enough to matter, it is solved again with that free.
    fn solve_with_slack(&mut self, plan: &Plan, unit: Unit, options: Options, watch: &Watch) -> Result<Outcome, Halt> {
        let leeway = LEEWAY_IN_DUST * unit.dust(plan.stages());
        // Otherwise the first order sheds the slack, and until then all orders pay for it alike.
        let may_mislead = plan.stages.iter().any(Stage::has_sticking_orders)
            || self.cells[..plan.cells() - plan.periods()].iter().any(|cell| cell.has_slack);
        let band = unit.quantity(2 * unit.slack);
        let mut scope = Scope::WHOLE;
        let mut earlier: Option<Outcome> = None;
        loop {
            let searched = self.search(plan, Unit { berth: leeway, ..unit }, scope, options, watch);
            let mut outcome = match (searched, earlier) {
                (Err(Halt::Stopped(stop)), Some(earlier)) => return Ok(Outcome { status: stop.into(), ..earlier }),
                (searched, _) => searched?.outcome,
            };
            if outcome.objective.is_none() {
                return Ok(earlier.map_or(outcome, |earlier| Outcome { status: outcome.status, ..earlier }));
            }
            plan.tidy(unit, &mut self.orders);
            let costs = self.play_own_orders(plan, Unit { leeway, ..unit })?;
            let slack_cost = band * self.charged_holding(plan, scope);
            outcome.bound -= slack_cost;
            let is_finished = matches!(outcome.status, Status::Optimal | Status::WithinGap);
            if !may_mislead || !is_finished || costs.total() == 0.0 || slack_cost <= SLACK_SHARE * costs.total() {
                return Ok(with_costs(outcome, costs));
            }
            scope.dearest_slack = 0.5 * SLACK_SHARE * costs.total() / (band * plan.cells() as f64);
            earlier = Some(with_costs(Outcome { status: Status::WithinGap, ..outcome }, costs));
        }
    }

    /// The sum of the holding costs that the grid charges on its slack.
    fn charged_holding(&self, plan: &Plan, scope: Scope) -> f64 {
        let holdings = plan.stages.iter().map(|stage| stage.series(Field::HoldingCost));
        let holdings = holdings.flat_map(|holding| (0..plan.periods()).map(move |period| holding.at(period)));
        let with_slack = holdings.zip(self.cells.iter()).filter(|(_, cell)| cell.has_slack);
        with_slack.map(|(holding, _)| holding).filter(|&holding| holding <= scope.dearest_slack).sum()
    }

    /// Solves the plan, whose cells must be filled, and leaves any orders in `self.orders`.
    #[inline]
    pub(super) fn search(
        &mut self,
        plan: &Plan,
        unit: Unit,
        scope: Scope,
        options: Options,
        watch: &Watch,
    ) -> Result<Searched, Halt> {
        let Self { engine, builder, cells, orders, .. } = self;
        Search { engine, builder, orders }.run(Source { plan, unit, cells, scope }, options, watch)
    }

    fn play_own_orders(&mut self, plan: &Plan, unit: Unit) -> Result<PlanCosts, Error> {
        plan.play(unit, &self.cells, &self.orders, &mut self.stock).map_err(|fault| match fault.kind() {
            ErrorKind::TooLarge => fault,
            _ => error!(Internal, "the solver's own orders are wrong, which is a fault in gridflow: {fault}"),
        })
    }

    fn price(&mut self, plan: &Plan, orders: &[f64], stock: &mut [f64], watch: &Watch) -> Result<PlanCosts, Halt> {
        let place = |cell: usize| (cell / plan.periods(), cell % plan.periods());
        for (cell, &order) in orders.iter().enumerate() {
            let (stage, period) = place(cell);
            require!(
                order >= -RESIDUE,
                Value,
                "stage {stage}, period {period}: the order is {order}, but must be 0 or more"
            );
            require!(
                order <= MAX_QUANTITY as f64,
                TooLarge,
                "stage {stage}, period {period}: the order of {order} is past 2^53 units"
            );
        }
        let quantities = Quantities { plan, orders };
        let leeway = match quantities.decimal_places() {
            Some(_) => 0.0,
            None => OWN_LEEWAY.min(OWN_LEEWAY_SHARE * quantities.turnover()),
        };
        let nothing = if plan.decimal_places().is_some() { HALF_LAST_PLACE } else { RESIDUE };
        quantities.in_best_unit(is_too_large, |unit| {
            self.lay_out(plan, unit, watch)?;
            for (cell, (&order, count)) in orders.iter().zip(self.orders.iter_mut()).enumerate() {
                let (stage, period) = place(cell);
                *count = if order > nothing { unit.count(order) } else { 0 };
                require!(
                    *count <= MAX_QUANTITY,
                    TooLarge,
                    "stage {stage}, period {period}: the order of {order} is past 2^53 units"
                );
            }
            let leeway = ((leeway / unit.quantity(1)) as i64).max(2 * LEEWAY_IN_DUST * unit.dust(plan.stages()));
            let costs = plan.play(Unit { leeway, ..unit }, &self.cells, &self.orders, &mut self.stock)?;
            write_stock(unit, plan.stages(), &self.stock, stock);
            Ok(costs)
        })
    }

    fn lay_out(&mut self, plan: &Plan, unit: Unit, watch: &Watch) -> Result<(), Halt> {
        self.cells.resize(plan.cells(), Cell::default(), watch)?;
        self.orders.resize(plan.cells(), 0, watch)?;
        self.stock.resize(plan.cells(), 0, watch)?;
        Ok(plan.fill_cells(unit, &mut self.cells)?)
    }
}

/// The outcome with the costs of the orders as they were played out, and a bound that fits those.
fn with_costs(outcome: Outcome, costs: PlanCosts) -> Outcome {
    let total = costs.total();
    let lowest = if outcome.status == Status::Optimal { total * (1.0 - OPTIMAL_GAP) } else { 0.0 };
    let bound = outcome.bound.clamp(lowest, total * (1.0 - BOUND_MARGIN));
    Outcome { objective: Some(total), bound, plan_costs: Some(costs), ..outcome }
}

fn is_too_large<T>(result: &Result<T, Halt>) -> bool {
    matches!(result, Err(Halt::Failed(error)) if error.kind() == ErrorKind::TooLarge)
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
