//! The way from faces to flows, and the move to an extreme point, against listings of all flows.

use super::{cheapest_flows, exact_flows, least_flows, move_to_extreme_point};
use crate::Grid;
use crate::faces::Formulation;
use crate::faces::fixtures::{
    Family, ROUNDING_ERROR, RandomGrid, assert_same_cost, faces_of, in_grid_order, random_grid,
};
use crate::math::random_curves::seeded;
use crate::runtime::Buffer;
use proptest::prelude::*;
use std::collections::BTreeMap;

/// Whether the arcs that are strictly between their bounds form a cycle. Only a cycle survives the removal of leaves.
fn has_free_cycle(random: &RandomGrid, grid: &Grid, flow: &[i64]) -> bool {
    let free_arcs =
        random.arcs.iter().filter(|arc| (arc.lower + 1..arc.capacity).contains(&flow[grid.flow_index(arc.id)]));
    let mut arcs: Vec<[usize; 2]> = free_arcs.map(|arc| random.ends(arc.id)).collect();
    loop {
        let is_leaf = |vertex: &usize| arcs.iter().filter(|ends| ends.contains(vertex)).count() == 1;
        let Some(index) = arcs.iter().position(|ends| ends.iter().any(is_leaf)) else { return !arcs.is_empty() };
        arcs.swap_remove(index);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_faces_give_back_their_least_and_their_cheapest_flow(random in random_grid(Family::Jumps)) {
        random.check(|formulation, costs, monitor| {
            let Formulation { graph, curves, .. } = formulation;
            let grid = costs.grid;
            // Flows with the same faces differ only in what circles between opposite arcs.
            let mut flows_by_faces: BTreeMap<Vec<i64>, Vec<Vec<i64>>> = BTreeMap::new();
            for flow in random.all_flows(grid) {
                let faces = faces_of(formulation, grid, &flow, monitor);
                flows_by_faces.entry(faces.to_vec()).or_default().push(flow);
            }

            let mut found = Buffer::default();
            for flows in flows_by_faces.values() {
                let faces = faces_of(formulation, grid, &flows[0], monitor);
                let least = flows.iter().min_by_key(|flow| flow.iter().sum::<i64>()).unwrap();
                least_flows(graph, &faces, &mut found, monitor).unwrap();
                assert_eq!(&in_grid_order(formulation, grid, &found), least);

                let least_cost = flows.iter().map(|flow| random.cost(grid, flow)).fold(f64::INFINITY, f64::min);
                let check_is_cheapest = |found: &[i64]| {
                    let flow = in_grid_order(formulation, grid, found);
                    assert!(flows.contains(&flow));
                    assert_same_cost(random.cost(grid, &flow), least_cost);
                };
                cheapest_flows(graph, curves, costs, &faces, &mut found, monitor).unwrap();
                check_is_cheapest(&found);
                found.fill(-1);
                exact_flows(graph, curves, costs, &faces, &mut found, monitor).unwrap();
                check_is_cheapest(&found);
            }
        });
    }

    #[test]
    fn the_move_to_an_extreme_point_costs_no_more_and_leaves_no_free_cycle(random in random_grid(Family::Concave)) {
        random.check(|formulation, costs, monitor| {
            let Formulation { graph, curves, .. } = formulation;
            let grid = costs.grid;
            let mut all_flows = random.all_flows(grid);
            all_flows.sort();
            for before in &all_flows {
                let mut flows: Vec<i64> = graph.arcs.iter().map(|arc| before[grid.flow_index(arc.id)]).collect();
                move_to_extreme_point(graph, curves, grid, &mut flows, &mut Buffer::default(), monitor).unwrap();

                let after = in_grid_order(formulation, grid, &flows);
                assert!(all_flows.binary_search(&after).is_ok(), "the result is no flow");
                assert!(random.cost(grid, &after) <= random.cost(grid, before) + ROUNDING_ERROR);
                assert!(!has_free_cycle(&random, grid, &after));
                assert_eq!(after != *before, has_free_cycle(&random, grid, before));
            }
        });
    }
}
