//! Lists the *exact labels*: the values that a face can take at an extreme point.
//!
//! At an extreme point, the restricted terms connect every face to the outer face, so a face's value is a sum of
//! restricted values along a path. Only paths through values that are *alive*, or within the node's present labels,
//! count. `docs/method/labels.md` says which paths suffice on which grids.

use super::sets::LabelSets;
use crate::faces::{FaceId, ListsByFace, Neighbour, Problem};
use crate::math::{Interval, Lattice, alternating};
use crate::runtime::{Id, Monitor, Step};
use crate::search::node::{Node, hull_of};
use crate::search::size_check::SizeCheck;
use crate::tuning::search::{OFFERS_PER_LABEL, SHORT_PATH_FACES};

/// Sets `out` to the exact labels within the node's present labels, unless there are more than about `budget`.
pub(super) fn list(
    problem: &Problem,
    node: &Node,
    budget: usize,
    sets: &mut LabelSets,
    out: &mut ListsByFace<Interval>,
    monitor: &Monitor,
) -> Step<SizeCheck> {
    let is_directed = !problem.moves.is_empty();
    let mut search = PathSearch { problem, node, budget, sets, label_count: 0 };
    let followed = if is_directed { search.follow_moves(monitor)? } else { search.follow_all(monitor)? };
    if followed.is_exceeded() {
        return Ok(SizeCheck::Exceeded);
    }

    out.clear();
    for face in problem.face_ids() {
        let labels = if is_directed { sets.labels(problem.representative(face)) } else { sets.labels(face) };
        out.items.extend(labels.iter().map(|&label| Interval::point(label)), monitor)?;
        out.close(monitor)?;
    }
    Ok(SizeCheck::Within)
}

/// The state of one listing of exact labels, which extends paths of faces edge by edge.
struct PathSearch<'a> {
    problem: &'a Problem,
    node: &'a Node,
    budget: usize,
    sets: &'a mut LabelSets,
    /// The number of labels in all of `sets` so far, which is held against `budget`.
    label_count: usize,
}

impl PathSearch<'_> {
    /// Follows the problem's directed moves in their order, on a grid where those paths suffice. There is a set for
    /// each face of the dual graph, but it holds values of the problem's face that this face was merged into.
    fn follow_moves(&mut self, monitor: &Monitor) -> Step<SizeCheck> {
        let members = &self.problem.members;
        let budget = self.budget.saturating_mul(members.len().div_ceil(self.problem.faces()));
        self.sets.reset(members.len(), monitor)?;
        for member in members.ids().filter(|&member| members[member].face == FaceId::OUTER) {
            self.sets.start_at_zero(member, monitor)?;
        }

        for step in self.problem.moves.iter() {
            let source = members[step.source];
            let target = members[step.target];
            let alive = &self.node.labels[target.face];
            let shift = source.offset + step.shift - target.offset;
            self.sets.offer_labels_of(step.source, shift, hull_of(alive), monitor)?;
            self.label_count += self.sets.accept(step.target, 0, alive, Lattice::ALL, monitor)?;
            if self.label_count > budget {
                return Ok(SizeCheck::Exceeded);
            }
        }
        Ok(SizeCheck::Within)
    }

    /// Passes labels across every edge, round after round, until a round finds no new label.
    fn follow_all(&mut self, monitor: &Monitor) -> Step<SizeCheck> {
        let faces = self.problem.faces();
        self.sets.reset(faces, monitor)?;
        // Each round extends the paths by at least one edge, and a simple path has fewer edges than there are faces.
        for round in 0..faces {
            let count_before = self.label_count;
            for face in alternating(round, faces).map(FaceId::new) {
                if self.visit(face, round, monitor)?.is_exceeded() {
                    return Ok(SizeCheck::Exceeded);
                }
            }
            if self.label_count == count_before {
                break;
            }
        }
        Ok(SizeCheck::Within)
    }

    /// Gives a face the labels that reach it in this round. A face on a lattice has all of its labels from the first
    /// round.
    #[inline]
    fn visit(&mut self, face: FaceId, round: usize, monitor: &Monitor) -> Step<SizeCheck> {
        let problem = self.problem;
        let lattice = problem.lattice_of(face);
        if round == 0 && self.offer_own_values(face, lattice, monitor)?.is_exceeded() {
            return Ok(SizeCheck::Exceeded);
        }
        if lattice == Lattice::ALL {
            for neighbour in &problem.neighbours[face] {
                if self.offer_from(neighbour, face, round, monitor)?.is_exceeded() {
                    return Ok(SizeCheck::Exceeded);
                }
            }
        }
        self.label_count += self.sets.accept(face, round, &self.node.labels[face], lattice, monitor)?;
        Ok(SizeCheck::for_size(self.label_count, self.budget))
    }

    /// Offers the values with which paths start at this face: the restricted values of its own term, or all of its
    /// lattice.
    fn offer_own_values(&mut self, face: FaceId, lattice: Lattice, monitor: &Monitor) -> Step<SizeCheck> {
        if face != FaceId::OUTER && lattice == Lattice::ALL {
            let restricted = &self.problem.restricted[self.problem.own_term(face)];
            self.sets.offer_rising(restricted.iter().copied(), monitor)?;
            return self.offer_full_loads(face, monitor);
        }
        // With order multiples, an optimum need not be at a restricted value, so every value of a lattice is a label.
        // The outer face gets its one value, 0, in the same way.
        for &bucket in &self.node.labels[face] {
            let values = lattice.values(bucket);
            if self.label_count + self.sets.offer_count() + values.len() > self.budget {
                return Ok(SizeCheck::Exceeded);
            }
            self.sets.offer_rising(values, monitor)?;
        }
        Ok(SizeCheck::Within)
    }

    /// Offers the values at which the vehicles of the face's own term are full.
    fn offer_full_loads(&mut self, face: FaceId, monitor: &Monitor) -> Step<SizeCheck> {
        let window = hull_of(&self.node.labels[face]);
        for charge in self.problem.freight_of(self.problem.own_term(face)) {
            if charge.full_loads(window).len() > self.budget {
                return Ok(SizeCheck::Exceeded);
            }
            self.sets.offer_any(charge.full_loads(window), monitor)?;
        }
        Ok(SizeCheck::Within)
    }

    /// Offers a neighbour's recent labels, each shifted by every restricted value, multiple and full load of the edge
    /// between the two faces.
    #[inline]
    fn offer_from(&mut self, neighbour: &Neighbour, face: FaceId, round: usize, monitor: &Monitor) -> Step<SizeCheck> {
        let term = neighbour.term;
        let range = self.node.ranges[term];
        let lattice = self.problem.terms[term].lattice;
        let multiples = lattice.values(if lattice == Lattice::ALL { Interval::EMPTY } else { range });
        let charges = self.problem.freight_of(term).iter();
        if multiples.len() > self.budget || charges.clone().any(|charge| charge.full_loads(range).len() > self.budget) {
            return Ok(SizeCheck::Exceeded);
        }

        // On a large problem, the labels that a neighbour has gained earlier in this very round are passed on at once.
        // That takes fewer rounds, but lets paths grow longer than they need be.
        let source = neighbour.face;
        let is_earlier = source < face;
        let was_visited = is_earlier == round.is_multiple_of(2);
        let passes_at_once = was_visited && self.problem.faces() > SHORT_PATH_FACES;
        // The sets tell rounds apart only by parity, so `round + 1` stands for the previous round, and cannot
        // underflow.
        let last_round = round + 1;
        if !(self.sets.has_recent(source, last_round) || (passes_at_once && self.sets.has_recent(source, round))) {
            return Ok(SizeCheck::Within);
        }

        // Each stair takes a merge of all the offers so far, so many stairs are far more work than they give labels.
        let window = hull_of(&self.node.labels[face]);
        let mut merges_left = self.budget.saturating_mul(OFFERS_PER_LABEL);
        let full_loads = charges.flat_map(|charge| charge.full_loads(range));
        let restricted = self.problem.restricted[term].iter().copied().chain(full_loads);
        for value in restricted.filter(|&value| range.contains(value)).chain(multiples) {
            let shift = if is_earlier { value } else { -value };
            self.sets.offer_recent_of(source, last_round, shift, window, monitor)?;
            if passes_at_once {
                self.sets.offer_recent_of(source, round, shift, window, monitor)?;
            }
            merges_left = merges_left.saturating_sub(self.sets.offer_count());
            if merges_left == 0 {
                return Ok(SizeCheck::Exceeded);
            }
        }
        Ok(SizeCheck::Within)
    }
}
