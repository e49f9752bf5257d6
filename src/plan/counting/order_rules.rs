//! The sizes that an order may have.

use crate::plan::model::{Field, Stage};
use crate::plan::quantity::Counting;

/// The rules on one order, in units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CountedRules {
    pub minimum: i64,
    /// Every order is a multiple of this number, which is at least 1.
    pub multiple: i64,
    pub capacity: i64,
}

impl CountedRules {
    /// Counts the rules of a row's order in one period. `counting` must be scaled to that row.
    #[inline(always)]
    pub fn of(stage: &Stage, period: usize, counting: Counting) -> Self {
        let multiple = stage.at(Field::OrderMultiple, period);
        let counting = counting.in_packs_of(multiple);
        Self {
            minimum: counting.count_down(stage.at(Field::MinimumOrder, period)),
            multiple: counting.count_rule(multiple).max(1),
            capacity: counting.count_up(stage.at(Field::Capacity, period)),
        }
    }

    /// The largest legal order, which may be 0.
    pub fn largest(self) -> i64 {
        let largest = self.capacity - self.capacity % self.multiple;
        if largest >= self.minimum { largest } else { 0 }
    }

    /// The least legal order other than none, if the capacity allows one.
    pub fn smallest(self) -> i64 {
        self.rounded_up(1)
    }

    /// The least legal order of at least this positive size, or else the largest.
    pub fn rounded_up(self, size: i64) -> i64 {
        let below = size.max(self.minimum) - 1;
        (below - below % self.multiple).saturating_add(self.multiple).min(self.largest())
    }

    /// Whether the rules allow any order other than none.
    pub fn has_legal_size(self) -> bool {
        self.largest() != 0
    }
}
