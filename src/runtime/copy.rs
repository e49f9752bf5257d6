//! Copies that fail, where `Clone` would abort the host.

use std::collections::TryReserveError;

pub(crate) trait TryClone: Sized {
    fn try_clone(&self) -> Result<Self, TryReserveError>;
}

/// A copy of values that own no memory.
pub(crate) fn try_copy<T: Copy>(values: &[T]) -> Result<Vec<T>, TryReserveError> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(values.len())?;
    copy.extend_from_slice(values);
    Ok(copy)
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
