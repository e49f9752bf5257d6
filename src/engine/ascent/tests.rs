//! The dual ascent's bound, against enumeration and a case that is worked by hand.

use super::DualAscent;
use crate::engine::fixtures::{RandomCosts, all_flows, allow_backlog, least_cost, random_stages, stages, with_costs};
use crate::math::random_curves::seeded;
use crate::{ArcId, ArcKind, Grid};
use proptest::prelude::*;

fn bound(grid: &Grid) -> f64 {
    with_costs(grid, |layout, costs, monitor| DualAscent::default().bound(layout, costs, monitor).unwrap())
}

/// Two stages with a demand of 1 in each of three periods. Each order has a setup of 10, and both stages pay `holding`.
fn two_stages(holding: f64) -> Grid {
    let mut grid = stages(3, &[3], &[1, 1, 1]);
    for row in 0..2 {
        for column in 0..3 {
            grid.set_linear_cost(ArcId::new(ArcKind::Down, row, column), 10.0, 0.0).unwrap();
        }
        for column in 0..2 {
            grid.set_linear_cost(ArcId::new(ArcKind::Forward, row + 1, column), 0.0, holding).unwrap();
        }
    }
    grid
}

/// At a holding cost of 1, one order at each stage costs 20 + 1 + 2. At 100, an order in every period costs 3 × 20.
#[test]
fn the_bound_meets_the_optimum_of_two_plain_stages() {
    for (holding, optimum) in [(1.0, 23.0), (100.0, 60.0)] {
        let bound = bound(&two_stages(holding));
        assert!(optimum - 1e-6 < bound && bound <= optimum, "{bound} for an optimum of {optimum}");
    }
}

#[test]
fn there_is_no_bound_with_a_discount_a_gaining_cycle_or_no_flow() {
    let mut discounted = two_stages(1.0);
    discounted.set_tiered_cost(ArcId::new(ArcKind::Down, 0, 0), 0.0, &[0, 2], &[2.0, 1.0]).unwrap();
    let mut unbounded = two_stages(1.0);
    allow_backlog(&mut unbounded, 2, -2.0);
    let supplied_late = stages(3, &[1, 2], &[2, 0, 1]);
    for grid in [discounted, unbounded, supplied_late] {
        assert_eq!(bound(&grid), f64::NEG_INFINITY);
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn no_flow_costs_less_than_the_bound(
        mut grid in random_stages(RandomCosts::Linear),
        backlog_price in prop::option::weighted(0.3, 0..6_u8),
        late_supply in 0..2_i64,
    ) {
        let mut supplies: Vec<i64> = grid.supplies().collect();
        supplies[0] -= late_supply;
        supplies[2] += late_supply;
        grid.set_supplies(&supplies).unwrap();
        if let Some(price) = backlog_price {
            let last_row = grid.rows() - 1;
            allow_backlog(&mut grid, last_row, price.into());
        }

        let bound = bound(&grid);
        let optimum = least_cost(&all_flows(&grid));
        prop_assert_eq!(bound.is_finite(), optimum.is_finite());
        prop_assert!(bound <= optimum);
    }
}
