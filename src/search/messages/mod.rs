//! A lower bound by sequential tree-reweighted message passing (Kolmogorov, 2006). See `docs/method/bound.md`.
//!
//! The messages write the cost of every flow as the bound plus a *remainder* for each face and each edge, none of them
//! negative. A *pass* visits the faces in order, or in reverse, and a *round* is a pass each way. Each face takes all
//! that it can out of the edges behind it, as one *message* from each of those neighbours. A label's own cost plus its
//! messages is the label's *belief*. The face adds its least belief to the bound, and *deposits* the rest in the edges
//! ahead. A label whose remainder takes the bound to the cutoff is in no better flow, and is deleted.
//!
//! Plain passes converge slowly, so the messages carry momentum from round to round. Momentum can make remainders
//! negative during the forward pass, so that pass deletes nothing. The remainders are valid again once it ends.
//!
//! A node keeps one list for each face and neighbour, with a number for each of the face's labels. The list holds the
//! message that last came from the neighbour or, once the pass has visited the face, the face's deposit for a neighbour
//! ahead. Between rounds, a face therefore has a message from each later neighbour, and a deposit for each earlier one.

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

/// Whether the faces are visited in their order, or in reverse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Direction {
    #[default]
    Forward = 0,
    Backward = 1,
}

impl Direction {
    pub fn opposite(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }
}

/// The values that stay fixed during one pass over the faces.
#[derive(Clone, Copy)]
struct PassSettings<'a> {
    problem: &'a Problem,
    kernel: Kernel,
    direction: Direction,
    /// The first face of those that the pass visits, and the face after the last.
    faces: [usize; 2],
    /// The share of its last change that a forward pass adds to each message from a later face.
    momentum: f64,
    /// A label is deleted if its remainder takes the bound on the sum of the costs to this value.
    cutoff: f64,
}

/// The workspace for passing messages on one node. The messages themselves are kept in the [`Node`].
#[derive(Debug, Default)]
pub(super) struct MessagePassing {
    convolutions: Convolutions,
    /// For each label, the least cost of its face's own term within the label. A deleted label's cost is infinite.
    own_costs: Buffer<f64>,
    /// The belief of each label, as of the last pass.
    beliefs: Buffer<f64>,
    /// The number of labels that the last pass left alive.
    alive_count: usize,
    /// For each face and neighbour, the share of the face's remainders that is deposited in the edge between them.
    weights: Buffer<f64>,
    /// The messages from later faces as they were a round ago, from which momentum takes their change.
    previous: Buffer<f64>,
    /// The number of rounds since the labels changed or a round lowered the bound. Momentum grows with this count.
    rounds_since_restart: usize,
}

impl MessagePassing {
    /// Prepares for rounds on the node's labels, and must be called again after every change of those labels. `scale`
    /// is the size of the costs that the search has to tell apart.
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

    /// Runs a pass forward and a pass backward. Returns the bound on the sum of the costs, or infinity once that bound
    /// reaches `cutoff`.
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
        let backward = PassSettings {
            problem,
            kernel,
            direction: Direction::Backward,
            faces: [0, problem.faces()],
            momentum,
            cutoff,
        };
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

    /// Runs one forward pass that deletes nothing, and returns its bound. Each face then has messages from its earlier
    /// neighbours and deposits for its later ones, so the node is of no use for further rounds.
    pub fn reverse_messages(
        &mut self,
        problem: &Problem,
        node: &mut Node,
        kernel: Kernel,
        monitor: &Monitor,
    ) -> Step<f64> {
        self.pass_from_cut(problem, node, kernel, Direction::Forward, FaceId::OUTER, monitor)
    }

    /// Runs one pass that deletes nothing, and returns its bound. A forward pass visits the faces from `cut` on. A
    /// backward pass visits those before `cut`, and keeps the messages that they have from the other faces.
    pub fn pass_from_cut(
        &mut self,
        problem: &Problem,
        node: &mut Node,
        kernel: Kernel,
        direction: Direction,
        cut: FaceId,
        monitor: &Monitor,
    ) -> Step<f64> {
        let faces = if direction == Direction::Forward { [cut.index(), problem.faces()] } else { [0, cut.index()] };
        let pass = PassSettings { problem, kernel, direction, faces, momentum: 0.0, cutoff: f64::INFINITY };
        self.pass(pass, node, node.message_bound(), monitor)
    }

    /// The cost of each label in its face's own term. A deleted label's cost is infinite.
    pub fn own_costs(&self) -> &[f64] {
        &self.own_costs
    }

    /// The belief of each label, as of the last pass.
    pub fn beliefs(&self) -> &[f64] {
        &self.beliefs
    }

    pub fn alive_count(&self) -> usize {
        self.alive_count
    }

    /// Visits every face once. Takes the bound before the pass, and returns the bound after it, or infinity if some
    /// face has no label left.
    #[inline]
    fn pass(&mut self, pass: PassSettings, node: &mut Node, mut bound: f64, monitor: &Monitor) -> Step<f64> {
        let mut previous_start = 0;
        self.alive_count = 0;
        let [start, end] = pass.faces;
        for face in alternating(pass.direction as usize, end - start).map(|place| FaceId::new(start + place)) {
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
        // The running sum has gathered rounding errors, so the faces' bounds are added up afresh.
        Ok(node.message_bound())
    }

    /// Computes the face's message from each neighbour behind it, out of that neighbour's deposit.
    #[inline]
    fn receive(&mut self, pass: PassSettings, node: &mut Node, layout: &FaceLayout) {
        let neighbours = &pass.problem.neighbours;
        for place in layout.behind.clone() {
            let neighbour = neighbours.items[layout.first_neighbour + place];
            let source = neighbour.face;
            if source.index() >= pass.faces[1] {
                continue;
            }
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

    /// Extrapolates the face's messages from later faces. Their previous values begin at `start` in `self.previous`,
    /// and the result is where the next face's begin.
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

    /// Sets the own cost of every label. Only a label of one value is charged its dead freight.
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

    /// Sets the share of a face's remainders that each of its edges gets. The shares of the earlier edges must sum to
    /// at most 1, and so must those of the later edges, or the face would deposit more than it has.
    fn weigh_edges(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        self.weights.clear();
        for face in problem.face_ids() {
            let neighbours = problem.neighbours[face].iter();
            let weights = neighbours.map(|neighbour| if neighbour.is_in_same_chain { 1.0 } else { WEIGHT_ACROSS_ROWS });
            let earlier: f64 = weights.clone().take(problem.earlier_count(face)).sum();
            let later: f64 = weights.clone().skip(problem.earlier_count(face)).sum();
            let total = earlier.max(later);
            self.weights.extend(weights.map(|weight| weight / total), monitor)?;
        }
        Ok(())
    }
}

/// The positions of one face's labels, messages and neighbours in the flat lists that hold those of all faces.
struct FaceLayout {
    face: FaceId,
    labels: Range<usize>,
    messages: Range<usize>,
    first_neighbour: usize,
    /// The places, among the face's neighbours, of those that the pass has already visited.
    behind: Range<usize>,
    /// The places, among the face's neighbours, of those that the pass has yet to visit.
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

/// The positions of list number `place`, where lists of `length` items follow each other from `start`.
#[inline]
fn nth_list(start: usize, place: usize, length: usize) -> Range<usize> {
    start + place * length..start + (place + 1) * length
}
