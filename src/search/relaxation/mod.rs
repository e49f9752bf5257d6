//! The uses of the linear relaxation: a bound, reduced costs, and the repair of a rough answer.

mod simplex;

use crate::faces::Problem;
use crate::math::convex::{self, Corner};
use crate::math::{Interval, Piece, Sum, curve};
use crate::runtime::{Buffer, Jagged, Step, Watch};
use crate::search::propagation::project;
use crate::search::relaxation::simplex::Simplex;

/// Leaving the chosen piece costs this many times the dearest slope of any chosen piece.
const PENALTY: f64 = 64.0;

#[derive(Debug, Default)]
pub(crate) struct Relaxation {
    simplex: Simplex,
    corners: Buffer<Corner>,
    /// By term: the slope that the last reduction added to its cost.
    pub tilts: Buffer<f64>,
}

impl Relaxation {
    /// The last answer. It satisfies the ranges, but perhaps not the order rules.
    pub fn values(&self) -> &[i64] {
        &self.simplex.values
    }

    /// Solves the problem with each cost replaced by its convex hull on `ranges`, which must have been
    /// propagated. Returns a lower bound, and sets `reduced` to costs that sum, with it, to the same
    /// totals as `costs`, and are 0 or more.
    pub fn reduce(
        &mut self,
        problem: &Problem,
        costs: &Jagged<Piece>,
        ranges: &[Interval],
        reduced: &mut Jagged<Piece>,
        watch: &Watch,
    ) -> Step<f64> {
        let simplex = &mut self.simplex;
        simplex.clear();
        for (term, &range) in ranges.iter().enumerate() {
            convex::hull(curve::within(&costs[term], range), &mut self.corners, watch)?;
            let (Some(&first), Some(&last)) = (self.corners.first(), self.corners.last()) else {
                return Ok(f64::INFINITY);
            };
            // A range can end in a gap of its cost. The function has to cover it all the same.
            if (first.x, last.x) != (range.lo, range.hi) {
                let least = curve::least(curve::within(&costs[term], range));
                self.corners.assign(&[Corner { x: range.lo, y: least }, Corner { x: range.hi, y: least }], watch)?;
            }
            simplex.add(&self.corners, watch)?;
        }
        simplex.values.clear();
        simplex.values.extend((0..problem.faces()).map(|face| ranges[problem.own_term(face)].lo), watch)?;
        simplex.solve(problem, watch)?;

        // What a tilt takes from an edge, it gives to the edge's two faces. Steep ones must cancel there without a
        // trace, because a face's window can be far wider than the edges' ranges.
        self.tilts.reset(ranges.len(), 0.0, watch)?;
        for face in 1..problem.faces() {
            let mut given = Sum::default();
            for neighbour in &problem.neighbours[face] {
                let slope = simplex.slope(neighbour.term as usize);
                self.tilts[neighbour.term as usize] = -slope;
                given.add(if (neighbour.face as usize) < face { slope } else { -slope });
            }
            self.tilts[problem.own_term(face)] = given.value();
        }
        reduced.clear();
        reduced.items.reserve(costs.items.len(), watch)?;
        let mut bound = 0.0;
        for (k, term) in problem.terms.iter().enumerate() {
            let (tilt, pivot) = (self.tilts[k], term.value(&simplex.values));
            reduced.items.extend(curve::within(&costs[k], ranges[k]).map(|piece| piece.tilted(tilt, pivot)), watch)?;
            reduced.close(watch)?;
            let least = curve::least(reduced[k].iter().copied());
            reduced[k].iter_mut().for_each(|piece| piece.least -= least);
            bound += least;
            watch.spend(20)?;
        }
        Ok(bound)
    }

    /// Finds values near `rough` that keep each term on its `chosen` piece where they can, at the least cost.
    pub fn repair(
        &mut self,
        problem: &Problem,
        ranges: &[Interval],
        rough: &[i64],
        chosen: &[Piece],
        watch: &Watch,
    ) -> Step {
        let steepest = chosen.iter().fold(0.0, |steepest, piece| piece.slope.abs().max(steepest));
        let penalty = if steepest > 0.0 { PENALTY * steepest } else { 1.0 };
        self.simplex.clear();
        for (piece, range) in chosen.iter().zip(ranges) {
            let [lo, hi] = [piece.lo, piece.hi].map(|x| x.clamp(range.lo, range.hi));
            let corners = [(range.lo, lo, -penalty), (lo, hi, piece.slope), (hi, range.hi, penalty)];
            let corners =
                corners.into_iter().filter(|(start, end, _)| start < end).map(|(start, _, slope)| (start, slope));
            self.simplex.add_slopes(corners.chain([(range.hi, f64::INFINITY)]), watch)?;
            watch.spend(10)?;
        }
        self.simplex.values.assign(rough, watch)?;
        project(problem, ranges, &mut self.simplex.values, watch)?;
        self.simplex.solve(problem, watch)
    }
}
