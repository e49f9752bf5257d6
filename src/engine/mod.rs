//! The steps of one solve of a grid, and the memory that the steps keep for the next solve.
//!
//! [`Engine::solve`] takes these steps in order. Steps 2 to 6 are in [`run_steps`], and each may end the solve:
//!
//! 1. The caller's [`start`] is checked, and is ignored unless it is a flow of the grid.
//! 2. The grid is trimmed and turned upright, and [`verify`] refuses supplies that do not balance. A fixed setup
//!    that leaves its arc no flow makes the grid infeasible.
//! 3. Under the caller's cutoff, the dual [`ascent`] tries to show at once that no flow is cheap enough.
//! 4. One stage, and serial stages with no limits, go to the [`special_cases`], which solve the grid or hand it over.
//! 5. The [`general`] method states the grid as a problem on its faces, and runs the [search](crate::search) on curves
//!    of the costs until the [`gap`] is closed.
//! 6. Where costs cancel and rounding keeps the gap open, the general method ends with the [`exact_proof`].
//! 7. The start becomes the answer if it is cheaper than the flow that was found. Otherwise [`verify`] checks that flow
//!    against the grid. Either way, the bound is lowered to allow for rounding.
//! 8. An answer that is not under the caller's cutoff is dropped.
//!
//! A limit that stops a step skips to step 7, with the best flow so far. The steps share a [`state`], which holds that
//! [`best_flow`], and the result is a [`solution`]. Every cost and bound that a step reports includes the *fixings'
//! constant*, which is what every flow pays for the setups that the caller has fixed.

mod ascent;
mod best_flow;
mod exact_proof;
#[cfg(test)]
mod fixtures;
mod gap;
mod general;
mod solution;
mod special_cases;
mod start;
mod state;
mod verify;

pub(crate) use crate::search::{Cutoff, Options};
pub use solution::Status;
pub(crate) use solution::{NoOptimum, Solution};

use crate::Error;
use crate::faces::{ArcCosts, CostMemory, Oracle, Unsampled};
use crate::mechanism::Mechanism;
use crate::model::Grid;
use crate::runtime::{Buffer, Halt, Monitor};
use crate::search::{EndedBy, Method};
use crate::tuning::engine::GRACE_AFTER_STOP;
use ascent::DualAscent;
use best_flow::{BestFlow, FlowBuffers};
use general::GeneralMethod;
use solution::Ending;
use special_cases::{SpecialCase, SpecialCaseOutcome, SpecialCases};
use start::Start;
use state::SolveState;

/// Solves grids, one at a time, and keeps its memory from each solve for the next.
#[derive(Debug, Default)]
pub(crate) struct Engine {
    /// The best flow that the last solve found.
    flow: Buffer<i64>,
    /// Whether the last solve's answer is the caller's start, and not `flow`.
    has_kept_start: bool,
    /// Why the last solve found no optimum, if it showed that there is none.
    pub no_optimum: Option<NoOptimum>,
    cost_memory: CostMemory,
    flow_buffers: FlowBuffers,
    methods: EngineMethods,
}

/// The methods that a solve may run, each with the memory that it keeps for the next solve.
#[derive(Debug, Default)]
struct EngineMethods {
    ascent: DualAscent,
    special_cases: SpecialCases,
    general: GeneralMethod,
}

impl Engine {
    /// Solves a grid. If the solution has an objective, [`Self::answer`] returns its flow, which has been verified.
    /// That flow is no dearer than `start`, provided that `start` is a flow of the grid.
    pub fn solve(
        &mut self,
        grid: &Grid,
        oracle: Option<Oracle>,
        start: Option<&[i64]>,
        options: Options,
        monitor: &Monitor,
    ) -> Result<Solution, Error> {
        self.no_optimum = None;
        let costs = ArcCosts::new(grid, oracle, &mut self.cost_memory);
        let best = BestFlow::new(&mut self.flow, &mut self.flow_buffers, options.cutoff);
        let mut state = SolveState::new(options, costs, best);
        state.start = start.and_then(|flow| Start::checked(flow, grid));
        state.statistics.start_ignored = start.is_some() && state.start.is_none();

        let mut solution = match run_steps(&mut self.methods, &mut state, monitor) {
            Ok(Ending::Solved(solution)) => solution,
            Ok(Ending::NoOptimum(reason)) => {
                let solution = Solution::without_optimum(&reason);
                self.no_optimum = Some(reason);
                solution
            }
            Err(Halt::Stopped(stop)) => {
                if let Some(start) = &mut state.start {
                    start.price_after_stop(&mut state.costs, monitor)?;
                }
                Solution::new(stop.into(), state.best.priced().map(|best| best.cost), monitor.bound())
            }
            Err(Halt::Failed(error)) => return Err(error),
        };
        solution.statistics = state.statistics;
        solution.statistics.oracle_calls = state.costs.oracle_calls();

        let found = solution.objective.unwrap_or(f64::INFINITY);
        let start_priced = state.start.and_then(|start| start.priced);
        let kept_start = start_priced.filter(|start| start.cost < found && self.no_optimum.is_none());
        self.has_kept_start = kept_start.is_some();
        if let Some(priced) = kept_start {
            solution.objective = Some(priced.cost);
            let safe_bound = verify::highest_safe_bound(priced.cost, Some(priced), &state.costs);
            solution.bound = solution.bound.min(safe_bound);
        } else if solution.objective.is_some() {
            let safe_bound = verify::highest_safe_bound(found, state.best.priced(), &state.costs);
            solution.bound = solution.bound.min(safe_bound);
            verify::check_flow(grid, &self.flow)?;
        }
        Ok(solution.cut_off_at(options.cutoff.highest()))
    }

    /// The flow that the last solve answered with. That solve must have had an objective, and this same grid and start.
    #[inline]
    pub fn answer<'a>(&'a self, grid: &Grid, start: Option<&'a [i64]>) -> &'a [i64] {
        let flow = start.filter(|_| self.has_kept_start).unwrap_or(&self.flow);
        &flow[..grid.flow_length()]
    }

    /// The true cost of a flow, which the caller must have checked against the grid.
    pub fn price(&mut self, grid: &Grid, oracle: Option<Oracle>, flow: &[i64], monitor: &Monitor) -> Result<f64, Halt> {
        ArcCosts::new(grid, oracle, &mut self.cost_memory)
            .price_flow(flow, Unsampled::Ask, monitor)
            .map(|priced| priced.cost)
    }
}

/// Turns the grid upright, and tries the dual ascent, a special case and the general method in turn.
#[inline]
fn run_steps(methods: &mut EngineMethods, state: &mut SolveState, monitor: &Monitor) -> Result<Ending, Halt> {
    let EngineMethods { ascent, special_cases, general } = methods;
    let grid = state.costs.grid;
    let layout = grid.layout(monitor)?;
    verify::check_supplies(layout)?;
    if let Some((arc, fixing)) = grid.contradicted_fixing() {
        return Ok(Ending::NoOptimum(NoOptimum::Fixing(arc, fixing)));
    }
    verify::check_lower_bounds(layout)?;
    monitor.check_token()?;
    state.best.flow.reset(grid.flow_length(), 0, monitor)?;

    if state.options.method != Method::Automatic {
        return general.solve(layout, state, monitor);
    }
    let cutoff = state.options.cutoff.highest();
    if cutoff.is_finite() && monitor.may_use(Mechanism::DualAscent) {
        let mut bound = ascent.bound(layout, &state.costs, monitor)?;
        if bound.is_finite()
            && let Some(fixings) = state.costs.price_fixings(monitor)?
        {
            // The constant and the sum have each been rounded, perhaps upward.
            bound = (bound + fixings.cost.next_down()).next_down();
        }
        monitor.note_bound(bound);
        if monitor.bound() >= cutoff {
            state.statistics.ended_by = EndedBy::DualAscent;
            return Ok(Ending::Solved(Solution::new(Status::Cutoff, None, monitor.bound())));
        }
    }
    let Some(case) = SpecialCase::of(grid, layout).filter(|case| monitor.may_use(case.mechanism())) else {
        return general.solve(layout, state, monitor);
    };
    state.statistics.ended_by = case.ended_by();
    match special_cases.solve(case, layout, &mut state.costs, state.best.flow, monitor) {
        Ok(SpecialCaseOutcome::Solved(answer)) => {
            state.statistics.labels = layout.columns as u64;
            Ok(Ending::Solved(Solution::new(Status::Optimal, Some(answer.cost), answer.bound())))
        }
        Ok(SpecialCaseOutcome::HandedOver) => general.solve(layout, state, monitor),
        // A stopped special case has no flow. Unless it is a plain stage, it may have run long enough for the caller to
        // expect one.
        Err(Halt::Stopped(stop)) if case.may_run_long(layout) && !state.costs.has_oracle() && state.start.is_none() => {
            state.best.flow.fill(0);
            match monitor.with_grace(GRACE_AFTER_STOP, |monitor| general.find_first_flow(layout, state, monitor)) {
                Ok(_) | Err(Halt::Stopped(_)) => Err(stop.into()),
                Err(failure) => Err(failure),
            }
        }
        Err(halt) => Err(halt),
    }
}
