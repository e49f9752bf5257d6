//! Making, changing, solving and pricing one plan.

use super::boundary::{Handle, HandleRef, code, create, index, input, opaque, output, size, write_all};
use super::constants::{GRIDFLOW_BREAKS_ALL_UNITS, GRIDFLOW_BREAKS_INCREMENTAL, GRIDFLOW_COST_COUNT};
use super::results::cost_parts;
use super::solver::SolverHandle;
use crate::error::{error, require};
use crate::{Error, Field, Plan, PriceBreaks};
use libc::c_char;

/// One item's serial supply chain, in a planner's terms. Stage 0 buys from an unlimited supplier, and an
/// order at a later stage draws on the stage before it in the period of its release.
pub struct PlanHandle(Handle<Plan>);
opaque!(PlanHandle, Plan);

fn field_of(field: i32) -> Result<Field, Error> {
    Field::from_code(field).ok_or_else(|| error!(Value, "the field is {field}, but must be from 0 to 14"))
}

/// Refuses arrays of orders and stock that overlap.
fn check_apart(orders: *const f64, stock: *const f64, length: i64) -> Result<(), Error> {
    let distance = orders.addr().abs_diff(stock.addr()) / size_of::<f64>();
    let is_apart = orders.is_null() || stock.is_null() || i64::try_from(distance).unwrap_or(i64::MAX) >= length;
    require!(is_apart, Value, "the orders and the stock share memory");
    Ok(())
}

/// The caller's arrays for the orders and the stock. They have the same length.
pub(super) struct Buffers<'a> {
    pub orders: &'a mut [f64],
    pub stock: &'a mut [f64],
}

impl Buffers<'_> {
    /// The first `needed` values of both arrays, or as many as they have.
    ///
    /// # Safety
    /// As for `output`.
    pub unsafe fn new(orders: *mut f64, stock: *mut f64, length: i64, needed: usize) -> Result<Self, Error> {
        let length = length.min(needed as i64);
        check_apart(orders, stock, length)?;
        // SAFETY: by this function's contract, and the two do not overlap.
        unsafe { Ok(Self { orders: output(orders, length, "orders")?, stock: output(stock, length, "stock")? }) }
    }
}

/// Makes a plan of up to 1,000 stages, and up to 10,000,000 stages * periods, with every field at its
/// default. After a failure, *out is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_new(stages: i64, periods: i64, out: *mut *mut PlanHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { create(out, || Plan::new(size(stages, "stages")?, size(periods, "periods")?)) }
}

/// Frees a plan. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_free(plan: *mut PlanHandle) {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(plan).free() }
}

/// The message of the last call that changed the plan, or tried to; empty if it succeeded.
/// It lasts until the next such call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_error(plan: *const PlanHandle) -> *const c_char {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(plan).message() }
}

/// The number of stages, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_stages(plan: *const PlanHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(plan).get_or(0, |plan| plan.stages() as i64) }
}

/// The number of periods, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_periods(plan: *const PlanHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(plan).get_or(0, |plan| plan.periods() as i64) }
}

/// Sets a GRIDFLOW_FIELD_ of a stage: to one value for all periods (count 1), or to one for each.
/// Only the opening stock may be negative. Quantities are planned as they were meant: three thirds make one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_set(
    plan: *mut PlanHandle,
    stage: i64,
    field: i32,
    values: *const f64,
    count: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(plan)
            .change(|plan| plan.set(index(stage, "stage")?, field_of(field)?, input(values, count, "values")?))
    }
}

/// Writes a field's value in each period, as it was read: a decimal comes without its rounding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_get(
    plan: *const PlanHandle,
    stage: i64,
    field: i32,
    values: *mut f64,
    length: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        code(&HandleRef::new(plan).compute(|plan| {
            let found = plan.get(index(stage, "stage")?, field_of(field)?)?;
            write_all(found, values, length)
        }))
    }
}

/// Sets a stage's price list of one GRIDFLOW_BREAKS_ kind. Tier k begins at starts[k], but the first price
/// holds from 0. A count of 0 removes the list. If a stage has both kinds, their prices add up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_set_price_breaks(
    plan: *mut PlanHandle,
    stage: i64,
    kind: i32,
    starts: *const f64,
    prices: *const f64,
    count: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(plan).change(|plan| {
            let kind = match kind {
                GRIDFLOW_BREAKS_INCREMENTAL => PriceBreaks::Incremental,
                GRIDFLOW_BREAKS_ALL_UNITS => PriceBreaks::AllUnits,
                _ => return Err(error!(Value, "stage {stage}, price breaks: the kind is {kind}, but must be 0 or 1")),
            };
            let stage = index(stage, "stage")?;
            let starts = input(starts, count, "starts")?;
            let prices = input(prices, count, "prices")?;
            plan.set_price_breaks(stage, kind, starts, prices)
        })
    }
}

/// Finds a plan's cheapest orders. Both buffers are indexed stage * periods + period: orders by release, and
/// stock at the period's end. They are written only if the solve has a flow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_solve(
    solver: *mut SolverHandle,
    plan: *const PlanHandle,
    orders: *mut f64,
    stock: *mut f64,
    length: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).change_with_callbacks(|state, host| {
            state.forget();
            HandleRef::new(plan).read("plan", |plan| {
                let Buffers { orders, stock } = Buffers::new(orders, stock, length, plan.cells())?;
                state.record(host, |solver, callback| solver.solve_plan_reporting(plan, callback, orders, stock))
            })
        })
    }
}

/// Checks the caller's own orders against a plan, and writes the stock that they lead to and the
/// GRIDFLOW_COST_COUNT parts of their cost. Orders that break a rule give GRIDFLOW_ERROR_VIOLATION.
/// The result of the last solve stays as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_price(
    solver: *mut SolverHandle,
    plan: *const PlanHandle,
    orders: *const f64,
    stock: *mut f64,
    length: i64,
    costs: *mut f64,
    costs_length: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).change(|state| {
            HandleRef::new(plan).read("plan", |plan| {
                let room = output(costs, costs_length, "costs")?.len();
                require!(
                    room >= GRIDFLOW_COST_COUNT as usize,
                    Length,
                    "the costs array has {room} values, but {GRIDFLOW_COST_COUNT} are needed"
                );

                let length = length.min(plan.cells() as i64);
                check_apart(orders, stock, length)?;
                let orders = input(orders, length, "orders")?;
                let stock = output(stock, length, "stock")?;

                let found = state.solver.price_plan(plan, orders, stock)?;
                write_all(cost_parts(found), costs, costs_length)
            })
        })
    }
}
