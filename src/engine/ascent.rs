//! A quick lower bound by dual ascent, for stages with setups, unit prices and no limits. The bound lets the caller's
//! cutoff end a solve early.
//!
//! Paths from the top row to the bottom one need not cross, so the supplies pair up with the demands in their order.
//! Each such pair is a *shipment*. In turn, each shipment pays for its cheapest path, at the *residual* setups that the
//! earlier shipments have left. The shipment then takes from every residual setup just enough that no other path is
//! cheaper for it. No setup is paid twice, so the sum of the payments is a lower bound.

use crate::faces::ArcCosts;
use crate::math::{greater, lesser};
use crate::model::{Cost, Layout, Vertex};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tolerance::SERIAL_STEP_ROUNDING;
use crate::tuning::engine::LONGEST_ASCENT;
use std::ops::RangeInclusive;

/// An arc's unit price, and the part of its setup that no shipment has taken yet.
#[derive(Clone, Copy, Debug)]
struct ResidualArc {
    setup: f64,
    price: f64,
}

impl ResidualArc {
    const CLOSED: Self = Self { setup: 0.0, price: f64::INFINITY };

    /// Takes a shipment's share from the residual setup. The share is the `fall` of the shipment's potential along the
    /// arc, less the price of carrying `amount` units.
    #[inline]
    fn charge(&mut self, fall: f64, amount: f64) {
        // On an arc that lies on no path of the shipment, the excess can be NaN.
        let excess = fall - self.price * amount;
        self.setup -= if excess > 0.0 { lesser(excess, self.setup) } else { 0.0 };
    }
}

/// The arcs of one vertex: the arc down from it, and the arcs both ways between it and the next vertex in its row.
#[derive(Clone, Copy, Debug)]
struct VertexArcs {
    down: ResidualArc,
    forward: ResidualArc,
    backward: ResidualArc,
}

/// The cost of a shipment's cheapest path between two vertices, with the residual setups and with no setups.
#[derive(Clone, Copy, Debug)]
struct Distance {
    with_setups: f64,
    without_setups: f64,
}

impl Distance {
    const ZERO: Self = Self { with_setups: 0.0, without_setups: 0.0 };
    const INFINITE: Self = Self { with_setups: f64::INFINITY, without_setups: f64::INFINITY };

    /// The distance after one more arc, for a shipment of `amount` units.
    #[inline]
    fn extended_by(self, arc: ResidualArc, amount: f64) -> Self {
        let price = arc.price * amount;
        Self { with_setups: self.with_setups + (price + arc.setup), without_setups: self.without_setups + price }
    }

    #[inline]
    fn min(self, other: Self) -> Self {
        Self {
            with_setups: lesser(self.with_setups, other.with_setups),
            without_setups: lesser(self.without_setups, other.without_setups),
        }
    }
}

/// The memory of the dual ascent, which is kept for the next solve.
#[derive(Debug, Default)]
pub(super) struct DualAscent {
    /// The arcs of each vertex of the upright grid, row by row.
    arcs: Buffer<VertexArcs>,
    /// The distance from the present shipment's source to each vertex of its [`ShipmentArea`], row by row.
    from_source: Buffer<Distance>,
    /// The distance from each vertex of the present shipment's area to its sink, row by row.
    to_sink: Buffer<Distance>,
    /// The present shipment's dual value at each vertex of its area, row by row.
    potentials: Buffer<f64>,
}

/// An amount that goes from a source in the top row to a sink in the bottom row. Both are given by their columns.
struct Shipment {
    source: usize,
    sink: usize,
    amount: f64,
}

impl DualAscent {
    /// A lower bound on the cost of every flow. The bound is minus infinity if the grid does not suit the ascent, or
    /// has no flow.
    pub fn bound(&mut self, layout: &Layout, costs: &ArcCosts, monitor: &Monitor) -> Step<f64> {
        let supply = |vertex| layout.supply(costs.grid, vertex);
        let bottom = layout.rows - 1;
        if !has_suitable_shape(layout, costs) {
            return Ok(f64::NEG_INFINITY);
        }
        let Some(largest_cost) = self.read(layout, costs, monitor)? else { return Ok(f64::NEG_INFINITY) };

        let mut bound = 0.0;
        let mut sources = (0..layout.columns).filter(|&column| supply((0, column)) > 0);
        let mut source = 0;
        let mut left = 0;
        for sink in 0..layout.columns {
            let mut needed = -supply((bottom, sink));
            while needed > 0 {
                if left == 0 {
                    let next = sources.next();
                    source = next.unwrap_or(sink);
                    left = next.map_or(needed, |column| supply((0, column)));
                }
                let amount = needed.min(left);
                let shipment = Shipment { source, sink, amount: amount as f64 };
                bound += self.ship(shipment, layout, monitor)?;
                needed -= amount;
                left -= amount;
            }
        }

        // Each shipment may misjudge each setup, by the rounding of a sum along a path.
        let steps = if layout.has_backward { self.arcs.len() } else { layout.rows + layout.columns } as f64;
        let roundings = (2 * layout.columns * self.arcs.len()) as f64;
        let rounding = SERIAL_STEP_ROUNDING * roundings * steps * steps * largest_cost;
        // Where there is no flow, the general method says why.
        Ok(if bound < f64::INFINITY { bound - rounding } else { f64::NEG_INFINITY })
    }

    /// Reads every arc's setup and price, and returns a limit on the size of any one arc's cost. Returns `None` if some
    /// cost is not a setup and a unit price, or if flow gains by circling on opposite arcs.
    fn read(&mut self, layout: &Layout, costs: &ArcCosts, monitor: &Monitor) -> Step<Option<f64>> {
        let mut largest_cost = 0.0;
        let mut read_arc = |tail: Vertex, head: Vertex| {
            let is_inside = [tail, head].iter().all(|&(row, column)| row < layout.rows && column < layout.columns);
            let Some(arc) = is_inside.then(|| layout.open_arc(costs.grid, tail, head)).flatten() else {
                return Some(ResidualArc::CLOSED);
            };
            let Cost::Linear { setup, unit } = costs.of(arc) else { return None };
            largest_cost = greater(largest_cost, setup + unit.abs() * layout.total_supply as f64);
            Some(ResidualArc { setup, price: unit })
        };

        self.arcs.clear();
        for row in 0..layout.rows {
            for column in 0..layout.columns {
                let [here, below, ahead] = [(row, column), (row + 1, column), (row, column + 1)];
                let backward = if layout.has_backward { read_arc(ahead, here) } else { Some(ResidualArc::CLOSED) };
                match (read_arc(here, below), read_arc(here, ahead), backward) {
                    (Some(down), Some(forward), Some(backward)) if forward.price + backward.price >= 0.0 => {
                        self.arcs.push(VertexArcs { down, forward, backward }, monitor)?;
                    }
                    _ => return Ok(None),
                }
            }
            monitor.spend(30 * layout.columns)?;
        }
        Ok(Some(largest_cost))
    }

    /// Returns what a shipment pays for its cheapest path, and takes the shipment's share of the residual setups.
    fn ship(&mut self, shipment: Shipment, layout: &Layout, monitor: &Monitor) -> Step<f64> {
        let Shipment { source, sink, amount } = shipment;
        let columns = if layout.has_backward { 0..=layout.columns - 1 } else { source..=sink };
        if columns.is_empty() {
            return Ok(f64::INFINITY);
        }
        let area = ShipmentArea { layout, columns, amount };
        let count = layout.rows * area.width();
        self.from_source.reset(count, Distance::INFINITE, monitor)?;
        self.to_sink.reset(count, Distance::INFINITE, monitor)?;

        let start = source - area.columns.start();
        let end = count - 1 - (area.columns.end() - sink);
        self.from_source[start] = Distance::ZERO;
        self.to_sink[end] = Distance::ZERO;
        area.find_distances_from_source(&self.arcs, &mut self.from_source);
        area.find_distances_to_sink(&self.arcs, &mut self.to_sink);

        // The potential is the mean of two: one takes the setups near the sink first, and the other those near the
        // source. The mean leaves more to later shipments than either does.
        let paid = self.to_sink[start].with_setups;
        let potential = |(before, after): (&Distance, &Distance)| {
            0.5 * (lesser(after.with_setups, paid - before.without_setups)
                + greater(paid - before.with_setups, after.without_setups))
        };
        self.potentials.clear();
        self.potentials.extend(self.from_source.iter().zip(self.to_sink.iter()).map(potential), monitor)?;
        area.charge(&mut self.arcs, &self.potentials);
        monitor.spend(6 * count)?;
        Ok(paid)
    }
}

/// The part of the grid that one shipment can use.
struct ShipmentArea<'a> {
    layout: &'a Layout,
    columns: RangeInclusive<usize>,
    amount: f64,
}

impl ShipmentArea<'_> {
    fn width(&self) -> usize {
        self.columns.end() + 1 - self.columns.start()
    }

    /// The indices in [`DualAscent::arcs`] of the area's vertices in one row.
    fn span(&self, row: usize) -> RangeInclusive<usize> {
        let first = row * self.layout.columns;
        first + self.columns.start()..=first + self.columns.end()
    }

    /// Fills in the distance from the source to each vertex. On entry, only the source's distance is finite.
    fn find_distances_from_source(&self, arcs: &[VertexArcs], distances: &mut [Distance]) {
        let mut above: &[Distance] = &[];
        for (row, here) in distances.chunks_mut(self.width()).enumerate() {
            for ((here, above), arcs) in here.iter_mut().zip(above).zip(&arcs[self.span(row.saturating_sub(1))]) {
                *here = above.extended_by(arcs.down, self.amount);
            }
            let arcs = &arcs[self.span(row)];
            self.relax_left_to_right(here, arcs, |arcs| arcs.forward);
            if self.layout.has_backward {
                self.relax_right_to_left(here, arcs, |arcs| arcs.backward);
            }
            above = here;
        }
    }

    /// Fills in the distance from each vertex to the sink. On entry, only the sink's distance is finite.
    fn find_distances_to_sink(&self, arcs: &[VertexArcs], distances: &mut [Distance]) {
        let mut below: &[Distance] = &[];
        for (row, here) in distances.chunks_mut(self.width()).enumerate().rev() {
            let arcs = &arcs[self.span(row)];
            for ((here, below), arcs) in here.iter_mut().zip(below).zip(arcs) {
                *here = below.extended_by(arcs.down, self.amount);
            }
            self.relax_right_to_left(here, arcs, |arcs| arcs.forward);
            if self.layout.has_backward {
                self.relax_left_to_right(here, arcs, |arcs| arcs.backward);
            }
            below = here;
        }
    }

    /// Lowers each distance in a row by way of its left neighbour. `arc` picks the arc that joins the two vertices.
    #[inline]
    fn relax_left_to_right(&self, row: &mut [Distance], arcs: &[VertexArcs], arc: impl Fn(&VertexArcs) -> ResidualArc) {
        let mut arriving = Distance::INFINITE;
        for (here, arcs) in row.iter_mut().zip(arcs) {
            *here = here.min(arriving);
            arriving = here.extended_by(arc(arcs), self.amount);
        }
    }

    /// Lowers each distance in a row by way of its right neighbour. `arc` picks the arc that joins the two vertices.
    #[inline]
    fn relax_right_to_left(&self, row: &mut [Distance], arcs: &[VertexArcs], arc: impl Fn(&VertexArcs) -> ResidualArc) {
        let mut ahead = Distance::INFINITE;
        for (here, arcs) in row.iter_mut().zip(arcs).rev() {
            *here = here.min(ahead.extended_by(arc(arcs), self.amount));
            ahead = *here;
        }
    }

    /// Takes the shipment's share from the residual setup of every arc in the area.
    fn charge(&self, arcs: &mut [VertexArcs], potentials: &[f64]) {
        let width = self.width();
        for (row, here) in potentials.chunks(width).enumerate() {
            let arcs = &mut arcs[self.span(row)];
            for ((arcs, here), below) in arcs.iter_mut().zip(here).zip(&potentials[(row + 1) * width..]) {
                arcs.down.charge(here - below, self.amount);
            }
            for (arcs, pair) in arcs.iter_mut().zip(here.windows(2)) {
                arcs.forward.charge(pair[0] - pair[1], self.amount);
                arcs.backward.charge(pair[1] - pair[0], self.amount);
            }
        }
    }
}

/// Whether a grid's shape suits the ascent: several stages on a short horizon, with all sources in the top row and all
/// sinks in the bottom row. With limits or order rules, the bound would be true but seldom near the optimum.
fn has_suitable_shape(layout: &Layout, costs: &ArcCosts) -> bool {
    let grid = costs.grid;
    let has_extras = layout.has_limits || layout.has_rules || layout.has_up || layout.has_diagonal;
    let has_costs_outside = layout.is_trimmed(grid) && (grid.may_circle() || costs.has_oracle());
    if has_extras || has_costs_outside || layout.rows <= 2 || layout.columns > LONGEST_ASCENT {
        return false;
    }

    let in_row = |row| (0..layout.columns).map(|column| layout.supply(grid, (row, column))).sum::<i64>();
    in_row(0) == layout.total_supply && in_row(layout.rows - 1) == -layout.total_supply
}

#[cfg(test)]
mod tests;
