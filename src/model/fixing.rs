//! Setups that the caller has fixed open or closed.
//!
//! A [`Plane`] holds each arc as it is with its fixing applied, so the solver reads a fixed arc like any other:
//!
//! - A closed setup gives the arc a capacity of 0, and no order rules.
//! - An open setup turns the minimum order into a lower bound, and takes the setup out of the cost.
//!
//! What the caller has *stated* for such an arc is kept beside it in a [`FixedArc`]. The setups that were taken out
//! make a constant that every flow pays, and which the solver must add.

use super::{ArcId, ArcKind, Cost, Grid, OrderRules, Plane, Shape, Tariff};
use crate::Error;
use crate::math::Interval;
use crate::runtime::{TryClone, try_copy};
use std::collections::TryReserveError;
use std::ops::Range;

/// The value that an arc's setup variable y may take, where the flow x obeys `minimum * y <= x <= capacity * y`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum SetupFixing {
    /// The solve decides: the setup is paid if the flow is positive.
    #[default]
    Free = 0,
    /// The setup is paid whatever the flow, and the flow is at least the minimum order.
    Open = 1,
    /// The flow is 0, and the setup is not paid.
    Closed = 2,
}

/// An arc's fixing, and what the caller has stated for the arc. While the fixing is free, the rest has no meaning.
#[derive(Clone, Debug)]
pub(super) struct FixedArc {
    fixing: SetupFixing,
    bounds: Interval,
    rules: OrderRules,
    /// The setup that has been taken out of the cost. It is 0 unless the fixing is open.
    setup: f64,
    /// The stated table of a piecewise cost from which the setup has been taken. Otherwise the table is empty.
    table: Vec<Tariff>,
}

impl FixedArc {
    const FREE: Self = Self {
        fixing: SetupFixing::Free,
        bounds: Interval::EMPTY,
        rules: OrderRules::NONE,
        setup: 0.0,
        table: Vec::new(),
    };

    /// The bounds and the order rules with the fixing applied. The bounds may be empty.
    fn limits(&self) -> (Interval, OrderRules) {
        let Self { bounds, rules, .. } = *self;
        match self.fixing {
            SetupFixing::Free => (bounds, rules),
            SetupFixing::Open => {
                (Interval::new(bounds.lo.max(rules.minimum), bounds.hi), OrderRules { minimum: 0, ..rules })
            }
            SetupFixing::Closed => (Interval::new(bounds.lo, 0), OrderRules::NONE),
        }
    }

    /// Whether the arc is *shut*: its stated capacity is positive, and only its fixing closes it.
    fn is_shut(&self) -> bool {
        self.fixing == SetupFixing::Closed && self.bounds.hi > 0
    }

    /// Whether the fixing leaves the arc no flow.
    fn is_contradicted(&self) -> bool {
        match self.fixing {
            SetupFixing::Free => false,
            SetupFixing::Open => self.rules.minimum > 0 && self.rules.positive(self.bounds).is_empty(),
            SetupFixing::Closed => self.bounds.lo > 0,
        }
    }
}

impl TryClone for FixedArc {
    fn try_clone(&self) -> Result<Self, TryReserveError> {
        Ok(Self { table: try_copy(&self.table)?, ..*self })
    }
}

/// What an arc with a fixing costs in every flow, beyond the cost that its plane holds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum FixedCost {
    /// The setup of an arc that is fixed open.
    Setup(f64),
    /// The cost of a flow of 0 on an arc that only its fixing closes. The oracle may charge for that flow.
    NoFlowOn(ArcId),
}

impl Grid {
    /// Fixes an arc's setup open or closed, or frees it. The fixing holds whatever bounds, order rules and cost the arc
    /// gets later, and the getters still give those as they were set.
    ///
    /// The setup of a piecewise cost is its first fixed part. The oracle's costs stay as they are, so an oracle must
    /// itself charge for an open setup at flow 0. A fixing that leaves the arc no flow makes the grid infeasible.
    pub fn set_setup_fixing(&mut self, arc: ArcId, fixing: SetupFixing) -> Result<(), Error> {
        let index = self.locate(arc)?;
        let vertices = self.vertices();
        let plane = &mut self.planes[arc.kind as usize];
        let old = plane.fixing(index);
        if fixing != old {
            plane.change_fixing(index, fixing, vertices)?;
            self.fixed_count += usize::from(old == SetupFixing::Free);
            self.fixed_count -= usize::from(fixing == SetupFixing::Free);
            self.layout.take();
        }
        Ok(())
    }

    /// How an arc's setup is fixed.
    pub fn setup_fixing(&self, arc: ArcId) -> Result<SetupFixing, Error> {
        Ok(self.plane(arc.kind).fixing(self.locate(arc)?))
    }

    /// Whether any setup is fixed open or closed.
    #[inline]
    pub(crate) fn has_fixings(&self) -> bool {
        self.fixed_count > 0
    }

    /// The first arc whose fixing leaves it no flow, with that fixing.
    #[inline]
    pub(crate) fn contradicted_fixing(&self) -> Option<(ArcId, SetupFixing)> {
        if self.has_fixings() { self.find_contradicted_fixing() } else { None }
    }

    #[inline(never)]
    fn find_contradicted_fixing(&self) -> Option<(ArcId, SetupFixing)> {
        ArcKind::ALL.into_iter().find_map(|kind| {
            let plane = Some(self.plane(kind)).filter(|plane| plane.contradicted > 0)?;
            let index = plane.fixed.iter().position(FixedArc::is_contradicted)?;
            Some((self.arc_at(kind, index), plane.fixing(index)))
        })
    }

    /// Shows `visit` the parts of the constant that the fixings add to the cost of every flow.
    #[inline]
    pub(crate) fn visit_fixed_costs<E>(&self, mut visit: impl FnMut(FixedCost) -> Result<(), E>) -> Result<(), E> {
        for kind in ArcKind::ALL {
            for (index, fixed) in self.plane(kind).fixed.iter().enumerate() {
                if fixed.fixing == SetupFixing::Open {
                    visit(FixedCost::Setup(fixed.setup))?;
                } else if fixed.is_shut() {
                    visit(FixedCost::NoFlowOn(self.arc_at(kind, index)))?;
                }
            }
        }
        Ok(())
    }

    /// The arc at an index of its plane.
    #[inline]
    fn arc_at(&self, kind: ArcKind, index: usize) -> ArcId {
        ArcId::new(kind, index / self.columns(), index % self.columns())
    }
}

impl Plane {
    #[inline]
    pub(super) fn fixing(&self, index: usize) -> SetupFixing {
        self.fixed.get(index).map_or(SetupFixing::Free, |fixed| fixed.fixing)
    }

    fn fixed_arc(&self, index: usize) -> Option<&FixedArc> {
        self.fixed.get(index).filter(|fixed| fixed.fixing != SetupFixing::Free)
    }

    pub(super) fn stated_bounds(&self, index: usize) -> Interval {
        self.fixed_arc(index).map_or_else(|| self.bounds(index), |fixed| fixed.bounds)
    }

    pub(super) fn stated_rules(&self, index: usize) -> OrderRules {
        self.fixed_arc(index).map_or_else(|| *self.rules.get(index), |fixed| fixed.rules)
    }

    pub(super) fn stated_cost(&self, index: usize) -> Cost<'_> {
        let cost = self.cost(index);
        let Some(fixed) = self.fixed_arc(index).filter(|fixed| fixed.fixing == SetupFixing::Open) else { return cost };
        match cost {
            _ if !fixed.table.is_empty() => Cost::Tariffs(&fixed.table),
            Cost::Linear { unit, .. } => Cost::Linear { setup: fixed.setup, unit },
            Cost::Power { unit, scale, power, .. } => Cost::Power { setup: fixed.setup, unit, scale, power },
            _ => cost,
        }
    }

    /// Applies the fixings to the bounds that have just been written to these arcs.
    pub(super) fn fix_new_bounds(&mut self, indices: Range<usize>) {
        for index in indices {
            let fixing = self.fixing(index);
            if fixing != SetupFixing::Free {
                self.write_limits(index, fixing, self.bounds(index), self.fixed[index].rules);
            }
        }
    }

    /// Sets the order rules of an arc whose setup is fixed. The rules must have been prepared for, and a lack of memory
    /// changes nothing.
    pub(super) fn fix_new_rules(
        &mut self,
        index: usize,
        rules: OrderRules,
        vertices: usize,
    ) -> Result<(), TryReserveError> {
        let fixing = self.fixing(index);
        self.prepare_limits(fixing, rules, vertices)?;
        self.write_limits(index, fixing, self.stated_bounds(index), rules);
        Ok(())
    }

    /// Takes the open setups out of the linear costs that have just been written to these arcs.
    pub(super) fn fix_new_linear_costs(&mut self, indices: Range<usize>) {
        for index in indices {
            if self.fixing(index) == SetupFixing::Open {
                self.take_setup(index, None);
            }
        }
    }

    /// Takes an open setup out of the cost that the plane holds. `rest` is that cost's [`Shape::without_setup`].
    #[inline]
    pub(super) fn take_setup(&mut self, index: usize, rest: Option<Shape>) {
        let fixed = &mut self.fixed[index];
        fixed.setup = *self.setup.get(index);
        self.setup.set(index, 0.0);
        fixed.table = match rest.and_then(|rest| self.shape.replace(index, rest)) {
            Some(Shape::Tariffs(table)) => table,
            _ => Vec::new(),
        };
    }

    /// Undoes [`Self::take_setup`].
    fn return_setup(&mut self, index: usize) {
        let fixed = &mut self.fixed[index];
        self.setup.set(index, std::mem::take(&mut fixed.setup));
        if !fixed.table.is_empty() {
            self.shape.set(index, Shape::Tariffs(std::mem::take(&mut fixed.table)));
        }
    }

    /// Gives an arc another fixing than it has. A lack of memory changes nothing.
    fn change_fixing(&mut self, index: usize, fixing: SetupFixing, vertices: usize) -> Result<(), TryReserveError> {
        if self.fixed.is_empty() {
            self.fixed.try_reserve_exact(vertices)?;
            self.fixed.resize_with(vertices, || FixedArc::FREE);
        }
        let bounds = self.stated_bounds(index);
        let rules = self.stated_rules(index);
        self.prepare_limits(fixing, rules, vertices)?;

        if fixing == SetupFixing::Open {
            let rest = self.shape.get(index).without_setup(*self.setup.get(index))?;
            self.take_setup(index, rest);
        } else if self.fixing(index) == SetupFixing::Open {
            self.return_setup(index);
        }
        self.write_limits(index, fixing, bounds, rules);
        Ok(())
    }

    /// Allocates what [`Self::write_limits`] needs for an arc with this fixing and these rules, at any stated bounds.
    fn prepare_limits(
        &mut self,
        fixing: SetupFixing,
        rules: OrderRules,
        vertices: usize,
    ) -> Result<(), TryReserveError> {
        match fixing {
            SetupFixing::Free => Ok(()),
            SetupFixing::Open => self.lower.prepare(&[rules.minimum], vertices),
            SetupFixing::Closed => self.capacity.prepare(&[0], vertices),
        }
    }

    /// Records an arc's fixing with its stated bounds and rules, and writes the bounds and rules that result.
    fn write_limits(&mut self, index: usize, fixing: SetupFixing, bounds: Interval, rules: OrderRules) {
        let fixed = &mut self.fixed[index];
        self.shut -= usize::from(fixed.is_shut());
        self.contradicted -= usize::from(fixed.is_contradicted());
        fixed.fixing = fixing;
        fixed.bounds = bounds;
        fixed.rules = rules;
        self.shut += usize::from(fixed.is_shut());
        self.contradicted += usize::from(fixed.is_contradicted());

        let (bounds, rules) = fixed.limits();
        self.open -= usize::from(*self.capacity.get(index) > 0);
        self.open += usize::from(bounds.hi > 0);
        self.lower.set(index, bounds.lo);
        self.capacity.set(index, bounds.hi);
        self.rules.set(index, rules);
    }
}
