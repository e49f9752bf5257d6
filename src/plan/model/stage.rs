//! The values of one stage, or of a further supplier.

use super::field::{FIELDS, Field, PriceBreaks};
use crate::Error;
use crate::math::{count_leading, greater};
use crate::plan::quantity::Counting;
use crate::plan::quantity::decimal::{cleaned, decimal_places};
use crate::runtime::try_copy_into;
use std::collections::TryReserveError;

/// A longer lead time counts as this many periods: far beyond any horizon, and small enough for sums not to overflow.
const LONGEST_LEAD_TIME: f64 = 1e9;

/// A field's values: one for all periods, or one for each.
#[derive(Clone, Copy)]
pub(crate) struct Series<'a> {
    first: &'a f64,
    /// The value of each period, or nothing where the first value serves all periods.
    by_period: &'a [f64],
}

impl<'a> Series<'a> {
    #[inline]
    pub fn at(self, period: usize) -> f64 {
        *self.by_period.get(period).unwrap_or(self.first)
    }

    /// The values as they were set: one, or one for each period.
    #[inline]
    pub fn stored(self) -> &'a [f64] {
        if self.by_period.is_empty() { std::slice::from_ref(self.first) } else { self.by_period }
    }

    /// A function from a period to its value in units, which converts a constant only once.
    #[inline]
    pub fn counts<T: Copy>(self, count: impl Fn(f64) -> T) -> impl Fn(usize) -> T {
        let first = count(*self.first);
        move |period| self.by_period.get(period).map_or(first, |&value| count(value))
    }

    #[inline]
    pub fn is_always(self, value: f64) -> bool {
        self.stored().iter().all(|&other| other == value)
    }

    pub fn least(self) -> f64 {
        self.stored().iter().copied().fold(f64::INFINITY, f64::min)
    }

    pub fn most(self) -> f64 {
        self.stored().iter().copied().fold(0.0, greater)
    }
}

/// One line of a price list: the size of order from which a price holds, and that price.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tier {
    pub start: f64,
    pub price: f64,
}

/// The values of one stage. A further supplier is stored as a stage too, whose fields of stock are never used.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    /// The size of this row's unit, as a number of the finest unit of any stage. It follows from the usages.
    pub scale: f64,
    /// The value of each field in period 0.
    first: [f64; FIELDS.len()],
    /// The values of each field by period, or nothing where the first serves all periods.
    by_period: [Vec<f64>; FIELDS.len()],
    price_lists: [Vec<Tier>; PriceBreaks::ALL.len()],
    /// For each field, and then each price list, the most decimal places of its quantities, if all are decimals.
    places: [Option<u8>; FIELDS.len() + PriceBreaks::ALL.len()],
}

impl Default for Stage {
    fn default() -> Self {
        Self {
            scale: 1.0,
            first: FIELDS.map(|field| field.default),
            by_period: Default::default(),
            price_lists: Default::default(),
            places: [Some(0); _],
        }
    }
}

impl Stage {
    #[inline]
    pub fn series(&self, field: Field) -> Series<'_> {
        Series { first: &self.first[field as usize], by_period: &self.by_period[field as usize] }
    }

    #[inline]
    pub fn at(&self, field: Field, period: usize) -> f64 {
        self.series(field).at(period)
    }

    /// A field's value in each of `periods` periods, as a caller gets it back: a decimal comes without its rounding.
    pub fn values_as_read(&self, field: Field, periods: usize) -> impl ExactSizeIterator<Item = f64> {
        let series = self.series(field);
        let values = (0..periods).map(move |period| series.at(period));
        values.map(move |value| if field.is_cost() { value } else { cleaned(value) })
    }

    /// The bytes that this stage takes, with its values.
    pub fn bytes(&self) -> usize {
        let values: usize = self.by_period.iter().map(|values| size_of_val(&values[..])).sum();
        let tiers: usize = self.price_lists.iter().map(|tiers| size_of_val(&tiers[..])).sum();
        size_of::<Self>() + values + tiers
    }

    #[inline]
    pub fn opening_stock(&self) -> f64 {
        self.first[Field::OpeningStock as usize]
    }

    #[inline]
    pub fn usage(&self) -> f64 {
        self.first[Field::Usage as usize]
    }

    /// The period in which an order arrives. It never falls as the release gets later, even past the horizon.
    #[inline]
    pub fn arrival(&self, release: usize) -> usize {
        let lead_times = self.series(Field::LeadTime).stored();
        let lead_time = lead_times[release.min(lead_times.len() - 1)];
        release.saturating_add(lead_time.min(LONGEST_LEAD_TIME) as usize)
    }

    /// The number of periods, from the first on, whose orders arrive before this period.
    #[inline]
    pub fn releases_before(&self, period: usize) -> usize {
        match self.series(Field::LeadTime).stored() {
            [_] => period.saturating_sub(self.arrival(0)),
            _ => count_leading(period, |release| self.arrival(release) < period),
        }
    }

    #[inline]
    pub fn has_one_lead_time(&self) -> bool {
        self.series(Field::LeadTime).is_always(self.first[Field::LeadTime as usize])
    }

    #[inline]
    pub fn price_list(&self, kind: PriceBreaks) -> &[Tier] {
        &self.price_lists[kind as usize]
    }

    /// The price list of each kind, even if it is empty.
    #[inline]
    pub fn price_lists(&self) -> &[Vec<Tier>] {
        &self.price_lists
    }

    /// The start of the last all-units tier, or 0 if there is none.
    pub fn last_all_units_break(&self) -> f64 {
        self.price_list(PriceBreaks::AllUnits).last().map_or(0.0, |tier| tier.start)
    }

    /// The least that any unit of an order costs, without its freight.
    pub fn least_price(&self) -> f64 {
        self.series(Field::UnitCost).least() + self.least_listed_price()
    }

    /// The least that any unit of an order costs by the price lists alone.
    pub fn least_listed_price(&self) -> f64 {
        self.price_lists.iter().filter_map(|list| list.iter().map(|tier| tier.price).reduce(f64::min)).sum()
    }

    /// Whether some period has a minimum order or an order multiple.
    pub fn has_order_rules(&self) -> bool {
        !self.series(Field::MinimumOrder).is_always(0.0) || !self.series(Field::OrderMultiple).is_always(0.0)
    }

    /// Whether a smaller order can be illegal or dearer, so that the best orders may buy more than is needed.
    pub fn may_force_surplus(&self) -> bool {
        self.has_order_rules() || self.price_list(PriceBreaks::AllUnits).len() > 1
    }

    /// Whether all units get dearer at some break.
    pub fn has_rising_price(&self) -> bool {
        self.price_list(PriceBreaks::AllUnits).windows(2).any(|pair| pair[1].price > pair[0].price)
    }

    pub fn has_maximum_stock(&self) -> bool {
        !self.series(Field::MaximumStock).is_always(f64::INFINITY)
    }

    pub fn allows_backlog(&self) -> bool {
        !self.series(Field::BacklogCost).is_always(f64::INFINITY)
    }

    pub fn has_safety_cost(&self) -> bool {
        !self.series(Field::SafetyCost).is_always(f64::INFINITY)
    }

    /// Whether the stage has a safety stock, and some period in which that has no price.
    pub fn may_have_hard_safety_stock(&self) -> bool {
        !self.series(Field::SafetyStock).is_always(0.0) && self.series(Field::SafetyCost).most() == f64::INFINITY
    }

    /// The plan's counting, for quantities in this stage's own unit.
    #[inline]
    pub fn counting(&self, of_plan: Counting) -> Counting {
        of_plan.for_scale(self.scale)
    }

    /// The plan's counting, for this row's order in one period and for the rules on that order.
    #[inline]
    pub fn order_counting(&self, of_plan: Counting, period: usize) -> Counting {
        self.counting(of_plan).in_packs_of(self.at(Field::OrderMultiple, period))
    }

    /// The decimal places of each field and price list.
    #[inline]
    pub(super) fn decimal_places(&self) -> &[Option<u8>] {
        &self.places
    }

    /// Stores values that have been checked. If memory runs out, the stage stays as it was.
    #[inline]
    pub fn set(&mut self, field: Field, values: &[f64]) -> Result<(), Error> {
        let index = field as usize;
        let by_period = &mut self.by_period[index];
        if values.len() > 1 {
            by_period.try_reserve_exact(values.len().saturating_sub(by_period.len()))?;
            by_period.clear();
            by_period.extend(values.iter().map(|&value| field.without_residue(value)));
        } else {
            by_period.clear();
        }
        self.first[index] = field.without_residue(values[0]);
        self.note_decimal_places(field);
        Ok(())
    }

    /// Gives a field one value for each of `periods` periods, and lets `change` alter those values. Any period that
    /// the field lacks starts with the value of period 0. The new values are not checked.
    pub(super) fn change_by_period(
        &mut self,
        field: Field,
        periods: usize,
        change: impl FnOnce(&mut [f64]),
    ) -> Result<(), TryReserveError> {
        let index = field as usize;
        let by_period = &mut self.by_period[index];
        by_period.try_reserve_exact(periods.saturating_sub(by_period.len()))?;
        by_period.resize(periods, self.first[index]);
        change(by_period);
        self.first[index] = by_period[0];
        self.note_decimal_places(field);
        Ok(())
    }

    /// Takes all the values of another stage, in the memory that this one has.
    pub fn copy_from(&mut self, other: &Self) -> Result<(), TryReserveError> {
        self.scale = other.scale;
        self.first = other.first;
        self.places = other.places;
        for (copy, values) in self.by_period.iter_mut().zip(&other.by_period) {
            try_copy_into(copy, values)?;
        }
        for (copy, tiers) in self.price_lists.iter_mut().zip(&other.price_lists) {
            try_copy_into(copy, tiers)?;
        }
        Ok(())
    }

    /// Records the decimal places of a field whose values have just been stored.
    #[inline]
    fn note_decimal_places(&mut self, field: Field) {
        let index = field as usize;
        if field == Field::Usage {
            // With usage, an order may be any amount, as in a plan that is not of decimals.
            self.places[index] = (self.usage() == 1.0).then_some(0);
        } else if !field.is_cost() {
            self.places[index] = decimal_places(self.series(field).stored().iter().copied());
        }
    }

    pub(super) fn set_price_list(&mut self, kind: PriceBreaks, tiers: Vec<Tier>) {
        self.places[FIELDS.len() + kind as usize] = decimal_places(tiers.iter().map(|tier| tier.start));
        self.price_lists[kind as usize] = tiers;
    }
}
