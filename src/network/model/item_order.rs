//! Puts a network's items in an order in which every component comes before its parents, and refuses a cycle.

use super::network::Network;
use crate::Error;
use crate::error::error;
use crate::runtime::{Buffer, Halt, Monitor};
use std::fmt;

/// The error for a cycle names at most this many of its items.
const MOST_NAMED_ITEMS: usize = 100;

/// A topological order of a network's items, and what follows from it.
#[derive(Debug, Default)]
pub(crate) struct ItemOrder {
    components_first: Buffer<usize>,
    first_reached: Buffer<usize>,
    visits: Buffer<Visit>,
    /// The path of the depth-first search. Each item on it takes the next.
    path: Buffer<PathEntry>,
}

/// How far the depth-first search has come with an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Visit {
    NotBegun,
    OnPath,
    Done,
}

/// An item on the search's path, and the next of its usages to follow.
#[derive(Clone, Copy, Debug)]
struct PathEntry {
    item: usize,
    /// The row of the usage, as an index among the rows of all items.
    row: usize,
    /// The position of the usage among those of its row.
    position: usize,
}

impl ItemOrder {
    /// Orders the items of a network. Usages that form a cycle are an error.
    pub fn find(&mut self, network: &Network, monitor: &Monitor) -> Result<(), Halt> {
        self.components_first.clear();
        self.components_first.reserve(network.items(), monitor)?;
        self.first_reached.reset(network.items(), 0, monitor)?;
        self.visits.reset(network.items(), Visit::NotBegun, monitor)?;
        self.path.clear();

        for item in 0..network.items() {
            self.visit(network, item, monitor)?;
            while let Some(entry) = self.path.last_mut() {
                monitor.spend(20)?;
                match entry.next_component(network) {
                    Some(component) => self.visit(network, component, monitor)?,
                    None => self.finish_last_item(network),
                }
            }
        }
        Ok(())
    }

    /// All items, each after all of its components.
    pub fn components_first(&self) -> &[usize] {
        &self.components_first
    }

    /// The first period in which a purchase can reach an item, through the slowest component of its quickest row. The
    /// period may lie past the horizon.
    pub fn first_reached(&self, item: usize) -> usize {
        self.first_reached[item]
    }

    /// Puts an item on the path, unless the search is done with it.
    fn visit(&mut self, network: &Network, item: usize, monitor: &Monitor) -> Result<(), Halt> {
        match self.visits[item] {
            Visit::NotBegun => {
                self.visits[item] = Visit::OnPath;
                Ok(self.path.push(PathEntry { item, row: network.rows_of(item).start, position: 0 }, monitor)?)
            }
            Visit::OnPath => Err(self.cycle_through(item).into()),
            Visit::Done => Ok(()),
        }
    }

    /// Moves the last item of the path into the order, in which all its components already are.
    fn finish_last_item(&mut self, network: &Network) {
        let Some(PathEntry { item, .. }) = self.path.pop() else { return };
        let arrivals = network.rows_of(item).zip(&network.plan(item).rows).map(|(index, row)| {
            let release = network.usages_of(index).iter().map(|usage| self.first_reached[usage.component]).max();
            row.arrival(release.unwrap_or(0))
        });
        self.first_reached[item] = arrivals.fold(usize::MAX, usize::min);
        self.visits[item] = Visit::Done;
        self.components_first.put(item);
    }

    /// The error for the cycle that leads from an item on the path back to that item.
    #[cold]
    fn cycle_through(&self, item: usize) -> Error {
        let first = self.path.iter().position(|entry| entry.item == item).unwrap_or(0);
        error!(Value, "the usages form a cycle: {}", Cycle(&self.path[first..]))
    }
}

impl PathEntry {
    /// Returns the component of the next usage, and moves past that usage.
    fn next_component(&mut self, network: &Network) -> Option<usize> {
        while self.row < network.rows_of(self.item).end {
            if let Some(usage) = network.usages_of(self.row).get(self.position) {
                self.position += 1;
                return Some(usage.component);
            }
            self.row += 1;
            self.position = 0;
        }
        None
    }
}

/// Items of which each takes the next, and the last takes the first.
struct Cycle<'a>(&'a [PathEntry]);

impl fmt::Display for Cycle<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let first = self.0[0].item;
        write!(f, "item {first} takes ")?;
        for entry in self.0.iter().take(MOST_NAMED_ITEMS).skip(1) {
            write!(f, "item {}, which takes ", entry.item)?;
        }
        if self.0.len() > MOST_NAMED_ITEMS {
            write!(f, "the first of {} more, of which the last takes ", self.0.len() - MOST_NAMED_ITEMS)?;
        }
        write!(f, "item {first}")
    }
}
