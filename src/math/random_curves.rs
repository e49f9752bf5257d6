//! Random curves for unit tests, and their values at every whole number.

use super::{Interval, Piece};
use crate::runtime::{Buffer, MemoryBudget, Monitor, Step};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::collections::BTreeMap;

/// Every random curve and range lies strictly inside this interval.
pub(crate) const DOMAIN: Interval = Interval::new(-100, 100);

/// A function, given by its value at each whole number that it allows.
pub(crate) type Table = BTreeMap<i64, f64>;

/// A proptest configuration that runs `cases` cases, or `GRIDFLOW_CASE_FACTOR` times as many, and the same ones every
/// time.
pub(crate) fn seeded(cases: u32) -> Config {
    let factor = std::env::var("GRIDFLOW_CASE_FACTOR").map_or(1, |factor| factor.parse().unwrap());
    let max_global_rejects = factor * Config::default().max_global_rejects;
    Config {
        cases: factor * cases,
        max_global_rejects,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// The shape of a random piece, relative to the piece before it.
#[derive(Clone, Copy, Debug)]
struct NextPiece {
    gap: i64,
    width: i64,
    slope_change: f64,
    /// How far the piece's first value lies above the line of the piece before.
    jump: f64,
}

fn next_piece() -> impl Strategy<Value = NextPiece> {
    let gap = prop_oneof![3 => Just(0), 1 => 1..=3_i64];
    let width = prop_oneof![1 => Just(0), 2 => 1..=8_i64];
    let change = || prop_oneof![Just(0.0), halves(3)];
    (gap, width, change(), change()).prop_map(|(gap, width, slope_change, jump)| NextPiece {
        gap,
        width,
        slope_change,
        jump,
    })
}

/// Random multiples of a half, from `-most` to `most`.
pub(crate) fn halves(most: i32) -> impl Strategy<Value = f64> {
    (-2 * most..=2 * most).prop_map(|count| f64::from(count) / 2.0)
}

/// Random curves of up to six pieces, rich in gaps, single points, equal slopes and ties. All values are small
/// multiples of a half, so sums of them are exact.
pub(crate) fn curve() -> impl Strategy<Value = Vec<Piece>> {
    (-12..=0_i64, halves(4), prop::collection::vec(next_piece(), 0..=6)).prop_map(|(start, height, next_pieces)| {
        let mut before = Piece::point(start, height);
        let follow = |next: NextPiece| {
            let lo = before.hi + 1 + next.gap;
            let first = height_at(&before, lo) + next.jump;
            let slope = before.slope + next.slope_change;
            let last = first + slope * next.width as f64;
            before = Piece { lo, hi: lo + next.width, least: first.min(last), slope };
            before
        };
        next_pieces.into_iter().map(follow).collect()
    })
}

/// The random curves of [`curve`] times `factor`, which rounds their values unless it is a power of two.
pub(crate) fn scaled_curve(factor: f64) -> impl Strategy<Value = Vec<Piece>> {
    let scale = move |piece: Piece| Piece { least: piece.least * factor, slope: piece.slope * factor, ..piece };
    curve().prop_map(move |pieces| pieces.into_iter().map(scale).collect())
}

/// Random ranges around where the random curves lie. Some ranges are single points, and some are empty.
pub(crate) fn range() -> impl Strategy<Value = Interval> {
    (-15..=25_i64, -3..=20_i64).prop_map(|(lo, width)| Interval::new(lo, lo + width))
}

/// The value of a piece's line at `x`, worked out without the code under test.
fn height_at(piece: &Piece, x: i64) -> f64 {
    if piece.slope < 0.0 {
        piece.least - piece.slope * (piece.hi - x) as f64
    } else {
        piece.least + piece.slope * (x - piece.lo) as f64
    }
}

/// Tabulates the values of pieces, and asserts that they form a curve: none empty, in rising order, and no overlap.
#[track_caller]
pub(crate) fn table(pieces: &[Piece]) -> Table {
    assert!(pieces.iter().all(|piece| piece.lo <= piece.hi), "a piece is empty: {pieces:?}");
    assert!(pieces.is_sorted_by(|before, after| before.hi < after.lo), "pieces are out of order: {pieces:?}");
    pieces.iter().flat_map(|piece| (piece.lo..=piece.hi).map(move |x| (x, height_at(piece, x)))).collect()
}

/// Asserts that two tables allow the same numbers, and that their values differ by no more than rounding.
#[track_caller]
pub(crate) fn assert_close(found: &Table, expected: &Table) {
    const ROUNDING_ERROR: f64 = 1e-12;
    assert!(found.keys().eq(expected.keys()), "found {found:?}, expected {expected:?}");
    for (x, value) in found {
        assert!((value - expected[x]).abs() <= ROUNDING_ERROR, "at {x}: found {value}, expected {}", expected[x]);
    }
}

/// The items that `write` leaves in a new buffer, under no limit that a test could reach.
pub(crate) fn written<T: Clone>(write: impl FnOnce(&mut Buffer<T>, &Monitor) -> Step) -> Vec<T> {
    let mut out = Buffer::default();
    Monitor::untimed(&MemoryBudget::try_shared().unwrap(), |monitor| write(&mut out, monitor)).unwrap();
    out.to_vec()
}
