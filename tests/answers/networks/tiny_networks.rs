//! What holds for the solve of any network, on tiny ones with every rule.

use crate::reference::dice::{Dice, for_all};
use crate::reference::network::{PlainNetwork, solved};
use crate::reference::supply::{NEAR, Score};
use crate::reference::{assert_at_most, cancelled_solver};
use gridflow::{Solver, Status};

/// A network, and the legal ones among some guesses at its orders.
fn with_legal_guesses(dice: &mut Dice) -> (PlainNetwork, Vec<Vec<f64>>) {
    let (items, periods) = (dice.size(1, 5), dice.size(1, 4));
    let plain = PlainNetwork::random(dice, items, periods, 4);
    let guesses = (0..8).map(|_| plain.guess_orders(dice)).filter(|orders| plain.play(orders).is_some()).collect();
    (plain, guesses)
}

fn misses(score: &Score) -> Score {
    Score(score.0[..3].to_vec())
}

#[test]
fn orders_are_legal_and_no_other_orders_contradict_the_status_or_the_bound() {
    for_all(80, with_legal_guesses, |(plain, guesses)| {
        let (outcome, orders, stock) = solved(&plain.network(), &mut Solver::new());
        let Some(objective) = outcome.objective else {
            assert!(!plain.is_best_effort);
            return assert!(outcome.status == Status::Unproved || guesses.is_empty(), "{outcome:?}");
        };

        let played = plain.play(&orders).unwrap();
        assert!((played.score.cost() - objective).abs() < 1e-3, "{played:?} and {outcome:?}");
        assert!(stock.iter().zip(&played.stock).all(|(written, played)| (written - played).abs() < NEAR));
        assert!(outcome.bound <= objective);
        for guess in guesses.iter().map(|guess| plain.play(guess).unwrap().score) {
            if misses(&guess).compare(&misses(&played.score)).is_le() {
                assert_at_most(outcome.bound, guess.cost());
            }
            assert!(outcome.status != Status::Optimal || played.score.compare(&guess).is_le());
        }
    });
}

#[test]
fn the_orders_do_not_depend_on_the_threads_or_on_earlier_solves() {
    let generate = |dice: &mut Dice| (with_legal_guesses(dice).0, dice.pick(&[0, 0, 2]));
    for_all(20, generate, |(plain, lookahead)| {
        let mut network = plain.network();
        network.set_lookahead(*lookahead).unwrap();
        let mut solver = Solver::new();
        let (alone, orders, _) = solved(&network, &mut solver);
        solver.set_threads(3).unwrap();
        let (shared, other_orders, _) = solved(&network, &mut solver);
        assert_eq!((alone.status, alone.objective, orders), (shared.status, shared.objective, other_orders));
    });
}

#[test]
fn nothing_worse_than_a_legal_start_comes_back() {
    for_all(50, with_legal_guesses, |(plain, guesses)| {
        let Some(start) = guesses.first() else { return };
        let mut without_memory = Solver::new();
        without_memory.set_memory_limit(Some(1));
        let mut with_gap = Solver::new();
        with_gap.set_gap(0.2).unwrap();

        for mut solver in [Solver::new(), cancelled_solver(), without_memory, with_gap] {
            solver.set_start_orders(start).unwrap();
            let (outcome, orders, _) = solved(&plain.network(), &mut solver);
            assert!(outcome.objective.is_some() && !outcome.statistics.start_ignored, "{outcome:?}");
            assert!(plain.play(&orders).unwrap().score.compare(&plain.play(start).unwrap().score).is_le());
        }
    });
}
