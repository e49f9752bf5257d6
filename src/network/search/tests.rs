//! The state that moves keep up to date, against one that is worked out afresh and against the check, and the epochs
//! that threads share, against those of one thread.

use super::annealing::Search;
use super::draft::{Draft, Worker};
use super::objective::{Aim, Objective};
use super::random::Random;
use super::state::State;
use crate::network::check::Check;
use crate::network::fixtures::{add_resource, item, monitored, network_of};
use crate::network::model::{Network, ResourceField};
use crate::network::problem::{Costs, GOALS, Goal, ItemId, Problem, miss_of};
use crate::network::random_networks::{problem_of, random_network, seeds};
use crate::plan::Field;
use crate::runtime::{Buffer, Id, MemoryBudget, Monitor};
use crate::tuning::network::annealing::FEWEST_SHARED_CELLS;

const MOVES: u64 = 150;

/// Every number of a state that does not depend on the weights.
fn numbers_of(state: &State) -> Vec<f64> {
    let totals = state.totals;
    let of_stock = state.stock.iter().flat_map(|stock| [stock.level, stock.drawn]);
    let of_uses = state.uses.iter().flat_map(|used| [used.load, used.orders.into()]);
    let of_totals = [totals.cost, totals.stock_breaches.into(), totals.load_breaches.into()];
    state.orders.iter().copied().chain(of_stock).chain(of_uses).chain(of_totals).chain(totals.misses).collect()
}

#[track_caller]
fn assert_all_close(found: &[f64], expected: &[f64], seed: u64) {
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-5;
    assert!(found.iter().zip(expected).all(is_close), "seed {seed}: found {found:?}, expected {expected:?}");
}

/// Checks that netting has nothing left to do, and that the state is that of its orders.
fn assert_consistent(draft: &mut Draft, network: &Network, seed: u64) {
    let Draft { problem, objective, monitor, .. } = *draft;
    let work = *draft.work;
    draft.net().unwrap();
    assert!(*draft.work == work && !problem.slots.ids().any(|slot| draft.has_request(slot)), "seed {seed}");

    let mut fresh = Worker::default();
    fresh.draft(problem, objective, monitor).assign(&draft.state.orders).unwrap();
    assert_all_close(&numbers_of(draft.state), &numbers_of(&fresh.state), seed);

    let mut orders = vec![0.0; network.buffer_length()];
    problem.write_by_row(&draft.state.orders, &mut orders);
    let checked = Check::default().run(network, &orders, monitor);
    assert_eq!(draft.state.score().is_some(), checked.is_ok(), "seed {seed}: {checked:?} for {orders:?}");
    if let Some((own, checked)) = draft.state.score().zip(checked.ok()) {
        assert_all_close(&miss_of(&own), &miss_of(&checked), seed);
        assert_all_close(&[own.cost], &[checked.cost], seed);
    }
}

fn objective_for(problem: &Problem, goal: Option<Goal>, monitor: &Monitor) -> Objective {
    let mut objective = Objective::default();
    objective.aim_at(problem, Aim { goal, miss_limits: [0.0; GOALS], is_confined: false }, monitor).unwrap();
    objective
}

/// Makes random moves on a random network, and keeps or undoes each by chance. Returns how many changed the orders.
fn make_checked_moves(seed: u64, monitor: &Monitor) -> usize {
    let network = random_network(seed);
    let problem = problem_of(&network, Costs::AsStated, monitor);
    let mut random = Random::of_move(!seed);
    let mut objective = objective_for(&problem, random.one_of(&[None, Some(0)]), monitor);
    let mut worker = Worker::default();
    worker.prepare(&problem, &[], monitor).unwrap();
    worker.draft(&problem, &objective, monitor).start_item_by_item().unwrap();
    worker.state.keep();

    let mut changes = 0;
    for number in seed * MOVES..(seed + 1) * MOVES {
        objective.adapt(&problem, &worker.state, 0.5, 0.01, monitor).unwrap();
        let mut draft = worker.draft(&problem, &objective, monitor);
        let before = numbers_of(draft.state);
        let item = ItemId::new(random.below(problem.items.len()));
        let is_worth_keeping = match random.chance(0.1) {
            true => draft.try_hub_move(number, item, 10.0, &mut Buffer::default()),
            false => draft.try_move(number, item, 10.0),
        };
        changes += usize::from(!draft.state.orders.changes().is_empty());
        assert_consistent(&mut draft, &network, seed);

        let is_kept = is_worth_keeping.unwrap() || random.chance(0.2);
        draft.state.keep_if(is_kept);
        assert!(is_kept || numbers_of(draft.state) == before, "seed {seed}");
    }
    changes
}

#[test]
fn moves_keep_the_stock_the_loads_and_the_totals_true_and_can_be_undone() {
    let changes: usize = seeds(200).map(|seed| monitored(|monitor| make_checked_moves(seed, monitor))).sum();
    assert!(changes as u64 > seeds(200).end * MOVES / 5, "only {changes} moves changed any order");
}

#[test]
fn rounding_breaks_no_rule_of_items_that_are_ordered_only_to_fill_a_minimum() {
    let mut network = network_of(&[item(1, &[]), item(1, &[])], &[]);
    network.set_usage(0, 0, 1, 0.1).unwrap();
    add_resource(&mut network, &[(ResourceField::MinimumOrder, &[3.0])], &[0]);
    monitored(|monitor| {
        let problem = problem_of(&network, Costs::AsStated, monitor);
        let objective = objective_for(&problem, None, monitor);
        let mut worker = Worker::default();
        // A tenth of 3 is a last bit more than 0.3.
        worker.draft(&problem, &objective, monitor).assign(&[3.0, 0.3]).unwrap();
        assert!(worker.state.score().is_some());
    });
}

#[test]
fn orders_for_the_least_late_demand_leave_out_the_safety_stock() {
    let mut network = network_of(&[item(2, &[(Field::Demand, &[2.0]), (Field::SafetyStock, &[10.0])])], &[]);
    network.set_best_effort(true);
    monitored(|monitor| {
        let problem = problem_of(&network, Costs::AsStated, monitor);
        for (goal, orders) in [(Some(0), [2.0, 2.0]), (Some(1), [12.0, 2.0]), (None, [12.0, 2.0])] {
            let mut search = Search::new(&problem, monitor).unwrap();
            search.aim_at(&problem, Aim { goal, miss_limits: [0.0; GOALS], is_confined: false }, monitor).unwrap();
            search.start_lot_for_lot(&problem, monitor).unwrap();
            assert_eq!(search.record.orders[..], orders, "{goal:?}");
        }
    });
}

#[test]
fn the_first_orders_reach_a_minimum_by_bringing_later_ones_forward() {
    let plan = item(3, &[(Field::Demand, &[2.0])]);
    let mut network = network_of(&[plan.clone(), plan], &[]);
    add_resource(&mut network, &[(ResourceField::MinimumOrder, &[7.0])], &[0, 1]);
    monitored(|monitor| {
        let problem = problem_of(&network, Costs::AsStated, monitor);
        let mut search = Search::new(&problem, monitor).unwrap();
        search.aim_at(&problem, Aim { goal: None, miss_limits: [0.0; GOALS], is_confined: false }, monitor).unwrap();
        search.find_first_orders(&problem, monitor).unwrap();
        // The last order has no later one to take from, so it buys 3 too many.
        assert_eq!(search.record.orders[..], [4.0, 0.0, 5.0, 4.0, 0.0, 2.0]);
    });
}

/// What one epoch on a large network has led to.
struct Epoch {
    orders: Vec<f64>,
    /// The most memory that was in use during the epoch.
    peak_bytes: usize,
}

/// Runs one epoch from lot for lot, on a network that is large enough for threads to share its moves.
fn run_large_epoch(threads: usize, memory_limit: usize) -> Epoch {
    let periods = 10;
    let plan = item(periods, &[(Field::Demand, &[2.0]), (Field::SetupCost, &[10.0])]);
    let network = network_of(&vec![plan; FEWEST_SHARED_CELLS / periods], &[]);
    let budget = MemoryBudget::try_shared().unwrap();
    Monitor::untimed(&budget, |monitor| {
        let problem = problem_of(&network, Costs::AsStated, monitor);
        let mut search = Search::new(&problem, monitor).unwrap();
        search.aim_at(&problem, Aim { goal: None, miss_limits: [0.0; GOALS], is_confined: false }, monitor).unwrap();
        search.start_lot_for_lot(&problem, monitor).unwrap();
        search.heat(0.01);
        let lot_for_lot = search.record.orders.to_vec();

        budget.set_limit(Some(memory_limit));
        budget.restart_peak();
        search.run_epoch(&problem, 0.0, 0, threads, monitor).unwrap();
        assert!(search.record.orders[..] != lot_for_lot);
        Epoch { orders: search.record.orders.to_vec(), peak_bytes: budget.peak() }
    })
}

#[test]
fn an_epoch_falls_back_to_one_thread_if_the_copies_for_more_do_not_fit() {
    let alone = run_large_epoch(1, usize::MAX);
    let shared = run_large_epoch(4, usize::MAX);
    assert!(shared.peak_bytes > alone.peak_bytes && shared.orders == alone.orders);

    // The first limit has room for no copy, and the second for only some of the three.
    for limit in [alone.peak_bytes, alone.peak_bytes.midpoint(shared.peak_bytes)] {
        assert!(run_large_epoch(4, limit).orders == alone.orders);
    }
}
