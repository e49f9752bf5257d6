//! The serial recursion and its tree, against enumeration.

use super::Serial;
use crate::engine::fixtures::{RandomCosts, all_flows, cost_of, least_cost, random_stages, with_costs};
use crate::engine::special_cases::answer::SpecialCaseOutcome;
use crate::engine::special_cases::probe::Probe;
use crate::math::random_curves::seeded;
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_recursion_writes_a_cheapest_flow(grid in random_stages(RandomCosts::Discounted)) {
        let flows = all_flows(&grid);
        let optimum = least_cost(&flows);
        let mut flow = vec![0; grid.flow_length()];
        let outcome = with_costs(&grid, |layout, costs, monitor| {
            Serial::default().solve(layout, costs, &mut Probe::default(), &mut flow, monitor).unwrap()
        });

        if let SpecialCaseOutcome::Solved(answer) = outcome {
            prop_assert!(flows.iter().any(|known| known.on_arcs == flow));
            prop_assert_eq!(answer.cost, optimum);
            prop_assert_eq!(cost_of(&grid, &flow), optimum);
        } else {
            prop_assert!(flows.iter().filter(|flow| flow.cost == optimum).count() > 1, "only a tie may hand over");
            prop_assert!(flow.iter().all(|&amount| amount == 0));
        }
    }
}
