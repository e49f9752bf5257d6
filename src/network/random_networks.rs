//! Small random networks with every rule, for the tests of the bound and the search.

use super::check::Check;
use super::fixtures::monitored;
use super::model::{DerivedNetwork, Network, ResourceField, Selection};
use super::problem::{Costs, Problem};
use super::search::Random;
use crate::math::random_curves::seeded;
use crate::plan::Field::{self, *};
use crate::plan::{Plan, PriceBreaks};
use crate::runtime::Monitor;

/// A field, the chance that it is set, and its least and largest value.
type Range<F> = (F, f64, usize, usize);

const ORDER_FIELDS: [Range<Field>; 8] = [
    (SetupCost, 0.8, 0, 60),
    (UnitCost, 0.4, 0, 5),
    (Capacity, 0.15, 8, 40),
    (MinimumOrder, 0.2, 2, 14),
    (OrderMultiple, 0.2, 1, 5),
    (VehicleSize, 0.3, 1, 12),
    (VehicleCost, 0.3, 1, 20),
    (LeadTime, 0.2, 0, 1),
];
const STOCK_FIELDS: [Range<Field>; 6] = [
    (HoldingCost, 0.9, 0, 4),
    (OpeningStock, 0.5, 0, 20),
    (Receipts, 0.2, 0, 6),
    (SafetyStock, 0.3, 0, 5),
    (SafetyCost, 0.2, 1, 9),
    (MaximumStock, 0.15, 5, 20),
];
const END_ITEM_FIELDS: [Range<Field>; 2] = [(Demand, 1.0, 0, 9), (BacklogCost, 0.3, 0, 9)];
const COMPONENT_FIELDS: [Range<Field>; 1] = [(Demand, 0.3, 0, 9)];
const RESOURCE_FIELDS: [Range<ResourceField>; 6] = [
    (ResourceField::Capacity, 0.6, 10, 60),
    (ResourceField::MinimumOrder, 0.25, 5, 25),
    (ResourceField::SetupCost, 0.4, 5, 80),
    (ResourceField::VehicleSize, 0.4, 2, 25),
    (ResourceField::VehicleCost, 0.4, 5, 40),
    (ResourceField::OvertimeCost, 0.4, 0, 9),
];

/// The seeds of so many cases, or of `GRIDFLOW_CASE_FACTOR` times as many.
pub(super) fn seeds(cases: u32) -> std::ops::Range<u64> {
    0..seeded(cases).cases.into()
}

/// A network of up to seven items, whose last item often has enough parents for pegs. It may have further periods.
pub(super) fn random_network(seed: u64) -> Network {
    let random = &mut Random::of_move(seed);
    let periods = 1 + random.below(6);
    let items = 2 + random.below(6);
    let end_items = 1 + random.below(items);
    let mut network = Network::new(periods).unwrap();
    network.set_best_effort(random.chance(0.4));

    let mut rows = Vec::new();
    for item in 0..items {
        let plan = random_item(random, periods, if item < end_items { &END_ITEM_FIELDS } else { &COMPONENT_FIELDS });
        rows.extend((0..plan.rows()).map(|row| (item, row)));
        network.add_item(&plan).unwrap();
    }
    for &(item, row) in &rows {
        for component in end_items.max(item + 1)..items {
            if random.chance(if component + 1 == items { 0.9 } else { 0.4 }) {
                network.set_usage(item, row, component, random.one_of(&[1.0, 1.0, 2.0, 0.3])).unwrap();
            }
        }
    }
    (0..random.below(3)).for_each(|_| add_random_resource(random, &mut network, &rows));
    if random.chance(0.25) { longer(network, 1 + random.below(3)) } else { network }
}

/// The longer network that is solved in place of one with this lookahead.
fn longer(mut network: Network, lookahead: usize) -> Network {
    network.set_lookahead(lookahead).unwrap();
    let items: Vec<_> = (0..network.items()).collect();
    let resources: Vec<_> = (0..network.resources()).collect();
    let selection = Selection { items: &items, resources: &resources, item_positions: &items };
    monitored(|monitor| DerivedNetwork::new(&network, selection, monitor).unwrap().network().clone())
}

/// The problem of a network.
pub(super) fn problem_of(network: &Network, costs: Costs, monitor: &Monitor) -> Problem {
    let mut check = Check::default();
    check.prepare(network, monitor).unwrap();
    Problem::of(network, check.item_order(), costs, monitor).unwrap()
}

fn random_item(random: &mut Random, periods: usize, of_its_kind: &[Range<Field>]) -> Plan {
    let mut plan = Plan::new(1, periods).unwrap();
    if random.chance(0.25) {
        plan.add_supplier().unwrap();
    }
    for row in 0..plan.rows() {
        let of_stock = STOCK_FIELDS.iter().chain(of_its_kind).filter(|_| row == 0);
        for &range in ORDER_FIELDS.iter().chain(of_stock) {
            if let Some(values) = random_values(random, range, if range.0 == OpeningStock { 1 } else { periods }) {
                plan.set(row, range.0, &values).unwrap();
            }
        }
        for kind in [PriceBreaks::Incremental, PriceBreaks::AllUnits] {
            if random.chance(0.15) {
                let starts = [0.0, 2.0 + random.below(12) as f64];
                plan.set_price_breaks(row, kind, &starts, &starts.map(|_| random.below(6) as f64)).unwrap();
            }
        }
    }
    plan
}

fn add_random_resource(random: &mut Random, network: &mut Network, rows: &[(usize, usize)]) {
    let resource = network.add_resource().unwrap();
    for range in RESOURCE_FIELDS {
        if let Some(values) = random_values(random, range, network.periods()) {
            network.set_resource(resource, range.0, &values).unwrap();
        }
    }
    for &(item, row) in rows {
        if random.chance(0.6) {
            let setup = random.one_of(&[0.0, 0.0, 2.0, 5.0]);
            network.set_load(item, row, resource, setup, random.one_of(&[1.0, 2.0, 0.7, 0.0])).unwrap();
        }
    }
}

/// One value or one for each period, if the field is set at all.
fn random_values<F>(random: &mut Random, (_, chance, least, largest): Range<F>, periods: usize) -> Option<Vec<f64>> {
    let count = random.one_of(&[1, periods]);
    random.chance(chance).then(|| (0..count).map(|_| (least + random.below(largest - least + 1)) as f64).collect())
}
