//! Follows given orders through a plan, period by period. It checks every rule, and adds up the costs.

use crate::Error;
use crate::error::error;
use crate::model::MAX_QUANTITY;
use crate::plan::counting::{Cell, CountedPlan, OrderCost, OrderRules, PlanCosts};
use crate::plan::model::{Field, Stage};
use crate::plan::quantity::Counting;
use crate::plan::quantity::decimal::{cleaned, shortened};

/// Fills `stock`, and returns the costs. Orders and stock are in units, and may miss a limit by `leeway`.
pub(super) fn simulate(
    counted: &CountedPlan,
    leeway: i64,
    orders: &[i64],
    stock: &mut [i64],
) -> Result<PlanCosts, Error> {
    let CountedPlan { plan, counting, .. } = *counted;
    let periods = plan.periods();
    let mut costs = PlanCosts::default();
    for (index, stage) in plan.stages.iter().enumerate() {
        let rules = StageRules { index, stage, counting, leeway, periods };
        let order_cost = OrderCost::with_leeway(stage, counting, leeway);
        let holding_cost = stage.series(Field::HoldingCost);
        let backlog_cost = stage.series(Field::BacklogCost);
        let lead_time = stage.lead_time();

        let start = index * periods;
        let own_orders = &orders[start..][..periods];
        let next_stage_orders = orders.get(start + periods..start + 2 * periods);

        // All that orders have brought to this stage so far, less all that they have taken from it.
        let mut net_inflow = 0;
        for (period, (cell, stock)) in counted.stage_cells(index).iter().zip(&mut stock[start..]).enumerate() {
            let order = own_orders[period];
            if order != 0 {
                rules.check_order(period, order)?;
                order_cost.add(period, order, &mut costs);
            }

            let arrived = period.checked_sub(lead_time).map_or(0, |release| own_orders[release]);
            let drawn = next_stage_orders.map_or(0, |orders| orders[period]);
            net_inflow += arrived - drawn;
            *stock = cell.projected + net_inflow;
            if leeway > 0 {
                *stock = limit_near(cell, *stock, leeway).unwrap_or(*stock);
            }
            rules.check_stock(period, cell, *stock)?;

            if *stock < cell.floor {
                costs.backlog += backlog_cost.at(period) * counting.unit.quantity(cell.floor - *stock);
            }
            costs.holding += holding_cost.at(period) * counting.unit.quantity(*stock).max(0.0);
        }
    }
    Ok(costs)
}

/// The limit that `stock` is within `leeway` of. Having none is a limit too, since holding starts there.
fn limit_near(cell: &Cell, stock: i64, leeway: i64) -> Option<i64> {
    let is_allowed = |limit: i64| limit <= cell.ceiling && (cell.allows_backlog || limit >= cell.floor);
    let mut limits = [cell.floor, cell.ceiling, 0].into_iter().filter(|&limit| is_allowed(limit));
    limits.find(|limit| limit.abs_diff(stock) <= leeway as u64)
}

/// Checks one stage's orders and stock, and words what is wrong with them.
struct StageRules<'a> {
    index: usize,
    stage: &'a Stage,
    counting: Counting,
    leeway: i64,
    periods: usize,
}

impl StageRules<'_> {
    #[inline]
    fn check_order(&self, period: usize, order: i64) -> Result<(), Error> {
        let index = self.index;
        if self.stage.lead_time() >= self.periods - period {
            let order = self.shown(order);
            return Err(error!(
                Violation,
                "stage {index}, period {period}: an order of {order} would arrive after the horizon"
            ));
        }

        if let Some(field) = OrderRules::of(self.stage, period, self.counting).broken_by(order, self.leeway) {
            let order = self.shown(order);
            let limit = cleaned(self.stage.at(field, period));
            return Err(error!(
                Violation,
                "stage {index}, period {period}: an order of {order} is against the {field} of {limit}"
            ));
        }
        Ok(())
    }

    #[inline]
    fn check_stock(&self, period: usize, cell: &Cell, stock: i64) -> Result<(), Error> {
        let is_allowed = stock <= cell.ceiling && (stock >= cell.floor || cell.allows_backlog);
        if stock.abs() <= MAX_QUANTITY && is_allowed { Ok(()) } else { Err(self.stock_error(period, cell, stock)) }
    }

    #[cold]
    fn stock_error(&self, period: usize, cell: &Cell, stock: i64) -> Error {
        let index = self.index;
        let quantity = self.shown(stock);
        let subject = format_args!("stage {index}, period {period}: a stock of {quantity}");
        if stock.abs() > MAX_QUANTITY {
            error!(TooLarge, "{subject} is past the limit of 2^53 units")
        } else if stock > cell.ceiling {
            error!(Violation, "{subject} is above the maximum of {}", self.shown(cell.ceiling))
        } else {
            error!(Violation, "{subject} is below the floor of {}", self.shown(cell.floor))
        }
    }

    /// A count as a quantity in a message.
    fn shown(&self, count: i64) -> f64 {
        shortened(self.counting.unit.quantity(count))
    }
}
