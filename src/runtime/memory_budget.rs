//! The count of a solver's memory, and its limit.

use super::{Step, Stop, machine};
use crate::Error;
use crate::error::error;
use crate::tuning::runtime::ALWAYS_AFFORDABLE_BYTES;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use triomphe::Arc;

/// Stands for the machine's default limit, until that is needed.
const UNSET: usize = 0;

/// The bytes that one solver's buffers hold.
#[derive(Debug, Default)]
pub(crate) struct MemoryBudget {
    used: AtomicUsize,
    peak: AtomicUsize,
    limit: AtomicUsize,
}

impl MemoryBudget {
    /// An empty memory budget for buffers to share.
    pub fn try_shared() -> Result<Arc<Self>, Error> {
        Arc::try_new(Self::default()).map_err(|_| error!(Memory, "out of memory"))
    }

    pub fn set_limit(&self, bytes: Option<usize>) {
        self.limit.store(bytes.map_or(UNSET, |bytes| bytes.max(1)), Relaxed);
    }

    pub fn limit(&self) -> usize {
        if self.limit.load(Relaxed) == UNSET {
            self.limit.store(machine::default_memory_limit().max(ALWAYS_AFFORDABLE_BYTES), Relaxed);
        }
        self.limit.load(Relaxed)
    }

    /// Whether `bytes` are within the limit, whatever is in use now.
    pub fn affords(&self, bytes: usize) -> bool {
        (bytes <= ALWAYS_AFFORDABLE_BYTES && self.limit.load(Relaxed) == UNSET) || bytes <= self.limit()
    }

    pub fn used(&self) -> usize {
        self.used.load(Relaxed)
    }

    pub fn peak(&self) -> usize {
        self.peak.load(Relaxed)
    }

    pub fn restart_peak(&self) {
        self.peak.store(self.used(), Relaxed);
    }

    /// Counts `bytes` as used, unless that would pass the limit.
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

    pub(super) fn give_back(&self, bytes: usize) {
        self.used.fetch_sub(bytes, Relaxed);
    }
}
