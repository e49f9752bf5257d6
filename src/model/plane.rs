//! The storage for a grid's arcs. A *plane* holds all arcs of one kind, and a *property* holds one attribute of each,
//! such as its capacity. A property takes no memory until some arc departs from the default.

use super::fixing::FixedArc;
use super::{Cost, MAX_QUANTITY, Shape};
use crate::math::{Interval, Lattice};
use crate::runtime::{TryClone, try_copy};
use std::collections::TryReserveError;

/// One value for each vertex, or for the arc at each vertex. Nothing is stored while all values are the default.
///
/// A write has two steps, so that a setter can fail before it has changed anything: `prepare` or `store` allocates, and
/// then `set` or `set_all` writes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Property<T> {
    default: T,
    values: Vec<T>,
}

impl<T: Clone> Property<T> {
    pub fn new(default: T) -> Self {
        Self { default, values: Vec::new() }
    }

    #[inline]
    pub fn get(&self, index: usize) -> &T {
        self.values.get(index).unwrap_or(&self.default)
    }

    /// All the values, or an empty slice if none is stored, in which case all are the default.
    #[inline]
    pub fn stored(&self) -> &[T] {
        &self.values
    }

    /// Stores all `length` values, unless they are stored already, and returns them for writing. No value changes.
    #[inline]
    pub fn store(&mut self, length: usize) -> Result<&mut [T], TryReserveError> {
        let default = self.default.clone();
        self.store_with(length, || default.clone())
    }

    /// Stores all values as [`store`](Self::store) does, but makes each one by calling `default`. Making an enum is
    /// better than cloning it, which can read its unset bytes.
    #[inline]
    pub fn store_with(&mut self, length: usize, default: impl FnMut() -> T) -> Result<&mut [T], TryReserveError> {
        if self.values.is_empty() {
            self.values.try_reserve_exact(length)?;
            self.values.resize_with(length, default);
        }
        Ok(&mut self.values)
    }

    /// Stores all `length` values if any of `values` differs from the default, so that those can then be written.
    pub fn prepare(&mut self, values: &[T], length: usize) -> Result<(), TryReserveError>
    where
        T: PartialEq,
    {
        if self.values.is_empty() && values.iter().fold(false, |differs, value| differs | (*value != self.default)) {
            self.store(length)?;
        }
        Ok(())
    }

    /// Writes one value, which must have been prepared for or be the default.
    #[inline]
    pub fn set(&mut self, index: usize, value: T) {
        if let Some(place) = self.values.get_mut(index) {
            *place = value;
        }
    }

    /// Writes one value as [`set`](Self::set) does, and returns the value that was stored there, if one was.
    #[inline]
    pub fn replace(&mut self, index: usize, value: T) -> Option<T> {
        self.values.get_mut(index).map(|place| std::mem::replace(place, value))
    }

    /// Writes consecutive values from index `start`. The values must have been prepared for.
    #[inline]
    pub fn set_all(&mut self, start: usize, values: &[T]) {
        if !self.values.is_empty() {
            self.values[start..][..values.len()].clone_from_slice(values);
        }
    }

    pub fn try_copy(&self) -> Result<Self, TryReserveError>
    where
        T: Copy,
    {
        Ok(Self { default: self.default, values: try_copy(&self.values)? })
    }

    /// Returns every value to the default, and keeps the memory.
    pub fn clear(&mut self) {
        self.values.clear();
    }
}

/// An arc's order rules: its flow must be 0 or at least `minimum`, and must be a multiple of `multiple`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OrderRules {
    pub minimum: i64,
    pub multiple: i64,
}

impl Default for OrderRules {
    fn default() -> Self {
        Self::NONE
    }
}

impl OrderRules {
    /// The rules that allow every flow.
    pub const NONE: Self = Self { minimum: 0, multiple: 1 };

    /// Whether there is a flow that the rules forbid.
    pub fn bind(self) -> bool {
        self.minimum > 1 || self.multiple > 1
    }

    pub fn allow(self, flow: i64) -> bool {
        flow == 0 || (flow >= self.minimum && flow % self.multiple == 0)
    }

    /// The interval from the least positive flow within `bounds` that the rules allow to the greatest such flow.
    pub fn positive(self, bounds: Interval) -> Interval {
        let range = bounds.meet(Interval::new(self.minimum.max(1), i64::MAX));
        if range.lo > MAX_QUANTITY {
            return Interval::EMPTY;
        }

        let range = Lattice::through(0, self.multiple).narrow(range);
        if range.is_empty() || range.lo > MAX_QUANTITY { Interval::EMPTY } else { range }
    }
}

/// All arcs of one kind, with the fixings of their setups applied. Each arc is stored at the index of the vertex with
/// the same row and column.
#[derive(Clone, Debug)]
pub(crate) struct Plane {
    pub lower: Property<i64>,
    pub capacity: Property<i64>,
    pub rules: Property<OrderRules>,
    /// Whether the arc has a built-in cost. If not, the oracle prices the arc, and its `setup` and `unit` are 0.
    pub built_in: Property<bool>,
    /// The setup. A table of tariffs includes its setup already, so there only a fixing reads this.
    pub setup: Property<f64>,
    /// The price of each unit of flow. For a table of tariffs, this is the first price, which only a fixing uses.
    pub unit: Property<f64>,
    pub shape: Property<Shape>,
    /// The number of arcs whose capacity is not 0.
    pub open: usize,
    /// The number of arcs whose capacity is 0 only because their setups are fixed closed.
    pub(super) shut: usize,
    /// The number of arcs whose fixings leave them no flow.
    pub(super) contradicted: usize,
    /// Each arc's fixing, with what the caller has stated for the arc. The list is empty until a setup is fixed.
    pub(super) fixed: Vec<FixedArc>,
}

impl Plane {
    /// Makes a plane whose arcs have this capacity by default. The caller must set `open`.
    pub fn new(capacity: i64) -> Self {
        Self {
            lower: Property::default(),
            capacity: Property::new(capacity),
            rules: Property::default(),
            built_in: Property::default(),
            setup: Property::default(),
            unit: Property::default(),
            shape: Property::default(),
            open: 0,
            shut: 0,
            contradicted: 0,
            fixed: Vec::new(),
        }
    }

    /// Returns every property to its default, and keeps the memory. The caller must set `open`.
    pub fn clear(&mut self) {
        self.lower.clear();
        self.capacity.clear();
        self.rules.clear();
        self.built_in.clear();
        self.setup.clear();
        self.unit.clear();
        self.shape.clear();
        self.shut = 0;
        self.contradicted = 0;
        self.fixed.clear();
    }

    /// Whether the plane is as in a new grid, apart from order rules: every arc is open, unlimited, and priced by the
    /// oracle with no breaks.
    #[inline]
    pub fn is_all_unlimited_oracle(&self) -> bool {
        let has_bounds = !self.lower.stored().is_empty() || !self.capacity.stored().is_empty();
        let has_costs = !self.built_in.stored().is_empty() || !self.shape.stored().is_empty();
        self.open > 0 && !has_bounds && !has_costs
    }

    #[inline]
    pub fn bounds(&self, index: usize) -> Interval {
        Interval::new(*self.lower.get(index), *self.capacity.get(index))
    }

    #[inline]
    pub fn cost(&self, index: usize) -> Cost<'_> {
        let setup = *self.setup.get(index);
        let unit = *self.unit.get(index);
        match self.shape.get(index) {
            Shape::Plain if *self.built_in.get(index) => Cost::Linear { setup, unit },
            Shape::Plain => Cost::Oracle { breaks: &[] },
            Shape::Tariffs(table) | Shape::Freight(table, _) => Cost::Tariffs(table),
            &Shape::Power { scale, power } => Cost::Power { setup, unit, scale, power },
            Shape::OracleBreaks(breaks) => Cost::Oracle { breaks },
            Shape::OracleShapeless => Cost::ShapelessOracle,
        }
    }
}

impl TryClone for Plane {
    fn try_clone(&self) -> Result<Self, TryReserveError> {
        Ok(Self {
            lower: self.lower.try_copy()?,
            capacity: self.capacity.try_copy()?,
            rules: self.rules.try_copy()?,
            built_in: self.built_in.try_copy()?,
            setup: self.setup.try_copy()?,
            unit: self.unit.try_copy()?,
            shape: Property { default: Shape::Plain, values: self.shape.values.try_clone()? },
            open: self.open,
            shut: self.shut,
            contradicted: self.contradicted,
            fixed: self.fixed.try_clone()?,
        })
    }
}
