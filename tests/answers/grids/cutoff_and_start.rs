//! A cutoff or a start changes what is handed out, and never what the optimum is. Other tests vouch for that optimum.

use crate::reference::chains::{chain, tight_chain};
use crate::reference::dice::{Dice, for_all};
use crate::reference::instance::{Cost, Instance, PLAIN_ORACLE, Pricing, Solved};
use crate::reference::random_grids::{Variety, tiny_grid};
use crate::reference::{assert_at_most, assert_close, solver};
use gridflow::{CancelToken, ErrorKind, Method, Solver, Status};
use std::time::Duration;

/// With any of: deliveries to the supplier, backlog, closed arcs, setups on stock and prices under 0.
fn unlimited_chain(dice: &mut Dice, stages: usize, periods: usize) -> Instance {
    let mut instance = chain(dice, stages, periods, 30);
    if dice.chance(40) {
        for period in 1..periods {
            let delivery = dice.between(0, -instance.supplies[stages][period]);
            instance.send((0, dice.size(0, period)), (0, 0), delivery);
        }
    }
    let [closed, odd] = [4, 15].map(|most| dice.pick(&[0, most]));
    for arc in &mut instance.arcs {
        if dice.chance(odd) {
            arc.costing(dice.tenths(0, 40), dice.tenths(-1, 2));
        }
    }
    if dice.chance(40) {
        instance.add_backlog(dice);
    }
    instance.arcs.retain(|_| !dice.chance(closed));
    instance
}

/// A grid for any of the methods: the special cases, one chain, the zones, or branching.
fn any_grid(dice: &mut Dice) -> Instance {
    let (stages, periods) = dice.pick(&[(1, 12), (1, 70), (2, 14), (3, 10), (4, 12), (7, 5)]);
    let mut instance = match dice.between(0, 6) {
        0 | 1 => return tiny_grid(dice, Variety::OrderRules),
        2 | 3 => unlimited_chain(dice, stages, periods),
        _ => tight_chain(dice, stages.min(3), periods, 30),
    };
    let has_backlog = instance.arcs.iter().any(|arc| arc.head.1 < arc.tail.1);
    if stages * periods <= 40 && !has_backlog && dice.chance(50) {
        let variety = dice.pick(&[Variety::Concave, Variety::OrderRules]);
        instance.complicate(dice, 30, variety);
    }
    if dice.chance(25) { instance.priced_by(PLAIN_ORACLE) } else { instance }
}

/// The optimum of the same grid at other costs, which is a flow of this one too.
fn other_flows(instance: &Instance, seed: u64) -> Vec<i64> {
    let dice = &mut Dice::seeded(seed);
    let mut other = instance.priced_by(Pricing::BuiltIn);
    for arc in &mut other.arcs {
        arc.cost = Cost::Linear { setup: 0.0, unit: dice.tenths(0, 4) };
    }
    other.solve().flows
}

pub fn set_start(solver: &mut Solver, instance: &Instance, flows: &[i64]) {
    let mut start = vec![0; instance.grid().flow_length()];
    instance.slots().into_iter().zip(flows).for_each(|(slot, &flow)| start[slot] = flow);
    solver.set_start(&start).unwrap();
}

#[track_caller]
fn assert_cut_off(solved: &Solved, cutoff: f64, optimum: f64) {
    let outcome = solved.outcome;
    assert_eq!((outcome.status, outcome.objective), (Status::Cutoff, None), "at {cutoff}, of {optimum}");
    assert!(outcome.bound >= cutoff, "{outcome:?} is under {cutoff}");
    assert_at_most(outcome.bound, optimum);
}

#[test]
fn an_optimum_under_the_cutoff_is_found_and_any_other_is_cut_off() {
    for_all(200, any_grid, |instance| {
        let plain = instance.solve();
        let Some(optimum) = plain.outcome.objective else { return };
        let solver = &mut solver(Method::Automatic);
        let scale = optimum.abs() + plain.rounding_offset + 1e-3;

        for share in [1e-8, 1e-3, 0.3, 1e6, 1e250] {
            solver.set_cutoff(optimum + share * scale).unwrap();
            instance.solve_on(solver).assert_optimum(Some(optimum));
            solver.set_cutoff(optimum - share * scale).unwrap();
            assert_cut_off(&instance.solve_on(solver), optimum - share * scale, optimum);
        }

        // Another flow of the same cost may be rounded the other way.
        solver.set_cutoff(optimum).unwrap();
        let tied = instance.solve_on(solver);
        match tied.outcome.objective {
            Some(objective) => assert!(objective < optimum && optimum - objective < 1e-9 * scale),
            None => assert_cut_off(&tied, optimum, optimum),
        }

        solver.set_cutoff(f64::NEG_INFINITY).unwrap();
        assert_cut_off(&instance.solve_on(solver), f64::NEG_INFINITY, optimum);
        solver.set_cutoff(f64::INFINITY).unwrap();
        assert_eq!(instance.solve_on(solver).flows, plain.flows);
    });
}

#[test]
fn the_bound_of_stages_with_no_limits_is_true_in_any_orientation() {
    let generate = |dice: &mut Dice| {
        let (stages, periods) = dice.pick(&[(2, 3), (2, 12), (3, 6), (4, 9)]);
        unlimited_chain(dice, stages, periods)
    };
    for_all(300, generate, |instance| {
        let Some(optimum) = instance.solve().outcome.objective else { return };
        let solver = &mut solver(Method::Automatic);
        solver.set_cutoff(-1e9).unwrap();
        instance.twins().iter().for_each(|twin| assert_cut_off(&twin.solve_on(solver), -1e9, optimum));
    });
}

/// Labels count the work, and are the same in every run.
#[test]
fn a_cutoff_and_a_start_prune() {
    let dice = &mut Dice::seeded(8);
    let labels = |instance: &Instance, solver: &mut Solver| instance.solve_on(solver).outcome.statistics.labels;
    // A backward arc at the supplier, which no flow needs, keeps the stage from its special case.
    let mut stage = tight_chain(dice, 1, 150, 60);
    stage.open((0, 1), (0, 0));
    for instance in [stage, tight_chain(dice, 3, 24, 60), chain(dice, 4, 30, 60)] {
        let plain = instance.solve();
        let work = plain.outcome.statistics.labels;
        let solver = &mut solver(Method::Automatic);
        if instance.rows() == 2 {
            set_start(solver, &instance, &plain.flows);
            assert!(labels(&instance, solver) < work);
        }
        solver.set_cutoff(0.9 * plain.optimum().unwrap()).unwrap();
        assert!(2 * labels(&instance, solver) < work, "{} rows", instance.rows());
    }
}

#[test]
fn a_cutoff_invents_no_flow_and_hides_no_endless_cycle() {
    let with_cutoff = |dice: &mut Dice| (any_grid(dice), dice.pick(&[-50.0, 0.0, 300.0, 1e30, f64::MAX]));
    for_all(300, with_cutoff, |(instance, cutoff)| {
        let solver = &mut solver(Method::Automatic);
        solver.set_cutoff(*cutoff).unwrap();
        let status = instance.solve_on(solver).outcome.status;
        match instance.solve().outcome.status {
            Status::Infeasible => assert!(matches!(status, Status::Infeasible | Status::Cutoff), "{status:?}"),
            Status::Unbounded => assert_eq!(status, Status::Unbounded),
            _ => assert!(matches!(status, Status::Optimal | Status::Cutoff), "{status:?}"),
        }
    });
}

#[test]
fn a_gap_never_excuses_a_flow_that_is_ruled_out() {
    for_all(200, any_grid, |instance| {
        let Some(optimum) = instance.solve().outcome.objective.filter(|&optimum| optimum > 1.0) else { return };
        let solver = &mut solver(Method::Automatic);
        solver.set_gap(0.3).unwrap();
        let hasty = instance.solve_on(solver).outcome.objective.unwrap();

        for cutoff in [hasty.max(optimum * 1.0001), optimum * 1.0001] {
            solver.set_cutoff(cutoff).unwrap();
            let outcome = instance.solve_on(solver).outcome;
            assert!(outcome.objective.is_some_and(|objective| objective < cutoff), "{outcome:?} at {cutoff}");
            assert_at_most(outcome.bound, optimum);
        }
        solver.set_cutoff(optimum * 0.9999).unwrap();
        assert_cut_off(&instance.solve_on(solver), optimum * 0.9999, optimum);
    });
}

#[test]
fn any_start_leads_to_the_optimum() {
    for_all(200, any_grid, |instance| {
        let plain = instance.solve();
        let Some(optimum) = plain.outcome.objective else { return };
        let solver = &mut solver(Method::Automatic);
        for flows in [other_flows(instance, 1), plain.flows.clone()] {
            set_start(solver, instance, &flows);
            let solved = instance.solve_on(solver);
            solved.assert_optimum(Some(optimum));
            assert!(!solved.outcome.statistics.start_ignored);
        }
    });
}

#[test]
fn whatever_stops_a_solve_it_returns_nothing_dearer_than_its_start() {
    let cancelled = CancelToken::new();
    cancelled.cancel();
    let stops: [&dyn Fn(&mut Solver); 5] = [
        &|solver| solver.set_time_limit(Some(Duration::ZERO)),
        &|solver| solver.set_cancel_token(Some(cancelled.clone())),
        &|solver| solver.set_progress(|_| std::ops::ControlFlow::Break(())),
        &|solver| solver.set_memory_limit(Some(1)),
        &|solver| solver.set_memory_limit(Some(3000)),
    ];
    for_all(150, any_grid, |instance| {
        let plain = instance.solve();
        let Some(optimum) = plain.outcome.objective else { return };
        for (stop, flows) in
            stops.iter().flat_map(|stop| [(stop, other_flows(instance, 2)), (stop, plain.flows.clone())])
        {
            let solver = &mut Solver::new();
            stop(solver);
            set_start(solver, instance, &flows);
            let outcome = instance.solve_on(solver).outcome;
            let cost = instance.price(&flows).unwrap();
            assert_at_most(outcome.objective.expect("there is a flow"), cost);
            assert_at_most(outcome.bound, optimum);

            let cutoff = cost - 0.01;
            solver.set_cutoff(cutoff).unwrap();
            set_start(solver, instance, &flows);
            assert!(instance.solve_on(solver).outcome.objective.is_none_or(|objective| objective < cutoff));
        }
    });
}

#[test]
fn a_start_that_breaks_a_rule_is_ignored() {
    let with_change = |dice: &mut Dice| (any_grid(dice), dice.size(0, 999), dice.pick(&[1, -1, i64::MAX, i64::MIN]));
    for_all(200, with_change, |(instance, place, change)| {
        let plain = instance.solve();
        let mut start = vec![0; instance.grid().flow_length()];
        instance.slots().into_iter().zip(&plain.flows).for_each(|(slot, &flow)| start[slot] = flow);
        let place = place % start.len();
        start[place] = start[place].saturating_add(*change);

        let solver = &mut solver(Method::Automatic);
        for length in [start.len(), start.len() - 1].into_iter().filter(|_| plain.outcome.objective.is_some()) {
            solver.set_start(&start[..length]).unwrap();
            let solved = instance.solve_on(solver);
            assert!(solved.outcome.statistics.start_ignored);
            assert_eq!(solved.flows, plain.flows);
        }
    });
}

#[test]
fn a_start_serves_the_next_solve_that_is_not_refused() {
    let instance = tight_chain(&mut Dice::seeded(5), 2, 12, 30);
    let plain = instance.solve();
    let cancelled = CancelToken::new();
    cancelled.cancel();
    let solver = &mut Solver::new();
    solver.set_cancel_token(Some(cancelled));

    set_start(solver, &instance, &plain.flows);
    assert_eq!(solver.solve(&instance.grid(), &mut []).unwrap_err().kind(), ErrorKind::Length);
    assert_close(instance.solve_on(solver).outcome.objective.unwrap(), plain.optimum().unwrap());
    assert_eq!(instance.solve_on(solver).outcome.objective, None);

    set_start(solver, &instance, &plain.flows);
    solver.set_start(&[]).unwrap();
    let outcome = instance.solve_on(solver).outcome;
    assert_eq!((outcome.objective, outcome.statistics.start_ignored), (None, false));
    assert_eq!(solver.set_cutoff(f64::NAN).unwrap_err().kind(), ErrorKind::Value);
}
