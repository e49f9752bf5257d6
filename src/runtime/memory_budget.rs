//! The memory budget, which counts the bytes that a solver holds and keeps them within the memory limit.

use super::{Step, Stop, machine};
use crate::Error;
use crate::error::error;
use crate::tuning::runtime::{ALWAYS_AFFORDABLE_BYTES, KEPT_WORKSPACE_HEADROOM};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use triomphe::Arc;

/// The value of `limit` that stands for the machine's default, which is looked up only once it is needed.
const UNSET: usize = 0;

/// The count of the bytes that one solver's buffers hold, and the limit on that count. All threads of a solve share it.
#[derive(Debug, Default)]
pub(crate) struct MemoryBudget {
    /// The bytes that the buffers hold now.
    used: AtomicUsize,
    /// The most bytes that the buffers have held at once since `restart_peak`.
    peak: AtomicUsize,
    /// The most bytes that the buffers may hold, or [`UNSET`].
    limit: AtomicUsize,
}

impl MemoryBudget {
    /// Makes a budget for buffers to share, with nothing in use and the default limit.
    pub fn try_shared() -> Result<Arc<Self>, Error> {
        Arc::try_new(Self::default()).map_err(|_| error!(Memory, "out of memory"))
    }

    /// The budget with no limit that `slot` keeps, which is made on first use. Returns `None` if memory is refused.
    pub fn unlimited_in(slot: &mut Option<Arc<Self>>) -> Option<&Arc<Self>> {
        let memory_budget = slot.take().or_else(|| Self::try_shared().ok())?;
        memory_budget.set_limit(Some(usize::MAX));
        Some(slot.insert(memory_budget))
    }

    /// Sets the limit in bytes. `None` stands for the machine's default.
    pub fn set_limit(&self, bytes: Option<usize>) {
        self.limit.store(bytes.map_or(UNSET, |bytes| bytes.max(1)), Relaxed);
    }

    /// The limit in bytes. If none is set, this call looks up the machine's default and keeps it.
    pub fn limit(&self) -> usize {
        if self.limit.load(Relaxed) == UNSET {
            self.limit.store(machine::default_memory_limit().max(ALWAYS_AFFORDABLE_BYTES), Relaxed);
        }
        self.limit.load(Relaxed)
    }

    /// Whether a total of `bytes` is within the limit. The bytes that are in use now are not added.
    pub fn affords(&self, bytes: usize) -> bool {
        (bytes <= ALWAYS_AFFORDABLE_BYTES && self.limit.load(Relaxed) == UNSET) || bytes <= self.limit()
    }

    /// Whether the memory that earlier solves still hold is so much of the limit that the next solve may run short.
    #[inline]
    pub fn is_tight(&self) -> bool {
        !self.affords(self.used().saturating_mul(KEPT_WORKSPACE_HEADROOM))
    }

    pub fn used(&self) -> usize {
        self.used.load(Relaxed)
    }

    pub fn peak(&self) -> usize {
        self.peak.load(Relaxed)
    }

    /// Lowers the peak to the bytes in use now, so that the next solve measures its own peak.
    pub fn restart_peak(&self) {
        self.peak.store(self.used(), Relaxed);
    }

    /// Counts a further `bytes` as used, or returns [`Stop::Memory`] if the total would pass the limit.
    pub(super) fn claim(&self, bytes: usize) -> Step {
        if !self.affords(bytes) {
            return Err(Stop::Memory);
        }

        let used = self.used.fetch_add(bytes, Relaxed).saturating_add(bytes);
        if !self.affords(used) {
            self.give_back(bytes);
            return Err(Stop::Memory);
        }

        if used > self.peak() {
            self.peak.fetch_max(used, Relaxed);
        }
        Ok(())
    }

    /// Stops counting `bytes` that were claimed earlier.
    pub(super) fn give_back(&self, bytes: usize) {
        self.used.fetch_sub(bytes, Relaxed);
    }
}
