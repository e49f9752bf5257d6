//! The methods that change a grid. Each setter checks its input and allocates before it writes, so that a failure
//! changes nothing.

use super::{ArcId, ArcKind, DeadFreight, Grid, MAX_COST, MAX_QUANTITY, OrderRules, SetupFixing};
use super::{Shape, Tariff, check_cost};
use crate::Error;
use crate::error::require;
use crate::math::Sum;
use crate::runtime::try_copy;
use std::ops::Range;

/// Whether an arc has a built-in cost or is priced by the oracle. The arc's [`Shape`] holds the rest of its cost.
#[derive(Clone, Copy)]
enum Pricing {
    BuiltIn { setup: f64, unit: f64 },
    Oracle,
}

impl Grid {
    /// Sets every vertex's supply, row by row. A positive supply makes a source, and a negative one a sink. The
    /// supplies must sum to 0 by the time of a solve.
    pub fn set_supplies(&mut self, supplies: &[i64]) -> Result<(), Error> {
        let count = supplies.len();
        let rows = self.rows();
        let columns = self.columns();
        require!(count == self.vertices(), Length, "{count} supplies were given for a grid of {rows} x {columns}");

        let mut sources = 0_i64;
        let mut sinks = 0_i64;
        for (vertex, &supply) in supplies.iter().enumerate() {
            sources = sources.saturating_add(supply.max(0));
            sinks = sinks.saturating_add(supply.min(0));
            require!(
                sources <= MAX_QUANTITY && sinks >= -MAX_QUANTITY,
                TooLarge,
                "vertex ({}, {}): its supply of {supply} takes the total supply or demand past 2^53",
                vertex / columns,
                vertex % columns
            );
        }

        self.supplies.store(count)?.copy_from_slice(supplies);
        self.layout.take();
        Ok(())
    }

    /// Sets an arc's bounds, with `0 <= lower <= capacity`. Capacity 0 closes the arc, and
    /// [`UNLIMITED`](crate::UNLIMITED) lifts its limit.
    pub fn set_bounds(&mut self, arc: ArcId, lower: i64, capacity: i64) -> Result<(), Error> {
        let index = self.locate(arc)?;
        self.check_bounds(arc, lower, capacity)?;
        self.prepare_bounds(arc.kind, &[lower], &[capacity])?;
        self.write_bounds(arc.kind, index, &[lower], &[capacity]);
        Ok(())
    }

    /// Sets the bounds of all arcs of one kind in `rows`, row by row, with one value for each arc.
    pub fn set_row_bounds(
        &mut self,
        kind: ArcKind,
        rows: Range<usize>,
        lowers: &[i64],
        capacities: &[i64],
    ) -> Result<(), Error> {
        let wide = self.check_rows(kind, &rows, [lowers.len(), capacities.len()])?;

        // The arcs are checked one by one only to name an invalid one, or because a diagonal may cross another.
        let is_fine = |(&lower, &capacity): (&i64, &i64)| (0 <= lower) & (lower <= capacity.min(MAX_QUANTITY));
        if kind >= ArcKind::DownForward || !lowers.iter().zip(capacities).all(is_fine) {
            for (k, (&lower, &capacity)) in lowers.iter().zip(capacities).enumerate() {
                self.check_bounds(ArcId::new(kind, rows.start + k / wide, k % wide), lower, capacity)?;
            }
        }

        self.prepare_bounds(kind, lowers, capacities)?;
        for (k, row) in rows.enumerate() {
            let arcs = k * wide..(k + 1) * wide;
            self.write_bounds(kind, self.vertex_index((row, 0)), &lowers[arcs.clone()], &capacities[arcs]);
        }
        Ok(())
    }

    /// Allows only flows on an arc that are 0 or at least `minimum`, and are a multiple of `multiple`. A solve refuses
    /// such rules on an arc that lies on a directed cycle.
    pub fn set_order_rules(&mut self, arc: ArcId, minimum: i64, multiple: i64) -> Result<(), Error> {
        let index = self.locate(arc)?;
        require!(minimum >= 0, Value, "{arc}: the minimum order is {minimum}, but must not be negative");
        require!(multiple >= 1, Value, "{arc}: the order multiple is {multiple}, but must be 1 or more");

        let vertices = self.vertices();
        let rules = OrderRules { minimum, multiple };
        let plane = &mut self.planes[arc.kind as usize];
        plane.rules.prepare(&[rules], vertices)?;
        if plane.fixing(index) == SetupFixing::Free {
            plane.rules.set(index, rules);
        } else {
            plane.fix_new_rules(index, rules, vertices)?;
        }
        self.layout.take();
        Ok(())
    }

    /// Gives an arc a setup and a unit price: a flow x > 0 costs `setup + unit * x`.
    pub fn set_linear_cost(&mut self, arc: ArcId, setup: f64, unit: f64) -> Result<(), Error> {
        let index = self.locate(arc)?;
        check_linear(arc, setup, unit)?;
        self.write_cost(arc.kind, index, Pricing::BuiltIn { setup, unit }, Shape::Plain)
    }

    /// Sets the linear costs of all arcs of one kind in `rows`, row by row, with one value for each arc.
    pub fn set_row_linear_costs(
        &mut self,
        kind: ArcKind,
        rows: Range<usize>,
        setups: &[f64],
        units: &[f64],
    ) -> Result<(), Error> {
        let wide = self.check_rows(kind, &rows, [setups.len(), units.len()])?;

        // One pass without branches accepts valid input. The arcs are checked one by one only to name an invalid one.
        let is_fine = |setup: f64, unit: f64| (setup >= 0.0) & (setup.abs() <= MAX_COST) & (unit.abs() <= MAX_COST);
        if !setups.iter().zip(units).fold(true, |fine, (&setup, &unit)| fine & is_fine(setup, unit)) {
            for (k, (&setup, &unit)) in setups.iter().zip(units).enumerate() {
                check_linear(ArcId::new(kind, rows.start + k / wide, k % wide), setup, unit)?;
            }
        }

        let vertices = self.vertices();
        let columns = self.columns();
        let plane = &mut self.planes[kind as usize];
        plane.setup.prepare(setups, vertices)?;
        plane.unit.prepare(units, vertices)?;
        let built_in = plane.built_in.store(vertices)?;

        for (k, row) in rows.clone().enumerate() {
            let start = row * columns;
            built_in[start..start + wide].fill(true);
            plane.setup.set_all(start, &setups[k * wide..][..wide]);
            plane.unit.set_all(start, &units[k * wide..][..wide]);
            if !plane.shape.stored().is_empty() {
                (start..start + wide).for_each(|index| plane.shape.set(index, Shape::Plain));
            }
        }
        if self.fixed_count > 0 {
            plane.fix_new_linear_costs(rows.start * columns..rows.end * columns);
        }
        Ok(())
    }

    /// Gives an arc incremental discounts: a flow x > 0 costs `setup`, plus each unit at the price of the tier that it
    /// falls in. Tier k begins after `starts[k]` units; `starts[0]` is 0, and prices must not rise.
    pub fn set_tiered_cost(&mut self, arc: ArcId, setup: f64, starts: &[i64], prices: &[f64]) -> Result<(), Error> {
        self.locate(arc)?;
        check_linear(arc, setup, 0.0)?;
        check_starts_and_prices(arc, starts, prices)?;
        for (k, pair) in prices.windows(2).enumerate() {
            let before = pair[0];
            let after = pair[1];
            let tier = k + 1;
            require!(
                after <= before,
                NotConcave,
                "{arc}: the price rises from {before} to {after} at tier {tier}, so the cost is not concave"
            );
        }

        if let &[unit] = prices {
            return self.set_linear_cost(arc, setup, unit);
        }

        let tiers = Tariff::tiers(setup, starts.iter().copied().zip(prices.iter().copied()));
        let mut table = Tariff::table(tiers, starts.len())?;
        // A cost whose prices do not rise is concave, even where rounding has suggested a break.
        table.iter_mut().for_each(|tariff| tariff.breaks = false);
        self.set_tariffs_with_setup(arc, setup, table)
    }

    /// Gives an arc a power cost: a flow x > 0 costs `setup + unit * x + scale * x^power`, with `scale >= 0` and
    /// `0 < power <= 1`.
    pub fn set_power_cost(&mut self, arc: ArcId, setup: f64, unit: f64, scale: f64, power: f64) -> Result<(), Error> {
        let index = self.locate(arc)?;
        check_linear(arc, setup, unit)?;
        check_cost(arc, "scale", scale)?;
        check_cost(arc, "power", power)?;
        require!(scale >= 0.0, NotConcave, "{arc}: the scale is {scale}, and a negative one is not concave");
        require!(power > 0.0 && power <= 1.0, NotConcave, "{arc}: the power is {power}; only (0, 1] is concave");

        if scale == 0.0 || power == 1.0 {
            return self.write_cost(arc.kind, index, Pricing::BuiltIn { setup, unit: unit + scale }, Shape::Plain);
        }
        self.write_cost(arc.kind, index, Pricing::BuiltIn { setup, unit }, Shape::Power { scale, power })
    }

    /// Gives an arc a piecewise linear cost: a flow x > 0 costs `fixed[k] + prices[k] * x`, for the last k with
    /// `starts[k] <= x`. `starts[0]` is 0. The cost may jump, and need not be concave.
    pub fn set_piecewise_cost(
        &mut self,
        arc: ArcId,
        starts: &[i64],
        fixed: &[f64],
        prices: &[f64],
    ) -> Result<(), Error> {
        self.locate(arc)?;
        check_starts_and_prices(arc, starts, prices)?;
        let count = starts.len();
        require!(fixed.len() == count, Length, "{arc}: {count} starts, but {} fixed costs", fixed.len());
        fixed.iter().try_for_each(|&value| check_cost(arc, "fixed cost", value))?;

        let tariff = |k: usize| Tariff::new(starts[k], Sum::of(fixed[k]).plus_product(prices[k], starts[k]), prices[k]);
        self.set_tariffs_with_setup(arc, fixed[0], Tariff::table((0..count).map(tariff), count)?)
    }

    /// Has the oracle price an arc, in place of any built-in cost. The oracle's cost must be concave except at
    /// `breaks`, which may be empty. Each break is the first flow of a new concave stretch.
    pub fn set_oracle_cost(&mut self, arc: ArcId, breaks: &[i64]) -> Result<(), Error> {
        let index = self.locate(arc)?;
        let Some(&first) = breaks.first() else {
            return self.write_cost(arc.kind, index, Pricing::Oracle, Shape::Plain);
        };
        require!(first > 0, Value, "{arc}: the first break is {first}, but must be positive");
        check_rising(arc, "break", breaks)?;

        self.write_cost(arc.kind, index, Pricing::Oracle, Shape::OracleBreaks(try_copy(breaks)?))
    }

    /// Has the oracle price an arc, with no promise about the shape of the cost. The oracle is then asked for every
    /// feasible flow on the arc.
    pub fn set_shapeless_oracle_cost(&mut self, arc: ArcId) -> Result<(), Error> {
        self.write_cost(arc.kind, self.locate(arc)?, Pricing::Oracle, Shape::OracleShapeless)
    }

    /// Gives an arc the piecewise linear cost of a table from [`Tariff::table`].
    pub(crate) fn set_tariffs(&mut self, arc: ArcId, table: Vec<Tariff>) -> Result<(), Error> {
        self.write_cost(arc.kind, self.locate(arc)?, Pricing::BuiltIn { setup: 0.0, unit: 0.0 }, Shape::Tariffs(table))
    }

    /// Gives an arc a table of tariffs, whose values include `setup`. Fixing the setup open takes it out of them.
    fn set_tariffs_with_setup(&mut self, arc: ArcId, setup: f64, table: Vec<Tariff>) -> Result<(), Error> {
        let pricing = Pricing::BuiltIn { setup, unit: table[0].price };
        self.write_cost(arc.kind, self.locate(arc)?, pricing, Shape::Tariffs(table))
    }

    /// Gives an arc a table of tariffs with dead freight on top. The opposite arc must be closed.
    pub(crate) fn set_freight(&mut self, arc: ArcId, table: Vec<Tariff>, freight: DeadFreight) -> Result<(), Error> {
        let pricing = Pricing::BuiltIn { setup: 0.0, unit: 0.0 };
        self.write_cost(arc.kind, self.locate(arc)?, pricing, Shape::Freight(table, freight))
    }

    /// Replaces the whole cost of the arc at `index` in its plane. A lack of memory changes nothing.
    fn write_cost(&mut self, kind: ArcKind, index: usize, pricing: Pricing, shape: Shape) -> Result<(), Error> {
        let is_built_in = matches!(pricing, Pricing::BuiltIn { .. });
        let (setup, unit) = match pricing {
            Pricing::BuiltIn { setup, unit } => (setup, unit),
            Pricing::Oracle => (0.0, 0.0),
        };

        let vertices = self.vertices();
        let plane = &mut self.planes[kind as usize];
        plane.built_in.prepare(&[is_built_in], vertices)?;
        plane.setup.prepare(&[setup], vertices)?;
        plane.unit.prepare(&[unit], vertices)?;
        if !matches!(shape, Shape::Plain) {
            plane.shape.store_with(vertices, || Shape::Plain)?;
        }
        let is_fixed_open = plane.fixing(index) == SetupFixing::Open;
        let rest = if is_fixed_open { shape.without_setup(setup)? } else { None };

        plane.built_in.set(index, is_built_in);
        plane.setup.set(index, setup);
        plane.unit.set(index, unit);
        plane.shape.set(index, shape);
        if is_fixed_open {
            plane.take_setup(index, rest);
        }
        Ok(())
    }

    /// Checks a bulk setter's rows and lengths, and returns the number of arcs in a row.
    #[inline]
    fn check_rows(&self, kind: ArcKind, rows: &Range<usize>, lengths: [usize; 2]) -> Result<usize, Error> {
        let (high, wide) = self.extent(kind);
        require!(rows.start <= rows.end, Value, "the rows {rows:?} run backward");
        require!(rows.end <= high, Outside, "row {} has no {kind} arcs: they lie in {high} rows", rows.end - 1);

        let arcs = rows.len() * wide;
        for length in lengths {
            require!(length == arcs, Length, "{length} values were given for {arcs} {kind} arcs, {wide} in a row");
        }
        Ok(wide)
    }

    /// Refuses bounds that are out of order or too large, or that would open a diagonal across an open one.
    #[inline]
    fn check_bounds(&self, arc: ArcId, lower: i64, capacity: i64) -> Result<(), Error> {
        require!(
            0 <= lower && lower <= capacity,
            Value,
            "{arc}: the lower bound is {lower} and the capacity {capacity}, but 0 <= lower <= capacity must hold"
        );
        require!(lower <= MAX_QUANTITY, TooLarge, "{arc}: the lower bound of {lower} is past 2^53");

        let crossing = match arc.kind {
            ArcKind::DownForward => ArcId { kind: ArcKind::DownBackward, ..arc },
            ArcKind::DownBackward => ArcId { kind: ArcKind::DownForward, ..arc },
            _ => return Ok(()),
        };
        require!(
            capacity == 0 || self.bounds(crossing)?.1 == 0,
            Value,
            "{arc} would cross the open {crossing}, and the grid would not be planar"
        );
        Ok(())
    }

    /// Allocates what `write_bounds` needs to write these bounds, and drops the cached layout.
    fn prepare_bounds(&mut self, kind: ArcKind, lowers: &[i64], capacities: &[i64]) -> Result<(), Error> {
        let vertices = self.vertices();
        let plane = &mut self.planes[kind as usize];
        plane.lower.prepare(lowers, vertices)?;
        plane.capacity.prepare(capacities, vertices)?;
        self.layout.take();
        Ok(())
    }

    /// Writes the bounds of consecutive arcs from index `start`, and updates the count of open arcs. `prepare_bounds`
    /// must have been given the same bounds.
    #[inline]
    fn write_bounds(&mut self, kind: ArcKind, start: usize, lowers: &[i64], capacities: &[i64]) {
        let plane = &mut self.planes[kind as usize];
        // If no capacities are stored, the new ones all equal the default, and the count of open arcs stays the same.
        if let Some(old) = plane.capacity.stored().get(start..start + capacities.len()) {
            let open = |capacities: &[i64]| capacities.iter().filter(|&&capacity| capacity != 0).count();
            plane.open = plane.open + open(capacities) - open(old);
        }
        plane.lower.set_all(start, lowers);
        plane.capacity.set_all(start, capacities);
        if self.fixed_count > 0 {
            plane.fix_new_bounds(start..start + capacities.len());
        }
    }
}

fn check_linear(arc: ArcId, setup: f64, unit: f64) -> Result<(), Error> {
    check_cost(arc, "setup", setup)?;
    check_cost(arc, "unit price", unit)?;
    require!(setup >= 0.0, NotConcave, "{arc}: the setup is {setup}, and a negative one is not concave");
    Ok(())
}

fn check_starts_and_prices(arc: ArcId, starts: &[i64], prices: &[f64]) -> Result<(), Error> {
    require!(!starts.is_empty(), Length, "{arc}: a cost needs at least one start and price");
    require!(starts.len() == prices.len(), Length, "{arc}: {} starts, but {} prices", starts.len(), prices.len());
    require!(starts[0] == 0, Value, "{arc}: the first start is {}, but must be 0", starts[0]);
    check_rising(arc, "start", starts)?;
    prices.iter().try_for_each(|&price| check_cost(arc, "price", price))
}

fn check_rising(arc: ArcId, name: &str, values: &[i64]) -> Result<(), Error> {
    for (k, pair) in values.windows(2).enumerate() {
        require!(pair[0] < pair[1], Value, "{arc}: {name} {} is {}, but must be above {}", k + 1, pair[1], pair[0]);
    }
    Ok(())
}
