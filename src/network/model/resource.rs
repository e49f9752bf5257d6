//! The fields of a resource, and their values.

use crate::Error;
use crate::error::require;
use crate::plan::{Field, Series, Stage, check_number};
use crate::runtime::{Halt, Monitor, TryClone};
use std::collections::TryReserveError;
use std::fmt;
use std::ops::Range;

/// What can be set for each resource of a network. In a period in which no order uses a resource, it costs nothing and
/// has no minimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ResourceField {
    /// The largest load, such as a machine's hours. Default infinity.
    Capacity = 6,
    /// The least load, such as the least value of a supplier's order. Default 0.
    MinimumOrder = 7,
    /// The cost of using the resource in a period, however many orders do. Default 0.
    SetupCost = 9,
    /// The load that one vehicle holds. Default infinity.
    VehicleSize = 13,
    /// The cost of each vehicle started. Default 0.
    VehicleCost = 14,
    /// The cost of each unit of load over the capacity. Default infinity, which allows no overtime.
    OvertimeCost = 17,
}

impl ResourceField {
    const ALL: [Self; 6] =
        [Self::Capacity, Self::MinimumOrder, Self::SetupCost, Self::VehicleSize, Self::VehicleCost, Self::OvertimeCost];

    pub(crate) fn from_code(code: i32) -> Option<Self> {
        Self::ALL.into_iter().find(|&field| field as i32 == code)
    }

    /// The field of a plan that has the same default, takes the same values, and continues past the horizon likewise.
    #[inline]
    fn counterpart(self) -> Field {
        match self {
            Self::Capacity => Field::Capacity,
            Self::MinimumOrder => Field::MinimumOrder,
            Self::SetupCost => Field::SetupCost,
            Self::VehicleSize => Field::VehicleSize,
            Self::VehicleCost => Field::VehicleCost,
            Self::OvertimeCost => Field::SafetyCost,
        }
    }
}

impl fmt::Display for ResourceField {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::OvertimeCost => f.write_str("overtime cost"),
            _ => self.counterpart().fmt(f),
        }
    }
}

/// The values of one resource. Each field is stored as its counterpart in a stage of a plan.
#[derive(Clone, Debug, Default)]
pub(crate) struct Resource(Stage);

impl TryClone for Resource {
    fn try_clone(&self) -> Result<Self, TryReserveError> {
        let mut copy = Self::default();
        copy.0.copy_from(&self.0)?;
        Ok(copy)
    }
}

impl Resource {
    #[inline]
    pub fn series(&self, field: ResourceField) -> Series<'_> {
        self.0.series(field.counterpart())
    }

    #[inline]
    pub fn at(&self, field: ResourceField, period: usize) -> f64 {
        self.series(field).at(period)
    }

    /// Whether the resource has no cost and no limit in any period, and so has no bearing on the orders that use it.
    pub fn is_free(&self) -> bool {
        let is_zero = |field| self.series(field).is_always(0.0);
        let is_unlimited = self.series(ResourceField::Capacity).is_always(f64::INFINITY);
        is_zero(ResourceField::MinimumOrder)
            && is_zero(ResourceField::SetupCost)
            && is_zero(ResourceField::VehicleCost)
            && (is_unlimited || is_zero(ResourceField::OvertimeCost))
    }

    /// Checks and stores one value for all periods, or one for each. Errors call the resource by its `number`.
    pub(super) fn set(
        &mut self,
        number: usize,
        field: ResourceField,
        values: &[f64],
        periods: usize,
    ) -> Result<(), Error> {
        let place = format_args!("resource {number}, {field}");
        let count = values.len();
        require!(count == 1 || count == periods, Length, "{place}: {count} values were given for {periods} periods");

        let counterpart = field.counterpart();
        for (period, &value) in values.iter().enumerate() {
            let value = counterpart.without_residue(value);
            if count == periods {
                check_number(format_args!("{place}, period {period}"), counterpart, value)?;
            } else {
                check_number(format_args!("{place}, every period"), counterpart, value)?;
            }
        }
        self.0.set(counterpart, values)
    }

    pub(super) fn values_as_read(&self, field: ResourceField, periods: usize) -> impl ExactSizeIterator<Item = f64> {
        self.0.values_as_read(field.counterpart(), periods)
    }

    /// Gives every field its values in the further periods of a lookahead.
    pub(super) fn continue_into(&mut self, further_periods: Range<usize>, monitor: &Monitor) -> Result<(), Halt> {
        let capacity_from = if self.0.is_open_in_second_half() { further_periods.start / 2 } else { 0 };
        for field in ResourceField::ALL {
            self.0.continue_field(field.counterpart(), further_periods.clone(), capacity_from, monitor)?;
        }
        Ok(())
    }

    /// The bytes that this resource takes, with its values.
    pub(super) fn bytes(&self) -> usize {
        self.0.bytes()
    }
}
