//! The down arcs into a stage's row, which carry its orders.

use super::arc_row::ArcRowBuffer;
use super::layout::OrderArcs;
use super::memory::GridMemory;
use super::order_tariffs::{Freight, FreightContext, OrderTariffs, PossibleOrder};
use super::scope::{ScopedPlan, Sizes};
use crate::model::{Grid, UNLIMITED};
use crate::plan::counting::CountedRules;
use crate::plan::model::Field;
use crate::runtime::{Halt, Monitor, Step};

/// The orders of a stage or a further supplier, as the grid is to see them.
pub(super) struct RowOrders<'a> {
    pub scoped: &'a ScopedPlan<'a>,
    /// The index of the plan's row that places these orders.
    pub index: usize,
    pub arcs: OrderArcs<'a>,
    /// The most units that any order can hold on this grid, whatever its capacity.
    pub largest: i64,
    /// About how many units the plan needs in a period.
    pub usual: i64,
}

impl RowOrders<'_> {
    /// Opens the arcs in `row`, with their capacities and the cost of an order that has one price and one vehicle.
    #[inline]
    pub fn add_linear_arcs(&self, row: &mut ArcRowBuffer, monitor: &Monitor) -> Step {
        let stage = &self.scoped.plan.rows[self.index];
        if stage.series(Field::Capacity).is_always(f64::INFINITY) {
            self.arcs.fill(&mut row.capacities, UNLIMITED);
        } else {
            self.arcs.set(&mut row.capacities, |period| self.scoped.capacity(self.index, period));
        }

        if self.scoped.scope.has_costs {
            let setup_cost = stage.series(Field::SetupCost);
            let vehicle_cost = stage.series(Field::VehicleCost);
            match (setup_cost.stored(), vehicle_cost.stored()) {
                ([setup], [vehicle]) => self.arcs.fill(&mut row.setups, setup + vehicle),
                _ => self.arcs.set(&mut row.setups, |period| setup_cost.at(period) + vehicle_cost.at(period)),
            }

            let one_unit = self.scoped.counting_of(self.index).unit.quantity(1);
            let in_packs =
                |period| self.scoped.order_counting(self.index, period).unit.rate(stage.at(Field::UnitCost, period));
            match stage.series(Field::UnitCost).stored() {
                _ if !self.scoped.counting.has_exact_rules() => self.arcs.set(&mut row.prices, in_packs),
                [price] => self.arcs.fill(&mut row.prices, price * one_unit),
                prices => self.arcs.set(&mut row.prices, |period| prices[period] * one_unit),
            }
        }
        monitor.spend(8 * self.arcs.releases)
    }

    /// Adds any minimums and multiples, and any costs that are not linear. `row` holds the arcs as they were opened.
    pub fn set_rules_and_tariffs(
        &self,
        grid: &mut Grid,
        row: &ArcRowBuffer,
        tariffs: &mut OrderTariffs,
        memory: &mut GridMemory,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        let ScopedPlan { plan, scope, .. } = *self.scoped;
        let stage = &plan.rows[self.index];
        let has_breaks = || stage.price_lists().iter().any(|list| !list.is_empty());
        let has_vehicles = || !stage.series(Field::VehicleCost).is_always(0.0);
        let has_tariffs = scope.has_costs && (has_breaks() || has_vehicles());
        let has_rules = scope.sizes == Sizes::Legal && stage.has_order_rules();
        if !has_rules && !has_tariffs {
            return Ok(());
        }

        let counting = self.scoped.counting_of(self.index);
        let context = FreightContext::of(self.scoped, self.index, self.usual);
        for period in 0..self.arcs.releases {
            let arc = self.arcs.arc(period);
            if has_rules {
                let rules = CountedRules::of(stage, period, counting);
                grid.set_order_rules(arc, rules.minimum, rules.multiple)?;
            }
            if has_tariffs {
                let largest = self.largest.min(row.capacities[arc.column]);
                let order = PossibleOrder { index: self.index, period, largest };
                let freight = Freight::of(self.scoped, order, context);
                let table = tariffs.table(self.scoped, order, freight, memory, monitor)?;
                match freight.dead_freight() {
                    Some(dead_freight) => grid.set_freight(arc, table, dead_freight)?,
                    None => grid.set_tariffs(arc, table)?,
                }
            }
            monitor.spend(20)?;
        }
        Ok(())
    }
}
