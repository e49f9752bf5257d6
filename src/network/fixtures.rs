//! Small networks for the tests of this layer.

use super::model::{Network, ResourceField};
use crate::plan::{Field, Plan};
use crate::runtime::{MemoryBudget, Monitor};

/// A plan of one stage with these fields.
pub(super) fn item(periods: usize, fields: &[(Field, &[f64])]) -> Plan {
    let mut plan = Plan::new(1, periods).unwrap();
    fields.iter().for_each(|&(field, values)| plan.set(0, field, values).unwrap());
    plan
}

/// A network of these items, in which the first item of each pair takes one unit of the second.
pub(super) fn network_of(items: &[Plan], usages: &[[usize; 2]]) -> Network {
    let mut network = Network::new(items[0].periods()).unwrap();
    for plan in items {
        network.add_item(plan).unwrap();
    }
    usages.iter().for_each(|&[parent, component]| network.set_usage(parent, 0, component, 1.0).unwrap());
    network
}

/// Adds a resource with these fields, on which each unit of these items puts a load of 1.
pub(super) fn add_resource(network: &mut Network, fields: &[(ResourceField, &[f64])], items: &[usize]) {
    let resource = network.add_resource().unwrap();
    fields.iter().for_each(|&(field, values)| network.set_resource(resource, field, values).unwrap());
    items.iter().for_each(|&item| network.set_load(item, 0, resource, 0.0, 1.0).unwrap());
}

/// Runs `job` with a monitor that has only the default memory limit.
pub(super) fn monitored<R>(job: impl FnOnce(&Monitor) -> R) -> R {
    Monitor::untimed(&MemoryBudget::try_shared().unwrap(), job)
}
