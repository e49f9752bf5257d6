//! The quantities of a plan that a unit has to measure. All are scaled to the finest unit of any stage.

use crate::math::greater;
use crate::model::MAX_QUANTITY;
use crate::plan::model::{Field, Plan, Stage};
use crate::plan::quantity::decimal::cleaned;
use crate::plan::quantity::tolerance::RESIDUE;

/// The fields that decide how much has to be ordered.
const STOCK_FIELDS: [Field; 4] = [Field::Demand, Field::Receipts, Field::OpeningStock, Field::SafetyStock];
/// The fields that decide which sizes an order may have, or at which sizes its cost changes.
const RULE_FIELDS: [Field; 4] = [Field::OrderMultiple, Field::VehicleSize, Field::MinimumOrder, Field::Capacity];

/// A view of a plan that lists and sums its quantities.
#[derive(Clone, Copy)]
pub(super) struct Quantities<'a> {
    pub plan: &'a Plan,
}

impl<'a> Quantities<'a> {
    /// The sum of all that goes into and out of stock, whatever is ordered.
    pub fn turnover(self) -> f64 {
        let mut turnover = 0.0;
        for stage in self.plan.stage_rows() {
            let total = |field| {
                let values = stage.series(field).stored();
                values.iter().sum::<f64>() * (self.plan.periods() / values.len()) as f64
            };
            turnover += stage.scale * (total(Field::Demand) + total(Field::Receipts) + stage.opening_stock().abs());

            let safety = stage.series(Field::SafetyStock).stored();
            let changes = safety.windows(2).map(|pair| (pair[1] - pair[0]).abs());
            turnover += stage.scale * (safety[0] + changes.sum::<f64>());
        }
        turnover.max(RESIDUE)
    }

    /// Estimates by how much the orders may exceed the needs: by one order of the least worthwhile size in each row. A
    /// surplus of several packs is not allowed for.
    pub fn likely_surplus(self) -> f64 {
        let of_stage = |stage: &Stage| {
            let last_break = stage.last_all_units_break();
            let of_period = |period| {
                let critical_size = last_break.max(stage.at(Field::MinimumOrder, period));
                (critical_size + stage.at(Field::OrderMultiple, period)).min(stage.at(Field::Capacity, period))
            };
            stage.scale * (0..self.plan.periods()).map(of_period).fold(0.0, greater)
        };
        self.plan.rows.iter().filter(|stage| stage.may_force_surplus()).map(of_stage).sum()
    }

    /// Every positive quantity of the plan.
    pub fn all(self) -> impl Iterator<Item = f64> + Clone {
        self.sizes_of(&STOCK_FIELDS).chain(self.rules()).chain(self.sizes_of(&[Field::MaximumStock]))
    }

    /// The size of every pack, which is an order multiple.
    pub fn multiples(self) -> impl Iterator<Item = f64> + Clone {
        self.sizes_of(&[Field::OrderMultiple])
    }

    /// Every quantity in a rule on orders, and the start of every price tier.
    pub fn rules(self) -> impl Iterator<Item = f64> + Clone {
        let rows = self.plan.rows.iter();
        let starts = rows.flat_map(|row| row.price_lists().iter().flatten().map(|tier| scaled(tier.start, row)));
        self.sizes_of(&RULE_FIELDS).chain(starts.filter(|&start| needs_measuring(start)))
    }

    /// The absolute values of these fields, in all rows and periods, less those that need no measuring.
    fn sizes_of(self, fields: &'static [Field]) -> impl Iterator<Item = f64> + Clone {
        let of_row = move |row: &'a Stage| {
            fields.iter().flat_map(|&field| row.series(field).stored()).map(|value| scaled(value.abs(), row))
        };
        self.plan.rows.iter().flat_map(of_row).filter(|&size| needs_measuring(size))
    }
}

/// Scales a row's quantity to the finest unit of any stage. Any residue is removed first, because the scale would
/// enlarge it.
#[inline]
fn scaled(quantity: f64, row: &Stage) -> f64 {
    cleaned(quantity) * row.scale
}

/// Whether a unit has to measure this size. Every unit measures 0, and a limit past 2^53 is as good as none.
fn needs_measuring(size: f64) -> bool {
    size > 0.0 && size <= MAX_QUANTITY as f64
}
