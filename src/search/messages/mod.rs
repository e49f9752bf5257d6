//! A lower bound by sequential tree-reweighted message passing (Kolmogorov, 2006).
//!
//! The cost of any flow is always the bound plus a remainder for each face and edge, none of them negative.
//! A pass visits the faces in order. Each face pulls all that it can out of the edges behind it, adds the
//! least of the total, its beliefs, to the bound, and shares the rest among the edges ahead.
//! A label whose belief alone takes the bound to the cutoff is in no better flow, and is deleted.
//!
//! Plain passes converge slowly, so the messages carry momentum from round to round. That breaks the
//! decomposition for one forward pass, which deletes nothing and restores it.
//!
//! A side's notes hold the message that it last brought, or, once the face has passed, what was put in.
//! Between rounds, that is a message for each later neighbour, and a deposit for each earlier one.

mod convolution;
mod index;
pub mod kernel;

use crate::faces::Problem;
use crate::math::Piece;
use crate::runtime::{Buffer, Jagged, Step, Watch};
use crate::search::messages::convolution::{Table, Wiring};
use crate::search::messages::kernel::Kernel;
use crate::search::node::Node;

/// The weight of an edge across the rows, beside 1 for an edge along one. Rows are long and tightly coupled.
const ACROSS: f64 = 0.25;
/// Momentum builds up toward this while the bound keeps rising.
const MOMENTUM: f64 = 0.93;

#[derive(Debug, Default)]
pub(crate) struct Messages {
    pub wiring: Wiring,
    /// By label, as of the last pass.
    pub beliefs: Buffer<f64>,
    /// The number of labels that the last pass left alive.
    pub alive: usize,
    table: Table,
    /// By side: the part of a face's beliefs that it gets.
    shares: Buffer<f64>,
    /// The messages from later faces, as of a round ago.
    previous: Buffer<f64>,
    /// The number of rounds since momentum last started from rest.
    streak: usize,
}

impl Messages {
    /// Has to follow every change of the node's labels.
    pub fn prepare(
        &mut self,
        problem: &Problem,
        costs: &Jagged<Piece>,
        node: &Node,
        scale: f64,
        watch: &Watch,
    ) -> Step {
        self.wiring.build(problem, costs, node, scale, watch)?;
        self.beliefs.grow_to(node.label_count(), watch)?;
        let later_notes =
            |face: usize| (problem.neighbours[face].len() - problem.earlier_count(face)) * node.labels[face].len();
        self.previous.grow_to((0..problem.faces()).map(later_notes).sum(), watch)?;
        (self.alive, self.streak) = (node.label_count(), 0);
        self.shares.clear();
        for face in 0..problem.faces() {
            let weights =
                problem.neighbours[face].iter().map(|neighbour| if neighbour.is_along { 1.0 } else { ACROSS });
            let earlier = problem.earlier_count(face);
            let total = weights.clone().take(earlier).sum::<f64>().max(weights.clone().skip(earlier).sum());
            self.shares.extend(weights.map(|weight| weight / total), watch)?;
        }
        self.table.fit(node.longest_list(), watch)
    }

    /// A pass forward and one back. Returns the sum of the levels, or infinity once that reaches `cutoff`.
    pub fn round(
        &mut self,
        problem: &Problem,
        node: &mut Node,
        kernel: Kernel,
        cutoff: f64,
        watch: &Watch,
    ) -> Step<f64> {
        let faces = problem.faces();
        let mut bound: f64 = node.levels.iter().sum();
        let (before, momentum) = (bound, MOMENTUM.min(self.streak as f64 / (self.streak as f64 + 2.0)));
        for forward in [true, false] {
            let cutoff = if forward && momentum > 0.0 { f64::INFINITY } else { cutoff };
            let mut previous = &mut self.previous[..];
            self.alive = 0;
            for face in (0..faces).map(|step| if forward { step } else { faces - 1 - step }) {
                let (sides, labels, own) =
                    (problem.neighbours.span(face), node.labels.span(face), node.notes.span(face));
                let (count, earlier) = (labels.len(), problem.earlier_count(face));
                let (behind, ahead) =
                    if forward { (0..earlier, earlier..sides.len()) } else { (earlier..sides.len(), 0..earlier) };
                for place in behind.clone() {
                    let neighbour = problem.neighbours.items[sides.start + place];
                    let (neighbour, twin) = (neighbour.face as usize, neighbour.twin as usize);
                    let length = node.labels.span(neighbour).len();
                    let (source, target) =
                        (node.notes.span(neighbour).start + twin * length, own.start + place * count);
                    let Ok(lists) =
                        node.notes.items.get_disjoint_mut([source..source + length, target..target + count])
                    else {
                        unreachable!("two faces share no notes")
                    };
                    self.wiring.pull(
                        kernel,
                        problem.neighbours.span(neighbour).start + twin,
                        &node.labels,
                        [neighbour, face],
                        lists,
                        &mut self.table,
                    );
                }
                if forward {
                    let notes = &mut node.notes.items[own.start + earlier * count..own.end];
                    let previous = previous.split_off_mut(..notes.len()).unwrap_or_default();
                    if momentum > 0.0 {
                        kernel.extrapolate(notes, previous, momentum)
                    } else {
                        previous.copy_from_slice(notes)
                    }
                }
                let (notes, costs) = (&mut node.notes.items[own], &mut self.wiring.costs[labels.clone()]);
                let beliefs = &mut self.beliefs[labels];
                let level = kernel.sum(beliefs, costs, notes);
                let others = bound - std::mem::replace(&mut node.levels[face], level);
                bound = others + level;
                if level >= cutoff - others || level == f64::INFINITY {
                    return Ok(f64::INFINITY);
                }
                let (deposits, shares) = (&mut notes[ahead.start * count..], &self.shares[sides.start..][ahead]);
                self.alive += kernel.pass_on(deposits, shares, costs, beliefs, level, cutoff - others);
                watch.spend(60 + 4 * count)?;
            }
            bound = node.levels.iter().sum();
        }
        self.streak = if bound < before { 0 } else { self.streak + 1 };
        Ok(bound)
    }
}
