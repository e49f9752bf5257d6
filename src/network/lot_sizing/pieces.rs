//! The cost of one order, as linear pieces between legal sizes.

use crate::math::{greater, lesser};
use crate::network::problem::{OrderRules, PriceTier};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tolerance::PIECE_ROUNDING;
use crate::tuning::network::MOST_VEHICLE_PIECES;

/// A range of legal order sizes, in which an order costs `fixed + price * quantity`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub least: f64,
    pub most: f64,
    pub fixed: f64,
    pub price: f64,
}

/// An order costs the least of the pieces that hold its quantity. A piece ignores a multiple between its two ends.
#[derive(Debug, Default)]
pub(crate) struct Pieces {
    pub(super) list: Buffer<Piece>,
}

impl Pieces {
    /// States the cost of an order by its rules and its row's price list. After the first few vehicles, and for orders
    /// above `most_useful`, each unit pays its share of a full vehicle, which is never more than the true freight.
    #[inline]
    pub fn set(&mut self, rules: &OrderRules, tiers: &[PriceTier], most_useful: f64, monitor: &Monitor) -> Step {
        self.list.clear();
        let tiers = if tiers.is_empty() { &[PriceTier { start: 0.0, fixed: 0.0, price: 0.0 }] } else { tiers };
        for (index, tier) in tiers.iter().enumerate() {
            let end = tiers.get(index + 1).map_or(f64::INFINITY, |next| next.start);
            if let Some((least, most)) = rules.legal_between(tier.start, end) {
                let piece =
                    Piece { least, most, fixed: rules.setup_cost + tier.fixed, price: rules.unit_cost + tier.price };
                self.add_with_vehicles(piece, rules, most_useful, monitor)?;
            }
        }
        Ok(())
    }

    /// Adds `fixed + price * quantity` to the cost of every order.
    #[inline]
    pub fn add_line(&mut self, fixed: f64, price: f64) {
        for piece in self.list.iter_mut() {
            piece.fixed += fixed;
            piece.price += price;
        }
    }

    /// Adds a price for each unit by which an order exceeds `threshold`, which may be negative.
    pub fn add_price_above(&mut self, threshold: f64, price: f64, rules: &OrderRules, monitor: &Monitor) -> Step {
        for index in 0..self.list.len() {
            let piece = self.list[index];
            if piece.most <= threshold {
                continue;
            }

            let dearer = Piece { fixed: piece.fixed - price * threshold, price: piece.price + price, ..piece };
            if piece.least >= threshold {
                self.list[index] = dearer;
            } else {
                self.list[index].most = rules.round_down(threshold);
                self.list.push(Piece { least: rules.round_up(threshold), ..dearer }, monitor)?;
            }
        }
        Ok(())
    }

    /// Removes the orders above `most`, which is a legal size or 0.
    pub fn limit_to(&mut self, most: f64) {
        self.list.retain(|piece| most > 0.0 && piece.least <= most);
        self.list.iter_mut().for_each(|piece| piece.most = lesser(piece.most, most));
    }

    /// Whether some piece holds this quantity, at no more than this cost but for rounding.
    #[inline]
    pub(super) fn offers(&self, quantity: f64, cost: f64, tolerance: f64) -> bool {
        self.list.iter().any(|piece| {
            let is_held = piece.least - tolerance <= quantity && quantity <= piece.most + tolerance;
            is_held && piece.fixed + piece.price * quantity <= cost * (1.0 + PIECE_ROUNDING)
        })
    }

    /// Adds a piece that has no freight yet, as one piece for each number of vehicles.
    #[inline]
    fn add_with_vehicles(&mut self, piece: Piece, rules: &OrderRules, most_useful: f64, monitor: &Monitor) -> Step {
        if rules.vehicle_cost == 0.0 {
            return self.list.push(piece, monitor);
        }

        let mut vehicles = greater(1.0, ((piece.least - rules.tolerance) / rules.vehicle_size).ceil());
        let mut from = piece.least;
        for _ in 0..MOST_VEHICLE_PIECES {
            let full = vehicles * rules.vehicle_size;
            if let Some((least, most)) = rules.legal_between(from, lesser(full, piece.most)) {
                let fixed = piece.fixed + vehicles * rules.vehicle_cost;
                self.list.push(Piece { least, most, fixed, ..piece }, monitor)?;
            }
            from = full;
            vehicles += 1.0;
            if from >= lesser(most_useful, piece.most) {
                break;
            }
        }

        match rules.legal_between(from, piece.most).filter(|_| from < piece.most) {
            Some((least, most)) => {
                self.list.push(Piece { least, most, price: piece.price + rules.freight_per_unit(), ..piece }, monitor)
            }
            None => Ok(()),
        }
    }
}
