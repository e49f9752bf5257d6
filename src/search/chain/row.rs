//! Loads one row of a problem's faces as a chain, with the faces around the row held fixed.
//!
//! A face's *place* is its index in the chain.

use super::{ChainCosts, quick_pieces};
use crate::faces::{ByFace, ByTerm, FaceId, Problem, TermId};
use crate::math::{Interval, Lattice, Piece, curve, gcd};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::size_check::SizeCheck;
use std::mem::swap;

/// A row of a problem's faces as a chain. The chain's values count in the step that the faces' lattices share, so a
/// multiple that all orders have in common adds no pieces.
#[derive(Debug, Default)]
pub(crate) struct RowChain {
    chain: ChainCosts,
    /// The origin of each face, by place. A face's value is its origin plus `step` times its value in the chain.
    origins: Buffer<i64>,
    step: i64,
    own_cost: OwnCost,
}

impl RowChain {
    pub fn chain(&self) -> &ChainCosts {
        &self.chain
    }

    /// Builds the chain of `faces`, within `ranges`. An edge to a face outside the chain counts only if `fixed_value`
    /// gives that face a value. The call gives up if the faces' lattices would need too many pieces.
    pub fn load(
        &mut self,
        problem: &Problem,
        ranges: &ByTerm<Interval>,
        faces: &[FaceId],
        fixed_value: impl Fn(FaceId) -> Option<i64>,
        monitor: &Monitor,
    ) -> Step<SizeCheck> {
        self.step = shared_step(problem, faces);
        self.origins.clear();
        self.origins.extend(faces.iter().map(|&face| problem.lattice_of(face).residue), monitor)?;
        self.chain.own.clear();
        self.chain.edges.clear();
        self.chain.lattices.clear();

        for (place, &face) in faces.iter().enumerate() {
            let mut edge_before = None;
            self.own_cost.begin(problem, ranges, face, monitor)?;
            for neighbour in &problem.neighbours[face] {
                let term = neighbour.term;
                if place > 0 && neighbour.face == faces[place - 1] {
                    edge_before = Some(term);
                } else if let Some(value) = fixed_value(neighbour.face) {
                    self.own_cost.add_edge(problem, ranges, face, term, value, monitor)?;
                }
            }

            let size_check = self.add_own_cost(place, quick_pieces(faces.len()), monitor)?;
            if size_check.is_exceeded() {
                return Ok(SizeCheck::Exceeded);
            }
            match edge_before {
                Some(term) => self.add_edge(problem, ranges, place, term, monitor)?,
                None => self.add_free_edge(place, monitor)?,
            }
            monitor.spend(40)?;
        }
        Ok(SizeCheck::Within)
    }

    /// The cost that the loaded chain gives to these values of the problem's faces. The cost is infinite if the chain
    /// does not allow the values.
    pub fn cost_of(&self, faces: &[FaceId], values: &ByFace<i64>) -> f64 {
        let mut cost = 0.0;
        let mut before = 0;
        for (place, &face) in faces.iter().enumerate() {
            let above_origin = values[face] - self.origins[place];
            let here = above_origin / self.step;
            if here * self.step != above_origin || !self.chain.lattices[place].contains(here - before) {
                return f64::INFINITY;
            }
            cost += curve::value(&self.chain.own[place], here) + curve::value(&self.chain.edges[place], here - before);
            before = here;
        }
        cost
    }

    /// Writes an answer of the chain into the values of the problem's faces.
    pub fn store(&self, faces: &[FaceId], answer: &[i64], values: &mut ByFace<i64>) {
        for ((&face, origin), steps) in faces.iter().zip(&*self.origins).zip(answer) {
            values[face] = origin + self.step * steps;
        }
    }

    /// Appends the sum in `own_cost` to the chain, as the own cost of the face at `place`.
    fn add_own_cost(&mut self, place: usize, most_pieces: usize, monitor: &Monitor) -> Step<SizeCheck> {
        let OwnCost { total, lattice, spare, .. } = &mut self.own_cost;
        match *lattice {
            None => total.clear(),
            Some(lattice) if lattice.step == self.step => {}
            // Where the face's lattice is coarser than the chain's, each allowed value becomes a piece of its own.
            Some(lattice) => {
                if lattice.values(curve::hull(total)).len() + self.chain.own.items.len() > most_pieces {
                    return Ok(SizeCheck::Exceeded);
                }
                spare.clear();
                curve::add_points(total, lattice, spare, monitor)?;
                swap(total, spare);
            }
        }

        let scale = Lattice { step: self.step, residue: self.origins[place] };
        add_in_steps(total.iter().copied(), scale, &mut self.chain.own.items, monitor)?;
        self.chain.own.close(monitor)?;
        Ok(SizeCheck::Within)
    }

    fn add_edge(
        &mut self,
        problem: &Problem,
        ranges: &ByTerm<Interval>,
        place: usize,
        term: TermId,
        monitor: &Monitor,
    ) -> Step {
        let scale = Lattice { step: self.step, residue: self.origins[place] - self.origins[place - 1] };
        let in_steps = problem.terms[term].lattice.in_steps_of(scale);
        // If no difference of the two faces lies on the edge's lattice, the edge gets no pieces, and the chain has no
        // answer.
        if in_steps.is_some() {
            let cost = curve::within(&problem.costs[term], ranges[term]);
            add_in_steps(cost, scale, &mut self.chain.edges.items, monitor)?;
        }
        self.chain.edges.close(monitor)?;
        self.chain.lattices.push(in_steps.unwrap_or(Lattice::ALL), monitor)
    }

    /// Appends the edge before the chain's first face, which reaches any value of that face from 0 at no cost.
    fn add_free_edge(&mut self, place: usize, monitor: &Monitor) -> Step {
        let window = curve::hull(&self.chain.own[place]);
        self.chain.edges.push(&[Piece::line(window, 0.0, |_| 0.0)], monitor)?;
        self.chain.lattices.push(Lattice::ALL, monitor)
    }
}

/// Adds up one face's own cost in the chain: the face's own term, plus its edges to fixed faces.
#[derive(Debug, Default)]
struct OwnCost {
    /// The sum of the terms that have been added, by the face's value.
    total: Buffer<Piece>,
    /// The face's values that the lattices of all added terms allow. `None` means that they allow no value.
    lattice: Option<Lattice>,
    /// The cost of the edge that is being added, by the face's value.
    edge: Buffer<Piece>,
    spare: Buffer<Piece>,
}

impl OwnCost {
    /// Starts the sum with the own term of `face`.
    #[inline]
    fn begin(&mut self, problem: &Problem, ranges: &ByTerm<Interval>, face: FaceId, monitor: &Monitor) -> Step {
        let term = problem.own_term(face);
        self.lattice = Some(problem.terms[term].lattice);
        self.total.clear();
        self.total.extend(curve::within(&problem.costs[term], ranges[term]), monitor)
    }

    /// Adds the edge `term` of `face`, whose other face is fixed at `other_value`.
    fn add_edge(
        &mut self,
        problem: &Problem,
        ranges: &ByTerm<Interval>,
        face: FaceId,
        term: TermId,
        other_value: i64,
        monitor: &Monitor,
    ) -> Step {
        let mut allowed = problem.terms[term].lattice;
        self.edge.assign(curve::touching(&problem.costs[term], ranges[term]), monitor)?;
        if problem.terms[term].from == face {
            curve::mirror(&mut self.edge);
            allowed = allowed.negated();
        }
        self.edge.iter_mut().for_each(|piece| *piece = piece.moved(other_value, 0.0));

        curve::sum(&self.total, &self.edge, &mut self.spare, monitor)?;
        swap(&mut self.total, &mut self.spare);
        self.lattice = self.lattice.and_then(|lattice| lattice.meet(allowed.shifted(other_value)));
        Ok(())
    }
}

/// The greatest common divisor of the steps of these faces' lattices.
pub(super) fn shared_step(problem: &Problem, faces: &[FaceId]) -> i64 {
    faces.iter().fold(0, |step, &face| if step == 1 { 1 } else { gcd(step, problem.lattice_of(face).step) })
}

/// Appends to `out` the pieces of `z ↦ curve(scale.residue + scale.step * z)`, which is the curve counted in steps.
pub(super) fn add_in_steps(
    curve: impl ExactSizeIterator<Item = Piece>,
    scale: Lattice,
    out: &mut Buffer<Piece>,
    monitor: &Monitor,
) -> Step {
    if scale == Lattice::ALL {
        return out.extend(curve, monitor);
    }
    out.reserve(curve.len(), monitor)?;
    for piece in curve {
        let rounded_up = -(scale.residue - piece.lo).div_euclid(scale.step);
        let rounded_down = (piece.hi - scale.residue).div_euclid(scale.step);
        let range = Interval::new(rounded_up, rounded_down);
        if !range.is_empty() {
            let slope = piece.slope * scale.step as f64;
            out.put(Piece::line(range, slope, |z| piece.at(scale.residue + scale.step * z)));
        }
    }
    Ok(())
}
