//! Trims a grid and turns it upright, so that its twins all look the same to the solver.
//!
//! An upright grid has few rows, and its flow runs down and forward where it can. Reversing every arc
//! and supply is a symmetry too: it turns a grid with one row of sinks into one with one row of sources.

use super::arc::Vertex;
use super::layout::CONSTANT_ROWS;
use super::{ArcId, ArcKind, Grid, Layout, UNLIMITED};
use crate::runtime::{Step, Watch};

/// The sources, or the sinks. Axis 0 is rows, and axis 1 columns.
#[derive(Clone, Copy, Debug)]
struct Spread {
    count: usize,
    total: i64,
    first: [usize; 2],
    last: [usize; 2],
}

impl Spread {
    const EMPTY: Self = Self { count: 0, total: 0, first: [usize::MAX; 2], last: [0; 2] };

    #[inline]
    fn add(&mut self, at: [usize; 2], amount: i64) {
        self.count += 1;
        self.total += amount;
        self.first = [0, 1].map(|axis| self.first[axis].min(at[axis]));
        self.last = [0, 1].map(|axis| self.last[axis].max(at[axis]));
    }

    fn in_one_line(&self, axis: usize) -> bool {
        self.count == 0 || self.first[axis] == self.last[axis]
    }

    fn middle(&self, axis: usize) -> usize {
        self.first[axis].saturating_add(self.last[axis])
    }
}

impl Grid {
    #[inline]
    pub(crate) fn layout(&self, watch: &Watch) -> Step<&Layout> {
        if let Some(layout) = self.layout.get() {
            return Ok(layout);
        }
        let layout = Layout::of(self, watch)?;
        Ok(self.layout.get_or_init(|| layout))
    }
}

impl Layout {
    pub(super) fn of(grid: &Grid, watch: &Watch) -> Step<Self> {
        let (mut sources, mut sinks) = (Spread::EMPTY, Spread::EMPTY);
        for (row, supplies) in grid.supplies.stored().chunks(grid.columns()).enumerate() {
            for (column, &supply) in supplies.iter().enumerate().filter(|(_, supply)| **supply != 0) {
                (if supply > 0 { &mut sources } else { &mut sinks }).add([row, column], supply.abs());
            }
            watch.spend(supplies.len())?;
        }
        let mut layout = Self { total_supply: sources.total, total_demand: sinks.total, ..Self::default() };
        layout.trim(grid, watch)?;
        let runs = layout.survey_arcs(grid, watch)?;
        layout.terminals_on_boundary = layout.interior_is_empty(grid, watch)?;
        layout.orient(runs, sources, sinks);
        Ok(layout)
    }

    /// Drops outer rows, then columns, through which no flow can pass.
    fn trim(&mut self, grid: &Grid, watch: &Watch) -> Step {
        self.kept = [0..grid.rows(), 0..grid.columns()];
        for axis in [0, 1] {
            while self.kept[axis].len() > 1 && self.is_idle(grid, axis, self.kept[axis].start, watch)? {
                self.kept[axis].start += 1;
            }
            while self.kept[axis].len() > 1 && self.is_idle(grid, axis, self.kept[axis].end - 1, watch)? {
                self.kept[axis].end -= 1;
            }
        }
        Ok(())
    }

    /// Whether an outer line has no supply or lower bound, and flow can only enter it or only leave it.
    fn is_idle(&self, grid: &Grid, axis: usize, line: usize, watch: &Watch) -> Step<bool> {
        let across = self.kept[1 - axis].clone();
        let vertex = |line: usize, place: usize| if axis == 0 { (line, place) } else { (place, line) };
        if across.clone().any(|place| grid.supply(vertex(line, place)) != 0) {
            return Ok(false);
        }
        watch.spend(4 * across.len())?;
        let mut crossings = [false; 2];
        for kind in grid.open_kinds() {
            let ([tail, head], (down, right)) = (kind.ends().map(|(r, c)| [r, c][axis]), kind.reach());
            let at = if tail != head && line > self.kept[axis].start { line - 1 } else { line };
            let mut arcs = (across.start..across.end - [right, down][axis]).map(|place| {
                let (row, column) = vertex(at, place);
                ArcId::new(kind, row, column)
            });
            if !grid.plane(kind).lower.stored().is_empty() && arcs.clone().any(|arc| grid.arc_bounds(arc).lo > 0) {
                return Ok(false);
            }
            crossings[tail] |= tail != head && arcs.any(|arc| grid.is_open(arc));
        }
        Ok(crossings != [true; 2])
    }

    /// Notes limits and rules, and returns for each axis whether arcs run toward its end, and toward its start.
    fn survey_arcs(&mut self, grid: &Grid, watch: &Watch) -> Step<[[bool; 2]; 2]> {
        let (mut runs, mut least_capacity) = ([[false; 2]; 2], UNLIMITED);
        for kind in grid.open_kinds() {
            let (plane, (down, right)) = (grid.plane(kind), kind.reach());
            self.has_rules |= plane.rules.stored().iter().any(|rules| rules.bind());
            let mut any_open = false;
            for row in self.kept[0].start..self.kept[0].end - down {
                let span =
                    grid.vertex_index((row, self.kept[1].start))..grid.vertex_index((row, self.kept[1].end - right));
                watch.spend(1 + span.len())?;
                any_open |= plane.capacity.stored().is_empty() && !span.is_empty();
                for &capacity in plane.capacity.stored().get(span.clone()).unwrap_or_default() {
                    any_open |= capacity > 0;
                    least_capacity = least_capacity.min(if capacity > 0 { capacity } else { UNLIMITED });
                }
                for &lower in plane.lower.stored().get(span).unwrap_or_default() {
                    self.total_lower = self.total_lower.saturating_add(lower);
                }
            }
            let [tail, head] = kind.ends().map(|(row, column)| [row, column]);
            for axis in [0, 1] {
                runs[axis][tail[axis]] |= any_open && tail[axis] != head[axis];
            }
            self.has_diagonal |= any_open && kind >= ArcKind::DownForward;
        }
        // Where flow cannot circle, no arc carries more than the whole supply.
        let may_circle = runs.contains(&[true; 2]);
        let harmless = if may_circle { UNLIMITED } else { self.total_supply };
        self.has_limits = self.total_lower > 0 || least_capacity < harmless;
        Ok(runs)
    }

    fn interior_is_empty(&self, grid: &Grid, watch: &Watch) -> Step<bool> {
        let [rows, columns] = self.kept.clone().map(|kept| kept.start + 1..kept.end - 1);
        for row in rows {
            watch.spend(1 + columns.len())?;
            if columns.clone().any(|column| grid.supply((row, column)) != 0) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn orient(&mut self, mut runs: [[bool; 2]; 2], mut sources: Spread, mut sinks: Spread) {
        let size = self.kept.clone().map(|kept| kept.len());
        let has_line = |axis: usize| runs[axis] != [true; 2] && (sources.in_one_line(axis) || sinks.in_one_line(axis));
        let short = usize::from(size[1] < size[0]);
        let needs_line = !self.has_limits && !self.terminals_on_boundary;
        let prefers_long = needs_line && !has_line(short) && has_line(1 - short) && size[1 - short] <= CONSTANT_ROWS;
        let down = if prefers_long { 1 - short } else { short };

        let rank = |spread: &Spread| (spread.count > 1, !spread.in_one_line(down));
        self.reversed = rank(&sinks) < rank(&sources);
        if self.reversed {
            std::mem::swap(&mut sources, &mut sinks);
            runs.iter_mut().for_each(|ways| ways.reverse());
        }
        self.flipped = [0, 1].map(|axis| match runs[axis] {
            [toward_end, toward_start] if toward_end != toward_start => toward_start,
            _ => sources.middle(axis) > sinks.middle(axis),
        });
        let runs_against = |axis: usize| runs[axis][usize::from(!self.flipped[axis])];
        (self.has_up, self.has_backward) = (runs_against(down), runs_against(1 - down));
        (self.transposed, self.rows, self.columns) = (down == 1, size[down], size[1 - down]);
        self.has_one_source = sources.count <= 1;
        let top = if self.flipped[down] { self.kept[down].end - 1 } else { self.kept[down].start };
        self.sources_in_top_row = sources.in_one_line(down) && (sources.count == 0 || sources.first[down] == top);
    }

    /// The supply at a vertex of the upright grid.
    #[inline]
    pub fn supply(&self, grid: &Grid, vertex: Vertex) -> i64 {
        let supply = grid.supply(self.vertex(vertex));
        if self.reversed { -supply } else { supply }
    }
}
