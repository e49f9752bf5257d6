//! The costs of arcs: the built-in costs, and what a caller may declare about the shape of the oracle's.
//!
//! A *tariff* is one linear piece of a built-in piecewise cost, and a *table* is all the tariffs of one arc, in rising
//! order. A *break* is a flow at which a new concave stretch of a cost starts.

use super::{DeadFreight, MAX_COST};
use crate::Error;
use crate::error::require;
use crate::math::{Exact, Interval, Piece, Sum};
use crate::runtime::{TryClone, try_copy};
use crate::tolerance::TARIFF_ROUNDING;
use std::collections::TryReserveError;
use std::fmt::Display;

/// One piece of a piecewise linear cost. A flow x from `start` up to the next tariff's start costs
/// `value + price * (x - start)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tariff {
    pub start: i64,
    /// The cost at `start`. The value has twice a double's precision, so that a setup survives beside a large price
    /// that other costs cancel.
    pub value: Sum,
    pub price: f64,
    /// Whether the cost stops being concave between `start - 1` and `start`.
    pub breaks: bool,
}

/// The part of an arc's cost that is stored beside its setup and unit price.
#[derive(Clone, Debug, Default)]
pub(crate) enum Shape {
    /// The cost has no further part: it is a setup and a unit price, or else the oracle's concave cost.
    #[default]
    Plain,
    /// The cost is piecewise linear, and the table holds all of it.
    Tariffs(Vec<Tariff>),
    /// The cost is a table of tariffs with dead freight on top. Only a plan's orders have this shape.
    Freight(Vec<Tariff>, DeadFreight),
    /// The cost has the further part `scale * x^power`.
    Power { scale: f64, power: f64 },
    /// The oracle's cost is concave between these flows, each of which starts a new stretch.
    OracleBreaks(Vec<i64>),
    /// Nothing is known of the shape of the oracle's cost.
    OracleShapeless,
}

impl Shape {
    /// The shape that is left of a table of tariffs once its `setup` is paid separately. Any other shape holds no
    /// setup, and gives `None`. What is left of a single line is its unit price, which the special cases can take.
    pub fn without_setup(&self, setup: f64) -> Result<Option<Self>, TryReserveError> {
        let Self::Tariffs(table) = self else { return Ok(None) };
        if let [line] = table[..]
            && line.value == Sum::of(setup).plus_product(line.price, 1)
        {
            return Ok(Some(Self::Plain));
        }

        // The cost at flow 0 decides on no break beyond the first tariff that covers more than one flow.
        let mut rest = try_copy(table)?;
        let points = rest.windows(2).take_while(|pair| pair[0].start + 1 == pair[1].start).count();
        Tariff::mark_breaks(&mut rest[..=points], setup);
        rest.iter_mut().for_each(|tariff| tariff.value.add(-setup));
        Ok(Some(Self::Tariffs(rest)))
    }
}

impl TryClone for Shape {
    fn try_clone(&self) -> Result<Self, TryReserveError> {
        Ok(match self {
            Self::Plain => Self::Plain,
            Self::Tariffs(table) => Self::Tariffs(try_copy(table)?),
            Self::Freight(table, freight) => Self::Freight(try_copy(table)?, *freight),
            &Self::Power { scale, power } => Self::Power { scale, power },
            Self::OracleBreaks(breaks) => Self::OracleBreaks(try_copy(breaks)?),
            Self::OracleShapeless => Self::OracleShapeless,
        })
    }
}

/// An arc's cost without its dead freight, as read from a grid. Every built-in cost is 0 at flow 0.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cost<'a> {
    Linear { setup: f64, unit: f64 },
    Tariffs(&'a [Tariff]),
    Power { setup: f64, unit: f64, scale: f64, power: f64 },
    Oracle { breaks: &'a [i64] },
    ShapelessOracle,
}

impl<'a> Cost<'a> {
    pub const FREE: Self = Self::Linear { setup: 0.0, unit: 0.0 };

    pub fn is_oracle(self) -> bool {
        matches!(self, Self::Oracle { .. } | Self::ShapelessOracle)
    }

    /// Whether the cost is known only at the flows where it has been evaluated.
    pub fn is_sampled(self) -> bool {
        !matches!(self, Self::Linear { .. } | Self::Tariffs(_))
    }

    /// The cost of a flow, or `None` if the oracle prices the arc.
    #[inline]
    pub fn at(self, flow: i64) -> Option<f64> {
        let x = flow as f64;
        Some(match self {
            Self::Oracle { .. } | Self::ShapelessOracle => return None,
            _ if flow == 0 => 0.0,
            Self::Linear { setup, unit } => setup + unit * x,
            Self::Power { setup, unit, scale, power } => setup + unit * x + scale * x.powf(power),
            Self::Tariffs(tariffs) => Tariff::covering(tariffs, flow).at(flow),
        })
    }

    /// Adds the built-in cost of a flow to `total`. Only the term `scale * x^power` of a power cost is rounded. A cost
    /// that the oracle prices adds nothing.
    #[inline]
    pub fn add_exactly(self, flow: i64, total: &mut Exact) {
        match self {
            Self::Oracle { .. } | Self::ShapelessOracle => {}
            _ if flow == 0 => {}
            Self::Linear { setup, unit } => {
                total.add(setup);
                total.add_product(unit, flow);
            }
            Self::Power { setup, unit, scale, power } => {
                total.add(setup);
                total.add_product(unit, flow);
                total.add(scale * (flow as f64).powf(power));
            }
            Self::Tariffs(tariffs) => {
                let tariff = Tariff::covering(tariffs, flow);
                tariff.value.parts().into_iter().for_each(|part| total.add(part));
                total.add_product(tariff.price, flow - tariff.start);
            }
        }
    }

    /// The most that the negative parts of a built-in cost can come to at any flow up to `most`, as a positive number.
    #[inline]
    pub fn revenue(self, most: i64) -> f64 {
        let earned = |price: f64, flow: i64| (-price).max(0.0) * flow as f64;
        match self {
            Self::Oracle { .. } | Self::ShapelessOracle => 0.0,
            Self::Linear { unit, .. } | Self::Power { unit, .. } => earned(unit, most),
            Self::Tariffs(tariffs) => {
                let reached = tariffs.iter().take_while(|tariff| tariff.start <= most);
                let revenue =
                    |tariff: &Tariff| earned(tariff.value.value(), 1) + earned(tariff.price, most - tariff.start);
                reached.map(revenue).fold(0.0, f64::max)
            }
        }
    }

    /// The flows at which a new concave stretch starts, in rising order. A shapeless cost may break at any flow, but
    /// lists none here.
    pub fn breaks(self) -> impl Iterator<Item = i64> + Clone + 'a {
        let tariffs = if let Self::Tariffs(tariffs) = self { tariffs } else { &[] };
        let declared = if let Self::Oracle { breaks } = self { breaks } else { &[] };
        tariffs.iter().filter(|tariff| tariff.breaks).map(|tariff| tariff.start).chain(declared.iter().copied())
    }

    pub fn is_concave(self) -> bool {
        !matches!(self, Self::ShapelessOracle) && self.breaks().next().is_none()
    }
}

impl Tariff {
    /// Makes a tariff that is not marked as a break. [`Tariff::table`] finds the breaks.
    pub fn new(start: i64, value: Sum, price: f64) -> Self {
        Self { start, value, price, breaks: false }
    }

    fn at(&self, flow: i64) -> f64 {
        self.value.value() + self.price * (flow - self.start) as f64
    }

    /// The tariff's cost at `flow`, in twice a double's precision.
    fn precisely_at(&self, flow: i64) -> Sum {
        self.value.plus_product(self.price, flow - self.start)
    }

    /// The tariff of `table` that applies to a positive flow.
    #[inline]
    fn covering(table: &[Self], flow: i64) -> &Self {
        &table[table.partition_point(|tariff| tariff.start <= flow) - 1]
    }

    /// The tariffs of `setup` plus incremental tiers, given as pairs of a start and a price.
    pub fn tiers(setup: f64, tiers: impl Iterator<Item = (i64, f64)>) -> impl Iterator<Item = Self> {
        tiers.scan(Self::new(0, Sum::of(setup), 0.0), |last, (start, price)| {
            *last = Self::new(start, last.precisely_at(start), price);
            Some(*last)
        })
    }

    /// Collects `count` tariffs, the first of which starts at 0, into a table, and marks its breaks. The table starts
    /// at flow 1, because flow 0 costs nothing.
    pub fn table(tariffs: impl Iterator<Item = Self>, count: usize) -> Result<Vec<Self>, Error> {
        let mut table = Vec::new();
        table.try_reserve_exact(count)?;
        for tariff in tariffs {
            let start = tariff.start.max(1);
            if table.last().is_some_and(|last: &Self| last.start == start) {
                table.pop();
            }
            table.push(Self { start, value: tariff.precisely_at(start), ..tariff });
        }

        Self::mark_breaks(&mut table, 0.0);
        Ok(table)
    }

    /// Sets `breaks` on each tariff at whose start the cost stops being concave, if flow 0 costs `at_zero`.
    fn mark_breaks(table: &mut [Self], at_zero: f64) {
        // `last_value` is the cost just before the current tariff, and `last_step` is the last rise within the concave
        // stretch there. `last_price` is the price of the last tariff that covers more than one flow.
        let mut last_value = at_zero;
        let mut last_step = f64::INFINITY;
        // The price of the last tariff that covers more than one flow.
        let mut last_price = f64::INFINITY;

        for k in 0..table.len() {
            let tariff = table[k];
            let end = table.get(k + 1).map_or(i64::MAX, |next| next.start - 1);
            let is_point = tariff.start == end;

            let rise = tariff.value.value() - last_value;
            let rounding = TARIFF_ROUNDING * (tariff.value.value().abs() + last_value.abs());
            // Prices are compared as well as steps. Far from 0, one step is lost in the rounding of the values, but a
            // rise in the price still adds up over a long tariff.
            let is_steeper = !is_point && (tariff.price > rise + rounding || tariff.price > last_price);
            let breaks = rise > last_step + rounding || is_steeper;
            table[k].breaks = breaks;

            last_value = tariff.at(end);
            if is_point {
                last_step = if breaks { f64::INFINITY } else { rise };
            } else {
                last_step = tariff.price;
                last_price = tariff.price;
            }
        }
    }

    /// The cost of a table on `range`, as the pieces of a curve. The range must start at 1 or later.
    pub fn pieces(table: &[Self], range: Interval) -> impl Iterator<Item = Piece> {
        let ends = table.iter().skip(1).map(|next| next.start - 1).chain([i64::MAX]);
        table.iter().zip(ends).filter_map(move |(tariff, end)| {
            let part = Interval::new(tariff.start, end).meet(range);
            (!part.is_empty()).then(|| Piece::line(part, tariff.price, |x| tariff.at(x)))
        })
    }
}

/// Refuses a coefficient of a cost that is not finite, or is so large that a sum could overflow. `place` and `name` go
/// into the error's message.
pub(crate) fn check_cost(place: impl Display, name: &str, value: f64) -> Result<(), Error> {
    require!(value.is_finite(), Value, "{place}: the {name} is {value}, but must be a finite number");
    require!(value.abs() <= MAX_COST, TooLarge, "{place}: the {name} is {value:e}, past the limit of {MAX_COST:e}");
    Ok(())
}
