//! One row's order in one period, for the sentence that says why none of its sizes is legal.

use super::checks::RowName;
use super::field::Field;
use super::plan::Plan;
use crate::plan::quantity::decimal::shortened;
use std::fmt;

/// The rules on one row's order in one period.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OrderSlot {
    row: RowName,
    pub period: usize,
    minimum: f64,
    multiple: f64,
    capacity: f64,
}

impl OrderSlot {
    pub fn of(plan: &Plan, row: usize, period: usize) -> Self {
        let fields = [Field::MinimumOrder, Field::OrderMultiple, Field::Capacity];
        let [minimum, multiple, capacity] = fields.map(|field| plan.rows[row].at(field, period));
        Self { row: plan.row_name(row), period, minimum, multiple, capacity }
    }

    /// The same slot in a network, where the plan's stages are these items.
    pub fn among_items(self, items: &[usize]) -> Self {
        Self { row: self.row.among_items(items), ..self }
    }
}

impl fmt::Display for OrderSlot {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let at = if matches!(self.row, RowName::Supplier(_)) { "from the" } else { "at" };
        write!(f, "no order size is legal {at} {} in period {}: ", self.row, self.period)?;
        let [minimum, multiple, capacity] = [self.minimum, self.multiple, self.capacity].map(shortened);
        if minimum > capacity {
            write!(f, "the minimum order of {minimum} is above the capacity of {capacity}")
        } else if multiple > capacity {
            write!(f, "the order multiple of {multiple} is above the capacity of {capacity}")
        } else {
            write!(f, "no multiple of {multiple} lies between the minimum of {minimum} and the capacity of {capacity}")
        }
    }
}
