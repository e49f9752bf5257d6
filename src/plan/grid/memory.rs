//! The memory of a plan's grid, which the solver's memory budget does not see.

use crate::runtime::{Monitor, Step, Stop};

/// The most bytes that a grid takes for each vertex.
const BYTES_PER_VERTEX: usize = 96;
/// The memory limit must be this many times a grid's bytes, which leaves room to solve the grid.
const HEADROOM: usize = 2;

/// The bytes that one grid takes so far.
pub(super) struct GridMemory {
    bytes: usize,
}

impl GridMemory {
    #[inline]
    pub fn for_vertices(vertices: usize, monitor: &Monitor) -> Step<Self> {
        let mut memory = Self { bytes: 0 };
        memory.claim(vertices.saturating_mul(BYTES_PER_VERTEX), monitor)?;
        Ok(memory)
    }

    /// Counts further bytes of the grid, and stops the solve if the memory limit is then too low.
    #[inline]
    pub fn claim(&mut self, bytes: usize, monitor: &Monitor) -> Step {
        self.bytes = self.bytes.saturating_add(bytes);
        if monitor.memory_budget().affords(self.bytes.saturating_mul(HEADROOM)) { Ok(()) } else { Err(Stop::Memory) }
    }
}
