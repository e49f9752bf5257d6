//! Threads that start and end within one call.

use super::{Limits, Watch};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

const WORKER_STACK: usize = 512 << 10;
/// How long the calling thread sleeps between two looks at its watch, while it waits for workers.
const NAP: Duration = Duration::from_micros(50);

/// Runs `work` on every task, on one thread for each of `desks`; the calling thread has the first.
///
/// Only the calling thread's watch reports progress. A thread that cannot be started leaves its
/// share to the others.
pub(crate) fn share_work<Desk: Send, Task>(
    desks: &mut [Desk],
    tasks: impl Iterator<Item = Task> + Send,
    watch: &Watch,
    work: impl Fn(&mut Desk, Task, &Watch) + Sync,
) {
    let tasks = Mutex::new(tasks);
    let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = |desk: &mut Desk, watch: &Watch| {
        while let Some(task) = next() {
            work(desk, task, watch);
        }
    };
    match desks {
        [] => {}
        [own] => drain(own, watch),
        [own, others @ ..] => {
            let limits = watch.limits();
            // A panic, such as one in the caller's callback, has to stop the workers before it may unwind.
            thread::scope(|scope| {
                start_and_join(scope, others, limits, &drain, watch, &mut || drain(own, watch));
            });
        }
    }
}

/// Starts a worker for each desk, runs `own_share`, and returns once every worker's thread is gone.
fn start_and_join<'scope, Desk: Send>(
    scope: &'scope thread::Scope<'scope, '_>,
    desks: &'scope mut [Desk],
    limits: Limits<'scope>,
    drain: &'scope (impl Fn(&mut Desk, &Watch) + Sync),
    watch: &Watch,
    own_share: &mut dyn FnMut(),
) {
    let mut workers = Vec::new();
    if workers.try_reserve(desks.len()).is_ok() {
        workers.extend(desks.iter_mut().map_while(|desk| {
            let builder = thread::Builder::new().stack_size(WORKER_STACK);
            builder.spawn_scoped(scope, move || drain(desk, &Watch::new(limits, None))).ok()
        }));
    }
    let mut outcome = catch_unwind(AssertUnwindSafe(|| {
        own_share();
        while !workers.iter().all(|worker| worker.is_finished()) && watch.look().is_ok() {
            thread::sleep(NAP);
        }
    }));
    if outcome.is_err() {
        limits.abandoned.store(true, Relaxed);
    }
    for worker in workers {
        outcome = outcome.and(worker.join());
    }
    if let Err(panic) = outcome {
        resume_unwind(panic);
    }
}
