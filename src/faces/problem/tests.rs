//! The terms, neighbours and chains of a problem, against listings of all flows and cases worked out by hand.

use super::Problem;
use crate::faces::fixtures::{
    Family, ROUNDING_ERROR, assert_same_cost, faces_of, random_grid, random_grid_of_size, with_monitor,
};
use crate::faces::{ByFace, ByGraphFace, FaceId};
use crate::math::random_curves::seeded;
use crate::math::{Interval, Lattice};
use crate::model::{Cost, DeadFreight, Vehicles};
use crate::runtime::Id;
use crate::{ArcId, ArcKind, Grid};
use proptest::prelude::*;
use std::collections::BTreeMap;

/// Every choice of a value for each face, from one below its window to one above. The outer face stays at 0.
fn all_choices(problem: &Problem) -> Vec<Vec<i64>> {
    let mut choices = vec![vec![0]];
    for face in problem.inner_faces() {
        let window = problem.ranges[problem.own_term(face)];
        let extended =
            |choice: Vec<i64>| (window.lo - 1..=window.hi + 1).map(move |value| [&choice[..], &[value]].concat());
        choices = choices.into_iter().flat_map(extended).collect();
    }
    choices
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_constant_plus_the_terms_is_the_true_cost(
        random in prop_oneof![random_grid(Family::Jumps), random_grid(Family::OrderRules)],
    ) {
        random.check(|formulation, costs, monitor| {
            let problem = &formulation.problem;
            let mut faces = ByFace::default();
            let mut scattered = ByGraphFace::default();
            // Flows with the same faces differ in what circles between opposite arcs, and the cheapest one counts.
            let mut true_costs = BTreeMap::new();
            for flow in random.all_flows(costs.grid) {
                let graph_faces = faces_of(formulation, costs.grid, &flow, monitor);
                problem.gather(&graph_faces, &mut faces, monitor).unwrap();
                problem.scatter(&faces, &mut scattered, monitor).unwrap();
                assert_eq!(scattered.as_slice(), graph_faces.as_slice(), "merged faces differ by a fixed amount");
                for (id, term) in problem.terms.enumerated() {
                    assert!(problem.ranges[id].contains(term.value(&faces)));
                }

                let least = true_costs.entry(faces.to_vec()).or_insert(f64::INFINITY);
                *least = random.cost(costs.grid, &flow).min(*least);
            }

            for choice in all_choices(problem) {
                faces.assign(&choice, monitor).unwrap();
                let expected = true_costs.get(&choice).copied().unwrap_or(f64::INFINITY);
                assert_same_cost(problem.constant + problem.cost(&faces), expected);
            }
        });
    }

    #[test]
    fn no_flow_pays_less_than_the_least_freight(random in random_grid(Family::OrderRules)) {
        random.check(|formulation, costs, _| {
            for flow in random.all_flows(costs.grid) {
                let freight = random.arcs.iter().map(|arc| arc.dead_freight(flow[costs.grid.flow_index(arc.id)]));
                assert!(formulation.problem.least_freight <= freight.sum::<f64>() + ROUNDING_ERROR);
            }
        });
    }

    #[test]
    fn neighbours_and_chains_agree_with_the_terms(random in random_grid_of_size(4, 6, Family::Concave)) {
        random.check(|formulation, _, _| {
            let problem = &formulation.problem;
            let mut chained = problem.chains.items.to_vec();
            chained.sort();
            assert!(chained.into_iter().eq(problem.inner_faces()), "each inner face is in one chain");

            let place_of = |face: FaceId| {
                let in_chain = |chain: usize| Some((chain, problem.chains[chain].iter().position(|&f| f == face)?));
                (0..problem.chains.len()).find_map(in_chain).unwrap()
            };
            let edges = problem.terms.enumerated().filter(|(_, term)| term.is_edge());
            assert_eq!(problem.neighbours.items.len(), 2 * edges.clone().count());
            let mut edges_in_chains = 0;
            for (id, term) in edges {
                let (from_chain, from_place) = place_of(term.from);
                let (to_chain, to_place) = place_of(term.to);
                if from_chain == to_chain {
                    assert_eq!(from_place + 1, to_place);
                    edges_in_chains += 1;
                }
                for [face, other] in [[term.from, term.to], [term.to, term.from]] {
                    let neighbour = problem.neighbours[face].iter().find(|neighbour| neighbour.term == id).unwrap();
                    let twin = problem.neighbours[other][neighbour.twin as usize];
                    assert_eq!((neighbour.face, twin.face, twin.term), (other, face, id));
                    assert_eq!(neighbour.is_in_same_chain, from_chain == to_chain);
                }
            }
            assert_eq!(edges_in_chains, problem.chains.items.len() - problem.chains.len());
        });
    }
}

/// The arcs of the orders of [`one_stage`].
const ORDERS: [ArcId; 4] = [
    ArcId::new(ArcKind::Down, 0, 0),
    ArcId::new(ArcKind::Down, 0, 1),
    ArcId::new(ArcKind::Down, 0, 2),
    ArcId::new(ArcKind::Down, 0, 3),
];

/// One stage with demands of 2, 3, 4 and 3. Its faces are the cumulative orders of the first three periods.
fn one_stage() -> Grid {
    let mut grid = Grid::new(2, 4).unwrap();
    grid.set_supplies(&[12, 0, 0, 0, -2, -3, -4, -3]).unwrap();
    grid
}

fn problem_of(grid: &Grid) -> Option<Problem> {
    with_monitor(|monitor| Problem::of_grid(grid, monitor)).map(|(problem, _)| problem)
}

fn windows_of(problem: &Problem) -> Vec<Interval> {
    problem.inner_faces().map(|face| problem.ranges[problem.own_term(face)]).collect()
}

#[test]
fn a_closed_arc_merges_its_two_faces() {
    let mut grid = one_stage();
    grid.set_bounds(ORDERS[1], 0, 0).unwrap();
    let problem = problem_of(&grid).unwrap();
    assert!(problem.members.iter().map(|member| member.face.index()).eq([0, 1, 1, 2]));
    assert_eq!(windows_of(&problem), [Interval::new(5, 12), Interval::new(9, 12)]);
}

#[test]
fn a_chain_grows_only_at_its_last_face() {
    // The closed arcs leave three faces. Face 1 touches both others, which do not touch each other:
    //
    //     1 | 2 | 1 | 3
    //     1   1   1   1
    let mut grid = Grid::new(3, 5).unwrap();
    let mut supplies = [0; 15];
    supplies[0] = 5;
    supplies[14] = -5;
    grid.set_supplies(&supplies).unwrap();
    for column in [1, 2, 3] {
        grid.set_bounds(ArcId::new(ArcKind::Down, 1, column), 0, 0).unwrap();
    }
    for column in [0, 2] {
        grid.set_bounds(ArcId::new(ArcKind::Forward, 1, column), 0, 0).unwrap();
    }
    // Without this arc, nothing could leave vertex (1, 2), and face 2 would be merged too.
    grid.set_bounds(ArcId::new(ArcKind::Up, 0, 2), 0, 5).unwrap();

    let problem = problem_of(&grid).unwrap();
    assert_eq!(problem.chains.len(), 2);
    assert_eq!(problem.chains[0], [1, 2].map(FaceId::new));
    assert_eq!(problem.chains[1], [FaceId::new(3)]);
}

#[test]
fn restricted_values_put_an_arc_at_a_bound_or_a_break() {
    let mut grid = one_stage();
    grid.set_bounds(ORDERS[1], 0, 8).unwrap();
    grid.set_piecewise_cost(ORDERS[1], &[0, 5], &[9.0, 0.0], &[1.0, 1.0]).unwrap();
    let problem = problem_of(&grid).unwrap();

    // The second face has no stock at 5, and leaves nothing in the top row at 12.
    let face = FaceId::new(2);
    assert_eq!(problem.restricted[problem.own_term(face)], [5, 12]);
    assert_eq!(problem.restricted[problem.earlier_neighbours(face)[0].term], [0, 4, 5, 8]);
}

#[test]
fn a_shared_multiple_moves_from_the_edges_to_the_faces() {
    let mut grid = one_stage();
    ORDERS.into_iter().for_each(|order| grid.set_order_rules(order, 0, 4).unwrap());
    let problem = problem_of(&grid).unwrap();
    assert!(problem.inner_faces().all(|face| problem.lattice_of(face) == Lattice::through(0, 4)));
    assert!(problem.terms.iter().filter(|term| term.is_edge()).all(|term| term.lattice == Lattice::ALL));
    assert_eq!(windows_of(&problem), [Interval::new(4, 12), Interval::new(8, 12), Interval::point(12)]);

    // No multiples of 5 add up to the total demand of 12.
    ORDERS.into_iter().for_each(|order| grid.set_order_rules(order, 0, 5).unwrap());
    assert!(problem_of(&grid).is_none());
}

#[test]
fn orders_with_a_fixed_total_pay_for_the_room_that_one_order_would_leave() {
    let mut grid = one_stage();
    for order in ORDERS {
        grid.set_tiered_cost(order, 0.0, &[0, 1], &[2.0, 1.0]).unwrap();
        let Cost::Tariffs(table) = grid.arc_cost(order) else { unreachable!() };
        let freight = DeadFreight { vehicles: Vehicles { size: 5.0 }, price: 2.0, listed: 0, last: None };
        grid.set_freight(order, table.to_vec(), freight).unwrap();
    }
    // Three vehicles of 5 carry the 12 units, and leave room for 3.
    assert_eq!(problem_of(&grid).unwrap().least_freight, 3.0 * 2.0);
}
