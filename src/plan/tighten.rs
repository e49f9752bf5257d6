//! Searches for orders until the simulation agrees with the search on which limits they keep.
//!
//! In a fine unit the grid lets stock miss a limit by the slack, so its cheapest orders can be a pack short. Such a
//! miss is rare, since the need has to lie within the slack of a whole number of packs. The search then runs again,
//! with those limits moved just far enough to rule those orders out. Only the first grid holds all legal orders, so
//! only its bound counts.

use super::best_effort::{BestEffort, Loosening};
use super::counting::{StockCell, StockCells};
use super::grid::GridBuilder;
use super::model::Plan;
use super::optimise::Optimiser;
use super::orders::OrderSchedule;
use super::simulation::{ExceptionKind, Level, Simulation};
use super::solution::PlanSolution;
use crate::engine::{Cutoff, Engine, Options, Status};
use crate::error::error;
use crate::runtime::{Halt, Monitor};
use crate::tolerance::{BOUND_MARGIN, WIDEST_OPTIMAL_GAP};
use crate::tuning::plan::{TIGHTENING_GROWTH, TIGHTENING_ROUNDS};

/// The search for the orders of a plan whose cells have been counted.
pub(super) struct CheckedSearch<'a> {
    pub plan: &'a Plan,
    pub cells: &'a mut StockCells,
    pub engine: &'a mut Engine,
    pub builder: &'a mut GridBuilder,
    pub schedule: &'a mut OrderSchedule,
    /// Receives the orders that are found, as quantities.
    pub simulation: &'a mut Simulation,
    pub loosening: &'a mut Loosening,
    /// Orders to begin from, in units.
    pub start: Option<&'a [i64]>,
}

impl CheckedSearch<'_> {
    /// Searches, and searches again with tighter limits if the simulation finds a miss that the grid did not see.
    #[inline]
    pub fn run(mut self, options: Options, monitor: &Monitor) -> Result<PlanSolution, Halt> {
        let first = self.search(options, monitor)?;
        if !first.has_orders() || self.simulation.is_exact() || !self.has_misses() {
            return Ok(first);
        }
        match self.tighten(0) {
            None => Ok(first),
            Some(cell) => self.search_within_tighter_limits(first, cell, options, monitor),
        }
    }

    /// Searches once, within the cells' present limits, and with best effort if the plan may miss its limits.
    #[inline]
    fn search(&mut self, options: Options, monitor: &Monitor) -> Result<PlanSolution, Halt> {
        let Self { plan, cells, engine, builder, schedule, simulation, loosening, start } = self;
        let counted = cells.of(plan);
        let mut optimiser = Optimiser { counted, engine, builder, schedule, simulation, start: *start, options };
        if plan.may_miss_limits() {
            BestEffort::new(optimiser, loosening).run(monitor)
        } else {
            optimiser.run(None, monitor)
        }
    }

    /// Searches and tightens in turn, until the simulation agrees with the grid. `first` is the solution whose stock
    /// missed a limit in `cell`, and its limits have been tightened once.
    #[cold]
    fn search_within_tighter_limits(
        &mut self,
        first: PlanSolution,
        cell: usize,
        options: Options,
        monitor: &Monitor,
    ) -> Result<PlanSolution, Halt> {
        // An exact unit that hides a miss is the wrong unit, and the error below asks for a fine one.
        let rounds = if self.cells.of(self.plan).counting.is_exact() { 0 } else { TIGHTENING_ROUNDS };
        let options = Options { cutoff: Cutoff::NONE, ..options };
        for round in 1..=rounds {
            let found =
                monitor.without_reports(|monitor| self.search(options, monitor)).or_else(PlanSolution::after_halt)?;
            if found.status == Status::Infeasible {
                break;
            }
            if !found.has_orders() || self.tighten(round).is_none() {
                return Ok(self.with_bound_of(first, found));
            }
        }

        let stage = cell / self.plan.periods();
        let period = cell % self.plan.periods();
        Err(error!(
            TooLarge,
            "stage {stage}, period {period}: the plan's quantities are too large to tell whether the stock can keep to \
             its limit, which it misses by very little; round the quantities, or give that limit some room"
        )
        .into())
    }

    /// Gives the solution within the tighter limits the bound of the first, and the status that this bound proves.
    fn with_bound_of(&self, first: PlanSolution, found: PlanSolution) -> PlanSolution {
        // With best effort, a bound holds only for orders that miss no more than those of the first solution did.
        let is_bound_true = !self.plan.may_miss_limits() || (found.has_orders() && !self.has_misses());
        let bound = if is_bound_true { first.bound } else { 0.0 };
        let Some(costs) = found.costs else { return PlanSolution { bound, ..found } };

        let total = costs.total();
        let is_proved = is_bound_true && total - bound <= WIDEST_OPTIMAL_GAP * total;
        let status = match found.status {
            status if !status.is_finished() => status,
            _ if is_proved => Status::Optimal,
            _ => Status::WithinGap,
        };
        PlanSolution { status, bound: bound.min(total * (1.0 - BOUND_MARGIN)), ..found }
    }

    /// Whether the simulated stock misses any limit.
    fn has_misses(&self) -> bool {
        let is_missed = |level: &Level| ExceptionKind::ALL.iter().any(|kind| kind.miss(level) > 0.0);
        (0..self.plan.stages()).any(|stage| self.simulation.stage_levels(self.plan, stage).iter().any(is_missed))
    }

    /// Finds the limits that the stock keeps on the grid and misses in the simulation. It shifts the grid's stock in
    /// each such cell until it misses the limit too, further in later rounds, and returns the first of those cells.
    fn tighten(&mut self, round: u32) -> Option<usize> {
        let plan = self.plan;
        let counting = self.cells.of(plan).counting;
        self.schedule.work_out_stock(&self.cells.of(plan));

        let share_of_miss = 0.5 * TIGHTENING_GROWTH.powi(round as i32);
        let mut first_shifted = None;
        for stage in 0..plan.stages() {
            let unit = plan.rows[stage].counting(counting).unit;
            let units_beyond = |miss: f64| unit.count(share_of_miss * miss) + 1;
            for (period, level) in self.simulation.stage_levels(plan, stage).iter().enumerate() {
                let index = stage * plan.periods() + period;
                let cell = self.cells.of(plan).cells[index];
                let slack = if cell.has_slack { counting.slack } else { 0 };
                if let Some(shift) = needed_shift(level, &cell, self.schedule.stock()[index], slack, units_beyond) {
                    self.cells.shift_stock(index, shift);
                    first_shifted.get_or_insert(index);
                }
            }
        }
        first_shifted
    }
}

/// The shift that takes a cell's `stock` on the grid past a limit that its `level` misses, or `None` if the stock is
/// past every such limit already. `units_beyond` says how far past, for a miss of a quantity.
fn needed_shift(
    level: &Level,
    cell: &StockCell,
    stock: i64,
    slack: i64,
    units_beyond: impl Fn(f64) -> i64,
) -> Option<i64> {
    ExceptionKind::ALL.into_iter().find_map(|kind| {
        let miss = Some(kind.miss(level)).filter(|&miss| miss > 0.0)?;
        let room = match kind {
            ExceptionKind::LateDemand => stock + slack,
            ExceptionKind::UnderSafetyStock => stock + slack - cell.floor,
            ExceptionKind::OverMaximum => cell.ceiling.saturating_add(slack).saturating_sub(stock),
        };
        let shift = (room >= 0).then(|| room + units_beyond(miss))?;
        Some(if kind == ExceptionKind::OverMaximum { shift } else { -shift })
    })
}
