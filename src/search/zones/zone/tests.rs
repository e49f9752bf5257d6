//! Tests difference bounds and linear costs against a listing of all states, and the index against a plain scan.

use super::overlaps::OverlapIndex;
use crate::math::random_curves::seeded;
use crate::runtime::Monitor;
use crate::search::zones::fixtures::{
    Point, SLOTS, all_points, bounds_within, cost_at, difference, holds, limits, points_of, zone,
};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn difference_bounds_hold_just_the_states_within_their_limits_and_are_tight(limits in limits()) {
        let meets = |point: &Point| limits.iter().all(|&(from, to, most)| point[to] - point[from] <= most.into());
        let expected: Vec<Point> = all_points().filter(meets).collect();
        let bounds = bounds_within(&limits);
        prop_assert_eq!(bounds.as_ref().map_or(Vec::new(), points_of), expected.clone());

        for (bounds, index) in bounds.iter().flat_map(|bounds| (0..SLOTS * SLOTS).map(move |index| (bounds, index))) {
            let [from, to] = [index % SLOTS, index / SLOTS];
            let greatest = expected.iter().map(|point| point[to] - point[from]).reduce(f64::max);
            prop_assert_eq!(Some(bounds.most(difference(from, to))), greatest);
        }
    }

    #[test]
    fn a_meet_has_the_limits_of_both(one in limits(), other in limits()) {
        if let (Some(first), Some(second)) = (bounds_within(&one), bounds_within(&other)) {
            prop_assert_eq!(first.meet(&second), bounds_within(&[one, other].concat()));
        }
    }

    #[test]
    fn a_cost_has_its_least_and_keeps_every_state_under_a_limit(zone in zone(), room in 0..8) {
        let points = points_of(&zone.bounds);
        let least = zone.cost.least_in(&zone.bounds);
        prop_assert_eq!(Some(least.cost), points.iter().map(|point| cost_at(&zone.cost, point)).reduce(f64::min));

        let limit = least.cost + f64::from(room);
        let mut kept = zone.bounds;
        prop_assert_eq!(least.keep_under(limit, &mut kept).is_some(), room > 0);
        let gathered = zone.cost.gathered_in(&zone.bounds);
        for point in &points {
            prop_assert!(holds(&kept, point) || cost_at(&zone.cost, point) >= limit);
            prop_assert_eq!(cost_at(&gathered, point), cost_at(&zone.cost, point));
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn an_index_hides_no_overlap(
        zones in prop::collection::vec(zone(), 1..150),
        probe in zone(),
        first in 0..100_usize,
    ) {
        Monitor::untimed(&Default::default(), |monitor| {
            let mut overlaps = OverlapIndex::default();
            overlaps.begin(zones.iter().map(|zone| &zone.bounds), zones.len());
            zones.iter().for_each(|zone| overlaps.push(&zone.bounds, monitor).unwrap());

            let meets = |place: &usize| zones[*place].bounds.meet(&probe.bounds).is_some();
            assert!(overlaps.near(&probe.bounds, first).filter(meets).eq((first..zones.len()).filter(meets)));
        });
    }
}
