//! Ranks a network's orders: first by the limits on stock that they miss, and then by their cost.

use crate::plan::quantity::tolerance::{CLEARLY_LESS_MISS, NETWORK_ALLOWANCE};
use crate::plan::{ExceptionKind, Plan, Simulation, Span};
use crate::tolerance::BETTER_ORDERS_SHARE;
use std::cmp::Ordering;
use std::ops::AddAssign;

/// By how much stock misses each kind of limit, summed over items and periods. A period in which a backlog has a cost
/// adds nothing to `late` and `short`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Misses {
    /// The stock below 0.
    pub late: f64,
    /// The stock below the floor, which includes the stock below 0.
    pub short: f64,
    /// The stock above the ceiling.
    pub over: f64,
}

impl Misses {
    /// The misses in one span of periods of the item that was simulated last.
    pub(super) fn of_item(simulation: &Simulation, plan: &Plan, span: Span) -> Self {
        if !plan.may_miss_limits_in(span) {
            return Self::default();
        }
        let [late, under_safety_stock, over] = ExceptionKind::ALL.map(|kind| simulation.miss(plan, 0, kind, span));
        Self { late, short: late + under_safety_stock, over }
    }

    /// Whether one sum of misses is less than another by more than rounding.
    pub fn is_clearly_less(miss: f64, other: f64) -> bool {
        other - miss > NETWORK_ALLOWANCE + CLEARLY_LESS_MISS * other
    }

    /// Compares by the first kind of limit that one side misses by clearly less.
    pub fn compare(self, other: Self) -> Ordering {
        let pairs = [(self.late, other.late), (self.short, other.short), (self.over, other.over)];
        let differs = |&(a, b): &(f64, f64)| Self::is_clearly_less(a, b) || Self::is_clearly_less(b, a);
        pairs.into_iter().find(differs).map_or(Ordering::Equal, |(a, b)| a.total_cmp(&b))
    }
}

impl AddAssign for Misses {
    fn add_assign(&mut self, other: Self) {
        self.late += other.late;
        self.short += other.short;
        self.over += other.over;
    }
}

/// What legal orders miss and cost, for a whole network or for some of its items and resources.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Score {
    /// The misses in the periods that the caller stated. Only best effort allows any.
    pub misses: Misses,
    /// The misses in the further periods of a longer network.
    pub further_misses: Misses,
    /// The cost of all periods.
    pub cost: f64,
}

impl Score {
    /// Whether these orders miss less than the other ones, or miss the same and cost less by more than rounding.
    pub fn is_better_than(&self, other: &Self) -> bool {
        match self.compare_misses(other) {
            Ordering::Equal => self.cost < other.cost * (1.0 - BETTER_ORDERS_SHARE),
            by_misses => by_misses.is_lt(),
        }
    }

    /// Compares the misses in the caller's own periods, and then those in the further periods.
    pub fn compare_misses(&self, other: &Self) -> Ordering {
        self.misses.compare(other.misses).then(self.further_misses.compare(other.further_misses))
    }
}

impl AddAssign for Score {
    fn add_assign(&mut self, other: Self) {
        self.misses += other.misses;
        self.further_misses += other.further_misses;
        self.cost += other.cost;
    }
}
