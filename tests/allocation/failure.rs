//! Each allocation of a call fails in turn. The call ends with a status or an error, leaks nothing, and works later.

use crate::allocator::{counted, in_own_process, live_bytes, rationed};
use gridflow::ArcKind::{Backward, Down, DownForward, Forward, Up};
use gridflow::{ArcId, Error, ErrorKind, Field, Grid, Method, Outcome, Plan, PriceBreaks, Solver, Status, UNLIMITED};
use gridflow::{Network, ResourceField, SetupFixing};
use std::fmt::Debug;
use std::ops::ControlFlow;
use std::sync::Mutex;

/// Room for any flow or orders here.
const ROOM: usize = 1000;

/// Runs `call` on a fresh `subject` for each of its allocations: once with that one failing, and once with all
/// from there on failing. `check` gets the subject and the result. Returns the number of allocations.
fn fail_each_allocation<Subject, R>(
    subject: impl Fn() -> Subject,
    call: impl Fn(&mut Subject) -> R,
    check: impl Fn(&mut Subject, R),
) -> usize {
    let mut fresh = subject();
    let allocations = counted(|| call(&mut fresh)).1;
    for failing in (0..allocations).flat_map(|first| [first..first + 1, first..usize::MAX]) {
        let before = live_bytes();
        let mut subject = subject();
        let result = rationed(failing.clone(), || call(&mut subject)).0;
        check(&mut subject, result);
        drop(subject);
        assert_eq!(live_bytes(), before, "a leak when allocations {failing:?} fail");
    }
    allocations
}

fn solve_survives(
    name: &str,
    expected: Result<Status, ErrorKind>,
    solve: impl Fn(&mut Solver) -> Result<Outcome, Error>,
) {
    let summary = |result: Result<Outcome, Error>| {
        result.map(|outcome| (outcome.status, outcome.objective)).map_err(|error| error.kind())
    };
    let truth = summary(solve(&mut Solver::new()));
    assert_eq!(truth.map(|(status, _)| status), expected, "{name}");
    let allocations = fail_each_allocation(Solver::new, &solve, |solver, result| {
        match (result, truth) {
            (Ok(stopped), Ok((_, Some(least)))) if stopped.status == Status::MemoryLimit => {
                assert!(stopped.bound <= least, "{name}: {stopped:?}");
                assert!(stopped.objective.is_none_or(|cost| cost >= least - 1e-9 * least), "{name}: {stopped:?}");
            }
            (Ok(stopped), _) if stopped.status == Status::MemoryLimit => {}
            (result, _) => assert_eq!(summary(result), truth, "{name}"),
        }
        assert_eq!(summary(solve(solver)), truth, "{name}, afterwards");
    });
    assert!(allocations > 0, "{name}");
}

/// A number below `range` that looks random.
fn scatter(arc: ArcId, range: usize) -> i64 {
    ((arc.row * 31 + arc.column * arc.column * 17 + arc.column * 53 + 7) % range) as i64
}

/// A chain with demand at every stage. `adjust` gets each arc that orders.
fn chain(stages: usize, periods: usize, adjust: impl Fn(&mut Grid, ArcId) -> Result<(), Error>) -> Grid {
    let mut grid = Grid::new(stages + 1, periods).unwrap();
    let mut supplies = vec![0; (stages + 1) * periods];
    for order in (0..stages * periods).map(|cell| ArcId::new(Down, cell / periods, cell % periods)) {
        let stage = order.row + 1;
        let demand = 2 * scatter(order, 41);
        supplies[0] += demand;
        supplies[stage * periods + order.column] = -demand;
        grid.set_linear_cost(order, 300.0 + scatter(order, 199) as f64, 1.0).unwrap();
        if order.column > 0 {
            grid.set_linear_cost(ArcId::new(Forward, stage, order.column - 1), 0.0, stage as f64 / 2.0).unwrap();
        }
        adjust(&mut grid, order).unwrap();
    }
    grid.set_supplies(&supplies).unwrap();
    grid
}

fn tighten(grid: &mut Grid, order: ArcId) -> Result<(), Error> {
    grid.set_bounds(order, 0, 80 * (grid.rows() as i64 - 1) + scatter(order, 97))
}

fn grid_solves_survive() {
    let open = |_: &mut Grid, _| Ok(());
    let of_kind = |kind, order: ArcId| ArcId::new(kind, order.row, order.column.saturating_sub(1));
    let with_cycles = |price| {
        move |grid: &mut Grid, order| {
            [Backward, Up, DownForward].into_iter().try_for_each(|kind| {
                grid.set_bounds(of_kind(kind, order), 0, UNLIMITED)?;
                grid.set_linear_cost(of_kind(kind, order), 400.0, price)
            })
        }
    };
    let piecewise = |grid: &mut Grid, arc| grid.set_piecewise_cost(arc, &[0, 60], &[90.0, 50.0], &[2.0, 3.0]);
    let grids = [
        ("one stage", chain(1, 30, open), Status::Optimal),
        ("one tight stage", chain(1, 30, tighten), Status::Optimal),
        ("an open chain", chain(3, 10, open), Status::Optimal),
        ("a tall grid", chain(9, 2, tighten), Status::Optimal),
        ("powers", chain(2, 4, |grid, arc| grid.set_power_cost(arc, 50.0, 1.0, 9.0, 0.5)), Status::Optimal),
        ("pieces", chain(2, 4, piecewise), Status::Optimal),
        ("order rules", chain(2, 5, |grid, arc| grid.set_order_rules(arc, 30, 2)), Status::Optimal),
        ("cycles", chain(2, 4, with_cycles(3.0)), Status::Optimal),
        ("endless cycles", chain(2, 4, with_cycles(-3.0)), Status::Unbounded),
        ("low capacities", chain(2, 6, |grid, arc| grid.set_bounds(arc, 0, 20)), Status::Infeasible),
        ("rules that cannot be met", chain(1, 4, |grid, arc| grid.set_order_rules(arc, 0, 997)), Status::Infeasible),
    ];
    for (name, grid, status) in grids {
        solve_survives(name, Ok(status), |solver| solver.solve(&grid, &mut [0; ROOM]));
    }

    let small = chain(2, 4, tighten);
    solve_survives("the paper's method", Ok(Status::Optimal), |solver| {
        solver.set_method(Method::Paper);
        solver.solve(&small, &mut [0; ROOM])
    });
}

/// Adds two free columns, either of which can take over 2^52 units to the last vertex. That is too wide for the zones.
fn with_vast_free_flow(short: &Grid) -> Grid {
    let [rows, columns] = [short.rows(), short.columns()];
    let mut grid = Grid::new(rows, columns + 2).unwrap();
    let mut supplies = vec![0; rows * (columns + 2)];
    for (vertex, supply) in short.supplies().enumerate() {
        let [row, column] = [vertex / columns, vertex % columns];
        supplies[row * (columns + 2) + column] = supply;
        for arc in [Down, Forward].map(|kind| ArcId::new(kind, row, column)) {
            let Ok((_, capacity)) = short.bounds(arc) else { continue };
            let [one, two] = [1, 2].map(|flow| short.cost(arc, flow).unwrap().unwrap_or(0.0));
            grid.set_bounds(arc, 0, capacity).unwrap();
            grid.set_linear_cost(arc, 2.0 * one - two, two - one).unwrap();
        }
    }
    supplies[0] += 3 << 51;
    supplies[rows * (columns + 2) - 1] = -3 << 51;
    grid.set_supplies(&supplies).unwrap();
    grid
}

fn branching_survives() {
    let nodes = |grid: &Grid| Solver::new().solve(grid, &mut [0; ROOM]).unwrap().statistics.nodes;
    let mut grids =
        (5..20).flat_map(|periods| [3, 4].map(|stages| with_vast_free_flow(&chain(stages, periods, tighten))));
    let grid = grids.find(|grid| nodes(grid) >= 4).expect("one of these grids branches");
    solve_survives("branching", Ok(Status::Optimal), |solver| {
        solver.set_threads(2)?;
        solver.solve(&grid, &mut [0; ROOM])
    });
}

/// Small vehicles at two stages need every kind of pass of the zones.
fn zones_survive() {
    let mut plan = Plan::new(2, 6).unwrap();
    plan.set(1, Field::Demand, &[310.0, 122.0, 457.0, 83.0, 290.0, 371.0]).unwrap();
    for (stage, size) in [7.0, 9.0].into_iter().enumerate() {
        for (field, value) in [(Field::SetupCost, 400.0), (Field::VehicleSize, size), (Field::VehicleCost, 20.0)] {
            plan.set(stage, field, &[value]).unwrap();
        }
    }
    solve_survives("zones", Ok(Status::Optimal), |solver| solver.solve_plan(&plan, &mut [0.0; ROOM], &mut [0.0; ROOM]));
}

fn oracle_solves_survive() {
    let concave = chain(2, 4, |grid, arc| grid.set_oracle_cost(arc, &[]));
    let shapeless = chain(1, 4, |grid, arc| grid.set_shapeless_oracle_cost(arc));
    let cases = [
        ("a concave oracle", &concave, 0.5, Ok(Status::Optimal)),
        ("a shapeless oracle", &shapeless, 1.5, Ok(Status::Optimal)),
        ("a convex oracle", &concave, 2.0, Err(ErrorKind::NotConcave)),
        ("an oracle that gives NaN", &concave, f64::NAN, Err(ErrorKind::Oracle)),
    ];
    for (name, grid, power, expected) in cases {
        let oracle = |arc: ArcId, flow: i64| if arc.kind == Down { 30.0 * (flow as f64).powf(power) } else { 0.0 };
        solve_survives(name, expected, |solver| solver.solve_with(grid, oracle, &mut [0; ROOM]));
    }
}

fn plan_with(fields: &[(Field, f64)]) -> Plan {
    let mut plan = Plan::new(2, 4).unwrap();
    plan.set(1, Field::Demand, &[4.0, 7.5, 0.0, 9.0]).unwrap();
    plan.set(0, Field::SetupCost, &[20.0]).unwrap();
    plan.set_price_breaks(0, PriceBreaks::AllUnits, &[0.0, 10.0], &[2.0, 1.5]).unwrap();
    fields.iter().for_each(|&(field, value)| plan.set(1, field, &[value]).unwrap());
    plan
}

/// Two suppliers' packs, and periods that have to be traded against each other.
fn best_effort_survives() {
    let mut plan = Plan::new(1, 4).unwrap();
    let supplier = plan.add_supplier().unwrap();
    plan.set_best_effort(true);
    plan.set(0, Field::Demand, &[4.0, 9.0, 0.0, 6.0]).unwrap();
    plan.set(0, Field::MaximumStock, &[1.0]).unwrap();
    plan.set(0, Field::OrderMultiple, &[7.0]).unwrap();
    plan.set(supplier, Field::OrderMultiple, &[10.0]).unwrap();
    solve_survives("best effort", Ok(Status::Optimal), |solver| solver.solve_plan(&plan, &mut [0.0; 8], &mut [0.0; 8]));

    let run = |solver: &mut Solver| {
        let results =
            solver.run_catalogue(&[&plan], &mut [0.0; 8], &mut [0.0; 8], None, |_| ControlFlow::Continue(()))?;
        results.into_iter().next().unwrap().map(|report| (report.outcome.status, report.exceptions.len()))
    };
    let truth = run(&mut Solver::new()).unwrap();
    assert!(truth.1 > 0);
    fail_each_allocation(Solver::new, run, |_, result| match result {
        Ok(found) => assert!(found == truth || found.0 == Status::MemoryLimit),
        Err(error) => assert_eq!(error.kind(), ErrorKind::Memory),
    });
}

fn plan_solves_survive() {
    best_effort_survives();
    let rules = [(Field::OrderMultiple, 2.0), (Field::VehicleSize, 8.0), (Field::VehicleCost, 3.0)];
    let mut looking_ahead = plan_with(&[(Field::LeadTime, 1.0), (Field::OpeningStock, 5.0), (Field::SafetyCost, 2.0)]);
    looking_ahead.set_lookahead(3).unwrap();
    let plans = [
        ("a lookahead", looking_ahead, Status::Optimal),
        ("a plan", plan_with(&rules), Status::Optimal),
        ("a backlog", plan_with(&[(Field::LeadTime, 1.0), (Field::BacklogCost, 4.0)]), Status::Optimal),
        ("a conflict", plan_with(&[(Field::Capacity, 5.0)]), Status::Infeasible),
    ];
    for (name, plan, status) in &plans {
        solve_survives(name, Ok(*status), |solver| solver.solve_plan(plan, &mut [0.0; 8], &mut [0.0; 8]));
    }

    let catalogue = |solver: &mut Solver| {
        let statuses = Mutex::new([None; 4]);
        solver.set_threads(2)?;
        solver.solve_catalogue(
            plans.iter().enumerate(),
            |(item, (_, plan, _)), planner| {
                let outcome = planner.solve(plan, &mut [0.0; 8], &mut [0.0; 8]);
                statuses.lock().unwrap()[item] = outcome.ok().map(|outcome| outcome.status);
            },
            |_| ControlFlow::Continue(()),
        );
        Ok::<_, Error>(statuses.into_inner().unwrap())
    };
    let truth = plans.each_ref().map(|(_, _, status)| Some(*status));
    fail_each_allocation(Solver::new, catalogue, |solver, result| {
        match result {
            Ok(found) => assert!((0..4).all(|item| [truth[item], Some(Status::MemoryLimit)].contains(&found[item]))),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Memory),
        }
        assert_eq!(catalogue(solver), Ok(truth));
    });
}

/// The call either succeeds, or reports the lack of memory and leaves what `look` sees as it was.
fn call_survives<Subject, View: PartialEq + Debug>(
    subject: impl Fn() -> Subject,
    look: impl Fn(&Subject) -> View,
    call: impl Fn(&mut Subject) -> Result<(), Error>,
) -> usize {
    let mut changed = subject();
    let before = look(&changed);
    call(&mut changed).unwrap();
    let after = look(&changed);
    fail_each_allocation(&subject, &call, |subject, result| {
        if let Err(error) = result {
            assert_eq!((error.kind(), &look(subject)), (ErrorKind::Memory, &before));
            call(subject).unwrap();
        }
        assert_eq!(look(subject), after);
    })
}

type Call<Subject> = fn(&mut Subject) -> Result<(), Error>;

fn grid_calls_survive() {
    const ARC: ArcId = ArcId::new(Backward, 1, 1);
    let look = |grid: &Grid| {
        let arc = (grid.bounds(ARC), grid.order_rules(ARC), grid.cost(ARC, 9));
        (grid.supplies().collect::<Vec<_>>(), grid.flow_length(), arc)
    };
    let calls: [Call<Grid>; 11] = [
        |grid| grid.set_supplies(&[3, 0, 0, -1, -1, -1]),
        |grid| grid.set_bounds(ARC, 1, 9),
        |grid| grid.set_order_rules(ARC, 4, 2),
        |grid| grid.set_linear_cost(ARC, 5.0, 1.0),
        |grid| grid.set_tiered_cost(ARC, 5.0, &[0, 4], &[2.0, 1.0]),
        |grid| grid.set_power_cost(ARC, 5.0, 1.0, 2.0, 0.5),
        |grid| grid.set_piecewise_cost(ARC, &[0, 4], &[1.0, 7.0], &[2.0, 3.0]),
        |grid| grid.set_oracle_cost(ARC, &[3, 5]),
        |grid| grid.set_shapeless_oracle_cost(ARC),
        |grid| grid.set_row_bounds(Backward, 0..2, &[1; 4], &[9; 4]),
        |grid| grid.set_row_linear_costs(Backward, 0..2, &[1.0; 4], &[2.0; 4]),
    ];
    assert!(calls.map(|call| call_survives(|| Grid::new(2, 3).unwrap(), look, call)).iter().any(|&count| count > 0));
}

/// The solver's answer is compared too, because the getters do not show what a fixing has made of its arc.
fn calls_with_fixings_survive() {
    const ARC: ArcId = ArcId::new(Down, 0, 1);
    let look = |grid: &Grid| {
        let objective = Solver::new().solve(grid, &mut [0; ROOM]).unwrap().objective;
        (grid.setup_fixing(ARC), grid.bounds(ARC), grid.order_rules(ARC), grid.cost(ARC, 9), objective)
    };
    let calls: [Call<Grid>; 5] = [
        |grid| grid.set_setup_fixing(ARC, SetupFixing::Open),
        |grid| grid.set_setup_fixing(ARC, SetupFixing::Closed),
        |grid| grid.set_order_rules(ARC, 4, 2),
        |grid| grid.set_bounds(ARC, 0, 9),
        |grid| grid.set_piecewise_cost(ARC, &[0, 4], &[1.0, 7.0], &[2.0, 3.0]),
    ];
    for fixing in [SetupFixing::Free, SetupFixing::Open, SetupFixing::Closed] {
        let subject = || {
            let mut grid = chain(1, 3, |grid, arc| grid.set_tiered_cost(arc, 50.0, &[0, 4], &[2.0, 1.0]));
            grid.set_setup_fixing(ARC, fixing).unwrap();
            grid
        };
        assert!(calls.map(|call| call_survives(subject, look, call)).iter().any(|&count| count > 0));
    }
}

fn classifying_survives() {
    let grid = chain(3, 10, tighten);
    assert!(call_survives(|| (), |()| (), |()| grid.complexity().map(drop)) > 0);
}

fn plan_calls_survive() {
    let look = |plan: &Plan| Solver::new().solve_plan(plan, &mut [0.0; 8], &mut [0.0; 8]).unwrap().objective;
    let calls: [Call<Plan>; 3] = [
        |plan| plan.set(0, Field::Demand, &[1.0, 2.0, 3.0, 4.0]),
        |plan| plan.set_price_breaks(0, PriceBreaks::AllUnits, &[0.0, 5.0, 9.0], &[7.0, 6.0, 5.0]),
        |_| Plan::new(3, 9).map(drop),
    ];
    assert!(calls.map(|call| call_survives(|| plan_with(&[]), look, call)).iter().all(|&count| count > 0));
}

/// A chain of two items, a lone item that cannot keep up with its demand, and two items that share a machine.
fn network_of_three_parts() -> Network {
    let mut plan = Plan::new(1, 4).unwrap();
    plan.set(0, Field::Demand, &[1.0, 2.0, 3.0, 4.0]).unwrap();
    plan.set(0, Field::SetupCost, &[5.0]).unwrap();
    let mut network = Network::new(4).unwrap();
    for item in 0..5 {
        plan.set(0, Field::Capacity, &[if item == 2 { 2.0 } else { 30.0 }]).unwrap();
        network.add_item(&plan).unwrap();
    }
    network.set_usage(0, 0, 1, 2.0).unwrap();
    let machine = network.add_resource().unwrap();
    network.set_resource(machine, ResourceField::Capacity, &[9.0]).unwrap();
    (3..5).for_each(|item| network.set_load(item, 0, machine, 0.0, 1.0).unwrap());
    network.set_best_effort(true);
    network
}

/// Four parents share an order with vehicles, and take one component.
fn network_with_pegs() -> Network {
    let mut plan = Plan::new(1, 4).unwrap();
    plan.set(0, Field::Demand, &[1.0, 2.0, 3.0, 4.0]).unwrap();
    plan.set(0, Field::SetupCost, &[5.0]).unwrap();
    let mut network = Network::new(4).unwrap();
    let supplier = network.add_resource().unwrap();
    network.set_resource(supplier, ResourceField::VehicleSize, &[9.0]).unwrap();
    network.set_resource(supplier, ResourceField::VehicleCost, &[7.0]).unwrap();
    let component = network.add_item(&plan).unwrap();
    for _ in 0..4 {
        let parent = network.add_item(&plan).unwrap();
        network.set_usage(parent, 0, component, 1.0).unwrap();
        network.set_load(parent, 0, supplier, 0.0, 1.0).unwrap();
    }
    network
}

fn network_solves_survive() {
    let mut looking_ahead = network_of_three_parts();
    looking_ahead.set_lookahead(2).unwrap();
    for (network, start) in
        [(network_of_three_parts(), &[][..]), (looking_ahead, &[0.0; 20]), (network_with_pegs(), &[])]
    {
        let fresh = || {
            let mut solver = Solver::new();
            // Each solve is repeated thousands of times, so a gap keeps it short.
            solver.set_gap(0.1).unwrap();
            solver.set_start_orders(start).unwrap();
            solver
        };
        let solve = |solver: &mut Solver| {
            let mut orders = [0.0; 20];
            (solver.solve_network(&network, &mut orders, &mut [0.0; 20]).unwrap(), orders)
        };
        let (truth, true_orders) = solve(&mut fresh());
        let allocations = fail_each_allocation(fresh, solve, |solver, (outcome, orders)| {
            // A start for which memory is refused is ignored, and a part may do without some of its memory.
            assert!(outcome.status == Status::MemoryLimit || outcome.status == truth.status, "{outcome:?}");
            if outcome.objective.is_some() {
                assert!((0..network.items()).all(|item| solver.network_report().unwrap().part_result(item).is_some()));
                assert_eq!(solver.price_network(&network, &orders, &mut [0.0; 20]).ok(), outcome.objective);
            }
            solver.set_start_orders(start).unwrap();
            assert_eq!(solve(solver).1, true_orders);
        });
        assert!(allocations > 0);
    }
}

fn network_calls_survive() {
    let look = |network: &Network| {
        let of_item = |item| (network.usages(item, 0).unwrap().to_vec(), network.loads(item, 0).unwrap().to_vec());
        let capacities: Vec<_> = network.get_resource(0, ResourceField::Capacity).unwrap().collect();
        ((0..network.items()).map(of_item).collect::<Vec<_>>(), network.rows(), network.resources(), capacities)
    };
    let calls: [Call<Network>; 6] = [
        |network| network.add_item(&Plan::new(1, 4)?).map(drop),
        |network| network.add_resource().map(drop),
        |network| network.set_usage(4, 0, 2, 1.0),
        |network| network.set_load(0, 0, 0, 1.0, 1.0),
        |network| network.set_resource(0, ResourceField::Capacity, &[1.0, 2.0, 3.0, 4.0]),
        |network| Network::new(network.periods())?.add_resource().map(drop),
    ];
    // A clone has no spare room, so every addition to it allocates.
    let network = network_of_three_parts();
    assert!(calls.map(|call| call_survives(|| network.clone(), look, call)).iter().all(|&count| count > 0));

    let price = |solver: &mut Solver| solver.price_network(&network, &[0.0; 20], &mut [0.0; 20]).map(drop);
    assert!(call_survives(Solver::new, |_| (), price) > 0);
    assert!(call_survives(|| [9; 5], |parts| *parts, |parts| network.parts(parts).map(drop)) > 0);
}

#[test]
fn no_failed_allocation_spoils_a_network_or_its_solve() {
    in_own_process("failure::no_failed_allocation_spoils_a_network_or_its_solve", || {
        network_solves_survive();
        network_calls_survive();
    });
}

#[test]
fn no_failed_allocation_aborts_leaks_or_spoils_a_handle() {
    in_own_process("failure::no_failed_allocation_aborts_leaks_or_spoils_a_handle", || {
        grid_solves_survive();
        oracle_solves_survive();
        plan_solves_survive();
        grid_calls_survive();
        calls_with_fixings_survive();
        classifying_survives();
        plan_calls_survive();
        branching_survives();
        zones_survive();
    });
}
