//! Typed indices, called *ids*, and the collections that only an id of the right type can index.
//!
//! An id is an integer with a type of its own, so that the compiler refuses a face where a term is meant. The
//! collections wrap a [`Buffer`] or a [`Jagged`], and so count against the memory limit as those do.

use super::{Buffer, Jagged, Monitor, Step};
use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut, Range};

/// The position of an item in a numbering that starts at 0.
pub(crate) trait Id: Copy {
    fn new(index: usize) -> Self;

    fn index(self) -> usize;

    /// The id that follows this one in the numbering.
    #[inline]
    fn next(self) -> Self {
        Self::new(self.index() + 1)
    }

    /// The ids at a range of positions, in rising order.
    #[inline]
    fn range(indices: Range<usize>) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        indices.map(Self::new)
    }
}

/// Defines an [`Id`] that is stored as the given unsigned integer.
macro_rules! define_id {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident($integer:ty);) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        #[repr(transparent)]
        $visibility struct $name($integer);

        impl $crate::runtime::Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self(index as $integer)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl From<$integer> for $name {
            #[inline]
            fn from(number: $integer) -> Self {
                Self(number)
            }
        }

        impl From<$name> for $integer {
            #[inline]
            fn from(id: $name) -> Self {
                id.0
            }
        }
    };
}
pub(crate) use define_id;

/// A [`Buffer`] with one item for each id of type `I`.
pub(crate) struct IdBuffer<I, T> {
    buffer: Buffer<T>,
    id: PhantomData<I>,
}

impl<I: Id, T> IdBuffer<I, T> {
    /// The ids of all items, in order. The iterator does not borrow the buffer.
    #[inline]
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone + use<I, T> {
        I::range(0..self.len())
    }

    /// The id that the next item to be pushed will have.
    #[inline]
    pub fn next_id(&self) -> I {
        I::new(self.len())
    }

    /// Each item in order, with its id.
    #[inline]
    pub fn enumerated(&self) -> impl Iterator<Item = (I, &T)> + Clone {
        self.iter().enumerate().map(|(index, item)| (I::new(index), item))
    }

    /// Each item in order, with its id, for changing the items.
    #[inline]
    pub fn enumerated_mut(&mut self) -> impl Iterator<Item = (I, &mut T)> {
        self.iter_mut().enumerate().map(|(index, item)| (I::new(index), item))
    }

    #[inline]
    pub fn get(&self, id: I) -> Option<&T> {
        self.buffer.get(id.index())
    }

    #[inline]
    pub fn as_slice(&self) -> &[T] {
        &self.buffer
    }
}

impl<I, T> Default for IdBuffer<I, T> {
    fn default() -> Self {
        Self { buffer: Buffer::default(), id: PhantomData }
    }
}

impl<I, T: fmt::Debug> fmt::Debug for IdBuffer<I, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.buffer[..].fmt(f)
    }
}

impl<I, T> Deref for IdBuffer<I, T> {
    type Target = Buffer<T>;

    #[inline]
    fn deref(&self) -> &Buffer<T> {
        &self.buffer
    }
}

impl<I, T> DerefMut for IdBuffer<I, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Buffer<T> {
        &mut self.buffer
    }
}

impl<I: Id, T> Index<I> for IdBuffer<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.buffer[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdBuffer<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.buffer[id.index()]
    }
}

/// A [`Jagged`] with one list for each id of type `I`.
#[derive(Debug)]
pub(crate) struct IdJagged<I, T> {
    lists: Jagged<T>,
    id: PhantomData<I>,
}

impl<I: Id, T: Copy> IdJagged<I, T> {
    /// The ids of all closed lists, in order. The iterator does not borrow the lists.
    #[inline]
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone + use<I, T> {
        I::range(0..self.len())
    }

    /// The positions in `items` of the list with this id.
    #[inline]
    pub fn span(&self, id: I) -> Range<usize> {
        self.lists.span(id.index())
    }

    /// Replaces the contents with `lists` lists, from pairs of an id and an item. Each list keeps its items' order.
    pub fn group(&mut self, lists: usize, pairs: impl Iterator<Item = (I, T)> + Clone, monitor: &Monitor) -> Step
    where
        T: Default,
    {
        self.lists.group(lists, pairs.map(|(id, item)| (id.index(), item)), monitor)
    }
}

impl<I, T> Default for IdJagged<I, T> {
    fn default() -> Self {
        Self { lists: Jagged::default(), id: PhantomData }
    }
}

impl<I, T> Deref for IdJagged<I, T> {
    type Target = Jagged<T>;

    #[inline]
    fn deref(&self) -> &Jagged<T> {
        &self.lists
    }
}

impl<I, T> DerefMut for IdJagged<I, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Jagged<T> {
        &mut self.lists
    }
}

impl<I: Id, T: Copy> Index<I> for IdJagged<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: I) -> &[T] {
        &self.lists[id.index()]
    }
}

impl<I: Id, T: Copy> IndexMut<I> for IdJagged<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut [T] {
        &mut self.lists[id.index()]
    }
}
