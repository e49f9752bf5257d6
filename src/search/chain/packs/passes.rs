//! One pass along the chain, under a fixed ceiling or one that follows the best value, and the way back.

use super::crossing::{Crossing, Edge};
use super::outlook::Outlook;
use super::terms::{Stairs, Terms};
use crate::faces::{ByFace, FaceId, Problem};
use crate::math::{Lattice, Piece, curve};
use crate::runtime::{Buffer, Jagged, Monitor, Step};
use crate::search::budget::Budget;
use crate::search::chain::cost_to_go::rounding_share;
use crate::search::chain::most_pieces;
use crate::search::chain::program::Verdict;
use crate::tuning::search::{LEEWAY_DECAY, LEEWAY_GROWTH, MOST_LEEWAY_GROWTHS, MOST_PACKED_PIECES};

#[derive(Debug, Default)]
pub(super) struct Passes {
    /// The pieces that all passes have kept.
    pub piece_count: usize,
    pub terms: Terms,
    pub outlook: Outlook,
    crossing: Crossing,
    stairs: Stairs,
    /// List `k` is the least cost of the first `k` faces, by the value of the last of them.
    cost_so_far: Jagged<Piece>,
    /// The next list, without and with its face's own cost.
    arrivals: Buffer<Piece>,
    next: Buffer<Piece>,
    /// The last answer: a value for each face.
    values: Buffer<i64>,
}

impl Passes {
    /// Keeps the values within a leeway of the best at each face. That may miss the best answer, or the only one.
    pub fn solve_narrowly(
        &mut self,
        problem: &Problem,
        bound: f64,
        least_leeway: f64,
        monitor: &Monitor,
    ) -> Step<Verdict> {
        let mut leeway = least_leeway;
        let mut best = bound;

        self.begin_pass(monitor)?;
        for face in 0..self.faces() {
            for _ in 0..MOST_LEEWAY_GROWTHS {
                if self.advance(problem, face, best + leeway, monitor)?.is_exceeded() {
                    return Ok(Verdict::TooBig);
                }
                if !self.next.is_empty() {
                    break;
                }
                leeway *= LEEWAY_GROWTH;
            }
            if let Some(verdict) = self.keep_next(monitor)? {
                return Ok(verdict);
            }
            best = curve::least_sum(&self.arrivals, self.outlook.from(face));
            leeway = least_leeway.max(leeway * LEEWAY_DECAY);
        }
        self.trace_back(problem, monitor).map(Verdict::Solved)
    }

    /// Finds the best answer that costs at most `ceiling`.
    pub fn solve_under(&mut self, problem: &Problem, ceiling: f64, monitor: &Monitor) -> Step<Verdict> {
        let ceiling = ceiling * (1.0 + rounding_share(self.faces()));
        self.begin_pass(monitor)?;
        for face in 0..self.faces() {
            if self.advance(problem, face, ceiling, monitor)?.is_exceeded() {
                return Ok(Verdict::TooBig);
            }
            if let Some(verdict) = self.keep_next(monitor)? {
                return Ok(verdict);
            }
        }
        self.trace_back(problem, monitor).map(Verdict::Solved)
    }

    /// Writes the last answer into the values of the problem's faces.
    pub fn store(&self, faces: &[FaceId], values: &mut ByFace<i64>) {
        self.terms.store(faces, &self.values, values);
    }

    fn faces(&self) -> usize {
        self.terms.relaxed.faces()
    }

    fn begin_pass(&mut self, monitor: &Monitor) -> Step {
        self.cost_so_far.clear();
        self.cost_so_far.push(&[Piece::point(0, 0.0)], monitor)
    }

    /// Sets `next` to the least cost up to a face, wherever the whole chain could then stay under the ceiling.
    fn advance(&mut self, problem: &Problem, face: usize, ceiling: f64, monitor: &Monitor) -> Step<Budget> {
        let Self { terms, outlook, crossing, stairs, cost_so_far, arrivals, next, .. } = self;
        let edge = edge_before(face, problem, terms, outlook, cost_so_far, ceiling);
        if crossing.cross(&edge, arrivals, monitor)?.is_exceeded() {
            return Ok(Budget::Exceeded);
        }

        let rules = terms.own[face];
        if rules.lattice != Lattice::ALL {
            let points = arrivals.iter().map(|piece| rules.lattice.values(piece.range()).len());
            if points.fold(0, usize::saturating_add) > MOST_PACKED_PIECES {
                return Ok(Budget::Exceeded);
            }
            next.clear();
            curve::add_points(arrivals, rules.lattice, next, monitor)?;
            std::mem::swap(arrivals, next);
        }
        if stairs.add_to(arrivals, problem, rules, MOST_PACKED_PIECES, monitor)?.is_exceeded() {
            return Ok(Budget::Exceeded);
        }
        curve::sum(arrivals, &terms.relaxed.own[face], next, monitor)?;
        Ok(Budget::Kept)
    }

    /// Adds `next` to the costs so far, or else returns why the pass ends.
    fn keep_next(&mut self, monitor: &Monitor) -> Step<Option<Verdict>> {
        self.piece_count += self.next.len();
        if self.next.is_empty() {
            return Ok(Some(Verdict::Infeasible));
        }
        if self.cost_so_far.items.len() + self.next.len() > most_pieces(monitor) {
            return Ok(Some(Verdict::TooBig));
        }
        self.cost_so_far.push(&self.next, monitor)?;
        Ok(None)
    }

    /// Fills `values`, and returns their cost.
    fn trace_back(&mut self, problem: &Problem, monitor: &Monitor) -> Step<f64> {
        let faces = self.faces();
        let Self { terms, outlook, crossing, cost_so_far, values, .. } = self;
        values.reset(faces, curve::cheapest(&cost_so_far[faces]), monitor)?;
        for face in (1..faces).rev() {
            let edge = edge_before(face, problem, terms, outlook, cost_so_far, f64::INFINITY);
            values[face - 1] = crossing.best_source(&edge, values[face], monitor)?;
        }
        Ok(curve::least(cost_so_far[faces].iter().copied()))
    }
}

fn edge_before<'a>(
    face: usize,
    problem: &'a Problem,
    terms: &'a Terms,
    outlook: &'a Outlook,
    cost_so_far: &'a Jagged<Piece>,
    ceiling: f64,
) -> Edge<'a> {
    let lines = &terms.relaxed.edges[face];
    Edge { problem, lines, rules: terms.edges[face], before: &cost_so_far[face], ahead: outlook.from(face), ceiling }
}
