//! Numbers the recursion's states, which have a period for each stage.
//!
//! No stage's period lies before that of the stage above it, and a period may be the horizon's end. The states that
//! differ only in the last stage's period lie side by side, from the horizon's end back. Every state comes after those
//! that have a later period for some stage, and no earlier period for any.

use crate::runtime::{Buffer, Monitor, Step};

/// The most stages that a state can hold.
pub(super) const MOST_STAGES: usize = 8;

/// A period for each stage. Entries beyond the last stage are not used.
pub(super) type Periods = [usize; MOST_STAGES];

/// The number of ways to give each of some stages one of `choices` periods, in an order that never falls.
pub(super) fn count(stages: usize, choices: usize) -> f64 {
    (0..stages).fold(1.0, |count, stage| count * (choices + stage) as f64 / (stage + 1) as f64)
}

#[derive(Debug, Default)]
pub(super) struct StateNumbers {
    stages: usize,
    end: usize,
    len: usize,
    /// For each stage and period, what that period adds to the number of a state.
    offsets: Buffer<usize>,
}

impl StateNumbers {
    pub fn begin(&mut self, stages: usize, periods: usize, monitor: &Monitor) -> Step {
        self.stages = stages;
        self.end = periods;
        self.len = count(stages, periods + 1) as usize;
        self.offsets.clear();
        for stage in 0..stages {
            let later_states = |period: usize| count(stages - stage, periods - period) as usize;
            self.offsets.extend((0..periods + 1).map(later_states), monitor)?;
        }
        Ok(())
    }

    /// The number of all states.
    pub fn len(&self) -> usize {
        self.len
    }

    /// What each period of a stage adds to the number of a state.
    #[inline]
    pub fn offsets(&self, stage: usize) -> &[usize] {
        &self.offsets[stage * (self.end + 1)..][..=self.end]
    }

    /// The number of the first state that has these periods for all stages but the last.
    #[inline]
    pub fn first_with(&self, periods: &Periods) -> usize {
        (0..self.stages - 1).map(|stage| self.offsets(stage)[periods[stage]]).sum()
    }

    /// The periods that come next in the numbering, for the first `stages` stages. The first have every stage at the
    /// horizon's end, and the last have every stage at period 0.
    pub fn next(&self, mut periods: Periods, stages: usize) -> Option<Periods> {
        let earliest = |stage: usize| if stage == 0 { 0 } else { periods[stage - 1] };
        let stage = (0..stages).rfind(|&stage| periods[stage] > earliest(stage))?;
        periods[stage] -= 1;
        periods[stage + 1..].fill(self.end);
        Some(periods)
    }
}
