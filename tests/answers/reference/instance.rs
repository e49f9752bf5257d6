//! A grid as a list of arcs, with its own costs and its own checker of flows.

use super::exact::Exact;
use super::{assert_close, solver};
use gridflow::{ArcId, ArcKind, Grid, Method, Outcome, Solver, Status, UNLIMITED};
use std::collections::{BTreeSet, HashMap};
use std::fmt;

pub type Vertex = (usize, usize);

/// Each kind, with the rows and columns from its tail to its head.
pub const STEPS: [(ArcKind, isize, isize); 6] = [
    (ArcKind::Forward, 0, 1),
    (ArcKind::Down, 1, 0),
    (ArcKind::Backward, 0, -1),
    (ArcKind::Up, -1, 0),
    (ArcKind::DownForward, 1, 1),
    (ArcKind::DownBackward, 1, -1),
];

#[derive(Clone, Debug)]
pub enum Cost {
    Linear { setup: f64, unit: f64 },
    Tiered { setup: f64, starts: Vec<i64>, prices: Vec<f64> },
    Power { setup: f64, unit: f64, scale: f64, power: f64 },
    Piecewise { starts: Vec<i64>, fixed: Vec<f64>, prices: Vec<f64> },
}

impl Cost {
    fn at(&self, flow: i64) -> f64 {
        let x = flow as f64;
        match self {
            _ if flow == 0 => 0.0,
            Self::Linear { setup, unit } => setup + unit * x,
            Self::Power { setup, unit, scale, power } => setup + unit * x + scale * x.powf(*power),
            Self::Tiered { setup, starts, prices } => {
                let units = |k: usize| (flow.min(*starts.get(k + 1).unwrap_or(&flow)) - starts[k]).max(0) as f64;
                setup + (0..starts.len()).map(|k| prices[k] * units(k)).sum::<f64>()
            }
            Self::Piecewise { starts, fixed, prices } => {
                let k = starts.iter().rposition(|&start| start <= flow).unwrap();
                fixed[k] + prices[k] * x
            }
        }
    }

    /// The size of the negative parts in the cost of one unit.
    fn revenue_of_first_unit(&self) -> f64 {
        let earned = |part: f64| (-part).max(0.0);
        match self {
            Self::Linear { unit, .. } | Self::Power { unit, .. } => earned(*unit),
            Self::Tiered { prices, .. } => earned(prices[0]),
            Self::Piecewise { .. } => earned(self.at(1)),
        }
    }

    /// The price of one more unit, in the limit.
    pub fn far_price(&self) -> f64 {
        match self {
            Self::Linear { unit, .. } | Self::Power { unit, power: ..1.0, .. } => *unit,
            Self::Power { unit, scale, .. } => unit + scale,
            Self::Tiered { prices, .. } | Self::Piecewise { prices, .. } => prices[prices.len() - 1],
        }
    }
}

/// How the solver learns an arc's cost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pricing {
    BuiltIn,
    /// The oracle adds `constant + root * sqrt(flow)`. A piecewise cost declares its breaks.
    Oracle {
        constant: f64,
        root: f64,
    },
    Shapeless,
}

pub const PLAIN_ORACLE: Pricing = Pricing::Oracle { constant: 0.0, root: 0.0 };

#[derive(Clone)]
pub struct Arc {
    pub tail: Vertex,
    pub head: Vertex,
    pub lower: i64,
    pub capacity: i64,
    pub minimum: i64,
    pub multiple: i64,
    pub cost: Cost,
    pub pricing: Pricing,
}

impl Arc {
    pub fn kind(&self) -> Option<ArcKind> {
        let step = (self.head.0 as isize - self.tail.0 as isize, self.head.1 as isize - self.tail.1 as isize);
        STEPS.iter().find(|(_, down, right)| (*down, *right) == step).map(|step| step.0)
    }

    pub fn id(&self) -> ArcId {
        ArcId::new(self.kind().unwrap(), self.tail.0.min(self.head.0), self.tail.1.min(self.head.1))
    }

    pub fn costing(&mut self, setup: f64, unit: f64) -> &mut Self {
        self.cost = Cost::Linear { setup, unit };
        self
    }

    pub fn allows(&self, flow: i64) -> bool {
        (self.lower..=self.capacity).contains(&flow) && (flow == 0 || flow >= self.minimum) && flow % self.multiple == 0
    }

    pub fn cost_at(&self, flow: i64) -> f64 {
        match self.pricing {
            Pricing::Oracle { constant, root } => constant + root * (flow as f64).sqrt() + self.cost.at(flow),
            _ => self.cost.at(flow),
        }
    }

    pub fn add_to(&self, grid: &mut Grid) -> Result<(), gridflow::Error> {
        let id = self.id();
        grid.set_bounds(id, self.lower, self.capacity)?;
        grid.set_order_rules(id, self.minimum, self.multiple)?;
        match (self.pricing, &self.cost) {
            (Pricing::Shapeless, _) => grid.set_shapeless_oracle_cost(id),
            (Pricing::Oracle { .. }, Cost::Piecewise { starts, .. }) => {
                let breaks: Vec<_> = [1].into_iter().chain(starts.iter().copied().filter(|&start| start > 1)).collect();
                grid.set_oracle_cost(id, &breaks)
            }
            (Pricing::Oracle { .. }, _) => Ok(()),
            (_, &Cost::Linear { setup, unit }) => grid.set_linear_cost(id, setup, unit),
            (_, Cost::Tiered { setup, starts, prices }) => grid.set_tiered_cost(id, *setup, starts, prices),
            (_, &Cost::Power { setup, unit, scale, power }) => grid.set_power_cost(id, setup, unit, scale, power),
            (_, Cost::Piecewise { starts, fixed, prices }) => grid.set_piecewise_cost(id, starts, fixed, prices),
        }
    }
}

impl fmt::Debug for Arc {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { tail, head, lower, capacity, minimum, multiple, cost, pricing } = self;
        let capacity = if *capacity == UNLIMITED { String::new() } else { capacity.to_string() };
        write!(f, "\n  {tail:?}->{head:?} {lower}..{capacity} min {minimum} by {multiple} {cost:?} {pricing:?}")
    }
}

/// Arcs that are not listed are closed.
#[derive(Clone, Debug)]
pub struct Instance {
    pub supplies: Vec<Vec<i64>>,
    pub arcs: Vec<Arc>,
}

/// A solve whose flow, objective and use of the oracle have been checked.
#[derive(Debug)]
pub struct Solved {
    pub outcome: Outcome,
    /// One for each arc of the instance, or none.
    pub flows: Vec<i64>,
    pub most_calls_for_an_arc: usize,
    /// Added to both sides of a comparison, it allows for the rounding of costs that cancel.
    pub rounding_offset: f64,
}

impl Solved {
    /// The proved optimum, or `None` if the instance is infeasible.
    #[track_caller]
    pub fn optimum(&self) -> Option<f64> {
        let expected = if self.outcome.objective.is_none() { Status::Infeasible } else { Status::Optimal };
        assert_eq!(self.outcome.status, expected, "{:?}", self.outcome);
        self.outcome.objective
    }

    #[track_caller]
    pub fn assert_optimum(&self, expected: Option<f64>) {
        match (self.optimum(), expected) {
            (Some(found), Some(expected)) => assert_close(found, expected),
            (found, _) => assert_eq!(found, expected),
        }
    }
}

impl Instance {
    pub fn new(rows: usize, columns: usize) -> Self {
        Self { supplies: vec![vec![0; columns]; rows], arcs: Vec::new() }
    }

    pub fn rows(&self) -> usize {
        self.supplies.len()
    }

    pub fn columns(&self) -> usize {
        self.supplies[0].len()
    }

    pub fn index(&self, (row, column): Vertex) -> usize {
        row * self.columns() + column
    }

    pub fn vertices(&self) -> impl Iterator<Item = Vertex> + use<> {
        let columns = self.columns();
        (0..self.rows()).flat_map(move |row| (0..columns).map(move |column| (row, column)))
    }

    /// Every pair of a tail and a head that these kinds of arc can join.
    pub fn places(&self, kinds: &[ArcKind]) -> Vec<(Vertex, Vertex)> {
        let steps = || STEPS.iter().filter(|step| kinds.contains(&step.0));
        let moved =
            |tail: Vertex, down, right| (tail, (tail.0.wrapping_add_signed(down), tail.1.wrapping_add_signed(right)));
        let pairs = self.vertices().flat_map(|tail| steps().map(move |&(_, down, right)| moved(tail, down, right)));
        pairs.filter(|(_, head)| head.0 < self.rows() && head.1 < self.columns()).collect()
    }

    /// Adds an arc that is free and unlimited.
    pub fn open(&mut self, tail: Vertex, head: Vertex) -> &mut Arc {
        let cost = Cost::Linear { setup: 0.0, unit: 0.0 };
        let pricing = Pricing::BuiltIn;
        self.arcs.push(Arc { tail, head, lower: 0, capacity: UNLIMITED, minimum: 0, multiple: 1, cost, pricing });
        self.arcs.last_mut().unwrap()
    }

    pub fn send(&mut self, source: Vertex, sink: Vertex, amount: i64) {
        self.supplies[source.0][source.1] += amount;
        self.supplies[sink.0][sink.1] -= amount;
    }

    pub fn priced_by(&self, pricing: Pricing) -> Self {
        let arcs = self.arcs.iter().map(|arc| Arc { pricing, ..arc.clone() }).collect();
        Self { supplies: self.supplies.clone(), arcs }
    }

    pub fn grid(&self) -> Grid {
        let mut grid = Grid::new(self.rows(), self.columns()).unwrap();
        grid.set_supplies(&self.supplies.concat()).unwrap();
        for (tail, head) in self.places(&[ArcKind::Forward, ArcKind::Down]) {
            let kind = if tail.0 == head.0 { ArcKind::Forward } else { ArcKind::Down };
            grid.set_bounds(ArcId::new(kind, tail.0, tail.1), 0, 0).unwrap();
        }
        self.arcs.iter().for_each(|arc| arc.add_to(&mut grid).unwrap());
        grid
    }

    /// The cost of one flow for each arc, or `None` if they break a rule.
    pub fn price(&self, flows: &[i64]) -> Option<f64> {
        let mut left = self.supplies.concat();
        for (arc, flow) in self.arcs.iter().zip(flows) {
            left[self.index(arc.tail)] -= flow;
            left[self.index(arc.head)] += flow;
        }
        let arcs = || self.arcs.iter().zip(flows);
        let is_feasible = left.iter().all(|&left| left == 0) && arcs().all(|(arc, &flow)| arc.allows(flow));
        is_feasible.then(|| arcs().map(|(arc, &flow)| arc.cost_at(flow)).sum())
    }

    /// At least the cost of these flows with every part taken as positive.
    pub fn gross(&self, flows: &[i64]) -> f64 {
        let gross =
            |(arc, &flow): (&Arc, _)| arc.cost_at(flow).abs() + 2.0 * (-arc.cost.far_price()).max(0.0) * flow as f64;
        self.arcs.iter().zip(flows).map(gross).sum()
    }

    /// The least that any arc charges for its first unit, as "Tolerance" in docs/embedding.md defines it.
    fn least_first_unit(&self, asked: &HashMap<ArcId, BTreeSet<i64>>) -> f64 {
        let charge = |arc: &Arc| {
            if arc.pricing == Pricing::BuiltIn {
                return Some(arc.cost.at(1).abs() + arc.cost.revenue_of_first_unit());
            }
            let mut flows = asked.get(&arc.id())?.iter().copied();
            let (first, second) = (flows.next()?, flows.next()?);
            Some((arc.cost_at(second) - arc.cost_at(first)).abs() / (second - first) as f64)
        };
        self.arcs.iter().filter_map(charge).filter(|&charge| charge > 0.0).reduce(f64::min).unwrap_or(0.0)
    }

    /// Where the library's flow holds each arc.
    pub fn slots(&self) -> Vec<usize> {
        let slot = |id: ArcId| (id.kind as usize * self.rows() + id.row) * self.columns() + id.column;
        self.arcs.iter().map(|arc| slot(arc.id())).collect()
    }

    pub fn solve(&self) -> Solved {
        self.solve_on(&mut solver(Method::Automatic))
    }

    /// Solves, and checks all that can be checked without knowing the optimum.
    pub fn solve_on(&self, solver: &mut Solver) -> Solved {
        const UNWRITTEN: i64 = -7;
        let grid = self.grid();
        let arcs = self.arcs.iter().map(|arc| (arc.id(), arc)).collect::<HashMap<_, _>>();
        let mut flow = vec![UNWRITTEN; grid.flow_length()];
        let mut asked = HashMap::<_, BTreeSet<_>>::new();

        let oracle = |id, flow| {
            let arc = arcs[&id];
            assert_ne!(arc.pricing, Pricing::BuiltIn, "the oracle was asked for {id}");
            assert!((arc.lower..=arc.capacity).contains(&flow), "the oracle was asked for {flow} on {id}");
            assert!(asked.entry(id).or_default().insert(flow), "the oracle was asked twice for {flow} on {id}");
            arc.cost_at(flow)
        };

        let outcome = if self.arcs.iter().all(|arc| arc.pricing == Pricing::BuiltIn) {
            solver.solve(&grid, &mut flow)
        } else {
            solver.solve_with(&grid, oracle, &mut flow)
        };
        let outcome = outcome.unwrap();
        assert_eq!(outcome.statistics.oracle_calls as usize, asked.values().map(BTreeSet::len).sum::<usize>());

        let mut flows = Vec::new();
        let mut rounding_offset = 0.0;
        if let Some(objective) = outcome.objective {
            flows.extend(self.slots().into_iter().map(|slot| std::mem::take(&mut flow[slot])));
            assert!(flow.iter().all(|&rest| rest == 0), "a closed arc has a flow");
            rounding_offset =
                1e-5 * self.arcs.iter().zip(&flows).map(|(arc, &flow)| arc.cost_at(flow).abs()).sum::<f64>();
            assert!(self.price(&flows).is_some(), "the flow is not feasible");
            self.exact_price(&flows).assert_near(objective, &Exact::default());

            assert!(outcome.bound <= objective, "{outcome:?}");
            if outcome.status == Status::Optimal {
                let open = objective - outcome.bound;
                let gross = self.gross(&flows);
                let rounding = if gross == 0.0 { 1e-6 * self.least_first_unit(&asked) } else { 1e-12 * gross + 1e-11 };
                assert!(open <= 1e-9 * objective.abs() + rounding, "{outcome:?}");
            }
        } else {
            assert!(flow.iter().all(|&value| value == UNWRITTEN), "a flow was written without an objective");
        }

        Solved {
            outcome,
            flows,
            rounding_offset,
            most_calls_for_an_arc: asked.values().map(BTreeSet::len).max().unwrap_or(0),
        }
    }
}
