//! What a solver can tell of its last solve.

use super::boundary::{Held, place, write_all};
use super::constants::{GRIDFLOW_CUT_ARCS, GRIDFLOW_CUT_VERTICES, GRIDFLOW_UNSOLVED};
use super::solver::SolverHandle;
use crate::error::error;
use crate::{Cut, Error, Explanation, PlanCosts};
use libc::c_char;

fn nothing_to_tell() -> Error {
    error!(Value, "the last solve did not end that way")
}

/// In the order of the GRIDFLOW_COST_ constants.
pub(super) fn parts(costs: PlanCosts) -> impl ExactSizeIterator<Item = f64> {
    [costs.setups, costs.purchases, costs.vehicles, costs.holding, costs.backlog].into_iter()
}

/// How the last solve ended.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_status(solver: *const SolverHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        Held::new(solver).get(None, |state| state.outcome).map_or(GRIDFLOW_UNSOLVED, |outcome| outcome.status as i32)
    }
}

/// 1 if the last solve wrote a flow or orders, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_has_flow(solver: *const SolverHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { Held::new(solver).get(None, |state| state.outcome?.objective).is_some().into() }
}

/// The true cost of what the last solve wrote, or INFINITY if it wrote nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_objective(solver: *const SolverHandle) -> f64 {
    // SAFETY: each pointer is null or valid.
    unsafe { Held::new(solver).get(None, |state| state.outcome?.objective).unwrap_or(f64::INFINITY) }
}

/// A bound that the optimum is not below, whatever the status. It is INFINITY after GRIDFLOW_INFEASIBLE,
/// and -INFINITY where nothing is known.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_bound(solver: *const SolverHandle) -> f64 {
    // SAFETY: each pointer is null or valid.
    unsafe { Held::new(solver).get(None, |state| state.outcome).map_or(f64::NEG_INFINITY, |outcome| outcome.bound) }
}

/// A GRIDFLOW_STATISTIC_ of the last solve, or -1 if there is no such statistic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_statistic(solver: *const SolverHandle, statistic: i32) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        Held::new(solver).get(-1, |state| {
            let all = state.outcome.map(|outcome| outcome.statistics).unwrap_or_default();
            let all = [all.labels, all.nodes, all.oracle_calls, all.peak_bytes];
            usize::try_from(statistic).ok().and_then(|k| all.get(k)).map_or(-1, |&value| value as i64)
        })
    }
}

/// A sentence on why the last solve was infeasible or unbounded, or else an empty one.
/// It lasts until the next solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_explanation(solver: *const SolverHandle) -> *const c_char {
    // SAFETY: each pointer is null or valid.
    unsafe { Held::new(solver).get(c"".as_ptr(), |state| state.explanation.as_ptr()) }
}

/// After an infeasible grid: by how much some set of vertices, the cut, needs more than can reach it.
/// It is 0 if there is no cut, as when order rules are the cause.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_cut_shortfall(solver: *const SolverHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { Held::new(solver).get(0, |state| state.cut().map_or(0, Cut::shortfall)) }
}

/// The number of values in a GRIDFLOW_CUT_ part of the cut, or 0 if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_cut_length(solver: *const SolverHandle, part: i32) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        Held::new(solver).get(0, |state| match (state.cut(), part) {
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
        Held::new(solver).query(|state| {
            let (rows, columns) = state.shape;
            let index = |kind: usize, row: usize, column: usize| ((kind * rows + row) * columns + column) as i64;
            match (state.cut(), part) {
                (Some(cut), GRIDFLOW_CUT_VERTICES) => {
                    write_all(cut.vertices().iter().map(|&(row, column)| index(0, row, column)), indices, length)
                }
                (Some(cut), GRIDFLOW_CUT_ARCS) => write_all(
                    cut.full_arcs().iter().map(|arc| index(arc.kind as usize, arc.row, arc.column)),
                    indices,
                    length,
                ),
                _ => Err(nothing_to_tell()),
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
        Held::new(solver).query(|state| {
            let (kind, row, column) = (place(kind, "kind")?, place(row, "row")?, place(column, "column")?);
            let Some(Explanation::Cycle(arc)) = state.reason() else { return Err(nothing_to_tell()) };
            (*kind, *row, *column) = (arc.kind as i32, arc.row as i64, arc.column as i64);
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
        Held::new(solver).query(|state| {
            let (stage, period) = (place(stage, "stage")?, place(period, "period")?);
            let (rule, shortfall) = (place(rule, "rule")?, place(shortfall, "shortfall")?);
            let Some(Explanation::Plan(conflict)) = state.reason() else { return Err(nothing_to_tell()) };
            (*stage, *period) = (conflict.stage as i64, conflict.period as i64);
            (*rule, *shortfall) = (conflict.rule as i32, conflict.shortfall);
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
        Held::new(solver).query(|state| {
            let found = state.outcome.and_then(|outcome| outcome.plan_costs);
            write_all(parts(found.ok_or_else(nothing_to_tell)?), costs, length)
        })
    }
}
