//! Classifies a grid as polynomial, NP-hard or open, by the results of Ahmed, He, Li and Nemhauser ("the paper").

use super::layout::CONSTANT_ROWS;
use super::{ArcId, Grid, Layout, UNLIMITED};
use crate::Error;
use crate::error::error;
use crate::runtime::{MemoryBudget, Monitor};
use std::ffi::CStr;

/// The paper's polynomial cases need a constant number of distinct capacities. Up to this many count as constant.
const CONSTANT_CAPACITIES: usize = 4;

/// The computational complexity of the family of grids that a grid belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ComplexityClass {
    /// The family is solvable in polynomial time, whatever the size of the quantities.
    Polynomial = 0,
    /// The family is NP-hard. Many such grids are still solved quickly.
    NpHard = 1,
    /// The family is not known to be polynomial, nor to be NP-hard.
    Open = 2,
    /// The grid has order rules, or costs that are not concave, which the paper does not treat.
    OutsidePaper = 3,
}

/// The kinds of terminal, sources and sinks, that one row of the upright grid holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Terminals {
    /// Whether the row has a source.
    pub sources: bool,
    /// Whether the row has a sink.
    pub sinks: bool,
}

/// The figures that decide a grid's class, after it is trimmed and turned upright.
///
/// Up to 8 rows, and up to 4 distinct capacities, count as constant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Complexity {
    /// The class that the other figures put the grid in.
    pub class: ComplexityClass,
    /// The number of rows of the upright grid, which the paper calls L.
    pub rows: usize,
    /// The number of columns of the upright grid, which the paper calls T.
    pub columns: usize,
    /// The number of distinct finite capacities and positive lower bounds of the open arcs, which the paper calls K.
    pub capacities: usize,
    /// The number of distinct finite capacities and positive lower bounds of the open arcs that run between rows, which
    /// the paper calls K₁.
    pub down_capacities: usize,
    /// Whether the upright grid's rows are the grid's own columns.
    pub transposed: bool,
    /// The sources and sinks of each upright row, from the top.
    pub terminals: Vec<Terminals>,
    pub(crate) reason: &'static CStr,
}

impl Complexity {
    /// A sentence that says which condition decides the class.
    pub fn reason(&self) -> &'static str {
        self.reason.to_str().unwrap_or_default()
    }
}

impl Grid {
    /// Classifies the grid without solving it.
    pub fn complexity(&self) -> Result<Complexity, Error> {
        let layout = Monitor::untimed(&MemoryBudget::try_shared()?, |monitor| self.layout(monitor));
        let layout = layout.map_err(|_| error!(Memory, "out of memory"))?;
        let kept_arcs = self.open_arcs().filter(|&arc| layout.keeps_arc(arc));

        let capacities = self.count_capacities(kept_arcs.clone())?;
        let down_capacities = self.count_capacities(kept_arcs.clone().filter(|&arc| joins_rows(layout, arc)))?;
        let terminals = self.terminals(layout)?;

        let (class, reason) = if kept_arcs.clone().any(|arc| self.arc_rules(arc).bind()) {
            (ComplexityClass::OutsidePaper, c"Outside the paper: an arc has a minimum order or a multiple.")
        } else if !kept_arcs.clone().all(|arc| self.arc_cost(arc).is_concave()) {
            (ComplexityClass::OutsidePaper, c"Outside the paper: an arc's cost is not concave.")
        } else {
            classify(layout, capacities, down_capacities)
        };

        let &Layout { rows, columns, transposed, .. } = layout;
        Ok(Complexity { class, rows, columns, capacities, down_capacities, transposed, terminals, reason })
    }

    /// The number of distinct finite capacities and positive lower bounds on these arcs.
    fn count_capacities(&self, arcs: impl Iterator<Item = ArcId>) -> Result<usize, Error> {
        let mut values = Vec::new();
        for bounds in arcs.map(|arc| self.arc_bounds(arc)) {
            for value in [bounds.lo, bounds.hi].into_iter().filter(|&value| value > 0 && value < UNLIMITED) {
                values.try_reserve(1)?;
                values.push(value);
            }
        }

        values.sort_unstable();
        values.dedup();
        Ok(values.len())
    }

    /// The kinds of terminal in each row of the upright grid, from the top.
    fn terminals(&self, layout: &Layout) -> Result<Vec<Terminals>, Error> {
        let mut terminals = Vec::new();
        terminals.try_reserve_exact(layout.rows)?;
        for row in 0..layout.rows {
            // The report undoes the solver's reversal, so that the caller's sources stay sources, and stay on top.
            let row = if layout.reversed { layout.rows - 1 - row } else { row };
            let supplies = || (0..layout.columns).map(|column| self.supply(layout.vertex((row, column))));
            let sources = supplies().any(|supply| supply > 0);
            let sinks = supplies().any(|supply| supply < 0);
            terminals.push(Terminals { sources, sinks });
        }
        Ok(terminals)
    }
}

/// Whether an arc runs between two rows of the upright grid.
fn joins_rows(layout: &Layout, arc: ArcId) -> bool {
    let (down, right) = arc.kind.reach();
    if layout.transposed { right == 1 } else { down == 1 }
}

/// The class of a grid with concave costs and no order rules, and a sentence that gives the reason.
fn classify(layout: &Layout, capacities: usize, down_capacities: usize) -> (ComplexityClass, &'static CStr) {
    use ComplexityClass::{NpHard, Open, Polynomial};
    let few_rows = layout.rows <= CONSTANT_ROWS;
    let one_row_feeds_all = layout.sources_in_top_row && !layout.has_up;

    if layout.rows == 1 {
        (Polynomial, c"Polynomial: with one row, the supplies fix every net flow.")
    } else if capacities == 0 && layout.terminals_on_boundary {
        (Polynomial, c"Polynomial: there are no capacities, and all sources and sinks lie on the boundary.")
    } else if layout.rows == 2 && down_capacities <= CONSTANT_CAPACITIES {
        (Polynomial, c"Polynomial: there are two rows, with at most 4 distinct capacities between them.")
    } else if layout.rows == 2 {
        (NpHard, c"NP-hard: there are two rows, with more than 4 distinct capacities between them.")
    } else if capacities > CONSTANT_CAPACITIES {
        (NpHard, c"NP-hard: there are more than 4 distinct capacities.")
    } else if layout.terminals_on_boundary && few_rows {
        (
            Polynomial,
            c"Polynomial: at most 8 rows and 4 distinct capacities, with all sources and sinks on the boundary.",
        )
    } else if layout.terminals_on_boundary {
        (Open, c"Open: at most 4 distinct capacities and all sources and sinks on the boundary, but more than 8 rows.")
    } else if capacities > 0 {
        (NpHard, c"NP-hard: there are capacities, and a source or sink lies in an inner row.")
    } else if one_row_feeds_all && few_rows {
        (Polynomial, c"Polynomial: no capacities and at most 8 rows, with all sources, or all sinks, in one row.")
    } else if one_row_feeds_all {
        (NpHard, c"NP-hard: there are more than 8 rows, and a source or sink lies in an inner row.")
    } else if layout.has_up {
        (NpHard, c"NP-hard: arcs run both up and down, and a source or sink lies in an inner row.")
    } else {
        (NpHard, c"NP-hard: the sources lie in several rows, and so do the sinks.")
    }
}
