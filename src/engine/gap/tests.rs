//! The tests of a gap, on each side of their limits.

use super::{is_closed, is_negligible, is_rounding};
use crate::engine::fixtures::{stages, with_costs};
use crate::faces::Priced;
use crate::{ArcId, ArcKind};

/// A flow that costs 1 after a purchase and a rebate of about 5e8 each.
const CANCELLING: Priced = Priced { cost: 1.0, gross: 1e9 };

/// Whether a gap is negligible on two rows of this many columns, where the cheapest first unit costs `price`.
fn is_negligible_on(columns: usize, price: f64, gap: f64, flow: Priced) -> bool {
    let mut grid = stages(2, &[columns as i64], &vec![1; columns]);
    grid.set_linear_cost(ArcId::new(ArcKind::Down, 0, 0), 0.0, price).unwrap();
    with_costs(&grid, |_, costs, _| is_negligible(gap, flow, costs))
}

#[test]
fn a_gap_is_closed_within_a_share_of_the_size_of_the_cost() {
    for cost in [1000.0, -1000.0] {
        assert!(is_closed(4e-7, cost));
        assert!(!is_closed(6e-7, cost));
    }
    assert!(is_closed(0.0, 0.0));
    assert!(!is_closed(1e-300, 0.0));
    assert!(!is_closed(f64::NAN, 1.0));
}

#[test]
fn rounding_is_a_share_of_the_gross_cost() {
    assert!(is_rounding(0.9e-3, CANCELLING));
    assert!(!is_rounding(1.1e-3, CANCELLING));
}

#[test]
fn a_negligible_gap_is_rounding_that_no_arc_can_hide_in() {
    assert!(is_negligible_on(13, 1.0, 0.9e-6, CANCELLING));
    assert!(!is_negligible_on(13, 1.0, 1.1e-6, CANCELLING));
    assert!(!is_negligible_on(13, 1e6, 1.1e-3, CANCELLING));
    assert!(is_negligible_on(13, 1.0, 0.9e-6, Priced { cost: 0.0, gross: 0.0 }));
}

#[test]
fn no_gap_is_negligible_where_the_exact_proof_is_cheap() {
    assert!(!is_negligible_on(12, 1.0, 1e-9, CANCELLING));
}
