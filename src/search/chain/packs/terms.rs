//! A chain's terms, with their multiples and dead freight kept apart from their curves.

use crate::faces::{ByFace, FaceId, Problem, TermId};
use crate::math::{Interval, Lattice, Piece, curve};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::budget::Budget;
use crate::search::chain::ChainCosts;
use crate::search::chain::row::{add_in_steps, shared_step};

/// What a term asks for beyond its curve.
#[derive(Clone, Copy, Debug)]
pub(super) struct TermRules {
    /// In the chain's steps.
    pub lattice: Lattice,
    /// The problem's term, if that has dead freight.
    freight_term: Option<TermId>,
    /// The term's value is `residue + step * z`, where `z` is its value in the chain.
    scale: Lattice,
}

impl TermRules {
    const NONE: Self = Self { lattice: Lattice::ALL, freight_term: None, scale: Lattice::ALL };

    /// `None` if the term's multiples miss the faces'.
    fn of(problem: &Problem, term: TermId, scale: Lattice) -> Option<Self> {
        let lattice = problem.terms[term].lattice.in_steps_of(scale)?;
        let freight_term = (!problem.freight_of(term).is_empty()).then_some(term);
        Some(Self { lattice, freight_term, scale })
    }

    /// Whether the curve alone gives the true cost.
    pub fn is_plain(self) -> bool {
        self.lattice == Lattice::ALL && self.freight_term.is_none()
    }

    /// Whether a value has no dead freight.
    pub fn is_free_at(self, problem: &Problem, value: i64) -> bool {
        let value = self.term_values(Interval::point(value)).lo;
        self.freight_term.is_none_or(|term| problem.dead_freight(term, value) == 0.0)
    }

    fn term_values(self, range: Interval) -> Interval {
        Interval::new(range.lo * self.scale.step, range.hi * self.scale.step).shifted(self.scale.residue)
    }
}

/// It counts in the step that the faces' lattices share.
#[derive(Debug, Default)]
pub(super) struct PackTerms {
    /// The curves alone. Each piece ends at values that its term's lattice allows.
    pub relaxed: ChainCosts,
    /// By face.
    pub own: Buffer<TermRules>,
    pub edges: Buffer<TermRules>,
    in_steps: Buffer<Piece>,
}

impl PackTerms {
    /// Loads a chain that shares no edge with any other.
    pub fn load(&mut self, problem: &Problem, faces: &[FaceId], monitor: &Monitor) -> Step {
        let Self { relaxed, own, edges, in_steps } = self;
        let origin = |face: FaceId| problem.lattice_of(face).residue;
        let step = shared_step(problem, faces);
        let mut add = |term: TermId, residue: i64, pieces: &mut Buffer<Piece>| -> Step<TermRules> {
            let Some(rules) = TermRules::of(problem, term, Lattice { step, residue }) else {
                return Ok(TermRules::NONE);
            };
            in_steps.clear();
            add_in_steps(curve::within(&problem.costs[term], problem.ranges[term]), rules.scale, in_steps, monitor)?;
            for piece in in_steps.iter() {
                let range = rules.lattice.narrow(piece.range());
                if !range.is_empty() {
                    pieces.push(piece.on(range), monitor)?;
                }
            }
            Ok(rules)
        };

        relaxed.own.clear();
        relaxed.edges.clear();
        relaxed.lattices.reset(faces.len(), Lattice::ALL, monitor)?;
        own.clear();
        edges.clear();
        for (place, &face) in faces.iter().enumerate() {
            own.push(add(problem.own_term(face), origin(face), &mut relaxed.own.items)?, monitor)?;
            relaxed.own.close(monitor)?;

            if let Some(before) = problem.earlier_neighbours(face).first() {
                let residue = origin(face) - origin(before.face);
                edges.push(add(before.term, residue, &mut relaxed.edges.items)?, monitor)?;
                relaxed.edges.close(monitor)?;
            } else {
                // The first face is reached from 0 at no cost.
                edges.push(TermRules::NONE, monitor)?;
                relaxed.edges.push(&[Piece::line(curve::hull(&relaxed.own[place]), 0.0, |_| 0.0)], monitor)?;
            }
            monitor.spend(100)?;
        }
        Ok(())
    }

    /// The gentlest slope of any face's own cost, other than none. It gives a scale to a chain whose bound is 0.
    pub fn least_slope(&self) -> f64 {
        let slopes = self.relaxed.own.items.iter().map(|piece| piece.slope.abs());
        slopes.filter(|&slope| slope > 0.0).reduce(f64::min).unwrap_or(1.0)
    }

    /// Writes an answer of the chain into the values of the problem's faces.
    pub fn store(&self, faces: &[FaceId], answer: &[i64], values: &mut ByFace<i64>) {
        for ((&face, rules), &steps) in faces.iter().zip(&*self.own).zip(answer) {
            values[face] = rules.term_values(Interval::point(steps)).lo;
        }
    }
}

/// Adds dead freight to pieces.
#[derive(Debug, Default)]
pub(super) struct DeadFreightAdder {
    in_steps: Buffer<Piece>,
    sum: Buffer<Piece>,
}

impl DeadFreightAdder {
    /// Cuts a term's pieces at its stairs, and adds their dead freight, unless that would make over `most` pieces.
    pub fn add_to(
        &mut self,
        pieces: &mut Buffer<Piece>,
        problem: &Problem,
        rules: TermRules,
        most: usize,
        monitor: &Monitor,
    ) -> Step<Budget> {
        let Some(term) = rules.freight_term else { return Ok(Budget::Kept) };
        for charge in problem.freight_of(term) {
            self.sum.clear();
            for piece in pieces.iter() {
                let stairs = charge.stairs(rules.term_values(piece.range()));
                if self.sum.len().saturating_add(stairs.len()) > most {
                    return Ok(Budget::Exceeded);
                }

                self.in_steps.clear();
                add_in_steps(stairs, rules.scale, &mut self.in_steps, monitor)?;
                if charge.is_reversed {
                    self.in_steps.reverse();
                }
                self.sum.reserve(self.in_steps.len(), monitor)?;
                curve::overlaps(&[*piece], &self.in_steps, |both, piece, stair| self.sum.put(piece.plus(stair, both)));
                monitor.spend(40 + 20 * self.in_steps.len())?;
            }
            std::mem::swap(pieces, &mut self.sum);
        }
        Ok(Budget::Kept)
    }
}
