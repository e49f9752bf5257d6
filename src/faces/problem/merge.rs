//! Merges the faces whose difference is fixed, as across a closed arc.
//!
//! A face that is fixed outright merges with the outer one.

use super::{Member, Problem};
use crate::faces::dual_graph::{DualGraph, GraphEdge, Windows};
use crate::faces::ids::{ByGraphFace, FaceId, GraphFaceId};
use crate::math::sets::unite;
use crate::runtime::{Monitor, Step};

#[derive(Debug, Default)]
pub(super) struct FaceMerger {
    /// Disjoint sets of the dual graph's faces. Each face points to an earlier one of its set, or is the first.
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
            // The lowest values are a flow, so they show each fixed difference.
            let offset = windows.lowest[member] - windows.lowest[representatives[face]];
            members.put(Member { face, offset });
            monitor.spend(4)?;
        }
        Ok(())
    }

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

/// An edge of the dual graph, between the faces that its own were merged into.
#[derive(Clone, Copy)]
pub(super) struct MergedEdge {
    from: FaceId,
    to: FaceId,
    /// Its net flow where its term's value is 0.
    pub net_at_zero: i64,
}

impl MergedEdge {
    #[inline]
    pub fn of(edge: &GraphEdge, members: &ByGraphFace<Member>) -> Self {
        let from = members[edge.from];
        let to = members[edge.to];
        Self { from: from.face, to: to.face, net_at_zero: to.offset - from.offset + edge.offset }
    }

    /// Whether it lies inside one face, so that its net flow is fixed.
    #[inline]
    pub fn is_fixed(self) -> bool {
        self.from == self.to
    }

    /// Whether its net flow falls as its term's value rises.
    #[inline]
    pub fn is_reversed(self) -> bool {
        self.from > self.to
    }

    /// The face that its term runs from. A fixed edge belongs to the outer face's own term.
    #[inline]
    pub fn earlier_face(self) -> FaceId {
        if self.is_fixed() { FaceId::OUTER } else { self.from.min(self.to) }
    }

    /// The face that its term runs to.
    #[inline]
    pub fn later_face(self) -> FaceId {
        if self.is_fixed() { FaceId::OUTER } else { self.from.max(self.to) }
    }

    /// Its net flow at a value of its term.
    #[inline]
    pub fn net_flow(self, value: i64) -> i64 {
        if self.is_reversed() { self.net_at_zero - value } else { self.net_at_zero + value }
    }

    /// The reverse of `net_flow`.
    #[inline]
    pub fn term_value(self, net: i64) -> i64 {
        if self.is_reversed() { self.net_at_zero - net } else { net - self.net_at_zero }
    }
}
