//! The exports that read what only the solve or the pricing of a network gives.

use super::boundary::{HandleRef, index, output_value, write_all};
use super::constants::{
    GRIDFLOW_ORDERS_PRICED, GRIDFLOW_ORDERS_SOLVED, GRIDFLOW_USE_LOAD, GRIDFLOW_USE_OVERTIME,
    GRIDFLOW_USE_OVERTIME_COST, GRIDFLOW_USE_PRICE, GRIDFLOW_USE_SETUP_COST, GRIDFLOW_USE_VEHICLE_COST,
};
use super::exceptions::unknown_orders;
use super::results::{NO_PLACE, cost_parts};
use super::solver::{SolverHandle, SolverState};
use crate::error::error;
use crate::{Error, Explanation, NetworkConflict, NetworkReport, ResourceUse};

impl SolverState {
    /// The conflict that made the last network infeasible.
    pub(super) fn network_conflict(&self) -> Option<NetworkConflict> {
        if let Some(&Explanation::Network(conflict)) = self.explanation() { Some(conflict) } else { None }
    }

    /// The report on the orders that a GRIDFLOW_ORDERS_ constant selects.
    fn network_report(&self, orders: i32) -> Result<&NetworkReport, Error> {
        let report = match orders {
            GRIDFLOW_ORDERS_SOLVED => self.outcome.and(self.solver.network_report()),
            GRIDFLOW_ORDERS_PRICED => self.solver.priced_network_report(),
            _ => return Err(unknown_orders(orders)),
        };
        report.ok_or_else(|| error!(Value, "there are no such orders of a network"))
    }
}

/// The function that reads the figure which a GRIDFLOW_USE_ constant names.
fn reader_of(figure: i32) -> Result<fn(&ResourceUse) -> f64, Error> {
    Ok(match figure {
        GRIDFLOW_USE_LOAD => |used| used.load,
        GRIDFLOW_USE_OVERTIME => |used| used.overtime,
        GRIDFLOW_USE_SETUP_COST => |used| used.setup_cost,
        GRIDFLOW_USE_VEHICLE_COST => |used| used.vehicle_cost,
        GRIDFLOW_USE_OVERTIME_COST => |used| used.overtime_cost,
        GRIDFLOW_USE_PRICE => |used| used.price,
        _ => return Err(error!(Value, "the figure is {figure}, but must be from 0 to 5")),
    })
}

/// Writes the GRIDFLOW_COST_COUNT parts of one item's cost, indexed by the GRIDFLOW_COST_ constants. They leave out the
/// costs of resources. `orders` is a GRIDFLOW_ORDERS_ constant. Returns GRIDFLOW_ERROR_VALUE unless it selects orders
/// of a network.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_item_costs(
    solver: *const SolverHandle,
    orders: i32,
    item: i64,
    costs: *mut f64,
    length: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).query(|state| {
            let found = state.network_report(orders)?.item_costs().get(index(item, "item")?);
            let found = found.ok_or_else(|| error!(Outside, "item {item} is outside the network"))?;
            write_all(cost_parts(*found), costs, length)
        })
    }
}

/// Writes one figure of a resource's use for each period. `figure` is a GRIDFLOW_USE_ constant, and `orders` a
/// GRIDFLOW_ORDERS_ constant. Returns GRIDFLOW_ERROR_VALUE unless `orders` selects orders of a network.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_resource_use(
    solver: *const SolverHandle,
    orders: i32,
    resource: i64,
    figure: i32,
    values: *mut f64,
    length: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).query(|state| {
            let found = state.network_report(orders)?.resource_use(index(resource, "resource")?);
            let found = found.ok_or_else(|| error!(Outside, "resource {resource} is outside the network"))?;
            write_all(found.iter().map(reader_of(figure)?), values, length)
        })
    }
}

/// After a solve of a network that wrote orders, writes the status, the cost and the bound of the part that holds an
/// item. Returns GRIDFLOW_ERROR_VALUE after any other solve. gridflow_network_parts tells which items share a part.
///
/// The status is the part's own, so it may be GRIDFLOW_OPTIMAL although a limit has stopped another part. The bound is
/// never negative, and holds for all orders that miss no more in this part. With a lookahead, the cost and the bound
/// cover the further periods too. Where the search has no such cost, because it never began or because the start was
/// put back, the cost is that of the network's own periods, and the bound is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_part_result(
    solver: *const SolverHandle,
    item: i64,
    status: *mut i32,
    cost: *mut f64,
    bound: *mut f64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).query(|state| {
            let status = output_value(status, "status")?;
            let cost = output_value(cost, "cost")?;
            let bound = output_value(bound, "bound")?;

            let found = state.network_report(GRIDFLOW_ORDERS_SOLVED)?.part_result(index(item, "item")?);
            let found = found.ok_or_else(|| error!(Outside, "item {item} is outside the network"))?;
            *status = found.status as i32;
            *cost = found.cost;
            *bound = found.bound;
            Ok(())
        })
    }
}

/// After a solve of an infeasible network, returns the resource that is in the way. Returns -1 if the conflict has no
/// resource, and after any other solve. gridflow_solver_conflict gives the rest of the conflict.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_conflict_resource(solver: *const SolverHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    let resource = unsafe { HandleRef::new(solver).get_or(None, |state| state.network_conflict()?.resource) };
    resource.map_or(NO_PLACE, |resource| resource as i64)
}
