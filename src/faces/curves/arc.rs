//! Draws one arc's *curve*: a piecewise linear function of its flow that nowhere exceeds its cost.
//!
//! A linear or piecewise linear cost is its own curve. A shapeless cost is asked for at every flow. Any other cost is
//! sampled, and the chords through the samples lie under the cost because it is concave on each stretch.

use crate::faces::costs::chords::{add_chords, most_uncertain_flow};
use crate::faces::costs::{ArcCosts, stretch_around};
use crate::math::{Interval, Lattice, Piece};
use crate::model::{ArcId, Cost, Tariff};
use crate::runtime::{Buffer, Halt, Monitor};
use crate::tuning::engine::FIRST_SAMPLES;

/// How near a curve is to its cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    /// The curve is known to equal the cost.
    Exact,
    /// The cost may lie above the curve between samples.
    LowerBound,
}

impl Fit {
    /// The fit of two curves together, which is exact only if both are exact.
    #[inline]
    pub(super) fn and(self, other: Self) -> Self {
        if self == Self::Exact { other } else { self }
    }
}

/// Appends the arc's curve on `range` to `curve`. The curve leaves out the positive flows below a minimum order, but
/// may cover flows between two multiples, which the term's lattice rules out.
pub(crate) fn add_arc_curve(
    costs: &mut ArcCosts,
    arc: ArcId,
    range: Interval,
    curve: &mut Buffer<Piece>,
    monitor: &Monitor,
) -> Result<Fit, Halt> {
    let cost = costs.of(arc);
    let rules = costs.grid.arc_rules(arc);
    // If a special case has probed the arc, its range is used, which saves new samples at the ends of a narrower one.
    let range = costs.probed_range(arc).filter(|probed| probed.hi >= range.hi).unwrap_or(range);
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
        let at_zero = costs.at(arc, 0, monitor)?;
        curve.push(Piece::point(0, at_zero), monitor)?;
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
                let at_flow = costs.at(arc, flow, monitor)?;
                curve.put(Piece::point(flow, at_flow));
            }
        }
        Cost::Power { .. } | Cost::Oracle { .. } => return add_stretches(costs, arc, cost, rest, curve, monitor),
    }
    Ok(Fit::Exact)
}

/// Samples each concave stretch of the cost within `range`, and appends the stretch's chords to `curve`.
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
        let stretch_fit = sample_stretch(costs, arc, stretch, monitor)?;
        fit = fit.and(stretch_fit);
        add_chords(costs.samples_within(arc, stretch), curve, monitor)?;
        start = stretch.hi + 1;
    }
    Ok(fit)
}

/// Samples a concave stretch until its chords are exact, or it has [`FIRST_SAMPLES`] samples. A cost that is a setup
/// and a unit price takes four samples.
fn sample_stretch(costs: &mut ArcCosts, arc: ArcId, stretch: Interval, monitor: &Monitor) -> Result<Fit, Halt> {
    let first_flows = [stretch.lo, (stretch.lo + 1).min(stretch.hi), stretch.hi];
    for flow in first_flows {
        costs.at(arc, flow, monitor)?;
    }

    loop {
        let samples = costs.samples_within(arc, stretch);
        // The inner one of the first three flows is too close to an end to show that the whole stretch is straight.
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
