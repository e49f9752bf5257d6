//! The cost-to-go from the zones that a guide, a pass in the other direction, had at the same frontier.
//!
//! The guide's cost of reaching a state is a lower bound on the cost of going on from that state. A state that no zone
//! of the guide holds was pruned by the guide, and is dropped here too.

use super::CostToGo;
use crate::math::lesser;
use crate::runtime::{Monitor, Step};
use crate::search::zones::zone::{DifferenceBounds, OverlapIndex, Zone};
use crate::tuning::zones::{WORK_PER_COMPARISON, WORK_PER_INDEX_BLOCK};

/// The cost-to-go from one layer of a guide.
pub(in crate::search::zones) struct ZoneCostToGo<'a, const N: usize> {
    /// The guide's zones at the present frontier.
    ahead: &'a [Zone<N>],
    /// The index of the zones in `ahead`.
    overlaps: &'a OverlapIndex<N>,
}

impl<'a, const N: usize> ZoneCostToGo<'a, N> {
    /// Fills `overlaps` with the zones in `ahead`.
    pub fn index(ahead: &[Zone<N>], overlaps: &mut OverlapIndex<N>, monitor: &Monitor) -> Step {
        overlaps.begin(ahead.iter().map(|zone| &zone.bounds), ahead.len());
        ahead.iter().try_for_each(|zone| overlaps.push(&zone.bounds, monitor))
    }

    /// `overlaps` must have been filled from `ahead` by [`Self::index`].
    pub fn new(ahead: &'a [Zone<N>], overlaps: &'a OverlapIndex<N>) -> Self {
        Self { ahead, overlaps }
    }
}

impl<const N: usize> CostToGo<N> for ZoneCostToGo<'_, N> {
    fn score_and_trim(&mut self, zone: &mut Zone<N>, score_limit: f64, work: &mut usize) -> Option<f64> {
        let mut score = f64::INFINITY;
        let mut useful: Option<DifferenceBounds<N>> = None;
        *work += WORK_PER_INDEX_BLOCK * self.overlaps.blocks_from(0);
        for ahead in self.overlaps.near(&zone.bounds, 0).map(|place| &self.ahead[place]) {
            *work += WORK_PER_COMPARISON;
            let Some(mut both) = zone.bounds.meet(&ahead.bounds) else { continue };
            let least = zone.cost.plus(&ahead.cost).least_in(&both);
            if least.keep_under(score_limit, &mut both).is_some() {
                score = lesser(score, least.cost);
                useful = Some(useful.map_or(both, |useful| useful.hull(&both)));
            }
        }
        zone.bounds = useful?;
        Some(score)
    }
}
