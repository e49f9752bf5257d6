//! Many plans at once, each on one thread.

use super::desk::PlanDesk;
use super::model::Plan;
use crate::Error;
use crate::runtime::{Progress, Watch, share_work};
use crate::solver::{Options, Outcome, Settings, Solver, Status};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Threads take items in bundles, because a simple item is over in the time that they would spend queueing.
const LARGEST_BUNDLE: usize = 16;
/// Bundles shrink toward the end, so that each thread has at least this many left.
const BUNDLES_PER_THREAD: usize = 32;

/// Solves the plans of a catalogue on one of its threads.
pub struct Planner<'a, 'w> {
    desk: &'a mut PlanDesk,
    settings: &'a Settings,
    watch: &'a Watch<'w>,
}

impl Planner<'_, '_> {
    /// Like [`Solver::solve_plan`], with the solver's time limit for this plan alone, and without an explanation.
    pub fn solve(&mut self, plan: &Plan, orders: &mut [f64], stock: &mut [f64]) -> Result<Outcome, Error> {
        if self.watch.look().is_err() {
            return Ok(Outcome::new(Status::Cancelled, None, 0.0));
        }
        let options = Options { threads: 1, ..self.settings.options };
        let outcome = self
            .watch
            .nested(self.settings.deadline(), |watch| self.desk.solve(plan, options, false, orders, stock, watch));
        // One large item must not starve those that follow.
        if !self.settings.ledger.affords(self.settings.ledger.used().saturating_mul(4)) {
            *self.desk = PlanDesk::default();
        }
        outcome
    }
}

impl Solver {
    /// Calls `work` once for each item, on up to the solver's number of threads.
    ///
    /// `progress` gets the number of items done, on this thread: about every 20 ms, and at the end. After it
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
        mut items: impl Iterator<Item = Item> + Send,
        work: impl Fn(Item, &mut Planner) + Sync,
        mut progress: impl FnMut(usize) -> ControlFlow<()>,
    ) {
        self.begin();
        let Self { settings, desk: own, catalogue_desks: desks, .. } = self;
        let (done, threads) =
            (AtomicUsize::new(0), settings.options.threads.min(items.size_hint().1.unwrap_or(usize::MAX)).max(1));
        // Where the memory limit leaves no room for more workspaces, the solver's own serves one thread.
        let has_room = Watch::untimed(&settings.ledger, |watch| desks.grow_to(threads, watch)).is_ok();
        let desks = if has_room { &mut desks[..threads] } else { std::slice::from_mut(own) };
        let bundles = std::iter::from_fn(move || {
            let size = (items.size_hint().0 / (BUNDLES_PER_THREAD * threads)).clamp(1, LARGEST_BUNDLE);
            let mut taken = items.by_ref().take(size).fuse();
            let bundle: [Option<Item>; LARGEST_BUNDLE] = std::array::from_fn(|_| taken.next());
            bundle[0].is_some().then_some(bundle)
        });
        let mut has_stopped = false;
        let mut report = |_: Progress| {
            let verdict = progress(done.load(Relaxed));
            has_stopped = verdict.is_break();
            verdict
        };
        settings.watched(false, Some(&mut report), |watch| {
            share_work(desks, bundles, watch, |desk, bundle, watch| {
                let count = bundle.iter().flatten().count();
                bundle.into_iter().flatten().for_each(|item| work(item, &mut Planner { desk, settings, watch }));
                done.fetch_add(count, Relaxed);
            });
        });
        if !has_stopped {
            let _ = progress(done.into_inner());
        }
    }
}
