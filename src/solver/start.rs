//! A starting flow, or starting orders, that the caller has set for the next solve.

use crate::Error;
use crate::runtime::try_copy_into;

/// A copy of the caller's flow or orders. The copy's memory is kept for the next start.
#[derive(Debug, Default)]
pub(crate) struct PendingStart<T>(Vec<T>);

impl<T: Copy> PendingStart<T> {
    /// Copies the values as the new start. If memory is refused, the earlier start stays.
    pub fn set(&mut self, values: &[T]) -> Result<(), Error> {
        Ok(try_copy_into(&mut self.0, values)?)
    }

    /// The start, if one is set.
    #[inline]
    pub fn get(&self) -> Option<&[T]> {
        self.starting_at(0)
    }

    /// The start of the plan in a catalogue whose values begin at the index `first`. The slice may be too short for it.
    #[inline]
    pub fn starting_at(&self, first: usize) -> Option<&[T]> {
        (!self.0.is_empty()).then(|| self.0.get(first..).unwrap_or_default())
    }

    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }
}
