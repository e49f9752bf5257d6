//! What must not change the answer: how a grid is drawn, the processor, the threads, and earlier solves.

use crate::reference::chains::{chain, tight_chain};
use crate::reference::coverage::Coverage;
use crate::reference::dice::{Dice, for_all};
use crate::reference::instance::{Instance, Solved};
use crate::reference::random_grids::{Variety, random_grid, tiny_grid};
use crate::reference::{assert_close, solver};
use gridflow::{EndedBy, Instructions, Method, Status};
use std::cell::RefCell;

/// Too large to enumerate, or else tiny.
fn any_instance(dice: &mut Dice) -> Instance {
    let variety = dice.pick(&[Variety::Linear, Variety::Concave, Variety::OrderRules]);
    match dice.between(0, 2) {
        0 => tiny_grid(dice, variety),
        1 => {
            let shape = dice.pick(&[(2, 12), (3, 7), (4, 5)]);
            random_grid(dice, shape, 20, variety)
        }
        _ => {
            let stages = dice.size(1, 3);
            let mut chain = chain(dice, stages, 10, 12);
            chain.complicate(dice, 12, variety);
            chain
        }
    }
}

#[test]
fn twins_have_the_same_optimum() {
    for_all(120, any_instance, |instance| {
        let expected = instance.solve().outcome;
        assert!(matches!(expected.status, Status::Optimal | Status::Infeasible | Status::Unbounded));
        for twin in instance.twins() {
            let found = twin.solve().outcome;
            assert_eq!(found.status, expected.status, "{twin:?}");
            assert_close(found.objective.unwrap_or(0.0), expected.objective.unwrap_or(0.0));
        }
    });
}

/// Checks that each generated instance has one flow, and returns what its solves reached.
fn check_one_flow(cases: u32, generate: impl Fn(&mut Dice) -> Instance) -> Coverage {
    let coverage = Coverage::default();
    for_all(cases, generate, |instance| assert_same_flow(instance, &coverage.solve(instance)));
    coverage
}

fn assert_same_flow(instance: &Instance, expected: &Solved) {
    assert_ne!(expected.outcome.status, Status::TimeLimit);
    for (instructions, threads) in
        [(Instructions::Portable, 1), (Instructions::Avx2, 1), (Instructions::Portable, 2), (Instructions::Avx512, 2)]
    {
        let mut solver = solver(Method::Automatic);
        solver.limit_instructions(instructions);
        solver.set_threads(threads).unwrap();
        let found = instance.solve_on(&mut solver);
        assert_eq!(found.outcome.status, expected.outcome.status);
        assert_eq!(found.outcome.statistics.ended_by, expected.outcome.statistics.ended_by);
        assert_eq!(found.flows, expected.flows, "with {instructions:?} on {threads} threads");
    }
}

#[test]
fn the_flow_does_not_depend_on_instructions_or_threads() {
    check_one_flow(200, any_instance).assert_ended_by(EndedBy::MessagePassing, 5);
}

#[test]
fn zones_and_branching_break_ties_alike_on_any_instructions_and_threads() {
    let with_ties = |dice: &mut Dice| {
        let most = dice.pick(&[20, 1000]);
        let mut chain = tight_chain(dice, 3, 12, most);
        chain.orders().for_each(|order| _ = order.costing(4.0 * most as f64, 0.0));
        chain.stocks().for_each(|stock| _ = stock.costing(0.0, 1.0));
        chain
    };
    check_one_flow(8, with_ties).assert_ended_by(EndedBy::Zones, 50);
    check_one_flow(4, |dice| with_ties(dice).with_idle_stages(4)).assert_ended_by(EndedBy::Branching, 25);
}

/// Its layers are wide enough to be shared between two threads.
#[test]
fn a_long_proof_by_zones_has_one_flow() {
    check_one_flow(2, |dice| tight_chain(dice, 4, 24, 1000)).assert_ended_by(EndedBy::Zones, 50);
}

#[test]
fn a_used_solver_finds_the_flow_of_a_new_one() {
    let used = RefCell::new(solver(Method::Automatic));
    for_all(600, any_instance, |instance| {
        let found = instance.solve_on(&mut used.borrow_mut());
        let expected = instance.solve();
        assert_eq!((found.outcome.status, found.flows), (expected.outcome.status, expected.flows));
    });
}
