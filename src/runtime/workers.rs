//! Shares tasks among *workers*, which are threads that start and end within one call.

use super::threads::with_threads;
use super::{Monitor, Step, with_standard_floats};
use crate::tuning::runtime::WORKER_POLL_INTERVAL;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;

/// Runs `work` on every task, with one thread for each of `workspaces`. The calling thread uses the first workspace.
///
/// Only the calling thread's monitor reports progress. If a thread cannot be started, the other threads do its tasks.
pub(crate) fn share_work<Workspace: Send, Task>(
    workspaces: &mut [Workspace],
    tasks: impl Iterator<Item = Task> + Send,
    monitor: &Monitor,
    work: impl Fn(&mut Workspace, Task, &Monitor) + Sync,
) {
    let tasks = Mutex::new(tasks);
    let next = || lock(&tasks).next();
    let drain = |workspace: &mut Workspace, monitor: &Monitor| {
        while let Some(task) = next() {
            work(workspace, task, monitor);
        }
    };

    match workspaces {
        [] => {}
        [own] => drain(own, monitor),
        [own, others @ ..] => run_together(own, others, monitor, drain),
    }
}

/// Runs `work` on every task as [`share_work`] does, until a limit stops it on any thread.
pub(crate) fn try_share_work<Workspace: Send, Task>(
    workspaces: &mut [Workspace],
    mut tasks: impl Iterator<Item = Task> + Send,
    monitor: &Monitor,
    work: impl Fn(&mut Workspace, Task, &Monitor) -> Step + Sync,
) -> Step {
    if let [own] = workspaces {
        return tasks.try_for_each(|task| work(own, task, monitor));
    }

    let first_stop = OnceLock::new();
    let tasks = tasks.take_while(|_| first_stop.get().is_none());
    share_work(workspaces, tasks, monitor, |workspace, task, monitor| {
        if let Err(stop) = work(workspace, task, monitor) {
            first_stop.get_or_init(|| stop);
        }
    });
    first_stop.into_inner().map_or(Ok(()), Err)
}

/// Runs `job` in `own` on the calling thread, and in each of `others` on a worker. Returns once every worker is gone.
fn run_together<Workspace: Send>(
    own: &mut Workspace,
    others: &mut [Workspace],
    monitor: &Monitor,
    job: impl Fn(&mut Workspace, &Monitor) + Sync,
) {
    let limits = monitor.limits();
    let count = others.len();
    let unclaimed = Mutex::new(others.iter_mut());
    let finished = AtomicUsize::new(0);
    let first_panic = Mutex::new(None);

    // A panic, such as one in the caller's callback, has to stop the other threads before it may unwind.
    let contain = |share: &mut dyn FnMut()| {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(share)) {
            limits.abandoned.store(true, Relaxed);
            lock(&first_panic).get_or_insert(panic);
        }
    };

    let worker = || {
        let workspace = lock(&unclaimed).next();
        if let Some(workspace) = workspace {
            // Not every system hands a new thread the modes of the one that started it.
            contain(&mut || with_standard_floats(|_| job(workspace, &Monitor::new(limits, None))));
        }
        finished.fetch_add(1, Relaxed);
    };

    with_threads(count, &worker, |started| {
        contain(&mut || {
            job(own, monitor);
            while finished.load(Relaxed) < started && monitor.check_limits().is_ok() {
                thread::sleep(WORKER_POLL_INTERVAL);
            }
        });
    });

    if let Some(panic) = lock(&first_panic).take() {
        resume_unwind(panic);
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
