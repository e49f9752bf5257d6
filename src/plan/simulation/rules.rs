//! Checks and prices one row's orders and stock, and words what is wrong with them.

use super::levels::Level;
use super::precision::StagePrecision;
use super::simulated::Simulated;
use crate::Error;
use crate::error::error;
use crate::math::{count_leading, greater};
use crate::model::MAX_QUANTITY;
use crate::plan::model::{Field, Plan, PriceBreaks, RowName, Stage, Tier};
use crate::plan::quantity::decimal::{cleaned, shortened, to_whole};

/// The rules and prices of a stage, or of a further supplier.
pub(super) struct RowRules<'a> {
    plan: &'a Plan,
    name: RowName,
    row: &'a Stage,
    /// The precision of the stage at which the row's orders arrive.
    precision: StagePrecision,
    /// The finest unit of any stage, in the row's own unit.
    finest_unit: f64,
}

impl<'a> RowRules<'a> {
    #[inline]
    pub fn new(plan: &'a Plan, index: usize, name: RowName, precision: StagePrecision) -> Self {
        let row = &plan.rows[index];
        Self { plan, name, row, precision, finest_unit: 1.0 / row.scale }
    }

    /// Checks an order of any quantity, and adds its costs.
    #[inline(always)]
    pub fn place_order(&self, period: usize, quantity: f64, simulated: &mut Simulated) -> Result<(), Error> {
        if quantity == 0.0 {
            return Ok(());
        }
        let order = self.precision.read(quantity);
        self.check_order(period, order)?;
        self.charge_order(period, order, simulated);
        Ok(())
    }

    /// Moves a stock onto any limit that only rounding keeps it from, checks it, and adds its costs.
    #[inline(always)]
    pub fn hold_stock(&self, period: usize, level: &mut Level, simulated: &mut Simulated) -> Result<(), Error> {
        if self.precision.allowance > 0.0 {
            // A ceiling that only rounding puts under the floor is on the floor.
            if level.floor <= level.ceiling + self.precision.allowance {
                level.ceiling = greater(level.ceiling, level.floor);
            }
            level.stock = self.limit_near(period, level).unwrap_or_else(|| self.precision.tidied(level.stock));
        }
        let quantity = self.precision.quantity(level.stock);
        if quantity.abs() > MAX_QUANTITY as f64 {
            return Err(self.stock_error(period, level));
        }
        if !self.allows(period, level, level.stock) && simulated.violation.is_none() {
            simulated.violation = Some(self.stock_error(period, level));
        }

        if quantity > 0.0 {
            let holding_cost = self.row.at(Field::HoldingCost, period);
            simulated.costs.holding += holding_cost * quantity;
            simulated.marginal_prices += holding_cost * self.finest_unit;
        }
        self.charge_lack(period, Field::BacklogCost, level.floor - level.stock, simulated);
        self.charge_lack(period, Field::SafetyCost, level.priced_safety_stock - level.stock, simulated);
        Ok(())
    }

    /// Adds the cost of what a stock lacks, if it lacks anything and the field `price` is finite.
    #[inline(always)]
    fn charge_lack(&self, period: usize, price: Field, lack: f64, simulated: &mut Simulated) {
        if lack > 0.0 && self.row.at(price, period) < f64::INFINITY {
            let price = self.row.at(price, period);
            simulated.costs.backlog += price * self.precision.quantity(lack);
            simulated.marginal_prices += price * self.finest_unit;
        }
    }

    /// Refuses a positive order that would arrive after the horizon and its lookahead, or that breaks one of its rules.
    #[inline]
    fn check_order(&self, period: usize, order: f64) -> Result<(), Error> {
        let name = self.name;
        if self.row.arrival(period) >= self.plan.periods_with_lookahead() {
            let order = self.shown(order);
            let lookahead = if self.plan.lookahead() > 0 { " and its lookahead" } else { "" };
            return Err(error!(
                Violation,
                "{name}, period {period}: an order of {order} would arrive after the horizon{lookahead}"
            ));
        }

        let Some(field) = self.broken_rule(period, order) else { return Ok(()) };
        let order = self.shown(order);
        let limit = cleaned(self.row.at(field, period));
        Err(error!(Violation, "{name}, period {period}: an order of {order} is against the {field} of {limit}"))
    }

    /// The first rule that a positive order misses by more than its allowance.
    #[inline]
    fn broken_rule(&self, period: usize, order: f64) -> Option<Field> {
        let rule = |field| self.precision.read(self.row.at(field, period));
        let allowance = self.precision.order_allowance(order);
        let multiple = self.precision.read_cleaned(self.row.at(Field::OrderMultiple, period));
        let distance_to_multiple = || to_whole(order / multiple).mul_add(multiple, -order).abs();

        if order - allowance > rule(Field::Capacity) {
            Some(Field::Capacity)
        } else if order + allowance < rule(Field::MinimumOrder) {
            Some(Field::MinimumOrder)
        } else if multiple > 0.0 && distance_to_multiple() > allowance {
            Some(Field::OrderMultiple)
        } else {
            None
        }
    }

    /// Adds the setup, the vehicles and the price of a positive order to the costs.
    #[inline]
    fn charge_order(&self, period: usize, order: f64, simulated: &mut Simulated) {
        let Self { row, precision, .. } = *self;
        let costs = &mut simulated.costs;
        costs.setups += row.at(Field::SetupCost, period);

        let vehicle_cost = row.at(Field::VehicleCost, period);
        if vehicle_cost > 0.0 {
            let size = precision.read_cleaned(row.at(Field::VehicleSize, period));
            let loads = (order - precision.order_allowance(order)) / size;
            costs.vehicles += vehicle_cost * greater(loads.ceil(), 1.0);
        }

        let flat_price = row.at(Field::UnitCost, period) + last_price(self.all_units_tiers_reached(order));
        costs.purchases += flat_price * precision.quantity(order);

        let incremental = row.price_list(PriceBreaks::Incremental);
        let reached = &incremental[..incremental.partition_point(|tier| precision.read(tier.start) <= order)];
        let mut unpriced = order;
        for tier in reached.iter().rev() {
            let start = precision.read(tier.start);
            costs.purchases += tier.price * precision.quantity(unpriced - start);
            unpriced = start;
        }
        simulated.marginal_prices += (flat_price + last_price(reached)) * self.finest_unit;
    }

    /// The all-units tiers that an order reaches. The order gets a discount that it misses by no more than its
    /// allowance, but pays a dearer price only if no more than rounding keeps it from that break.
    #[inline]
    fn all_units_tiers_reached(&self, order: f64) -> &'a [Tier] {
        let precision = self.precision;
        let list = self.row.price_list(PriceBreaks::AllUnits);
        let is_reached = |tier: usize| {
            let is_dearer = tier > 0 && list[tier].price > list[tier - 1].price;
            let allowance = if is_dearer { precision.order_rounding(order) } else { precision.order_allowance(order) };
            precision.read_cleaned(list[tier].start) <= order + allowance
        };
        &list[..count_leading(list.len(), is_reached)]
    }

    /// The limit that a stock is within the allowance of. A stock of 0 and a safety stock with a price count as limits
    /// too, since a cost starts at each.
    fn limit_near(&self, period: usize, level: &Level) -> Option<f64> {
        let is_near = |limit: &f64| (limit - level.stock).abs() <= self.precision.allowance;
        let limits = [level.floor, level.ceiling, level.priced_safety_stock, 0.0];
        limits.into_iter().filter(is_near).find(|&limit| self.allows(period, level, limit))
    }

    /// Whether the plan allows this stock under a level's limits.
    #[inline]
    fn allows(&self, period: usize, level: &Level, stock: f64) -> bool {
        let keeps_limits = stock <= level.ceiling && (stock >= level.floor || level.allows_backlog);
        keeps_limits || self.plan.may_miss_limits_in(self.plan.span_of(period))
    }

    #[cold]
    fn stock_error(&self, period: usize, level: &Level) -> Error {
        let name = self.name;
        let quantity = self.shown(level.stock);
        let subject = format_args!("{name}, period {period}: a stock of {quantity}");
        if quantity.abs() > MAX_QUANTITY as f64 {
            error!(TooLarge, "{subject} is past the limit of 2^53 units")
        } else if level.stock > level.ceiling {
            error!(Violation, "{subject} is above the maximum of {}", self.shown(level.ceiling))
        } else {
            error!(Violation, "{subject} is below the floor of {}", self.shown(level.floor))
        }
    }

    /// A number as a quantity in a message.
    fn shown(&self, number: f64) -> f64 {
        shortened(self.precision.quantity(number))
    }
}

fn last_price(tiers: &[Tier]) -> f64 {
    tiers.last().map_or(0.0, |tier| tier.price)
}
