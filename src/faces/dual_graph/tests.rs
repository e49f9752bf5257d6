//! The dual graph, windows, cuts and directed cycles, against listings of all flows and cases worked out by hand.

use super::{Circulation, Cut, NONE, mark_cycles};
use crate::faces::fixtures::{Family, faces_of, random_grid, with_dual_graph, with_monitor};
use crate::faces::ids::GraphFaceId;
use crate::faces::{ArcCosts, ByGraphFace, CostMemory, Feasibility};
use crate::math::Interval;
use crate::math::random_curves::seeded;
use crate::{ArcId, ArcKind, Grid, UNLIMITED};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_values_of_the_faces_conserve_flow(
        random in random_grid(Family::Concave),
        values in prop::collection::vec(-100..100_i64, 9),
    ) {
        with_monitor(|monitor| {
            let grid = random.grid();
            let graph = with_dual_graph(&grid, monitor).graph;
            let is_reversed = grid.layout(monitor).unwrap().reversed;
            let mut faces = ByGraphFace::default();
            faces.assign(&values[..graph.faces()], monitor).unwrap();
            faces[GraphFaceId::OUTER] = 0;

            let mut sent = vec![0; grid.vertices()];
            for edge in graph.edges.iter().filter(|edge| edge.ends[0] != NONE) {
                let [first, second] = edge.ends.map(|vertex| vertex as usize);
                let [tail, head] = if is_reversed { [second, first] } else { [first, second] };
                sent[tail] += edge.net_flow(&faces);
                sent[head] -= edge.net_flow(&faces);

                let arc_with_ends = |ends| random.arcs.iter().map(|arc| arc.id).find(|&id| random.ends(id) == ends);
                assert_eq!(edge.along.map(|arc| graph.arc(arc).id), arc_with_ends([tail, head]));
                assert_eq!(edge.against.map(|arc| graph.arc(arc).id), arc_with_ends([head, tail]));
            }
            assert_eq!(sent, random.supplies);
        });
    }

    #[test]
    fn a_window_is_the_least_and_the_greatest_value_in_any_flow(random in random_grid(Family::Concave)) {
        with_monitor(|monitor| {
            let grid = random.grid();
            let mut formulation = with_dual_graph(&grid, monitor);
            assert_eq!(formulation.find_windows(monitor).unwrap(), Feasibility::Feasible);

            let flows = random.all_flows(&grid);
            let all_faces: Vec<_> = flows.iter().map(|flow| faces_of(&formulation, &grid, flow, monitor)).collect();
            for face in formulation.graph.face_rows.ids() {
                let values = all_faces.iter().map(|faces| faces[face]);
                let expected = Interval::new(values.clone().min().unwrap(), values.max().unwrap());
                assert_eq!(formulation.windows.of(face), expected);
            }
            let lowest = formulation.windows.lowest.as_slice();
            assert!(all_faces.iter().any(|faces| faces.as_slice() == lowest), "the lowest values are no flow");
        });
    }

    #[test]
    fn a_grid_has_an_over_full_cut_exactly_if_it_has_no_flow(random in random_grid(Family::MaybeInfeasible)) {
        with_monitor(|monitor| {
            let grid = random.grid();
            let mut formulation = with_dual_graph(&grid, monitor);
            let is_infeasible = formulation.find_windows(monitor).unwrap().is_infeasible();
            assert_eq!(is_infeasible, random.all_flows(&grid).is_empty());
            if !is_infeasible {
                return;
            }

            let layout = grid.layout(monitor).unwrap();
            let cut = Cut::across(formulation.windows.cut_edges(), &formulation.graph, &grid, layout, monitor).unwrap();
            let is_inside = |vertex| cut.vertices().contains(&vertex);
            let mut shortfall: i64 = cut.vertices().iter().map(|&vertex| -grid.supply(vertex)).sum();
            let mut entering = Vec::new();
            for arc in &random.arcs {
                let [tail, head] = arc.id.ends();
                if is_inside(tail) && !is_inside(head) {
                    shortfall += arc.lower;
                } else if is_inside(head) && !is_inside(tail) {
                    shortfall -= arc.capacity;
                    entering.push(arc.id);
                }
            }
            assert!(shortfall > 0);
            assert_eq!(cut.shortfall(), shortfall);

            let mut full_arcs = cut.full_arcs().to_vec();
            full_arcs.sort();
            entering.sort();
            assert_eq!(full_arcs, entering);
        });
    }

    #[test]
    fn an_arc_is_on_a_cycle_exactly_if_its_head_reaches_its_tail(random in random_grid(Family::Concave)) {
        with_monitor(|monitor| {
            let grid = random.grid();
            let mut graph = with_dual_graph(&grid, monitor).graph;
            mark_cycles(&mut graph, &grid, monitor).unwrap();

            for arc in graph.arcs.iter() {
                let [tail, head] = random.ends(arc.id);
                let mut is_reached = vec![false; grid.vertices()];
                is_reached[head] = true;
                for _round in 0..grid.vertices() {
                    for [from, to] in random.arcs.iter().map(|arc| random.ends(arc.id)) {
                        is_reached[to] |= is_reached[from];
                    }
                }
                assert_eq!(arc.on_cycle, is_reached[tail], "{}", arc.id);
            }
        });
    }
}

/// The arcs of the directed cycle that runs clockwise around a grid of 2 x 2 vertices.
const RING: [ArcId; 4] = [
    ArcId::new(ArcKind::Forward, 0, 0),
    ArcId::new(ArcKind::Down, 0, 1),
    ArcId::new(ArcKind::Backward, 1, 0),
    ArcId::new(ArcKind::Up, 0, 0),
];

/// A grid whose only open arcs are those of [`RING`], with these unit prices and no capacities.
fn ring(prices: [f64; 4]) -> Grid {
    let mut grid = Grid::new(2, 2).unwrap();
    grid.set_supplies(&[1, 0, 0, -1]).unwrap();
    grid.set_bounds(ArcId::new(ArcKind::Forward, 1, 0), 0, 0).unwrap();
    grid.set_bounds(ArcId::new(ArcKind::Down, 0, 0), 0, 0).unwrap();
    for (arc, price) in RING.into_iter().zip(prices) {
        grid.set_bounds(arc, 0, UNLIMITED).unwrap();
        grid.set_linear_cost(arc, 0.0, price).unwrap();
    }
    grid
}

fn circulation_of(grid: &Grid) -> Circulation {
    with_monitor(|monitor| {
        let mut graph = with_dual_graph(grid, monitor).graph;
        mark_cycles(&mut graph, grid, monitor).unwrap();
        let mut memory = CostMemory::default();
        Circulation::of(&graph, &mut ArcCosts::new(grid, None, &mut memory), monitor).unwrap()
    })
}

#[test]
fn a_cycle_is_unbounded_only_if_its_prices_sum_to_less_than_zero() {
    assert_eq!(circulation_of(&ring([1.0, 1.0, -4.0, 1.0])), Circulation::Unbounded(RING[2]));
    assert_eq!(circulation_of(&ring([1.0, 1.0, -3.0, 1.0])), Circulation::AtMost(0));
    // These prices sum to 0 but for rounding.
    assert_eq!(circulation_of(&ring([-0.1, -0.2, 0.3, 0.0])), Circulation::AtMost(0));
}

#[test]
fn a_cycle_that_pays_carries_up_to_its_capacity() {
    for limited in RING {
        let mut grid = ring([1.0, 1.0, -4.0, 1.0]);
        grid.set_bounds(limited, 0, 7).unwrap();
        assert_eq!(circulation_of(&grid), Circulation::AtMost(7), "{limited}");
    }
}

#[test]
fn flow_may_circle_to_reach_a_discount() {
    // The arc costs 100 below a flow of 9, and nothing from there on.
    let mut grid = ring([0.0; 4]);
    grid.set_piecewise_cost(RING[0], &[0, 9], &[100.0, 0.0], &[0.0, 0.0]).unwrap();
    assert_eq!(circulation_of(&grid), Circulation::AtMost(9));
}

#[test]
fn order_rules_on_a_cycle_are_refused() {
    let mut grid = ring([1.0; 4]);
    grid.set_order_rules(RING[1], 0, 2).unwrap();
    with_monitor(|monitor| {
        let mut graph = with_dual_graph(&grid, monitor).graph;
        let error = mark_cycles(&mut graph, &grid, monitor).unwrap_err().into_error();
        assert_eq!(error.to_string(), "down arc (0, 1) has order rules, but lies on a directed cycle");
    });
}
