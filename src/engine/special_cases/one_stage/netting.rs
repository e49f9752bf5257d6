//! Takes the lower bounds and the receipts out of one stage, and puts them back into its flow.
//!
//! An order's lower bound is a receipt that has been paid for, and a lower bound on stock is a demand that comes back a
//! period later. Both only move the periods' needs. The *baseline* is the greatest need so far, and its rises become
//! the demands. Without backlog, every total is at or above the baseline, so what is left is a plain stage.

use super::arcs::StageArcs;
use super::horizon::Horizon;
use crate::engine::special_cases::answer::Answer;
use crate::model::Grid;
use crate::runtime::{Monitor, Step};
use crate::tolerance::{ENVELOPE_EXTRA_STEPS, ENVELOPE_STEP_ROUNDING};
use std::hint::select_unpredictable;

/// Sets the horizon's needs, and nets its demands. Returns what every flow pays on top of the netted horizon's cost,
/// or `None` if the lower bounds allow no flow.
pub(super) fn net(horizon: &mut Horizon, grid: &Grid, arcs: &StageArcs, monitor: &Monitor) -> Step<Option<Answer>> {
    let count = horizon.periods.len();
    let mut cost = horizon.fixed_cost;
    let mut size = horizon.fixed_cost;
    let mut pay = |price: f64, quantity: i64| {
        cost += price * quantity as f64;
        size += (price.abs() + horizon.supplier_holding_size) * quantity as f64;
    };

    for (period, ordered) in arcs.orders.lower_bounds(grid, count) {
        let data = &mut horizon.periods[period];
        pay(data.price, ordered);
        data.demand -= ordered;
        if arcs.orders.room(grid, period) == 0 {
            data.setup = f64::INFINITY;
        }
    }
    horizon.needs.resize(count, 0, monitor)?;
    let mut unmet = 0;
    for (need, data) in horizon.needs.iter_mut().zip(horizon.periods.iter()) {
        unmet += data.demand;
        *need = unmet;
    }
    for (period, held) in arcs.stock.lower_bounds(grid, count - 1) {
        pay(horizon.periods[period].holding, held);
        horizon.needs[period] += held;
    }
    for (period, owed) in arcs.backlog.into_iter().flat_map(|backlog| backlog.lower_bounds(grid, count - 1)) {
        pay(horizon.backlog_prices[period], owed);
        horizon.needs[period] -= owed;
    }
    horizon.fixed_cost = cost;
    monitor.spend(6 * count)?;

    let mut baseline = 0;
    for period in 0..count {
        let need = horizon.needs[period];
        let demand = (need.min(unmet) - baseline).max(0);
        horizon.periods[period].demand = demand;
        baseline += demand;
        if baseline != need {
            let at_baseline = horizon.stock_cost(period, baseline);
            cost += at_baseline;
            size += at_baseline.abs();
        }
    }
    let error_bound = size * (4 * count + ENVELOPE_EXTRA_STEPS) as f64 * ENVELOPE_STEP_ROUNDING;
    Ok((unmet >= 0 && cost < f64::INFINITY).then_some(Answer { cost, error_bound }))
}

/// Writes the whole flow of a netted horizon's orders, with the lower bounds put back, and returns that flow's cost.
pub(super) fn write_flow(horizon: &Horizon, orders: &[i64], grid: &Grid, arcs: &StageArcs, flow: &mut [i64]) -> f64 {
    let mut setups = 0.0;
    let mut cost = 0.0;
    let mut unordered = arcs.supply;
    let mut total = 0;
    for (period, (data, &order)) in horizon.periods.iter().zip(orders).enumerate() {
        total += order;
        setups += select_unpredictable(order > 0, data.setup, 0.0);
        cost += data.price * order as f64 + horizon.stock_cost(period, total);

        let quantity = order + arcs.orders.lower(grid, period);
        flow[arcs.orders.flow_index(grid, period)] = quantity;
        unordered -= quantity;
        if period + 1 < orders.len() {
            let stock = total - horizon.needs[period];
            flow[arcs.supplier_stock.flow_index(grid, period)] = unordered;
            flow[arcs.stock.flow_index(grid, period)] = stock.max(0) + arcs.stock.lower(grid, period);
            if let Some(backlog) = arcs.backlog {
                flow[backlog.flow_index(grid, period)] = (-stock).max(0) + backlog.lower(grid, period);
            }
        }
    }
    setups + cost + horizon.fixed_cost
}
