//! The *exact proof*, which finishes a solve in which costs cancel, so that the search's rounding is large beside the
//! objective.
//!
//! The terms are [recentred](recentre): redrawn in exact arithmetic, with the linear relaxation's slopes taken out. The
//! rounding of a new search is then a share of what its answer pays above the terms' least values. While even that
//! rounding is too much, the range of the term that pays most is split, so that the term pays nothing in the half that
//! holds the answer.
//!
//! A *part* is a subproblem, which gives every term a range. A part's *excess* is the best flow's cost less the sum of
//! the terms' least values in the part, and so is the most that a flow in the part could save.

mod parts;
mod recentre;
#[cfg(test)]
mod tests;

use super::gap;
use super::solution::{Solution, Status};
use super::state::SolveState;
use crate::faces::{ArcCosts, ByFace, Formulation, Priced, TermId};
use crate::runtime::{Halt, Monitor};
use crate::search::{CostKind, Incumbent, Method, Options, Search};
use crate::tolerance::{FULL_PROOF_TERMS, OPTIMAL_GAP, PART_BOUND_ROUNDING, PART_GAP_SHARE, PART_SEARCH_GAP_SHARE};
use crate::tuning::engine::WORTHWHILE_EXCESS_SHARE;
use parts::{PartState, Parts};
use recentre::Recentring;

/// The memory of the exact proof, which is kept for the next solve.
#[derive(Debug, Default)]
pub(super) struct ExactProof {
    parts: Parts,
    recentring: Recentring,
}

/// The result of solving one part.
enum PartOutcome {
    /// The part is finished, and no flow in it costs less than `bound`.
    Closed { bound: f64 },
    /// The part is back on the stack, whole or in two halves.
    PutBack,
}

impl ExactProof {
    /// Proves the best flow optimal to within the caller's gap, or finds better ones.
    /// The problem's terms must have been built, and are overwritten.
    pub fn run(
        &mut self,
        formulation: &mut Formulation,
        search: &mut Search,
        incumbent: &mut Incumbent,
        state: &mut SolveState,
        monitor: &Monitor,
    ) -> Result<Solution, Halt> {
        self.recentring.begin(&formulation.problem, monitor)?;
        self.parts.begin(&formulation.problem, monitor)?;

        let mut least_bound = f64::INFINITY;
        while !self.parts.is_empty() {
            self.parts.take_next(&mut formulation.problem, monitor)?;
            if let PartOutcome::Closed { bound } = self.solve_part(formulation, search, incumbent, state, monitor)? {
                least_bound = least_bound.min(bound);
            }
        }
        Ok(conclude(least_bound, state, monitor))
    }

    /// Recentres and searches the part that is in the problem's ranges, and then closes the part or puts it back.
    fn solve_part(
        &mut self,
        formulation: &mut Formulation,
        search: &mut Search,
        incumbent: &mut Incumbent,
        state: &mut SolveState,
        monitor: &Monitor,
    ) -> Result<PartOutcome, Halt> {
        let old_cost = state.best.cost();
        let allowed = allowed_gap(state);
        let part = self.recentring.recentre(formulation, search, &mut state.costs, old_cost, allowed, monitor)?;
        if part == PartState::NoBetterFlow {
            return Ok(PartOutcome::Closed { bound: old_cost });
        }
        let old_excess = self.recentring.excess_of(old_cost);
        if old_excess <= allowed {
            return Ok(PartOutcome::Closed { bound: old_cost - old_excess.max(0.0) });
        }

        if search_part(formulation, search, incumbent, state, monitor)? == PartState::NoBetterFlow {
            return Ok(PartOutcome::Closed { bound: old_cost });
        }
        // Rounding can steer the move to an extreme point the dearer way, so the flow is offered both before and after
        // that move.
        let answer = state.best.offer_with_exact_splits(&incumbent.values, formulation, &mut state.costs, monitor)?;
        state.best.offer(&incumbent.values, formulation, &mut state.costs, monitor)?;

        let cost = state.best.cost();
        let excess = self.recentring.excess_of(cost);
        let bound_on_terms = incumbent.cutoff() - formulation.problem.rounding_share() * incumbent.cost;
        let gap = excess - bound_on_terms;
        if self.is_small_enough(gap, answer, state) {
            Ok(PartOutcome::Closed { bound: cost - gap.max(0.0) })
        } else if excess <= WORTHWHILE_EXCESS_SHARE * old_excess {
            self.parts.put_back(&formulation.problem, monitor)?;
            Ok(PartOutcome::PutBack)
        } else if let Some(term) = self.dearest_term(formulation, &incumbent.values, &mut state.costs, monitor)? {
            self.parts.put_back_halves(&mut formulation.problem, term, &incumbent.values, monitor)?;
            Ok(PartOutcome::PutBack)
        } else {
            Ok(PartOutcome::Closed { bound: cost - gap })
        }
    }

    /// Whether a part's gap is small enough to close the part. `answer` is the cost of the flow that its search found.
    fn is_small_enough(&self, gap: f64, answer: Priced, state: &SolveState) -> bool {
        let has_run_long = self.parts.terms_taken() > FULL_PROOF_TERMS;
        gap <= allowed_gap(state)
            || gap::is_negligible(gap, answer, &state.costs)
            || (has_run_long && gap::is_rounding(gap, answer))
    }

    /// The term that pays most above its least value at these values of the faces, or `None` if every term is at its
    /// least.
    fn dearest_term(
        &self,
        formulation: &Formulation,
        faces: &ByFace<i64>,
        costs: &mut ArcCosts,
        monitor: &Monitor,
    ) -> Result<Option<TermId>, Halt> {
        let mut dearest = None;
        let mut greatest_excess = 0.0;
        for (index, term) in formulation.problem.terms.enumerated() {
            let term_excess = self.recentring.term_excess(formulation, costs, index, term.value(faces), monitor)?;
            if term_excess > greatest_excess {
                greatest_excess = term_excess;
                dearest = Some(index);
            }
        }
        Ok(dearest)
    }
}

/// Searches the recentred terms from the best flow, and leaves the answer in the incumbent.
fn search_part(
    formulation: &Formulation,
    search: &mut Search,
    incumbent: &mut Incumbent,
    state: &mut SolveState,
    monitor: &Monitor,
) -> Result<PartState, Halt> {
    let problem = &formulation.problem;
    problem.gather(state.best.faces(), &mut incumbent.values, monitor)?;
    incumbent.begin(problem, PART_SEARCH_GAP_SHARE * state.options.gap);

    // A part's bounds do not hold for the whole problem, so they are not reported.
    let options = Options { method: Method::Automatic, ..state.options };
    monitor.without_reports(|monitor| {
        search.run(problem, incumbent, options, CostKind::Surrogate, &mut state.statistics, monitor)
    })?;
    Ok(if incumbent.cost == f64::INFINITY { PartState::NoBetterFlow } else { PartState::Open })
}

/// The amount by which another flow may be cheaper than the best flow, and yet go unfound.
fn allowed_gap(state: &SolveState) -> f64 {
    state.options.gap.max(OPTIMAL_GAP) * PART_GAP_SHARE * state.best.cost().abs()
}

/// The solution once every part is closed. `bound` is the least bound of any part.
fn conclude(bound: f64, state: &SolveState, monitor: &Monitor) -> Solution {
    let cost = state.best.cost();
    let is_optimal = state.options.gap <= OPTIMAL_GAP || gap::is_closed(cost - bound, cost);
    let status = if is_optimal { Status::Optimal } else { Status::WithinGap };
    let rounded_down = bound - PART_BOUND_ROUNDING * (bound.abs() + cost.abs());
    Solution::new(status, Some(cost), rounded_down.max(monitor.bound()))
}
