//! The checks before and after a solve, on a grid of one stage and two periods.

use super::{check_flow, check_lower_bounds, check_supplies, highest_safe_bound};
use crate::engine::fixtures::{stages, with_costs};
use crate::faces::Priced;
use crate::model::MAX_QUANTITY;
use crate::{ArcId, ArcKind, ErrorKind, Grid, UNLIMITED};

const FIRST_ORDER: ArcId = ArcId { kind: ArcKind::Down, row: 0, column: 0 };
const STOCK: ArcId = ArcId { kind: ArcKind::Forward, row: 1, column: 0 };

/// Demands of 2 and 3, and the flow that orders all 5 units in the first period.
fn grid_and_flow() -> (Grid, Vec<i64>) {
    let grid = stages(2, &[5], &[2, 3]);
    let mut flow = vec![0; grid.flow_length()];
    flow[grid.flow_index(FIRST_ORDER)] = 5;
    flow[grid.flow_index(STOCK)] = 3;
    (grid, flow)
}

fn fault_in(grid: &Grid, flow: &[i64]) -> Option<ErrorKind> {
    check_flow(grid, flow).err().map(|error| error.kind())
}

fn fault_in_totals(grid: &Grid) -> Option<ErrorKind> {
    with_costs(grid, |layout, _, _| {
        check_supplies(layout).and(check_lower_bounds(layout)).err().map(|error| error.kind())
    })
}

#[test]
fn a_flow_that_is_off_by_one_on_any_arc_is_an_internal_fault() {
    let (grid, flow) = grid_and_flow();
    assert_eq!(fault_in(&grid, &flow), None);
    for index in 0..flow.len() {
        for change in [-1, 1] {
            let mut broken = flow.clone();
            broken[index] += change;
            assert_eq!(fault_in(&grid, &broken), Some(ErrorKind::Internal), "{broken:?}");
        }
    }
}

#[test]
fn a_flow_that_breaks_a_bound_or_a_rule_is_an_internal_fault() {
    for (lower, capacity, minimum, multiple) in [(6, 9, 0, 1), (0, 4, 0, 1), (0, 9, 6, 1), (0, 9, 0, 2)] {
        let (mut grid, flow) = grid_and_flow();
        grid.set_bounds(FIRST_ORDER, lower, capacity).unwrap();
        grid.set_order_rules(FIRST_ORDER, minimum, multiple).unwrap();
        assert_eq!(fault_in(&grid, &flow), Some(ErrorKind::Internal));
    }
}

#[test]
fn a_flow_past_the_largest_quantity_is_too_large() {
    let (grid, mut flow) = grid_and_flow();
    flow[grid.flow_index(FIRST_ORDER)] = MAX_QUANTITY + 1;
    assert_eq!(fault_in(&grid, &flow), Some(ErrorKind::TooLarge));
}

#[test]
fn totals_must_balance_and_fit() {
    assert_eq!(fault_in_totals(&stages(2, &[4], &[2, 3])), Some(ErrorKind::Unbalanced));

    let (mut grid, _) = grid_and_flow();
    grid.set_bounds(FIRST_ORDER, MAX_QUANTITY, UNLIMITED).unwrap();
    assert_eq!(fault_in_totals(&grid), None);
    grid.set_bounds(STOCK, 1, UNLIMITED).unwrap();
    assert_eq!(fault_in_totals(&grid), Some(ErrorKind::TooLarge));
}

#[test]
fn the_safe_bound_allows_for_the_gross_cost_only_once_a_cost_is_sampled() {
    with_costs(&grid_and_flow().0, |_, costs, _| {
        let priced = Some(Priced { cost: -1.0, gross: 2_f64.powi(50) });
        assert_eq!(highest_safe_bound(-1.0, priced, costs), -1.0 - 2e-12);
        costs.samples_taken = 1;
        assert_eq!(highest_safe_bound(-1.0, priced, costs), -1.0 - 2e-12 - 1.0);
    });
}
