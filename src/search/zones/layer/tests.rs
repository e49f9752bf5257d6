//! Tests pruning by dominance against a listing of all states.

use super::dominance::{DominanceChecker, DominanceRule, UndominatedZones};
use crate::math::random_curves::seeded;
use crate::runtime::Monitor;
use crate::search::zones::fixtures::{Point, SLOTS, all_points, cost_at, holds, zone};
use crate::search::zones::zone::{Frontier, ScoredZone, Zone};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn dominance_keeps_the_least_cost_of_every_state_and_no_copy(zones in prop::collection::vec(zone(), 1..60)) {
        Monitor::untimed(&Default::default(), |monitor| {
            let mut undominated = UndominatedZones::default();
            let mut checker = DominanceChecker::default();
            let rule = DominanceRule { frontier: &Frontier::default(), tie: 0.0, first_to_compare: 0 };
            undominated.begin(zones.iter().map(|zone| &zone.bounds), zones.len());
            for zone in &zones {
                if let Some(bounds) = checker.undominated_part(zone, &undominated, rule, monitor).unwrap() {
                    let candidate = ScoredZone { zone: Zone { bounds, ..*zone }, ..ScoredZone::START };
                    undominated.push(candidate, monitor).unwrap();
                }
            }

            let kept: Vec<_> = undominated.kept.iter().map(|candidate| candidate.zone).collect();
            let least_at = |zones: &[Zone<SLOTS>], point: &Point| {
                let holding = zones.iter().filter(|zone| holds(&zone.bounds, point));
                holding.map(|zone| cost_at(&zone.cost, point)).reduce(f64::min)
            };
            all_points().for_each(|point| assert_eq!(least_at(&kept, &point), least_at(&zones, &point)));
            for zone in &kept {
                assert_eq!(checker.undominated_part(zone, &undominated, rule, monitor), Ok(None));
            }
        });
    }
}
