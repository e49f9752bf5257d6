//! The rules of a plan, played out on given orders. It checks and prices the solver's orders and the caller's alike.

use super::model::{Field, Plan, PriceBreaks, Stage};
use super::units::Unit;
use crate::Error;
use crate::error::require;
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
}

impl Plan {
    /// Works out every cell, stage by stage.
    pub(super) fn fill_cells(&self, unit: Unit, cells: &mut [Cell]) -> Result<(), Error> {
        let (periods, mut reached) = (self.periods(), 0_usize);
        for (index, (stage, cells)) in self.stages.iter().zip(cells.chunks_mut(periods)).enumerate() {
            reached = reached.saturating_add(stage.lead_time());
            let quantities = [Field::Demand, Field::Receipts, Field::SafetyStock, Field::MaximumStock];
            let [demand, receipts, safety, maximum] = quantities.map(|field| stage.series(field).counts(unit));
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
                *cell = Cell { unordered, floor, ceiling: maximum(period).max(unordered), is_soft };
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
                    let order = unit.quantity(own[period]);
                    require!(
                        lead < periods - period,
                        Violation,
                        "{place}: an order of {order} would arrive after the horizon"
                    );
                    if let Some(field) = stage.rule_against(unit, period, own[period]) {
                        let limit = stage.at(field, period);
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
                let quantity = unit.quantity(*stock);
                require!(
                    stock.abs() <= MAX_QUANTITY,
                    TooLarge,
                    "{place}: a stock of {quantity} is past the limit of 2^53 units"
                );
                require!(
                    *stock <= cell.ceiling,
                    Violation,
                    "{place}: a stock of {quantity} is above the maximum of {}",
                    unit.quantity(cell.ceiling)
                );
                if *stock < cell.floor {
                    require!(
                        cell.is_soft,
                        Violation,
                        "{place}: a stock of {quantity} is below the floor of {}",
                        unit.quantity(cell.floor)
                    );
                    costs.backlog += backlog.at(period) * unit.quantity(cell.floor - *stock);
                }
                costs.holding += holding.at(period) * quantity.max(0.0);
            }
        }
        Ok(costs)
    }
}

impl Stage {
    fn rule_against(&self, unit: Unit, period: usize, order: i64) -> Option<Field> {
        let count = |field| unit.count(self.at(field, period));
        match count(Field::OrderMultiple) {
            _ if order > count(Field::Capacity) => Some(Field::Capacity),
            _ if order < count(Field::MinimumOrder) => Some(Field::MinimumOrder),
            multiple if multiple > 1 && order % multiple != 0 => Some(Field::OrderMultiple),
            _ => None,
        }
    }

    /// Adds the cost of a positive order, and returns the price of a further unit, as a quantity of 1.
    pub(super) fn add_order_cost(&self, unit: Unit, period: usize, order: i64, costs: &mut PlanCosts) -> f64 {
        let reached = |kind: PriceBreaks| {
            let list = &self.breaks[kind as usize];
            &list[..list.partition_point(|&(start, _)| unit.count(start) <= order)]
        };
        let last_price = |tiers: &[(f64, f64)]| tiers.last().map_or(0.0, |tier| tier.1);
        let (tiers, mut priced) = (reached(PriceBreaks::Incremental), order);
        let flat = self.at(Field::UnitCost, period) + last_price(reached(PriceBreaks::AllUnits));
        costs.setups += self.at(Field::SetupCost, period);
        costs.vehicles += self.at(Field::VehicleCost, period)
            * ((order - 1) / unit.count(self.at(Field::VehicleSize, period)) + 1) as f64;
        costs.purchases += flat * unit.quantity(order);
        for &(start, price) in tiers.iter().rev() {
            costs.purchases += price * unit.quantity(priced - unit.count(start));
            priced = unit.count(start);
        }
        flat + last_price(tiers)
    }
}
