//! The order in which faces enter and leave the frontier.
//!
//! In each *turn* one face enters, some terms are paid, and one face leaves. Either face may be the outer one, which
//! stands for none. Played in reverse, with the two exchanged, the turns have the same frontiers between them.

use crate::faces::{ByFace, FaceId, GraphFaceId, Problem, TermId};
use crate::runtime::{Buffer, Id, Jagged, Monitor, Step};
use crate::search::budget::Budget;
use crate::search::ids::Slot;
use crate::search::messages::Direction;

/// The most faces in a frontier, the outer one included.
pub(super) const MOST_SLOTS: usize = 7;

/// Which way a pass plays a route's turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Traversal {
    AsPlanned,
    InReverse,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Transition<'a> {
    pub entering: FaceId,
    pub leaving: FaceId,
    /// The one takes the other's slot, unless they are the same face.
    pub slot: Option<Slot>,
    pub terms: &'a [TermId],
}

#[derive(Clone, Copy, Debug)]
struct Exchange {
    entering: FaceId,
    leaving: FaceId,
    slot: Option<Slot>,
}

#[derive(Debug, Default)]
pub(super) struct EliminationOrder {
    /// By turn.
    exchanges: Buffer<Exchange>,
    terms: Jagged<TermId>,
    /// By face: its place in the order of entering. The outer face is first.
    ranks: ByFace<u32>,
    faces_by_rank: Buffer<FaceId>,
    pub direction: Direction,
    /// The most that are in use at once.
    pub slots: usize,
}

impl EliminationOrder {
    /// Takes the faces column by column. Each pays its terms as soon as it can, and leaves once all are paid.
    pub fn plan(&mut self, problem: &Problem, direction: Direction, monitor: &Monitor) -> Step<Budget> {
        self.rank_faces(problem, direction, monitor)?;
        self.direction = direction;
        let Self { exchanges, terms, ranks, faces_by_rank, slots, .. } = self;
        exchanges.clear();
        terms.clear();
        *slots = 1;

        let mut frontier = [FaceId::OUTER; MOST_SLOTS];
        for &face in &faces_by_rank[1..] {
            let has_entered = |other: FaceId| ranks[other] <= ranks[face];
            let is_finished = |other: FaceId| {
                other != FaceId::OUTER && problem.neighbours[other].iter().all(|next| has_entered(next.face))
            };

            terms.items.push(problem.own_term(face), monitor)?;
            for neighbour in problem.neighbours[face].iter().filter(|neighbour| has_entered(neighbour.face)) {
                terms.items.push(neighbour.term, monitor)?;
            }
            terms.close(monitor)?;

            if is_finished(face) {
                exchanges.push(Exchange { entering: face, leaving: face, slot: None }, monitor)?;
            } else {
                let free_slot = || Slot::range(1..MOST_SLOTS).find(|&slot| frontier[slot] == FaceId::OUTER);
                let finished_slot = frontier.into_iter().position(is_finished).map(Slot::new);
                let Some(slot) = finished_slot.or_else(free_slot) else {
                    return Ok(Budget::Exceeded);
                };
                let leaving = std::mem::replace(&mut frontier[slot], face);
                exchanges.push(Exchange { entering: face, leaving, slot: Some(slot) }, monitor)?;
                *slots = (*slots).max(slot.index() + 1);
            }

            while let Some(slot) = frontier.into_iter().position(is_finished).map(Slot::new) {
                let leaving = std::mem::replace(&mut frontier[slot], FaceId::OUTER);
                exchanges.push(Exchange { entering: FaceId::OUTER, leaving, slot: Some(slot) }, monitor)?;
                terms.close(monitor)?;
            }
            monitor.spend(60)?;
        }
        Ok(Budget::Kept)
    }

    pub fn len(&self) -> usize {
        self.exchanges.len()
    }

    /// Whether a face enters after another.
    #[inline]
    pub fn is_after(&self, face: FaceId, other: FaceId) -> bool {
        self.ranks[face] > self.ranks[other]
    }

    /// The turn that comes after so many others.
    pub fn transition(&self, traversal: Traversal, applied: usize) -> Transition<'_> {
        let index = if traversal == Traversal::AsPlanned { applied } else { self.len() - 1 - applied };
        let Exchange { entering, leaving, slot } = self.exchanges[index];
        let terms = &self.terms[index];
        match traversal {
            Traversal::AsPlanned => Transition { entering, leaving, slot, terms },
            Traversal::InReverse => Transition { entering: leaving, leaving: entering, slot, terms },
        }
    }

    /// A merged face enters with the first of its members that the route comes to.
    fn rank_faces(&mut self, problem: &Problem, direction: Direction, monitor: &Monitor) -> Step {
        const UNRANKED: u32 = u32::MAX;
        self.ranks.reset(problem.faces(), UNRANKED, monitor)?;
        self.faces_by_rank.clear();
        let members = crate::math::alternating(direction as usize, problem.members.len()).map(GraphFaceId::new);
        for face in std::iter::once(FaceId::OUTER).chain(members.map(|member| problem.members[member].face)) {
            if self.ranks[face] == UNRANKED {
                self.ranks[face] = self.faces_by_rank.len() as u32;
                self.faces_by_rank.push(face, monitor)?;
            }
        }
        monitor.spend(4 * problem.members.len())
    }
}
