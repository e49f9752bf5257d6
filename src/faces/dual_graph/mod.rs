//! The *dual graph* of an upright grid: a vertex for each face, and an *edge* between two faces wherever the grid has a
//! line between them. Arcs belong to the grid: an edge crosses at most two open arcs, which are opposite.
//!
//! `build` makes the dual graph. `windows` finds the values that each face can take, or else `cut` describes an
//! over-full cut. `cycles` bounds the flow on the grid's directed cycles, and is the only part that looks at costs.
//! `predecessors` finds the negative cycles for both uses of Bellman-Ford.

mod build;
mod cut;
mod cycles;
mod predecessors;
#[cfg(test)]
mod tests;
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

/// The marker for a missing vertex, row or other plain index.
pub(super) const NONE: u32 = u32::MAX;

/// An open arc's index in [`DualGraph::arcs`]. An [`ArcId`], in contrast, is the arc's position in the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ArcIndex {
    /// The index plus 1. Counting from 1 keeps an optional index at four bytes.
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

/// An arc of the grid that may carry flow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OpenArc {
    pub id: ArcId,
    /// The arc's bounds, moved inward to flows that its order rules allow. The interval is empty if they allow none.
    pub bounds: Interval,
    /// The flows on this arc that an optimum may need. The arc's curve is drawn on this range.
    pub range: Interval,
    /// Whether the arc lies on a directed cycle of open arcs. [`mark_cycles`] sets this field.
    pub on_cycle: bool,
}

/// An edge of the dual graph. The edge joins two faces, and crosses the line between two neighbouring vertices of the
/// grid. Its *net flow* is `X[to] - X[from] + offset`, where `X` holds the values of the faces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GraphEdge {
    /// The face whose value is subtracted in the net flow.
    pub from: GraphFaceId,
    /// The face whose value is added in the net flow.
    pub to: GraphFaceId,
    /// The net flow when both faces have the same value. The offsets carry the supplies.
    pub offset: i64,
    /// The arc whose flow is added in the net flow, if that arc is open.
    pub along: Option<ArcIndex>,
    /// The opposite arc, whose flow is subtracted in the net flow, if that arc is open.
    pub against: Option<ArcIndex>,
    /// The indices, in the caller's grid, of the two vertices whose line the edge crosses. Both are `NONE` in a trimmed
    /// part of the grid.
    pub ends: [u32; 2],
    /// The edge's depth in the upright grid: 2r if its line lies along row r of vertices, and 2r + 1 if the line runs
    /// between rows r and r + 1.
    pub level: u32,
    /// The net flows that the arcs' bounds and the windows of the two faces allow.
    pub range: Interval,
}

impl GraphEdge {
    /// The net flow at these values of the faces.
    #[inline]
    pub fn net_flow(&self, faces: &ByGraphFace<i64>) -> i64 {
        faces[self.to] - faces[self.from] + self.offset
    }
}

/// The faces of a grid, the edges between them, and the grid's open arcs that those edges cross.
#[derive(Debug, Default)]
pub(crate) struct DualGraph {
    /// The grid's open arcs, in the order of their edges. Trimmed arcs are left out unless they may cost something.
    pub arcs: Buffer<OpenArc>,
    /// The edges, column by column of the upright grid, and then those of trimmed arcs. The faces are numbered column
    /// by column too.
    pub edges: ByEdge<GraphEdge>,
    /// For each face, the row of vertices above it in the upright grid. The outer face has `NONE`.
    pub face_rows: ByGraphFace<u32>,
    /// A flow that no arc needs to reach in an optimum. The flow ceiling stands in for every larger capacity.
    pub flow_ceiling: i64,
    /// Whether an optimum might reach the flow ceiling after all, because the limit on quantities has capped the
    /// ceiling.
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

    /// An arc's bounds, capped at the flow ceiling. A closed arc (`None`) carries 0.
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

    /// Sets the flow ceiling just above the sum of the total `supply`, all lower bounds, and the amount `circling` that
    /// an optimum may send around directed cycles.
    pub fn set_flow_ceiling(&mut self, supply: i64, circling: i64) -> Result<(), Error> {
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
