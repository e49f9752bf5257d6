//! From values of the faces to flows on the arcs, and back.
//!
//! The faces give each edge's net flow, and `split` shares that between two opposite arcs. `extreme` then moves
//! the whole flow to an extreme point. Flows here are in the order of the network's arcs.

mod extreme;
mod split;

pub(crate) use extreme::move_to_extreme_point;

use crate::faces::costs::ArcCosts;
use crate::faces::curves::Curves;
use crate::faces::network::{ArcIndex, Edge, Network};
use crate::math::Exact;
use crate::model::Grid;
use crate::runtime::{Buffer, Halt, Step, Watch};
use split::Split;

/// Writes the flow of these faces in which nothing circles that need not. It needs no curves.
pub(crate) fn least_flows(network: &Network, faces: &[i64], flows: &mut Buffer<i64>, watch: &Watch) -> Step {
    write_flows(network, faces, |edge, net| Split::least(network, edge, net), flows, watch)
}

/// Writes the flow of these faces that is cheapest by the curves.
pub(crate) fn cheapest_flows(
    network: &Network,
    curves: &Curves,
    costs: &ArcCosts,
    faces: &[i64],
    flows: &mut Buffer<i64>,
    watch: &Watch,
) -> Step {
    write_flows(network, faces, |edge, net| Split::cheapest(network, curves, costs, edge, net), flows, watch)
}

/// Overwrites `flows` with the flow of these faces that is cheapest by exact costs.
pub(crate) fn exact_flows(
    network: &Network,
    curves: &Curves,
    costs: &mut ArcCosts,
    faces: &[i64],
    flows: &mut [i64],
    watch: &Watch,
) -> Result<(), Halt> {
    for edge in network.edges.iter() {
        Split::exactly_cheapest(network, curves, costs, edge, edge.net_flow(faces), watch)?.write(edge, flows);
    }
    Ok(())
}

/// Writes the values of the faces that give a flow, which is in the grid's order.
pub(crate) fn faces_of_flow(
    network: &Network,
    grid: &Grid,
    flow: &[i64],
    faces: &mut Buffer<i64>,
    watch: &Watch,
) -> Step {
    let flow_on = |arc: Option<ArcIndex>| arc.map_or(0, |arc| flow[grid.flow_index(network.arc(arc).id)]);
    faces.reset(1, 0, watch)?;
    for edge in network.edges.iter() {
        // A face's first edge leads to it from an earlier one.
        if edge.to as usize == faces.len() {
            let net = flow_on(edge.along) - flow_on(edge.against);
            faces.push(faces[edge.from as usize].wrapping_add(net - edge.offset), watch)?;
        }
        watch.spend(10)?;
    }
    Ok(())
}

/// Adds the true cost of a net flow that the edge's curve allows, with no rounding of ours.
pub(super) fn add_exact_cost(
    network: &Network,
    curves: &Curves,
    edge: &Edge,
    net: i64,
    costs: &mut ArcCosts,
    total: &mut Exact,
    watch: &Watch,
) -> Result<(), Halt> {
    let split = Split::exactly_cheapest(network, curves, costs, edge, net, watch)?;
    split.add_exact_cost(network, edge, costs, total, watch)
}

#[inline]
fn write_flows(
    network: &Network,
    faces: &[i64],
    split: impl Fn(&Edge, i64) -> Split,
    flows: &mut Buffer<i64>,
    watch: &Watch,
) -> Step {
    flows.reset(network.arcs.len(), 0, watch)?;
    for edge in network.edges.iter() {
        split(edge, edge.net_flow(faces)).write(edge, flows);
        watch.spend(10)?;
    }
    Ok(())
}
