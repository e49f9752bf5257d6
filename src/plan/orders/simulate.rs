//! The rules of a plan, played out on given orders. It checks and prices the solver's orders and the caller's alike.

use super::decimal::cleaned;
use super::field::{Field, PriceBreaks};
use super::model::{Plan, Stage};
use super::units::Unit;
use crate::Error;
use crate::error::require;
use crate::math::Sum;
use crate::model::MAX_QUANTITY;

/// What a plan's orders cost.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PlanCosts {
    /// The setup cost of each order.
    pub setups: f64,
    /// Unit costs and price breaks.
    pub purchases: f64,
    /// The vehicles started.
    pub vehicles: f64,
    /// Stock at the periods' ends.
    pub holding: f64,
    /// Stock below the floor at the periods' ends.
    pub backlog: f64,
}

impl PlanCosts {
    /// The sum of the five parts.
    pub fn total(&self) -> f64 {
        self.setups + self.purchases + self.vehicles + self.holding + self.backlog
    }
}

/// One stage's stock in one period, in units, before any order.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cell {
    /// The stock if nothing were ever ordered.
    pub unordered: i64,
    pub floor: i64,
    pub ceiling: i64,
    /// Whether stock may fall below the floor, at the backlog cost.
    pub is_soft: bool,
    /// Whether the counts may be off, by the unit's slack.
    pub has_slack: bool,
}

impl Plan {
    /// Works out every cell, stage by stage.
    pub(super) fn fill_cells(&self, unit: Unit, cells: &mut [Cell]) -> Result<(), Error> {
        let (periods, mut reached) = (self.periods(), 0_usize);
        for (index, (stage, cells)) in self.stages.iter().zip(cells.chunks_mut(periods)).enumerate() {
            reached = reached.saturating_add(stage.lead_time());
            let quantities = [Field::Demand, Field::Receipts, Field::SafetyStock, Field::MaximumStock];
            let [demand, receipts, safety, maximum] =
                quantities.map(|field| stage.series(field).counts(|value| unit.count(value)));
            let backlog = stage.series(Field::BacklogCost);
            let mut unordered = unit.count(stage.at(Field::OpeningStock, 0));
            for (period, cell) in cells.iter_mut().enumerate() {
                let (inflow, outflow) = (receipts(period), demand(period));
                unordered = unordered.saturating_add(inflow - outflow);
                let floor = if period >= reached { safety(period) } else { 0 };
                require!(
                    inflow.max(outflow).max(floor).max(unordered.saturating_abs()) <= MAX_QUANTITY,
                    TooLarge,
                    "stage {index}, period {period}: the stock is past 2^53 of the plan's smallest unit, {}",
                    unit.quantity(1)
                );
                let is_soft = backlog.at(period) < f64::INFINITY && period + 1 < periods;
                *cell = Cell { unordered, floor, ceiling: maximum(period).max(unordered), is_soft, has_slack: false };
            }
            if !unit.is_exact() {
                stage.recount(unit, cells);
            }
        }
        Ok(())
    }

    /// Checks `orders` against every rule, fills `stock`, and returns the costs. All are in units.
    pub(super) fn play(
        &self,
        unit: Unit,
        cells: &[Cell],
        orders: &[i64],
        stock: &mut [i64],
    ) -> Result<PlanCosts, Error> {
        let (periods, mut costs) = (self.periods(), PlanCosts::default());
        for (index, stage) in self.stages.iter().enumerate() {
            let (start, lead, mut moved) = (index * periods, stage.lead_time(), 0);
            let (own, drawn) = (&orders[start..][..periods], orders.get(start + periods..start + 2 * periods));
            let [holding, backlog] = [Field::HoldingCost, Field::BacklogCost].map(|field| stage.series(field));
            for (period, (cell, stock)) in cells[start..][..periods].iter().zip(&mut stock[start..]).enumerate() {
                let place = format_args!("stage {index}, period {period}");
                if own[period] != 0 {
                    let order = Shown(unit, own[period]);
                    require!(
                        lead < periods - period,
                        Violation,
                        "{place}: an order of {order} would arrive after the horizon"
                    );
                    if let Some(field) = stage.rule_against(unit, period, own[period]) {
                        let limit = cleaned(stage.at(field, period));
                        return Err(crate::error::error!(
                            Violation,
                            "{place}: an order of {order} is against the {field} of {limit}"
                        ));
                    }
                    stage.add_order_cost(unit, period, own[period], &mut costs);
                }
                moved +=
                    period.checked_sub(lead).map_or(0, |release| own[release]) - drawn.map_or(0, |drawn| drawn[period]);
                *stock = cell.unordered + moved;
                if unit.leeway > 0 {
                    *stock = cell.limit_within(unit.leeway, *stock).unwrap_or(*stock);
                }
                let quantity = Shown(unit, *stock);
                require!(
                    stock.abs() <= MAX_QUANTITY,
                    TooLarge,
                    "{place}: a stock of {quantity} is past the limit of 2^53 units"
                );
                require!(
                    *stock <= cell.ceiling,
                    Violation,
                    "{place}: a stock of {quantity} is above the maximum of {}",
                    Shown(unit, cell.ceiling)
                );
                if *stock < cell.floor {
                    require!(
                        cell.is_soft,
                        Violation,
                        "{place}: a stock of {quantity} is below the floor of {}",
                        Shown(unit, cell.floor)
                    );
                    costs.backlog += backlog.at(period) * unit.quantity(cell.floor - *stock);
                }
                costs.holding += holding.at(period) * unit.quantity(*stock).max(0.0);
            }
        }
        Ok(costs)
    }
}

impl Cell {
    /// The limit that `stock` is within `leeway` of. Having none is a limit too, since holding starts there.
    fn limit_within(&self, leeway: i64, stock: i64) -> Option<i64> {
        let is_allowed = |limit: i64| limit <= self.ceiling && (self.is_soft || limit >= self.floor);
        let mut limits = [self.floor, self.ceiling, 0].into_iter().filter(|&limit| is_allowed(limit));
        limits.find(|limit| limit.abs_diff(stock) <= leeway as u64)
    }
}

impl Stage {
    /// Counts the stock with no orders from its sum, because the roundings of its parts would add up.
    fn recount(&self, unit: Unit, cells: &mut [Cell]) {
        let mut unordered = Sum::default();
        unordered.add(self.at(Field::OpeningStock, 0));
        // A stage that only passes stock on needs no slack, which would make it a source.
        let mut has_slack = unit.blur > 0.0;
        for (period, cell) in cells.iter_mut().enumerate() {
            unordered.add(self.at(Field::Receipts, period));
            unordered.add(-self.at(Field::Demand, period));
            cell.unordered = unit.count(unordered.value());
            cell.ceiling = unit.count(self.at(Field::MaximumStock, period)).max(cell.unordered);
            if cell.floor.abs_diff(cell.ceiling) <= 2 * unit.slack as u64 {
                cell.ceiling = cell.ceiling.max(cell.floor);
            }
            has_slack |= cell.unordered != 0 || cell.floor != 0;
            cell.has_slack = has_slack;
        }
    }

    fn rule_against(&self, unit: Unit, period: usize, order: i64) -> Option<Field> {
        let rules = self.order_rules(unit, period);
        let off_multiple = || (order % rules.multiple).min(rules.multiple - order % rules.multiple);
        if order - unit.leeway > rules.capacity {
            Some(Field::Capacity)
        } else if order + unit.leeway < rules.minimum {
            Some(Field::MinimumOrder)
        } else {
            (rules.multiple > 1 && off_multiple() > unit.leeway).then_some(Field::OrderMultiple)
        }
    }

    /// The least order that gets the price of this tier.
    pub(super) fn tier_start(&self, unit: Unit, kind: PriceBreaks, tier: usize) -> i64 {
        let list = &self.breaks[kind as usize];
        match kind {
            PriceBreaks::Incremental => unit.count_rule(list[tier].0),
            PriceBreaks::AllUnits if tier > 0 && list[tier].1 > list[tier - 1].1 => {
                unit.count_down(list[tier].0) - unit.berth
            }
            PriceBreaks::AllUnits => unit.count_down(list[tier].0) - unit.leeway,
        }
    }

    /// Adds the cost of a positive order, and returns the price of a further unit, as a quantity of 1.
    pub(super) fn add_order_cost(&self, unit: Unit, period: usize, order: i64, costs: &mut PlanCosts) -> f64 {
        let reached = |kind: PriceBreaks| {
            let tiers = self.breaks[kind as usize].len();
            &self.breaks[kind as usize][..count_leading(tiers, |tier| self.tier_start(unit, kind, tier) <= order)]
        };
        let last_price = |tiers: &[(f64, f64)]| tiers.last().map_or(0.0, |tier| tier.1);
        let tiers = reached(PriceBreaks::Incremental);
        let flat = self.at(Field::UnitCost, period) + last_price(reached(PriceBreaks::AllUnits));
        let full_loads = unit.full_loads(order - unit.leeway, self.at(Field::VehicleSize, period));
        costs.setups += self.at(Field::SetupCost, period);
        costs.vehicles += self.at(Field::VehicleCost, period) * (full_loads + 1) as f64;
        costs.purchases += flat * unit.quantity(order);
        let mut unpriced = order;
        for &(start, price) in tiers.iter().rev() {
            costs.purchases += price * unit.quantity(unpriced - unit.count_rule(start));
            unpriced = unit.count_rule(start);
        }
        flat + last_price(tiers)
    }
}

/// How many of the numbers under `end` pass a test that the lowest ones pass.
#[inline]
fn count_leading(end: usize, mut passes: impl FnMut(usize) -> bool) -> usize {
    let mut open = 0..end;
    while !open.is_empty() {
        let middle = open.start.midpoint(open.end);
        open = if passes(middle) { middle + 1..open.end } else { open.start..middle };
    }
    open.start
}

/// A count as a quantity in a message.
struct Shown(Unit, i64);

impl std::fmt::Display for Shown {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        super::decimal::short(self.0.quantity(self.1)).fmt(f)
    }
}
