//! Merges the dual graph's faces whose difference is fixed, as it is across a closed arc.
//!
//! A face whose window is a single value merges with the outer face.

use super::{Member, Problem};
use crate::faces::dual_graph::{DualGraph, GraphEdge, Windows};
use crate::faces::ids::{ByGraphFace, FaceId, GraphFaceId};
use crate::math::sets::unite;
use crate::runtime::{Monitor, Step};

/// Merges faces, and keeps its scratch space from one grid to the next.
#[derive(Debug, Default)]
pub(super) struct FaceMerger {
    /// Disjoint sets of the dual graph's faces. Each face points to an earlier face of its set, or to itself if it is
    /// the first.
    leaders: ByGraphFace<u32>,
}

impl FaceMerger {
    /// Sets the problem's members and representatives.
    pub fn merge(&mut self, problem: &mut Problem, graph: &DualGraph, windows: &Windows, monitor: &Monitor) -> Step {
        self.find_sets(graph, windows, monitor)?;

        let Problem { members, representatives, .. } = problem;
        members.clear();
        members.reserve(graph.faces(), monitor)?;
        representatives.clear();
        for (member, &earlier) in self.leaders.enumerated() {
            let earlier = GraphFaceId::from(earlier);
            let face = if earlier == member {
                let face = representatives.next_id();
                representatives.push(member, monitor)?;
                face
            } else {
                members[earlier].face
            };
            // The windows' lowest values give a flow, so they show each fixed difference.
            let offset = windows.lowest[member] - windows.lowest[representatives[face]];
            members.put(Member { face, offset });
            monitor.spend(4)?;
        }
        Ok(())
    }

    /// Joins the two faces of each edge whose net flow is fixed, and joins each fixed face to the outer face.
    fn find_sets(&mut self, graph: &DualGraph, windows: &Windows, monitor: &Monitor) -> Step {
        let first_leader = |face: GraphFaceId| if windows.of(face).is_point() { GraphFaceId::OUTER } else { face };
        self.leaders.clear();
        self.leaders.extend(graph.face_rows.ids().map(first_leader).map(u32::from), monitor)?;

        for edge in graph.edges.iter().filter(|edge| edge.range.is_point()) {
            unite(&mut self.leaders, [edge.from, edge.to].map(u32::from));
            monitor.spend(10)?;
        }
        Ok(())
    }
}

/// An edge of the dual graph, seen as joining the merged faces that its two faces belong to.
#[derive(Clone, Copy)]
pub(super) struct MergedEdge {
    from: FaceId,
    to: FaceId,
    /// The edge's net flow when the value of its term is 0.
    pub net_at_zero: i64,
}

impl MergedEdge {
    #[inline]
    pub fn of(edge: &GraphEdge, members: &ByGraphFace<Member>) -> Self {
        let from = members[edge.from];
        let to = members[edge.to];
        Self { from: from.face, to: to.face, net_at_zero: to.offset - from.offset + edge.offset }
    }

    /// Whether the edge lies inside one merged face, so that its net flow is fixed.
    #[inline]
    pub fn is_fixed(self) -> bool {
        self.from == self.to
    }

    /// Whether the edge's net flow falls as the value of its term rises.
    #[inline]
    pub fn is_reversed(self) -> bool {
        self.from > self.to
    }

    /// The face that the edge's term runs from. A fixed edge belongs to the outer face's own term.
    #[inline]
    pub fn earlier_face(self) -> FaceId {
        if self.is_fixed() { FaceId::OUTER } else { self.from.min(self.to) }
    }

    /// The face that the edge's term runs to. A fixed edge belongs to the outer face's own term.
    #[inline]
    pub fn later_face(self) -> FaceId {
        if self.is_fixed() { FaceId::OUTER } else { self.from.max(self.to) }
    }

    /// The edge's net flow at a value of its term.
    #[inline]
    pub fn net_flow(self, value: i64) -> i64 {
        if self.is_reversed() { self.net_at_zero - value } else { self.net_at_zero + value }
    }

    /// The value of the edge's term at which the edge has this net flow.
    #[inline]
    pub fn term_value(self, net: i64) -> i64 {
        if self.is_reversed() { self.net_at_zero - net } else { net - self.net_at_zero }
    }
}
