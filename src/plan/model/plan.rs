//! The public `Plan`: its setters and getters, and how its rows and periods are indexed.

use super::checks::{Place, RowName, check_arrivals, check_count, check_field, check_value, checked_price_list};
use super::field::{Field, PriceBreaks};
use super::stage::Stage;
use crate::Error;
use crate::error::{error, require};
use crate::math::greater;
use crate::model::MAX_QUANTITY;
use crate::plan::quantity::decimal::cleaned;
use crate::runtime::TryClone;
use std::collections::TryReserveError;
use std::ops::Range;

/// The most rows times periods in a plan.
const MAX_CELLS: usize = 10_000_000;
/// The most stages and further suppliers in a plan, together.
const MAX_ROWS: usize = 1000;

/// One item's serial supply chain. Stage 0 buys from one or more suppliers, and an order at a later stage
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
    /// The plan's rows: the stages, and then the further suppliers.
    pub(crate) rows: Vec<Stage>,
    stages: usize,
    pub(super) periods: usize,
    pub(super) lookahead: usize,
    /// The number of periods, at the end of `periods`, that stand for the lookahead of the caller's plan. Only a plan
    /// that a solve makes for itself has any.
    pub(super) further_periods: usize,
    is_best_effort: bool,
}

impl TryClone for Plan {
    fn try_clone(&self) -> Result<Self, TryReserveError> {
        let mut copy = Self::WITHOUT_ROWS;
        copy.copy_from(self)?;
        Ok(copy)
    }
}

impl Plan {
    /// The value from which a new plan, or a copy of one, is built up.
    pub(super) const WITHOUT_ROWS: Self =
        Self { rows: Vec::new(), stages: 0, periods: 0, lookahead: 0, further_periods: 0, is_best_effort: false };

    /// A plan of up to 1,000 stages, and up to 10 million stages times periods, with every field at its default.
    pub fn new(stages: usize, periods: usize) -> Result<Self, Error> {
        require!(stages > 0 && periods > 0, Value, "a plan of {stages} stages and {periods} periods is empty");
        require!(
            is_within_limits(stages, periods),
            TooLarge,
            "a plan of {stages} stages and {periods} periods is past the limit of {MAX_ROWS} stages or \
             {MAX_CELLS} cells"
        );

        let mut plan = Self { stages, periods, ..Self::WITHOUT_ROWS };
        plan.rows.try_reserve_exact(stages)?;
        plan.rows.resize(stages, Stage::default());
        Ok(plan)
    }

    /// The number of stages.
    pub fn stages(&self) -> usize {
        self.stages
    }

    /// The number of stages and further suppliers. Each has a row of orders, and one of stock.
    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// The number of periods.
    pub fn periods(&self) -> usize {
        self.periods
    }

    /// Adds a supplier that delivers to stage 0, beside that stage's own, and returns its row. The row stands in
    /// place of a stage, for the fields of an order and for price lists. It counts as one toward the limits on size.
    pub fn add_supplier(&mut self) -> Result<usize, Error> {
        let row = self.rows();
        require!(
            is_within_limits(row + 1, self.periods_with_lookahead()),
            TooLarge,
            "a supplier in row {row} would take a plan of {} periods past the limit of {MAX_ROWS} rows or \
             {MAX_CELLS} cells",
            self.periods_with_lookahead()
        );
        self.rows.try_reserve(1)?;

        let mut supplier = Stage::default();
        supplier.scale = self.rows[0].scale;
        self.rows.push(supplier);
        Ok(row)
    }

    /// With best effort a plan is never infeasible. The limits on stock that cannot be kept are missed by the least,
    /// and come back as [exceptions](crate::Solver::exceptions). Safety stocks then count from period 0.
    pub fn set_best_effort(&mut self, is_on: bool) {
        self.is_best_effort = is_on;
    }

    /// Whether best effort is on.
    pub fn is_best_effort(&self) -> bool {
        self.is_best_effort
    }

    /// Has the plan solved as if business went on for this many further periods, so that the end of the horizon does
    /// not bend the orders before it. The further periods resemble the second half of the horizon, and count toward the
    /// limits on size. They never make the plan infeasible, they add no exception, and an order may arrive in them.
    ///
    /// The buffers, the exceptions and the costs cover the plan's own periods. The status, and the distance from the
    /// objective down to the bound, are those of the longer plan.
    ///
    /// ```
    /// use gridflow::{Field, Plan, Solver};
    ///
    /// let mut plan = Plan::new(1, 2)?;
    /// plan.set(0, Field::Demand, &[10.0])?;
    /// plan.set(0, Field::SetupCost, &[80.0])?;
    /// plan.set_lookahead(10)?;
    /// let (mut orders, mut stock) = ([0.0; 2], [0.0; 2]);
    /// Solver::new().solve_plan(&plan, &mut orders, &mut stock)?;
    /// assert_eq!((orders, stock), ([40.0, 0.0], [30.0, 20.0]));
    /// # Ok::<(), gridflow::Error>(())
    /// ```
    pub fn set_lookahead(&mut self, periods: usize) -> Result<(), Error> {
        require!(
            is_within_limits(self.rows(), self.periods.saturating_add(periods)),
            TooLarge,
            "a lookahead of {periods} periods would take a plan of {} rows and {} periods past the limit of \
             {MAX_CELLS} cells",
            self.rows(),
            self.periods
        );
        self.lookahead = periods;
        Ok(())
    }

    /// The number of periods that the plan looks past its horizon.
    pub fn lookahead(&self) -> usize {
        self.lookahead
    }

    /// Sets a field of a stage, or of a supplier's row, to one value for all periods or to one for each.
    pub fn set(&mut self, stage: usize, field: Field, values: &[f64]) -> Result<(), Error> {
        let row = self.checked_row(stage)?;
        check_field(row, field)?;
        check_count(row, field, values.len(), self.periods)?;

        let is_by_period = values.len() == self.periods;
        for (period, &value) in values.iter().enumerate() {
            let place = Place { row, field, period: is_by_period.then_some(period) };
            check_value(place, field.without_residue(value), self.stages)?;
        }
        if field == Field::LeadTime {
            check_arrivals(row, values)?;
        }

        self.rows[stage].set(field, values)?;
        if field == Field::Usage {
            self.rescale();
        }
        Ok(())
    }

    /// A field's value in each period, as it was read: a decimal comes without its rounding.
    pub fn get(&self, stage: usize, field: Field) -> Result<impl ExactSizeIterator<Item = f64>, Error> {
        check_field(self.checked_row(stage)?, field)?;
        Ok(self.rows[stage].values_as_read(field, self.periods))
    }

    /// Sets a row's price list of one kind. Tier k begins at `starts[k]`, but the first price holds from 0.
    /// Empty lists remove it. If a row has both kinds, their prices add up.
    pub fn set_price_breaks(
        &mut self,
        stage: usize,
        kind: PriceBreaks,
        starts: &[f64],
        prices: &[f64],
    ) -> Result<(), Error> {
        let tiers = checked_price_list(self.checked_row(stage)?, starts, prices)?;
        self.rows[stage].set_price_list(kind, tiers);
        Ok(())
    }

    /// A row's price list of one kind, as pairs of a start and a price. The first start is 0.
    pub fn price_breaks(
        &self,
        stage: usize,
        kind: PriceBreaks,
    ) -> Result<impl ExactSizeIterator<Item = (f64, f64)>, Error> {
        self.checked_row(stage)?;
        Ok(self.rows[stage].price_list(kind).iter().map(|tier| (cleaned(tier.start), tier.price)))
    }

    /// The number of cells. A cell is one stage in one period, and has the index `stage * periods + period`.
    pub(crate) fn cells(&self) -> usize {
        self.stages * self.periods
    }

    /// The number of periods in which an order may arrive: those of the horizon, and then those of the lookahead.
    #[inline]
    pub(crate) fn periods_with_lookahead(&self) -> usize {
        self.periods + self.lookahead
    }

    /// The number of values in a buffer of orders or stock: the cells, and then the further suppliers' periods.
    pub(crate) fn buffer_length(&self) -> usize {
        self.rows() * self.periods
    }

    /// Refuses buffers of orders and stock that are too short.
    #[inline]
    pub(crate) fn check_buffers(&self, orders: &[f64], stock: &[f64]) -> Result<(), Error> {
        let length = orders.len().min(stock.len());
        let rows = if self.rows() == self.stages { "stages" } else { "rows, with its suppliers," };
        require!(
            length >= self.buffer_length(),
            Length,
            "a buffer has {length} values, but the plan has {} {rows} of {} periods",
            self.rows(),
            self.periods
        );
        Ok(())
    }

    /// The rows that hold stock.
    #[inline]
    pub(in crate::plan) fn stage_rows(&self) -> &[Stage] {
        &self.rows[..self.stages]
    }

    /// The rows of the further suppliers that deliver to a stage.
    #[inline]
    pub(in crate::plan) fn further_suppliers(&self, stage: usize) -> Range<usize> {
        if stage == 0 { self.stages..self.rows() } else { 0..0 }
    }

    /// The rows whose orders arrive at a stage.
    #[inline]
    pub(in crate::plan) fn feeders(&self, stage: usize) -> impl Iterator<Item = usize> + Clone + use<> {
        std::iter::once(stage).chain(self.further_suppliers(stage))
    }

    /// The stage at which a row's orders arrive.
    #[inline]
    pub(in crate::plan) fn receiver(&self, row: usize) -> usize {
        if row < self.stages { row } else { 0 }
    }

    /// The first period in which an order that is released in the period `release`, or later, can arrive at a stage.
    #[inline]
    pub(crate) fn first_arrival(&self, stage: usize, release: usize) -> usize {
        self.feeders(stage).map(|row| self.rows[row].arrival(release)).fold(usize::MAX, usize::min)
    }

    /// The first period in which a purchase can have passed through the stages before `stage`, and arrived there.
    #[inline]
    pub(in crate::plan) fn first_purchase_arrival(&self, stage: usize) -> usize {
        (0..=stage).fold(0, |release, stage| self.first_arrival(stage, release))
    }

    /// One row's part of a buffer that is indexed by row and period.
    #[inline]
    pub(crate) fn row_of<'a, T>(&self, buffer: &'a [T], row: usize) -> &'a [T] {
        &buffer[row * self.periods..][..self.periods]
    }

    #[inline]
    pub(in crate::plan) fn row_name(&self, row: usize) -> RowName {
        if row < self.stages { RowName::Stage(row) } else { RowName::Supplier(row) }
    }

    /// The most decimal places of any quantity, if all are decimals and there is no usage.
    #[inline]
    pub(in crate::plan) fn decimal_places(&self) -> Option<u8> {
        self.rows.iter().flat_map(Stage::decimal_places).try_fold(0, |most, &places| Some(places?.max(most)))
    }

    /// Whether all quantities are decimals of at most six places, and there is no usage.
    #[inline]
    pub(in crate::plan) fn is_decimal(&self) -> bool {
        self.decimal_places().is_some()
    }

    /// The size of the coarsest unit of any stage, as a number of the finest.
    #[inline]
    pub(in crate::plan) fn largest_scale(&self) -> f64 {
        self.stage_rows().iter().map(|stage| stage.scale).fold(1.0, greater)
    }

    /// Whether all units of some row's orders get dearer at a price break.
    pub(crate) fn has_rising_price(&self) -> bool {
        self.rows.iter().any(Stage::has_rising_price)
    }

    /// Refuses usages that put two stages' units too far apart to be counted in one.
    #[inline]
    pub(in crate::plan) fn check_scales(&self) -> Result<(), Error> {
        for (index, stage) in self.stage_rows().iter().enumerate() {
            require!(
                stage.scale <= MAX_QUANTITY as f64,
                TooLarge,
                "stage {index}, usage: with the usages between them, one unit here is over 2^53 of another stage's"
            );
        }
        Ok(())
    }

    /// Takes the shape and all the values of another plan, in the memory that this one has. After an error, this plan
    /// is fit only to be copied into again.
    pub(super) fn copy_from(&mut self, other: &Self) -> Result<(), TryReserveError> {
        *self = Self { rows: std::mem::take(&mut self.rows), ..*other };
        self.rows.try_reserve_exact(other.rows().saturating_sub(self.rows()))?;
        self.rows.resize_with(other.rows(), Stage::default);
        self.rows.iter_mut().zip(&other.rows).try_for_each(|(copy, row)| copy.copy_from(row))
    }

    /// Refuses a number of further stages that would take this plan past the limits on size.
    pub(super) fn check_chain_size(&self, further_stages: usize) -> Result<(), Error> {
        require!(
            is_within_limits(self.rows() + further_stages, self.periods_with_lookahead()),
            TooLarge,
            "the chain is past the limit of {MAX_ROWS} rows or {MAX_CELLS} cells"
        );
        Ok(())
    }

    /// Becomes the chain whose stages are these plans of one stage, each with its usage of the one before. Only the
    /// first plan may have further suppliers. After an error, this plan is fit only to be copied into again.
    pub(super) fn copy_chain<'a>(
        &mut self,
        first: &Self,
        later: impl ExactSizeIterator<Item = (&'a Self, f64)>,
    ) -> Result<(), Error> {
        self.copy_from(first)?;
        self.rows.try_reserve_exact(later.len())?;
        for (plan, usage) in later {
            let mut stage = Stage::default();
            stage.copy_from(&plan.rows[0])?;
            stage.set(Field::Usage, &[usage])?;
            self.rows.insert(self.stages, stage);
            self.stages += 1;
        }
        self.rescale();
        Ok(())
    }

    /// Works out every row's scale from the usages.
    fn rescale(&mut self) {
        let (stages, suppliers) = self.rows.split_at_mut(self.stages);
        let mut scale = 1.0;
        let mut least = 1.0;
        for stage in stages.iter_mut() {
            scale *= stage.usage();
            stage.scale = scale;
            least = scale.min(least);
        }

        stages.iter_mut().for_each(|stage| stage.scale /= least);
        suppliers.iter_mut().for_each(|supplier| supplier.scale = stages[0].scale);
    }

    /// Refuses a row that the plan does not have, and otherwise returns its name for messages.
    fn checked_row(&self, row: usize) -> Result<RowName, Error> {
        let Self { stages, .. } = self;
        match self.rows() - stages {
            _ if row < self.rows() => Ok(self.row_name(row)),
            0 => Err(error!(Outside, "stage {row} is outside the plan of {stages} stages")),
            suppliers => Err(error!(
                Outside,
                "row {row} is outside the plan of {stages} stages and {suppliers} further suppliers"
            )),
        }
    }
}

fn is_within_limits(rows: usize, periods: usize) -> bool {
    rows <= MAX_ROWS && periods <= MAX_CELLS / rows
}
