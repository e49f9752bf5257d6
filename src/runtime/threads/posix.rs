//! A worker's thread on POSIX systems.

use libc::c_void;
use std::mem::MaybeUninit;
use std::ptr;

/// A running thread, which is joined when the value is dropped.
pub struct Thread(libc::pthread_t);

impl Thread {
    /// Starts a thread that runs `job`, or returns `None` if the system refuses.
    ///
    /// # Safety
    /// The `Thread` must be dropped, not leaked, while `job` still lives.
    pub unsafe fn start<Job: Fn() + Sync>(job: &Job, stack_bytes: usize) -> Option<Self> {
        let mut attributes = MaybeUninit::uninit();
        let mut id = MaybeUninit::uninit();
        let argument = ptr::from_ref(job).cast_mut().cast();

        // SAFETY: the attributes and the id are read only after the calls that fill them have succeeded, and the
        // argument points to a `Job`, as `run` expects.
        unsafe {
            if libc::pthread_attr_init(attributes.as_mut_ptr()) != 0 {
                return None;
            }
            let has_started = libc::pthread_attr_setstacksize(attributes.as_mut_ptr(), stack_bytes) == 0
                && libc::pthread_create(id.as_mut_ptr(), attributes.as_ptr(), run::<Job>, argument) == 0;
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
            has_started.then(|| Self(id.assume_init()))
        }
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        // SAFETY: the thread is joinable, and this is its only join.
        unsafe { libc::pthread_join(self.0, ptr::null_mut()) };
    }
}

extern "C" fn run<Job: Fn() + Sync>(job: *mut c_void) -> *mut c_void {
    // SAFETY: `start` passes a `&Job` that outlives this thread, and a `Job` may be shared between threads.
    unsafe { (*job.cast::<Job>())() };
    ptr::null_mut()
}
