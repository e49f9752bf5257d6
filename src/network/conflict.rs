//! Why a network cannot be met, as values and as a sentence.

use crate::plan::quantity::decimal::shortened;
use crate::plan::{Conflict, Rule};
use std::fmt;

/// A place at which a network cannot be met. It has an item, a resource or both, and prints as a sentence.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NetworkConflict {
    /// The item that cannot be met, or that puts the most load on the resource.
    pub item: Option<usize>,
    /// The resource that is in the way.
    pub resource: Option<usize>,
    /// The period by which the rules cannot be kept. For [`Rule::Combination`], the period that weighs most in the
    /// proof.
    pub period: usize,
    /// The least by which a stock or a load must miss its limit, or 0 where that is not known.
    pub shortfall: f64,
    /// The rule that is in the way.
    pub rule: Rule,
    cause: Cause,
}

/// The particulars of a conflict, from which its sentence is made.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Cause {
    /// The item, or the chain that it belongs to, cannot be met as a plan.
    OfPlan(Conflict),
    /// The item's need, with that of its parents, cannot arrive by the period.
    Shortage(Shortage),
    FloorAboveCeiling,
    /// The resource's least load up to the period exceeds its capacity up to then.
    Overload,
    /// The bound has shown that no orders keep all rules.
    ProvedByBound,
}

/// Why an item's need cannot arrive in time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shortage {
    /// No order of the item arrives early enough.
    LeadTime,
    /// The item's capacities are too low.
    Capacity,
    /// This component cannot be there in time, because of its lead times.
    LateComponent(usize),
    /// This component cannot be there in time, because of its capacities.
    ScarceComponent(usize),
}

impl NetworkConflict {
    /// The conflict of a plan whose stages are these items.
    pub(super) fn of_plan(conflict: Conflict, items: &[usize]) -> Self {
        let conflict = conflict.among_items(items);
        Self::at_item(conflict.stage, conflict.period, conflict.shortfall, conflict.rule, Cause::OfPlan(conflict))
    }

    /// An item whose need up to a period, with that of its parents, exceeds what can arrive by `shortfall`.
    pub(super) fn shortage(item: usize, period: usize, shortfall: f64, shortage: Shortage) -> Self {
        let rule = match shortage {
            Shortage::LeadTime | Shortage::LateComponent(_) => Rule::LeadTime,
            Shortage::Capacity | Shortage::ScarceComponent(_) => Rule::Capacity,
        };
        Self::at_item(item, period, shortfall, rule, Cause::Shortage(shortage))
    }

    /// An item whose floor in a period is `excess` above its ceiling.
    pub(super) fn floor_above_ceiling(item: usize, period: usize, excess: f64) -> Self {
        Self::at_item(item, period, excess, Rule::MaximumStock, Cause::FloorAboveCeiling)
    }

    /// A resource whose least load up to a period is `excess` above its capacity, and the item that loads it most.
    pub(super) fn overload(resource: usize, item: usize, period: usize, excess: f64) -> Self {
        Self { resource: Some(resource), ..Self::at_item(item, period, excess, Rule::Resource, Cause::Overload) }
    }

    /// A proof by the bound, in which this item's stock in this period weighs most.
    pub(super) fn by_bound_at_item(item: usize, period: usize) -> Self {
        Self::at_item(item, period, 0.0, Rule::Combination, Cause::ProvedByBound)
    }

    /// A proof by the bound, in which this resource's load in this period weighs most.
    pub(super) fn by_bound_at_resource(resource: usize, period: usize) -> Self {
        let cause = Cause::ProvedByBound;
        Self { item: None, resource: Some(resource), period, shortfall: 0.0, rule: Rule::Combination, cause }
    }

    /// The same conflict in the whole network, in which a part's items and resources have these numbers.
    pub(super) fn renumbered(self, items: &[usize], resources: &[usize]) -> Self {
        let cause = match self.cause {
            Cause::OfPlan(conflict) => Cause::OfPlan(conflict.among_items(items)),
            Cause::Shortage(Shortage::LateComponent(item)) => Cause::Shortage(Shortage::LateComponent(items[item])),
            Cause::Shortage(Shortage::ScarceComponent(item)) => Cause::Shortage(Shortage::ScarceComponent(items[item])),
            other => other,
        };
        let item = self.item.map(|item| items[item]);
        Self { item, resource: self.resource.map(|resource| resources[resource]), cause, ..self }
    }

    fn at_item(item: usize, period: usize, shortfall: f64, rule: Rule, cause: Cause) -> Self {
        Self { item: Some(item), resource: None, period, shortfall, rule, cause }
    }
}

impl fmt::Display for NetworkConflict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let item = self.item.unwrap_or_default();
        match self.resource {
            Some(resource) => write!(f, "resource {resource}, period {}: ", self.period),
            None => write!(f, "item {item}, period {}: ", self.period),
        }?;

        let amount = shortened(self.shortfall);
        match self.cause {
            Cause::OfPlan(conflict) => conflict.write_cause(f),
            Cause::Shortage(shortage) => write!(f, "{amount} short of what it and its parents need; {shortage}"),
            Cause::FloorAboveCeiling => {
                write!(f, "{amount} over the maximum stock; the stock that must be there is that much above it")
            }
            Cause::Overload => write!(
                f,
                "the least load up to this period is {amount} over the capacity up to then; item {item} loads it most"
            ),
            Cause::ProvedByBound => f.write_str("no orders keep all the rules, and those here weigh most in the proof"),
        }
    }
}

impl fmt::Display for Shortage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::LeadTime => f.write_str("its lead times let no order arrive in time"),
            Self::Capacity => f.write_str("the capacity up to this period is too low"),
            Self::LateComponent(item) => write!(f, "its component, item {item}, cannot arrive in time"),
            Self::ScarceComponent(item) => write!(f, "the capacity of its component, item {item}, is too low"),
        }
    }
}
