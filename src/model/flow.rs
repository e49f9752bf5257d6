//! The one check that a flow obeys a grid. It knows nothing of how the flow was found.

use super::{ArcId, ArcKind, Grid, MAX_QUANTITY};
use crate::Error;
use crate::error::{error, require};

impl Grid {
    /// Checks the bounds and rules of every arc, and the balance of every vertex.
    /// `flow` has at least [`Grid::flow_length`] values.
    pub(crate) fn check_flow(&self, flow: &[i64]) -> Result<(), Error> {
        for (kind, block) in ArcKind::ALL.into_iter().zip(flow.chunks(self.vertices())) {
            self.check_block(kind, block)?;
        }
        self.check_balance(flow)
    }

    fn check_block(&self, kind: ArcKind, block: &[i64]) -> Result<(), Error> {
        let (plane, (high, wide), columns) = (self.plane(kind), self.extent(kind), self.columns());
        // Where no arc departs from the default, one pass without branches settles the matter.
        let any_bits = |values: &[i64]| values.iter().fold(0, |bits, &x| bits | x);
        let is_plain = plane.lower.stored().is_empty() && plane.rules.stored().is_empty();
        if is_plain && block.len() == self.vertices() && (0..MAX_QUANTITY).contains(&any_bits(block)) {
            let fits = match plane.capacity.stored() {
                [] => plane.open > 0 || any_bits(block) == 0,
                capacities => block.iter().zip(capacities).fold(0, |bits, (x, capacity)| bits | (capacity - x)) >= 0,
            };
            let last_column_is_empty = wide == columns || block[wide..].iter().step_by(columns).all(|&x| x == 0);
            if fits && last_column_is_empty && any_bits(&block[high * columns..]) == 0 {
                return Ok(());
            }
        }
        for (row, values) in block.chunks(columns).enumerate() {
            for (column, &x) in values.iter().enumerate() {
                let arc = ArcId::new(kind, row, column);
                if row >= high || column >= wide {
                    require!(x == 0, Violation, "{arc} carries {x}, but the grid has no such arc");
                    continue;
                }
                let (bounds, rules) = (self.arc_bounds(arc), self.arc_rules(arc));
                require!(x >= bounds.lo, Violation, "{arc} carries {x}, below its lower bound of {}", bounds.lo);
                require!(x <= bounds.hi, Violation, "{arc} carries {x}, above its capacity of {}", bounds.hi);
                require!(x <= MAX_QUANTITY, TooLarge, "{arc} carries {x}, past the limit of 2^53");
                require!(
                    rules.allow(x),
                    Violation,
                    "{arc} carries {x}, against its minimum of {} and multiple of {}",
                    rules.minimum,
                    rules.multiple
                );
            }
        }
        Ok(())
    }

    /// Relies on `check_block`: slots without an arc hold 0, so a block may be read as one long row.
    fn check_balance(&self, flow: &[i64]) -> Result<(), Error> {
        const STRETCH: usize = 128;
        let vertices = self.vertices();
        for start in (0..vertices).step_by(STRETCH) {
            let end = vertices.min(start + STRETCH);
            let surplus = &mut [0; STRETCH][..end - start];
            if let Some(supplies) = self.supplies.stored().get(start..end) {
                surplus.copy_from_slice(supplies);
            }
            for kind in self.open_kinds() {
                let block = &flow[kind as usize * vertices..][..vertices];
                let [tail, head] = kind.ends().map(|offset| self.vertex_index(offset));
                let at = |offset: usize| (offset.saturating_sub(start), &block[start.saturating_sub(offset)..]);
                let ((skip_out, leaving), (skip_in, entering)) = (at(tail), at(head));
                surplus.iter_mut().skip(skip_out).zip(leaving).for_each(|(surplus, x)| *surplus -= x);
                surplus.iter_mut().skip(skip_in).zip(entering).for_each(|(surplus, x)| *surplus += x);
            }
            if surplus.iter().fold(0, |bits, &x| bits | x) != 0 {
                let k = surplus.iter().position(|&x| x != 0).unwrap_or(0);
                let (row, column) = ((start + k) / self.columns(), (start + k) % self.columns());
                let supply = self.supply((row, column));
                let sent = supply - surplus[k];
                return Err(error!(
                    Violation,
                    "vertex ({row}, {column}) sends a net {sent}, but its supply is {supply}"
                ));
            }
        }
        Ok(())
    }
}
