//! An outlook from the zones that a pass in the other direction had at the same frontier.

use super::Outlook;
use crate::math::lesser;
use crate::runtime::{Monitor, Step};
use crate::search::zones::zone::{Overlaps, Region, Zone};
use crate::tuning::zones::{WORK_PER_BLOCK, WORK_PER_COMPARISON};

pub(in crate::search::zones) struct ZoneOutlook<'a, const N: usize> {
    ahead: &'a [Zone<N>],
    /// Of those zones.
    overlaps: &'a Overlaps<N>,
}

impl<'a, const N: usize> ZoneOutlook<'a, N> {
    pub fn index(ahead: &[Zone<N>], overlaps: &mut Overlaps<N>, monitor: &Monitor) -> Step {
        overlaps.begin(ahead.iter().map(|zone| &zone.region), ahead.len());
        ahead.iter().try_for_each(|zone| overlaps.push(&zone.region, monitor))
    }

    /// The zones must be in the index.
    pub fn new(ahead: &'a [Zone<N>], overlaps: &'a Overlaps<N>) -> Self {
        Self { ahead, overlaps }
    }
}

impl<const N: usize> Outlook<N> for ZoneOutlook<'_, N> {
    fn appraise(&mut self, zone: &mut Zone<N>, ceiling: f64, work: &mut usize) -> Option<f64> {
        let mut score = f64::INFINITY;
        let mut useful: Option<Region<N>> = None;
        *work += WORK_PER_BLOCK * self.overlaps.blocks_from(0);
        for ahead in self.overlaps.near(&zone.region, 0).map(|place| &self.ahead[place]) {
            *work += WORK_PER_COMPARISON;
            let Some(mut both) = zone.region.meet(&ahead.region) else { continue };
            let least = zone.cost.plus(&ahead.cost).least_in(&both);
            if least.keep_under(ceiling, &mut both).is_some() {
                score = lesser(score, least.cost);
                useful = Some(useful.map_or(both, |useful| useful.hull(&both)));
            }
        }
        zone.region = useful?;
        Some(score)
    }
}
