//! Regions against a listing of their values, and passes against a listing of all flows.

use super::envelope::{Cutter, Envelope, Trial};
use super::frontier::Frontier;
use super::ladder::{Ladder, Rung};
use super::linear::Linear;
use super::overlaps::Overlaps;
use super::passes::{Allowance, Findings, Passes};
use super::region::{Difference, Region};
use super::route::Route;
use super::trail::Width;
use super::zone::{Candidate, Zone};
use crate::faces::{FaceId, Problem};
use crate::math::random_curves::seeded;
use crate::runtime::{Id, Monitor};
use crate::search::context::{Context, CostKind};
use crate::search::fixtures::{
    Flow, OrderRules, ROUNDING_ERROR, RandomGrid, least_cost, node_with_all_values, pass_messages, random_grid,
};
use crate::search::ids::Slot;
use crate::search::incumbent::Incumbent;
use crate::search::messages::{Direction, Instructions, Kernel, MessagePassing};
use proptest::prelude::*;

const SLOTS: usize = 4;
const WIDTH: i32 = 5;

type Point = [f64; SLOTS];
/// A difference's two slots, and its limit.
type Limit = (usize, usize, i32);

fn all_points() -> impl Iterator<Item = Point> {
    let values = || (0..=WIDTH).map(f64::from);
    values().flat_map(move |a| values().flat_map(move |b| values().map(move |c| [0.0, a, b, c])))
}

fn difference(from: usize, to: usize) -> Difference {
    Difference { from: Slot::new(from), to: Slot::new(to) }
}

fn holds(region: &Region<SLOTS>, point: &Point) -> bool {
    (0..SLOTS).all(|to| (0..SLOTS).all(|from| point[to] - point[from] <= region.most(difference(from, to))))
}

fn points_of(region: &Region<SLOTS>) -> Vec<Point> {
    all_points().filter(|point| holds(region, point)).collect()
}

fn cost_at(cost: &Linear<SLOTS>, point: &Point) -> f64 {
    cost.base + (1..SLOTS).map(|slot| cost.slopes[slot] * point[slot]).sum::<f64>()
}

fn limits() -> impl Strategy<Value = Vec<Limit>> {
    prop::collection::vec((0..SLOTS, 0..SLOTS, -3..=WIDTH), 0..6)
}

fn region_within(limits: &[Limit]) -> Option<Region<SLOTS>> {
    let width = f64::from(WIDTH);
    let mut region = Region::<1>::ORIGIN.widened::<2>(width).widened::<3>(width).widened(width);
    limits.iter().try_for_each(|&(from, to, most)| region.keep_at_most(difference(from, to), most.into()))?;
    Some(region)
}

fn zone() -> impl Strategy<Value = Zone<SLOTS>> {
    let region = limits().prop_filter_map("a region has a value", |limits| region_within(&limits));
    let number = || (-3..=3).prop_map(f64::from);
    (region, number(), [number(), number(), number(), number()])
        .prop_map(|(region, base, slopes)| Zone { region, cost: Linear { base, slopes } })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_region_holds_just_the_values_within_its_limits_and_reaches_each(limits in limits()) {
        let meets = |point: &Point| limits.iter().all(|&(from, to, most)| point[to] - point[from] <= most.into());
        let expected: Vec<Point> = all_points().filter(meets).collect();
        let region = region_within(&limits);
        prop_assert_eq!(region.as_ref().map_or(Vec::new(), points_of), expected.clone());

        for (region, index) in region.iter().flat_map(|region| (0..SLOTS * SLOTS).map(move |index| (region, index))) {
            let [from, to] = [index % SLOTS, index / SLOTS];
            let greatest = expected.iter().map(|point| point[to] - point[from]).reduce(f64::max);
            prop_assert_eq!(Some(region.most(difference(from, to))), greatest);
        }
    }

    #[test]
    fn a_meet_is_the_region_within_the_limits_of_both(one in limits(), other in limits()) {
        if let (Some(first), Some(second)) = (region_within(&one), region_within(&other)) {
            prop_assert_eq!(first.meet(&second), region_within(&[one, other].concat()));
        }
    }

    #[test]
    fn a_cost_has_its_least_and_keeps_every_value_under_a_ceiling(zone in zone(), room in 0..8) {
        let points = points_of(&zone.region);
        let least = zone.cost.least_in(&zone.region);
        prop_assert_eq!(Some(least.cost), points.iter().map(|point| cost_at(&zone.cost, point)).reduce(f64::min));

        let ceiling = least.cost + f64::from(room);
        let mut kept = zone.region;
        prop_assert_eq!(least.keep_under(ceiling, &mut kept).is_some(), room > 0);
        let gathered = zone.cost.gathered_in(&zone.region);
        for point in &points {
            prop_assert!(holds(&kept, point) || cost_at(&zone.cost, point) >= ceiling);
            prop_assert_eq!(cost_at(&gathered, point), cost_at(&zone.cost, point));
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn an_index_hides_no_overlap(zones in prop::collection::vec(zone(), 1..150), probe in zone(), first in 0..100_usize) {
        Monitor::untimed(&Default::default(), |monitor| {
            let mut overlaps = Overlaps::default();
            overlaps.begin(zones.iter().map(|zone| &zone.region), zones.len());
            zones.iter().for_each(|zone| overlaps.push(&zone.region, monitor).unwrap());

            let meets = |place: &usize| zones[*place].region.meet(&probe.region).is_some();
            assert!(overlaps.near(&probe.region, first).filter(meets).eq((first..zones.len()).filter(meets)));
        });
    }

    #[test]
    fn an_envelope_keeps_the_least_cost_of_every_value_and_no_copy(zones in prop::collection::vec(zone(), 1..60)) {
        Monitor::untimed(&Default::default(), |monitor| {
            let mut envelope = Envelope::default();
            let mut cutter = Cutter::default();
            let trial = Trial { frontier: &Frontier::default(), tie: 0.0, first_rival: 0 };
            envelope.begin(zones.iter().map(|zone| &zone.region), zones.len());
            for zone in &zones {
                if let Some(region) = cutter.useful_part(zone, &envelope, trial, monitor).unwrap() {
                    envelope.push(Candidate { zone: Zone { region, ..*zone }, ..Candidate::START }, monitor).unwrap();
                }
            }

            let kept: Vec<_> = envelope.kept.iter().map(|candidate| candidate.zone).collect();
            let least_at = |zones: &[Zone<SLOTS>], point: &Point| {
                let holding = zones.iter().filter(|zone| holds(&zone.region, point));
                holding.map(|zone| cost_at(&zone.cost, point)).reduce(f64::min)
            };
            all_points().for_each(|point| assert_eq!(least_at(&kept, &point), least_at(&zones, &point)));
            kept.iter().for_each(|zone| assert_eq!(cutter.useful_part(zone, &envelope, trial, monitor), Ok(None)));
        });
    }
}

/// How a try is run.
#[derive(Clone, Copy, Debug)]
struct Manner {
    /// Those of messages before it.
    rounds: usize,
    direction: Direction,
    threads: usize,
}

/// Tries to improve on the dearest flow. Returns what that finds, and the best flow then.
fn try_on(problem: &Problem, flows: &[Flow], manner: Manner, width: Width, monitor: &Monitor) -> (Findings, Incumbent) {
    let Manner { rounds, direction, threads } = manner;
    let start = flows.iter().max_by(|a, b| a.cost.total_cmp(&b.cost)).unwrap();
    let kernel = Kernel::detect(Instructions::Portable);
    let scale = start.cost + 1.0;
    let mut node = node_with_all_values(problem, monitor);
    pass_messages(problem, &mut node, rounds, scale, monitor);
    if direction == Direction::Backward {
        let mut messages = MessagePassing::default();
        messages.prepare(problem, &problem.costs, &node, scale, monitor).unwrap();
        messages.reverse_messages(problem, &mut node, kernel, monitor).unwrap();
    }

    let mut route = Route::default();
    assert!(!route.plan(problem, direction, monitor).unwrap().is_exceeded());
    let mut best = Incumbent::default();
    best.values.assign(&start.values, monitor).unwrap();
    best.begin(problem, 0.0);
    let context = Context {
        problem,
        kind: CostKind::True,
        costs: &problem.costs,
        base: problem.term_cost(problem.own_term(FaceId::OUTER), &start.values),
        ranges: &problem.ranges,
        centre: &start.values,
        scale,
        kernel,
        threads,
    };
    let findings = Passes::<5, 6>::default()
        .run(&context, &node, &route, Allowance { width, work_on_stairs: usize::MAX }, &mut best, monitor)
        .unwrap();
    (findings, best)
}

fn manner() -> impl Strategy<Value = Manner> {
    let direction = prop_oneof![Just(Direction::Forward), Just(Direction::Backward)];
    (1..4_usize, direction).prop_map(|(rounds, direction)| Manner { rounds, direction, threads: 1 })
}

fn narrow_width() -> impl Strategy<Value = Width> {
    prop_oneof![(1..4_usize).prop_map(|zones| Width::Beam { zones }), Just(Width::proof(20_000))]
}

fn grid() -> impl Strategy<Value = RandomGrid> {
    random_grid(4, 4, OrderRules::SomeAndFreight)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_proof_finds_the_optimum(grid in grid(), manner in manner()) {
        grid.check(|problem, flows, monitor| {
            let (findings, best) = try_on(problem, flows, manner, Width::proof(usize::MAX), monitor);
            assert_eq!(best.cost, least_cost(flows));
            assert!(findings.is_final && (findings.bound - best.cost).abs() <= ROUNDING_ERROR, "{findings:?}");
        })?;
    }

    #[test]
    fn a_rung_proves_its_ceiling_or_the_optimum(grid in grid(), manner in manner(), above_optimum in -8..8) {
        grid.check(|problem, flows, monitor| {
            let optimum = least_cost(flows);
            let ceiling = optimum + f64::from(above_optimum) + 0.5;
            let (findings, best) = try_on(problem, flows, manner, Width::Proof { work: usize::MAX, ceiling }, monitor);
            assert!((ceiling.min(optimum) - ROUNDING_ERROR..=optimum).contains(&findings.bound), "{findings:?}");
            assert!(best.cost == optimum || (ceiling < optimum && !findings.is_final));
        })?;
    }

    #[test]
    fn a_pass_that_is_cut_short_has_a_true_bound(grid in grid(), manner in manner(), width in narrow_width()) {
        grid.check(|problem, flows, monitor| {
            let (findings, best) = try_on(problem, flows, manner, width, monitor);
            assert!(findings.bound <= least_cost(flows), "{findings:?}");
            assert!(!findings.is_final || best.cost == least_cost(flows));
        })?;
    }

    #[test]
    fn threads_change_neither_the_flow_nor_the_work(grid in grid(), manner in manner()) {
        grid.check(|problem, flows, monitor| {
            let [alone, shared] = [1, 3].map(|threads| {
                let (findings, best) = try_on(problem, flows, Manner { threads, ..manner }, Width::proof(usize::MAX), monitor);
                (findings.bound, findings.work, best.values.to_vec())
            });
            assert_eq!(alone, shared);
        })?;
    }

    #[test]
    fn every_flow_pays_the_least_freight(grid in random_grid(3, 2, OrderRules::SomeAndFreight)) {
        grid.check(|problem, flows, _| {
            for flow in flows {
                let paid = problem.freight.iter().map(|charge| charge.at(problem.terms[charge.term].value(&flow.values)));
                assert!(paid.sum::<f64>() >= problem.least_freight);
            }
        })?;
    }
}

#[test]
fn a_ladder_ends_in_the_easier_direction_for_little_more_than_its_last_rung() {
    const GAP: f64 = 100.0;
    for easier in [Direction::Forward, Direction::Backward] {
        let work_for =
            |rung: Rung| (rung.height.min(GAP).powi(3) as usize) * if rung.direction == easier { 1 } else { 10 };
        let mut ladder = Ladder::default();
        let mut work = 30_000;
        let last = loop {
            let rung = ladder.next(GAP, work);
            work += work_for(rung).min(rung.most_work);
            if rung.height >= GAP && work_for(rung) <= rung.most_work {
                break rung;
            }
            ladder.note(rung, GAP, work_for(rung));
        };
        assert_eq!(last.direction, easier);
        assert!(work < 2 * work_for(last), "{work}");
    }
}
