//! Turns values of the faces into flows, prices the flows at their true costs, and keeps the cheapest.
//!
//! To *offer* a flow is to price it, and to keep it unless it is dearer than the best flow so far.

use crate::faces::{ArcCosts, ByFace, ByGraphFace, DualGraph, Formulation, Priced, Unsampled};
use crate::faces::{cheapest_flows, exact_flows, faces_of_flow, least_flows, move_to_extreme_point};
use crate::model::Layout;
use crate::runtime::{Buffer, Halt, Monitor, Step};
use crate::search::Cutoff;
use crate::tolerance::BOUND_MARGIN;

/// The memory of a [`BestFlow`], which is kept for the next solve.
#[derive(Debug, Default)]
pub(super) struct FlowBuffers {
    /// The best flow, as values of the dual graph's faces.
    best_faces: ByGraphFace<i64>,
    /// The flow that is being offered, as values of the dual graph's faces.
    offered_faces: ByGraphFace<i64>,
    /// The flow that was offered last, by arc of the dual graph.
    offered_flows: Buffer<i64>,
    /// Scratch memory for the move to an extreme point.
    spare: Buffer<u32>,
}

/// The cheapest flow that the general method has found in this solve. A special case writes only its `flow`.
pub(super) struct BestFlow<'a> {
    /// The flow on each arc, in the order of [`Grid::flow_index`](crate::model::Grid::flow_index).
    pub flow: &'a mut Buffer<i64>,
    /// The true cost of `flow`, once an offer has been kept.
    priced: Option<Priced>,
    buffers: &'a mut FlowBuffers,
    cutoff: Cutoff,
}

impl<'a> BestFlow<'a> {
    pub fn new(flow: &'a mut Buffer<i64>, buffers: &'a mut FlowBuffers, cutoff: Cutoff) -> Self {
        Self { flow, priced: None, buffers, cutoff }
    }

    pub fn priced(&self) -> Option<Priced> {
        self.priced
    }

    /// The true cost of the best flow, or infinity until an offer has been kept.
    pub fn cost(&self) -> f64 {
        self.priced.map_or(f64::INFINITY, |best| best.cost)
    }

    /// Tells the monitor of a flow's cost, unless the caller's cutoff may rule that flow out.
    pub fn report(&self, cost: f64, monitor: &Monitor) {
        if cost < self.cutoff.lowest() {
            monitor.note_cost(cost);
        }
    }

    /// Values of the dual graph's faces for a search to start from. The values meet every bound, even while no offer
    /// has been kept.
    pub fn faces(&self) -> &ByGraphFace<i64> {
        &self.buffers.best_faces
    }

    /// Stops counting the best flow as found. The values of its faces stay, for a search to start from.
    pub fn forget(&mut self) {
        self.priced = None;
    }

    /// Offers a first flow, in which each face has the lowest value of its window. That flow meets every bound, so
    /// unless it breaks an order rule, a solve that is stopped later has a flow to show.
    pub fn begin(
        &mut self,
        formulation: &Formulation,
        layout: &Layout,
        costs: &mut ArcCosts,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        let Formulation { graph, windows, .. } = formulation;
        self.buffers.best_faces.assign(&windows.lowest, monitor)?;
        self.buffers.offered_faces.assign(&windows.lowest, monitor)?;
        self.offer_least_flows(graph, layout, costs, monitor)
    }

    /// Offers the caller's start, unless it sends more around cycles than the windows allow.
    pub fn offer_start(
        &mut self,
        flow: &[i64],
        formulation: &Formulation,
        layout: &Layout,
        costs: &mut ArcCosts,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        let graph = &formulation.graph;
        let faces = &mut self.buffers.offered_faces;
        faces_of_flow(graph, costs.grid, flow, faces, monitor)?;
        if graph.edges.iter().all(|edge| edge.range.contains(edge.net_flow(faces))) {
            self.offer_least_flows(graph, layout, costs, monitor)?;
        }
        Ok(())
    }

    /// Offers a search's answer, and returns its cost. Under concave costs, the flow is first moved to an extreme
    /// point.
    pub fn offer(
        &mut self,
        values: &ByFace<i64>,
        formulation: &Formulation,
        costs: &mut ArcCosts,
        monitor: &Monitor,
    ) -> Result<Priced, Halt> {
        let Formulation { graph, curves, .. } = formulation;
        self.read_answer(values, formulation, costs, monitor)?;
        if formulation.is_concave {
            let FlowBuffers { offered_flows, spare, .. } = self.buffers;
            move_to_extreme_point(graph, curves, costs.grid, offered_flows, spare, monitor)?;
        }
        self.keep_unless_worse(graph, costs, Unsampled::Ask, monitor)
    }

    /// Offers a search's answer, and returns its cost. Each net flow is split between opposite arcs by exact costs.
    pub fn offer_with_exact_splits(
        &mut self,
        values: &ByFace<i64>,
        formulation: &Formulation,
        costs: &mut ArcCosts,
        monitor: &Monitor,
    ) -> Result<Priced, Halt> {
        let Formulation { graph, curves, .. } = formulation;
        self.read_answer(values, formulation, costs, monitor)?;
        exact_flows(graph, curves, costs, &self.buffers.offered_faces, &mut self.buffers.offered_flows, monitor)?;
        self.keep_unless_worse(graph, costs, Unsampled::Ask, monitor)
    }

    /// Offers a stopped search's answer as it is, with as few calls of the oracle as can be.
    pub fn offer_after_stop(
        &mut self,
        values: &ByFace<i64>,
        formulation: &Formulation,
        costs: &mut ArcCosts,
        monitor: &Monitor,
    ) -> Result<Priced, Halt> {
        self.read_answer(values, formulation, costs, monitor)?;
        self.keep_unless_worse(&formulation.graph, costs, Unsampled::DeduceOrAsk, monitor)
    }

    /// Samples the costs at the flow that was offered last, so that the next curves are exact there.
    pub fn sample_last_offer(&self, graph: &DualGraph, costs: &mut ArcCosts, monitor: &Monitor) -> Result<(), Halt> {
        for (arc, &flow) in graph.arcs.iter().zip(self.buffers.offered_flows.iter()) {
            costs.at(arc.id, flow, monitor)?;
        }
        Ok(())
    }

    /// Offers the flow of `offered_faces` that has the least circling on opposite arcs, unless it breaks an order rule.
    fn offer_least_flows(
        &mut self,
        graph: &DualGraph,
        layout: &Layout,
        costs: &mut ArcCosts,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        let FlowBuffers { offered_faces, offered_flows, .. } = self.buffers;
        least_flows(graph, offered_faces, offered_flows, monitor)?;

        let mut arcs = graph.arcs.iter().zip(offered_flows.iter());
        if !layout.has_rules || arcs.all(|(arc, &flow)| costs.grid.arc_rules(arc.id).allow(flow)) {
            self.keep_unless_worse(graph, costs, Unsampled::Ask, monitor)?;
        }
        Ok(())
    }

    /// Turns values of the problem's faces into `offered_faces` and `offered_flows`.
    fn read_answer(
        &mut self,
        values: &ByFace<i64>,
        formulation: &Formulation,
        costs: &ArcCosts,
        monitor: &Monitor,
    ) -> Step {
        let Formulation { graph, curves, problem, .. } = formulation;
        let FlowBuffers { offered_faces, offered_flows, .. } = self.buffers;
        problem.scatter(values, offered_faces, monitor)?;
        cheapest_flows(graph, curves, costs, offered_faces, offered_flows, monitor)
    }

    /// Prices `offered_flows`, and makes them the best flow unless they are dearer. Returns their cost either way.
    fn keep_unless_worse(
        &mut self,
        graph: &DualGraph,
        costs: &mut ArcCosts,
        unsampled: Unsampled,
        monitor: &Monitor,
    ) -> Result<Priced, Halt> {
        let FlowBuffers { best_faces, offered_faces, offered_flows, .. } = self.buffers;
        let arcs = graph.arcs.iter().map(|arc| arc.id).zip(offered_flows.iter().copied());
        let offered = costs.price_arcs(arcs.clone(), unsampled, monitor)?;

        // A later flow wins a tie, because it has been moved to an extreme point.
        if self.priced.is_none_or(|best| offered.cost <= best.cost + BOUND_MARGIN * best.cost.abs()) {
            for (arc, flow) in arcs {
                self.flow[costs.grid.flow_index(arc)] = flow;
            }
            std::mem::swap(best_faces, offered_faces);
            self.priced = Some(offered);
            self.report(offered.cost, monitor);
        }
        Ok(offered)
    }
}
