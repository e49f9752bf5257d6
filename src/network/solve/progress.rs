//! Adds up the costs and the bounds of all parts, so that the progress callback sees the whole network's.

use crate::math::Sum;
use crate::network::model::Network;
use crate::runtime::{Monitor, Progress};
use crate::tolerance::BOUND_MARGIN;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

/// The cost and the bound that one part has last added to the sums.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Contribution {
    cost: Option<f64>,
    bound: f64,
}

/// The sums over the parts of one solve, which all its threads share.
pub(super) struct WholeProgress {
    sums: Mutex<Sums>,
    /// Whether better orders can be dearer, because they miss less.
    may_cost_rise: bool,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    cost: Sum,
    bound: Sum,
    parts_without_orders: usize,
}

impl WholeProgress {
    pub fn new(network: &Network, parts: usize) -> Self {
        let sums = Mutex::new(Sums { parts_without_orders: parts, ..Sums::default() });
        Self { sums, may_cost_rise: network.is_best_effort() || network.lookahead() > 0 }
    }

    /// Takes a part's latest cost and bound into the sums, and tells the monitor of those. Only the monitor of the
    /// calling thread reports them.
    pub fn update(&self, part: &mut Contribution, cost: Option<f64>, bound: f64, monitor: &Monitor) {
        let mut sums = self.sums.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(cost) = cost.filter(|&cost| self.may_cost_rise || part.cost.is_none_or(|before| cost < before)) {
            sums.parts_without_orders -= usize::from(part.cost.is_none());
            sums.cost.add(-part.cost.unwrap_or(0.0));
            sums.cost.add(cost);
            part.cost = Some(cost);
        }
        if bound > part.bound && bound < f64::INFINITY {
            sums.bound.add(-part.bound);
            sums.bound.add(bound);
            part.bound = bound;
        }
        drop(sums);
        self.show(monitor);
    }

    /// Tells the monitor of the sums. There is no cost until every part has orders.
    pub fn show(&self, monitor: &Monitor) {
        let sums = *self.sums.lock().unwrap_or_else(PoisonError::into_inner);
        monitor.note_bound(sums.bound.value() * (1.0 - BOUND_MARGIN));
        match sums.parts_without_orders {
            0 if self.may_cost_rise => monitor.replace_cost(sums.cost.value()),
            0 => monitor.note_cost(sums.cost.value()),
            _ => {}
        }
    }

    /// Runs the search of one part until `deadline`, with a monitor whose costs and bounds count as that part's.
    pub fn follow<R>(
        &self,
        part: &mut Contribution,
        deadline: Option<Instant>,
        monitor: &Monitor,
        search: impl FnOnce(&Monitor) -> R,
    ) -> R {
        let listen = |Progress { best, bound, .. }| self.update(part, best.is_finite().then_some(best), bound, monitor);
        monitor.nested_with_listener(deadline, listen, search)
    }
}
