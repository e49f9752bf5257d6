//! The *survey*: the oracle's answers on many arcs at the same four flows, which are enough to show a setup and a unit
//! price.
//!
//! A one-stage solve takes less time than sampling its arcs one by one would. Its arcs are therefore surveyed in
//! batches, and the answers kept in flat lists. An arc whose cost proves to have another shape is sampled as usual, and
//! the sampling looks in the survey before it asks the oracle.

use super::chords::{FourFlows, is_on_chord};
use super::oracle::Questions;
use super::samples::Sample;
use super::{ArcCosts, CostSum, Priced, Unsampled};
use crate::math::Interval;
use crate::model::{ArcId, ArcKind, Cost, Grid, Plane};
use crate::runtime::{Buffer, Halt, Monitor, Step};
use crate::tuning::engine::ARCS_PER_SURVEY;

/// The entry of [`Survey::places`] for an arc that has not been surveyed.
const NOT_SURVEYED: u32 = u32::MAX;
/// The entry of [`Survey::priced`] for an arc that has not been asked about at a fifth flow.
const NOT_PRICED: Sample = Sample { flow: 0, cost: f64::NAN };

/// The oracle's answers on the surveyed arcs. NaN stands for a cost that the oracle has not given.
#[derive(Debug, Default)]
pub(super) struct Survey {
    /// The flows at which every surveyed arc is asked about.
    four: FourFlows,
    /// For each arc, by its `Grid::flow_index`, its index in `costs` and `priced`. The list is empty until a survey
    /// begins.
    places: Buffer<u32>,
    /// Each surveyed arc's costs at the four flows.
    costs: Buffer<[f64; 4]>,
    /// Each surveyed arc's sample from `price_surveyed_flow`, if the arc's flow there was none of the four.
    priced: Buffer<Sample>,
}

impl Survey {
    pub fn clear(&mut self) {
        self.places.clear();
        self.costs.clear();
        self.priced.clear();
    }

    /// The oracle's cost of a flow on an arc, if the survey holds it.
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
        let position = self.four.flows.iter().position(|&surveyed| surveyed == flow)?;
        Some(self.costs[place][position])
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

    /// Adds those of `arcs` that can be surveyed: they allow every flow from 0 to `most`, and the oracle prices them
    /// with no breaks.
    #[inline(never)]
    fn gather(&mut self, arcs: impl Iterator<Item = ArcId>, plane: &Plane, grid: &Grid, most: i64) {
        if plane.is_all_unlimited_oracle() {
            return arcs.for_each(|arc| self.add(arc));
        }
        let allows_all = |bounds: Interval| bounds.lo == 0 && bounds.hi >= most;
        let is_concave_oracle = |arc: ArcId| matches!(grid.arc_cost(arc), Cost::Oracle { breaks: [] });
        let eligible = arcs.filter(|&arc| allows_all(grid.arc_bounds(arc)) && is_concave_oracle(arc));
        eligible.for_each(|arc| self.add(arc));
    }

    #[inline]
    fn arcs(&self) -> &[ArcId] {
        &self.arcs[..self.count]
    }
}

impl ArcCosts<'_, '_> {
    /// Surveys up to [`ARCS_PER_SURVEY`] arcs of one kind. An arc is skipped unless it allows every flow from 0 to
    /// `most`, and the oracle prices it with no breaks. `most` must be the same in every call of a solve, and none of
    /// the arcs may have been sampled.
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

    /// Returns `(cost at flow 0, (setup, unit price))` for a surveyed arc, if its answers show that a positive flow
    /// adds just a setup and a unit price.
    #[inline(always)]
    pub fn surveyed_formula(&self, flow_index: usize) -> Option<(f64, (f64, f64))> {
        let place = self.survey.place(flow_index)?;
        let costs = self.survey.costs[place];
        let setup_and_price = self.survey.four.setup_and_price(costs)?;
        Some((costs[0], setup_and_price))
    }

    /// Prices a whole flow as `price_flow` does, but asks about the surveyed arcs in batches. Only one flow in a solve
    /// may be priced this way, because the survey has room for one further answer on each arc.
    #[inline(never)]
    pub fn price_surveyed_flow(&mut self, flow: &[i64], monitor: &Monitor) -> Result<Priced, Halt> {
        let grid = self.grid;
        self.survey.priced.reset(self.survey.costs.len(), NOT_PRICED, monitor)?;

        // Plain loops are quicker here than the grid's list of open arcs.
        let mut total = CostSum::default();
        self.add_fixings(&mut total, Unsampled::Ask, monitor)?;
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

    /// Adds an arc's cost to `total`, or puts the arc in the batch if it is surveyed and its cost is not yet known. A
    /// batch that becomes full is priced at once.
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

    /// Asks the oracle for the costs of a batch of surveyed arcs, adds them to `total`, and empties the batch.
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

    /// Turns the survey's answers on these arcs into ordinary samples. Their concavity check then tells a cost that
    /// merely bends from one that is not concave.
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
