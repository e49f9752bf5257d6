//! The step of the program for different packs, under a fixed ceiling or under one that follows the best value.

use super::crossing::{Crossing, EdgeStep};
use super::relaxed_cost_to_go::RelaxedCostToGo;
use super::terms::{DeadFreightAdder, PackTerms};
use crate::faces::Problem;
use crate::math::{Lattice, Piece, curve};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::chain::forward_pass::Recurrence;
use crate::search::size_check::SizeCheck;
use crate::tuning::chain::{MARGIN_DECAY, MARGIN_GROWTH, MOST_MARGIN_GROWTHS};

/// The cost above which a step drops a value, counting the cost-to-go.
#[derive(Clone, Copy)]
pub(super) enum Ceiling {
    /// One ceiling holds at every face, so the pass finds the best answer under that ceiling.
    Fixed(f64),
    /// The ceiling lies `margin` above `best`, the least that the whole chain could cost through the previous face. The
    /// pass is then a beam search, which may miss the best answer or the only one. The margin grows at a face where it
    /// leaves no value, and afterwards decays to `least_margin`.
    Following { best: f64, margin: f64, least_margin: f64 },
}

/// The memory that the steps of the program for packs reuse.
#[derive(Debug, Default)]
pub(super) struct PackWorkspace {
    pub crossing: Crossing,
    freight_adder: DeadFreightAdder,
    /// The least cost of reaching each value of the present face, without the curve of the face's own term.
    arrivals: Buffer<Piece>,
    /// The least cost up to the present face, with the curve of the face's own term.
    next: Buffer<Piece>,
}

/// The step from one face to the next that counts multiples and dead freight, for one pass.
pub(super) struct PackRecurrence<'a> {
    pub problem: &'a Problem,
    pub terms: &'a PackTerms,
    pub cost_to_go: &'a RelaxedCostToGo,
    pub ceiling: Ceiling,
    pub workspace: &'a mut PackWorkspace,
}

impl Recurrence for PackRecurrence<'_> {
    fn faces(&self) -> usize {
        self.terms.relaxed.faces()
    }

    fn advance(&mut self, face: usize, before: &[Piece], monitor: &Monitor) -> Step<Option<&[Piece]>> {
        let size_check = match self.ceiling {
            Ceiling::Fixed(ceiling) => self.advance_under(ceiling, face, before, monitor)?,
            Ceiling::Following { best, mut margin, least_margin } => {
                let mut size_check = SizeCheck::Within;
                for _ in 0..MOST_MARGIN_GROWTHS {
                    size_check = self.advance_under(best + margin, face, before, monitor)?;
                    if size_check.is_exceeded() || !self.workspace.next.is_empty() {
                        break;
                    }
                    margin *= MARGIN_GROWTH;
                }
                let best = curve::least_sum(&self.workspace.arrivals, self.cost_to_go.starting_at(face));
                let margin = least_margin.max(margin * MARGIN_DECAY);
                self.ceiling = Ceiling::Following { best, margin, least_margin };
                size_check
            }
        };
        Ok((!size_check.is_exceeded()).then_some(&self.workspace.next))
    }

    fn best_value_before(&mut self, face: usize, before: &[Piece], value: i64, monitor: &Monitor) -> Step<i64> {
        let edge = self.edge_before(face, before, f64::INFINITY);
        self.workspace.crossing.best_source(&edge, value, monitor)
    }
}

impl<'a> PackRecurrence<'a> {
    /// Sets `next` to the least cost up to a face, wherever the whole chain could then stay under the ceiling.
    fn advance_under(&mut self, ceiling: f64, face: usize, before: &[Piece], monitor: &Monitor) -> Step<SizeCheck> {
        let edge = self.edge_before(face, before, ceiling);
        let PackWorkspace { crossing, freight_adder, arrivals, next } = &mut *self.workspace;
        if crossing.cross(&edge, arrivals, monitor)?.is_exceeded() {
            return Ok(SizeCheck::Exceeded);
        }

        let rules = self.terms.own[face];
        if rules.lattice != Lattice::ALL {
            let points = arrivals.iter().map(|piece| rules.lattice.values(piece.range()).len());
            if points.fold(0, usize::saturating_add) > crossing.most_pieces() {
                return Ok(SizeCheck::Exceeded);
            }
            next.clear();
            curve::add_points(arrivals, rules.lattice, next, monitor)?;
            std::mem::swap(arrivals, next);
        }
        if freight_adder.add_to(arrivals, self.problem, rules, crossing.most_pieces(), monitor)?.is_exceeded() {
            return Ok(SizeCheck::Exceeded);
        }
        curve::sum(arrivals, &self.terms.relaxed.own[face], next, monitor)?;
        Ok(SizeCheck::Within)
    }

    /// Gathers what is needed to cross the edge before `face` under this ceiling.
    fn edge_before<'e>(&self, face: usize, before: &'e [Piece], ceiling: f64) -> EdgeStep<'e>
    where
        'a: 'e,
    {
        let Self { problem, terms, cost_to_go, .. } = *self;
        EdgeStep {
            problem,
            lines: &terms.relaxed.edges[face],
            rules: terms.edges[face],
            before,
            ahead: cost_to_go.starting_at(face),
            ceiling,
        }
    }
}
