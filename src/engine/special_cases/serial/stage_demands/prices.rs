//! The setups and prices of the stages, and what it costs to cover a run of one stage's demand from one order.
//!
//! Every table is a sum of prices, and none is a difference of sums, so a huge price rounds no other cost away.

use crate::engine::special_cases::answer::Suitability;
use crate::engine::special_cases::serial::arcs::{Outgoing, SerialArcs};
use crate::model::Cost;
use crate::runtime::{Buffer, Monitor, Step};

/// The cost of an arc. A closed arc has an infinite price.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ArcPrice {
    pub setup: f64,
    pub price: f64,
}

impl ArcPrice {
    /// The arc's setup and price, or `None` if its cost has any other shape.
    fn of(arc: Option<Outgoing>) -> Option<Self> {
        match arc.map(|arc| arc.cost) {
            None => Some(Self { setup: 0.0, price: f64::INFINITY }),
            Some(Cost::Linear { setup, unit }) => Some(Self { setup, price: unit }),
            Some(_) => None,
        }
    }
}

/// A run of one row's periods, from a *first* period up to, but not including, an *end*.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Run {
    /// The row's demand in the run.
    pub demand: f64,
    /// The cost of holding that demand from the first period on.
    pub holding: f64,
    /// The cost of holding one unit from the first period to the end.
    pub carrying: f64,
}

impl Run {
    /// The cost of the run's demand, where a unit costs `price` in the first period.
    #[inline]
    pub fn cost_at(&self, price: f64) -> f64 {
        price * self.demand + self.holding
    }
}

#[derive(Debug, Default)]
pub(super) struct StagePrices {
    pub stages: usize,
    pub periods: usize,
    /// The arcs down and forward from each vertex, row by row.
    arcs: Buffer<[ArcPrice; 2]>,
    /// For each row and first period, the run to each end from 0 to `periods`. Only the later ends are in use.
    runs: Buffer<Run>,
}

impl StagePrices {
    /// Reads the grid. It suits if every cost is a setup and a unit price, and no stock has a setup.
    pub fn read(&mut self, arcs: &SerialArcs, monitor: &Monitor) -> Step<Suitability> {
        let layout = arcs.layout;
        self.stages = layout.rows - 1;
        self.periods = layout.columns;
        self.arcs.clear();
        for row in 0..layout.rows {
            for column in 0..layout.columns {
                match arcs.leaving((row, column)).map(ArcPrice::of) {
                    [Some(down), Some(forward)] if forward.setup == 0.0 => self.arcs.push([down, forward], monitor)?,
                    _ => return Ok(Suitability::Unsuitable),
                }
            }
        }

        self.runs.clear();
        for row in 0..layout.rows {
            // The source's row is needed only from its first period.
            let firsts = if row == 0 { 1 } else { self.periods };
            for first in 0..firsts {
                self.add_runs(arcs, row, first, monitor)?;
            }
        }
        Ok(Suitability::Suitable)
    }

    /// The cost of a stage's order in a period.
    #[inline]
    pub fn order(&self, stage: usize, period: usize) -> ArcPrice {
        self.arcs[stage * self.periods + period][0]
    }

    /// The cost of holding a unit in a row from one period to the next.
    pub fn holding(&self, row: usize, period: usize) -> f64 {
        self.arcs[row * self.periods + period][1].price
    }

    /// The runs of the source's row from its first period, by their end.
    #[inline]
    pub fn source_runs(&self) -> &[Run] {
        &self.runs[..=self.periods]
    }

    /// The runs of a stage from one period, by their end.
    #[inline]
    pub fn runs(&self, stage: usize, first: usize) -> &[Run] {
        &self.runs[(1 + stage * self.periods + first) * (self.periods + 1)..][..=self.periods]
    }

    fn add_runs(&mut self, arcs: &SerialArcs, row: usize, first: usize, monitor: &Monitor) -> Step {
        let mut run = Run::default();
        self.runs.resize(self.runs.len() + first + 1, run, monitor)?;
        self.runs.reserve(self.periods - first, monitor)?;
        for period in first..self.periods {
            let demand = -arcs.layout.supply(arcs.costs.grid, (row, period));
            if demand > 0 {
                run.demand += demand as f64;
                run.holding += demand as f64 * run.carrying;
            }
            run.carrying += self.holding(row, period);
            self.runs.put(run);
        }
        monitor.spend(5 * self.periods)
    }
}
