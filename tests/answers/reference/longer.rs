//! The longer plan that a lookahead stands for, written out from the rules in the manual.

use super::supply::Supply;
use gridflow::Field::*;

impl Supply {
    /// This plan, which is in whole numbers, with `lookahead` further periods.
    pub fn longer(&self, lookahead: usize) -> Self {
        let periods = self.rows.periods;
        let own = |row, field| (0..periods).map(|period| self.rows.value(row, field, period)).collect::<Vec<_>>();
        let largest = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);

        let mut longer = Self { further_periods: lookahead, ..self.clone() };
        longer.rows.periods += lookahead;
        for (row, stage) in self.rows.stages.iter().enumerate() {
            let holding = (row < self.stages).then_some(HoldingCost);
            let fields = stage.fields.iter().map(|set| set.0).chain(holding);
            for field in fields.filter(|field| !matches!(field, OpeningStock | Usage)) {
                let mut values = own(row, field);
                let mut half = values[periods / 2..].to_vec();
                half.sort_by(f64::total_cmp);
                let median = half[(half.len() - 1) / 2];
                let suppliers = self.feeders(if row < self.stages { row } else { 0 });
                let are_all_closed = suppliers.iter().all(|&row| largest(&own(row, Capacity)[periods / 2..]) == 0.0);

                for further in 1..=lookahead {
                    values.push(match field {
                        Demand => demand_so_far(&half, further) - demand_so_far(&half, further - 1),
                        Receipts => 0.0,
                        Capacity if are_all_closed => largest(&values),
                        Capacity => largest(&half),
                        LeadTime => median.max(values[values.len() - 1] - 1.0),
                        SetupCost | HoldingCost => median * (1.0 - 0.001 * further as f64 / lookahead as f64),
                        _ => median,
                    });
                }
                longer.set(row, field, &values);
            }
        }
        longer
    }
}

/// The mean demand of so many periods, rounded to the largest step that all the demands are multiples of.
fn demand_so_far(demands: &[f64], periods: usize) -> f64 {
    let total: f64 = demands.iter().sum();
    let mut steps = (1..=total as u32).rev().map(f64::from);
    let step = steps.find(|step| demands.iter().all(|demand| demand % step == 0.0)).unwrap_or(1.0);
    step * (total * periods as f64 / (step * demands.len() as f64)).round()
}
