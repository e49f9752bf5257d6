//! Finds each column's *band*: the sinks whose flow may have left the top row by that column in an optimum.
//!
//! The branches of a tree do not cross. So if a sink's flow leaves the top row by some column, so does the flow of
//! every sink before it. The last few of those sinks could take a *detour* instead: stay in the top row, go straight
//! down at the first of them, and go on along the last row. Once the detour saves more in prices than it can add in
//! setups, no optimum serves the sink from so early a column.

use super::arcs::{Outgoing, SerialArcs};
use super::runs::{Band, Run, Sinks, runs_among};
use crate::engine::special_cases::answer::Suitability;
use crate::math::{greater, lesser};
use crate::mechanism::Mechanism;
use crate::model::Cost;
use crate::runtime::{Buffer, Monitor, Step};
use crate::tolerance::SERIAL_STEP_ROUNDING;
use crate::tuning::engine::{LONGEST_UNBANDED_HORIZON, MEAN_BAND_LIMIT, MOST_SERIAL_TABLE_BYTES, WIDEST_BAND};

/// Bounds on what a change of flow on an arc can do to the arc's concave cost.
#[derive(Clone, Copy, Debug)]
struct MarginalCosts {
    /// The least that is saved by each unit that is taken off the arc.
    saving: f64,
    /// The most that any added flow costs once, on top of `price` for each unit.
    setup: f64,
    /// The most that each added unit costs, on top of `setup`.
    price: f64,
}

impl MarginalCosts {
    const CLOSED: Self = Self { saving: f64::INFINITY, setup: 0.0, price: f64::INFINITY };

    fn of(arc: Option<Outgoing>) -> Self {
        match arc.map(|arc| arc.cost) {
            Some(Cost::Linear { setup, unit }) => Self { saving: unit, setup, price: unit },
            Some(Cost::Power { setup, unit, scale, .. }) => Self { saving: unit, setup, price: unit + scale },
            Some(Cost::Tariffs(table)) => {
                Self::of_steps(Cost::Tariffs(table), table.last().map_or(0.0, |last| last.price))
            }
            _ => Self::CLOSED,
        }
    }

    /// The bounds for a piecewise cost. A concave cost lies under the line through its values at one and two units.
    fn of_steps(cost: Cost, last_price: f64) -> Self {
        let [one, two] = [1, 2].map(|flow| cost.at(flow).unwrap_or(0.0));
        Self { saving: last_price, setup: greater(2.0 * one - two, 0.0), price: two - one }
    }

    /// The most that a unit can add, if it has to bear the setup too.
    fn dearest_unit(self) -> f64 {
        self.setup + self.price
    }
}

/// Finds the bands, and keeps its memory for the next solve.
#[derive(Debug, Default)]
pub(super) struct BandFinder {
    /// The band of each column.
    bands: Buffer<Band>,
    /// The marginal costs of the arcs down and forward from each vertex, column by column.
    marginals: Buffer<[MarginalCosts; 2]>,
    /// For each row, the least that a unit saves by not coming to that row's vertex in the present column, and staying
    /// in the top row up to that column instead.
    savings: Buffer<f64>,
    /// For each row, the least that a unit saves by not coming to that row's vertex in a later column, given that the
    /// unit has left the top row by the present column.
    later_savings: Buffer<f64>,
}

impl BandFinder {
    /// A band for each column, or `None` if the bands are so wide that the general method is quicker, or that the
    /// recursion's tables would take too much memory.
    pub fn find(&mut self, arcs: &SerialArcs, sinks: &Sinks, monitor: &Monitor) -> Step<Option<&[Band]>> {
        let columns = arcs.layout.columns;
        self.bands.clear();
        let mut first = 0;
        for column in 0..columns {
            first += usize::from(sinks.columns.get(first).is_some_and(|&sink| sink < column));
            self.bands.push(Band { first, end: sinks.count() }, monitor)?;
        }
        if sinks.count() > LONGEST_UNBANDED_HORIZON
            && monitor.may_use(Mechanism::SerialSinkLimits)
            && self.narrow(arcs, sinks, monitor)? == Suitability::Unsuitable
        {
            return Ok(None);
        }

        let steps: f64 = self.bands.iter().map(|band| (band.len() as f64).powi(3)).sum();
        let runs = self.bands.iter().fold(0, |runs: usize, band| runs.saturating_add(runs_among(band.len())));
        let bytes = runs.saturating_mul(arcs.layout.rows * size_of::<f64>());
        let is_small = bytes <= MOST_SERIAL_TABLE_BYTES && monitor.memory_budget().affords(2 * bytes);
        let is_quick = steps <= columns as f64 * MEAN_BAND_LIMIT.powi(3);
        Ok((is_small && is_quick).then_some(&self.bands[..]))
    }

    /// Lowers the end of each band to the first sink that a detour excludes. The grid is unsuitable if a band is then
    /// still wider than [`WIDEST_BAND`].
    fn narrow(&mut self, arcs: &SerialArcs, sinks: &Sinks, monitor: &Monitor) -> Step<Suitability> {
        let rows = arcs.layout.rows;
        let rounding = self.read_marginals(arcs, monitor)?;
        self.savings.reset(rows, f64::INFINITY, monitor)?;

        let mut end = 0;
        for column in 0..self.bands.len() {
            if let Some(before) = column.checked_sub(1) {
                step_forward(&mut self.savings, &self.marginals[before * rows..][..rows]);
            }
            self.savings[0] = 0.0;
            step_down(&mut self.savings, &self.marginals[column * rows..][..rows]);

            let first = self.bands[column].first;
            let excluded = self.first_excluded_sink(column, first, sinks, rounding, monitor)?;
            end = end.max(excluded);
            if end - first > WIDEST_BAND {
                return Ok(Suitability::Unsuitable);
            }
            self.bands[column].end = end;
        }
        Ok(Suitability::Suitable)
    }

    /// Reads the marginal costs of every arc, and returns the most by which rounding can change a unit's saving.
    fn read_marginals(&mut self, arcs: &SerialArcs, monitor: &Monitor) -> Step<f64> {
        let rows = arcs.layout.rows;
        self.marginals.clear();
        for column in 0..self.bands.len() {
            self.marginals.extend((0..rows).map(|row| arcs.leaving((row, column)).map(MarginalCosts::of)), monitor)?;
            monitor.spend(30 * rows)?;
        }
        let open = self.marginals.as_flattened().iter().filter(|marginals| marginals.price < f64::INFINITY);
        let largest = open.fold(0.0, |largest, marginals| {
            greater(largest, marginals.saving.abs() + marginals.price.abs() + marginals.setup)
        });
        // A sum along a path has up to `steps` terms, and grows to at most `steps` times the largest term.
        let steps = (rows + self.bands.len()) as f64;
        Ok(SERIAL_STEP_ROUNDING * steps * steps * largest)
    }

    /// The first sink from `first` on that no optimum serves from this column. If none is found, the result is the
    /// number of sinks, or a sink that makes the band wider than [`WIDEST_BAND`].
    fn first_excluded_sink(
        &mut self,
        column: usize,
        first: usize,
        sinks: &Sinks,
        rounding: f64,
        monitor: &Monitor,
    ) -> Step<usize> {
        let rows = self.savings.len();
        let end = sinks.count().min(first + WIDEST_BAND + 1);
        self.later_savings.assign(&self.savings, monitor)?;
        self.later_savings[0] = f64::INFINITY;

        let mut detours = Detours::default();
        let mut reached = column;
        for sink in first..end {
            while reached < sinks.columns[sink] {
                let marginals = &self.marginals[reached * rows..][..rows];
                detours.step_forward(marginals);
                step_forward(&mut self.later_savings, marginals);
                reached += 1;
                step_down(&mut self.later_savings, &self.marginals[reached * rows..][..rows]);
                monitor.spend(10 * rows)?;
            }
            let demand = sinks.demand(Run { first: sink, last: sink }) as f64;
            let saving = self.later_savings[rows - 1] - rounding;
            let down_the_column = &self.marginals[reached * rows..][..rows - 1];
            if reached > column && detours.gain_with(demand, saving, down_the_column) > 0.0 {
                return Ok(sink);
            }
        }
        Ok(end)
    }
}

/// A detour for the flow of some consecutive sinks: along the top row, down one column, and then along the last row.
#[derive(Clone, Copy)]
struct Detour {
    /// The least that the sinks so far save by taking the detour, less the detour's setups.
    gain: f64,
    /// The most that a unit pays on the detour, less what the unit would pay to stay in the top row.
    price: f64,
}

/// The detour that has gained most so far, if any. That detour takes each later sink too, unless a new detour gains
/// more from the later sink alone.
#[derive(Default)]
struct Detours(Option<Detour>);

impl Detours {
    /// Extends the detour along the last row, past a column with these marginal costs.
    fn step_forward(&mut self, marginals: &[[MarginalCosts; 2]]) {
        if let (Some(detour), [[_, top], .., [_, last]]) = (&mut self.0, marginals) {
            detour.gain -= last.setup;
            detour.price += last.price - top.dearest_unit();
        }
        // A detour is dropped where the top row or the last row is closed, because its price then means nothing.
        self.0 = self.0.filter(|detour| detour.price.is_finite());
    }

    /// Adds a sink, each of whose units saves at least `saving` by leaving its old path, and returns the best detour's
    /// gain. `marginals` holds the arcs down the sink's column.
    fn gain_with(&mut self, demand: f64, saving: f64, marginals: &[[MarginalCosts; 2]]) -> f64 {
        let setups: f64 = marginals.iter().map(|[down, _]| down.setup).sum();
        let new = Detour { gain: -setups, price: marginals.iter().map(|[down, _]| down.price).sum() };
        let with_sink = |detour: Detour| Detour { gain: detour.gain + demand * (saving - detour.price), ..detour };
        let best = match self.0.map(with_sink) {
            Some(old) if old.gain > with_sink(new).gain => old,
            _ => with_sink(new),
        };
        self.0 = Some(best);
        best.gain
    }
}

/// Turns the savings in one column into those of the units that go straight on to the next column.
fn step_forward(savings: &mut [f64], marginals: &[[MarginalCosts; 2]]) {
    let [_, top] = marginals[0];
    for (saving, [_, forward]) in savings.iter_mut().zip(marginals).skip(1) {
        // Where the top row is closed, no unit can stay in it.
        *saving = if top.price < f64::INFINITY { *saving + forward.saving - top.dearest_unit() } else { f64::MIN };
    }
}

/// Lowers each row's saving to that of a unit that comes down from the row above, within one column.
fn step_down(savings: &mut [f64], marginals: &[[MarginalCosts; 2]]) {
    for row in 1..savings.len() {
        let [down, _] = marginals[row - 1];
        savings[row] = lesser(savings[row], savings[row - 1] + down.saving);
    }
}

#[cfg(test)]
mod tests;
