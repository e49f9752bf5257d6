//! A plan as the caller states it: its fields, their values, and the checks on them.

mod checks;
mod field;
mod stage;

pub use field::{Field, PriceBreaks};
pub(super) use stage::{Stage, Tier};

use super::quantity::decimal::cleaned;
use crate::Error;
use crate::error::require;
use checks::{Place, check_count, check_value, checked_price_list};

/// The most cells, stages times periods, in a plan.
const MAX_CELLS: usize = 10_000_000;
const MAX_STAGES: usize = 1000;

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

        let mut plan = Self { stages: Vec::new(), periods };
        plan.stages.try_reserve_exact(stages)?;
        plan.stages.resize(stages, Stage::default());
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
        check_count(stage, field, values.len(), self.periods)?;

        let is_by_period = values.len() == self.periods;
        for (period, &value) in values.iter().enumerate() {
            let place = Place { stage, field, period: is_by_period.then_some(period) };
            check_value(place, field.without_residue(value), self.stages())?;
        }
        self.stages[stage].set(field, values)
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
        let tiers = checked_price_list(stage, starts, prices)?;
        self.stages[stage].set_price_list(kind, tiers);
        Ok(())
    }

    /// The number of cells. A cell is one stage in one period, and has the index `stage * periods + period`.
    pub(crate) fn cells(&self) -> usize {
        self.stages.len() * self.periods
    }

    /// The most places of any quantity, if all are decimals.
    #[inline]
    pub(super) fn decimal_places(&self) -> Option<u8> {
        self.stages.iter().flat_map(Stage::decimal_places).try_fold(0, |most, &places| Some(places?.max(most)))
    }

    #[inline]
    pub(super) fn is_decimal(&self) -> bool {
        self.decimal_places().is_some()
    }

    pub(super) fn has_rising_price(&self) -> bool {
        self.stages.iter().any(Stage::has_rising_price)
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
}
