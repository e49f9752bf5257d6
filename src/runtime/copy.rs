//! Copies that return an error for lack of memory, where `Clone` would abort the host program.

use std::collections::TryReserveError;

/// A value that can be cloned without aborting when memory is short.
pub(crate) trait TryClone: Sized {
    fn try_clone(&self) -> Result<Self, TryReserveError>;
}

/// Copies a slice of plain values into a new vector, or fails for lack of memory.
pub(crate) fn try_copy<T: Copy>(values: &[T]) -> Result<Vec<T>, TryReserveError> {
    let mut copy = Vec::new();
    try_copy_into(&mut copy, values)?;
    Ok(copy)
}

/// Replaces a vector's values with those of a slice, in the memory that the vector has if that is enough. If more
/// memory is refused, the vector stays as it was.
pub(crate) fn try_copy_into<T: Copy>(copy: &mut Vec<T>, values: &[T]) -> Result<(), TryReserveError> {
    copy.try_reserve_exact(values.len().saturating_sub(copy.len()))?;
    copy.clear();
    copy.extend_from_slice(values);
    Ok(())
}

impl<T: TryClone> TryClone for Vec<T> {
    fn try_clone(&self) -> Result<Self, TryReserveError> {
        let mut copy = Vec::new();
        copy.try_reserve_exact(self.len())?;
        for value in self {
            copy.push(value.try_clone()?);
        }
        Ok(copy)
    }
}
