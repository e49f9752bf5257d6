//! The fields of a plan.

use crate::plan::quantity::decimal::cleaned;
use crate::plan::quantity::tolerance::{NOISE, RESIDUE};
use crate::tolerance::PLAN_COST_RESIDUE;
use std::fmt;

/// What can be set for each stage of a plan, in that stage's own unit. Quantities are planned as they were meant: three
/// thirds make one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Field {
    /// The quantity that leaves this stage's stock. Default 0.
    Demand = 0,
    /// Firm orders that arrive in this period, at no cost. Default 0.
    Receipts = 1,
    /// The stock before period 0. It takes one value, which may be negative. Default 0.
    OpeningStock = 2,
    /// The whole periods from an order's release to its arrival, by release. A later release must not arrive sooner,
    /// and an order that would arrive after the horizon and its lookahead is not placed. Default 0.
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
    /// The cost of placing an order. Default 0.
    SetupCost = 9,
    /// The cost of each unit ordered, on top of any price breaks. Default 0.
    UnitCost = 10,
    /// The cost of each unit in stock at a period's end. Default 1.
    HoldingCost = 11,
    /// The cost of each unit below the floor at a period's end, at the last stage only. The last period's floor is
    /// hard. Default infinity, which allows no backlog.
    BacklogCost = 12,
    /// What one vehicle holds. Default infinity.
    VehicleSize = 13,
    /// The cost of each vehicle started. Default 0.
    VehicleCost = 14,
    /// What one unit ordered here takes from the stage before. It takes one value, at a stage after the first.
    /// Default 1.
    Usage = 15,
    /// The cost of each unit under the safety stock at a period's end, from period 0. Where it is finite, the safety
    /// stock may be used at that price, and the floor is 0. Default infinity.
    SafetyCost = 16,
}

/// A field's name in messages, and its default value.
pub(super) struct Description {
    field: Field,
    name: &'static str,
    pub default: f64,
}

/// Every field, in the order of their codes.
pub(super) const FIELDS: [Description; 17] = [
    Description { field: Field::Demand, name: "demand", default: 0.0 },
    Description { field: Field::Receipts, name: "receipts", default: 0.0 },
    Description { field: Field::OpeningStock, name: "opening stock", default: 0.0 },
    Description { field: Field::LeadTime, name: "lead time", default: 0.0 },
    Description { field: Field::SafetyStock, name: "safety stock", default: 0.0 },
    Description { field: Field::MaximumStock, name: "maximum stock", default: f64::INFINITY },
    Description { field: Field::Capacity, name: "capacity", default: f64::INFINITY },
    Description { field: Field::MinimumOrder, name: "minimum order", default: 0.0 },
    Description { field: Field::OrderMultiple, name: "order multiple", default: 0.0 },
    Description { field: Field::SetupCost, name: "setup cost", default: 0.0 },
    Description { field: Field::UnitCost, name: "unit cost", default: 0.0 },
    Description { field: Field::HoldingCost, name: "holding cost", default: 1.0 },
    Description { field: Field::BacklogCost, name: "backlog cost", default: f64::INFINITY },
    Description { field: Field::VehicleSize, name: "vehicle size", default: f64::INFINITY },
    Description { field: Field::VehicleCost, name: "vehicle cost", default: 0.0 },
    Description { field: Field::Usage, name: "usage", default: 1.0 },
    Description { field: Field::SafetyCost, name: "safety cost", default: f64::INFINITY },
];

impl Field {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        FIELDS.iter().map(|description| description.field)
    }

    pub(crate) fn from_code(code: i32) -> Option<Self> {
        FIELDS.get(usize::try_from(code).ok()?).map(|description| description.field)
    }

    pub(super) fn is_cost(self) -> bool {
        matches!(
            self,
            Self::SetupCost
                | Self::UnitCost
                | Self::HoldingCost
                | Self::BacklogCost
                | Self::VehicleCost
                | Self::SafetyCost
        )
    }

    /// Whether the field takes one value, and never one for each period.
    pub(super) fn is_scalar(self) -> bool {
        matches!(self, Self::OpeningStock | Self::Usage)
    }

    /// Whether the field describes an order, and so belongs to a further supplier as well as to a stage.
    pub(super) fn is_of_orders(self) -> bool {
        matches!(
            self,
            Self::LeadTime
                | Self::Capacity
                | Self::MinimumOrder
                | Self::OrderMultiple
                | Self::SetupCost
                | Self::UnitCost
                | Self::VehicleSize
                | Self::VehicleCost
        )
    }

    pub(super) fn may_be_infinite(self) -> bool {
        FIELDS[self as usize].default == f64::INFINITY
    }

    /// The value to store for one that the caller gave. What rounding has left of 0 becomes 0, so that it is not
    /// refused for its sign and causes no order. A lead time, or a usage of 1, loses its rounding too.
    #[inline]
    pub(crate) fn without_residue(self, value: f64) -> f64 {
        match self {
            Self::LeadTime => cleaned(value),
            Self::Usage if (value - 1.0).abs() <= NOISE => 1.0,
            _ if self.is_cost() && (-PLAN_COST_RESIDUE..=0.0).contains(&value) => 0.0,
            _ if !self.is_cost() && value.abs() <= RESIDUE => 0.0,
            _ => value,
        }
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(FIELDS[*self as usize].name)
    }
}

/// How a price list applies to an order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PriceBreaks {
    /// Each unit costs the price of its own tier.
    Incremental = 0,
    /// All units cost the price of the tier that the order reaches.
    AllUnits = 1,
}

impl PriceBreaks {
    pub(in crate::plan) const ALL: [Self; 2] = [Self::Incremental, Self::AllUnits];
}
