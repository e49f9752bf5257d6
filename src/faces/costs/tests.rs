//! What the chords imply about a concave cost, against the cost at every flow.

use super::chords::{FourFlows, add_chords, implied_cost, most_uncertain_flow};
use super::samples::Sample;
use crate::faces::fixtures::{ROUNDING_ERROR, assert_same_cost, concave_costs, with_monitor};
use crate::math::random_curves::seeded;
use crate::math::{Interval, curve};
use crate::runtime::Buffer;
use proptest::prelude::*;
use std::collections::BTreeSet;

/// The greatest flow at which the costs of these tests are known.
const LAST_FLOW: i64 = 40;

/// A set of flows that includes 0 and [`LAST_FLOW`].
fn sampled_flows() -> impl Strategy<Value = BTreeSet<i64>> {
    let inner_flows = prop::collection::vec(1..LAST_FLOW, 0..12);
    inner_flows.prop_map(|flows| flows.into_iter().chain([0, LAST_FLOW]).collect())
}

fn samples_at(flows: &BTreeSet<i64>, costs: &[f64]) -> Vec<Sample> {
    flows.iter().map(|&flow| Sample { flow, cost: costs[flow as usize] }).collect()
}

/// The value of the samples' chords at each flow from 0 to [`LAST_FLOW`].
fn chord_values(samples: &[Sample]) -> Vec<f64> {
    let mut pieces = Buffer::default();
    with_monitor(|monitor| add_chords(samples, &mut pieces, monitor)).unwrap();
    assert_eq!(curve::hull(&pieces), Interval::new(0, LAST_FLOW));
    assert!(pieces.windows(2).all(|pair| pair[0].hi + 1 == pair[1].lo), "the pieces overlap or leave a gap");
    (0..=LAST_FLOW).map(|flow| curve::value(&pieces, flow)).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn chords_never_exceed_the_cost_and_meet_it_at_samples(
        costs in concave_costs(LAST_FLOW),
        flows in sampled_flows(),
    ) {
        let chords = chord_values(&samples_at(&flows, &costs));
        for (chord, cost) in chords.iter().zip(&costs) {
            assert!(*chord <= cost + ROUNDING_ERROR);
        }
        for flow in flows {
            assert_same_cost(chords[flow as usize], costs[flow as usize]);
        }
    }

    #[test]
    fn sampling_the_uncertain_flows_ends_with_exact_chords(
        costs in concave_costs(LAST_FLOW),
        mut flows in sampled_flows(),
    ) {
        while let Some(flow) = most_uncertain_flow(&samples_at(&flows, &costs)) {
            assert!(flows.insert(flow), "flow {flow} has been sampled already");
        }
        for (chord, cost) in chord_values(&samples_at(&flows, &costs)).into_iter().zip(costs) {
            assert_same_cost(chord, cost);
        }
    }

    #[test]
    fn an_implied_cost_is_the_true_cost(costs in concave_costs(LAST_FLOW), flows in sampled_flows()) {
        let samples = samples_at(&flows, &costs);
        for (flow, &cost) in (0..).zip(&costs) {
            if let Some(implied) = implied_cost(&samples, flow) {
                assert_same_cost(implied, cost);
            }
        }
    }
}

#[test]
fn a_cost_is_implied_only_where_three_samples_lie_on_a_line() {
    let samples = [(0, 0.0), (10, 50.0), (20, 70.0), (30, 90.0)].map(|(flow, cost)| Sample { flow, cost });
    let implied = [5, 15, 25, 35].map(|flow| implied_cost(&samples, flow));
    assert_eq!(implied, [None, Some(60.0), Some(80.0), None]);
}

#[test]
fn four_flows_show_a_setup_and_a_price() {
    let four = FourFlows::up_to(10).unwrap();
    assert_eq!(four.flows, [0, 1, 5, 10]);
    assert_eq!(four.setup_and_price([1.0, 11.0, 23.0, 38.0]), Some((7.0, 3.0)));
    assert_eq!(four.setup_and_price([0.0, 3.0, 15.0, 30.0]), Some((0.0, 3.0)));
    // The first of these costs has a discount, and the second a negative setup.
    assert_eq!(four.setup_and_price([0.0, 10.0, 22.0, 30.0]), None);
    assert_eq!(four.setup_and_price([0.0, 1.0, 13.0, 28.0]), None);
}
