//! Tests the linear relaxation against an enumeration of all flows.

use super::RootRelaxation;
use crate::faces::{ByFace, ByTerm, Problem, TermId};
use crate::math::random_curves::{Table, seeded, table};
use crate::math::{Interval, curve};
use crate::search::fixtures::{Flow, ROUNDING_ERROR, RandomRules, least_cost, random_grid};
use proptest::prelude::*;

/// The convex hull of a cost at `x`, found as the lowest chord over `x` between two values within `range`.
fn convex_hull_at(cost: &Table, range: Interval, x: i64) -> f64 {
    let chords = cost.range(range.lo..=x).flat_map(|(&left, &at_left)| {
        cost.range(x..=range.hi).map(move |(&right, &at_right)| {
            at_left + (at_right - at_left) * (x - left) as f64 / (right - left).max(1) as f64
        })
    });
    chords.fold(f64::INFINITY, f64::min)
}

/// What the convex hulls charge for these values of the faces.
fn relaxed_cost(problem: &Problem, ranges: &ByTerm<Interval>, values: &ByFace<i64>) -> f64 {
    let hull =
        |term: TermId| convex_hull_at(&table(&problem.costs[term]), ranges[term], problem.terms[term].value(values));
    problem.terms.ids().map(hull).sum()
}

proptest! {
    #![proptest_config(seeded(60))]

    /// A linear program with difference constraints has a whole optimum, so without order rules some flow attains the
    /// bound.
    #[test]
    fn the_bound_is_the_least_cost_on_the_convex_hulls(grid in random_grid(3, 4, RandomRules::None)) {
        grid.check(|problem, flows, monitor| {
            let mut relaxation = RootRelaxation::default();
            let bound = relaxation.solve(problem, f64::INFINITY, monitor).unwrap();

            let on_hulls = |values: &ByFace<i64>| relaxed_cost(problem, relaxation.ranges(), values);
            let least = flows.iter().map(|flow| on_hulls(&flow.values)).fold(f64::INFINITY, f64::min);
            assert!((bound - least).abs() <= ROUNDING_ERROR, "the bound is {bound}, not {least}");
            assert!((on_hulls(relaxation.values()) - least).abs() <= ROUNDING_ERROR);
        })?;
    }

    #[test]
    fn a_flow_under_the_ceiling_costs_the_bound_plus_its_reduced_costs(
        grid in random_grid(3, 4, RandomRules::Some),
        room in 0.5..30.0,
    ) {
        grid.check(|problem, flows, monitor| {
            let ceiling = least_cost(flows) + room;
            let mut relaxation = RootRelaxation::default();
            let bound = relaxation.solve(problem, ceiling, monitor).unwrap();

            let reduced = relaxation.reduced_costs();
            assert!(reduced.items.iter().all(|piece| piece.least >= 0.0));
            for Flow { values, cost } in flows.iter().filter(|flow| flow.cost <= ceiling) {
                let terms = problem.terms.enumerated();
                let above: f64 = terms.map(|(index, term)| curve::value(&reduced[index], term.value(values))).sum();
                let error = (bound + above - cost).abs();
                assert!(error <= ROUNDING_ERROR, "{values:?} costs {cost}, not {bound} + {above}");
            }
        })?;
    }
}
