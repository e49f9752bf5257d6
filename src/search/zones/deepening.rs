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
    MOST_WORK_POWER, USUAL_WORK_POWER,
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
    pub has_met: bool,
}

impl Deepening {
    pub fn next(&self, gaps: [f64; 2], work_so_far: usize) -> DeepeningStep {
        let [Some(forward), Some(backward)] = self.models else {
            return match self.models[1] {
                None => DeepeningStep { direction: Direction::Backward, depth: FIRST_DEPTH_SHARE * gaps[1], most_work: work_so_far },
                Some(model) => DeepeningStep { direction: Direction::Forward, depth: model.depth, most_work: (DEEPENING_WORK_RATIO * model.work) as usize },
            };
        };
        let growth = DEEPENING_WORK_RATIO;
        let reach = |model: WorkModel, work: f64| model.depth_for(work).min(MOST_DEPTH_GROWTH * model.depth);
        let (direction, work, left) = if self.has_met {
            let work = (growth * forward.work.max(backward.work)).max(0.5 * work_so_far as f64);
            let left = [gaps[0] - reach(forward, work), gaps[1] - reach(backward, work)];
            (if left[0] < left[1] { Direction::Forward } else { Direction::Backward }, work, left[0].max(left[1]))
        } else {
            let (direction, model) = if forward.work < backward.work { (Direction::Forward, forward) } else { (Direction::Backward, backward) };
            let work = (growth * model.work).max(0.05 * work_so_far as f64);
            (direction, work, gaps[direction as usize] - reach(model, work))
        };
        let gap = gaps[direction as usize];
        let depth = if left < (1.0 - LAST_DEPTH_SHARE) * gap { f64::INFINITY } else { gap - left };
        DeepeningStep { direction, depth, most_work: (DEEPENING_OVERRUN * work) as usize }
    }

    /// Fits the model of a step's direction to the work that the step took, or would have taken had it not given up.
    pub fn note(&mut self, direction: Direction, depth: f64, work: usize) {
        let model = &mut self.models[direction as usize];
        let work = work.max(1) as f64;
        let power = match *model {
            Some(last) if last.depth < depth => (work / last.work).ln() / (depth / last.depth).ln(),
            _ => USUAL_WORK_POWER,
        };
        *model = Some(WorkModel { depth, work, power: power.clamp(LEAST_WORK_POWER, MOST_WORK_POWER) });
    }
}
