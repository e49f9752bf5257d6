//! A vector whose growth is counted against the memory limit, and fails instead of aborting.

use super::{MemoryBudget, Monitor, Step, Stop};
use crate::tuning::runtime::{FIRST_BUFFER_BYTES, ITEMS_PER_WRITE, SLOW_GROWTH_DIVISOR};
use std::ops::{Deref, DerefMut};
use triomphe::Arc;

/// A vector that counts its capacity against a memory budget, and returns [`Stop::Memory`] where it cannot grow.
///
/// A buffer stays with the budget of the first monitor that it grew under, and gives its bytes back when it is dropped.
/// Clearing or shortening a buffer keeps its memory.
#[derive(Debug)]
pub(crate) struct Buffer<T> {
    items: Vec<T>,
    /// The budget that the capacity is counted against, or `None` until the buffer first grows.
    memory_budget: Option<Arc<MemoryBudget>>,
}

impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Self { items: Vec::new(), memory_budget: None }
    }
}

impl<T> Buffer<T> {
    /// Makes room for `more` items after the present ones.
    #[inline]
    pub fn reserve(&mut self, more: usize, monitor: &Monitor) -> Step {
        if more <= self.items.capacity() - self.items.len() { Ok(()) } else { self.grow(more, monitor) }
    }

    /// Enlarges the capacity to hold `more` further items, after claiming the bytes from the memory budget.
    #[cold]
    fn grow(&mut self, more: usize, monitor: &Monitor) -> Step {
        let memory_budget = self.memory_budget.get_or_insert_with(|| Arc::clone(monitor.memory_budget()));
        let length = self.items.len();
        let held = self.items.capacity();
        let needed = length.saturating_add(more);

        // Near the memory limit, a small step may still fit where doubling does not.
        let doubled = needed.max(held * 2).max(FIRST_BUFFER_BYTES / size_of::<T>());
        let slightly_larger = needed.max(held + held / SLOW_GROWTH_DIVISOR);
        for wanted in [doubled, slightly_larger] {
            let bytes = (wanted - held).saturating_mul(size_of::<T>());
            if memory_budget.claim(bytes).is_ok() {
                return self.items.try_reserve_exact(wanted - length).map_err(|_| {
                    memory_budget.give_back(bytes);
                    Stop::Memory
                });
            }
        }
        Err(Stop::Memory)
    }

    #[inline]
    pub fn push(&mut self, item: T, monitor: &Monitor) -> Step {
        self.reserve(1, monitor)?;
        self.items.push(item);
        Ok(())
    }

    /// Adds an item for which room has already been reserved, and so cannot fail.
    #[inline]
    pub fn put(&mut self, item: T) {
        debug_assert!(self.items.len() < self.items.capacity());
        self.items.push(item);
    }

    #[inline]
    pub fn extend(&mut self, items: impl ExactSizeIterator<Item = T>, monitor: &Monitor) -> Step {
        let count = items.len();
        self.reserve(count, monitor)?;
        self.items.extend(items);
        monitor.spend(count / 2)
    }

    /// Lengthens the buffer to `length` with default items. A buffer that is already longer stays as it is.
    pub fn grow_to(&mut self, length: usize, monitor: &Monitor) -> Step
    where
        T: Default,
    {
        self.extend((self.len()..length.max(self.len())).map(|_| T::default()), monitor)
    }

    pub fn pop(&mut self) -> Option<T> {
        self.items.pop()
    }

    pub fn truncate(&mut self, length: usize) {
        self.items.truncate(length);
    }

    pub fn clear(&mut self) {
        self.items.clear();
    }

    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.items.retain(keep);
    }
}

impl<T: Copy> Buffer<T> {
    #[inline]
    pub fn resize(&mut self, length: usize, value: T, monitor: &Monitor) -> Step {
        self.items.truncate(length);
        self.reserve(length - self.len(), monitor)?;
        while self.len() < length {
            let part = ITEMS_PER_WRITE.min(length - self.len());
            self.items.resize(self.len() + part, value);
            monitor.spend(part / 2)?;
        }
        Ok(())
    }

    /// Replaces the contents with `length` copies of `value`.
    #[inline]
    pub fn reset(&mut self, length: usize, value: T, monitor: &Monitor) -> Step {
        self.clear();
        self.resize(length, value, monitor)
    }

    pub fn append(&mut self, items: &[T], monitor: &Monitor) -> Step {
        self.reserve(items.len(), monitor)?;
        for part in items.chunks(ITEMS_PER_WRITE) {
            self.items.extend_from_slice(part);
            monitor.spend(part.len() / 2)?;
        }
        Ok(())
    }

    /// Replaces the contents with a copy of `items`.
    pub fn assign(&mut self, items: &[T], monitor: &Monitor) -> Step {
        self.clear();
        self.append(items, monitor)
    }

    /// Replaces the contents with a copy of `rows`, each of which has `length` items and is filled up to
    /// `padded_length` with default items.
    pub fn assign_padded(&mut self, rows: &[T], length: usize, padded_length: usize, monitor: &Monitor) -> Step
    where
        T: Default,
    {
        self.reset(rows.len() / length * padded_length, T::default(), monitor)?;
        for (padded, row) in self.chunks_mut(padded_length).zip(rows.chunks(length)) {
            padded[..length].copy_from_slice(row);
        }
        Ok(())
    }

    pub fn sort_and_dedup(&mut self)
    where
        T: Ord,
    {
        self.items.sort_unstable();
        self.items.dedup();
    }
}

impl<T> Drop for Buffer<T> {
    fn drop(&mut self) {
        if let Some(memory_budget) = &self.memory_budget {
            memory_budget.give_back(self.items.capacity() * size_of::<T>());
        }
    }
}

impl<T> Deref for Buffer<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}
