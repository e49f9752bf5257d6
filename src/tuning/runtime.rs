//! Memory, threads and the clock.

use std::time::Duration;

/// Units of work between two checks of the limits. A unit takes about a nanosecond.
pub const WORK_BETWEEN_CHECKS: isize = 100_000;
/// The time between two reports of progress: often enough for a display, and too seldom to slow a solve.
pub const REPORT_INTERVAL: Duration = Duration::from_millis(20);
/// How long the calling thread sleeps between two checks of the limits, while it waits for workers.
pub const WORKER_POLL_INTERVAL: Duration = Duration::from_micros(50);

/// Every machine affords this much, so smaller solves never ask the system for its size.
pub const ALWAYS_AFFORDABLE_BYTES: usize = 16 << 20;
/// A buffer starts with this much room, which saves most of the steps that it would grow by.
pub const FIRST_BUFFER_BYTES: usize = 384;
/// A buffer that cannot double within the memory limit grows by one part in this many.
pub const SLOW_GROWTH_DIVISOR: usize = 8;
/// Long writes are cut into parts of this many items, so that the limits are checked between them.
pub const ITEMS_PER_WRITE: usize = 1 << 16;
/// A flow's balance is checked for this many vertices at a time, which fit on the stack.
pub const VERTICES_PER_BALANCE_CHECK: usize = 128;
