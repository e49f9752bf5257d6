//! The limits that a caller sets on a solver. A job runs within them by reporting its work to a monitor.

use crate::Error;
use crate::mechanism::Switches;
use crate::runtime::{Callback, CancelToken, Limits, MemoryBudget, Monitor};
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};
use triomphe::Arc;

/// A solver's limits on time and memory, and the token that cancels its solves.
#[derive(Debug, Default)]
pub(super) struct SolverLimits {
    pub time_limit: Option<Duration>,
    pub token: Option<CancelToken>,
    /// The memory limit, and the count of the bytes in use.
    pub memory_budget: Arc<MemoryBudget>,
    pub switches: Switches,
}

impl SolverLimits {
    /// Makes the default limits, and returns an error if memory is refused.
    pub fn try_new() -> Result<Self, Error> {
        Ok(Self {
            time_limit: None,
            token: None,
            memory_budget: MemoryBudget::try_shared()?,
            switches: Switches::default(),
        })
    }

    /// When a solve that starts now must end.
    #[inline]
    fn deadline(&self) -> Option<Instant> {
        self.time_limit.and_then(|limit| Instant::now().checked_add(limit))
    }

    /// Runs `job` with a monitor that enforces the cancel token, the memory limit and the time limit.
    #[inline]
    pub fn run_within_limits<R>(&self, callback: Option<Callback>, job: impl FnOnce(&Monitor) -> R) -> R {
        self.run_until(self.deadline(), callback, job)
    }

    /// Runs `job` with a monitor that enforces the cancel token and the memory limit, but no time limit.
    pub fn run_without_deadline<R>(&self, callback: Callback, job: impl FnOnce(&Monitor) -> R) -> R {
        self.run_until(None, Some(callback), job)
    }

    /// Runs `job` with a monitor that enforces only the memory limit.
    pub fn run_within_memory_limit<R>(&self, job: impl FnOnce(&Monitor) -> R) -> R {
        Monitor::untimed(&self.memory_budget, job)
    }

    pub fn is_cancelled(&self) -> bool {
        self.token.as_ref().is_some_and(CancelToken::is_cancelled)
    }

    /// Runs `job` with a monitor that enforces the cancel token, the memory limit and any `deadline`.
    #[inline]
    fn run_until<R>(
        &self,
        deadline: Option<Instant>,
        callback: Option<Callback>,
        job: impl FnOnce(&Monitor) -> R,
    ) -> R {
        let abandoned = AtomicBool::new(false);
        let limits = Limits {
            memory_budget: &self.memory_budget,
            deadline,
            token: self.token.as_ref(),
            abandoned: &abandoned,
            switches: Some(&self.switches),
        };
        // The cast shortens the callback's lifetime to that of the limits.
        job(&Monitor::new(limits, callback.map(|callback| callback as Callback)))
    }
}
