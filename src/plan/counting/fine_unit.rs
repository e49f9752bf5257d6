//! The unit and the slack of a plan whose quantities have no common measure.
//!
//! The unit is near the precision of a double. Each quantity's count is then rounded once, which a few units of slack
//! cover. A pack is the exception: orders hold it many times over, so its rounding adds up to a *drift* of the stock.
//! The unit is therefore chosen to divide all packs as nearly as it can, and the slack covers the drift that is left.

use super::quantities::Quantities;
use crate::error::require;
use crate::model::MAX_QUANTITY;
use crate::plan::model::Field;
use crate::plan::quantity::approximation::common_denominator;
use crate::plan::quantity::decimal::cleaned;
use crate::plan::quantity::fraction::common_measure;
use crate::plan::quantity::tolerance::{
    COARSENING, COARSEST_UNIT, COUNTING_ERROR, EXACT_PACK_ERROR, FINEST_UNIT_SHARE, LAST_BITS, MOST_SLACK,
    MOST_SUM_NOISE, SUM_NOISE,
};
use crate::plan::quantity::{Counting, RuleCounts, Unit};
use crate::runtime::Halt;

/// The units of about one size in which a plan could be counted. All amounts are in the finest unit of any stage.
#[derive(Clone, Copy)]
pub(super) struct FineUnits<'a> {
    quantities: Quantities<'a>,
    /// The sum of all that goes into and out of stock, whatever is ordered.
    turnover: f64,
    /// The turnover plus the likely surplus, which is about the most that the grid has to count.
    volume: f64,
    /// The least size of these units. Each is from one to two times as large.
    step: f64,
    /// The largest step that is precise enough. A plan whose counts are too large even then is refused.
    coarsest_step: f64,
}

impl<'a> FineUnits<'a> {
    /// The finest units in which the plan's volume stays under 2^53.
    pub fn finest(quantities: Quantities<'a>) -> Self {
        let turnover = quantities.turnover();
        let volume = turnover + quantities.likely_surplus();
        let coarsest_step = COARSEST_UNIT * quantities.plan.largest_scale();
        let step = (FINEST_UNIT_SHARE * volume).min(coarsest_step);
        Self { quantities, turnover, volume, step, coarsest_step }
    }

    /// The next coarser units, if there are any, for a plan whose counts in the present ones are too large.
    pub fn coarser(self) -> Option<Self> {
        let step = (COARSENING * self.step).min(self.coarsest_step);
        (step > self.step).then_some(Self { step, ..self })
    }

    /// Counts in a unit that divides all rules on orders if there is one, and else in the unit that divides the packs
    /// most nearly.
    pub fn counting(self) -> Result<Counting, Halt> {
        let of_rules = self.dividing(self.quantities.rules()).map(|unit| self.counting_in(unit, RuleCounts::Exact));
        if let Some(counting) = of_rules.filter(|counting| counting.pack_error <= EXACT_PACK_ERROR) {
            return Ok(Counting { pack_error: 0.0, ..counting });
        }

        let rounded_in = |unit| self.counting_in(unit, RuleCounts::Rounded);
        let of_packs = self.dividing(self.quantities.multiples()).map(rounded_in);
        let of_packs = of_packs.filter(|counting| counting.pack_error <= EXACT_PACK_ERROR);
        let counting = of_packs.unwrap_or_else(|| rounded_in(self.nearly_dividing_packs()));
        require!(
            counting.drift() <= MOST_SLACK,
            TooLarge,
            "the plan may need {:e}, which is too much to count in its smallest order multiple",
            self.volume
        );
        Ok(Counting { slack: counting.slack + counting.drift(), ..counting })
    }

    /// A counting whose slack does not yet cover the drift.
    fn counting_in(self, unit: Unit, rules: RuleCounts) -> Counting {
        let sum_noise = (SUM_NOISE * self.turnover).min(MOST_SUM_NOISE.max(LAST_BITS * self.turnover));
        let slack = unit.count(sum_noise) + COUNTING_ERROR;
        // A fine unit gives way to a coarser one before the zones would refuse its counts.
        let largest_supply = if self.coarser().is_some() { MAX_QUANTITY / 2 } else { MAX_QUANTITY };
        let counting = Counting { unit, slack, rules, pack_error: 0.0, largest_supply };
        Counting { pack_error: self.pack_error(counting), ..counting }
    }

    /// Measures the relative error of each pack's count, as the grid will have it, and returns the width of their
    /// range.
    fn pack_error(self, counting: Counting) -> f64 {
        let mut most_under = 0.0_f64;
        let mut most_over = 0.0_f64;
        for row in &self.quantities.plan.rows {
            let counting = row.counting(counting);
            for &multiple in row.series(Field::OrderMultiple).stored().iter().filter(|&&multiple| multiple > 0.0) {
                let count = counting.count_rule(multiple).max(1);
                // A pack that no grid can hold is never ordered.
                if count <= MAX_QUANTITY {
                    let error = 1.0 - cleaned(multiple) / counting.unit.quantity(count);
                    most_under = most_under.max(-error);
                    most_over = most_over.max(error);
                }
            }
        }
        most_under + most_over
    }

    /// The unit that divides the common measure of these quantities, if they have one of at least a step.
    fn dividing(self, quantities: impl Iterator<Item = f64> + Clone) -> Option<Unit> {
        let size = common_measure(quantities)?.quantity(1);
        (size >= self.step).then(|| self.finest_part_of(size))
    }

    /// A unit that divides the smallest pack exactly, and the others nearly. With no packs, the unit is a step.
    fn nearly_dividing_packs(self) -> Unit {
        let smallest = self.quantities.multiples().reduce(f64::min).unwrap_or(self.step);
        let Unit { size, parts: most_parts } = self.finest_part_of(smallest.max(self.step));
        let denominator = common_denominator(self.quantities.multiples().map(|pack| pack / size), most_parts);
        Unit::new(size, denominator * (most_parts / denominator).floor())
    }

    /// The smallest unit of at least a step that divides this size.
    fn finest_part_of(self, size: f64) -> Unit {
        // A size that is halved down to the volume keeps its parts within 2^53.
        let halvings = (size / self.volume).log2().ceil().max(0.0);
        let size = size / halvings.exp2();
        Unit::new(size, (size / self.step).floor().max(1.0))
    }
}
