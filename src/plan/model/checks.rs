//! The checks on what a caller sets. Each message names the place, the value and the rule.

use super::field::Field;
use super::stage::Tier;
use crate::Error;
use crate::error::{error, require};
use crate::model::{MAX_QUANTITY, check_cost};
use crate::plan::quantity::decimal::cleaned;
use crate::plan::quantity::tolerance::RESIDUE;
use std::fmt;

/// A vehicle must hold more than this quantity, so that its size to six places is at least a millionth.
const SMALLEST_VEHICLE: f64 = 5e-7;

/// The name of a stage, of a further supplier or of a row in a network, as a message prints it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RowName {
    Stage(usize),
    Supplier(usize),
    /// A row of a network's item. Row 0 holds the item's stock, and goes by the item's name alone.
    OfItem {
        item: usize,
        row: usize,
    },
}

impl RowName {
    /// The name that this row has in a network, where the plan's stages are these items.
    pub fn among_items(self, items: &[usize]) -> Self {
        match self {
            Self::Stage(stage) => Self::OfItem { item: items[stage], row: 0 },
            Self::Supplier(row) => Self::OfItem { item: items[0], row: row + 1 - items.len() },
            Self::OfItem { item, row } => Self::OfItem { item: items[item], row },
        }
    }
}

impl fmt::Display for RowName {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Stage(row) => write!(f, "stage {row}"),
            Self::Supplier(row) => write!(f, "supplier in row {row}"),
            Self::OfItem { item, row: 0 } => write!(f, "item {item}"),
            Self::OfItem { item, row } => write!(f, "item {item}, row {row}"),
        }
    }
}

/// Where in a plan a value is to go.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub row: RowName,
    pub field: Field,
    /// The period, or `None` for a value that serves every period.
    pub period: Option<usize>,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}, {}", self.row, self.field)?;
        match self.period {
            _ if self.field.is_scalar() => Ok(()),
            Some(period) => write!(f, ", period {period}"),
            None if self.field == Field::LeadTime => Ok(()),
            None => write!(f, ", every period"),
        }
    }
}

/// Checks that a row has a field at all.
#[inline]
pub(super) fn check_field(row: RowName, field: Field) -> Result<(), Error> {
    require!(
        matches!(row, RowName::Stage(_)) || field.is_of_orders(),
        Value,
        "{row}, {field}: a supplier has only the fields of an order, and its deliveries are the stock of stage 0"
    );
    Ok(())
}

/// Checks the number of values that are given for a field.
#[inline]
pub(super) fn check_count(row: RowName, field: Field, count: usize, periods: usize) -> Result<(), Error> {
    if field.is_scalar() {
        require!(count == 1, Length, "{row}, {field}: {count} values were given, but it takes one");
    }
    require!(count == 1 || count == periods, Length, "{row}, {field}: {count} values were given for {periods} periods");
    Ok(())
}

/// Checks one value, in a plan of `stages` stages.
#[inline]
pub(super) fn check_value(place: Place, value: f64, stages: usize) -> Result<(), Error> {
    check_number(place, place.field, value)?;
    let broken_rule = match place.field {
        Field::BacklogCost if value < f64::INFINITY && place.row != RowName::Stage(stages - 1) => {
            "only the last stage may have a backlog"
        }
        Field::Usage if place.row == RowName::Stage(0) && value != 1.0 => "the first stage draws on no other",
        _ => return Ok(()),
    };
    Err(error!(Value, "{place}: the value is {value}, but {broken_rule}"))
}

/// Checks one value against the rules that its field has in every row.
#[inline]
pub(crate) fn check_number(place: impl fmt::Display, field: Field, value: f64) -> Result<(), Error> {
    if value == f64::INFINITY && field.may_be_infinite() {
        return Ok(());
    }

    require!(value.is_finite(), Value, "{place}: the value is {value}, but must be a finite number");
    require!(value > 0.0 || field != Field::Usage, Value, "{place}: the value is {value}, but must be positive");
    require!(
        value >= 0.0 || field == Field::OpeningStock,
        Value,
        "{place}: the value is {value}, but must not be negative"
    );
    if field.is_cost() {
        check_cost(&place, "value", value)?;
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
        _ => return Ok(()),
    };
    Err(error!(Value, "{place}: the value is {value}, but {broken_rule}"))
}

/// Checks that no order overtakes the one before it. `lead_times` is by period, and each has been checked.
pub(super) fn check_arrivals(row: RowName, lead_times: &[f64]) -> Result<(), Error> {
    for (earlier, pair) in lead_times.windows(2).enumerate() {
        let period = earlier + 1;
        let [before, value] = [pair[0], pair[1]].map(cleaned);
        require!(
            value + 1.0 >= before,
            Value,
            "{row}, lead time, period {period}: the value is {value}, but that order would overtake the one of period \
             {earlier}, whose lead time is {before}"
        );
    }
    Ok(())
}

/// Checks a row's price list, and returns its tiers. The first tier starts at 0.
pub(super) fn checked_price_list(row: RowName, starts: &[f64], prices: &[f64]) -> Result<Vec<Tier>, Error> {
    require!(
        starts.len() == prices.len(),
        Length,
        "{row}, price breaks: {} starts, but {} prices",
        starts.len(),
        prices.len()
    );
    let mut tiers = Vec::new();
    tiers.try_reserve_exact(starts.len())?;

    for (tier, (&start, &price)) in starts.iter().zip(prices).enumerate() {
        let place = format_args!("{row}, price breaks, tier {tier}");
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
