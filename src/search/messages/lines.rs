//! An edge's cost as the least of a few lines, each of which a message takes in one sliding minimum.

use crate::math::{Interval, Lattice, Piece, curve};
use crate::runtime::{Buffer, Step, Watch};
use crate::tuning::search::FEW_MULTIPLES;

/// Sets `lines` to pieces, which may overlap, whose least is the cost on `range`.
/// Where the lattice has many values, those between them count too, which can only lower a message.
pub(super) fn list(
    cost: &[Piece],
    range: Interval,
    lattice: Lattice,
    lines: &mut Buffer<Piece>,
    watch: &Watch,
) -> Step {
    let pieces = curve::touching(cost, range);
    lines.clear();
    if lattice.step > 1 && lattice.values(range).len() <= FEW_MULTIPLES {
        lines.extend(lattice.values(range).map(|x| Piece::point(x, curve::value(pieces, x))), watch)?;
        lines.retain(|point| point.least < f64::INFINITY);
        return Ok(());
    }

    // A concave stretch is the least of its lines, so they can all have its range, and share their ranks.
    lines.reserve(pieces.len(), watch)?;
    let is_line = |piece: &Piece| piece.lo < piece.hi;
    for stretch in curve::concave_stretches(pieces) {
        let first = stretch.iter().position(is_line).unwrap_or(0);
        let last = stretch.iter().rposition(is_line).unwrap_or(0);
        let shared = curve::hull(&stretch[first..=last]).meet(range);
        for piece in stretch {
            lines.put(if is_line(piece) { piece.on(shared) } else { *piece });
        }
    }
    Ok(())
}
