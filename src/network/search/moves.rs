//! Chooses a move, and decides whether it is worth keeping.

use super::draft::Draft;
use super::random::Random;
use super::replanning::Charges;
use super::setups::Reach;
use crate::network::problem::{ItemId, SlotId};
use crate::runtime::{Buffer, Id, Step};
use crate::tuning::network::mending::{LONGEST_CHAIN, MOST_SETBACKS};
use crate::tuning::network::moves::*;
use std::ops::Range;

/// The kinds of move.
#[derive(Clone, Copy)]
enum Kind {
    Placing,
    Dropping,
    Shifting,
    Resizing,
    /// The move places an order whose size does not follow from the need, such as one that uses up a component.
    PlacingAnySize,
    Transfer,
    Replanning,
    /// The move mends one of the faults that the orders had when the weights were last adapted.
    Mending,
}

/// The kinds of move that are always chosen, each with how often it is chosen. The kinds that change setups come first.
const KINDS: [(Kind, usize); 7] = [
    (Kind::Placing, PLACING_MOVES),
    (Kind::Dropping, DROPPING_MOVES),
    (Kind::Shifting, SHIFTING_MOVES),
    (Kind::Resizing, RESIZING_MOVES),
    (Kind::PlacingAnySize, ANY_SIZE_MOVES),
    (Kind::Transfer, TRANSFER_MOVES),
    (Kind::Replanning, REPLANNING_MOVES),
];

impl Draft<'_, '_> {
    /// Makes the move that has this number at an item, and follows it with an ejection chain while that looks
    /// promising. Returns whether the move is worth keeping at this temperature. The caller keeps it or undoes it.
    pub fn try_move(&mut self, number: u64, item: ItemId, temperature: f64) -> Step<bool> {
        self.random = Random::of_move(number);
        *self.work += 40;
        self.monitor.spend(40)?;
        let Some(slot) = self.random_slot(item) else { return Ok(false) };
        let mends = self.random.chance(self.objective.mending_chance());
        let kind = if mends { Kind::Mending } else { self.random_kind(&KINDS) };
        let reach = self.random_reach(slot);
        self.propose(kind, slot, reach)?;
        self.net()?;
        if self.state.orders.changes().is_empty() {
            return Ok(false);
        }

        let threshold = self.random.exponential(temperature);
        let mut least_energy = f64::INFINITY;
        let mut setbacks = 0;
        for _ in 0..LONGEST_CHAIN {
            let energy = self.energy();
            if energy < threshold {
                return Ok(true);
            }
            setbacks += usize::from(energy >= least_energy);
            least_energy = least_energy.min(energy);

            let (fault, most_gain) = self.new_faults();
            let is_promising = setbacks <= MOST_SETBACKS && energy - most_gain < threshold;
            if !fault.is_some_and(|fault| is_promising && self.mend(fault)) {
                return Ok(false);
            }
            self.net()?;
        }
        Ok(self.energy() < threshold)
    }

    /// Makes the move that has this number at a *hub*, which is a component with many parents. Such a move changes what
    /// the hub costs all of them, so they are all planned again around it before it is judged. Returns whether the move
    /// is worth keeping at this temperature. `followers` is room for a list of items.
    pub fn try_hub_move(
        &mut self,
        number: u64,
        hub: ItemId,
        temperature: f64,
        followers: &mut Buffer<ItemId>,
    ) -> Step<bool> {
        let problem = self.problem;
        self.random = Random::of_move(number);
        *self.work += 40;
        self.monitor.spend(40)?;
        let Some(slot) = self.random_slot(hub) else { return Ok(false) };
        let kind = self.random_kind(&KINDS[..3]);
        let reach = Reach { parents: 1.0, ..self.random_reach(slot) };
        self.propose(kind, slot, reach)?;
        self.net()?;

        let threshold = self.random.exponential(temperature);
        let Some(periods) = self.changed_periods(hub) else { return Ok(false) };
        if self.energy() > threshold + self.objective.stakes[hub] {
            return Ok(false);
        }

        let changed = self.state.orders.changes().iter().map(|&(slot, _)| problem.slots[SlotId::new(slot)].item);
        followers.clear();
        followers.extend(changed, self.monitor)?;
        followers.extend(problem.parents[hub].iter().map(|draw| problem.rows[draw.row].item), self.monitor)?;
        followers.sort_and_dedup();
        self.requests.postpones_orders = false;
        for &item in followers.iter().take_while(|&&item| item < hub) {
            self.net_up_to(item)?;
            self.propose_replanning(item, periods.clone(), Charges::WithLinks)?;
        }
        self.net()?;
        Ok(self.energy() < threshold)
    }

    /// Gives each item in turn its best orders with all else fixed, where that lowers the energy. The pass ends early
    /// once the draft's work has reached `most_work`.
    pub fn replan_each_item(&mut self, most_work: u64) -> Step {
        self.requests.postpones_orders = true;
        for item in self.problem.items.ids() {
            for first in (0..self.problem.periods).step_by(PASS_PERIODS) {
                if *self.work >= most_work {
                    return Ok(());
                }
                let periods = self.around(first..first + PASS_PERIODS, HUB_MARGIN);
                self.propose_replanning(item, periods, Charges::WithLinks)?;
                self.net()?;
                self.state.keep_if(self.energy() < 0.0);
            }
        }
        Ok(())
    }

    /// Asks for a move of this kind at a slot. The kinds that change an order take the one nearest to the slot.
    fn propose(&mut self, kind: Kind, slot: SlotId, reach: Reach) -> Step {
        let item = self.problem.slots[slot].item;
        self.requests.postpones_orders = self.random.chance(POSTPONING_CHANCE);
        let nearest_order = || self.open_before(item, slot.next()).or_else(|| self.open_from(item, slot));
        match (kind, nearest_order()) {
            (Kind::Placing, _) => self.propose_placing(slot, reach),
            (Kind::Dropping, Some(order)) => self.propose_dropping(order, reach),
            (Kind::Shifting, Some(order)) => self.propose_shifting(order, reach),
            (Kind::Resizing, Some(order)) => self.propose_resizing(order),
            (Kind::PlacingAnySize, _) if !self.is_placed(slot) => self.propose_any_size(slot),
            (Kind::Transfer, _) => self.propose_transfer(slot),
            (Kind::Replanning, _) => {
                let arrival = self.problem.slots[slot].arrival();
                self.propose_replanning(item, self.around(arrival..arrival, REPLANNING_MARGIN), Charges::WithLinks)?;
            }
            (Kind::Mending, _) => {
                let fault = self.random.one_of(&self.objective.faults);
                self.mend(fault);
            }
            _ => {}
        }
        Ok(())
    }

    fn random_slot(&mut self, item: ItemId) -> Option<SlotId> {
        let mut slots = self.problem.slots_of(item);
        let index = self.random.below(slots.len());
        (slots.len() > 0).then(|| SlotId::new(slots.next().unwrap_or_default().index() + index))
    }

    fn random_kind(&mut self, kinds: &[(Kind, usize)]) -> Kind {
        let mut ticket = self.random.below(kinds.iter().map(|&(_, frequency)| frequency).sum());
        for &(kind, frequency) in kinds {
            match ticket.checked_sub(frequency) {
                Some(rest) => ticket = rest,
                None => return kind,
            }
        }
        Kind::Shifting
    }

    /// The periods around those in which the present move has changed an item's arrivals, if it has.
    fn changed_periods(&self, item: ItemId) -> Option<Range<usize>> {
        let slots = self.state.orders.changes().iter().map(|&(slot, _)| self.problem.slots[SlotId::new(slot)]);
        let arrivals = slots.filter(|slot| slot.item == item).map(|slot| slot.arrival());
        Some(self.around(arrivals.clone().min()?..arrivals.max()? + 1, HUB_MARGIN))
    }

    /// Some periods with a margin on either side, within the horizon.
    fn around(&self, periods: Range<usize>, margin: usize) -> Range<usize> {
        periods.start.saturating_sub(margin)..(periods.end + margin).min(self.problem.periods)
    }
}
