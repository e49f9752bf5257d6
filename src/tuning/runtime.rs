//! The tuning constants of the runtime: how often limits are checked and progress is reported, and how buffers grow.

use std::time::Duration;

/// The monitor checks the deadline and the cancel token each time that this many units of work have been spent. A unit
/// of work takes about a nanosecond.
pub const WORK_BETWEEN_CHECKS: isize = 100_000;
/// The progress callback is called at about this interval: often enough for a display, and too seldom to slow a solve.
pub const REPORT_INTERVAL: Duration = Duration::from_millis(20);
/// While the calling thread waits for the workers to finish, it sleeps this long between two checks of the limits.
pub const WORKER_POLL_INTERVAL: Duration = Duration::from_micros(50);

/// The default memory limit is never less than this many bytes, which every machine affords. A solve that needs less
/// therefore never has to ask the system how much memory there is.
pub const ALWAYS_AFFORDABLE_BYTES: usize = 16 << 20;
/// A workspace is kept for the next solve only if the memory limit is at least this many times the memory in use.
pub const KEPT_WORKSPACE_HEADROOM: usize = 4;
/// A buffer's first allocation holds at least as many items as fit in this many bytes, which saves most of the
/// doublings that a small buffer would go through.
pub const FIRST_BUFFER_BYTES: usize = 384;
/// A buffer that cannot double within the memory limit tries to grow by its capacity divided by this number.
pub const SLOW_GROWTH_DIVISOR: usize = 8;
/// A buffer fills or copies at most this many items at a time, so that the limits are checked during a long write.
pub const ITEMS_PER_WRITE: usize = 1 << 16;
/// The check of a flow's balance takes this many vertices at a time, so that their running sums fit on the stack.
pub const VERTICES_PER_BALANCE_CHECK: usize = 128;
