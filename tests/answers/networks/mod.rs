//! Networks, against a plain statement of their rules and against plans.

mod conflicts;
mod enumeration;
mod extremes;
mod families;
mod large_networks;
mod limits;
mod part_results;
mod parts;
mod prices;
mod pricing;
mod refusals;
mod results;
mod starts;
mod tiny_networks;

use crate::reference::item::plan_of;
use gridflow::{Field, Network, Plan, ResourceField};

/// A network of three periods, whose items have these fields and no others.
fn network_of(items: &[&[(Field, &[f64])]]) -> Network {
    let mut network = Network::new(3).unwrap();
    for fields in items {
        network.add_item(&item_of(fields)).unwrap();
    }
    network
}

/// A plan of one stage and three periods.
fn item_of(fields: &[(Field, &[f64])]) -> Plan {
    plan_of(&[&[&[(Field::Receipts, &[0.0; 3][..])], fields].concat()])
}

/// Two items with a demand of 2 in each of three periods, whose orders share a cost of 10. The optimum orders 6 of each
/// at once, and costs 22.
fn shared_order() -> Network {
    let mut network = network_of(&[&[(Field::Demand, &[2.0])], &[(Field::Demand, &[2.0])]]);
    let supplier = network.add_resource().unwrap();
    network.set_resource(supplier, ResourceField::SetupCost, &[10.0]).unwrap();
    (0..2).for_each(|item| network.set_load(item, 0, supplier, 0.0, 0.0).unwrap());
    network
}
