//! How the time of one call is shared among many plans: those of a catalogue, or the parts of a network.
//!
//! A *try* is one solve of a plan, for a limited time, and a plan is *open* while a longer try could add anything.
//! Every plan first gets a short try, which is enough for most. Each later round divides the time that is left among
//! the plans that are still open, and what one of them does not use goes to those after it.

use crate::tuning::plan::{LONGEST_FIRST_TRY, RETRY_GROWTH, SHORTEST_TRY, TIME_FOR_RULE_OF_THUMB};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// One round, which gives each open plan one try.
pub(crate) struct RoundOfTries {
    /// The end of the time that the plans share, if it is limited.
    deadline: Option<Instant>,
    threads: usize,
    /// The number of plans that have yet to get their time.
    waiting: AtomicUsize,
}

impl RoundOfTries {
    pub fn new(deadline: Option<Instant>, threads: usize, plans: usize) -> Self {
        Self { deadline, threads, waiting: AtomicUsize::new(plans) }
    }

    /// The time for the next plan's try, given the time that its last try had `before`. Returns `None` if too little
    /// time is left to get any further.
    pub fn allot(&self, before: Option<Duration>) -> Option<Duration> {
        let Some(deadline) = self.deadline else { return Some(Duration::MAX) };
        let waiting = self.waiting.fetch_sub(1, Relaxed);
        let left = deadline.saturating_duration_since(Instant::now());
        let fair = left.mul_f64((self.threads as f64 / waiting as f64).min(1.0));

        let wanted = match before {
            // The time left is kept for the other plans' rule of thumb. A simple plan is solved before it looks at the
            // clock.
            None if fair < TIME_FOR_RULE_OF_THUMB => Duration::ZERO,
            None => fair.clamp(SHORTEST_TRY, LONGEST_FIRST_TRY),
            Some(before) => fair.max(before.saturating_mul(RETRY_GROWTH)).max(SHORTEST_TRY),
        };
        (left > before.unwrap_or_default()).then(|| wanted.min(left))
    }
}

/// When a try ends that begins now and may take `time`, but must not pass the `deadline`. The longest `Duration` stands
/// for no limit.
pub(crate) fn end_of_try(time: Duration, deadline: Option<Instant>) -> Option<Instant> {
    let own_deadline = if time < Duration::MAX { Instant::now().checked_add(time) } else { None };
    own_deadline.into_iter().chain(deadline).min()
}
