//! *Repair* makes a flow out of decoded labels that are buckets, or that do not fit together.
//!
//! The labels say which line of its cost each term would pay, such as the line with a setup or the point without one.
//! With those lines fixed, the problem is linear, and the simplex method solves it. A term may leave its line's range,
//! at a penalty.

use crate::faces::{ByFace, ByTerm, FaceId, ListsByTerm, Problem};
use crate::math::{Interval, Piece, curve};
use crate::runtime::{Monitor, Step};
use crate::search::context::Context;
use crate::search::propagation::project;
use crate::search::relaxation::Simplex;
use crate::tuning::search::REPAIR_PENALTY;

#[derive(Debug, Default)]
pub(super) struct Repair {
    /// For each term, the line of its true cost that the term would pay at the decoded labels.
    lines: ByTerm<Piece>,
    simplex: Simplex,
}

impl Repair {
    /// Moves `values`, which start within the decoded `labels`, to values that meet the range of every term. The result
    /// may still break an order rule.
    pub fn run(
        &mut self,
        context: &Context,
        labels: &ByFace<Interval>,
        values: &mut ByFace<i64>,
        monitor: &Monitor,
    ) -> Step {
        self.choose_lines(context.problem, context.costs, labels, monitor)?;
        self.load_lines(context.ranges, monitor)?;

        project(context.problem, context.ranges, values, monitor)?;
        self.simplex.values.assign(values, monitor)?;
        self.simplex.solve(context.problem, monitor)?;
        values.copy_from_slice(&self.simplex.values);
        Ok(())
    }

    /// Chooses each term's line: the line of its true cost at the value where the `labels` allow the least reduced
    /// cost.
    fn choose_lines(
        &mut self,
        problem: &Problem,
        reduced: &ListsByTerm<Piece>,
        labels: &ByFace<Interval>,
        monitor: &Monitor,
    ) -> Step {
        self.lines.clear();
        for (index, term) in problem.terms.enumerated() {
            let to = labels[term.to];
            let range = if term.from == FaceId::OUTER { to } else { to.minus(labels[term.from]) };
            let cheapest = curve::within(&reduced[index], range).min_by(|a, b| a.least.total_cmp(&b.least));
            let value = cheapest.map_or(range.lo, |piece| piece.cheaper_end());

            let cost = &problem.costs[index];
            self.lines.push(line_near(cost, value), monitor)?;
            monitor.spend(30 + 4 * cost.len())?;
        }
        Ok(())
    }

    /// Gives the simplex method each term's line, continued at the penalty's slope to both ends of the term's range.
    fn load_lines(&mut self, ranges: &ByTerm<Interval>, monitor: &Monitor) -> Step {
        let steepest = self.lines.iter().fold(0.0, |steepest, line| line.slope.abs().max(steepest));
        let penalty = if steepest > 0.0 { REPAIR_PENALTY * steepest } else { 1.0 };
        self.simplex.clear();
        for (line, range) in self.lines.iter().zip(ranges.iter()) {
            let [lo, hi] = [line.lo, line.hi].map(|x| x.clamp(range.lo, range.hi));
            let segments = [(range.lo..lo, -penalty), (lo..hi, line.slope), (hi..range.hi, penalty)];
            let segments = segments.into_iter().filter(|(span, _)| !span.is_empty());
            let corners = segments.map(|(span, slope)| (span.start, slope));
            self.simplex.add_slopes(corners.chain([(range.hi, f64::INFINITY)]), monitor)?;
            monitor.spend(10)?;
        }
        Ok(())
    }
}

/// The piece of a cost at `value`, extended over its concave stretch. In a gap of the cost the next piece is taken, and
/// beyond its end the last piece.
fn line_near(cost: &[Piece], value: i64) -> Piece {
    let pieces_below = cost.partition_point(|piece| piece.hi < value);
    let piece = cost[pieces_below.min(cost.len() - 1)];
    // A line lies above the rest of its concave stretch, so extending the line never understates the cost.
    let stretch = curve::concave_stretches(cost).map(curve::hull).find(|stretch| stretch.contains(piece.lo));
    match stretch {
        Some(stretch) if piece.lo < piece.hi => piece.on(stretch),
        _ => piece,
    }
}
