//! The oracle's answers on many arcs at the same few flows, which are enough to show a setup and a unit price.
//!
//! A one-stage solve takes less time than sampling its arcs one by one would. So they are surveyed in batches, and
//! kept in flat lists. An arc whose cost proves to be anything else is sampled as usual, from those lists first.

use super::chords::{FourFlows, is_on_chord};
use super::oracle::Questions;
use super::samples::Sample;
use super::{ArcCosts, CostSum, Priced, Unsampled};
use crate::math::Interval;
use crate::model::{ArcId, ArcKind, Cost, Grid, Plane};
use crate::runtime::{Buffer, Halt, Monitor, Step};
use crate::tuning::engine::ARCS_PER_SURVEY;

/// The place of an arc that has not been surveyed.
const NOT_SURVEYED: u32 = u32::MAX;
const NOT_PRICED: Sample = Sample { flow: 0, cost: f64::NAN };

/// NaN stands for a cost that has not been asked for.
#[derive(Debug, Default)]
pub(super) struct Survey {
    four: FourFlows,
    /// By an arc's index in a flow: its place in the lists below. It is empty until there is a survey.
    places: Buffer<u32>,
    costs: Buffer<[f64; 4]>,
    /// At the flow that has been priced, where that is another.
    priced: Buffer<Sample>,
}

impl Survey {
    pub fn clear(&mut self) {
        self.places.clear();
        self.costs.clear();
        self.priced.clear();
    }

    /// The oracle's answer, if it has given it.
    #[inline]
    pub fn cost(&self, flow_index: usize, flow: i64) -> Option<f64> {
        let place = self.place(flow_index)?;
        let priced = || self.priced.get(place).filter(|priced| priced.flow == flow).map(|priced| priced.cost);
        self.cost_at_four(place, flow).or_else(priced).filter(|cost| !cost.is_nan())
    }

    #[inline]
    fn place(&self, flow_index: usize) -> Option<usize> {
        self.places.get(flow_index).filter(|&&place| place != NOT_SURVEYED).map(|&place| place as usize)
    }

    #[inline]
    fn cost_at_four(&self, place: usize, flow: i64) -> Option<f64> {
        Some(self.costs[place][self.four.flows.iter().position(|&surveyed| surveyed == flow)?])
    }

    fn begin(&mut self, grid: &Grid, four: FourFlows, monitor: &Monitor) -> Step {
        self.four = four;
        self.costs.reserve(grid.open_arc_count(), monitor)?;
        self.places.reset(grid.flow_length(), NOT_SURVEYED, monitor)
    }
}

/// The arcs that the oracle is to be asked about next.
struct SurveyBatch {
    arcs: [ArcId; ARCS_PER_SURVEY],
    count: usize,
}

impl SurveyBatch {
    const EMPTY: Self = Self { arcs: [ArcId { kind: ArcKind::Forward, row: 0, column: 0 }; _], count: 0 };

    #[inline]
    fn add(&mut self, arc: ArcId) {
        self.arcs[self.count] = arc;
        self.count += 1;
    }

    /// Takes the arcs that a survey is for.
    #[inline(never)]
    fn gather(&mut self, arcs: impl Iterator<Item = ArcId>, plane: &Plane, grid: &Grid, most: i64) {
        if plane.is_all_unlimited_oracle() {
            return arcs.for_each(|arc| self.add(arc));
        }
        let allows_all = |bounds: Interval| bounds.lo == 0 && bounds.hi >= most;
        let is_concave_oracle = |arc: ArcId| matches!(grid.arc_cost(arc), Cost::Oracle { breaks: [] });
        arcs.filter(|&arc| allows_all(grid.arc_bounds(arc)) && is_concave_oracle(arc)).for_each(|arc| self.add(arc));
    }

    #[inline]
    fn arcs(&self) -> &[ArcId] {
        &self.arcs[..self.count]
    }
}

impl ArcCosts<'_, '_> {
    /// Surveys those of up to [`ARCS_PER_SURVEY`] arcs of one kind that allow every flow up to `most`, and are
    /// priced by the oracle with no breaks. `most` is the same in every call, and none of the arcs has been sampled.
    #[inline]
    pub fn survey(
        &mut self,
        kind: ArcKind,
        arcs: impl Iterator<Item = ArcId>,
        most: i64,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        let Self { grid, oracle: Some(oracle), survey, are_ignored: false, .. } = self else { return Ok(()) };
        if survey.places.is_empty() {
            let Some(four) = FourFlows::up_to(most) else { return Ok(()) };
            survey.begin(grid, four, monitor)?;
            self.probed_up_to = Some(most);
        }

        let mut batch = SurveyBatch::EMPTY;
        let first = survey.costs.len();
        batch.gather(arcs, grid.plane(kind), grid, most);
        survey.costs.resize(first + batch.count, [f64::NAN; 4], monitor)?;
        let places = &mut survey.places[..];
        (first as u32..).zip(batch.arcs()).for_each(|(place, &arc)| places[grid.flow_index(arc)] = place);

        let flows = [survey.four.flows; ARCS_PER_SURVEY];
        let costs = survey.costs[first..].as_flattened_mut();
        self.samples_taken += costs.len() as u64;
        oracle.ask(Questions::new(batch.arcs(), flows.as_flattened(), costs), monitor)
    }

    /// A surveyed arc's cost at flow 0, and its setup and unit price, if any other flow adds just those.
    #[inline(always)]
    pub fn surveyed_formula(&self, flow_index: usize) -> Option<(f64, (f64, f64))> {
        let costs = self.survey.costs[self.survey.place(flow_index)?];
        Some((costs[0], self.survey.four.setup_and_price(costs)?))
    }

    /// Like `price_flow`, with the surveyed arcs asked for in batches. It serves one flow in a solve.
    #[inline(never)]
    pub fn price_surveyed_flow(&mut self, flow: &[i64], monitor: &Monitor) -> Result<Priced, Halt> {
        let grid = self.grid;
        self.survey.priced.reset(self.survey.costs.len(), NOT_PRICED, monitor)?;

        // Plain loops are quicker here than the grid's list of open arcs.
        let mut total = CostSum::default();
        let mut batch = SurveyBatch::EMPTY;
        for kind in grid.open_kinds() {
            let (high, wide) = grid.extent(kind);
            for row in 0..high {
                for arc in (0..wide).map(|column| ArcId::new(kind, row, column)) {
                    self.add_or_defer(&mut total, arc, flow, &mut batch, monitor)?;
                }
            }
        }
        self.add_batch(&mut total, flow, &mut batch, monitor)?;
        Ok(total.priced())
    }

    #[inline(always)]
    fn add_or_defer(
        &mut self,
        total: &mut CostSum,
        arc: ArcId,
        flow: &[i64],
        batch: &mut SurveyBatch,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        let index = self.grid.flow_index(arc);
        match self.survey.place(index).filter(|_| self.samples.of(index).is_empty()) {
            Some(place) => match self.survey.cost_at_four(place, flow[index]) {
                Some(cost) => total.add_answer(cost),
                None => batch.add(arc),
            },
            None if self.grid.is_open(arc) => self.add_to(total, arc, flow[index], Unsampled::Ask, monitor)?,
            None => {}
        }
        if batch.count < ARCS_PER_SURVEY { Ok(()) } else { self.add_batch(total, flow, batch, monitor) }
    }

    /// Asks for the costs of a batch of surveyed arcs, and empties it.
    fn add_batch(
        &mut self,
        total: &mut CostSum,
        flow: &[i64],
        batch: &mut SurveyBatch,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        let Self { grid, oracle: Some(oracle), survey, .. } = self else { return Ok(()) };
        let mut flows = [0; ARCS_PER_SURVEY];
        let mut places = [0; ARCS_PER_SURVEY];
        for (number, &arc) in batch.arcs().iter().enumerate() {
            flows[number] = flow[grid.flow_index(arc)];
            places[number] = survey.places[grid.flow_index(arc)] as usize;
        }

        let mut costs = [f64::NAN; ARCS_PER_SURVEY];
        let asked = oracle.ask(Questions::new(batch.arcs(), &flows, &mut costs[..batch.count]), monitor);
        let mut are_on_chords = true;
        let priced = &mut survey.priced[..];
        for ((&place, &flow), &cost) in places[..batch.count].iter().zip(&flows).zip(&costs) {
            let [_, one, _, most] = survey.four.with_costs(survey.costs[place]);
            priced[place] = Sample { flow, cost };
            are_on_chords &= is_on_chord(one, Sample { flow, cost }, most);
        }
        asked?;

        costs[..batch.count].iter().for_each(|&cost| total.add_answer(cost));
        if !are_on_chords {
            self.sample_surveyed(batch.arcs(), &flows, monitor)?;
        }
        batch.count = 0;
        Ok(())
    }

    /// Makes samples of these arcs' answers, which tells a bend from a cost that is not concave.
    #[cold]
    fn sample_surveyed(&mut self, arcs: &[ArcId], priced_flows: &[i64], monitor: &Monitor) -> Result<(), Halt> {
        for (&arc, &priced_flow) in arcs.iter().zip(priced_flows) {
            for flow in self.survey.four.flows.into_iter().chain([priced_flow]) {
                self.at(arc, flow, monitor)?;
            }
        }
        Ok(())
    }
}
