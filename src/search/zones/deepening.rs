//! Iterative deepening: chooses the threshold and the direction of the next proof.
//!
//! A *step* is a proof that no flow costs less than a *threshold*, which may lie under the cutoff. The step's *depth*
//! is how far its threshold lies above the root's bound. The work grows about as a power of the depth, so a few shallow
//! steps cost little beside the last. Each step raises the bound, and measures how hard its direction is. One direction
//! is often ten times easier, and nothing else tells which.

#[cfg(test)]
mod tests;

use crate::search::messages::Direction;
use crate::tuning::zones::{
    DEEPENING_OVERRUN, DEEPENING_WORK_RATIO, FIRST_DEPTH_SHARE, LAST_DEPTH_SHARE, LEAST_WORK_POWER, MOST_DEPTH_GROWTH,
    MOST_WORK_POWER, NEAR_CUTOFF_DEPTH_SHARE, USUAL_WORK_POWER,
};

/// The next proof to run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct DeepeningStep {
    pub direction: Direction,
    /// The threshold less the root's bound. The depth is infinite for a proof of the cutoff itself.
    pub depth: f64,
    /// The proof gives up once the work ahead of it looks like more than this.
    pub most_work: usize,
}

/// Predicts the work of a proof from the depth and the work of the last step in the same direction.
#[derive(Clone, Copy, Debug)]
struct WorkModel {
    depth: f64,
    work: f64,
    /// The work is taken to grow as this power of the depth.
    power: f64,
}

impl WorkModel {
    /// The depth that a proof with this much work should reach.
    fn depth_for(self, work: f64) -> f64 {
        self.depth * (work / self.work).powf(1.0 / self.power)
    }
}

/// What the steps on one root have shown about the work of a proof.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Deepening {
    /// The model for each direction that has had a step, indexed by [`Direction`].
    models: [Option<WorkModel>; 2],
}

impl Deepening {
    /// Chooses the next step. `gap` is the depth of the cutoff, and `work_so_far` is all the work on the root.
    pub fn next(&self, gap: f64, work_so_far: usize) -> DeepeningStep {
        let work = DEEPENING_WORK_RATIO * work_so_far as f64;
        let [Some(forward), Some(backward)] = self.models else { return self.first(gap, work) };

        let is_forward_easier = forward.depth_for(work) > backward.depth_for(work);
        let direction = if is_forward_easier { Direction::Forward } else { Direction::Backward };
        let last = if is_forward_easier { forward } else { backward };
        let depth = last.depth_for(work).min(MOST_DEPTH_GROWTH * last.depth);
        // A step aims at the cutoff only from close by. A leap from far below would leave a poor bound for most of the
        // solve.
        let is_near_cutoff = last.depth >= NEAR_CUTOFF_DEPTH_SHARE * gap;
        let last_depth = LAST_DEPTH_SHARE * gap;
        let depth = if is_near_cutoff && depth >= last_depth { f64::INFINITY } else { depth.min(last_depth) };
        DeepeningStep { direction, depth, most_work: (DEEPENING_OVERRUN * work) as usize }
    }

    /// Chooses a step while a direction is still unmeasured. A shallow step goes backward first. A forward step then
    /// tries the same depth, for as long as forward may still be the easier direction.
    fn first(&self, gap: f64, work: f64) -> DeepeningStep {
        match self.models[Direction::Backward as usize] {
            None => DeepeningStep {
                direction: Direction::Backward,
                depth: FIRST_DEPTH_SHARE * gap,
                most_work: work as usize,
            },
            Some(WorkModel { depth, work, .. }) => DeepeningStep {
                direction: Direction::Forward,
                depth,
                most_work: (DEEPENING_WORK_RATIO * work) as usize,
            },
        }
    }

    /// Fits the model of a step's direction to the work that the step took, or would have taken had it not given up.
    pub fn note(&mut self, step: DeepeningStep, gap: f64, work: usize) {
        let model = &mut self.models[step.direction as usize];
        let depth = step.depth.min(gap);
        let work = work.max(1) as f64;
        let power = match *model {
            Some(last) if last.depth < depth => (work / last.work).ln() / (depth / last.depth).ln(),
            _ => USUAL_WORK_POWER,
        };
        *model = Some(WorkModel { depth, work, power: power.clamp(LEAST_WORK_POWER, MOST_WORK_POWER) });
    }
}
