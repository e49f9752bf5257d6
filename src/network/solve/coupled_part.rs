//! One coupled part: its own network, its search, and the way from their numbers back to the whole network's.

use super::standing::Standing;
use super::state::{PartState, SolveContext};
use crate::engine::Status;
use crate::network::coupled::{Coupled, Origin, Round, Start};
use crate::network::model::{DerivedNetwork, Network};
use crate::runtime::{Buffer, Halt, Monitor};

/// A part that a plan cannot state, or cannot prove.
#[derive(Debug)]
pub(super) struct CoupledPart {
    pub state: PartState,
    /// The work of the round that the part has yet to run in the present sweep.
    pub due_work: Option<u64>,
    /// Whether the search has ended by itself, with a last round that no limit has stopped or shortened.
    pub has_ended: bool,
    /// The part as a network of its own, or `None` where the caller's network serves.
    derived: Option<DerivedNetwork>,
    /// The search, once it has been begun.
    search: Option<Coupled>,
}

impl CoupledPart {
    pub fn new(state: PartState) -> Self {
        let standing = Standing { status: Status::Unproved, ..state.standing };
        Self { state: PartState { standing, ..state }, due_work: None, has_ended: false, derived: None, search: None }
    }

    /// Whether the search has yet to begin, and nothing has kept it from that.
    pub fn is_new(&self) -> bool {
        self.search.is_none() && self.state.standing.status == Status::Unproved
    }

    /// Begins the search, from any orders that the part has in the buffer of the `orders` of all parts.
    pub fn begin(&mut self, orders: &[f64], context: &SolveContext, monitor: &Monitor) {
        let begun = self.begin_search(orders, context, monitor);
        self.read_standing(begun, context, monitor);
    }

    /// About the nanoseconds of the next round, or `None` if the part has ended, or is within this gap.
    pub fn next_work(&self, gap: f64) -> Option<u64> {
        let standing = self.state.standing;
        let is_open = matches!(standing.status, Status::Unproved | Status::WithinGap) && !standing.is_within(gap);
        self.search.as_ref().filter(|_| is_open || self.may_yet_keep_start())?.next_work()
    }

    /// Whether the search may still find a completion of the caller's start that stays.
    pub fn may_yet_keep_start(&self) -> bool {
        let is_running = matches!(self.state.standing.status, Status::Unproved | Status::WithinGap | Status::Optimal);
        is_running && self.search.as_ref().is_some_and(Coupled::may_yet_keep_start)
    }

    pub fn run_round(&mut self, round: Round, context: &SolveContext, monitor: &Monitor) {
        let Self { state, derived, search: Some(search), .. } = self else { return };
        let network = own_network(derived, context);
        let run = |monitor: &Monitor| search.run_round(network, round, monitor);
        let ran = monitor
            .check_limits()
            .map_err(Halt::from)
            .and_then(|()| context.progress.follow(&mut state.contribution, monitor.limits().deadline, monitor, run));
        self.has_ended = ran.is_ok() && round.finish_by.is_none() && search.next_work().is_none();
        self.read_standing(ran, context, monitor);
    }

    /// Copies the search's orders for the network's own periods to the buffer of the `orders` of all parts, and the
    /// prices of the part's resources to those of the whole network, which are by resource and period.
    pub fn hand_over(&mut self, orders: &mut [f64], prices: &mut [f64], context: &SolveContext) {
        let Some(search) = &self.search else { return };
        let Some(found) = search.orders() else { return };
        let periods = context.network.periods();
        let found_rows = found.chunks(own_network(&self.derived, context).periods());
        for (row, found) in orders[self.state.values.clone()].chunks_mut(periods).zip(found_rows) {
            row.copy_from_slice(&found[..periods]);
        }
        self.state.has_orders = true;
        self.state.completes_start = search.completes_start();

        for (position, &resource) in context.parts.resources(self.state.number).iter().enumerate() {
            for (period, price) in prices[resource * periods..][..periods].iter_mut().enumerate() {
                *price = search.price(position, period);
            }
        }
    }

    fn begin_search(&mut self, orders: &[f64], context: &SolveContext, monitor: &Monitor) -> Result<(), Halt> {
        let SolveContext { network: whole, parts, progress, .. } = context;
        if parts.count() > 1 {
            monitor.check_limits()?;
        }
        if !parts.is_one_coupled_part() || whole.lookahead() > 0 {
            self.derived = Some(DerivedNetwork::new(whole, parts.selection(self.state.number), monitor)?);
        }
        let network = own_network(&self.derived, context);

        let mut unfinished = Buffer::default();
        let own_start = match self.state.start {
            Some(_) => Some((&orders[self.state.values.clone()], Origin::Caller)),
            None if self.state.has_orders => Some((&orders[self.state.values.clone()], Origin::Plan)),
            None if context.copy_unfinished_start(self.state.number, &mut unfinished, monitor)? => {
                Some((&unfinished[..], Origin::Unfinished))
            }
            None => None,
        };
        // A start has no order in the further periods, which is legal since those may miss their limits.
        let mut padded = Buffer::default();
        if let Some((own, _)) = own_start {
            padded.assign_padded(own, whole.periods(), network.periods(), monitor)?;
        }
        let start = own_start.map(|(_, origin)| Start { orders: &padded, origin });

        let search = self.search.insert(Coupled::default());
        let begin = |monitor: &Monitor| search.begin(network, start, context.options.gap, monitor);
        progress.follow(&mut self.state.contribution, monitor.limits().deadline, monitor, begin)?;
        Ok(search.check_needs(parts.selection(self.state.number).items)?)
    }

    /// Reads what the search has reached, after a step that has `ended` in this way.
    fn read_standing(&mut self, ended: Result<(), Halt>, context: &SolveContext, monitor: &Monitor) {
        let Self { state, derived, search, .. } = self;
        if let Some(search) = search {
            let are_misses_least = !own_network(derived, context).may_miss_limits() || search.are_misses_least();
            let cost = search.cost();
            let bound = search.bound().max(0.0);
            state.standing = Standing { status: Status::Unproved, cost, bound, are_misses_least };
            context.progress.update(&mut state.contribution, cost, bound, monitor);
        }
        if let Err(halt) = ended {
            state.note_halt(halt);
        }

        state.standing = state.standing.with_proof(context.options.gap);
        if let Some(conflict) = search.as_ref().and_then(Coupled::conflict) {
            let selection = context.parts.selection(state.number);
            state.conflict = Some(conflict.renumbered(selection.items, selection.resources));
            state.standing.status = Status::Infeasible;
        }
    }
}

/// The network that a part's search is given.
fn own_network<'a>(derived: &'a Option<DerivedNetwork>, context: &SolveContext<'a>) -> &'a Network {
    derived.as_ref().map_or(context.network, DerivedNetwork::network)
}
