//! Each row of the paper's classification, however the grid is drawn.

use crate::reference::constructions::*;
use crate::reference::instance::{Cost, Instance, Pricing};
use gridflow::ComplexityClass::{self, NpHard, Open, OutsidePaper, Polynomial};
use gridflow::{ArcKind, Terminals};

const ITEMS: [(i64, f64); 6] = [(3, 4.0), (5, 7.0), (8, 9.0), (13, 15.0), (21, 22.0), (34, 40.0)];
const NUMBERS: [i64; 9] = [3, 1, 4, 1, 5, 9, 2, 6, 5];
const COLUMNS: usize = 14;

/// One source at the top left, and sinks all along the bottom row. The down arcs take so many capacities in turn.
fn serial(rows: usize, capacities: i64) -> Instance {
    let mut instance = Instance::new(rows, COLUMNS);
    for (tail, head) in instance.places(&[ArcKind::Forward, ArcKind::Down]) {
        instance.open(tail, head);
    }
    (0..COLUMNS).for_each(|column| instance.send((0, 0), (rows - 1, column), 10));
    instance.orders().zip((20..20 + capacities).cycle()).for_each(|(order, capacity)| order.capacity = capacity);
    instance
}

fn with_sinks_everywhere(mut instance: Instance) -> Instance {
    instance.vertices().filter(|&(row, _)| row > 0).for_each(|sink| instance.send((0, sink.1), sink, 1));
    instance
}

/// `figures` are L and K.
#[track_caller]
fn assert_class(instance: &Instance, class: ComplexityClass, figures: (usize, usize), reason: &str) {
    for twin in instance.twins() {
        let found = twin.grid().complexity().unwrap();
        assert_eq!((found.class, (found.rows, found.capacities)), (class, figures), "{found:?}");
        assert!(found.reason().contains(reason), "{found:?}");
    }
}

#[test]
fn few_rows_and_capacities_with_terminals_in_two_rows_are_polynomial() {
    assert_class(&serial(3, 1), Polynomial, (3, 1), "at most 8 rows and 4 distinct capacities");
    assert_class(&serial(8, 4), Polynomial, (8, 4), "at most 8 rows and 4 distinct capacities");
}

#[test]
fn two_rows_with_few_down_capacities_and_any_storage_limits_are_polynomial() {
    let mut instance = serial(2, 4);
    instance.stocks().zip(50..).for_each(|(stock, limit)| stock.capacity = limit);
    assert_class(&instance, Polynomial, (2, 4 + COLUMNS - 1), "two rows");
    assert!(instance.twins().iter().all(|twin| twin.grid().complexity().unwrap().down_capacities == 4));
}

#[test]
fn few_rows_without_capacities_and_with_sources_in_one_row_are_polynomial() {
    assert_class(&with_sinks_everywhere(serial(8, 0)), Polynomial, (8, 0), "in one row");
    assert_class(&partition_by_rows(&NUMBERS[..5]), Polynomial, (6, 0), "in one row");
}

#[test]
fn any_rows_without_capacities_and_with_terminals_on_the_boundary_are_polynomial() {
    assert_class(&serial(12, 0), Polynomial, (12, 0), "on the boundary");
}

#[test]
fn backward_arcs_and_diagonals_keep_a_grid_polynomial() {
    let mut instance = serial(3, 2);
    for (tail, head) in instance.places(&[ArcKind::Backward, ArcKind::DownForward]) {
        instance.open(tail, head);
    }
    assert_class(&instance, Polynomial, (3, 2), "on the boundary");
}

#[test]
fn two_rows_with_many_down_capacities_are_np_hard() {
    assert_class(&serial(2, 5), NpHard, (2, 5), "two rows");
}

#[test]
fn one_capacity_with_sinks_in_two_rows_is_np_hard() {
    assert_class(&knapsack_by_sinks(&ITEMS, 40), NpHard, (3, 1), "inner row");
}

#[test]
fn three_rows_with_many_forward_capacities_are_np_hard() {
    assert_class(&knapsack_by_storage(&ITEMS, 40), NpHard, (3, 6), "more than 4 distinct capacities");
}

#[test]
fn many_rows_with_inner_sinks_are_np_hard() {
    assert_class(&partition_by_rows(&NUMBERS), NpHard, (10, 0), "NP-hard");
    assert_class(&with_sinks_everywhere(serial(9, 0)), NpHard, (9, 0), "more than 8 rows");
}

#[test]
fn sources_and_sinks_both_in_two_rows_are_np_hard() {
    assert_class(&partition_by_sources(&NUMBERS), NpHard, (3, 0), "several rows");
}

#[test]
fn three_rows_with_up_arcs_are_np_hard() {
    assert_class(&partition_by_up_arcs(&NUMBERS), NpHard, (3, 0), "both up and down");
}

#[test]
fn many_rows_with_few_capacities_are_open() {
    assert_class(&serial(9, 1), Open, (9, 1), "more than 8 rows");
}

#[test]
fn a_closed_arc_is_no_capacity_but_a_lower_bound_is() {
    let mut instance = serial(3, 0);
    instance.arcs.remove(7);
    assert_class(&instance, Polynomial, (3, 0), "no capacities");
    instance.arcs[4].lower = 2;
    assert_class(&instance, Polynomial, (3, 1), "4 distinct capacities");
}

#[test]
fn order_rules_and_costs_that_are_not_concave_are_outside_the_paper() {
    let [mut minimum, mut multiple, mut rising, mut shapeless] = [(); 4].map(|()| serial(2, 0));
    minimum.arcs[1].minimum = 5;
    multiple.arcs[1].multiple = 5;
    rising.arcs[1].cost = Cost::Piecewise { starts: vec![0, 5], fixed: vec![0.0, -5.0], prices: vec![1.0, 2.0] };
    shapeless.arcs[1].pricing = Pricing::Shapeless;
    for (instance, reason) in
        [(minimum, "minimum"), (multiple, "multiple"), (rising, "concave"), (shapeless, "concave")]
    {
        assert_class(&instance, OutsidePaper, (2, 0), reason);
    }
}

#[test]
fn a_tall_grid_is_described_upright() {
    let found = knapsack_by_sinks(&ITEMS, 40).transposed().grid().complexity().unwrap();
    assert_eq!((found.transposed, found.rows, found.columns), (true, 3, ITEMS.len()));
    let sources = Terminals { sources: true, sinks: false };
    let sinks = Terminals { sources: false, sinks: true };
    assert_eq!(found.terminals, [sources, sinks, sinks]);
}
