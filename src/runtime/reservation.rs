//! Counts memory against the limit that is held outside any buffer.

use super::{MemoryBudget, Monitor, Step};
use triomphe::Arc;

/// A number of bytes that count as used until the reservation is dropped.
#[derive(Debug)]
pub(crate) struct Reservation {
    bytes: usize,
    memory_budget: Arc<MemoryBudget>,
}

impl Reservation {
    /// Claims the bytes, or stops if the memory limit has no room for them.
    pub fn new(bytes: usize, monitor: &Monitor) -> Step<Self> {
        monitor.memory_budget().claim(bytes)?;
        Ok(Self { bytes, memory_budget: Arc::clone(monitor.memory_budget()) })
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.memory_budget.give_back(self.bytes);
    }
}
