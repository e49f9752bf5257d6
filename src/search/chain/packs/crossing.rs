//! One step of the program, which makes only the pieces that the ceiling leaves.
//!
//! Each line of the edge is first crossed as if it had no rules. That shows the few *targets*, short runs of values, that
//! it can reach under the ceiling. Its multiples and stairs are then tried only between a target and the *sources* that
//! could serve it.

use super::terms::{DeadFreightAdder, TermRules};
use crate::faces::Problem;
use crate::math::{Interval, Lattice, Piece, curve};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::budget::Budget;
use crate::search::chain::convolution::{Convolution, LowerEnvelope};
use crate::search::chain::cost_to_go::keep_under;
use crate::tolerance::COST_TO_GO_ROUNDING;
use crate::tuning::chain::{MOST_PACKED_PIECES, PACKS_BETWEEN_RUNS};

/// An edge, and what lies on either side of it.
#[derive(Clone, Copy)]
pub(super) struct EdgeStep<'a> {
    pub problem: &'a Problem,
    pub lines: &'a [Piece],
    pub rules: TermRules,
    /// The least cost up to the earlier face.
    pub before: &'a [Piece],
    /// A bound on the cost from the later face on.
    pub ahead: &'a [Piece],
    pub ceiling: f64,
}

#[derive(Debug, Default)]
pub(super) struct Crossing {
    arrivals: LowerEnvelope,
    convolution: Convolution,
    targets: Buffer<Piece>,
    sources: Buffer<Piece>,
    /// A part of a line, cut at its stairs.
    true_lines: Buffer<Piece>,
    freight_adder: DeadFreightAdder,
}

impl Crossing {
    /// Sets `out` to the least cost of reaching each value from which the whole chain could stay under the ceiling.
    pub fn cross(&mut self, edge: &EdgeStep, out: &mut Buffer<Piece>, monitor: &Monitor) -> Step<Budget> {
        let window = curve::hull(edge.ahead);
        self.arrivals.curve.clear();
        for line in curve::touching(edge.lines, window.minus(curve::hull(edge.before))) {
            let reach = window.meet(curve::hull(edge.before).plus(line.range()));
            list_sources(edge, line, reach, &mut self.sources, monitor)?;
            self.convolution.cross_line(&self.sources, line, window, monitor)?;
            let mut targets = std::mem::take(&mut self.targets);
            keep_under(self.convolution.arrivals(), edge.ahead, edge.ceiling, &mut targets, monitor)?;
            let budget = self.reach_targets(edge, line, &targets, monitor)?;
            self.targets = targets;
            if budget.is_exceeded() {
                return Ok(Budget::Exceeded);
            }
        }
        keep_under(&self.arrivals.curve, edge.ahead, edge.ceiling, out, monitor)?;
        Ok(Budget::Kept)
    }

    /// The value of the earlier face from which this value of the later is reached most cheaply.
    pub fn best_source(&mut self, edge: &EdgeStep, value: i64, monitor: &Monitor) -> Step<i64> {
        let reached = Interval::point(value);
        let mut least_cost = f64::INFINITY;
        let mut best = 0;
        for source in curve::touching(edge.before, reached.minus(curve::hull(edge.lines))) {
            let range = edge.rules.lattice.narrow(reached.minus(source.range()));
            // Dead freight is never negative.
            if range.is_empty() || source.least + curve::least(curve::within(edge.lines, range)) >= least_cost {
                continue;
            }

            self.true_lines.clear();
            self.true_lines.extend(curve::within(edge.lines, range), monitor)?;
            let _always_kept =
                self.freight_adder.add_to(&mut self.true_lines, edge.problem, edge.rules, usize::MAX, monitor)?;
            for line in self.true_lines.iter() {
                let range = edge.rules.lattice.narrow(line.range());
                let step = if line.slope < source.slope { range.hi } else { range.lo };
                if !range.is_empty() && source.at(value - step) + line.at(step) < least_cost {
                    least_cost = source.at(value - step) + line.at(step);
                    best = value - step;
                }
            }
        }
        monitor.spend(10 * edge.before.len())?;
        Ok(best)
    }

    /// Lowers the arrivals to what a line truly costs at its targets. Those hold what it would cost with no rules.
    fn reach_targets(&mut self, edge: &EdgeStep, line: &Piece, targets: &[Piece], monitor: &Monitor) -> Step<Budget> {
        let is_exact_point = line.range().is_point() && edge.rules.is_free_at(edge.problem, line.lo);
        if edge.rules.is_plain() || is_exact_point {
            self.arrivals.lower_to(targets.iter().copied(), monitor)?;
            return Ok(Budget::for_size(self.arrivals.curve.len(), MOST_PACKED_PIECES));
        }

        let mut sources = std::mem::take(&mut self.sources);
        for target in runs(targets, edge.rules.lattice).map(curve::hull) {
            list_sources(edge, line, target, &mut sources, monitor)?;
            for run in runs(&sources, edge.rules.lattice) {
                if self.reach_from_run(edge, line, run, target, monitor)?.is_exceeded() {
                    return Ok(Budget::Exceeded);
                }
            }
        }
        self.sources = sources;
        Ok(Budget::Kept)
    }

    /// Lowers the arrivals in a target to their true cost from one run of sources.
    fn reach_from_run(
        &mut self,
        edge: &EdgeStep,
        line: &Piece,
        run: &[Piece],
        target: Interval,
        monitor: &Monitor,
    ) -> Step<Budget> {
        let lattice = edge.rules.lattice;
        let range = lattice.narrow(line.range().meet(target.minus(curve::hull(run))));
        if range.is_empty() {
            return Ok(Budget::Kept);
        }

        self.true_lines.assign(&[line.on(range)], monitor)?;
        if self
            .freight_adder
            .add_to(&mut self.true_lines, edge.problem, edge.rules, MOST_PACKED_PIECES, monitor)?
            .is_exceeded()
        {
            return Ok(Budget::Exceeded);
        }
        for line in self.true_lines.iter() {
            if lattice == Lattice::ALL {
                self.convolution.cross_line(run, line, target, monitor)?;
            } else {
                let budget =
                    self.convolution.cross_multiples(run, line, lattice, target, MOST_PACKED_PIECES, monitor)?;
                if budget.is_exceeded() {
                    return Ok(budget);
                }
            }
            self.arrivals.lower_to(curve::within(self.convolution.arrivals(), target), monitor)?;
        }
        Ok(Budget::for_size(self.arrivals.curve.len(), MOST_PACKED_PIECES))
    }
}

/// Splits a curve wherever several packs fit between two pieces.
fn runs(pieces: &[Piece], lattice: Lattice) -> impl Iterator<Item = &[Piece]> {
    pieces.chunk_by(move |last, next| (next.lo - last.hi) / PACKS_BETWEEN_RUNS <= lattice.step)
}

/// Sets `out` to the parts of the cost so far from which a line might reach a target under the ceiling.
fn list_sources(edge: &EdgeStep, line: &Piece, target: Interval, out: &mut Buffer<Piece>, monitor: &Monitor) -> Step {
    // The line's cost is split into what depends on the target's value, and what depends on the source's.
    let at_target = curve::least(curve::within(edge.ahead, target).map(|ahead| ahead.tilted(line.slope, target.lo)));
    let pivot = target.lo - line.lo;
    let reach = target.minus(line.range()).meet(curve::hull(edge.before));

    let longest = target.width() + pivot.abs_diff(reach.lo).max(pivot.abs_diff(reach.hi)) as i64;
    let rounding = COST_TO_GO_ROUNDING * (line.slope.abs() * longest as f64 + line.at(line.lo));
    let room = edge.ceiling + rounding - line.at(line.lo) - at_target;

    let candidates = curve::within(edge.before, reach);
    out.clear();
    out.reserve(candidates.len(), monitor)?;
    monitor.spend(5 * candidates.len())?;
    for piece in candidates {
        let range = piece.tilted(-line.slope, pivot).range_under(room);
        if !range.is_empty() {
            out.put(piece.on(range));
        }
    }
    Ok(())
}
