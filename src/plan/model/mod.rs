//! A plan's values, and the checks on them.

use super::decimal::{RESIDUE, cleaned, most_places};
use super::field::{FIELDS, Field, PriceBreaks};
use super::units::Unit;
use crate::Error;
use crate::error::require;
use crate::math::greater;
use crate::model::{MAX_QUANTITY, check_cost};
use std::fmt;

/// The most cells, stages times periods, in a plan.
const MAX_CELLS: usize = 10_000_000;
const MAX_STAGES: usize = 1000;
const SMALLEST_VEHICLE: f64 = 5e-7;

/// A field's values: one for all periods, or one for each.
#[derive(Clone, Copy)]
pub(super) struct Series<'a> {
    first: &'a f64,
    values: &'a [f64],
}

impl<'a> Series<'a> {
    #[inline]
    pub fn at(self, period: usize) -> f64 {
        *self.values.get(period).unwrap_or(self.first)
    }

    /// The values as they were set: one, or one for each period.
    #[inline]
    pub fn stored(self) -> &'a [f64] {
        if self.values.is_empty() { std::slice::from_ref(self.first) } else { self.values }
    }

    /// A function from a period to its value in units, which converts a constant only once.
    #[inline]
    pub fn counts(self, count: impl Fn(f64) -> i64) -> impl Fn(usize) -> i64 {
        let first = count(*self.first);
        move |period| self.values.get(period).map_or(first, |&value| count(value))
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

/// The sizes that one order may have, in units.
#[derive(Clone, Copy, Debug)]
pub(super) struct OrderRules {
    pub minimum: i64,
    /// At least 1.
    pub multiple: i64,
    pub capacity: i64,
}

impl OrderRules {
    /// The largest legal order, which may be none.
    pub fn largest(self) -> i64 {
        Some(self.capacity - self.capacity % self.multiple).filter(|&largest| largest >= self.minimum).unwrap_or(0)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Stage {
    first: [f64; 15],
    /// Empty where one value serves all periods.
    values: [Vec<f64>; 15],
    /// Pairs of a start and a price, by kind.
    pub breaks: [Vec<(f64, f64)>; 2],
    /// For each field, and then each price list: the most places of a quantity, if all are decimals.
    places: [Option<u8>; 17],
}

impl Stage {
    #[inline]
    pub fn series(&self, field: Field) -> Series<'_> {
        Series { first: &self.first[field as usize], values: &self.values[field as usize] }
    }

    #[inline]
    pub fn at(&self, field: Field, period: usize) -> f64 {
        self.series(field).at(period)
    }

    /// It saturates far beyond any horizon.
    pub fn lead_time(&self) -> usize {
        self.first[Field::LeadTime as usize].min(1e6 * MAX_STAGES as f64) as usize
    }

    #[inline]
    pub fn order_rules(&self, unit: Unit, period: usize) -> OrderRules {
        OrderRules {
            minimum: unit.count_down(self.at(Field::MinimumOrder, period)),
            multiple: unit.count_rule(self.at(Field::OrderMultiple, period)).max(1),
            capacity: unit.count_up(self.at(Field::Capacity, period)),
        }
    }

    pub fn has_order_rules(&self) -> bool {
        !self.series(Field::MinimumOrder).is_always(0.0) || !self.series(Field::OrderMultiple).is_always(0.0)
    }

    /// Whether a smaller order can be illegal, or dearer.
    pub fn has_sticking_orders(&self) -> bool {
        self.has_order_rules() || self.breaks[PriceBreaks::AllUnits as usize].len() > 1
    }

    pub fn has_maximum_stock(&self) -> bool {
        !self.series(Field::MaximumStock).is_always(f64::INFINITY)
    }

    pub fn allows_backlog(&self) -> bool {
        !self.series(Field::BacklogCost).is_always(f64::INFINITY)
    }
}

/// One item's serial supply chain. Stage 0 buys from an unlimited supplier, and an order at a later stage
/// draws on the stage before it in the period of its release. A setter that fails changes nothing.
///
/// ```
/// use gridflow::{Field, Plan, Solver};
///
/// let mut plan = Plan::new(1, 3)?;
/// plan.set(0, Field::Demand, &[4.0, 5.0, 6.0])?;
/// plan.set(0, Field::SetupCost, &[50.0])?;
/// let (mut orders, mut stock) = ([0.0; 3], [0.0; 3]);
/// let outcome = Solver::new().solve_plan(&plan, &mut orders, &mut stock)?;
/// assert_eq!((orders, outcome.objective), ([15.0, 0.0, 0.0], Some(67.0)));
/// # Ok::<(), gridflow::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) stages: Vec<Stage>,
    periods: usize,
}

impl Plan {
    /// A plan of up to 1,000 stages, and up to 10 million stages times periods, with every field at its default.
    pub fn new(stages: usize, periods: usize) -> Result<Self, Error> {
        require!(stages > 0 && periods > 0, Value, "a plan of {stages} stages and {periods} periods is empty");
        require!(
            stages <= MAX_STAGES && periods <= MAX_CELLS / stages,
            TooLarge,
            "a plan of {stages} stages and {periods} periods is past the limit of {MAX_STAGES} stages or {MAX_CELLS} cells"
        );
        let stage = Stage {
            first: FIELDS.map(|field| field.2),
            values: Default::default(),
            breaks: Default::default(),
            places: [Some(0); 17],
        };
        let mut plan = Self { stages: Vec::new(), periods };
        plan.stages.try_reserve_exact(stages)?;
        plan.stages.resize(stages, stage);
        Ok(plan)
    }

    /// The number of stages.
    pub fn stages(&self) -> usize {
        self.stages.len()
    }

    /// The number of periods.
    pub fn periods(&self) -> usize {
        self.periods
    }

    /// Sets a field to one value for all periods, or to one for each.
    pub fn set(&mut self, stage: usize, field: Field, values: &[f64]) -> Result<(), Error> {
        self.check_stage(stage)?;
        let (count, periods) = (values.len(), self.periods);
        if matches!(field, Field::OpeningStock | Field::LeadTime) {
            require!(count == 1, Length, "stage {stage}, {field}: {count} values were given, but it takes one");
        }
        require!(
            count == 1 || count == periods,
            Length,
            "stage {stage}, {field}: {count} values were given for {periods} periods"
        );
        for (period, &value) in values.iter().enumerate() {
            let place = Place { stage, field, period: (count > 1 || periods == 1).then_some(period) };
            self.check_value(place, field.without_residue(value))?;
        }
        let (own, index) = (&mut self.stages[stage], field as usize);
        let kept = &mut own.values[index];
        kept.try_reserve_exact(if count > 1 { count.saturating_sub(kept.len()) } else { 0 })?;
        own.first[index] = field.without_residue(values[0]);
        kept.clear();
        if count > 1 {
            kept.extend(values.iter().map(|&value| field.without_residue(value)));
        }
        if !field.is_cost() {
            own.places[index] = most_places(own.series(field).stored().iter().copied());
        }
        Ok(())
    }

    /// A field's value in each period, as it was read: a decimal comes without its rounding.
    pub fn get(&self, stage: usize, field: Field) -> Result<impl ExactSizeIterator<Item = f64>, Error> {
        self.check_stage(stage)?;
        let series = self.stages[stage].series(field);
        let values = (0..self.periods).map(move |period| series.at(period));
        Ok(values.map(move |value| if field.is_cost() { value } else { cleaned(value) }))
    }

    /// Sets a stage's price list of one kind. Tier k begins at `starts[k]`, but the first price holds from 0.
    /// Empty lists remove it. If a stage has both kinds, their prices add up.
    pub fn set_price_breaks(
        &mut self,
        stage: usize,
        kind: PriceBreaks,
        starts: &[f64],
        prices: &[f64],
    ) -> Result<(), Error> {
        self.check_stage(stage)?;
        require!(
            starts.len() == prices.len(),
            Length,
            "stage {stage}, price breaks: {} starts, but {} prices",
            starts.len(),
            prices.len()
        );
        let mut list = Vec::<(f64, f64)>::new();
        list.try_reserve_exact(starts.len())?;
        for (tier, (&start, &price)) in starts.iter().zip(prices).enumerate() {
            let place = format_args!("stage {stage}, price breaks, tier {tier}");
            let price = Field::UnitCost.without_residue(price);
            check_cost(place, "price", price)?;
            require!(price >= 0.0, Value, "{place}: the price is {price}, but must not be negative");
            require!(start.is_finite(), Value, "{place}: the start is {start}, but must be a finite number");
            if let Some(last) = tier.checked_sub(1).map(|last| cleaned(starts[last])) {
                require!(cleaned(start) > last, Value, "{place}: the start is {start}, but must be above {last}");
                list.push((start, price));
            } else {
                require!(start >= -RESIDUE, Value, "{place}: the start is {start}, but must not be negative");
                list.push((0.0, price));
            }
        }
        let own = &mut self.stages[stage];
        own.places[FIELDS.len() + kind as usize] = most_places(list.iter().map(|tier| tier.0));
        own.breaks[kind as usize] = list;
        Ok(())
    }

    /// The most places of any quantity, if all are decimals.
    #[inline]
    pub(super) fn decimal_places(&self) -> Option<u8> {
        self.stages.iter().flat_map(|stage| &stage.places).try_fold(0, |most, &places| Some(places?.max(most)))
    }

    /// Whether all units get dearer at some break.
    pub(super) fn has_rising_price(&self) -> bool {
        let mut lists = self.stages.iter().map(|stage| &stage.breaks[PriceBreaks::AllUnits as usize]);
        lists.any(|list| list.windows(2).any(|pair| pair[1].1 > pair[0].1))
    }

    pub(crate) fn cells(&self) -> usize {
        self.stages.len() * self.periods
    }

    fn check_stage(&self, stage: usize) -> Result<(), Error> {
        require!(
            stage < self.stages.len(),
            Outside,
            "stage {stage} is outside the plan of {} stages",
            self.stages.len()
        );
        Ok(())
    }

    #[inline]
    fn check_value(&self, place: Place, value: f64) -> Result<(), Error> {
        let (field, is_open_ended) = (place.field, FIELDS[place.field as usize].2 == f64::INFINITY);
        if value == f64::INFINITY && is_open_ended {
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
                is_open_ended || value.abs() <= MAX_QUANTITY as f64,
                TooLarge,
                "{place}: the value is {value:e}, past the limit of 2^53"
            );
        }
        let broken = match field {
            Field::LeadTime if value.fract() != 0.0 => "must be a whole number of periods",
            Field::VehicleSize if value <= SMALLEST_VEHICLE => "must be at least a millionth",
            Field::BacklogCost if place.stage + 1 < self.stages.len() => "only the last stage may have a backlog",
            _ => return Ok(()),
        };
        Err(crate::error::error!(Value, "{place}: the value is {value}, but {broken}"))
    }
}

#[derive(Clone, Copy)]
struct Place {
    stage: usize,
    field: Field,
    period: Option<usize>,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "stage {}, {}", self.stage, self.field)?;
        match self.period {
            _ if matches!(self.field, Field::OpeningStock | Field::LeadTime) => Ok(()),
            Some(period) => write!(f, ", period {period}"),
            None => write!(f, ", every period"),
        }
    }
}
