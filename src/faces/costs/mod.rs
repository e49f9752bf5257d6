//! The only caller of the oracle. It turns each arc's cost into a curve that nowhere exceeds it.
//!
//! Linear and tiered costs are such curves already. Any other is sampled, and the chords through the
//! samples lie under it because it is concave.

mod concavity;
mod samples;

pub(crate) use samples::Samples;

use crate::error::{error, require};
use crate::math::{Exact, Interval, Lattice, Piece, curve};
use crate::model::{ArcId, Cost, Grid, MAX_QUANTITY, Tariff};
use crate::runtime::{Buffer, Halt, Watch};
use concavity::check_concave;
use samples::{Knot, add_chords, implied_cost, most_doubtful};

/// A concave stretch is sampled this often before the first search, unless fewer samples settle it.
const FIRST_SAMPLES: usize = 16;
const MAX_ORACLE_COST: f64 = 1e120;

/// The cost of a flow on an arc, or the code with which the oracle failed.
pub(crate) type Oracle<'a> = &'a mut dyn FnMut(ArcId, i64) -> Result<f64, i32>;

/// What a flow costs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Priced {
    /// The double that is nearest to the exact sum.
    pub cost: f64,
    /// The sum with every part taken as positive.
    pub gross: f64,
}

/// What to do about a cost that the oracle has not given yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unknown {
    Ask,
    /// Deduce it from the earlier answers, where they leave no doubt.
    DeduceOrAsk,
}

pub(crate) struct Prices<'a, 'o> {
    pub grid: &'a Grid,
    oracle: Option<Oracle<'o>>,
    samples: &'a mut Samples,
    /// Makes every arc free, for a search that only asks whether a flow exists.
    pub ignore_costs: bool,
    pub oracle_calls: u64,
    /// The number of samples taken, of the oracle and of smooth built-in costs.
    pub sampled: u64,
    /// The flow up to which `plain_cost` has sampled arcs, if it has.
    probed: Option<i64>,
    /// The sum of those arcs' costs at flow 0, and of the sizes of those costs.
    pub idle: Priced,
}

impl<'a, 'o> Prices<'a, 'o> {
    pub fn new(grid: &'a Grid, oracle: Option<Oracle<'o>>, samples: &'a mut Samples) -> Self {
        samples.clear();
        let idle = Priced { cost: 0.0, gross: 0.0 };
        Self { grid, oracle, samples, ignore_costs: false, oracle_calls: 0, sampled: 0, probed: None, idle }
    }

    pub fn has_oracle(&self) -> bool {
        self.oracle.is_some()
    }

    #[inline]
    pub fn cost(&self, arc: ArcId) -> Cost<'a> {
        let cost = self.grid.arc_cost(arc);
        if self.ignore_costs || (cost.is_oracle() && self.oracle.is_none()) { Cost::FREE } else { cost }
    }

    /// The true cost of a flow on an arc.
    #[inline]
    pub fn at(&mut self, arc: ArcId, flow: i64, watch: &Watch) -> Result<f64, Halt> {
        let cost = self.cost(arc);
        match cost.at(flow) {
            Some(value) if !cost.is_sampled() => Ok(value),
            _ => self.sample(arc, cost, flow, watch),
        }
    }

    /// Adds the true cost of a flow on an arc, with no rounding of ours.
    #[inline]
    pub fn add_exactly(&mut self, arc: ArcId, flow: i64, total: &mut Exact, watch: &Watch) -> Result<(), Halt> {
        let cost = self.cost(arc);
        if !cost.add_exactly(flow, total) {
            total.add(self.sample(arc, cost, flow, watch)?);
        }
        Ok(())
    }

    /// The true cost of a whole flow.
    pub fn of_flow(&mut self, flow: &[i64], watch: &Watch) -> Result<Priced, Halt> {
        let grid = self.grid;
        let arcs = grid.open_arcs().map(|arc| (arc, flow[grid.flow_index(arc)]));
        self.of_arcs(arcs, Unknown::Ask, watch)
    }

    /// The true cost of these flows.
    pub fn of_arcs(
        &mut self,
        arcs: impl Iterator<Item = (ArcId, i64)>,
        unknown: Unknown,
        watch: &Watch,
    ) -> Result<Priced, Halt> {
        let mut total = Exact::default();
        let mut revenue = 0.0;
        for (arc, flow) in arcs {
            let cost = self.cost(arc);
            if cost.add_exactly(flow, &mut total) {
                revenue += cost.revenue(flow);
            } else {
                let knots = || self.samples.within(self.grid.flow_index(arc), stretch_around(cost, flow));
                let implied = (unknown == Unknown::DeduceOrAsk).then(|| implied_cost(knots(), flow)).flatten();
                let value = implied.map_or_else(|| self.sample(arc, cost, flow, watch), Ok)?;
                total.add(value);
                revenue += (-value).max(0.0);
            }
            watch.spend(12)?;
        }
        let cost = total.value();
        Ok(Priced { cost, gross: cost + 2.0 * revenue })
    }

    /// The least gross cost of an arc's first unit, among the arcs where that is known and not 0.
    pub fn least_first_unit(&self) -> f64 {
        let first_unit = |arc: ArcId| match (self.cost(arc).at(1), self.samples.of(self.grid.flow_index(arc))) {
            (Some(cost), _) => cost.abs() + self.cost(arc).revenue(1),
            (None, &[first, second, ..]) => first.slope_to(second).abs(),
            (None, _) => 0.0,
        };
        self.grid.open_arcs().map(first_unit).filter(|&cost| cost > 0.0).fold(f64::INFINITY, f64::min)
    }

    fn sample(&mut self, arc: ArcId, cost: Cost, flow: i64, watch: &Watch) -> Result<f64, Halt> {
        let index = self.grid.flow_index(arc);
        let place = match self.samples.of(index).binary_search_by_key(&flow, |knot| knot.flow) {
            Ok(known) => return Ok(self.samples.of(index)[known].cost),
            Err(place) => place,
        };
        self.samples.reserve(index, 1, watch)?;
        let value = match (cost.at(flow), &mut self.oracle) {
            (None, Some(oracle)) => {
                // An oracle may be slow, so the limits are checked before each call.
                watch.look()?;
                self.oracle_calls += 1;
                let value = oracle(arc, flow)
                    .map_err(|code| error!(Oracle, "{arc}: the oracle returned {code} for a flow of {flow}"))?;
                require!(value.is_finite(), Oracle, "{arc}: the oracle's cost of a flow of {flow} is {value}");
                require!(
                    value.abs() <= MAX_ORACLE_COST,
                    TooLarge,
                    "{arc}: the oracle's cost of a flow of {flow} is {value:e}, past the limit of {MAX_ORACLE_COST:e}"
                );
                value
            }
            (value, _) => value.unwrap_or_default(),
        };
        self.sampled += 1;
        self.samples.insert(index, place, Knot { flow, cost: value });
        if let Cost::Oracle { .. } = cost {
            let (knots, stretch) = (self.samples.of(index), stretch_around(cost, flow));
            for three in knots[place.saturating_sub(2)..knots.len().min(place + 3)].windows(3) {
                if stretch.contains(three[0].flow) && stretch.contains(three[2].flow) {
                    check_concave(arc, three[0], three[1], three[2])?;
                }
            }
        }
        watch.spend(40)?;
        Ok(value)
    }

    /// The price of one more unit at the far end of `bounds`, or one that is no higher.
    pub fn far_price(&mut self, arc: ArcId, bounds: Interval, watch: &Watch) -> Result<f64, Halt> {
        let cost = self.cost(arc);
        Ok(match cost {
            Cost::Linear { unit, .. } | Cost::Power { unit, .. } => unit,
            Cost::Tariffs(table) => {
                table.iter().rfind(|tariff| tariff.start <= bounds.hi).map_or(0.0, |last| last.price)
            }
            Cost::Oracle { .. } | Cost::ShapelessOracle => {
                let far = bounds.hi.min(MAX_QUANTITY);
                // Next to a huge flow, one unit's cost is lost in rounding.
                let stride = if far == MAX_QUANTITY { far / 2 } else { (far >> 30).max(1) };
                let near = (far - stride).max(bounds.lo).max(stretch_around(cost, far).lo);
                if near == far {
                    return Ok(0.0);
                }
                let (at_near, at_far) = (self.at(arc, near, watch)?, self.at(arc, far, watch)?);
                (at_far - at_near) / (far - near) as f64
            }
        })
    }

    /// Adds the arc's curve on `range` to `curve`, and returns whether it is known to be the cost itself.
    /// It leaves out flows below a minimum order, but not those between two multiples.
    pub fn add_curve(
        &mut self,
        arc: ArcId,
        range: Interval,
        curve: &mut Buffer<Piece>,
        watch: &Watch,
    ) -> Result<bool, Halt> {
        let (cost, rules) = (self.cost(arc), self.grid.arc_rules(arc));
        // Samples that already span a wider range save new ones at this range's ends.
        let is_probed = |most: &i64| !self.samples.within(self.grid.flow_index(arc), Interval::point(*most)).is_empty();
        let range = self.probed.filter(is_probed).map_or(range, |most| Interval::new(0, most));
        let positive = rules.positive(range);
        let is_joined = range.lo == 0 && positive.lo == 1 && !positive.is_empty();
        if let Cost::Linear { setup: 0.0, unit } = cost
            && is_joined
        {
            curve.push(Piece::line(range, unit, |x| unit * x as f64), watch)?;
            return Ok(true);
        }
        let is_sampled_whole = is_joined && cost.is_sampled();
        if range.contains(0) && !is_sampled_whole {
            curve.push(Piece::point(0, self.at(arc, 0, watch)?), watch)?;
        }
        let rest = if is_sampled_whole { range } else { positive };
        match cost {
            _ if rest.is_empty() => {}
            Cost::Linear { setup, unit } => curve.push(Piece::line(rest, unit, |x| setup + unit * x as f64), watch)?,
            Cost::Tariffs(table) => {
                watch.spend(4 * table.len())?;
                Tariff::pieces(table, rest).try_for_each(|piece| curve.push(piece, watch))?;
            }
            Cost::ShapelessOracle => {
                let flows = Lattice::through(0, rules.multiple).values(rest);
                curve.reserve(flows.len(), watch)?;
                self.samples.reserve(self.grid.flow_index(arc), flows.len(), watch)?;
                for flow in flows {
                    curve.put(Piece::point(flow, self.at(arc, flow, watch)?));
                }
            }
            Cost::Power { .. } | Cost::Oracle { .. } => {
                let (mut start, mut is_exact) = (rest.lo, true);
                while start <= rest.hi {
                    let stretch = Interval::new(start, stretch_around(cost, start).hi.min(rest.hi));
                    is_exact &= self.survey(arc, stretch, watch)?;
                    add_chords(self.samples.within(self.grid.flow_index(arc), stretch), curve, watch)?;
                    start = stretch.hi + 1;
                }
                return Ok(is_exact);
            }
        }
        Ok(true)
    }

    /// A built-in concave cost as it is, or the oracle's if that is a setup and a price, less its cost at 0.
    /// Every open arc of the grid's kept part must allow flows from 0 to `most`.
    pub fn plain_cost(
        &mut self,
        arc: ArcId,
        most: i64,
        curve: &mut Buffer<Piece>,
        watch: &Watch,
    ) -> Result<Option<Cost<'a>>, Halt> {
        let cost = self.cost(arc);
        if !cost.is_oracle() || !cost.is_concave() {
            return Ok(cost.is_concave().then_some(cost));
        }
        self.probed = Some(most);
        curve.clear();
        let is_exact = self.add_curve(arc, Interval::new(0, most), curve, watch)?;
        let idle = curve::value(curve, 0);
        self.idle = Priced { cost: self.idle.cost + idle, gross: self.idle.gross + idle.abs() };
        Ok(match curve[..] {
            [line] if is_exact => Some(Cost::Linear { setup: 0.0, unit: line.slope }),
            [zero, line] if is_exact && zero.hi == 0 => {
                Some(Cost::Linear { setup: (line.at(0) - zero.least).max(0.0), unit: line.slope })
            }
            _ => None,
        })
    }

    /// Samples a concave stretch, and returns whether that settled all of it. A setup and a price take four calls.
    fn survey(&mut self, arc: ArcId, stretch: Interval, watch: &Watch) -> Result<bool, Halt> {
        for flow in [stretch.lo, (stretch.lo + 1).min(stretch.hi), stretch.hi] {
            self.at(arc, flow, watch)?;
        }
        loop {
            let knots = self.samples.within(self.grid.flow_index(arc), stretch);
            // A third knot next to the first is too close to it to vouch for the rest.
            let is_barely_sampled = knots.len() == 3 && stretch.width() > 2;
            match most_doubtful(knots) {
                _ if is_barely_sampled => self.at(arc, stretch.lo + (stretch.width() + 1) / 2, watch)?,
                Some(flow) if knots.len() < FIRST_SAMPLES => self.at(arc, flow, watch)?,
                doubt => return Ok(doubt.is_none()),
            };
        }
    }
}

/// The flows around this one over which the cost is concave.
fn stretch_around(cost: Cost, flow: i64) -> Interval {
    match cost {
        Cost::ShapelessOracle => Interval::point(flow),
        Cost::Oracle { breaks } => {
            let next = breaks.partition_point(|&start| start <= flow);
            Interval::new(
                breaks[..next].last().map_or(0, |&start| start),
                breaks.get(next).map_or(i64::MAX, |start| start - 1),
            )
        }
        _ => Interval::new(0, i64::MAX),
    }
}
