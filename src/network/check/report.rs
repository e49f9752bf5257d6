//! The costs and loads of a network's orders, and the results of its parts, as the caller reads them.

use super::resource_use::ResourceUse;
use super::run::Check;
use crate::Error;
use crate::engine::Status;
use crate::network::model::Network;
use crate::plan::PlanCosts;
use crate::runtime::try_copy_into;

/// How the solve of one [part](Network::parts) of a network ended.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PartResult {
    /// The part's own status. A part may be optimal although a limit has stopped the search of another.
    pub status: Status,
    /// The cost of the part's items and resources. With a lookahead it covers the further periods too, unless the
    /// search has no such cost, because it never began or because the start was put back. The bound is then 0.
    pub cost: f64,
    /// A lower bound on that cost, for all orders that miss no more in this part. It is never negative.
    pub bound: f64,
}

/// What a network's orders cost at each item and resource. The costs of all of them add up to the objective.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct NetworkReport {
    /// The number of periods of the network, or 0 while the report holds nothing.
    periods: usize,
    item_costs: Vec<PlanCosts>,
    /// The use of each resource, by resource and period.
    uses: Vec<ResourceUse>,
    /// The result of each item's part, by item. Orders that were only priced have none.
    part_results: Vec<Option<PartResult>>,
}

impl NetworkReport {
    /// The parts of each item's cost, by item. They leave out the costs of resources.
    pub fn item_costs(&self) -> &[PlanCosts] {
        &self.item_costs
    }

    /// The use of a resource in each period, or `None` if the network has no such resource.
    pub fn resource_use(&self, resource: usize) -> Option<&[ResourceUse]> {
        self.uses.chunks(self.periods.max(1)).nth(resource)
    }

    /// The result of the part that holds an item. It is `None` if the network has no such item, or if the orders were
    /// priced and not solved.
    pub fn part_result(&self, item: usize) -> Option<PartResult> {
        *self.part_results.get(item)?
    }

    /// This report, unless it holds nothing.
    pub(crate) fn if_filled(&self) -> Option<&Self> {
        (self.periods > 0).then_some(self)
    }

    /// Marks the report as holding nothing, and keeps its memory.
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.periods = 0;
    }

    /// Takes what the last run of a check found, with any `prices` by resource and period.
    pub(in crate::network) fn fill(&mut self, network: &Network, check: &Check, prices: &[f64]) -> Result<(), Error> {
        self.clear();
        try_copy_into(&mut self.item_costs, check.item_costs())?;
        try_copy_into(&mut self.uses, check.resource_uses())?;
        self.uses.iter_mut().zip(prices).for_each(|(used, &price)| used.price = price);
        self.part_results.clear();
        self.part_results.try_reserve_exact(network.items())?;
        self.part_results.resize(network.items(), None);
        self.periods = network.periods();
        Ok(())
    }

    /// Gives the result of a part to each of its items, once the report has been filled.
    pub(in crate::network) fn set_part_result(&mut self, items: &[usize], result: PartResult) {
        items.iter().for_each(|&item| self.part_results[item] = Some(result));
    }
}
