//! Carries what a pass has proved about its end of the horizon into the cost-to-go of the opposite direction.
//!
//! The messages underrate the cost of every stretch of periods a little. A pass that has run up to some frontier, its
//! *cut*, has measured by how much they underrate the stretch behind that frontier. Messages that start afresh from
//! the cut give a pass from the other end a cost-to-go that is higher by about that much.

use super::elimination_order::EliminationOrder;
use super::record::Cut;
use crate::faces::FaceId;
use crate::mechanism::Mechanism;
use crate::runtime::{Buffer, Id, Monitor, Step};
use crate::search::context::Context;
use crate::search::messages::{Direction, MessagePassing};
use crate::search::node::Node;

/// What one pass has measured: its cuts, and the root with the messages that gave its cost-to-go.
#[derive(Debug, Default)]
struct Measurement {
    node: Node,
    cuts: Buffer<Cut>,
}

impl Measurement {
    /// The amount by which the pass has raised the bound that it started from.
    fn gain(&self) -> f64 {
        self.cuts.last().map_or(f64::NEG_INFINITY, |cut| cut.score - self.node.message_bound())
    }
}

/// The costs-to-go from the messages, for passes in both directions.
#[derive(Debug, Default)]
pub(super) struct DirectedRoots {
    /// For each direction, a copy of the root whose messages last passed in the opposite direction.
    pub plain: [Node; 2],
    /// For each direction, the half with the greatest gain so far.
    measured: [Measurement; 2],
    /// The half that is about to run, or has just run.
    present: Measurement,
    messages: MessagePassing,
    is_prepared: bool,
}

impl DirectedRoots {
    /// Forgets the cuts, because the plain copies are about to change.
    pub fn forget_cuts(&mut self) {
        self.measured.iter_mut().for_each(|measured| measured.cuts.clear());
        self.is_prepared = false;
    }

    /// The number of transitions that a pass in this direction can apply before it comes to the furthest cut of the
    /// opposite direction.
    pub fn length_to_cut(&self, order: &EliminationOrder, direction: Direction) -> usize {
        order.len() - self.measured[direction.opposite() as usize].cuts.last().map_or(0, |cut| cut.applied)
    }

    /// Sets up the cost-to-go for a half of `length` transitions, from the highest cut that lies beyond them. Returns
    /// the bound that the half starts from.
    pub fn begin_half(
        &mut self,
        context: &Context,
        order: &EliminationOrder,
        direction: Direction,
        length: usize,
        monitor: &Monitor,
    ) -> Step<f64> {
        self.prepare(context, monitor)?;
        let problem = context.problem;
        let opposite = direction.opposite();
        let Measurement { node: measured, cuts } = &self.measured[opposite as usize];
        let plain = &self.plain[direction as usize];
        let node = &mut self.present.node;

        let first_after = |cut: &Cut| order.first_face_after(opposite, cut.applied);
        let is_inside = |cut: &Cut| (2..problem.faces()).contains(&first_after(cut).index());
        let cut = cuts.iter().rfind(|cut| cut.applied + length <= order.len()).filter(|cut| is_inside(cut));
        if let Some(cut) = cut.filter(|_| monitor.may_use(Mechanism::Cuts)) {
            node.assign(&self.plain[opposite as usize], monitor)?;
            start_from_cut(context, measured, opposite, first_after(cut), cut.score, node);
            let bound =
                self.messages.pass_from_cut(problem, node, context.kernel, opposite, first_after(cut), monitor)?;
            node.bound = context.base + bound;
            if node.bound > plain.bound && bound < f64::INFINITY {
                return Ok(node.bound);
            }
        }
        node.assign(plain, monitor)?;
        Ok(node.bound)
    }

    /// The root with the cost-to-go of the half that has been begun, and the list for that half's cuts.
    pub fn present_half(&mut self) -> (&Node, &mut Buffer<Cut>) {
        (&self.present.node, &mut self.present.cuts)
    }

    /// The root with the plain cost-to-go for a pass over the whole horizon, and a list for cuts that are not kept.
    pub fn whole(&mut self, direction: Direction) -> (&Node, &mut Buffer<Cut>) {
        (&self.plain[direction as usize], &mut self.present.cuts)
    }

    /// Keeps the cuts of the half that has just run, unless an earlier half in its direction gained more.
    pub fn end_half(&mut self, direction: Direction) {
        let measured = &mut self.measured[direction as usize];
        if self.present.gain() > measured.gain() {
            std::mem::swap(measured, &mut self.present);
        }
    }

    /// Prepares the messages, unless that has been done. Both plain copies then have the same labels and windows, which
    /// a pass also needs to be guided by one from the other end.
    fn prepare(&mut self, context: &Context, monitor: &Monitor) -> Step {
        if !self.is_prepared {
            let [forward, backward] = &mut self.plain;
            self.messages.prepare(context.problem, context.costs, forward, context.message_scale(), monitor)?;
            backward.assign(forward, monitor)?;
            self.messages.reverse_messages(context.problem, backward, context.kernel, monitor)?;
            self.is_prepared = true;
        }
        Ok(())
    }
}

/// Makes `node` state what a pass has shown of the terms behind its cut, so that messages can pass on from there.
///
/// Those terms cost at least `score`, less the cost-to-go that `measured` gave at the cut. That cost-to-go is the sum
/// of the bounds of the faces ahead, and of the lists on the edges across the cut.
fn start_from_cut(
    context: &Context,
    measured: &Node,
    direction: Direction,
    first_after: FaceId,
    score: f64,
    node: &mut Node,
) {
    let problem = context.problem;
    let mut constant = score;
    let mut a_face_behind = FaceId::OUTER;
    for face in problem.inner_faces() {
        if (face < first_after) == (direction == Direction::Forward) {
            node.face_bounds[face] = 0.0;
            a_face_behind = face;
        } else {
            constant -= measured.face_bounds[face];
        }

        let count = node.labels[face].len();
        let lists = node.messages[face].chunks_mut(count).zip(measured.messages[face].chunks(count));
        for (neighbour, (list, measured_list)) in problem.neighbours[face].iter().zip(lists) {
            if face < first_after && neighbour.face >= first_after {
                // An infinite number marks a label that no flow uses.
                let negated = |&number: &f64| if number < f64::INFINITY { -number } else { number };
                list.iter_mut().zip(measured_list).for_each(|(number, measured)| *number = negated(measured));
            }
        }
    }
    node.face_bounds[a_face_behind] += constant;
}
