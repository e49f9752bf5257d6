//! A jagged array: many lists of different lengths, stored end to end in one buffer.

use super::{Buffer, Monitor, Step};
use std::ops::{Index, IndexMut, Range};

/// A sequence of lists, which is indexed by a list's number. The lists are built one after another: add a list's items
/// to `items`, and then `close` the list.
#[derive(Debug)]
pub(crate) struct Jagged<T> {
    /// The items of all closed lists end to end, followed by those of the list that is being built.
    pub items: Buffer<T>,
    /// For each closed list, the index in `items` just past its last item.
    ends: Buffer<usize>,
}

impl<T> Default for Jagged<T> {
    fn default() -> Self {
        Self { items: Buffer::default(), ends: Buffer::default() }
    }
}

impl<T: Copy> Jagged<T> {
    pub fn clear(&mut self) {
        self.items.clear();
        self.ends.clear();
    }

    /// Keeps the first `lists` closed lists, and drops all items after them.
    pub fn truncate(&mut self, lists: usize) {
        self.ends.truncate(lists);
        self.items.truncate(self.ends.last().copied().unwrap_or(0));
    }

    /// The number of closed lists.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The range of indices in `items` that a list takes up.
    #[inline]
    pub fn span(&self, list: usize) -> Range<usize> {
        let start = if list == 0 { 0 } else { self.ends[list - 1] };
        start..self.ends[list]
    }

    /// Each closed list in order, for changing the lists side by side.
    pub fn lists_mut(&mut self) -> impl Iterator<Item = &mut [T]> {
        let mut rest: &mut [T] = &mut self.items;
        let mut start = 0;
        self.ends.iter().map(move |&end| {
            let length = end - std::mem::replace(&mut start, end);
            rest.split_off_mut(..length).unwrap_or_default()
        })
    }

    /// Appends a list of `length` copies of `value`, and closes it.
    pub fn push_filled(&mut self, length: usize, value: T, monitor: &Monitor) -> Step {
        self.items.resize(self.items.len() + length, value, monitor)?;
        self.close(monitor)
    }

    /// Ends the list that is being built, which holds every item added since the last list was closed.
    #[inline]
    pub fn close(&mut self, monitor: &Monitor) -> Step {
        self.ends.push(self.items.len(), monitor)
    }

    /// Appends a copy of `list`, and closes it.
    pub fn push(&mut self, list: &[T], monitor: &Monitor) -> Step {
        self.items.append(list, monitor)?;
        self.close(monitor)
    }

    /// Replaces the contents with a copy of `other`.
    pub fn assign(&mut self, other: &Self, monitor: &Monitor) -> Step {
        self.items.assign(&other.items, monitor)?;
        self.ends.assign(&other.ends, monitor)
    }

    /// Replaces the contents with `lists` lists, filled from pairs of a list's number and an item. Within each list,
    /// the items keep the order of `pairs`.
    pub fn group(&mut self, lists: usize, pairs: impl Iterator<Item = (usize, T)> + Clone, monitor: &Monitor) -> Step
    where
        T: Default,
    {
        // This is a counting sort. Each list's end starts at the list's beginning, and moves on with each item.
        self.ends.reset(lists, 0, monitor)?;
        for (list, _) in pairs.clone() {
            self.ends[list] += 1;
            monitor.spend(2)?;
        }

        let mut total = 0;
        for end in self.ends.iter_mut() {
            let length = *end;
            *end = total;
            total += length;
        }

        self.items.reset(total, T::default(), monitor)?;
        for (list, item) in pairs {
            self.items[self.ends[list]] = item;
            self.ends[list] += 1;
            monitor.spend(2)?;
        }
        Ok(())
    }
}

impl<T: Copy> Index<usize> for Jagged<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        &self.items[self.span(list)]
    }
}

impl<T: Copy> IndexMut<usize> for Jagged<T> {
    #[inline]
    fn index_mut(&mut self, list: usize) -> &mut [T] {
        let span = self.span(list);
        &mut self.items[span]
    }
}
