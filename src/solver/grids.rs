//! The calls that solve or price a grid.

use super::outcome::{Explanation, Outcome};
use super::{Solver, callback_or_own};
use crate::Error;
use crate::error::require;
use crate::faces::{Oracle, Questions};
use crate::model::{ArcId, Grid};
use crate::runtime::{Alarm, Callback, Halt};

impl Solver {
    /// Solves a grid in which the arcs without a built-in cost are free.
    ///
    /// `flow` has at least [`Grid::flow_length`] values, and is written only if the outcome has an objective.
    pub fn solve(&mut self, grid: &Grid, flow: &mut [i64]) -> Result<Outcome, Error> {
        self.solve_grid(grid, None, None, flow)
    }

    /// Solves a grid in which `oracle` prices the arcs without a built-in cost.
    ///
    /// The oracle is called on this thread, only for flows within an arc's bounds, and never twice for the same flow. A
    /// cost that is not finite ends the solve with an error.
    pub fn solve_with(
        &mut self,
        grid: &Grid,
        oracle: impl FnMut(ArcId, i64) -> f64,
        flow: &mut [i64],
    ) -> Result<Outcome, Error> {
        self.solve_grid(grid, Some(&mut in_batches(oracle)), None, flow)
    }

    /// Checks the caller's own flow, and returns its cost. Arcs without a built-in cost are free.
    pub fn price(&mut self, grid: &Grid, flow: &[i64]) -> Result<f64, Error> {
        self.price_flow(grid, None, flow)
    }

    /// Like [`Solver::price`], with an oracle for the arcs without a built-in cost.
    pub fn price_with(
        &mut self,
        grid: &Grid,
        oracle: impl FnMut(ArcId, i64) -> f64,
        flow: &[i64],
    ) -> Result<f64, Error> {
        self.price_flow(grid, Some(&mut in_batches(oracle)), flow)
    }

    /// Solves a grid. A `callback` takes the place of the solver's own.
    #[inline]
    pub(crate) fn solve_grid(
        &mut self,
        grid: &Grid,
        oracle: Option<Oracle>,
        callback: Option<Callback>,
        flow: &mut [i64],
    ) -> Result<Outcome, Error> {
        self.begin_solve();
        check_length(grid, flow)?;

        let engine = &mut self.workspace.engine;
        let callback = callback_or_own(callback, &mut self.progress);
        let start = self.start.get();
        let solution = self
            .limits
            .run_within_limits(callback, |monitor| engine.solve(grid, oracle, start, self.options, monitor))?;

        self.explanation = engine.no_optimum.take().map(Explanation::from);
        if solution.objective.is_some() {
            let answer = engine.answer(grid, start);
            flow[..answer.len()].copy_from_slice(answer);
        }
        self.start.clear();
        Ok(Outcome::of_solution(solution).with_peak_bytes(&self.limits.memory_budget))
    }

    /// Checks a flow against a grid's rules, and returns its cost.
    pub(crate) fn price_flow(&mut self, grid: &Grid, oracle: Option<Oracle>, flow: &[i64]) -> Result<f64, Error> {
        check_length(grid, flow)?;
        let flow = &flow[..grid.flow_length()];
        grid.check_flow(flow)?;

        let engine = &mut self.workspace.engine;
        self.limits
            .run_within_memory_limit(|monitor| engine.price(grid, oracle, flow, monitor))
            .map_err(Halt::into_error)
    }
}

/// Wraps an oracle that prices one flow as one that answers a batch of questions, which the engine asks for.
fn in_batches(mut oracle: impl FnMut(ArcId, i64) -> f64) -> impl FnMut(&mut Questions, &Alarm) -> i32 {
    move |questions, alarm| {
        questions.put_to(alarm, |arc, flow, cost| {
            *cost = oracle(arc, flow);
            0
        })
    }
}

fn check_length(grid: &Grid, flow: &[i64]) -> Result<(), Error> {
    let needed = grid.flow_length();
    require!(flow.len() >= needed, Length, "the flow has {} values, but this grid needs {needed}", flow.len());
    Ok(())
}
