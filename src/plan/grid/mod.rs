//! Builds a plan's grid.
//!
//! Row 0 is the supplier, and row s + 1 is stage s. Each stage's periods are shifted by the lead times of
//! the stages after it, so that every order is a down arc. A forward arc carries the stock above a
//! reference level, and a backward arc the backlog below it. A last column takes whatever is left over.

use super::field::{Field, PriceBreaks};
use super::model::Plan;
use super::play::{Cell, PlanCosts};
use super::scope::{Sizes, Source};
use super::stock_cost::StockCost;
use crate::error::require;
use crate::math::Sum;
use crate::model::{ArcId, ArcKind, Grid, MAX_QUANTITY, Tariff, UNLIMITED};
use crate::runtime::{Buffer, Halt, Step, Stop, Watch};

/// An order may take up to this many vehicles.
const MAX_VEHICLES: i64 = 100_000;
/// What a grid takes for each vertex, at most.
const BYTES_PER_VERTEX: usize = 96;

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

impl Source<'_> {
    /// A function from one of a stage's periods, and its cell, to the cost of its stock.
    #[inline(always)]
    fn stock_costs(&self, stage: usize) -> impl Fn(usize, Cell) -> StockCost {
        let Self { plan, unit, scope, .. } = *self;
        let [holding, backlog] = [Field::HoldingCost, Field::BacklogCost].map(|field| plan.stages[stage].series(field));
        let quantity = unit.quantity(1);
        #[inline(always)]
        move |period, cell| StockCost {
            holding: holding.at(period) * quantity,
            free: if cell.has_slack && holding.at(period) > scope.dearest_slack { 2 * unit.slack } else { 0 },
            backlog: if cell.is_soft { backlog.at(period) * quantity } else { f64::INFINITY },
            floor: cell.floor,
        }
    }

    /// What the plan may have to buy, before any surplus.
    pub fn need(&self, watch: &Watch) -> Step<i64> {
        let mut total = 0_i64;
        for stage in 0..self.plan.stages() {
            let is_last = stage + 1 == self.plan.stages();
            let mut need = 0;
            for cell in self.cells_of(stage) {
                let before = need;
                // An earlier stage may pass on what it receives, and then have to buy again.
                need = (cell.floor - cell.unordered).max(if is_last { need } else { i64::MIN });
                total = total.saturating_add((need - before).max(0));
            }
            watch.spend(4 * self.plan.periods())?;
        }
        Ok(total)
    }
}

impl Builder {
    /// Builds a grid that can buy up to `bought`.
    pub fn build(&mut self, source: Source, bought: i64, watch: &Watch) -> Result<Built, Halt> {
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
        let built = self.fill(&mut grid, source, bought, watch);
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

    fn fill(&mut self, grid: &mut Grid, source: Source, bought: i64, watch: &Watch) -> Result<Built, Halt> {
        let most = self.set_supplies(grid, source, bought, watch)?;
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
    fn set_supplies(&mut self, grid: &mut Grid, source: Source, bought: i64, watch: &Watch) -> Result<i64, Halt> {
        let (plan, periods) = (source.plan, source.plan.periods());
        self.supplies.reset(grid.vertices(), 0, watch)?;
        self.levels.reset(plan.cells(), 0, watch)?;
        let mut taken = 0_i64;
        let mut given = 0_i64;
        for stage in 0..plan.stages() {
            // Nothing draws on the last stage, so its stock on hand can be netted against its later needs.
            let is_netted = stage + 1 == plan.stages() && !plan.stages[stage].allows_backlog();
            let supplies = &mut self.supplies[grid.vertex_index((stage + 1, self.first_columns[stage]))..][..periods];
            let mut need = 0;
            let stock_cost = source.stock_costs(stage);
            let places = supplies.iter_mut().zip(&mut self.levels[stage * periods..]);
            for ((period, cell), (supply, level)) in source.cells_of(stage).enumerate().zip(places) {
                let wanted = if cell.is_soft { stock_cost(period, cell).cheapest() } else { cell.floor };
                let before = need;
                need = (wanted - cell.unordered).max(if is_netted { need } else { i64::MIN });
                *supply = before - need;
                *level = cell.unordered + need;
                taken = taken.saturating_add((need - before).max(0));
                given = given.saturating_add((before - need).max(0));
            }
            watch.spend(4 * periods)?;
        }
        let most = bought.saturating_add(given);
        require!(
            most <= MAX_QUANTITY,
            TooLarge,
            "the plan may need over 2^53 of its smallest unit, {}",
            source.unit.quantity(1)
        );
        self.supplies[0] = bought;
        self.supplies[grid.vertices() - 1] = taken - most;
        grid.set_supplies(&self.supplies)?;
        Ok(if plan.stages() == 1 { bought } else { most })
    }

    fn set_stock_arcs(&mut self, grid: &mut Grid, source: Source, index: usize, watch: &Watch) -> Result<Built, Halt> {
        let plan = source.plan;
        let row = index + 1;
        let first = self.first_columns[index];
        self.reset_row(grid.columns() - 1, UNLIMITED, watch)?;
        let levels = &self.levels[index * plan.periods()..][..plan.periods()];
        let mut constant = 0.0;
        let mut is_plain = true;
        let stock_cost = source.stock_costs(index);
        for ((period, cell), &level) in source.cells_of(index).enumerate().zip(levels) {
            let cost = stock_cost(period, cell);
            let room = if cell.ceiling == UNLIMITED { UNLIMITED } else { cell.ceiling.saturating_sub(level) };
            self.bounds[1][first + period] = room.max(0);
            self.costs[1][first + period] = cost.holding;
            constant += cost.at(level);
            is_plain &= cost.is_plain_above(level);
            if cell.is_soft {
                let backward = ArcId::new(ArcKind::Backward, row, first + period);
                grid.set_bounds(backward, (-room).max(0), UNLIMITED)?;
                cost.set_backward(grid, backward, level)?;
            } else if room < 0 {
                return Ok(Built::Clash(-room));
            }
            watch.spend(8)?;
        }
        // A backlog from within the scope may stay open, to be paid from the leftovers.
        let heeded = source.cells_of(index).len();
        if row == plan.stages() && heeded < plan.periods() {
            for column in first + heeded..grid.columns() - 1 {
                grid.set_bounds(ArcId::new(ArcKind::Backward, row, column), 0, UNLIMITED)?;
            }
        }
        self.write_row(grid, ArcKind::Forward, row)?;
        for ((period, cell), &level) in source.cells_of(index).enumerate().zip(levels).take_while(|_| !is_plain) {
            let cost = stock_cost(period, cell);
            if !cost.is_plain_above(level) {
                cost.set_forward(grid, ArcId::new(ArcKind::Forward, row, first + period), level)?;
            }
            watch.spend(40)?;
        }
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
        let is_limited = !stage.series(Field::Capacity).is_always(f64::INFINITY);
        let quantity = unit.quantity(1);
        for period in 0..releases {
            self.bounds[1][first + period] = if is_limited { source.capacity(index, period) } else { UNLIMITED };
            self.costs[0][first + period] = setup.at(period) + vehicle.at(period);
            self.costs[1][first + period] = price.at(period) * quantity;
        }
        watch.spend(8 * releases)?;
        self.write_row(grid, ArcKind::Down, index)?;

        let has_rules = scope.sizes == Sizes::Legal && stage.has_order_rules();
        let has_tariffs = scope.costs && (stage.breaks.iter().any(|list| !list.is_empty()) || !vehicle.is_always(0.0));
        for period in (0..releases).filter(|_| has_rules || has_tariffs) {
            let arc = ArcId::new(ArcKind::Down, index, first + period);
            if has_rules {
                let rules = stage.order_rules(unit, period);
                grid.set_order_rules(arc, rules.minimum, rules.multiple)?;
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
        let size = stage.at(Field::VehicleSize, period);
        let full_loads = if stage.at(Field::VehicleCost, period) > 0.0 { unit.full_loads(most, size) } else { 0 };
        require!(
            full_loads < MAX_VEHICLES,
            TooLarge,
            "stage {index}, vehicle size, period {period}: an order could take over {MAX_VEHICLES} vehicles"
        );
        self.starts.clear();
        self.starts.push(1, watch)?;
        self.starts.extend((1..full_loads as usize + 1).map(|loads| unit.load_of(loads as i64, size) + 1), watch)?;
        for kind in [PriceBreaks::Incremental, PriceBreaks::AllUnits] {
            let tiers = 0..stage.breaks[kind as usize].len();
            self.starts.extend(tiers.map(|tier| stage.tier_start(unit, kind, tier).clamp(1, most + 1)), watch)?;
        }
        self.starts.sort_and_dedup();
        self.claim(self.starts.len() * size_of::<Tariff>(), watch)?;
        watch.spend((60 + 4 * stage.breaks[0].len()) * self.starts.len())?;
        let stretches = self.starts.iter().map(|&start| {
            let mut costs = PlanCosts::default();
            let price = unit.rate(stage.add_order_cost(unit, period, start, &mut costs));
            Tariff { start, value: Sum::of(costs.total()), price, breaks: false }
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
