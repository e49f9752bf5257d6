//! The one check that a flow is feasible for a grid. The check knows nothing of how the flow was found.
//!
//! A flow has one *block* of `rows * columns` values for each kind of arc. A *slot* is one place in a block. Some slots
//! in the last row or column have no arc, and must hold 0.

use super::{ArcId, ArcKind, Grid, MAX_QUANTITY, OrderRules, SetupFixing};
use crate::Error;
use crate::error::{error, require};
use crate::tuning::runtime::VERTICES_PER_BALANCE_CHECK;

impl Grid {
    /// Checks the bounds and rules of every arc, and the balance of every vertex.
    /// `flow` has at least [`Grid::flow_length`] values.
    pub(crate) fn check_flow(&self, flow: &[i64]) -> Result<(), Error> {
        // An arc whose fixing leaves it no flow may be of a kind that the flow has no block for.
        if let Some((arc, _)) = self.contradicted_fixing() {
            self.check_arc(arc, flow.get(self.flow_index(arc)).copied().unwrap_or(0))?;
        }
        for (kind, block) in ArcKind::ALL.into_iter().zip(flow.chunks(self.vertices())) {
            self.check_block(kind, block)?;
        }
        self.check_balance(flow)
    }

    /// Checks the bounds and order rules of all arcs of one kind, and that the slots without an arc hold 0.
    fn check_block(&self, kind: ArcKind, block: &[i64]) -> Result<(), Error> {
        if self.is_plainly_valid(kind, block) {
            return Ok(());
        }

        let (high, wide) = self.extent(kind);
        for (row, values) in block.chunks(self.columns()).enumerate() {
            for (column, &x) in values.iter().enumerate() {
                let arc = ArcId::new(kind, row, column);
                if row < high && column < wide {
                    self.check_arc(arc, x)?;
                } else {
                    require!(x == 0, Violation, "{arc} carries {x}, but the grid has no such arc");
                }
            }
        }
        Ok(())
    }

    /// A quick test, in passes without branches, that accepts a valid block whose arcs have no lower bounds or order
    /// rules. A block that fails the test may still be valid.
    fn is_plainly_valid(&self, kind: ArcKind, block: &[i64]) -> bool {
        let plane = self.plane(kind);
        let is_plain = plane.lower.stored().is_empty() && plane.rules.stored().is_empty();
        if !is_plain || block.len() != self.vertices() || !(0..MAX_QUANTITY).contains(&all_bits(block)) {
            return false;
        }

        let fits = match plane.capacity.stored() {
            [] => plane.open > 0 || all_bits(block) == 0,
            capacities => block.iter().zip(capacities).fold(0, |bits, (x, capacity)| bits | (capacity - x)) >= 0,
        };

        // The last column or row may have slots without an arc.
        let (high, wide) = self.extent(kind);
        let columns = self.columns();
        let is_spare_column_empty = wide == columns || block[wide..].iter().step_by(columns).all(|&x| x == 0);
        fits && is_spare_column_empty && all_bits(&block[high * columns..]) == 0
    }

    #[inline]
    fn check_arc(&self, arc: ArcId, x: i64) -> Result<(), Error> {
        let bounds = self.arc_bounds(arc);
        if x < bounds.lo || x > bounds.hi {
            return Err(self.out_of_bounds(arc, x));
        }
        require!(x <= MAX_QUANTITY, TooLarge, "{arc} carries {x}, past the limit of 2^53");

        if self.arc_rules(arc).allow(x) { Ok(()) } else { Err(self.against_rules(arc, x)) }
    }

    /// The error for a flow that an arc's bounds or its fixing rule out.
    #[cold]
    fn out_of_bounds(&self, arc: ArcId, x: i64) -> Error {
        let plane = self.plane(arc.kind);
        let index = self.vertex_index((arc.row, arc.column));
        let bounds = plane.stated_bounds(index);
        if x < bounds.lo {
            error!(Violation, "{arc} carries {x}, below its lower bound of {}", bounds.lo)
        } else if x > bounds.hi {
            error!(Violation, "{arc} carries {x}, above its capacity of {}", bounds.hi)
        } else if plane.fixing(index) == SetupFixing::Closed {
            error!(Violation, "{arc} carries {x}, but its setup is fixed closed")
        } else {
            let minimum = plane.stated_rules(index).minimum;
            error!(Violation, "{arc} carries {x}, but its setup is fixed open with a minimum order of {minimum}")
        }
    }

    /// The error for a flow that an arc's order rules forbid.
    #[cold]
    fn against_rules(&self, arc: ArcId, x: i64) -> Error {
        let rules = self.plane(arc.kind).stated_rules(self.vertex_index((arc.row, arc.column)));
        let OrderRules { minimum, multiple } = rules;
        error!(Violation, "{arc} carries {x}, against its minimum of {minimum} and multiple of {multiple}")
    }

    /// Checks that each vertex sends out its supply, net of what it receives.
    ///
    /// `check_block` must have passed: slots without an arc then hold 0, so a block may be read as one long row.
    fn check_balance(&self, flow: &[i64]) -> Result<(), Error> {
        let vertices = self.vertices();
        for start in (0..vertices).step_by(VERTICES_PER_BALANCE_CHECK) {
            let end = vertices.min(start + VERTICES_PER_BALANCE_CHECK);
            let surplus = &mut [0; VERTICES_PER_BALANCE_CHECK][..end - start];
            if let Some(supplies) = self.supplies.stored().get(start..end) {
                surplus.copy_from_slice(supplies);
            }

            for kind in self.open_kinds() {
                // The arc in slot k runs from vertex `k + tail` to vertex `k + head`.
                let block = &flow[kind as usize * vertices..][..vertices];
                let [tail, head] = kind.ends().map(|offset| self.vertex_index(offset));

                let leaving = &block[start.saturating_sub(tail)..];
                surplus.iter_mut().skip(tail.saturating_sub(start)).zip(leaving).for_each(|(surplus, x)| *surplus -= x);

                let entering = &block[start.saturating_sub(head)..];
                surplus
                    .iter_mut()
                    .skip(head.saturating_sub(start))
                    .zip(entering)
                    .for_each(|(surplus, x)| *surplus += x);
            }

            if all_bits(surplus) != 0 {
                let k = surplus.iter().position(|&x| x != 0).unwrap_or(0);
                return Err(self.imbalance(start + k, surplus[k]));
            }
        }
        Ok(())
    }

    /// The error for a vertex whose supply exceeds its net outflow by `surplus`.
    #[cold]
    fn imbalance(&self, vertex: usize, surplus: i64) -> Error {
        let row = vertex / self.columns();
        let column = vertex % self.columns();
        let supply = self.supply((row, column));
        let sent = supply - surplus;
        error!(Violation, "vertex ({row}, {column}) sends a net {sent}, but its supply is {supply}")
    }
}

/// The bitwise or of the values. The result is 0 only if all values are 0, is negative if any value is, and is
/// otherwise at least the greatest value.
#[inline]
fn all_bits(values: &[i64]) -> i64 {
    values.iter().fold(0, |bits, &x| bits | x)
}
