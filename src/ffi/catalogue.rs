//! Many plans in one call.

use super::boundary::{HandleRef, code, input, output};
use super::plan::{Buffers, PlanHandle};
use super::solver::{SolverHandle, verdict};
use crate::error::require;
use crate::{Plan, Planner};
use libc::c_void;
use std::ops::ControlFlow;

/// Hears how many plans of a catalogue are done, and returns 0 to go on. Any other value cancels the rest.
/// It runs on the calling thread: about every 20 ms, and at the end.
pub type CatalogueCallback = Option<unsafe extern "C" fn(user_data: *mut c_void, done: i64, count: i64) -> i32>;

impl Buffers<'_> {
    /// Takes so many values off the front of both, or none if they have fewer.
    fn split_off(&mut self, length: usize) -> Self {
        Self {
            orders: self.orders.split_off_mut(..length).unwrap_or_default(),
            stock: self.stock.split_off_mut(..length).unwrap_or_default(),
        }
    }
}

/// A plan that any thread of a catalogue may read.
struct SharedPlan(HandleRef<Plan>);

// SAFETY: a plan is only read, which any number of threads may do at once.
unsafe impl Send for SharedPlan {}

impl SharedPlan {
    /// The number of values that it takes in each buffer.
    fn cells(&self) -> usize {
        self.0.get_or(0, Plan::cells)
    }
}

/// One plan of a catalogue, and where its results go.
struct Item<'a> {
    plan: SharedPlan,
    buffers: Buffers<'a>,
    status: &'a mut i32,
    objective: &'a mut f64,
}

impl Item<'_> {
    fn solve(self, planner: &mut Planner) {
        let Buffers { orders, stock } = self.buffers;
        let result = self.plan.0.read("plan", |plan| planner.solve(plan, orders, stock));
        *self.status = result.as_ref().map_or(-code(&result), |outcome| outcome.status as i32);
        *self.objective = result.ok().and_then(|outcome| outcome.objective).unwrap_or(f64::INFINITY);
    }
}

/// A catalogue's array of plans.
struct Catalogue<'a>(&'a [*const PlanHandle]);

// SAFETY: the pointers are only turned into shared plans.
unsafe impl Sync for Catalogue<'_> {}

impl Catalogue<'_> {
    fn plan(&self, number: usize) -> SharedPlan {
        // SAFETY: each pointer of a catalogue is null or valid.
        SharedPlan(unsafe { HandleRef::new(self.0[number]) })
    }

    /// The number of values that all plans take in each buffer.
    fn cells(&self) -> usize {
        (0..self.0.len()).map(|number| self.plan(number).cells()).sum()
    }

    /// Gives each plan its part of the caller's arrays.
    fn items<'a>(
        &self,
        mut buffers: Buffers<'a>,
        statuses: &'a mut [i32],
        objectives: &'a mut [f64],
    ) -> impl Iterator<Item = Item<'a>> + Send {
        statuses.iter_mut().zip(objectives).enumerate().map(move |(number, (status, objective))| {
            let plan = self.plan(number);
            let buffers = buffers.split_off(plan.cells());
            Item { plan, buffers, status, objective }
        })
    }
}

/// Solves `count` plans on the solver's number of threads. Its time limit holds for each plan, and its memory
/// limit and cancel token for the whole call. Afterwards the solver's own status is GRIDFLOW_UNSOLVED.
///
/// The plans' orders and stock lie end to end in the two buffers, stages * periods values for each plan, and none
/// for a NULL one. statuses[i] is plan i's status, or its error code negated; one bad plan does not stop the rest.
/// objectives[i] is its cost, or INFINITY where it wrote no orders. For the reason, solve that plan alone.
/// `progress` may be NULL.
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
            let needed = catalogue.cells();
            let buffers = Buffers::new(orders, stock, length, needed)?;
            require!(
                buffers.orders.len() == needed,
                Length,
                "the buffers have {length} values, but the plans need {needed}"
            );

            let report = |done: usize| match progress {
                Some(progress) => verdict(host.call_back(|| progress(user_data, done as i64, count))),
                None => ControlFlow::Continue(()),
            };
            state.solver.solve_catalogue(catalogue.items(buffers, statuses, objectives), Item::solve, report);
            Ok(())
        })
    }
}
