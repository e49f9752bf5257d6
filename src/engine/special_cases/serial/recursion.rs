//! Zangwill's recursion: the least cost of serving each run of sinks from each vertex, from the last vertex back to the
//! source. A *table* has a value for each run in a column's band, in the order that [`runs`](super::runs) gives.

use super::arcs::{Outgoing, SerialArcs};
use super::runs::{Band, Run, Sinks, runs_among, starting_from_end};
use crate::math::{greater, lesser};
use crate::model::{Cost, Tariff, Vertex};
use crate::runtime::{Buffer, Jagged, Monitor, Step};
use crate::tuning::engine::MOST_TARIFFS_AS_LINES;
use std::ops::Range;

/// A unit price beyond any cost, which still leaves its product with any flow finite.
const PROHIBITIVE_PRICE: f64 = 1e200;

/// The least costs that the recursion has found, and its scratch tables.
#[derive(Debug, Default)]
pub(super) struct Zangwill {
    tables: RunTables,
    /// The least cost of serving a sink and all later sinks from the top row, which never carries any other run. There
    /// is a list for each column, from the last column to the first, with an entry for each sink from the band's
    /// `first` up to and including its `end`.
    top_row: Jagged<f64>,
    /// The table of each run's demand, for the present column.
    demands: Buffer<f64>,
    /// The table of the cost of serving each run by way of the arc down from the present vertex.
    down: Buffer<f64>,
    /// The table of the cost of serving each run by way of the arc forward from the present vertex. In the top row, the
    /// buffer holds only the runs that end at the last sink.
    forward: Buffer<f64>,
    /// A table of the next column, without the runs that lie outside the present column's band.
    onward: Buffer<f64>,
}

/// The arcs, sinks and bands that the recursion works on.
#[derive(Clone, Copy)]
pub(super) struct SerialInstance<'c, 'a, 'o> {
    pub arcs: &'c SerialArcs<'a, 'o>,
    pub sinks: &'c Sinks,
    /// The band of each column.
    pub bands: &'c [Band],
}

impl Zangwill {
    /// Finds the least cost of serving each run in a column's band from each vertex of the column.
    pub fn fill(&mut self, instance: SerialInstance, monitor: &Monitor) -> Step {
        let rows = instance.arcs.layout.rows;
        self.tables.lay_out(rows, instance.bands, monitor)?;
        self.top_row.clear();
        for (column, &band) in instance.bands.iter().enumerate().rev() {
            if instance.bands.get(column + 1).is_none_or(|next| next.end != band.end) {
                self.demands.clear();
            }
            instance.sinks.extend_demands(band, &mut self.demands, monitor)?;
            for row in (1..rows).rev() {
                self.fill_vertex((row, column), instance, monitor)?;
            }
            self.fill_top_vertex(column, instance, monitor)?;
        }
        Ok(())
    }

    /// The least cost of serving a run from a vertex. The cost is infinite if no path allows that, or the bands show
    /// that no optimum does it.
    #[inline]
    pub fn least_cost(&self, instance: SerialInstance, (row, column): Vertex, run: Run) -> f64 {
        let band = instance.bands[column];
        let cost = if row == 0 {
            let by_first_sink = &self.top_row[instance.bands.len() - 1 - column];
            run.first.checked_sub(band.first).and_then(|place| by_first_sink.get(place))
        } else {
            band.place(run).map(|place| &self.tables.of((row, column))[place])
        };
        cost.copied().unwrap_or(f64::INFINITY)
    }

    /// The least cost of sending a run along an arc and on to its sinks. Sending no run costs nothing.
    #[inline]
    pub fn cost_of_sending(&self, instance: SerialInstance, run: Option<Run>, arc: &Option<Outgoing>) -> f64 {
        let Some(run) = run else { return 0.0 };
        let Some(arc) = arc else { return f64::INFINITY };
        self.least_cost(instance, arc.head, run) + arc.cost.at(instance.sinks.demand(run)).unwrap_or(f64::INFINITY)
    }

    /// Fills the table of a vertex under the top row.
    fn fill_vertex(&mut self, vertex: Vertex, instance: SerialInstance, monitor: &Monitor) -> Step {
        let (row, column) = vertex;
        let band = instance.bands[column];
        let [down, forward] = instance.arcs.leaving(vertex);
        self.send_down(band, down, monitor)?;
        self.send_forward(band, forward, instance.bands, monitor)?;

        // A sink serves itself for nothing, which is entered as the cost of sending that sink's run down.
        if row + 1 == instance.arcs.layout.rows && instance.sinks.columns.get(band.first) == Some(&column) {
            self.down[starting_from_end(band.len()).start] = 0.0;
        }

        let span = self.tables.span(vertex);
        let least = &mut self.tables.least[span];
        for (least, (&down, &forward)) in least.iter_mut().zip(self.down.iter().zip(self.forward.iter())) {
            *least = lesser(down, forward);
        }
        try_splits(least, &self.down, &self.forward, band.len());
        monitor.spend(least.len() * band.len() / 2 + 100)
    }

    /// Adds a column's list to `top_row`.
    fn fill_top_vertex(&mut self, column: usize, instance: SerialInstance, monitor: &Monitor) -> Step {
        let band = instance.bands[column];
        let [down, forward] = instance.arcs.leaving((0, column));
        self.send_down(band, down, monitor)?;
        self.forward.clear();
        for first in band.first..=band.end {
            let cost = self.cost_of_sending(instance, instance.sinks.from(first), &forward);
            self.forward.push(cost, monitor)?;
        }

        for (place, &all_forward) in self.forward.iter().enumerate() {
            let later = &self.forward[place + 1..];
            let down_parts = if later.is_empty() { &[] } else { &self.down[starting_from_end(later.len())] };
            let splits = down_parts.iter().zip(later).map(|(down, forward)| down + forward);
            self.top_row.items.push(splits.fold(all_forward, lesser), monitor)?;
        }
        self.top_row.close(monitor)
    }

    /// Fills the table `down` for a vertex with this arc down.
    fn send_down(&mut self, band: Band, arc: Option<Outgoing>, monitor: &Monitor) -> Step {
        self.down.reset(runs_among(band.len()), f64::INFINITY, monitor)?;
        if let Some(Outgoing { head, cost, .. }) = arc {
            add_costs(cost, &self.demands, self.tables.of(head), &mut self.down);
        }
        Ok(())
    }

    /// Fills the table `forward` for a vertex with this arc forward.
    fn send_forward(&mut self, band: Band, arc: Option<Outgoing>, bands: &[Band], monitor: &Monitor) -> Step {
        self.forward.reset(runs_among(band.len()), f64::INFINITY, monitor)?;
        let Some(Outgoing { head, cost, .. }) = arc else { return Ok(()) };
        let (_, next_column) = head;
        let next = bands[next_column];
        let mut onward = self.tables.of(head);
        if next.end != band.end {
            self.onward.clear();
            for first in (next.first..band.end).rev() {
                self.onward.append(&onward[starting_from_end(next.end - first)][..band.end - first], monitor)?;
            }
            onward = &self.onward;
        }
        add_costs(cost, &self.demands, onward, &mut self.forward);
        Ok(())
    }
}

/// Lowers the cost of each run in a band of this many `sinks` to that of sending an earlier part down and the rest
/// forward. This function is the hot loop, and runs faster when it is not inlined.
#[inline(never)]
fn try_splits(least: &mut [f64], down: &[f64], forward: &[f64], sinks: usize) {
    for length in 2..=sinks {
        let runs = &mut least[starting_from_end(length)];
        let down_parts = &down[starting_from_end(length)][..length - 1];
        for (last_down, &down_cost) in down_parts.iter().enumerate().filter(|(_, cost)| **cost < f64::INFINITY) {
            let longer_runs = &mut runs[last_down + 1..];
            let forward_parts = &forward[starting_from_end(longer_runs.len())];
            for (least, forward_cost) in longer_runs.iter_mut().zip(forward_parts) {
                *least = lesser(*least, down_cost + forward_cost);
            }
        }
    }
}

/// Sets each entry of `out`, which must be infinite, to the arc's cost of carrying a run's demand, plus the run's cost
/// `onward` from the arc's head.
fn add_costs(cost: Cost, demands: &[f64], onward: &[f64], out: &mut [f64]) {
    match cost {
        Cost::Linear { setup, unit } => {
            for ((out, demand), onward) in out.iter_mut().zip(demands).zip(onward) {
                *out = lesser(*out, setup + unit * demand + onward);
            }
        }
        Cost::Tariffs(table) if table.len() <= MOST_TARIFFS_AS_LINES && is_least_of_its_lines(table) => {
            for tariff in table {
                let start = tariff.start as f64;
                let value = tariff.value.value();
                for ((out, &demand), onward) in out.iter_mut().zip(demands).zip(onward) {
                    // Before the tariff's start, the value of its line would be mostly rounding, so the line gets a
                    // prohibitive price there.
                    let past = demand - start;
                    *out = lesser(*out, value + greater(tariff.price * past, -PROHIBITIVE_PRICE * past) + onward);
                }
            }
        }
        _ => {
            for ((out, &demand), onward) in out.iter_mut().zip(demands).zip(onward) {
                *out = cost.at(demand as i64).unwrap_or(f64::INFINITY) + onward;
            }
        }
    }
}

/// Whether a concave cost is the least of its tariffs' lines. That holds unless some tariff covers only a single flow.
fn is_least_of_its_lines(table: &[Tariff]) -> bool {
    table.windows(2).all(|pair| pair[0].start + 1 < pair[1].start)
}

/// The table of least costs of each vertex under the top row, stored column by column.
#[derive(Debug, Default)]
struct RunTables {
    least: Buffer<f64>,
    /// For each column, the place in `least` of its table for row 1. The tables of the lower rows follow that one.
    firsts: Buffer<Range<usize>>,
}

impl RunTables {
    fn lay_out(&mut self, rows: usize, bands: &[Band], monitor: &Monitor) -> Step {
        self.firsts.clear();
        let mut start = 0;
        for band in bands {
            self.firsts.push(start..start + runs_among(band.len()), monitor)?;
            start += (rows - 1) * runs_among(band.len());
        }
        self.least.resize(start, f64::INFINITY, monitor)
    }

    /// The place in `least` of a vertex's table.
    #[inline]
    fn span(&self, (row, column): Vertex) -> Range<usize> {
        let first = &self.firsts[column];
        let start = first.start + (row - 1) * first.len();
        start..start + first.len()
    }

    #[inline]
    fn of(&self, vertex: Vertex) -> &[f64] {
        &self.least[self.span(vertex)]
    }
}
