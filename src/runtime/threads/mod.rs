//! Scoped threads that leave nothing behind in the host.
//!
//! The system's threads are used directly, because `std::thread` has two faults for a library. It registers a
//! thread-local destructor on the thread that spawns, which outlives the call, and then pins the library in memory or
//! crashes the host after `dlclose`. It also aborts when memory is short.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod glibc;
#[cfg_attr(not(windows), path = "posix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

/// The bytes of stack that a worker has for its own use.
const STACK_BYTES: usize = 512 << 10;

/// Runs `job` on each of up to `count` new threads, and `own_job` on the calling thread. `own_job` is given the number
/// of threads that started. Every new thread is gone when this function returns or unwinds. `job` must not panic.
pub(super) fn with_threads<Job: Fn() + Sync, R>(count: usize, job: &Job, own_job: impl FnOnce(usize) -> R) -> R {
    let mut threads = Vec::new();
    if threads.try_reserve_exact(count).is_ok() {
        // SAFETY: `threads` is dropped before this function ends, and so while `job` is still borrowed.
        threads.extend((0..count).map_while(|_| unsafe { system::Thread::start(job, stack_to_ask_for()) }));
    }
    own_job(threads.len())
}

/// The size of a worker's stack in bytes, including the part that glibc keeps for thread-local data.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn stack_to_ask_for() -> usize {
    STACK_BYTES.saturating_add(glibc::stack_overhead())
}

/// The size of a worker's stack in bytes. Systems without glibc keep thread-local data apart from the stack, or add its
/// size themselves.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn stack_to_ask_for() -> usize {
    STACK_BYTES
}
