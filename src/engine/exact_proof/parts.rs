//! The exact proof's stack of open parts. A *part* is a subproblem, which gives every term a range. The part that is
//! being solved is not on the stack, but in the problem's own ranges.

use crate::faces::{ByFace, Problem, TermId};
use crate::math::{Interval, curve};
use crate::runtime::{Buffer, Monitor, Step};

/// What a step of the exact proof has shown about a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(super) enum PartState {
    /// The part may still hold a flow that is cheaper than the best one.
    Open,
    /// The part holds no flow that is cheaper than the best one, and perhaps no flow at all.
    NoBetterFlow,
}

/// The parts that are still to be solved, with the next one on top.
#[derive(Debug, Default)]
pub(super) struct Parts {
    /// The range of every term, for each part in turn from the bottom of the stack.
    ranges: Buffer<Interval>,
    terms_taken: usize,
}

impl Parts {
    /// Starts with the whole problem as the only part.
    pub fn begin(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        self.terms_taken = 0;
        self.ranges.assign(&problem.ranges, monitor)
    }

    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// The number of terms in all the parts that have been taken, which measures the proof's work so far.
    pub fn terms_taken(&self) -> usize {
        self.terms_taken
    }

    /// Moves the top part into the problem's ranges.
    pub fn take_next(&mut self, problem: &mut Problem, monitor: &Monitor) -> Step {
        let start = self.ranges.len() - problem.terms.len();
        problem.ranges.assign(&self.ranges[start..], monitor)?;
        self.ranges.truncate(start);
        self.terms_taken += problem.terms.len();
        Ok(())
    }

    /// Pushes the problem's present ranges as a part.
    pub fn put_back(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        self.ranges.append(&problem.ranges, monitor)
    }

    /// Splits a term's range between its value at `faces` and its cheapest value, and puts back both halves.
    pub fn put_back_halves(
        &mut self,
        problem: &mut Problem,
        term: TermId,
        faces: &ByFace<i64>,
        monitor: &Monitor,
    ) -> Step {
        let value = problem.terms[term].value(faces);
        let cheapest = curve::cheapest(&problem.costs[term]);
        // The half with the value keeps the value's whole piece of the curve, unless that piece holds the cheapest
        // value too.
        let piece = curve::hull(curve::touching(&problem.costs[term], Interval::point(value)));
        let kept = if piece.contains(cheapest) { Interval::point(value) } else { piece };
        let last_of_lower = if cheapest < value { kept.lo - 1 } else { kept.hi };

        let range = problem.ranges[term];
        for half in [Interval::new(range.lo, last_of_lower), Interval::new(last_of_lower + 1, range.hi)] {
            problem.ranges[term] = half;
            self.put_back(problem, monitor)?;
        }
        Ok(())
    }
}
