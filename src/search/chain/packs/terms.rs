//! Loads a chain for the program for packs, with each term's multiples and dead freight kept apart from its curve.

use crate::faces::{ByFace, FaceId, Problem, TermId};
use crate::math::{Interval, Lattice, Piece, curve};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::chain::ChainCosts;
use crate::search::chain::row::{add_in_steps, shared_step};
use crate::search::size_check::SizeCheck;

/// The parts of a term that its curve leaves out: its multiples and its dead freight.
#[derive(Clone, Copy, Debug)]
pub(super) struct TermRules {
    /// The values that the term may take, counted in the chain's steps.
    pub lattice: Lattice,
    /// The problem's term if that term has dead freight, and otherwise `None`.
    freight_term: Option<TermId>,
    /// The scale of the chain: the term's value is `residue + step * z`, where `z` is its value in the chain.
    scale: Lattice,
}

impl TermRules {
    /// The rules of a term that allows every value, and has no dead freight.
    const NONE: Self = Self { lattice: Lattice::ALL, freight_term: None, scale: Lattice::ALL };

    /// The rules of a term at this scale. `None` means that no value of the chain lies on the term's lattice.
    fn of(problem: &Problem, term: TermId, scale: Lattice) -> Option<Self> {
        let lattice = problem.terms[term].lattice.in_steps_of(scale)?;
        let freight_term = (!problem.freight_of(term).is_empty()).then_some(term);
        Some(Self { lattice, freight_term, scale })
    }

    /// Whether the curve alone gives the true cost.
    pub fn is_plain(self) -> bool {
        self.lattice == Lattice::ALL && self.freight_term.is_none()
    }

    /// Whether the term pays no dead freight at this value of the chain.
    pub fn is_free_at(self, problem: &Problem, value: i64) -> bool {
        let value = self.term_values(Interval::point(value)).lo;
        self.freight_term.is_none_or(|term| problem.dead_freight(term, value) == 0.0)
    }

    /// Converts a range of values in the chain to the problem's values of the term.
    fn term_values(self, range: Interval) -> Interval {
        Interval::new(range.lo * self.scale.step, range.hi * self.scale.step).shifted(self.scale.residue)
    }
}

/// The terms of one chain, as curves and their rules. Values count in the step that the faces' lattices share.
#[derive(Debug, Default)]
pub(super) struct PackTerms {
    /// The chain's curves, without multiples and dead freight. Each piece ends at values that its term's lattice
    /// allows.
    pub relaxed: ChainCosts,
    /// The rules of each face's own term, in the order of the chain.
    pub own: Buffer<TermRules>,
    /// The rules of the edge before each face, in the order of the chain.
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
            let own_rules = add(problem.own_term(face), origin(face), &mut relaxed.own.items)?;
            own.push(own_rules, monitor)?;
            relaxed.own.close(monitor)?;

            if let Some(before) = problem.earlier_neighbours(face).first() {
                let residue = origin(face) - origin(before.face);
                let edge_rules = add(before.term, residue, &mut relaxed.edges.items)?;
                edges.push(edge_rules, monitor)?;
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

    /// The least size of a nonzero slope in any face's own cost, or 1 if there is no such slope. The result gives a
    /// scale to the beam search's margin on a chain whose bound is 0.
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

/// Adds a term's dead freight to pieces of a curve over the term's value, and keeps its memory between calls.
#[derive(Debug, Default)]
pub(super) struct DeadFreightAdder {
    in_steps: Buffer<Piece>,
    sum: Buffer<Piece>,
}

impl DeadFreightAdder {
    /// Cuts a term's pieces at its stairs, and adds their dead freight. The call gives up if that would make more than
    /// `most` pieces.
    pub fn add_to(
        &mut self,
        pieces: &mut Buffer<Piece>,
        problem: &Problem,
        rules: TermRules,
        most: usize,
        monitor: &Monitor,
    ) -> Step<SizeCheck> {
        let Some(term) = rules.freight_term else { return Ok(SizeCheck::Within) };
        for charge in problem.freight_of(term) {
            self.sum.clear();
            for piece in pieces.iter() {
                let stairs = charge.stairs(rules.term_values(piece.range()));
                if self.sum.len().saturating_add(stairs.len()) > most {
                    return Ok(SizeCheck::Exceeded);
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
        Ok(SizeCheck::Within)
    }
}
