//! Draws one arc's curve.
//!
//! Linear and tiered costs are such curves already. Any other is sampled, and the chords through the
//! samples lie under it because it is concave.

use crate::faces::costs::chords::{add_chords, most_uncertain_flow};
use crate::faces::costs::{ArcCosts, stretch_around};
use crate::math::{Interval, Lattice, Piece};
use crate::model::{ArcId, Cost, Tariff};
use crate::runtime::{Buffer, Halt, Monitor};
use crate::tuning::engine::FIRST_SAMPLES;

/// How near a curve is to its cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    /// It is known to be the cost itself.
    Exact,
    /// The cost may lie above it between samples.
    LowerBound,
}

impl Fit {
    /// The fit of two curves together.
    #[inline]
    pub(super) fn and(self, other: Self) -> Self {
        if self == Self::Exact { other } else { self }
    }
}

/// Adds the arc's curve on `range` to `curve`.
/// It leaves out flows below a minimum order, but not those between two multiples.
pub(crate) fn add_arc_curve(
    costs: &mut ArcCosts,
    arc: ArcId,
    range: Interval,
    curve: &mut Buffer<Piece>,
    monitor: &Monitor,
) -> Result<Fit, Halt> {
    let cost = costs.of(arc);
    let rules = costs.grid.arc_rules(arc);
    // Drawing on the range that has been probed saves new samples at the ends of a narrower one.
    let range = costs.probed_range(arc).unwrap_or(range);
    let positive = rules.positive(range);
    let allows_zero_and_one = range.lo == 0 && positive.lo == 1 && !positive.is_empty();

    if let Cost::Linear { setup: 0.0, unit } = cost
        && allows_zero_and_one
    {
        curve.push(Piece::line(range, unit, |flow| unit * flow as f64), monitor)?;
        return Ok(Fit::Exact);
    }

    // A flow of 0 is a piece of its own, unless the samples can show whether the cost jumps there.
    let is_sampled_from_zero = allows_zero_and_one && cost.is_sampled();
    if range.contains(0) && !is_sampled_from_zero {
        curve.push(Piece::point(0, costs.at(arc, 0, monitor)?), monitor)?;
    }

    let rest = if is_sampled_from_zero { range } else { positive };
    match cost {
        _ if rest.is_empty() => {}
        Cost::Linear { setup, unit } => {
            curve.push(Piece::line(rest, unit, |flow| setup + unit * flow as f64), monitor)?
        }
        Cost::Tariffs(table) => {
            monitor.spend(4 * table.len())?;
            Tariff::pieces(table, rest).try_for_each(|piece| curve.push(piece, monitor))?;
        }
        Cost::ShapelessOracle => {
            let flows = Lattice::through(0, rules.multiple).values(rest);
            curve.reserve(flows.len(), monitor)?;
            costs.reserve_samples(arc, flows.len(), monitor)?;
            for flow in flows {
                curve.put(Piece::point(flow, costs.at(arc, flow, monitor)?));
            }
        }
        Cost::Power { .. } | Cost::Oracle { .. } => return add_stretches(costs, arc, cost, rest, curve, monitor),
    }
    Ok(Fit::Exact)
}

/// Samples each concave stretch in `range`, and adds its chords.
#[inline]
fn add_stretches(
    costs: &mut ArcCosts,
    arc: ArcId,
    cost: Cost,
    range: Interval,
    curve: &mut Buffer<Piece>,
    monitor: &Monitor,
) -> Result<Fit, Halt> {
    let mut fit = Fit::Exact;
    let mut start = range.lo;
    while start <= range.hi {
        let stretch = Interval::new(start, stretch_around(cost, start).hi.min(range.hi));
        fit = fit.and(sample_stretch(costs, arc, stretch, monitor)?);
        add_chords(costs.samples_within(arc, stretch), curve, monitor)?;
        start = stretch.hi + 1;
    }
    Ok(fit)
}

/// Samples a concave stretch until its chords are exact, or it has its first samples.
/// A setup and a price take four calls.
fn sample_stretch(costs: &mut ArcCosts, arc: ArcId, stretch: Interval, monitor: &Monitor) -> Result<Fit, Halt> {
    let first_flows = [stretch.lo, (stretch.lo + 1).min(stretch.hi), stretch.hi];
    for flow in first_flows {
        costs.at(arc, flow, monitor)?;
    }

    loop {
        let samples = costs.samples_within(arc, stretch);
        // Of those three, the inner one is too close to an end to vouch for the rest.
        let needs_middle = samples.len() == first_flows.len() && stretch.width() > 2;
        let flow = match most_uncertain_flow(samples) {
            _ if needs_middle => stretch.lo + (stretch.width() + 1) / 2,
            Some(flow) if samples.len() < FIRST_SAMPLES => flow,
            Some(_) => return Ok(Fit::LowerBound),
            None => return Ok(Fit::Exact),
        };
        costs.at(arc, flow, monitor)?;
    }
}
