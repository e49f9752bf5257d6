//! The bands, against enumeration and cases that are worked by hand.

use super::BandFinder;
use crate::engine::fixtures::{RandomCosts, all_flows, least_cost, random_stages, stages, with_costs};
use crate::engine::special_cases::answer::Suitability;
use crate::engine::special_cases::probe::Probe;
use crate::engine::special_cases::serial::arcs::{Formulas, SerialArcs};
use crate::engine::special_cases::serial::runs::{Band, Sinks};
use crate::math::random_curves::seeded;
use crate::tuning::engine::WIDEST_BAND;
use crate::{ArcId, ArcKind, Grid};
use proptest::prelude::*;

fn demand(grid: &Grid, column: usize) -> i64 {
    -grid.supply((grid.rows() - 1, column))
}

/// The bands of an upright grid, narrowed however few its sinks are, or `None` if the serial case hands over.
fn narrowed_bands(grid: &Grid) -> Option<Vec<Band>> {
    with_costs(grid, |layout, costs, monitor| {
        let mut formulas = Formulas::default();
        assert_eq!(formulas.read(layout, costs, &mut Probe::default(), monitor).unwrap(), Suitability::Suitable);
        let arcs = SerialArcs { layout, costs, formulas: &formulas };
        let mut sinks = Sinks::default();
        sinks.list(grid.columns(), |column| demand(grid, column), monitor).unwrap();

        let mut finder = BandFinder::default();
        finder.find(&arcs, &sinks, monitor).unwrap()?;
        assert_eq!(finder.narrow(&arcs, &sinks, monitor).unwrap(), Suitability::Suitable);
        Some(finder.bands.to_vec())
    })
}

/// Two stages with a demand of 1 in every period. Each order has a setup of 1, and both stages pay `holding`.
fn two_stages(periods: usize, holding: f64) -> Grid {
    let mut grid = stages(3, &[periods as i64], &vec![1; periods]);
    for arc in grid.open_arcs().collect::<Vec<_>>() {
        match arc.kind {
            ArcKind::Down => grid.set_linear_cost(arc, 1.0, 0.0).unwrap(),
            _ if arc.row > 0 => grid.set_linear_cost(arc, 0.0, holding).unwrap(),
            _ => {}
        }
    }
    grid
}

/// Two stages that pay only setups and holding, so that the bands come close to the optimum.
fn setups_and_holding() -> impl Strategy<Value = Grid> {
    (prop::collection::vec(1..10_u8, 8), 1..5_u8).prop_map(|(setups, holding)| {
        let mut grid = two_stages(4, holding.into());
        for (index, setup) in setups.into_iter().enumerate() {
            grid.set_linear_cost(ArcId::new(ArcKind::Down, index / 4, index % 4), setup.into(), 0.0).unwrap();
        }
        grid
    })
}

/// Holding a unit for one period costs 3, and a detour's two setups cost only 2.
#[test]
fn dear_holding_leaves_each_column_its_own_sink() {
    let bands = narrowed_bands(&two_stages(50, 3.0)).unwrap();
    let ends: Vec<_> = bands.iter().map(|band| (band.first, band.end)).collect();
    assert_eq!(ends, (0..50).map(|sink| (sink, sink + 1)).collect::<Vec<_>>());
}

#[test]
fn free_holding_on_a_long_horizon_hands_over() {
    assert!(narrowed_bands(&two_stages(WIDEST_BAND + 1, 0.0)).is_none());
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn no_optimum_leaves_the_top_row_earlier_than_the_bands_allow(
        grid in prop_oneof![3 => setups_and_holding(), 1 => random_stages(RandomCosts::Discounted)],
    ) {
        let bands = narrowed_bands(&grid).unwrap();
        let demands: Vec<i64> = (0..grid.columns()).map(|column| demand(&grid, column)).filter(|&d| d > 0).collect();
        let flows = all_flows(&grid);
        let optimum = least_cost(&flows);
        for flow in flows.iter().filter(|flow| flow.cost == optimum) {
            let mut ordered = 0;
            for (column, band) in bands.iter().enumerate() {
                ordered += flow.on_arcs[grid.flow_index(ArcId::new(ArcKind::Down, 0, column))];
                prop_assert!(ordered <= demands[..band.end].iter().sum(), "column {column} has {band:?}");
            }
        }
    }
}
