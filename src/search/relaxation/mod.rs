//! The linear relaxation, in which each cost is replaced by its convex hull. It gives a bound and reduced costs.
//!
//! Each edge's cost is *tilted* by the slope that it has at the relaxation's optimum, and its two faces' own costs by
//! the opposite, which changes no flow's cost. What each term then pays above its least value is its reduced cost.

mod root;
mod simplex;
#[cfg(test)]
mod tests;

pub(super) use root::RootRelaxation;
pub(super) use simplex::Simplex;

use crate::faces::{ByFace, ByTerm, ListsByTerm, Problem};
use crate::math::convex::{self, Corner};
use crate::math::{Interval, Piece, Sum, curve};
use crate::runtime::{Buffer, Monitor, Step};

#[derive(Debug, Default)]
pub(super) struct Relaxation {
    simplex: Simplex,
    /// The convex hull of one term.
    hull: Buffer<Corner>,
    /// By term: the slope that was added to its cost.
    tilts: ByTerm<f64>,
    reduced_costs: ListsByTerm<Piece>,
}

impl Relaxation {
    /// Returns a lower bound on the sum of `costs` within `ranges`, which must have been propagated.
    /// If it is infinite there is no flow, and nothing else to read.
    pub fn solve(
        &mut self,
        problem: &Problem,
        costs: &ListsByTerm<Piece>,
        ranges: &ByTerm<Interval>,
        monitor: &Monitor,
    ) -> Step<f64> {
        self.simplex.clear();
        for (term, &range) in ranges.enumerated() {
            self.find_hull(&costs[term], range, monitor)?;
            if self.hull.is_empty() {
                return Ok(f64::INFINITY);
            }
            self.simplex.add_function(&self.hull, monitor)?;
        }

        let lowest_values = problem.face_ids().map(|face| ranges[problem.own_term(face)].lo);
        self.simplex.values.clear();
        self.simplex.values.extend(lowest_values, monitor)?;
        self.simplex.solve(problem, monitor)?;

        self.find_tilts(problem, monitor)?;
        self.reduce(problem, costs, ranges, monitor)
    }

    /// The relaxation's answer. It satisfies the ranges, but perhaps not the order rules.
    pub fn values(&self) -> &ByFace<i64> {
        &self.simplex.values
    }

    /// By term. None is negative, and with the bound they sum to any flow's cost.
    pub fn reduced_costs(&self) -> &ListsByTerm<Piece> {
        &self.reduced_costs
    }

    fn find_hull(&mut self, cost: &[Piece], range: Interval, monitor: &Monitor) -> Step {
        convex::hull(curve::within(cost, range), &mut self.hull, monitor)?;
        let (Some(first), Some(last)) = (self.hull.first(), self.hull.last()) else { return Ok(()) };
        // A range can end in a gap of its cost. The function has to cover it all the same.
        if Interval::new(first.x, last.x) != range {
            let least = curve::least(curve::within(cost, range));
            self.hull.assign(&[Corner { x: range.lo, y: least }, Corner { x: range.hi, y: least }], monitor)?;
        }
        Ok(())
    }

    /// What a tilt takes from an edge, it gives to the edge's two faces. Steep ones must cancel there without a
    /// trace, because a face's window can be far wider than the edges' ranges.
    fn find_tilts(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        self.tilts.reset(problem.terms.len(), 0.0, monitor)?;
        for face in problem.inner_faces() {
            let mut given = Sum::default();
            for neighbour in &problem.neighbours[face] {
                let slope = self.simplex.slope(neighbour.term);
                self.tilts[neighbour.term] = -slope;
                given.add(if neighbour.face < face { slope } else { -slope });
            }
            self.tilts[problem.own_term(face)] = given.value();
        }
        Ok(())
    }

    /// Draws the reduced costs, and returns the sum of what they lost to start from 0.
    fn reduce(
        &mut self,
        problem: &Problem,
        costs: &ListsByTerm<Piece>,
        ranges: &ByTerm<Interval>,
        monitor: &Monitor,
    ) -> Step<f64> {
        let reduced = &mut self.reduced_costs;
        reduced.clear();
        reduced.items.reserve(costs.items.len(), monitor)?;

        let mut bound = 0.0;
        for (index, term) in problem.terms.enumerated() {
            let tilt = self.tilts[index];
            let pivot = term.value(&self.simplex.values);
            let tilted = curve::within(&costs[index], ranges[index]).map(|piece| piece.tilted(tilt, pivot));
            reduced.items.extend(tilted, monitor)?;
            reduced.close(monitor)?;

            let least = curve::least(reduced[index].iter().copied());
            reduced[index].iter_mut().for_each(|piece| piece.least -= least);
            bound += least;
            monitor.spend(20)?;
        }
        Ok(bound)
    }
}
