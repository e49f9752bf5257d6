//! Tests each operation on curves against a naive version that works on their values at every whole number.

use super::*;
use crate::math::random_curves::{
    DOMAIN, Table, assert_close, curve, halves, range, scaled_curve, seeded, table, written,
};
use proptest::prelude::*;

fn naive_sum(a: &Table, b: &Table) -> Table {
    a.iter().filter_map(|(x, value)| Some((*x, value + b.get(x)?))).collect()
}

fn naive_lower(a: &Table, b: &Table) -> Table {
    let mut lower = a.clone();
    for (&x, &value) in b {
        lower.entry(x).and_modify(|least| *least = least.min(value)).or_insert(value);
    }
    lower
}

fn is_gapless_and_concave(pieces: &[Piece]) -> bool {
    let (places, values): (Vec<i64>, Vec<f64>) = table(pieces).into_iter().unzip();
    let is_gapless = places.windows(2).all(|pair| pair[0] + 1 == pair[1]);
    is_gapless && values.windows(3).all(|three| three[2] - three[1] <= three[1] - three[0])
}

/// Whether `after` has the slope of `before`, and takes up its line at the next whole number.
fn continues(before: Piece, after: Piece) -> bool {
    let values = table(&[before, after]);
    before.hi + 1 == after.lo && before.slope == after.slope && values[&before.hi] + before.slope == values[&after.lo]
}

/// Runs an operation on an output buffer that already holds a piece, which the operation must drop.
fn overwritten(write: impl FnOnce(&mut Buffer<Piece>, &Monitor) -> Step) -> Vec<Piece> {
    written(|out, monitor| {
        out.push(Piece::point(DOMAIN.lo, 0.0), monitor)?;
        write(out, monitor)
    })
}

fn lower_of(a: &[Piece], b: &[Piece]) -> Vec<Piece> {
    overwritten(|out, monitor| lower(a, b.iter().copied(), out, monitor))
}

fn put_in_turn(pieces: &[Piece]) -> Vec<Piece> {
    written(|out, monitor| {
        out.reserve(pieces.len(), monitor)?;
        pieces.iter().for_each(|&piece| put(out, piece));
        Ok(())
    })
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_value_is_that_of_its_piece_or_infinite(pieces in curve()) {
        let values = table(&pieces);
        for x in DOMAIN.lo..=DOMAIN.hi {
            assert_eq!(value(&pieces, x), values.get(&x).copied().unwrap_or(f64::INFINITY), "at {x}");
        }
    }

    #[test]
    fn the_hull_and_the_least_value_are_those_of_the_values(pieces in curve()) {
        let values = table(&pieces);
        let least_value = values.values().copied().fold(f64::INFINITY, f64::min);
        assert_eq!(least(pieces.iter().copied()), least_value);

        match (values.keys().min(), values.keys().max()) {
            (Some(&first), Some(&last)) => assert_eq!(hull(&pieces), Interval::new(first, last)),
            _ => assert!(hull(&pieces).is_empty()),
        }
        if let Some(&first_cheapest) = values.keys().find(|&x| values[x] == least_value) {
            assert_eq!(cheapest(&pieces), first_cheapest);
        }
    }

    #[test]
    fn the_touching_pieces_are_those_with_a_value_in_the_range(pieces in curve(), range in range()) {
        let mut expected = pieces.clone();
        expected.retain(|piece| (piece.lo..=piece.hi).any(|x| range.contains(x)));
        assert_eq!(touching(&pieces, range), expected);
    }

    #[test]
    fn a_cut_curve_has_just_the_values_in_the_range(pieces in curve(), range in range()) {
        let mut expected = table(&pieces);
        expected.retain(|&x, _| range.contains(x));
        assert_eq!(table(&within(&pieces, range).collect::<Vec<_>>()), expected);
    }

    #[test]
    fn a_mirrored_curve_has_each_value_at_the_opposite_number(mut pieces in curve()) {
        let expected: Table = table(&pieces).into_iter().map(|(x, value)| (-x, value)).collect();
        mirror(&mut pieces);
        assert_eq!(table(&pieces), expected);
    }

    #[test]
    fn a_sum_is_allowed_where_both_curves_are(a in curve(), b in curve()) {
        let found = overwritten(|out, monitor| sum(&a, &b, out, monitor));
        assert_eq!(table(&found), naive_sum(&table(&a), &table(&b)));
    }

    #[test]
    fn the_lower_curve_has_the_lesser_value_everywhere(a in curve(), b in curve()) {
        assert_eq!(table(&lower_of(&a, &b)), naive_lower(&table(&a), &table(&b)));
    }

    #[test]
    fn rounded_values_do_not_mislead_the_lower_curve(a in scaled_curve(0.1), b in scaled_curve(0.1)) {
        assert_close(&table(&lower_of(&a, &b)), &naive_lower(&table(&a), &table(&b)));
    }

    #[test]
    fn a_tie_with_its_own_points_does_not_splinter_a_curve(pieces in curve()) {
        let points: Vec<_> = table(&pieces).into_iter().map(|(x, value)| Piece::point(x, value)).collect();
        assert_eq!(lower_of(&pieces, &points), put_in_turn(&pieces));
    }

    #[test]
    fn putting_joins_just_the_pieces_of_one_line(pieces in curve()) {
        let joined = put_in_turn(&pieces);
        assert_eq!(table(&joined), table(&pieces));

        let joints = pieces.windows(2).filter(|pair| continues(pair[0], pair[1])).count();
        assert_eq!(joined.len(), pieces.len() - joints);
    }

    #[test]
    fn the_range_under_a_ceiling_has_just_the_values_under_it(pieces in curve(), ceiling in halves(12)) {
        for piece in pieces {
            let found = piece.range_under(ceiling);
            let mut expected = table(&[piece]);
            expected.retain(|_, value| *value <= ceiling);
            assert!((found.lo..=found.hi).eq(expected.into_keys()), "{piece:?} gave {found:?}");
        }
    }

    #[test]
    fn concave_stretches_are_concave_and_cannot_take_another_piece(pieces in curve()) {
        let stretches: Vec<_> = concave_stretches(&pieces).collect();
        assert_eq!(stretches.concat(), pieces);
        assert!(stretches.iter().all(|stretch| !stretch.is_empty() && is_gapless_and_concave(stretch)));
        for pair in stretches.windows(2) {
            assert!(!is_gapless_and_concave(&[pair[0], &pair[1][..1]].concat()));
        }
    }

    #[test]
    fn points_are_added_for_the_values_on_a_lattice(pieces in curve(), step in 1..=5_i64, through in -5..=5_i64) {
        let earlier = Piece::point(DOMAIN.lo, 0.0);
        let found = written(|out, monitor| {
            out.push(earlier, monitor)?;
            add_points(&pieces, Lattice::through(through, step), out, monitor)
        });

        let on_lattice = table(&pieces).into_iter().filter(|(x, _)| (x - through) % step == 0);
        let mut expected = vec![earlier];
        expected.extend(on_lattice.map(|(x, value)| Piece::point(x, value)));
        assert_eq!(found, expected);
    }
}

#[test]
fn the_range_under_a_ceiling_keeps_a_value_that_division_rounds_away() {
    let piece = Piece { lo: 0, hi: 1000, least: 0.0, slope: 0.1 };
    for x in piece.lo..=piece.hi {
        assert_eq!(piece.range_under(piece.at(x)), Interval::new(0, x));
    }
}

#[test]
fn a_rising_slope_ends_a_stretch_even_where_rounding_hides_one_step() {
    let flat = Piece { lo: 0, hi: 1 << 40, least: 1e18, slope: 0.0 };
    let rising = Piece { lo: flat.hi + 1, hi: 1 << 50, least: 1e18, slope: 1.0 };
    assert_eq!(concave_stretches(&[flat, rising]).count(), 2);
}
