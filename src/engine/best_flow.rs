//! Turns values of the faces into flows, prices those at their true costs, and keeps the best.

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
    /// The flow that is on offer, likewise.
    offered_faces: ByGraphFace<i64>,
    /// The flow that was offered last, by arc of the dual graph.
    offered_flows: Buffer<i64>,
    spare: Buffer<u32>,
}

pub(super) struct BestFlow<'a> {
    /// In the grid's order.
    pub flow: &'a mut Buffer<i64>,
    /// Its true cost, once an offer has been kept.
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

    /// It is infinite until an offer has been kept.
    pub fn cost(&self) -> f64 {
        self.priced.map_or(f64::INFINITY, |best| best.cost)
    }

    /// Tells the monitor of a flow's cost, unless the caller would not get that flow.
    pub fn report(&self, cost: f64, monitor: &Monitor) {
        if cost < self.cutoff.lowest() {
            monitor.note_cost(cost);
        }
    }

    /// Values of the dual graph's faces for a search to start from. They meet every bound, even while there is no flow.
    pub fn faces(&self) -> &ByGraphFace<i64> {
        &self.buffers.best_faces
    }

    /// Stops counting the flow as found. Its faces stay.
    pub fn forget(&mut self) {
        self.priced = None;
    }

    /// Starts from the lowest values of the windows. They meet every bound, so unless they break an order rule,
    /// any later stop has a flow to show.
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

    /// Offers the caller's start, unless it circles more than the windows allow.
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

    /// Offers a search's answer. Under concave costs it is moved to an extreme point first.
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

    /// Offers a search's answer, with the flow on opposite arcs chosen by exact costs.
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

    /// Offers the faces that are on offer with as little circling as can be, unless that breaks an order rule.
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

    /// From values of the problem's faces to the flow on offer.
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

    /// Returns what the flow on offer costs, whether or not it is kept.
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
            arcs.for_each(|(arc, flow)| self.flow[costs.grid.flow_index(arc)] = flow);
            std::mem::swap(best_faces, offered_faces);
            self.priced = Some(offered);
            self.report(offered.cost, monitor);
        }
        Ok(offered)
    }
}
