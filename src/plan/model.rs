//! A plan's fields, and the checks on them.

use super::units::Unit;
use crate::Error;
use crate::error::require;
use crate::model::{MAX_QUANTITY, check_cost};
use std::fmt;

/// The most cells, stages times periods, in a plan.
const MAX_CELLS: usize = 10_000_000;
const MAX_STAGES: usize = 1000;

/// What can be set for each stage of a plan. Quantities are rounded to six decimals, and then planned exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Field {
    /// Leaves this stage's stock. Default 0.
    Demand = 0,
    /// Firm orders that arrive in this period, at no cost. Default 0.
    Receipts = 1,
    /// One value, which may be negative. Default 0.
    OpeningStock = 2,
    /// One whole number of periods. An order that would arrive after the horizon is not placed. Default 0.
    LeadTime = 3,
    /// A floor on stock, from the first period that a purchase can reach this stage. Default 0.
    SafetyStock = 4,
    /// A ceiling on stock, except for what would be there with no orders at all. Default infinity.
    MaximumStock = 5,
    /// The largest order; 0 on a closed day. Default infinity.
    Capacity = 6,
    /// The smallest order, other than none. Default 0.
    MinimumOrder = 7,
    /// Orders are a multiple of this. Default 0, which means none.
    OrderMultiple = 8,
    /// For each order. Default 0.
    SetupCost = 9,
    /// For each unit ordered, on top of any price breaks. Default 0.
    UnitCost = 10,
    /// For each unit in stock at a period's end. Default 1.
    HoldingCost = 11,
    /// Last stage only: for each unit below the floor at a period's end. The last period's floor is hard.
    /// Default infinity, which allows no backlog.
    BacklogCost = 12,
    /// What one vehicle holds. Default infinity.
    VehicleSize = 13,
    /// For each vehicle started. Default 0.
    VehicleCost = 14,
}

/// Each field, with its name and its default.
const FIELDS: [(Field, &str, f64); 15] = [
    (Field::Demand, "demand", 0.0),
    (Field::Receipts, "receipts", 0.0),
    (Field::OpeningStock, "opening stock", 0.0),
    (Field::LeadTime, "lead time", 0.0),
    (Field::SafetyStock, "safety stock", 0.0),
    (Field::MaximumStock, "maximum stock", f64::INFINITY),
    (Field::Capacity, "capacity", f64::INFINITY),
    (Field::MinimumOrder, "minimum order", 0.0),
    (Field::OrderMultiple, "order multiple", 0.0),
    (Field::SetupCost, "setup cost", 0.0),
    (Field::UnitCost, "unit cost", 0.0),
    (Field::HoldingCost, "holding cost", 1.0),
    (Field::BacklogCost, "backlog cost", f64::INFINITY),
    (Field::VehicleSize, "vehicle size", f64::INFINITY),
    (Field::VehicleCost, "vehicle cost", 0.0),
];

impl Field {
    pub(crate) fn from_code(code: i32) -> Option<Self> {
        FIELDS.get(usize::try_from(code).ok()?).map(|field| field.0)
    }

    fn is_cost(self) -> bool {
        matches!(self, Self::SetupCost | Self::UnitCost | Self::HoldingCost | Self::BacklogCost | Self::VehicleCost)
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(FIELDS[*self as usize].1)
    }
}

/// How a price list applies to an order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PriceBreaks {
    /// Each unit at its own tier's price.
    Incremental = 0,
    /// All units at the price of the tier that the order reaches.
    AllUnits = 1,
}

/// A field's values: one for all periods, or one for each.
#[derive(Clone, Copy)]
pub(super) struct Series<'a> {
    first: f64,
    values: &'a [f64],
}

impl Series<'_> {
    #[inline]
    pub fn at(self, period: usize) -> f64 {
        *self.values.get(period).unwrap_or(&self.first)
    }

    /// A function from a period to its value in units, which converts a constant only once.
    #[inline]
    pub fn counts(self, unit: Unit) -> impl Fn(usize) -> i64 {
        let first = unit.count(self.first);
        move |period| self.values.get(period).map_or(first, |&value| unit.count(value))
    }

    pub fn is_always(self, value: f64) -> bool {
        self.first == value && self.values.iter().all(|&other| other == value)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Stage {
    first: [f64; 15],
    /// Empty where one value serves all periods.
    values: [Vec<f64>; 15],
    /// Pairs of a start and a price, by kind.
    pub breaks: [Vec<(f64, f64)>; 2],
    /// The unit that each field, and then each price list, needs.
    units: [Unit; 17],
}

impl Stage {
    #[inline]
    pub fn series(&self, field: Field) -> Series<'_> {
        Series { first: self.first[field as usize], values: &self.values[field as usize] }
    }

    #[inline]
    pub fn at(&self, field: Field, period: usize) -> f64 {
        self.series(field).at(period)
    }

    /// It saturates far beyond any horizon.
    pub fn lead_time(&self) -> usize {
        self.first[Field::LeadTime as usize].min(1e6 * MAX_STAGES as f64) as usize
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
            units: Default::default(),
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
            self.check_value(Place { stage, field, period: (count > 1 || periods == 1).then_some(period) }, value)?;
        }
        let (own, index) = (&mut self.stages[stage], field as usize);
        let kept = &mut own.values[index];
        kept.try_reserve_exact(if count > 1 { count.saturating_sub(kept.len()) } else { 0 })?;
        let round = |&value: &f64| if field.is_cost() { (value, Unit::default()) } else { Unit::round(value) };
        (own.first[index], own.units[index]) = round(&values[0]);
        kept.clear();
        for (value, unit) in values.iter().filter(|_| count > 1).map(round) {
            kept.push(value);
            own.units[index] = own.units[index].max(unit);
        }
        Ok(())
    }

    /// A field's value in each period, as it was rounded.
    pub fn get(&self, stage: usize, field: Field) -> Result<impl ExactSizeIterator<Item = f64>, Error> {
        self.check_stage(stage)?;
        let series = self.stages[stage].series(field);
        Ok((0..self.periods).map(move |period| series.at(period)))
    }

    /// Sets a stage's price list of one kind. Tier k begins at `starts[k]`, and `starts[0]` is 0.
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
        let (mut list, mut finest) = (Vec::<(f64, f64)>::new(), Unit::default());
        list.try_reserve_exact(starts.len())?;
        for (tier, (&start, &price)) in starts.iter().zip(prices).enumerate() {
            let place = format_args!("stage {stage}, price breaks, tier {tier}");
            check_cost(place, "price", price)?;
            require!(price >= 0.0, Value, "{place}: the price is {price}, but must not be negative");
            require!(start.is_finite(), Value, "{place}: the start is {start}, but must be a finite number");
            let (start, unit) = Unit::round(start);
            match list.last() {
                Some(&(last, _)) => {
                    require!(start > last, Value, "{place}: the start is {start}, but must be above {last}");
                }
                None => {
                    require!(start == 0.0, Value, "{place}: the start is {start}, but must be 0");
                }
            }
            finest = finest.max(unit);
            list.push((start, price));
        }
        let own = &mut self.stages[stage];
        (own.breaks[kind as usize], own.units[FIELDS.len() + kind as usize]) = (list, finest);
        Ok(())
    }

    /// The largest unit that every quantity is a whole number of.
    pub(super) fn unit(&self) -> Unit {
        self.stages.iter().flat_map(|stage| stage.units).max().unwrap_or_default()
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
            Field::VehicleSize if Unit::round(value).0 == 0.0 => "must be at least a millionth",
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
