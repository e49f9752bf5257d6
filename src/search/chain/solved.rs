//! What is known while a problem's chains are solved one after another.

use crate::faces::{ByFace, Problem};
use crate::runtime::{Monitor, Step};
use crate::search::incumbent::Incumbent;
use crate::tolerance::{CEILING_ROUNDING, REPORTED_BOUND_ROUNDING};

#[derive(Debug, Default)]
pub(super) struct SolvedChains {
    /// By face of the problem: the incumbent's values, with those of each solved chain put in.
    pub values: ByFace<i64>,
    /// What those chains cost.
    pub cost: f64,
}

impl SolvedChains {
    pub fn begin(&mut self, best: &Incumbent, monitor: &Monitor) -> Step {
        self.cost = 0.0;
        self.values.assign(&best.values, monitor)
    }

    /// The most that the next chain may cost, where the caller has given a cutoff or a flow.
    pub fn ceiling(&self, best: &Incumbent) -> f64 {
        if best.is_guided() { best.cost_to_beat() * (1.0 + CEILING_ROUNDING) - self.cost } else { f64::INFINITY }
    }

    /// Offers the values if this chain is the last, so that a stop during its proof has a flow to show.
    pub fn offer_if_whole(&self, problem: &Problem, chain: usize, best: &mut Incumbent) {
        if chain + 1 == problem.chains.len() {
            best.offer(problem, &self.values);
        }
    }

    /// Tells the monitor of the chains that are solved, and of a bound on the others.
    pub fn note_bound(&self, problem: &Problem, on_others: f64, monitor: &Monitor) {
        monitor.note_bound(problem.bound_from((self.cost + on_others) * (1.0 - REPORTED_BOUND_ROUNDING)));
    }
}
