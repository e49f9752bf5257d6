//! Runs orders through a network's items and resources, and keeps what they lead to.

use super::resource_use::ResourceUse;
use super::score::{Misses, Score};
use crate::math::Sum;
use crate::network::model::{ItemOrder, Network};
use crate::plan::quantity::tolerance::RESIDUE;
use crate::plan::{Exception, ItemContext, PlanCosts, RowName, Simulation, Span, checked_order};
use crate::runtime::{Buffer, Halt, Monitor, Step};
use crate::{Error, ErrorKind};

/// The check of a network's orders. What it has found can be read after a run that succeeded, until the next run.
#[derive(Debug, Default)]
pub(crate) struct Check {
    order: ItemOrder,
    /// The orders by row and period, in which what rounding has left of 0 is 0.
    orders: Buffer<f64>,
    /// The stock by row and period. Only an item's first row has any.
    stock: Buffer<f64>,
    /// What orders take from each item's stock, by item and period.
    drawn: Buffer<f64>,
    /// The load by resource and period, or `None` where no order uses the resource.
    loads: Buffer<Option<Sum>>,
    item_costs: Buffer<PlanCosts>,
    item_scores: Buffer<Score>,
    /// The use of each resource, by resource and period.
    uses: Buffer<ResourceUse>,
    /// The simulation of one item at a time.
    simulation: Simulation,
}

impl Check {
    /// Takes all the memory that a run needs, and orders the items. Usages that form a cycle are an error.
    pub fn prepare(&mut self, network: &Network, monitor: &Monitor) -> Result<(), Halt> {
        self.order.find(network, monitor)?;
        self.orders.resize(network.buffer_length(), 0.0, monitor)?;
        self.stock.resize(network.buffer_length(), 0.0, monitor)?;
        self.drawn.reset(network.items() * network.periods(), 0.0, monitor)?;
        self.loads.reset(network.resources() * network.periods(), None, monitor)?;
        self.item_costs.resize(network.items(), PlanCosts::default(), monitor)?;
        self.item_scores.resize(network.items(), Score::default(), monitor)?;
        self.uses.reset(self.loads.len(), ResourceUse::default(), monitor)?;
        if let Some(largest) = (0..network.items()).map(|item| network.plan(item)).max_by_key(|plan| plan.rows()) {
            self.simulation.make_room(largest, monitor)?;
        }
        Ok(())
    }

    /// Checks and prices orders, of which there is one for each row and period. The first rule that they break is an
    /// error, of the kind `Violation` if the orders are numbers that could be legal at all.
    pub fn run(&mut self, network: &Network, orders: &[f64], monitor: &Monitor) -> Result<Score, Halt> {
        self.prepare(network, monitor)?;
        for item in 0..network.items() {
            self.place_orders(network, item, orders, monitor)?;
        }

        let mut score = Score::default();
        for item in 0..network.items() {
            self.check_item(network, item, monitor)?;
            score += self.item_scores[item];
        }
        for resource in 0..network.resources() {
            self.check_resource(network, resource, monitor)?;
            score.cost += self.resource_cost(network, resource);
        }
        Ok(score)
    }

    /// Checks and prices orders as `run` does, but returns `None` for orders that break a rule.
    pub fn run_if_legal(
        &mut self,
        network: &Network,
        orders: &[f64],
        monitor: &Monitor,
    ) -> Result<Option<Score>, Halt> {
        match self.run(network, orders, monitor) {
            Err(Halt::Failed(error)) if error.kind() != ErrorKind::Memory => Ok(None),
            checked => checked.map(Some),
        }
    }

    /// Replaces a list with the exceptions of the last run, by item, kind and period.
    pub fn list_exceptions(
        &mut self,
        network: &Network,
        list: &mut Vec<Exception>,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        list.clear();
        let mut of_item = Vec::new();
        for item in 0..network.items() {
            if self.item_scores[item].misses != Misses::default() {
                self.check_item(network, item, monitor)?;
                self.simulation.list_exceptions(network.plan(item), &mut of_item)?;
                list.try_reserve(of_item.len()).map_err(Error::from)?;
                list.extend(of_item.iter().map(|exception| exception.at_item(item)));
            }
        }
        Ok(())
    }

    /// The order of the items, which `prepare` has found.
    pub fn item_order(&self) -> &ItemOrder {
        &self.order
    }

    /// The orders that were checked, by row and period, without what rounding had left of 0.
    pub fn orders(&self) -> &[f64] {
        &self.orders
    }

    /// The stock by row and period. A stock that only rounding keeps from a limit is on that limit.
    pub fn stock(&self) -> &[f64] {
        &self.stock
    }

    /// The parts of each item's cost, which leave out the costs of resources.
    pub fn item_costs(&self) -> &[PlanCosts] {
        &self.item_costs
    }

    /// The use of each resource, by resource and period.
    pub fn resource_uses(&self) -> &[ResourceUse] {
        &self.uses
    }

    /// The misses and the cost of some items and resources.
    pub fn score_of(&self, network: &Network, items: &[usize], resources: &[usize]) -> Score {
        let mut score = Score::default();
        items.iter().for_each(|&item| score += self.item_scores[item]);
        resources.iter().for_each(|&resource| score.cost += self.resource_cost(network, resource));
        score
    }

    /// Copies an item's orders, and adds what they take to the components, and their loads to the resources.
    fn place_orders(&mut self, network: &Network, item: usize, given: &[f64], monitor: &Monitor) -> Result<(), Halt> {
        let periods = network.periods();
        for (row, index) in network.rows_of(item).enumerate() {
            let name = RowName::OfItem { item, row };
            let given = &given[index * periods..][..periods];
            for (period, order) in self.orders[index * periods..][..periods].iter_mut().enumerate() {
                *order = checked_order(name, period, given[period], RESIDUE)?;
            }
            monitor.spend(2 * periods)?;
            self.follow_links(network, index, monitor)?;
        }
        Ok(())
    }

    /// Adds what the orders of one row take to the components, and their loads to the resources.
    fn follow_links(&mut self, network: &Network, row: usize, monitor: &Monitor) -> Step {
        let periods = network.periods();
        let orders = &self.orders[row * periods..][..periods];
        for usage in network.usages_of(row) {
            let drawn = &mut self.drawn[usage.component * periods..][..periods];
            drawn.iter_mut().zip(orders).for_each(|(drawn, order)| *drawn += usage.quantity * order);
            monitor.spend(periods)?;
        }
        for load in network.loads_of(row) {
            let sums = &mut self.loads[load.resource * periods..][..periods];
            for (sum, order) in sums.iter_mut().zip(orders).filter(|(_, order)| **order > 0.0) {
                sum.get_or_insert_default().add(load.setup + load.unit * order);
            }
            monitor.spend(3 * periods)?;
        }
        Ok(())
    }

    /// Simulates one item, and keeps its stock, its costs and its misses.
    fn check_item(&mut self, network: &Network, item: usize, monitor: &Monitor) -> Result<(), Halt> {
        let plan = network.plan(item);
        let values = network.values_of(item);
        monitor.spend(40 * values.len())?;
        self.simulation.make_room(plan, monitor)?;
        self.simulation.orders.copy_from_slice(&self.orders[values.clone()]);

        let drawn = &self.drawn[item * plan.periods()..][..plan.periods()];
        let context = ItemContext { item, drawn, first_reached: self.order.first_reached(item) };
        let costs = self.simulation.run_as_item(plan, context)?;

        self.simulation.write_stock(plan, &mut self.stock[values]);
        let [misses, further_misses] = Span::ALL.map(|span| Misses::of_item(&self.simulation, plan, span));
        self.item_costs[item] = costs;
        self.item_scores[item] = Score { misses, further_misses, cost: costs.total() };
        Ok(())
    }

    /// Checks and prices a resource's load in each period in which it is used.
    fn check_resource(&mut self, network: &Network, resource: usize, monitor: &Monitor) -> Result<(), Halt> {
        for period in 0..network.periods() {
            monitor.spend(30)?;
            let index = resource * network.periods() + period;
            if let Some(load) = self.loads[index] {
                self.uses[index] = ResourceUse::of_load(network.resource(resource), resource, period, load.value())?;
            }
        }
        Ok(())
    }

    fn resource_cost(&self, network: &Network, resource: usize) -> f64 {
        self.uses[resource * network.periods()..][..network.periods()].iter().map(ResourceUse::cost).sum()
    }
}
