//! The *links* of a network: what the orders of each row take from other items, and how they load resources.

use crate::runtime::{TryClone, try_copy};
use std::collections::{HashMap, TryReserveError};
use std::hash::{BuildHasherDefault, DefaultHasher};

/// What each unit ordered on a row takes of another item, in the period of the order's release.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Usage {
    /// The item that is taken.
    pub component: usize,
    /// The quantity of the component for each unit ordered. It is above 0.
    pub quantity: f64,
}

/// How an order on a row loads a resource, in the period of the order's release.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Load {
    /// The resource that the order uses.
    pub resource: usize,
    /// The load of an order of any size.
    pub setup: f64,
    /// The further load of each unit ordered.
    pub unit: f64,
}

/// A link from a row to its *target*, which is an item or a resource.
pub(super) trait Link: Copy {
    fn target(&self) -> usize;
}

impl Link for Usage {
    fn target(&self) -> usize {
        self.component
    }
}

impl Link for Load {
    fn target(&self) -> usize {
        self.resource
    }
}

/// The links of one kind for every row of a network. A row has at most one link to each target.
#[derive(Clone, Debug)]
pub(super) struct Links<L> {
    by_row: Vec<Vec<L>>,
    /// The position in its row's list of each link, by row and target. The hasher has no random seed, which would
    /// need a call to the system.
    positions: HashMap<(usize, usize), usize, BuildHasherDefault<DefaultHasher>>,
}

impl<L> Default for Links<L> {
    fn default() -> Self {
        Self { by_row: Vec::new(), positions: HashMap::default() }
    }
}

impl<L: Link> TryClone for Links<L> {
    fn try_clone(&self) -> Result<Self, TryReserveError> {
        let mut copy = Self::default();
        copy.by_row.try_reserve_exact(self.by_row.len())?;
        for links in &self.by_row {
            copy.by_row.push(try_copy(links)?);
        }
        copy.positions.try_reserve(self.count())?;
        copy.positions.extend(&self.positions);
        Ok(copy)
    }
}

impl<L: Link> Links<L> {
    /// About the bytes that one link takes, with its position and the spare room of both collections.
    pub const BYTES_PER_LINK: usize = 2 * (size_of::<L>() + 3 * size_of::<usize>());

    /// The number of links of all rows.
    pub fn count(&self) -> usize {
        self.positions.len()
    }

    /// The links of a row. Rows after the last that has had a link are not stored.
    #[inline]
    pub fn of_row(&self, row: usize) -> &[L] {
        self.by_row.get(row).map_or(&[], |links| links)
    }

    pub fn contains(&self, row: usize, target: usize) -> bool {
        self.positions.contains_key(&(row, target))
    }

    /// Adds a link, or replaces the row's link to the same target. If memory is refused, the links stay as they were.
    pub fn set(&mut self, row: usize, link: L) -> Result<(), TryReserveError> {
        let key = (row, link.target());
        if let Some(&position) = self.positions.get(&key) {
            self.by_row[row][position] = link;
            return Ok(());
        }

        if row >= self.by_row.len() {
            self.by_row.try_reserve(row + 1 - self.by_row.len())?;
            self.by_row.resize_with(row + 1, Vec::new);
        }
        let links = &mut self.by_row[row];
        links.try_reserve(1)?;
        self.positions.try_reserve(1)?;
        self.positions.insert(key, links.len());
        links.push(link);
        Ok(())
    }

    /// Removes a row's link to a target, if there is one. The row's last link takes its place.
    pub fn remove(&mut self, row: usize, target: usize) {
        let Some(position) = self.positions.remove(&(row, target)) else { return };
        let links = &mut self.by_row[row];
        links.swap_remove(position);
        if let Some(moved) = links.get(position).and_then(|link| self.positions.get_mut(&(row, link.target()))) {
            *moved = position;
        }
    }
}
