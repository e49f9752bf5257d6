//! Setups that are fixed open or closed, against the model `minimum * y <= x <= capacity * y` with y given.

use crate::reference::chains::{chain, tight_chain};
use crate::reference::coverage::Coverage;
use crate::reference::dice::{Dice, for_all};
use crate::reference::enumeration::{cheapest_flow_by, on_cycles};
use crate::reference::exact::{Exact, Total};
use crate::reference::instance::{Arc, Cost, Instance, Pricing};
use crate::reference::random_grids::{Variety, random_cost, tiny_grid};
use crate::reference::{assert_at_most, assert_close, cancelled_solver, solver};
use gridflow::SetupFixing::{Closed, Free, Open};
use gridflow::{ArcId, ArcKind, ComplexityClass, EndedBy, ErrorKind, Explanation, Grid, Method, Outcome, SetupFixing};
use gridflow::{Solver, Status, UNLIMITED};
use std::collections::{BTreeMap, HashSet};
use std::ops::ControlFlow;
use std::sync::mpsc::channel;

/// The most that an arc on a cycle may carry, so that enumeration sees every flow.
const MOST_ON_A_CYCLE: i64 = 6;

/// An instance at one node of a caller's branch and bound.
#[derive(Debug)]
struct Node {
    instance: Instance,
    fixings: BTreeMap<ArcId, SetupFixing>,
}

impl Node {
    /// Fixes about `percent` of the arcs, and most of those open.
    fn draw(dice: &mut Dice, instance: Instance, percent: i64) -> Self {
        let mut fix = || if dice.chance(percent) { dice.pick(&[Open, Open, Open, Closed]) } else { Free };
        let fixings = instance.arcs.iter().map(|arc| (arc.id(), fix())).collect();
        Self { instance, fixings }
    }

    /// Fixes only orders, and closes none in the first period.
    fn of_chain(dice: &mut Dice, instance: Instance) -> Self {
        let mut node = Self::draw(dice, instance, 30);
        for (id, fixing) in &mut node.fixings {
            if id.kind != ArcKind::Down || (id.column == 0 && *fixing == Closed) {
                *fixing = Free;
            }
        }
        node
    }

    fn fix(&self, grid: &mut Grid) {
        self.instance.arcs.iter().for_each(|arc| grid.set_setup_fixing(arc.id(), self.fixings[&arc.id()]).unwrap());
    }

    fn grid(&self) -> Grid {
        let mut grid = self.instance.grid();
        self.fix(&mut grid);
        grid
    }

    /// The instance with the bounds that the fixed values of y leave.
    fn restricted(&self) -> Instance {
        let mut instance = self.instance.clone();
        for arc in &mut instance.arcs {
            match self.fixings[&arc.id()] {
                Free => {}
                Open => arc.lower = arc.lower.max(arc.minimum),
                Closed => arc.capacity = 0,
            }
        }
        instance
    }

    /// What an arc pays for an open setup that makes nothing.
    fn idle_setup(&self, arc: &Arc, flow: i64) -> f64 {
        match &arc.cost {
            _ if flow > 0 || self.fixings[&arc.id()] != Open || arc.pricing != Pricing::BuiltIn => 0.0,
            Cost::Linear { setup, .. } | Cost::Tiered { setup, .. } | Cost::Power { setup, .. } => *setup,
            Cost::Piecewise { fixed, .. } => fixed[0],
        }
    }

    fn ceiling(&self) -> i64 {
        let supply: i64 = self.instance.supplies.concat().iter().filter(|&&supply| supply > 0).sum();
        let limited = self.instance.arcs.iter().map(|arc| arc.capacity).filter(|&capacity| capacity < UNLIMITED);
        limited.fold(supply, i64::max)
    }

    fn optimum(&self) -> Option<f64> {
        cheapest_flow_by(&self.restricted(), self.ceiling(), |arc, x| arc.cost_at(x) + self.idle_setup(arc, x))
    }

    /// The optimum of a chain with linear costs, from a grid with no fixings in which the open setups cost nothing.
    fn optimum_without_fixings(&self) -> Option<f64> {
        let mut instance = self.restricted();
        let mut constant = 0.0;
        for arc in &mut instance.arcs {
            let Cost::Linear { setup, unit } = arc.cost else { panic!("the cost is not linear") };
            let paid = self.idle_setup(arc, 0);
            constant += paid;
            arc.costing(setup - paid, unit);
        }
        instance.solve().optimum().map(|optimum| optimum + constant)
    }

    fn oracle(&self) -> impl FnMut(ArcId, i64) -> f64 {
        let mut asked = HashSet::new();
        move |id, flow| {
            let arc = self.instance.arcs.iter().find(|arc| arc.id() == id).unwrap();
            assert!((arc.lower..=arc.capacity).contains(&flow), "the oracle was asked for {flow} on {id}");
            assert!(asked.insert((id, flow)), "the oracle was asked twice for {flow} on {id}");
            arc.cost_at(flow)
        }
    }

    /// Solves the grid, and checks that any flow is legal and costs what the outcome says.
    fn solve(&self, solver: &mut Solver, grid: &Grid) -> (Outcome, Vec<i64>) {
        let mut flow = vec![0; grid.flow_length()];
        let outcome = if self.instance.arcs.iter().all(|arc| arc.pricing == Pricing::BuiltIn) {
            solver.solve(grid, &mut flow).unwrap()
        } else {
            solver.solve_with(grid, self.oracle(), &mut flow).unwrap()
        };
        if let Some(objective) = outcome.objective {
            let flows: Vec<_> = self.instance.slots().iter().map(|&slot| flow.get(slot).map_or(0, |&x| x)).collect();
            let idle: f64 = self.instance.arcs.iter().zip(&flows).map(|(arc, &x)| self.idle_setup(arc, x)).sum();
            assert_close(objective, self.restricted().price(&flows).expect("the flow is legal") + idle);
            assert_close(solver.price_with(grid, self.oracle(), &flow).unwrap(), objective);
            assert!(outcome.bound <= objective, "{outcome:?}");
        }
        (outcome, flow)
    }

    /// The solver finds this optimum, and a cutoff on either side of it has its effect. Returns the optimal flow.
    fn assert_optimum(&self, solver: &mut Solver, grid: &Grid, optimum: Option<f64>) -> Vec<i64> {
        let (outcome, flow) = self.solve(solver, grid);
        let Some(optimum) = optimum else {
            assert_eq!(outcome.status, Status::Infeasible);
            return flow;
        };
        assert_eq!(outcome.status, Status::Optimal);
        assert_close(outcome.objective.unwrap(), optimum);
        assert_close(outcome.bound, optimum);

        let margin = 1e-8 * (1.0 + optimum.abs());
        for (cutoff, status) in [(optimum - margin, Status::Cutoff), (optimum + margin, Status::Optimal)] {
            solver.set_cutoff(cutoff).unwrap();
            let (outcome, _) = self.solve(solver, grid);
            assert_eq!(outcome.status, status);
            assert_at_most(outcome.bound, optimum);
        }
        solver.set_cutoff(f64::INFINITY).unwrap();
        flow
    }
}

/// A tiny grid of any orientation, in which some arcs have no capacity and some setups are negative.
fn tiny_node(dice: &mut Dice, variety: Variety) -> Node {
    let mut instance = tiny_grid(dice, variety);
    let cycles = on_cycles(&instance);
    for (arc, is_on_cycle) in instance.arcs.iter_mut().zip(cycles) {
        if is_on_cycle {
            arc.capacity = arc.capacity.min(MOST_ON_A_CYCLE).max(arc.lower);
        }
        if arc.lower == 0 && arc.pricing == Pricing::BuiltIn && dice.chance(4) {
            arc.capacity = 0;
        }
        if variety >= Variety::Piecewise && arc.pricing == Pricing::BuiltIn && dice.chance(15) {
            let [fixed, prices] = [dice.tenths(-9, 9), dice.tenths(-1, 4)].map(|value| vec![value]);
            arc.cost = Cost::Piecewise { starts: vec![0], fixed, prices };
        }
        if let Cost::Piecewise { fixed, .. } = &mut arc.cost {
            fixed[0] *= dice.pick(&[1.0, 1.0, -1.0]);
        }
    }
    let percent = dice.pick(&[15, 30, 60]);
    Node::draw(dice, instance, percent)
}

#[test]
fn fixed_setups_agree_with_enumeration() {
    for variety in [Variety::Linear, Variety::Piecewise, Variety::OrderRules] {
        for_all(
            400,
            |dice| tiny_node(dice, variety),
            |node| _ = node.assert_optimum(&mut solver(Method::Automatic), &node.grid(), node.optimum()),
        );
    }
}

/// All that the getters say of the arcs of an instance.
fn read_back(grid: &Grid, instance: &Instance) -> String {
    let read = |id| (grid.bounds(id), grid.order_rules(id), [0, 1, 2, 5, 30].map(|flow| grid.cost(id, flow)));
    format!("{} {:?}", grid.flow_length(), instance.arcs.iter().map(|arc| read(arc.id())).collect::<Vec<_>>())
}

#[test]
fn a_fixing_outlasts_new_data_and_freeing_restores_the_arc() {
    let generate = |dice: &mut Dice| {
        let node = tiny_node(dice, Variety::OrderRules);
        let mut earlier = node.instance.clone();
        for arc in &mut earlier.arcs {
            arc.cost = random_cost(dice, 0, 4, Variety::Piecewise);
            arc.pricing = Pricing::BuiltIn;
            arc.lower = dice.between(0, 1);
            arc.capacity = arc.lower + dice.between(0, 5);
            arc.minimum = dice.between(0, 1);
        }
        (Node::draw(dice, earlier, 60), node)
    };
    for_all(400, generate, |(earlier, node)| {
        let solver = &mut solver(Method::Automatic);
        let plain = node.instance.grid();
        let mut grid = earlier.grid();
        node.fix(&mut grid);
        for arc in &node.instance.arcs {
            grid.set_oracle_cost(arc.id(), &[]).unwrap();
            arc.add_to(&mut grid).unwrap();
            assert_eq!(grid.setup_fixing(arc.id()), Ok(node.fixings[&arc.id()]));
        }
        assert_eq!(read_back(&grid, &node.instance), read_back(&plain, &node.instance));
        node.assert_optimum(solver, &grid.clone(), node.optimum());
        node.solve(solver, &grid);

        // The same solver must not reuse what it has worked out under the fixings.
        let fixings = node.fixings.keys().map(|&id| (id, Free)).collect();
        let freed = Node { instance: node.instance.clone(), fixings };
        freed.fix(&mut grid);
        assert_eq!(read_back(&grid, &node.instance), read_back(&plain, &node.instance));
        let [found, expected] = [&grid, &plain].map(|grid| freed.solve(solver, grid));
        assert_eq!((found.0.objective, found.1), (expected.0.objective, expected.1));
    });
}

#[test]
fn whole_rows_of_new_bounds_and_costs_keep_the_fixings() {
    let generate = |dice: &mut Dice| {
        let instance = tight_chain(dice, 2, 3, 4);
        let mut node = Node::of_chain(dice, instance);
        node.instance.orders().for_each(|order| order.minimum = dice.between(0, 3));
        node
    };
    for_all(100, generate, |node| {
        let mut grid = node.grid();
        let orders = || (0..6).map(|k| ArcId::new(ArcKind::Down, k / 3, k % 3));
        let capacities: Vec<_> = orders().map(|id| grid.bounds(id).unwrap().1).collect();
        let linear = |id| match node.instance.arcs.iter().find(|arc| arc.id() == id).unwrap().cost {
            Cost::Linear { setup, unit } => (setup, unit),
            _ => panic!("the cost is not linear"),
        };
        let (setups, units): (Vec<_>, Vec<_>) = orders().map(linear).unzip();

        orders().for_each(|id| grid.set_tiered_cost(id, 99.0, &[0, 2], &[7.0, 5.0]).unwrap());
        grid.set_row_bounds(ArcKind::Down, 0..2, &[1; 6], &[1; 6]).unwrap();
        grid.set_row_bounds(ArcKind::Down, 0..2, &[0; 6], &capacities).unwrap();
        grid.set_row_linear_costs(ArcKind::Down, 0..1, &setups[..3], &units[..3]).unwrap();
        grid.set_row_linear_costs(ArcKind::Down, 1..2, &setups[3..], &units[3..]).unwrap();
        assert_eq!(read_back(&grid, &node.instance), read_back(&node.instance.grid(), &node.instance));
        node.assert_optimum(&mut solver(Method::Automatic), &grid, node.optimum());
    });
}

#[test]
fn fixings_keep_the_special_cases() {
    type Shape = fn(&mut Dice) -> Instance;
    // The serial recursion hands some grids over in any case, such as those where holding is nearly free.
    let shapes: [(Shape, _, _); 3] = [
        (|dice| chain(dice, 1, 52, 90), EndedBy::OneStage, 100),
        (|dice| tight_chain(dice, 1, 20, 30), EndedBy::OneStage, 100),
        (|dice| chain(dice, 3, 12, 90), EndedBy::SerialRecursion, 70),
    ];
    for (shape, method, percent) in shapes {
        let coverage = Coverage::default();
        let generate = |dice: &mut Dice| {
            let instance = shape(dice);
            Node::of_chain(dice, instance)
        };
        for_all(50, generate, |node| {
            let solver = &mut solver(Method::Automatic);
            let (outcome, _) = node.solve(solver, &node.grid());
            if outcome.status != Status::Infeasible {
                coverage.count(solver, outcome.statistics.ended_by);
            }
            node.assert_optimum(solver, &node.grid(), node.optimum_without_fixings());
        });
        coverage.assert_ended_by(method, percent);
    }
}

#[test]
fn the_dual_ascent_counts_the_open_setups() {
    let coverage = Coverage::default();
    let generate = |dice: &mut Dice| {
        let instance = chain(dice, 3, 12, 90);
        Node::of_chain(dice, instance)
    };
    for_all(50, generate, |node| {
        let optimum = node.optimum_without_fixings().unwrap();
        let solver = &mut solver(Method::Automatic);
        solver.set_cutoff(0.95 * optimum).unwrap();
        let (outcome, _) = node.solve(solver, &node.grid());
        assert_eq!(outcome.status, Status::Cutoff);
        assert_at_most(outcome.bound, optimum);
        coverage.count(solver, outcome.statistics.ended_by);
    });
    coverage.assert_ended_by(EndedBy::DualAscent, 80);
}

#[test]
fn progress_gaps_and_starts_count_the_open_setups() {
    let generate = |dice: &mut Dice| {
        let instance = tight_chain(dice, 3, 8, 30);
        Node::of_chain(dice, instance)
    };
    for_all(40, generate, |node| {
        let grid = node.grid();
        let optimum = node.optimum_without_fixings();
        let flow = node.assert_optimum(&mut solver(Method::Automatic), &grid, optimum);
        let Some(optimum) = optimum else { return };

        let (sender, reports) = channel();
        let solver = &mut solver(Method::Automatic);
        solver.set_gap(0.02).unwrap();
        solver.set_progress(move |progress| {
            sender.send(progress).unwrap();
            ControlFlow::Continue(())
        });
        solver.set_start(&flow).unwrap();
        node.solve(solver, &grid);
        assert_close(reports.try_recv().unwrap().best, optimum);

        let (outcome, _) = node.solve(solver, &grid);
        assert_at_most(0.98 * outcome.objective.unwrap(), outcome.bound);
        assert_at_most(outcome.bound, optimum);
        for report in reports.try_iter() {
            assert_at_most(report.bound, optimum);
            assert_at_most(optimum, report.best);
        }

        let stopped = &mut cancelled_solver();
        stopped.set_start(&flow).unwrap();
        assert_close(node.solve(stopped, &grid).0.objective.unwrap(), optimum);
    });
}

#[test]
fn an_open_setup_may_cancel_against_a_revenue() {
    let coverage = Coverage::default();
    let generate = |dice: &mut Dice| {
        let stages = dice.size(1, 2);
        let instance = chain(dice, stages, 3, 3);
        let mut node = Node::of_chain(dice, instance);
        let huge = dice.pick(&[1e9, 1e15, 1e30]);
        let demand = node.instance.supplies[0][0] + 1;
        node.instance.send((0, 0), (stages, 0), 1);

        // All the demand passes through the first order, which pays either a huge setup or a huge price, and earns the
        // other.
        node.instance.arcs.iter_mut().filter(|arc| arc.tail.0 == 0 && arc.head.0 == 0).for_each(|arc| arc.capacity = 0);
        let sign = dice.pick(&[1.0, -1.0]);
        let first = &mut node.instance.arcs[0];
        first.cost =
            Cost::Piecewise { starts: vec![0], fixed: vec![sign * huge * demand as f64], prices: vec![-sign * huge] };
        node.fixings.insert(first.id(), Open);
        node
    };
    for_all(100, generate, |node| {
        let price = |arc: &Arc, flow| arc.exact_cost(flow).plus(&Exact::of(node.idle_setup(arc, flow)));
        let optimum = cheapest_flow_by(&node.restricted(), node.ceiling(), price).unwrap();
        let solver = &mut solver(Method::Automatic);
        let outcome = solver.solve(&node.grid(), &mut [0; 18]).unwrap();
        optimum.assert_is_proved_by(&outcome, &Exact::default());
        coverage.count(solver, outcome.statistics.ended_by);
    });
    coverage.assert_ended_by(EndedBy::ExactProof, 20);
}

const SECOND_ORDER: ArcId = ArcId::new(ArcKind::Down, 0, 1);

/// One stage with demands of 15 and 5, and the flow that orders all 20 at once.
fn two_periods() -> (Grid, [i64; 8]) {
    let mut grid = Grid::new(2, 2).unwrap();
    grid.set_supplies(&[20, 0, -15, -5]).unwrap();
    (grid, [0, 0, 5, 0, 20, 0, 0, 0])
}

#[test]
fn a_fixing_that_leaves_its_arc_no_flow_is_infeasible_and_names_the_arc() {
    let return_arc = ArcId::new(ArcKind::Up, 0, 1);
    let cases = [
        (SECOND_ORDER, Closed, (1, 9), (0, 1)),
        (SECOND_ORDER, Open, (0, 4), (5, 1)),
        (SECOND_ORDER, Open, (0, 7), (5, 4)),
        (SECOND_ORDER, Open, (0, UNLIMITED), (i64::MAX, 1)),
        (return_arc, Open, (0, 0), (1, 1)),
    ];
    for (arc, fixing, (lower, capacity), (minimum, multiple)) in cases {
        let (mut grid, flow) = two_periods();
        grid.set_setup_fixing(arc, fixing).unwrap();
        grid.set_bounds(arc, lower, capacity).unwrap();
        grid.set_order_rules(arc, minimum, multiple).unwrap();

        let mut solver = Solver::new();
        solver.set_start(&flow).unwrap();
        let outcome = solver.solve(&grid, &mut [0; 8]).unwrap();
        assert_eq!((outcome.status, outcome.statistics.start_ignored), (Status::Infeasible, true));
        let explanation = solver.explanation().unwrap();
        assert!(matches!(*explanation, Explanation::Fixing(named, how) if (named, how) == (arc, fixing)));
        assert!(explanation.to_string().contains(&arc.to_string()));
        assert_eq!(solver.price(&grid, &flow).unwrap_err().kind(), ErrorKind::Violation);

        grid.set_setup_fixing(arc, Free).unwrap();
        assert_eq!(solver.solve(&grid, &mut [0; 8]).unwrap().status, Status::Optimal);
    }
}

#[test]
fn a_closed_setup_does_not_let_the_other_diagonal_open() {
    let (mut grid, _) = two_periods();
    let [falling, rising] = [ArcKind::DownForward, ArcKind::DownBackward].map(|kind| ArcId::new(kind, 0, 0));
    grid.set_bounds(falling, 0, 9).unwrap();
    grid.set_setup_fixing(falling, Closed).unwrap();
    assert_eq!(grid.set_bounds(rising, 0, 9).unwrap_err().kind(), ErrorKind::Value);
}

#[test]
fn the_class_is_that_of_the_arcs_with_their_fixings_applied() {
    let class_with = |change: fn(&mut Grid) -> Result<(), gridflow::Error>| {
        let (mut grid, _) = two_periods();
        change(&mut grid).unwrap();
        [Free, Open, Closed].map(|fixing| {
            grid.set_setup_fixing(SECOND_ORDER, fixing).unwrap();
            grid.complexity().unwrap().class == ComplexityClass::Polynomial
        })
    };
    assert_eq!(class_with(|grid| grid.set_order_rules(SECOND_ORDER, 5, 1)), [false, true, true]);
    assert_eq!(class_with(|grid| grid.set_order_rules(SECOND_ORDER, 0, 5)), [false, false, true]);
    assert_eq!(class_with(|grid| grid.set_tiered_cost(SECOND_ORDER, 1e9, &[0, 1, 2], &[0.3, 0.2, 0.1])), [true; 3]);

    let negative_setup = |grid: &mut Grid| grid.set_piecewise_cost(SECOND_ORDER, &[0, 9], &[-5.0, 4.0], &[2.0, 1.0]);
    assert_eq!(class_with(negative_setup), [false, true, true]);
    let free_first_unit = |grid: &mut Grid| grid.set_piecewise_cost(SECOND_ORDER, &[0, 2], &[9.0, 9.0], &[0.0, 1.0]);
    assert_eq!(class_with(free_first_unit), [true, false, true]);
}
