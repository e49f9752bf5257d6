//! A bound on what a face and all after it will cost, which knows every setup and leaves out only multiples and dead
//! freight. It is the plain program, run backward on the curves alone.

use crate::math::{Piece, curve};
use crate::runtime::{Jagged, Step, Watch};
use crate::search::chain::Chain;
use crate::search::chain::cost_to_go::CostToGo;
use crate::search::chain::program::{Focus, Program, Pruning, Verdict};
use crate::tuning::search::{CORE_GROWTH, LARGEST_OUTLOOK_CORE, MOST_PIECE_PAIRS, OUTLOOK_CORE};

#[derive(Debug, Default)]
pub(super) struct Outlook {
    /// The chain from its last face to its first. Values are negated too, so that each edge keeps its curve.
    reversed: Chain,
    program: Program,
    hulls: CostToGo,
    /// By face.
    bounds: Jagged<Piece>,
}

impl Outlook {
    /// Returns the verdict on the curves alone. Its cost is a bound on the chain.
    pub fn build(&mut self, chain: &Chain, most_pieces: usize, watch: &Watch) -> Step<Verdict> {
        self.reverse(chain, watch)?;
        let verdict = self.solve(most_pieces, watch)?;
        if matches!(verdict, Verdict::Solved(_)) {
            self.bounds.clear();
            for face in (0..chain.faces()).rev() {
                self.bounds.items.extend(self.program.cost_up_to(face).iter().rev().map(Piece::mirrored), watch)?;
                self.bounds.close(watch)?;
            }
        }
        Ok(verdict)
    }

    /// By the face's value.
    pub fn from(&self, face: usize) -> &[Piece] {
        &self.bounds[face]
    }

    /// Long curves get tails, which keep them under the true ones.
    fn solve(&mut self, most_pieces: usize, watch: &Watch) -> Step<Verdict> {
        let Self { reversed, program, hulls, .. } = self;
        let mut verdict =
            program.solve(reversed, Pruning::None { longest_curve: 2 * OUTLOOK_CORE }, most_pieces, watch)?;
        if verdict != Verdict::TooBig {
            return Ok(verdict);
        }

        hulls.build(reversed, watch)?;
        let mut focus = Focus { ceiling: f64::INFINITY, core: OUTLOOK_CORE, longest_curve: MOST_PIECE_PAIRS };
        loop {
            verdict = program.solve_again(reversed, Pruning::Focus(hulls, focus), most_pieces, watch)?;
            let is_weak = matches!(verdict, Verdict::Solved(_)) && !program.tails.are_avoided_by(&program.values);
            if !is_weak || focus.core >= LARGEST_OUTLOOK_CORE {
                return Ok(verdict);
            }
            focus.core *= CORE_GROWTH;
        }
    }

    fn reverse(&mut self, chain: &Chain, watch: &Watch) -> Step {
        let Chain { own, edges, lattices } = &mut self.reversed;
        own.clear();
        edges.clear();
        lattices.assign(&chain.lattices, watch)?;
        for face in (0..chain.faces()).rev() {
            own.items.extend(chain.own[face].iter().rev().map(Piece::mirrored), watch)?;
            own.close(watch)?;
            if face + 1 < chain.faces() {
                edges.push(&chain.edges[face + 1], watch)?;
            } else {
                edges.push(&[Piece::line(curve::hull(&own[0]), 0.0, |_| 0.0)], watch)?;
            }
        }
        Ok(())
    }
}
