//! The solutions of the items' subproblems, and the terms that they add to the bound.

use super::pegs::Pegs;
use crate::network::problem::Problem;
use crate::runtime::{Buffer, Jagged, Monitor, Step};
use std::ops::AddAssign;

/// A part of the bound.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Term {
    pub value: f64,
    /// The sum of the absolute values that went into `value`, to which its rounding is proportional.
    magnitude: f64,
}

impl Term {
    pub fn of(value: f64) -> Self {
        Self { value, magnitude: value.abs() }
    }

    /// Counts values that have gone into the term and cancelled there, and so add only to its rounding.
    pub fn add_magnitude(&mut self, magnitude: f64) {
        self.magnitude += magnitude;
    }

    /// The value, less a share of the magnitude. An infinite value stays as it is.
    pub fn lowered_by(self, share: f64) -> f64 {
        if self.value == f64::INFINITY { self.value } else { self.value - share * self.magnitude }
    }
}

impl AddAssign for Term {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.value += other.value;
        self.magnitude += other.magnitude;
    }
}

/// One order in a subproblem's solution. An order whose setup is paid for by others is placed even with no quantity.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Order {
    pub quantity: f64,
    pub is_placed: bool,
}

/// What one peg receives in one period.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Supply {
    pub ordered: f64,
    /// What the peg takes of the opening stock and the receipts.
    pub free: f64,
}

/// The sums of one item's solution.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Totals {
    pub term: Term,
    /// What the item adds to the misses that have a price.
    pub miss: f64,
}

/// Where one item's solution is written.
pub(super) struct ItemSolution<'a> {
    pub orders: &'a mut [Order],
    pub supplies: &'a mut [Supply],
    pub arrivals: &'a mut [f64],
    pub totals: &'a mut Totals,
}

/// The solutions of all items' subproblems.
#[derive(Debug, Default)]
pub(super) struct ItemSolutions {
    /// The orders by row and period, in one list for each item.
    pub orders: Jagged<Order>,
    /// The supplies by peg and period, in one list for each item.
    pub supplies: Jagged<Supply>,
    /// The cumulative arrivals by period, in one list for each item.
    pub arrivals: Jagged<f64>,
    pub totals: Buffer<Totals>,
}

impl ItemSolutions {
    pub fn new(problem: &Problem, pegs: &Pegs, monitor: &Monitor) -> Step<Self> {
        let mut solutions = Self::default();
        for (id, item) in problem.items.enumerated() {
            solutions.orders.push_filled(item.rows.len() * problem.periods, Order::default(), monitor)?;
            solutions.supplies.push_filled(
                pegs.of_component[id].len() * problem.periods,
                Supply::default(),
                monitor,
            )?;
            solutions.arrivals.push_filled(problem.periods, 0.0, monitor)?;
        }
        solutions.totals.reset(problem.items.len(), Totals::default(), monitor)?;
        Ok(solutions)
    }

    /// The solution of each item in turn, for writing them side by side.
    pub fn each_mut(&mut self) -> impl Iterator<Item = ItemSolution<'_>> {
        let parts = self
            .orders
            .lists_mut()
            .zip(self.supplies.lists_mut())
            .zip(self.arrivals.lists_mut())
            .zip(self.totals.iter_mut());
        parts.map(|(((orders, supplies), arrivals), totals)| ItemSolution { orders, supplies, arrivals, totals })
    }

    /// Each item's part of the bound.
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.totals.iter().map(|totals| totals.term)
    }
}
