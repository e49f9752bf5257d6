//! Draws an edge's curve, which gives for each net flow the cost of the cheapest split between the edge's two arcs.

use super::Curves;
use super::breakpoints::breakpoints;
use crate::faces::costs::ArcCosts;
use crate::faces::dual_graph::{DualGraph, GraphEdge};
use crate::math::{Piece, curve};
use crate::runtime::{Buffer, Monitor, Step};

/// A reusable buffer for the curve of one edge at a time.
#[derive(Debug, Default)]
pub(crate) struct EdgeCurve {
    pieces: Buffer<Piece>,
}

impl EdgeCurve {
    /// Draws an edge's curve from the curves of its arcs, and returns its pieces. `spare` is scratch space.
    pub fn draw(
        &mut self,
        edge: &GraphEdge,
        graph: &DualGraph,
        curves: &Curves,
        costs: &ArcCosts,
        spare: &mut Buffer<Piece>,
        monitor: &Monitor,
    ) -> Step<&mut [Piece]> {
        let pieces = &mut self.pieces;
        match (edge.along, edge.against) {
            (None, None) => pieces.assign(&[Piece::point(0, 0.0)], monitor)?,
            (Some(along), None) => pieces.assign(curves.of(along), monitor)?,
            (None, Some(against)) => {
                pieces.assign(curves.of(against), monitor)?;
                curve::mirror(pieces);
            }
            (Some(along), Some(against)) => {
                // Each arc in turn is held at each of its breakpoints while the other arc varies. The edge's curve is
                // the lower envelope of the results.
                pieces.clear();
                for held in breakpoints(graph, costs, edge.against) {
                    let held_cost = curves.at(against, held);
                    let varied = curve::within(curves.of(along), edge.range.shifted(held));
                    let by_net_flow = varied.map(|piece| piece.moved(-held, held_cost));
                    curve::lower(pieces, by_net_flow, spare, monitor)?;
                    std::mem::swap(pieces, spare);
                }
                for held in breakpoints(graph, costs, edge.along) {
                    let held_cost = curves.at(along, held);
                    let varied = curve::within(curves.of(against), edge.range.negated().shifted(held)).rev();
                    let by_net_flow = varied.map(|piece| piece.mirrored().moved(held, held_cost));
                    curve::lower(pieces, by_net_flow, spare, monitor)?;
                    std::mem::swap(pieces, spare);
                }
            }
        }
        Ok(pieces)
    }
}
