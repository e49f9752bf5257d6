//! The exports that make, change, read, solve and price one plan.

use super::boundary::{Handle, HandleRef, code, create, index, input, opaque, output, output_value, size, write_all};
use super::constants::{
    GRIDFLOW_BREAKS_ALL_UNITS, GRIDFLOW_BREAKS_INCREMENTAL, GRIDFLOW_COST_COUNT, GRIDFLOW_ORDERS_PRICED,
};
use super::results::cost_parts;
use super::solver::SolverHandle;
use crate::error::{error, require};
use crate::runtime::TryClone;
use crate::{Error, Field, Plan, PriceBreaks};
use libc::c_char;

/// One item's serial supply chain, in a planner's terms. Stage 0 buys from one or more suppliers, and an
/// order at a later stage draws on the stage before it in the period of its release.
pub struct PlanHandle(Handle<Plan>);
opaque!(PlanHandle, Plan);

fn field_of(field: i32) -> Result<Field, Error> {
    Field::from_code(field).ok_or_else(|| error!(Value, "the field is {field}, but must be from 0 to 16"))
}

fn breaks_of(stage: i64, kind: i32) -> Result<PriceBreaks, Error> {
    match kind {
        GRIDFLOW_BREAKS_INCREMENTAL => Ok(PriceBreaks::Incremental),
        GRIDFLOW_BREAKS_ALL_UNITS => Ok(PriceBreaks::AllUnits),
        _ => Err(error!(Value, "stage {stage}, price breaks: the kind is {kind}, but must be 0 or 1")),
    }
}

/// Converts the periods of a lookahead from C, and refuses a negative number.
pub(super) fn lookahead_of(periods: i64) -> Result<usize, Error> {
    require!(periods >= 0, Value, "the lookahead is {periods} periods, but must not be negative");
    Ok(usize::try_from(periods).unwrap_or(usize::MAX))
}

/// Refuses an array of orders and an array of stock, of `length` values each, that overlap in memory.
pub(super) fn check_apart(orders: *const f64, stock: *const f64, length: i64) -> Result<(), Error> {
    let distance = orders.addr().abs_diff(stock.addr()) / size_of::<f64>();
    let is_apart = orders.is_null() || stock.is_null() || i64::try_from(distance).unwrap_or(i64::MAX) >= length;
    require!(is_apart, Value, "the orders and the stock share memory");
    Ok(())
}

/// The caller's output arrays for the orders and the stock. The two arrays have the same length.
pub(super) struct PlanArrays<'a> {
    pub orders: &'a mut [f64],
    pub stock: &'a mut [f64],
}

impl PlanArrays<'_> {
    /// Borrows the first `needed` values of both arrays, or all `length` values if those are fewer.
    ///
    /// # Safety
    /// Each pointer is null, or has room for `length` values that nothing else uses during the call.
    pub unsafe fn new(orders: *mut f64, stock: *mut f64, length: i64, needed: usize) -> Result<Self, Error> {
        let length = length.min(needed as i64);
        check_apart(orders, stock, length)?;
        // SAFETY: this function's contract covers each array, and `check_apart` has shown that they do not overlap.
        unsafe { Ok(Self { orders: output(orders, length, "orders")?, stock: output(stock, length, "stock")? }) }
    }
}

/// Makes a plan of up to 1,000 stages, and up to 10,000,000 stages * periods, and writes its handle to *out. Every
/// field starts at its default. After a failure, *out is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_new(stages: i64, periods: i64, out: *mut *mut PlanHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { create(out, || Plan::new(size(stages, "stages")?, size(periods, "periods")?)) }
}

/// Makes an independent copy of a plan, and writes the copy's handle to *out. After a failure, *out is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_copy(plan: *const PlanHandle, out: *mut *mut PlanHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { create(out, || HandleRef::new(plan).read("plan", |plan| Ok(plan.try_clone()?))) }
}

/// Frees a plan. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_free(plan: *mut PlanHandle) {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(plan).free() }
}

/// Returns the error message of the last call that changed the plan, or tried to. The text is empty if that call
/// succeeded, and lasts until the next such call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_error(plan: *const PlanHandle) -> *const c_char {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(plan).message() }
}

/// Returns the number of stages of a plan, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_stages(plan: *const PlanHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(plan).get_or(0, |plan| plan.stages() as i64) }
}

/// Returns the number of rows in a plan's buffers of orders and stock, or 0 for NULL. There is a row for each stage,
/// and one for each supplier that gridflow_plan_add_supplier has added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_rows(plan: *const PlanHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(plan).get_or(0, |plan| plan.rows() as i64) }
}

/// Returns the number of periods of a plan, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_periods(plan: *const PlanHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(plan).get_or(0, |plan| plan.periods() as i64) }
}

/// Adds a supplier that delivers to stage 0, beside that stage's own supplier, and writes the new supplier's row. The
/// first added supplier's row equals the number of stages, and each later one's is one more.
///
/// Pass the row in place of a stage to set the supplier's price breaks and the fields of its orders: lead time,
/// capacity, minimum, multiple, vehicle size, and setup, unit and vehicle costs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_add_supplier(plan: *mut PlanHandle, row: *mut i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(plan).change(|plan| {
            let row = output_value(row, "row")?;
            *row = plan.add_supplier()? as i64;
            Ok(())
        })
    }
}

/// Turns best effort off if `on` is 0, and on otherwise. With best effort, the plan is never infeasible, and safety
/// stocks count from period 0.
///
/// Limits on stock that cannot be kept are missed by as little as possible: demand comes first, then safety stocks,
/// then maximums. The misses come back as exceptions, which gridflow_solver_exception reads.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_set_best_effort(plan: *mut PlanHandle, on: i32) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(plan).change(|plan| {
            plan.set_best_effort(on != 0);
            Ok(())
        })
    }
}

/// Returns 1 if best effort is on for a plan, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_best_effort(plan: *const PlanHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(plan).get_or(0, |plan| i32::from(plan.is_best_effort())) }
}

/// Has a plan solved as if business went on for this many further periods, so that the end of the horizon does not bend
/// the orders before it. The default is 0. The further periods resemble the second half of the horizon. They never
/// make the plan infeasible, they add no exception, and an order may arrive in them.
///
/// The buffers, the exceptions, the objective and its parts cover the plan's own periods. The status, and the distance
/// from the objective down to the bound, are those of the longer plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_set_lookahead(plan: *mut PlanHandle, periods: i64) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(plan).change(|plan| plan.set_lookahead(lookahead_of(periods)?)) }
}

/// Returns the number of periods that a plan looks past its horizon, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_lookahead(plan: *const PlanHandle) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(plan).get_or(0, |plan| plan.lookahead() as i64) }
}

/// Sets the field that a GRIDFLOW_FIELD_ constant names, for a stage or a supplier's row. Give one value for all
/// periods (count 1), or one value for each period. Only the opening stock may be negative.
///
/// Quantities are planned as they were meant, not as doubles round them: three thirds make one.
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

/// Writes the value in each period of the field that a GRIDFLOW_FIELD_ constant names. The values are as the plan read
/// them, so a decimal comes back without the rounding error that it was given with.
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

/// Sets a stage's price list of one kind, which is a GRIDFLOW_BREAKS_ constant. Tier k begins at the quantity
/// `starts[k]` and has the price `prices[k]`, but the first price holds from 0. A count of 0 removes the list. If a
/// stage has lists of both kinds, their prices add up.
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
            let kind = breaks_of(stage, kind)?;
            let stage = index(stage, "stage")?;
            let starts = input(starts, count, "starts")?;
            let prices = input(prices, count, "prices")?;
            plan.set_price_breaks(stage, kind, starts, prices)
        })
    }
}

/// Returns the number of tiers in a stage's price list of one kind, which is a GRIDFLOW_BREAKS_ constant, or 0 if there
/// is no such list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_price_break_count(plan: *const PlanHandle, stage: i64, kind: i32) -> i64 {
    let count = |plan: &Plan| Ok(plan.price_breaks(index(stage, "stage")?, breaks_of(stage, kind)?)?.len());
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(plan).read("plan", count).unwrap_or(0) as i64 }
}

/// Writes the start and the price of each tier in a stage's price list of one kind, which is a GRIDFLOW_BREAKS_
/// constant. The first start is 0. gridflow_plan_price_break_count gives the number of tiers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_plan_get_price_breaks(
    plan: *const PlanHandle,
    stage: i64,
    kind: i32,
    starts: *mut f64,
    prices: *mut f64,
    length: i64,
) -> i32 {
    // SAFETY: each pointer is null or valid. The arrays are borrowed one at a time.
    unsafe {
        code(&HandleRef::new(plan).compute(|plan| {
            let tiers = || plan.price_breaks(index(stage, "stage")?, breaks_of(stage, kind)?);
            // The prices are checked first, so that nothing is written unless both arrays can be.
            output(prices, length, "prices")?;
            write_all(tiers()?.map(|(start, _)| start), starts, length)?;
            write_all(tiers()?.map(|(_, price)| price), prices, length)
        }))
    }
}

/// Finds a plan's cheapest orders, and the stock that they lead to. Both buffers are indexed row * periods + period. An
/// order stands in the period of its release. The stock is that at the period's end, and is 0 in the row of an added
/// supplier. The buffers are written only if the solve finds orders, as gridflow_solver_has_flow tells.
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
                let PlanArrays { orders, stock } = PlanArrays::new(orders, stock, length, plan.buffer_length())?;
                state.record(host, |solver, callback| solver.solve_plan_reporting(plan, callback, orders, stock))
            })
        })
    }
}

/// Checks the caller's own orders against a plan, and writes the stock that they lead to and the GRIDFLOW_COST_COUNT
/// parts of their cost. The orders and the stock are laid out as for gridflow_plan_solve.
///
/// Orders that break a rule give GRIDFLOW_ERROR_VIOLATION. With best effort, stock that misses a limit gives an
/// exception of GRIDFLOW_ORDERS_PRICED instead. The result of the last solve stays as it is.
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

                let length = length.min(plan.buffer_length() as i64);
                check_apart(orders, stock, length)?;
                let orders = input(orders, length, "orders")?;
                let stock = output(stock, length, "stock")?;

                state.forget_sentences(GRIDFLOW_ORDERS_PRICED);
                let found = state.solver.price_plan(plan, orders, stock)?;
                write_all(cost_parts(found), costs, costs_length)
            })
        })
    }
}
