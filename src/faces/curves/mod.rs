//! Piecewise linear costs that nowhere exceed the true ones.
//!
//! `arc` draws one arc's curve, and `edge` joins those of two opposite arcs. `breakpoints` lists the flows at
//! which concave stretches end.

mod arc;
mod breakpoints;
mod edge;

pub(crate) use arc::{Fit, add_arc_curve};
pub(super) use breakpoints::{breakpoints, set_arc_ranges, visit_restricted_values};
pub(super) use edge::EdgeCurve;

use crate::faces::costs::ArcCosts;
use crate::faces::dual_graph::{ArcIndex, DualGraph, OpenArc};
use crate::math::{Piece, curve};
use crate::runtime::{Halt, Jagged, Monitor};

/// A curve for each arc of a dual graph.
#[derive(Debug, Default)]
pub(crate) struct Curves {
    by_arc: Jagged<Piece>,
}

impl Curves {
    /// Draws every arc's curve on its range, from what is known now.
    pub(super) fn draw(&mut self, graph: &DualGraph, costs: &mut ArcCosts, monitor: &Monitor) -> Result<Fit, Halt> {
        self.by_arc.clear();
        let mut fit = Fit::Exact;
        for arc in graph.arcs.iter() {
            fit = fit.and(add_arc_curve(costs, arc.id, arc.range, &mut self.by_arc.items, monitor)?);
            self.by_arc.close(monitor)?;
            monitor.spend(20)?;
        }
        Ok(fit)
    }

    #[inline]
    pub(super) fn of(&self, arc: ArcIndex) -> &[Piece] {
        &self.by_arc[arc.get()]
    }

    /// An arc's curve at a flow. It is infinite where the flow is not allowed, or not needed.
    #[inline]
    pub(super) fn at(&self, arc: ArcIndex, flow: i64) -> f64 {
        curve::value(self.of(arc), flow)
    }

    /// The number of pieces in all curves.
    pub(super) fn pieces(&self) -> usize {
        self.by_arc.items.len()
    }

    /// The most that the negative parts of all costs can come to.
    pub(super) fn revenue(&self, graph: &DualGraph, costs: &ArcCosts) -> f64 {
        let of_arc = |(index, arc): (usize, &OpenArc)| {
            let built_in = costs.of(arc.id).revenue(arc.range.hi);
            let drawn = -curve::least(self.by_arc[index].iter().copied());
            built_in.max(drawn)
        };
        graph.arcs.iter().enumerate().map(of_arc).sum()
    }
}
