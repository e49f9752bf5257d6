//! One thread of a catalogue, and how the threads share the memory limit.

use super::report::PlanReport;
use crate::Error;
use crate::engine::{Options, Status};
use crate::plan::{Plan, PlanSolution, Workspace, end_of_try};
use crate::runtime::{Halt, Monitor, Step, Stop};
use crate::solver::limits::SolverLimits;
use crate::solver::outcome::Outcome;
use crate::tuning::plan::WORKSPACE_RETRY_INTERVAL;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::{Duration, Instant};

/// A solve of one plan, which keeps its own results.
trait Solve: FnMut(&mut Workspace, &Monitor) -> Result<Status, Error> {}

impl<F: FnMut(&mut Workspace, &Monitor) -> Result<Status, Error>> Solve for F {}

/// What the threads of one catalogue share.
pub(super) struct Shared<'a> {
    /// Every thread's workspace. Each is locked while its thread solves a plan.
    workspaces: &'a [Mutex<Workspace>],
    /// The number of threads that want all the memory to themselves.
    exclusive_requests: AtomicUsize,
    /// The options for each plan.
    options: Options,
    limits: &'a SolverLimits,
    /// The end of the catalogue's time budget, if it has one.
    deadline: Option<Instant>,
}

impl<'a> Shared<'a> {
    pub fn new(
        workspaces: &'a [Mutex<Workspace>],
        options: Options,
        limits: &'a SolverLimits,
        deadline: Option<Instant>,
    ) -> Self {
        let options = Options { threads: 1, ..options };
        Self { workspaces, exclusive_requests: AtomicUsize::new(0), options, limits, deadline }
    }
}

/// Solves the plans of a catalogue on one of its threads.
pub struct Planner<'a, 'w> {
    shared: &'a Shared<'a>,
    /// The number of this thread, and so of its workspace.
    thread: usize,
    monitor: &'a Monitor<'w>,
}

impl<'a, 'w> Planner<'a, 'w> {
    pub(super) fn new(shared: &'a Shared<'a>, thread: usize, monitor: &'a Monitor<'w>) -> Self {
        Self { shared, thread, monitor }
    }

    /// Solves one plan as [`Solver::solve_plan`](crate::Solver::solve_plan) does, but without an explanation. The
    /// solver's time limit holds for this plan alone.
    pub fn solve(&mut self, plan: &Plan, orders: &mut [f64], stock: &mut [f64]) -> Result<Outcome, Error> {
        self.solve_from(plan, None, orders, stock)
    }

    /// Solves one plan as `solve` does, beginning from any starting orders.
    pub(crate) fn solve_from(
        &mut self,
        plan: &Plan,
        start: Option<&[f64]>,
        orders: &mut [f64],
        stock: &mut [f64],
    ) -> Result<Outcome, Error> {
        let options = self.shared.options;
        let mut outcome = Outcome::of_plan(PlanSolution::stopped(Status::Cancelled));
        self.run(Duration::MAX, start, |Workspace { engine, plans }, monitor| {
            plan.check_buffers(orders, stock)?;
            let solution = plans.solve(engine, plan, start, options, monitor)?;
            if solution.has_orders() {
                plans.write(plan, orders, stock);
            }
            // The outcome has to be that of the orders that were written last.
            if solution.has_orders() || outcome.objective.is_none() {
                outcome = Outcome::of_plan(solution).with_peak_bytes(monitor.memory_budget());
            }
            Ok(solution.status)
        })?;
        Ok(outcome)
    }

    /// Tries a plan for at most `time`, and keeps the better of what the try finds and what `report` and the buffers
    /// hold. The try begins from the orders of an earlier one, or else from `start`.
    pub(super) fn improve(
        &mut self,
        plan: &Plan,
        start: Option<&[f64]>,
        time: Duration,
        orders: &mut [f64],
        stock: &mut [f64],
        report: &mut PlanReport,
    ) -> Result<(), Error> {
        let options = self.shared.options;
        let unserved_start = start.filter(|_| report.outcome.objective.is_none());
        self.run(time, unserved_start, |Workspace { engine, plans }, monitor| {
            plan.check_buffers(orders, stock)?;
            let has_orders = report.outcome.objective.is_some();
            let solution =
                plans.solve(engine, plan, if has_orders { Some(orders) } else { start }, options, monitor)?;
            let mut outcome = Outcome::of_plan(solution).with_peak_bytes(monitor.memory_budget());
            if has_orders {
                outcome.statistics.start_ignored = report.outcome.statistics.start_ignored;
            }
            if outcome.status == Status::Infeasible {
                report.conflict = plans.find_conflict(engine, plan, monitor).ok();
            }

            let mut exceptions = Vec::new();
            if !report.is_beaten_by(&outcome, plan) {
                report.learn(outcome);
            } else if plans.list_exceptions(plan, &mut exceptions).is_ok() {
                plans.write(plan, orders, stock);
                report.adopt(outcome, exceptions);
            } else {
                outcome.status = Status::MemoryLimit;
                report.learn(outcome);
            }
            Ok(outcome.status)
        })
    }

    /// The longest that any try may take.
    pub(super) fn time_limit(&self) -> Duration {
        self.shared.limits.time_limit.unwrap_or(Duration::MAX)
    }

    /// Runs a solve in this thread's workspace, for at most `time`. Once the catalogue is stopped, the solve runs only
    /// if it has a start to hand back.
    fn run(&self, time: Duration, start: Option<&[f64]>, mut solve: impl Solve) -> Result<(), Error> {
        let after_stop =
            || start.map(|_| self.shared.workspaces[self.thread].lock().unwrap_or_else(PoisonError::into_inner));
        let Some(mut workspace) = self.lock_own_workspace().ok().or_else(after_stop) else { return Ok(()) };
        let status = self.run_in(&mut workspace, time, &mut solve)?;
        drop(workspace);
        if status != Status::MemoryLimit || self.shared.workspaces.len() == 1 {
            return Ok(());
        }

        // The threads share the memory limit, so the plan gets another try while the others hold nothing.
        self.shared.exclusive_requests.fetch_add(1, Relaxed);
        let second = self.run_alone(time, &mut solve);
        self.shared.exclusive_requests.fetch_sub(1, Relaxed);
        if let Err(Halt::Failed(error)) = second { Err(error) } else { Ok(()) }
    }

    /// Runs a solve with all the memory to itself: waits for the other threads to finish their plans, and empties every
    /// workspace first.
    fn run_alone(&self, time: Duration, solve: &mut impl Solve) -> Result<Status, Halt> {
        let threads = self.shared.workspaces.len();
        let mut locked = Vec::new();
        locked.try_reserve_exact(threads).map_err(|_| Stop::Memory)?;
        for thread in 0..threads {
            let mut workspace = self.wait_for(|| self.try_lock(thread))?;
            *workspace = Workspace::default();
            locked.push(workspace);
        }
        Ok(self.run_in(&mut locked[self.thread], time, solve)?)
    }

    /// Runs a solve in a locked workspace, until `time`, the solver's time limit or the catalogue's time budget ends.
    fn run_in(&self, workspace: &mut Workspace, time: Duration, solve: &mut impl Solve) -> Result<Status, Error> {
        let deadline = end_of_try(time.min(self.time_limit()), self.shared.deadline);
        let status = self.monitor.nested(deadline, |monitor| solve(workspace, monitor));

        // The memory that one large plan has left in the workspace must not be denied to the plans that follow.
        if self.shared.limits.memory_budget.is_tight() {
            *workspace = Workspace::default();
        }
        status
    }

    /// Locks this thread's workspace, after giving way to any thread that wants all the memory.
    fn lock_own_workspace(&self) -> Step<MutexGuard<'a, Workspace>> {
        let must_give_way = || self.shared.exclusive_requests.load(Relaxed) > 0;
        self.wait_for(|| if must_give_way() { None } else { self.try_lock(self.thread) })
    }

    /// Repeats `attempt` until it succeeds, or the catalogue is stopped. The wait blocks on no lock, so that progress
    /// is still reported.
    fn wait_for<T>(&self, attempt: impl Fn() -> Option<T>) -> Step<T> {
        loop {
            self.monitor.check_limits()?;
            match attempt() {
                Some(success) => return Ok(success),
                None => std::thread::sleep(WORKSPACE_RETRY_INTERVAL),
            }
        }
    }

    fn try_lock(&self, thread: usize) -> Option<MutexGuard<'a, Workspace>> {
        match self.shared.workspaces[thread].try_lock() {
            Ok(workspace) => Some(workspace),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    }
}
