//! A planning run: a catalogue with every plan's whole result, under a budget of time.

use super::planner::Planner;
use super::report::PlanReport;
use crate::Error;
use crate::engine::Status;
use crate::error::require;
use crate::plan::{Plan, RoundOfTries};
use crate::solver::Solver;
use crate::solver::start::PendingStart;
use std::borrow::Borrow;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// A catalogue's plans, by number. A plan that cannot be read gets an error of its own.
pub(crate) trait Plans: Sync {
    fn count(&self) -> usize;

    /// Lends the plan with this number to `call`, or returns why that plan cannot be read.
    fn read<R>(&self, number: usize, call: impl FnOnce(&Plan) -> Result<R, Error>) -> Result<R, Error>;

    /// The number of values that a plan takes in each buffer.
    fn buffer_length(&self, number: usize) -> usize {
        self.read(number, |plan| Ok(plan.buffer_length())).unwrap_or(0)
    }

    /// The number of values that all plans take in each buffer.
    fn total_length(&self) -> usize {
        (0..self.count()).map(|number| self.buffer_length(number)).sum()
    }
}

impl<P: Borrow<Plan> + Sync> Plans for [P] {
    fn count(&self) -> usize {
        self.len()
    }

    fn read<R>(&self, number: usize, call: impl FnOnce(&Plan) -> Result<R, Error>) -> Result<R, Error> {
        call(self[number].borrow())
    }
}

/// A plan that may get another try, and where its results go.
struct OpenPlan<'a> {
    number: usize,
    start: Option<&'a [f64]>,
    orders: &'a mut [f64],
    stock: &'a mut [f64],
    result: &'a mut Result<PlanReport, Error>,
    /// The time that the plan's last try had, or `None` before its first.
    tried: Option<Duration>,
    is_done: bool,
}

impl OpenPlan<'_> {
    /// Gives the plan its try in this round, if there is time for one, and notes whether the plan is done.
    fn try_once(&mut self, plans: &(impl Plans + ?Sized), round: &RoundOfTries, planner: &mut Planner) {
        self.is_done = true;
        let Ok(report) = self.result else { return };
        // A start is handed back even with no time left.
        let for_start = self.start.filter(|_| self.tried.is_none()).map(|_| Duration::ZERO);
        let Some(time) = round.allot(self.tried).or(for_start) else {
            if self.tried.is_none() {
                report.outcome.status = Status::TimeLimit;
            }
            return;
        };

        self.tried = Some(time);
        match plans.read(self.number, |plan| planner.improve(plan, self.start, time, self.orders, self.stock, report)) {
            Ok(()) => self.is_done = !report.is_open() || time >= planner.time_limit(),
            Err(error) => *self.result = Err(error),
        }
    }

    /// The key by which plans are sorted for the next round. Plans with no orders go first. Then come those that are
    /// nearly proved, which leave their time to the rest.
    fn rank(&self) -> f64 {
        self.result.as_ref().ok().and_then(PlanReport::gap).unwrap_or(-1.0)
    }
}

impl Solver {
    /// Solves many plans on the solver's threads, and returns each one's whole result, or why it was refused.
    /// Their orders and stock lie end to end in the two buffers.
    ///
    /// A `budget` limits the whole call: each plan gets a short try, and the time left goes to those still open. The
    /// solver's time limit still holds for each try. `progress` gets the number of plans that are done, on this thread:
    /// about every 20 ms, and at the end. After `progress` returns `Break`, or the token is cancelled, every plan keeps
    /// what it has, and those not yet begun are cancelled.
    ///
    /// ```
    /// use gridflow::{Field, Plan, Solver};
    /// use std::{ops::ControlFlow, time::Duration};
    ///
    /// let mut plan = Plan::new(1, 2)?;
    /// plan.set(0, Field::Demand, &[3.0, 9.0])?;
    /// plan.set(0, Field::Capacity, &[5.0])?;
    /// plan.set_best_effort(true);
    ///
    /// let (mut orders, mut stock) = ([0.0; 2], [0.0; 2]);
    /// let budget = Some(Duration::from_secs(60));
    /// let go_on = |_done| ControlFlow::Continue(());
    /// let report = Solver::new().run_catalogue(&[plan], &mut orders, &mut stock, budget, go_on)?.remove(0)?;
    /// assert_eq!(orders, [5.0, 5.0]);
    /// let cause = "every order that can reach stage 0 in time is as large as its capacity allows";
    /// assert_eq!(report.exceptions[0].to_string(), format!("stage 0, period 1: demand is late by 2; {cause}"));
    /// # Ok::<(), gridflow::Error>(())
    /// ```
    pub fn run_catalogue(
        &mut self,
        plans: &[impl Borrow<Plan> + Sync],
        orders: &mut [f64],
        stock: &mut [f64],
        budget: Option<Duration>,
        progress: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Result<Vec<Result<PlanReport, Error>>, Error> {
        self.with_start_orders(|solver, start| solver.run_plans(plans, start, orders, stock, budget, progress))
    }

    /// Lends the starting orders to a call on a catalogue. The orders are withdrawn afterwards, unless the call fails.
    pub(crate) fn with_start_orders<R>(
        &mut self,
        call: impl FnOnce(&mut Self, &PendingStart<f64>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let start = std::mem::take(&mut self.start_orders);
        let result = call(self, &start);
        self.start_orders = start;
        result.inspect(|_| self.start_orders.clear())
    }

    /// Runs a catalogue as `run_catalogue` describes, in rounds that each give every open plan one try.
    pub(crate) fn run_plans(
        &mut self,
        plans: &(impl Plans + ?Sized),
        start: &PendingStart<f64>,
        orders: &mut [f64],
        stock: &mut [f64],
        budget: Option<Duration>,
        mut progress: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Result<Vec<Result<PlanReport, Error>>, Error> {
        let deadline = budget.and_then(|budget| Instant::now().checked_add(budget));
        let mut results = Vec::new();
        results.try_reserve_exact(plans.count())?;
        results.resize_with(plans.count(), || Ok(PlanReport::not_begun()));
        let mut open_plans = list_open_plans(plans, start, orders, stock, &mut results)?;

        let done = AtomicUsize::new(0);
        let mut has_stopped = false;
        loop {
            let round = RoundOfTries::new(deadline, self.options.threads, open_plans.len());
            let work = |open_plan: &mut OpenPlan, planner: &mut Planner| {
                open_plan.try_once(plans, &round, planner);
                done.fetch_add(usize::from(open_plan.is_done), Relaxed);
            };
            self.share_out(open_plans.iter_mut(), deadline, work, |_| {
                let control = progress(done.load(Relaxed));
                has_stopped = control.is_break();
                control
            });

            open_plans.retain(|open_plan| !open_plan.is_done);
            if has_stopped || self.limits.is_cancelled() {
                open_plans
                    .iter_mut()
                    .filter_map(|open_plan| open_plan.result.as_mut().ok())
                    .for_each(PlanReport::cancel);
                return Ok(results);
            }
            if open_plans.is_empty() {
                return Ok(results);
            }
            open_plans.sort_unstable_by(|a, b| a.rank().total_cmp(&b.rank()).then(a.number.cmp(&b.number)));
        }
    }
}

/// Refuses buffers that are too short for a catalogue's plans.
pub(crate) fn check_room(length: usize, needed: usize) -> Result<(), Error> {
    require!(length >= needed, Length, "the buffers have {length} values, but the plans need {needed}");
    Ok(())
}

/// Lists every plan as open, with its part of the start and of the buffers.
fn list_open_plans<'a>(
    plans: &(impl Plans + ?Sized),
    start: &'a PendingStart<f64>,
    mut orders: &'a mut [f64],
    mut stock: &'a mut [f64],
    results: &'a mut [Result<PlanReport, Error>],
) -> Result<Vec<OpenPlan<'a>>, Error> {
    check_room(orders.len().min(stock.len()), plans.total_length())?;

    let mut open_plans = Vec::new();
    open_plans.try_reserve_exact(results.len())?;
    let mut first = 0;
    for (number, result) in results.iter_mut().enumerate() {
        let part = ..plans.buffer_length(number);
        let start = start.starting_at(first);
        first += part.end;
        let orders = orders.split_off_mut(part).unwrap_or_default();
        let stock = stock.split_off_mut(part).unwrap_or_default();
        open_plans.push(OpenPlan { number, start, orders, stock, result, tried: None, is_done: false });
    }
    Ok(open_plans)
}
