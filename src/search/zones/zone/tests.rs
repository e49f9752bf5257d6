//! Regions against a listing of their values.

use super::overlaps::Overlaps;
use crate::math::random_curves::seeded;
use crate::runtime::Monitor;
use crate::search::zones::fixtures::{
    Point, SLOTS, all_points, cost_at, difference, holds, limits, points_of, region_within, zone,
};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_region_holds_just_the_values_within_its_limits_and_reaches_each(limits in limits()) {
        let meets = |point: &Point| limits.iter().all(|&(from, to, most)| point[to] - point[from] <= most.into());
        let expected: Vec<Point> = all_points().filter(meets).collect();
        let region = region_within(&limits);
        prop_assert_eq!(region.as_ref().map_or(Vec::new(), points_of), expected.clone());

        for (region, index) in region.iter().flat_map(|region| (0..SLOTS * SLOTS).map(move |index| (region, index))) {
            let [from, to] = [index % SLOTS, index / SLOTS];
            let greatest = expected.iter().map(|point| point[to] - point[from]).reduce(f64::max);
            prop_assert_eq!(Some(region.most(difference(from, to))), greatest);
        }
    }

    #[test]
    fn a_meet_is_the_region_within_the_limits_of_both(one in limits(), other in limits()) {
        if let (Some(first), Some(second)) = (region_within(&one), region_within(&other)) {
            prop_assert_eq!(first.meet(&second), region_within(&[one, other].concat()));
        }
    }

    #[test]
    fn a_cost_has_its_least_and_keeps_every_value_under_a_ceiling(zone in zone(), room in 0..8) {
        let points = points_of(&zone.region);
        let least = zone.cost.least_in(&zone.region);
        prop_assert_eq!(Some(least.cost), points.iter().map(|point| cost_at(&zone.cost, point)).reduce(f64::min));

        let ceiling = least.cost + f64::from(room);
        let mut kept = zone.region;
        prop_assert_eq!(least.keep_under(ceiling, &mut kept).is_some(), room > 0);
        let gathered = zone.cost.gathered_in(&zone.region);
        for point in &points {
            prop_assert!(holds(&kept, point) || cost_at(&zone.cost, point) >= ceiling);
            prop_assert_eq!(cost_at(&gathered, point), cost_at(&zone.cost, point));
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn an_index_hides_no_overlap(zones in prop::collection::vec(zone(), 1..150), probe in zone(), first in 0..100_usize) {
        Monitor::untimed(&Default::default(), |monitor| {
            let mut overlaps = Overlaps::default();
            overlaps.begin(zones.iter().map(|zone| &zone.region), zones.len());
            zones.iter().for_each(|zone| overlaps.push(&zone.region, monitor).unwrap());

            let meets = |place: &usize| zones[*place].region.meet(&probe.region).is_some();
            assert!(overlaps.near(&probe.region, first).filter(meets).eq((first..zones.len()).filter(meets)));
        });
    }
}
