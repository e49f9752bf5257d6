//! The *general method*, which solves any grid.
//!
//! The method builds the dual graph and the faces' windows, which give a first flow or show that there is none. The
//! method then searches on curves that nowhere exceed the true costs, and samples the costs at each answer, until the
//! curves are exact at the answer. A gap that is still open then is rounding, and goes to the exact proof.

use super::exact_proof::ExactProof;
use super::gap;
use super::solution::{Ending, NoOptimum, Solution, Status};
use super::state::SolveState;
use crate::Error;
use crate::faces::{Circulation, Cut, Feasibility, Fit, Formulation, mark_cycles};
use crate::mechanism::Mechanism;
use crate::model::{Grid, Layout};
use crate::runtime::{Halt, Monitor};
use crate::search::{CostKind, Cutoff, EndedBy, Incumbent, Search};
use crate::tolerance::{ABSOLUTE_GAP_SHARE, GAP_RESERVE};
use crate::tuning::engine::GRACE_AFTER_STOP;

/// The memory of the general method, which is kept for the next solve.
#[derive(Debug, Default)]
pub(super) struct GeneralMethod {
    formulation: Formulation,
    search: Search,
    incumbent: Incumbent,
    exact_proof: ExactProof,
}

impl GeneralMethod {
    /// Solves the grid, and leaves its flow in `state.best`.
    pub fn solve(&mut self, layout: &Layout, state: &mut SolveState, monitor: &Monitor) -> Result<Ending, Halt> {
        state.statistics.ended_by = EndedBy::NoSearch;
        if let Some(start) = &mut state.start {
            let priced = start.price(&mut state.costs, monitor)?;
            state.best.report(priced.cost, monitor);
        }
        if let Some(reason) = self.find_first_flow(layout, state, monitor)? {
            return Ok(Ending::NoOptimum(reason));
        }

        match Circulation::of(&self.formulation.graph, &mut state.costs, monitor)? {
            Circulation::AtMost(0) => {}
            Circulation::AtMost(circling) => self.widen_windows(layout, circling, monitor)?,
            Circulation::Unbounded(arc) => {
                // Under order rules, the windows do not yet prove that there is a flow to improve.
                let has_flow = !layout.has_rules || self.has_any_flow(layout, state, monitor)?;
                return Ok(Ending::NoOptimum(if has_flow { NoOptimum::Cycle(arc) } else { NoOptimum::OrderRules }));
            }
        }
        if let Some(start) = state.start {
            state.best.offer_start(start.flow, &self.formulation, layout, &mut state.costs, monitor)?;
        }
        self.optimise(layout, state, monitor)
    }

    /// Builds the dual graph and the windows, unless those of the last solve still hold, and offers a flow that meets
    /// every bound. Returns the reason if there is no such flow.
    pub fn find_first_flow(
        &mut self,
        layout: &Layout,
        state: &mut SolveState,
        monitor: &Monitor,
    ) -> Result<Option<NoOptimum>, Halt> {
        let grid = state.costs.grid;
        if !(self.formulation.is_kept_for(layout, &state.costs) && monitor.may_use(Mechanism::GraphReuse)) {
            self.formulation.build_graph(grid, layout, monitor)?;
            mark_cycles(&mut self.formulation.graph, grid, monitor)?;
            if let Some(reason) = self.why_infeasible(grid, layout, monitor)? {
                return Ok(Some(reason));
            }
            self.formulation.keep_for(layout);
        }
        state.best.begin(&self.formulation, layout, &mut state.costs, monitor)?;
        Ok(None)
    }

    /// Searches on curves that nowhere exceed the costs, and refines the curves until they are exact at the answer.
    fn optimise(&mut self, layout: &Layout, state: &mut SolveState, monitor: &Monitor) -> Result<Ending, Halt> {
        self.formulation.arrange(layout, &state.costs, monitor)?;
        loop {
            let fit = self.formulation.draw_curves(&mut state.costs, monitor)?;
            if self.formulation.build_terms(&state.costs, monitor)?.is_infeasible() {
                return Ok(Ending::NoOptimum(NoOptimum::OrderRules));
            }
            self.add_fixings_to_problem(state, monitor)?;
            if self.search(fit, state, monitor)?.is_infeasible() {
                return Ok(Ending::NoOptimum(NoOptimum::OrderRules));
            }
            // A search that has not shown infeasibility ends without a flow only because of the caller's cutoff.
            if monitor.bound() >= state.options.cutoff.highest() || self.incumbent.cost == f64::INFINITY {
                return Ok(Ending::Solved(Solution::new(Status::Cutoff, None, monitor.bound())));
            }

            let samples_in_curves = state.costs.samples_taken;
            state.best.offer(&self.incumbent.values, &self.formulation, &mut state.costs, monitor)?;
            if let Some(status) = self.proved_status(monitor.bound(), state) {
                return Ok(Ending::Solved(Solution::new(status, Some(state.best.cost()), monitor.bound())));
            }

            state.best.sample_last_offer(&self.formulation.graph, &mut state.costs, monitor)?;
            if state.costs.samples_taken == samples_in_curves {
                // The curves were right at the answer, so what is left of the gap is rounding.
                let cost = state.best.cost();
                if self.is_negligible(cost - monitor.bound(), state) {
                    return Ok(Ending::Solved(Solution::new(Status::Optimal, Some(cost), monitor.bound())));
                }
                if state.is_best_ruled_out() {
                    state.options.gap = 0.0;
                }
                let Self { formulation, search, incumbent, exact_proof } = self;
                let solution = exact_proof.run(formulation, search, incumbent, state, monitor);
                state.statistics.ended_by = EndedBy::ExactProof;
                return solution.map(Ending::Solved);
            }
        }
    }

    /// Adds the fixings' constant to that of the new terms. The search then counts it in every cost, bound and gap.
    fn add_fixings_to_problem(&mut self, state: &mut SolveState, monitor: &Monitor) -> Result<(), Halt> {
        if let Some(fixings) = state.costs.price_fixings(monitor)? {
            let problem = &mut self.formulation.problem;
            let revenue = 0.5 * (fixings.gross - fixings.cost);
            problem.constant += fixings.cost;
            problem.rounding += problem.rounding_share() * revenue;
        }
        Ok(())
    }

    /// Finds the windows for flows in which nothing circles, or else the reason why the bounds allow no flow.
    fn why_infeasible(&mut self, grid: &Grid, layout: &Layout, monitor: &Monitor) -> Result<Option<NoOptimum>, Halt> {
        if let Some(arc) = self.formulation.graph.arc_without_flow() {
            return Ok(Some(NoOptimum::ArcRules(arc)));
        }

        self.formulation.graph.set_flow_ceiling(layout.total_supply, 0)?;
        if self.formulation.find_windows(monitor)?.is_infeasible() {
            let Formulation { graph, windows, .. } = &self.formulation;
            let cut = Cut::across(windows.cut_edges(), graph, grid, layout, monitor)?;
            return Ok(Some(NoOptimum::Cut(cut)));
        }
        Ok(None)
    }

    /// Finds the windows again, for flows that send up to `circling` units around cycles.
    fn widen_windows(&mut self, layout: &Layout, circling: i64, monitor: &Monitor) -> Result<(), Halt> {
        self.formulation.graph.set_flow_ceiling(layout.total_supply, circling)?;
        // The windows stay feasible, because a higher limit on the arcs' flows loses no flow.
        let _ = self.formulation.find_windows(monitor)?;
        Ok(())
    }

    /// Whether any flow meets the order rules, which a search with every arc free decides. That search's flow and
    /// bounds say nothing of the true costs, so they are dropped.
    fn has_any_flow(&mut self, layout: &Layout, state: &mut SolveState, monitor: &Monitor) -> Result<bool, Halt> {
        state.costs.are_ignored = true;
        state.options.cutoff = Cutoff::NONE;
        state.best.forget();
        let ending = monitor.without_reports(|monitor| self.optimise(layout, state, monitor));
        state.best.forget();
        Ok(matches!(ending?, Ending::Solved(_)))
    }

    /// Runs the search from the best flow. The search leaves its bound with the monitor, and its answer in the
    /// incumbent, unless the caller's cutoff rules out every flow. `Infeasible` means that no flow meets the order
    /// rules.
    fn search(&mut self, fit: Fit, state: &mut SolveState, monitor: &Monitor) -> Result<Feasibility, Halt> {
        let problem = &self.formulation.problem;
        problem.gather(state.best.faces(), &mut self.incumbent.values, monitor)?;
        self.incumbent.begin(problem, (state.options.gap - GAP_RESERVE).max(0.0));
        self.incumbent.allow_absolute_gap(ABSOLUTE_GAP_SHARE * state.options.absolute_gap);
        self.incumbent.count_outside_cost(state.options.outside_cost);
        self.incumbent.rule_out(state.options.cutoff, problem);
        if state.start.is_some() {
            self.incumbent.trust();
        }

        let kind = match fit {
            Fit::Exact => CostKind::True,
            Fit::LowerBound => CostKind::Surrogate,
        };
        let searched =
            self.search.run(problem, &mut self.incumbent, state.options, kind, &mut state.statistics, monitor);
        if let Err(stop) = searched {
            self.save_answer_after_stop(state, monitor)?;
            return Err(stop.into());
        }

        if self.incumbent.cutoff() == f64::INFINITY {
            return Ok(Feasibility::Infeasible);
        }
        monitor.note_bound(problem.bound_from(self.incumbent.cutoff()));
        Ok(Feasibility::Feasible)
    }

    /// Offers the incumbent of a stopped search, within [`GRACE_AFTER_STOP`]. If that time runs out, the earlier best
    /// flow stands.
    fn save_answer_after_stop(&self, state: &mut SolveState, monitor: &Monitor) -> Result<(), Error> {
        if self.incumbent.cost == f64::INFINITY {
            return Ok(());
        }

        let offered = monitor.with_grace(GRACE_AFTER_STOP, |monitor| {
            state.best.offer_after_stop(&self.incumbent.values, &self.formulation, &mut state.costs, monitor)
        });
        match offered {
            Ok(_) | Err(Halt::Stopped(_)) => Ok(()),
            Err(Halt::Failed(error)) => Err(error),
        }
    }

    /// The status of the best flow under this bound, or `None` if the gap is too wide to end the solve.
    fn proved_status(&self, bound: f64, state: &SolveState) -> Option<Status> {
        let cost = state.best.cost();
        let gap = cost - bound;
        let allowed_gap = state.options.absolute_gap.max(state.options.gap * cost.abs());
        // A gap that is larger than rounding may come from curves that lie under the costs, and hide a better flow.
        let is_rounding = state.best.priced().is_some_and(|best| gap::is_rounding(gap, best));

        if gap::is_closed(gap, cost.abs().max(cost + state.options.outside_cost))
            || (is_rounding && self.is_negligible(gap, state))
        {
            Some(Status::Optimal)
        } else if gap <= allowed_gap && !state.is_best_ruled_out() {
            Some(Status::WithinGap)
        } else {
            None
        }
    }

    /// Whether the best flow needs no exact proof for a gap that is known to be rounding.
    fn is_negligible(&self, gap: f64, state: &SolveState) -> bool {
        let may_cancel = self.formulation.problem.rounding > 0.0;
        may_cancel && state.best.priced().is_some_and(|best| gap::is_negligible(gap, best, &state.costs))
    }
}
