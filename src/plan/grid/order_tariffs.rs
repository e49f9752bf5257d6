//! Turns the cost of an order into a grid's tariffs.
//!
//! An order's first vehicles may be *listed*: each gets a tariff of its own. Further vehicles are charged by the unit,
//! as if they were full, and the cost of their empty room is *dead freight*, which the grid adds to the tariffs.

use super::memory::GridMemory;
use super::scope::ScopedPlan;
use crate::math::Sum;
use crate::model::{DeadFreight, Tariff, Vehicles};
use crate::plan::counting::{CountedRules, OrderCost};
use crate::plan::model::{Field, PlanCosts, PriceBreaks};
use crate::runtime::{Buffer, Halt, Monitor};
use crate::tuning::plan::{LARGE_VEHICLES_PER_PERIOD, LARGE_VEHICLES_PER_SETUP, LISTED_VEHICLES};

/// The order that the plan's row `index` can release in one period, of up to `largest` units.
#[derive(Clone, Copy)]
pub(super) struct PossibleOrder {
    pub index: usize,
    pub period: usize,
    pub largest: i64,
}

/// What the orders of one row have in common, for choosing how to charge for their vehicles.
#[derive(Clone, Copy)]
pub(super) struct FreightContext {
    /// About how many units the plan needs in a period.
    usual: i64,
    /// The start of the row's last price tier, in the row's own unit, or 0 if it has none.
    last_break: f64,
    /// Whether the stage that receives the orders holds stock at no cost.
    is_stock_free: bool,
}

impl FreightContext {
    pub fn of(scoped: &ScopedPlan, row: usize, usual: i64) -> Self {
        let stage = &scoped.plan.rows[row];
        let receiver = &scoped.plan.rows[scoped.plan.receiver(row)];
        let last_tiers = stage.price_lists().iter().filter_map(|list| list.last());
        let last_break = last_tiers.map(|tier| tier.start).fold(0.0, f64::max);
        Self { usual, last_break, is_stock_free: receiver.series(Field::HoldingCost).is_always(0.0) }
    }
}

/// How the tariffs charge for an order's vehicles.
#[derive(Clone, Copy)]
pub(super) struct Freight {
    vehicles: Vehicles,
    /// The number of vehicles, from the first on, that get a tariff each.
    listed: i64,
    /// The number of a last vehicle that also gets a tariff, because the capacity leaves it partly empty. Many orders
    /// are at the capacity, and their dead freight would add up to a wide gap.
    last: Option<i64>,
    /// The price of a unit in a full vehicle, which orders beyond the listed vehicles pay. It is 0 if no order is so
    /// large.
    price: f64,
    /// Whether some orders beyond the listed vehicles leave room in their last vehicle.
    has_part_loads: bool,
}

impl Freight {
    /// Chooses which of an order's vehicles get a tariff of their own.
    pub fn of(
        scoped: &ScopedPlan,
        PossibleOrder { index, period, largest }: PossibleOrder,
        context: FreightContext,
    ) -> Self {
        let FreightContext { usual, last_break, is_stock_free } = context;
        let stage = &scoped.plan.rows[index];
        let cost = stage.at(Field::VehicleCost, period);
        let vehicles = scoped.order_counting(index, period).vehicles(stage.at(Field::VehicleSize, period));
        let needed = if cost > 0.0 { vehicles.needed_for(largest.max(1)) } else { 1 };

        let CountedRules { multiple, capacity, .. } = CountedRules::of(stage, period, scoped.counting_of(index));
        let has_part_loads = vehicles.size > 1.0 && multiple as f64 % vehicles.size != 0.0;
        let is_large = has_part_loads
            && cost * LARGE_VEHICLES_PER_SETUP >= stage.at(Field::SetupCost, period)
            && vehicles.size * LARGE_VEHICLES_PER_PERIOD >= usual as f64;
        // A discount beyond the listed vehicles draws the orders there, and listing them would only slow the search.
        let loads_before_break = (last_break / stage.at(Field::VehicleSize, period)).min(needed as f64 - 1.0);
        let is_list_enough = loads_before_break <= (LISTED_VEHICLES - 1) as f64;
        let listed = if is_large && is_list_enough { LISTED_VEHICLES } else { 0 };
        if needed <= listed.max(1) {
            return Self { vehicles, listed: needed, last: None, price: 0.0, has_part_loads: false };
        }

        let is_cut_short = has_part_loads && largest == capacity && capacity < vehicles.load_of(needed);
        // With free stock, only the bound on all dead freight ends the search, and that needs all of it left out.
        let last = (is_cut_short && !is_stock_free).then_some(needed);
        Self { vehicles, listed, last, price: cost / vehicles.size, has_part_loads }
    }

    /// The cost of the empty room in vehicles that are not listed, which the tariffs leave out.
    pub fn dead_freight(self) -> Option<DeadFreight> {
        let Self { vehicles, listed, last, price, has_part_loads } = self;
        has_part_loads.then_some(DeadFreight { vehicles, price, listed, last })
    }

    /// The least order that starts the vehicle with this number.
    fn start_of(self, vehicle: i64) -> i64 {
        self.vehicles.load_of(vehicle - 1) + 1
    }

    /// Whether an order of this size pays for its vehicles by the unit.
    fn is_by_unit(self, size: i64) -> bool {
        let is_before_last = self.last.is_none_or(|last| size < self.start_of(last));
        self.price > 0.0 && size > self.vehicles.load_of(self.listed) && is_before_last
    }
}

/// Makes the tariffs of one order after another in the same memory.
#[derive(Debug, Default)]
pub(super) struct OrderTariffs {
    /// The sizes of order at which a tariff starts, in units.
    starts: Buffer<i64>,
}

impl OrderTariffs {
    /// The cost of an order, with a tariff for each price break and each listed vehicle.
    pub fn table(
        &mut self,
        scoped: &ScopedPlan,
        PossibleOrder { index, period, largest }: PossibleOrder,
        freight: Freight,
        memory: &mut GridMemory,
        monitor: &Monitor,
    ) -> Result<Vec<Tariff>, Halt> {
        let plan = scoped.plan;
        let stage = &plan.rows[index];
        let cost = OrderCost::of(plan, index, period, scoped.counting);

        self.starts.clear();
        self.starts.push(1, monitor)?;
        let first_unlisted = (freight.price > 0.0).then_some(freight.listed + 1);
        for vehicle in (2..=freight.listed).chain(first_unlisted).chain(freight.last) {
            self.starts.push(freight.start_of(vehicle), monitor)?;
        }
        for kind in PriceBreaks::ALL {
            let tiers = 0..stage.price_list(kind).len();
            self.starts.extend(tiers.map(|tier| cost.tier_start(kind, tier).clamp(1, largest + 1)), monitor)?;
        }
        self.starts.sort_and_dedup();

        memory.claim(self.starts.len() * size_of::<Tariff>(), monitor)?;
        monitor.spend((60 + 4 * stage.price_list(PriceBreaks::Incremental).len()) * self.starts.len())?;
        let tariffs = self.starts.iter().map(|&start| {
            let mut costs = PlanCosts::default();
            let mut price = cost.add(start, &mut costs);
            if freight.is_by_unit(start) {
                costs.vehicles = freight.price * start as f64;
                price += freight.price;
            }
            Tariff::new(start, Sum::of(costs.total()), price)
        });
        Ok(Tariff::table(tariffs, self.starts.len())?)
    }
}
