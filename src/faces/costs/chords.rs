//! What concavity implies about a cost between the samples of one concave stretch.
//!
//! A *chord* is the line between two samples. The cost lies on or above the chord between those samples, and on or
//! below the extensions of the neighbouring chords. Every function here takes samples in rising order of flow.

use super::samples::{HeightOverChord, Sample};
use crate::math::{Interval, Piece};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tolerance::{CHORD_EXTENSION_ROUNDING, DEDUCED_COST_ERROR, ON_CHORD};

/// Appends the chords through the samples to a curve. Chords that lie on one line become one piece.
pub(crate) fn add_chords(samples: &[Sample], curve: &mut Buffer<Piece>, monitor: &Monitor) -> Step {
    curve.reserve(samples.len(), monitor)?;
    let mut left = samples[0];
    // `uncovered` is the first flow that no piece covers yet.
    let mut uncovered = left.flow;
    for (index, &right) in samples.iter().enumerate().skip(1) {
        let is_last = index + 1 == samples.len();
        if !is_last && !is_corner(left, right, samples[index + 1]) {
            continue;
        }

        let is_jump = !is_last && uncovered == left.flow && right.flow == left.flow + 1;
        if is_jump {
            // At a jump, such as a setup, the left sample becomes a point, and the next line starts at the right one.
            curve.put(Piece::point(left.flow, left.cost));
            uncovered = right.flow;
        } else {
            let slope = left.slope_to(right);
            let cheaper = if slope < 0.0 { right } else { left };
            let value = |flow: i64| cheaper.cost + slope * (flow - cheaper.flow) as f64;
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

/// The flow at which the cost could lie furthest above its chords, or `None` if the chords are known to be exact.
pub(crate) fn most_uncertain_flow(samples: &[Sample]) -> Option<i64> {
    let chords = 0..samples.len().saturating_sub(1);
    let peaks = chords.filter(|&chord| !is_exact(samples, chord)).map(|chord| Peak::over(samples, chord));
    peaks.max_by(|a, b| a.height.total_cmp(&b.height)).map(|peak| peak.flow)
}

/// The cost of a flow, if the flow is sampled, or if its chord and the extension of a neighbouring chord agree there to
/// within rounding.
pub(super) fn implied_cost(samples: &[Sample], flow: i64) -> Option<f64> {
    let next = match samples.binary_search_by_key(&flow, |sample| sample.flow) {
        Ok(known) => return Some(samples[known].cost),
        Err(next) => next,
    };
    let left = *samples.get(next.checked_sub(1)?)?;
    let right = *samples.get(next)?;
    let lower = left.cost + left.slope_to(right) * (flow - left.flow) as f64;

    let extended = |near: Sample, far: Sample| {
        let reach = (flow - near.flow) as f64 / (near.flow - far.flow) as f64;
        let rounding = CHORD_EXTENSION_ROUNDING * (near.cost.abs() + far.cost.abs()) * (1.0 + reach);
        near.cost + (near.cost - far.cost) * reach + rounding
    };
    let from_left = next.checked_sub(2).map(|before| extended(left, samples[before]));
    let from_right = samples.get(next + 1).map(|&after| extended(right, after));

    let is_tight = |upper: f64| upper - lower <= DEDUCED_COST_ERROR * lower.abs();
    from_left.into_iter().chain(from_right).any(is_tight).then_some(lower)
}

/// The four flows whose costs are enough to show a setup and a unit price: 0, 1, a middle flow and the last flow.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FourFlows {
    pub flows: [i64; 4],
    /// For each of the two inner flows, the share of the way at which it lies from the flow before to the flow after.
    shares: [f64; 2],
}

impl FourFlows {
    /// The four flows that end at `last`, or `None` if there are fewer than four flows from 0 to `last`.
    pub fn up_to(last: i64) -> Option<Self> {
        let middle = (last + 1) / 2;
        let shares = [1.0 / middle as f64, (middle - 1) as f64 / (last - 1) as f64];
        (last >= 3).then_some(Self { flows: [0, 1, middle, last], shares })
    }

    /// Pairs each of the four flows with its cost.
    #[inline]
    pub fn with_costs(&self, costs: [f64; 4]) -> [Sample; 4] {
        std::array::from_fn(|number| Sample { flow: self.flows[number], cost: costs[number] })
    }

    /// The setup and the unit price that a positive flow adds to the cost of flow 0, or `None` if the costs at the four
    /// flows have another shape.
    #[inline(always)]
    pub fn setup_and_price(&self, costs: [f64; 4]) -> Option<(f64, f64)> {
        let [zero, one, middle, last] = self.with_costs(costs);
        if is_constant(costs) {
            return Some((0.0, 0.0));
        }

        let at_one = HeightOverChord::of([zero.cost, one.cost, middle.cost], self.shares[0]);
        if !is_rounding(HeightOverChord::of([one.cost, middle.cost, last.cost], self.shares[1])) {
            return None;
        }
        if is_rounding(at_one) {
            return Some((0.0, zero.slope_to(last)));
        }

        let price = one.slope_to(last);
        let setup = (one.cost - price - zero.cost).max(0.0);
        (at_one.above > 0.0).then_some((setup, price))
    }
}

/// Whether the middle sample lies on the chord of the others, but for rounding.
#[inline]
pub(super) fn is_on_chord(left: Sample, middle: Sample, right: Sample) -> bool {
    is_constant([left.cost, middle.cost, right.cost]) || is_rounding(middle.height_over(left, right))
}

/// Whether all the costs are equal. Many arcs are free, and this test spares them any arithmetic.
#[inline]
fn is_constant<const N: usize>(costs: [f64; N]) -> bool {
    costs[1..].iter().all(|&cost| cost == costs[0])
}

/// Whether a sample's height over a chord is small enough to be rounding.
#[inline]
fn is_rounding(height: HeightOverChord) -> bool {
    height.above.abs() <= ON_CHORD * height.scale
}

/// Whether the middle sample lies above the chord of the others by more than rounding.
fn is_corner(left: Sample, middle: Sample, right: Sample) -> bool {
    let height = middle.height_over(left, right);
    height.above > ON_CHORD * height.scale
}

/// Whether the chord from sample `chord` to the next sample is known to equal the cost. A chord is exact if it has no
/// inner flow, or continues a neighbouring chord: a concave function that touches a chord at an inner point equals that
/// chord.
fn is_exact(samples: &[Sample], chord: usize) -> bool {
    let is_straight = |middle: usize| {
        let is_inner = middle > 0 && middle + 1 < samples.len();
        is_inner && !is_corner(samples[middle - 1], samples[middle], samples[middle + 1])
    };
    samples[chord + 1].flow - samples[chord].flow == 1 || is_straight(chord) || is_straight(chord + 1)
}

/// The point at which the cost could lie highest over one chord, which is where the extensions of the two neighbouring
/// chords cross. A single kink in the cost would lie at the same point.
struct Peak {
    flow: i64,
    /// The most by which the cost could exceed the chord. The height is infinite if a neighbouring chord is missing.
    height: f64,
}

impl Peak {
    fn over(samples: &[Sample], chord: usize) -> Self {
        let left = samples[chord];
        let right = samples[chord + 1];
        let width = right.flow - left.flow;
        let flow_at = |share: f64| left.flow + ((share * width as f64).round() as i64).clamp(1, width - 1);
        if chord == 0 || chord + 2 == samples.len() {
            // Without a neighbouring chord on both sides there is no crossing, so the chord's middle is tried.
            return Self { flow: flow_at(0.5), height: f64::INFINITY };
        }

        let slope = left.slope_to(right);
        let rise = samples[chord - 1].slope_to(left) - slope;
        let fall = slope - right.slope_to(samples[chord + 2]);
        let share = fall / (rise + fall);
        Self { flow: flow_at(share), height: rise * share * width as f64 }
    }
}
