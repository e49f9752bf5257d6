//! The fields of a plan.

use super::decimal::{RESIDUE, cleaned};
use std::fmt;

/// A cost that is negative by less than this is what a sum left of 0.
const COST_RESIDUE: f64 = 1e-12;

/// What can be set for each stage of a plan. Quantities are planned as they were meant: three thirds make one.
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
pub(super) const FIELDS: [(Field, &str, f64); 15] = [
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

    pub(super) fn is_cost(self) -> bool {
        matches!(self, Self::SetupCost | Self::UnitCost | Self::HoldingCost | Self::BacklogCost | Self::VehicleCost)
    }

    /// The value to keep. A residue of 0 must not be refused for its sign, or cause an order.
    #[inline]
    pub(super) fn without_residue(self, value: f64) -> f64 {
        match self {
            Self::LeadTime => cleaned(value),
            _ if self.is_cost() && (-COST_RESIDUE..=0.0).contains(&value) => 0.0,
            _ if !self.is_cost() && value.abs() <= RESIDUE => 0.0,
            _ => value,
        }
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
