//! The orders that the search is at, with the stock and the loads that they lead to.

use super::journal::Journal;
use crate::math::greater;
use crate::network::check::Score;
use crate::network::problem::{GOALS, ItemId, Problem, StockRules, score_of};
use crate::runtime::{Buffer, Monitor, Step};

/// One item's stock in one period.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Stock {
    /// The stock at the period's end.
    pub level: f64,
    /// What parents take in the period.
    pub drawn: f64,
}

impl Stock {
    /// The least level that is legal in a cell with these rules. Parents can take only what is there.
    #[inline]
    pub fn least_legal(self, rules: &StockRules, tolerance: f64) -> f64 {
        if self.drawn > tolerance { greater(rules.hard_floor, 0.0) } else { rules.hard_floor }
    }

    /// By how much the level is above what is legal, or as a negative number below it. It is 0 for a legal level.
    #[inline]
    pub fn breach(self, rules: &StockRules, tolerance: f64) -> f64 {
        let least = self.least_legal(rules, tolerance);
        if self.level + tolerance < least {
            self.level - least
        } else if self.level - tolerance > rules.ceiling && rules.first_goal.is_none() {
            self.level - rules.ceiling
        } else {
            0.0
        }
    }
}

/// One resource's use in one period.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Use {
    pub load: f64,
    /// The number of orders that use the resource.
    pub orders: i32,
}

/// The sums over all cells and orders.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Totals {
    pub cost: f64,
    /// What the objective adds to the weighted cost. The weights change between moves, so only the change within one
    /// move has a meaning.
    pub penalty: f64,
    pub misses: [f64; GOALS],
    /// The number of rules on stock that are broken.
    pub stock_breaches: i32,
    /// The number of rules on loads that are broken.
    pub load_breaches: i32,
}

#[derive(Debug, Default)]
pub(super) struct State {
    /// The quantities, by slot.
    pub orders: Journal<f64>,
    /// The stock, by item and period.
    pub stock: Journal<Stock>,
    /// The uses, by resource and period.
    pub uses: Journal<Use>,
    pub totals: Totals,
    /// The totals before the present move.
    pub earlier_totals: Totals,
}

impl State {
    /// Accepts the present move.
    #[inline]
    pub fn keep(&mut self) {
        self.orders.keep();
        self.stock.keep();
        self.uses.keep();
        self.earlier_totals = self.totals;
    }

    /// Accepts the present move if it `is_accepted`, and otherwise undoes it.
    #[inline]
    pub fn keep_if(&mut self, is_accepted: bool) {
        if is_accepted { self.keep() } else { self.undo() }
    }

    /// Returns to the state before the present move.
    #[inline]
    pub fn undo(&mut self) {
        self.orders.undo();
        self.stock.undo();
        self.uses.undo();
        self.totals = self.earlier_totals;
    }

    pub fn copy_from(&mut self, other: &Self, monitor: &Monitor) -> Step {
        self.totals = other.totals;
        self.earlier_totals = other.totals;
        self.orders.copy_from(&other.orders, monitor)?;
        self.stock.copy_from(&other.stock, monitor)?;
        self.uses.copy_from(&other.uses, monitor)
    }

    /// The [breach](Stock::breach) of an item's stock in a period.
    #[inline]
    pub fn stock_breach(&self, problem: &Problem, item: ItemId, period: usize) -> f64 {
        let cell = problem.cell(item, period);
        self.stock[cell].breach(problem.stock_rules(cell), problem.items[item].tolerance)
    }

    /// What the orders miss and cost, if they are legal.
    #[inline]
    pub fn score(&self) -> Option<Score> {
        let Totals { cost, misses, stock_breaches, load_breaches, .. } = self.totals;
        (stock_breaches == 0 && load_breaches == 0).then(|| score_of(misses, cost))
    }
}

/// The best orders that the search has seen, by its own sums. The check has yet to confirm them.
#[derive(Debug, Default)]
pub(crate) struct Record {
    /// The quantities, by slot.
    pub orders: Buffer<f64>,
    /// The score that new orders have to beat.
    pub score: Option<Score>,
    /// Whether the orders have changed since the check last saw them.
    pub is_new: bool,
}

impl Record {
    /// Takes the orders of a state, if they are legal and better.
    #[inline]
    pub(super) fn consider(&mut self, state: &State, monitor: &Monitor) -> Step {
        let Some(score) = state.score().filter(|score| self.score.is_none_or(|record| score.is_better_than(&record)))
        else {
            return Ok(());
        };
        // A limit may stop the copy halfway, and half a copy is not to be checked.
        self.is_new = false;
        self.orders.assign(&state.orders, monitor)?;
        self.score = Some(score);
        self.is_new = true;
        Ok(())
    }
}
