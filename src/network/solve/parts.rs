//! Splits a network into *parts*, which share no usage and no resource, and so can be solved apart.

use super::partition::Partition;
use crate::network::model::{ItemOrder, Network, Selection};
use crate::runtime::{Buffer, Jagged, Monitor, Step};
use std::ops::Range;

/// How a part is solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// The part is a lone item, or a chain in which each item after the first has one row, which takes the item before
    /// it. The part has no resource, and a plan can state it.
    Plan,
    Coupled,
}

/// The parts of a network, numbered in the order of their lowest items. A resource that is free or unused belongs to no
/// part, unless a single coupled part is the whole network.
#[derive(Debug, Default)]
pub(super) struct Parts {
    partition: Partition,
    /// The items of each part: from the first stage to the last for a plan, and otherwise in rising order.
    items: Jagged<usize>,
    /// The resources of each part, in rising order.
    resources: Jagged<usize>,
    shapes: Buffer<Shape>,
    /// The position of each item among the items of its part.
    item_positions: Buffer<usize>,
    /// The number of usages that take each item.
    parents: Buffer<usize>,
}

impl Parts {
    /// Finds the parts of a network whose items have been ordered.
    pub fn split(&mut self, network: &Network, order: &ItemOrder, monitor: &Monitor) -> Step {
        self.partition.find(network, monitor)?;
        self.count_parents(network, monitor)?;
        self.find_shapes(network, monitor)?;
        self.list_items(order, monitor)?;
        self.list_resources(network, monitor)
    }

    pub fn count(&self) -> usize {
        self.shapes.len()
    }

    pub fn shape(&self, part: usize) -> Shape {
        self.shapes[part]
    }

    pub fn items(&self, part: usize) -> &[usize] {
        &self.items[part]
    }

    pub fn resources(&self, part: usize) -> &[usize] {
        &self.resources[part]
    }

    pub fn selection(&self, part: usize) -> Selection<'_> {
        Selection { items: self.items(part), resources: self.resources(part), item_positions: &self.item_positions }
    }

    /// Whether there is one coupled part, which then has all items and resources under their own numbers.
    pub fn is_one_coupled_part(&self) -> bool {
        self.shapes[..] == [Shape::Coupled]
    }

    /// For each of a part's items in turn, the indices of its values in a buffer of the whole network.
    pub fn values(&self, network: &Network, part: usize) -> impl Iterator<Item = Range<usize>> {
        self.items(part).iter().map(|&item| network.values_of(item))
    }

    fn count_parents(&mut self, network: &Network, monitor: &Monitor) -> Step {
        self.parents.reset(network.items(), 0, monitor)?;
        for row in 0..network.rows() {
            network.usages_of(row).iter().for_each(|usage| self.parents[usage.component] += 1);
            monitor.spend(2 * (1 + network.usages_of(row).len()))?;
        }
        Ok(())
    }

    /// Marks each part as coupled that has an item which could not be a stage of a plan.
    fn find_shapes(&mut self, network: &Network, monitor: &Monitor) -> Step {
        self.shapes.reset(self.partition.count(), Shape::Plan, monitor)?;
        for (item, &part) in self.partition.parts_of_items().iter().enumerate() {
            let rows = network.rows_of(item);
            let usages: usize = rows.clone().map(|row| network.usages_of(row).len()).sum();
            let is_loading = |row| network.loads_of(row).iter().any(|load| self.partition.is_joining(load.resource));
            let is_supplied_as_stage = usages == 0 || (usages == 1 && rows.len() == 1);
            if !is_supplied_as_stage || self.parents[item] > 1 || rows.clone().any(is_loading) {
                self.shapes[part] = Shape::Coupled;
            }
            monitor.spend(20 * rows.len())?;
        }
        Ok(())
    }

    fn list_items(&mut self, order: &ItemOrder, monitor: &Monitor) -> Step {
        let Self { partition, items, shapes, item_positions, .. } = self;
        let part_of = partition.parts_of_items();
        let has_shape = |item: usize, shape| shapes[part_of[item]] == shape;
        let of_plans = order.components_first().iter().copied().filter(|&item| has_shape(item, Shape::Plan));
        let of_coupled = (0..part_of.len()).filter(|&item| has_shape(item, Shape::Coupled));
        items.group(shapes.len(), of_plans.chain(of_coupled).map(|item| (part_of[item], item)), monitor)?;

        item_positions.reset(part_of.len(), 0, monitor)?;
        for part in 0..shapes.len() {
            items[part].iter().enumerate().for_each(|(position, &item)| item_positions[item] = position);
        }
        Ok(())
    }

    fn list_resources(&mut self, network: &Network, monitor: &Monitor) -> Step {
        let part_of_unjoined = self.is_one_coupled_part().then_some(0);
        let placed = (0..network.resources()).filter_map(|resource| {
            let part = self.partition.part_of_resource(resource).or(part_of_unjoined)?;
            Some((part, resource))
        });
        self.resources.group(self.shapes.len(), placed, monitor)
    }
}
