//! The count of a solver's memory, and its limit.

use super::machine;
use crate::Error;
use crate::error::error;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use triomphe::Arc;

/// Every machine affords this much, so smaller solves never ask the system for its size.
const ALWAYS_AFFORDABLE: usize = 16 << 20;

/// The bytes that one solver's buffers hold.
#[derive(Debug, Default)]
pub(crate) struct Ledger {
    used: AtomicUsize,
    peak: AtomicUsize,
    /// Zero stands for the machine's default, until that is needed.
    limit: AtomicUsize,
}

impl Ledger {
    /// An empty ledger for buffers to share.
    pub fn try_shared() -> Result<Arc<Self>, Error> {
        Arc::try_new(Self::default()).map_err(|_| error!(Memory, "out of memory"))
    }

    pub fn set_limit(&self, bytes: Option<usize>) {
        self.limit.store(bytes.map_or(0, |bytes| bytes.max(1)), Relaxed);
    }

    pub fn limit(&self) -> usize {
        if self.limit.load(Relaxed) == 0 {
            self.limit.store(machine::default_memory_limit().max(ALWAYS_AFFORDABLE), Relaxed);
        }
        self.limit.load(Relaxed)
    }

    /// Whether `bytes` are within the limit, whatever is in use now.
    pub fn affords(&self, bytes: usize) -> bool {
        (bytes <= ALWAYS_AFFORDABLE && self.limit.load(Relaxed) == 0) || bytes <= self.limit()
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

    pub(super) fn claim(&self, bytes: usize) -> bool {
        if !self.affords(bytes) {
            return false;
        }
        let used = self.used.fetch_add(bytes, Relaxed).saturating_add(bytes);
        if !self.affords(used) {
            self.give_back(bytes);
            return false;
        }
        if used > self.peak() {
            self.peak.fetch_max(used, Relaxed);
        }
        true
    }

    pub(super) fn give_back(&self, bytes: usize) {
        self.used.fetch_sub(bytes, Relaxed);
    }
}
