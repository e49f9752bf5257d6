//! The limits on a resource's load in one period, and what that load costs.

use super::order_rules::OrderRules;
use crate::math::{ceiling, greater};
use crate::plan::quantity::tolerance::{SEARCH_LOAD_SHARE, SEARCH_TOLERANCE};

/// The rules and costs of one resource in one period, which apply if some order uses the resource.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ResourceRules {
    pub capacity: f64,
    pub minimum: f64,
    pub setup_cost: f64,
    pub vehicle_size: f64,
    /// The cost of each vehicle. It is 0 where vehicles have no size, since that cost is then part of the setup cost.
    pub vehicle_cost: f64,
    /// The cost of each unit of load over the capacity, which is infinite where there is no overtime.
    pub overtime_cost: f64,
}

impl ResourceRules {
    /// The rounding error by which a load may miss a limit, or pass a whole number of vehicles.
    #[inline]
    pub fn tolerance(load: f64) -> f64 {
        SEARCH_TOLERANCE + SEARCH_LOAD_SHARE * load
    }

    /// The number of vehicles that a load starts.
    #[inline]
    pub fn vehicles(&self, load: f64) -> f64 {
        greater(1.0, ceiling((load - Self::tolerance(load)) / self.vehicle_size))
    }

    /// The part of a load that is in its last vehicle, or 0 if it has only one.
    #[inline]
    pub fn in_further_vehicle(&self, load: f64) -> f64 {
        let full_vehicles = self.vehicles(load) - 1.0;
        if full_vehicles > 0.0 { load - full_vehicles * self.vehicle_size } else { 0.0 }
    }

    /// Whether a load leaves nothing of the capacity.
    #[inline]
    pub fn is_full(&self, load: f64) -> bool {
        load + Self::tolerance(load) >= self.capacity
    }

    /// The part of a load that is over the capacity.
    #[inline]
    pub fn overtime(&self, load: f64) -> f64 {
        if load > self.capacity + Self::tolerance(load) { load - self.capacity } else { 0.0 }
    }

    /// What a load lacks of the minimum.
    #[inline]
    pub fn lack(&self, load: f64) -> f64 {
        if load < self.minimum - Self::tolerance(load) { self.minimum - load } else { 0.0 }
    }

    /// The cost of the setup and the vehicles for a load.
    #[inline]
    pub fn fixed_cost(&self, load: f64) -> f64 {
        if self.vehicle_cost > 0.0 {
            self.setup_cost + self.vehicle_cost * self.vehicles(load)
        } else {
            self.setup_cost
        }
    }

    /// The freight of each unit of load in a full vehicle.
    #[inline]
    pub fn freight_per_unit(&self) -> f64 {
        self.as_order(0.0).freight_per_unit()
    }

    /// The largest legal load, which is infinite where there is overtime.
    #[inline]
    pub fn hard_capacity(&self) -> f64 {
        if self.overtime_cost < f64::INFINITY { f64::INFINITY } else { self.capacity }
    }

    /// The rules of the load, as those of an order with this tolerance. They leave out the cost of overtime.
    #[inline]
    pub fn as_order(&self, tolerance: f64) -> OrderRules {
        let Self { minimum: least, setup_cost, vehicle_size, vehicle_cost, .. } = *self;
        let most = self.hard_capacity();
        OrderRules { least, most, multiple: 0.0, setup_cost, unit_cost: 0.0, vehicle_size, vehicle_cost, tolerance }
    }

    /// Whether the size of the load matters, beside whether there is any.
    pub fn depends_on_load(&self) -> bool {
        self.capacity < f64::INFINITY || self.minimum > 0.0 || self.vehicle_cost > 0.0
    }

    /// Whether using the resource at all has a cost or a minimum.
    pub fn is_shared_order(&self) -> bool {
        self.setup_cost > 0.0 || self.minimum > 0.0 || self.vehicle_cost > 0.0
    }
}
