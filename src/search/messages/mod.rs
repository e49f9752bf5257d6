//! A lower bound by sequential tree-reweighted message passing (Kolmogorov, 2006).
//!
//! The cost of any flow is always the bound plus a remainder for each face and edge, none of them negative.
//! A pass visits the faces in order. Each face pulls all that it can out of the edges behind it, adds the
//! least of the total, its *beliefs*, to the bound, and deposits the rest in the edges ahead.
//! A label whose belief alone takes the bound to the cutoff is in no better flow, and is deleted.
//!
//! Plain passes converge slowly, so the messages carry momentum from round to round. That breaks the
//! decomposition for one forward pass, which deletes nothing and restores it.
//!
//! A node keeps one list for each face and neighbour. It holds the message that last came from that neighbour, or,
//! once the face has passed, its deposit. Between rounds, that is a message from each later neighbour, and a deposit
//! for each earlier one.

mod convolution;
mod index;
mod kernel;
mod lines;
mod ranks;
#[cfg(test)]
mod tests;

pub use kernel::Instructions;
pub(super) use kernel::Kernel;

use super::node::Node;
use crate::faces::{FaceId, ListsByTerm, Problem};
use crate::math::{Interval, Piece, alternating};
use crate::mechanism::Mechanism;
use crate::runtime::{Buffer, Id, Monitor, Step};
use crate::tuning::search::{MOST_MOMENTUM, WEIGHT_ACROSS_ROWS};
use convolution::{Convolutions, DirectedEdge};
use std::ops::Range;

/// Through the faces in their order, or against it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Direction {
    #[default]
    Forward = 0,
    Backward = 1,
}

/// One pass over the faces.
#[derive(Clone, Copy)]
struct PassSettings<'a> {
    problem: &'a Problem,
    kernel: Kernel,
    direction: Direction,
    momentum: f64,
    /// A label that takes the bound this far is deleted.
    cutoff: f64,
}

#[derive(Debug, Default)]
pub(super) struct MessagePassing {
    convolutions: Convolutions,
    /// By label: the least of its face's own cost. Infinite once it is deleted.
    own_costs: Buffer<f64>,
    /// By label, as of the last pass.
    beliefs: Buffer<f64>,
    /// The number of labels that the last pass left alive.
    alive_count: usize,
    /// By face and neighbour: the share of the face's beliefs that is deposited there.
    weights: Buffer<f64>,
    /// The messages from later faces, as of a round ago.
    previous: Buffer<f64>,
    /// The number of rounds since momentum last started from rest.
    rounds_since_restart: usize,
}

impl MessagePassing {
    /// Has to follow every change of the node's labels. `scale` is the size of the costs that have to be told apart.
    pub fn prepare(
        &mut self,
        problem: &Problem,
        costs: &ListsByTerm<Piece>,
        node: &Node,
        scale: f64,
        monitor: &Monitor,
    ) -> Step {
        self.price_labels(problem, costs, node, monitor)?;
        self.convolutions.prepare(problem, costs, node, scale, monitor)?;
        self.weigh_edges(problem, monitor)?;

        let later_neighbours = |face: FaceId| problem.neighbours[face].len() - problem.earlier_count(face);
        let later_messages = problem.face_ids().map(|face| later_neighbours(face) * node.labels[face].len()).sum();
        self.previous.grow_to(later_messages, monitor)?;
        self.beliefs.grow_to(node.label_count(), monitor)?;
        self.alive_count = node.label_count();
        self.rounds_since_restart = 0;
        Ok(())
    }

    /// A pass forward and one back. Returns the bound on the sum of the costs, or infinity once that reaches `cutoff`.
    pub fn round(
        &mut self,
        problem: &Problem,
        node: &mut Node,
        kernel: Kernel,
        cutoff: f64,
        monitor: &Monitor,
    ) -> Step<f64> {
        let most_momentum = if monitor.may_use(Mechanism::Momentum) { MOST_MOMENTUM } else { 0.0 };
        let momentum = most_momentum.min(self.rounds_since_restart as f64 / (self.rounds_since_restart as f64 + 2.0));
        let backward = PassSettings { problem, kernel, direction: Direction::Backward, momentum, cutoff };
        let forward_cutoff = if momentum > 0.0 { f64::INFINITY } else { cutoff };
        let forward = PassSettings { direction: Direction::Forward, cutoff: forward_cutoff, ..backward };

        let before = node.message_bound();
        let mut bound = before;
        for pass in [forward, backward] {
            bound = self.pass(pass, node, bound, monitor)?;
            if bound == f64::INFINITY {
                return Ok(bound);
            }
        }
        self.rounds_since_restart = if bound < before { 0 } else { self.rounds_since_restart + 1 };
        Ok(bound)
    }

    /// Passes forward, and deletes nothing. Each face then has messages from its earlier neighbours, and deposits for
    /// the later ones, so the node is of no use for further rounds.
    pub fn reverse_messages(
        &mut self,
        problem: &Problem,
        node: &mut Node,
        kernel: Kernel,
        monitor: &Monitor,
    ) -> Step<f64> {
        let pass =
            PassSettings { problem, kernel, direction: Direction::Forward, momentum: 0.0, cutoff: f64::INFINITY };
        self.pass(pass, node, node.message_bound(), monitor)
    }

    /// By label: its face's own cost, which is infinite if it was deleted.
    pub fn own_costs(&self) -> &[f64] {
        &self.own_costs
    }

    /// By label.
    pub fn beliefs(&self) -> &[f64] {
        &self.beliefs
    }

    pub fn alive_count(&self) -> usize {
        self.alive_count
    }

    /// Takes the bound before the pass, and returns the one after.
    #[inline]
    fn pass(&mut self, pass: PassSettings, node: &mut Node, mut bound: f64, monitor: &Monitor) -> Step<f64> {
        let mut previous_start = 0;
        self.alive_count = 0;
        for face in alternating(pass.direction as usize, pass.problem.faces()).map(FaceId::new) {
            let layout = FaceLayout::of(pass, node, face);
            self.receive(pass, node, &layout);
            if pass.direction == Direction::Forward {
                previous_start = self.add_momentum(pass, node, &layout, previous_start);
            }

            let messages = &mut node.messages.items[layout.messages];
            let own_costs = &mut self.own_costs[layout.labels.clone()];
            let beliefs = &mut self.beliefs[layout.labels];
            let least = pass.kernel.sum(beliefs, own_costs, messages);
            let of_other_faces = bound - node.face_bounds[face];
            node.face_bounds[face] = least;
            bound = of_other_faces + least;
            let limit = pass.cutoff - of_other_faces;
            if least >= limit || least == f64::INFINITY {
                return Ok(f64::INFINITY);
            }

            let deposits = &mut messages[layout.ahead.start * beliefs.len()..];
            let weights = &self.weights[layout.first_neighbour..][layout.ahead];
            self.alive_count += pass.kernel.deposit(deposits, weights, own_costs, beliefs, least, limit);
            monitor.spend(60 + 4 * beliefs.len())?;
        }
        // The running sum has gathered rounding.
        Ok(node.message_bound())
    }

    /// Turns the deposit of each neighbour behind the face into a message to it.
    #[inline]
    fn receive(&mut self, pass: PassSettings, node: &mut Node, layout: &FaceLayout) {
        let neighbours = &pass.problem.neighbours;
        for place in layout.behind.clone() {
            let neighbour = neighbours.items[layout.first_neighbour + place];
            let source = neighbour.face;
            let twin = neighbour.twin as usize;
            let lists = [
                nth_list(node.messages.span(source).start, twin, node.labels.span(source).len()),
                nth_list(layout.messages.start, place, layout.labels.len()),
            ];
            let Ok([deposits, message]) = node.messages.items.get_disjoint_mut(lists) else {
                unreachable!("two faces share no messages")
            };
            let edge = DirectedEdge { source, target: layout.face, index: neighbours.span(source).start + twin };
            self.convolutions.send(pass.kernel, edge, &node.labels, deposits, message);
        }
    }

    /// Extrapolates the messages from later faces, whose last values lie at `start`. Returns where those end.
    #[inline]
    fn add_momentum(&mut self, pass: PassSettings, node: &mut Node, layout: &FaceLayout, start: usize) -> usize {
        let messages = &mut node.messages.items[layout.messages.clone()][layout.ahead.start * layout.labels.len()..];
        let end = start + messages.len();
        let previous = &mut self.previous[start..end];
        if pass.momentum > 0.0 {
            pass.kernel.extrapolate(messages, previous, pass.momentum);
        } else {
            previous.copy_from_slice(messages);
        }
        end
    }

    fn price_labels(&mut self, problem: &Problem, costs: &ListsByTerm<Piece>, node: &Node, monitor: &Monitor) -> Step {
        self.own_costs.clear();
        self.own_costs.reserve(node.label_count(), monitor)?;
        for face in problem.face_ids() {
            let mut rest = &costs[problem.own_term(face)];
            let least_within = |label: &Interval| {
                rest = &rest[rest.iter().take_while(|piece| piece.hi < label.lo).count()..];
                let pieces = rest.iter().take_while(|piece| piece.lo <= label.hi);
                pieces.fold(f64::INFINITY, |least, piece| least.min(piece.on(piece.range().meet(*label)).least))
            };
            self.own_costs.extend(node.labels[face].iter().map(least_within), monitor)?;

            for charge in problem.freight_of(problem.own_term(face)) {
                let labels = node.labels[face].iter().zip(&mut self.own_costs[node.labels.span(face)]);
                labels.filter(|(label, _)| label.is_point()).for_each(|(label, cost)| *cost += charge.at(label.lo));
            }
        }
        Ok(())
    }

    /// The shares on either side of a face must not sum to more than 1.
    fn weigh_edges(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        self.weights.clear();
        for face in problem.face_ids() {
            let neighbours = problem.neighbours[face].iter();
            let weights = neighbours.map(|neighbour| if neighbour.is_along { 1.0 } else { WEIGHT_ACROSS_ROWS });
            let earlier: f64 = weights.clone().take(problem.earlier_count(face)).sum();
            let later: f64 = weights.clone().skip(problem.earlier_count(face)).sum();
            let total = earlier.max(later);
            self.weights.extend(weights.map(|weight| weight / total), monitor)?;
        }
        Ok(())
    }
}

/// Where one face's numbers lie in the flat lists.
struct FaceLayout {
    face: FaceId,
    labels: Range<usize>,
    messages: Range<usize>,
    first_neighbour: usize,
    /// The places among its neighbours of those that the pass has visited, and of those that it has not.
    behind: Range<usize>,
    ahead: Range<usize>,
}

impl FaceLayout {
    #[inline]
    fn of(pass: PassSettings, node: &Node, face: FaceId) -> Self {
        let neighbours = pass.problem.neighbours.span(face);
        let earlier = 0..pass.problem.earlier_count(face);
        let later = earlier.end..neighbours.len();
        let [behind, ahead] = match pass.direction {
            Direction::Forward => [earlier, later],
            Direction::Backward => [later, earlier],
        };
        let labels = node.labels.span(face);
        let messages = node.messages.span(face);
        Self { face, labels, messages, first_neighbour: neighbours.start, behind, ahead }
    }
}

/// Among lists of one length that follow each other from `start`.
#[inline]
fn nth_list(start: usize, place: usize, length: usize) -> Range<usize> {
    start + place * length..start + (place + 1) * length
}
