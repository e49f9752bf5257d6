//! Why a plan cannot be met, as values and as a sentence.

use crate::plan::model::{OrderSlot, RowName};
use crate::plan::quantity::decimal::shortened;
use std::fmt;

/// What stands in the way of a plan or a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// No purchase can arrive in time.
    LeadTime = 0,
    /// The capacities are too low, however early the orders.
    Capacity = 1,
    /// The plan could be met with a higher maximum stock.
    MaximumStock = 2,
    /// The plan could be met without minimum orders and multiples.
    OrderRules = 3,
    /// Networks only: a resource cannot carry the least load that the items put on it.
    Resource = 4,
    /// Networks only: the rules cannot all be kept, and no single one has been shown to be the cause.
    Combination = 5,
}

/// The first place at which a plan cannot be met. It prints as a sentence.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conflict {
    /// The first stage that cannot be met in that period.
    pub stage: usize,
    /// The first period that cannot be met. Every earlier period can.
    pub period: usize,
    /// The least by which the stock there must miss its floor, or pass its maximum. It is 0 for order rules.
    pub shortfall: f64,
    /// The rule that is in the way.
    pub rule: Rule,
    /// The particulars, from which the sentence is made.
    pub(super) cause: ConflictCause,
    /// Whether the cell has a backlog cost, which does not apply because its period is the last.
    pub(super) is_backlog_overruled: bool,
}

/// The particulars of a conflict.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ConflictCause {
    /// Short, because the stage's own first order arrives only in the given period.
    OwnLeadTime(usize),
    /// Short, because the lead times up to the stage let the first purchase arrive only in the given period.
    LeadTimes(usize),
    /// Short, because the capacities up to the period are too low.
    Capacity,
    /// Short, because of a maximum stock.
    NoRoom,
    /// Over the maximum, because the cell's own floor is.
    OwnSafetyStock,
    /// Over the maximum, because of what an earlier floor leaves.
    EarlierSafetyStock,
    /// Over the maximum, because receipts come on top of what had to be ordered before them.
    LateReceipts,
    /// An order is needed where its rules leave no size.
    NoLegalSize(OrderSlot),
    /// The largest legal orders are too small, though the capacities are not.
    UnusableCapacity,
    /// The stage before has enough, but not for a legal order.
    TooLittleUpstream,
    /// Every legal order that is large enough passes a maximum stock.
    SizesAgainstMaximum,
}

impl ConflictCause {
    pub fn rule(self) -> Rule {
        match self {
            Self::OwnLeadTime(_) | Self::LeadTimes(_) => Rule::LeadTime,
            Self::Capacity => Rule::Capacity,
            Self::NoRoom | Self::OwnSafetyStock | Self::EarlierSafetyStock | Self::LateReceipts => Rule::MaximumStock,
            Self::NoLegalSize(_) | Self::UnusableCapacity | Self::TooLittleUpstream | Self::SizesAgainstMaximum => {
                Rule::OrderRules
            }
        }
    }

    /// Whether allowing a backlog might have removed the conflict.
    pub fn may_yield_to_backlog(self) -> bool {
        !matches!(self, Self::EarlierSafetyStock | Self::LateReceipts)
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}, period {}: ", RowName::Stage(self.stage), self.period)?;
        self.write_cause(f)
    }
}

impl Conflict {
    /// The same conflict in a network, where the plan's stages are these items.
    pub(crate) fn among_items(self, items: &[usize]) -> Self {
        let cause = match self.cause {
            ConflictCause::NoLegalSize(slot) => ConflictCause::NoLegalSize(slot.among_items(items)),
            other => other,
        };
        Self { stage: items[self.stage], cause, ..self }
    }

    /// Writes the part of the sentence that follows the place.
    pub(crate) fn write_cause(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let amount = shortened(self.shortfall);
        match self.cause {
            ConflictCause::OwnLeadTime(lead) => {
                write!(f, "{amount} short; with a lead time of {lead}, the first order arrives in period {lead}")
            }
            ConflictCause::LeadTimes(total) => write!(
                f,
                "{amount} short; with lead times that add up to {total}, the first purchase arrives in period {total}"
            ),
            ConflictCause::Capacity => write!(f, "{amount} short; the capacity up to this period is too low"),
            ConflictCause::NoRoom => write!(f, "{amount} short; the maximum stock leaves no room to cover it"),
            ConflictCause::OwnSafetyStock => {
                write!(f, "{amount} over the maximum stock; this period's safety stock is that much above it")
            }
            ConflictCause::EarlierSafetyStock => {
                write!(f, "{amount} over the maximum stock; an earlier safety stock leaves that much")
            }
            ConflictCause::LateReceipts => {
                write!(f, "{amount} over the maximum stock; receipts come on top of what earlier demand had to order")
            }
            ConflictCause::NoLegalSize(slot) => write!(f, "an order is needed, but {slot}"),
            ConflictCause::UnusableCapacity => {
                f.write_str("the largest orders of the allowed minimum and multiple within the capacity are too small")
            }
            ConflictCause::TooLittleUpstream => f.write_str(
                "the stage before cannot supply enough in time for orders of the allowed minimum and multiple",
            ),
            ConflictCause::SizesAgainstMaximum => f.write_str(
                "by this period, no orders of the allowed minimum and multiple keep the stock within its limits",
            ),
        }?;

        if self.is_backlog_overruled {
            f.write_str("; the last period's floor is hard, even with a backlog cost")?;
        }
        Ok(())
    }
}
