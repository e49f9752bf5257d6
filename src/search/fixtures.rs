//! Small random problems for the unit tests of the search's parts, with an enumeration of all of their flows.

use super::context::{Context, CostKind, Request};
use super::incumbent::Incumbent;
use super::labels::Labeller;
use super::messages::{Instructions, Kernel, MessagePassing};
use super::node::Node;
use super::options::Options;
use super::relaxation::RootRelaxation;
use crate::faces::{ByFace, FaceId, Problem, TermId};
use crate::math::Interval;
use crate::model::{Cost, DeadFreight, Vehicles};
use crate::runtime::{Id, Monitor};
use crate::{ArcId, ArcKind, Grid};
use proptest::prelude::*;

/// The most that rounding may change a cost of these problems, whose costs are whole numbers up to a few hundred.
pub(super) const ROUNDING_ERROR: f64 = 1e-9;

/// Which rules the orders of a random grid may have.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum RandomRules {
    /// Some orders have a minimum or a multiple.
    Some,
    /// Some orders have a minimum or a multiple, and some pay dead freight, which their curves leave out.
    SomeAndFreight,
    /// No order has a rule.
    None,
}

/// The costs and rules of one down arc, which carries an order.
#[derive(Clone, Debug)]
pub(super) struct RandomArc {
    setup: u8,
    price: u8,
    /// The amount by which the price falls from the third unit on.
    discount: u8,
    capacity: Option<i64>,
    minimum: i64,
    multiple: i64,
    /// The units that one vehicle holds. A size of 1 means that there is no dead freight.
    vehicle_size: i64,
}

/// A supply chain with one source, and small demands in its last row.
#[derive(Clone, Debug)]
pub(super) struct RandomGrid {
    rows: usize,
    demands: Vec<i64>,
    /// For each vertex, the arc down from it, and the unit price of the arc forward from it.
    arcs: Vec<(RandomArc, u8)>,
    /// For each row, a multiple that all of its orders but the last share in place of their own. A 1 means none.
    packs: Vec<i64>,
}

pub(super) fn random_grid(rows: usize, columns: usize, rules: RandomRules) -> impl Strategy<Value = RandomGrid> {
    let most = if rules == RandomRules::None { 1 } else { 3_i64 };
    let largest_vehicle = if rules == RandomRules::SomeAndFreight { 3_i64 } else { 1 };
    let rule = move || prop_oneof![5 => Just(1), 1 => 1..=most];
    let capacity = prop::option::weighted(0.4, 2..8_i64);
    let arc = (0..20_u8, 2..6_u8, 0..3_u8, capacity, rule(), rule(), 1..=largest_vehicle).prop_map(
        |(setup, price, discount, capacity, minimum, multiple, vehicle_size)| RandomArc {
            setup,
            price,
            discount,
            capacity,
            minimum,
            multiple,
            vehicle_size,
        },
    );
    let demands = prop::collection::vec(1..4_i64, columns);
    let arcs = prop::collection::vec((arc, 0..4_u8), rows * columns);
    let packs = prop::collection::vec(prop_oneof![2 => Just(1), 1 => 1..=most], rows);
    (demands, arcs, packs).prop_map(move |(demands, arcs, packs)| RandomGrid { rows, demands, arcs, packs })
}

impl RandomGrid {
    fn grid(&self) -> Grid {
        let columns = self.demands.len();
        let mut grid = Grid::new(self.rows, columns).unwrap();
        let mut supplies = vec![0; (self.rows - 1) * columns];
        supplies[0] = self.demands.iter().sum();
        supplies.extend(self.demands.iter().map(|demand| -demand));
        grid.set_supplies(&supplies).unwrap();

        for (vertex, (order, holding)) in self.arcs.iter().enumerate() {
            let row = vertex / columns;
            let column = vertex % columns;
            if column + 1 < columns {
                grid.set_linear_cost(ArcId::new(ArcKind::Forward, row, column), 0.0, f64::from(*holding)).unwrap();
            }
            if row + 1 < self.rows {
                let down = ArcId::new(ArcKind::Down, row, column);
                let prices = [order.price, order.price - order.discount].map(f64::from);
                grid.set_tiered_cost(down, order.setup.into(), &[0, 2], &prices).unwrap();
                grid.set_bounds(down, 0, order.capacity.unwrap_or(crate::UNLIMITED)).unwrap();
                let has_pack = self.packs[row] > 1 && column + 1 < columns;
                grid.set_order_rules(down, order.minimum, if has_pack { self.packs[row] } else { order.multiple })
                    .unwrap();
                if let (2.., Cost::Tariffs(table)) = (order.vehicle_size, grid.arc_cost(down)) {
                    let vehicles = Vehicles { size: order.vehicle_size as f64 };
                    grid.set_freight(down, table.to_vec(), DeadFreight { vehicles, price: 2.0, listed: 0, last: None })
                        .unwrap();
                }
            }
        }
        grid
    }

    /// Runs a test on the grid's problem and all of its flows. A grid with no flow does not count as a case.
    pub fn check(&self, test: impl FnOnce(&Problem, &[Flow], &Monitor)) -> Result<(), TestCaseError> {
        Monitor::untimed(&Default::default(), |monitor| {
            let Some((problem, _)) = Problem::of_grid(&self.grid(), monitor) else {
                return Err(TestCaseError::reject("the bounds allow no flow"));
            };
            let flows = all_flows(&problem, monitor);
            prop_assume!(!flows.is_empty());
            test(&problem, &flows, monitor);
            Ok(())
        })
    }
}

#[derive(Debug)]
pub(super) struct Flow {
    /// The value of each face.
    pub values: ByFace<i64>,
    pub cost: f64,
}

pub(super) fn least_cost(flows: &[Flow]) -> f64 {
    flows.iter().map(|flow| flow.cost).fold(f64::INFINITY, f64::min)
}

/// Makes the dearest of the flows the incumbent, so that a search has to find the optimum itself.
pub(super) fn dearest_incumbent(problem: &Problem, flows: &[Flow], monitor: &Monitor) -> Incumbent {
    let dearest = flows.iter().max_by(|a, b| a.cost.total_cmp(&b.cost)).unwrap();
    let mut best = Incumbent::default();
    best.values.assign(&dearest.values, monitor).unwrap();
    best.begin(problem, 0.0);
    best
}

/// Makes a context whose reduced costs are the terms' own curves, with `flow` as its centre.
pub(super) fn unreduced_context<'a>(problem: &'a Problem, flow: &'a Flow, scale: f64) -> Context<'a> {
    Context {
        problem,
        kind: CostKind::True,
        costs: &problem.costs,
        base: 0.0,
        ranges: &problem.ranges,
        centre: &flow.values,
        scale,
        kernel: Kernel::detect(Instructions::Portable),
        threads: 1,
    }
}

/// Solves the root's relaxation as a search does, and runs a test on the context that it gives. The test does not run
/// if the relaxation already proves the incumbent optimal.
pub(super) fn with_relaxed_root(
    problem: &Problem,
    best: &mut Incumbent,
    monitor: &Monitor,
    test: impl FnOnce(&Context, &mut Incumbent),
) {
    let mut relaxation = RootRelaxation::default();
    let base = relaxation.solve(problem, best.cutoff(), monitor).unwrap();
    if base < best.cutoff() {
        let request = Request { problem, options: Options::default(), kind: CostKind::True };
        test(&Context::new(request, &relaxation, base, best.cost_to_beat()), best);
    }
}

/// Lists every flow of the problem, by trying every value of every face.
fn all_flows(problem: &Problem, monitor: &Monitor) -> Vec<Flow> {
    let mut flows = Vec::new();
    add_completions(problem, &mut ByFace::default(), 0.0, &mut flows, monitor);
    flows
}

/// Adds every flow whose first faces have these values. `cost` is the sum of the terms among those faces.
fn add_completions(problem: &Problem, values: &mut ByFace<i64>, cost: f64, flows: &mut Vec<Flow>, monitor: &Monitor) {
    if values.len() == problem.faces() {
        let mut flow = Flow { values: ByFace::default(), cost };
        flow.values.assign(values, monitor).unwrap();
        flows.push(flow);
        return;
    }

    let face = values.next_id();
    let window = problem.ranges[problem.own_term(face)];
    let terms = TermId::range(problem.own_term(face).index()..problem.own_term(face.next()).index());
    for value in window.lo..=window.hi {
        values.push(value, monitor).unwrap();
        let cost = cost + terms.clone().map(|term| problem.term_cost(term, values)).sum::<f64>();
        if cost < f64::INFINITY {
            add_completions(problem, values, cost, flows, monitor);
        }
        values.pop();
    }
}

/// Makes a node with these labels for each face, and messages of 0.
pub(super) fn node_with_labels(problem: &Problem, labels: impl Fn(FaceId) -> Vec<Interval>, monitor: &Monitor) -> Node {
    let mut node = Node::default();
    node.reset(&problem.ranges, 0.0, monitor).unwrap();
    node.face_bounds.reset(problem.faces(), 0.0, monitor).unwrap();
    for face in problem.face_ids() {
        let labels = labels(face);
        node.labels.push(&labels, monitor).unwrap();
        node.messages.push(&vec![0.0; labels.len() * problem.neighbours[face].len()], monitor).unwrap();
    }
    node.is_exact = node.labels.items.iter().all(|label| label.is_point());
    node
}

/// Makes a node in which every value of every face is a label.
pub(super) fn node_with_all_values(problem: &Problem, monitor: &Monitor) -> Node {
    node_with_buckets(problem, 1, monitor)
}

/// Makes a node whose labels are buckets of up to `size` values, and hold every value of every face.
pub(super) fn node_with_buckets(problem: &Problem, size: usize, monitor: &Monitor) -> Node {
    let buckets = |face: FaceId| {
        let term = problem.own_term(face);
        let values: Vec<i64> = problem.terms[term].lattice.values(problem.ranges[term]).collect();
        values.chunks(size).map(|values| Interval::new(values[0], values[values.len() - 1])).collect()
    };
    node_with_labels(problem, buckets, monitor)
}

/// Passes `rounds` rounds of messages, drops the labels that they delete, and returns each round's bound. Some flow
/// must cost less than `cutoff`.
pub(super) fn pass_messages(
    problem: &Problem,
    node: &mut Node,
    rounds: usize,
    cutoff: f64,
    monitor: &Monitor,
) -> Vec<f64> {
    let kernel = Kernel::detect(Instructions::Avx512);
    let mut messages = MessagePassing::default();
    messages.prepare(problem, &problem.costs, node, cutoff, monitor).unwrap();
    let bounds = (0..rounds).map(|_| messages.round(problem, node, kernel, cutoff, monitor).unwrap()).collect();

    let is_alive = |label: usize| messages.own_costs()[label] < f64::INFINITY;
    let state = Labeller::default().retain(problem, node, is_alive, |_, _| {}, monitor).unwrap();
    assert!(!state.is_closed());
    bounds
}
