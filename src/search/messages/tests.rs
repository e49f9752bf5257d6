//! Tests one message against a loop over all pairs of values, and whole rounds against an enumeration of all flows.

use super::convolution::{Convolutions, DirectedEdge};
use super::{Instructions, Kernel};
use crate::Grid;
use crate::faces::{FaceId, ListsByTerm, Problem};
use crate::math::random_curves::{curve, halves, range, seeded, table};
use crate::math::{Interval, Lattice, Piece};
use crate::runtime::{Id, Monitor};
use crate::search::fixtures::{
    ROUNDING_ERROR, RandomRules, least_cost, node_with_all_values, node_with_labels, pass_messages, random_grid,
};
use proptest::prelude::*;

/// An edge between faces 1 and 2, and a deposit in it for each of their labels.
#[derive(Clone, Debug)]
struct TestEdge {
    cost: Vec<Piece>,
    range: Interval,
    lattice: Lattice,
    /// The labels of face 1 and of face 2, each with its deposit.
    ends: [Vec<(Interval, f64)>; 2],
}

/// Generates rising labels of up to this width with their deposits, enough to fill several vectors. Some labels are
/// deleted, and have an infinite deposit.
fn labels(widest: i64) -> impl Strategy<Value = Vec<(Interval, f64)>> {
    let deposit = prop_oneof![9 => halves(20), 1 => Just(f64::INFINITY)];
    (-20..0_i64, prop::collection::vec((1..4_i64, 0..=widest, deposit), 1..30)).prop_map(|(mut end, steps)| {
        let next = |(gap, width, deposit)| {
            let start = end + gap;
            end = start + width;
            (Interval::new(start, end), deposit)
        };
        steps.into_iter().map(next).collect()
    })
}

fn edge(widest_label: i64) -> impl Strategy<Value = TestEdge> {
    let lattice = prop_oneof![3 => Just(Lattice::ALL), 1 => (2..5_i64).prop_map(|step| Lattice::through(1, step))];
    let ends = [labels(widest_label), labels(widest_label)];
    (curve(), range(), lattice, ends).prop_map(|(cost, range, lattice, ends)| TestEdge { cost, range, lattice, ends })
}

impl TestEdge {
    fn labels_of(&self, face: usize) -> Vec<Interval> {
        if face == 0 { vec![Interval::point(0)] } else { self.ends[face - 1].iter().map(|end| end.0).collect() }
    }

    fn message_by_all_pairs(&self, source: usize, target: usize) -> Vec<f64> {
        let mut cost = table(&self.cost);
        cost.retain(|&value, _| self.range.contains(value) && self.lattice.contains(value));
        let sign = if target > source { 1 } else { -1 };
        let at = |label: &Interval| {
            let mut least = f64::INFINITY;
            for &(from, deposit) in &self.ends[source - 1] {
                for difference in label.lo - from.hi..=label.hi - from.lo {
                    least = cost.get(&(sign * difference)).map_or(least, |cost| least.min(deposit + cost));
                }
            }
            least
        };
        self.labels_of(target).iter().map(at).collect()
    }

    fn message(&self, source: usize, target: usize, kernel: Kernel, scale: f64, monitor: &Monitor) -> Vec<f64> {
        // A grid of two rows and three columns has two inner faces, with one edge between them.
        let mut grid = Grid::new(2, 3).unwrap();
        grid.set_supplies(&[3, 0, 0, -1, -1, -1]).unwrap();
        let (mut problem, _) = Problem::of_grid(&grid, monitor).unwrap();
        let deposits: Vec<f64> = self.ends[source - 1].iter().map(|end| end.1).collect();
        let [source, target] = [source, target].map(FaceId::new);
        let term = problem.neighbours[source][0].term;
        problem.terms[term].lattice = self.lattice;
        problem.ranges[term] = self.range;
        let mut costs = ListsByTerm::default();
        problem.terms.ids().for_each(|_| costs.push(&self.cost, monitor).unwrap());
        let node = node_with_labels(&problem, |face| self.labels_of(face.index()), monitor);

        let mut convolutions = Convolutions::default();
        convolutions.prepare(&problem, &costs, &node, scale, monitor).unwrap();
        let edge = DirectedEdge { source, target, index: problem.neighbours.span(source).start };
        let mut message = vec![0.0; node.labels[target].len()];
        convolutions.send(kernel, edge, &node.labels, &deposits, &mut message);
        message
    }

    /// Checks the message in both directions, with each instruction set that the processor has. At a scale of 0 every
    /// sloping line counts as steep, which tests the exact sliding minimum.
    fn check(&self) {
        Monitor::untimed(&Default::default(), |monitor| {
            for [source, target] in [[1, 2], [2, 1]] {
                let expected = self.message_by_all_pairs(source, target);
                for instructions in [Instructions::Portable, Instructions::Avx2, Instructions::Avx512] {
                    for scale in [0.0, 1000.0] {
                        let message = self.message(source, target, Kernel::detect(instructions), scale, monitor);
                        assert_eq!(message, expected, "from {source}, with {instructions:?} at scale {scale}");
                    }
                }
            }
        });
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_message_between_exact_labels_is_the_least_over_the_sources(edge in edge(0)) {
        edge.check();
    }

    #[test]
    fn a_message_between_buckets_is_the_least_over_all_their_values(edge in edge(4)) {
        edge.check();
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn one_round_solves_a_chain(grid in random_grid(2, 6, RandomRules::Some)) {
        grid.check(|problem, flows, monitor| {
            let mut node = node_with_all_values(problem, monitor);
            let bounds = pass_messages(problem, &mut node, 1, f64::INFINITY, monitor);
            assert!((bounds[0] - least_cost(flows)).abs() <= ROUNDING_ERROR);
        })?;
    }

    #[test]
    fn rounds_give_true_bounds_and_keep_every_flow_under_the_cutoff(
        grid in random_grid(3, 4, RandomRules::Some),
        room in 0.25..8.0,
    ) {
        grid.check(|problem, flows, monitor| {
            let cutoff = least_cost(flows) + room;
            let mut node = node_with_all_values(problem, monitor);
            let bounds = pass_messages(problem, &mut node, 8, cutoff, monitor);

            assert!(bounds.iter().all(|&bound| bound <= least_cost(flows) + ROUNDING_ERROR), "{bounds:?}");
            for flow in flows.iter().filter(|flow| flow.cost < cutoff) {
                for (face, &value) in flow.values.enumerated() {
                    assert!(node.labels[face].contains(&Interval::point(value)), "face {face:?} of {flow:?}");
                }
            }
        })?;
    }
}
