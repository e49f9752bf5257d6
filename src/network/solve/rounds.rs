//! Shares the time and the threads among the coupled parts, in *sweeps* that give each open part one round.
//!
//! What a round is told follows from the standing before its sweep, so the order in which the threads take the parts
//! has no bearing on the result. Only a time limit lets the clock steer: the last sweep is fitted to the time left.

use super::coupled_part::CoupledPart;
use super::standing::Standing;
use super::state::SolveContext;
use crate::network::coupled::Round;
use crate::runtime::{Monitor, Step, Stop, share_work};
use crate::tuning::parts::{LARGEST_THREAD_SHARE, ROUND_GROWTH, UNUSED_TIME_SHARE};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// Begins the search of each part that is new, from its place in the buffer of the `orders` of all parts.
pub(super) fn begin_all(parts: &mut [CoupledPart], orders: &[f64], context: &SolveContext, monitor: &Monitor) {
    let threads = context.options.threads.min(parts.iter().filter(|part| part.is_new()).count());
    let new = parts.iter_mut().filter(|part| part.is_new());
    share_parts(threads, new, monitor, |part, monitor| part.begin(orders, context, monitor));
    context.progress.show(monitor);
}

/// Runs sweeps until every part has ended, or the whole network is decided. `others` is the standing of the parts that
/// are plans. A solve whose rounds the time limit has shaped ends as stopped by that limit.
pub(super) fn run_sweeps(
    parts: &mut [CoupledPart],
    others: Standing,
    context: &SolveContext,
    monitor: &Monitor,
) -> Step {
    let mut pace = Pace::default();
    let mut ending = Ok(());
    while let Some(mut sweep) = Sweep::next(parts, others, context) {
        monitor.check_limits()?;
        let began = Instant::now();
        let left = monitor.limits().deadline.map(|deadline| deadline.saturating_duration_since(began));
        // A sweep is the last if it and the next would not both fit.
        let last_time = left.filter(|left| left.as_secs_f64() < (1.0 + ROUND_GROWTH) * pace.seconds_for(sweep.work));
        sweep.is_last = last_time.is_some();

        sweep.run(parts, context, monitor);
        match last_time {
            None => pace = Pace { time: pace.time + began.elapsed(), work: pace.work.saturating_add(sweep.work) },
            Some(left) if began.elapsed() < left.mul_f64(1.0 - UNUSED_TIME_SHARE) => ending = Err(Stop::Time),
            Some(_) => return Err(Stop::Time),
        }
    }
    ending
}

/// The time that the sweeps so far have taken, and the work that their parts had announced.
#[derive(Default)]
struct Pace {
    time: Duration,
    work: u64,
}

impl Pace {
    /// The seconds that so much work is expected to take. Until the first sweep, a unit of work takes a nanosecond.
    fn seconds_for(&self, work: u64) -> f64 {
        let seconds_per_unit = if self.work == 0 { 1e-9 } else { self.time.as_secs_f64() / self.work as f64 };
        work as f64 * seconds_per_unit
    }
}

/// One round for each open part.
struct Sweep {
    /// The gap that the whole network has to close.
    gap: f64,
    /// The bound of the whole network before the sweep.
    bound: f64,
    /// The work of all rounds together.
    work: u64,
    /// Whether the rounds are fitted to the time that is left.
    is_last: bool,
}

impl Sweep {
    /// Marks the open parts as due, and returns their sweep. Returns `None` if no part is open, a part has failed, or
    /// the whole network is decided.
    fn next(parts: &mut [CoupledPart], others: Standing, context: &SolveContext) -> Option<Self> {
        let whole = Standing::of_all(parts.iter().map(|part| part.state.standing).chain([others]));
        // No gap is small enough while the orders are not under the cutoff.
        let is_cut_off = whole.cost.unwrap_or(f64::MAX) >= context.cutoff();
        let gap = if is_cut_off { 0.0 } else { context.options.gap };
        let gap = whole.gap_to_close(gap, context.comparable_cost(context.start));
        let is_close = whole.is_within(gap) && !parts.iter().any(CoupledPart::may_yet_keep_start);
        let is_decided = whole.bound >= context.cutoff() || is_close;
        if is_decided || parts.iter().any(|part| part.state.ends_solve()) {
            return None;
        }

        let mut sweep = Self { gap, bound: whole.bound, work: 0, is_last: false };
        for part in parts.iter_mut() {
            part.due_work = part.next_work(sweep.gap_of(part, context));
        }
        sweep.work = parts.iter().filter_map(|part| part.due_work).reduce(u64::saturating_add)?;
        Some(sweep)
    }

    /// Runs the rounds. The small parts get one thread each, and then each part that is too large to be one thread's
    /// share gets all the threads.
    fn run(&self, parts: &mut [CoupledPart], context: &SolveContext, monitor: &Monitor) {
        let threads = context.options.threads;
        let largest_work = LARGEST_THREAD_SHARE * self.work as f64 / threads as f64;
        let is_small = |part: &CoupledPart| part.due_work.is_some_and(|work| work as f64 <= largest_work);
        let parts_at_once = threads.min(parts.iter().filter(|part| is_small(part)).count());
        let waiting_work = AtomicU64::new(self.work);

        share_parts(parts_at_once, parts.iter_mut().filter(|part| is_small(part)), monitor, |part, monitor| {
            self.run_round(part, 1, parts_at_once, &waiting_work, context, monitor);
        });
        context.progress.show(monitor);
        for part in parts.iter_mut().filter(|part| part.due_work.is_some()) {
            self.run_round(part, threads, 1, &waiting_work, context, monitor);
        }
    }

    /// Runs one part's round on so many `threads`, while `parts_at_once` parts run side by side. In a last sweep, the
    /// round gets its share of the time that is left for the `waiting_work`.
    fn run_round(
        &self,
        part: &mut CoupledPart,
        threads: usize,
        parts_at_once: usize,
        waiting_work: &AtomicU64,
        context: &SolveContext,
        monitor: &Monitor,
    ) {
        let work = part.due_work.take().unwrap_or(0);
        let waiting = waiting_work.fetch_sub(work, Relaxed);
        let share = (work as f64 * parts_at_once as f64 / waiting.max(1) as f64).min(1.0);
        let finish_by = if self.is_last { monitor.deadline_after_share(share) } else { None };
        let cutoff = context.cutoff() - (self.bound - part.state.standing.bound);
        part.run_round(Round { threads, gap: self.gap_of(part, context), cutoff, finish_by }, context, monitor);
    }

    /// The gap that one part has to close.
    fn gap_of(&self, part: &CoupledPart, context: &SolveContext) -> f64 {
        let start_cost = context.comparable_cost(part.state.start);
        part.state.standing.gap_to_close(context.options.gap, start_cost).min(self.gap)
    }
}

/// Calls `work` for each part, on so many threads.
fn share_parts<'a>(
    threads: usize,
    parts: impl Iterator<Item = &'a mut CoupledPart> + Send,
    monitor: &Monitor,
    work: impl Fn(&mut CoupledPart, &Monitor) + Sync,
) {
    // Each part has its own memory, so the threads' workspaces are empty, and their list allocates nothing.
    share_work(&mut vec![(); threads], parts, monitor, |(), part, monitor| work(part, monitor));
}
