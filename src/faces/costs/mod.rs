//! The true cost of each arc, and the only caller of the *oracle*, which is the caller's cost callback.
//!
//! Linear and piecewise linear costs are computed. Any other cost is *sampled*: evaluated at some flows, with each
//! answer kept so that the oracle is never asked twice.
//!
//! - `oracle` puts the questions, and `samples` keeps the answers.
//! - `concavity` checks that the answers are concave, and `chords` says what lies between them.
//! - `survey` takes the first samples of many arcs at once.
//! - `sum` adds up the cost of a whole flow, and `fixings` adds what every flow pays for the fixed setups.

pub(super) mod chords;
mod concavity;
mod fixings;
mod oracle;
mod samples;
mod sum;
mod survey;
#[cfg(test)]
mod tests;

pub(crate) use oracle::{Oracle, Questions};
pub(crate) use sum::Priced;

use crate::math::{Exact, Interval};
use crate::model::{ArcId, Cost, DeadFreight, Grid, MAX_QUANTITY};
use crate::runtime::{Halt, Monitor, Step};
use crate::tolerance::LAST_PRICE_STRIDES;
use oracle::CountedOracle;
use samples::{Sample, Samples};
use sum::CostSum;
use survey::Survey;

/// The samples that one solve has taken. The next solve reuses the memory, but none of the samples.
#[derive(Debug, Default)]
pub(crate) struct CostMemory {
    samples: Samples,
    survey: Survey,
}

/// What to do about a cost that the oracle has not given yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unsampled {
    /// The oracle is asked, and its answer is kept as a sample.
    Ask,
    /// The cost is deduced from earlier samples where concavity fixes it. Otherwise the oracle is asked.
    DeduceOrAsk,
    /// The oracle is asked, but its answer is not kept, so no memory is needed. Nothing may be asked afterwards,
    /// because the oracle could then get the same question twice.
    AskAndForget,
}

/// A grid's costs during one solve: the built-in costs, the oracle, and the samples so far.
pub(crate) struct ArcCosts<'a, 'o> {
    pub grid: &'a Grid,
    oracle: Option<CountedOracle<'o>>,
    samples: &'a mut Samples,
    survey: &'a mut Survey,
    /// Whether every arc counts as free, for a search that only asks whether a flow exists.
    pub are_ignored: bool,
    /// The number of samples taken, of the oracle and of smooth built-in costs.
    pub samples_taken: u64,
    /// The greatest flow at which a special case has probed the oracle, if one has.
    pub probed_up_to: Option<i64>,
}

impl<'a, 'o> ArcCosts<'a, 'o> {
    /// Starts a solve with no samples. Anything that `memory` holds is forgotten.
    pub fn new(grid: &'a Grid, oracle: Option<Oracle<'o>>, memory: &'a mut CostMemory) -> Self {
        let CostMemory { samples, survey } = memory;
        samples.clear();
        survey.clear();
        let oracle = oracle.map(|oracle| CountedOracle { oracle, calls: 0 });
        Self { grid, oracle, samples, survey, are_ignored: false, samples_taken: 0, probed_up_to: None }
    }

    pub fn oracle_calls(&self) -> u64 {
        self.oracle.as_ref().map_or(0, |oracle| oracle.calls)
    }

    pub fn has_oracle(&self) -> bool {
        self.oracle.is_some()
    }

    /// An arc's cost function. The arc is free if costs are ignored, or if it needs an oracle and there is none.
    #[inline]
    pub fn of(&self, arc: ArcId) -> Cost<'a> {
        let cost = self.grid.arc_cost(arc);
        if self.are_ignored || (cost.is_oracle() && self.oracle.is_none()) { Cost::FREE } else { cost }
    }

    /// The dead freight that an arc pays on top of its cost function. `at` and `add_exactly` leave dead freight out,
    /// and only the price of a whole flow includes it.
    #[inline]
    pub fn dead_freight(&self, arc: ArcId) -> Option<DeadFreight> {
        self.grid.dead_freight(arc).filter(|_| !self.are_ignored)
    }

    /// Whether an arc's whole cost, with any dead freight, is concave.
    #[inline]
    pub fn is_concave(&self, arc: ArcId) -> bool {
        self.of(arc).is_concave() && self.dead_freight(arc).is_none()
    }

    /// The true cost of a flow on an arc, without dead freight. A sampled cost gains a sample at that flow.
    #[inline]
    pub fn at(&mut self, arc: ArcId, flow: i64, monitor: &Monitor) -> Result<f64, Halt> {
        let cost = self.of(arc);
        match cost.at(flow) {
            Some(value) if !cost.is_sampled() => Ok(value),
            _ => self.sample(arc, cost, flow, monitor),
        }
    }

    /// Adds to `total`, in exact arithmetic, the true cost of a flow on an arc, without dead freight.
    #[inline]
    pub fn add_exactly(&mut self, arc: ArcId, flow: i64, total: &mut Exact, monitor: &Monitor) -> Result<(), Halt> {
        let cost = self.of(arc);
        if cost.is_oracle() {
            total.add(self.sample(arc, cost, flow, monitor)?);
        } else {
            cost.add_exactly(flow, total);
        }
        Ok(())
    }

    /// The true cost of a whole flow, which is indexed by [`Grid::flow_index`].
    pub fn price_flow(&mut self, flow: &[i64], unsampled: Unsampled, monitor: &Monitor) -> Result<Priced, Halt> {
        let grid = self.grid;
        let arcs = grid.open_arcs().map(|arc| (arc, flow[grid.flow_index(arc)]));
        self.price_arcs(arcs, unsampled, monitor)
    }

    /// The total true cost of these arcs, each of which is paired with its flow, plus the fixings' constant.
    pub fn price_arcs(
        &mut self,
        arcs: impl Iterator<Item = (ArcId, i64)>,
        unsampled: Unsampled,
        monitor: &Monitor,
    ) -> Result<Priced, Halt> {
        let mut total = CostSum::default();
        self.add_fixings(&mut total, unsampled, monitor)?;
        for (arc, flow) in arcs {
            self.add_to(&mut total, arc, flow, unsampled, monitor)?;
        }
        Ok(total.priced())
    }

    /// Adds the true cost of one arc's flow, with its dead freight, to `total`.
    #[inline(always)]
    fn add_to(
        &mut self,
        total: &mut CostSum,
        arc: ArcId,
        flow: i64,
        unsampled: Unsampled,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        let cost = self.of(arc);
        if cost.is_oracle() {
            total.add_answer(self.oracle_cost(arc, cost, flow, unsampled, monitor)?);
        } else {
            total.add_built_in(cost, self.dead_freight(arc), flow);
        }
        Ok(monitor.spend(12)?)
    }

    /// The least gross cost of an arc's first unit, among the arcs where that is known and not 0.
    /// The result is 0 if there is no such arc, since nothing then shows how small a cost can be.
    pub fn least_first_unit(&self) -> f64 {
        let first_unit = |arc: ArcId| {
            let cost = self.of(arc);
            let flow_index = self.grid.flow_index(arc);
            if let Some(value) = cost.at(1) {
                value.abs() + cost.revenue(1)
            } else if let [first, second, ..] = *self.samples.of(flow_index) {
                first.slope_to(second).abs()
            } else if let [Some(none), Some(one)] = [0, 1].map(|flow| self.survey.cost(flow_index, flow)) {
                (one - none).abs()
            } else {
                0.0
            }
        };
        self.grid.open_arcs().map(first_unit).filter(|&cost| cost > 0.0).reduce(f64::min).unwrap_or(0.0)
    }

    /// An arc's *last price*: the price of one more unit at the upper end of `bounds`, or a lower bound on that price.
    pub fn last_price(&mut self, arc: ArcId, bounds: Interval, monitor: &Monitor) -> Result<f64, Halt> {
        let cost = self.of(arc);
        match cost {
            Cost::Linear { unit, .. } | Cost::Power { unit, .. } => Ok(unit),
            Cost::Tariffs(table) => {
                Ok(table.iter().rfind(|tariff| tariff.start <= bounds.hi).map_or(0.0, |last| last.price))
            }
            Cost::Oracle { .. } | Cost::ShapelessOracle => {
                let far = bounds.hi.min(MAX_QUANTITY);
                let stride = if far == MAX_QUANTITY { far / 2 } else { (far / LAST_PRICE_STRIDES).max(1) };
                let near = (far - stride).max(bounds.lo).max(stretch_around(cost, far).lo);
                if near == far {
                    return Ok(0.0);
                }

                let at_near = self.at(arc, near, monitor)?;
                let at_far = self.at(arc, far, monitor)?;
                Ok((at_far - at_near) / (far - near) as f64)
            }
        }
    }

    /// An arc's samples so far, at the flows in `range`.
    #[inline]
    pub(super) fn samples_within(&self, arc: ArcId, range: Interval) -> &[Sample] {
        self.samples.within(self.grid.flow_index(arc), range)
    }

    /// The flows up to the greatest one at which a special case has probed this arc, or `None` if none has.
    #[inline]
    pub(super) fn probed_range(&self, arc: ArcId) -> Option<Interval> {
        let most = self.probed_up_to?;
        let bounds = self.grid.arc_bounds(arc);
        let most = most.min(bounds.hi);
        let is_surveyed = self.survey.cost(self.grid.flow_index(arc), most).is_some();
        let is_probed = is_surveyed || !self.samples_within(arc, Interval::point(most)).is_empty();
        is_probed.then(|| Interval::new(bounds.lo, most))
    }

    /// Makes room for `more` samples of an arc at once.
    pub(super) fn reserve_samples(&mut self, arc: ArcId, more: usize, monitor: &Monitor) -> Step {
        self.samples.reserve(self.grid.flow_index(arc), more, monitor)
    }

    /// The cost of a flow on an arc that the oracle prices. `unsampled` says what to do if the flow has no sample.
    fn oracle_cost(
        &mut self,
        arc: ArcId,
        cost: Cost,
        flow: i64,
        unsampled: Unsampled,
        monitor: &Monitor,
    ) -> Result<f64, Halt> {
        match unsampled {
            Unsampled::Ask => self.sample(arc, cost, flow, monitor),
            Unsampled::DeduceOrAsk => {
                let samples = self.samples_within(arc, stretch_around(cost, flow));
                match chords::implied_cost(samples, flow) {
                    Some(value) => Ok(value),
                    None => self.sample(arc, cost, flow, monitor),
                }
            }
            Unsampled::AskAndForget => match self.samples_within(arc, Interval::point(flow)) {
                [known] => Ok(known.cost),
                _ => self.ask_oracle(arc, flow, monitor),
            },
        }
    }

    /// Returns the arc's sample at this flow. A missing sample is taken and kept, and checked for concavity if it comes
    /// from an oracle that should be concave.
    fn sample(&mut self, arc: ArcId, cost: Cost, flow: i64, monitor: &Monitor) -> Result<f64, Halt> {
        let flow_index = self.grid.flow_index(arc);
        let samples = self.samples.of(flow_index);
        let place = match samples.binary_search_by_key(&flow, |sample| sample.flow) {
            Ok(known) => return Ok(samples[known].cost),
            Err(place) => place,
        };

        // Memory is reserved before the oracle is asked, so that no answer is ever lost.
        self.samples.reserve(flow_index, 1, monitor)?;
        let value = match cost.at(flow) {
            Some(value) => value,
            None => self.ask_oracle(arc, flow, monitor)?,
        };
        self.samples.insert(flow_index, place, Sample { flow, cost: value });
        self.samples_taken += 1;

        if let Cost::Oracle { .. } = cost {
            concavity::check_around(arc, self.samples.of(flow_index), place, stretch_around(cost, flow))?;
        }
        monitor.spend(40)?;
        Ok(value)
    }

    /// Asks the oracle for one cost, unless the survey already holds the answer.
    #[inline]
    fn ask_oracle(&mut self, arc: ArcId, flow: i64, monitor: &Monitor) -> Result<f64, Halt> {
        let Some(oracle) = &mut self.oracle else { return Ok(0.0) };
        if let Some(cost) = self.survey.cost(self.grid.flow_index(arc), flow) {
            return Ok(cost);
        }
        let mut cost = [f64::NAN];
        oracle.ask(Questions::new(&[arc], &[flow], &mut cost), monitor)?;
        Ok(cost[0])
    }
}

/// The stretch that holds `flow`: the flows around it over which a sampled cost is concave.
pub(super) fn stretch_around(cost: Cost, flow: i64) -> Interval {
    match cost {
        Cost::ShapelessOracle => Interval::point(flow),
        Cost::Oracle { breaks } => {
            let next = breaks.partition_point(|&start| start <= flow);
            let first = breaks[..next].last().map_or(0, |&start| start);
            let last = breaks.get(next).map_or(i64::MAX, |start| start - 1);
            Interval::new(first, last)
        }
        _ => Interval::new(0, i64::MAX),
    }
}
