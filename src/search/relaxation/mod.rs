//! The linear relaxation, in which each cost is replaced by its convex hull. The relaxation gives a lower bound and
//! reduced costs.
//!
//! A term's *tilt* is a slope that is added to its cost. An edge's tilt is minus the slope that the edge has at the
//! relaxation's optimum. The own costs of its two faces get the tilts that make up for that, so no flow's cost changes.
//! What a tilted term pays above its least value is its *reduced cost*.
//!
//! - [`root`] removes the values that are too dear, propagates the ranges, and then solves the relaxation.
//! - [`simplex`] is the network simplex method, which finds the optimum and its slopes.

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

/// Solves the linear relaxation within given ranges, and holds its answer and its reduced costs.
#[derive(Debug, Default)]
pub(super) struct Relaxation {
    simplex: Simplex,
    /// The convex hull of the term that is being loaded into the simplex method.
    hull: Buffer<Corner>,
    /// For each term, the slope that was added to its cost to give its reduced cost.
    tilts: ByTerm<f64>,
    reduced_costs: ListsByTerm<Piece>,
}

impl Relaxation {
    /// Returns a lower bound on the sum of `costs` within `ranges`, which must have been propagated. An infinite bound
    /// means that there is no flow, and the values and reduced costs must then not be read.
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

    /// The value of each face in the relaxation's answer. The values satisfy the ranges, but perhaps not the order
    /// rules.
    pub fn values(&self) -> &ByFace<i64> {
        &self.simplex.values
    }

    /// The reduced cost of each term, which is never negative. Any flow costs the bound plus its reduced costs.
    pub fn reduced_costs(&self) -> &ListsByTerm<Piece> {
        &self.reduced_costs
    }

    /// Sets `hull` to a convex function under `cost` that covers `range`. The hull is empty if the cost has no value
    /// there.
    fn find_hull(&mut self, cost: &[Piece], range: Interval, monitor: &Monitor) -> Step {
        convex::hull(curve::within(cost, range), &mut self.hull, monitor)?;
        let (Some(first), Some(last)) = (self.hull.first(), self.hull.last()) else { return Ok(()) };
        // A range can end in a gap of its cost. The simplex method needs a function on the whole range, so the term
        // then gets a constant at its least cost.
        if Interval::new(first.x, last.x) != range {
            let least = curve::least(curve::within(cost, range));
            self.hull.assign(&[Corner { x: range.lo, y: least }, Corner { x: range.hi, y: least }], monitor)?;
        }
        Ok(())
    }

    /// Sets the tilts from the simplex method's slopes. What a tilt takes from an edge, it gives to the edge's two
    /// faces. Steep slopes must cancel at a face without rounding error, because a face's window can be far wider than
    /// the edges' ranges.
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

    /// Builds the reduced costs, by tilting each cost and subtracting its least value. Returns the sum of those least
    /// values, which is the lower bound.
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
