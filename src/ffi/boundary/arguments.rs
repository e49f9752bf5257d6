//! Checks C's arrays and numbers, and turns them into slices and indices.

use crate::Error;
use crate::error::{error, require};

/// Checks that a pointer and a length could be those of an array, and returns the length. `name` goes into the error.
#[inline]
fn checked_length<T>(pointer: *const T, length: i64, name: &str) -> Result<usize, Error> {
    require!(!pointer.is_null(), Null, "the {name} pointer is null");
    require!(pointer.is_aligned(), Value, "the {name} pointer is not aligned");
    let fits = usize::try_from(length).ok().filter(|&length| length <= isize::MAX as usize / size_of::<T>());
    fits.ok_or_else(|| error!(Length, "the length of the {name} array is {length}"))
}

/// Borrows a C array that the call reads.
///
/// # Safety
/// The pointer is null, or has `length` values that nothing writes during the call.
#[inline]
pub(in crate::ffi) unsafe fn input<'a, T>(pointer: *const T, length: i64, name: &str) -> Result<&'a [T], Error> {
    let length = checked_length(pointer, length, name)?;
    // SAFETY: by this function's contract, and the checks above.
    Ok(unsafe { std::slice::from_raw_parts(pointer, length) })
}

/// Borrows a C array that the call writes.
///
/// # Safety
/// The pointer is null, or has room for `length` values that nothing else uses during the call.
#[inline]
pub(in crate::ffi) unsafe fn output<'a, T>(pointer: *mut T, length: i64, name: &str) -> Result<&'a mut [T], Error> {
    let length = checked_length(pointer, length, name)?;
    // SAFETY: by this function's contract, and the checks above.
    Ok(unsafe { std::slice::from_raw_parts_mut(pointer, length) })
}

/// Borrows a single C value that the call writes.
///
/// # Safety
/// The pointer is null, or has room for one value that nothing else uses during the call.
pub(in crate::ffi) unsafe fn output_value<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut T, Error> {
    // SAFETY: by this function's contract.
    Ok(&mut unsafe { output(pointer, 1, name) }?[0])
}

/// Copies values to the start of a C array. If the array has no room for all of them, nothing is written.
///
/// # Safety
/// The pointer is null, or has room for `length` values that nothing else uses during the call.
pub(in crate::ffi) unsafe fn write_all<T>(
    values: impl ExactSizeIterator<Item = T>,
    pointer: *mut T,
    length: i64,
) -> Result<(), Error> {
    // SAFETY: by this function's contract.
    let out = unsafe { output(pointer, length, "output") }?;
    require!(out.len() >= values.len(), Length, "the array has {length} values, but {} are needed", values.len());
    out.iter_mut().zip(values).for_each(|(written, value)| *written = value);
    Ok(())
}

/// Converts the index of a row, a stage or the like from C, and refuses a negative one.
#[inline]
pub(in crate::ffi) fn index(value: i64, name: &str) -> Result<usize, Error> {
    usize::try_from(value).map_err(|_| error!(Outside, "the {name} is {value}, but they count from 0"))
}

/// Converts a number of rows, stages or the like from C, and refuses one that is not positive.
pub(in crate::ffi) fn size(value: i64, name: &str) -> Result<usize, Error> {
    require!(value > 0, Value, "the number of {name} is {value}, but must be positive");
    Ok(usize::try_from(value).unwrap_or(usize::MAX))
}
