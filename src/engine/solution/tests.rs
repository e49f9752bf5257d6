//! What the caller's cutoff makes of a solution of each status.

use super::Solution;
use super::Status::{self, Cancelled, Cutoff, Infeasible, MemoryLimit, Optimal, TimeLimit, Unbounded, WithinGap};

/// The statuses that leave a gap between the bound and the flow.
const UNPROVED: [Status; 4] = [WithinGap, TimeLimit, MemoryLimit, Cancelled];

/// A solution's status, objective and bound.
type Summary = (Status, Option<f64>, f64);

fn cut_off((status, objective, bound): Summary, cutoff: f64) -> Summary {
    let solution = Solution::new(status, objective, bound).cut_off_at(cutoff);
    (solution.status, solution.objective, solution.bound)
}

#[test]
fn a_flow_under_the_cutoff_stands() {
    for status in UNPROVED.into_iter().chain([Optimal]) {
        for cutoff in [10.5, f64::INFINITY] {
            assert_eq!(cut_off((status, Some(10.0), 8.0), cutoff), (status, Some(10.0), 8.0));
        }
    }
}

#[test]
fn an_optimum_at_or_over_the_cutoff_rules_out_every_flow() {
    assert_eq!(cut_off((Optimal, Some(10.0), 9.999), 10.0), (Cutoff, None, 10.0));
    assert_eq!(cut_off((Optimal, Some(10.0), 9.999), 7.0), (Cutoff, None, 9.999));
}

#[test]
fn an_unproved_flow_is_dropped_and_only_its_bound_can_rule_out_the_rest() {
    for status in UNPROVED {
        for objective in [Some(10.0), None] {
            assert_eq!(cut_off((status, objective, 8.0), 10.0), (status, None, 8.0));
            assert_eq!(cut_off((status, objective, 8.0), 8.0), (Cutoff, None, 8.0));
        }
        assert_eq!(cut_off((status, None, 8.0), f64::INFINITY), (status, None, 8.0));
    }
}

#[test]
fn a_solve_that_was_cut_off_has_no_flow_and_a_bound_at_the_cutoff() {
    for objective in [Some(5.0), None] {
        assert_eq!(cut_off((Cutoff, objective, 6.999), 7.0), (Cutoff, None, 7.0));
    }
}

#[test]
fn a_grid_with_no_optimum_keeps_its_status() {
    for summary in [(Infeasible, None, f64::INFINITY), (Unbounded, None, f64::NEG_INFINITY)] {
        for cutoff in [f64::NEG_INFINITY, 7.0, f64::INFINITY] {
            assert_eq!(cut_off(summary, cutoff), summary);
        }
    }
}
