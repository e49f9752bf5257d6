//! The public `Network`: its setters and getters, and how its rows and periods are indexed.

use super::links::{Link, Links, Load, Usage};
use super::resource::{Resource, ResourceField};
use crate::Error;
use crate::error::require;
use crate::plan::{Field, Plan, check_number};
use crate::runtime::{TryClone, try_copy};
use std::collections::TryReserveError;
use std::fmt::Display;
use std::ops::Range;

/// The most rows of all items and resources, together.
const MAX_ROWS: usize = 1_000_000;
/// The most rows and resources, times the periods with those of the lookahead.
const MAX_CELLS: usize = 10_000_000;
/// The most usages and loads, times the periods with those of the lookahead.
const MAX_LINK_PERIODS: usize = 100_000_000;

/// Many items that are planned together, because their orders take each other's stock or share resources. A setter
/// that fails changes nothing.
///
/// ```
/// use gridflow::{Field, Network, Plan, Solver};
///
/// let mut table = Plan::new(1, 3)?;
/// table.set(0, Field::Demand, &[0.0, 2.0, 3.0])?;
/// let mut leg = Plan::new(1, 3)?;
/// leg.set(0, Field::SetupCost, &[50.0])?;
///
/// let mut network = Network::new(3)?;
/// let table = network.add_item(&table)?;
/// let leg = network.add_item(&leg)?;
/// network.set_usage(table, 0, leg, 4.0)?;
///
/// let (mut orders, mut stock) = ([0.0; 6], [0.0; 6]);
/// let outcome = Solver::new().solve_network(&network, &mut orders, &mut stock)?;
/// assert_eq!((orders, outcome.objective), ([0.0, 5.0, 0.0, 0.0, 20.0, 0.0], Some(53.0)));
/// # Ok::<(), gridflow::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Network {
    pub(super) periods: usize,
    pub(super) lookahead: usize,
    /// The number of periods, at the end of `periods`, that stand for the lookahead of the caller's network. Only a
    /// network that a solve makes for itself has any.
    pub(super) further_periods: usize,
    is_best_effort: bool,
    /// Each item's plan, which has the network's own periods, lookahead and best effort.
    pub(super) plans: Vec<Plan>,
    /// For each item, the number of rows of that item and of all before it.
    row_ends: Vec<usize>,
    pub(super) resources: Vec<Resource>,
    pub(super) usages: Links<Usage>,
    pub(super) loads: Links<Load>,
}

impl TryClone for Network {
    fn try_clone(&self) -> Result<Self, TryReserveError> {
        Ok(Self {
            plans: self.plans.try_clone()?,
            row_ends: try_copy(&self.row_ends)?,
            resources: self.resources.try_clone()?,
            usages: self.usages.try_clone()?,
            loads: self.loads.try_clone()?,
            ..*self
        })
    }
}

impl Network {
    /// A network with no items. It may grow to a million rows and resources, to 10 million of those times periods, and
    /// to 100 million usages and loads times periods.
    pub fn new(periods: usize) -> Result<Self, Error> {
        require!(periods > 0, Value, "a network of 0 periods is empty");
        check_size(format_args!("a network of {periods} periods"), 1, 0, periods)?;
        Ok(Self {
            periods,
            lookahead: 0,
            further_periods: 0,
            is_best_effort: false,
            plans: Vec::new(),
            row_ends: Vec::new(),
            resources: Vec::new(),
            usages: Links::default(),
            loads: Links::default(),
        })
    }

    /// The number of periods.
    pub fn periods(&self) -> usize {
        self.periods
    }

    /// The number of items.
    pub fn items(&self) -> usize {
        self.plans.len()
    }

    /// The number of resources.
    pub fn resources(&self) -> usize {
        self.resources.len()
    }

    /// The number of rows of all items. Each has a value for each period in the buffers of orders and stock.
    pub fn rows(&self) -> usize {
        self.row_ends.last().copied().unwrap_or(0)
    }

    /// Copies a plan of one stage and the same periods, with its suppliers, and returns the number of the new item. The
    /// plan's own lookahead and best effort play no part.
    pub fn add_item(&mut self, plan: &Plan) -> Result<usize, Error> {
        let item = self.items();
        let (stages, periods) = (plan.stages(), plan.periods());
        require!(stages == 1, Value, "item {item}: the plan has {stages} stages, but an item has one");
        require!(
            periods == self.periods,
            Length,
            "item {item}: the plan has {periods} periods, but the network has {}",
            self.periods
        );
        self.check_growth(format_args!("item {item}"), plan.rows(), 0)?;

        let mut copy = plan.try_clone()?;
        copy.set_best_effort(self.is_best_effort);
        copy.set_lookahead(self.lookahead)?;
        self.plans.try_reserve(1)?;
        self.row_ends.try_reserve(1)?;
        self.row_ends.push(self.rows() + plan.rows());
        self.plans.push(copy);
        Ok(item)
    }

    /// An item's plan, with the network's lookahead and best effort in place of its own.
    pub fn item(&self, item: usize) -> Result<&Plan, Error> {
        require!(item < self.items(), Outside, "item {item} is outside the network of {} items", self.items());
        Ok(&self.plans[item])
    }

    /// The rows that an item has in the buffers of orders and stock. The first is its own, and holds its stock.
    pub fn item_rows(&self, item: usize) -> Result<Range<usize>, Error> {
        self.item(item)?;
        Ok(self.rows_of(item))
    }

    /// Makes each unit ordered on a row of an item take `quantity` of the component, in the period of its release. This
    /// replaces any earlier usage of that component by that row, and a quantity of 0 removes it.
    ///
    /// A component must have no backlog cost. Usages that form a cycle are refused when the network is solved or
    /// priced.
    pub fn set_usage(&mut self, item: usize, row: usize, component: usize, quantity: f64) -> Result<(), Error> {
        let index = self.checked_row(item, row)?;
        let allows_backlog = self.item(component)?.rows[0].allows_backlog();
        let place = format_args!("item {item}, row {row}, usage of item {component}");
        let quantity = checked_quantity(place, Field::Usage.without_residue(quantity))?;
        if quantity == 0.0 {
            self.usages.remove(index, component);
            return Ok(());
        }

        require!(component != item, Value, "{place}: an item that takes itself forms a cycle");
        require!(!allows_backlog, Value, "{place}: item {component} has a backlog cost, which a component must not");
        let usage = Usage { component, quantity };
        self.check_growth(place, 0, added_links(&self.usages, index, usage))?;
        Ok(self.usages.set(index, usage)?)
    }

    /// The usages of one row of an item.
    pub fn usages(&self, item: usize, row: usize) -> Result<&[Usage], Error> {
        Ok(self.usages_of(self.checked_row(item, row)?))
    }

    /// Adds a resource with every field at its default, and returns its number.
    pub fn add_resource(&mut self) -> Result<usize, Error> {
        let resource = self.resources();
        self.check_growth(format_args!("resource {resource}"), 1, 0)?;
        self.resources.try_reserve(1)?;
        self.resources.push(Resource::default());
        Ok(resource)
    }

    /// Sets a field of a resource to one value for all periods, or to one for each.
    pub fn set_resource(&mut self, resource: usize, field: ResourceField, values: &[f64]) -> Result<(), Error> {
        self.check_resource(resource)?;
        self.resources[resource].set(resource, field, values, self.periods)
    }

    /// A resource's value of a field in each period, as it was read: a decimal comes without its rounding.
    pub fn get_resource(
        &self,
        resource: usize,
        field: ResourceField,
    ) -> Result<impl ExactSizeIterator<Item = f64>, Error> {
        self.check_resource(resource)?;
        Ok(self.resources[resource].values_as_read(field, self.periods))
    }

    /// Makes an order of `x > 0` on a row of an item use a resource, and load it with `setup + unit * x`, in the period
    /// of its release. This replaces any earlier load of that row on that resource.
    ///
    /// With a load of 0 and 0 an order still uses the resource, which is how orders share a setup cost.
    pub fn set_load(&mut self, item: usize, row: usize, resource: usize, setup: f64, unit: f64) -> Result<(), Error> {
        let index = self.checked_row(item, row)?;
        self.check_resource(resource)?;
        let place = format_args!("item {item}, row {row}, load on resource {resource}");
        let setup = checked_quantity(format_args!("{place}, setup"), setup)?;
        let unit = checked_quantity(format_args!("{place}, unit"), unit)?;

        let load = Load { resource, setup, unit };
        self.check_growth(place, 0, added_links(&self.loads, index, load))?;
        Ok(self.loads.set(index, load)?)
    }

    /// The loads of one row of an item.
    pub fn loads(&self, item: usize, row: usize) -> Result<&[Load], Error> {
        Ok(self.loads_of(self.checked_row(item, row)?))
    }

    /// With best effort there are always orders. Over all items and periods they seek the least late demand, then the
    /// least lack of safety stock, then the least excess, and then the least cost. The misses come back as
    /// [exceptions](crate::Solver::exceptions). Safety stocks then count from period 0.
    pub fn set_best_effort(&mut self, is_on: bool) {
        self.is_best_effort = is_on;
        self.plans.iter_mut().for_each(|plan| plan.set_best_effort(is_on));
    }

    /// Whether best effort is on.
    pub fn is_best_effort(&self) -> bool {
        self.is_best_effort
    }

    /// Has the network solved as if business went on for this many further periods, as [`Plan::set_lookahead`] does for
    /// a plan. The fields of the resources continue as those of the items do.
    pub fn set_lookahead(&mut self, periods: usize) -> Result<(), Error> {
        let place = format_args!("a lookahead of {periods} periods");
        check_size(place, self.rows() + self.resources(), self.links(), self.periods.saturating_add(periods))?;
        // No item can refuse the lookahead, since a plan may have as many cells as a whole network.
        self.plans.iter_mut().try_for_each(|plan| plan.set_lookahead(periods))?;
        self.lookahead = periods;
        Ok(())
    }

    /// The number of periods that the network looks past its horizon.
    pub fn lookahead(&self) -> usize {
        self.lookahead
    }

    /// The number of periods that the caller stated. Any periods after them are the further ones of a lookahead.
    #[inline]
    pub(crate) fn own_periods(&self) -> usize {
        self.periods - self.further_periods
    }

    /// Whether stock may miss its limits in any period: with best effort, or in the further periods of a lookahead.
    pub(crate) fn may_miss_limits(&self) -> bool {
        self.is_best_effort || self.further_periods > 0
    }

    /// The plan of an item that is known to exist.
    #[inline]
    pub(crate) fn plan(&self, item: usize) -> &Plan {
        &self.plans[item]
    }

    /// A resource that is known to exist.
    #[inline]
    pub(crate) fn resource(&self, resource: usize) -> &Resource {
        &self.resources[resource]
    }

    /// An item's rows, as indices among the rows of all items.
    #[inline]
    pub(crate) fn rows_of(&self, item: usize) -> Range<usize> {
        let end = self.row_ends[item];
        end - self.plans[item].rows()..end
    }

    /// The indices of an item's values in a buffer of orders or stock.
    #[inline]
    pub(crate) fn values_of(&self, item: usize) -> Range<usize> {
        let rows = self.rows_of(item);
        rows.start * self.periods..rows.end * self.periods
    }

    /// The usages of the row that has this index among the rows of all items.
    #[inline]
    pub(crate) fn usages_of(&self, row: usize) -> &[Usage] {
        self.usages.of_row(row)
    }

    /// The loads of the row that has this index among the rows of all items.
    #[inline]
    pub(crate) fn loads_of(&self, row: usize) -> &[Load] {
        self.loads.of_row(row)
    }

    /// The number of values in a buffer of orders or stock.
    pub(crate) fn buffer_length(&self) -> usize {
        self.rows() * self.periods
    }

    /// Refuses buffers of orders and stock that are too short.
    pub(crate) fn check_buffers(&self, orders: &[f64], stock: &[f64]) -> Result<(), Error> {
        let length = orders.len().min(stock.len());
        require!(
            length >= self.buffer_length(),
            Length,
            "a buffer has {length} values, but the network's items have {} rows of {} periods",
            self.rows(),
            self.periods
        );
        Ok(())
    }

    /// The number of usages and loads.
    fn links(&self) -> usize {
        self.usages.count() + self.loads.count()
    }

    /// Refuses a row that an item does not have, and otherwise returns its index among the rows of all items.
    fn checked_row(&self, item: usize, row: usize) -> Result<usize, Error> {
        let rows = self.item_rows(item)?;
        require!(row < rows.len(), Outside, "row {row} is outside item {item}, which has {} rows", rows.len());
        Ok(rows.start + row)
    }

    fn check_resource(&self, resource: usize) -> Result<(), Error> {
        let count = self.resources();
        require!(resource < count, Outside, "resource {resource} is outside the network of {count} resources");
        Ok(())
    }

    /// Refuses further rows or resources, or further links, that would take the network past its limits.
    fn check_growth(&self, place: impl Display, rows: usize, links: usize) -> Result<(), Error> {
        check_size(place, self.rows() + self.resources() + rows, self.links() + links, self.periods + self.lookahead)
    }
}

/// The number of links that setting this one adds: 1, or 0 if it replaces another.
fn added_links<L: Link>(links: &Links<L>, row: usize, link: L) -> usize {
    usize::from(!links.contains(row, link.target()))
}

/// Refuses a usage or a load that is negative, too large or not a number. What rounding has left of 0 becomes 0.
fn checked_quantity(place: impl Display, quantity: f64) -> Result<f64, Error> {
    // A usage or a load takes the same values as a demand.
    let quantity = Field::Demand.without_residue(quantity);
    check_number(place, Field::Demand, quantity)?;
    Ok(quantity)
}

/// Refuses a network that has too many rows and resources, or too many links, for its periods.
fn check_size(place: impl Display, rows: usize, links: usize, periods: usize) -> Result<(), Error> {
    require!(rows <= MAX_ROWS, TooLarge, "{place} would pass the limit of {MAX_ROWS} rows and resources");
    require!(
        rows.max(1) <= MAX_CELLS / periods,
        TooLarge,
        "{place} would pass the limit of {MAX_CELLS} rows and resources times periods"
    );
    require!(
        links <= MAX_LINK_PERIODS / periods,
        TooLarge,
        "{place} would pass the limit of {MAX_LINK_PERIODS} usages and loads times periods"
    );
    Ok(())
}
