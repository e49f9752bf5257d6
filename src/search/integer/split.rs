//! The ways to divide a node of the integer program in two, and which of them are worth a trial.
//!
//! A split on a row separates two pieces of the row's cost, such as no order and some order. A split on a coordinate
//! cuts a fraction off. After basis reduction, the last coordinates have few values, so such a split often closes one
//! half at once, however many packs and vehicles the orders hold.

use super::node::{IntegerNode, NodeRelaxation};
use super::rows::RowCosts;
use super::simplex::RowStart;
use super::vectors::nearest_whole;
use crate::math::convex::Corner;
use crate::math::{Interval, Piece, curve, floor};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tolerance::CURVE_ROUNDING;
use crate::tuning::integer::{COORDINATES_TO_TRY, LEAST_FRACTION, ROWS_TO_TRY};

/// The quantity whose values a split divides.
#[derive(Clone, Copy, Debug)]
enum Subject {
    Row(usize),
    /// A coordinate, with a range that holds all of its values. Each half gets a new row for the coordinate.
    Coordinate(usize, Interval),
}

/// A division of a node: one half keeps the values of the subject up to `last`, and the other keeps those above.
#[derive(Clone, Copy, Debug)]
pub(super) struct Split {
    subject: Subject,
    last: i64,
    /// Whether the relaxation's point lies nearer to the lower half.
    is_lower_nearer: bool,
    /// How far the row's cost lies above its convex hull at the relaxation's point. It is 0 for a coordinate.
    underpricing: f64,
}

impl Split {
    /// The values that each half keeps, with the half that is nearer to the relaxation's point first.
    pub fn halves(self) -> [Interval; 2] {
        let lower = Interval::new(i64::MIN, self.last);
        let upper = Interval::new(self.last + 1, i64::MAX);
        if self.is_lower_nearer { [lower, upper] } else { [upper, lower] }
    }

    /// Turns a copy of the parent into the half that keeps these values.
    pub fn narrow(self, node: &mut IntegerNode, half: Interval, monitor: &Monitor) -> Step {
        match self.subject {
            Subject::Row(row) => node.ranges[row] = node.ranges[row].meet(half),
            Subject::Coordinate(coordinate, range) => {
                node.coordinates.push_row_for(coordinate, monitor)?;
                node.ranges.push(range.meet(half), monitor)?;
                node.starts.push(RowStart::default(), monitor)?;
            }
        }
        Ok(())
    }
}

/// Sets `splits` to those that are worth a trial, for a node whose relaxation has just been solved. The list is empty
/// only if every row of the node has one value.
pub(super) fn list_candidates(
    node: &IntegerNode,
    relaxation: &NodeRelaxation,
    costs: &RowCosts,
    splits: &mut Buffer<Split>,
    monitor: &Monitor,
) -> Step {
    let hulls = relaxation.hulls_of(node);
    let positions = relaxation.simplex.row_values();
    splits.clear();
    for (row, &position) in positions.iter().enumerate().take(costs.len()) {
        let value = RowValue::new(hulls.offsets[row], position, node.ranges[row]);
        if let Some(split) = split_between_pieces(row, value, costs.of(row), &hulls.corners[row]) {
            splits.push(split, monitor)?;
        }
    }
    splits.sort_unstable_by(|a, b| b.underpricing.total_cmp(&a.underpricing));
    splits.truncate(ROWS_TO_TRY);

    let last_first = relaxation.simplex.coordinate_values().iter().enumerate().rev();
    let fractional = last_first.filter(|&(_, &value)| (value - nearest_whole(value) as f64).abs() > LEAST_FRACTION);
    for (coordinate, &value) in fractional.take(COORDINATES_TO_TRY) {
        let (subject, offset) = match node.coordinates.row_for(coordinate) {
            Some(row) => (Subject::Row(row), hulls.offsets[row]),
            None => (Subject::Coordinate(coordinate, relaxation.simplex.range_of(coordinate, hulls)), 0),
        };
        let is_lower_nearer = value - floor(value) < 0.5;
        splits
            .push(Split { subject, last: offset + floor(value) as i64, is_lower_nearer, underpricing: 0.0 }, monitor)?;
    }

    // Rounding can leave the point just outside a range, and a split there would keep the whole node.
    splits.retain(|split| match split.subject {
        Subject::Row(row) => (node.ranges[row].lo..node.ranges[row].hi).contains(&split.last),
        Subject::Coordinate(..) => true,
    });

    // If the point is whole and pays its true costs, only rounding keeps the node open. Any split then makes progress.
    let open_rows = node.ranges.iter().enumerate().filter(|(_, range)| !range.is_point());
    if let Some((row, &range)) = open_rows.min_by_key(|(_, range)| range.width()).filter(|_| splits.is_empty()) {
        let last = RowValue::new(hulls.offsets[row], positions[row], range).nearest.min(range.hi - 1);
        splits.push(Split { subject: Subject::Row(row), last, is_lower_nearer: true, underpricing: 0.0 }, monitor)?;
    }
    Ok(())
}

/// The value of a row at the relaxation's point, as the two whole numbers around it. They are equal if it is whole.
#[derive(Clone, Copy)]
struct RowValue {
    nearest: i64,
    other: i64,
}

impl RowValue {
    fn new(offset: i64, position: f64, range: Interval) -> Self {
        let whole = nearest_whole(position);
        let fraction = position - whole as f64;
        let step = if fraction.abs() > LEAST_FRACTION { fraction.signum() as i64 } else { 0 };
        let nearest = offset.saturating_add(whole).clamp(range.lo, range.hi);
        Self { nearest, other: (nearest + step).clamp(range.lo, range.hi) }
    }
}

/// A split at the end of a piece of a row's cost, if the row's convex hull lies under that cost at `value`.
fn split_between_pieces(row: usize, value: RowValue, cost: &[Piece], hull: &[Corner]) -> Option<Split> {
    let lower = value.nearest.min(value.other);
    let &[left, right] = hull.windows(2).find(|segment| segment[1].x > lower)? else { return None };
    let is_at_corner = value.nearest == left.x || value.nearest == right.x;
    let inner = if is_at_corner { value.other } else { value.nearest };

    let underpricing = curve::value(cost, inner) - (left.y + left.slope_to(right) * (inner - left.x) as f64);
    if underpricing <= CURVE_ROUNDING * (left.y.abs() + right.y.abs()) {
        return None;
    }
    let pieces = curve::touching(cost, Interval::new(left.x, right.x));
    let last =
        pieces.iter().map(|piece| piece.hi).filter(|&end| end < right.x).min_by_key(|end| (end - inner).abs())?;
    let is_lower_nearer = inner - left.x < right.x - inner;
    Some(Split { subject: Subject::Row(row), last, is_lower_nearer, underpricing })
}
