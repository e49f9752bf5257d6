//! Splits an edge's net flow between its two opposite arcs. Of two splits that cost the same, the one with less flow is
//! chosen.

use crate::faces::costs::ArcCosts;
use crate::faces::curves::{Curves, breakpoints};
use crate::faces::dual_graph::{DualGraph, GraphEdge};
use crate::math::Exact;
use crate::runtime::{Halt, Monitor};

/// The flows on an edge's two arcs. A closed arc carries 0.
#[derive(Clone, Copy)]
pub(super) struct NetFlowSplit {
    along: i64,
    against: i64,
}

impl NetFlowSplit {
    /// The split of `net` in which the arc along the edge carries `along`.
    #[inline]
    fn new(along: i64, net: i64) -> Self {
        Self { along, against: along - net }
    }

    /// The split with the least flow on both arcs that their lower bounds allow.
    #[inline]
    pub fn least(graph: &DualGraph, edge: &GraphEdge, net: i64) -> Self {
        let along = graph.bounds(edge.along).lo.max(net + graph.bounds(edge.against).lo);
        Self::new(along, net)
    }

    /// The split that is cheapest on the arcs' curves.
    #[inline]
    pub fn cheapest(graph: &DualGraph, curves: &Curves, costs: &ArcCosts, edge: &GraphEdge, net: i64) -> Self {
        let least = Self::least(graph, edge, net);
        let (Some(along), Some(against)) = (edge.along, edge.against) else { return least };

        let rank = |split: Self| (curves.at(along, split.along) + curves.at(against, split.against), split.along);
        let better = |best: Self, split: Self| if rank(split) < rank(best) { split } else { best };
        Self::at_breakpoints(graph, costs, edge, net).fold(least, better)
    }

    /// The split that is cheapest at the true costs, in exact arithmetic, among those that the curves allow.
    pub fn exactly_cheapest(
        graph: &DualGraph,
        curves: &Curves,
        costs: &mut ArcCosts,
        edge: &GraphEdge,
        net: i64,
        monitor: &Monitor,
    ) -> Result<Self, Halt> {
        let mut best = Self::least(graph, edge, net);
        let (Some(along), Some(against)) = (edge.along, edge.against) else { return Ok(best) };

        let is_allowed = |split: &Self| {
            curves.at(along, split.along) < f64::INFINITY && curves.at(against, split.against) < f64::INFINITY
        };
        let mut best_cost: Option<Exact> = None;
        for split in Self::at_breakpoints(graph, costs, edge, net).filter(is_allowed) {
            let mut cost = Exact::default();
            split.add_exact_cost(graph, edge, costs, &mut cost, monitor)?;

            let beats = |best_cost: &Exact| {
                let excess = cost.above(best_cost);
                excess < 0.0 || (excess == 0.0 && split.along < best.along)
            };
            if best_cost.as_ref().is_none_or(beats) {
                best = split;
                best_cost = Some(cost);
            }
            monitor.spend(200)?;
        }
        Ok(best)
    }

    /// Lists the splits that have one of the two arcs at a breakpoint. The other arc may then be outside its bounds.
    fn at_breakpoints<'a>(
        graph: &DualGraph,
        costs: &ArcCosts<'a, '_>,
        edge: &GraphEdge,
        net: i64,
    ) -> impl Iterator<Item = Self> + use<'a> {
        let own = breakpoints(graph, costs, edge.along);
        let from_opposite = breakpoints(graph, costs, edge.against).map(move |against| net + against);
        own.chain(from_opposite).map(move |along| Self::new(along, net))
    }

    /// Adds the true cost of both arcs' flows to `total`, in exact arithmetic.
    pub fn add_exact_cost(
        self,
        graph: &DualGraph,
        edge: &GraphEdge,
        costs: &mut ArcCosts,
        total: &mut Exact,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        if let Some(arc) = edge.along {
            costs.add_exactly(graph.arc(arc).id, self.along, total, monitor)?;
        }
        if let Some(arc) = edge.against {
            costs.add_exactly(graph.arc(arc).id, self.against, total, monitor)?;
        }
        Ok(())
    }

    /// Stores the flows of the edge's open arcs in `flows`, which is in the order of [`DualGraph::arcs`].
    #[inline]
    pub fn write(self, edge: &GraphEdge, flows: &mut [i64]) {
        if let Some(arc) = edge.along {
            flows[arc.get()] = self.along;
        }
        if let Some(arc) = edge.against {
            flows[arc.get()] = self.against;
        }
    }
}
