//! The prices of a cell's shortages, and the level of stock that a component chooses at those prices.

use super::Relaxation;
use crate::math::greater;
use crate::network::problem::Shortage;

impl Relaxation<'_> {
    /// The prices of a cell's shortages: those of its rules, and that of the misses.
    #[inline]
    pub(super) fn shortages(&self, cell: usize, miss_price: f64) -> [Shortage; 4] {
        let rules = self.problem.stock_rules(cell);
        let [holding, backlog, safety] = rules.shortages();
        [holding, backlog, safety, Shortage { level: self.needs.limits.priced_level(rules), price: miss_price }]
    }

    /// The level of a component's stock at which its shortages, and `floor_price` for each unit, cost least. Returns
    /// the level and that cost.
    #[inline]
    pub(super) fn cheapest_level(&self, cell: usize, floor_price: f64, miss_price: f64) -> (f64, f64) {
        let lowest = self.needs.cells[cell].lowest_stock;
        if lowest >= self.problem.stock_rules(cell).target {
            return (lowest, floor_price * lowest);
        }

        let shortages = self.shortages(cell, miss_price);
        let cost_at =
            |level: f64| floor_price * level + shortages.iter().map(|shortage| shortage.cost(level)).sum::<f64>();
        let levels = shortages.iter().map(|shortage| greater(shortage.level, lowest));
        levels.fold((lowest, cost_at(lowest)), |best, level| {
            let cost = cost_at(level);
            if cost < best.1 { (level, cost) } else { best }
        })
    }
}
