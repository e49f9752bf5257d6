//! Learns whether the oracle's cost of an arc is a setup and a unit price, which the special cases can take.

use crate::faces::{ArcCosts, Fit, Priced, add_arc_curve};
use crate::math::{Interval, Piece, curve};
use crate::model::{ArcId, Cost};
use crate::runtime::{Buffer, Halt, Monitor};

#[derive(Debug, Default)]
pub(super) struct Probe {
    curve: Buffer<Piece>,
    cost_of_no_flow: Priced,
}

impl Probe {
    #[inline]
    pub fn begin(&mut self) {
        self.cost_of_no_flow = Priced::default();
    }

    /// What the oracle charges for a flow of 0 on all arcs that have been probed. Their formulas leave that out.
    pub fn cost_of_no_flow(&self) -> Priced {
        self.cost_of_no_flow
    }

    /// A concave formula for an arc's cost, if it has one: a built-in cost as it is, or the oracle's setup and price.
    /// It holds for the flows within the arc's bounds, up to `most`.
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
        if bounds.lo > 0 {
            return Ok(None);
        }

        costs.probed_up_to = Some(most);
        self.curve.clear();
        let fit = add_arc_curve(costs, arc, Interval::new(0, most.min(bounds.hi)), &mut self.curve, monitor)?;

        self.count_at_zero(curve::value(&self.curve, 0));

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

    #[inline]
    fn count_at_zero(&mut self, cost: f64) {
        self.cost_of_no_flow.cost += cost;
        self.cost_of_no_flow.gross += cost.abs();
    }
}
