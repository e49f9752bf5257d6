//! A start that waits for its solve.

use crate::Error;

/// A copy of the caller's flow or orders. It keeps its memory for the next.
#[derive(Debug, Default)]
pub(crate) struct PendingStart<T>(Vec<T>);

impl<T: Copy> PendingStart<T> {
    /// If that fails, the start before it stays.
    pub fn set(&mut self, values: &[T]) -> Result<(), Error> {
        self.0.try_reserve_exact(values.len().saturating_sub(self.0.len()))?;
        self.0.clear();
        self.0.extend_from_slice(values);
        Ok(())
    }

    #[inline]
    pub fn get(&self) -> Option<&[T]> {
        self.starting_at(0)
    }

    /// The start of a catalogue's plan whose values begin at this place. It may be too short.
    #[inline]
    pub fn starting_at(&self, first: usize) -> Option<&[T]> {
        (!self.0.is_empty()).then(|| self.0.get(first..).unwrap_or_default())
    }

    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }
}
