//! The down arcs into a stage's row, which carry its orders.

use super::arc_row::ArcRow;
use super::layout::OrderArcs;
use super::memory::GridMemory;
use super::scope::{ScopedPlan, Sizes};
use crate::error::require;
use crate::math::Sum;
use crate::model::{ArcKind, Grid, Tariff, UNLIMITED};
use crate::plan::counting::{OrderCost, OrderRules, PlanCosts};
use crate::plan::model::{Field, PriceBreaks};
use crate::runtime::{Buffer, Halt, Watch};

/// An order may take up to this many vehicles.
const MAX_VEHICLES: i64 = 100_000;

/// One stage's orders, as its grid is to see them.
pub(super) struct StageOrders<'a> {
    pub scoped: &'a ScopedPlan<'a>,
    pub stage: usize,
    pub arcs: OrderArcs,
    /// No order can be larger, whatever its capacity.
    pub largest: i64,
}

impl StageOrders<'_> {
    /// Opens the arcs, with their capacities, and with the cost of an order that has one price and one vehicle.
    pub fn set_linear_arcs(&self, grid: &mut Grid, row: &mut ArcRow, watch: &Watch) -> Result<(), Halt> {
        let stage = &self.scoped.plan.stages[self.stage];
        let setup_cost = stage.series(Field::SetupCost);
        let unit_cost = stage.series(Field::UnitCost);
        let vehicle_cost = stage.series(Field::VehicleCost);
        let is_limited = !stage.series(Field::Capacity).is_always(f64::INFINITY);
        let one_unit = self.scoped.counting.unit.quantity(1);

        // The last column takes the leftovers, for nothing.
        row.reset(grid.columns(), 0, watch)?;
        row.capacities[grid.columns() - 1] = UNLIMITED;

        for period in 0..self.arcs.releases {
            let column = self.arcs.first_column + period;
            row.capacities[column] = if is_limited { self.scoped.capacity(self.stage, period) } else { UNLIMITED };
            row.setups[column] = setup_cost.at(period) + vehicle_cost.at(period);
            row.prices[column] = unit_cost.at(period) * one_unit;
        }
        watch.spend(8 * self.arcs.releases)?;
        Ok(row.write(grid, ArcKind::Down, self.arcs.row)?)
    }

    /// Adds any minimums and multiples, and any costs that are not linear. `row` holds the arcs as they were opened.
    pub fn set_rules_and_tariffs(
        &self,
        grid: &mut Grid,
        row: &ArcRow,
        tariffs: &mut OrderTariffs,
        memory: &mut GridMemory,
        watch: &Watch,
    ) -> Result<(), Halt> {
        let ScopedPlan { plan, counting, scope, .. } = *self.scoped;
        let stage = &plan.stages[self.stage];
        let has_breaks = || stage.price_lists().iter().any(|list| !list.is_empty());
        let has_vehicles = || !stage.series(Field::VehicleCost).is_always(0.0);
        let has_tariffs = scope.has_costs && (has_breaks() || has_vehicles());
        let has_rules = scope.sizes == Sizes::Legal && stage.has_order_rules();
        if !has_rules && !has_tariffs {
            return Ok(());
        }

        for period in 0..self.arcs.releases {
            let arc = self.arcs.arc(period);
            if has_rules {
                let rules = OrderRules::of(stage, period, counting);
                grid.set_order_rules(arc, rules.minimum, rules.multiple)?;
            }
            if has_tariffs {
                let largest = self.largest.min(row.capacities[arc.column]);
                grid.set_tariffs(arc, tariffs.table(self.scoped, self.stage, period, largest, memory, watch)?)?;
            }
            watch.spend(20)?;
        }
        Ok(())
    }
}

/// Turns the cost of an order into a grid's tariffs.
#[derive(Debug, Default)]
pub(super) struct OrderTariffs {
    /// The orders at which a tariff starts.
    starts: Buffer<i64>,
}

impl OrderTariffs {
    /// The cost of an order of up to `largest`, with a tariff for each price break and each vehicle.
    fn table(
        &mut self,
        scoped: &ScopedPlan,
        index: usize,
        period: usize,
        largest: i64,
        memory: &mut GridMemory,
        watch: &Watch,
    ) -> Result<Vec<Tariff>, Halt> {
        let ScopedPlan { plan, counting, .. } = *scoped;
        let stage = &plan.stages[index];
        let cost = OrderCost::with_margin(stage, counting, counting.leeway(plan.stages()));

        let vehicle_size = stage.at(Field::VehicleSize, period);
        let has_vehicles = stage.at(Field::VehicleCost, period) > 0.0;
        let full_loads = if has_vehicles { counting.full_loads(largest, vehicle_size) } else { 0 };
        require!(
            full_loads < MAX_VEHICLES,
            TooLarge,
            "stage {index}, vehicle size, period {period}: an order could take over {MAX_VEHICLES} vehicles"
        );

        self.starts.clear();
        self.starts.push(1, watch)?;
        let loads = 1..full_loads as usize + 1;
        self.starts.extend(loads.map(|loads| counting.load_of(loads as i64, vehicle_size) + 1), watch)?;
        for kind in PriceBreaks::ALL {
            let tiers = 0..stage.price_list(kind).len();
            self.starts.extend(tiers.map(|tier| cost.tier_start(kind, tier).clamp(1, largest + 1)), watch)?;
        }
        self.starts.sort_and_dedup();

        memory.claim(self.starts.len() * size_of::<Tariff>(), watch)?;
        watch.spend((60 + 4 * stage.price_list(PriceBreaks::Incremental).len()) * self.starts.len())?;
        let tariffs = self.starts.iter().map(|&start| {
            let mut costs = PlanCosts::default();
            let price = counting.unit.rate(cost.add(period, start, &mut costs));
            Tariff::new(start, Sum::of(costs.total()), price)
        });
        Ok(Tariff::table(tariffs, self.starts.len())?)
    }
}
