//! Shortens a cost so far on a long chain, by replacing the pieces that lie far from the promising ones.
//!
//! A ceiling on the whole chain's cost drops few of the far pieces, because the error of the cost-to-go adds up along
//! the chain. So only a *core*, a run of promising pieces, is kept. On either side of the core, a *tail* of a few lines
//! replaces all other pieces, and lies under them. The program's cost is then a lower bound, and is the optimum if the
//! answer stays within every core.

use super::thinning::{FEWEST_CORNERS, thin};
use crate::math::convex::{self, Corner};
use crate::math::{Interval, Piece, curve};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::chain::CORE_PIECES_PER_TAIL_CORNER;
use std::ops::Range;

/// Builds the tails of one pass, and records where the cores are.
#[derive(Debug, Default)]
pub(super) struct Tails {
    /// Each face that has tails, with the range of values that its core covers.
    cores: Buffer<(usize, Interval)>,
    hull: Buffer<Corner>,
    spare: Buffer<Corner>,
}

impl Tails {
    pub fn clear(&mut self) {
        self.cores.clear();
    }

    /// Whether an answer stays within every core, and so has paid true costs at every face.
    pub fn are_avoided_by(&self, values: &[i64]) -> bool {
        self.cores.iter().all(|&(face, core)| core.contains(values[face]))
    }

    /// Sets `out` to a face's curve, with tails in place of the pieces whose indices lie outside `core`.
    pub fn replace_outside_core(
        &mut self,
        face: usize,
        curve: &[Piece],
        core: Range<usize>,
        out: &mut Buffer<Piece>,
        monitor: &Monitor,
    ) -> Step {
        let kept = curve::hull(&curve[core.clone()]);
        self.cores.push((face, kept), monitor)?;
        // Thinning a tail again and again lowers it far, so a wider core also gets finer tails.
        let corners = (core.len() / CORE_PIECES_PER_TAIL_CORNER).max(FEWEST_CORNERS);
        out.clear();
        self.add_tail(&curve[..core.start], kept.lo, corners, out, monitor)?;
        out.append(&curve[core.clone()], monitor)?;
        self.add_tail(&curve[core.end..], kept.hi, corners, out, monitor)
    }

    /// Appends to `out` a convex function that lies under `pieces` and has at most `corners` corners. The function
    /// follows the pieces most closely near the value `centre`.
    fn add_tail(
        &mut self,
        pieces: &[Piece],
        centre: i64,
        corners: usize,
        out: &mut Buffer<Piece>,
        monitor: &Monitor,
    ) -> Step {
        convex::hull(pieces.iter().copied(), &mut self.hull, monitor)?;
        thin(&mut self.hull, corners, centre, &mut self.spare, monitor)?;
        out.extend(convex::pieces(&self.hull), monitor)
    }
}
