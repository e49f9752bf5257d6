//! The exports that solve a *catalogue*: many independent plans in one call.

use super::boundary::{HandleRef, code, input, output};
use super::plan::{PlanArrays, PlanHandle};
use super::solver::{SolverHandle, control_flow_of, duration};
use crate::runtime::HostFloats;
use crate::solver::{Plans, check_room};
use crate::{Error, Plan, Planner};
use libc::c_void;
use std::ops::ControlFlow;

/// The caller's function that is told that `done` of a catalogue's `count` plans are done, and returns 0 to go on. Any
/// other return value cancels the remaining plans. The callback runs on the calling thread: about every 20 ms, and at
/// the end.
pub type CatalogueCallback = Option<unsafe extern "C" fn(user_data: *mut c_void, done: i64, count: i64) -> i32>;

impl PlanArrays<'_> {
    /// Splits the first `length` values off both arrays, or returns empty arrays if fewer values are left.
    fn split_off(&mut self, length: usize) -> Self {
        Self {
            orders: self.orders.split_off_mut(..length).unwrap_or_default(),
            stock: self.stock.split_off_mut(..length).unwrap_or_default(),
        }
    }
}

/// The caller's array of handles to a catalogue's plans. Each pointer is null or valid.
struct Catalogue<'a>(&'a [*const PlanHandle]);

// SAFETY: a plan is only read, which any number of threads may do at once.
unsafe impl Sync for Catalogue<'_> {}

impl Plans for Catalogue<'_> {
    fn count(&self) -> usize {
        self.0.len()
    }

    fn read<R>(&self, number: usize, call: impl FnOnce(&Plan) -> Result<R, Error>) -> Result<R, Error> {
        // SAFETY: each pointer of a catalogue is null or valid.
        unsafe { HandleRef::new(self.0[number]) }.read("plan", call)
    }
}

impl Catalogue<'_> {
    /// Borrows the caller's arrays for the orders and stock of all plans, and refuses arrays that are too short.
    ///
    /// # Safety
    /// Each pointer is null, or has room for `length` values that nothing else uses during the call.
    unsafe fn arrays<'a>(&self, orders: *mut f64, stock: *mut f64, length: i64) -> Result<PlanArrays<'a>, Error> {
        let needed = self.total_length();
        // SAFETY: by this function's contract.
        let arrays = unsafe { PlanArrays::new(orders, stock, length, needed) }?;
        check_room(arrays.orders.len(), needed)?;
        Ok(arrays)
    }
}

/// One plan of a catalogue, with its starting orders and the places where its results go.
struct CatalogueEntry<'a> {
    number: usize,
    start: Option<&'a [f64]>,
    arrays: PlanArrays<'a>,
    status: &'a mut i32,
    objective: &'a mut f64,
}

impl CatalogueEntry<'_> {
    fn solve(self, catalogue: &Catalogue, planner: &mut Planner) {
        let PlanArrays { orders, stock } = self.arrays;
        let result = catalogue.read(self.number, |plan| planner.solve_from(plan, self.start, orders, stock));
        *self.status = result.as_ref().map_or(-code(&result), |outcome| outcome.status as i32);
        *self.objective = result.ok().and_then(|outcome| outcome.objective).unwrap_or(f64::INFINITY);
    }
}

/// Wraps a C catalogue callback as a closure for the core, which runs it in the host's floating-point state.
///
/// # Safety
/// The callback, if there is one, may be called with `user_data`.
unsafe fn reporter(
    host: &HostFloats,
    progress: CatalogueCallback,
    user_data: *mut c_void,
    count: i64,
) -> impl FnMut(usize) -> ControlFlow<()> {
    move |done| match progress {
        // SAFETY: by this function's contract.
        Some(progress) => control_flow_of(host.call_back(|| unsafe { progress(user_data, done as i64, count) })),
        None => ControlFlow::Continue(()),
    }
}

/// Solves a catalogue of `count` plans, on the solver's number of threads. The solver's time limit holds for each plan,
/// and its memory limit and cancel token hold for the whole call. Afterwards the solver's own status is
/// GRIDFLOW_UNSOLVED.
///
/// The plans' orders and stock lie end to end in the two buffers: rows * periods values for each plan, and none for a
/// NULL plan. `statuses[i]` is plan i's status, or its error code negated; one bad plan does not stop the rest.
/// `objectives[i]` is plan i's cost, or INFINITY where the plan wrote no orders. `progress` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_solve_catalogue(
    solver: *mut SolverHandle,
    plans: *const *const PlanHandle,
    count: i64,
    orders: *mut f64,
    stock: *mut f64,
    length: i64,
    statuses: *mut i32,
    objectives: *mut f64,
    progress: CatalogueCallback,
    user_data: *mut c_void,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).change_with_callbacks(|state, host| {
            state.forget();
            let catalogue = Catalogue(input(plans, count, "plans")?);
            let statuses = output(statuses, count, "statuses")?;
            let objectives = output(objectives, count, "objectives")?;
            let mut arrays = catalogue.arrays(orders, stock, length)?;

            let report = reporter(host, progress, user_data, count);
            state.solver.with_start_orders(|solver, start| {
                let mut first = 0;
                let entries = statuses.iter_mut().zip(objectives).enumerate().map(|(number, (status, objective))| {
                    let length = catalogue.buffer_length(number);
                    let start = start.starting_at(first);
                    first += length;
                    CatalogueEntry { number, start, arrays: arrays.split_off(length), status, objective }
                });
                solver.solve_catalogue(entries, |entry, planner| entry.solve(&catalogue, planner), report);
                Ok(())
            })
        })
    }
}

/// Solves a catalogue of `count` plans, and keeps each plan's whole result in the solver until its next solve.
/// gridflow_solver_select_plan and gridflow_solver_catalogue_results read those results. The threads, the limits, the
/// two buffers and `progress` are as for gridflow_plan_solve_catalogue.
///
/// `budget` is the time in seconds for the whole call, or INFINITY. Each plan gets a short try, and the time that is
/// left goes to the plans that are still unfinished. After a stop, every plan keeps what it has, and the plans that
/// were not yet begun are GRIDFLOW_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_run_catalogue(
    solver: *mut SolverHandle,
    plans: *const *const PlanHandle,
    count: i64,
    orders: *mut f64,
    stock: *mut f64,
    length: i64,
    budget: f64,
    progress: CatalogueCallback,
    user_data: *mut c_void,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).change_with_callbacks(|state, host| {
            state.forget();
            let budget = duration(budget, "budget")?;
            let catalogue = Catalogue(input(plans, count, "plans")?);
            let PlanArrays { orders, stock } = catalogue.arrays(orders, stock, length)?;

            let report = reporter(host, progress, user_data, count);
            state.reports = state.solver.with_start_orders(|solver, start| {
                solver.run_plans(&catalogue, start, orders, stock, budget, report)
            })?;
            Ok(())
        })
    }
}
