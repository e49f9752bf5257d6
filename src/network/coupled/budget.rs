//! Divides a round among its phases, by work or, where a time limit shapes the round, by the clock.

use std::time::{Duration, Instant};

/// What is left of one round.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    /// The work that is left, in units of about a nanosecond.
    work: u64,
    /// The moment at which the round is to end, whatever the work.
    finish_by: Option<Instant>,
}

impl Budget {
    pub fn new(work: u64, finish_by: Option<Instant>) -> Self {
        Self { work, finish_by }
    }

    /// Runs `job` with a budget of its own, which is a share of what is left.
    pub fn with_share<R>(&mut self, share: f64, job: impl FnOnce(&mut Self) -> R) -> R {
        let mut phase = self.phase(share);
        let mut own =
            Self { work: phase.work, finish_by: phase.began.map(|began| began + Duration::from_nanos(phase.work)) };
        let result = job(&mut own);
        phase.spend(phase.work - own.work);
        result
    }

    /// Begins a phase that gets a share of what is left.
    pub fn phase(&mut self, share: f64) -> Phase<'_> {
        let Some(finish_by) = self.finish_by else {
            return Phase { work: (share * self.work as f64) as u64, done: 0, began: None, budget: self };
        };
        let now = Instant::now();
        let nanoseconds = share * finish_by.saturating_duration_since(now).as_nanos() as f64;
        Phase { work: nanoseconds as u64, done: 0, began: Some(now), budget: self }
    }
}

/// One phase of a round.
#[derive(Debug)]
pub(super) struct Phase<'a> {
    /// The work that the phase gets, or its nanoseconds if the clock steers it.
    pub work: u64,
    done: u64,
    /// The moment at which the phase began, if the clock steers it.
    began: Option<Instant>,
    budget: &'a mut Budget,
}

impl Phase<'_> {
    pub fn spend(&mut self, work: u64) {
        self.done += work;
        self.budget.work = self.budget.work.saturating_sub(work);
    }

    /// The share of the phase that has passed, or `None` once all of it has.
    pub fn progress(&self) -> Option<f64> {
        let done = self.began.map_or(self.done, |began| began.elapsed().as_nanos() as u64);
        (done < self.work).then(|| done as f64 / self.work as f64)
    }
}
