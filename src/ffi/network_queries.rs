//! The exports that read back what a network holds.

use super::boundary::{HandleRef, code, create, index, output, write_all};
use super::network::{NetworkHandle, resource_field_of};
use super::plan::PlanHandle;
use crate::runtime::TryClone;
use crate::{Error, Load, Network, Usage};

/// The value that `gridflow_network_first_row` returns for an unknown item, or for a null or busy handle.
const NO_ROW: i64 = -1;

fn usages_of(network: &Network, item: i64, row: i64) -> Result<&[Usage], Error> {
    network.usages(index(item, "item")?, index(row, "row")?)
}

fn loads_of(network: &Network, item: i64, row: i64) -> Result<&[Load], Error> {
    network.loads(index(item, "item")?, index(row, "row")?)
}

fn parts_of(network: &Network) -> Result<Vec<usize>, Error> {
    let mut parts = Vec::new();
    parts.try_reserve_exact(network.items())?;
    parts.resize(network.items(), 0);
    network.parts(&mut parts)?;
    Ok(parts)
}

/// Returns the number of periods of a network, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_periods(network: *const NetworkHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(network).get_or(0, |network| network.periods() as i64) }
}

/// Returns the number of items of a network, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_items(network: *const NetworkHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(network).get_or(0, |network| network.items() as i64) }
}

/// Returns the number of resources of a network, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_resources(network: *const NetworkHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(network).get_or(0, |network| network.resources() as i64) }
}

/// Returns the number of rows in a network's buffers of orders and stock, or 0 for NULL. Each item has a row of its
/// own, and then one for each of its added suppliers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_rows(network: *const NetworkHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(network).get_or(0, |network| network.rows() as i64) }
}

/// Returns the row at which an item begins in a network's buffers of orders and stock, or -1 if there is no such item.
/// The item's values begin at the index row * periods.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_first_row(network: *const NetworkHandle, item: i64) -> i64 {
    let first_row = |network: &Network| Ok(network.item_rows(index(item, "item")?)?.start as i64);
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(network).read("network", first_row).unwrap_or(NO_ROW) }
}

/// Returns 1 if best effort is on for a network, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_best_effort(network: *const NetworkHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(network).get_or(0, |network| i32::from(network.is_best_effort())) }
}

/// Returns the number of periods that a network looks past its horizon, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_lookahead(network: *const NetworkHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(network).get_or(0, |network| network.lookahead() as i64) }
}

/// Makes a copy of an item's plan, with the network's lookahead and best effort, and writes the copy's handle to *out.
/// Free the copy with gridflow_plan_free. After a failure, *out is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_copy_item(
    network: *const NetworkHandle,
    item: i64,
    out: *mut *mut PlanHandle,
) -> i32 {
    let copy = |network: &Network| Ok(network.item(index(item, "item")?)?.try_clone()?);
    // SAFETY: each pointer is null or valid.
    unsafe { create(out, || HandleRef::new(network).read("network", copy)) }
}

/// Writes the value in each period of a resource's field, which is one of those of gridflow_network_set_resource.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_get_resource(
    network: *const NetworkHandle,
    resource: i64,
    field: i32,
    values: *mut f64,
    length: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        code(&HandleRef::new(network).compute(|network| {
            let found = network.get_resource(index(resource, "resource")?, resource_field_of(resource, field)?)?;
            write_all(found, values, length)
        }))
    }
}

/// Returns the number of components that a row of an item takes, or 0 if there is no such row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_usage_count(network: *const NetworkHandle, item: i64, row: i64) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(network).get_or(0, |network| usages_of(network, item, row).map_or(0, <[_]>::len) as i64) }
}

/// Writes each component that a row of an item takes, and its quantity. gridflow_network_usage_count gives their
/// number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_get_usages(
    network: *const NetworkHandle,
    item: i64,
    row: i64,
    components: *mut i64,
    quantities: *mut f64,
    length: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid. The arrays are borrowed one at a time.
    unsafe {
        HandleRef::new(network).query(|network| {
            let usages = usages_of(network, item, row)?;
            // The later array is checked first, so that nothing is written unless both can be.
            output(quantities, length, "quantities")?;
            write_all(usages.iter().map(|usage| usage.component as i64), components, length)?;
            write_all(usages.iter().map(|usage| usage.quantity), quantities, length)
        })
    }
}

/// Returns the number of resources that a row of an item uses, or 0 if there is no such row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_load_count(network: *const NetworkHandle, item: i64, row: i64) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(network).get_or(0, |network| loads_of(network, item, row).map_or(0, <[_]>::len) as i64) }
}

/// Writes each resource that a row of an item uses, and its load for each order and for each unit.
/// gridflow_network_load_count gives their number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_get_loads(
    network: *const NetworkHandle,
    item: i64,
    row: i64,
    resources: *mut i64,
    setups: *mut f64,
    units: *mut f64,
    length: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid. The arrays are borrowed one at a time.
    unsafe {
        HandleRef::new(network).query(|network| {
            let loads = loads_of(network, item, row)?;
            // The later arrays are checked first, so that nothing is written unless all three can be.
            output(setups, length, "setups")?;
            output(units, length, "units")?;
            write_all(loads.iter().map(|load| load.resource as i64), resources, length)?;
            write_all(loads.iter().map(|load| load.setup), setups, length)?;
            write_all(loads.iter().map(|load| load.unit), units, length)
        })
    }
}

/// Writes, for each item, the number of its part. A solve plans each part on its own. Two parts share no usage, and no
/// resource that has a cost or a limit. They are numbered from 0, in the order of their lowest items. Usages that form
/// a cycle are not refused here.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_network_parts(network: *const NetworkHandle, parts: *mut i64, length: i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        code(&HandleRef::new(network).compute(|network| {
            let found = parts_of(network)?;
            write_all(found.iter().map(|&part| part as i64), parts, length)
        }))
    }
}
