//! What has been learnt of each sampled cost, and what concavity implies between those flows.

use crate::math::{Interval, Piece};
use crate::runtime::{Buffer, Step, Watch};

/// A knot this close to a chord, as a share of the values, lies on it.
const ON_CHORD: f64 = 2e-14;
/// A cost is deduced from other samples only if they fix it to within this share.
const DEDUCED: f64 = 1e-11;

/// A flow and its cost.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Knot {
    pub flow: i64,
    pub cost: f64,
}

impl Knot {
    pub fn slope_to(self, other: Self) -> f64 {
        (other.cost - self.cost) / (other.flow - self.flow) as f64
    }

    /// How far this knot lies above the chord of its two neighbours, and the size of the numbers involved.
    pub fn above_chord(self, left: Self, right: Self) -> (f64, f64) {
        let share = (self.flow - left.flow) as f64 / (right.flow - left.flow) as f64;
        let (from_left, from_right) = (left.cost * (1.0 - share), right.cost * share);
        (self.cost - (from_left + from_right), self.cost.abs() + left.cost.abs() + from_right.abs())
    }

    fn is_corner(self, left: Self, right: Self) -> bool {
        let (excess, size) = self.above_chord(left, right);
        excess > ON_CHORD * size
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Shelf {
    start: usize,
    length: usize,
    room: usize,
}

/// The knots of every arc, in rising order, by the arc's index in a flow.
#[derive(Debug, Default)]
pub(crate) struct Samples {
    shelves: Buffer<Shelf>,
    knots: Buffer<Knot>,
}

impl Samples {
    pub fn clear(&mut self) {
        self.shelves.clear();
        self.knots.clear();
    }

    pub fn of(&self, arc: usize) -> &[Knot] {
        self.shelves.get(arc).map_or(&[], |shelf| &self.knots[shelf.start..][..shelf.length])
    }

    pub fn within(&self, arc: usize, range: Interval) -> &[Knot] {
        let knots = self.of(arc);
        &knots[knots.partition_point(|knot| knot.flow < range.lo)..knots.partition_point(|knot| knot.flow <= range.hi)]
    }

    /// Makes room for `more` knots, so that no answer of the oracle is ever lost.
    pub fn reserve(&mut self, arc: usize, more: usize, watch: &Watch) -> Step {
        if arc >= self.shelves.len() {
            self.shelves.resize(arc + 1, Shelf::default(), watch)?;
        }
        let shelf = self.shelves[arc];
        if shelf.room - shelf.length < more {
            let (start, room) = (self.knots.len(), shelf.length.saturating_add(more).max(2 * shelf.room).max(6));
            self.knots.resize(start.saturating_add(room), Knot::default(), watch)?;
            self.knots.copy_within(shelf.start..shelf.start + shelf.length, start);
            self.shelves[arc] = Shelf { start, room, ..shelf };
        }
        Ok(())
    }

    pub fn insert(&mut self, arc: usize, place: usize, knot: Knot) {
        let shelf = &mut self.shelves[arc];
        shelf.length += 1;
        let later = &mut self.knots[shelf.start + place..shelf.start + shelf.length];
        later.copy_within(..later.len() - 1, 1);
        later[0] = knot;
    }
}

/// Whether the cost between knots `k` and `k + 1` is known to be their chord.
/// A concave function that touches a chord at an inner point equals it.
fn is_settled(knots: &[Knot], k: usize) -> bool {
    let is_straight = |middle: usize| {
        middle > 0 && middle + 1 < knots.len() && !knots[middle].is_corner(knots[middle - 1], knots[middle + 1])
    };
    knots[k + 1].flow - knots[k].flow == 1 || is_straight(k) || is_straight(k + 1)
}

/// The cost of a flow, if the knots of its stretch leave it no room between their chord and a neighbouring one.
pub(super) fn implied_cost(knots: &[Knot], flow: i64) -> Option<f64> {
    let next = match knots.binary_search_by_key(&flow, |knot| knot.flow) {
        Ok(known) => return Some(knots[known].cost),
        Err(next) => next,
    };
    let left = *knots.get(next.checked_sub(1)?)?;
    let right = *knots.get(next)?;
    let chord = left.cost + left.slope_to(right) * (flow - left.flow) as f64;
    let ceiling = |near: Knot, far: &Knot| {
        let reach = (flow - near.flow) as f64 / (near.flow - far.flow) as f64;
        let rounding = f64::EPSILON * (near.cost.abs() + far.cost.abs()) * (1.0 + reach);
        near.cost + (near.cost - far.cost) * reach + rounding
    };
    let from_left = next.checked_sub(2).map(|before| ceiling(left, &knots[before]));
    let from_right = knots.get(next + 1).map(|after| ceiling(right, after));
    from_left.into_iter().chain(from_right).any(|ceiling| ceiling - chord <= DEDUCED * chord.abs()).then_some(chord)
}

/// The flow at which the cost could lie furthest above its chords, unless all are settled.
/// The neighbouring chords, extended, are a ceiling; where they cross is also where a kink would be.
pub(super) fn most_doubtful(knots: &[Knot]) -> Option<i64> {
    let doubts = (0..knots.len().saturating_sub(1)).filter(|&k| !is_settled(knots, k)).map(|k| {
        let (left, right) = (knots[k], knots[k + 1]);
        let (width, slope) = (right.flow - left.flow, left.slope_to(right));
        let (doubt, share) = match (k.checked_sub(1), knots.get(k + 2)) {
            (Some(before), Some(&after)) => {
                let (rise, fall) = (knots[before].slope_to(left) - slope, slope - right.slope_to(after));
                let share = fall / (rise + fall);
                (rise * share * width as f64, share)
            }
            _ => (f64::INFINITY, 0.5),
        };
        (doubt, left.flow + ((share * width as f64).round() as i64).clamp(1, width - 1))
    });
    doubts.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, flow)| flow)
}

/// Adds the chords through the knots of one concave stretch to a curve.
pub(super) fn add_chords(knots: &[Knot], curve: &mut Buffer<Piece>, watch: &Watch) -> Step {
    curve.reserve(knots.len(), watch)?;
    let (mut left, mut uncovered) = (knots[0], knots[0].flow);
    for (k, &right) in knots.iter().enumerate().skip(1) {
        let is_last = k + 1 == knots.len();
        if !is_last && !right.is_corner(left, knots[k + 1]) {
            continue;
        }
        if !is_last && uncovered == left.flow && right.flow == left.flow + 1 {
            // A jump, such as a setup: a point, and then a line of its own.
            curve.put(Piece::point(left.flow, left.cost));
            uncovered = right.flow;
        } else {
            let slope = left.slope_to(right);
            let anchor = if slope < 0.0 { right } else { left };
            let value = |x: i64| anchor.cost + slope * (x - anchor.flow) as f64;
            curve.put(Piece::line(Interval::new(uncovered, right.flow), slope, value));
            uncovered = right.flow + 1;
        }
        left = right;
    }
    if uncovered == left.flow {
        curve.put(Piece::point(left.flow, left.cost));
    }
    Ok(())
}
