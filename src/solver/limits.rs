//! The limits that a caller sets on a solver, and the monitors that keep to them.

use crate::Error;
use crate::runtime::{Callback, CancelToken, Limits, MemoryBudget, Monitor};
use crate::tuning::plan::KEPT_WORKSPACE_HEADROOM;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};
use triomphe::Arc;

#[derive(Debug, Default)]
pub(super) struct SolverLimits {
    pub time_limit: Option<Duration>,
    pub token: Option<CancelToken>,
    /// The memory limit, and what is in use.
    pub memory_budget: Arc<MemoryBudget>,
}

impl SolverLimits {
    /// Like `default`, but a lack of memory is an error.
    pub fn try_new() -> Result<Self, Error> {
        Ok(Self { time_limit: None, token: None, memory_budget: MemoryBudget::try_shared()? })
    }

    /// When a solve that starts now must end.
    #[inline]
    fn deadline(&self) -> Option<Instant> {
        self.time_limit.and_then(|limit| Instant::now().checked_add(limit))
    }

    /// Runs `job` under the token, the memory limit and the time limit.
    #[inline]
    pub fn run_within_limits<R>(&self, callback: Option<Callback>, job: impl FnOnce(&Monitor) -> R) -> R {
        self.run_until(self.deadline(), callback, job)
    }

    /// Runs `job` under the token and the memory limit.
    pub fn run_without_deadline<R>(&self, callback: Callback, job: impl FnOnce(&Monitor) -> R) -> R {
        self.run_until(None, Some(callback), job)
    }

    /// Runs `job` under the memory limit alone.
    pub fn run_within_memory_limit<R>(&self, job: impl FnOnce(&Monitor) -> R) -> R {
        Monitor::untimed(&self.memory_budget, job)
    }

    pub fn is_cancelled(&self) -> bool {
        self.token.as_ref().is_some_and(CancelToken::is_cancelled)
    }

    /// Whether the memory that earlier solves have left would crowd the next one.
    #[inline]
    pub fn is_memory_tight(&self) -> bool {
        !self.memory_budget.affords(self.memory_budget.used().saturating_mul(KEPT_WORKSPACE_HEADROOM))
    }

    #[inline]
    fn run_until<R>(
        &self,
        deadline: Option<Instant>,
        callback: Option<Callback>,
        job: impl FnOnce(&Monitor) -> R,
    ) -> R {
        let abandoned = AtomicBool::new(false);
        let limits =
            Limits { memory_budget: &self.memory_budget, deadline, token: self.token.as_ref(), abandoned: &abandoned };
        // The cast shortens the callback's lifetime to that of the limits.
        job(&Monitor::new(limits, callback.map(|callback| callback as Callback)))
    }
}
