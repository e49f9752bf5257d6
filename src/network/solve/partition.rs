//! Tells which of a network's items and resources belong to the same part.

use crate::Error;
use crate::error::{error, require};
use crate::math::sets::{find, unite};
use crate::network::model::Network;
use crate::runtime::{Buffer, Halt, MemoryBudget, Monitor, Step};

/// The part of each item and resource. The parts are numbered in the order of their lowest items.
#[derive(Debug, Default)]
pub(super) struct Partition {
    count: usize,
    /// The disjoint sets of the items, and then the resources, that are joined.
    leaders: Buffer<u32>,
    /// The part of each item.
    part_of: Buffer<usize>,
    /// Whether each resource has a cost or a limit, and so joins the items that use it.
    is_joining: Buffer<bool>,
}

impl Network {
    /// Writes the number of each item's part, and returns the number of parts. A solve plans each part on its own.
    ///
    /// Two parts share no usage, and no resource that has a cost or a limit. They are numbered from 0, in the order of
    /// their lowest items. Usages that form a cycle are not refused here.
    pub fn parts(&self, parts: &mut [usize]) -> Result<usize, Error> {
        let items = self.items();
        require!(parts.len() >= items, Length, "the array has {} values, but {items} are needed", parts.len());

        let mut budget = None;
        let budget = MemoryBudget::unlimited_in(&mut budget).ok_or_else(|| error!(Memory, "out of memory"))?;
        let mut partition = Partition::default();
        let found = Monitor::untimed(budget, |monitor| partition.find(self, monitor));
        found.map_err(|stop| Halt::from(stop).into_error())?;
        parts[..items].copy_from_slice(partition.parts_of_items());
        Ok(partition.count())
    }
}

impl Partition {
    pub fn find(&mut self, network: &Network, monitor: &Monitor) -> Step {
        self.join(network, monitor)?;
        self.number_parts(network, monitor)
    }

    /// The number of parts.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The part of each item.
    pub fn parts_of_items(&self) -> &[usize] {
        &self.part_of
    }

    /// The part of a resource, or `None` if the resource is free or unused.
    pub fn part_of_resource(&self, resource: usize) -> Option<usize> {
        let leader = self.leaders[self.part_of.len() + resource];
        self.part_of.get(leader as usize).copied()
    }

    /// Whether a resource has a cost or a limit, and so joins the items that use it.
    pub fn is_joining(&self, resource: usize) -> bool {
        self.is_joining[resource]
    }

    /// Unites each item with its components, and with the resources that have a bearing on its orders. Each resource
    /// then points straight to the leader of its set.
    fn join(&mut self, network: &Network, monitor: &Monitor) -> Step {
        let items = network.items();
        self.leaders.clear();
        self.leaders.extend(0..(items + network.resources()) as u32, monitor)?;
        self.is_joining.clear();
        for resource in 0..network.resources() {
            self.is_joining.push(!network.resource(resource).is_free(), monitor)?;
            monitor.spend(20 + network.periods())?;
        }

        for item in 0..items {
            for row in network.rows_of(item) {
                for usage in network.usages_of(row) {
                    unite(&mut self.leaders, [item as u32, usage.component as u32]);
                }
                for load in network.loads_of(row).iter().filter(|load| self.is_joining[load.resource]) {
                    unite(&mut self.leaders, [item as u32, (items + load.resource) as u32]);
                }
                monitor.spend(10 * (1 + network.usages_of(row).len() + network.loads_of(row).len()))?;
            }
        }
        for member in items..self.leaders.len() {
            self.leaders[member] = find(&mut self.leaders, member as u32);
        }
        Ok(())
    }

    /// Gives each set of joined items a number. The leader of a set is its lowest item.
    fn number_parts(&mut self, network: &Network, monitor: &Monitor) -> Step {
        self.part_of.reset(network.items(), 0, monitor)?;
        self.count = 0;
        for item in 0..network.items() {
            let leader = find(&mut self.leaders, item as u32) as usize;
            if leader == item {
                self.part_of[item] = self.count;
                self.count += 1;
            }
            self.part_of[item] = self.part_of[leader];
            monitor.spend(10)?;
        }
        Ok(())
    }
}
