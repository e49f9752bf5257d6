//! The solver: its settings, its limits, and the calls that solve a grid.

mod outcome;

pub(crate) use crate::engine::Status;
pub use outcome::{Explanation, Outcome};

use crate::Error;
use crate::engine::Options;
use crate::error::{error, require};
use crate::faces::Oracle;
use crate::model::{ArcId, Grid};
use crate::plan::PlanDesk;
use crate::runtime::{Buffer, Callback, CancelToken, Halt, Ledger, Limits, Progress, Watch};
use crate::search::{Instructions, Method};
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};
use triomphe::Arc;

/// The most threads that a solver may be allowed.
const MAX_THREADS: usize = 1024;

type ProgressCallback = Box<dyn FnMut(Progress) -> ControlFlow<()> + Send>;

/// Solves grids and plans. It keeps its workspace between solves, so reuse it.
#[derive(Default)]
pub struct Solver {
    pub(crate) settings: Settings,
    pub(crate) progress: Option<ProgressCallback>,
    pub(crate) desk: PlanDesk,
    /// For the threads of a catalogue.
    pub(crate) catalogue_desks: Buffer<Mutex<PlanDesk>>,
}

#[derive(Debug, Default)]
pub(crate) struct Settings {
    pub options: Options,
    pub time_limit: Option<Duration>,
    token: Option<CancelToken>,
    pub ledger: Arc<Ledger>,
}

impl Settings {
    /// Runs `job` under the token and the memory limit, and under the time limit if `is_timed`.
    #[inline]
    pub fn watched<R>(&self, is_timed: bool, callback: Option<Callback>, job: impl FnOnce(&Watch) -> R) -> R {
        let abandoned = AtomicBool::new(false);
        let deadline = if is_timed { self.deadline() } else { None };
        let limits = Limits { ledger: &self.ledger, deadline, token: self.token.as_ref(), abandoned: &abandoned };
        job(&Watch::new(limits, callback.map(|callback| callback as Callback)))
    }

    #[inline]
    pub fn deadline(&self) -> Option<Instant> {
        self.time_limit.and_then(|limit| Instant::now().checked_add(limit))
    }
}

impl std::fmt::Debug for Solver {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Solver").field("settings", &self.settings).finish_non_exhaustive()
    }
}

impl Solver {
    /// A solver with one thread, no gap, no time limit, and a memory limit that suits the machine.
    pub fn new() -> Self {
        Self::default()
    }

    /// Like `new`, but a lack of memory is an error.
    pub(crate) fn try_new() -> Result<Self, Error> {
        let ledger = Ledger::try_shared()?;
        let settings = Settings { options: Options::default(), time_limit: None, token: None, ledger };
        Ok(Self { settings, progress: None, desk: PlanDesk::default(), catalogue_desks: Buffer::default() })
    }

    /// Stops each solve after this long.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.settings.time_limit = limit;
    }

    /// Keeps the solver's memory within so many bytes. `None` is the default: half of what the machine,
    /// its control group and the address space allow, and at most 2 GiB.
    pub fn set_memory_limit(&mut self, bytes: Option<usize>) {
        self.settings.ledger.set_limit(bytes);
    }

    /// Lets a solve end once `objective - bound <= gap * |objective|`. The gap is from 0 to 1.
    pub fn set_gap(&mut self, gap: f64) -> Result<(), Error> {
        require!((0.0..=1.0).contains(&gap), Value, "the gap is {gap}, but must be from 0 to 1");
        self.settings.options.gap = gap;
        Ok(())
    }

    /// Lets a solve use 1 to 1024 threads, the caller's included. The flow does not depend on their number.
    pub fn set_threads(&mut self, threads: usize) -> Result<(), Error> {
        require!((1..=MAX_THREADS).contains(&threads), Value, "{threads} threads is not from 1 to {MAX_THREADS}");
        self.settings.options.threads = threads;
        Ok(())
    }

    /// Chooses how to search.
    pub fn set_method(&mut self, method: Method) {
        self.settings.options.method = method;
    }

    /// Uses no vector instructions wider than these. The flow does not depend on them.
    pub fn limit_instructions(&mut self, widest: Instructions) {
        self.settings.options.instructions = widest;
    }

    /// Stops each solve when this token is cancelled.
    pub fn set_cancel_token(&mut self, token: Option<CancelToken>) {
        self.settings.token = token;
    }

    /// Calls `callback` on the solving thread at the first flow and about every 20 ms. `Break` stops the solve.
    pub fn set_progress(&mut self, callback: impl FnMut(Progress) -> ControlFlow<()> + Send + 'static) {
        self.progress = Some(Box::new(callback));
    }

    /// Removes the progress callback.
    pub fn clear_progress(&mut self) {
        self.progress = None;
    }

    /// Solves a grid in which the arcs without a built-in cost are free.
    ///
    /// `flow` has at least [`Grid::flow_length`] values, and is written only if the outcome has an objective.
    pub fn solve(&mut self, grid: &Grid, flow: &mut [i64]) -> Result<Outcome, Error> {
        self.solve_grid(grid, None, None, flow)
    }

    /// Solves a grid in which `oracle` prices the arcs without a built-in cost.
    ///
    /// It is called on this thread, only for flows within an arc's bounds, and never twice for the same flow.
    /// A cost that is not finite ends the solve with an error.
    pub fn solve_with(
        &mut self,
        grid: &Grid,
        mut oracle: impl FnMut(ArcId, i64) -> f64,
        flow: &mut [i64],
    ) -> Result<Outcome, Error> {
        self.solve_grid(grid, Some(&mut |arc, flow| Ok(oracle(arc, flow))), None, flow)
    }

    /// Checks the caller's own flow, and returns its cost. Arcs without a built-in cost are free.
    pub fn price(&mut self, grid: &Grid, flow: &[i64]) -> Result<f64, Error> {
        self.price_flow(grid, None, flow)
    }

    /// Like [`Solver::price`], with an oracle for the arcs without a built-in cost.
    pub fn price_with(
        &mut self,
        grid: &Grid,
        mut oracle: impl FnMut(ArcId, i64) -> f64,
        flow: &[i64],
    ) -> Result<f64, Error> {
        self.price_flow(grid, Some(&mut |arc, flow| Ok(oracle(arc, flow))), flow)
    }

    /// Why the last solve was infeasible or unbounded.
    pub fn explanation(&self) -> Option<&Explanation> {
        self.desk.explanation.as_ref()
    }

    /// `callback` takes the place of the solver's own.
    #[inline]
    pub(crate) fn solve_grid(
        &mut self,
        grid: &Grid,
        oracle: Option<Oracle>,
        callback: Option<Callback>,
        flow: &mut [i64],
    ) -> Result<Outcome, Error> {
        self.begin();
        check_length(grid, flow)?;
        let Self { settings, progress, desk, .. } = self;
        let callback = callback.map(|callback| callback as Callback).or(progress.as_mut().map(|own| own as Callback));
        let mut outcome: Outcome =
            settings.watched(true, callback, |watch| desk.engine.solve(grid, oracle, settings.options, watch))?.into();
        desk.explanation = desk.engine.no_optimum.take().map(Explanation::from);
        if outcome.objective.is_some() {
            flow[..desk.engine.flow.len()].copy_from_slice(&desk.engine.flow);
        }
        outcome.statistics.peak_bytes = settings.ledger.peak() as u64;
        Ok(outcome)
    }

    pub(crate) fn price_flow(&mut self, grid: &Grid, oracle: Option<Oracle>, flow: &[i64]) -> Result<f64, Error> {
        check_length(grid, flow)?;
        let flow = &flow[..grid.flow_length()];
        grid.check_flow(flow)?;
        Watch::untimed(&self.settings.ledger, |watch| self.desk.engine.price(grid, oracle, flow, watch))
            .map_err(Halt::into_error)
    }

    /// Forgets the last solve, and its workspace too if that would crowd this one.
    #[inline]
    pub(crate) fn begin(&mut self) {
        self.desk.explanation = None;
        if !self.settings.ledger.affords(self.settings.ledger.used().saturating_mul(4)) {
            self.drop_workspace();
        }
        self.settings.ledger.restart_peak();
    }

    #[cold]
    pub(crate) fn drop_workspace(&mut self) {
        (self.desk, self.catalogue_desks) = Default::default();
    }
}

fn check_length(grid: &Grid, flow: &[i64]) -> Result<(), Error> {
    match grid.flow_length() {
        needed if flow.len() < needed => {
            Err(error!(Length, "the flow has {} values, but this grid needs {needed}", flow.len()))
        }
        _ => Ok(()),
    }
}
