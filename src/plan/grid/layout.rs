//! Where a plan's cells and orders lie in its grid.
//!
//! Row 0 is the supplier, and row s + 1 is stage s. Each stage's periods are shifted by the lead times of the stages
//! after it, so that every order is a down arc. A last column takes whatever is left over.

use crate::model::{ArcId, ArcKind};
use crate::plan::model::Plan;
use crate::runtime::{Buffer, Step, Watch};

#[derive(Debug, Default)]
pub(super) struct PlanLayout {
    /// By stage: the column of its period 0.
    first_columns: Buffer<usize>,
}

impl PlanLayout {
    #[inline]
    pub fn arrange(&mut self, plan: &Plan, watch: &Watch) -> Step {
        self.first_columns.reset(plan.stages(), 0, watch)?;
        for stage in (1..plan.stages()).rev() {
            // A stage that can never receive an order needs no shift.
            let lead_time = plan.stages[stage].lead_time();
            let shift = if lead_time < plan.periods() { lead_time } else { 0 };
            self.first_columns[stage - 1] = self.first_columns[stage] + shift;
        }
        Ok(())
    }

    #[inline]
    pub fn rows(&self) -> usize {
        self.first_columns.len() + 1
    }

    #[inline]
    pub fn columns(&self, plan: &Plan) -> usize {
        self.first_columns[0] + plan.periods() + 1
    }

    /// The row and column of a stage's period 0. Its later periods follow in that row.
    #[inline]
    pub fn first_vertex(&self, stage: usize) -> (usize, usize) {
        (stage + 1, self.first_columns[stage])
    }

    /// The arcs of a stage's orders.
    #[inline]
    pub fn order_arcs(&self, plan: &Plan, stage: usize) -> OrderArcs {
        let lead_time = plan.stages[stage].lead_time().min(plan.periods());
        OrderArcs {
            row: stage,
            first_column: self.first_columns[stage] + lead_time,
            releases: plan.periods() - lead_time,
        }
    }
}

/// Down arcs side by side, one for each period of release.
#[derive(Clone, Copy)]
pub(super) struct OrderArcs {
    pub row: usize,
    pub first_column: usize,
    /// The number of periods in which an order would arrive within the horizon.
    pub releases: usize,
}

impl OrderArcs {
    #[inline]
    pub fn arc(self, release: usize) -> ArcId {
        ArcId::new(ArcKind::Down, self.row, self.first_column + release)
    }
}
