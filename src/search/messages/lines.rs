//! Writes an edge's cost as the minimum of a few *lines*: linear pieces whose ranges may overlap. A message then takes
//! one sliding minimum for each line.

use crate::faces::{FreightCharge, Problem, TermId};
use crate::math::{Interval, Piece, curve};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::search::{FEW_MULTIPLES, FEW_VEHICLES};

/// Sets `lines` to pieces whose minimum is the term's cost on `range`, where `cost` is the term's curve. Multiples and
/// dead freight are ignored where they would need many pieces, which can only lower a message.
pub(super) fn list(
    problem: &Problem,
    term: TermId,
    cost: &[Piece],
    range: Interval,
    lines: &mut Buffer<Piece>,
    monitor: &Monitor,
) -> Step {
    let lattice = problem.terms[term].lattice;
    if lattice.step > 1 && lattice.values(range).len() <= FEW_MULTIPLES {
        lines.clear();
        lines.extend(lattice.values(range).map(|x| Piece::point(x, curve::value(cost, x))), monitor)?;
        lines.retain(|point| point.least < f64::INFINITY);
    } else {
        list_stretches(curve::touching(cost, range), range, lines, monitor)?;
    }
    problem.freight_of(term).iter().try_for_each(|charge| add_freight(charge, lines, monitor))
}

/// Sets `lines` to the pieces, each extended over its whole concave stretch within `range`. A concave stretch is the
/// minimum of its extended lines, and lines with one range can share their lists of ranks.
fn list_stretches(pieces: &[Piece], range: Interval, lines: &mut Buffer<Piece>, monitor: &Monitor) -> Step {
    lines.clear();
    lines.reserve(pieces.len(), monitor)?;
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

/// Cuts each line that spans few stairs into one line for each stair, and adds that stair's dead freight to it.
fn add_freight(charge: &FreightCharge, lines: &mut Buffer<Piece>, monitor: &Monitor) -> Step {
    for index in 0..lines.len() {
        let line = lines[index];
        let stairs = charge.stairs(line.range());
        if stairs.len() > FEW_VEHICLES {
            continue;
        }
        let mut parts = stairs.map(|stair| line.plus(&stair, line.range().meet(stair.range())));
        lines[index] = parts.next().unwrap_or(line);
        lines.extend(parts, monitor)?;
    }
    Ok(())
}
