//! Estimates of each item's typical quantity and cost.
//!
//! The items of one network differ by orders of magnitude, so the bound's steps and the search's temperatures are set
//! item by item, from these estimates. No answer's truth depends on them.

use super::{ItemId, Problem, ResourceId, SlotId};
use crate::math::{greater, lesser};
use crate::model::MAX_QUANTITY;
use crate::runtime::{Id, Monitor, Step};
use crate::tuning::network::LEAST_ECHELON_SHARE;

/// The typical quantity and costs of one item. All of them but the unit value are positive.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scale {
    /// The quantity that leaves the stock in a period, for demand and for parents.
    pub rate: f64,
    /// What holding a unit for a period costs more than holding its components.
    pub echelon_holding_cost: f64,
    /// The cost that is at stake in placing one order, without any share of a shared order.
    pub order_cost: f64,
    /// The item's share in the fixed costs of the shared orders that it is part of.
    pub shared_cost: f64,
    /// The periods between two orders, by the formula of the economic order quantity.
    pub cycle: f64,
    /// The least that a unit costs with all its components, on the item's cheapest row.
    pub unit_value: f64,
}

impl Scale {
    /// The cost that placing an order puts at stake, with its share of any shared order.
    pub fn fixed_cost(&self) -> f64 {
        self.order_cost + self.shared_cost
    }

    /// The quantity of a usual order.
    pub fn lot(&self) -> f64 {
        self.rate * self.cycle
    }

    /// The cost of holding one period's quantity for one period.
    pub fn holding_rate(&self) -> f64 {
        self.echelon_holding_cost * self.rate
    }
}

impl Problem {
    /// What the setups of all items cost over the horizon, if each item orders once in its cycle.
    pub fn usual_setup_costs(&self) -> f64 {
        self.periods as f64 * self.scales.iter().map(|scale| scale.fixed_cost() / scale.cycle).sum::<f64>()
    }

    /// Estimates every item's scale.
    pub(super) fn estimate_scales(&mut self, monitor: &Monitor) -> Step {
        self.scales.reset(self.items.len(), Scale::default(), monitor)?;
        for item in self.items.ids() {
            monitor.spend(10 * (self.periods + self.parents[item].len()))?;
            self.scales[item] = self.scale_of(item);
        }

        for item in self.items.ids().rev() {
            self.scales[item].unit_value = self.unit_value(item, monitor)?;
        }

        // An item that costs nothing still needs a scale, so it gets a small share of the mean.
        let total: f64 = self.scales.iter().map(|scale| scale.order_cost).sum();
        let least_cost = if total > 0.0 { 1e-4 * total / self.items.len() as f64 } else { 1.0 };
        for scale in self.scales.iter_mut() {
            scale.order_cost = greater(scale.order_cost, least_cost);
            let least_holding_rate = scale.order_cost / (self.periods * self.periods) as f64;
            scale.echelon_holding_cost = greater(scale.echelon_holding_cost, least_holding_rate / scale.rate);
        }

        for resource in self.resources() {
            monitor.spend(10 * (self.periods + self.users[resource].len()))?;
            let holding_rate = self.share_fixed_costs(resource);
            self.holding_rates.push(holding_rate, monitor)?;
        }
        for scale in self.scales.iter_mut() {
            scale.cycle = (2.0 * scale.fixed_cost() / scale.holding_rate()).sqrt().min(self.periods as f64).max(1.0);
        }
        Ok(())
    }

    /// The scale of an item whose parents have theirs.
    fn scale_of(&self, item: ItemId) -> Scale {
        let periods = self.periods as f64;
        let cells = || self.cells_of(item);
        let demand: f64 = self.cells[cells()].iter().map(|cell| greater(cell.outflow, 0.0)).sum();
        let highest_target = cells().map(|cell| self.stock_rules(cell).target).fold(0.0, greater);
        let mut rate = (demand + greater(highest_target - self.items[item].opening_stock, 0.0)) / periods;
        for draw in &self.parents[item] {
            let parent = self.rows[draw.row].item;
            rate += draw.quantity * self.scales[parent].rate / self.items[parent].rows.len() as f64;
        }
        let rate = if rate > 0.0 { rate.min(MAX_QUANTITY as f64) } else { 1.0 };

        let holding_cost = self.mean_holding_cost(item);
        let own_row = super::RowId::new(self.items[item].rows.start);
        let of_components: f64 =
            self.draws[own_row].iter().map(|draw| draw.quantity * self.mean_holding_cost(draw.component)).sum();
        let echelon_holding_cost = greater(holding_cost - of_components, LEAST_ECHELON_SHARE * holding_cost);

        let fixed_cost = |slot: SlotId| self.order_rules(slot).setup_cost + self.order_rules(slot).vehicle_cost;
        let slots = self.slots_of(item);
        let mean_fixed_cost = slots.clone().map(fixed_cost).sum::<f64>() / slots.len().max(1) as f64;
        let order_cost = greater(mean_fixed_cost, 0.5 * echelon_holding_cost * rate);
        Scale { rate, echelon_holding_cost, order_cost, shared_cost: 0.0, cycle: 1.0, unit_value: 0.0 }
    }

    /// The unit value of an item whose components have theirs. It is 0 for an item that cannot be ordered.
    fn unit_value(&self, item: ItemId, monitor: &Monitor) -> Step<f64> {
        let mut least = f64::INFINITY;
        for row in self.rows_of(item) {
            monitor.spend(5 * (self.periods + self.draws[row].len()))?;
            let slots = (0..self.periods).filter_map(|release| self.slot_at(row, release));
            let own = slots.map(|slot| self.least_unit_cost(slot)).fold(f64::INFINITY, lesser);
            let components = self.draws[row].iter().map(|draw| draw.quantity * self.scales[draw.component].unit_value);
            least = lesser(least, own + components.sum::<f64>());
        }
        Ok(if least < f64::INFINITY { least } else { 0.0 })
    }

    /// The holding cost of an item in the middle of the horizon, and at both ends, on average.
    fn mean_holding_cost(&self, item: ItemId) -> f64 {
        let samples = [0, self.periods / 2, self.periods - 1];
        samples.iter().map(|&period| self.stock_rules(self.cell(item, period)).holding_cost).sum::<f64>() / 3.0
    }

    /// Adds a resource's mean fixed cost to the shared costs of its users, by their holding rates. Returns the sum of
    /// those rates.
    fn share_fixed_costs(&mut self, resource: ResourceId) -> f64 {
        let rules = &self.resource_rules[self.cells_of(resource)];
        let fixed_cost = rules.iter().map(|rules| rules.fixed_cost(0.0)).sum::<f64>() / self.periods as f64;
        let items = || self.users[resource].iter().map(|user| self.rows[user.row].item);
        let total: f64 = items().map(|item| self.scales[item].holding_rate()).sum();
        for item in items() {
            self.scales[item].shared_cost += fixed_cost * self.scales[item].holding_rate() / total;
        }
        total
    }
}
