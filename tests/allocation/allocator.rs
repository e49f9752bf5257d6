//! An allocator that counts, and fails on request. It serves the whole process, so each test runs in its own.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ops::Range;
use std::process::Command;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

static REQUESTS: AtomicUsize = AtomicUsize::new(0);
static LIVE_BYTES: AtomicUsize = AtomicUsize::new(0);
static FAIL_FROM: AtomicUsize = AtomicUsize::new(0);
static FAIL_UNTIL: AtomicUsize = AtomicUsize::new(0);

thread_local!(static IS_HARNESS: Cell<bool> = const { Cell::new(false) });

/// The first thread to allocate is the test harness's, and is left alone.
fn is_harness() -> bool {
    static HAS_STARTED: AtomicBool = AtomicBool::new(false);
    if !HAS_STARTED.swap(true, SeqCst) {
        IS_HARNESS.set(true);
    }
    IS_HARNESS.get()
}

struct Rationing;

#[global_allocator]
static ALLOCATOR: Rationing = Rationing;

// SAFETY: every block comes from the system's allocator, and goes back to it.
unsafe impl GlobalAlloc for Rationing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !is_harness() {
            if (FAIL_FROM.load(SeqCst)..FAIL_UNTIL.load(SeqCst)).contains(&REQUESTS.fetch_add(1, SeqCst)) {
                return std::ptr::null_mut();
            }
            LIVE_BYTES.fetch_add(layout.size(), SeqCst);
        }
        // SAFETY: the caller's contract is the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if !is_harness() {
            LIVE_BYTES.fetch_sub(layout.size(), SeqCst);
        }
        // SAFETY: the caller's contract is the same.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Runs the test of this name again, alone in a new process, where it runs `body`.
pub fn in_own_process(name: &str, body: impl FnOnce()) {
    const MARK: &str = "GRIDFLOW_TEST_IS_ALONE";
    if std::env::var_os(MARK).is_some() {
        return body();
    }

    let output =
        Command::new(std::env::current_exe().unwrap()).args(["--exact", name]).env(MARK, "1").output().unwrap();

    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success() && out.contains(" 1 passed;"), "it ended with {}\n{out}{err}", output.status);
}

/// Runs `job`, refuses its allocations whose numbers are in `failing`, and returns how many it asked for.
pub fn rationed<R>(failing: Range<usize>, job: impl FnOnce() -> R) -> (R, usize) {
    // With one test thread, the harness runs the test itself.
    IS_HARNESS.set(false);
    REQUESTS.store(0, SeqCst);
    FAIL_FROM.store(failing.start, SeqCst);
    FAIL_UNTIL.store(failing.end, SeqCst);
    let result = job();
    FAIL_UNTIL.store(0, SeqCst);
    (result, REQUESTS.load(SeqCst))
}

/// Runs `job`, and returns how many allocations it asked for.
pub fn counted<R>(job: impl FnOnce() -> R) -> (R, usize) {
    rationed(0..0, job)
}

pub fn live_bytes() -> usize {
    IS_HARNESS.set(false);
    LIVE_BYTES.load(SeqCst)
}
