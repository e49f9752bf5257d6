//! The two shapes of grid that have a method of their own: [`one_stage`], and [`serial`] stages with no limits.
//!
//! Both shapes have one source, in the corner, and only forward and down arcs. Each method also says how much its
//! rounding could have hidden, and *hands over* to the general method where that is too much. The [`probe`] lets both
//! methods take an oracle's costs.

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
    /// The special case whose shape a grid has, if any. The grid's costs and supplies may still make that case hand
    /// over.
    #[inline]
    pub fn of(grid: &Grid, layout: &Layout) -> Option<Self> {
        has_special_shape(grid, layout).then_some(if layout.rows == 2 { Self::OneStage } else { Self::Serial })
    }

    /// The switch that allows this special case.
    pub fn mechanism(self) -> Mechanism {
        match self {
            Self::OneStage => Mechanism::OneStage,
            Self::Serial => Mechanism::SerialRecursion,
        }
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
            answer = answer.plus(fixings.cost);
        }
        if costs.has_oracle() || !answer.proves_optimum() {
            return self.check_at_true_cost(answer, costs, flow, monitor);
        }
        Ok(SpecialCaseOutcome::Solved(answer))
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

/// Whether a grid has its one source in the corner, only forward and down arcs, no order rules, and either two rows or
/// no limits.
#[inline]
fn has_special_shape(grid: &Grid, layout: &Layout) -> bool {
    let has_limits_on_stages = layout.has_limits && layout.rows > 2;
    let has_extras =
        has_limits_on_stages || layout.has_rules || layout.has_up || layout.has_backward || layout.has_diagonal;
    if has_extras || layout.rows.min(layout.columns) <= 1 || layout.supply(grid, (0, 0)) != layout.total_supply {
        return false;
    }

    // The layout says nothing of trimmed rows, where flow could still circle on opposite arcs.
    let down_and_forward = [(1, 0), (0, 1)].map(|head| layout.arc((0, 0), head).map(|arc| arc.kind));
    grid.open_kinds().all(|kind| down_and_forward.contains(&Some(kind)))
}
