//! Each label rule contains every extreme point, as listed by trying every forest of free arcs.

use super::{ExactLabels, Labeller};
use crate::faces::{Network, Prices, Problem, Samples, Windows};
use crate::math::Interval;
use crate::math::sets::unite;
use crate::runtime::Watch;
use crate::search::node::Node;
use crate::{ArcId, ArcKind, Grid, UNLIMITED};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// Where the terminals and capacities lie.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Rule {
    OneSource,
    TopRowSources,
    Boundary,
    Capacities,
    TwoRows,
    Anything,
}

/// A feasible grid, made by sending random amounts along random paths. Few sums of them coincide.
fn grid_for(rule: Rule, dice: &[u32]) -> Grid {
    let mut dice = dice.iter().cycle().map(|&die| die as usize);
    let mut roll = |sides: usize| dice.next().unwrap() % sides;
    let is_limited = matches!(rule, Rule::Capacities | Rule::TwoRows | Rule::Anything);
    let (rows, columns) = if rule == Rule::TwoRows { (2, 5) } else { (3, if is_limited { 3 } else { 4 }) };
    let mut grid = Grid::new(rows, columns).unwrap();
    let mut supplies = vec![0; rows * columns];
    let mut loads = vec![0; 2 * rows * columns];
    for _ in 0..8 {
        let (amount, mut at) = (1 + roll(10_000) as i64, (0, if rule == Rule::OneSource { 0 } else { roll(columns) }));
        at.0 = if rule == Rule::Anything { roll(rows) } else { 0 };
        let on_boundary = matches!(rule, Rule::Boundary | Rule::Capacities);
        let end = (if on_boundary { rows - 1 } else { at.0 + roll(rows - at.0) }, at.1 + roll(columns - at.1));
        supplies[grid.vertex_index(at)] += amount;
        supplies[grid.vertex_index(end)] -= amount;
        while at != end {
            let is_down = at.1 == end.1 || (at.0 < end.0 && roll(2) == 0);
            let arc = ArcId::new(if is_down { ArcKind::Down } else { ArcKind::Forward }, at.0, at.1);
            loads[grid.flow_index(arc)] += amount;
            at = arc.ends()[1];
        }
    }
    grid.set_supplies(&supplies).unwrap();
    let shared = [9_001, 14_009];
    for arc in grid.open_arcs().collect::<Vec<_>>() {
        let load = loads[grid.flow_index(arc)];
        let is_own = rule == Rule::Anything || (rule == Rule::TwoRows && arc.kind == ArcKind::Forward);
        let capacity = if is_own { load + roll(5_000) as i64 } else { shared[roll(2)] };
        if load == 0 && roll(6) == 0 {
            grid.set_bounds(arc, 0, 0).unwrap();
        } else if is_limited && capacity >= load && roll(2) == 0 {
            grid.set_bounds(arc, if rule == Rule::Anything && roll(4) == 0 { load / 2 } else { 0 }, capacity).unwrap();
        }
    }
    let extras: &[ArcKind] = match rule {
        Rule::OneSource => &[],
        Rule::Anything | Rule::Boundary => &ArcKind::ALL[2..],
        _ => &[ArcKind::Backward, ArcKind::DownForward, ArcKind::DownBackward],
    };
    for &kind in extras.iter().filter(|_| roll(2) == 0).take(2).collect::<Vec<_>>() {
        // This fails only for a second diagonal in one cell.
        let _ = grid.set_bounds(ArcId::new(kind, roll(rows - 1), roll(columns - 1)), 0, UNLIMITED);
    }
    grid
}

/// Tries each arc at each bound and free, keeping the free ones a forest. `None` marks a free arc.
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
    let (lower, capacity) = grid.bounds(arc).unwrap();
    let mut joined = trees.to_vec();
    let may_be_free = unite(&mut joined, arc.ends().map(|vertex| grid.vertex_index(vertex) as u32));
    for (choice, is_allowed) in [(Some(lower), true), (Some(capacity), capacity < UNLIMITED), (None, may_be_free)] {
        if is_allowed {
            chosen.push(choice);
            each_extreme_point(grid, arcs, chosen, if choice.is_none() { &joined } else { trees }, visit);
            chosen.pop();
        }
    }
}

/// The flows on the free arcs follow from the leaves inward.
fn solve_forest(grid: &Grid, arcs: &[ArcId], mut flows: Vec<Option<i64>>) -> Option<Vec<i64>> {
    let (mut left, mut free): (Vec<i64>, _) = (grid.supplies().collect(), vec![0; grid.vertices()]);
    let ends = |k: usize| arcs[k].ends().map(|vertex| grid.vertex_index(vertex));
    for (k, flow) in flows.iter().enumerate() {
        for (end, sign) in ends(k).into_iter().zip([-1, 1]) {
            (left[end], free[end]) = (left[end] + sign * flow.unwrap_or(0), free[end] + usize::from(flow.is_none()));
        }
    }
    while let Some(k) = (0..arcs.len()).find(|&k| flows[k].is_none() && ends(k).iter().any(|&end| free[end] == 1)) {
        let ([tail, head], (lower, capacity)) = (ends(k), grid.bounds(arcs[k]).unwrap());
        let flow = if free[tail] == 1 { left[tail] } else { -left[head] };
        flows[k] = Some((lower < flow && flow < capacity).then_some(flow)?);
        (left[tail], left[head], free[tail], free[head]) =
            (left[tail] - flow, left[head] + flow, free[tail] - 1, free[head] - 1);
    }
    left.iter().all(|&surplus| surplus == 0).then(|| flows.into_iter().flatten().collect())
}

/// The value of each of the network's faces under a flow.
fn faces_of(network: &Network, flows: &[i64]) -> Vec<i64> {
    let mut faces = vec![None; network.faces()];
    faces[0] = Some(0);
    while faces.contains(&None) {
        for edge in network.edges.iter() {
            let [along, against] = edge.arcs.map(|arc| flows.get(arc as usize).map_or(0, |&flow| flow));
            if let Some(from) = faces[edge.from as usize] {
                faces[edge.to as usize].get_or_insert(from + along - against - edge.offset);
            }
        }
    }
    faces.into_iter().flatten().collect()
}

fn check(rule: Rule, dice: &[u32], watch: &Watch) {
    let (grid, mut samples) = (grid_for(rule, dice), Samples::default());
    let (mut network, mut windows, mut problem) = (Network::default(), Windows::default(), Problem::default());
    let (layout, mut prices) = (grid.layout(watch).unwrap(), Prices::new(&grid, None, &mut samples));
    network.build(&grid, layout, watch).unwrap();
    network.ceiling = 1_000_000;
    assert!(windows.find(&mut network, watch).unwrap());
    network.set_ranges(&prices, watch).unwrap();
    network.draw_curves(&mut prices, watch).unwrap();
    problem.arrange(&network, &windows, layout, watch).unwrap();
    assert!(problem.price(&network, &windows, &prices, watch).unwrap());
    let is_directed =
        layout.rows > 2 && (rule == Rule::OneSource || (rule == Rule::TopRowSources && !layout.terminals_on_boundary));
    assert!(
        !is_directed || problem.faces() == 1 || layout.transposed || !problem.moves.is_empty(),
        "the rule under test is not in use"
    );

    let mut node = Node::default();
    node.reset(&problem.ranges, 0.0, watch).unwrap();
    node.label_with_windows(&problem, watch).unwrap();
    assert_eq!(Labeller::default().make_exact(&problem, &mut node, usize::MAX, watch), Ok(ExactLabels::Found));
    let labels = &node.labels;

    let (arcs, mut points): (Vec<ArcId>, _) = (network.arcs.iter().map(|arc| arc.id).collect(), 0);
    let trees: Vec<u32> = (0..grid.vertices() as u32).collect();
    each_extreme_point(&grid, &arcs, &mut Vec::new(), &trees, &mut |flows| {
        let values = faces_of(&network, flows);
        for face in 0..problem.faces() {
            assert!(
                labels[face].contains(&Interval::point(values[problem.representative(face)])),
                "face {face} under {flows:?}"
            );
        }
        points += 1;
    });
    assert!(points > 0);
}

macro_rules! rule_tests {
    ($($name:ident: $rule:ident,)*) => {
        proptest! {
            #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]
            $(#[test]
            fn $name(dice in prop::collection::vec(any::<u32>(), 151)) {
                Watch::untimed(&Default::default(), |watch| check(Rule::$rule, &dice, watch));
            })*
        }
    };
}

rule_tests! {
    passing_up_and_left_covers_one_source: OneSource,
    a_pass_down_and_one_up_cover_sources_in_the_top_row: TopRowSources,
    all_paths_cover_terminals_on_the_boundary: Boundary,
    short_paths_cover_a_few_capacities: Capacities,
    short_paths_cover_two_rows_with_any_storage_limits: TwoRows,
    short_paths_cover_any_grid: Anything,
}
