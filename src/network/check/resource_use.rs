//! Checks and prices the load of one resource in one period.

use crate::Error;
use crate::error::require;
use crate::math::greater;
use crate::network::model::{Resource, ResourceField};
use crate::plan::quantity::decimal::{cleaned, round_number_near, shortened};
use crate::plan::quantity::tolerance::{LOAD_ALLOWANCE_SHARE, NETWORK_ALLOWANCE, NOISE};

/// What the orders of one period do with one resource. Everything but the price is 0 if no order uses it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ResourceUse {
    /// The sum of the orders' loads.
    pub load: f64,
    /// The part of the load that is over the capacity.
    pub overtime: f64,
    /// The cost of using the resource at all.
    pub setup_cost: f64,
    /// The cost of the vehicles that the load starts.
    pub vehicle_cost: f64,
    /// The cost of the overtime.
    pub overtime_cost: f64,
    /// An estimate, from the solve's bound, of what one more unit of capacity would save. It is 0 for orders that were
    /// only priced.
    pub price: f64,
}

impl ResourceUse {
    /// The sum of the three costs.
    pub fn cost(&self) -> f64 {
        self.setup_cost + self.vehicle_cost + self.overtime_cost
    }

    /// Checks and prices a load in a period in which some order uses the resource. Errors call the resource by its
    /// `number`.
    pub(super) fn of_load(resource: &Resource, number: usize, period: usize, load: f64) -> Result<Self, Error> {
        let value = |field| resource.at(field, period);
        let capacity = cleaned(value(ResourceField::Capacity));
        let minimum = cleaned(value(ResourceField::MinimumOrder));
        let overtime_price = value(ResourceField::OvertimeCost);

        let allowance = NETWORK_ALLOWANCE + LOAD_ALLOWANCE_SHARE * load;
        let tidied = |quantity| round_number_near(quantity, NOISE * load).unwrap_or(quantity);
        let near_limit = [capacity, minimum].into_iter().find(|limit| (limit - load).abs() <= allowance);
        let overtime = if load > capacity + allowance { tidied(load - capacity) } else { 0.0 };

        let shown = shortened(load);
        let subject = format_args!("resource {number}, period {period}: a load of {shown}");
        require!(load + allowance >= minimum, Violation, "{subject} is below the minimum order of {minimum}");
        require!(
            overtime == 0.0 || overtime_price < f64::INFINITY,
            Violation,
            "{subject} is above the capacity of {capacity}"
        );

        let vehicles = ((load - allowance) / cleaned(value(ResourceField::VehicleSize))).ceil();
        Ok(Self {
            load: near_limit.unwrap_or_else(|| tidied(load)),
            overtime,
            setup_cost: value(ResourceField::SetupCost),
            vehicle_cost: value(ResourceField::VehicleCost) * greater(vehicles, 1.0),
            overtime_cost: if overtime > 0.0 { overtime_price * overtime } else { 0.0 },
            price: 0.0,
        })
    }
}
