//! Tests each operation on convex functions against a naive version that works on their values at every whole number.

use super::*;
use crate::math::random_curves::{DOMAIN, Table, assert_close, curve, halves, seeded, table, written};
use proptest::prelude::*;

/// Random convex functions of up to six corners, with exact values. Neighbouring segments may share a slope.
fn convex_function() -> impl Strategy<Value = Vec<Corner>> {
    let segments = prop::collection::vec((1..=5_i64, halves(2)), 0..=5);
    (-10..=10_i64, halves(4), segments).prop_map(|(x, y, mut segments)| {
        segments.sort_by(|(_, slope), (_, other)| slope.total_cmp(other));

        let mut corners = vec![Corner { x, y }];
        for (width, slope) in segments {
            let last = corners[corners.len() - 1];
            corners.push(Corner { x: last.x + width, y: last.y + slope * width as f64 });
        }
        corners
    })
}

fn on_chord(left: Corner, right: Corner, x: i64) -> f64 {
    if left.x == right.x {
        left.y
    } else {
        left.y + (right.y - left.y) * (x - left.x) as f64 / (right.x - left.x) as f64
    }
}

/// The values on the segments between corners, which must be in rising order.
fn interpolated(corners: &[Corner]) -> Table {
    assert!(corners.is_sorted_by(|left, right| left.x < right.x), "corners are out of order: {corners:?}");
    let mut values: Table = corners.iter().map(|corner| (corner.x, corner.y)).collect();
    for pair in corners.windows(2) {
        values.extend((pair[0].x + 1..pair[1].x).map(|x| (x, on_chord(pair[0], pair[1], x))));
    }
    values
}

fn least_at_each_number(values: impl IntoIterator<Item = (i64, f64)>) -> Table {
    let mut least = Table::new();
    for (x, value) in values {
        least.entry(x).and_modify(|least| *least = least.min(value)).or_insert(value);
    }
    least
}

/// The lower convex hull of a table, found at each number as the lowest chord between any two of the table's values.
fn naive_hull(values: &Table) -> Table {
    let points = || values.iter().map(|(&x, &y)| Corner { x, y });
    let chords = points().flat_map(|left| points().map(move |right| (left, right)));
    least_at_each_number(
        chords.flat_map(|(left, right)| (left.x..=right.x).map(move |x| (x, on_chord(left, right, x)))),
    )
}

fn naive_convolution(a: &Table, b: &Table) -> Table {
    least_at_each_number(a.iter().flat_map(|(x, first)| b.iter().map(move |(y, second)| (x + y, first + second))))
}

/// Runs an operation on an output buffer that already holds a corner, which the operation must drop.
fn overwritten(write: impl FnOnce(&mut Buffer<Corner>, &Monitor) -> Step) -> Vec<Corner> {
    written(|out, monitor| {
        out.push(Corner { x: DOMAIN.lo, y: 0.0 }, monitor)?;
        write(out, monitor)
    })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn the_hull_is_the_lowest_chord_and_bends_at_every_corner(curve in curve()) {
        let corners = overwritten(|out, monitor| hull(curve.iter().copied(), out, monitor));
        assert_close(&interpolated(&corners), &naive_hull(&table(&curve)));
        for three in corners.windows(3) {
            assert!(three[1].y < on_chord(three[0], three[2], three[1].x), "{corners:?}");
        }
    }

    #[test]
    fn a_convolution_is_the_cheapest_split_of_each_number(a in convex_function(), b in convex_function()) {
        let corners = overwritten(|out, monitor| convolve(&a, &b, out, monitor));
        assert_eq!(interpolated(&corners), naive_convolution(&interpolated(&a), &interpolated(&b)));
    }

    #[test]
    fn the_pieces_have_each_value_once(corners in convex_function()) {
        assert_eq!(table(&pieces(&corners).collect::<Vec<_>>()), interpolated(&corners));
    }
}

#[test]
fn a_function_without_corners_allows_nothing() {
    let point = [Corner { x: 1, y: 2.0 }];
    assert_eq!(pieces(&[]).len(), 0);
    assert!(overwritten(|out, monitor| convolve(&point, &[], out, monitor)).is_empty());
    assert!(overwritten(|out, monitor| convolve(&[], &point, out, monitor)).is_empty());
}

#[test]
fn a_steep_segment_keeps_its_small_end() {
    let corners = [Corner { x: 0, y: 1e20 }, Corner { x: 4, y: 1.0 }, Corner { x: 8, y: 1e20 }];
    assert_eq!(table(&pieces(&corners).collect::<Vec<_>>())[&4], 1.0);
}
