//! The *fixings' constant*: what every flow of a grid pays for its fixed setups, on top of the costs of its open arcs.

use super::{ArcCosts, CostSum, Priced, Unsampled};
use crate::math::Exact;
use crate::model::FixedCost;
use crate::runtime::{Halt, Monitor};

impl ArcCosts<'_, '_> {
    /// The fixings' constant. The result is `None` if no setup is fixed, or if costs are ignored.
    #[inline]
    pub fn price_fixings(&mut self, monitor: &Monitor) -> Result<Option<Priced>, Halt> {
        if !self.do_fixings_count() {
            return Ok(None);
        }
        self.price_arcs(std::iter::empty(), Unsampled::Ask, monitor).map(Some)
    }

    /// The fixings' constant, in exact arithmetic.
    pub fn price_fixings_exactly(&mut self, monitor: &Monitor) -> Result<Exact, Halt> {
        let mut total = CostSum::default();
        self.add_fixings(&mut total, Unsampled::Ask, monitor)?;
        Ok(total.sum)
    }

    /// Adds the fixings' constant to `total`.
    #[inline]
    pub(super) fn add_fixings(
        &mut self,
        total: &mut CostSum,
        unsampled: Unsampled,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        if self.do_fixings_count() { self.add_fixed_costs(total, unsampled, monitor) } else { Ok(()) }
    }

    #[inline]
    fn do_fixings_count(&self) -> bool {
        self.grid.has_fixings() && !self.are_ignored
    }

    #[inline(never)]
    fn add_fixed_costs(&mut self, total: &mut CostSum, unsampled: Unsampled, monitor: &Monitor) -> Result<(), Halt> {
        let grid = self.grid;
        grid.visit_fixed_costs(|cost| {
            match cost {
                FixedCost::Setup(setup) => total.add_answer(setup),
                FixedCost::NoFlowOn(arc) if self.has_oracle() => self.add_to(total, arc, 0, unsampled, monitor)?,
                FixedCost::NoFlowOn(_) => {}
            }
            Ok(monitor.spend(4)?)
        })
    }
}
