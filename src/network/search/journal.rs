//! Values whose changes can be undone.

use crate::runtime::{Buffer, Monitor, Step};
use std::ops::Deref;

/// A list of values that remembers what each was before its first change. It has room to remember all of them, so a
/// change never needs memory.
#[derive(Debug, Default)]
pub(super) struct Journal<T> {
    values: Buffer<T>,
    is_changed: Buffer<bool>,
    /// The index and the earlier value of each changed value, in the order of their first changes.
    changes: Buffer<(usize, T)>,
}

impl<T: Copy + Default> Journal<T> {
    /// Replaces the contents with `length` default values, and returns those for filling in.
    pub fn reset(&mut self, length: usize, monitor: &Monitor) -> Step<&mut [T]> {
        self.keep();
        self.changes.reserve(length, monitor)?;
        self.is_changed.resize(length, false, monitor)?;
        self.values.reset(length, T::default(), monitor)?;
        Ok(&mut self.values)
    }

    /// The value at an index, for changing it.
    #[inline]
    pub fn change(&mut self, index: usize) -> &mut T {
        if !std::mem::replace(&mut self.is_changed[index], true) {
            self.changes.put((index, self.values[index]));
        }
        &mut self.values[index]
    }

    /// The index and the earlier value of each value that has been changed since the last `keep` or `undo`.
    #[inline]
    pub fn changes(&self) -> &[(usize, T)] {
        &self.changes
    }

    #[inline]
    pub fn keep(&mut self) {
        for &(index, _) in self.changes.iter() {
            self.is_changed[index] = false;
        }
        self.changes.clear();
    }

    #[inline]
    pub fn undo(&mut self) {
        for &(index, earlier) in self.changes.iter() {
            self.values[index] = earlier;
            self.is_changed[index] = false;
        }
        self.changes.clear();
    }

    /// Takes the values of another journal.
    pub fn copy_from(&mut self, other: &Self, monitor: &Monitor) -> Step {
        if self.len() != other.len() {
            self.reset(other.len(), monitor)?;
        }
        self.keep();
        self.values.assign(other, monitor)
    }
}

impl<T> Deref for Journal<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.values
    }
}
