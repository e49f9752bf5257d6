//! Small random grids for the unit tests of this folder, with all of their flows.
//!
//! Flows are listed arc by arc, and priced by formulas in this file, so neither depends on the faces or the curves.

use super::{ArcCosts, ByGraphFace, CostMemory, Feasibility, Formulation, faces_of_flow};
use crate::model::{Cost, DeadFreight, Vehicles};
use crate::runtime::Monitor;
use crate::{ArcId, ArcKind, Grid, UNLIMITED};
use proptest::prelude::*;

/// What rounding may do to the costs of these tests, which are at most a few thousand.
pub(super) const ROUNDING_ERROR: f64 = 1e-9;
/// The flow ceiling of every test, which lies well above all capacities and supplies of a random grid.
pub(super) const FLOW_CEILING: i64 = 50;
/// The cost of each unit of empty room in a vehicle.
const FREIGHT_PRICE: f64 = 2.0;

/// The kinds of arc and of cost that a random grid may have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Family {
    /// Arcs run in all directions, and have small capacities and concave costs.
    Concave,
    /// Arcs run in all directions and have small capacities, and their costs may jump.
    Jumps,
    /// Arcs run in all directions, their costs may jump, and many have no capacity. The flows cannot be listed.
    Uncapacitated,
    /// No arc runs backward or up, so there is no directed cycle. Arcs may have order rules and dead freight.
    OrderRules,
    /// A grid of the family `Concave` gets one more source and sink, so that there is often no flow.
    MaybeInfeasible,
}

#[derive(Clone, Copy, Debug)]
enum CostShape {
    Linear,
    /// The price falls by 2 after the first unit.
    Discount,
    /// The cost has the further part `3 * sqrt(flow)`.
    SquareRoot,
    /// From a flow of 2, this setup replaces the first one.
    Jump(f64),
    /// The cost is that of `Discount`, plus the dead freight of vehicles of this size.
    Freight(i64),
}

#[derive(Clone, Debug)]
pub(super) struct RandomArc {
    pub id: ArcId,
    pub lower: i64,
    pub capacity: i64,
    minimum: i64,
    multiple: i64,
    setup: f64,
    price: f64,
    shape: CostShape,
}

impl RandomArc {
    /// Makes an arc, and a flow that it allows.
    fn roll(id: ArcId, family: Family, roll: &mut impl FnMut(i64) -> i64) -> (Self, i64) {
        let has_rules = family == Family::OrderRules;
        let shape = match roll(5) {
            0 => CostShape::Discount,
            1 => CostShape::SquareRoot,
            2 | 3 if has_rules => CostShape::Freight(2 + roll(2)),
            2 | 3 if matches!(family, Family::Jumps | Family::Uncapacitated) => CostShape::Jump(roll(12) as f64),
            _ => CostShape::Linear,
        };
        // With no capacity, a price that stays positive after the discount keeps the cheapest flows small.
        let least_price = if family == Family::Uncapacitated { 3 } else { -2 };
        let mut arc = Self {
            id,
            lower: 0,
            capacity: 1 + roll(if has_rules { 7 } else { 3 }),
            minimum: if has_rules && roll(5) == 0 { 2 + roll(2) } else { 0 },
            multiple: if has_rules && roll(4) == 0 { 2 + roll(2) } else { 1 },
            setup: (4 * roll(3)) as f64,
            price: (least_price + roll(6)) as f64,
            shape,
        };

        let wanted = roll(arc.capacity + 1);
        let flow = (0..=wanted).rfind(|&flow| arc.allows(flow)).unwrap();
        if roll(5) == 0 {
            arc.lower = roll(flow + 1);
        }
        if family == Family::Uncapacitated && roll(3) > 0 {
            arc.capacity = UNLIMITED;
        }
        (arc, flow)
    }

    pub fn allows(&self, flow: i64) -> bool {
        let meets_rules = flow == 0 || (flow >= self.minimum && flow % self.multiple == 0);
        (self.lower..=self.capacity).contains(&flow) && meets_rules
    }

    /// The true cost of a flow, with its dead freight.
    pub fn cost(&self, flow: i64) -> f64 {
        let units = flow as f64;
        let linear = self.setup + self.price * units;
        match self.shape {
            _ if flow == 0 => 0.0,
            CostShape::Discount | CostShape::Freight(_) => linear - 2.0 * (units - 1.0) + self.dead_freight(flow),
            CostShape::SquareRoot => linear + 3.0 * units.sqrt(),
            CostShape::Jump(setup) if flow >= 2 => setup + self.price * units,
            CostShape::Linear | CostShape::Jump(_) => linear,
        }
    }

    pub fn dead_freight(&self, flow: i64) -> f64 {
        let CostShape::Freight(size) = self.shape else { return 0.0 };
        FREIGHT_PRICE * (-flow).rem_euclid(size) as f64
    }

    fn add_to(&self, grid: &mut Grid) {
        let Self { id, setup, price, .. } = *self;
        grid.set_bounds(id, self.lower, self.capacity).unwrap();
        grid.set_order_rules(id, self.minimum, self.multiple).unwrap();
        let outcome = match self.shape {
            CostShape::Linear => grid.set_linear_cost(id, setup, price),
            CostShape::Discount | CostShape::Freight(_) => {
                grid.set_tiered_cost(id, setup, &[0, 1], &[price, price - 2.0])
            }
            CostShape::SquareRoot => grid.set_power_cost(id, setup, price, 3.0, 0.5),
            CostShape::Jump(later_setup) => grid.set_piecewise_cost(id, &[0, 2], &[setup, later_setup], &[price; 2]),
        };
        outcome.unwrap();

        if let (CostShape::Freight(size), Cost::Tariffs(table)) = (self.shape, grid.arc_cost(id)) {
            let vehicles = Vehicles { size: size as f64 };
            let freight = DeadFreight { vehicles, price: FREIGHT_PRICE, listed: 0, last: None };
            grid.set_freight(id, table.to_vec(), freight).unwrap();
        }
    }
}

/// A grid whose supplies come from a random flow.
#[derive(Clone, Debug)]
pub(super) struct RandomGrid {
    rows: usize,
    columns: usize,
    /// The supply of each vertex, row by row.
    pub supplies: Vec<i64>,
    /// The open arcs.
    pub arcs: Vec<RandomArc>,
}

/// A random grid of up to nine vertices, which has few enough flows to list them.
pub(super) fn random_grid(family: Family) -> impl Strategy<Value = RandomGrid> {
    let sizes = prop::sample::select(vec![(1, 3), (2, 2), (2, 3), (3, 2), (2, 4), (3, 3)]);
    sizes.prop_flat_map(move |(rows, columns)| random_grid_of_size(rows, columns, family))
}

pub(super) fn random_grid_of_size(rows: usize, columns: usize, family: Family) -> impl Strategy<Value = RandomGrid> {
    let dice = prop::collection::vec(0..1_i64 << 30, 400).no_shrink();
    dice.prop_map(move |dice| {
        let mut dice = dice.into_iter().cycle();
        RandomGrid::roll(rows, columns, family, &mut |sides| dice.next().unwrap() % sides)
    })
}

impl RandomGrid {
    fn roll(rows: usize, columns: usize, family: Family, roll: &mut impl FnMut(i64) -> i64) -> Self {
        let mut random = Self { rows, columns, supplies: vec![0; rows * columns], arcs: Vec::new() };
        for id in random.all_arcs() {
            let percent_open = match id.kind {
                ArcKind::Forward | ArcKind::Down => 80,
                ArcKind::Backward | ArcKind::Up if family == Family::OrderRules => 0,
                // Two diagonals may not cross.
                ArcKind::DownBackward if random.arc(ArcId { kind: ArcKind::DownForward, ..id }).is_some() => 0,
                _ => 25,
            };
            if roll(100) < percent_open {
                let (arc, flow) = RandomArc::roll(id, family, roll);
                let [tail, head] = random.ends(id);
                random.supplies[tail] += flow;
                random.supplies[head] -= flow;
                random.arcs.push(arc);
            }
        }

        if family == Family::MaybeInfeasible {
            let amount = 1 + roll(3);
            let [source, sink] = [(); 2].map(|()| roll((rows * columns) as i64) as usize);
            random.supplies[source] += amount;
            random.supplies[sink] -= amount;
        }
        random
    }

    /// Every arc that fits in the grid, open or not, vertex by vertex.
    fn all_arcs(&self) -> Vec<ArcId> {
        let at_vertex =
            |vertex: usize| ArcKind::ALL.map(|kind| ArcId::new(kind, vertex / self.columns, vertex % self.columns));
        let fits = |arc: &ArcId| arc.ends().iter().all(|&(row, column)| row < self.rows && column < self.columns);
        (0..self.supplies.len()).flat_map(at_vertex).filter(fits).collect()
    }

    /// The arc with this identifier, if it is open.
    pub fn arc(&self, id: ArcId) -> Option<&RandomArc> {
        self.arcs.iter().find(|arc| arc.id == id)
    }

    /// The indices in `supplies` of an arc's tail and head.
    pub fn ends(&self, id: ArcId) -> [usize; 2] {
        id.ends().map(|(row, column)| row * self.columns + column)
    }

    pub fn grid(&self) -> Grid {
        let mut grid = Grid::new(self.rows, self.columns).unwrap();
        grid.set_supplies(&self.supplies).unwrap();
        for id in self.all_arcs() {
            match self.arc(id) {
                Some(arc) => arc.add_to(&mut grid),
                None => grid.set_bounds(id, 0, 0).unwrap(),
            }
        }
        grid
    }

    /// The true cost of a flow, which is indexed by [`Grid::flow_index`].
    pub fn cost(&self, grid: &Grid, flow: &[i64]) -> f64 {
        self.arcs.iter().map(|arc| arc.cost(flow[grid.flow_index(arc.id)])).sum()
    }

    /// Lists every flow that meets the supplies, bounds and order rules. Each is indexed by [`Grid::flow_index`].
    pub fn all_flows(&self, grid: &Grid) -> Vec<Vec<i64>> {
        // A partial flow is paired with what each vertex has yet to send.
        let mut partial_flows = vec![(vec![0; grid.flow_length()], self.supplies.clone())];
        for (index, arc) in self.arcs.iter().enumerate() {
            let [tail, head] = self.ends(arc.id);
            let has_later_arc =
                |vertex| self.arcs[index + 1..].iter().any(|later| self.ends(later.id).contains(&vertex));
            let finished: Vec<usize> = [tail, head].into_iter().filter(|&vertex| !has_later_arc(vertex)).collect();

            for (flow, unsent) in std::mem::take(&mut partial_flows) {
                for amount in (0..=arc.capacity).filter(|&amount| arc.allows(amount)) {
                    let mut unsent = unsent.clone();
                    unsent[tail] -= amount;
                    unsent[head] += amount;
                    if finished.iter().all(|&vertex| unsent[vertex] == 0) {
                        let mut flow = flow.clone();
                        flow[grid.flow_index(arc.id)] = amount;
                        partial_flows.push((flow, unsent));
                    }
                }
            }
        }
        partial_flows.retain(|(_, unsent)| unsent.iter().all(|&amount| amount == 0));
        partial_flows.into_iter().map(|(flow, _)| flow).collect()
    }

    /// Runs a test on the grid's complete formulation. The grid must have a flow.
    pub fn check(&self, test: impl FnOnce(&Formulation, &mut ArcCosts, &Monitor)) {
        with_monitor(|monitor| {
            let grid = self.grid();
            let mut memory = CostMemory::default();
            let mut costs = ArcCosts::new(&grid, None, &mut memory);
            let mut formulation = with_dual_graph(&grid, monitor);
            assert_eq!(formulation.find_windows(monitor).unwrap(), Feasibility::Feasible);
            formulation.arrange(grid.layout(monitor).unwrap(), &costs, monitor).unwrap();
            formulation.draw_curves(&mut costs, monitor).unwrap();
            assert_eq!(formulation.build_terms(&costs, monitor).unwrap(), Feasibility::Feasible);
            test(&formulation, &mut costs, monitor);
        });
    }
}

pub(super) fn with_monitor<R>(job: impl FnOnce(&Monitor) -> R) -> R {
    Monitor::untimed(&Default::default(), job)
}

/// A formulation in which only the dual graph has been built, and its flow ceiling set.
pub(super) fn with_dual_graph(grid: &Grid, monitor: &Monitor) -> Formulation {
    let mut formulation = Formulation::default();
    formulation.build_graph(grid, grid.layout(monitor).unwrap(), monitor).unwrap();
    formulation.graph.flow_ceiling = FLOW_CEILING;
    formulation
}

/// The values of the dual graph's faces that give a flow.
pub(super) fn faces_of(formulation: &Formulation, grid: &Grid, flow: &[i64], monitor: &Monitor) -> ByGraphFace<i64> {
    let mut faces = ByGraphFace::default();
    faces_of_flow(&formulation.graph, grid, flow, &mut faces, monitor).unwrap();
    faces
}

/// Reorders flows from the order of the dual graph's list of arcs to that of [`Grid::flow_index`].
pub(super) fn in_grid_order(formulation: &Formulation, grid: &Grid, flows: &[i64]) -> Vec<i64> {
    let mut flow = vec![0; grid.flow_length()];
    for (arc, &amount) in formulation.graph.arcs.iter().zip(flows) {
        flow[grid.flow_index(arc.id)] = amount;
    }
    flow
}

/// Asserts that two costs agree but for rounding, or are both infinite.
#[track_caller]
pub(super) fn assert_same_cost(found: f64, expected: f64) {
    assert!(found == expected || (found - expected).abs() <= ROUNDING_ERROR, "found {found}, expected {expected}");
}

/// A concave cost at each flow from 0 to `last_flow`. A positive flow pays the least of a few setups with unit prices.
pub(super) fn concave_costs(last_flow: i64) -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec((0..8 * last_flow, -5..30_i64), 1..12).prop_map(move |lines| {
        let cheapest = |flow: i64| lines.iter().map(|(setup, price)| setup + price * flow).min().unwrap();
        (0..=last_flow).map(|flow| if flow == 0 { 0.0 } else { cheapest(flow) as f64 }).collect()
    })
}
