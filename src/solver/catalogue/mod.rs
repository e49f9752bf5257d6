//! Many plans at once, each on one thread.

use super::desk::PlanDesk;
use super::model::Plan;
use crate::Error;
use crate::engine::Options;
use crate::runtime::{Buffer, Progress, Watch, share_work};
use crate::solver::{Outcome, Settings, Solver, Status};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, TryLockError};
use std::time::Duration;

/// Threads take items in bundles, because a simple item is over in the time that they would spend queueing.
const LARGEST_BUNDLE: usize = 16;
/// Bundles shrink toward the end, so that each thread has at least this many left.
const BUNDLES_PER_THREAD: usize = 32;
/// How long a thread sleeps between two tries for a workspace.
const NAP: Duration = Duration::from_micros(100);

/// Solves the plans of a catalogue on one of its threads.
pub struct Planner<'a, 'w> {
    /// Every thread's workspace. Each is locked while its thread solves a plan.
    desks: &'a [Mutex<PlanDesk>],
    own: usize,
    /// The number of threads that wait to have all the memory to themselves.
    claims: &'a AtomicUsize,
    settings: &'a Settings,
    watch: &'a Watch<'w>,
}

impl Planner<'_, '_> {
    /// Like [`Solver::solve_plan`], with the solver's time limit for this plan alone, and without an explanation.
    pub fn solve(&mut self, plan: &Plan, orders: &mut [f64], stock: &mut [f64]) -> Result<Outcome, Error> {
        let is_free = || self.claims.load(Relaxed) == 0;
        let Some(mut desk) = self.wait_for(self.own, is_free) else {
            return Ok(Outcome::new(Status::Cancelled, None, 0.0));
        };
        let outcome = self.solve_at(&mut desk, plan, orders, stock)?;
        drop(desk);
        if outcome.status != Status::MemoryLimit || self.desks.len() == 1 {
            return Ok(outcome);
        }
        // The threads share the memory limit, so the plan gets another try while the others hold nothing.
        self.claims.fetch_add(1, Relaxed);
        let alone = self.solve_alone(plan, orders, stock);
        self.claims.fetch_sub(1, Relaxed);
        Ok(alone
            .transpose()?
            .filter(|alone| alone.objective.is_some() || outcome.objective.is_none())
            .unwrap_or(outcome))
    }

    /// Waits for the other threads to finish their plans, and empties every workspace first.
    fn solve_alone(&self, plan: &Plan, orders: &mut [f64], stock: &mut [f64]) -> Option<Result<Outcome, Error>> {
        let mut held = Vec::new();
        held.try_reserve_exact(self.desks.len()).ok()?;
        for desk in 0..self.desks.len() {
            let mut desk = self.wait_for(desk, || true)?;
            *desk = PlanDesk::default();
            held.push(desk);
        }
        Some(self.solve_at(&mut held[self.own], plan, orders, stock))
    }

    fn solve_at(
        &self,
        desk: &mut PlanDesk,
        plan: &Plan,
        orders: &mut [f64],
        stock: &mut [f64],
    ) -> Result<Outcome, Error> {
        let options = Options { threads: 1, ..self.settings.options };
        let outcome =
            self.watch.nested(self.settings.deadline(), |watch| desk.solve(plan, options, false, orders, stock, watch));
        // One large item must not starve those that follow.
        if !self.settings.ledger.affords(self.settings.ledger.used().saturating_mul(4)) {
            *desk = PlanDesk::default();
        }
        outcome
    }

    /// Locks a workspace once it is this thread's turn, unless the catalogue is stopped first.
    /// It does not block, so that progress is still reported.
    fn wait_for(&self, desk: usize, is_my_turn: impl Fn() -> bool) -> Option<MutexGuard<'_, PlanDesk>> {
        loop {
            self.watch.look().ok()?;
            match is_my_turn().then(|| self.desks[desk].try_lock()) {
                Some(Ok(desk)) => return Some(desk),
                Some(Err(TryLockError::Poisoned(desk))) => return Some(desk.into_inner()),
                None | Some(Err(TryLockError::WouldBlock)) => std::thread::sleep(NAP),
            }
        }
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
        let Self { settings, catalogue_desks: desks, .. } = self;
        let (done, threads) =
            (AtomicUsize::new(0), settings.options.threads.min(items.size_hint().1.unwrap_or(usize::MAX)).max(1));
        let mut seats = Buffer::default();
        let seated = Watch::untimed(&settings.ledger, |watch| {
            desks.grow_to(threads, watch)?;
            seats.extend(0..threads, watch)
        });
        // Where the memory limit leaves no room for the workspaces, one thread has one on its stack.
        let lone_desk = [Mutex::default()];
        let mut lone_seat = [0];
        let (desks, seats) = match seated {
            Ok(()) => (&desks[..threads], &mut seats[..]),
            Err(_) => (&lone_desk[..], &mut lone_seat[..]),
        };
        let claims = &AtomicUsize::new(0);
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
            share_work(seats, bundles, watch, |&mut own, bundle, watch| {
                let mut planner = Planner { desks, own, claims, settings, watch };
                let count = bundle.iter().flatten().count();
                bundle.into_iter().flatten().for_each(|item| work(item, &mut planner));
                done.fetch_add(count, Relaxed);
            });
        });
        if !has_stopped {
            let _ = progress(done.into_inner());
        }
    }
}
