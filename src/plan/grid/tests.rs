//! Lays out and builds the grids of small plans, against figures that were drawn by hand and against the simulation.

use super::layout::PlanLayout;
use super::{Built, GridBuilder};
use crate::Solver;
use crate::plan::fixtures::{all_orders, legal_cost, plan_of, warehouse_and_shop, with_counted, with_monitor};
use crate::plan::model::{Field, Plan, PriceBreaks};

/// The columns of a plan's cells by stage, those of its orders by row, and the number of columns.
fn columns_of(plan: &Plan) -> (Vec<Vec<usize>>, Vec<Vec<usize>>, usize) {
    let mut layout = PlanLayout::default();
    with_monitor(|monitor| layout.arrange(plan, monitor)).unwrap();
    let of_cells = |stage| (0..plan.periods()).map(|period| layout.stock_row(stage).column(period)).collect();
    let of_orders = |row| {
        let arcs = layout.order_arcs(plan, row);
        (0..arcs.releases).map(|release| arcs.arc(release).column).collect()
    };
    ((0..plan.stages()).map(of_cells).collect(), (0..plan.rows()).map(of_orders).collect(), layout.columns())
}

#[test]
fn a_constant_lead_time_shifts_the_rows_before_it() {
    let (cells, orders, columns) = columns_of(&warehouse_and_shop());
    assert_eq!(cells, [[1, 2, 3], [0, 1, 2]]);
    assert_eq!(orders, [vec![1, 2, 3], vec![1, 2]]);
    assert_eq!(columns, 5);
}

#[test]
fn a_cell_stretches_over_the_orders_of_all_its_suppliers() {
    let (cells, orders, columns) = columns_of(&plan_of(1, 3, &[(1, Field::LeadTime, &[1.0])]));
    assert_eq!(cells, [[0, 2, 4]]);
    assert_eq!(orders, [vec![0, 1, 3], vec![2, 4]]);
    assert_eq!(columns, 6);
}

#[test]
fn a_cell_stretches_over_the_orders_that_arrive_together() {
    let (cells, orders, columns) = columns_of(&plan_of(1, 4, &[(0, Field::LeadTime, &[2.0, 1.0, 0.0, 0.0])]));
    assert_eq!(cells, [[0, 1, 4, 5]]);
    assert_eq!(orders, [[2, 3, 4, 5]]);
    assert_eq!(columns, 7);
}

/// Checks that each order has a column of its own, which leads from the cell of its release into that of its arrival.
fn check_layout(plan: &Plan) {
    let (cells, orders, columns) = columns_of(plan);
    for (stage, own_cells) in cells.iter().enumerate() {
        assert!(own_cells.is_sorted_by(|a, b| a < b) && own_cells[plan.periods() - 1] < columns - 1, "{plan:?}");
        let mut taken = vec![0; columns];
        for row in plan.feeders(stage) {
            for (release, &column) in orders[row].iter().enumerate() {
                let reached = own_cells.iter().position(|&last_column| column <= last_column);
                assert_eq!(reached, Some(plan.rows[row].arrival(release)), "{plan:?}");
                assert!(stage == 0 || column == cells[stage - 1][release], "{plan:?}");
                taken[column] += 1;
            }
        }
        assert!(taken.iter().all(|&orders| orders <= 1), "{plan:?}");
    }
}

#[test]
fn every_order_joins_its_release_to_its_arrival_whatever_the_lead_times() {
    let all_series = (0..27).map(|code| [code % 3, code / 3 % 3, code / 9].map(f64::from));
    let legal: Vec<_> = all_series.filter(|leads| leads.is_sorted_by(|a, b| b + 1.0 >= *a)).collect();
    for (first, second) in legal.iter().flat_map(|first| legal.iter().map(move |second| (first, second))) {
        for third in &legal {
            // The third row is the last of three stages, or else a further supplier of two.
            for stages in [2, 3] {
                let lead = Field::LeadTime;
                check_layout(&plan_of(stages, 3, &[(0, lead, first), (1, lead, second), (2, lead, third)]));
            }
        }
    }
}

#[test]
fn the_supplies_keep_each_cell_at_its_baseline() {
    with_counted(&warehouse_and_shop(), |scoped, monitor| {
        let mut builder = GridBuilder::default();
        let Built::Grid(built) = builder.build(scoped, 70, None, monitor).unwrap() else { panic!("no grid") };
        let supplies: Vec<_> = built.grid.supplies().collect();
        assert_eq!(supplies, [[70, 0, 0, 0, 0], [0; 5], [0, -20, -30, 0, -20]].concat());
        // The shop holds 5 in each of three periods, at 2 each.
        assert_eq!(built.constant, 30.0);
    });
}

/// Checks that a plan's grid allows just the orders that the simulation does, and at the same cost.
fn check_against_simulation(plan: &Plan, largest: i64) {
    let mut legal_orders = 0;
    with_counted(plan, |scoped, monitor| {
        let mut builder = GridBuilder::default();
        let mut solver = Solver::new();
        for orders in all_orders(plan, largest) {
            let built = builder.build(scoped, 1000, Some(&orders), monitor).unwrap();
            let Built::Grid(built) = built else { panic!("no grid") };
            let flow = built.start.unwrap();
            let on_grid = solver.price(built.grid, flow).ok().map(|cost| cost + built.constant);
            assert_eq!(on_grid, legal_cost(plan, &orders), "{orders:?}");
            legal_orders += usize::from(on_grid.is_some());

            let mut read = vec![-1; orders.len()];
            built.read_orders(plan, flow, &mut read);
            assert_eq!(read, orders);
        }
    });
    assert!(legal_orders > 0);
}

#[test]
fn two_stages_with_limits_cost_on_the_grid_what_they_do_in_the_simulation() {
    let values: &[(_, _, &[f64])] = &[
        (0, Field::OrderMultiple, &[2.0]),
        (0, Field::Receipts, &[0.0, 1.0, 0.0]),
        (0, Field::MaximumStock, &[3.0]),
        (0, Field::SetupCost, &[5.0]),
        (1, Field::LeadTime, &[1.0]),
        (1, Field::OpeningStock, &[3.0]),
        (1, Field::Demand, &[1.0, 2.0, 3.0]),
        (1, Field::SafetyStock, &[1.0]),
        (1, Field::MinimumOrder, &[2.0]),
        (1, Field::Capacity, &[3.0, 4.0, 4.0]),
        (1, Field::HoldingCost, &[2.0]),
    ];
    check_against_simulation(&plan_of(2, 3, values), 5);
}

#[test]
fn backlog_breaks_and_vehicles_cost_on_the_grid_what_they_do_in_the_simulation() {
    let values: &[(_, _, &[f64])] = &[
        (0, Field::Demand, &[2.0, 1.0, 3.0]),
        (0, Field::SafetyStock, &[2.0]),
        (0, Field::HoldingCost, &[2.0]),
        (0, Field::BacklogCost, &[1.0, 5.0, 5.0]),
        (0, Field::VehicleSize, &[2.0]),
        (0, Field::VehicleCost, &[3.0]),
        (1, Field::LeadTime, &[1.0]),
    ];
    let mut plan = plan_of(1, 3, values);
    plan.set_price_breaks(0, PriceBreaks::Incremental, &[0.0, 2.0], &[4.0, 3.0]).unwrap();
    plan.set_price_breaks(1, PriceBreaks::AllUnits, &[0.0, 3.0], &[5.0, 2.0]).unwrap();
    check_against_simulation(&plan, 3);
}
