//! The exports that read *exceptions*: the limits on stock that orders with best effort miss.

use super::boundary::{HandleRef, Message, output_value};
use super::constants::{GRIDFLOW_ORDERS_PRICED, GRIDFLOW_ORDERS_SOLVED};
use super::solver::{SolverHandle, SolverState};
use crate::error::error;
use crate::{Error, Exception};
use libc::c_char;

/// The error for a value that is no GRIDFLOW_ORDERS_ constant.
pub(super) fn unknown_orders(orders: i32) -> Error {
    error!(Value, "the orders are {orders}, but must be 0 or 1")
}

impl SolverState {
    /// The list of exceptions that a GRIDFLOW_ORDERS_ constant selects.
    fn exceptions_of(&self, orders: i32) -> Result<&[Exception], Error> {
        match orders {
            GRIDFLOW_ORDERS_SOLVED => Ok(self.exceptions()),
            GRIDFLOW_ORDERS_PRICED => Ok(self.solver.priced_exceptions()),
            _ => Err(unknown_orders(orders)),
        }
    }

    fn exception(&self, orders: i32, index: i64) -> Result<Exception, Error> {
        let exceptions = self.exceptions_of(orders)?;
        let found = usize::try_from(index).ok().and_then(|index| exceptions.get(index));
        found.copied().ok_or_else(|| error!(Outside, "there is no exception {index} among {}", exceptions.len()))
    }

    /// The sentence for one exception, which is written on first use. Each sentence has its own memory, so that the
    /// caller can hold several at once.
    fn sentence(&mut self, orders: i32, index: i64) -> Result<&Message, Error> {
        let exception = self.exception(orders, index)?;
        let count = self.exceptions_of(orders)?.len();
        let sentences = &mut self.exception_sentences[orders as usize];
        sentences.try_reserve_exact(count.saturating_sub(sentences.len()))?;
        sentences.resize_with(count, Message::default);

        let sentence = &mut sentences[index as usize];
        if sentence.is_empty() {
            sentence.set(exception);
        }
        Ok(sentence)
    }

    /// Drops the sentences of the list that a GRIDFLOW_ORDERS_ constant selects, when its exceptions are replaced.
    #[inline]
    pub(super) fn forget_sentences(&mut self, orders: i32) {
        self.exception_sentences[orders as usize].clear();
    }
}

/// Returns the number of exceptions in the list that `orders`, a GRIDFLOW_ORDERS_ constant, selects. An exception is a
/// run of periods in which a stage misses one kind of limit on its stock. Only a plan or a network with best effort
/// has any. In a network, the item stands in place of the stage. The exceptions are ordered by stage, kind and period.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_exception_count(solver: *const SolverHandle, orders: i32) -> i64 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(solver).get_or(0, |state| state.exceptions_of(orders).map_or(0, <[_]>::len) as i64) }
}

/// Reads the exception at `index` in the list that `orders`, a GRIDFLOW_ORDERS_ constant, selects. Writes its stage,
/// its first and last period, its kind as a GRIDFLOW_EXCEPTION_ constant, and the largest miss in those periods, in the
/// stage's own unit. An index with no exception gives GRIDFLOW_ERROR_OUTSIDE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_exception(
    solver: *const SolverHandle,
    orders: i32,
    index: i64,
    stage: *mut i64,
    first_period: *mut i64,
    last_period: *mut i64,
    kind: *mut i32,
    amount: *mut f64,
) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).query(|state| {
            let stage = output_value(stage, "stage")?;
            let first_period = output_value(first_period, "first period")?;
            let last_period = output_value(last_period, "last period")?;
            let kind = output_value(kind, "kind")?;
            let amount = output_value(amount, "amount")?;

            let exception = state.exception(orders, index)?;
            *stage = exception.stage as i64;
            *first_period = exception.first_period as i64;
            *last_period = exception.last_period as i64;
            *kind = exception.kind as i32;
            *amount = exception.amount;
            Ok(())
        })
    }
}

/// Returns a sentence for the exception at `index` in the list that `orders`, a GRIDFLOW_ORDERS_ constant, selects, or
/// an empty string if there is no such exception. The text lasts as long as the exception: until the next solve or
/// gridflow_solver_select_plan, or for priced orders until the next gridflow_plan_price or gridflow_network_price.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_solver_exception_sentence(
    solver: *mut SolverHandle,
    orders: i32,
    index: i64,
) -> *const c_char {
    let mut sentence = c"".as_ptr();
    // SAFETY: each pointer is null or valid.
    unsafe {
        HandleRef::new(solver).change(|state| {
            sentence = state.sentence(orders, index)?.as_ptr();
            Ok(())
        });
    }
    sentence
}
