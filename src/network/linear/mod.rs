//! The *linear program* of a network, which has no setups, minimums or multiples, and each order at its least price.
//! `docs/method/network-linear.md` describes it.
//!
//! Where goods cost far more than setups, this program decides most of the cost: what to make or buy, who gets a
//! scarce component, and which safety stock is worth its price. It is solved only roughly, and nothing trusts it. The
//! search begins from its orders, and the bound's ascent from its prices.
//!
//! | part | its job |
//! |---|---|
//! | `terms` | states the cost of each order, stock and load |
//! | `point` | holds a number for each order, stock and price |
//! | `step_sizes` | fits the size of each number's steps to its item's quantities and prices |
//! | `iteration` | moves the quantities by the prices, and the prices by the quantities |

mod iteration;
mod point;
mod step_sizes;
mod terms;
#[cfg(test)]
mod tests;

pub(super) use terms::{StockTerm, least_miss_price};

use super::problem::{Problem, SlotId};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::network::linear::*;
use point::Point;
use terms::Terms;

/// One problem's linear program, and how far its solve has come.
#[derive(Debug, Default)]
pub(super) struct LinearProgram {
    terms: Terms,
    step_sizes: Point,
    /// The point from which the next iteration moves.
    present: Point,
    /// The point that the last iteration has moved to. It keeps the limits of each order and each stock.
    solution: Point,
    /// The point at which the present run of iterations began.
    anchor: Point,
    /// Room for a number of each of one row's orders.
    by_release: Buffer<f64>,
    /// The number of runs that the solve may still take.
    runs_left: u32,
}

impl LinearProgram {
    /// States the program in which the orders miss the least, and then cost the least.
    pub fn of(problem: &Problem, monitor: &Monitor) -> Step<Self> {
        let terms = Terms::of(problem, monitor)?;
        let solution = Point::first(problem, monitor)?;
        Ok(Self { terms, solution, runs_left: MOST_RUNS, ..Self::default() })
    }

    /// Gives each cell's stock a new term, and each resource its whole capacity. The solve goes on from its solution.
    pub fn restate(&mut self, problem: &Problem, term_of: impl Fn(usize) -> StockTerm, monitor: &Monitor) -> Step {
        self.terms.stock.iter_mut().enumerate().for_each(|(cell, term)| *term = term_of(cell));
        self.terms.capacities.clear();
        self.terms.capacities.extend(problem.resource_rules.iter().map(|rules| rules.capacity), monitor)?;
        self.runs_left = MOST_RUNS;
        monitor.spend(20 * self.terms.stock.len())
    }

    /// About the work of one run of iterations, in units of about a nanosecond.
    pub fn work_of_run(problem: &Problem) -> u64 {
        u64::from(ITERATIONS_PER_RUN) * iteration::work(problem) as u64
    }

    /// Whether the solve has ended, because the solution hardly moves or the runs are used up.
    pub fn has_ended(&self) -> bool {
        self.runs_left == 0
    }

    /// Improves the solution by one run of iterations.
    pub fn run(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        self.fit_step_sizes(problem, monitor)?;
        self.anchor.copy_from(&self.solution, monitor)?;
        self.present.copy_from(&self.solution, monitor)?;
        for done in 0..ITERATIONS_PER_RUN {
            self.iterate(problem, monitor)?;
            self.present.reflect(&self.solution, &self.anchor, 1.0 / f64::from(done + 2));
        }

        let movement = self.solution.squared_distance(&self.anchor, &self.step_sizes);
        let cost = self.terms.cost_of(&self.solution);
        self.runs_left = if movement > SETTLED_MOVEMENT * cost { self.runs_left - 1 } else { 0 };
        // The prices of a program that has no solution grow without end.
        if !movement.is_finite() {
            self.solution = Point::first(problem, monitor)?;
            self.runs_left = 0;
        }
        Ok(())
    }

    /// The quantity that the solution orders in a slot.
    pub fn order(&self, problem: &Problem, slot: SlotId) -> f64 {
        let slot = problem.slots[slot];
        self.solution.orders[problem.cell(slot.row, slot.release())]
    }

    /// The stock that the solution has in a cell.
    pub fn stock(&self, cell: usize) -> f64 {
        self.solution.stock[cell]
    }

    /// What one more unit of an item would save in a cell.
    pub fn unit_price(&self, cell: usize) -> f64 {
        self.solution.unit_prices[cell]
    }

    /// What one more unit of a resource's capacity would save in a cell.
    pub fn capacity_price(&self, cell: usize) -> f64 {
        self.solution.capacity_prices[cell]
    }
}
