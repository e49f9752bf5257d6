//! Tests that the exact labels of each class of grid contain every extreme point, and that labels lose no needed flow.
//!
//! The extreme points are enumerated by trying every forest of free arcs.

use super::{ExactLabels, Labeller};
use crate::faces::{ByFace, DualGraph, Problem};
use crate::math::Interval;
use crate::math::random_curves::seeded;
use crate::math::sets::{Union, unite};
use crate::runtime::{Id, Monitor};
use crate::search::fixtures::{RandomRules, least_cost, random_grid};
use crate::search::node::Node;
use crate::{ArcId, ArcKind, Grid, UNLIMITED};
use proptest::prelude::*;

/// A class of grids with its own rule for exact labels, by where the terminals and the capacities lie.
#[derive(Clone, Copy, Debug, PartialEq)]
enum GridClass {
    OneSource,
    TopRowSources,
    Boundary,
    Capacities,
    TwoRows,
    Anything,
}

impl GridClass {
    fn has_capacities(self) -> bool {
        matches!(self, Self::Capacities | Self::TwoRows | Self::Anything)
    }
}

/// Makes a feasible grid of a class, by sending random amounts along random paths. The amounts are large, so that few
/// of their sums coincide and a missing label shows.
fn grid_for(class: GridClass, dice: &[u32]) -> Grid {
    let mut dice = dice.iter().cycle().map(|&die| die as usize);
    let roll = &mut |sides: usize| dice.next().unwrap() % sides;
    let mut grid = match class {
        GridClass::TwoRows => Grid::new(2, 5).unwrap(),
        _ if class.has_capacities() => Grid::new(3, 3).unwrap(),
        _ => Grid::new(3, 4).unwrap(),
    };
    let loads = send_along_paths(&mut grid, class, roll);
    limit_arcs(&mut grid, class, &loads, roll);
    open_other_kinds(&mut grid, class, roll);
    grid
}

/// Sets the supplies, and returns a flow that meets them.
fn send_along_paths(grid: &mut Grid, class: GridClass, roll: &mut impl FnMut(usize) -> usize) -> Vec<i64> {
    let rows = grid.rows();
    let columns = grid.columns();
    let mut supplies = vec![0; rows * columns];
    let mut loads = vec![0; 2 * rows * columns];
    for _ in 0..8 {
        let amount = 1 + roll(10_000) as i64;
        let mut column = if class == GridClass::OneSource { 0 } else { roll(columns) };
        let mut row = if class == GridClass::Anything { roll(rows) } else { 0 };
        let ends_on_boundary = matches!(class, GridClass::Boundary | GridClass::Capacities);
        let last_row = if ends_on_boundary { rows - 1 } else { row + roll(rows - row) };
        let last_column = column + roll(columns - column);
        supplies[grid.vertex_index((row, column))] += amount;
        supplies[grid.vertex_index((last_row, last_column))] -= amount;

        while (row, column) != (last_row, last_column) {
            let is_down = column == last_column || (row < last_row && roll(2) == 0);
            let arc = ArcId::new(if is_down { ArcKind::Down } else { ArcKind::Forward }, row, column);
            loads[grid.flow_index(arc)] += amount;
            (row, column) = arc.ends()[1];
        }
    }
    grid.set_supplies(&supplies).unwrap();
    loads
}

/// Closes some idle arcs, and gives some other arcs bounds that their loads meet.
fn limit_arcs(grid: &mut Grid, class: GridClass, loads: &[i64], roll: &mut impl FnMut(usize) -> usize) {
    let shared_capacities = [9_001, 14_009];
    for arc in grid.open_arcs().collect::<Vec<_>>() {
        let load = loads[grid.flow_index(arc)];
        let has_its_own = class == GridClass::Anything || (class == GridClass::TwoRows && arc.kind == ArcKind::Forward);
        let capacity = if has_its_own { load + roll(5_000) as i64 } else { shared_capacities[roll(2)] };
        if load == 0 && roll(6) == 0 {
            grid.set_bounds(arc, 0, 0).unwrap();
        } else if class.has_capacities() && capacity >= load && roll(2) == 0 {
            let lower = if class == GridClass::Anything && roll(4) == 0 { load / 2 } else { 0 };
            grid.set_bounds(arc, lower, capacity).unwrap();
        }
    }
}

/// Opens up to two arcs of kinds other than forward and down, as far as the class allows them.
fn open_other_kinds(grid: &mut Grid, class: GridClass, roll: &mut impl FnMut(usize) -> usize) {
    let kinds: &[ArcKind] = match class {
        GridClass::OneSource => &[],
        GridClass::Anything | GridClass::Boundary => &ArcKind::ALL[2..],
        _ => &[ArcKind::Backward, ArcKind::DownForward, ArcKind::DownBackward],
    };
    for &kind in kinds.iter().filter(|_| roll(2) == 0).take(2).collect::<Vec<_>>() {
        let arc = ArcId::new(kind, roll(grid.rows() - 1), roll(grid.columns() - 1));
        // Opening the arc fails only if it would be the second diagonal in one square.
        let _ = grid.set_bounds(arc, 0, UNLIMITED);
    }
}

/// Visits the flows of every extreme point, by trying each arc at each bound and free. In `chosen`, `None` marks a free
/// arc. `trees` is the union-find structure that keeps the free arcs a forest.
fn each_extreme_point(
    grid: &Grid,
    arcs: &[ArcId],
    chosen: &mut Vec<Option<i64>>,
    trees: &[u32],
    visit: &mut dyn FnMut(&[i64]),
) {
    let Some(&arc) = arcs.get(chosen.len()) else {
        return solve_forest(grid, arcs, chosen.clone()).iter().for_each(|flows| visit(flows));
    };
    let mut choose = |flow: Option<i64>, trees: &[u32]| {
        chosen.push(flow);
        each_extreme_point(grid, arcs, chosen, trees, visit);
        chosen.pop();
    };

    let (lower, capacity) = grid.bounds(arc).unwrap();
    choose(Some(lower), trees);
    if capacity < UNLIMITED {
        choose(Some(capacity), trees);
    }
    let mut joined = trees.to_vec();
    if unite(&mut joined, arc.ends().map(|vertex| grid.vertex_index(vertex) as u32)) == Union::OfTwoSets {
        choose(None, &joined);
    }
}

/// Works out the flows on the free arcs, from the leaves inward. Returns `None` unless all of those lie strictly within
/// their bounds and every supply is met.
fn solve_forest(grid: &Grid, arcs: &[ArcId], mut flows: Vec<Option<i64>>) -> Option<Vec<i64>> {
    let mut surplus: Vec<i64> = grid.supplies().collect();
    let mut free_arcs = vec![0; grid.vertices()];
    let ends = |arc: usize| arcs[arc].ends().map(|vertex| grid.vertex_index(vertex));
    for (arc, flow) in flows.iter().enumerate() {
        for (end, sign) in ends(arc).into_iter().zip([-1, 1]) {
            surplus[end] += sign * flow.unwrap_or(0);
            free_arcs[end] += usize::from(flow.is_none());
        }
    }

    while let Some(arc) =
        (0..arcs.len()).find(|&arc| flows[arc].is_none() && ends(arc).iter().any(|&end| free_arcs[end] == 1))
    {
        let [tail, head] = ends(arc);
        let (lower, capacity) = grid.bounds(arcs[arc]).unwrap();
        let flow = if free_arcs[tail] == 1 { surplus[tail] } else { -surplus[head] };
        flows[arc] = Some((lower < flow && flow < capacity).then_some(flow)?);
        surplus[tail] -= flow;
        surplus[head] += flow;
        free_arcs[tail] -= 1;
        free_arcs[head] -= 1;
    }
    surplus.iter().all(|&left| left == 0).then(|| flows.into_iter().flatten().collect())
}

/// The value of each of the dual graph's faces under a flow.
fn faces_of(graph: &DualGraph, flows: &[i64]) -> Vec<i64> {
    let mut faces = vec![None; graph.faces()];
    faces[0] = Some(0);
    while faces.contains(&None) {
        for edge in graph.edges.iter() {
            let along = edge.along.map_or(0, |arc| flows[arc.get()]);
            let against = edge.against.map_or(0, |arc| flows[arc.get()]);
            if let Some(from) = faces[edge.from.index()] {
                faces[edge.to.index()].get_or_insert(from + along - against - edge.offset);
            }
        }
    }
    faces.into_iter().flatten().collect()
}

fn check(class: GridClass, dice: &[u32], monitor: &Monitor) {
    let grid = grid_for(class, dice);
    let layout = grid.layout(monitor).unwrap();
    let (problem, graph) = Problem::of_grid(&grid, monitor).unwrap();
    let is_directed = layout.rows > 2
        && (class == GridClass::OneSource || (class == GridClass::TopRowSources && !layout.terminals_on_boundary));
    assert!(
        !is_directed || problem.faces() == 1 || layout.transposed || !problem.moves.is_empty(),
        "the rule under test is not in use"
    );

    let mut node = Node::default();
    node.reset(&problem.ranges, 0.0, monitor).unwrap();
    node.label_with_windows(&problem, monitor).unwrap();
    assert_eq!(Labeller::default().make_exact(&problem, &mut node, usize::MAX, monitor), Ok(ExactLabels::Found));

    let arcs: Vec<ArcId> = graph.arcs.iter().map(|arc| arc.id).collect();
    let trees: Vec<u32> = (0..grid.vertices() as u32).collect();
    let mut points = 0;
    each_extreme_point(&grid, &arcs, &mut Vec::new(), &trees, &mut |flows| {
        let values = faces_of(&graph, flows);
        for face in problem.face_ids() {
            let label = Interval::point(values[problem.representative(face).index()]);
            assert!(node.labels[face].contains(&label), "face {face:?} under {flows:?}");
        }
        points += 1;
    });
    assert!(points > 0);
}

macro_rules! class_tests {
    ($($name:ident: $class:ident,)*) => {
        proptest! {
            #![proptest_config(seeded(40))]
            $(#[test]
            fn $name(dice in prop::collection::vec(any::<u32>(), 151)) {
                Monitor::untimed(&Default::default(), |monitor| check(GridClass::$class, &dice, monitor));
            })*
        }
    };
}

class_tests! {
    passing_up_and_left_covers_one_source: OneSource,
    a_pass_down_and_one_up_cover_sources_in_the_top_row: TopRowSources,
    all_paths_cover_terminals_on_the_boundary: Boundary,
    short_paths_cover_a_few_capacities: Capacities,
    short_paths_cover_two_rows_with_any_storage_limits: TwoRows,
    short_paths_cover_any_grid: Anything,
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn first_buckets_hold_every_flow_between_the_gaps(grid in random_grid(3, 5, RandomRules::Some)) {
        grid.check(|problem, flows, monitor| {
            let mut node = new_node(problem, monitor);
            let state = Labeller::default().make_buckets(problem, &mut node, &flows[0].values, 10, monitor).unwrap();
            assert!(!state.is_closed());
            assert!(flows.iter().all(|flow| has_labels_for(&node, &flow.values)));
        })?;
    }

    #[test]
    fn exact_labels_hold_an_optimum_with_dead_freight(grid in random_grid(3, 5, RandomRules::SomeAndFreight)) {
        grid.check(|problem, flows, monitor| {
            let mut node = new_node(problem, monitor);
            assert_eq!(Labeller::default().make_exact(problem, &mut node, usize::MAX, monitor), Ok(ExactLabels::Found));
            assert!(flows.iter().any(|flow| flow.cost == least_cost(flows) && has_labels_for(&node, &flow.values)));
        })?;
    }
}

fn new_node(problem: &Problem, monitor: &Monitor) -> Node {
    let mut node = Node::default();
    node.reset(&problem.ranges, 0.0, monitor).unwrap();
    node.label_with_windows(problem, monitor).unwrap();
    node
}

fn has_labels_for(node: &Node, values: &ByFace<i64>) -> bool {
    values.enumerated().all(|(face, &value)| node.labels[face].iter().any(|label| label.contains(value)))
}
