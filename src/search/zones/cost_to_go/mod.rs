//! The *cost-to-go*: a lower bound on what the terms ahead of a pass will cost, as a function of the state.
//!
//! A zone's *score* is a lower bound on its cost plus the cost-to-go. [`CostToGo`] computes the score, and prunes the
//! states that score too much. A first pass takes its cost-to-go [`from_messages`]. A pass with a guide takes it
//! [`from_zones`] that the guide had at the same frontier. [`face_costs`] splits the messages' bound among the faces.

mod face_costs;
mod from_messages;
mod from_zones;

pub(super) use from_messages::MessageCostToGo;
pub(super) use from_zones::ZoneCostToGo;

use crate::search::zones::zone::Zone;

/// The cost-to-go from one frontier.
pub(super) trait CostToGo<const N: usize> {
    /// Returns the zone's score, or `None` if no flow through the zone can cost less than `score_limit`. The call
    /// narrows the zone around the states through which a flow may cost less, and adds its work to `work`.
    fn score_and_trim(&mut self, zone: &mut Zone<N>, score_limit: f64, work: &mut usize) -> Option<f64>;
}
