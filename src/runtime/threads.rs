//! Scoped threads that leave nothing behind in the host.
//!
//! `std::thread` registers a thread-local destructor on the thread that spawns, which then outlives the call: it
//! pins the library in memory, or crashes the host after `dlclose`. It also aborts when memory is short. So
//! where there are POSIX threads, they are used directly.

const STACK_BYTES: usize = 512 << 10;

/// Runs `job` on each of up to `count` new threads, and `own_job` on this one, which learns how many started.
/// Every thread is gone when this returns or unwinds. `job` must not panic.
#[cfg(unix)]
pub(super) fn with_threads<Job: Fn() + Sync, R>(count: usize, job: &Job, own_job: impl FnOnce(usize) -> R) -> R {
    let mut threads = Vec::new();
    if threads.try_reserve_exact(count).is_ok() {
        // SAFETY: `threads` is dropped before this function ends, and so while `job` is still borrowed.
        threads.extend((0..count).map_while(|_| unsafe { posix::Thread::start(job) }));
    }
    own_job(threads.len())
}

#[cfg(not(unix))]
pub(super) fn with_threads<Job: Fn() + Sync, R>(count: usize, job: &Job, own_job: impl FnOnce(usize) -> R) -> R {
    std::thread::scope(|scope| {
        let start = |_| std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, job).ok();
        own_job((0..count).map_while(start).count())
    })
}

#[cfg(unix)]
mod posix {
    use libc::c_void;
    use std::mem::MaybeUninit;
    use std::ptr;

    /// A thread that is joined when this is dropped.
    pub struct Thread(libc::pthread_t);

    impl Thread {
        /// # Safety
        /// The thread is dropped, not leaked, while `job` lives.
        pub unsafe fn start<Job: Fn() + Sync>(job: &Job) -> Option<Self> {
            let (mut attributes, mut id) = (MaybeUninit::uninit(), MaybeUninit::uninit());
            let argument = ptr::from_ref(job).cast_mut().cast();
            // SAFETY: the attributes and the id are read only after the calls that fill them have succeeded,
            // and the argument is what `run` takes it for.
            unsafe {
                if libc::pthread_attr_init(attributes.as_mut_ptr()) != 0 {
                    return None;
                }
                let has_started = libc::pthread_attr_setstacksize(attributes.as_mut_ptr(), super::STACK_BYTES) == 0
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
}
