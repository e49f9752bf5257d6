//! Reads doubles as decimals and fractions, and counts them, against values that were worked out by hand.

use super::decimal::{cleaned, decimal_places, nearest, round_number_near, shortened};
use super::fraction::{common_measure, largest_multiple};
use super::{Counting, RuleCounts, Unit};
use crate::model::UNLIMITED;
use std::f64::consts::{E, PI};

#[test]
fn a_sum_of_decimals_loses_its_rounding() {
    assert_eq!(cleaned(0.1 + 0.2), 0.3);
    assert_eq!(cleaned(0.3 - 0.1 - 0.2), 0.0);
    assert_eq!(cleaned(1.1 * 1.1), 1.21);
    assert!(cleaned(-0.0).is_sign_positive());
}

#[test]
fn a_number_that_is_no_decimal_stays_as_it_is() {
    for number in [1.0 / 3.0, 2e6 / 3.0, PI, 0.123_456_7, f64::INFINITY] {
        assert_eq!(cleaned(number), number);
    }
}

#[test]
fn decimals_have_the_places_of_the_longest() {
    let places = |quantities: &[f64]| decimal_places(quantities.iter().copied());
    assert_eq!(places(&[3.0, f64::INFINITY]), Some(0));
    assert_eq!(places(&[0.1 + 0.2, 12.125, 7.0]), Some(3));
    assert_eq!(places(&[0.000_001]), Some(6));
    assert_eq!(places(&[0.5, 0.000_000_1]), None);
    assert_eq!(places(&[0.5, 200.0 / 3.0]), None);
}

#[test]
fn a_message_shows_six_places_unless_nothing_would_be_left() {
    assert_eq!(shortened(200.0 / 3.0), 66.666_667);
    assert_eq!(shortened(2e-8), 2e-8);
}

#[test]
fn a_round_number_must_be_too_near_for_chance() {
    assert_eq!(round_number_near(2.5 + 1e-12, 1e-11), Some(2.5));
    assert_eq!(round_number_near(2.5 + 1e-10, 1e-11), None);
    // Within a hundred thousandth, only whole numbers are sparse enough.
    assert_eq!(round_number_near(2.500_001, 1e-5), None);
    assert_eq!(round_number_near(2.000_001, 1e-5), Some(2.0));
}

#[test]
fn the_nearest_whole_number_is_that_of_the_standard_library() {
    for number in [0.0, 0.5_f64.next_down(), 0.5, 1.5, 2.5, 7.49, 4_503_599_627_370_497.0, 1e30] {
        assert_eq!(nearest(number), number.round() as i64);
        assert_eq!(nearest(-number), (-number).round() as i64);
    }
}

#[test]
fn two_fractions_count_in_their_greatest_common_divisor() {
    let fractions = || (1..=12).flat_map(|numerator| (1..=12).map(move |denominator| (numerator, denominator)));
    for (a, b) in fractions() {
        for (c, d) in fractions() {
            let quantities = [a as f64 / b as f64, c as f64 / d as f64];
            let unit = common_measure(quantities.into_iter()).unwrap();

            // Over the denominator b d, the numerators are a d and c b.
            let divisor = (1..=a * d).rfind(|divisor| a * d % divisor == 0 && c * b % divisor == 0).unwrap();
            let counts = quantities.map(|quantity| unit.count(quantity));
            assert_eq!(counts, [a * d / divisor, c * b / divisor], "{a}/{b} and {c}/{d}");
        }
    }
}

#[test]
fn multiples_of_an_irrational_number_have_a_common_measure_and_two_such_numbers_have_none() {
    let unit = common_measure([2.0 * PI, 3.0 * PI].into_iter()).unwrap();
    assert_eq!([unit.count(2.0 * PI), unit.count(3.0 * PI)], [2, 3]);
    assert_eq!(common_measure([PI, E].into_iter()), None);
}

#[test]
fn a_decimal_unit_writes_the_nearest_double() {
    assert_eq!(Unit::last_place(1).quantity(3), 0.3);
    assert_eq!(Unit::last_place(1).count(f64::INFINITY), UNLIMITED);
    assert_eq!(largest_multiple(Unit::last_place(2), [0.75, 1.2].into_iter()).quantity(1), 0.15);
}

#[test]
fn a_rounded_rule_refuses_no_order_that_is_on_it() {
    let counting = Counting { slack: 3, rules: RuleCounts::Rounded, ..Counting::exact(Unit::new(1.0, 1000.0)) };
    // The order counts as 3142 thousandths, and each rule gives a unit more room.
    assert_eq!([counting.count_down(PI), counting.count_order(PI), counting.count_up(PI)], [3141, 3142, 3143]);
}
