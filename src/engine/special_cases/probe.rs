//! Learns whether the oracle's cost of an arc is a setup and a unit price, which the special cases can take.

use crate::faces::{ArcCosts, Fit, Priced, add_arc_curve};
use crate::math::{Interval, Piece};
use crate::model::{ArcId, Cost};
use crate::runtime::{Buffer, Halt, Monitor};

/// Turns the oracle's costs into formulas, and sums the constants that the formulas leave out.
#[derive(Debug, Default)]
pub(super) struct Probe {
    /// The curve of the arc that was probed last.
    curve: Buffer<Piece>,
    cost_of_no_flow: Priced,
}

impl Probe {
    /// Forgets the arcs that an earlier solve probed.
    #[inline]
    pub fn begin(&mut self) {
        self.cost_of_no_flow = Priced::default();
    }

    /// The sum of what the oracle charges for a flow of 0 on the arcs that have been probed. The arcs' formulas leave
    /// that constant out.
    pub fn cost_of_no_flow(&self) -> Priced {
        self.cost_of_no_flow
    }

    /// A concave formula for an arc's cost, if it has one: a built-in cost as it is, or the oracle's setup and price.
    /// The formula holds for the flows within the arc's bounds, up to `most`.
    pub fn concave_formula<'a>(
        &mut self,
        costs: &mut ArcCosts<'a, '_>,
        arc: ArcId,
        most: i64,
        monitor: &Monitor,
    ) -> Result<Option<Cost<'a>>, Halt> {
        let cost = costs.of(arc);
        if !costs.is_concave(arc) {
            return Ok(None);
        } else if !cost.is_oracle() {
            return Ok(Some(cost));
        }

        let bounds = costs.grid.arc_bounds(arc);
        let range = Interval::new(bounds.lo, most.min(bounds.hi));
        if range.is_empty() {
            return Ok(None);
        }

        costs.probed_up_to = Some(most);
        self.curve.clear();
        let fit = add_arc_curve(costs, arc, range, &mut self.curve, monitor)?;

        // Above a lower bound, the line's value at 0 stands for the setup too, which every flow then pays.
        self.count_at_zero(self.curve.first().map_or(0.0, |first| first.at(0)));

        Ok(match self.curve[..] {
            _ if fit == Fit::LowerBound => None,
            [line] => Some(Cost::Linear { setup: 0.0, unit: line.slope }),
            [zero, line] if zero.hi == 0 => {
                Some(Cost::Linear { setup: (line.at(0) - zero.least).max(0.0), unit: line.slope })
            }
            _ => None,
        })
    }

    /// The setup and unit price that a survey has shown for an arc, if any.
    #[inline(always)]
    pub fn surveyed_formula(&mut self, costs: &ArcCosts, flow_index: usize) -> Option<(f64, f64)> {
        let (at_zero, formula) = costs.surveyed_formula(flow_index)?;
        self.count_at_zero(at_zero);
        Some(formula)
    }

    /// Adds one arc's cost at flow 0 to the cost of no flow.
    #[inline]
    fn count_at_zero(&mut self, cost: f64) {
        self.cost_of_no_flow.cost += cost;
        self.cost_of_no_flow.gross += cost.abs();
    }
}
