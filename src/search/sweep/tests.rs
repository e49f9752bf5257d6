//! Tests the sweep against an enumeration of all flows.

use super::remainders::Remainders;
use super::{Sweep, SweepOutcome};
use crate::math::random_curves::seeded;
use crate::search::fixtures::{RandomRules, least_cost, node_with_all_values, pass_messages, random_grid};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn an_unpruned_sweep_finds_the_optimum_unless_its_budget_ends(
        grid in random_grid(4, 3, RandomRules::SomeAndFreight),
    ) {
        grid.check(|problem, flows, monitor| {
            let node = &node_with_all_values(problem, monitor);
            let remainders = Remainders { problem, costs: &problem.costs, node, gap: f64::INFINITY };
            let mut sweep = Sweep::default();

            assert_eq!(sweep.run(remainders, problem.faces(), monitor), Ok(SweepOutcome::OutOfBudget));
            assert_eq!(sweep.run(remainders, usize::MAX, monitor), Ok(SweepOutcome::Found));
            assert_eq!(problem.cost(&sweep.values), least_cost(flows));
        })?;
    }

    #[test]
    fn after_messages_a_sweep_finds_the_optimum_only_if_that_is_within_the_gap(
        grid in random_grid(4, 4, RandomRules::SomeAndFreight),
        rounds in 1..5_usize,
    ) {
        grid.check(|problem, flows, monitor| {
            let optimum = least_cost(flows);
            let mut node = node_with_all_values(problem, monitor);
            pass_messages(problem, &mut node, rounds, optimum + 20.0, monitor);
            let under = |cutoff: f64| {
                Remainders { problem, costs: &problem.costs, node: &node, gap: cutoff - node.message_bound() }
            };
            let mut sweep = Sweep::default();

            assert_eq!(sweep.run(under(optimum - 0.25), usize::MAX, monitor), Ok(SweepOutcome::NoneWithinGap));
            for room in [0.25, 20.0] {
                assert_eq!(sweep.run(under(optimum + room), usize::MAX, monitor), Ok(SweepOutcome::Found));
                assert_eq!(problem.cost(&sweep.values), optimum);
            }
        })?;
    }
}
