//! Turns orders that are nearly right into the exact ones that they stand for.
//!
//! In the cheapest orders, most orders and stocks sit on a breakpoint, such as a floor, a capacity or a whole number of
//! packs. The others form a spanning tree of the plan's cells, as the basis of a network simplex does, and follow from
//! the balance of each cell. So this step guesses that tree, from the arcs that are furthest from a breakpoint. It puts
//! every other arc on its breakpoint, and passes the differences along the tree, from the leaves to the root.

use super::breakpoints::{NearBreakpoint, nearest_multiple, tidied};
use crate::math::sets::{Union, unite};
use crate::plan::model::{Field, Plan};
use crate::plan::quantity::tolerance::{NEGLIGIBLE_ROUNDING_SHARE, RULE_NOISE, STOCK_ROUNDING};
use crate::plan::simulation::{Level, Precision, Reading, StagePrecision, fill_levels};
use crate::runtime::{Buffer, Monitor, Step};

/// An arc in the balance of the cells: the stock of a cell, or a positive order that need not be in packs.
#[derive(Clone, Copy, Debug)]
struct BalanceArc {
    /// The vertex that the arc leaves, and the one that it reaches. A vertex is a cell, or the root that follows all
    /// cells.
    ends: [u32; 2],
    /// For an order, its place among the orders of all rows and periods.
    order: Option<u32>,
    /// How far the arc is from its breakpoint, in the finest unit of any stage. It is infinite if none is near.
    room: f64,
    /// The change of flow that puts the arc on its breakpoint, in the finest unit of any stage.
    shift: f64,
}

/// A cell, or the root, as a vertex of the spanning tree.
#[derive(Clone, Copy, Debug, Default)]
struct BalanceVertex {
    /// What the shifts so far bring to the vertex, less what they take from it.
    excess: f64,
    /// The number of the vertex's tree arcs that have not yet been shifted.
    degree: u32,
    /// The exclusive or of the indices of the unshifted tree arcs, which is the last one's index once only that is
    /// left.
    arcs: u32,
}

/// Refines the orders of one plan after another in the same memory.
#[derive(Debug, Default)]
pub(crate) struct OrderRefiner {
    /// One stage's stock before the orders are refined.
    levels: Buffer<Level>,
    arcs: Buffer<BalanceArc>,
    vertices: Buffer<BalanceVertex>,
    /// The vertices that the tree has connected so far, as disjoint sets.
    leaders: Buffer<u32>,
}

impl OrderRefiner {
    /// Takes all the memory that `refine` needs for a plan.
    pub fn make_room(&mut self, plan: &Plan, monitor: &Monitor) -> Step {
        self.levels.resize(plan.periods(), Level::default(), monitor)?;
        self.arcs.clear();
        self.arcs.reserve(plan.cells() + plan.buffer_length(), monitor)?;
        self.vertices.resize(plan.cells() + 1, BalanceVertex::default(), monitor)?;
        self.leaders.resize(plan.cells() + 1, 0, monitor)
    }

    /// Refines orders by row and period. `reach` says how far a stage's orders and stock may be off, in its own unit.
    pub fn refine(&mut self, plan: &Plan, orders: &mut [f64], reach: impl Fn(usize) -> f64) {
        round_to_packs(plan, orders, &reach);
        let precision = Precision::new(plan, orders, Reading::FullPrecision);
        self.arcs.clear();
        for stage in 0..plan.stages() {
            let rounding = precision.of_stage(orders, stage).rounding;
            // Orders that were put on their rules have moved the stock by their noise.
            let rule_noise = rounding * (RULE_NOISE / STOCK_ROUNDING);
            self.add_stock_arcs(plan, orders, stage, reach(stage) + rule_noise, NEGLIGIBLE_ROUNDING_SHARE * rounding);
            plan.feeders(stage).for_each(|row| self.add_order_arcs(plan, orders, row, reach(stage)));
        }

        self.choose_tree(plan, orders);
        self.balance_tree(plan, orders);
        tidy_orders(plan, orders, &reach);
    }

    /// Adds an arc for each of a stage's stocks. A stock that is within `negligible` of its breakpoint stays as it is,
    /// so that refining orders a second time changes nothing.
    fn add_stock_arcs(&mut self, plan: &Plan, orders: &[f64], stage: usize, reach: f64, negligible: f64) {
        fill_levels(plan, orders, stage, StagePrecision::UNROUNDED, &mut self.levels);
        for (period, level) in self.levels.iter().enumerate() {
            let cell = stage * plan.periods() + period;
            let next = if period + 1 < plan.periods() { cell + 1 } else { plan.cells() };
            let breakpoint = NearBreakpoint::of_stock(level, reach).map(|breakpoint| {
                let is_on_it = breakpoint.room.abs() <= negligible;
                if is_on_it { NearBreakpoint { quantity: level.stock, room: 0.0 } } else { breakpoint }
            });
            self.arcs.put(BalanceArc::new([cell, next], level.stock, breakpoint, plan.rows[stage].scale));
        }
    }

    /// Adds an arc for each positive order of a row that has no multiple.
    fn add_order_arcs(&mut self, plan: &Plan, orders: &[f64], index: usize, reach: f64) {
        let row = &plan.rows[index];
        let stage = plan.receiver(index);
        let in_time = &plan.row_of(orders, index)[..row.releases_before(plan.periods())];
        for (period, &order) in in_time.iter().enumerate() {
            if order > 0.0 && row.at(Field::OrderMultiple, period) == 0.0 {
                let from = stage.checked_sub(1).map_or(plan.cells(), |before| before * plan.periods() + period);
                let to = stage * plan.periods() + row.arrival(period);
                let breakpoint = NearBreakpoint::of_order(row, period, order, reach + RULE_NOISE * order);
                let place = (index * plan.periods() + period) as u32;
                self.arcs.put(BalanceArc {
                    order: Some(place),
                    ..BalanceArc::new([from, to], order, breakpoint, row.scale)
                });
            }
        }
    }

    /// Builds the spanning tree with the most room, by Kruskal's method, and shifts every other arc to its breakpoint.
    fn choose_tree(&mut self, plan: &Plan, orders: &mut [f64]) {
        // Among equals, a stock comes before an order, since the stock of each stage leads to the root without a cycle.
        self.arcs.sort_unstable_by(|a, b| b.room.total_cmp(&a.room).then((a.order, a.ends).cmp(&(b.order, b.ends))));
        self.vertices.fill(BalanceVertex::default());
        self.leaders.iter_mut().zip(0..).for_each(|(leader, vertex)| *leader = vertex);

        for index in 0..self.arcs.len() {
            let arc = self.arcs[index];
            if unite(&mut self.leaders, arc.ends) == Union::WithinOneSet {
                self.shift(plan, orders, arc, arc.shift);
                continue;
            }
            for end in arc.ends {
                self.vertices[end as usize].degree += 1;
                self.vertices[end as usize].arcs ^= index as u32;
            }
        }
    }

    /// Shifts each leaf's one tree arc so that the leaf is in balance, and removes it, until only the root is left.
    fn balance_tree(&mut self, plan: &Plan, orders: &mut [f64]) {
        let root = plan.cells();
        for first in 0..root {
            let mut leaf = first;
            while leaf != root && self.vertices[leaf].degree == 1 {
                let BalanceVertex { excess, arcs: index, .. } = self.vertices[leaf];
                let arc = self.arcs[index as usize];
                let [from, to] = arc.ends.map(|end| end as usize);
                self.shift(plan, orders, arc, if leaf == from { excess } else { -excess });

                for end in [from, to] {
                    self.vertices[end].degree -= 1;
                    self.vertices[end].arcs ^= index;
                }
                leaf = if leaf == from { to } else { from };
            }
        }
    }

    /// Adds an amount, in the finest unit of any stage, to the flow on an arc.
    fn shift(&mut self, plan: &Plan, orders: &mut [f64], arc: BalanceArc, amount: f64) {
        let [from, to] = arc.ends;
        self.vertices[from as usize].excess -= amount;
        self.vertices[to as usize].excess += amount;
        if let Some(place) = arc.order {
            orders[place as usize] += amount / plan.rows[place as usize / plan.periods()].scale;
        }
    }
}

impl BalanceArc {
    /// An arc that is no order. It carries `quantity` of a unit that is `scale` of the finest.
    fn new(ends: [usize; 2], quantity: f64, breakpoint: Option<NearBreakpoint>, scale: f64) -> Self {
        let room = breakpoint.map_or(f64::INFINITY, |breakpoint| breakpoint.room * scale);
        let shift = breakpoint.map_or(0.0, |breakpoint| (breakpoint.quantity - quantity) * scale);
        Self { ends: ends.map(|end| end as u32), order: None, room, shift }
    }
}

/// Moves each order that has a multiple to a whole number of packs, if one is within reach.
fn round_to_packs(plan: &Plan, orders: &mut [f64], reach: impl Fn(usize) -> f64) {
    for (index, orders) in orders.chunks_mut(plan.periods()).enumerate() {
        let row = &plan.rows[index];
        let reach = reach(plan.receiver(index));
        for (period, order) in orders.iter_mut().enumerate().filter(|(_, order)| **order > 0.0) {
            let multiple = row.at(Field::OrderMultiple, period);
            let in_packs = nearest_multiple(multiple, *order).unwrap_or(0.0);
            if multiple > 0.0 && (in_packs - *order).abs() <= reach {
                *order = in_packs;
            }
        }
    }
}

/// Drops the orders that only rounding has left, and keeps the others within their minimum and their capacity.
fn tidy_orders(plan: &Plan, orders: &mut [f64], reach: impl Fn(usize) -> f64) {
    let precision = Precision::new(plan, orders, Reading::FullPrecision);
    for stage in 0..plan.stages() {
        let allowance = precision.of_stage(orders, stage).allowance;
        for index in plan.feeders(stage) {
            let row = &plan.rows[index];
            let placed = orders[index * plan.periods()..][..plan.periods()].iter_mut().enumerate();
            for (period, order) in placed.filter(|(_, order)| **order != 0.0) {
                let legal = order.max(row.at(Field::MinimumOrder, period)).min(row.at(Field::Capacity, period));
                let is_free = row.at(Field::OrderMultiple, period) == 0.0;
                *order = if *order <= allowance.min(reach(stage)) {
                    0.0
                } else {
                    tidied(row, period, if is_free { legal } else { *order }, allowance)
                };
            }
        }
    }
}
