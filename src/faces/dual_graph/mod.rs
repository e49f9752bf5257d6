//! The faces of an upright grid, the edges between them, and the open arcs that those carry.
//!
//! `build` draws the dual graph. `windows` finds the values that each face can take, or else an over-full `cut`.
//! `cycles` says how much flow can circle. None of them but the last looks at a cost.

mod build;
mod cut;
mod cycles;
mod predecessors;
mod windows;

pub(super) use build::DualGraphBuilder;
pub use cut::Cut;
pub(crate) use cycles::{Circulation, mark_cycles};
pub(super) use windows::Windows;

use crate::Error;
use crate::error::require;
use crate::faces::ids::{ByEdge, ByGraphFace, GraphFaceId};
use crate::math::Interval;
use crate::model::{ArcId, MAX_QUANTITY};
use crate::runtime::Buffer;
use std::num::NonZeroU32;

/// No vertex, row or other plain index.
pub(super) const NONE: u32 = u32::MAX;

/// An arc's place among a dual graph's open arcs. An [`ArcId`] is its place in the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ArcIndex {
    /// Counting from 1 keeps an optional index at four bytes.
    ordinal: NonZeroU32,
}

impl ArcIndex {
    #[inline]
    fn new(index: usize) -> Self {
        Self { ordinal: NonZeroU32::MIN.saturating_add(index as u32) }
    }

    #[inline]
    pub fn get(self) -> usize {
        self.ordinal.get() as usize - 1
    }
}

/// An arc that may carry flow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OpenArc {
    pub id: ArcId,
    /// Its bounds, moved inward to flows that its order rules allow. Empty if they allow none.
    pub bounds: Interval,
    /// The flows that an optimum may need.
    pub range: Interval,
    pub on_cycle: bool,
}

/// The line between two neighbouring vertices, and so between two faces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GraphEdge {
    /// The net flow is `X[to] - X[from] + offset`.
    pub from: GraphFaceId,
    pub to: GraphFaceId,
    pub offset: i64,
    /// The arc that runs with the net flow, if it is open.
    pub along: Option<ArcIndex>,
    /// The arc that runs against it, if it is open.
    pub against: Option<ArcIndex>,
    /// The grid's own indices of its two vertices. They are `NONE` in a trimmed part of the grid.
    pub ends: [u32; 2],
    /// Its height in the upright grid: 2r along row r of vertices, and 2r + 1 between rows r and r + 1.
    pub level: u32,
    /// The net flows that are possible.
    pub range: Interval,
}

impl GraphEdge {
    /// The net flow at these values of the faces.
    #[inline]
    pub fn net_flow(&self, faces: &ByGraphFace<i64>) -> i64 {
        faces[self.to] - faces[self.from] + self.offset
    }
}

#[derive(Debug, Default)]
pub(crate) struct DualGraph {
    pub arcs: Buffer<OpenArc>,
    /// Column by column, and so are the faces.
    pub edges: ByEdge<GraphEdge>,
    /// The row of each face.
    pub face_rows: ByGraphFace<u32>,
    /// No arc needs this much flow.
    pub flow_ceiling: i64,
    /// Whether an optimum might reach the ceiling after all, because that is the limit on quantities.
    pub flow_ceiling_binds: bool,
}

impl DualGraph {
    /// The number of faces, the outer one included.
    pub fn faces(&self) -> usize {
        self.face_rows.len()
    }

    pub fn arc_indices(&self) -> impl Iterator<Item = ArcIndex> + use<> {
        (0..self.arcs.len()).map(ArcIndex::new)
    }

    #[inline]
    pub fn arc(&self, arc: ArcIndex) -> &OpenArc {
        &self.arcs[arc.get()]
    }

    /// The bounds of an arc under the ceiling. A closed arc carries 0.
    #[inline]
    pub fn bounds(&self, arc: Option<ArcIndex>) -> Interval {
        let Some(arc) = arc else { return Interval::point(0) };
        let bounds = self.arc(arc).bounds;
        Interval::new(bounds.lo, bounds.hi.min(self.flow_ceiling))
    }

    /// The first arc whose order rules allow no flow within its bounds.
    pub fn arc_without_flow(&self) -> Option<ArcId> {
        self.arcs.iter().find(|arc| arc.bounds.is_empty()).map(|arc| arc.id)
    }

    /// Puts the ceiling above the supply, all that lower bounds force, and `circling` more on cycles.
    pub fn set_ceiling(&mut self, supply: i64, circling: i64) -> Result<(), Error> {
        let forced = self.arcs.iter().fold(0_i64, |sum, arc| sum.saturating_add(arc.bounds.lo));
        require!(
            forced <= MAX_QUANTITY,
            TooLarge,
            "the lower bounds, raised to meet the order rules, sum to over 2^53"
        );

        let most = (supply + forced).saturating_add(circling);
        self.flow_ceiling_binds = most > 2 * MAX_QUANTITY;
        self.flow_ceiling = most.min(2 * MAX_QUANTITY) + 1;
        Ok(())
    }
}
