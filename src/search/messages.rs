//! A lower bound by sequential tree-reweighted message passing (Kolmogorov, 2006).
//!
//! The cost of any flow is always the bound plus a remainder for each face and edge, none of them negative.
//! A pass visits the faces in order. Each face pulls all that it can out of the edges behind it, adds the
//! least of the total, its beliefs, to the bound, and shares the rest among the edges ahead.
//! A label whose belief alone takes the bound to the cutoff is in no better flow, and is deleted.
//!
//! A side's notes hold the message that it last brought, or, once the face has passed, what was put in.
//! Between rounds, that is a message for each later neighbour, and a deposit for each earlier one.

use super::kernel::Kernel;
use super::node::Node;
use super::wiring::{Table, Wiring};
use crate::faces::Problem;
use crate::math::Piece;
use crate::runtime::{Buffer, Jagged, Step, Watch};

#[derive(Debug, Default)]
pub(super) struct Messages {
    pub wiring: Wiring,
    /// By label, as of the last pass.
    pub beliefs: Buffer<f64>,
    /// The number of labels that the last pass left alive.
    pub alive: usize,
    table: Table,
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
        self.alive = node.label_count();
        self.table.fit((0..problem.faces()).map(|face| node.labels[face].len()).max().unwrap_or(0), watch)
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
        for forward in [true, false] {
            self.alive = 0;
            for face in (0..faces).map(|step| if forward { step } else { faces - 1 - step }) {
                let (sides, labels, own) = (problem.sides.span(face), node.labels.span(face), node.notes.span(face));
                let (count, earlier) = (labels.len(), problem.earlier_sides(face));
                let (behind, ahead) =
                    if forward { (0..earlier, earlier..sides.len()) } else { (earlier..sides.len(), 0..earlier) };
                for place in behind.clone() {
                    let side = problem.sides.items[sides.start + place];
                    let (neighbour, twin) = (side.neighbour as usize, side.twin as usize);
                    let length = node.labels.span(neighbour).len();
                    let (source, target) =
                        (node.notes.span(neighbour).start + twin * length, own.start + place * count);
                    let Ok([notes, out]) =
                        node.notes.items.get_disjoint_mut([source..source + length, target..target + count])
                    else {
                        unreachable!("two faces share no notes")
                    };
                    self.wiring.pull(
                        kernel,
                        sides.start + place,
                        &node.labels,
                        [neighbour, face],
                        notes,
                        out,
                        &mut self.table,
                    );
                }
                let (notes, costs) = (&mut node.notes.items[own], &mut self.wiring.costs[labels.clone()]);
                let beliefs = &mut self.beliefs[labels];
                let level = kernel.sum(beliefs, costs, notes);
                let others = bound - std::mem::replace(&mut node.levels[face], level);
                bound = others + level;
                if level >= cutoff - others || level == f64::INFINITY {
                    return Ok(f64::INFINITY);
                }
                let share = 1.0 / behind.len().max(ahead.len()).max(1) as f64;
                let deposits = &mut notes[ahead.start * count..ahead.end * count];
                self.alive += kernel.pass_on(deposits, costs, beliefs, share, level, cutoff - others);
                watch.spend(60 + 4 * count)?;
            }
            bound = node.levels.iter().sum();
        }
        Ok(bound)
    }
}
