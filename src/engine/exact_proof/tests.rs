//! The recentring and the splitting of a part, against enumeration.

use super::parts::{PartState, Parts};
use super::recentre::Recentring;
use crate::engine::fixtures::{RandomCosts, all_flows, least_cost, random_stages, with_costs};
use crate::faces::{ArcCosts, ByFace, ByGraphFace, Formulation, faces_of_flow};
use crate::math::curve;
use crate::math::random_curves::seeded;
use crate::model::Layout;
use crate::runtime::Monitor;
use crate::search::Search;
use crate::{ArcId, ArcKind, Grid};
use proptest::prelude::*;

/// A price so large that a double holds only two bits of the fraction of one unit's cost.
const HUGE_PRICE: f64 = (1_u64 << 50) as f64;

/// The grid with a huge price on its first row of orders and an equal rebate on its second. No flow's cost changes.
fn with_cancelling_prices(grid: &Grid) -> Grid {
    let mut changed = grid.clone();
    for (row, extra) in [(0, HUGE_PRICE), (1, -HUGE_PRICE)] {
        for column in 0..grid.columns() {
            let arc = ArcId::new(ArcKind::Down, row, column);
            let [one, two] = [1, 2].map(|flow| grid.cost(arc, flow).unwrap().unwrap());
            changed.set_linear_cost(arc, 2.0 * one - two, two - one + extra).unwrap();
        }
    }
    changed
}

/// Builds the problem of a grid that has a flow, by the steps of the general method.
fn formulate(layout: &Layout, costs: &mut ArcCosts, monitor: &Monitor) -> Formulation {
    let mut formulation = Formulation::default();
    formulation.build_graph(costs.grid, layout, monitor).unwrap();
    formulation.graph.set_flow_ceiling(layout.total_supply, 0).unwrap();
    assert!(!formulation.find_windows(monitor).unwrap().is_infeasible());
    formulation.arrange(layout, costs, monitor).unwrap();
    formulation.draw_curves(costs, monitor).unwrap();
    assert!(!formulation.build_terms(costs, monitor).unwrap().is_infeasible());
    formulation
}

/// The values of the problem's faces in a flow.
fn faces_of(flow: &[i64], formulation: &Formulation, grid: &Grid, monitor: &Monitor) -> ByFace<i64> {
    let mut graph_faces = ByGraphFace::default();
    faces_of_flow(&formulation.graph, grid, flow, &mut graph_faces, monitor).unwrap();
    let mut faces = ByFace::default();
    formulation.problem.gather(&graph_faces, &mut faces, monitor).unwrap();
    faces
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn recentring_keeps_every_better_flow_at_its_exact_cost(grid in random_stages(RandomCosts::Linear), gap in 1..20) {
        let flows = all_flows(&grid);
        let best_cost = least_cost(&flows) + f64::from(gap);
        with_costs(&with_cancelling_prices(&grid), |layout, costs, monitor| {
            let mut formulation = formulate(layout, costs, monitor);
            let mut recentring = Recentring::default();
            recentring.begin(&formulation.problem, monitor).unwrap();
            let part = recentring.recentre(&mut formulation, &mut Search::default(), costs, best_cost, 0.0, monitor);
            assert_eq!(part.unwrap(), PartState::Open);

            for flow in flows.iter().filter(|flow| flow.cost < best_cost) {
                let faces = faces_of(&flow.on_arcs, &formulation, &grid, monitor);
                let on_terms = formulation.problem.cost(&faces);
                assert!((formulation.problem.constant + on_terms - flow.cost).abs() < 1e-9, "{flow:?}");
                assert!((recentring.excess_of(flow.cost) - on_terms).abs() < 1e-9, "{flow:?}");
            }
        });
    }

    #[test]
    fn a_split_shares_out_the_range_and_parts_the_value_from_the_cheapest(
        grid in random_stages(RandomCosts::Discounted),
        choice in any::<prop::sample::Index>(),
    ) {
        let flows = all_flows(&grid);
        with_costs(&grid, |layout, costs, monitor| {
            let mut formulation = formulate(layout, costs, monitor);
            let faces = faces_of(&choice.get(&flows).on_arcs, &formulation, &grid, monitor);
            let problem = &mut formulation.problem;
            for term in problem.terms.ids() {
                let value = problem.terms[term].value(&faces);
                let cheapest = curve::cheapest(&problem.costs[term]);
                if value == cheapest {
                    continue;
                }

                let whole = problem.ranges[term];
                let mut parts = Parts::default();
                parts.put_back_halves(problem, term, &faces, monitor).unwrap();
                parts.take_next(problem, monitor).unwrap();
                let upper = problem.ranges[term];
                parts.take_next(problem, monitor).unwrap();
                let lower = problem.ranges[term];
                problem.ranges[term] = whole;

                assert!(parts.is_empty());
                assert_eq!(parts.terms_taken(), 2 * problem.terms.len());
                assert_eq!([lower.lo, lower.hi + 1, upper.hi], [whole.lo, upper.lo, whole.hi]);
                assert!(lower.contains(value.min(cheapest)) && upper.contains(value.max(cheapest)));
            }
        });
    }
}
