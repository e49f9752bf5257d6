//! Checks the numbers of the example that `docs/method.md` and its chapters trace.

use super::fixtures::ROUNDING_ERROR;
use super::labels::{ExactLabels, Labeller};
use super::messages::{Instructions, Kernel, MessagePassing};
use super::node::Node;
use super::relaxation::RootRelaxation;
use crate::faces::Problem;
use crate::math::Interval;
use crate::runtime::Monitor;
use crate::{ArcId, ArcKind, EndedBy, Grid, Solver};

/// A cutoff that deletes no label.
const HIGH_CUTOFF: f64 = 1000.0;

/// A plant and a shop over three periods. The inner faces are A₁, B₁, A₂ and B₂, in that order.
fn plant_and_shop() -> Grid {
    let mut grid = Grid::new(3, 3).unwrap();
    grid.set_supplies(&[80, 0, 0, 0, 0, 0, -20, -20, -40]).unwrap();
    grid.set_row_linear_costs(ArcKind::Down, 0..2, &[120.0, 120.0, 120.0, 60.0, 60.0, 60.0], &[0.0; 6]).unwrap();
    grid.set_row_linear_costs(ArcKind::Forward, 1..3, &[0.0; 4], &[1.0, 1.0, 2.0, 2.0]).unwrap();
    grid.set_row_bounds(ArcKind::Down, 0..1, &[0; 3], &[60; 3]).unwrap();
    grid
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= ROUNDING_ERROR, "found {found}, expected {expected}");
}

#[test]
fn each_step_gives_the_numbers_of_the_manual() {
    Monitor::untimed(&Default::default(), |monitor| {
        let (problem, _) = &Problem::of_grid(&plant_and_shop(), monitor).unwrap();
        let windows: Vec<_> = problem.inner_faces().map(|face| problem.ranges[problem.own_term(face)]).collect();
        assert_eq!(windows, [(20, 60), (20, 60), (40, 80), (40, 80)].map(|(lo, hi)| Interval::new(lo, hi)));

        let mut relaxation = RootRelaxation::default();
        let base = relaxation.solve(problem, f64::INFINITY, monitor).unwrap();
        assert_near(problem.constant + base, 380.0);
        assert_eq!(relaxation.values().as_slice()[1..], [60, 20, 60, 40]);
        assert_near(problem.constant + problem.cost(relaxation.values()), 480.0);

        let mut node = Node::default();
        node.reset(relaxation.ranges(), base, monitor).unwrap();
        node.label_with_windows(problem, monitor).unwrap();
        assert_eq!(Labeller::default().make_exact(problem, &mut node, 100, monitor).unwrap(), ExactLabels::Found);
        assert_eq!(node.labels.items[1..], [20, 40, 60, 20, 40, 60, 40, 60, 80, 40, 60, 80].map(Interval::point));

        let mut messages = MessagePassing::default();
        messages.prepare(problem, relaxation.reduced_costs(), &node, HIGH_CUTOFF, monitor).unwrap();
        let kernel = Kernel::detect(Instructions::Portable);
        let gain = messages.round(problem, &mut node, kernel, HIGH_CUTOFF, monitor).unwrap();
        assert_near(problem.constant + base + gain, 400.0);

        let remainders = [[24.8, 0.0, 40.0], [19.2, 0.0, 35.2], [0.0, 44.0, 16.0], [0.0, 44.0, 24.0]];
        for (face, remainders) in problem.inner_faces().zip(remainders) {
            for (belief, remainder) in messages.beliefs()[node.labels.span(face)].iter().zip(remainders) {
                assert_near(belief - node.face_bounds[face], remainder);
            }
        }
    });
}

#[test]
fn the_messages_end_the_solve_at_the_optimum_of_the_manual() {
    let grid = plant_and_shop();
    let mut flow = vec![0; grid.flow_length()];
    let outcome = Solver::new().solve(&grid, &mut flow).unwrap();
    assert_eq!((outcome.objective, outcome.statistics.ended_by), (Some(400.0), EndedBy::MessagePassing));
    let orders = |row| [0, 1, 2].map(|period| flow[grid.flow_index(ArcId::new(ArcKind::Down, row, period))]);
    assert_eq!([0, 1].map(orders), [[40, 0, 40]; 2]);
}
