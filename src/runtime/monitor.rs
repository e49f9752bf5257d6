//! The monitor, which every long loop of a solve tells of its work. The monitor stops the solve at the deadline or on
//! cancellation, and reports progress to the caller.

use super::{Alarm, CancelToken, MemoryBudget, Step, Stop};
use crate::mechanism::{Mechanism, Switches};
use crate::tuning::runtime::{REPORT_INTERVAL, WORK_BETWEEN_CHECKS};
use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};
use triomphe::Arc;

/// How far a solve has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The time since the solve began.
    pub elapsed: Duration,
    /// The cost of the best flow so far, or infinity.
    pub best: f64,
    /// A lower bound: no flow costs less than this.
    pub bound: f64,
}

/// The limits that all threads of one solve obey.
#[derive(Clone, Copy)]
pub(crate) struct Limits<'a> {
    pub memory_budget: &'a Arc<MemoryBudget>,
    pub deadline: Option<Instant>,
    pub token: Option<&'a CancelToken>,
    /// A flag that stops every thread of the solve. The flag is set when the progress callback, which workers never
    /// run, asks to stop, and when a thread panics.
    pub abandoned: &'a AtomicBool,
    /// The solver's switches for its optional mechanisms. With none, every mechanism is on.
    pub switches: Option<&'a Switches>,
}

/// A progress callback, which returns `Break` to cancel the solve.
pub(crate) type Callback<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

/// A progress callback, with the times that decide when it is next called and what it is told.
struct Reporter<'a> {
    callback: Callback<'a>,
    started: Instant,
    last_report: Instant,
    /// A constant that is added to every cost and bound that the callback is given.
    offset: f64,
}

/// One thread's means to check the limits of a solve, and to record the best cost and bound for progress reports.
pub(crate) struct Monitor<'a> {
    limits: Limits<'a>,
    /// The units of work that may still be spent before the next check of the limits.
    work_left: Cell<isize>,
    /// The least cost that has been noted, or infinity.
    best: Cell<f64>,
    /// The greatest lower bound that has been noted, or minus infinity.
    bound: Cell<f64>,
    /// The progress callback, if there is one. A worker's monitor has none.
    reporter: Option<RefCell<Reporter<'a>>>,
}

impl<'a> Monitor<'a> {
    pub fn new(limits: Limits<'a>, callback: Option<Callback<'a>>) -> Self {
        let reporter = callback.map(|callback| {
            let started = Instant::now();
            RefCell::new(Reporter { callback, started, last_report: started, offset: 0.0 })
        });
        Self {
            limits,
            work_left: Cell::new(WORK_BETWEEN_CHECKS),
            best: Cell::new(f64::INFINITY),
            bound: Cell::new(f64::NEG_INFINITY),
            reporter,
        }
    }

    /// Runs `job` with a monitor that has no deadline, cancel token or callback, so that only memory can stop the job.
    pub fn untimed<R>(memory_budget: &Arc<MemoryBudget>, job: impl FnOnce(&Monitor) -> R) -> R {
        let abandoned = AtomicBool::new(false);
        let limits = Limits { memory_budget, deadline: None, token: None, abandoned: &abandoned, switches: None };
        job(&Monitor::new(limits, None))
    }

    /// Runs `job` after the solve has been stopped, with a monitor that ignores the stop and allows a further `grace`
    /// of time. The memory limit still holds.
    pub fn with_grace<R>(&self, grace: Duration, job: impl FnOnce(&Monitor) -> R) -> R {
        let abandoned = AtomicBool::new(false);
        let deadline = Instant::now().checked_add(grace);
        job(&Monitor::new(Limits { deadline, token: None, abandoned: &abandoned, ..self.limits }, None))
    }

    /// Runs `job` under the same limits, but keeps its costs and bounds out of this monitor's reports.
    pub fn without_reports<R>(&self, job: impl FnOnce(&Monitor) -> R) -> R {
        self.nested(self.limits.deadline, job)
    }

    /// Runs `job` with a monitor that has `deadline` in place of this monitor's. Progress is still reported while the
    /// job runs, but the job's own costs and bounds are kept out of the reports.
    pub fn nested<R>(&self, deadline: Option<Instant>, job: impl FnOnce(&Monitor) -> R) -> R {
        self.nested_with_listener(deadline, |_| {}, job)
    }

    /// Runs `job` as `nested` does, but shows the job's own cost and bound to `listen` before each report, and at the
    /// job's first cost. Where no progress is reported, `listen` is never called.
    pub fn nested_with_listener<R>(
        &self,
        deadline: Option<Instant>,
        mut listen: impl FnMut(Progress),
        job: impl FnOnce(&Monitor) -> R,
    ) -> R {
        let mut relay = |progress| {
            listen(progress);
            self.report_if_due();
            ControlFlow::Continue(())
        };
        job(&Monitor::new(Limits { deadline, ..self.limits }, self.reporter.is_some().then_some(&mut relay)))
    }

    /// The moment at which a share of the time that is left will have passed, if there is a deadline.
    pub fn deadline_after_share(&self, share: f64) -> Option<Instant> {
        let deadline = self.limits.deadline?;
        let now = Instant::now();
        Some(now + deadline.saturating_duration_since(now).mul_f64(share))
    }

    pub fn limits(&self) -> Limits<'a> {
        self.limits
    }

    pub fn memory_budget(&self) -> &'a Arc<MemoryBudget> {
        self.limits.memory_budget
    }

    /// Whether an optional mechanism is switched on. Ask just before it would run, because it then counts as used.
    #[inline]
    pub fn may_use(&self, mechanism: Mechanism) -> bool {
        self.limits.switches.is_none_or(|switches| switches.may_use(mechanism))
    }

    /// Counts work that has been done, in units of about a nanosecond, and checks the limits once
    /// [`WORK_BETWEEN_CHECKS`] units have added up.
    #[inline]
    pub fn spend(&self, work: usize) -> Step {
        self.work_left.set(self.work_left.get().saturating_sub_unsigned(work));
        if self.work_left.get() > 0 { Ok(()) } else { self.check_limits() }
    }

    /// Checks the deadline and cancellation now, and reports progress if a report is due.
    #[inline(never)]
    pub fn check_limits(&self) -> Step {
        self.report_if_due();

        self.check_token()?;
        if self.limits.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Stop::Time);
        }

        self.work_left.set(WORK_BETWEEN_CHECKS);
        Ok(())
    }

    /// An alarm that rings when the limits should next be checked, for code that cannot afford to check them often.
    pub fn alarm(&self) -> Alarm<'a> {
        let alarm = Alarm::on(self.limits.token);
        if self.limits.deadline.is_some() || self.reporter.is_some() { alarm.or_at_next_tick() } else { alarm }
    }

    /// Checks for cancellation alone, which needs no clock.
    pub fn check_token(&self) -> Step {
        let is_cancelled =
            self.limits.abandoned.load(Relaxed) || self.limits.token.is_some_and(CancelToken::is_cancelled);
        if is_cancelled { Err(Stop::Cancelled) } else { Ok(()) }
    }

    /// Records the true cost of a flow that has been found. The first finite cost is reported at once.
    pub fn note_cost(&self, cost: f64) {
        let before = self.best.get();
        self.best.set(cost.min(before));
        if before == f64::INFINITY && cost < f64::INFINITY {
            self.report();
        }
    }

    /// Records the cost of orders that replace all earlier ones, even if they are dearer, as those are that miss less.
    pub fn replace_cost(&self, cost: f64) {
        if self.best.get() < f64::INFINITY { self.best.set(cost) } else { self.note_cost(cost) }
    }

    /// Forgets the costs and bounds so far, and adds `offset` to every cost and bound that is reported from now on.
    pub fn restart_reports(&self, offset: f64) {
        self.best.set(f64::INFINITY);
        self.bound.set(f64::NEG_INFINITY);
        if let Some(reporter) = &self.reporter {
            reporter.borrow_mut().offset = offset;
        }
    }

    /// Records a proved lower bound on the optimum.
    pub fn note_bound(&self, bound: f64) {
        self.bound.set(bound.max(self.bound.get()));
    }

    /// The greatest lower bound that has been noted, or minus infinity.
    pub fn bound(&self) -> f64 {
        self.bound.get()
    }

    fn report_if_due(&self) {
        let is_due = |reporter: &RefCell<Reporter>| reporter.borrow().last_report.elapsed() >= REPORT_INTERVAL;
        if self.reporter.as_ref().is_some_and(is_due) {
            self.report();
        }
    }

    /// Calls the progress callback, unless there is none or the solve has been abandoned.
    fn report(&self) {
        let Some(reporter) = &self.reporter else { return };
        if self.limits.abandoned.load(Relaxed) {
            return;
        }

        let reporter = &mut *reporter.borrow_mut();
        let progress = Progress {
            elapsed: reporter.started.elapsed(),
            best: self.best.get() + reporter.offset,
            bound: self.bound().min(self.best.get()) + reporter.offset,
        };
        if (reporter.callback)(progress).is_break() {
            self.limits.abandoned.store(true, Relaxed);
            self.work_left.set(0);
        }
        reporter.last_report = Instant::now();
    }
}
