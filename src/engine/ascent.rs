//! A quick bound on stages with setups, unit prices and no limits, by dual ascent. It lets a cutoff end a solve early.
//!
//! Paths from the top row to the bottom one need not cross, so the supplies pair up with the demands in their order.
//! Each such *shipment* pays for its cheapest path, with the setups that those before it have left. It then takes
//! from every setup just enough that no path of its own is cheaper. No setup is paid twice, so the sum is a bound.

use crate::faces::ArcCosts;
use crate::math::{greater, lesser};
use crate::model::{Cost, Layout, Vertex};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tolerance::SERIAL_STEP_ROUNDING;
use crate::tuning::engine::LONGEST_ASCENT;
use std::ops::RangeInclusive;

/// An arc, with what is left of its setup.
#[derive(Clone, Copy, Debug)]
struct Link {
    setup: f64,
    price: f64,
}

impl Link {
    const CLOSED: Self = Self { setup: 0.0, price: f64::INFINITY };

    /// Takes what the fall of a shipment's potential along it exceeds the price by.
    #[inline]
    fn charge(&mut self, fall: f64, amount: f64) {
        // Off every path, the excess can be NaN.
        let excess = fall - self.price * amount;
        self.setup -= if excess > 0.0 { lesser(excess, self.setup) } else { 0.0 };
    }
}

/// The arcs that a vertex names: down from it, and both ways between it and the next in its row.
#[derive(Clone, Copy, Debug)]
struct Links {
    down: Link,
    forward: Link,
    backward: Link,
}

/// What a shipment's cheapest path costs with the setups that are left, and with none.
#[derive(Clone, Copy, Debug)]
struct Distance {
    full: f64,
    bare: f64,
}

impl Distance {
    const NONE: Self = Self { full: 0.0, bare: 0.0 };
    const ENDLESS: Self = Self { full: f64::INFINITY, bare: f64::INFINITY };

    #[inline]
    fn over(self, link: Link, amount: f64) -> Self {
        let price = link.price * amount;
        Self { full: self.full + (price + link.setup), bare: self.bare + price }
    }

    #[inline]
    fn or(self, other: Self) -> Self {
        Self { full: lesser(self.full, other.full), bare: lesser(self.bare, other.bare) }
    }
}

#[derive(Debug, Default)]
pub(super) struct Ascent {
    /// By vertex of the upright grid, row by row. So are the lists below, over the columns that a shipment can use.
    links: Buffer<Links>,
    from_source: Buffer<Distance>,
    to_sink: Buffer<Distance>,
    potentials: Buffer<f64>,
}

/// An amount from a column of the top row to one of the bottom row.
struct Shipment {
    source: usize,
    sink: usize,
    amount: f64,
}

impl Ascent {
    /// No flow costs less. It is minus infinity for a grid of another kind.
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
                bound += self.ship(Shipment { source, sink, amount: amount as f64 }, layout, monitor)?;
                needed -= amount;
                left -= amount;
            }
        }

        // Each shipment may misjudge each setup, by the rounding of a sum along a path.
        let steps = if layout.has_backward { self.links.len() } else { layout.rows + layout.columns } as f64;
        let roundings = (2 * layout.columns * self.links.len()) as f64;
        let rounding = SERIAL_STEP_ROUNDING * roundings * steps * steps * largest_cost;
        // Where there is no flow, the general method says why.
        Ok(if bound < f64::INFINITY { bound - rounding } else { f64::NEG_INFINITY })
    }

    /// Returns the size of the most that any arc can cost, unless a cost is of another kind, or flow gains by circling.
    fn read(&mut self, layout: &Layout, costs: &ArcCosts, monitor: &Monitor) -> Step<Option<f64>> {
        let mut largest_cost = 0.0;
        let mut link = |tail: Vertex, head: Vertex| {
            let is_inside = [tail, head].iter().all(|&(row, column)| row < layout.rows && column < layout.columns);
            let Some(arc) = is_inside.then(|| layout.open_arc(costs.grid, tail, head)).flatten() else {
                return Some(Link::CLOSED);
            };
            let Cost::Linear { setup, unit } = costs.of(arc) else { return None };
            largest_cost = greater(largest_cost, setup + unit.abs() * layout.total_supply as f64);
            Some(Link { setup, price: unit })
        };

        self.links.clear();
        for row in 0..layout.rows {
            for column in 0..layout.columns {
                let [here, below, ahead] = [(row, column), (row + 1, column), (row, column + 1)];
                let backward = if layout.has_backward { link(ahead, here) } else { Some(Link::CLOSED) };
                match (link(here, below), link(here, ahead), backward) {
                    (Some(down), Some(forward), Some(backward)) if forward.price + backward.price >= 0.0 => {
                        self.links.push(Links { down, forward, backward }, monitor)?;
                    }
                    _ => return Ok(None),
                }
            }
            monitor.spend(30 * layout.columns)?;
        }
        Ok(Some(largest_cost))
    }

    /// Returns what a shipment pays, and takes its share of the setups.
    fn ship(&mut self, shipment: Shipment, layout: &Layout, monitor: &Monitor) -> Step<f64> {
        let Shipment { source, sink, amount } = shipment;
        let columns = if layout.has_backward { 0..=layout.columns - 1 } else { source..=sink };
        if columns.is_empty() {
            return Ok(f64::INFINITY);
        }
        let area = Area { layout, columns, amount };
        let count = layout.rows * area.width();
        self.from_source.reset(count, Distance::ENDLESS, monitor)?;
        self.to_sink.reset(count, Distance::ENDLESS, monitor)?;

        let start = source - area.columns.start();
        self.from_source[start] = Distance::NONE;
        self.to_sink[count - 1 - (area.columns.end() - sink)] = Distance::NONE;
        area.spread_from_source(&self.links, &mut self.from_source);
        area.spread_to_sink(&self.links, &mut self.to_sink);

        // One potential takes the setups near the sink first, and the other those near the source. Their mean leaves
        // later shipments more than either.
        let paid = self.to_sink[start].full;
        let potential = |(before, after): (&Distance, &Distance)| {
            0.5 * (lesser(after.full, paid - before.bare) + greater(paid - before.full, after.bare))
        };
        self.potentials.clear();
        self.potentials.extend(self.from_source.iter().zip(self.to_sink.iter()).map(potential), monitor)?;
        area.charge(&mut self.links, &self.potentials);
        monitor.spend(6 * count)?;
        Ok(paid)
    }
}

/// The part of the grid that one shipment can use.
struct Area<'a> {
    layout: &'a Layout,
    columns: RangeInclusive<usize>,
    amount: f64,
}

impl Area<'_> {
    fn width(&self) -> usize {
        self.columns.end() + 1 - self.columns.start()
    }

    /// Where a row's part lies among the links.
    fn span(&self, row: usize) -> RangeInclusive<usize> {
        let first = row * self.layout.columns;
        first + self.columns.start()..=first + self.columns.end()
    }

    fn spread_from_source(&self, links: &[Links], distances: &mut [Distance]) {
        let mut above: &[Distance] = &[];
        for (row, here) in distances.chunks_mut(self.width()).enumerate() {
            for ((here, above), links) in here.iter_mut().zip(above).zip(&links[self.span(row.saturating_sub(1))]) {
                *here = above.over(links.down, self.amount);
            }
            let links = &links[self.span(row)];
            self.spread_ahead(here, links, |links| links.forward);
            if self.layout.has_backward {
                self.spread_back(here, links, |links| links.backward);
            }
            above = here;
        }
    }

    fn spread_to_sink(&self, links: &[Links], distances: &mut [Distance]) {
        let mut below: &[Distance] = &[];
        for (row, here) in distances.chunks_mut(self.width()).enumerate().rev() {
            let links = &links[self.span(row)];
            for ((here, below), links) in here.iter_mut().zip(below).zip(links) {
                *here = below.over(links.down, self.amount);
            }
            self.spread_back(here, links, |links| links.forward);
            if self.layout.has_backward {
                self.spread_ahead(here, links, |links| links.backward);
            }
            below = here;
        }
    }

    #[inline]
    fn spread_ahead(&self, row: &mut [Distance], links: &[Links], link: impl Fn(&Links) -> Link) {
        let mut arriving = Distance::ENDLESS;
        for (here, links) in row.iter_mut().zip(links) {
            *here = here.or(arriving);
            arriving = here.over(link(links), self.amount);
        }
    }

    #[inline]
    fn spread_back(&self, row: &mut [Distance], links: &[Links], link: impl Fn(&Links) -> Link) {
        let mut ahead = Distance::ENDLESS;
        for (here, links) in row.iter_mut().zip(links).rev() {
            *here = here.or(ahead.over(link(links), self.amount));
            ahead = *here;
        }
    }

    fn charge(&self, links: &mut [Links], potentials: &[f64]) {
        let width = self.width();
        for (row, here) in potentials.chunks(width).enumerate() {
            let links = &mut links[self.span(row)];
            for ((links, here), below) in links.iter_mut().zip(here).zip(&potentials[(row + 1) * width..]) {
                links.down.charge(here - below, self.amount);
            }
            for (links, pair) in links.iter_mut().zip(here.windows(2)) {
                links.forward.charge(pair[0] - pair[1], self.amount);
                links.backward.charge(pair[1] - pair[0], self.amount);
            }
        }
    }
}

/// With limits or rules, the bound would be true but seldom near.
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
