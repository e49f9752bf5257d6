//! The *transition costs*: the terms that one transition adds, restated as lines and stairs on the slots.

use super::stairs::{StairKind, TermStairs};
use crate::faces::{FaceId, TermId};
use crate::math::{Interval, Lattice, Piece, curve, greater};
use crate::runtime::{Buffer, Jagged, Monitor, Step};
use crate::search::context::Context;
use crate::search::node::Node;
use crate::search::zones::elimination_order::Transition;
use crate::search::zones::zone::{Difference, Frontier, Zone};

/// A linear cost of a difference, which holds from `least` to `most`. A term costs the least of its lines that hold.
#[derive(Clone, Copy, Debug)]
pub(super) struct TermLine {
    pub difference: Difference,
    pub least: f64,
    pub most: f64,
    /// The cost at a difference of 0.
    pub base: f64,
    pub slope: f64,
}

/// The costs of the present transition.
#[derive(Debug, Default)]
pub(super) struct TransitionCosts {
    /// One list of lines for each term. A term with an empty list allows no state.
    pub lines: Jagged<TermLine>,
    /// The dead freight and the multiples that the lines leave out.
    pub stairs: Buffer<TermStairs>,
    /// The size of the numbers that the lines can add to a zone's cost, for the bound on rounding.
    pub gross: f64,
    /// The lines of the term that is being loaded, as functions of the term's own value.
    pieces: Buffer<Piece>,
}

impl TransitionCosts {
    /// Restates the terms of a transition on the slots of `frontier`, which holds the entering and the leaving face.
    pub fn load<const WIDE: usize>(
        &mut self,
        context: &Context,
        node: &Node,
        transition: Transition,
        frontier: &Frontier<WIDE>,
        monitor: &Monitor,
    ) -> Step {
        let problem = context.problem;
        self.lines.clear();
        self.stairs.clear();
        self.gross = 0.0;

        let charged = transition.terms;
        let neighbours = problem.neighbours[transition.entering].iter();
        // In a reverse traversal, two faces can be in the frontier together before their edge's cost is added. The
        // edge's range holds all the same, so such an edge gets one line that costs nothing.
        let edges = neighbours.map(|neighbour| neighbour.term).filter(|term| !charged.contains(term));
        for term in edges.chain(charged.iter().copied()) {
            let [from, to] = [problem.terms[term].from, problem.terms[term].to];
            let [Some(from_slot), Some(to_slot)] = [from, to].map(|face| frontier.slot_of(face)) else { continue };
            let difference = Difference { from: from_slot, to: to_slot };
            let [from_window, to_window] = [from, to].map(|face| node.window(problem, face));
            let shift = to_window.lo - from_window.lo;

            if charged.contains(&term) {
                curve::list_lines(&context.costs[term], node.ranges[term], &mut self.pieces, monitor)?;
                self.add_stairs(context, term, difference, shift, monitor)?;
            } else {
                self.pieces.assign(&[Piece::line(node.ranges[term], 0.0, |_| 0.0)], monitor)?;
            }
            let reach = to_window.minus(from_window);
            let lattice = Lattice::through(shift, frontier.step(difference));
            self.add_lines(difference, shift, lattice, reach, monitor)?;
        }
        Ok(())
    }

    /// Adds `pieces` as the lines of one term. The term's value is the difference plus `shift`, and lies on `lattice`
    /// and within `reach`.
    fn add_lines(
        &mut self,
        difference: Difference,
        shift: i64,
        lattice: Lattice,
        reach: Interval,
        monitor: &Monitor,
    ) -> Step {
        let mut gross = 0.0;
        for piece in self.pieces.iter() {
            let range = lattice.narrow(piece.range().meet(reach));
            if !range.is_empty() {
                let slope = if range.is_point() { 0.0 } else { piece.slope };
                let base = piece.at(if range.is_point() { range.lo } else { shift });
                let [least, most] = [range.lo, range.hi].map(|value| (value - shift) as f64);
                self.lines.items.push(TermLine { difference, least, most, base, slope }, monitor)?;
                gross = greater(gross, base.abs() + slope.abs() * reach.width() as f64);
            }
            monitor.spend(20)?;
        }
        self.gross += gross;
        self.lines.close(monitor)
    }

    /// Adds the stairs of a term, whose value is the difference plus `shift`. A face's own term needs no stairs for its
    /// multiples, because the frontier and the elimination keep each face on its lattice.
    fn add_stairs(
        &mut self,
        context: &Context,
        term: TermId,
        difference: Difference,
        shift: i64,
        monitor: &Monitor,
    ) -> Step {
        let stated = context.problem.terms[term];
        if stated.from != FaceId::OUTER && stated.lattice != Lattice::ALL {
            let kind = StairKind::Multiples(stated.lattice);
            self.stairs.push(TermStairs { difference, shift, kind }, monitor)?;
        }
        for charge in context.problem.freight_of(term) {
            let difference = if charge.is_reversed { difference.reversed() } else { difference };
            let kind = StairKind::Vehicles(charge.freight);
            self.stairs.push(TermStairs { difference, shift: charge.flow_at(shift), kind }, monitor)?;
        }
        Ok(())
    }
}

impl TermLine {
    /// Keeps the part of a zone in which this line holds, and adds the line to its cost. Returns `None` if that part is
    /// empty.
    #[inline]
    #[must_use]
    pub fn add_to<const N: usize>(&self, zone: &mut Zone<N>) -> Option<()> {
        zone.bounds.keep_between(self.difference, self.least, self.most)?;
        zone.cost.add_line(self.difference, self.base, self.slope);
        Some(())
    }

    /// Does what [`Self::add_to`] does on a copy of the zone, and makes no copy if the line misses the zone.
    #[inline]
    pub fn added_to_copy_of<const N: usize>(&self, zone: &Zone<N>) -> Option<Zone<N>> {
        if self.least > zone.bounds.most(self.difference) || self.most < zone.bounds.least(self.difference) {
            return None;
        }
        let mut part = *zone;
        self.add_to(&mut part)?;
        Some(part)
    }
}
