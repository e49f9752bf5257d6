//! Iterative deepening from both ends: chooses the threshold of the next proof, and the end that it starts from.
//!
//! A *step* is a proof that no flow costs less than a *threshold*, which may lie under the cutoff. Its first half runs
//! from one end of the horizon to the *meeting point*, the furthest [cut](super::cuts) from the other end. If that half
//! still has zones there, a second half runs from the other end. A half's *depth* is how far the threshold lies above
//! the bound that the half starts from. The work grows about as a power of the depth, so a few shallow steps cost
//! little beside the last.

#[cfg(test)]
mod tests;

use crate::math::{geometric_between, rough_log2};
use crate::search::messages::Direction;
use crate::tuning::zones::{
    DEEPENING_OVERRUN, DEEPENING_WORK_RATIO, FIRST_DEPTH_SHARE, LAST_STEP_WORK_RATIO, LEAST_WORK_POWER,
    LEAST_WORK_SHARE, MET_WORK_SHARE, MOST_DEPTH_GROWTH, MOST_WORK_POWER, USUAL_WORK_POWER,
};

/// Predicts the work of a half from the depth and the work of the last half in the same direction.
#[derive(Clone, Copy, Debug)]
struct WorkModel {
    depth: f64,
    work: f64,
    /// The work is taken to grow as this power of the depth.
    power: f64,
}

impl WorkModel {
    /// The depth that a half with this much work should reach.
    fn depth_for(self, work: f64) -> f64 {
        self.depth * geometric_between(1.0, work / self.work, 1.0 / self.power).min(MOST_DEPTH_GROWTH)
    }
}

/// How deep the first half of a step goes, and how much work each half may take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct DeepeningStep {
    /// The depth of the first half. It is infinite for a proof of the cutoff itself.
    pub depth: f64,
    /// A half gives up once the work ahead of it looks like more than this.
    pub most_work: usize,
}

/// What one half of a step has shown.
#[derive(Clone, Copy, Debug)]
pub(super) struct MeasuredHalf {
    pub depth: f64,
    /// The work that the half took. If the half gave up, this includes an estimate of the rest.
    pub work: usize,
    pub has_given_up: bool,
}

/// What the steps on one root have shown about the work of a proof.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Deepening {
    /// The model for each direction that has had a half, indexed by [`Direction`].
    models: [Option<WorkModel>; 2],
    /// The depth of the last half, if every half so far has given up.
    failed_depth: Option<f64>,
    has_met: bool,
}

impl Deepening {
    /// Whether two halves have met, so that the steps find flows as well as bounds.
    pub fn has_met(&self) -> bool {
        self.has_met
    }

    /// The direction of the next step's first half, which is the one whose last half took less work.
    pub fn next_direction(&self) -> Direction {
        match self.models {
            [None, Some(_)] => Direction::Forward,
            [Some(forward), Some(backward)] if forward.work < backward.work => Direction::Forward,
            _ => Direction::Backward,
        }
    }

    /// Plans the next step. `gap` is the depth of the cutoff for its first half, and `work_so_far` is all the work on
    /// the root.
    pub fn next(&self, gap: f64, work_so_far: usize) -> DeepeningStep {
        let direction = self.next_direction();
        let work_so_far = work_so_far as f64;
        let (own, other) = match [direction, direction.opposite()].map(|side| self.models[side as usize]) {
            [Some(own), Some(other)] => (own, other),
            // The second direction tries the first one's depth, for as long as it may still be the easier one.
            [_, Some(first)] => {
                return DeepeningStep { depth: first.depth, most_work: (DEEPENING_WORK_RATIO * first.work) as usize };
            }
            _ => {
                let depth = FIRST_DEPTH_SHARE * self.failed_depth.unwrap_or(gap);
                return DeepeningStep { depth, most_work: work_so_far as usize };
            }
        };

        let share = if self.has_met() { MET_WORK_SHARE } else { LEAST_WORK_SHARE };
        let last_work = if self.has_met() { (own.work * other.work).sqrt() } else { own.work };
        let work = (DEEPENING_WORK_RATIO * last_work).max(share * work_so_far);
        // A step that falls just short of the cutoff would have to be repeated, so the last step may take more work.
        let last_step_work = LAST_STEP_WORK_RATIO * work;
        let (depth, work) = if own.depth_for(last_step_work) >= gap {
            (f64::INFINITY, last_step_work)
        } else {
            (own.depth_for(work), work)
        };
        DeepeningStep { depth, most_work: (DEEPENING_OVERRUN * work) as usize }
    }

    /// Fits the model of a direction to the work that a half took, or would have taken had it not given up.
    pub fn note_half(&mut self, direction: Direction, MeasuredHalf { depth, work, has_given_up }: MeasuredHalf) {
        // A half that starts at or above its threshold has nothing to do, and says nothing about the work of a proof.
        if depth <= 0.0 {
            return;
        }
        // Under a poor incumbent, the first depth can lie far beyond the optimum, and no amount of work would do.
        if has_given_up && self.models.iter().all(Option::is_none) {
            self.failed_depth = Some(depth);
            return;
        }

        let model = &mut self.models[direction as usize];
        let work = work.max(1) as f64;
        let power = match *model {
            Some(last) if last.depth < depth => rough_log2(work / last.work) / rough_log2(depth / last.depth),
            _ => USUAL_WORK_POWER,
        };
        *model = Some(WorkModel { depth, work, power: power.clamp(LEAST_WORK_POWER, MOST_WORK_POWER) });
    }

    /// Notes that a first half has reached the meeting point with zones left.
    pub fn note_meeting(&mut self) {
        self.has_met = true;
    }
}
