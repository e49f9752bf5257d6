//! A worker's thread on Windows.

use libc::c_void;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle, RawHandle};
use std::ptr;

const STACK_SIZE_PARAM_IS_A_RESERVATION: u32 = 0x1_0000;
const INFINITE: u32 = u32::MAX;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn CreateThread(
        security: *const c_void,
        stack_bytes: usize,
        start: extern "system" fn(*mut c_void) -> u32,
        argument: *mut c_void,
        flags: u32,
        id: *mut u32,
    ) -> RawHandle;
    fn WaitForSingleObject(handle: RawHandle, milliseconds: u32) -> u32;
}

/// A running thread, which is joined when the value is dropped.
pub struct Thread(OwnedHandle);

impl Thread {
    /// Starts a thread that runs `job`, or returns `None` if the system refuses.
    ///
    /// # Safety
    /// The `Thread` must be dropped, not leaked, while `job` still lives.
    pub unsafe fn start<Job: Fn() + Sync>(job: &Job, stack_bytes: usize) -> Option<Self> {
        let argument = ptr::from_ref(job).cast_mut().cast();
        let flags = STACK_SIZE_PARAM_IS_A_RESERVATION;
        // SAFETY: the argument points to a `Job`, as `run` expects, and a handle that is not null is ours to close.
        unsafe {
            let handle = CreateThread(ptr::null(), stack_bytes, run::<Job>, argument, flags, ptr::null_mut());
            (!handle.is_null()).then(|| Self(OwnedHandle::from_raw_handle(handle)))
        }
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        // SAFETY: the handle is closed only after this function has returned.
        unsafe { WaitForSingleObject(self.0.as_raw_handle(), INFINITE) };
    }
}

extern "system" fn run<Job: Fn() + Sync>(job: *mut c_void) -> u32 {
    // SAFETY: `start` passes a `&Job` that outlives this thread, and a `Job` may be shared between threads.
    unsafe { (*job.cast::<Job>())() };
    0
}
