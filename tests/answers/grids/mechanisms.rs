//! No mechanism is needed for the right answer, and a solve names the method that ended it.

use crate::reference::chains::{chain, over_all_stocks, tight_chain};
use crate::reference::coverage::Coverage;
use crate::reference::dice::Dice;
use crate::reference::instance::Instance;
use crate::reference::item::{plan_of, solved};
use crate::reference::random_grids::Variety;
use crate::reference::solver;
use gridflow::Field::{BacklogCost, Capacity, Demand, OpeningStock, SetupCost};
use gridflow::{EndedBy, Mechanism, Method, Solver, Status};

/// A prime near a billion, which makes far more values than the search can list.
const LARGE: i64 = 999_999_937;

/// Chains that between them reach every mechanism, each with its optimum.
fn chains() -> Vec<(Instance, Option<f64>)> {
    let dice = &mut Dice::seeded(1);
    let mut chains = vec![chain(dice, 1, 20, 9), chain(dice, 2, 8, 5)];
    let mut with_demands = chain(&mut Dice::seeded(3), 2, 8, 5);
    with_demands.add_inner_demands(&mut Dice::seeded(3), 3);
    chains.push(with_demands);
    chains.extend(
        [(1, 20, 9), (1, 100, 9), (1, 520, 4)].map(|(stages, periods, most)| tight_chain(dice, stages, periods, most)),
    );
    // A backward arc at the supplier, which no flow needs, takes a stage to the program for two rows.
    for long in [4, 5] {
        let mut stage = chains[long].clone();
        stage.open((0, 1), (0, 0));
        chains.push(stage);
    }
    for (stages, periods, most) in [(1, 30, 12), (2, 10, 8)].into_iter().cycle().take(16) {
        let mut with_rules = chain(dice, stages, periods, most);
        with_rules.complicate(dice, most, Variety::OrderRules);
        chains.push(with_rules);
    }
    let mut with_optima: Vec<_> = chains.into_iter().map(|chain| (chain.clone(), over_all_stocks(&chain))).collect();

    let mut long_serial = Instance::new(3, 44);
    (0..44).for_each(|period| long_serial.send((0, 0), (2, period), 1));
    long_serial.arcs = chain(dice, 2, 44, 1).arcs;
    with_optima.push((long_serial.clone(), over_all_stocks(&long_serial)));

    for _ in 0..4 {
        let tight = tight_chain(dice, 2, 20, 20);
        let optimum = over_all_stocks(&tight);
        with_optima.extend([tight.scaled(LARGE), tight.with_idle_stages(5), tight].map(|twin| (twin, optimum)));
    }
    let swept = tight_chain(&mut Dice::seeded(16), 3, 14, 6);
    with_optima.push((swept.with_idle_stages(4), over_all_stocks(&swept)));

    // These have too many stocks for the plain program, so the reference is the same chain drawn the other way round.
    for minimum in [0, 0, 1200] {
        let mut wide = tight_chain(dice, 3, 12, 1000);
        wide.orders().filter(|order| order.tail.0 == 0 && order.tail.1 < 8).for_each(|order| order.minimum = minimum);
        let optimum = wide.reversed().solve().optimum();
        with_optima.push((wide, optimum));
    }
    let wide = tight_chain(&mut Dice::seeded(1), 3, 12, 1000);
    with_optima.push((wide.with_idle_stages(4), wide.solve().optimum()));
    with_optima
}

/// Solves each chain twice, and then under a cutoff just below its optimum.
fn check_all(chains: &[(Instance, Option<f64>)], solver: &mut Solver) {
    for (chain, optimum) in chains {
        solver.set_cutoff(f64::INFINITY).unwrap();
        chain.solve_on(solver).assert_optimum(*optimum);

        let grid = chain.grid();
        let mut flow = vec![0; grid.flow_length()];
        let outcomes = [(); 2].map(|()| solver.solve(&grid, &mut flow).unwrap());
        assert_eq!(outcomes[0].objective, outcomes[1].objective);
        if let Some(objective) = outcomes[0].objective {
            solver.set_cutoff(objective - 1e-3 * objective.abs()).unwrap();
            assert_eq!(solver.solve(&grid, &mut flow).unwrap().status, Status::Cutoff);
        }
    }
}

#[test]
fn the_optimum_is_the_same_with_any_mechanism_off() {
    let chains = chains();
    let all_on = &mut solver(Method::Automatic);
    check_all(&chains, all_on);

    // Only a long proof comes to iterative deepening and its cuts, which have the next test to themselves. Long price
    // lists and the integer search are tested on plans, in `plans/small_plans.rs`.
    let elsewhere = [Mechanism::Deepening, Mechanism::Cuts, Mechanism::UsefulSources, Mechanism::IntegerSearch];
    for &mechanism in Mechanism::ALL.iter().filter(|mechanism| !elsewhere.contains(mechanism)) {
        assert!(all_on.has_used(mechanism), "no chain reaches {mechanism:?}");
        let without = &mut solver(Method::Automatic);
        without.switch_off(mechanism);
        check_all(&chains, without);
        assert!(!without.has_used(mechanism));
    }
}

/// With no heuristic to lower the cutoff, the zones' first proofs give up, and iterative deepening takes over.
#[test]
fn iterative_deepening_finds_the_optimum() {
    let coverage = Coverage::default();
    for seed in 0..4 {
        let chain = tight_chain(&mut Dice::seeded(seed), 3, 20, 1000);
        let solver = &mut solver(Method::Automatic);
        solver.switch_off(Mechanism::Decoding);
        solver.switch_off(Mechanism::ZoneBeams);
        let solved = chain.solve_on(solver);
        solved.assert_optimum(chain.solve().optimum());
        coverage.count(solver, solved.outcome.statistics.ended_by);
    }
    coverage.assert_used(Mechanism::Deepening, 50);
    coverage.assert_used(Mechanism::Cuts, 25);
}

fn ended_by(instance: &Instance, set_up: impl FnOnce(&mut Solver)) -> EndedBy {
    let solver = &mut solver(Method::Automatic);
    set_up(solver);
    instance.solve_on(solver).outcome.statistics.ended_by
}

#[test]
fn a_solve_names_the_method_that_ended_it() {
    let dice = &mut Dice::seeded(1);
    let mut one_stage = chain(dice, 1, 12, 20);
    assert_eq!(ended_by(&one_stage, |_| {}), EndedBy::OneStage);
    assert_eq!(ended_by(&one_stage, |solver| solver.set_method(Method::Paper)), EndedBy::Sweep);
    one_stage.add_backlog(dice);
    assert_eq!(ended_by(&one_stage, |_| {}), EndedBy::OneStage);
    one_stage.stocks().for_each(|stock| _ = stock.costing(1.0, 0.5));
    assert_eq!(ended_by(&one_stage, |_| {}), EndedBy::TwoRows);

    let mut serial = chain(dice, 3, 12, 20);
    assert_eq!(ended_by(&serial, |_| {}), EndedBy::SerialRecursion);
    assert_eq!(ended_by(&serial, |solver| solver.set_cutoff(1.0).unwrap()), EndedBy::DualAscent);
    serial.add_backlog(dice);
    assert_eq!(ended_by(&serial, |_| {}), EndedBy::MessagePassing);
    serial.orders().for_each(|order| _ = order.costing(0.0, dice.tenths(1, 9)));
    assert_eq!(ended_by(&serial, |_| {}), EndedBy::Relaxation);
    serial.orders().for_each(|order| order.capacity = 1);
    assert_eq!(ended_by(&serial, |_| {}), EndedBy::NoSearch);

    let tight = tight_chain(dice, 3, 16, 1000);
    assert_eq!(ended_by(&tight, |_| {}), EndedBy::Zones);
    assert_eq!(ended_by(&tight, |solver| solver.switch_off(Mechanism::Zones)), EndedBy::Branching);
}

#[test]
fn a_plan_names_the_method_that_found_its_orders() {
    let ended_by = |plan| solved(&plan, &mut Solver::new()).0.statistics.ended_by;
    let shop: [(_, &[f64]); 2] = [(Demand, &[20.0, 20.0, 40.0]), (SetupCost, &[60.0])];
    assert_eq!(ended_by(plan_of(&[&shop])), EndedBy::OneStage);
    let with_backlog = [shop[0], shop[1], (BacklogCost, &[2.0]), (OpeningStock, &[25.0])];
    assert_eq!(ended_by(plan_of(&[&with_backlog])), EndedBy::OneStage);
    assert_eq!(ended_by(plan_of(&[&[(SetupCost, &[120.0])], &shop])), EndedBy::SerialRecursion);
    assert_eq!(ended_by(plan_of(&[&[(Capacity, &[10.0])], &shop])), EndedBy::NoSearch);
}
