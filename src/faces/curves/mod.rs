//! An edge's cost as a function of its net flow, and the way back from a net flow to its arcs.
//!
//! Two opposite arcs can share a net flow in many ways. Their costs are concave between anchors, so the
//! cheapest way has one of the two at an anchor.

use super::network::{Edge, OpenArc};
use super::{NONE, Network, Prices};
use crate::math::{Exact, Interval, Piece, curve};
use crate::model::Cost;
use crate::runtime::{Buffer, Halt, Step, Watch};

impl Network {
    /// The flows at which an arc's concave stretches end, in no order. The ceiling ends none.
    fn anchors<'a>(&self, arc: u32, prices: &Prices<'a, '_>) -> impl Iterator<Item = i64> + Clone + use<'a> {
        let (bounds, mut ends) = (self.bounds(arc), [None; 3]);
        let (mut cost, mut everywhere) = (Cost::FREE, Interval::EMPTY);
        ends[0] = Some(bounds.lo);
        if let Some(arc) = self.arcs.get(arc as usize) {
            let rules = prices.grid.arc_rules(arc.id);
            ends[1] = (bounds.hi < self.ceiling || self.ceiling_binds).then_some(bounds.hi);
            ends[2] = rules.bind().then(|| rules.positive(bounds).lo);
            cost = prices.cost(arc.id);
            if let Cost::ShapelessOracle = cost {
                everywhere = arc.range;
            }
        }
        let breaks = cost.breaks().flat_map(|start| [start - 1, start]);
        ends.into_iter()
            .flatten()
            .chain(breaks)
            .chain(everywhere.lo..=everywhere.hi)
            .filter(move |&x| bounds.contains(x))
    }

    /// Sets each arc's range from its edge's.
    pub fn set_ranges(&mut self, prices: &Prices, watch: &Watch) -> Step {
        for k in 0..self.edges.len() {
            let Edge { arcs, range, .. } = self.edges[k];
            let farthest = |arc: u32| match prices.cost(self.arcs[arc as usize].id) {
                Cost::ShapelessOracle => self.bounds(arc).hi,
                _ => self.anchors(arc, prices).max().unwrap_or(0),
            };
            let farthest = (!arcs.contains(&NONE)).then(|| arcs.map(farthest));
            for (side, net) in [range, range.negated()].into_iter().enumerate().filter(|(side, _)| arcs[*side] != NONE)
            {
                let needed =
                    farthest.map_or(net, |farthest| Interval::new(0, farthest[side].max(net.hi + farthest[1 - side])));
                self.arcs[arcs[side] as usize].range = self.bounds(arcs[side]).meet(needed);
            }
            watch.spend(20)?;
        }
        Ok(())
    }

    /// Draws every arc's curve from what is known now, and returns whether all are exact.
    pub fn draw_curves(&mut self, prices: &mut Prices, watch: &Watch) -> Result<bool, Halt> {
        self.curves.clear();
        let mut is_exact = true;
        for arc in self.arcs.iter() {
            is_exact &= prices.add_curve(arc.id, arc.range, &mut self.curves.items, watch)?;
            self.curves.close(watch)?;
            watch.spend(20)?;
        }
        Ok(is_exact)
    }

    /// Sets `cost` to the edge's cost by net flow.
    pub(super) fn edge_cost(
        &self,
        edge: &Edge,
        prices: &Prices,
        cost: &mut Buffer<Piece>,
        spare: &mut Buffer<Piece>,
        watch: &Watch,
    ) -> Step {
        let curve_of = |arc: u32| &self.curves[arc as usize];
        match edge.arcs {
            [NONE, NONE] => cost.assign(&[Piece::point(0, 0.0)], watch),
            [along, NONE] => cost.assign(curve_of(along), watch),
            [NONE, against] => cost.assign(curve_of(against), watch).map(|()| curve::mirror(cost)),
            [along, against] => {
                cost.clear();
                for anchor in self.anchors(against, prices) {
                    let lift = curve::value(curve_of(against), anchor);
                    let free = curve::within(curve_of(along), edge.range.shifted(anchor));
                    curve::lower(cost, free.map(|piece| piece.moved(-anchor, lift)), spare, watch)?;
                    std::mem::swap(cost, spare);
                }
                for anchor in self.anchors(along, prices) {
                    let lift = curve::value(curve_of(along), anchor);
                    let free = curve::within(curve_of(against), edge.range.negated().shifted(anchor)).rev();
                    curve::lower(cost, free.map(|piece| piece.mirrored().moved(anchor, lift)), spare, watch)?;
                    std::mem::swap(cost, spare);
                }
                Ok(())
            }
        }
    }

    /// The most that the negative parts of all costs can come to. The curves must be drawn.
    pub(super) fn revenue(&self, prices: &Prices) -> f64 {
        let of_arc = |(k, arc): (usize, &OpenArc)| {
            prices.cost(arc.id).revenue(arc.range.hi).max(-curve::least(self.curves[k].iter().copied()))
        };
        self.arcs.iter().enumerate().map(of_arc).sum()
    }

    /// Adds the true cost of a net flow that the edge's curve allows, with no rounding of ours.
    pub fn add_exact_cost(
        &self,
        edge: &Edge,
        net: i64,
        prices: &mut Prices,
        total: &mut Exact,
        watch: &Watch,
    ) -> Result<(), Halt> {
        let flow_along = self.exact_split(edge, net, prices, watch)?;
        self.add_split_cost(edge, [flow_along, flow_along - net], prices, total, watch)
    }

    /// The flow along the edge in the cheapest way to carry a net flow, by exact costs.
    fn exact_split(&self, edge: &Edge, net: i64, prices: &mut Prices, watch: &Watch) -> Result<i64, Halt> {
        let [along, against] = edge.arcs;
        let least = self.least_split(edge, net);
        if edge.arcs.contains(&NONE) {
            return Ok(least);
        }
        let is_drawn = |arc: u32, flow: i64| curve::value(&self.curves[arc as usize], flow) < f64::INFINITY;
        let mut best: Option<(i64, Exact)> = None;
        for x in self.splits(edge, net, prices).filter(|&x| is_drawn(along, x) && is_drawn(against, x - net)) {
            let mut cost = Exact::default();
            self.add_split_cost(edge, [x, x - net], prices, &mut cost, watch)?;
            if best.as_ref().is_none_or(|(other, least)| (cost.above(least), x) < (0.0, *other)) {
                best = Some((x, cost));
            }
            watch.spend(200)?;
        }
        Ok(best.map_or(least, |(x, _)| x))
    }

    fn add_split_cost(
        &self,
        edge: &Edge,
        flows: [i64; 2],
        prices: &mut Prices,
        total: &mut Exact,
        watch: &Watch,
    ) -> Result<(), Halt> {
        let mut open = edge.arcs.into_iter().zip(flows).filter(|&(arc, _)| arc != NONE);
        open.try_for_each(|(arc, flow)| prices.add_exactly(self.arcs[arc as usize].id, flow, total, watch))
    }

    /// The flow along the edge at which nothing circles that need not.
    fn least_split(&self, edge: &Edge, net: i64) -> i64 {
        self.bounds(edge.arcs[0]).lo.max(net + self.bounds(edge.arcs[1]).lo)
    }

    /// The flows along the edge at which one of its two arcs is at an anchor.
    fn splits<'a>(&self, edge: &Edge, net: i64, prices: &Prices<'a, '_>) -> impl Iterator<Item = i64> + use<'a> {
        let [along, against] = edge.arcs.map(|arc| self.anchors(arc, prices));
        along.chain(against.map(move |y| net + y))
    }

    /// The edge's restricted values: the net flows at which both of its arcs are at an anchor.
    pub(super) fn restricted<'a>(&self, edge: &Edge, prices: &Prices<'a, '_>) -> impl Iterator<Item = i64> + use<'a> {
        let ([along, against], range) = (edge.arcs.map(|arc| self.anchors(arc, prices)), edge.range);
        along.flat_map(move |x| against.clone().map(move |y| x - y)).filter(move |&net| range.contains(net))
    }

    /// Writes the flow that these values of the faces stand for, by arc.
    /// Without `prices`, which the curves must have been drawn from, nothing circles that need not.
    pub fn flows(&self, faces: &[i64], prices: Option<&Prices>, flows: &mut Buffer<i64>, watch: &Watch) -> Step {
        flows.reset(self.arcs.len(), 0, watch)?;
        for edge in self.edges.iter() {
            let net = faces[edge.to as usize] - faces[edge.from as usize] + edge.offset;
            let [along, against] = edge.arcs;
            let mut x = self.least_split(edge, net);
            if let Some(prices) = prices.filter(|_| !edge.arcs.contains(&NONE)) {
                let cost = |x: i64| {
                    curve::value(&self.curves[along as usize], x)
                        + curve::value(&self.curves[against as usize], x - net)
                };
                x = self
                    .splits(edge, net, prices)
                    .fold(x, |best, x| if (cost(x), x) < (cost(best), best) { x } else { best });
            }
            write_split(edge, [x, x - net], flows);
            watch.spend(10)?;
        }
        Ok(())
    }

    /// Like `flows`, but it chooses each split by exact costs.
    pub fn exact_flows(
        &self,
        faces: &[i64],
        prices: &mut Prices,
        flows: &mut [i64],
        watch: &Watch,
    ) -> Result<(), Halt> {
        for edge in self.edges.iter() {
            let net = faces[edge.to as usize] - faces[edge.from as usize] + edge.offset;
            let x = self.exact_split(edge, net, prices, watch)?;
            write_split(edge, [x, x - net], flows);
        }
        Ok(())
    }
}

fn write_split(edge: &Edge, split: [i64; 2], flows: &mut [i64]) {
    for (arc, flow) in edge.arcs.into_iter().zip(split).filter(|&(arc, _)| arc != NONE) {
        flows[arc as usize] = flow;
    }
}
