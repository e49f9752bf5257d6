//! Puts the orders of all parts together, decides where the caller's start stays, and verifies the result.

use super::standing::{Standing, prevailing};
use super::state::{PartState, SolveContext};
use crate::ErrorKind;
use crate::engine::{Solution, Status};
use crate::error::error;
use crate::network::check::{Check, Score};
use crate::runtime::{Halt, Monitor, Stop};
use crate::tolerance::{BOUND_MARGIN, OPTIMAL_GAP, START_TIE};
use std::cmp::Ordering;

/// The last step of a solve whose searches have ended.
pub(super) struct Answer<'a, 'c> {
    pub context: &'a SolveContext<'c>,
    pub states: &'a mut [PartState],
    /// The limit that has ended the searches, if one has.
    pub stop: Option<Stop>,
    /// Receives the orders of the whole network, by row and period.
    pub orders: &'a mut [f64],
    /// Is left with the run of those orders, if the solution has an objective.
    pub check: &'a mut Check,
}

impl Answer<'_, '_> {
    /// Makes the solution from the orders of all parts, which lie one part after another, and from any legal `start`.
    pub fn conclude(mut self, by_part: &[f64], start: Option<&[f64]>, monitor: &Monitor) -> Result<Solution, Halt> {
        let SolveContext { network, parts, .. } = *self.context;
        let whole = self.whole_standing();
        if whole.status == Status::Infeasible {
            return Ok(Solution::infeasible());
        }
        // With best effort it is legal to order nothing, which is what a part does that has no orders.
        let has_orders = network.is_best_effort() || self.states.iter().all(|part| part.has_orders);
        if !has_orders || whole.is_ruled_out() || whole.bound >= self.context.cutoff() {
            // With no orders, nothing tells how much of a longer network's bound belongs to the network's own periods.
            return Ok(Solution::new(whole.status, None, if network.lookahead() == 0 { whole.bound } else { 0.0 }));
        }

        for part in self.states.iter() {
            let mut found = &by_part[part.values.clone()];
            for values in parts.values(network, part.number) {
                self.orders[values.clone()].copy_from_slice(found.split_off(..values.len()).unwrap_or_default());
            }
        }
        let mut score = self.verify(monitor)?;
        if start.is_some_and(|start| self.keep_start(start, score)) {
            score = self.verify(monitor)?;
        }
        Ok(self.solution(score.cost))
    }

    /// The standing of the whole network. A limit decides the status only if the bound has not done so.
    fn whole_standing(&self) -> Standing {
        let mut whole = Standing::of_all(self.states.iter().map(|part| part.standing));
        if let Some(stop) = self.stop.filter(|_| !whole.status.is_finished()) {
            whole.status = prevailing(whole.status, stop.into());
        }

        // Orders that are not under the cutoff are no answer, however small their gap.
        let is_cut_off = whole.cost.is_some_and(|cost| cost >= self.context.cutoff());
        if is_cut_off && whole.status == Status::WithinGap {
            whole.status = self.stop.map_or(Status::Unproved, Status::from);
        }
        whole.with_proof(if is_cut_off { 0.0 } else { self.context.options.gap })
    }

    /// Checks and prices the orders of the whole network.
    fn verify(&mut self, monitor: &Monitor) -> Result<Score, Halt> {
        self.check.run(self.context.network, self.orders, monitor).map_err(|halt| match halt {
            Halt::Failed(fault) if matches!(fault.kind(), ErrorKind::Violation | ErrorKind::Value) => {
                error!(Internal, "the solver's own orders are wrong, which is a fault in gridflow: {fault}").into()
            }
            other => other,
        })
    }

    /// Puts the start back: everywhere if the orders that were `found` do not beat it as a whole, and otherwise in each
    /// part in which they do not. Returns whether any orders have changed.
    fn keep_start(&mut self, start: &[f64], found: Score) -> bool {
        let context = self.context;
        let SolveContext { network, parts, .. } = *context;
        let stays_whole = context.start.is_some_and(|start| stays(start, found, context));
        let mut has_changed = false;
        for part in self.states.iter_mut() {
            let Some(of_start) = part.start else { continue };
            let found = self.check.score_of(network, parts.items(part.number), parts.resources(part.number));
            let differs = parts.values(network, part.number).any(|values| self.orders[values.clone()] != start[values]);
            if differs && (stays_whole || stays(of_start, found, context)) {
                for values in parts.values(network, part.number) {
                    self.orders[values.clone()].copy_from_slice(&start[values]);
                }
                part.standing = standing_of_start(part.standing, of_start, found, context);
                has_changed = true;
            }
        }
        has_changed
    }

    /// What a part's share of the orders that were verified last misses and costs.
    fn score_of(&self, part: usize) -> Score {
        let SolveContext { network, parts, .. } = *self.context;
        self.check.score_of(network, parts.items(part), parts.resources(part))
    }

    /// A bound on the cost of all orders that miss no more, over the whole network, than those that were verified last.
    ///
    /// A part's bound holds only for orders that miss no more in that part. If another part could miss less, this one
    /// could miss more in exchange. So a part's bound counts only if no other part could miss less.
    fn bound(&self) -> f64 {
        let could_miss_less = |part: &&PartState| {
            !part.standing.are_misses_least && self.score_of(part.number).misses != Score::default().misses
        };
        let mut improvable = self.states.iter().filter(could_miss_less);
        match (improvable.next(), improvable.next()) {
            (None, _) => self.states.iter().map(|part| self.bound_of(part)).fold(0.0, |sum, bound| sum + bound),
            (Some(only), None) => self.bound_of(only),
            (Some(_), Some(_)) => 0.0,
        }
    }

    /// A part's bound for the network's own periods. It lies as far under their cost as it does under the whole cost.
    fn bound_of(&self, part: &PartState) -> f64 {
        let own_cost = self.score_of(part.number).cost;
        let Standing { cost, bound, .. } = part.standing;
        match cost {
            _ if self.context.network.lookahead() == 0 => bound.min(own_cost),
            Some(longer_cost) => own_cost - (longer_cost - bound).max(0.0),
            None => 0.0,
        }
    }

    /// The solution for orders that have been verified, and cost so much in the network's own periods.
    fn solution(&mut self, cost: f64) -> Solution {
        let SolveContext { network, options, .. } = *self.context;
        if network.lookahead() == 0 {
            for number in 0..self.states.len() {
                self.states[number].standing.cost = Some(self.score_of(number).cost);
            }
        }

        let bound = self.bound();
        let status = match self.whole_standing().status {
            Status::WithinGap if cost >= options.cutoff.highest() && network.lookahead() > 0 => Status::Cutoff,
            status => status,
        };
        // A part may have its own proof although a limit has stopped its search.
        for part in self.states.iter_mut() {
            part.standing = part.standing.with_proof(options.gap);
        }

        let is_proved = status == Status::Optimal && network.lookahead() == 0;
        let lowest = if is_proved { cost * (1.0 - OPTIMAL_GAP) } else { f64::NEG_INFINITY };
        Solution::new(status, Some(cost), bound.clamp(lowest, cost * (1.0 - BOUND_MARGIN)))
    }
}

/// Whether a start stays in place of the orders that were found: it misses less, or it misses as much and they save no
/// more than the gap. With a lookahead, the cost of the network's own periods does not tell which orders are better.
fn stays(start: Score, found: Score, context: &SolveContext) -> bool {
    let is_under_cutoff = context.start.is_some_and(|whole| whole.cost < context.cutoff());
    let gap = if is_under_cutoff { context.options.gap.max(START_TIE) } else { START_TIE };
    match start.compare_misses(&found) {
        Ordering::Less => true,
        Ordering::Equal => context.comparable_cost(Some(start)).is_some_and(|cost| cost - found.cost <= gap * cost),
        Ordering::Greater => false,
    }
}

/// The standing of a part once its start has replaced the orders that were `found` by a search with this standing.
fn standing_of_start(searched: Standing, start: Score, found: Score, context: &SolveContext) -> Standing {
    let misses_as_much = start.compare_misses(&found).is_eq();
    if misses_as_much && context.network.lookahead() == 0 && start.cost <= found.cost * (1.0 + START_TIE) {
        return searched;
    }
    let standing = Standing {
        status: prevailing(searched.status, Status::Unproved),
        cost: context.comparable_cost(Some(start)),
        // The bound holds only for orders that miss no more than those that were found.
        bound: if start.compare_misses(&found).is_le() { searched.bound } else { 0.0 },
        are_misses_least: searched.are_misses_least && misses_as_much,
    };
    standing.with_proof(context.options.gap)
}
