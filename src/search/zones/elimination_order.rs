//! The elimination order: the sequence in which faces enter and leave the frontier.
//!
//! In each *transition* one face enters, the costs of some terms are added, and one face leaves. Either face may be the
//! outer one, which stands for none. A backward pass applies the transitions in reverse, with the entering and the
//! leaving face exchanged, and so meets the same frontiers as a forward pass.

use crate::faces::{FaceId, Problem, TermId};
use crate::runtime::{Buffer, Id, Jagged, Monitor, Step};
use crate::search::ids::Slot;
use crate::search::messages::Direction;
use crate::search::size_check::SizeCheck;

/// The most faces that a frontier may have, the outer one included.
pub(super) const MOST_SLOTS: usize = 7;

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

/// The faces and the slot of a forward [`Transition`], without its terms.
#[derive(Clone, Copy, Debug)]
struct Exchange {
    entering: FaceId,
    leaving: FaceId,
    slot: Option<Slot>,
    /// The last face that has entered, up to and including this transition.
    latest: FaceId,
}

/// All transitions of a problem.
#[derive(Debug, Default)]
pub(super) struct EliminationOrder {
    /// The faces that enter and leave, by transition.
    exchanges: Buffer<Exchange>,
    /// The terms whose costs are added, by transition.
    terms: Jagged<TermId>,
    /// The most slots that are in use at once, the outer face's included.
    pub slots: usize,
}

impl EliminationOrder {
    /// Takes the faces column by column. Each term is added as soon as both of its faces have entered, and a face
    /// leaves once all its terms are added. The budget is exceeded if that needs more than [`MOST_SLOTS`] slots.
    pub fn plan(&mut self, problem: &Problem, monitor: &Monitor) -> Step<SizeCheck> {
        let Self { exchanges, terms, slots } = self;
        exchanges.clear();
        terms.clear();
        *slots = 1;

        let mut frontier = [FaceId::OUTER; MOST_SLOTS];
        for face in problem.inner_faces() {
            let has_entered = |other: FaceId| other <= face;
            let is_finished = |other: FaceId| {
                other != FaceId::OUTER && problem.neighbours[other].iter().all(|next| has_entered(next.face))
            };

            terms.items.push(problem.own_term(face), monitor)?;
            for neighbour in problem.neighbours[face].iter().filter(|neighbour| has_entered(neighbour.face)) {
                terms.items.push(neighbour.term, monitor)?;
            }
            terms.close(monitor)?;

            if is_finished(face) {
                exchanges.push(Exchange { entering: face, leaving: face, slot: None, latest: face }, monitor)?;
            } else {
                let free_slot = || Slot::range(1..MOST_SLOTS).find(|&slot| frontier[slot] == FaceId::OUTER);
                let finished_slot = frontier.into_iter().position(is_finished).map(Slot::new);
                let Some(slot) = finished_slot.or_else(free_slot) else {
                    return Ok(SizeCheck::Exceeded);
                };
                let leaving = std::mem::replace(&mut frontier[slot], face);
                exchanges.push(Exchange { entering: face, leaving, slot: Some(slot), latest: face }, monitor)?;
                *slots = (*slots).max(slot.index() + 1);
            }

            // Each further face that is now finished leaves in a transition of its own, which adds no terms.
            while let Some(slot) = frontier.into_iter().position(is_finished).map(Slot::new) {
                let leaving = std::mem::replace(&mut frontier[slot], FaceId::OUTER);
                exchanges
                    .push(Exchange { entering: FaceId::OUTER, leaving, slot: Some(slot), latest: face }, monitor)?;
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

    /// The transition that a pass in this direction comes to once it has applied `applied` others.
    pub fn transition(&self, direction: Direction, applied: usize) -> Transition<'_> {
        let index = if direction == Direction::Forward { applied } else { self.len() - 1 - applied };
        let Exchange { entering, leaving, slot, .. } = self.exchanges[index];
        let terms = &self.terms[index];
        match direction {
            Direction::Forward => Transition { entering, leaving, slot, terms },
            Direction::Backward => Transition { entering: leaving, leaving: entering, slot, terms },
        }
    }

    /// The first face that lies after the frontier, once a pass in this direction has applied `applied` transitions.
    /// The terms among the earlier faces belong to one side of the frontier, and all other terms to the other side.
    pub fn first_face_after(&self, direction: Direction, applied: usize) -> FaceId {
        let before = if direction == Direction::Forward { applied } else { self.len() - applied };
        self.exchanges[..before].last().map_or(FaceId::OUTER, |exchange| exchange.latest).next()
    }
}
