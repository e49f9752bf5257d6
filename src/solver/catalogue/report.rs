//! The whole result of one plan of a catalogue.

use crate::engine::Status;
use crate::plan::{Conflict, Exception, Plan, PlanSolution};
use crate::solver::outcome::Outcome;
use crate::tolerance::BOUND_MARGIN;

/// All that a solver could tell of a plan, had it solved that plan alone.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlanReport {
    /// Its status, cost, bound and the parts of its cost.
    pub outcome: Outcome,
    /// Why it is infeasible, unless a limit cut the diagnosis short.
    pub conflict: Option<Conflict>,
    /// The limits that its orders miss, if it has best effort.
    pub exceptions: Vec<Exception>,
}

impl PlanReport {
    /// That of a plan that a stop came before.
    pub(super) fn not_begun() -> Self {
        Self {
            outcome: Outcome::of_plan(PlanSolution::stopped(Status::Cancelled)),
            conflict: None,
            exceptions: Vec::new(),
        }
    }

    /// Whether more time could add anything.
    pub(super) fn is_open(&self) -> bool {
        match self.outcome.status {
            Status::Infeasible => self.conflict.is_none(),
            status => status == Status::TimeLimit,
        }
    }

    /// Marks an open plan that a stop has kept from its next try.
    pub(super) fn cancel(&mut self) {
        if self.outcome.status == Status::TimeLimit {
            self.outcome.status = Status::Cancelled;
        }
    }

    /// The share of its cost that may yet be saved, if it has orders.
    pub(super) fn gap(&self) -> Option<f64> {
        self.outcome.objective.map(|cost| 1.0 - self.outcome.bound / cost)
    }

    /// Whether a later and longer try has better orders than these.
    pub(super) fn is_beaten_by(&self, later: &Outcome, plan: &Plan) -> bool {
        match (self.outcome.objective, later.objective) {
            (_, None) => false,
            (None, Some(_)) => true,
            _ if later.status == Status::Optimal => true,
            // Cheaper orders may just miss more, so what counts is that the later try had its full time.
            _ if plan.is_best_effort() => matches!(later.status, Status::TimeLimit | Status::WithinGap),
            (Some(cost), Some(later_cost)) => later_cost <= cost,
        }
    }

    /// Takes the outcome of a later try whose orders replace these.
    pub(super) fn adopt(&mut self, later: Outcome, exceptions: Vec<Exception>) {
        let earlier_bound = self.outcome.bound;
        self.outcome = later;
        self.exceptions = exceptions;
        self.raise_bound(earlier_bound);
    }

    /// Takes what a later try has shown without better orders.
    pub(super) fn learn(&mut self, later: Outcome) {
        if self.outcome.status != Status::Infeasible {
            self.outcome.status = later.status;
            self.outcome.statistics = later.statistics;
            self.raise_bound(later.bound);
        }
    }

    fn raise_bound(&mut self, bound: f64) {
        let highest = self.outcome.objective.map_or(f64::INFINITY, |cost| cost * (1.0 - BOUND_MARGIN));
        self.outcome.bound = self.outcome.bound.max(bound.min(highest));
    }
}
