//! Writes a lower bound on the terms ahead of a frontier as a constant, plus a cost for each face of the frontier.
//!
//! The root's messages last passed in the direction opposite to the pass of the zones. The terms ahead therefore cost
//! at least the least beliefs of the faces ahead, plus the lists that the frontier's faces have for the faces after it.
//!
//! In a backward pass, the terms among the frontier's own faces are still ahead. The bound above counts their
//! *remainders* as 0, although the state decides them. So those remainders are added.

use crate::faces::{FaceId, TermId};
use crate::math::{Piece, curve};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::messages::Direction;
use crate::search::zones::request::PassRequest;

/// One face's part of the bound: a constant, a slope on its value counted from its origin, and a cost for each label.
#[derive(Debug, Default)]
pub(super) struct FaceCost {
    pub constant: f64,
    pub slope: f64,
    pub by_label: Buffer<f64>,
}

/// A frontier, as the costs of its faces need it.
#[derive(Clone, Copy)]
pub(super) struct FrontierPlace<'a> {
    pub faces: &'a [FaceId],
    pub first_face_after: FaceId,
    /// The first face whose remainders may be added. In a forward pass, that is no face of the frontier.
    first_with_remainders: FaceId,
}

impl<'a> FrontierPlace<'a> {
    /// The frontier with these faces, which follows `applied` transitions of a pass.
    pub fn new<const N: usize>(request: PassRequest<N>, applied: usize, faces: &'a [FaceId]) -> Self {
        let PassRequest { order, direction, length, .. } = request;
        let first_face_after = order.first_face_after(direction, applied);
        // The faces beyond a cut have no messages of their own.
        let first_with_remainders = match direction {
            Direction::Forward => first_face_after,
            Direction::Backward => order.first_face_after(direction, length),
        };
        Self { faces, first_face_after, first_with_remainders }
    }
}

impl FaceCost {
    /// Sets this cost to the part of the bound that belongs to one face of a frontier.
    pub fn load<const N: usize>(
        &mut self,
        request: PassRequest<N>,
        place: FrontierPlace,
        face: FaceId,
        monitor: &Monitor,
    ) -> Step {
        let PassRequest { context, node, .. } = request;
        let problem = context.problem;
        let count = node.labels[face].len();
        let has_remainder = face >= place.first_with_remainders;
        self.constant = 0.0;
        self.slope = 0.0;
        self.by_label.reset(count, 0.0, monitor)?;
        if has_remainder {
            self.constant -= node.face_bounds[face];
            self.add_own_term(request, face);
        }

        for (neighbour, list) in problem.neighbours[face].iter().zip(node.messages[face].chunks(count)) {
            let is_earlier = neighbour.face < face;
            let later_face = face.max(neighbour.face);
            let is_in_frontier = later_face >= place.first_with_remainders && place.faces.contains(&neighbour.face);
            let line = is_in_frontier.then(|| only_line(request, neighbour.term)).flatten();
            if let Some(line) = line {
                let shift = node.window(problem, face).lo - node.window(problem, neighbour.face).lo;
                self.slope += if is_earlier { line.slope } else { -line.slope };
                self.constant += if is_earlier { line.at(shift) } else { 0.0 };
            }

            // A face's remainder holds its messages less its deposits, and an edge's remainder holds the opposite.
            let in_remainders = f64::from(has_remainder) - f64::from(line.is_some());
            let sign = if is_earlier { 1.0 } else { -1.0 };
            let times = f64::from(neighbour.face >= place.first_face_after) + sign * in_remainders;
            if times != 0.0 {
                for (cost, &number) in self.by_label.iter_mut().zip(list) {
                    *cost += if number < f64::INFINITY { times * number } else { number };
                }
            }
        }
        monitor.spend(4 * count)
    }

    /// Adds the face's own term: exactly if it is one line, and otherwise at its least within each label.
    fn add_own_term<const N: usize>(&mut self, request: PassRequest<N>, face: FaceId) {
        let PassRequest { context, node, .. } = request;
        let term = context.problem.own_term(face);
        if let Some(line) = only_line(request, term) {
            self.constant += line.at(node.ranges[term].lo);
            self.slope += line.slope;
            return;
        }
        for (cost, &label) in self.by_label.iter_mut().zip(&node.labels[face]) {
            *cost += curve::least(curve::within(&context.costs[term], label));
        }
    }
}

/// The one piece of a term's curve within its range, if there is just one.
fn only_line<const N: usize>(request: PassRequest<N>, term: TermId) -> Option<Piece> {
    match curve::touching(&request.context.costs[term], request.node.ranges[term]) {
        &[line] => Some(line),
        _ => None,
    }
}
