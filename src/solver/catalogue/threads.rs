//! Hands out a catalogue's items to the solver's threads, in batches.

use super::planner::{Planner, Shared};
use crate::runtime::{Buffer, Progress, share_work};
use crate::solver::Solver;
use crate::tuning::plan::{BATCHES_PER_THREAD, LARGEST_BATCH};
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

/// Items that a thread takes at once. The items come first in the array, and `None` fills the rest.
type ItemBatch<Item> = [Option<Item>; LARGEST_BATCH];

impl Solver {
    /// Calls `work` once for each item, on up to the solver's number of threads.
    ///
    /// `progress` gets the number of items done, on this thread: about every 20 ms, and at the end. After `progress`
    /// returns `Break`, or the token is cancelled, every remaining plan comes back at once as cancelled.
    ///
    /// ```
    /// use gridflow::{Field, Plan, Solver};
    /// use std::ops::ControlFlow;
    ///
    /// let mut plan = Plan::new(1, 2)?;
    /// plan.set(0, Field::Demand, &[3.0, 4.0])?;
    /// let mut items = vec![(plan, [0.0; 2]); 100];
    /// let mut solver = Solver::new();
    /// solver.set_threads(2)?;
    /// solver.solve_catalogue(
    ///     items.iter_mut(),
    ///     |(plan, orders), planner| drop(planner.solve(plan, orders, &mut [0.0; 2])),
    ///     |_done| ControlFlow::Continue(()),
    /// );
    /// assert!(items.iter().all(|(_, orders)| *orders == [3.0, 4.0]));
    /// # Ok::<(), gridflow::Error>(())
    /// ```
    pub fn solve_catalogue<Item>(
        &mut self,
        items: impl Iterator<Item = Item> + Send,
        work: impl Fn(Item, &mut Planner) + Sync,
        progress: impl FnMut(usize) -> ControlFlow<()>,
    ) {
        self.share_out(items, None, work, progress);
    }

    /// Calls `work` once for each item, as `solve_catalogue` does, and lets no plan run past `deadline`.
    pub(super) fn share_out<Item>(
        &mut self,
        items: impl Iterator<Item = Item> + Send,
        deadline: Option<Instant>,
        work: impl Fn(Item, &mut Planner) + Sync,
        mut progress: impl FnMut(usize) -> ControlFlow<()>,
    ) {
        self.begin_solve();
        let Self { options, limits, catalogue_workspaces, .. } = self;
        let threads = options.threads.min(items.size_hint().1.unwrap_or(usize::MAX)).max(1);

        // Where the memory limit leaves no room for the workspaces, one thread has one on its stack.
        let mut thread_numbers = Buffer::default();
        let made_room = limits.run_within_memory_limit(|monitor| {
            catalogue_workspaces.grow_to(threads, monitor)?;
            thread_numbers.extend(0..threads, monitor)
        });
        let only_workspace = [Mutex::default()];
        let mut only_thread = [0];
        let workspaces = if made_room.is_ok() { &catalogue_workspaces[..threads] } else { &only_workspace };
        let thread_numbers = if made_room.is_ok() { &mut thread_numbers[..] } else { &mut only_thread };
        let shared = Shared::new(workspaces, *options, limits, deadline);

        let done = AtomicUsize::new(0);
        let mut has_stopped = false;
        let mut report = |_: Progress| {
            let control = progress(done.load(Relaxed));
            has_stopped = control.is_break();
            control
        };

        // The catalogue's monitor has no deadline, because each plan's own monitor enforces one.
        limits.run_without_deadline(&mut report, |monitor| {
            share_work(thread_numbers, batches(items, threads), monitor, |&mut thread, batch, monitor| {
                let mut planner = Planner::new(&shared, thread, monitor);
                let count = batch.iter().flatten().count();
                batch.into_iter().flatten().for_each(|item| work(item, &mut planner));
                done.fetch_add(count, Relaxed);
            });
        });

        if !has_stopped {
            // All items are done, so a request to stop no longer matters.
            let _ = progress(done.into_inner());
        }
    }
}

/// Groups items into batches, which shrink toward the end so that the threads finish together.
fn batches<Item>(mut items: impl Iterator<Item = Item>, threads: usize) -> impl Iterator<Item = ItemBatch<Item>> {
    std::iter::from_fn(move || {
        let size = (items.size_hint().0 / (BATCHES_PER_THREAD * threads)).clamp(1, LARGEST_BATCH);
        let mut taken = items.by_ref().take(size).fuse();
        let batch: ItemBatch<Item> = std::array::from_fn(|_| taken.next());
        batch[0].is_some().then_some(batch)
    })
}
