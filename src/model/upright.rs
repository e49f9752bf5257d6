//! Finds a grid's [`Layout`]: trims the grid and turns it upright, so that grids which differ only by a symmetry look
//! the same to the solver.
//!
//! An *upright* grid has few rows, and its flow runs down and forward where it can. The symmetries are transposing,
//! flipping either axis, and reversing every arc and supply. Reversal turns a grid with one row of sinks into a grid
//! with one row of sources. In this file, a *line* is a row or a column, and a *terminal* is a source or a sink.

use super::arc::Vertex;
use super::layout::{COLUMNS, CONSTANT_ROWS, ROWS};
use super::{ArcId, ArcKind, Grid, Layout, UNLIMITED};
use crate::runtime::{Monitor, Step};
use std::ops::Range;

const AXES: [usize; 2] = [ROWS, COLUMNS];

/// A range of the caller's rows and a range of the caller's columns, indexed by axis.
type Rectangle = [Range<usize>; 2];

impl Grid {
    /// The grid's layout, which is worked out once, and kept until a supply, bound, order rule or fixing changes.
    #[inline]
    pub(crate) fn layout(&self, monitor: &Monitor) -> Step<&Layout> {
        if let Some(layout) = self.layout.get() {
            return Ok(layout);
        }
        let layout = find_layout(self, monitor)?;
        Ok(self.layout.get_or_init(|| layout))
    }
}

impl Layout {
    /// The supply at a vertex of the upright grid.
    #[inline]
    pub fn supply(&self, grid: &Grid, vertex: Vertex) -> i64 {
        let supply = grid.supply(self.vertex(vertex));
        if self.reversed { -supply } else { supply }
    }

    /// Whether the upright grid leaves out some of the caller's rows or columns.
    pub fn is_trimmed(&self, grid: &Grid) -> bool {
        self.rows * self.columns < grid.vertices()
    }

    /// The caller's arc that runs from `tail` to `head` in the upright grid, if there is one and it is open.
    #[inline]
    pub fn open_arc(&self, grid: &Grid, tail: Vertex, head: Vertex) -> Option<ArcId> {
        self.arc(tail, head).filter(|&arc| grid.is_open(arc))
    }
}

fn find_layout(grid: &Grid, monitor: &Monitor) -> Step<Layout> {
    let (sources, sinks) = find_sources_and_sinks(grid, monitor)?;
    let kept = trim(grid, monitor)?;
    let mut layout = Layout { kept, total_supply: sources.total, total_demand: sinks.total, ..Layout::default() };

    let directions = scan_arcs(&mut layout, grid, monitor)?;
    layout.terminals_on_boundary = is_interior_empty(grid, &layout.kept, monitor)?;
    orient(&mut layout, directions, sources, sinks);
    Ok(layout)
}

fn other(axis: usize) -> usize {
    1 - axis
}

/// A summary of the sources, or of the sinks: their number, their total, and the rectangle that they span.
#[derive(Clone, Copy, Debug)]
struct TerminalSpan {
    count: usize,
    /// The sum of the terminals' supplies or demands, as a positive number.
    total: i64,
    /// The least row and the least column that hold a terminal.
    first: [usize; 2],
    /// The greatest row and the greatest column that hold a terminal.
    last: [usize; 2],
}

impl TerminalSpan {
    const EMPTY: Self = Self { count: 0, total: 0, first: [usize::MAX; 2], last: [0; 2] };

    #[inline]
    fn add(&mut self, at: [usize; 2], amount: i64) {
        self.count += 1;
        self.total += amount;
        self.first = AXES.map(|axis| self.first[axis].min(at[axis]));
        self.last = AXES.map(|axis| self.last[axis].max(at[axis]));
    }

    fn is_in_one_line(&self, axis: usize) -> bool {
        self.count == 0 || self.first[axis] == self.last[axis]
    }

    /// Twice the midpoint of the span on one axis. Doubling keeps the midpoint a whole number.
    fn twice_the_middle(&self, axis: usize) -> usize {
        self.first[axis].saturating_add(self.last[axis])
    }
}

/// The directions in which open arcs run along one axis: toward its higher indices, its lower ones, both or neither.
#[derive(Clone, Copy, Debug, Default)]
struct Directions {
    toward_end: bool,
    toward_start: bool,
}

impl Directions {
    fn of(kind: ArcKind, axis: usize) -> Self {
        let [tail, head] = kind.ends().map(|(row, column)| [row, column][axis]);
        Self { toward_end: tail < head, toward_start: head < tail }
    }

    fn add(&mut self, more: Self) {
        self.toward_end |= more.toward_end;
        self.toward_start |= more.toward_start;
    }

    fn reversed(self) -> Self {
        Self { toward_end: self.toward_start, toward_start: self.toward_end }
    }

    fn is_one_way(self) -> bool {
        self.toward_end != self.toward_start
    }

    fn is_two_way(self) -> bool {
        self.toward_end && self.toward_start
    }
}

fn find_sources_and_sinks(grid: &Grid, monitor: &Monitor) -> Step<(TerminalSpan, TerminalSpan)> {
    let mut sources = TerminalSpan::EMPTY;
    let mut sinks = TerminalSpan::EMPTY;
    for (row, supplies) in grid.supplies.stored().chunks(grid.columns()).enumerate() {
        for (column, &supply) in supplies.iter().enumerate().filter(|(_, supply)| **supply != 0) {
            let terminals = if supply > 0 { &mut sources } else { &mut sinks };
            terminals.add([row, column], supply.abs());
        }
        monitor.spend(supplies.len())?;
    }
    Ok((sources, sinks))
}

/// The rectangle that is left after dropping the outer rows, and then the outer columns, that no flow can pass through.
fn trim(grid: &Grid, monitor: &Monitor) -> Step<Rectangle> {
    let mut kept = [0..grid.rows(), 0..grid.columns()];
    for axis in AXES {
        while kept[axis].len() > 1 && is_idle(grid, &kept, axis, kept[axis].start, monitor)? {
            kept[axis].start += 1;
        }
        while kept[axis].len() > 1 && is_idle(grid, &kept, axis, kept[axis].end - 1, monitor)? {
            kept[axis].end -= 1;
        }
    }
    Ok(kept)
}

/// Whether no flow can pass through an outer line of `kept`: the line has no supply or lower bound, and its open arcs
/// do not let flow both enter and leave it.
fn is_idle(grid: &Grid, kept: &Rectangle, axis: usize, line: usize, monitor: &Monitor) -> Step<bool> {
    let across = kept[other(axis)].clone();
    let vertex = |line: usize, place: usize| if axis == ROWS { (line, place) } else { (place, line) };
    if across.clone().any(|place| grid.supply(vertex(line, place)) != 0) {
        return Ok(false);
    }

    monitor.spend(4 * across.len())?;
    let mut crossings = Directions::default();
    for kind in grid.open_kinds() {
        let direction = Directions::of(kind, axis);
        let crosses = direction.is_one_way();

        // An arc between two lines has the index of the earlier line.
        let arc_line = if crosses && line > kept[axis].start { line - 1 } else { line };
        let (down, right) = kind.reach();
        let places = across.start..across.end - [down, right][other(axis)];
        let mut arcs = places.map(|place| {
            let (row, column) = vertex(arc_line, place);
            ArcId::new(kind, row, column)
        });

        if !grid.plane(kind).lower.stored().is_empty() && arcs.clone().any(|arc| grid.arc_bounds(arc).lo > 0) {
            return Ok(false);
        }
        if crosses && arcs.any(|arc| grid.is_open(arc)) {
            crossings.add(direction);
        }
    }
    Ok(!crossings.is_two_way())
}

/// Notes in `layout` whether the arcs have limits, order rules or diagonals, and sums their lower bounds. Returns the
/// directions in which open arcs run along each axis.
fn scan_arcs(layout: &mut Layout, grid: &Grid, monitor: &Monitor) -> Step<[Directions; 2]> {
    let [rows, columns] = layout.kept.clone();
    let mut directions = [Directions::default(); 2];
    let mut least_capacity = UNLIMITED;

    for kind in grid.open_kinds() {
        let plane = grid.plane(kind);
        layout.has_rules |= plane.rules.stored().iter().any(|rules| rules.bind());

        let (down, right) = kind.reach();
        let mut is_any_open = false;
        for row in rows.start..rows.end - down {
            let span = grid.vertex_index((row, columns.start))..grid.vertex_index((row, columns.end - right));
            monitor.spend(1 + span.len())?;
            is_any_open |= plane.capacity.stored().is_empty() && !span.is_empty();
            for &capacity in plane.capacity.stored().get(span.clone()).unwrap_or_default() {
                is_any_open |= capacity > 0;
                least_capacity = least_capacity.min(if capacity > 0 { capacity } else { UNLIMITED });
            }
            for &lower in plane.lower.stored().get(span).unwrap_or_default() {
                layout.total_lower = layout.total_lower.saturating_add(lower);
            }
        }

        if is_any_open {
            for axis in AXES {
                directions[axis].add(Directions::of(kind, axis));
            }
            layout.has_diagonal |= kind >= ArcKind::DownForward;
        }
    }

    // Where flow cannot circle, no arc carries more than the whole supply.
    let may_circle = directions.into_iter().any(Directions::is_two_way);
    let most_flow = if may_circle { UNLIMITED } else { layout.total_supply };
    layout.has_limits = layout.total_lower > 0 || least_capacity < most_flow;
    Ok(directions)
}

/// Whether every source and sink in `kept` lies on the boundary of that rectangle.
fn is_interior_empty(grid: &Grid, kept: &Rectangle, monitor: &Monitor) -> Step<bool> {
    let [rows, columns] = kept.clone().map(|kept| kept.start + 1..kept.end - 1);
    for row in rows {
        monitor.spend(1 + columns.len())?;
        if columns.clone().any(|column| grid.supply((row, column)) != 0) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Chooses how to transpose, reverse and flip the grid, and notes in `layout` what the upright grid looks like.
fn orient(layout: &mut Layout, mut directions: [Directions; 2], mut sources: TerminalSpan, mut sinks: TerminalSpan) {
    let down = choose_down_axis(layout, directions, &sources, &sinks);
    layout.transposed = down == COLUMNS;
    layout.rows = layout.kept[down].len();
    layout.columns = layout.kept[other(down)].len();

    // The more compact terminals become the sources: a single terminal is best, and a single row is next best. With
    // limits or order rules, though, a row of sources is no help, and the heuristics need to start from the demand.
    let may_prefer_a_row = !layout.has_limits && !layout.has_rules;
    let rank = |terminals: &TerminalSpan| (terminals.count > 1, may_prefer_a_row && !terminals.is_in_one_line(down));
    layout.reversed = rank(&sinks) < rank(&sources);
    if layout.reversed {
        std::mem::swap(&mut sources, &mut sinks);
        directions = directions.map(Directions::reversed);
    }

    // Each axis points the way that its arcs run, or else from the sources to the sinks.
    for axis in AXES {
        layout.flipped[axis] = if directions[axis].is_one_way() {
            directions[axis].toward_start
        } else {
            sources.twice_the_middle(axis) > sinks.twice_the_middle(axis)
        };
        if layout.flipped[axis] {
            directions[axis] = directions[axis].reversed();
        }
    }

    let top = if layout.flipped[down] { layout.kept[down].end - 1 } else { layout.kept[down].start };
    layout.has_up = directions[down].toward_start;
    layout.has_backward = directions[other(down)].toward_start;
    layout.has_one_source = sources.count <= 1;
    layout.sources_in_top_row = sources.is_in_one_line(down) && (sources.count == 0 || sources.first[down] == top);
}

/// Chooses the axis whose lines become the upright rows.
///
/// The shorter axis is chosen, unless only the longer one puts the grid in this polynomial case: there are no limits,
/// the rows are few, no arc runs up, and one row holds all sources or all sinks.
fn choose_down_axis(
    layout: &Layout,
    directions: [Directions; 2],
    sources: &TerminalSpan,
    sinks: &TerminalSpan,
) -> usize {
    let size = |axis: usize| layout.kept[axis].len();
    let short = if size(COLUMNS) < size(ROWS) { COLUMNS } else { ROWS };
    let long = other(short);

    let needs_line = !layout.has_limits && !layout.terminals_on_boundary;
    let has_line =
        |axis: usize| !directions[axis].is_two_way() && (sources.is_in_one_line(axis) || sinks.is_in_one_line(axis));
    if needs_line && !has_line(short) && has_line(long) && size(long) <= CONSTANT_ROWS { long } else { short }
}
