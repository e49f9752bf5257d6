//! Carries a cost so far over an edge with multiples or dead freight, and makes only the pieces under the ceiling.
//!
//! A *line* is one piece of the edge's curve, and to *cross* it is to convolve it with the cost so far. Each line is
//! first crossed without its multiples and dead freight. The result shows the line's few *targets*: short runs of the
//! later face's values that the line can reach under the ceiling. The multiples and stairs are then tried only between
//! a target and its *sources*: the earlier face's values that could reach that target under the ceiling.

use super::terms::{DeadFreightAdder, TermRules};
use crate::faces::Problem;
use crate::math::{Interval, Lattice, Piece, curve};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::chain::convolution::{Convolution, LowerEnvelope};
use crate::search::chain::cost_to_go::keep_under;
use crate::search::size_check::SizeCheck;
use crate::tolerance::COST_TO_GO_ROUNDING;
use crate::tuning::chain::{MOST_PACKED_PIECES, PACKS_BETWEEN_RUNS};

/// The inputs of one step over an edge: the edge's cost, the costs on either side of the edge, and the ceiling.
#[derive(Clone, Copy)]
pub(super) struct EdgeStep<'a> {
    pub problem: &'a Problem,
    /// The edge's curve, without its multiples and dead freight.
    pub lines: &'a [Piece],
    pub rules: TermRules,
    /// The least cost up to the earlier face, by that face's value.
    pub before: &'a [Piece],
    /// A lower bound on the cost of the later face and all faces after it, by the later face's value.
    pub ahead: &'a [Piece],
    /// The step keeps only the values through which the whole chain could cost this much or less.
    pub ceiling: f64,
}

/// Crosses edges under a ceiling, and keeps its memory from one edge to the next.
#[derive(Debug, Default)]
pub(super) struct Crossing {
    /// The least true cost of reaching each value of the later face, over the lines that are crossed so far.
    arrivals: LowerEnvelope,
    convolution: Convolution,
    /// The values that the present line can reach under the ceiling, at their cost without multiples and dead freight.
    targets: Buffer<Piece>,
    /// The parts of the cost so far from which the present line could stay under the ceiling.
    sources: Buffer<Piece>,
    /// A part of the edge's curve, cut at its stairs and with its dead freight added.
    true_lines: Buffer<Piece>,
    freight_adder: DeadFreightAdder,
    /// The number of pieces that crossings may still merge.
    merges_left: usize,
}

impl Crossing {
    /// Lets all crossings from now on merge this many pieces together.
    pub fn allow_merges(&mut self, count: usize) {
        let _earlier_merges = self.count_merges();
        self.merges_left = count;
    }

    /// The most pieces that a curve may have.
    pub fn most_pieces(&self) -> usize {
        MOST_PACKED_PIECES.min(self.merges_left)
    }

    /// Sets `out` to the least cost of reaching each value of the later face from which the whole chain could stay
    /// under the ceiling. The call gives up at a curve with more than [`Self::most_pieces`].
    pub fn cross(&mut self, edge: &EdgeStep, out: &mut Buffer<Piece>, monitor: &Monitor) -> Step<SizeCheck> {
        let window = curve::hull(edge.ahead);
        self.arrivals.curve.clear();
        for line in curve::touching(edge.lines, window.minus(curve::hull(edge.before))) {
            let reach = window.meet(curve::hull(edge.before).plus(line.range()));
            list_sources(edge, line, reach, &mut self.sources, monitor)?;
            self.convolution.cross_line(&self.sources, line, window, monitor)?;
            let mut targets = std::mem::take(&mut self.targets);
            keep_under(self.convolution.arrivals(), edge.ahead, edge.ceiling, &mut targets, monitor)?;
            let size_check = self.reach_targets(edge, line, &targets, monitor)?;
            self.targets = targets;
            if size_check.is_exceeded() {
                return Ok(SizeCheck::Exceeded);
            }
        }
        keep_under(&self.arrivals.curve, edge.ahead, edge.ceiling, out, monitor)?;
        Ok(SizeCheck::Within)
    }

    /// The value of the earlier face from which this `value` of the later face is reached most cheaply.
    pub fn best_source(&mut self, edge: &EdgeStep, value: i64, monitor: &Monitor) -> Step<i64> {
        let reached = Interval::point(value);
        let mut least_cost = f64::INFINITY;
        let mut best = 0;
        for source in curve::touching(edge.before, reached.minus(curve::hull(edge.lines))) {
            let range = edge.rules.lattice.narrow(reached.minus(source.range()));
            // Dead freight is never negative, so a source that is no cheaper without dead freight can be skipped.
            if range.is_empty() || source.least + curve::least(curve::within(edge.lines, range)) >= least_cost {
                continue;
            }

            self.true_lines.clear();
            self.true_lines.extend(curve::within(edge.lines, range), monitor)?;
            let _always_within =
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

    /// Lowers the arrivals to the true cost of reaching a line's targets. The pieces in `targets` hold that cost
    /// without multiples and dead freight.
    fn reach_targets(
        &mut self,
        edge: &EdgeStep,
        line: &Piece,
        targets: &[Piece],
        monitor: &Monitor,
    ) -> Step<SizeCheck> {
        let is_exact_point = line.range().is_point() && edge.rules.is_free_at(edge.problem, line.lo);
        if edge.rules.is_plain() || is_exact_point {
            self.arrivals.lower_to(targets.iter().copied(), monitor)?;
            return Ok(self.count_merges());
        }

        let mut sources = std::mem::take(&mut self.sources);
        for target in runs(targets, edge.rules.lattice).map(curve::hull) {
            list_sources(edge, line, target, &mut sources, monitor)?;
            for run in runs(&sources, edge.rules.lattice) {
                if self.reach_from_run(edge, line, run, target, monitor)?.is_exceeded() {
                    return Ok(SizeCheck::Exceeded);
                }
            }
        }
        self.sources = sources;
        Ok(SizeCheck::Within)
    }

    /// Lowers the arrivals within one target to the true cost of reaching them over `line` from one run of sources.
    fn reach_from_run(
        &mut self,
        edge: &EdgeStep,
        line: &Piece,
        run: &[Piece],
        target: Interval,
        monitor: &Monitor,
    ) -> Step<SizeCheck> {
        let lattice = edge.rules.lattice;
        let range = lattice.narrow(line.range().meet(target.minus(curve::hull(run))));
        if range.is_empty() {
            return Ok(SizeCheck::Within);
        }

        self.true_lines.assign(&[line.on(range)], monitor)?;
        let most_pieces = self.most_pieces();
        let size_check =
            self.freight_adder.add_to(&mut self.true_lines, edge.problem, edge.rules, most_pieces, monitor)?;
        if size_check.is_exceeded() {
            return Ok(SizeCheck::Exceeded);
        }
        for place in 0..self.true_lines.len() {
            let line = &self.true_lines[place];
            if lattice == Lattice::ALL {
                self.convolution.cross_line(run, line, target, monitor)?;
            } else {
                let size_check = self.convolution.cross_multiples(run, line, lattice, target, most_pieces, monitor)?;
                if size_check.is_exceeded() {
                    return Ok(size_check);
                }
            }
            self.arrivals.lower_to(curve::within(self.convolution.arrivals(), target), monitor)?;
            if self.count_merges().is_exceeded() {
                return Ok(SizeCheck::Exceeded);
            }
        }
        Ok(SizeCheck::Within)
    }

    /// Takes the latest merges from those that are left, and checks the arrivals against what is then allowed.
    fn count_merges(&mut self) -> SizeCheck {
        let merged = std::mem::take(&mut self.arrivals.merged_count) + self.convolution.take_merged_count();
        self.merges_left = self.merges_left.saturating_sub(merged);
        SizeCheck::for_size(self.arrivals.curve.len(), self.most_pieces())
    }
}

/// Splits a curve into runs, at each gap between two pieces that is wider than about `PACKS_BETWEEN_RUNS` packs.
fn runs(pieces: &[Piece], lattice: Lattice) -> impl Iterator<Item = &[Piece]> {
    pieces.chunk_by(move |last, next| (next.lo - last.hi) / PACKS_BETWEEN_RUNS <= lattice.step)
}

/// Sets `out` to the parts of the cost so far from which a line might reach a target under the ceiling.
fn list_sources(edge: &EdgeStep, line: &Piece, target: Interval, out: &mut Buffer<Piece>, monitor: &Monitor) -> Step {
    // The line's cost is linear, so it splits into a part that depends on the target's value and a part that depends on
    // the source's value. The first part is added to the cost-to-go, and the second to the cost so far.
    let ahead_with_line = curve::within(edge.ahead, target).map(|ahead| ahead.tilted(line.slope, target.lo));
    let at_target = curve::least(ahead_with_line);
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
