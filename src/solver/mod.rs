//! The public solver: the caller's options and limits, and the memory that it keeps between solves.
//!
//! Each kind of problem comes in through a module of its own: `grids`, `plans`, `catalogue` and `networks`. They add
//! their methods to [`Solver`], run the layers below with a monitor that enforces the limits, and turn the answers into
//! an [`Outcome`] and an [`Explanation`]. The other modules hold the solver's state and results: `limits`, `start` and
//! `outcome`.

mod catalogue;
mod grids;
mod limits;
mod networks;
mod outcome;
mod plans;
mod start;

pub use catalogue::{PlanReport, Planner};
pub(crate) use catalogue::{Plans, check_room};
pub use outcome::{Explanation, Outcome};

use crate::Error;
use crate::engine::{Cutoff, Options};
use crate::error::require;
use crate::mechanism::Mechanism;
use crate::network::{NetworkReport, NetworkWorkspace};
use crate::plan::{Exception, Workspace};
use crate::runtime::{Buffer, Callback, CancelToken, Progress};
use crate::search::{Instructions, Method};
use limits::SolverLimits;
use start::PendingStart;
use std::fmt;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Duration;

/// The most threads that a solver may be allowed.
const MAX_THREADS: usize = 1024;

/// A progress callback that the solver keeps from one solve to the next.
type OwnedCallback = Box<dyn FnMut(Progress) -> ControlFlow<()> + Send>;

/// Solves grids, plans and networks. It keeps its workspace between solves, so reuse it.
#[derive(Default)]
pub struct Solver {
    options: Options,
    limits: SolverLimits,
    progress: Option<OwnedCallback>,
    /// The flow from which the next solve of a grid begins.
    start: PendingStart<i64>,
    /// The orders from which the next solve of a plan, a catalogue or a network begins.
    start_orders: PendingStart<f64>,
    /// Why the last solve had no optimum.
    explanation: Option<Explanation>,
    /// The exceptions of the last solve. Like all results, they do not count against the memory limit.
    exceptions: Vec<Exception>,
    /// The exceptions of the last orders that were priced.
    priced_exceptions: Vec<Exception>,
    /// The costs and loads of the last solve, if that was of a network.
    network_report: NetworkReport,
    /// The costs and loads of the last orders that were priced, if those were a network's.
    priced_network_report: NetworkReport,
    workspace: Workspace,
    network_workspace: NetworkWorkspace,
    /// The workspace of each thread of a catalogue.
    catalogue_workspaces: Buffer<Mutex<Workspace>>,
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Solver").field("options", &self.options).field("limits", &self.limits).finish_non_exhaustive()
    }
}

impl Solver {
    /// A solver with one thread, no gap, no time limit, and a memory limit that suits the machine.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes a solver as `new` does, but returns an error if memory is refused.
    pub(crate) fn try_new() -> Result<Self, Error> {
        Ok(Self {
            options: Options::default(),
            limits: SolverLimits::try_new()?,
            progress: None,
            start: PendingStart::default(),
            start_orders: PendingStart::default(),
            explanation: None,
            exceptions: Vec::new(),
            priced_exceptions: Vec::new(),
            network_report: NetworkReport::default(),
            priced_network_report: NetworkReport::default(),
            workspace: Workspace::default(),
            network_workspace: NetworkWorkspace::default(),
            catalogue_workspaces: Buffer::default(),
        })
    }

    /// Stops each solve after this long.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.limits.time_limit = limit;
    }

    /// Keeps the solver's memory within this many bytes. `None` is the default: half of what the machine, its control
    /// group and the address space allow, and at most 2 GiB.
    pub fn set_memory_limit(&mut self, bytes: Option<usize>) {
        self.limits.memory_budget.set_limit(bytes);
    }

    /// Lets a solve end once `objective - bound <= gap * |objective|`. The gap is from 0 to 1.
    pub fn set_gap(&mut self, gap: f64) -> Result<(), Error> {
        require!((0.0..=1.0).contains(&gap), Value, "the gap is {gap}, but must be from 0 to 1");
        self.options.gap = gap;
        Ok(())
    }

    /// Asks only for flows and orders that cost less than this, until it is set again. Infinity lifts it.
    ///
    /// Where there are none, a solve ends as [`Status::Cutoff`](crate::Status::Cutoff) as soon as that is proved.
    pub fn set_cutoff(&mut self, cost: f64) -> Result<(), Error> {
        require!(!cost.is_nan(), Value, "the cutoff is NaN, but must be a number");
        self.options.cutoff = Cutoff::at(cost);
        Ok(())
    }

    /// Gives the next solve of a grid a flow to begin from. That solve returns nothing dearer, whatever stops it,
    /// unless the cutoff rules the start out. An empty flow withdraws the start.
    ///
    /// A start that is too short, or breaks the grid's rules, is [ignored](crate::Statistics::start_ignored).
    pub fn set_start(&mut self, flow: &[i64]) -> Result<(), Error> {
        self.start.set(flow)
    }

    /// Gives the next [`solve_plan`](Self::solve_plan), [`run_catalogue`](Self::run_catalogue) or
    /// [`solve_network`](Self::solve_network) orders to begin from, as [`set_start`](Self::set_start) does for a grid.
    /// The orders lie as they do in that call's buffer.
    ///
    /// With a [gap](Self::set_gap), the starting orders stay unless new ones save more than the gap.
    pub fn set_start_orders(&mut self, orders: &[f64]) -> Result<(), Error> {
        self.start_orders.set(orders)
    }

    /// Lets a solve use 1 to 1024 threads, the caller's included. The flow does not depend on their number.
    pub fn set_threads(&mut self, threads: usize) -> Result<(), Error> {
        require!((1..=MAX_THREADS).contains(&threads), Value, "{threads} threads is not from 1 to {MAX_THREADS}");
        self.options.threads = threads;
        Ok(())
    }

    /// Chooses how to search.
    pub fn set_method(&mut self, method: Method) {
        self.options.method = method;
    }

    /// Uses no vector instructions wider than these. The flow does not depend on them.
    pub fn limit_instructions(&mut self, widest: Instructions) {
        self.options.instructions = widest;
    }

    /// Stops each solve when this token is cancelled.
    pub fn set_cancel_token(&mut self, token: Option<CancelToken>) {
        self.limits.token = token;
    }

    /// Calls `callback` on the solving thread at the first flow and about every 20 ms. `Break` stops the solve.
    pub fn set_progress(&mut self, callback: impl FnMut(Progress) -> ControlFlow<()> + Send + 'static) {
        self.progress = Some(Box::new(callback));
    }

    /// Removes the progress callback.
    pub fn clear_progress(&mut self) {
        self.progress = None;
    }

    /// Why the last solve was infeasible or unbounded.
    pub fn explanation(&self) -> Option<&Explanation> {
        self.explanation.as_ref()
    }

    /// Switches one mechanism off for all later solves. This is for the project's own tests and benchmarks.
    #[doc(hidden)]
    pub fn switch_off(&mut self, mechanism: Mechanism) {
        self.limits.switches.switch_off(mechanism);
    }

    /// Whether any solve of this solver has used a mechanism. This is for the project's own tests and benchmarks.
    #[doc(hidden)]
    pub fn has_used(&self, mechanism: Mechanism) -> bool {
        self.limits.switches.has_used(mechanism)
    }

    /// Frees all the memory that earlier solves have left for reuse.
    #[cold]
    pub(crate) fn drop_workspaces(&mut self) {
        self.workspace = Workspace::default();
        self.network_workspace = NetworkWorkspace::default();
        self.catalogue_workspaces = Buffer::default();
    }

    /// Forgets the results of the orders that were priced last.
    fn forget_priced_orders(&mut self) {
        self.priced_exceptions.clear();
        self.priced_network_report.clear();
    }

    /// Forgets the results of the last solve, and frees its workspace if that would leave the next one too little
    /// memory.
    #[inline]
    fn begin_solve(&mut self) {
        self.explanation = None;
        self.exceptions.clear();
        self.network_report.clear();
        if self.limits.memory_budget.is_tight() {
            self.drop_workspaces();
            self.exceptions = Vec::new();
        }
        self.limits.memory_budget.restart_peak();
    }
}

/// The callback that was given for one solve, or else the solver's own.
#[inline]
fn callback_or_own<'a, 'g: 'a>(
    given: Option<Callback<'g>>,
    own: &'a mut Option<OwnedCallback>,
) -> Option<Callback<'a>> {
    // The casts give both callbacks the same lifetime.
    given.map(|given| given as Callback).or(own.as_mut().map(|own| own as Callback))
}
