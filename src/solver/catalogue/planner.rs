//! One thread of a catalogue, and how the threads share the memory limit.

use crate::Error;
use crate::engine::{Options, Status};
use crate::plan::{Plan, PlanSolution};
use crate::runtime::{Halt, Step, Stop, Watch};
use crate::solver::limits::SolverLimits;
use crate::solver::outcome::Outcome;
use crate::solver::workspace::Workspace;
use crate::tuning::plan::WORKSPACE_RETRY_INTERVAL;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, TryLockError};

/// What the threads of one catalogue share.
pub(super) struct Shared<'a> {
    /// Every thread's workspace. Each is locked while its thread solves a plan.
    workspaces: &'a [Mutex<Workspace>],
    /// The number of threads that want all the memory to themselves.
    exclusive_requests: AtomicUsize,
    /// The options for each plan.
    options: Options,
    limits: &'a SolverLimits,
}

impl<'a> Shared<'a> {
    pub fn new(workspaces: &'a [Mutex<Workspace>], options: Options, limits: &'a SolverLimits) -> Self {
        let options = Options { threads: 1, ..options };
        Self { workspaces, exclusive_requests: AtomicUsize::new(0), options, limits }
    }
}

/// Solves the plans of a catalogue on one of its threads.
pub struct Planner<'a, 'w> {
    shared: &'a Shared<'a>,
    /// The number of this thread, and so of its workspace.
    thread: usize,
    watch: &'a Watch<'w>,
}

impl<'a, 'w> Planner<'a, 'w> {
    pub(super) fn new(shared: &'a Shared<'a>, thread: usize, watch: &'a Watch<'w>) -> Self {
        Self { shared, thread, watch }
    }

    /// Like [`Solver::solve_plan`](crate::Solver::solve_plan), with the solver's time limit for this plan alone, and
    /// without an explanation.
    pub fn solve(&mut self, plan: &Plan, orders: &mut [f64], stock: &mut [f64]) -> Result<Outcome, Error> {
        let Ok(mut workspace) = self.lock_own_workspace() else {
            return Ok(Outcome::of_plan(PlanSolution::stopped(Status::Cancelled)));
        };
        let first = self.solve_in(&mut workspace, plan, orders, stock)?;
        drop(workspace);
        if first.status != Status::MemoryLimit || self.shared.workspaces.len() == 1 {
            return Ok(first);
        }

        // The threads share the memory limit, so the plan gets another try while the others hold nothing.
        self.shared.exclusive_requests.fetch_add(1, Relaxed);
        let second = self.solve_alone(plan, orders, stock);
        self.shared.exclusive_requests.fetch_sub(1, Relaxed);

        // The outcome has to be that of the orders that were written last.
        match second {
            Ok(second) if second.objective.is_some() || first.objective.is_none() => Ok(second),
            Ok(_) | Err(Halt::Stopped(_)) => Ok(first),
            Err(Halt::Failed(error)) => Err(error),
        }
    }

    /// Waits for the other threads to finish their plans, and empties every workspace first.
    fn solve_alone(&self, plan: &Plan, orders: &mut [f64], stock: &mut [f64]) -> Result<Outcome, Halt> {
        let threads = self.shared.workspaces.len();
        let mut locked = Vec::new();
        locked.try_reserve_exact(threads).map_err(|_| Stop::Memory)?;
        for thread in 0..threads {
            let mut workspace = self.wait_for(|| self.try_lock(thread))?;
            *workspace = Workspace::default();
            locked.push(workspace);
        }
        Ok(self.solve_in(&mut locked[self.thread], plan, orders, stock)?)
    }

    fn solve_in(
        &self,
        workspace: &mut Workspace,
        plan: &Plan,
        orders: &mut [f64],
        stock: &mut [f64],
    ) -> Result<Outcome, Error> {
        let Shared { options, limits, .. } = *self.shared;
        let outcome = self.watch.nested(limits.deadline(), |watch| {
            let solution = workspace.plans.solve(&mut workspace.engine, plan, options, orders, stock, watch)?;
            Ok(Outcome::of_plan(solution).with_peak_bytes(watch.ledger()))
        });

        // One large item must not starve those that follow.
        if limits.is_memory_crowded() {
            *workspace = Workspace::default();
        }
        outcome
    }

    /// It gives way to any thread that wants all the memory.
    fn lock_own_workspace(&self) -> Step<MutexGuard<'a, Workspace>> {
        let must_give_way = || self.shared.exclusive_requests.load(Relaxed) > 0;
        self.wait_for(|| if must_give_way() { None } else { self.try_lock(self.thread) })
    }

    /// Tries until it succeeds, or the catalogue is stopped. It does not block, so that progress is still reported.
    fn wait_for<T>(&self, attempt: impl Fn() -> Option<T>) -> Step<T> {
        loop {
            self.watch.check_limits()?;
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
