//! The exports that read the result of a solver's last solve.

use super::boundary::{HandleRef, output_value, write_all};
use super::constants::{
    GRIDFLOW_CUT_ARCS, GRIDFLOW_CUT_VERTICES, GRIDFLOW_STATISTIC_ENDED_BY, GRIDFLOW_STATISTIC_LABELS,
    GRIDFLOW_STATISTIC_NODES, GRIDFLOW_STATISTIC_ORACLE_CALLS, GRIDFLOW_STATISTIC_PEAK_BYTES,
    GRIDFLOW_STATISTIC_START_IGNORED, GRIDFLOW_UNSOLVED,
};
use super::solver::SolverHandle;
use crate::error::error;
use crate::{ArcId, Cut, Error, Explanation, PlanCosts};
use libc::c_char;

/// The value that `gridflow_solver_statistic` returns for an unknown statistic, or for a null or busy handle.
const NO_STATISTIC: i64 = -1;

/// The value that stands for an item or a resource that a conflict does not have.
pub(super) const NO_PLACE: i64 = -1;

/// The error for a request for a result, such as a cut, that the last solve did not produce.
fn no_such_result() -> Error {
    error!(Value, "the last solve did not end that way")
}

/// The parts of a plan's cost, in the order of the GRIDFLOW_COST_ constants.
pub(super) fn cost_parts(costs: PlanCosts) -> impl ExactSizeIterator<Item = f64> {
    [costs.setups, costs.purchases, costs.vehicles, costs.holding, costs.backlog].into_iter()
}

/// Returns the status with which the last solve ended, such as GRIDFLOW_OPTIMAL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_status(solver: *const SolverHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver)
            .get_or(None, |state| state.outcome)
            .map_or(GRIDFLOW_UNSOLVED, |outcome| outcome.status as i32)
    }
}

/// Returns 1 if the last solve wrote a flow or orders, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_has_flow(solver: *const SolverHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(solver).get_or(None, |state| state.outcome?.objective).is_some().into() }
}

/// Returns the true cost of the flow or orders that the last solve wrote, or INFINITY if it wrote nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_objective(solver: *const SolverHandle) -> f64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(solver).get_or(None, |state| state.outcome?.objective).unwrap_or(f64::INFINITY) }
}

/// Returns the last solve's lower bound on the optimum, which holds whatever the status. The bound is INFINITY after
/// GRIDFLOW_INFEASIBLE, and -INFINITY where nothing is known.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_bound(solver: *const SolverHandle) -> f64 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).get_or(None, |state| state.outcome).map_or(f64::NEG_INFINITY, |outcome| outcome.bound)
    }
}

/// Returns the statistic of the last solve that a GRIDFLOW_STATISTIC_ constant names, or -1 if there is no such
/// statistic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_statistic(solver: *const SolverHandle, statistic: i32) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).get_or(NO_STATISTIC, |state| {
            let statistics = state.outcome.map(|outcome| outcome.statistics).unwrap_or_default();
            match statistic {
                GRIDFLOW_STATISTIC_LABELS => statistics.labels as i64,
                GRIDFLOW_STATISTIC_NODES => statistics.nodes as i64,
                GRIDFLOW_STATISTIC_ORACLE_CALLS => statistics.oracle_calls as i64,
                GRIDFLOW_STATISTIC_PEAK_BYTES => statistics.peak_bytes as i64,
                GRIDFLOW_STATISTIC_START_IGNORED => statistics.start_ignored.into(),
                GRIDFLOW_STATISTIC_ENDED_BY => statistics.ended_by as i64,
                _ => NO_STATISTIC,
            }
        })
    }
}

/// Returns a sentence on why the last solve was infeasible or unbounded, or else an empty string. The text lasts until
/// the next solve, or until gridflow_solver_select_plan selects a plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_explanation(solver: *const SolverHandle) -> *const c_char {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(solver).get_or(c"".as_ptr(), |state| state.sentence.as_ptr()) }
}

/// After a solve of an infeasible grid, returns the amount by which some set of vertices, the cut, needs more flow than
/// can reach it. Returns 0 if there is no cut, as when order rules are the cause.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_cut_shortfall(solver: *const SolverHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(solver).get_or(0, |state| state.cut().map_or(0, Cut::shortfall)) }
}

/// Returns the number of values that gridflow_solver_cut writes for `part`, which is a GRIDFLOW_CUT_ constant, or 0 if
/// there is no such part or no cut.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_cut_length(solver: *const SolverHandle, part: i32) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).get_or(0, |state| match (state.cut(), part) {
            (Some(cut), GRIDFLOW_CUT_VERTICES) => cut.vertices().len() as i64,
            (Some(cut), GRIDFLOW_CUT_ARCS) => cut.full_arcs().len() as i64,
            _ => 0,
        })
    }
}

/// After a solve of an infeasible grid, writes one part of the cut, which is a set of vertices that needs more flow
/// than can reach it. `part` is a GRIDFLOW_CUT_ constant. Returns GRIDFLOW_ERROR_VALUE if there is no cut.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_cut(
    solver: *const SolverHandle,
    part: i32,
    indices: *mut i64,
    length: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).query(|state| {
            let (rows, columns) = state.shape;
            let vertex_index = |&(row, column): &(usize, usize)| (row * columns + column) as i64;
            let flow_index = |arc: &ArcId| ((arc.kind as usize * rows + arc.row) * columns + arc.column) as i64;
            match (state.cut(), part) {
                (Some(cut), GRIDFLOW_CUT_VERTICES) => {
                    write_all(cut.vertices().iter().map(vertex_index), indices, length)
                }
                (Some(cut), GRIDFLOW_CUT_ARCS) => write_all(cut.full_arcs().iter().map(flow_index), indices, length),
                _ => Err(no_such_result()),
            }
        })
    }
}

/// After GRIDFLOW_UNBOUNDED, writes one arc of the cycle that lowers the cost without end. After any other status,
/// returns GRIDFLOW_ERROR_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_unbounded_arc(
    solver: *const SolverHandle,
    kind: *mut i32,
    row: *mut i64,
    column: *mut i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).query(|state| {
            let kind = output_value(kind, "kind")?;
            let row = output_value(row, "row")?;
            let column = output_value(column, "column")?;

            let Some(Explanation::Cycle(arc)) = state.explanation() else { return Err(no_such_result()) };
            *kind = arc.kind as i32;
            *row = arc.row as i64;
            *column = arc.column as i64;
            Ok(())
        })
    }
}

/// After a solve of an infeasible plan, writes the conflict: the first period that cannot be met, its stage, the
/// GRIDFLOW_RULE_ constant of the rule in the way, and the shortfall. The shortfall is the least by which the stock
/// must miss its floor or pass its maximum, and is 0 for order rules.
///
/// After a solve of an infeasible network, the item stands in place of the stage, and is -1 if the conflict has only a
/// resource. An earlier period may have a conflict too.
///
/// Returns GRIDFLOW_ERROR_VALUE after any other solve, or if a limit cut the diagnosis short.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_conflict(
    solver: *const SolverHandle,
    stage: *mut i64,
    period: *mut i64,
    rule: *mut i32,
    shortfall: *mut f64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).query(|state| {
            let stage = output_value(stage, "stage")?;
            let period = output_value(period, "period")?;
            let rule = output_value(rule, "rule")?;
            let shortfall = output_value(shortfall, "shortfall")?;

            let of_plan = state.conflict().map(|found| (Some(found.stage), found.period, found.rule, found.shortfall));
            let of_network =
                state.network_conflict().map(|found| (found.item, found.period, found.rule, found.shortfall));
            let (place, found_period, found_rule, amount) = of_plan.or(of_network).ok_or_else(no_such_result)?;
            *stage = place.map_or(NO_PLACE, |place| place as i64);
            *period = found_period as i64;
            *rule = found_rule as i32;
            *shortfall = amount;
            Ok(())
        })
    }
}

/// After a solve of a plan that wrote orders, writes the GRIDFLOW_COST_COUNT parts of the objective, indexed by the
/// GRIDFLOW_COST_ constants. After any other solve, returns GRIDFLOW_ERROR_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_plan_costs(solver: *const SolverHandle, costs: *mut f64, length: i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).query(|state| {
            let found = state.outcome.and_then(|outcome| outcome.plan_costs);
            write_all(cost_parts(found.ok_or_else(no_such_result)?), costs, length)
        })
    }
}
