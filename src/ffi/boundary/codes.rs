//! Turns errors and panics into the codes that C gets.

use crate::Error;
use crate::error::error;
use crate::ffi::constants::GRIDFLOW_OK;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The code that C gets for a result: GRIDFLOW_OK, or the GRIDFLOW_ERROR_ constant of the error's kind.
#[inline]
pub(in crate::ffi) fn code<R>(result: &Result<R, Error>) -> i32 {
    result.as_ref().map_or_else(|error| error.kind() as i32, |_| GRIDFLOW_OK)
}

/// Runs `call`, and turns a panic into an error, so that no panic unwinds into C.
#[inline]
pub(in crate::ffi) fn guard<R>(call: impl FnOnce() -> Result<R, Error>) -> Result<R, Error> {
    catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(error!(Internal, "a fault in gridflow stopped the call: {}", cause.unwrap_or("no cause was given")))
    })
}
