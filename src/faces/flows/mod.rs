//! Converts values of the faces to flows on the arcs, and back.
//!
//! The faces give each edge's net flow, and `split` shares the net flow between the edge's two opposite arcs. `extreme`
//! then moves the whole flow to an extreme point. Unless a function says otherwise, its flows are in the order of
//! [`DualGraph::arcs`].

mod extreme;
mod split;
#[cfg(test)]
mod tests;

pub(crate) use extreme::move_to_extreme_point;

use crate::faces::costs::ArcCosts;
use crate::faces::curves::Curves;
use crate::faces::dual_graph::{ArcIndex, DualGraph, GraphEdge};
use crate::faces::ids::ByGraphFace;
use crate::math::Exact;
use crate::model::Grid;
use crate::runtime::{Buffer, Halt, Monitor, Step};
use split::NetFlowSplit;

/// Writes the arc flows for these values of the faces, with as little as the bounds allow circling between opposite
/// arcs. No curves are needed.
pub(crate) fn least_flows(
    graph: &DualGraph,
    faces: &ByGraphFace<i64>,
    flows: &mut Buffer<i64>,
    monitor: &Monitor,
) -> Step {
    write_flows(graph, faces, |edge, net| NetFlowSplit::least(graph, edge, net), flows, monitor)
}

/// Writes the arc flows for these values of the faces, with each net flow split in the way that is cheapest on the
/// curves.
pub(crate) fn cheapest_flows(
    graph: &DualGraph,
    curves: &Curves,
    costs: &ArcCosts,
    faces: &ByGraphFace<i64>,
    flows: &mut Buffer<i64>,
    monitor: &Monitor,
) -> Step {
    write_flows(graph, faces, |edge, net| NetFlowSplit::cheapest(graph, curves, costs, edge, net), flows, monitor)
}

/// Overwrites `flows` with the arc flows for these values of the faces, with each net flow split in the way that is
/// cheapest at the true costs, in exact arithmetic.
pub(crate) fn exact_flows(
    graph: &DualGraph,
    curves: &Curves,
    costs: &mut ArcCosts,
    faces: &ByGraphFace<i64>,
    flows: &mut [i64],
    monitor: &Monitor,
) -> Result<(), Halt> {
    for edge in graph.edges.iter() {
        let split = NetFlowSplit::exactly_cheapest(graph, curves, costs, edge, edge.net_flow(faces), monitor)?;
        split.write(edge, flows);
    }
    Ok(())
}

/// Writes the values of the faces that give `flow`, which is indexed by [`Grid::flow_index`].
pub(crate) fn faces_of_flow(
    graph: &DualGraph,
    grid: &Grid,
    flow: &[i64],
    faces: &mut ByGraphFace<i64>,
    monitor: &Monitor,
) -> Step {
    let flow_on = |arc: Option<ArcIndex>| arc.map_or(0, |arc| flow[grid.flow_index(graph.arc(arc).id)]);
    faces.reset(1, 0, monitor)?;
    for edge in graph.edges.iter() {
        // The first edge that touches a face leads to it from an earlier face, whose value is already known.
        if edge.to == faces.next_id() {
            let net = flow_on(edge.along) - flow_on(edge.against);
            let value = faces[edge.from].wrapping_add(net - edge.offset);
            faces.push(value, monitor)?;
        }
        monitor.spend(10)?;
    }
    Ok(())
}

/// Adds to `total`, in exact arithmetic, the true cost of an edge's net flow. The edge's curve must allow the net flow.
pub(super) fn add_exact_cost(
    graph: &DualGraph,
    curves: &Curves,
    edge: &GraphEdge,
    net: i64,
    costs: &mut ArcCosts,
    total: &mut Exact,
    monitor: &Monitor,
) -> Result<(), Halt> {
    let split = NetFlowSplit::exactly_cheapest(graph, curves, costs, edge, net, monitor)?;
    split.add_exact_cost(graph, edge, costs, total, monitor)
}

/// Writes the arc flows for these values of the faces, with `split` sharing each edge's net flow between its arcs.
#[inline]
fn write_flows(
    graph: &DualGraph,
    faces: &ByGraphFace<i64>,
    split: impl Fn(&GraphEdge, i64) -> NetFlowSplit,
    flows: &mut Buffer<i64>,
    monitor: &Monitor,
) -> Step {
    flows.reset(graph.arcs.len(), 0, monitor)?;
    for edge in graph.edges.iter() {
        split(edge, edge.net_flow(faces)).write(edge, flows);
        monitor.spend(10)?;
    }
    Ok(())
}
