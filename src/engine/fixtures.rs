//! Small random grids with no limits for the unit tests of the engine's parts, and all of their flows.

use crate::faces::{ArcCosts, CostMemory};
use crate::model::Layout;
use crate::runtime::Monitor;
use crate::{ArcId, ArcKind, Grid, UNLIMITED};
use proptest::collection::vec;
use proptest::prelude::*;

/// Runs a test with a monitor that has no limits.
pub(super) fn untimed<R>(test: impl FnOnce(&Monitor) -> R) -> R {
    Monitor::untimed(&Default::default(), test)
}

/// Runs a test on a grid's layout and its built-in costs.
pub(super) fn with_costs<R>(grid: &Grid, test: impl FnOnce(&Layout, &mut ArcCosts, &Monitor) -> R) -> R {
    let mut memory = CostMemory::default();
    let mut costs = ArcCosts::new(grid, None, &mut memory);
    untimed(|monitor| test(grid.layout(monitor).unwrap(), &mut costs, monitor))
}

/// A grid of free arcs with these supplies in its top row, and these demands in its last.
pub(super) fn stages(rows: usize, supplies: &[i64], demands: &[i64]) -> Grid {
    let mut grid = Grid::new(rows, demands.len()).unwrap();
    let mut all = supplies.to_vec();
    all.resize((rows - 1) * demands.len(), 0);
    all.extend(demands.iter().map(|demand| -demand));
    grid.set_supplies(&all).unwrap();
    grid
}

/// The kinds of cost that a random grid's arcs have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum RandomCosts {
    /// Each arc has a setup and a unit price.
    Linear,
    /// Some arcs also give a discount from the third unit on.
    Discounted,
}

/// Two or three stages with one source, small demands in the last row, and whole costs. The grid is upright as it is.
pub(super) fn random_stages(costs: RandomCosts) -> impl Strategy<Value = Grid> {
    let shapes = prop_oneof![Just((3, 4)), Just((3, 5)), Just((4, 4))];
    shapes.prop_flat_map(move |(rows, columns)| {
        let demands = (vec(prop_oneof![3 => 0..2_i64, 1 => Just(2)], columns - 1), 1..3_i64);
        let arc_costs = vec((0..16_u8, 0..8_u8, 0..4_u8), 2 * rows * columns);
        (demands, arc_costs).prop_map(move |((mut demands, last_demand), arc_costs)| {
            // A second sink keeps the layout from reversing the grid.
            demands[1] = demands[1].max(1);
            demands.push(last_demand);
            let mut grid = stages(rows, &[demands.iter().sum()], &demands);
            let arcs: Vec<ArcId> = grid.open_arcs().collect();
            for (arc, (setup, price, discount)) in arcs.into_iter().zip(arc_costs) {
                let setup = f64::from(if arc.kind == ArcKind::Down { setup } else { setup / 6 });
                let price = f64::from(price);
                if costs == RandomCosts::Discounted && discount > 0 {
                    grid.set_tiered_cost(arc, setup, &[0, 2], &[price, price - f64::from(discount)]).unwrap();
                } else {
                    grid.set_linear_cost(arc, setup, price).unwrap();
                }
            }
            grid
        })
    })
}

/// Opens every backward arc of a row, at this price for each unit.
pub(super) fn allow_backlog(grid: &mut Grid, row: usize, price: f64) {
    for column in 0..grid.columns() - 1 {
        let arc = ArcId::new(ArcKind::Backward, row, column);
        grid.set_bounds(arc, 0, UNLIMITED).unwrap();
        grid.set_linear_cost(arc, 0.0, price).unwrap();
    }
}

/// One flow of a grid, with its cost.
#[derive(Debug)]
pub(super) struct EnumeratedFlow {
    /// The flow on each arc, in the order of [`Grid::flow_index`].
    pub on_arcs: Vec<i64>,
    pub cost: f64,
}

pub(super) fn cost_of(grid: &Grid, flow: &[i64]) -> f64 {
    grid.open_arcs().map(|arc| grid.cost(arc, flow[grid.flow_index(arc)]).unwrap().unwrap_or(0.0)).sum()
}

pub(super) fn least_cost(flows: &[EnumeratedFlow]) -> f64 {
    flows.iter().map(|flow| flow.cost).fold(f64::INFINITY, f64::min)
}

/// Every whole flow of a grid of stages with no limits, except those that use both of two opposite arcs.
pub(super) fn all_flows(grid: &Grid) -> Vec<EnumeratedFlow> {
    let mut enumeration = Enumeration { grid, flow: vec![0; grid.flow_length()], flows: Vec::new() };
    enumeration.start_row(0);
    enumeration.flows
}

/// Tries every flow on each arc down, vertex by vertex. The flows along the rows follow from those.
struct Enumeration<'a> {
    grid: &'a Grid,
    flow: Vec<i64>,
    flows: Vec<EnumeratedFlow>,
}

impl Enumeration<'_> {
    fn start_row(&mut self, row: usize) {
        if row == self.grid.rows() {
            self.flows.push(EnumeratedFlow { on_arcs: self.flow.clone(), cost: cost_of(self.grid, &self.flow) });
            return;
        }
        let total = self.grid.supplies().filter(|&supply| supply > 0).sum();
        self.visit(row, 0, 0, if row + 1 < self.grid.rows() { total } else { 0 });
    }

    /// Completes the flow from a vertex on. The vertex gets `from_left` net, and its row has `unsent` to send down.
    fn visit(&mut self, row: usize, column: usize, from_left: i64, unsent: i64) {
        let grid = self.grid;
        let index = |kind, row| grid.flow_index(ArcId::new(kind, row, column));
        let from_above = if row > 0 { self.flow[index(ArcKind::Down, row - 1)] } else { 0 };
        let at_hand = grid.supply((row, column)) + from_above + from_left;
        if column + 1 == grid.columns() {
            self.flow[index(ArcKind::Down, row)] = unsent;
            self.start_row(row + 1);
            return;
        }

        let may_backlog = grid.is_open(ArcId::new(ArcKind::Backward, row, column));
        for down in (0..=unsent).filter(|&down| may_backlog || down <= at_hand) {
            let onward = at_hand - down;
            self.flow[index(ArcKind::Down, row)] = down;
            self.flow[index(ArcKind::Forward, row)] = onward.max(0);
            if may_backlog {
                self.flow[index(ArcKind::Backward, row)] = (-onward).max(0);
            }
            self.visit(row, column + 1, onward, unsent - down);
        }
    }
}
