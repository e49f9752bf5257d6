//! The steps of one solve, and the memory that they keep for the next.
//!
//! A grid goes to the `special_cases` first. What they leave goes to the `general` method, which ends in the
//! `exact_proof` where costs cancel. `verify` checks every flow before it is handed out.

mod best_flow;
mod exact_proof;
mod gap;
mod general;
mod solution;
mod special_cases;
mod state;
mod verify;

pub(crate) use crate::search::Options;
pub use solution::Status;
pub(crate) use solution::{NoOptimum, Solution};

use crate::Error;
use crate::faces::{ArcCosts, Oracle, Samples};
use crate::model::Grid;
use crate::runtime::{Buffer, Halt, Watch};
use crate::search::Method;
use crate::tuning::engine::GRACE_AFTER_STOP;
use best_flow::{BestFlow, FlowBuffers};
use general::GeneralMethod;
use solution::Ending;
use special_cases::{Attempt, SpecialCases};
use state::SolveState;

#[derive(Debug, Default)]
pub(crate) struct Engine {
    /// The flow of the last solve that had one.
    pub flow: Buffer<i64>,
    /// Why the last solve found no optimum, if it showed that there is none.
    pub no_optimum: Option<NoOptimum>,
    samples: Samples,
    flow_buffers: FlowBuffers,
    special_cases: SpecialCases,
    general: GeneralMethod,
}

impl Engine {
    /// Leaves the flow, verified, in `self.flow`.
    pub fn solve(
        &mut self,
        grid: &Grid,
        oracle: Option<Oracle>,
        options: Options,
        watch: &Watch,
    ) -> Result<Solution, Error> {
        self.no_optimum = None;
        let costs = ArcCosts::new(grid, oracle, &mut self.samples);
        let best = BestFlow::new(&mut self.flow, &mut self.flow_buffers);
        let mut state = SolveState::new(options, costs, best);

        let mut solution = match run_steps(&mut self.special_cases, &mut self.general, &mut state, watch) {
            Ok(Ending::Solved(solution)) => solution,
            Ok(Ending::NoOptimum(reason)) => Solution::without_optimum(self.no_optimum.insert(reason)),
            Err(Halt::Stopped(stop)) => {
                Solution::new(stop.into(), state.best.priced().map(|best| best.cost), watch.bound())
            }
            Err(Halt::Failed(error)) => return Err(error),
        };
        solution.statistics = state.statistics;
        solution.statistics.oracle_calls = state.costs.oracle_calls;

        if let Some(objective) = solution.objective {
            solution.bound = solution.bound.min(verify::highest_safe_bound(objective, &state));
            verify::check_flow(grid, &self.flow)?;
        }
        Ok(solution)
    }

    /// The true cost of a flow that has been checked.
    pub fn price(&mut self, grid: &Grid, oracle: Option<Oracle>, flow: &[i64], watch: &Watch) -> Result<f64, Halt> {
        ArcCosts::new(grid, oracle, &mut self.samples).price_flow(flow, watch).map(|priced| priced.cost)
    }
}

/// Orients the grid, and solves it as a special case or else by the general method.
#[inline]
fn run_steps(
    special_cases: &mut SpecialCases,
    general: &mut GeneralMethod,
    state: &mut SolveState,
    watch: &Watch,
) -> Result<Ending, Halt> {
    let grid = state.costs.grid;
    let layout = grid.layout(watch)?;
    verify::check_totals(layout)?;
    watch.check_token()?;
    state.best.flow.reset(grid.flow_length(), 0, watch)?;

    if state.options.method != Method::Automatic {
        return general.solve(layout, state, watch);
    }
    match special_cases.solve(layout, &mut state.costs, state.best.flow, watch) {
        Ok(Attempt::Answered(answer)) => {
            state.statistics.labels = layout.columns as u64;
            Ok(Ending::Solved(Solution::new(Status::Optimal, Some(answer.cost), answer.bound())))
        }
        Ok(Attempt::Declined) => general.solve(layout, state, watch),
        // The serial recursion can take long enough for the caller to expect some flow.
        Err(Halt::Stopped(stop)) if layout.rows > 2 && !state.costs.has_oracle() => {
            state.best.flow.fill(0);
            match watch.with_grace(GRACE_AFTER_STOP, |watch| general.find_first_flow(layout, state, watch)) {
                Ok(_) | Err(Halt::Stopped(_)) => Err(stop.into()),
                Err(failure) => Err(failure),
            }
        }
        Err(halt) => Err(halt),
    }
}
