//! The exports that read each plan's result after a catalogue run.

use super::boundary::{HandleRef, code, index, output, write_all};
use super::constants::GRIDFLOW_COST_COUNT;
use super::results::cost_parts;
use super::solver::SolverHandle;
use crate::error::{error, require};
use crate::{Error, PlanReport};

type PlanResult = Result<PlanReport, Error>;

/// A plan's status for C, or its error code negated if the plan was refused.
fn status(result: &PlanResult) -> i32 {
    result.as_ref().map_or(-code(result), |report| report.outcome.status as i32)
}

fn objective(result: &PlanResult) -> f64 {
    result.as_ref().ok().and_then(|report| report.outcome.objective).unwrap_or(f64::INFINITY)
}

fn bound(result: &PlanResult) -> f64 {
    result.as_ref().map_or(f64::NEG_INFINITY, |report| report.outcome.bound)
}

fn exception_count(result: &PlanResult) -> i64 {
    result.as_ref().map_or(0, |report| report.exceptions.len() as i64)
}

/// After gridflow_plan_run_catalogue, makes the result of the plan at index `plan` the solver's own, as if that plan
/// had just been solved alone. The plan's status, objective, bound, costs, statistics, conflict, explanation and
/// exceptions can then be read as usual. If the plan was refused, this call returns the plan's error code, and sets the
/// solver's message to the plan's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_select_plan(solver: *mut SolverHandle, plan: i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).change(|state| {
            let number = index(plan, "plan")?;
            let count = state.reports.len();
            require!(number < count, Outside, "plan {number} is outside the last catalogue run, of {count} plans");

            state.select(number);
            match &state.reports[number] {
                Ok(_) => Ok(()),
                Err(refusal) => Err(Error::new(refusal.kind(), format_args!("{refusal}"))),
            }
        })
    }
}

/// After gridflow_plan_run_catalogue, writes every plan's status, objective, bound, number of exceptions and costs. The
/// first four arrays have room for `count` plans, and `costs` has room for the GRIDFLOW_COST_COUNT parts of each. A
/// refused plan's status is its error code, negated. Where a plan has no orders, its objective is INFINITY and its
/// costs are 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_catalogue_results(
    solver: *const SolverHandle,
    statuses: *mut i32,
    objectives: *mut f64,
    bounds: *mut f64,
    exception_counts: *mut i64,
    count: i64,
    costs: *mut f64,
    costs_length: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid. The arrays are borrowed one at a time.
    unsafe {
        HandleRef::new(solver).query(|state| {
            let reports = &state.reports;
            let parts = GRIDFLOW_COST_COUNT as usize;

            // Every array is checked first, so that nothing is written unless all can be.
            output(statuses, count, "statuses")?;
            output(objectives, count, "objectives")?;
            output(bounds, count, "bounds")?;
            let room = output(exception_counts, count, "exception counts")?.len();
            if room.min(output(costs, costs_length, "costs")?.len() / parts) < reports.len() {
                return Err(error!(Length, "the arrays have no room for {} plans", reports.len()));
            }

            write_all(reports.iter().map(status), statuses, count)?;
            write_all(reports.iter().map(objective), objectives, count)?;
            write_all(reports.iter().map(bound), bounds, count)?;
            write_all(reports.iter().map(exception_count), exception_counts, count)?;
            for (written, result) in output(costs, costs_length, "costs")?.chunks_mut(parts).zip(reports) {
                let found = result.as_ref().ok().and_then(|report| report.outcome.plan_costs).unwrap_or_default();
                written.iter_mut().zip(cost_parts(found)).for_each(|(written, part)| *written = part);
            }
            Ok(())
        })
    }
}
