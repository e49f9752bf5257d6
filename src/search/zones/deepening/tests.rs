//! Tests iterative deepening on made-up proofs, whose work is the cube of their depth, or ten times that.

use super::{Deepening, MeasuredHalf};
use crate::search::messages::Direction;

#[test]
fn deepening_ends_in_the_easier_direction_for_little_more_than_its_last_step() {
    const GAP: f64 = 100.0;
    for easier in [Direction::Forward, Direction::Backward] {
        let work_for = |direction, depth: f64| depth.powi(3) as usize * if direction == easier { 1 } else { 10 };
        let mut deepening = Deepening::default();
        let mut work = 30_000;
        let last_direction = loop {
            let direction = deepening.next_direction();
            let step = deepening.next(GAP, work);
            let depth = step.depth.min(GAP);
            work += work_for(direction, depth).min(step.most_work);
            if depth == GAP && work_for(direction, depth) <= step.most_work {
                break direction;
            }
            let needed = work_for(direction, depth);
            deepening.note_half(direction, MeasuredHalf { depth, work: needed, has_given_up: needed > step.most_work });
        };
        assert_eq!(last_direction, easier);
        assert!(work < 2 * work_for(easier, GAP), "{work}");
    }
}

#[test]
fn a_first_step_that_gives_up_is_followed_by_a_shallower_one() {
    let mut deepening = Deepening::default();
    let first = deepening.next(1e6, 1000);
    deepening.note_half(Direction::Backward, MeasuredHalf { depth: first.depth, work: 2000, has_given_up: true });
    assert!(deepening.next(1e6, 2000).depth < first.depth / 2.0);
}

#[test]
fn a_half_that_starts_above_its_threshold_leaves_the_next_step_as_it_was() {
    let mut deepening = Deepening::default();
    for direction in [Direction::Backward, Direction::Forward] {
        deepening.note_half(direction, MeasuredHalf { depth: 10.0, work: 1000, has_given_up: false });
    }
    let planned = deepening.next(100.0, 2000);
    deepening.note_half(Direction::Forward, MeasuredHalf { depth: -1.0, work: 5, has_given_up: false });
    assert_eq!(deepening.next(100.0, 2000), planned);
}
