//! The supplies of a plan's grid.
//!
//! Each cell has a *level*: the stock at which nothing flows forward or backward from it. Its vertex takes what must
//! arrive for the stock to get from the last level to this one.

use super::layout::PlanLayout;
use super::scope::ScopedPlan;
use super::stock_cost::StockCost;
use crate::error::require;
use crate::model::{Grid, MAX_QUANTITY};
use crate::runtime::{Buffer, Halt, Watch};

#[derive(Debug, Default)]
pub(super) struct Supplies {
    by_vertex: Buffer<i64>,
    /// By cell.
    levels: Buffer<i64>,
    /// What all cells together take.
    pub taken: i64,
}

impl Supplies {
    /// Sets the supplies of a grid whose source holds `source`, and returns the most that any order can be.
    pub fn set(
        &mut self,
        grid: &mut Grid,
        layout: &PlanLayout,
        scoped: &ScopedPlan,
        source: i64,
        watch: &Watch,
    ) -> Result<i64, Halt> {
        let plan = scoped.plan;
        let periods = plan.periods();
        self.by_vertex.reset(grid.vertices(), 0, watch)?;
        self.levels.reset(plan.cells(), 0, watch)?;

        let mut taken = 0_i64;
        let mut given = 0_i64;
        for stage in 0..plan.stages() {
            // Nothing draws on the last stage, so its stock on hand can be netted against its later needs.
            let is_netted = stage + 1 == plan.stages() && !plan.stages[stage].allows_backlog();
            let stock_cost = StockCost::of_stage(scoped, stage);
            let supplies = &mut self.by_vertex[grid.vertex_index(layout.first_vertex(stage))..][..periods];
            let outputs = supplies.iter_mut().zip(&mut self.levels[stage * periods..]);

            // What must have arrived so far, for the stock to be at its level.
            let mut need = 0;
            for ((period, cell), (supply, level)) in scoped.cells_of(stage).enumerate().zip(outputs) {
                let wanted = if cell.allows_backlog { stock_cost(period, cell).cheapest() } else { cell.floor };
                let before = need;
                need = (wanted - cell.projected).max(if is_netted { before } else { i64::MIN });
                *supply = before - need;
                *level = cell.projected + need;
                taken = taken.saturating_add((need - before).max(0));
                given = given.saturating_add((before - need).max(0));
            }
            watch.spend(4 * periods)?;
        }

        self.taken = taken;
        let total_supply = source.saturating_add(given);
        require!(
            total_supply <= MAX_QUANTITY,
            TooLarge,
            "the plan may need over 2^53 of its smallest unit, {}",
            scoped.counting.unit.quantity(1)
        );
        self.by_vertex[0] = source;
        self.by_vertex[grid.vertices() - 1] = taken - total_supply;
        grid.set_supplies(&self.by_vertex)?;
        Ok(if plan.stages() == 1 { source } else { total_supply })
    }

    /// A stage's levels, by period.
    #[inline]
    pub fn levels(&self, stage: usize, periods: usize) -> &[i64] {
        &self.levels[stage * periods..][..periods]
    }
}
