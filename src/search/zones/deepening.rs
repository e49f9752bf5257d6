//! Chooses how high the next proof aims, and in which direction.
//!
//! A proof of a lower ceiling than the cutoff is a *rung*, and its *height* is how far that lies above the root's bound.
//! The work grows about as a power of the height, so a few rungs cost little beside the last. Each raises the bound,
//! and measures its direction. One direction is often ten times easier, and nothing else tells which.

#[cfg(test)]
mod tests;

use crate::search::messages::Direction;
use crate::tuning::zones::{
    DEEPENING_OVERRUN, DEEPENING_WORK_RATIO, FIRST_DEPTH_SHARE, LAST_DEPTH_SHARE, LEAST_WORK_POWER, MOST_DEPTH_GROWTH,
    MOST_WORK_POWER, NEAR_CUTOFF_DEPTH_SHARE, USUAL_WORK_POWER,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct DeepeningStep {
    pub direction: Direction,
    /// It is infinite for a proof of the cutoff itself.
    pub depth: f64,
    /// It gives up rather than take more.
    pub most_work: usize,
}

/// The last rung in one direction.
#[derive(Clone, Copy, Debug)]
struct WorkModel {
    depth: f64,
    work: f64,
    /// The work is taken to grow as this power of the height.
    power: f64,
}

impl WorkModel {
    /// The height that so much work should reach.
    fn depth_for(self, work: f64) -> f64 {
        self.depth * (work / self.work).powf(1.0 / self.power)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Deepening {
    /// By direction.
    models: [Option<WorkModel>; 2],
}

impl Deepening {
    /// The cutoff is at the height `gap`.
    pub fn next(&self, gap: f64, work_so_far: usize) -> DeepeningStep {
        let work = DEEPENING_WORK_RATIO * work_so_far as f64;
        let [Some(forward), Some(backward)] = self.models else { return self.first(gap, work) };

        let is_forward_easier = forward.depth_for(work) > backward.depth_for(work);
        let direction = if is_forward_easier { Direction::Forward } else { Direction::Backward };
        let last = if is_forward_easier { forward } else { backward };
        let depth = last.depth_for(work).min(MOST_DEPTH_GROWTH * last.depth);
        // A leap from far below would leave a poor bound for most of the solve.
        let is_near_cutoff = last.depth >= NEAR_CUTOFF_DEPTH_SHARE * gap;
        let last_depth = LAST_DEPTH_SHARE * gap;
        let depth = if is_near_cutoff && depth >= last_depth { f64::INFINITY } else { depth.min(last_depth) };
        DeepeningStep { direction, depth, most_work: (DEEPENING_OVERRUN * work) as usize }
    }

    /// A low rung going backward, and then the same going forward, for as long as that may be the easier.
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

    /// Notes the work that a rung took, or would have taken.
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
