//! Takes the leaving face out of a zone, at its cheapest value for the values of the other faces.
//!
//! The cost is linear in the face's value, so the value goes as far as it can one way: until its difference from some
//! other face, its *anchor*, is at a limit. Each anchor gives a part of the zone.

use crate::runtime::Id;
use crate::search::ids::Slot;
use crate::search::zones::zone::{Difference, DifferenceBounds, Frontier, ZERO, Zone};

/// The elimination of one face, which is set up once for all the zones of a layer.
#[derive(Clone, Copy)]
pub(super) struct Elimination<'a, const WIDE: usize> {
    /// The frontier during the transition, which holds both the entering and the leaving face.
    pub frontier: &'a Frontier<WIDE>,
    /// The slot of the leaving face.
    pub slot: Slot,
    /// The first `anchor_count` entries are the other slots in use. Of two slots with a fixed difference, the one
    /// listed earlier serves as the anchor, so the slots that share the leaving face's lattice come first.
    anchors: [Slot; WIDE],
    anchor_count: usize,
    /// For each slot, whether all its values are multiples of `step`.
    shares_lattice: [bool; WIDE],
    /// The step of the leaving face's lattice, which is 1 if the face may take any whole value.
    pub step: i64,
}

/// Ties the leaving face to an anchor: the face's value is the value in the slot `anchor`, plus `offset`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Anchoring {
    pub anchor: Slot,
    pub offset: f64,
}

impl<'a, const WIDE: usize> Elimination<'a, WIDE> {
    pub fn new(frontier: &'a Frontier<WIDE>, slot: Slot) -> Self {
        let step = frontier.step(Difference::own(slot)).max(1);
        let shares_lattice = Slot::array(|from| frontier.step(Difference { from, to: slot }) % step == 0);
        let others = Slot::range(0..WIDE).filter(|&other| other != slot && frontier.is_in_use(other));
        let sharing = others.clone().filter(|&other| shares_lattice[other]);

        let mut leaving = Self { frontier, slot, anchors: [ZERO; WIDE], anchor_count: 0, shares_lattice, step };
        for anchor in sharing.chain(others.filter(|&other| !shares_lattice[other])) {
            leaving.anchors[leaving.anchor_count] = anchor;
            leaving.anchor_count += 1;
        }
        leaving
    }

    /// The anchorings that between them give the cheapest value everywhere in a zone, if lattices are ignored.
    #[inline]
    pub fn anchorings(&self, zone: &Zone<WIDE>) -> impl Iterator<Item = Anchoring> {
        let anchors = &self.anchors[..self.anchor_count];
        let bounds = &zone.bounds;
        let falls = zone.cost.slopes[self.slot] >= 0.0;
        // `reach` is how far the value in one slot can go past that in another, the way that the leaving face moves.
        let reach = move |slot: Slot, other: Slot| {
            bounds.most(if falls { Difference { from: slot, to: other } } else { Difference { from: other, to: slot } })
        };

        anchors.iter().enumerate().filter_map(move |(rank, &anchor)| {
            // An anchor is not needed if the leaving face always meets its limit to another slot first, or at once.
            let is_stopped_by = |(other_rank, &other): (usize, &Slot)| {
                let is_better = other_rank < rank || !bounds.is_fixed(Difference { from: anchor, to: other });
                is_better && reach(self.slot, other) + reach(other, anchor) <= reach(self.slot, anchor)
            };
            let offset = if falls { -reach(self.slot, anchor) } else { reach(self.slot, anchor) };
            (!anchors.iter().enumerate().any(is_stopped_by)).then_some(Anchoring { anchor, offset })
        })
    }

    /// Whether an anchoring keeps the leaving face on its lattice.
    #[inline]
    pub fn is_on_lattice(&self, anchoring: Anchoring) -> bool {
        self.step == 1 || (self.shares_lattice[anchoring.anchor] && anchoring.offset as i64 % self.step == 0)
    }

    /// The part of a zone that has this anchoring, with a cost that no longer depends on the leaving face.
    #[inline]
    pub fn anchored(&self, zone: &Zone<WIDE>, anchoring: Anchoring) -> Option<Zone<WIDE>> {
        let difference = Difference { from: anchoring.anchor, to: self.slot };
        let mut part = *zone;
        part.bounds.keep_between(difference, anchoring.offset, anchoring.offset)?;
        let slope = part.cost.slopes[self.slot];
        part.cost.add_line(difference, slope * anchoring.offset, -slope);
        Some(part)
    }

    /// The part of `bounds` in which the leaving face is less than one step of its lattice from an anchoring. If the
    /// anchoring is off the lattice, the face's cheapest value on the lattice lies in this part.
    #[inline]
    pub fn near(&self, bounds: &DifferenceBounds<WIDE>, anchoring: Anchoring) -> Option<DifferenceBounds<WIDE>> {
        let difference = Difference { from: anchoring.anchor, to: self.slot };
        let reach = (self.step - 1) as f64;
        let mut part = *bounds;
        part.keep_between(difference, anchoring.offset - reach, anchoring.offset + reach)?;
        self.frontier.round(&mut part)?;
        Some(part)
    }
}
