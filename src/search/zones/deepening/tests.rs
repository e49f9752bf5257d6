//! The ladder on a model of the work.

use super::{Ladder, Rung};
use crate::search::messages::Direction;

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
