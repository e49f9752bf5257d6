//! What a solver can tell of its last solve.

use super::boundary::{HandleRef, output_value, write_all};
use super::constants::{
    GRIDFLOW_CUT_ARCS, GRIDFLOW_CUT_VERTICES, GRIDFLOW_STATISTIC_LABELS, GRIDFLOW_STATISTIC_NODES,
    GRIDFLOW_STATISTIC_ORACLE_CALLS, GRIDFLOW_STATISTIC_PEAK_BYTES, GRIDFLOW_STATISTIC_START_IGNORED,
    GRIDFLOW_UNSOLVED,
};
use super::solver::SolverHandle;
use crate::error::error;
use crate::{ArcId, Cut, Error, Explanation, PlanCosts};
use libc::c_char;

/// What `gridflow_solver_statistic` answers where it has none.
const NO_STATISTIC: i64 = -1;

fn no_such_result() -> Error {
    error!(Value, "the last solve did not end that way")
}

/// In the order of the GRIDFLOW_COST_ constants.
pub(super) fn cost_parts(costs: PlanCosts) -> impl ExactSizeIterator<Item = f64> {
    [costs.setups, costs.purchases, costs.vehicles, costs.holding, costs.backlog].into_iter()
}

/// How the last solve ended.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_status(solver: *const SolverHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver)
            .get_or(None, |state| state.outcome)
            .map_or(GRIDFLOW_UNSOLVED, |outcome| outcome.status as i32)
    }
}

/// 1 if the last solve wrote a flow or orders, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_has_flow(solver: *const SolverHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(solver).get_or(None, |state| state.outcome?.objective).is_some().into() }
}

/// The true cost of what the last solve wrote, or INFINITY if it wrote nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_objective(solver: *const SolverHandle) -> f64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(solver).get_or(None, |state| state.outcome?.objective).unwrap_or(f64::INFINITY) }
}

/// A bound that the optimum is not below, whatever the status. It is INFINITY after GRIDFLOW_INFEASIBLE,
/// and -INFINITY where nothing is known.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_bound(solver: *const SolverHandle) -> f64 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).get_or(None, |state| state.outcome).map_or(f64::NEG_INFINITY, |outcome| outcome.bound)
    }
}

/// A GRIDFLOW_STATISTIC_ of the last solve, or -1 if there is no such statistic.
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
                _ => NO_STATISTIC,
            }
        })
    }
}

/// A sentence on why the last solve was infeasible or unbounded, or else an empty one.
/// It lasts until the next solve, or the next plan that is selected.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_explanation(solver: *const SolverHandle) -> *const c_char {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(solver).get_or(c"".as_ptr(), |state| state.sentence.as_ptr()) }
}

/// After an infeasible grid: by how much some set of vertices, the cut, needs more than can reach it.
/// It is 0 if there is no cut, as when order rules are the cause.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_cut_shortfall(solver: *const SolverHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(solver).get_or(0, |state| state.cut().map_or(0, Cut::shortfall)) }
}

/// The number of values in a GRIDFLOW_CUT_ part of the cut, or 0 if there is none.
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

/// Writes a GRIDFLOW_CUT_ part of the cut. Returns GRIDFLOW_ERROR_VALUE if there is no cut.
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

/// After GRIDFLOW_UNBOUNDED, writes an arc of the cycle. Otherwise it returns GRIDFLOW_ERROR_VALUE.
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

/// After an infeasible plan, writes the first period that cannot be met, its stage, the GRIDFLOW_RULE_ in
/// the way, and the least by which the stock must miss its floor or pass its maximum (0 for order rules).
/// Otherwise, or if a limit cut the diagnosis short, it returns GRIDFLOW_ERROR_VALUE.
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

            let conflict = state.conflict().ok_or_else(no_such_result)?;
            *stage = conflict.stage as i64;
            *period = conflict.period as i64;
            *rule = conflict.rule as i32;
            *shortfall = conflict.shortfall;
            Ok(())
        })
    }
}

/// After a plan solve that wrote orders, writes the GRIDFLOW_COST_COUNT parts of the objective, indexed by
/// GRIDFLOW_COST_. Otherwise it returns GRIDFLOW_ERROR_VALUE.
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
