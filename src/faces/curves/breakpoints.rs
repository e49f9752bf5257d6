//! Lists breakpoints, and the restricted values and arc ranges that follow from them.
//!
//! An arc's *breakpoints* are its bounds, and the flows at which a concave stretch of its cost starts or ends. Two
//! opposite arcs can share a net flow in many ways. Their costs are concave between breakpoints, so some cheapest way
//! has one of the two arcs at a breakpoint.

use crate::faces::costs::ArcCosts;
use crate::faces::dual_graph::{ArcIndex, DualGraph, GraphEdge};
use crate::math::Interval;
use crate::model::Cost;
use crate::runtime::{Monitor, Step};

/// Lists an arc's breakpoints, in no order and perhaps with repeats. A closed arc (`None`) has only the breakpoint 0.
/// The dual graph's flow ceiling counts as a breakpoint only if an optimum might reach it.
pub(crate) fn breakpoints<'a>(
    graph: &DualGraph,
    costs: &ArcCosts<'a, '_>,
    arc: Option<ArcIndex>,
) -> impl Iterator<Item = i64> + Clone + use<'a> {
    let bounds = graph.bounds(arc);
    let mut capacity = None;
    let mut least_order = None;
    let mut cost = Cost::FREE;
    let mut shapeless = Interval::EMPTY;
    if let Some(arc) = arc.map(|arc| graph.arc(arc)) {
        let rules = costs.grid.arc_rules(arc.id);
        capacity = (bounds.hi < graph.flow_ceiling || graph.flow_ceiling_binds).then_some(bounds.hi);
        least_order = rules.bind().then(|| rules.positive(bounds).lo);
        cost = costs.of(arc.id);
        if let Cost::ShapelessOracle = cost {
            shapeless = arc.range;
        }
    }

    let limits = [Some(bounds.lo), capacity, least_order].into_iter().flatten();
    let around_breaks = cost.breaks().flat_map(|start| [start - 1, start]);
    let candidates = limits.chain(around_breaks).chain(shapeless.lo..=shapeless.hi);
    candidates.filter(move |&flow| bounds.contains(flow))
}

/// Visits an edge's restricted values: the net flows at which both of its arcs are at a breakpoint.
#[inline]
pub(crate) fn visit_restricted_values(
    graph: &DualGraph,
    costs: &ArcCosts,
    edge: &GraphEdge,
    mut visit: impl FnMut(i64) -> Step,
) -> Step {
    let mut visit_in_range = |net: i64| if edge.range.contains(net) { visit(net) } else { Ok(()) };
    let mut along = breakpoints(graph, costs, edge.along);
    // Most edges have one arc, and pairing its breakpoints with those of a closed arc would be slow.
    if edge.against.is_none() {
        return along.try_for_each(visit_in_range);
    }
    let against = breakpoints(graph, costs, edge.against);
    along.try_for_each(|along| against.clone().try_for_each(|against| visit_in_range(along - against)))
}

/// Sets each arc's range, which holds the flows that an optimum may need, from the range of the arc's edge.
pub(crate) fn set_arc_ranges(graph: &mut DualGraph, costs: &ArcCosts, monitor: &Monitor) -> Step {
    for index in graph.edges.ids() {
        let GraphEdge { along, against, range, .. } = graph.edges[index];
        match (along, against) {
            (None, None) => {}
            (Some(along), None) => set_range(graph, along, range),
            (None, Some(against)) => set_range(graph, against, range.negated()),
            (Some(along), Some(against)) => {
                // In a cheapest split, an arc is at a breakpoint of its own, or carries the net flow on top of a
                // breakpoint of the opposite arc.
                let last_along = last_breakpoint(graph, costs, along);
                let last_against = last_breakpoint(graph, costs, against);
                set_range(graph, along, Interval::new(0, last_along.max(last_against + range.hi)));
                set_range(graph, against, Interval::new(0, last_against.max(last_along - range.lo)));
            }
        }
        monitor.spend(20)?;
    }
    Ok(())
}

/// Sets an arc's range to the `needed` flows that its bounds allow.
#[inline]
fn set_range(graph: &mut DualGraph, arc: ArcIndex, needed: Interval) {
    graph.arcs[arc.get()].range = graph.bounds(Some(arc)).meet(needed);
}

/// An arc's greatest breakpoint. A shapeless cost may break at any flow, up to the arc's upper bound.
fn last_breakpoint(graph: &DualGraph, costs: &ArcCosts, arc: ArcIndex) -> i64 {
    match costs.of(graph.arc(arc).id) {
        Cost::ShapelessOracle => graph.bounds(Some(arc)).hi,
        _ => breakpoints(graph, costs, Some(arc)).max().unwrap_or(0),
    }
}
