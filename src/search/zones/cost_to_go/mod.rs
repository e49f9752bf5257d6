//! Lower bounds on what the terms ahead of a pass will cost, by the frontier's values.

mod from_messages;
mod from_zones;

pub(super) use from_messages::MessageCostToGo;
pub(super) use from_zones::ZoneCostToGo;

use crate::search::zones::zone::Zone;

pub(super) trait CostToGo<const N: usize> {
    /// A lower bound on the flows through a zone, unless that is `ceiling` or more.
    /// It narrows the zone around the values through which they may cost less, and adds its work to `work`.
    fn score_and_trim(&mut self, zone: &mut Zone<N>, score_limit: f64, work: &mut usize) -> Option<f64>;
}
