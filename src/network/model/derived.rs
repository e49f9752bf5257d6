//! The networks that a solve makes for itself, from a part of the caller's.

use super::links::{Links, Load, Usage};
use super::network::Network;
use crate::Error;
use crate::plan::{Plan, Stage};
use crate::runtime::{Halt, Monitor, Reservation, TryClone};

/// Some of a network's items and resources. The items include all their components.
#[derive(Clone, Copy)]
pub(crate) struct Selection<'a> {
    pub items: &'a [usize],
    /// The selected resources, in rising order. Loads on any other are left out.
    pub resources: &'a [usize],
    /// For each selected item, by its number in the whole network, its position in `items`.
    pub item_positions: &'a [usize],
}

/// A network of selected items and resources, which counts against the memory limit. Any lookahead has become further
/// periods, so that this is the *longer network*.
#[derive(Debug)]
pub(crate) struct DerivedNetwork {
    network: Network,
    _memory: Reservation,
}

impl DerivedNetwork {
    /// Copies the selection, whose items and resources are numbered by their positions in it.
    pub fn new(whole: &Network, selection: Selection, monitor: &Monitor) -> Result<Self, Halt> {
        let memory = Reservation::new(bytes_of_copy(whole, selection), monitor)?;
        let mut network = Network::new(whole.periods)?;
        network.set_best_effort(whole.is_best_effort());
        network.set_lookahead(whole.lookahead)?;

        network.resources.try_reserve_exact(selection.resources.len()).map_err(Error::from)?;
        for &resource in selection.resources {
            monitor.spend(whole.resource(resource).bytes())?;
            network.resources.push(whole.resource(resource).try_clone().map_err(Error::from)?);
        }
        network.plans.try_reserve_exact(selection.items.len()).map_err(Error::from)?;
        for &item in selection.items {
            monitor.spend(bytes_of_item(whole, item))?;
            network.copy_item(whole, item, selection)?;
        }

        if whole.lookahead > 0 {
            network.add_further_periods(monitor)?;
        }
        Ok(Self { network, _memory: memory })
    }

    pub fn network(&self) -> &Network {
        &self.network
    }
}

impl Network {
    /// Adds an item of the `whole` network, with its links within the selection.
    fn copy_item(&mut self, whole: &Network, item: usize, selection: Selection) -> Result<(), Error> {
        let copy = self.add_item(whole.plan(item))?;
        for (row, original) in self.rows_of(copy).zip(whole.rows_of(item)) {
            for &usage in whole.usages_of(original) {
                self.usages.set(row, Usage { component: selection.item_positions[usage.component], ..usage })?;
            }
            for &load in whole.loads_of(original) {
                if let Ok(resource) = selection.resources.binary_search(&load.resource) {
                    self.loads.set(row, Load { resource, ..load })?;
                }
            }
        }
        Ok(())
    }

    /// Turns the lookahead into further periods at the network's end, and gives every field a value in each.
    fn add_further_periods(&mut self, monitor: &Monitor) -> Result<(), Halt> {
        self.further_periods = std::mem::take(&mut self.lookahead);
        self.periods += self.further_periods;
        let further_periods = self.own_periods()..self.periods;
        self.plans.iter_mut().try_for_each(|plan| plan.add_further_periods(monitor))?;
        self.resources.iter_mut().try_for_each(|resource| resource.continue_into(further_periods.clone(), monitor))
    }
}

/// About the bytes that the copy of a selection takes, with any further periods.
fn bytes_of_copy(whole: &Network, Selection { items, resources, .. }: Selection) -> usize {
    let of_items: usize = items.iter().map(|&item| bytes_of_item(whole, item)).sum();
    let of_resources: usize = resources.iter().map(|&resource| whole.resource(resource).bytes()).sum();
    let bytes = of_items + of_resources;
    if whole.lookahead == 0 {
        return bytes;
    }

    // A lookahead lengthens the fields that vary, and makes the setup cost, holding cost and receipts of a row vary.
    let periods = whole.periods + whole.lookahead;
    let rows = resources.len() + items.iter().map(|&item| whole.plan(item).rows()).sum::<usize>();
    let fixed = rows * size_of::<Stage>();
    let lengthened = ((bytes - fixed) / whole.periods).saturating_mul(whole.lookahead);
    bytes.saturating_add(lengthened).saturating_add(rows * periods * size_of::<[f64; 3]>())
}

/// About the bytes that an item takes, with its links.
fn bytes_of_item(network: &Network, item: usize) -> usize {
    let of_links = |row| {
        network.usages_of(row).len() * Links::<Usage>::BYTES_PER_LINK
            + network.loads_of(row).len() * Links::<Load>::BYTES_PER_LINK
    };
    let of_rows: usize = network.plan(item).rows.iter().map(Stage::bytes).sum();
    size_of::<Plan>() + of_rows + network.rows_of(item).map(of_links).sum::<usize>()
}
