//! The checks on what a caller sets. Each message names the place, the value and the rule.

use super::field::Field;
use super::stage::Tier;
use crate::Error;
use crate::error::{error, require};
use crate::model::{MAX_QUANTITY, check_cost};
use crate::plan::quantity::decimal::cleaned;
use crate::plan::quantity::tolerance::RESIDUE;
use std::fmt;

/// A vehicle holds more than this, so that its size to six places is at least a millionth.
const SMALLEST_VEHICLE: f64 = 5e-7;

/// Where in a plan a value is to go.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub stage: usize,
    pub field: Field,
    /// `None` stands for every period.
    pub period: Option<usize>,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "stage {}, {}", self.stage, self.field)?;
        match self.period {
            _ if self.field.is_scalar() => Ok(()),
            Some(period) => write!(f, ", period {period}"),
            None => write!(f, ", every period"),
        }
    }
}

/// Checks the number of values that are given for a field.
#[inline]
pub(super) fn check_count(stage: usize, field: Field, count: usize, periods: usize) -> Result<(), Error> {
    if field.is_scalar() {
        require!(count == 1, Length, "stage {stage}, {field}: {count} values were given, but it takes one");
    }
    require!(
        count == 1 || count == periods,
        Length,
        "stage {stage}, {field}: {count} values were given for {periods} periods"
    );
    Ok(())
}

/// Checks one value, in a plan of so many stages.
#[inline]
pub(super) fn check_value(place: Place, value: f64, stages: usize) -> Result<(), Error> {
    let field = place.field;
    if value == f64::INFINITY && field.may_be_infinite() {
        return Ok(());
    }

    require!(value.is_finite(), Value, "{place}: the value is {value}, but must be a finite number");
    require!(
        value >= 0.0 || field == Field::OpeningStock,
        Value,
        "{place}: the value is {value}, but must not be negative"
    );
    if field.is_cost() {
        check_cost(place, "value", value)?;
    } else {
        require!(
            field.may_be_infinite() || value.abs() <= MAX_QUANTITY as f64,
            TooLarge,
            "{place}: the value is {value:e}, past the limit of 2^53"
        );
    }

    let broken_rule = match field {
        Field::LeadTime if value.fract() != 0.0 => "must be a whole number of periods",
        Field::VehicleSize if value <= SMALLEST_VEHICLE => "must be at least a millionth",
        Field::BacklogCost if place.stage + 1 < stages => "only the last stage may have a backlog",
        _ => return Ok(()),
    };
    Err(error!(Value, "{place}: the value is {value}, but {broken_rule}"))
}

/// Checks a stage's price list, and returns its tiers. The first starts at 0.
pub(super) fn checked_price_list(stage: usize, starts: &[f64], prices: &[f64]) -> Result<Vec<Tier>, Error> {
    require!(
        starts.len() == prices.len(),
        Length,
        "stage {stage}, price breaks: {} starts, but {} prices",
        starts.len(),
        prices.len()
    );
    let mut tiers = Vec::new();
    tiers.try_reserve_exact(starts.len())?;

    for (tier, (&start, &price)) in starts.iter().zip(prices).enumerate() {
        let place = format_args!("stage {stage}, price breaks, tier {tier}");
        let price = Field::UnitCost.without_residue(price);
        check_cost(place, "price", price)?;
        require!(price >= 0.0, Value, "{place}: the price is {price}, but must not be negative");
        require!(start.is_finite(), Value, "{place}: the start is {start}, but must be a finite number");

        if tier == 0 {
            require!(start >= -RESIDUE, Value, "{place}: the start is {start}, but must not be negative");
            tiers.push(Tier { start: 0.0, price });
        } else {
            let last = cleaned(starts[tier - 1]);
            require!(cleaned(start) > last, Value, "{place}: the start is {start}, but must be above {last}");
            tiers.push(Tier { start, price });
        }
    }
    Ok(tiers)
}
