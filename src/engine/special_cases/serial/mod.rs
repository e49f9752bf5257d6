//! Serial stages with one source, no limits and a short horizon, by Zangwill's O(L T⁴) recursion.
//!
//! An extreme flow is then a tree, and each of its arcs carries the demand of a run of periods. At a vertex,
//! the earlier part of the run goes down and the later part forward.

use crate::engine::tolerance::Answer;
use crate::faces::Prices;
use crate::math::{Piece, greater, lesser};
use crate::model::{ArcId, Cost, Layout};
use crate::runtime::{Buffer, Halt, Step, Watch};

/// Beyond this many periods, the recursion's lead over the general method is no longer wide.
const LONGEST_HORIZON: usize = 56;
/// A price beyond any cost.
const WALL: f64 = 1e200;

/// A table has a value for each run of sinks: first all runs that start at the last sink, then those
/// that start at the one before, and so on. The runs that a column can still serve are therefore a prefix.
#[derive(Debug, Default)]
pub(crate) struct ShortSerial {
    /// The column of each sink.
    sinks: Buffer<usize>,
    /// By vertex: the costs of its two arcs, where they are a setup and a price.
    lines: Buffer<[Option<Cost<'static>>; 2]>,
    curve: Buffer<Piece>,
    /// A table of each run's demand.
    demands: Buffer<f64>,
    /// For each vertex, a table of the least cost of serving a run from there.
    least: Buffer<f64>,
    /// For each column: the first sink in it or after it, and where its table starts within a row's.
    columns: Buffer<(usize, usize)>,
    /// Tables of the cost of sending a run down, and forward, from the current vertex.
    ways: [Buffer<f64>; 2],
    /// The vertices that the tree has reached, and those still to be followed, each with its run.
    is_reached: Buffer<bool>,
    pending: Buffer<((usize, usize), [usize; 2])>,
}

impl ShortSerial {
    /// Writes the optimum of a grid with one tree to `flow`, which holds zeros, and returns its cost above that
    /// of no flow. Returns `None`, and leaves zeros, if the grid is not of this shape or has no flow.
    pub fn solve(
        &mut self,
        layout: &Layout,
        prices: &mut Prices,
        flow: &mut [i64],
        watch: &Watch,
    ) -> Result<Option<Answer>, Halt> {
        let (grid, rows, columns) = (prices.grid, layout.rows, layout.columns);
        let demand = |column: usize| -layout.supply(grid, (rows - 1, column));
        if columns > LONGEST_HORIZON || (0..columns).map(demand).sum::<i64>() != layout.total_supply {
            return Ok(None);
        }
        let Some(revenue) = self.read_costs(layout, prices, watch)? else { return Ok(None) };
        self.sinks.clear();
        (0..columns).filter(|&column| demand(column) > 0).try_for_each(|column| self.sinks.push(column, watch))?;
        self.demands.clear();
        for first in (0..self.sinks.len()).rev() {
            let mut total = 0;
            self.demands.extend(
                self.sinks[first..].iter().map(|&column| {
                    total += demand(column);
                    total as f64
                }),
                watch,
            )?;
        }
        self.columns.clear();
        let mut start = 0;
        for column in 0..=columns {
            let first = self.sinks.partition_point(|&sink| sink < column);
            self.columns.push((first, start), watch)?;
            start += self.table_length(first);
        }
        self.least.reset(rows * start, f64::INFINITY, watch)?;
        for vertex in (0..rows).rev().flat_map(|row| (0..columns).rev().map(move |column| (row, column))) {
            self.fill(layout, prices, vertex, watch)?;
        }
        let cost = self.least[self.table((0, 0)).start + self.place([0, self.sinks.len() - 1])];
        let is_tree = cost < f64::INFINITY && self.follow(layout, prices, flow, watch)?;
        if !is_tree {
            flow.fill(0);
        }
        // A run's cost is a sum along one path, and each step rounds it a few times.
        let doubt = 4.0 * f64::EPSILON * (rows + columns) as f64 * (cost.abs() + 2.0 * revenue);
        Ok(is_tree.then_some(Answer { cost, doubt }))
    }

    /// Learns the oracle's costs, and returns the most that the negative parts of all costs can come to.
    /// Returns `None` if some cost does not suit the recursion.
    fn read_costs(&mut self, layout: &Layout, prices: &mut Prices, watch: &Watch) -> Result<Option<f64>, Halt> {
        self.lines.reset(layout.rows * layout.columns, [None; 2], watch)?;
        let mut revenue = 0.0;
        for (index, lines) in self.lines.iter_mut().enumerate() {
            let arcs = Self::arcs(layout, prices, (index / layout.columns, index % layout.columns));
            for (line, (arc, _)) in lines.iter_mut().zip(arcs).filter_map(|(line, arc)| Some((line, arc?))) {
                let Some(cost) = prices.plain_cost(arc, layout.total_supply, &mut self.curve, watch)? else {
                    return Ok(None);
                };
                if let Cost::Linear { setup, unit } = cost {
                    *line = Some(Cost::Linear { setup, unit });
                }
                revenue += cost.revenue(layout.total_supply);
            }
        }
        Ok(Some(revenue))
    }

    /// The number of runs that start at sink `first` or later.
    fn table_length(&self, first: usize) -> usize {
        (self.sinks.len() - first) * (self.sinks.len() - first + 1) / 2
    }

    fn place(&self, [first, last]: [usize; 2]) -> usize {
        self.table_length(first + 1) + last - first
    }

    fn table(&self, (row, column): (usize, usize)) -> std::ops::Range<usize> {
        let ((first, start), row_length) = (self.columns[column], self.columns[self.columns.len() - 1].1);
        row * row_length + start..row * row_length + start + self.table_length(first)
    }

    /// The open arcs down and forward from a vertex, each with its head.
    fn arcs(layout: &Layout, prices: &Prices, (row, column): (usize, usize)) -> [Option<(ArcId, (usize, usize))>; 2] {
        [(row + 1, column), (row, column + 1)].map(|head| {
            let arc = (head.0 < layout.rows && head.1 < layout.columns).then(|| layout.arc((row, column), head))??;
            prices.grid.is_open(arc).then_some((arc, head))
        })
    }

    fn fill(&mut self, layout: &Layout, prices: &Prices, vertex: (usize, usize), watch: &Watch) -> Step {
        let (table, first, count) = (self.table(vertex), self.columns[vertex.1].0, self.sinks.len());
        for (way, arc) in Self::arcs(layout, prices, vertex).into_iter().enumerate() {
            self.ways[way].reset(table.len(), f64::INFINITY, watch)?;
            if let Some((arc, head)) = arc {
                let onward = &self.least[self.table(head)];
                let cost = self.lines[vertex.0 * layout.columns + vertex.1][way].unwrap_or(prices.cost(arc));
                add_costs(cost, &self.demands[..onward.len()], onward, &mut self.ways[way]);
            }
        }
        if vertex.0 + 1 == layout.rows && self.sinks.get(first) == Some(&vertex.1) {
            let own = self.place([first, first]);
            self.ways[0][own] = 0.0;
        }
        let ([down, forward], least) = (&self.ways, &mut self.least[table]);
        least
            .iter_mut()
            .zip(down.iter().zip(forward.iter()))
            .for_each(|(least, (&down, &forward))| *least = lesser(down, forward));
        // The runs that start `length` sinks from the end begin at the triangular number before it.
        for length in 2..=count - first {
            let start = length * (length - 1) / 2;
            for (rest, &cost) in (1..length).rev().zip(&down[start..]).filter(|(_, cost)| **cost < f64::INFINITY) {
                // The top row only ever holds runs that reach the last sink.
                let skipped = if vertex.0 == 0 { rest - 1 } else { 0 };
                let (runs, later) = (
                    &mut least[start + length - rest + skipped..start + length],
                    &forward[rest * (rest - 1) / 2 + skipped..],
                );
                runs.iter_mut().zip(later).for_each(|(least, later)| *least = lesser(*least, cost + later));
            }
        }
        watch.spend(least.len() * (count - first))
    }

    /// Writes the cheapest tree's flow. Returns false if two of its branches meet, which only a tie allows.
    fn follow(&mut self, layout: &Layout, prices: &Prices, flow: &mut [i64], watch: &Watch) -> Step<bool> {
        self.is_reached.reset(layout.rows * layout.columns, false, watch)?;
        self.pending.assign(&[((0, 0), [0, self.sinks.len() - 1])], watch)?;
        while let Some((vertex, [first, last])) = self.pending.pop() {
            if std::mem::replace(&mut self.is_reached[vertex.0 * layout.columns + vertex.1], true) {
                return Ok(false);
            }
            let arcs = Self::arcs(layout, prices, vertex);
            // Sinks before `split` go down, or are this vertex itself.
            let parts = |split: usize| {
                [(first..split), (split..last + 1)].map(|part| (!part.is_empty()).then(|| [part.start, part.end - 1]))
            };
            let cost = |run: Option<[usize; 2]>, way: usize| {
                let Some(place) = run.map(|run| self.place(run)) else { return Some(0.0) };
                let (arc, head) = arcs[way]?;
                let cost = self.lines[vertex.0 * layout.columns + vertex.1][way].unwrap_or(prices.cost(arc));
                Some(self.least[self.table(head)].get(place)? + cost.at(self.demands[place] as i64)?)
            };
            let total = |split: usize| {
                cost(parts(split)[0], 0).zip(cost(parts(split)[1], 1)).map_or(f64::INFINITY, |(a, b)| a + b)
            };
            let split = match vertex.0 + 1 == layout.rows {
                true => first + usize::from(self.sinks[first] == vertex.1),
                false => (first..=last + 1)
                    .rev()
                    .map(|split| (total(split), split))
                    .min_by(|a, b| a.0.total_cmp(&b.0))
                    .map_or(first, |best| best.1),
            };
            for (run, (arc, head)) in parts(split).into_iter().zip(arcs).filter_map(|(run, arc)| run.zip(arc)) {
                flow[prices.grid.flow_index(arc)] = self.demands[self.place(run)] as i64;
                self.pending.push((head, run), watch)?;
            }
        }
        Ok(true)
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
        // A concave cost is the least of its lines, unless a line stands for a single flow. Before its start, a
        // line would be mostly rounding, so a wall takes its place.
        Cost::Tariffs(table) if table.len() <= 8 && table.windows(2).all(|pair| pair[0].start + 1 < pair[1].start) => {
            for tariff in table {
                let start = tariff.start as f64;
                let value = tariff.value.value();
                for ((out, &demand), onward) in out.iter_mut().zip(demands).zip(onward) {
                    let past = demand - start;
                    *out = lesser(*out, value + greater(tariff.price * past, -WALL * past) + onward);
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
