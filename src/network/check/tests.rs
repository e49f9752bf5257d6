use super::score::Misses;
use super::*;
use crate::network::fixtures::{add_resource, item, monitored, network_of};
use crate::network::model::{DerivedNetwork, Network, ResourceField, Selection};
use crate::plan::{Field, PriceBreaks};

fn checked(network: &Network, orders: &[f64]) -> Result<(Score, Check), String> {
    let mut check = Check::default();
    let score =
        monitored(|monitor| check.run(network, orders, monitor)).map_err(|halt| halt.into_error().to_string())?;
    Ok((score, check))
}

#[test]
fn stock_and_loads_come_without_their_rounding() {
    let mut network = network_of(&[item(2, &[(Field::OpeningStock, &[0.1]), (Field::Demand, &[0.0, 0.3])])], &[]);
    add_resource(&mut network, &[(ResourceField::Capacity, &[0.2]), (ResourceField::OvertimeCost, &[1.0])], &[]);
    network.set_load(0, 0, 0, 0.1, 1.0).unwrap();

    let (_, check) = checked(&network, &[0.2, 0.0]).unwrap();
    assert_eq!(check.stock(), [0.3, 0.0]);
    assert_eq!((check.resource_uses()[0].load, check.resource_uses()[0].overtime), (0.3, 0.1));
}

#[test]
fn one_allowance_decides_limits_prices_vehicles_and_overtime() {
    let rules: [(Field, &[f64]); 4] = [
        (Field::Demand, &[10.0]),
        (Field::Capacity, &[10.0]),
        (Field::VehicleSize, &[5.0]),
        (Field::VehicleCost, &[100.0]),
    ];
    for price in [1.0, 3.0] {
        let mut plan = item(1, &rules);
        plan.set_price_breaks(0, PriceBreaks::AllUnits, &[0.0, 10.0], &[2.0, price]).unwrap();
        let mut network = network_of(&[plan], &[]);
        add_resource(&mut network, &[(ResourceField::Capacity, &[10.0]), (ResourceField::OvertimeCost, &[1e9])], &[0]);
        add_resource(&mut network, &[(ResourceField::MinimumOrder, &[10.0]), (ResourceField::Capacity, &[10.0])], &[0]);
        add_resource(
            &mut network,
            &[(ResourceField::VehicleSize, &[10.0]), (ResourceField::VehicleCost, &[50.0])],
            &[0],
        );

        for error in [-5e-7, 5e-7] {
            let (score, check) = checked(&network, &[10.0 + error]).unwrap();
            assert!((score.cost - (250.0 + 10.0 * price)).abs() < 1e-5, "{score:?}");
            assert_eq!((check.stock()[0], check.resource_uses()[0].overtime), (0.0, 0.0));
            assert!(checked(&network, &[10.0 + 10.0 * error]).is_err());
        }
    }
}

#[test]
fn a_vast_throughput_of_whole_numbers_excuses_no_missing_unit() {
    let network = network_of(&[item(1, &[(Field::Demand, &[1e13])])], &[]);
    assert!(checked(&network, &[1e13]).is_ok());
    assert_eq!(
        checked(&network, &[1e13 - 1.0]).unwrap_err(),
        "item 0, period 0: a stock of -1 is below the floor of 0"
    );
}

#[test]
fn misses_are_summed_apart_for_the_own_and_the_further_periods() {
    let limits: [(Field, &[f64]); 3] =
        [(Field::Demand, &[4.0]), (Field::SafetyStock, &[1.0]), (Field::MaximumStock, &[2.0])];
    let mut network = network_of(&[item(2, &limits)], &[]);
    network.set_best_effort(true);
    network.set_lookahead(1).unwrap();
    let selection = Selection { items: &[0], resources: &[], item_positions: &[0] };
    let longer = monitored(|monitor| DerivedNetwork::new(&network, selection, monitor)).unwrap();

    // The stock is -3, 2.5 and -1.5.
    let (score, _) = checked(longer.network(), &[1.0, 9.5, 0.0]).unwrap();
    assert_eq!(score.misses, Misses { late: 3.0, short: 4.0, over: 0.5 });
    assert_eq!(score.further_misses, Misses { late: 1.5, short: 2.5, over: 0.0 });
}
