//! What is known while a problem's chains are solved one after another.

use crate::faces::{ByFace, Problem};
use crate::runtime::{Monitor, Step};
use crate::search::incumbent::Incumbent;
use crate::tolerance::{CEILING_ROUNDING, REPORTED_BOUND_ROUNDING};

/// The answers and the total cost of the chains that are solved so far.
#[derive(Debug, Default)]
pub(super) struct SolvedChains {
    /// A value for each face of the problem. A solved chain's faces have its answer, and the others have the
    /// incumbent's values.
    pub values: ByFace<i64>,
    /// The sum of the solved chains' costs.
    pub cost: f64,
}

impl SolvedChains {
    /// Starts from the incumbent's values, with no chain solved.
    pub fn begin(&mut self, best: &Incumbent, monitor: &Monitor) -> Step {
        self.cost = 0.0;
        self.values.assign(&best.values, monitor)
    }

    /// The most that the next chain may cost. The ceiling is infinite unless the caller's cutoff or trusted start sets
    /// the cost to beat.
    pub fn ceiling(&self, best: &Incumbent) -> f64 {
        if best.is_guided() { best.cost_to_beat() * (1.0 + CEILING_ROUNDING) - self.cost } else { f64::INFINITY }
    }

    /// Offers the values to the incumbent if `chain` is the last chain, so that a search that is stopped during that
    /// chain's proof has a flow to show.
    pub fn offer_if_whole(&self, problem: &Problem, chain: usize, best: &mut Incumbent) {
        if chain + 1 == problem.chains.len() {
            best.offer(problem, &self.values);
        }
    }

    /// Reports a lower bound to the monitor: the cost of the solved chains plus `on_others`, a bound on the other
    /// chains.
    pub fn note_bound(&self, problem: &Problem, on_others: f64, monitor: &Monitor) {
        monitor.note_bound(problem.bound_from((self.cost + on_others) * (1.0 - REPORTED_BOUND_ROUNDING)));
    }
}
