//! The envelope against a listing of all values.

use super::dominance::{Cutter, Envelope, Trial};
use crate::math::random_curves::seeded;
use crate::runtime::Monitor;
use crate::search::zones::fixtures::{Point, SLOTS, all_points, cost_at, holds, zone};
use crate::search::zones::zone::{Candidate, Frontier, Zone};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn an_envelope_keeps_the_least_cost_of_every_value_and_no_copy(zones in prop::collection::vec(zone(), 1..60)) {
        Monitor::untimed(&Default::default(), |monitor| {
            let mut envelope = Envelope::default();
            let mut cutter = Cutter::default();
            let trial = Trial { frontier: &Frontier::default(), tie: 0.0, first_rival: 0 };
            envelope.begin(zones.iter().map(|zone| &zone.region), zones.len());
            for zone in &zones {
                if let Some(region) = cutter.useful_part(zone, &envelope, trial, monitor).unwrap() {
                    envelope.push(Candidate { zone: Zone { region, ..*zone }, ..Candidate::START }, monitor).unwrap();
                }
            }

            let kept: Vec<_> = envelope.kept.iter().map(|candidate| candidate.zone).collect();
            let least_at = |zones: &[Zone<SLOTS>], point: &Point| {
                let holding = zones.iter().filter(|zone| holds(&zone.region, point));
                holding.map(|zone| cost_at(&zone.cost, point)).reduce(f64::min)
            };
            all_points().for_each(|point| assert_eq!(least_at(&kept, &point), least_at(&zones, &point)));
            kept.iter().for_each(|zone| assert_eq!(cutter.useful_part(zone, &envelope, trial, monitor), Ok(None)));
        });
    }
}
