//! Tests iterative deepening on made-up proofs, whose work is the cube of their depth, or ten times that.

use super::{Deepening, DeepeningStep};
use crate::search::messages::Direction;

#[test]
fn deepening_ends_in_the_easier_direction_for_little_more_than_its_last_step() {
    const GAP: f64 = 100.0;
    for easier in [Direction::Forward, Direction::Backward] {
        let work_for = |step: DeepeningStep| {
            (step.depth.min(GAP).powi(3) as usize) * if step.direction == easier { 1 } else { 10 }
        };
        let mut deepening = Deepening::default();
        let mut work = 30_000;
        let last = loop {
            let step = deepening.next(GAP, work);
            work += work_for(step).min(step.most_work);
            if step.depth >= GAP && work_for(step) <= step.most_work {
                break step;
            }
            deepening.note(step, GAP, work_for(step));
        };
        assert_eq!(last.direction, easier);
        assert!(work < 2 * work_for(last), "{work}");
    }
}
