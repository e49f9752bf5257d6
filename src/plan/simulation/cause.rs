//! Says why a stock misses a limit, where the plan and its orders show that.
//!
//! A shortage is followed up the chain, to the first stage whose orders could not have been larger. No search is
//! needed, so a catalogue can afford a cause for every exception.

use super::exception_kind::ExceptionKind;
use super::precision::StagePrecision;
use super::run::Simulation;
use crate::Error;
use crate::plan::model::{Field, OrderSlot, Plan, RowName, Stage};
use std::fmt;
use std::ops::RangeInclusive;

/// What keeps the orders from missing a limit by less. It prints as the end of an exception's sentence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ExceptionCause {
    /// No order of this stage that can arrive in time could be larger.
    Capacity { stage: RowName },
    /// Every period from which an order could reach this stage in time has a capacity of 0.
    Closed { stage: RowName },
    /// Nothing can be ordered in time, and the slot is the first period whose rules leave no size.
    NoLegalSize(OrderSlot),
    /// Some periods leave no size, and the orders of the others could not be larger.
    CapacityAndNoLegalSize(OrderSlot),
    /// This stage holds less than the next stage's minimum or multiple would take, and could not have received more.
    TooLittleUpstream { stage: usize },
    /// The period's own floor is above its maximum.
    OwnSafetyStock,
    /// The floor of the period before leaves more than the maximum.
    EarlierSafetyStock,
    /// Receipts come on top of what was ordered before them.
    LateReceipts,
}

impl ExceptionCause {
    /// The same cause for a plan of one stage that is this item of a network.
    pub fn at_item(self, item: usize) -> Self {
        match self {
            Self::Capacity { stage } => Self::Capacity { stage: stage.among_items(&[item]) },
            Self::Closed { stage } => Self::Closed { stage: stage.among_items(&[item]) },
            Self::NoLegalSize(slot) => Self::NoLegalSize(slot.among_items(&[item])),
            Self::CapacityAndNoLegalSize(slot) => Self::CapacityAndNoLegalSize(slot.among_items(&[item])),
            other => other,
        }
    }
}

/// The first periods of release in which a row's orders have each property. Where none has it, the period is `NEVER`.
#[derive(Clone, Copy)]
struct FirstReleases {
    /// The first period that has an order.
    ordered: usize,
    /// The first period whose order is under the largest that its rules allow.
    could_be_larger: usize,
    /// The first period that has some capacity, but whose minimum and multiple leave no size within it.
    has_no_legal_size: usize,
}

/// The period that stands for none, and comes after every other.
const NEVER: usize = usize::MAX;

/// Finds the causes of one simulation's exceptions.
pub(super) struct CauseFinder<'a> {
    plan: &'a Plan,
    simulation: &'a Simulation,
    by_row: Vec<FirstReleases>,
}

impl<'a> CauseFinder<'a> {
    pub fn new(plan: &'a Plan, simulation: &'a Simulation) -> Result<Self, Error> {
        let mut by_row = Vec::new();
        by_row.try_reserve_exact(plan.rows())?;
        by_row.extend(plan.rows.iter().enumerate().map(|(index, row)| {
            FirstReleases::of(row, plan.row_of(&simulation.orders, index), simulation.precisions[plan.receiver(index)])
        }));
        Ok(Self { plan, simulation, by_row })
    }

    /// The cause of a stage's miss of one kind of limit in these periods, if one can be named.
    pub fn of(&self, kind: ExceptionKind, stage: usize, periods: RangeInclusive<usize>) -> Option<ExceptionCause> {
        match kind {
            ExceptionKind::OverMaximum => self.of_excess(stage, *periods.start()),
            // The last period tells why the shortage lasts so long.
            _ => self.of_shortage(stage, *periods.end()),
        }
    }

    /// The cause of a shortage in one cell. A shortage that only waits for the first order to arrive has no cause to
    /// name.
    fn of_shortage(&self, mut stage: usize, mut period: usize) -> Option<ExceptionCause> {
        let plan = self.plan;
        let mut if_unreachable = None;
        loop {
            let in_time = |row: usize| plan.rows[row].releases_before(period + 1);
            let first_row_with = |release: fn(&FirstReleases) -> usize| {
                plan.feeders(stage).find(|&row| release(&self.by_row[row]) < in_time(row))
            };
            if plan.feeders(stage).all(|row| in_time(row) == 0) {
                return if_unreachable;
            }

            if first_row_with(|first| first.could_be_larger).is_none() {
                let illegal = first_row_with(|first| first.has_no_legal_size);
                let slot = illegal.map(|row| OrderSlot::of(plan, row, self.by_row[row].has_no_legal_size));
                return Some(match (slot, first_row_with(|first| first.ordered)) {
                    (None, None) => ExceptionCause::Closed { stage: RowName::Stage(stage) },
                    (None, Some(_)) => ExceptionCause::Capacity { stage: RowName::Stage(stage) },
                    (Some(slot), None) => ExceptionCause::NoLegalSize(slot),
                    (Some(slot), Some(_)) => ExceptionCause::CapacityAndNoLegalSize(slot),
                });
            }

            // The stage could have ordered more, so only a lack of stock at the stage before can have kept it short.
            let before = stage.checked_sub(1)?;
            let release = in_time(stage) - 1;
            let available = self.quantity_in_stock(before, release);
            if available > 0.0 {
                if available >= plan.rows[stage].usage() * self.least_increase(stage, release) {
                    return None;
                }
                if_unreachable = Some(ExceptionCause::TooLittleUpstream { stage: before });
            }
            stage = before;
            period = release;
        }
    }

    /// The cause of a stock over its maximum, in the first period of that excess.
    fn of_excess(&self, stage: usize, period: usize) -> Option<ExceptionCause> {
        let levels = self.simulation.stage_levels(self.plan, stage);
        let level = levels[period];
        if !level.allows_backlog && level.floor > level.ceiling {
            return Some(ExceptionCause::OwnSafetyStock);
        }
        if self.has_arrival(stage, period) {
            return None;
        }

        let before = levels[period.checked_sub(1)?];
        if self.plan.rows[stage].at(Field::Receipts, period) > 0.0 {
            Some(ExceptionCause::LateReceipts)
        } else {
            (!before.allows_backlog && before.stock <= before.floor).then_some(ExceptionCause::EarlierSafetyStock)
        }
    }

    fn has_arrival(&self, stage: usize, period: usize) -> bool {
        self.plan.feeders(stage).any(|index| {
            let row = &self.plan.rows[index];
            let releases = row.releases_before(period)..row.releases_before(period + 1);
            self.plan.row_of(&self.simulation.orders, index)[releases].iter().any(|&order| order > 0.0)
        })
    }

    fn quantity_in_stock(&self, stage: usize, period: usize) -> f64 {
        self.simulation.precisions[stage].quantity(self.simulation.stage_levels(self.plan, stage)[period].stock)
    }

    /// The least by which its minimum and multiple let a stage's order grow.
    fn least_increase(&self, stage: usize, release: usize) -> f64 {
        let rule = |field| self.plan.rows[stage].at(field, release);
        let is_placed = self.plan.row_of(&self.simulation.orders, stage)[release] > 0.0;
        if is_placed { rule(Field::OrderMultiple) } else { rule(Field::OrderMultiple).max(rule(Field::MinimumOrder)) }
    }
}

impl FirstReleases {
    fn of(row: &Stage, orders: &[f64], precision: StagePrecision) -> Self {
        let largest = |release| largest_legal_order(row, release, precision);
        let first = |has: &dyn Fn(usize) -> bool| (0..orders.len()).find(|&release| has(release)).unwrap_or(NEVER);
        let could_be_larger = first(&|release| {
            let order = precision.read(orders[release]);
            order + precision.order_allowance(order) < largest(release)
        });

        // Periods with no legal size matter only before the first order that could be larger.
        let is_open = |release| row.at(Field::Capacity, release) > 0.0;
        let is_illegal = |&release: &usize| is_open(release) && largest(release) == 0.0;
        let has_no_legal_size = (0..could_be_larger.min(orders.len())).find(is_illegal).unwrap_or(NEVER);
        Self { ordered: first(&|release| orders[release] > 0.0), could_be_larger, has_no_legal_size }
    }
}

/// The largest order that the rules allow, as `precision` reads it. It may be 0 or infinite.
fn largest_legal_order(row: &Stage, release: usize, precision: StagePrecision) -> f64 {
    let capacity = precision.read(row.at(Field::Capacity, release));
    let multiple = precision.read_cleaned(row.at(Field::OrderMultiple, release));
    let allowance = precision.order_allowance(capacity);
    let largest = if multiple > 0.0 { multiple * ((capacity + allowance) / multiple).floor() } else { capacity };
    if largest + allowance >= precision.read(row.at(Field::MinimumOrder, release)) { largest } else { 0.0 }
}

impl fmt::Display for ExceptionCause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Capacity { stage } => {
                write!(f, "every order that can reach {stage} in time is as large as its capacity allows")
            }
            Self::Closed { stage } => write!(f, "no period with any capacity is early enough to supply {stage}"),
            Self::NoLegalSize(slot) => slot.fmt(f),
            Self::CapacityAndNoLegalSize(slot) => {
                write!(f, "the orders are as large as their capacities allow, and {slot}")
            }
            Self::TooLittleUpstream { stage } => {
                write!(f, "stage {stage} cannot supply enough in time for an order of the allowed minimum and multiple")
            }
            Self::OwnSafetyStock => f.write_str("the safety stock is above the maximum"),
            Self::EarlierSafetyStock => f.write_str("the safety stock of the period before leaves that much"),
            Self::LateReceipts => f.write_str("receipts come on top of earlier orders"),
        }
    }
}
