//! The limits on one item's stock in one period, and what that stock costs.

use crate::math::greater;
use crate::network::check::{Misses, Score};

/// The number of goals: the three kinds of miss in the caller's own periods, and then those in the further periods.
pub(crate) const GOALS: usize = 6;

/// A sum of misses that is to be least, as its rank among the [`GOALS`]. All goals rank before the cost.
pub(crate) type Goal = usize;

/// The sum of misses that a score has for each goal.
pub(crate) fn miss_of(score: &Score) -> [f64; GOALS] {
    let Score { misses: own, further_misses: further, .. } = score;
    [own.late, own.short, own.over, further.late, further.short, further.over]
}

/// The score of orders that have this sum of misses for each goal, and this cost.
pub(crate) fn score_of(misses: [f64; GOALS], cost: f64) -> Score {
    let of_span = |first: Goal| Misses { late: misses[first], short: misses[first + 1], over: misses[first + 2] };
    Score { misses: of_span(0), further_misses: of_span(GOALS / 2), cost }
}

/// A price that is paid for each unit by which the stock is under a level.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Shortage {
    pub level: f64,
    pub price: f64,
}

/// The rules and costs of one cell's stock.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StockRules {
    pub holding_cost: f64,
    /// The least stock that pays no price for a shortage and misses no limit.
    pub target: f64,
    pub ceiling: f64,
    /// The least stock that is legal, which is minus infinity where the floor may be missed.
    pub hard_floor: f64,
    /// The floor, and the backlog cost or 0.
    pub backlog: Shortage,
    /// The safety stock that has a price, and the safety cost or 0.
    pub safety: Shortage,
    /// Whether stock under the floor only pays the backlog cost, and is no miss.
    pub allows_backlog: bool,
    /// The goal that counts this cell's late demand, if limits may be missed here. The next two goals count its stock
    /// under the floor and over the ceiling.
    pub first_goal: Option<Goal>,
}

impl StockRules {
    /// The prices of shortages. With the holding cost on the whole stock, positive or not, they add up to the cost.
    #[inline]
    pub fn shortages(&self) -> [Shortage; 3] {
        [Shortage { level: 0.0, price: self.holding_cost }, self.backlog, self.safety]
    }

    /// The cost of ending the period with this stock.
    #[inline]
    pub fn cost(&self, stock: f64) -> f64 {
        self.holding_cost * greater(stock, 0.0) + self.backlog.cost(stock) + self.safety.cost(stock)
    }

    /// By how much a stock is under 0, under the floor and over the ceiling. A limit that is kept has a negative miss.
    #[inline]
    pub fn misses(&self, stock: f64) -> [f64; 3] {
        let [late, short] = self.missed_levels().map(|level| level - stock);
        [late, short, stock - self.ceiling]
    }

    /// The levels under which stock counts as late, and as short. Where a backlog is allowed, no stock does.
    #[inline]
    pub fn missed_levels(&self) -> [f64; 2] {
        if self.allows_backlog { [f64::NEG_INFINITY; 2] } else { [0.0, self.backlog.level] }
    }
}

impl Shortage {
    #[inline]
    pub fn cost(self, stock: f64) -> f64 {
        self.price * greater(self.level - stock, 0.0)
    }
}
