//! Builds a plan's grid.
//!
//! Row 0 is the supplier, and row s + 1 is stage s. Each stage's periods are shifted by the lead times of
//! the stages after it, so that every order is a down arc. A forward arc carries the stock above a
//! reference level, and a backward arc the backlog below it. A last column takes whatever is left over.

use super::model::{Field, Plan, PriceBreaks, Stage};
use super::play::{Cell, PlanCosts};
use super::units::Unit;
use crate::error::require;
use crate::math::gcd;
use crate::model::{ArcId, ArcKind, Grid, MAX_QUANTITY, Tariff, UNLIMITED};
use crate::runtime::{Buffer, Halt, Stop, Watch};

/// An order may take up to this many vehicles.
const MAX_VEHICLES: i64 = 100_000;
/// What a grid takes for each vertex, at most.
const BYTES_PER_VERTEX: usize = 96;

/// How much of a plan a grid is to express. Parts are left out to find the cause of a conflict.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scope {
    /// The last (period, stage) whose floor and ceiling count.
    pub last: (usize, usize),
    /// By how much that cell's floor is lowered, and its ceiling raised.
    pub relief: [i64; 2],
    pub costs: bool,
    pub order_rules: bool,
    pub capacities: bool,
    pub ceilings: bool,
}

impl Scope {
    pub const WHOLE: Self = Self {
        last: (usize::MAX, 0),
        relief: [0; 2],
        costs: true,
        order_rules: true,
        capacities: true,
        ceilings: true,
    };
}

pub(super) enum Built {
    /// The plan costs this much more than the grid's flow.
    Grid { constant: f64 },
    /// Some cell's least stock is this far above its ceiling.
    Clash(i64),
}

#[derive(Debug, Default)]
pub(super) struct Builder {
    pub grid: Option<Grid>,
    /// The column of each stage's period 0.
    first_columns: Buffer<usize>,
    supplies: Buffer<i64>,
    /// By cell: the stock at which nothing flows forward or backward.
    levels: Buffer<i64>,
    /// One row of arcs.
    bounds: [Buffer<i64>; 2],
    costs: [Buffer<f64>; 2],
    starts: Buffer<i64>,
    /// The grid's memory, which the solver's ledger does not see.
    bytes: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub plan: &'a Plan,
    pub unit: Unit,
    pub cells: &'a [Cell],
    pub scope: Scope,
}

impl Source<'_> {
    /// The cell as far as the scope heeds it, or `None` beyond its last.
    #[inline]
    fn cell(&self, stage: usize, period: usize) -> Option<Cell> {
        let mut cell = self.cells[stage * self.plan.periods() + period];
        if !self.scope.ceilings {
            cell.ceiling = UNLIMITED;
        }
        if (period, stage) == self.scope.last {
            (cell.floor, cell.ceiling) =
                (cell.floor - self.scope.relief[0], cell.ceiling.saturating_add(self.scope.relief[1]));
        }
        ((period, stage) <= self.scope.last).then_some(cell)
    }
}

impl Builder {
    pub fn build(&mut self, source: Source, watch: &Watch) -> Result<Built, Halt> {
        let (plan, periods) = (source.plan, source.plan.periods());
        self.first_columns.reset(plan.stages(), 0, watch)?;
        for stage in (1..plan.stages()).rev() {
            // A stage that can never receive an order needs no shift.
            let lead = Some(plan.stages[stage].lead_time()).filter(|&lead| lead < periods);
            self.first_columns[stage - 1] = self.first_columns[stage] + lead.unwrap_or(0);
        }
        let (rows, columns) = (plan.stages() + 1, self.first_columns[0] + periods + 1);
        self.bytes = 0;
        self.claim(rows.saturating_mul(columns).saturating_mul(BYTES_PER_VERTEX), watch)?;
        let mut grid = match self.grid.take() {
            Some(mut grid) => grid.restart(rows, columns).map(|()| grid)?,
            None => Grid::new(rows, columns)?,
        };
        let built = self.fill(&mut grid, source, watch);
        self.grid = Some(grid);
        built
    }

    /// Reads each order, by release, from the flow of the grid that was built last.
    pub fn read_orders(&self, plan: &Plan, flow: &[i64], orders: &mut [i64]) {
        let Some(grid) = &self.grid else { return };
        for (index, (stage, orders)) in plan.stages.iter().zip(orders.chunks_mut(plan.periods())).enumerate() {
            let lead = stage.lead_time().min(plan.periods());
            let (placed, too_late) = orders.split_at_mut(plan.periods() - lead);
            placed.copy_from_slice(
                &flow[grid.flow_index(ArcId::new(ArcKind::Down, index, self.first_columns[index] + lead))..]
                    [..placed.len()],
            );
            too_late.fill(0);
        }
    }

    fn claim(&mut self, bytes: usize, watch: &Watch) -> Result<(), Stop> {
        self.bytes = self.bytes.saturating_add(bytes);
        if watch.ledger().affords(self.bytes.saturating_mul(2)) { Ok(()) } else { Err(Stop::Memory) }
    }

    fn fill(&mut self, grid: &mut Grid, source: Source, watch: &Watch) -> Result<Built, Halt> {
        let most = self.set_supplies(grid, source, watch)?;
        let mut constant = 0.0;
        for stage in 0..source.plan.stages() {
            match self.set_stock_arcs(grid, source, stage, watch)? {
                Built::Grid { constant: held } => constant += held,
                clash => return Ok(clash),
            }
            self.set_order_arcs(grid, source, stage, most, watch)?;
        }
        Ok(Built::Grid { constant })
    }

    /// Sets the levels and the supplies, and returns the most that any arc can carry.
    fn set_supplies(&mut self, grid: &mut Grid, source: Source, watch: &Watch) -> Result<i64, Halt> {
        let (plan, periods) = (source.plan, source.plan.periods());
        self.supplies.reset(grid.vertices(), 0, watch)?;
        self.levels.reset(plan.cells(), 0, watch)?;
        let (mut deepest, mut taken, mut given) = (0, 0_i64, 0_i64);
        for stage in 0..plan.stages() {
            // Nothing draws on the last stage, so its stock on hand can be netted against its later needs.
            let is_netted =
                stage + 1 == plan.stages() && plan.stages[stage].series(Field::BacklogCost).is_always(f64::INFINITY);
            let supplies = &mut self.supplies[grid.vertex_index((stage + 1, self.first_columns[stage]))..][..periods];
            let mut need = 0;
            for (period, (supply, level)) in supplies.iter_mut().zip(&mut self.levels[stage * periods..]).enumerate() {
                let Some(cell) = source.cell(stage, period) else { break };
                let before = need;
                need = (cell.floor - cell.unordered).max(if is_netted { need } else { i64::MIN });
                (*supply, *level, deepest) = (before - need, cell.unordered + need, deepest.max(need));
                (taken, given) =
                    (taken.saturating_add((need - before).max(0)), given.saturating_add((before - need).max(0)));
            }
            watch.spend(4 * periods)?;
        }
        // With several stages it can pay to pass stock on early, and buy again.
        let bought = if plan.stages() == 1 { deepest } else { taken }.saturating_add(surplus_bound(source, watch)?);
        let most = bought.saturating_add(given);
        require!(
            most <= MAX_QUANTITY,
            TooLarge,
            "the plan may need over 2^53 of its smallest unit, {}",
            source.unit.quantity(1)
        );
        (self.supplies[0], self.supplies[grid.vertices() - 1]) = (bought, taken - most);
        grid.set_supplies(&self.supplies)?;
        Ok(if plan.stages() == 1 { bought } else { most })
    }

    fn set_stock_arcs(&mut self, grid: &mut Grid, source: Source, index: usize, watch: &Watch) -> Result<Built, Halt> {
        let (Source { plan, unit, .. }, row, first) = (source, index + 1, self.first_columns[index]);
        let (stage, mut constant) = (&plan.stages[index], 0.0);
        self.reset_row(grid.columns() - 1, UNLIMITED, watch)?;
        let [holding, backlog] = [Field::HoldingCost, Field::BacklogCost].map(|field| stage.series(field));
        for (period, &level) in self.levels[index * plan.periods()..][..plan.periods()].iter().enumerate() {
            let backward = ArcId::new(ArcKind::Backward, row, first + period);
            let Some(cell) = source.cell(index, period) else {
                // A backlog from within the scope may stay open, to be paid from the leftovers.
                for column in (backward.column..grid.columns() - 1).filter(|_| row == plan.stages()) {
                    grid.set_bounds(ArcId { column, ..backward }, 0, UNLIMITED)?;
                }
                break;
            };
            let (room, held) = (
                if cell.ceiling == UNLIMITED { UNLIMITED } else { cell.ceiling.saturating_sub(level) },
                holding.at(period) / unit.per_one(),
            );
            (self.bounds[1][first + period], self.costs[1][first + period]) = (room.max(0), held);
            constant += held * level as f64;
            if cell.is_soft {
                grid.set_bounds(backward, (-room).max(0), UNLIMITED)?;
                set_backlog_cost(grid, backward, level, held, backlog.at(period) / unit.per_one())?;
            } else if room < 0 {
                return Ok(Built::Clash(-room));
            }
            watch.spend(8)?;
        }
        self.write_row(grid, ArcKind::Forward, row)?;
        Ok(Built::Grid { constant })
    }

    fn set_order_arcs(
        &mut self,
        grid: &mut Grid,
        source: Source,
        index: usize,
        most: i64,
        watch: &Watch,
    ) -> Result<(), Halt> {
        let (Source { plan, unit, scope, .. }, columns) = (source, grid.columns());
        let stage = &plan.stages[index];
        let (first, releases) = (
            self.first_columns[index].saturating_add(stage.lead_time()),
            plan.periods().saturating_sub(stage.lead_time()),
        );
        self.reset_row(columns, 0, watch)?;
        self.bounds[1][columns - 1] = UNLIMITED;
        let [setup, price, vehicle] =
            [Field::SetupCost, Field::UnitCost, Field::VehicleCost].map(|field| stage.series(field));
        let capacity = stage.series(Field::Capacity).counts(unit);
        for period in 0..releases {
            self.bounds[1][first + period] = if scope.capacities { capacity(period) } else { UNLIMITED };
            self.costs[0][first + period] = setup.at(period) + vehicle.at(period);
            self.costs[1][first + period] = price.at(period) / unit.per_one();
        }
        watch.spend(8 * releases)?;
        self.write_row(grid, ArcKind::Down, index)?;

        let has_rules = scope.order_rules && stage.has_order_rules();
        let has_tariffs = scope.costs && (stage.breaks.iter().any(|list| !list.is_empty()) || !vehicle.is_always(0.0));
        for period in (0..releases).filter(|_| has_rules || has_tariffs) {
            let (arc, count) =
                (ArcId::new(ArcKind::Down, index, first + period), |field| unit.count(stage.at(field, period)));
            if has_rules {
                grid.set_order_rules(arc, count(Field::MinimumOrder), count(Field::OrderMultiple).max(1))?;
            }
            if has_tariffs {
                let table = self.tariffs(source, index, period, most.min(self.bounds[1][first + period]), watch)?;
                grid.set_tariffs(arc, table)?;
            }
            watch.spend(20)?;
        }
        Ok(())
    }

    /// The cost of an order of up to `most`, with a stretch for each price break and each vehicle.
    fn tariffs(
        &mut self,
        source: Source,
        index: usize,
        period: usize,
        most: i64,
        watch: &Watch,
    ) -> Result<Vec<Tariff>, Halt> {
        let (stage, unit) = (&source.plan.stages[index], source.unit);
        let size = if stage.at(Field::VehicleCost, period) > 0.0 {
            unit.count(stage.at(Field::VehicleSize, period))
        } else {
            UNLIMITED
        };
        let full_loads = (most - 1).max(0) / size;
        require!(
            full_loads < MAX_VEHICLES,
            TooLarge,
            "stage {index}, vehicle size, period {period}: an order could take over {MAX_VEHICLES} vehicles"
        );
        self.starts.clear();
        self.starts.extend((0..full_loads as usize + 1).map(|loads| loads as i64 * size + 1), watch)?;
        for list in &stage.breaks {
            self.starts.extend(list.iter().map(|&(start, _)| unit.count(start).clamp(1, most + 1)), watch)?;
        }
        self.starts.sort_and_dedup();
        self.claim(self.starts.len() * size_of::<Tariff>(), watch)?;
        watch.spend((60 + 4 * stage.breaks[0].len()) * self.starts.len())?;
        let stretches = self.starts.iter().map(|&start| {
            let mut costs = PlanCosts::default();
            let price = stage.add_order_cost(unit, period, start, &mut costs) / unit.per_one();
            Tariff { start, value: costs.total(), price, breaks: false }
        });
        Ok(Tariff::table(stretches, self.starts.len())?)
    }

    fn reset_row(&mut self, arcs: usize, capacity: i64, watch: &Watch) -> Result<(), Stop> {
        self.bounds[0].reset(arcs, 0, watch)?;
        self.bounds[1].reset(arcs, capacity, watch)?;
        self.costs.iter_mut().try_for_each(|costs| costs.reset(arcs, 0.0, watch))
    }

    fn write_row(&self, grid: &mut Grid, kind: ArcKind, row: usize) -> Result<(), crate::Error> {
        grid.set_row_bounds(kind, row..row + 1, &self.bounds[0], &self.bounds[1])?;
        grid.set_row_linear_costs(kind, row..row + 1, &self.costs[0], &self.costs[1])
    }
}

impl Stage {
    pub(super) fn has_order_rules(&self) -> bool {
        !self.series(Field::MinimumOrder).is_always(0.0) || !self.series(Field::OrderMultiple).is_always(0.0)
    }
}

/// Falling short of the floor first saves the holding of what stock there was, and then no more.
fn set_backlog_cost(grid: &mut Grid, arc: ArcId, floor: i64, holding: f64, backlog: f64) -> Result<(), crate::Error> {
    if floor <= 0 || holding == 0.0 {
        return grid.set_linear_cost(arc, 0.0, backlog);
    }
    let tiers = Tariff::tiers(0.0, [(0, backlog - holding), (floor, backlog)].into_iter());
    grid.set_tariffs(arc, Tariff::table(tiers, 2)?)
}

/// How much more than it needs some optimum may buy.
///
/// An order that is a whole common multiple above its minimum and its last all-units break can shrink by
/// that much at no extra cost. With one stage, only the last order can leave a surplus. With several,
/// the surplus crosses a cut of orders and stocks that cannot shrink.
fn surplus_bound(source: Source, watch: &Watch) -> Result<i64, Stop> {
    let Source { plan, unit, .. } = source;
    let (mut largest, mut total, mut common) = (0, 0_i64, 1_i64);
    for stage in &plan.stages {
        let last_break = stage.breaks[PriceBreaks::AllUnits as usize].last().map_or(0, |tier| unit.count(tier.0));
        if last_break == 0 && !stage.has_order_rules() {
            continue;
        }
        for period in 0..plan.periods() {
            let [minimum, multiple, capacity] = [Field::MinimumOrder, Field::OrderMultiple, Field::Capacity]
                .map(|field| unit.count(stage.at(field, period)));
            if source.scope.capacities && minimum.max(multiple) > capacity {
                continue;
            }
            let sticking = if source.scope.capacities { last_break.min(capacity) } else { last_break }.max(minimum);
            (largest, total) = (largest.max(sticking.saturating_add(multiple)), total.saturating_add(sticking));
            if multiple > 1 && common % multiple != 0 {
                common = (common / gcd(common, multiple)).saturating_mul(multiple);
            }
            watch.spend(20)?;
        }
    }
    Ok(if plan.stages() == 1 {
        largest
    } else {
        total.saturating_add((common - 1).saturating_mul(2 * plan.cells() as i64))
    })
}
