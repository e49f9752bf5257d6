//! The exports that make, change, solve and price a network.

use super::boundary::{Handle, HandleRef, create, index, input, opaque, output, output_value, size};
use super::constants::GRIDFLOW_ORDERS_PRICED;
use super::plan::{PlanArrays, PlanHandle, check_apart, lookahead_of};
use super::solver::SolverHandle;
use crate::error::error;
use crate::runtime::TryClone;
use crate::{Error, Network, ResourceField};
use libc::c_char;

/// Many items that are planned together, because their orders take each other's stock, or share resources such as a
/// machine, a supplier's order or a truck.
pub struct NetworkHandle(Handle<Network>);
opaque!(NetworkHandle, Network);

pub(super) fn resource_field_of(resource: i64, field: i32) -> Result<ResourceField, Error> {
    ResourceField::from_code(field)
        .ok_or_else(|| error!(Value, "resource {resource}: the field is {field}, but must be 6, 7, 9, 13, 14 or 17"))
}

/// Makes a network with no items, and writes its handle to *out. After a failure, *out is NULL.
///
/// A network may have 1,000,000 rows and resources together, 10,000,000 of those * periods, and 100,000,000 usages and
/// loads * periods. The periods of a lookahead count too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_new(periods: i64, out: *mut *mut NetworkHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { create(out, || Network::new(size(periods, "periods")?)) }
}

/// Makes an independent copy of a network, and writes the copy's handle to *out. After a failure, *out is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_copy(network: *const NetworkHandle, out: *mut *mut NetworkHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { create(out, || HandleRef::new(network).read("network", |network| Ok(network.try_clone()?))) }
}

/// Frees a network. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_free(network: *mut NetworkHandle) {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(network).free() }
}

/// Returns the error message of the last call that changed the network, or tried to. The text is empty if that call
/// succeeded, and lasts until the next such call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_error(network: *const NetworkHandle) -> *const c_char {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(network).message() }
}

/// Copies a plan of one stage and the network's periods, with its suppliers, and writes the number of the new item.
/// Items count from 0, in the order of adding. The plan's own lookahead and best effort play no part.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_add_item(
    network: *mut NetworkHandle,
    plan: *const PlanHandle,
    item: *mut i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(network).change(|network| {
            let item = output_value(item, "item")?;
            *item = HandleRef::new(plan).read("plan", |plan| network.add_item(plan))? as i64;
            Ok(())
        })
    }
}

/// Makes each unit ordered on a row of an item take `quantity` of the item `component`, in the period of its release.
/// Row 0 is the item's own, and the others are its added suppliers. A row with no usage buys from outside.
///
/// The call replaces any earlier usage of that component by that row, and a quantity of 0 removes it. A component must
/// have no backlog cost. Usages that form a cycle are refused by gridflow_network_solve and gridflow_network_price.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_set_usage(
    network: *mut NetworkHandle,
    item: i64,
    row: i64,
    component: i64,
    quantity: f64,
) -> i32 {
    let set = |network: &mut Network| {
        network.set_usage(index(item, "item")?, index(row, "row")?, index(component, "component")?, quantity)
    };
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(network).change(set) }
}

/// Adds a resource with no cost and no limit, and writes its number. Resources count from 0, in the order of adding. In
/// a period in which no order uses a resource, it costs nothing and has no minimum.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_add_resource(network: *mut NetworkHandle, resource: *mut i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(network).change(|network| {
            let resource = output_value(resource, "resource")?;
            *resource = network.add_resource()? as i64;
            Ok(())
        })
    }
}

/// Sets a field of a resource. Give one value for all periods (count 1), or one value for each period.
///
/// The field is GRIDFLOW_FIELD_CAPACITY, GRIDFLOW_FIELD_MINIMUM_ORDER, GRIDFLOW_FIELD_SETUP_COST,
/// GRIDFLOW_FIELD_VEHICLE_SIZE, GRIDFLOW_FIELD_VEHICLE_COST or GRIDFLOW_FIELD_OVERTIME_COST. Each applies to the
/// resource's load in a period, as it does to an order of a plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_set_resource(
    network: *mut NetworkHandle,
    resource: i64,
    field: i32,
    values: *const f64,
    count: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(network).change(|network| {
            let field = resource_field_of(resource, field)?;
            network.set_resource(index(resource, "resource")?, field, input(values, count, "values")?)
        })
    }
}

/// Makes an order of x > 0 on a row of an item use a resource, and load it with setup + unit * x, in the period of its
/// release. The call replaces any earlier load of that row on that resource.
///
/// With a load of 0 and 0 an order still uses the resource, which is how orders share a setup cost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_set_load(
    network: *mut NetworkHandle,
    item: i64,
    row: i64,
    resource: i64,
    setup: f64,
    unit: f64,
) -> i32 {
    let set = |network: &mut Network| {
        network.set_load(index(item, "item")?, index(row, "row")?, index(resource, "resource")?, setup, unit)
    };
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(network).change(set) }
}

/// Turns best effort off if `on` is 0, and on otherwise. With best effort there are always orders, and safety stocks
/// count from period 0. The rules of the orders and of the resources still hold.
///
/// Over all items and periods, the orders seek the least late demand, then the least lack of safety stock, then the
/// least excess, and then the least cost. The misses come back as exceptions, which gridflow_solver_exception reads.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_set_best_effort(network: *mut NetworkHandle, on: i32) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(network).change(|network| {
            network.set_best_effort(on != 0);
            Ok(())
        })
    }
}

/// Has a network solved as if business went on for this many further periods, as gridflow_plan_set_lookahead does for a
/// plan. The fields of the resources continue as those of the items do. The default is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_set_lookahead(network: *mut NetworkHandle, periods: i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(network).change(|network| network.set_lookahead(lookahead_of(periods)?)) }
}

/// Finds legal orders for a network, the stock that they lead to, and a true bound on their cost. Where the search ends
/// with no proof, the status is GRIDFLOW_UNPROVED.
///
/// Both buffers hold the items one after another, each as gridflow_plan_solve writes it, and so need
/// gridflow_network_rows * periods values. They are written only if the solve finds orders, as gridflow_solver_has_flow
/// tells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_solve(
    solver: *mut SolverHandle,
    network: *const NetworkHandle,
    orders: *mut f64,
    stock: *mut f64,
    length: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).change_with_callbacks(|state, host| {
            state.forget();
            HandleRef::new(network).read("network", |network| {
                let PlanArrays { orders, stock } = PlanArrays::new(orders, stock, length, network.buffer_length())?;
                state.record(host, |solver, callback| solver.solve_network_reporting(network, callback, orders, stock))
            })
        })
    }
}

/// Checks the caller's own orders against a network, and writes the stock that they lead to and their cost. The orders
/// and the stock are laid out as for gridflow_network_solve.
///
/// Orders that break a rule give GRIDFLOW_ERROR_VIOLATION. For legal orders, GRIDFLOW_ORDERS_PRICED selects the
/// exceptions, the items' costs and the resources' use. The result of the last solve stays as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_price(
    solver: *mut SolverHandle,
    network: *const NetworkHandle,
    orders: *const f64,
    stock: *mut f64,
    length: i64,
    cost: *mut f64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).change(|state| {
            HandleRef::new(network).read("network", |network| {
                output_value(cost, "cost")?;
                let length = length.min(network.buffer_length() as i64);
                check_apart(orders, stock, length)?;
                let orders = input(orders, length, "orders")?;
                let stock = output(stock, length, "stock")?;

                state.forget_sentences(GRIDFLOW_ORDERS_PRICED);
                let found = state.solver.price_network(network, orders, stock)?;
                *output_value(cost, "cost")? = found;
                Ok(())
            })
        })
    }
}
