//! Shares the time and the threads among the parts that are plans, as a catalogue does.

use super::plan_part::{PlanPart, PlanPartWorkspace};
use super::state::SolveContext;
use crate::engine::Status;
use crate::plan::RoundOfTries;
use crate::runtime::{Buffer, Monitor, Step, share_work};
use crate::tuning::plan::LONGEST_FIRST_TRY;
use std::time::{Duration, Instant};

/// The parts that are plans, and the memory of the threads that solve them.
#[derive(Debug, Default)]
pub(super) struct PlanTries {
    /// The parts, in the order of their numbers.
    pub parts: Buffer<PlanPart>,
    workspaces: Buffer<PlanPartWorkspace>,
}

impl PlanTries {
    /// Gives each part a short try, which is enough for most, so that a hard part leaves no other without orders.
    pub fn try_each_briefly(
        &mut self,
        deadline: Option<Instant>,
        orders: &mut [f64],
        context: &SolveContext,
        monitor: &Monitor,
    ) -> Step {
        let round = RoundOfTries::new(deadline, context.options.threads, self.parts.len());
        // A start already is orders. Without a time limit, no clock must have a say in whether it stays.
        let allot = |_: &PlanPart| match deadline {
            Some(_) => round.allot(None),
            None => context.start.is_none().then_some(LONGEST_FIRST_TRY),
        };
        self.run_round(|_| true, allot, orders, context, monitor)
    }

    /// Gives the parts that are still open longer and longer tries, until none is open or too little time is left
    /// before the `deadline`. While some open parts have no orders, only those are tried.
    pub fn try_until(
        &mut self,
        deadline: Option<Instant>,
        orders: &mut [f64],
        context: &SolveContext,
        monitor: &Monitor,
    ) -> Step {
        while !self.parts.iter().any(|part| part.state.ends_solve()) {
            let left = deadline.map_or(Duration::MAX, |deadline| deadline.saturating_duration_since(Instant::now()));
            let can_gain = |part: &PlanPart| part.is_open() && part.tried.is_none_or(|tried| tried < left);
            let lacks_orders = self.parts.iter().any(|part| can_gain(part) && !part.state.has_orders);
            let is_due = |part: &PlanPart| can_gain(part) && !(lacks_orders && part.state.has_orders);
            let due = self.parts.iter().filter(|part| is_due(part)).count();
            if due == 0 || left.is_zero() {
                break;
            }
            let round = RoundOfTries::new(deadline, context.options.threads, due);
            self.run_round(is_due, |part| round.allot(part.tried), orders, context, monitor)?;
        }
        Ok(())
    }

    /// Gives a network's only part all the time that there is. A simple plan is solved even if there is none.
    pub fn try_only_part(&mut self, orders: &mut [f64], context: &SolveContext, monitor: &Monitor) -> Step {
        for part in self.parts.iter_mut() {
            self.workspaces.grow_to(1, monitor)?;
            part.try_for(Duration::MAX, orders, &mut self.workspaces[0], context, monitor);
        }
        Ok(())
    }

    /// Frees the memory of the threads if it is much of the limit, so that other parts can have it.
    pub fn release_memory_if_tight(&mut self, monitor: &Monitor) {
        if monitor.memory_budget().is_tight() {
            self.workspaces.clear();
        }
    }

    /// Gives one try to each part that is due, for the time that `allot` gives it.
    fn run_round(
        &mut self,
        is_due: impl Fn(&PlanPart) -> bool + Sync,
        allot: impl Fn(&PlanPart) -> Option<Duration> + Sync,
        orders: &mut [f64],
        context: &SolveContext,
        monitor: &Monitor,
    ) -> Step {
        let due = self.parts.iter().filter(|part| is_due(part)).count();
        let threads = context.options.threads.min(due);
        self.share_tries(threads, is_due, allot, orders, context, monitor)?;

        // The threads share the memory limit, so a part that has reached it gets another try while they hold nothing.
        let lacked_memory = |part: &PlanPart| part.state.standing.status == Status::MemoryLimit;
        if threads > 1 && self.parts.iter().any(lacked_memory) {
            self.workspaces.clear();
            self.share_tries(1, lacked_memory, |part| part.tried, orders, context, monitor)?;
        }
        Ok(())
    }

    fn share_tries(
        &mut self,
        threads: usize,
        is_due: impl Fn(&PlanPart) -> bool + Sync,
        allot: impl Fn(&PlanPart) -> Option<Duration> + Sync,
        orders: &mut [f64],
        context: &SolveContext,
        monitor: &Monitor,
    ) -> Step {
        self.workspaces.grow_to(threads, monitor)?;
        let tasks = with_own_orders(&mut self.parts, orders).filter(|(part, _)| is_due(part));
        share_work(&mut self.workspaces[..threads], tasks, monitor, |workspace, (part, orders), monitor| {
            if let Some(time) = monitor.check_limits().ok().and_then(|()| allot(part)) {
                part.try_for(time, orders, workspace, context, monitor);
            }
            // The memory that one large plan has left in the workspace must not be denied to the plans that follow.
            if monitor.memory_budget().is_tight() {
                *workspace = PlanPartWorkspace::default();
            }
        });
        context.progress.show(monitor);
        monitor.check_limits()
    }
}

/// Pairs each part with its place in the buffer of the orders of all parts.
fn with_own_orders<'a>(
    parts: &'a mut [PlanPart],
    mut orders: &'a mut [f64],
) -> impl Iterator<Item = (&'a mut PlanPart, &'a mut [f64])> {
    let mut passed = 0;
    parts.iter_mut().map(move |part| {
        let values = part.state.values.clone();
        let up_to_end = orders.split_off_mut(..values.end - passed).unwrap_or_default();
        let own = &mut up_to_end[values.start - passed..];
        passed = values.end;
        (part, own)
    })
}
