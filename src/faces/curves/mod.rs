//! The *curves*: piecewise linear costs that nowhere exceed the true ones (`docs/method/costs.md`).
//!
//! `arc` draws one arc's curve, and `edge` joins the curves of two opposite arcs. `breakpoints` lists the flows at
//! which concave stretches end.

mod arc;
mod breakpoints;
mod edge;
#[cfg(test)]
mod tests;

pub(crate) use arc::{Fit, add_arc_curve};
pub(super) use breakpoints::{breakpoints, set_arc_ranges, visit_restricted_values};
pub(super) use edge::EdgeCurve;

use crate::faces::costs::ArcCosts;
use crate::faces::dual_graph::{ArcIndex, DualGraph, OpenArc};
use crate::math::{Piece, curve};
use crate::runtime::{Halt, Jagged, Monitor};

/// A curve for each open arc of the grid, in the order of [`DualGraph::arcs`].
#[derive(Debug, Default)]
pub(crate) struct Curves {
    by_arc: Jagged<Piece>,
}

impl Curves {
    /// Draws every arc's curve on the arc's range, from the samples so far and any first samples that are missing.
    pub(super) fn draw(&mut self, graph: &DualGraph, costs: &mut ArcCosts, monitor: &Monitor) -> Result<Fit, Halt> {
        self.by_arc.clear();
        let mut fit = Fit::Exact;
        for arc in graph.arcs.iter() {
            let arc_fit = add_arc_curve(costs, arc.id, arc.range, &mut self.by_arc.items, monitor)?;
            fit = fit.and(arc_fit);
            self.by_arc.close(monitor)?;
            monitor.spend(20)?;
        }
        Ok(fit)
    }

    /// The pieces of an arc's curve.
    #[inline]
    pub(super) fn of(&self, arc: ArcIndex) -> &[Piece] {
        &self.by_arc[arc.get()]
    }

    /// The value of an arc's curve at a flow. The value is infinite where the flow is not allowed, or not needed.
    #[inline]
    pub(super) fn at(&self, arc: ArcIndex, flow: i64) -> f64 {
        curve::value(self.of(arc), flow)
    }

    /// The number of pieces in all curves.
    pub(super) fn pieces(&self) -> usize {
        self.by_arc.items.len()
    }

    /// The most that the negative parts of all arcs' costs can add up to, as a positive number. This sum limits the
    /// rounding error where costs cancel.
    pub(super) fn revenue(&self, graph: &DualGraph, costs: &ArcCosts) -> f64 {
        let of_arc = |(index, arc): (usize, &OpenArc)| {
            let built_in = costs.of(arc.id).revenue(arc.range.hi);
            let drawn = -curve::least(self.by_arc[index].iter().copied());
            built_in.max(drawn)
        };
        graph.arcs.iter().enumerate().map(of_arc).sum()
    }
}
