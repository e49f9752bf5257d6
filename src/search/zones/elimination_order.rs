//! The elimination order: the sequence in which faces enter and leave the frontier.
//!
//! In each *transition* one face enters, the costs of some terms are added, and one face leaves. Either face may be the
//! outer one, which stands for none. The transitions can also be applied in reverse, with the entering and the leaving
//! face exchanged, and they then have the same frontiers between them.

use crate::faces::{ByFace, FaceId, GraphFaceId, Problem, TermId};
use crate::runtime::{Buffer, Id, Jagged, Monitor, Step};
use crate::search::ids::Slot;
use crate::search::messages::Direction;
use crate::search::size_check::SizeCheck;

/// The most faces that a frontier may have, the outer one included.
pub(super) const MOST_SLOTS: usize = 7;

/// The order in which a pass applies the transitions of an elimination order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Traversal {
    AsPlanned,
    InReverse,
}

/// The step from one frontier to the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transition<'a> {
    pub entering: FaceId,
    pub leaving: FaceId,
    /// The slot that the entering face takes over from the leaving one. A face that enters and leaves at once has none.
    pub slot: Option<Slot>,
    /// The terms whose costs this transition adds.
    pub terms: &'a [TermId],
}

/// The faces and the slot of a [`Transition`] as planned, without its terms.
#[derive(Clone, Copy, Debug)]
struct Exchange {
    entering: FaceId,
    leaving: FaceId,
    slot: Option<Slot>,
}

/// All transitions of a problem, for one direction.
#[derive(Debug, Default)]
pub(super) struct EliminationOrder {
    /// The faces that enter and leave, by transition.
    exchanges: Buffer<Exchange>,
    /// The terms whose costs are added, by transition.
    terms: Jagged<TermId>,
    /// Each face's position in the order of entering. The outer face is first.
    ranks: ByFace<u32>,
    /// The faces in the order of entering.
    faces_by_rank: Buffer<FaceId>,
    /// Whether the faces enter from the first column on, or from the last column back.
    pub direction: Direction,
    /// The most slots that are in use at once, the outer face's included.
    pub slots: usize,
}

impl EliminationOrder {
    /// Takes the faces column by column. Each term is added as soon as both of its faces have entered, and a face
    /// leaves once all its terms are added. The budget is exceeded if that needs more than [`MOST_SLOTS`] slots.
    pub fn plan(&mut self, problem: &Problem, direction: Direction, monitor: &Monitor) -> Step<SizeCheck> {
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
                    return Ok(SizeCheck::Exceeded);
                };
                let leaving = std::mem::replace(&mut frontier[slot], face);
                exchanges.push(Exchange { entering: face, leaving, slot: Some(slot) }, monitor)?;
                *slots = (*slots).max(slot.index() + 1);
            }

            // Each further face that is now finished leaves in a transition of its own, which adds no terms.
            while let Some(slot) = frontier.into_iter().position(is_finished).map(Slot::new) {
                let leaving = std::mem::replace(&mut frontier[slot], FaceId::OUTER);
                exchanges.push(Exchange { entering: FaceId::OUTER, leaving, slot: Some(slot) }, monitor)?;
                terms.close(monitor)?;
            }
            monitor.spend(60)?;
        }
        Ok(SizeCheck::Within)
    }

    /// The number of transitions.
    pub fn len(&self) -> usize {
        self.exchanges.len()
    }

    /// Whether `face` enters after `other`, in the order as planned.
    #[inline]
    pub fn is_after(&self, face: FaceId, other: FaceId) -> bool {
        self.ranks[face] > self.ranks[other]
    }

    /// The transition that a pass comes to once it has applied `applied` others.
    pub fn transition(&self, traversal: Traversal, applied: usize) -> Transition<'_> {
        let index = if traversal == Traversal::AsPlanned { applied } else { self.len() - 1 - applied };
        let Exchange { entering, leaving, slot } = self.exchanges[index];
        let terms = &self.terms[index];
        match traversal {
            Traversal::AsPlanned => Transition { entering, leaving, slot, terms },
            Traversal::InReverse => Transition { entering: leaving, leaving: entering, slot, terms },
        }
    }

    /// Fills `ranks` and `faces_by_rank`. A merged face enters with the first of its members in this direction.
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
