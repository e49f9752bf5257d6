//! The two shapes of grid that have a method of their own: [`one_stage`], and [`serial`] stages with no limits.
//!
//! Both shapes draw on one source, in a corner. Each method also says how much its rounding could have hidden, and
//! *hands over* to the general method where that is too much. The [`probe`] lets both methods take an oracle's costs.

mod answer;
mod one_stage;
mod probe;
mod serial;

pub(super) use answer::SpecialCaseOutcome;

use super::gap;
use crate::faces::ArcCosts;
use crate::mechanism::Mechanism;
use crate::model::{Grid, Layout};
use crate::runtime::{Halt, Monitor};
use crate::search::EndedBy;
use answer::Answer;
use one_stage::OneStage;
use probe::Probe;
use serial::Serial;

/// A shape of grid that has a method of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SpecialCase {
    OneStage,
    Serial,
}

impl SpecialCase {
    /// The special case whose shape a grid has, if any. The grid's arcs, costs and supplies may still make that case
    /// hand over.
    #[inline]
    pub fn of(grid: &Grid, layout: &Layout) -> Option<Self> {
        if layout.has_up || layout.has_diagonal || layout.rows.min(layout.columns) <= 1 {
            None
        } else if layout.rows == 2 {
            Some(Self::OneStage)
        } else {
            is_serial(grid, layout).then_some(Self::Serial)
        }
    }

    /// The switch that allows this special case.
    pub fn mechanism(self) -> Mechanism {
        match self {
            Self::OneStage => Mechanism::OneStage,
            Self::Serial => Mechanism::SerialRecursion,
        }
    }

    /// Whether this special case may take far longer than the general method takes to find a first flow.
    pub fn may_run_long(self, layout: &Layout) -> bool {
        self == Self::Serial || layout.has_limits || layout.has_backward
    }

    /// The name under which the statistics record this special case.
    pub fn ended_by(self) -> EndedBy {
        match self {
            Self::OneStage => EndedBy::OneStage,
            Self::Serial => EndedBy::SerialRecursion,
        }
    }
}

/// The memory of the special cases, which is kept for the next solve.
#[derive(Debug, Default)]
pub(super) struct SpecialCases {
    one_stage: OneStage,
    serial: Serial,
    probe: Probe,
}

impl SpecialCases {
    /// Writes an optimal flow to `flow`, which must hold zeros, or else hands over and leaves the zeros.
    #[inline]
    pub fn solve(
        &mut self,
        case: SpecialCase,
        layout: &Layout,
        costs: &mut ArcCosts,
        flow: &mut [i64],
        monitor: &Monitor,
    ) -> Result<SpecialCaseOutcome, Halt> {
        self.probe.begin();
        let outcome = match case {
            SpecialCase::OneStage => self.one_stage.solve(layout, costs, &mut self.probe, flow, monitor)?,
            SpecialCase::Serial => self.serial.solve(layout, costs, &mut self.probe, flow, monitor)?,
        };
        let SpecialCaseOutcome::Solved(mut answer) = outcome else { return Ok(outcome) };
        if let Some(fixings) = costs.price_fixings(monitor)? {
            answer = answer.plus_constant(fixings.cost);
        }
        // The arcs of a cycle have been asked for their last prices, and have no call to spare for a doomed answer.
        if costs.has_oracle() && layout.has_backward && !self.may_stand(answer) {
            flow.fill(0);
            return Ok(SpecialCaseOutcome::HandedOver);
        }
        if costs.has_oracle() || !answer.proves_optimum() {
            return self.check_at_true_cost(answer, costs, flow, monitor);
        }
        Ok(SpecialCaseOutcome::Solved(answer))
    }

    /// Whether an answer on the oracle's chords proves the optimum if the chords are exact at its flow.
    fn may_stand(&self, answer: Answer) -> bool {
        let no_flow = self.probe.cost_of_no_flow();
        answer.with_oracle_cost(answer.cost + no_flow.cost, no_flow).proves_optimum()
    }

    /// Prices the flow at its true cost. The answer stands if its error bound is then small enough, and otherwise the
    /// flow is erased and the grid is handed over.
    fn check_at_true_cost(
        &self,
        answer: Answer,
        costs: &mut ArcCosts,
        flow: &mut [i64],
        monitor: &Monitor,
    ) -> Result<SpecialCaseOutcome, Halt> {
        let priced = costs.price_surveyed_flow(flow, monitor)?;
        let answer = if costs.has_oracle() {
            answer.with_oracle_cost(priced.cost, self.probe.cost_of_no_flow())
        } else {
            answer.with_cost(priced.cost)
        };

        if answer.proves_optimum() || gap::is_negligible(answer.error_bound, priced, costs) {
            return Ok(SpecialCaseOutcome::Solved(answer));
        }
        flow.fill(0);
        Ok(SpecialCaseOutcome::HandedOver)
    }
}

/// Whether a grid is serial stages: it has its one source in the corner, only forward and down arcs, and no limits or
/// order rules.
#[inline]
fn is_serial(grid: &Grid, layout: &Layout) -> bool {
    let has_extras = layout.has_limits || layout.has_rules || layout.has_backward;
    if has_extras || layout.supply(grid, (0, 0)) != layout.total_supply {
        return false;
    }

    // The layout says nothing of trimmed rows, where flow could still circle on opposite arcs.
    let down_and_forward = [(1, 0), (0, 1)].map(|head| layout.arc((0, 0), head).map(|arc| arc.kind));
    grid.open_kinds().all(|kind| down_and_forward.contains(&Some(kind)))
}
