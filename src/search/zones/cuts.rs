//! Carries what a pass has proved about its end of the horizon into the cost-to-go of the opposite direction.
//!
//! The messages underrate the cost of every stretch of periods a little. A pass that has run up to some frontier, its
//! *cut*, has measured by how much they underrate the stretch behind that frontier. Messages that start afresh from
//! the cut give a pass from the other end a cost-to-go that is higher by about that much.

use super::elimination_order::EliminationOrder;
use super::record::Cut;
use crate::faces::FaceId;
use crate::runtime::{Monitor, Step};
use crate::search::context::Context;
use crate::search::messages::{Direction, MessagePassing};
use crate::search::node::Node;

/// The costs-to-go from the messages, for passes in both directions.
#[derive(Debug, Default)]
pub(super) struct DirectedRoots {
    /// For each direction, a copy of the root whose messages last passed in the opposite direction.
    pub plain: [Node; 2],
    /// For each direction that has a cut, the root with messages that start from that cut.
    from_cut: [Node; 2],
    /// For each direction that has a cut, the number of transitions that lead to the cut.
    lengths: [Option<usize>; 2],
    messages: MessagePassing,
    is_prepared: bool,
    spare: Node,
}

impl DirectedRoots {
    /// Forgets the cuts, because the plain copies are about to change.
    pub fn forget_cuts(&mut self) {
        self.lengths = [None; 2];
        self.is_prepared = false;
    }

    /// Makes the plain copies ready for cuts, unless they are. Both then have the same labels and windows, which a pass
    /// also needs to be guided by one from the other end.
    pub fn prepare_for_cuts(&mut self, context: &Context, monitor: &Monitor) -> Step {
        if !self.is_prepared {
            let [forward, backward] = &mut self.plain;
            self.messages.prepare(context.problem, context.costs, forward, context.message_scale(), monitor)?;
            backward.assign(forward, monitor)?;
            self.messages.reverse_messages(context.problem, backward, context.kernel, monitor)?;
            self.is_prepared = true;
        }
        Ok(())
    }

    /// The root with the highest cost-to-go for a direction, and the number of transitions for which that cost-to-go
    /// holds if it does not hold for all.
    pub fn strongest(&self, direction: Direction) -> (&Node, Option<usize>) {
        let length = self.lengths[direction as usize];
        let nodes = if length.is_some() { &self.from_cut } else { &self.plain };
        (&nodes[direction as usize], length)
    }

    /// Takes the cut of a pass that has had the strongest cost-to-go of its `direction`. The cut serves the opposite
    /// direction from now on, unless that direction has a better one.
    pub fn take_cut(
        &mut self,
        context: &Context,
        order: &EliminationOrder,
        direction: Direction,
        cut: Cut,
        monitor: &Monitor,
    ) -> Step {
        let problem = context.problem;
        let first_after = order.first_face_after(direction, cut.applied);
        let is_inside = |applied: usize| order.first_face_after(direction, applied) != first_after;
        if !is_inside(0) || !is_inside(order.len()) {
            return Ok(());
        }

        let mut node = std::mem::take(&mut self.spare);
        node.assign(&self.plain[direction as usize], monitor)?;
        start_from_cut(context, self.strongest(direction).0, direction, first_after, cut.score, &mut node);
        let bound = self.messages.pass_from_cut(problem, &mut node, context.kernel, direction, first_after, monitor)?;
        node.bound = context.base + bound;

        let opposite = direction.opposite();
        if node.bound > self.strongest(opposite).0.bound && node.bound < f64::INFINITY {
            std::mem::swap(&mut node, &mut self.from_cut[opposite as usize]);
            self.lengths[opposite as usize] = Some(order.len() - cut.applied);
        }
        self.spare = node;
        Ok(())
    }
}

/// Makes `node` state what a pass has shown of the terms behind its cut, so that messages can pass on from there.
///
/// Those terms cost at least `score`, less the cost-to-go that `measured` gave at the cut. That cost-to-go is the sum of
/// the bounds of the faces ahead, and of the lists on the edges across the cut.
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
