//! The whole result of one plan of a catalogue.

use crate::engine::Status;
use crate::plan::{Conflict, Exception, Plan, PlanSolution};
use crate::solver::outcome::Outcome;
use crate::tolerance::BOUND_MARGIN;

/// All that a solver could tell of a plan, had it solved that plan alone.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlanReport {
    /// The plan's status, cost and bound, and the parts of its cost.
    pub outcome: Outcome,
    /// Why the plan is infeasible, unless a limit cut the diagnosis short.
    pub conflict: Option<Conflict>,
    /// The limits that the plan's orders miss, if the plan has best effort.
    pub exceptions: Vec<Exception>,
}

impl PlanReport {
    /// The report of a plan that has had no try yet. Such a plan counts as cancelled if the catalogue is stopped.
    pub(super) fn not_begun() -> Self {
        Self {
            outcome: Outcome::of_plan(PlanSolution::stopped(Status::Cancelled)),
            conflict: None,
            exceptions: Vec::new(),
        }
    }

    /// Whether the plan is open, which means that a longer try could add to this report.
    pub(super) fn is_open(&self) -> bool {
        match self.outcome.status {
            Status::Infeasible => self.conflict.is_none(),
            status => status == Status::TimeLimit,
        }
    }

    /// Marks an open plan as cancelled, after a stop has kept it from its next try.
    pub(super) fn cancel(&mut self) {
        if self.outcome.status == Status::TimeLimit {
            self.outcome.status = Status::Cancelled;
        }
    }

    /// The share of the plan's cost that may yet be saved, if the plan has orders.
    pub(super) fn gap(&self) -> Option<f64> {
        self.outcome.objective_with_lookahead().map(|cost| 1.0 - self.outcome.bound_with_lookahead() / cost)
    }

    /// Whether a later and longer try has better orders than the reported ones.
    pub(super) fn is_beaten_by(&self, later: &Outcome, plan: &Plan) -> bool {
        match (self.outcome.objective_with_lookahead(), later.objective_with_lookahead()) {
            (_, None) => false,
            (None, Some(_)) => true,
            _ if later.status == Status::Optimal => true,
            // Cheaper orders may just miss more, so what counts is that the later try had its full time.
            _ if plan.is_best_effort() || plan.lookahead() > 0 => {
                matches!(later.status, Status::TimeLimit | Status::WithinGap)
            }
            (Some(cost), Some(later_cost)) => later_cost <= cost,
        }
    }

    /// Takes the outcome of a later try whose orders replace the reported ones.
    pub(super) fn adopt(&mut self, later: Outcome, exceptions: Vec<Exception>) {
        let earlier_bound = self.outcome.bound_with_lookahead();
        self.outcome = later;
        self.exceptions = exceptions;
        self.raise_bound(earlier_bound);
    }

    /// Takes the status, the statistics and the bound of a later try that found no better orders.
    pub(super) fn learn(&mut self, later: Outcome) {
        if self.outcome.status != Status::Infeasible {
            self.outcome.status = later.status;
            self.outcome.statistics = later.statistics;
            self.raise_bound(later.bound_with_lookahead());
        }
    }

    /// Raises the reported bound to `bound`, which covers any further periods too, but keeps it under the reported cost.
    fn raise_bound(&mut self, bound: f64) {
        let highest = self.outcome.objective.map_or(f64::INFINITY, |cost| cost * (1.0 - BOUND_MARGIN));
        let of_own_periods = bound - self.outcome.further_cost;
        self.outcome.bound = self.outcome.bound.max(of_own_periods.min(highest));
    }
}
