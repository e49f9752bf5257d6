//! Tests the dynamic program on curves against the same recurrence on a table of every value.

use super::ChainCosts;
use super::convolution::Convolution;
use super::cost_to_go::ConvexCostToGo;
use super::forward_pass::ChainOutcome;
use super::program::{CeilingLimits, PlainProgram, Pruning};
use super::ranking::StockCredit;
use super::solver::{ChainSolver, QuickOutcome};
use crate::math::random_curves::{Table, curve, seeded, table};
use crate::math::{Lattice, Piece};
use crate::runtime::{Buffer, Monitor};
use crate::search::fixtures::ROUNDING_ERROR;
use proptest::prelude::*;

const UNPRUNED: Pruning = Pruning::None { longest_curve: usize::MAX };

/// One face of a test chain: its own cost, and the cost and the lattice of the edge before it.
#[derive(Clone, Debug)]
struct Face {
    own: Vec<Piece>,
    edge: Vec<Piece>,
    lattice: Lattice,
}

impl Face {
    /// The values that the edge before this face may take, with their costs.
    fn steps(&self) -> Table {
        table(&self.edge).into_iter().filter(|&(step, _)| self.lattice.contains(step)).collect()
    }
}

/// Generates a random curve whose least cost is 0, as a term's least cost is.
fn cost() -> impl Strategy<Value = Vec<Piece>> {
    curve().prop_filter("a cost has a value", |pieces| !pieces.is_empty()).prop_map(|pieces| {
        let least = pieces.iter().map(|piece| piece.least).fold(f64::INFINITY, f64::min);
        pieces.into_iter().map(|piece| Piece { least: piece.least - least, ..piece }).collect()
    })
}

fn faces() -> impl Strategy<Value = Vec<Face>> {
    let multiples = (0..4_i64, 2..5_i64).prop_map(|(value, step)| Lattice::through(value, step));
    let lattice = prop_oneof![3 => Just(Lattice::ALL), 1 => multiples];
    let face = (cost(), cost(), lattice).prop_map(|(own, edge, lattice)| Face { own, edge, lattice });
    prop::collection::vec(face, 1..7)
}

/// The least cost of these faces, by the value of the last one, if the face before the first has the value `start`.
fn least_costs(faces: &[Face], start: i64) -> Table {
    faces.iter().fold(Table::from([(start, 0.0)]), |before, face| {
        let steps = face.steps();
        let reach = |(value, own): (i64, f64)| {
            let ways = before.iter().filter_map(|(earlier, so_far)| Some(so_far + steps.get(&(value - earlier))?));
            ways.reduce(f64::min).map(|least| (value, least + own))
        };
        table(&face.own).into_iter().filter_map(reach).collect()
    })
}

fn optimum(faces: &[Face], start: i64) -> Option<f64> {
    least_costs(faces, start).into_values().reduce(f64::min)
}

/// The cost of an answer, by the tables. The function panics at a value that is not allowed.
fn cost_of(faces: &[Face], values: &[i64]) -> f64 {
    let earlier_values = std::iter::once(&0).chain(values);
    let steps = faces.iter().zip(values).zip(earlier_values);
    steps.map(|((face, value), earlier)| table(&face.own)[value] + face.steps()[&(value - earlier)]).sum()
}

fn with_chain<R>(faces: &[Face], test: impl FnOnce(&ChainCosts, &ConvexCostToGo, &Monitor) -> R) -> R {
    Monitor::untimed(&Default::default(), |monitor| {
        let mut chain = ChainCosts::default();
        for face in faces {
            chain.own.push(&face.own, monitor).unwrap();
            chain.edges.push(&face.edge, monitor).unwrap();
            chain.lattices.push(face.lattice, monitor).unwrap();
        }
        let mut cost_to_go = ConvexCostToGo::default();
        cost_to_go.build(&chain, monitor).unwrap();
        test(&chain, &cost_to_go, monitor)
    })
}

/// Runs the program and returns its cost, after checking that its answer costs exactly that much.
fn solve(faces: &[Face], chain: &ChainCosts, pruning: Pruning, monitor: &Monitor) -> Option<f64> {
    let mut program = PlainProgram::default();
    match program.solve(chain, pruning, usize::MAX, monitor).unwrap() {
        ChainOutcome::Solved(cost) => {
            assert_eq!(cost, cost_of(faces, &program.pass.values));
            Some(cost)
        }
        ChainOutcome::NoAnswer => None,
        ChainOutcome::TooManyPieces => panic!("there was no limit"),
    }
}

/// Generates a chain whose orders have a long price list. A piece may start above or below the end of the last one.
fn faces_with_price_lists() -> impl Strategy<Value = Vec<Face>> {
    let price_list = prop::collection::vec((0..2_i64, 0..4_i64, 0..12_u8, 0..5_u8), 9..14).prop_map(|breaks| {
        let mut pieces = vec![Piece::point(0, 0.0)];
        for (gap, width, fixed, price) in breaks {
            let lo = pieces[pieces.len() - 1].hi + 1 + gap;
            let slope = f64::from(price) / 2.0;
            pieces.push(Piece { lo, hi: lo + width, least: f64::from(fixed) + slope * lo as f64, slope });
        }
        pieces
    });
    prop::collection::vec((price_list, 0..15_i64, 0..3_u8), 2..6).prop_map(|periods| {
        let mut need = 0;
        let face = |(edge, demand, holding): (Vec<Piece>, i64, u8)| {
            need += demand;
            let own = Piece { lo: need, hi: need + 50, least: 0.0, slope: f64::from(holding) / 2.0 };
            Face { own: vec![own], edge, lattice: Lattice::ALL }
        };
        periods.into_iter().map(face).collect()
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_long_price_list_loses_no_arrival(faces in faces_with_price_lists()) {
        with_chain(&faces, |chain, _, monitor| {
            let mut before = vec![Piece::point(0, 0.0)];
            for face in 0..faces.len() {
                let mut convolution = Convolution::default();
                let size_check = convolution.cross_edge(chain, face, &before, usize::MAX, monitor).unwrap();
                assert!(!size_check.is_exceeded());
                let mut after = Buffer::default();
                crate::math::curve::sum(convolution.arrivals(), &chain.own[face], &mut after, monitor).unwrap();
                assert_eq!(table(&after), least_costs(&faces[..=face], 0));
                before = after.to_vec();
            }
        });
    }

    #[test]
    fn the_program_finds_the_optimum(faces in faces()) {
        let found = with_chain(&faces, |chain, _, monitor| solve(&faces, chain, UNPRUNED, monitor));
        prop_assert_eq!(found, optimum(&faces, 0));
    }

    #[test]
    fn a_ceiling_keeps_the_optimum_only_if_that_is_under_it(faces in faces()) {
        let Some(least) = optimum(&faces, 0) else { return Err(TestCaseError::reject("no answer")) };
        let under = |ceiling: f64| {
            let limits = CeilingLimits { ceiling, core: 1000, longest_curve: usize::MAX };
            with_chain(&faces, |chain, cost_to_go, monitor| {
                solve(&faces, chain, Pruning::UnderCeiling(cost_to_go, limits), monitor)
            })
        };
        prop_assert_eq!(under(least + 0.25), Some(least));
        prop_assert_eq!(under(least - 0.25), None);
    }

    #[test]
    fn a_solve_may_start_where_an_unpruned_one_gave_up(faces in faces(), longest_curve in 1..5_usize) {
        let outcome = with_chain(&faces, |chain, cost_to_go, monitor| {
            let mut program = PlainProgram::default();
            let limits = CeilingLimits { ceiling: f64::INFINITY, core: 1000, longest_curve: usize::MAX };
            program.solve(chain, Pruning::None { longest_curve }, usize::MAX, monitor).unwrap();
            program.solve_again(chain, Pruning::Beam(cost_to_go, StockCredit::default()), usize::MAX, monitor).unwrap();
            program.solve_again(chain, Pruning::UnderCeiling(cost_to_go, limits), usize::MAX, monitor).unwrap()
        });
        prop_assert_eq!(outcome, optimum(&faces, 0).map_or(ChainOutcome::NoAnswer, ChainOutcome::Solved));
    }

    #[test]
    fn tails_give_a_bound_that_is_the_optimum_if_the_answer_avoids_them(faces in faces(), core in 1..3_usize) {
        let Some(least) = optimum(&faces, 0) else { return Err(TestCaseError::reject("no answer")) };
        with_chain(&faces, |chain, cost_to_go, monitor| {
            let mut program = PlainProgram::default();
            let limits = CeilingLimits { ceiling: f64::INFINITY, core, longest_curve: usize::MAX };
            let outcome = program.solve(chain, Pruning::UnderCeiling(cost_to_go, limits), usize::MAX, monitor);
            let Ok(ChainOutcome::Solved(bound)) = outcome else { panic!("{outcome:?}") };

            assert!(bound <= least + ROUNDING_ERROR);
            if program.tails.are_avoided_by(&program.pass.values) {
                assert_eq!(cost_of(&faces, &program.pass.values), least);
            }
        });
    }

    #[test]
    fn a_beam_finds_an_answer_that_is_allowed(faces in faces()) {
        let found = with_chain(&faces, |chain, cost_to_go, monitor| {
            solve(&faces, chain, Pruning::Beam(cost_to_go, StockCredit::default()), monitor)
        });
        if let Some(found) = found {
            prop_assert!(found >= optimum(&faces, 0).unwrap());
        }
    }

    #[test]
    fn the_cost_to_go_is_a_lower_bound(faces in faces()) {
        with_chain(&faces, |_, cost_to_go, _| {
            for (index, face) in faces.iter().enumerate() {
                let bounds = table(cost_to_go.after(index));
                for value in table(&face.own).into_keys() {
                    if let Some(least) = optimum(&faces[index + 1..], value) {
                        assert!(bounds[&value] <= least + ROUNDING_ERROR, "after face {index} at {value}");
                    }
                }
            }
        });
    }
}

/// A chain of a hundred periods with uneven demand. An order pays a setup of 400, and 100 for each vehicle of 40 units.
fn periods_with_vehicles() -> Vec<Face> {
    let vehicle =
        |count: i64| Piece { lo: 40 * count - 39, hi: 40 * count, least: (400 + 100 * count) as f64, slope: 0.0 };
    let order: Vec<Piece> = [Piece::point(0, 0.0)].into_iter().chain((1..=10).map(vehicle)).collect();
    let demand = |period: i64| 5 + period * 7 % 11;
    let total: i64 = (0..100).map(demand).sum();
    let mut need = 0;
    let period = |period: i64| {
        need += demand(period);
        let holding = Piece { lo: need, hi: total, least: 0.0, slope: 0.25 };
        Face { own: vec![holding], edge: order.clone(), lattice: Lattice::ALL }
    };
    (0..100).map(period).collect()
}

#[test]
fn a_beam_sees_what_stock_saves() {
    let faces = periods_with_vehicles();
    let least = with_chain(&faces, |chain, _, monitor| solve(&faces, chain, UNPRUNED, monitor)).unwrap();
    let quick = with_chain(&faces, |chain, _, monitor| ChainSolver::default().solve_quickly(chain, monitor)).unwrap();
    assert!(
        matches!(quick, QuickOutcome::Beam(ChainOutcome::Solved(cost)) if cost < 1.05 * least),
        "{quick:?}, not {least}"
    );
}

/// Every cheap value of the first face lies less than a minimum order short of the final value, and so is a dead end.
#[test]
fn a_beam_keeps_a_way_to_the_end() {
    let order = vec![Piece::point(0, 0.0), Piece { lo: 100, hi: 1000, least: 1.0, slope: 0.0 }];
    let step = |own: Vec<Piece>| Face { own, edge: order.clone(), lattice: Lattice::ALL };
    let near_the_end = (0..50).map(|place| Piece::point(901 + place, 0.0));
    let faces = [step(near_the_end.chain([Piece::point(1000, 9.0)]).collect()), step(vec![Piece::point(1000, 0.0)])];
    let quick = with_chain(&faces, |chain, _, monitor| ChainSolver::default().solve_quickly(chain, monitor)).unwrap();
    assert!(matches!(quick, QuickOutcome::Beam(ChainOutcome::Solved(10.0))), "{quick:?}");
}

#[test]
fn the_program_gives_up_at_its_limits() {
    let points: Vec<Piece> = (0..5).map(|x| Piece::point(2 * x, 0.0)).collect();
    let face = Face { own: points.clone(), edge: points, lattice: Lattice::ALL };
    with_chain(&[face], |chain, _, monitor| {
        let outcome =
            |pruning, most_pieces| PlainProgram::default().solve(chain, pruning, most_pieces, monitor).unwrap();
        assert_eq!(outcome(Pruning::None { longest_curve: 5 }, 6), ChainOutcome::Solved(0.0));
        assert_eq!(outcome(Pruning::None { longest_curve: 4 }, 6), ChainOutcome::TooManyPieces);
        assert_eq!(outcome(UNPRUNED, 5), ChainOutcome::TooManyPieces);
    });
}
