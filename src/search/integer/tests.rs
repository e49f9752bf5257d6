//! Tests the integer search against a listing of all flows, and its coordinates against a listing of all points.

use super::IntegerSearch;
use super::coordinates::{Coordinates, Obstacle};
use super::reduction::Reduction;
use crate::math::random_curves::seeded;
use crate::math::{Interval, Lattice};
use crate::runtime::Monitor;
use crate::search::fixtures::{
    ROUNDING_ERROR, RandomGrid, RandomRules, dearest_incumbent, least_cost, random_grid, with_relaxed_root,
};
use proptest::prelude::*;

fn grid() -> impl Strategy<Value = RandomGrid> {
    prop_oneof![random_grid(4, 4, RandomRules::SomeAndFreight), random_grid(2, 7, RandomRules::SomeAndFreight)]
}

/// Coordinates for three rows that are free, and a fourth that is the sum of those three times their `weights`.
fn weighted_sum(weights: [i64; 3], monitor: &Monitor) -> Coordinates {
    let mut coordinates = Coordinates::default();
    coordinates.reset(4, 3, monitor).unwrap();
    for (coordinate, weight) in weights.into_iter().enumerate() {
        coordinates.set_entry(coordinate, coordinate, 1);
        coordinates.set_entry(3, coordinate, weight);
    }
    coordinates
}

/// Whether some point of the coordinates gives the first three rows these values.
fn reaches(coordinates: &Coordinates, values: [i64; 3], monitor: &Monitor) -> bool {
    let mut copy = Coordinates::default();
    copy.assign(coordinates, monitor).unwrap();
    values.into_iter().enumerate().all(|(row, value)| copy.fix(row, value).is_ok())
}

/// Checks that the coordinates reach just those small points whose weighted sum `is_allowed`.
fn assert_reach(coordinates: &Coordinates, weights: [i64; 3], is_allowed: impl Fn(i64) -> bool, monitor: &Monitor) {
    let values = || -3..=3;
    for point in values().flat_map(|a| values().flat_map(move |b| values().map(move |c| [a, b, c]))) {
        let sum = point.iter().zip(weights).map(|(value, weight)| value * weight).sum();
        assert_eq!(reaches(coordinates, point, monitor), is_allowed(sum), "at {point:?}");
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_search_finds_the_optimum(grid in grid()) {
        grid.check(|problem, flows, monitor| {
            let best = &mut dearest_incumbent(problem, flows, monitor);
            with_relaxed_root(problem, best, monitor, |context, best| {
                // The search returns early only if it is stale, and its caller would then start it again.
                let state = IntegerSearch::default().run(context, context.ranges, usize::MAX, best, monitor).unwrap();
                assert!(state.is_closed() || context.is_stale(best));
                assert!(context.is_stale(best) || best.cost == least_cost(flows));
            });
        })?;
    }

    #[test]
    fn a_search_in_short_turns_has_true_bounds(grid in grid()) {
        grid.check(|problem, flows, monitor| {
            let best = &mut dearest_incumbent(problem, flows, monitor);
            with_relaxed_root(problem, best, monitor, |context, best| {
                let mut search = IntegerSearch::default();
                while !context.is_stale(best) {
                    let most_work = search.relaxation.simplex.work + 1;
                    let state = search.run(context, context.ranges, most_work, best, monitor).unwrap();
                    assert!(search.is_usable());
                    assert!(monitor.bound() <= problem.constant + least_cost(flows) + ROUNDING_ERROR);
                    if state.is_closed() {
                        assert_eq!(best.cost, least_cost(flows));
                        break;
                    }
                }
            });
        })?;
    }

    #[test]
    fn a_lattice_and_a_reduction_keep_just_the_allowed_points(
        weights in [-9..10_i64, -9..10_i64, -9..10_i64],
        (value, step) in (0..12_i64, 2..13_i64),
        widths in [0..1000_i64, 0..1000_i64, 0..1000_i64, 0..9_i64],
    ) {
        Monitor::untimed(&Default::default(), |monitor| {
            let lattice = Lattice::through(value, step);
            let mut coordinates = weighted_sum(weights, monitor);
            if coordinates.restrict(3, lattice) == Err(Obstacle::NoPoint) {
                assert!(value % weights.into_iter().fold(step, crate::math::gcd) != 0);
                return;
            }
            assert_reach(&coordinates, weights, |sum| lattice.contains(sum), monitor);
            let ranges = widths.map(|width| Interval::new(0, width));
            Reduction::default().reduce(&mut coordinates, &ranges, monitor).unwrap();
            assert_reach(&coordinates, weights, |sum| lattice.contains(sum), monitor);
        });
    }

    #[test]
    fn a_fixed_row_keeps_just_the_points_with_its_value(
        weights in [1..10_i64, -9..10_i64, -9..10_i64],
        value in -9..10_i64,
    ) {
        Monitor::untimed(&Default::default(), |monitor| {
            let mut coordinates = weighted_sum(weights, monitor);
            let has_points = value % weights.into_iter().fold(0, crate::math::gcd) == 0;
            assert_eq!(coordinates.fix(3, value).is_ok(), has_points);
            if has_points {
                assert_eq!(coordinates.count(), 2);
                assert_reach(&coordinates, weights, |sum| sum == value, monitor);
            }
        });
    }
}

#[test]
fn a_move_that_would_overflow_changes_nothing() {
    Monitor::untimed(&Default::default(), |monitor| {
        let mut coordinates = weighted_sum([1 << 40, 1, 1], monitor);
        assert_eq!(coordinates.move_origin_to(&[1 << 40, 1, 1]), Err(Obstacle::TooLarge));
        assert_eq!(coordinates.offsets(), [0; 4]);
    });
}
