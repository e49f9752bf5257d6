//! The least cost of serving each run of sinks from each vertex, from the last vertex back to the source.

use super::arcs::{Arcs, Outgoing};
use super::runs::{Run, Runs, runs_among, starting_from_end};
use crate::math::{greater, lesser};
use crate::model::{Cost, Tariff, Vertex};
use crate::runtime::{Buffer, Step, Watch};
use crate::tuning::engine::MOST_TARIFFS_AS_LINES;
use std::ops::Range;

/// A unit price beyond any cost, which still leaves its product with any flow finite.
const PROHIBITIVE_PRICE: f64 = 1e200;

#[derive(Debug, Default)]
pub(super) struct Recursion {
    tables: Tables,
    /// Tables of the cost of sending a whole run down, and forward, from the current vertex.
    down: Buffer<f64>,
    forward: Buffer<f64>,
}

impl Recursion {
    pub fn fill(&mut self, arcs: &Arcs, runs: &Runs, watch: &Watch) -> Step {
        self.tables.lay_out(arcs.layout.rows, arcs.layout.columns, runs, watch)?;
        for row in (0..arcs.layout.rows).rev() {
            for column in (0..arcs.layout.columns).rev() {
                self.fill_vertex((row, column), arcs, runs, watch)?;
            }
        }
        Ok(())
    }

    /// A table of the least cost of serving each run from a vertex. It ends before the runs that start further left.
    #[inline]
    pub fn least_costs(&self, vertex: Vertex) -> &[f64] {
        self.tables.of(vertex)
    }

    fn fill_vertex(&mut self, vertex: Vertex, arcs: &Arcs, runs: &Runs, watch: &Watch) -> Step {
        let (row, column) = vertex;
        let span = self.tables.span(vertex);
        let [down, forward] = arcs.leaving(vertex);
        for (sent, arc) in [(&mut self.down, down), (&mut self.forward, forward)] {
            sent.reset(span.len(), f64::INFINITY, watch)?;
            if let Some(Outgoing { head, cost, .. }) = arc {
                let onward = self.tables.of(head);
                add_costs(cost, &runs.demands[..onward.len()], onward, sent);
            }
        }

        // A sink serves itself for nothing, as if that went down.
        let first_sink = self.tables.columns[column].first_sink;
        if row + 1 == arcs.layout.rows && runs.sinks.get(first_sink) == Some(&column) {
            self.down[runs.place(Run { first: first_sink, last: first_sink })] = 0.0;
        }

        let sinks = runs.sinks.len() - first_sink;
        let least = &mut self.tables.least[span];
        for (least, (&down, &forward)) in least.iter_mut().zip(self.down.iter().zip(self.forward.iter())) {
            *least = lesser(down, forward);
        }
        if row == 0 {
            try_splits_to_last_sink(least, &self.down, &self.forward, sinks);
        } else {
            try_splits(least, &self.down, &self.forward, sinks);
        }
        watch.spend(least.len() * sinks)
    }
}

/// Lowers each run among the last `sinks` to the cost of sending an earlier part down and the rest forward.
/// It is the hot loop, and runs faster as a function of its own.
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

/// The same for just the runs that reach the last sink, which are all that the top row ever holds.
fn try_splits_to_last_sink(least: &mut [f64], down: &[f64], forward: &[f64], sinks: usize) {
    let whole_run = |length: usize| starting_from_end(length).end - 1;
    for length in 2..=sinks {
        let splits = down[starting_from_end(length)].iter().zip((1..length).rev());
        let costs = splits.map(|(down_cost, rest)| down_cost + forward[whole_run(rest)]);
        least[whole_run(length)] = costs.fold(least[whole_run(length)], lesser);
    }
}

/// Lowers each of `out` to the cost of carrying a demand, plus what it costs from there `onward`.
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
                    // Before its start a line would be mostly rounding, so it is priced out there.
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

/// A concave cost is the least of its lines, unless a line stands for a single flow.
fn is_least_of_its_lines(table: &[Tariff]) -> bool {
    table.windows(2).all(|pair| pair[0].start + 1 < pair[1].start)
}

/// A table for each vertex, row by row.
#[derive(Debug, Default)]
struct Tables {
    least: Buffer<f64>,
    columns: Buffer<Column>,
    /// The length of one row's tables together.
    row_length: usize,
}

#[derive(Clone, Copy, Debug)]
struct Column {
    /// The first sink in this column or after it.
    first_sink: usize,
    /// Where its table lies among those of a row.
    start: usize,
    length: usize,
}

impl Tables {
    /// Gives each vertex a table of infinite costs.
    fn lay_out(&mut self, rows: usize, columns: usize, runs: &Runs, watch: &Watch) -> Step {
        self.columns.clear();
        self.row_length = 0;
        for column in 0..columns {
            let first_sink = runs.sinks.partition_point(|&sink| sink < column);
            let length = runs_among(runs.sinks.len() - first_sink);
            self.columns.push(Column { first_sink, start: self.row_length, length }, watch)?;
            self.row_length += length;
        }
        self.least.reset(rows * self.row_length, f64::INFINITY, watch)
    }

    #[inline]
    fn span(&self, (row, column): Vertex) -> Range<usize> {
        let column = self.columns[column];
        let start = row * self.row_length + column.start;
        start..start + column.length
    }

    #[inline]
    fn of(&self, vertex: Vertex) -> &[f64] {
        &self.least[self.span(vertex)]
    }
}
