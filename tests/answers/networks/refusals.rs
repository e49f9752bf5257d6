//! Bad input is refused with its place named, and changes nothing.

use super::network_of;
use gridflow::ErrorKind::{Length, Outside, TooLarge, Value};
use gridflow::Field::BacklogCost;
use gridflow::ResourceField::{Capacity, OvertimeCost, VehicleSize};
use gridflow::{Error, ErrorKind, Network, Plan, Solver};

type Call = fn(&mut Network) -> Result<(), Error>;

#[test]
fn a_refused_call_names_its_place_and_changes_nothing() {
    let calls: [(Call, ErrorKind, &str); 16] = [
        (|it| it.add_item(&Plan::new(2, 3)?).map(drop), Value, "item 3: the plan has 2 stages"),
        (|it| it.add_item(&Plan::new(1, 4)?).map(drop), Length, "item 3: the plan has 4 periods"),
        (|it| it.set_usage(3, 0, 0, 1.0), Outside, "item 3 is outside the network of 3 items"),
        (|it| it.set_usage(0, 0, 9, 1.0), Outside, "item 9 is outside"),
        (|it| it.set_usage(0, 1, 1, 1.0), Outside, "row 1 is outside item 0"),
        (|it| it.set_usage(0, 0, 1, -1.0), Value, "item 0, row 0, usage of item 1: the value is -1"),
        (|it| it.set_usage(0, 0, 1, f64::INFINITY), Value, "item 0, row 0, usage of item 1: the value is inf"),
        (|it| it.set_usage(1, 0, 1, 1.0), Value, "item 1, row 0, usage of item 1: an item that takes itself"),
        (|it| it.set_usage(0, 0, 2, 1.0), Value, "item 0, row 0, usage of item 2: item 2 has a backlog cost"),
        (|it| it.set_load(0, 0, 1, 0.0, 0.0), Outside, "resource 1 is outside"),
        (|it| it.set_load(0, 0, 0, 1.0, f64::NAN), Value, "item 0, row 0, load on resource 0, unit: the value is NaN"),
        (|it| it.set_load(0, 0, 0, 1e300, 1.0), TooLarge, "item 0, row 0, load on resource 0, setup"),
        (|it| it.set_resource(0, Capacity, &[1.0, 2.0]), Length, "resource 0, capacity: 2 values"),
        (|it| it.set_resource(0, OvertimeCost, &[1.0, -2.0, 1.0]), Value, "resource 0, overtime cost, period 1"),
        (|it| it.set_resource(0, VehicleSize, &[0.0]), Value, "resource 0, vehicle size, every period"),
        (|it| it.set_lookahead(usize::MAX), TooLarge, "a lookahead of"),
    ];
    let mut network = network_of(&[&[], &[], &[(BacklogCost, &[5.0])]]);
    network.add_resource().unwrap();
    network.set_usage(0, 0, 1, 2.0).unwrap();
    let before = format!("{network:?}");
    for (call, kind, beginning) in calls {
        let error = call(&mut network).unwrap_err();
        assert!(error.kind() == kind && error.to_string().starts_with(beginning), "{error:?}");
        assert_eq!(format!("{network:?}"), before);
    }
}

#[test]
fn a_link_is_replaced_when_it_is_set_again_and_a_usage_of_0_removes_it() {
    let mut network = network_of(&[&[][..]; 4]);
    for (component, quantity) in [(1, 1.0), (2, 2.0), (3, 3.0), (1, 0.0), (3, 4.0), (1, 0.0)] {
        network.set_usage(0, 0, component, quantity).unwrap();
    }
    let usages = network.usages(0, 0).unwrap().iter().map(|usage| (usage.component, usage.quantity));
    assert_eq!(usages.collect::<Vec<_>>(), [(3, 4.0), (2, 2.0)]);

    network.add_resource().unwrap();
    network.set_load(1, 0, 0, 5.0, 6.0).unwrap();
    network.set_load(1, 0, 0, 0.0, 0.0).unwrap();
    let loads = network.loads(1, 0).unwrap().iter().map(|load| (load.resource, load.setup, load.unit));
    assert_eq!(loads.collect::<Vec<_>>(), [(0, 0.0, 0.0)]);
}

#[test]
fn a_cycle_is_refused_with_its_items_until_it_is_broken() {
    let mut network = network_of(&[&[][..]; 4]);
    for (item, component) in [(0, 2), (2, 3), (3, 1), (1, 2)] {
        network.set_usage(item, 0, component, 1.0).unwrap();
    }
    let mut solver = Solver::new();
    let message = "the usages form a cycle: item 2 takes item 3, which takes item 1, which takes item 2";
    assert_eq!(solver.solve_network(&network, &mut [0.0; 12], &mut [0.0; 12]).unwrap_err().to_string(), message);
    assert_eq!(solver.price_network(&network, &[0.0; 12], &mut [0.0; 12]).unwrap_err().to_string(), message);

    network.set_usage(1, 0, 2, 0.0).unwrap();
    assert_eq!(solver.solve_network(&network, &mut [0.0; 12], &mut [0.0; 12]).unwrap().objective, Some(0.0));
    assert_eq!(solver.solve_network(&network, &mut [0.0; 12], &mut [0.0; 11]).unwrap_err().kind(), Length);
}

#[test]
fn sizes_past_the_limits_are_refused() {
    assert_eq!([0, 10_000_001].map(|periods| Network::new(periods).unwrap_err().kind()), [Value, TooLarge]);

    let plan = Plan::new(1, 500_000).unwrap();
    let mut network = Network::new(plan.periods()).unwrap();
    while network.add_item(&plan).is_ok() {}
    assert_eq!((network.items(), network.add_resource().unwrap_err().kind()), (20, TooLarge));
    assert_eq!(network.set_lookahead(1).unwrap_err().kind(), TooLarge);

    let mut pairs = (0..20).flat_map(|item| (0..20).map(move |other| (item, other))).filter(|(a, b)| a != b);
    assert_eq!(pairs.position(|(item, component)| network.set_usage(item, 0, component, 1.0).is_err()), Some(200));
    assert_eq!(network.set_usage(0, 0, 1, 2.0), Ok(()));
}

#[test]
fn a_need_past_the_limit_is_refused_with_its_item() {
    let demand: &[_] = &[(gridflow::Field::Demand, &[1e12][..])];
    let mut network = network_of(&[&[], demand, demand, &[]]);
    (1..3).for_each(|parent| network.set_usage(parent, 0, 3, 1e6).unwrap());
    let error = Solver::new().solve_network(&network, &mut [0.0; 12], &mut [0.0; 12]).unwrap_err();
    assert_eq!(error.kind(), TooLarge);
    assert_eq!(error.to_string(), "item 3: its parents need 6.0e18 of it, which is past the limit of 2^53");
}
