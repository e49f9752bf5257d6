//! The supplies of a plan's grid.
//!
//! Each cell has a *baseline*: the stock at which nothing flows forward or backward from it. The cell's vertex takes
//! what must arrive for the stock to get from the baseline of the period before to its own.

use super::layout::PlanLayout;
use super::scope::ScopedPlan;
use super::stock_cost::StockCost;
use crate::error::require;
use crate::model::Grid;
use crate::plan::counting::StockCell;
use crate::runtime::{Buffer, Halt, Monitor};

/// The supplies and the baselines of the grid that was built last, in units.
#[derive(Debug, Default)]
pub(super) struct Supplies {
    by_vertex: Buffer<i64>,
    /// The baseline of each cell.
    baselines: Buffer<i64>,
    /// The sum of what the cells take from the grid, as demands.
    pub taken: i64,
    /// The sum of what the cells give to the grid, where a baseline lies under the stock that is there already.
    given: i64,
}

/// Whether a baseline rises to the stock that is there already, so that no cell gives anything.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Netting {
    On,
    Off,
}

impl Netting {
    #[inline]
    fn only_if(is_possible: bool) -> Self {
        if is_possible { Self::On } else { Self::Off }
    }
}

impl Supplies {
    /// Sets the supplies of a grid whose source holds `source`, and returns the most that any order can be.
    pub fn set(
        &mut self,
        grid: &mut Grid,
        layout: &PlanLayout,
        scoped: &ScopedPlan,
        source: i64,
        monitor: &Monitor,
    ) -> Result<i64, Halt> {
        let plan = scoped.plan;
        self.by_vertex.reset(grid.vertices(), 0, monitor)?;
        self.baselines.reset(plan.cells(), 0, monitor)?;
        self.taken = 0;
        self.given = 0;

        for stage in 0..plan.stages() {
            // Nothing draws on the last stage, so its stock on hand can be netted against its later needs.
            let is_last = stage + 1 == plan.stages();
            if scoped.pays_only_holding(stage) {
                let wanted = scoped.cells_of(stage).map(|cell| (cell, cell.floor));
                self.add_stage(layout, stage, wanted, Netting::only_if(is_last));
                monitor.spend(4 * plan.periods())?;
            } else {
                let costs = || StockCost::of_stage(scoped, stage);
                let has_hard_floors = || costs().all(|cost| cost.cheapest() == cost.allowed.lo);
                let wanted = scoped.cells_of(stage).zip(costs()).map(|(cell, cost)| (cell, cost.cheapest()));
                self.add_stage(layout, stage, wanted, Netting::only_if(is_last && has_hard_floors()));
                monitor.spend(100 * plan.periods())?;
            }
        }

        let total_supply = source.saturating_add(self.given);
        require!(
            total_supply <= scoped.counting.largest_supply,
            TooLarge,
            "the plan may need over 2^53 of its smallest unit, {}",
            scoped.counting.unit.quantity(1)
        );
        self.by_vertex[0] = source;
        self.by_vertex[grid.vertices() - 1] = self.taken - total_supply;
        grid.set_supplies(&self.by_vertex)?;
        Ok(if plan.stages() == 1 { source } else { total_supply })
    }

    /// Sets a stage's baselines and supplies, from each cell and the stock that is wanted there.
    #[inline(always)]
    fn add_stage(
        &mut self,
        layout: &PlanLayout,
        stage: usize,
        wanted: impl Iterator<Item = (StockCell, i64)>,
        netting: Netting,
    ) {
        let row = layout.stock_row(stage);
        let supplies = &mut self.by_vertex[row.row * layout.columns()..];
        let baselines = &mut self.baselines[stage * layout.periods()..];

        // `need` is what must have arrived so far, for the stock to be at its baseline.
        let mut need = 0;
        let mut taken = self.taken;
        let mut given = self.given;
        for (period, ((cell, wanted), baseline)) in wanted.zip(baselines).enumerate() {
            let before = need;
            need = (wanted - cell.projected).max(if netting == Netting::On { before } else { i64::MIN });
            supplies[row.column(period)] = before - need;
            *baseline = cell.projected + need;
            taken = taken.saturating_add((need - before).max(0));
            given = given.saturating_add((before - need).max(0));
        }
        self.taken = taken;
        self.given = given;
    }

    /// A stage's baselines, by period.
    #[inline]
    pub fn baselines(&self, stage: usize, periods: usize) -> &[i64] {
        &self.baselines[stage * periods..][..periods]
    }
}
