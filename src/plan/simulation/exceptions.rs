//! The limits on stock that a best-effort plan's orders miss, as values and as sentences.

use super::cause::{CauseFinder, ExceptionCause};
use super::exception_kind::ExceptionKind;
use super::run::Simulation;
use crate::Error;
use crate::plan::model::{Plan, RowName, Span};
use crate::plan::quantity::decimal::shortened;
use std::fmt;

/// Periods in a row in which a stage, or a network's item, misses one kind of limit. It prints as a sentence.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exception {
    /// The stage whose stock misses the limit. In a network, this is the item.
    pub stage: usize,
    /// The first period at whose end the limit is missed.
    pub first_period: usize,
    /// The last period at whose end the limit is missed.
    pub last_period: usize,
    /// The kind of limit that is missed.
    pub kind: ExceptionKind,
    /// The largest miss in those periods, in the stage's own unit.
    pub amount: f64,
    /// What keeps the orders from doing better, where that is known. It ends the sentence.
    cause: Option<ExceptionCause>,
    /// What the sentence calls the stage or the item.
    name: RowName,
}

impl Exception {
    /// The same exception for a plan of one stage that is this item of a network.
    pub(crate) fn at_item(self, item: usize) -> Self {
        let cause = self.cause.map(|cause| cause.at_item(item));
        Self { stage: item, name: self.name.among_items(&[item]), cause, ..self }
    }
}

impl Simulation {
    /// Replaces a list with the exceptions of the last run, by stage, kind and period. If memory is refused, the list
    /// is left empty.
    #[inline]
    pub fn list_exceptions(&self, plan: &Plan, list: &mut Vec<Exception>) -> Result<(), Error> {
        list.clear();
        // Without best effort, orders whose stock misses a limit are refused.
        if !plan.is_best_effort() {
            return Ok(());
        }
        self.add_exceptions(plan, list).inspect_err(|_| list.clear())
    }

    fn add_exceptions(&self, plan: &Plan, list: &mut Vec<Exception>) -> Result<(), Error> {
        for stage in 0..plan.stages() {
            for exception in ExceptionKind::ALL.into_iter().flat_map(|kind| self.runs_that_miss(plan, stage, kind)) {
                list.try_reserve(1)?;
                list.push(exception);
            }
        }

        if !list.is_empty() {
            let causes = CauseFinder::new(plan, self)?;
            for Exception { stage, first_period, last_period, kind, cause, .. } in list {
                *cause = causes.of(*kind, *stage, *first_period..=*last_period);
            }
        }
        Ok(())
    }

    /// The sum over a span of a stage's periods of the misses of one kind, in the stage's own unit.
    pub fn miss(&self, plan: &Plan, stage: usize, kind: ExceptionKind, span: Span) -> f64 {
        let levels = &self.stage_levels(plan, stage)[plan.periods_in(span)];
        self.precisions[stage].quantity(levels.iter().map(|level| kind.miss(level)).sum())
    }

    /// An exception, as yet without a cause, for each run of periods in which a stage misses one kind of limit.
    fn runs_that_miss(&self, plan: &Plan, stage: usize, kind: ExceptionKind) -> impl Iterator<Item = Exception> {
        let precision = self.precisions[stage];
        let mut misses = self.stage_levels(plan, stage).iter().map(move |level| kind.miss(level)).enumerate();
        std::iter::from_fn(move || {
            let (first_period, mut largest) = misses.find(|&(_, miss)| miss > 0.0)?;
            let mut last_period = first_period;
            for (period, miss) in misses.by_ref().take_while(|&(_, miss)| miss > 0.0) {
                last_period = period;
                largest = largest.max(miss);
            }
            // A miss that is smaller than the rounding of a large stock must not be rounded to nothing.
            let tidied = precision.tidied(largest);
            let amount = precision.quantity(if tidied > 0.0 { tidied } else { largest });
            Some(Exception { stage, first_period, last_period, kind, amount, cause: None, name: RowName::Stage(stage) })
        })
    }
}

impl fmt::Display for Exception {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { name, first_period, last_period, kind, amount, cause, .. } = *self;
        let up_to = if first_period == last_period {
            write!(f, "{name}, period {first_period}: ")?;
            ""
        } else {
            write!(f, "{name}, periods {first_period} to {last_period}: ")?;
            "up to "
        };

        let amount = shortened(amount);
        match kind {
            ExceptionKind::LateDemand => write!(f, "demand is late by {up_to}{amount}"),
            ExceptionKind::UnderSafetyStock => write!(f, "stock is {up_to}{amount} under the safety stock"),
            ExceptionKind::OverMaximum => write!(f, "stock is {up_to}{amount} over the maximum"),
        }?;
        cause.map_or(Ok(()), |cause| write!(f, "; {cause}"))
    }
}
