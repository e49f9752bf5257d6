//! The exports that make a solver, change its settings, and solve or price a grid.

use super::boundary::{Handle, HandleRef, Message, create, guard, input, opaque, output, output_value, size};
use super::constants::{GRIDFLOW_METHOD_AUTOMATIC, GRIDFLOW_METHOD_PAPER, GRIDFLOW_ORDERS_SOLVED};
use super::grid::GridHandle;
use super::token::TokenHandle;
use crate::error::{error, require};
use crate::faces::{Oracle, Questions};
use crate::runtime::{Alarm, Callback, HostFloats};
use crate::{
    ArcId, Conflict, Cut, Error, ErrorKind, Exception, Explanation, Method, Outcome, PlanReport, Progress, Solver,
};
use libc::{c_char, c_void};
use std::ops::ControlFlow;
use std::time::Duration;

/// A solver of grids, plans and networks, which holds the result of its last solve. A solver keeps its workspace from
/// one solve to the next, so reuse it.
pub struct SolverHandle(Handle<SolverState>);
opaque!(SolverHandle, SolverState);

/// The oracle: the caller's function that prices the open arcs that have no built-in cost. The oracle writes the cost
/// of `flow` units on an arc to *cost, and returns 0. Any other return value stops the solve with an error.
///
/// The oracle is called only on the solving thread, only with lower <= flow <= capacity, and never twice with the same
/// arguments. Its cost at flow 0 need not be 0. On an unlimited arc that lies on a directed cycle, the oracle is asked
/// for flows of 2^52 and 2^53.
pub type CostOracle = Option<
    unsafe extern "C" fn(user_data: *mut c_void, kind: i32, row: i64, column: i64, flow: i64, cost: *mut f64) -> i32,
>;

/// The caller's function that is told how far a solve has come, and returns 0 to go on. Any other return value ends the
/// solve as GRIDFLOW_CANCELLED.
///
/// `seconds` is the time so far, `bound` is a lower bound on the optimum, and `best` is the cost of the best flow, or
/// INFINITY until there is one. The callback runs on the solving thread: at the first flow that is not yet proved
/// optimal, and about every 20 ms.
pub type ProgressCallback =
    Option<unsafe extern "C" fn(user_data: *mut c_void, seconds: f64, best: f64, bound: f64) -> i32>;

/// The value behind a solver's handle: the core's solver, and the results that C may ask for after a solve.
pub(super) struct SolverState {
    pub solver: Solver,
    /// The outcome of the last solve or of the selected plan, or `None` if there is no result to read.
    pub outcome: Option<Outcome>,
    /// The sentence that says why the last solve, or the selected plan, was infeasible or unbounded.
    pub sentence: Message,
    /// The sentences for the exceptions of the solved and of the priced orders, indexed by the GRIDFLOW_ORDERS_
    /// constants. Each sentence is written when C first asks for it.
    pub exception_sentences: [Vec<Message>; 2],
    /// Each plan's result, if the last solve was a catalogue run.
    pub reports: Vec<Result<PlanReport, Error>>,
    /// The index in `reports` of the plan whose result stands in for the solver's own.
    selected: Option<usize>,
    /// The rows and columns of the last grid that was solved, which turn a cut's vertices and arcs into indices.
    pub shape: (usize, usize),
    progress: ProgressCallback,
    progress_user_data: *mut c_void,
}

impl SolverState {
    fn new() -> Result<Self, Error> {
        Ok(Self {
            solver: Solver::try_new()?,
            outcome: None,
            sentence: Message::default(),
            exception_sentences: Default::default(),
            reports: Vec::new(),
            selected: None,
            shape: (0, 0),
            progress: None,
            progress_user_data: std::ptr::null_mut(),
        })
    }

    /// Forgets the last result, runs a solve with the progress callback, and keeps the new result.
    #[inline]
    pub fn record(
        &mut self,
        host: &HostFloats,
        solve: impl FnOnce(&mut Solver, Option<Callback>) -> Result<Outcome, Error>,
    ) -> Result<(), Error> {
        self.forget();

        let user_data = self.progress_user_data;
        let mut callback = self.progress.map(|callback| {
            move |progress: Progress| {
                let seconds = progress.elapsed.as_secs_f64();
                // SAFETY: the caller gave this function, for this `user_data`.
                control_flow_of(
                    host.call_back(|| unsafe { callback(user_data, seconds, progress.best, progress.bound) }),
                )
            }
        });
        let callback = callback.as_mut().map(|callback| callback as Callback);
        let result = guard(|| solve(&mut self.solver, callback));

        // A fault may have left a workspace half changed.
        if result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Internal) {
            self.solver.drop_workspaces();
        }

        self.outcome = Some(result?);
        if let Some(explanation) = self.solver.explanation() {
            self.sentence.set(explanation);
        }
        Ok(())
    }

    /// Drops the result of the last solve or catalogue run, so that the status is GRIDFLOW_UNSOLVED.
    pub fn forget(&mut self) {
        self.outcome = None;
        self.sentence.clear();
        self.reports = Vec::new();
        self.selected = None;
        self.forget_sentences(GRIDFLOW_ORDERS_SOLVED);
    }

    /// Makes the result of one plan of the catalogue run the solver's own.
    pub fn select(&mut self, number: usize) {
        self.selected = Some(number);
        self.forget_sentences(GRIDFLOW_ORDERS_SOLVED);
        self.outcome = self.selected_report().map(|report| report.outcome);
        match self.conflict() {
            Some(conflict) => self.sentence.set(conflict),
            None => self.sentence.clear(),
        }
    }

    /// The conflict that made the last plan, or the selected plan, infeasible.
    pub fn conflict(&self) -> Option<Conflict> {
        match self.explanation() {
            Some(&Explanation::Plan(conflict)) => Some(conflict),
            _ => self.selected_report()?.conflict,
        }
    }

    /// The exceptions of the selected plan or else of the last solve, or none if that result has been forgotten.
    pub fn exceptions(&self) -> &[Exception] {
        match self.selected_report() {
            Some(report) => &report.exceptions,
            None if self.outcome.is_some() => self.solver.exceptions(),
            None => &[],
        }
    }

    fn selected_report(&self) -> Option<&PlanReport> {
        self.reports[self.selected?].as_ref().ok()
    }

    /// The reason why the last solve had no optimum, unless that solve has been forgotten.
    pub fn explanation(&self) -> Option<&Explanation> {
        self.outcome.and(self.solver.explanation())
    }

    pub fn cut(&self) -> Option<&Cut> {
        if let Some(Explanation::Cut(cut)) = self.explanation() { Some(cut) } else { None }
    }
}

/// Turns a C callback's return value into the core's: 0 goes on, and any other value stops.
pub(super) fn control_flow_of(code: i32) -> ControlFlow<()> {
    if code == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}

/// Checks a number of seconds from C. Infinity, or a time too long for a `Duration`, gives `None`: no limit.
pub(super) fn duration(seconds: f64, name: &str) -> Result<Option<Duration>, Error> {
    require!(seconds >= 0.0, Value, "the {name} is {seconds} seconds, but must be 0 or more");
    Ok(Duration::try_from_secs_f64(seconds).ok())
}

/// Wraps a C oracle as the core's [`Oracle`], which runs it in the host's floating-point state, and passes that to
/// `call`.
#[inline]
fn with_oracle<R>(
    host: &HostFloats,
    oracle: CostOracle,
    user_data: *mut c_void,
    call: impl FnOnce(Option<Oracle>) -> R,
) -> R {
    let mut oracle = oracle.map(|oracle| {
        // SAFETY: the caller gave this function, for this `user_data`.
        let ask = move |arc: ArcId, flow, cost: &mut f64| unsafe {
            oracle(user_data, arc.kind as i32, arc.row as i64, arc.column as i64, flow, cost)
        };
        move |questions: &mut Questions, alarm: &Alarm| host.call_back(|| questions.put_to(alarm, ask))
    });
    call(oracle.as_mut().map(|oracle| oracle as Oracle))
}

/// Makes a solver with one thread, no gap, no time limit, and the default memory limit, and writes its handle to *out.
/// After a failure, *out is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_new(out: *mut *mut SolverHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { create(out, SolverState::new) }
}

/// Frees a solver. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_free(solver: *mut SolverHandle) {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(solver).free() }
}

/// Returns the error message of the last call that changed the solver, or tried to. The text is empty if that call
/// succeeded, and lasts until the next such call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_error(solver: *const SolverHandle) -> *const c_char {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(solver).message() }
}

/// Stops each solve once it has run for `seconds`. INFINITY lifts the limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_set_time_limit(solver: *mut SolverHandle, seconds: f64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).change(|state| {
            state.solver.set_time_limit(duration(seconds, "time limit")?);
            Ok(())
        })
    }
}

/// Keeps the solver's memory within `bytes`. A value of 0 restores the default: half of what the machine, its control
/// groups and the process's limits allow, and at most 2 GiB.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_set_memory_limit(solver: *mut SolverHandle, bytes: i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).change(|state| {
            require!(bytes >= 0, Value, "the memory limit is {bytes} bytes, but must not be negative");
            let limit = usize::try_from(bytes).unwrap_or(usize::MAX);
            state.solver.set_memory_limit((limit > 0).then_some(limit));
            Ok(())
        })
    }
}

/// Lets a solve end once objective - bound <= gap * |objective|. The gap is from 0 to 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_set_gap(solver: *mut SolverHandle, gap: f64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(solver).change(|state| state.solver.set_gap(gap)) }
}

/// Sets the cutoff: solves look only for flows and orders that cost less than `cost`. The cutoff holds for grids,
/// plans, networks, and each plan of a catalogue, until it is set again. INFINITY lifts the cutoff.
///
/// Where nothing costs less, a solve ends as GRIDFLOW_CUTOFF as soon as that is proved. Such a solve writes nothing,
/// and its bound is at least the cutoff.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_set_cutoff(solver: *mut SolverHandle, cost: f64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(solver).change(|state| state.solver.set_cutoff(cost)) }
}

/// Copies a starting flow for the next gridflow_solve that returns 0. Whatever stops that solve, it returns nothing
/// dearer than the start, unless the cutoff rules the start out. Length 0 withdraws the start.
///
/// A start that is too short, or breaks the grid's rules, is ignored: GRIDFLOW_STATISTIC_START_IGNORED says so, and
/// gridflow_price_flow says why.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_set_start(solver: *mut SolverHandle, flow: *const i64, length: i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(solver).change(|state| state.solver.set_start(input(flow, length, "start")?)) }
}

/// Copies starting orders for the next solve of a plan, a catalogue or a network that returns 0. The orders are laid
/// out as in that call's buffer. Whatever stops that solve, it returns nothing dearer than the start, unless the cutoff
/// rules the start out. Length 0 withdraws the start.
///
/// Each plan takes or ignores its own orders. Orders that are too few, or break the plan's rules, are ignored:
/// GRIDFLOW_STATISTIC_START_IGNORED says so, and gridflow_plan_price says why. A network takes or ignores its orders as
/// a whole.
///
/// With best effort, the answer misses the limits on stock by no more than the start does. The answer is no dearer than
/// the start if it misses them by as much.
///
/// With a gap, the starting orders stay unless new ones save more than the gap. If those of a plan run out before the
/// horizon ends, they may then stay with new orders added after the last of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_set_start_orders(
    solver: *mut SolverHandle,
    orders: *const f64,
    length: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(solver).change(|state| state.solver.set_start_orders(input(orders, length, "start")?)) }
}

/// Lets a call use 1 to 1024 threads, the caller's included. The further threads end with the call, and never run a
/// callback. The flow does not depend on the number of threads.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_set_threads(solver: *mut SolverHandle, threads: i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(solver).change(|state| state.solver.set_threads(size(threads, "threads")?)) }
}

/// Chooses the solver's method, as one of the GRIDFLOW_METHOD_ constants.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_set_method(solver: *mut SolverHandle, method: i32) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).change(|state| {
            let method = match method {
                GRIDFLOW_METHOD_AUTOMATIC => Method::Automatic,
                GRIDFLOW_METHOD_PAPER => Method::Paper,
                _ => return Err(error!(Value, "the method is {method}, but must be 0 or 1")),
            };
            state.solver.set_method(method);
            Ok(())
        })
    }
}

/// Sets the progress callback, and the `user_data` that is passed to it. A NULL callback removes the present one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_set_progress(
    solver: *mut SolverHandle,
    callback: ProgressCallback,
    user_data: *mut c_void,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).change(|state| {
            state.progress = callback;
            state.progress_user_data = user_data;
            Ok(())
        })
    }
}

/// Makes the solver watch a token, so that each solve stops when the token is cancelled. With NULL, the solver watches
/// no token.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_set_cancel_token(solver: *mut SolverHandle, token: *const TokenHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).change(|state| {
            state.solver.set_cancel_token(HandleRef::new(token).get_or(None, |token| Some(token.clone())));
            Ok(())
        })
    }
}

/// Finds a grid's cheapest flow. The oracle prices the arcs without a built-in cost; with a NULL oracle they are free.
///
/// A solve that finds the grid infeasible or unbounded, or reaches a limit, still returns 0: gridflow_solver_status
/// tells how it ended. `length` must be at least gridflow_grid_flow_length. Just gridflow_grid_flow_length values are
/// written to `flow`, and only if the solve has a flow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solve(
    solver: *mut SolverHandle,
    grid: *const GridHandle,
    oracle: CostOracle,
    user_data: *mut c_void,
    flow: *mut i64,
    length: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).change_with_callbacks(|state, host| {
            state.forget();
            HandleRef::new(grid).read("grid", |grid| {
                let flow = output(flow, length.min(grid.flow_length() as i64), "flow")?;
                state.shape = (grid.rows(), grid.columns());
                state.record(host, |solver, callback| {
                    with_oracle(host, oracle, user_data, |oracle| solver.solve_grid(grid, oracle, callback, flow))
                })
            })
        })
    }
}

/// Checks the caller's own flow against the grid, and writes its cost. A flow that breaks a bound, a rule
/// or a vertex's balance gives GRIDFLOW_ERROR_VIOLATION. The result of the last solve stays as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_price_flow(
    solver: *mut SolverHandle,
    grid: *const GridHandle,
    oracle: CostOracle,
    user_data: *mut c_void,
    flow: *const i64,
    length: i64,
    cost: *mut f64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).change_with_callbacks(|state, host| {
            HandleRef::new(grid).read("grid", |grid| {
                let flow = input(flow, length, "flow")?;
                let cost = output_value(cost, "cost")?;
                *cost = with_oracle(host, oracle, user_data, |oracle| state.solver.price_flow(grid, oracle, flow))?;
                Ok(())
            })
        })
    }
}
