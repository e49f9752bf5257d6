//! The costs and loads of a network's orders, as the caller reads them.

use super::resource_use::ResourceUse;
use super::run::Check;
use crate::Error;
use crate::network::model::Network;
use crate::plan::PlanCosts;
use crate::runtime::try_copy_into;

/// What a network's orders cost at each item and resource. The costs of all of them add up to the objective.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct NetworkReport {
    /// The number of periods of the network, or 0 while the report holds nothing.
    periods: usize,
    item_costs: Vec<PlanCosts>,
    /// The use of each resource, by resource and period.
    uses: Vec<ResourceUse>,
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
        self.periods = network.periods();
        Ok(())
    }
}
