//! Families of tiny networks, each of which reaches one mechanism of the bound. All quantities are whole.

use crate::reference::dice::Dice;
use crate::reference::item::{Item, Stage};
use crate::reference::network::{Link, PlainNetwork, RowLoad};
use gridflow::Field::{self, *};
use gridflow::{PriceBreaks, ResourceField};

const PERIODS: usize = 3;

/// A field, the percentage of the cases that have it, and its least and largest value.
type Range<F> = (F, i64, i64, i64);

const ORDER_COSTS: [Range<Field>; 2] = [(SetupCost, 90, 1, 12), (UnitCost, 30, 0, 3)];
const END_ITEM: [Range<Field>; 2] = [(Demand, 100, 0, 2), (HoldingCost, 100, 1, 4)];
const COMPONENT: [Range<Field>; 5] = [
    (OpeningStock, 40, 0, 4),
    (Receipts, 25, 0, 2),
    (SafetyStock, 25, 0, 2),
    (Demand, 20, 0, 1),
    (HoldingCost, 100, 0, 2),
];

/// Any rule may occur.
pub fn any_rule(dice: &mut Dice) -> PlainNetwork {
    let items = dice.size(2, 3);
    let periods = dice.size(2, 5 - items + 1);
    PlainNetwork::random(dice, items, periods, 2)
}

/// Four or five parents take one component. The first may also be bought, and the component may have two suppliers.
pub fn pegs(dice: &mut Dice) -> PlainNetwork {
    let parents = dice.size(4, 5);
    let mut network = end_items(dice, parents, &[(OpeningStock, 20, 0, 2)]);
    let component = add_component(dice, &mut network, 0..parents, &[(SetupCost, 100, 10, 40)]);
    if parents == 5 {
        add_supplier(dice, &mut network, 0);
    }
    if dice.chance(25) {
        add_supplier(dice, &mut network, component);
    }
    network
}

/// Two parents with backlog costs take a component, which has one of its own.
pub fn backlogs(dice: &mut Dice) -> PlainNetwork {
    let mut network = end_items(dice, 2, &[(BacklogCost, 90, 1, 6), (SafetyStock, 25, 0, 1), (LeadTime, 20, 0, 1)]);
    let component = add_component(dice, &mut network, 0..2, &[(LeadTime, 25, 0, 1)]);
    add_component(dice, &mut network, component..component + 1, &[]);
    network
}

/// With best effort, two parents compete for a machine and for a component, so that some demand is late.
pub fn avoidable_misses(dice: &mut Dice) -> PlainNetwork {
    let mut network = end_items(dice, 2, &[(Demand, 100, 1, 2), (SafetyStock, 30, 0, 1)]);
    add_resource(dice, &mut network, &[(ResourceField::Capacity, 100, 2, 4)]);
    add_component(dice, &mut network, 0..2, &[(Capacity, 40, 2, 4)]);
    PlainNetwork { is_best_effort: true, ..network }
}

/// Two items share an order that may have a minimum, vehicles, a capacity and overtime.
pub fn shared_orders(dice: &mut Dice) -> PlainNetwork {
    let mut network = end_items(dice, 2, &[(SetupCost, 100, 0, 3), (OrderMultiple, 30, 1, 2)]);
    let fields = [
        (ResourceField::SetupCost, 80, 3, 20),
        (ResourceField::MinimumOrder, 60, 2, 6),
        (ResourceField::VehicleSize, 80, 2, 5),
        (ResourceField::VehicleCost, 70, 1, 9),
        (ResourceField::Capacity, 60, 4, 9),
        (ResourceField::OvertimeCost, 70, 1, 5),
    ];
    add_resource(dice, &mut network, &fields);
    network
}

/// One lot of either item would fill a machine that has overtime.
pub fn own_overtime(dice: &mut Dice) -> PlainNetwork {
    let mut network = end_items(dice, 2, &[(Demand, 100, 1, 3), (OrderMultiple, 30, 1, 2)]);
    add_resource(dice, &mut network, &[(ResourceField::Capacity, 100, 0, 4), (ResourceField::OvertimeCost, 100, 1, 6)]);
    network
}

/// Two parents and their component have little room for stock.
pub fn ceilings(dice: &mut Dice) -> PlainNetwork {
    let mut network = end_items(dice, 2, &[(MaximumStock, 80, 0, 2), (SetupCost, 100, 8, 20)]);
    add_component(dice, &mut network, 0..2, &[(MaximumStock, 100, 1, 3), (MinimumOrder, 40, 2, 5)]);
    PlainNetwork { is_best_effort: dice.chance(30), ..network }
}

/// A component is dearer to hold than its parents, so it pays to make more of them than is needed.
pub fn surplus(dice: &mut Dice) -> PlainNetwork {
    let mut network = end_items(dice, 2, &[(HoldingCost, 100, 0, 1), (MaximumStock, 30, 2, 5)]);
    let fields = [(HoldingCost, 100, 3, 8), (OpeningStock, 70, 3, 8), (MinimumOrder, 60, 4, 8)];
    add_component(dice, &mut network, 0..2, &fields);
    network
}

/// The prices of two parents and of their component rise with the size of an order.
pub fn rising_prices(dice: &mut Dice) -> PlainNetwork {
    let mut network = end_items(dice, 2, &[(OrderMultiple, 100, 1, 1)]);
    add_component(dice, &mut network, 0..2, &[(OrderMultiple, 100, 1, 1)]);
    for item in &mut network.items {
        let kind = dice.pick(&[PriceBreaks::Incremental, PriceBreaks::AllUnits]);
        let starts = vec![0.0, dice.between(2, 4) as f64];
        item.stages[0].breaks.push((kind, starts, vec![1.0, dice.between(2, 6) as f64]));
    }
    network
}

/// Goods cost far more than setups. One of two parents can also be bought, and any safety stock may have a price.
pub fn make_or_buy(dice: &mut Dice) -> PlainNetwork {
    let safety = [(SafetyStock, 50, 1, 2), (SafetyCost, 70, 2, 30)];
    let mut network = end_items(dice, 2, &safety);
    add_component(dice, &mut network, 0..2, &[(UnitCost, 100, 30, 40), (LeadTime, 40, 0, 1), safety[1]]);
    let supplier = item(dice, &[(SetupCost, 80, 1, 12), (UnitCost, 100, 25, 60), (LeadTime, 40, 0, 1)]);
    network.items[0].stages.extend(supplier.stages);
    PlainNetwork { is_best_effort: dice.chance(50), ..network }
}

fn end_items(dice: &mut Dice, count: usize, fields: &[Range<Field>]) -> PlainNetwork {
    let items = (0..count).map(|_| item(dice, &[fields, &END_ITEM, &ORDER_COSTS].concat())).collect();
    PlainNetwork { periods: PERIODS, items, ..PlainNetwork::default() }
}

fn add_component(
    dice: &mut Dice,
    network: &mut PlainNetwork,
    parents: std::ops::Range<usize>,
    fields: &[Range<Field>],
) -> usize {
    let component = network.items.len();
    network.items.push(item(dice, &[fields, &COMPONENT, &ORDER_COSTS].concat()));
    for item in parents {
        network.links.push(Link { item, row: 0, component, quantity: dice.pick(&[1.0, 1.0, 0.5]) });
    }
    component
}

fn add_supplier(dice: &mut Dice, network: &mut PlainNetwork, to: usize) {
    let supplier = item(dice, &[(SetupCost, 80, 1, 20), (UnitCost, 100, 1, 5), (LeadTime, 40, 0, 1)]);
    network.items[to].stages.extend(supplier.stages);
}

/// Adds a resource that all the items so far load.
fn add_resource(dice: &mut Dice, network: &mut PlainNetwork, fields: &[Range<ResourceField>]) {
    let resource = network.resources.len();
    network.resources.push(random_fields(dice, fields));
    for item in 0..network.items.len() {
        network.loads.push(RowLoad { item, row: 0, resource, setup: dice.pick(&[0.0, 0.0, 1.0]), unit: 1.0 });
    }
}

fn item(dice: &mut Dice, ranges: &[Range<Field>]) -> Item {
    let mut fields = random_fields(dice, ranges);
    for (_, values) in fields.iter_mut().filter(|(field, _)| matches!(field, OpeningStock | LeadTime)) {
        values.truncate(1);
    }
    Item { periods: PERIODS, tick: 1_000_000, stages: vec![Stage { fields, breaks: Vec::new() }] }
}

/// Values by period for some of the fields. A field that is listed twice gets the first range that is chosen.
fn random_fields<F: Copy + PartialEq>(dice: &mut Dice, ranges: &[Range<F>]) -> Vec<(F, Vec<f64>)> {
    let mut fields: Vec<(F, Vec<f64>)> = Vec::new();
    for &(field, percent, least, largest) in ranges {
        if dice.chance(percent) && fields.iter().all(|set| set.0 != field) {
            fields.push((field, (0..PERIODS).map(|_| dice.between(least, largest) as f64).collect()));
        }
    }
    fields
}
