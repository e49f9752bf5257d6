//! Solves a part that is a lone item or a chain, as a plan.
//!
//! A plan has the network's legal orders and costs, and so its proof holds for the network, with two exceptions. A part
//! that falls under one is handed on as a coupled part, which starts from the plan's orders.
//!
//! - Where orders must miss a limit, a chain ranks its misses stage by stage, and a plan with a backlog cost loosens
//!   its limits as if it had none. The network ranks the sums of the misses. Orders that miss nothing are best under
//!   both.
//! - Where all units get dearer at a price break, a plan of decimals stays a whole unit under the break. An order of
//!   the network that has no multiple may come closer.

use super::standing::Standing;
use super::state::{PartState, SolveContext};
use crate::ErrorKind;
use crate::engine::{Cutoff, Options, Status};
use crate::network::conflict::NetworkConflict;
use crate::plan::{DerivedPlan, Exception, Field, Plan, PlanSolution, Stage, Workspace, end_of_try};
use crate::runtime::{Buffer, Halt, Monitor};
use crate::search::Statistics;
use std::time::Duration;

/// The memory with which one thread solves parts as plans.
#[derive(Debug, Default)]
pub(super) struct PlanPartWorkspace {
    solver: Workspace,
    chain: DerivedPlan,
    /// The orders and the stock of one plan, laid out as a plan's are.
    orders: Buffer<f64>,
    stock: Buffer<f64>,
    exceptions: Vec<Exception>,
}

/// When the proof for a plan holds for the network too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Agreement {
    Always,
    IfNothingIsMissed,
    Never,
}

/// A part that is solved as a plan, in one or more *tries*.
#[derive(Debug)]
pub(super) struct PlanPart {
    pub state: PartState,
    /// The time that the part's last try had, or `None` before its first.
    pub tried: Option<Duration>,
    pub statistics: Statistics,
    agreement: Agreement,
    /// Whether the best orders of the tries are known to keep every limit in the network's own periods.
    misses_nothing: bool,
}

impl PlanPart {
    pub fn new(state: PartState, context: &SolveContext) -> Self {
        let items = context.parts.items(state.number);
        let mut rows = items.iter().flat_map(|&item| &context.network.plan(item).rows);
        let may_near_dearer_price =
            |row: &Stage| row.has_rising_price() && row.series(Field::OrderMultiple).least() == 0.0;
        let agreement = if rows.clone().any(may_near_dearer_price) {
            Agreement::Never
        } else if context.network.is_best_effort() && (items.len() > 1 || rows.any(Stage::allows_backlog)) {
            Agreement::IfNothingIsMissed
        } else {
            Agreement::Always
        };
        Self { state, tried: None, statistics: Statistics::default(), agreement, misses_nothing: false }
    }

    /// Whether a further try could add anything.
    pub fn is_open(&self) -> bool {
        self.tried.is_none() || self.state.standing.status == Status::TimeLimit
    }

    /// Whether what the tries have proved so far does not hold for the network, so that the part is to be coupled.
    pub fn needs_coupled_search(&self) -> bool {
        match self.agreement {
            Agreement::Always => false,
            Agreement::IfNothingIsMissed => !self.misses_nothing,
            Agreement::Never => self.state.standing.status != Status::Infeasible,
        }
    }

    /// Tries the part for at most `time`. `best` holds the part's orders, and receives any better ones.
    pub fn try_for(
        &mut self,
        time: Duration,
        best: &mut [f64],
        workspace: &mut PlanPartWorkspace,
        context: &SolveContext,
        monitor: &Monitor,
    ) {
        self.tried = Some(time);
        match self.solve(time, best, workspace, context, monitor) {
            Ok(()) => {}
            // A network may have longer chains than a plan, and quantities that a plan cannot count in one unit.
            Err(Halt::Failed(error)) if error.kind() == ErrorKind::TooLarge => {
                self.agreement = Agreement::Never;
                self.state.standing.status = Status::Unproved;
            }
            Err(halt) => self.state.note_halt(halt),
        }
        let Standing { cost, bound, .. } = self.state.standing;
        context.progress.update(&mut self.state.contribution, cost, bound, monitor);
    }

    fn solve(
        &mut self,
        time: Duration,
        best: &mut [f64],
        workspace: &mut PlanPartWorkspace,
        context: &SolveContext,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        let PlanPartWorkspace { solver: Workspace { engine, plans }, chain, orders, stock, exceptions } = workspace;
        let items = context.parts.items(self.state.number);
        let plan = plan_of(items, chain, context, monitor)?;
        // A plan has the further suppliers after its last stage, and a network has them after its first item.
        let supplier_values = plan.buffer_length() - plan.cells();
        // Without a time limit, the answer must not depend on how far the clock has let an earlier try come.
        let solve_deadline = monitor.limits().deadline;
        let starts_from_best = self.state.start.is_some() || (self.state.has_orders && solve_deadline.is_some());
        orders.assign(best, monitor)?;
        let is_unfinished = !starts_from_best && context.copy_unfinished_start(self.state.number, orders, monitor)?;
        orders[plan.periods()..].rotate_left(supplier_values);
        stock.resize(best.len(), 0.0, monitor)?;

        let has_start = starts_from_best || is_unfinished;
        let options = self.options(context);
        let solve = |monitor: &Monitor| plans.solve(engine, plan, has_start.then_some(orders), options, monitor);
        let deadline = end_of_try(time, solve_deadline);
        let solution = match self.agreement {
            Agreement::Always => context.progress.follow(&mut self.state.contribution, deadline, monitor, solve),
            _ => monitor.nested(deadline, solve),
        }?;

        if solution.status == Status::Infeasible {
            // A limit that cuts the explanation short does not make the part any less infeasible.
            let conflict = plans.find_conflict(engine, plan, monitor).ok();
            self.state.conflict = conflict.map(|conflict| NetworkConflict::of_plan(conflict, items));
        } else if let Some(cost) = self.cost_if_better(plan, &solution) {
            plans.list_exceptions(plan, exceptions)?;
            plans.write(plan, orders, stock);
            if !takes_missing_stock(plan, orders, stock) {
                orders[plan.periods()..].rotate_right(supplier_values);
                best.copy_from_slice(orders);
                self.state.has_orders = true;
                self.state.completes_start = is_unfinished && !solution.statistics.start_ignored;
                self.state.standing.cost = Some(cost);
                self.misses_nothing = exceptions.is_empty();
            }
        }
        self.learn(plan, &solution);
        Ok(())
    }

    /// The options for a try. The caller's cutoff holds for each part too, since no other part has a negative cost.
    fn options(&self, context: &SolveContext) -> Options {
        let cutoff = if self.agreement == Agreement::Always { context.cutoff() } else { f64::INFINITY };
        let options = Options { cutoff: Cutoff::at(cutoff), ..context.options };
        let is_alone = context.parts.count() == 1;
        // A part that stops at its gap could leave the network above the cutoff, with no proof that it must be.
        let is_gap_safe = context.cutoff() == f64::INFINITY || (is_alone && cutoff < f64::INFINITY);
        Options {
            gap: if is_gap_safe { options.gap } else { 0.0 },
            threads: if is_alone { options.threads } else { 1 },
            ..options
        }
    }

    /// The cost of a try's orders with their further periods, unless there are none, or an earlier try's are better.
    fn cost_if_better(&self, plan: &Plan, solution: &PlanSolution) -> Option<f64> {
        let cost = solution.costs?.total() + solution.further_cost;
        let is_dearer = self.state.standing.cost.is_some_and(|earlier| cost > earlier);
        // Where orders may miss a limit, the dearer ones of a longer try are taken to miss less.
        let may_miss_less = plan.is_best_effort() || plan.lookahead() > 0;
        (!is_dearer || may_miss_less || solution.status.is_finished()).then_some(cost)
    }

    /// Takes the status and the bound of a try, as far as they hold for the network.
    fn learn(&mut self, plan: &Plan, solution: &PlanSolution) {
        self.statistics = solution.statistics;
        self.state.standing.status = solution.status;
        let is_finished = solution.status.is_finished();
        if self.needs_coupled_search() {
            self.state.standing.status = if is_finished { Status::Unproved } else { solution.status };
            return;
        }

        let standing = &mut self.state.standing;
        standing.are_misses_least = is_finished || (self.misses_nothing && plan.lookahead() == 0);
        // A plan's bound covers the orders that miss the least, so it says nothing of others that miss more.
        if standing.are_misses_least || self.misses_nothing || !plan.is_best_effort() || standing.is_ruled_out() {
            standing.bound = standing.bound.max(solution.bound + solution.further_cost);
        }
    }
}

/// The plan whose stages are these items. A lone item is its own plan.
fn plan_of<'a>(
    items: &[usize],
    chain: &'a mut DerivedPlan,
    context: &SolveContext<'a>,
    monitor: &Monitor,
) -> Result<&'a Plan, Halt> {
    let network = context.network;
    let first = network.plan(items[0]);
    if items.len() == 1 {
        return Ok(first);
    }
    let with_usage = |&item: &usize| (network.plan(item), network.usages_of(network.rows_of(item).start)[0].quantity);
    chain.make_chain(first, items[1..].iter().map(with_usage), monitor)
}

/// Whether some order of a chain leaves the stage before it with less than nothing, which a network does not allow even
/// with best effort.
fn takes_missing_stock(plan: &Plan, orders: &[f64], stock: &[f64]) -> bool {
    orders[plan.periods()..plan.cells()].iter().zip(stock).any(|(&order, &before)| order > 0.0 && before < 0.0)
}
