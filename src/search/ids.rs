//! The typed indices that only the search uses: a label of a face, and a slot of a frontier.
//!
//! Both count within a short list that is a plain slice or array, so they index any slice. The innermost loops, which
//! run over whole lists, keep plain integers.

use crate::runtime::{Id, define_id};
use std::ops::{Index, IndexMut};

define_id! {
    /// The position of a label among those of its own face, from the lowest up.
    /// A position among the labels of all faces, as in `Node::labels.items`, is a plain `usize`.
    pub(super) struct LabelId(u32);
}

define_id! {
    /// The place of a face in a frontier of the zones or of the sweep.
    pub(super) struct Slot(usize);
}

impl Slot {
    /// The first slot of a frontier.
    pub const FIRST: Self = Self(0);

    /// An array with the item that `item_of` gives for each slot.
    #[inline]
    pub fn array<T, const N: usize>(mut item_of: impl FnMut(Self) -> T) -> [T; N] {
        std::array::from_fn(|index| item_of(Self(index)))
    }
}

/// Lets an id index any slice, and so any array or buffer.
macro_rules! index_slices_by {
    ($id:ty) => {
        impl<T> Index<$id> for [T] {
            type Output = T;

            #[inline]
            fn index(&self, id: $id) -> &T {
                &self[id.index()]
            }
        }

        impl<T> IndexMut<$id> for [T] {
            #[inline]
            fn index_mut(&mut self, id: $id) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

index_slices_by!(LabelId);
index_slices_by!(Slot);
