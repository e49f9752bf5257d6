//! Chooses how high the next proof aims, and in which direction.
//!
//! A proof of a lower ceiling than the cutoff is a *rung*, and its *height* is how far that lies above the root's bound.
//! The work grows about as a power of the height, so a few rungs cost little beside the last. Each raises the bound,
//! and measures its direction. One direction is often ten times easier, and nothing else tells which.

#[cfg(test)]
mod tests;

use crate::search::messages::Direction;
use crate::tuning::zones::{
    FIRST_RUNG, HIGH_RUNG, LAST_RUNG, LEAST_RUNG_POWER, MOST_RUNG_POWER, MOST_RUNG_RISE, RUNG_OVERRUN, RUNG_WORK_RATIO,
    USUAL_RUNG_POWER,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Rung {
    pub direction: Direction,
    /// It is infinite for a proof of the cutoff itself.
    pub height: f64,
    /// It gives up rather than take more.
    pub most_work: usize,
}

/// The last rung in one direction.
#[derive(Clone, Copy, Debug)]
struct Measure {
    height: f64,
    work: f64,
    /// The work is taken to grow as this power of the height.
    power: f64,
}

impl Measure {
    /// The height that so much work should reach.
    fn reach(self, work: f64) -> f64 {
        self.height * (work / self.work).powf(1.0 / self.power)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ladder {
    /// By direction.
    measures: [Option<Measure>; 2],
}

impl Ladder {
    /// The cutoff is at the height `gap`.
    pub fn next(&self, gap: f64, work_so_far: usize) -> Rung {
        let work = RUNG_WORK_RATIO * work_so_far as f64;
        let [Some(forward), Some(backward)] = self.measures else { return self.first(gap, work) };

        let is_forward_easier = forward.reach(work) > backward.reach(work);
        let direction = if is_forward_easier { Direction::Forward } else { Direction::Backward };
        let last = if is_forward_easier { forward } else { backward };
        let height = last.reach(work).min(MOST_RUNG_RISE * last.height);
        // A leap from far below would leave a poor bound for most of the solve.
        let is_near_top = last.height >= HIGH_RUNG * gap;
        let height = if is_near_top && height >= LAST_RUNG * gap { f64::INFINITY } else { height.min(LAST_RUNG * gap) };
        Rung { direction, height, most_work: (RUNG_OVERRUN * work) as usize }
    }

    /// A low rung going backward, and then the same going forward, for as long as that may be the easier.
    fn first(&self, gap: f64, work: f64) -> Rung {
        match self.measures[Direction::Backward as usize] {
            None => Rung { direction: Direction::Backward, height: FIRST_RUNG * gap, most_work: work as usize },
            Some(Measure { height, work, .. }) => {
                Rung { direction: Direction::Forward, height, most_work: (RUNG_WORK_RATIO * work) as usize }
            }
        }
    }

    /// Notes the work that a rung took, or would have taken.
    pub fn note(&mut self, rung: Rung, gap: f64, work: usize) {
        let measure = &mut self.measures[rung.direction as usize];
        let height = rung.height.min(gap);
        let work = work.max(1) as f64;
        let power = match *measure {
            Some(last) if last.height < height => (work / last.work).ln() / (height / last.height).ln(),
            _ => USUAL_RUNG_POWER,
        };
        *measure = Some(Measure { height, work, power: power.clamp(LEAST_RUNG_POWER, MOST_RUNG_POWER) });
    }
}
