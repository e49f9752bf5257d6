//! *Row improvement* re-solves one row of faces at a time as a chain, with the rows around it held fixed.
//!
//! The same steps can also make a first flow out of values that break an order rule.

use crate::faces::{ByFace, ByTerm, FaceId, Problem};
use crate::math::Interval;
use crate::runtime::{Monitor, Step};
use crate::search::chain::{ChainOutcome, ChainSolver, RowChain};
use crate::tuning::search::{LEAST_ROW_GAIN, MOST_ROW_ROUNDS};

#[derive(Debug, Default)]
pub(super) struct RowImprovement {
    row: RowChain,
    solver: ChainSolver,
    /// For each face, whether its value is fixed, so that a neighbouring row has to respect that value.
    is_fixed: ByFace<bool>,
    /// The number of rows that were solved since a row last changed, including the changed row. Once this count reaches
    /// the number of rows, every row is *settled*: re-solving it would change nothing.
    settled_rows: usize,
}

impl RowImprovement {
    /// Re-solves row after row of `values` within `ranges`, while that lowers the cost, for at most `MOST_ROW_ROUNDS`
    /// rounds.
    pub fn improve(
        &mut self,
        problem: &Problem,
        ranges: &ByTerm<Interval>,
        values: &mut ByFace<i64>,
        monitor: &Monitor,
    ) -> Step {
        self.is_fixed.reset(problem.faces(), true, monitor)?;
        self.settled_rows = 0;
        self.round(problem, ranges, values, monitor)?;
        let mut rounds = 1;

        if problem.cost(values) == f64::INFINITY {
            // The values still break an order rule, so solve each row without regard to the rows above it.
            self.is_fixed.fill(false);
            self.settled_rows = 0;
            self.round(problem, ranges, values, monitor)?;
            rounds += 1;
            if problem.cost(values) == f64::INFINITY {
                return Ok(());
            }
        }

        for _ in rounds..MOST_ROW_ROUNDS {
            self.round(problem, ranges, values, monitor)?;
        }
        Ok(())
    }

    /// Returns the number of pieces that the rows' solves have kept since the last call, for the statistics.
    pub fn take_piece_count(&mut self) -> usize {
        self.solver.take_piece_count()
    }

    /// Re-solves each row once, from the last stage up. The round ends early once no row has changed for a whole cycle.
    fn round(
        &mut self,
        problem: &Problem,
        ranges: &ByTerm<Interval>,
        values: &mut ByFace<i64>,
        monitor: &Monitor,
    ) -> Step {
        for chain in (0..problem.chains.len()).rev() {
            if self.settled_rows == problem.chains.len() {
                break;
            }
            let faces = &problem.chains[chain];
            faces.iter().for_each(|&face| self.is_fixed[face] = false);
            if let Some(cost) = self.solve_row(problem, ranges, faces, values, monitor)?
                && cost < self.row.cost_of(faces, values) * (1.0 - LEAST_ROW_GAIN)
            {
                self.row.store(faces, self.solver.values(), values);
                self.settled_rows = 0;
            }
            self.settled_rows += 1;
            faces.iter().for_each(|&face| self.is_fixed[face] = true);
        }
        Ok(())
    }

    /// The cost of the best answer that a quick solve finds for one row, if it finds any.
    fn solve_row(
        &mut self,
        problem: &Problem,
        ranges: &ByTerm<Interval>,
        faces: &[FaceId],
        values: &ByFace<i64>,
        monitor: &Monitor,
    ) -> Step<Option<f64>> {
        let fixed_value = |face: FaceId| self.is_fixed[face].then(|| values[face]);
        if self.row.load(problem, ranges, faces, fixed_value, monitor)?.is_exceeded() {
            return Ok(None);
        }
        Ok(match self.solver.solve_quickly(self.row.chain(), monitor)?.outcome() {
            ChainOutcome::Solved(cost) => Some(cost),
            ChainOutcome::NoAnswer | ChainOutcome::TooManyPieces => None,
        })
    }
}
