//! Finds the arcs and the vertices of one stage in a grid of two rows, however that grid was turned.

use crate::model::{ArcId, ArcKind, Grid, Layout, OrderRules};

/// The grid's indices of one vertex in each period. The indices are evenly spaced, however the grid was turned.
#[derive(Clone, Copy)]
pub(super) struct Vertices {
    first: usize,
    stride: isize,
}

impl Vertices {
    #[inline]
    pub fn at(self, period: usize) -> usize {
        self.first.wrapping_add_signed(self.stride * period as isize)
    }
}

/// One arc in each period, along a row of the stage.
#[derive(Clone, Copy)]
pub(super) struct ArcRow {
    pub kind: ArcKind,
    /// The vertex under whose index the grid stores each arc.
    pub vertices: Vertices,
    /// The row and the column of the first period's arc in the caller's grid.
    first: [usize; 2],
    /// The change in the row and in the column from one period's arc to the next.
    step: [isize; 2],
}

impl ArcRow {
    #[inline]
    pub fn arc(self, period: usize) -> ArcId {
        let [row, column] = [0, 1].map(|axis| self.first[axis].wrapping_add_signed(self.step[axis] * period as isize));
        ArcId::new(self.kind, row, column)
    }

    /// The index in a flow of a period's arc.
    #[inline]
    pub fn flow_index(self, grid: &Grid, period: usize) -> usize {
        self.kind as usize * grid.vertices() + self.vertices.at(period)
    }

    /// The lower bound of a period's arc.
    #[inline]
    pub fn lower(self, grid: &Grid, period: usize) -> i64 {
        *grid.plane(self.kind).lower.get(self.vertices.at(period))
    }

    /// The periods before `end` whose arcs have a lower bound, each with that bound.
    #[inline]
    pub fn lower_bounds(self, grid: &Grid, end: usize) -> impl Iterator<Item = (usize, i64)> {
        let lowers = grid.plane(self.kind).lower.stored();
        let periods = 0..if lowers.is_empty() { 0 } else { end };
        periods.map(move |period| (period, lowers[self.vertices.at(period)])).filter(|&(_, lower)| lower > 0)
    }

    /// The most that a period's arc can carry above its lower bound.
    #[inline]
    pub fn room(self, grid: &Grid, period: usize) -> i64 {
        grid.plane(self.kind).bounds(self.vertices.at(period)).width()
    }

    fn rules(self, grid: &Grid, period: usize) -> OrderRules {
        *grid.plane(self.kind).rules.get(self.vertices.at(period))
    }

    /// Whether the order rules of a period's arc forbid no flow that its bounds allow.
    fn has_void_rules(self, grid: &Grid, period: usize) -> bool {
        let rules = self.rules(grid, period);
        let lower = self.lower(grid, period);
        if self.room(grid, period) == 0 {
            return rules.allow(lower);
        }
        rules.multiple == 1 && rules.minimum <= lower.max(1)
    }
}

/// All arcs of one stage. The upper row is the supplier, and the lower row holds the stage's stock.
pub(super) struct StageArcs {
    pub orders: ArcRow,
    pub supplier_stock: ArcRow,
    pub stock: ArcRow,
    /// The arcs that run against those of the stock, if any of them is open.
    pub backlog: Option<ArcRow>,
    /// The vertices of the lower row.
    pub sinks: Vertices,
    /// The factor, 1 or -1, that turns the grid's supply at a sink into the period's demand.
    pub demand_sign: i64,
    /// What the supplier holds at first, which is the sum of all orders.
    pub supply: i64,
}

impl StageArcs {
    /// The arcs of a grid of two rows, if the grid is one stage: one row has a source in its corner and no other
    /// supply, only the other row runs both ways, and no order rule matters.
    #[inline]
    pub fn of(grid: &Grid, layout: &Layout) -> Option<Self> {
        let upright = View { layout, is_reversed: false, is_mirrored: false };
        let arcs = upright.arcs(grid).or_else(|| upright.turned_arcs(grid))?;
        (!layout.has_rules || arcs.have_void_rules(grid, layout.columns)).then_some(arcs)
    }

    /// Whether the orders' rules forbid nothing, and the arcs along the rows have none.
    fn have_void_rules(&self, grid: &Grid, periods: usize) -> bool {
        let has_rules = |arcs: ArcRow| (0..periods - 1).any(|period| arcs.rules(grid, period).bind());
        (0..periods).all(|period| self.orders.has_void_rules(grid, period))
            && ![self.supplier_stock, self.stock].into_iter().chain(self.backlog).any(has_rules)
    }

    /// Whether the open arcs of the grid all belong to the stage's rows or run as those do, so that flow can circle
    /// only between stock and backlog. The layout says nothing of trimmed rows, where flow could circle too.
    #[inline]
    fn cover(&self, grid: &Grid, periods: usize) -> bool {
        let holds_all_open = |arcs: ArcRow| {
            let open = (0..periods - 1).filter(|&period| grid.is_open(arcs.arc(period)));
            open.count() == grid.plane(arcs.kind).open
        };
        grid.open_kinds().all(|kind| {
            kind == self.orders.kind
                || kind == self.stock.kind
                || self.backlog.is_some_and(|backlog| kind == backlog.kind && holds_all_open(backlog))
        })
    }
}

/// One way to see the upright grid as a stage. With receipts in the lower row, the layout may have put the stage's
/// supplier in any corner.
#[derive(Clone, Copy)]
struct View<'a> {
    layout: &'a Layout,
    /// Whether the two rows trade places, every arc runs the other way, and sources trade places with sinks.
    is_reversed: bool,
    /// Whether the periods are counted from the last column.
    is_mirrored: bool,
}

impl View<'_> {
    /// The stage's arcs in the first of the other three views that shows a stage.
    #[inline(never)]
    fn turned_arcs(self, grid: &Grid) -> Option<StageArcs> {
        let mirrored = Self { is_mirrored: true, ..self };
        let views = [Self { is_reversed: true, ..mirrored }, Self { is_reversed: true, ..self }, mirrored];
        views.into_iter().find_map(|view| view.arcs(grid))
    }

    /// The stage's arcs, if this view shows a stage.
    #[inline(always)]
    fn arcs(self, grid: &Grid) -> Option<StageArcs> {
        let periods = self.layout.columns;
        let demand_sign = if self.runs_against_grid() { 1 } else { -1 };
        let supply_at = |period| -demand_sign * grid.supply(self.vertex((0, period)));
        let supply = supply_at(0);
        if supply < self.layout.total_supply && (supply <= 0 || (1..periods).any(|period| supply_at(period) != 0)) {
            return None;
        }

        let [first, second] = [0, 1].map(|period| self.vertex((0, period)));
        let step = [second.0 as isize - first.0 as isize, second.1 as isize - first.1 as isize];
        let stride = step[0] * grid.columns() as isize + step[1];
        let vertices_from = |vertex| Vertices { first: grid.vertex_index(vertex), stride };
        let starting_with = |tail, head| {
            let (tail, head) = if self.runs_against_grid() { (head, tail) } else { (tail, head) };
            let ArcId { kind, row, column } = ArcId::between(self.vertex(tail), self.vertex(head))?;
            Some(ArcRow { kind, vertices: vertices_from((row, column)), first: [row, column], step })
        };
        let arcs = StageArcs {
            orders: starting_with((0, 0), (1, 0))?,
            supplier_stock: starting_with((0, 0), (0, 1))?,
            stock: starting_with((1, 0), (1, 1))?,
            backlog: if self.layout.has_backward { starting_with((1, 1), (1, 0)) } else { None },
            sinks: vertices_from(self.vertex((1, 0))),
            demand_sign,
            supply,
        };
        let has_every_kind = [arcs.orders, arcs.stock].iter().all(|row| grid.plane(row.kind).open > 0);
        (has_every_kind && arcs.cover(grid, periods)).then_some(arcs)
    }

    /// Whether the stage's flow runs against the arcs of the caller's grid.
    #[inline]
    fn runs_against_grid(self) -> bool {
        self.layout.reversed != self.is_reversed
    }

    /// The caller's row and column for a row and a period of the stage.
    #[inline]
    fn vertex(self, (row, period): (usize, usize)) -> (usize, usize) {
        let row = if self.is_reversed { 1 - row } else { row };
        let column = if self.is_mirrored { self.layout.columns - 1 - period } else { period };
        self.layout.vertex((row, column))
    }
}
