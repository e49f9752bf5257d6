//! Follows given orders through a plan, period by period. It checks every rule, and adds up the costs.

use crate::Error;
use crate::error::error;
use crate::model::MAX_QUANTITY;
use crate::plan::counting::{Cell, CountedPlan, OrderCost, OrderRules, PlanCosts};
use crate::plan::model::{Field, RowName, Stage};
use crate::plan::quantity::Counting;
use crate::plan::quantity::decimal::{cleaned, shortened};

/// Fills `stock`, and returns the costs. Orders and stock are in units, and may miss a limit by `leeway`.
pub(super) fn simulate(
    counted: &CountedPlan,
    leeway: i64,
    orders: &[i64],
    stock: &mut [i64],
) -> Result<PlanCosts, Error> {
    let plan = counted.plan;
    let periods = plan.periods();
    let orders_of = |row: usize| &orders[row * periods..][..periods];
    let mut costs = PlanCosts::default();
    for (index, stage) in plan.stage_rows().iter().enumerate() {
        // Until the walk below reaches a period, its stock holds what arrives in it.
        let stock = &mut stock[index * periods..][..periods];
        stock.fill(0);
        for supplier in plan.further_suppliers(index) {
            let rules = RowRules::new(counted, supplier, leeway);
            for (period, &order) in orders_of(supplier).iter().enumerate() {
                rules.place(period, order, stock, &mut costs)?;
            }
        }

        let rules = RowRules::new(counted, index, leeway);
        let unit = rules.counting.unit;
        let holding_cost = stage.series(Field::HoldingCost);
        let backlog_cost = stage.series(Field::BacklogCost);
        let next_stage_orders = (index + 1 < plan.stages()).then(|| orders_of(index + 1));

        // All that orders have brought to this stage so far, less all that they have taken from it.
        let mut net_inflow = 0_i64;
        for (period, (cell, &order)) in counted.stage_cells(index).iter().zip(orders_of(index)).enumerate() {
            rules.place(period, order, stock, &mut costs)?;
            let drawn = next_stage_orders.map_or(0, |orders| orders[period]);
            net_inflow = net_inflow.saturating_add(stock[period] - drawn);

            let mut level = cell.projected.saturating_add(net_inflow);
            if leeway > 0 {
                level = rules.limit_near(cell, level).unwrap_or(level);
            }
            rules.check_stock(period, cell, level)?;
            stock[period] = level;

            if level < cell.floor && backlog_cost.at(period) < f64::INFINITY {
                costs.backlog += backlog_cost.at(period) * unit.quantity(cell.floor - level);
            }
            costs.holding += holding_cost.at(period) * unit.quantity(level).max(0.0);
        }
    }
    Ok(costs)
}

/// Checks one row's orders and stock, and words what is wrong with them.
struct RowRules<'a> {
    name: RowName,
    row: &'a Stage,
    counting: Counting,
    leeway: i64,
    /// Whether stock may miss its limits.
    is_best_effort: bool,
}

impl<'a> RowRules<'a> {
    #[inline]
    fn new(&CountedPlan { plan, counting, .. }: &CountedPlan<'a>, index: usize, leeway: i64) -> Self {
        let row = &plan.rows[index];
        let counting = row.counting(counting);
        Self { name: plan.row_name(index), row, counting, leeway, is_best_effort: plan.is_best_effort() }
    }

    /// Checks an order, and adds it to the arrivals by period and to the costs.
    #[inline(always)]
    fn place(&self, period: usize, order: i64, arrivals: &mut [i64], costs: &mut PlanCosts) -> Result<(), Error> {
        if order == 0 {
            return Ok(());
        }

        let name = self.name;
        let Some(arrived) = arrivals.get_mut(self.row.arrival(period)) else {
            let order = self.shown(order);
            return Err(error!(
                Violation,
                "{name}, period {period}: an order of {order} would arrive after the horizon"
            ));
        };
        if let Some(field) = OrderRules::of(self.row, period, self.counting).broken_by(order, self.leeway) {
            let order = self.shown(order);
            let limit = cleaned(self.row.at(field, period));
            return Err(error!(
                Violation,
                "{name}, period {period}: an order of {order} is against the {field} of {limit}"
            ));
        }

        *arrived = arrived.saturating_add(order);
        OrderCost::with_leeway(self.row, self.counting, self.leeway).add(period, order, costs);
        Ok(())
    }

    /// The limit that `stock` is within the leeway of. Having none is a limit too, since holding starts there.
    fn limit_near(&self, cell: &Cell, stock: i64) -> Option<i64> {
        let mut limits = [cell.floor, cell.ceiling, 0].into_iter().filter(|&limit| self.allows(cell, limit));
        limits.find(|limit| limit.abs_diff(stock) <= self.leeway as u64)
    }

    #[inline]
    fn allows(&self, cell: &Cell, stock: i64) -> bool {
        self.is_best_effort || (stock <= cell.ceiling && (stock >= cell.floor || cell.allows_backlog))
    }

    #[inline]
    fn check_stock(&self, period: usize, cell: &Cell, stock: i64) -> Result<(), Error> {
        let is_legal = stock.saturating_abs() <= MAX_QUANTITY && self.allows(cell, stock);
        if is_legal { Ok(()) } else { Err(self.stock_error(period, cell, stock)) }
    }

    #[cold]
    fn stock_error(&self, period: usize, cell: &Cell, stock: i64) -> Error {
        let name = self.name;
        let quantity = self.shown(stock);
        let subject = format_args!("{name}, period {period}: a stock of {quantity}");
        if stock.saturating_abs() > MAX_QUANTITY {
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
