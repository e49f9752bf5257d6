//! How a row's fields go on past the horizon, for a plan that looks ahead.
//!
//! The further periods resemble the second half of the horizon, because the first periods often hold what is overdue or
//! frozen. Where that half leaves a doubt, the further periods are made easy to supply: too easy a future only leaves
//! the orders as they would be with no lookahead, while too hard a future makes them buy ahead for nothing.

use super::field::Field;
use super::plan::Plan;
use super::stage::Stage;
use crate::Error;
use crate::math::greater;
use crate::plan::quantity::Unit;
use crate::plan::quantity::decimal::{cleaned, decimal_places};
use crate::plan::quantity::fraction::{common_measure, largest_multiple};
use crate::runtime::{Halt, Monitor};
use crate::tuning::plan::LOOKAHEAD_DISCOUNT;
use std::ops::Range;

impl Plan {
    /// Turns the lookahead into further periods at the plan's end, and gives every field a value in each.
    pub(crate) fn add_further_periods(&mut self, monitor: &Monitor) -> Result<(), Halt> {
        let own_periods = self.periods;
        self.further_periods = std::mem::take(&mut self.lookahead);
        self.periods += self.further_periods;

        for stage in 0..self.stages() {
            // A stage whose suppliers are all closed in the second half has a break, and has not closed for good.
            let is_open = self.feeders(stage).any(|row| self.rows[row].is_open_in_second_half());
            let capacity_from = if is_open { own_periods / 2 } else { 0 };
            for row in self.feeders(stage) {
                for field in Field::all() {
                    self.rows[row].continue_field(field, own_periods..self.periods, capacity_from, monitor)?;
                }
            }
        }
        Ok(())
    }
}

impl Stage {
    /// Whether some period in the second half of the horizon has a capacity above 0.
    pub fn is_open_in_second_half(&self) -> bool {
        largest(second_half(self.series(Field::Capacity).stored())) > 0.0
    }

    /// Gives one field its values in the `further_periods`. A capacity goes on as the largest that the row has from the
    /// period `capacity_from` on.
    pub fn continue_field(
        &mut self,
        field: Field,
        further_periods: Range<usize>,
        capacity_from: usize,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        let Range { start: own_periods, end: periods } = further_periods;
        let series = self.series(field);
        let may_change = matches!(field, Field::Receipts | Field::SetupCost | Field::HoldingCost);
        if series.stored().len() == 1 && (!may_change || series.is_always(0.0)) {
            return Ok(());
        }

        monitor.spend(20 * periods)?;
        let continued = self.change_by_period(field, periods, |values| {
            let (own, further) = values.split_at_mut(own_periods);
            match field {
                Field::Demand => spread_mean(second_half(own), further),
                Field::Receipts => further.fill(0.0),
                Field::Capacity => further.fill(largest(&own[capacity_from..])),
                Field::LeadTime => continue_lead_times(own, further),
                Field::SetupCost | Field::HoldingCost => discount(median(second_half(own)), further),
                _ => further.fill(median(second_half(own))),
            }
        });
        Ok(continued.map_err(Error::from)?)
    }
}

/// The later half of some values, with the middle one if their number is odd.
fn second_half(values: &[f64]) -> &[f64] {
    &values[values.len() / 2..]
}

fn largest(values: &[f64]) -> f64 {
    values.iter().copied().fold(0.0, greater)
}

/// The middle one of values that are not negative, or the lower of the two middle ones. The value is found by bisection
/// on its bits, which rise with it, so that the values need no copy.
fn median(values: &[f64]) -> f64 {
    let mut lowest = values.iter().map(|value| value.to_bits()).min().unwrap_or(0);
    let mut highest = values.iter().map(|value| value.to_bits()).max().unwrap_or(0);
    while lowest < highest {
        // Each end moves to a value that occurs, so a field with few different values takes few rounds.
        let middle = lowest.midpoint(highest);
        let lower = || values.iter().map(|value| value.to_bits()).filter(|&bits| bits <= middle);
        if 2 * lower().count() >= values.len() {
            highest = lower().max().unwrap_or(lowest);
        } else {
            lowest = values.iter().map(|value| value.to_bits()).filter(|&bits| bits > middle).min().unwrap_or(highest);
        }
    }
    f64::from_bits(lowest)
}

/// Gives the further periods the usual lead time, as soon as no order then overtakes an earlier one.
fn continue_lead_times(own: &[f64], further: &mut [f64]) {
    let usual = median(second_half(own));
    let mut lead_time = own[own.len() - 1];
    for value in further {
        lead_time = greater(usual, lead_time - 1.0);
        *value = lead_time;
    }
}

/// Gives the further periods a cost that falls very slightly. A steady demand seldom divides into equal lots, and the
/// odd lot costs the same wherever it stands. The discount moves that lot to the far end, and away from the orders that
/// the caller gets.
fn discount(cost: f64, further: &mut [f64]) {
    let step = LOOKAHEAD_DISCOUNT / further.len() as f64;
    for (period, value) in further.iter_mut().enumerate() {
        *value = cost * (1.0 - step * (period + 1) as f64);
    }
}

/// Gives the further periods the mean of the `recent` demands. Each gets a whole number of the unit that measures those
/// demands, so the plan is counted in the unit that it would have with no lookahead: a mean of 2.5 becomes 3, 2, 3, 2.
fn spread_mean(recent: &[f64], further: &mut [f64]) {
    let positive = || recent.iter().map(|&demand| cleaned(demand)).filter(|&demand| demand > 0.0);
    let unit = match decimal_places(positive()) {
        Some(places) => Some(largest_multiple(Unit::last_place(places), positive())),
        None => common_measure(positive()),
    };
    let Some(unit) = unit else {
        return further.fill(positive().sum::<f64>() / recent.len() as f64);
    };

    let total: i128 = positive().map(|demand| i128::from(unit.count(demand))).sum();
    let periods = recent.len() as i128;
    let whole_units = (total / periods) as i64;
    let remainder = (total % periods) as usize;
    // The remainders add up from a half, so that the total demand so far is rounded to the nearest unit.
    let mut carried = recent.len() / 2;
    for demand in further {
        carried += remainder;
        let has_further_unit = carried >= recent.len();
        if has_further_unit {
            carried -= recent.len();
        }
        *demand = unit.quantity(whole_units.saturating_add(i64::from(has_further_unit)));
    }
}
