//! Tests sequences of passes against a listing of all flows.

use super::sequence::{Extent, PassSequence, SequenceOutcome, SequenceRequest};
use crate::faces::Problem;
use crate::math::random_curves::seeded;
use crate::runtime::{Buffer, Monitor};
use crate::search::context::Context;
use crate::search::fixtures::{
    Flow, ROUNDING_ERROR, RandomGrid, RandomRules, dearest_incumbent, least_cost, node_with_buckets, pass_messages,
    random_grid, unreduced_context,
};
use crate::search::incumbent::Incumbent;
use crate::search::messages::{Direction, Instructions, Kernel, MessagePassing};
use crate::search::zones::elimination_order::EliminationOrder;
use crate::search::zones::request::Width;
use proptest::prelude::*;

/// How a test runs its sequence of passes.
#[derive(Clone, Copy, Debug)]
struct Setting {
    /// The number of rounds of messages before the passes.
    rounds: usize,
    /// The most values in one label.
    bucket_size: usize,
    direction: Direction,
    threads: usize,
}

/// Runs a sequence of passes with the dearest flow as the incumbent. Returns the outcome, and the incumbent after it.
fn run_sequence(
    problem: &Problem,
    flows: &[Flow],
    setting: Setting,
    width: Width,
    monitor: &Monitor,
) -> (SequenceOutcome, Incumbent) {
    let Setting { rounds, bucket_size, direction, threads } = setting;
    let mut best = dearest_incumbent(problem, flows, monitor);
    let kernel = Kernel::detect(Instructions::Portable);
    let scale = best.cost + 1.0;
    let mut node = node_with_buckets(problem, bucket_size, monitor);
    pass_messages(problem, &mut node, rounds, scale, monitor);
    if direction == Direction::Backward {
        let mut messages = MessagePassing::default();
        messages.prepare(problem, &problem.costs, &node, scale, monitor).unwrap();
        messages.reverse_messages(problem, &mut node, kernel, monitor).unwrap();
    }

    let mut order = EliminationOrder::default();
    assert!(!order.plan(problem, monitor).unwrap().is_exceeded());
    let context = Context { threads, base: problem.fixed_freight(), ..unreduced_context(problem, &flows[0], scale) };
    let extent = Extent::Whole;
    let request = SequenceRequest {
        context: &context,
        node: &node,
        order: &order,
        direction,
        extent,
        width,
        work_on_stairs: usize::MAX,
    };
    let outcome = PassSequence::<5, 6>::default().run(request, &mut Buffer::default(), &mut best, monitor).unwrap();
    (outcome, best)
}

fn setting() -> impl Strategy<Value = Setting> {
    let direction = prop_oneof![Just(Direction::Forward), Just(Direction::Backward)];
    (1..4_usize, 1..4_usize, direction).prop_map(|(rounds, bucket_size, direction)| Setting {
        rounds,
        bucket_size,
        direction,
        threads: 1,
    })
}

/// Widths that are likely to make a pass drop zones, or give up.
fn narrow_width() -> impl Strategy<Value = Width> {
    prop_oneof![(1..4_usize).prop_map(|zones| Width::Beam { zones }), Just(Width::proof(20_000))]
}

fn grid() -> impl Strategy<Value = RandomGrid> {
    random_grid(4, 4, RandomRules::SomeAndFreight)
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_proof_finds_the_optimum(grid in grid(), setting in setting()) {
        grid.check(|problem, flows, monitor| {
            let (outcome, best) = run_sequence(problem, flows, setting, Width::proof(usize::MAX), monitor);
            assert_eq!(best.cost, least_cost(flows));
            assert!(outcome.is_final && (outcome.bound - best.cost).abs() <= ROUNDING_ERROR, "{outcome:?}");
        })?;
    }

    #[test]
    fn a_deepening_step_proves_its_threshold_or_the_optimum(
        grid in grid(),
        setting in setting(),
        above_optimum in -8..8,
    ) {
        grid.check(|problem, flows, monitor| {
            let optimum = least_cost(flows);
            let threshold = optimum + f64::from(above_optimum) + 0.5;
            let proof = Width::Proof { work: usize::MAX, threshold };
            let (outcome, best) = run_sequence(problem, flows, setting, proof, monitor);
            let allowed = threshold.min(optimum) - ROUNDING_ERROR..=optimum + ROUNDING_ERROR;
            assert!(allowed.contains(&outcome.bound), "{outcome:?}");
            assert!(best.cost == optimum || (threshold < optimum && !outcome.is_final));
        })?;
    }

    #[test]
    fn a_pass_that_is_cut_short_has_a_true_bound(grid in grid(), setting in setting(), width in narrow_width()) {
        grid.check(|problem, flows, monitor| {
            let (outcome, best) = run_sequence(problem, flows, setting, width, monitor);
            assert!(outcome.bound <= least_cost(flows) + ROUNDING_ERROR, "{outcome:?}");
            assert!(!outcome.is_final || best.cost == least_cost(flows));
        })?;
    }

    #[test]
    fn threads_change_neither_the_flow_nor_the_work(grid in grid(), setting in setting()) {
        grid.check(|problem, flows, monitor| {
            let [alone, shared] = [1, 3].map(|threads| {
                let setting = Setting { threads, ..setting };
                let (outcome, best) = run_sequence(problem, flows, setting, Width::proof(usize::MAX), monitor);
                (outcome.bound, outcome.work, best.values.to_vec())
            });
            assert_eq!(alone, shared);
        })?;
    }

    #[test]
    fn every_flow_pays_the_least_freight(grid in random_grid(3, 2, RandomRules::SomeAndFreight)) {
        grid.check(|problem, flows, _| {
            for flow in flows {
                let value_of = |term| problem.terms[term].value(&flow.values);
                let paid = problem.freight.iter().map(|charge| charge.at(value_of(charge.term)));
                assert!(paid.sum::<f64>() >= problem.least_freight);
            }
        })?;
    }
}
