//! The curves of arcs and of edges, against the true cost of every flow and of every split.

use super::{EdgeCurve, Fit, add_arc_curve};
use crate::faces::dual_graph::{ArcIndex, GraphEdge};
use crate::faces::fixtures::{
    FLOW_CEILING, Family, ROUNDING_ERROR, RandomGrid, assert_same_cost, concave_costs, random_grid, with_monitor,
};
use crate::faces::{ArcCosts, CostMemory, DualGraph, Questions};
use crate::math::random_curves::seeded;
use crate::math::{Interval, curve};
use crate::runtime::{Alarm, Buffer, Halt};
use crate::tuning::engine::FIRST_SAMPLES;
use crate::{ArcId, ArcKind, Error, Grid};
use proptest::prelude::*;
use std::collections::BTreeSet;

/// The curve of an arc that the oracle prices.
#[derive(Debug)]
struct OracleCurve {
    /// The curve's value at each flow from 0.
    values: Vec<f64>,
    fit: Fit,
    /// The flows that the oracle was asked about.
    asked: BTreeSet<i64>,
}

/// Draws the curve of an arc whose oracle returns `true_costs[flow]`, and checks that no flow is asked about twice.
fn oracle_curve(true_costs: &[f64], breaks: &[i64]) -> Result<OracleCurve, Error> {
    let arc = ArcId::new(ArcKind::Forward, 0, 0);
    let mut grid = Grid::new(1, 2).unwrap();
    grid.set_oracle_cost(arc, breaks).unwrap();

    let mut asked = BTreeSet::new();
    let mut oracle = |questions: &mut Questions, alarm: &Alarm| {
        questions.put_to(alarm, |_, flow, cost| {
            assert!(asked.insert(flow), "the oracle is asked about flow {flow} twice");
            *cost = true_costs[flow as usize];
            0
        })
    };
    let mut memory = CostMemory::default();
    let mut costs = ArcCosts::new(&grid, Some(&mut oracle), &mut memory);
    let range = Interval::new(0, true_costs.len() as i64 - 1);
    let mut pieces = Buffer::default();
    let fit = with_monitor(|monitor| add_arc_curve(&mut costs, arc, range, &mut pieces, monitor));

    let values = (0..=range.hi).map(|flow| curve::value(&pieces, flow)).collect();
    Ok(OracleCurve { values, fit: fit.map_err(Halt::into_error)?, asked })
}

/// Checks that a curve is a lower bound that is exact at its samples, and everywhere if its fit says so.
fn check_oracle_curve(curve: &OracleCurve, true_costs: &[f64]) {
    for (flow, (&value, &cost)) in (0..).zip(curve.values.iter().zip(true_costs)) {
        assert!(value <= cost + ROUNDING_ERROR, "the curve exceeds the cost at flow {flow}");
        if curve.fit == Fit::Exact || curve.asked.contains(&flow) {
            assert_same_cost(value, cost);
        }
    }
}

/// The least true cost of an edge's net flow, by trying every split. The cost is infinite if the bounds allow none.
fn cheapest_split(random: &RandomGrid, graph: &DualGraph, edge: &GraphEdge, net: i64) -> f64 {
    let cost = |arc: Option<ArcIndex>, flow: i64| match arc.and_then(|arc| random.arc(graph.arc(arc).id)) {
        Some(arc) if arc.allows(flow) => arc.cost(flow),
        None if flow == 0 => 0.0,
        _ => f64::INFINITY,
    };
    let splits = (0..=FLOW_CEILING).map(|along| cost(edge.along, along) + cost(edge.against, along - net));
    splits.fold(f64::INFINITY, f64::min)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_curve_of_an_oracle_is_a_lower_bound(first in concave_costs(100), second in concave_costs(100)) {
        check_oracle_curve(&oracle_curve(&first, &[]).unwrap(), &first);

        let with_break = [&first[..], &second[..]].concat();
        check_oracle_curve(&oracle_curve(&with_break, &[101]).unwrap(), &with_break);
    }

    #[test]
    fn the_curve_of_an_edge_is_its_cheapest_split(
        random in prop_oneof![random_grid(Family::Jumps), random_grid(Family::Uncapacitated)],
    ) {
        random.check(|formulation, costs, monitor| {
            let graph = &formulation.graph;
            let mut edge_curve = EdgeCurve::default();
            let mut spare = Buffer::default();
            for edge in graph.edges.iter() {
                let pieces = edge_curve.draw(edge, graph, &formulation.curves, costs, &mut spare, monitor).unwrap();
                // Net flows near the flow ceiling are left out, because no optimum needs them.
                let nets = edge.range.meet(Interval::new(-FLOW_CEILING / 2, FLOW_CEILING / 2));
                let is_exact = |arc: ArcIndex| {
                    let arc = graph.arc(arc);
                    !costs.of(arc.id).is_sampled() || arc.range.width() < FIRST_SAMPLES as i64
                };
                let are_arcs_exact = [edge.along, edge.against].into_iter().flatten().all(is_exact);

                for net in nets.lo..=nets.hi {
                    let expected = cheapest_split(&random, graph, edge, net);
                    assert!(curve::value(pieces, net) <= expected + ROUNDING_ERROR);
                    if are_arcs_exact {
                        assert_same_cost(curve::value(pieces, net), expected);
                    }
                }
            }
        });
    }
}

#[test]
fn a_setup_and_a_price_take_four_calls() {
    let costs: Vec<f64> = (0..=100).map(|flow| if flow == 0 { 0.0 } else { f64::from(7 + 3 * flow) }).collect();
    let curve = oracle_curve(&costs, &[]).unwrap();
    assert_eq!(curve.fit, Fit::Exact);
    assert_eq!(curve.asked, BTreeSet::from([0, 1, 50, 100]));
    assert_eq!(curve.values, costs);
}

#[test]
fn a_smooth_cost_gets_only_its_first_samples() {
    let costs: Vec<f64> = (0..=100).map(|flow| f64::from(flow).sqrt()).collect();
    let curve = oracle_curve(&costs, &[]).unwrap();
    assert_eq!(curve.fit, Fit::LowerBound);
    assert_eq!(curve.asked.len(), FIRST_SAMPLES);
    check_oracle_curve(&curve, &costs);
}

#[test]
fn a_convex_cost_is_refused() {
    let costs: Vec<f64> = (0..=10).map(|flow| f64::from(flow * flow)).collect();
    let message = oracle_curve(&costs, &[]).unwrap_err().to_string();
    assert_eq!(message, "forward arc (0, 0): the cost is not concave: flows of 0, 1 and 10 cost 0, 1 and 100");
}
