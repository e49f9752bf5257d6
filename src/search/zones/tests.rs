//! Tests the steps of iterative deepening, with their two halves and their cuts, against a listing of all flows.

use super::{Width, ZoneSearch};
use crate::math::random_curves::seeded;
use crate::runtime::Monitor;
use crate::search::context::Context;
use crate::search::fixtures::{
    ROUNDING_ERROR, RandomRules, dearest_incumbent, least_cost, node_with_buckets, pass_messages, random_grid,
    unreduced_context,
};
use crate::search::incumbent::Incumbent;
use crate::search::messages::Direction;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use std::cell::Cell;

/// One step of deepening: the direction of its first half, and its threshold less the optimum.
type TestStep = (Direction, f64);

/// What the steps of all cases have reached.
#[derive(Default)]
struct Reached {
    /// The number of halves whose bound a cut has raised.
    raised_by_a_cut: Cell<usize>,
    second_halves: Cell<usize>,
}

/// Takes the steps, and checks each bound against `optimum`. A step whose threshold is above the optimum must find it.
fn check_steps(
    zones: &mut ZoneSearch,
    context: &Context,
    steps: &[TestStep],
    (best, optimum): (&mut Incumbent, f64),
    reached: &Reached,
    monitor: &Monitor,
) {
    for &(direction, above_optimum) in steps {
        let half = zones.begin_first_half(context, direction, monitor).unwrap();
        let bound = half.bound;
        assert!(bound <= optimum + ROUNDING_ERROR, "a cut gives {bound}, not {optimum}");
        let plain_bound = context.base + zones.roots.plain[direction as usize].message_bound();
        reached.raised_by_a_cut.update(|count| count + usize::from(bound > plain_bound + 0.01));

        let width = Width::Proof { work: usize::MAX, threshold: optimum + above_optimum };
        let had_met = zones.have_halves_met();
        let state = zones.run_halves(context, half, width, best, monitor).unwrap();
        reached.second_halves.update(|count| count + usize::from(zones.have_halves_met() && !had_met));
        assert!(monitor.bound() <= context.problem.constant + optimum + ROUNDING_ERROR);
        if state.is_closed() || above_optimum > 0.0 {
            assert_eq!(best.cost, optimum);
            return;
        }
    }
}

fn steps() -> impl Strategy<Value = Vec<TestStep>> {
    let direction = || prop_oneof![Just(Direction::Forward), Just(Direction::Backward)];
    let too_shallow = prop::collection::vec((direction(), -6.0..-0.1), 1..5);
    (too_shallow, (direction(), 0.1..9.0)).prop_map(|(mut steps, last)| {
        steps.sort_by(|a: &TestStep, b| a.1.total_cmp(&b.1));
        steps.push(last);
        steps
    })
}

#[test]
fn cuts_give_true_bounds_and_two_halves_find_the_optimum() {
    let grid =
        prop_oneof![random_grid(4, 4, RandomRules::SomeAndFreight), random_grid(3, 5, RandomRules::SomeAndFreight)];
    let reached = Reached::default();
    let outcome = TestRunner::new(seeded(600)).run(&(grid, 1..4_usize, steps()), |(grid, bucket_size, steps)| {
        grid.check(|problem, flows, monitor| {
            let best = &mut dearest_incumbent(problem, flows, monitor);
            let context = &unreduced_context(problem, &flows[0], best.cost + 1.0);
            let zones = &mut ZoneSearch::default();
            assert!(zones.prepare(context, monitor).unwrap());
            zones.allow_for_stairs(usize::MAX);
            let root = &mut zones.roots.plain[Direction::Forward as usize];
            *root = node_with_buckets(problem, bucket_size, monitor);
            pass_messages(problem, root, 1, context.scale, monitor);
            root.bound = context.base + root.message_bound();
            check_steps(zones, context, &steps, (best, least_cost(flows)), &reached, monitor);
        })
    });
    outcome.unwrap();
    assert!(reached.raised_by_a_cut.get() >= 30, "{:?}", reached.raised_by_a_cut);
    assert!(reached.second_halves.get() >= 30, "{:?}", reached.second_halves);
}
