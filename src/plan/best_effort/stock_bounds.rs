//! Bounds on the stock that any orders can bring about, found by propagation.
//!
//! A stage's *total* is the sum of its orders up to some period: at stage 0 by their arrival, which merges the
//! suppliers, and elsewhere by their release. A stock is the difference of two totals, plus the stock with no orders,
//! so limits on a stock narrow both totals.

use crate::math::{Interval, Lattice, gcd};
use crate::model::MAX_QUANTITY;
use crate::plan::counting::CountedRules;
use crate::plan::grid::{LooseCell, ScopedPlan};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::plan::PROPAGATION_ROUNDS;

/// The stand-in for an unlimited total: far above any that matters, and small enough for sums of a few not to overflow.
const ENDLESS: i64 = 16 * MAX_QUANTITY;

/// What is known of one total, in units.
#[derive(Clone, Copy, Debug)]
struct CumulativeOrders {
    /// The values that the total may still have.
    range: Interval,
    /// The most by which the total can exceed that of the period before.
    largest_step: i64,
    /// The least that the total can be, other than 0.
    smallest: i64,
    /// Every possible value of the total is a multiple of this number. It is 0 if no order can be placed yet.
    multiple: i64,
}

impl CumulativeOrders {
    const OF_NO_ORDERS: Self = Self { range: Interval::point(0), largest_step: 0, smallest: ENDLESS, multiple: 0 };

    /// Narrows the range, and moves its ends to values that orders can add up to.
    fn narrow(&mut self, to: Interval) {
        let Interval { lo, hi } = self.range.meet(to);
        let lo = if lo > 0 { lo.max(self.smallest).min(ENDLESS) } else { 0 };
        let hi = if hi < self.smallest { hi.clamp(-1, 0) } else { hi };
        self.range = Lattice::through(0, self.multiple.max(1)).narrow(Interval::new(lo, hi));
    }
}

/// The range of every total of a plan, from which bounds on its stock follow.
#[derive(Debug, Default)]
pub(super) struct StockBounds {
    /// For each stage, the totals of its first 0, 1, and so on up to all periods.
    totals: Buffer<CumulativeOrders>,
    /// For each cell, the stock with no orders, and the number of periods in the total that has arrived by then.
    cells: Buffer<(i64, usize)>,
    stages: usize,
    periods: usize,
}

impl StockBounds {
    /// Starts on a plan, with totals that only the rules on orders limit.
    pub fn begin(&mut self, scoped: &ScopedPlan, monitor: &Monitor) -> Step {
        let plan = scoped.plan;
        self.stages = plan.stages();
        self.periods = plan.periods();
        self.totals.reset(plan.cells() + plan.stages(), CumulativeOrders::OF_NO_ORDERS, monitor)?;
        self.cells.clear();

        for stage in 0..plan.stages() {
            self.add_orders(scoped, stage, monitor)?;
            let arrived = |period| if stage == 0 { period + 1 } else { plan.rows[stage].releases_before(period + 1) };
            let cells = scoped.cells_of(stage).enumerate();
            self.cells.extend(cells.map(|(period, cell)| (cell.projected, arrived(period))), monitor)?;
        }
        Ok(())
    }

    /// Narrows every total to what the cells' limits allow.
    pub fn propagate(&mut self, limits: &[LooseCell], monitor: &Monitor) -> Step {
        for _ in 0..PROPAGATION_ROUNDS {
            for stage in 0..self.stages {
                self.narrow_along(stage);
                self.narrow_across(stage, limits);
                monitor.spend(100 * self.periods)?;
            }
            for stage in (0..self.stages).rev() {
                self.narrow_across(stage, limits);
                self.narrow_along(stage);
                monitor.spend(100 * self.periods)?;
            }
        }
        Ok(())
    }

    /// Whether propagation has shown that no orders keep to the limits.
    pub fn is_empty(&self) -> bool {
        self.totals.iter().any(|total| total.range.is_empty())
    }

    /// A range that holds a cell's stock under all orders that keep to the limits.
    pub fn stock(&self, stage: usize, period: usize) -> Interval {
        let (projected, arrived) = self.cells[stage * self.periods + period];
        let drawn = self.drawn(stage, period).map_or(Interval::point(0), |drawn| self.totals[drawn].range);
        self.totals[self.total(stage, arrived)].range.minus(drawn).shifted(projected)
    }

    /// The index of the total of a stage's first `count` periods.
    fn total(&self, stage: usize, count: usize) -> usize {
        stage * (self.periods + 1) + count
    }

    /// The index of the total that the next stage has drawn from a cell's stage. Nothing draws on the last stage.
    fn drawn(&self, stage: usize, period: usize) -> Option<usize> {
        (stage + 1 < self.stages).then(|| self.total(stage + 1, period + 1))
    }

    /// Sets the largest step, the smallest value and the multiple of each of a stage's totals, from its order rules.
    fn add_orders(&mut self, scoped: &ScopedPlan, stage: usize, monitor: &Monitor) -> Step {
        let plan = scoped.plan;
        let first = self.total(stage, 0);
        let totals = &mut self.totals[first..=first + self.periods];

        // Each total first takes the rules of its own last step, and then those of the total before it.
        for index in plan.feeders(stage) {
            let row = &plan.rows[index];
            let counting = scoped.counting_of(index);
            for release in 0..row.releases_before(plan.periods()) {
                let rules = CountedRules::of(row, release, counting);
                if rules.has_legal_size() {
                    let total = &mut totals[1 + if stage == 0 { row.arrival(release) } else { release }];
                    total.largest_step = total.largest_step.saturating_add(rules.largest()).min(ENDLESS);
                    total.smallest = total.smallest.min(rules.smallest());
                    total.multiple = gcd(total.multiple, rules.multiple.min(ENDLESS));
                }
                monitor.spend(40)?;
            }
        }
        for count in 1..totals.len() {
            let before = totals[count - 1];
            let total = &mut totals[count];
            total.range = Interval::new(0, ENDLESS);
            total.smallest = total.smallest.min(before.smallest);
            total.multiple = gcd(total.multiple, before.multiple);
        }
        Ok(())
    }

    /// Narrows a stage's totals along the periods: each is at least the one before it, and at most a step more.
    fn narrow_along(&mut self, stage: usize) {
        let first = self.total(stage, 0);
        let totals = &mut self.totals[first..=first + self.periods];
        let pass_back = |totals: &mut [CumulativeOrders]| {
            for count in (1..totals.len()).rev() {
                let CumulativeOrders { range, largest_step, .. } = totals[count];
                totals[count - 1].narrow(range.minus(Interval::new(0, largest_step)));
            }
        };

        pass_back(totals);
        for count in 1..totals.len() {
            let reachable = totals[count - 1].range.plus(Interval::new(0, totals[count].largest_step));
            totals[count].narrow(reachable);
        }
        pass_back(totals);
    }

    /// Narrows the totals into and out of a stage, so that their difference keeps each stock within its limits.
    fn narrow_across(&mut self, stage: usize, limits: &[LooseCell]) {
        for period in 0..self.periods {
            let cell = stage * self.periods + period;
            let (projected, arrived) = self.cells[cell];
            let net_inflow = limits[cell].allowed.meet(Interval::new(-4 * ENDLESS, 4 * ENDLESS)).shifted(-projected);

            let arrived = self.total(stage, arrived);
            let Some(drawn) = self.drawn(stage, period) else {
                self.totals[arrived].narrow(net_inflow);
                continue;
            };
            let drawn_range = self.totals[drawn].range;
            self.totals[arrived].narrow(drawn_range.plus(net_inflow));
            let arrived_range = self.totals[arrived].range;
            self.totals[drawn].narrow(arrived_range.minus(net_inflow));
        }
    }
}
