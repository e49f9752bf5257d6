use super::*;
use crate::network::fixtures::{add_resource, item, monitored, network_of};
use crate::plan::Field;
use crate::runtime::Halt;

fn ordered(network: &Network) -> Result<ItemOrder, String> {
    let mut order = ItemOrder::default();
    monitored(|monitor| order.find(network, monitor)).map_err(|halt| Halt::into_error(halt).to_string())?;
    Ok(order)
}

#[test]
fn a_long_chain_is_ordered_in_either_direction_and_its_cycle_is_named() {
    const ITEMS: usize = 100_000;
    let items = vec![item(1, &[]); ITEMS];
    let upward: Vec<_> = (1..ITEMS).map(|parent| [parent, parent - 1]).collect();
    let order = ordered(&network_of(&items, &upward)).unwrap();
    assert!(order.components_first().iter().copied().eq(0..ITEMS));

    let downward: Vec<_> = (1..ITEMS).map(|component| [component - 1, component]).collect();
    let mut network = network_of(&items, &downward);
    assert!(ordered(&network).unwrap().components_first().iter().copied().eq((0..ITEMS).rev()));

    network.set_usage(ITEMS - 1, 0, 0, 1.0).unwrap();
    let message = ordered(&network).unwrap_err();
    assert!(message.ends_with("item 99, which takes the first of 99900 more, of which the last takes item 0"));
}

#[test]
fn a_purchase_reaches_an_item_through_the_slowest_component_of_its_quickest_row() {
    let with_lead_time = |periods| item(9, &[(Field::LeadTime, &[periods])]);
    let mut made_or_bought = with_lead_time(1.0);
    let supplier = made_or_bought.add_supplier().unwrap();
    made_or_bought.set(supplier, Field::LeadTime, &[3.0]).unwrap();
    let items = [with_lead_time(1.0), made_or_bought, with_lead_time(2.0), with_lead_time(4.0)];

    let order = ordered(&network_of(&items, &[[0, 2], [0, 3], [1, 3]])).unwrap();
    assert_eq!([0, 1, 2, 3].map(|item| order.first_reached(item)), [5, 3, 2, 4]);
}

#[test]
fn a_derived_network_is_renumbered_and_continued_past_the_horizon() {
    let items = [item(4, &[]), item(4, &[]), item(4, &[(Field::Demand, &[9.0, 9.0, 1.0, 5.0])])];
    let mut whole = network_of(&items, &[[2, 1]]);
    add_resource(&mut whole, &[], &[2]);
    let capacity = (ResourceField::Capacity, &[50.0, 0.0, 8.0, 0.0][..]);
    add_resource(&mut whole, &[capacity, (ResourceField::OvertimeCost, &[1.0, 1.0, 7.0, 7.0])], &[2]);
    whole.set_lookahead(2).unwrap();

    let selection = Selection { items: &[1, 2], resources: &[1], item_positions: &[0, 0, 1] };
    let derived = monitored(|monitor| DerivedNetwork::new(&whole, selection, monitor)).unwrap();
    let longer = derived.network();
    assert_eq!((longer.periods(), longer.own_periods(), longer.lookahead()), (6, 4, 0));
    assert_eq!(longer.usages_of(1), [Usage { component: 0, quantity: 1.0 }]);
    assert_eq!(longer.loads_of(1), [Load { resource: 0, setup: 0.0, unit: 1.0 }]);
    assert_eq!(longer.plan(1).rows[0].series(Field::Demand).stored()[4..], [3.0, 3.0]);
    assert_eq!(longer.resource(0).series(ResourceField::Capacity).stored()[4..], [8.0, 8.0]);
    assert_eq!(longer.resource(0).series(ResourceField::OvertimeCost).stored()[4..], [7.0, 7.0]);
}

#[test]
fn a_derived_network_counts_against_the_memory_limit_until_it_is_dropped() {
    let whole = network_of(&[item(1000, &[(Field::Demand, &[1.0; 1000])])], &[]);
    let selection = Selection { items: &[0], resources: &[], item_positions: &[0] };
    monitored(|monitor| {
        let derived = DerivedNetwork::new(&whole, selection, monitor).unwrap();
        assert!(monitor.memory_budget().used() > 8000);
        drop(derived);
        assert_eq!(monitor.memory_budget().used(), 0);
    });
}
