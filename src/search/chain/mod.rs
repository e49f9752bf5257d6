//! Solves the chains of a problem one at a time, with the faces around each held fixed.
//!
//! With two rows the one chain is the whole problem. With more, this improves a flow.

mod cost_to_go;
mod program;

use crate::faces::Problem;
use crate::math::{Interval, Lattice, Piece, curve, gcd};
use crate::runtime::{Buffer, Step, Watch};
use crate::search::chain::cost_to_go::Outlook;
use crate::search::chain::program::{Chain, ChainSolver, Verdict};
use crate::search::incumbent::Incumbent;
use std::mem::swap;

/// Pruning costs more than it saves while the curves are about this short.
const UNPRUNED_PIECES: usize = 40;
/// The number of pieces that a search for a good answer, rather than the best, keeps for each face.
const BEAM: usize = 6;
/// A chain that gains less than this share of its cost has not changed.
const SMALL_GAIN: f64 = 1e-10;
const MOST_ROUNDS: usize = 8;

#[derive(Debug, Default)]
pub(crate) struct Rows {
    chain: Chain,
    pub solver: ChainSolver,
    outlook: Outlook,
    /// A face's value is its origin plus `step` times its value in the chain.
    origins: Buffer<i64>,
    step: i64,
    /// Whether each face has a value that its neighbours must respect.
    is_fixed: Buffer<bool>,
    spare: [Buffer<Piece>; 3],
}

impl Rows {
    /// Solves a problem whose chains do not touch. Returns false if that would take over `most_pieces`.
    pub fn solve_apart(
        &mut self,
        problem: &Problem,
        best: &mut Incumbent,
        most_pieces: impl Fn() -> usize,
        watch: &Watch,
    ) -> Step<bool> {
        let mut values = Buffer::default();
        values.assign(&best.values, watch)?;
        self.is_fixed.reset(problem.faces(), false, watch)?;
        for chain in 0..problem.chains.len() {
            let faces = &problem.chains[chain];
            if !self.load(problem, &problem.ranges, faces, &values, watch)? {
                return Ok(false);
            }
            let (mut verdict, is_exact) = self.solve_quickly(watch)?;
            if !is_exact {
                let mut ceiling = f64::INFINITY;
                if let Verdict::Solved(cost) = verdict {
                    ceiling = cost;
                    self.store(faces, &mut values);
                    if chain + 1 == problem.chains.len() {
                        best.offer(problem, &values);
                    }
                }
                let prune = |face, reached: &[Piece], out: &mut _| {
                    self.outlook.keep_under(face, reached, ceiling, out, watch).map(|()| true)
                };
                verdict = self.solver.solve(&self.chain, most_pieces(), watch, prune)?;
                // The answer that set the ceiling is under it, so only rounding can have lost it.
                if verdict == Verdict::Infeasible && ceiling < f64::INFINITY {
                    return Ok(false);
                }
            }
            match verdict {
                Verdict::Solved(_) => self.store(faces, &mut values),
                Verdict::Infeasible => return Ok(true),
                Verdict::TooBig => return Ok(false),
            }
        }
        best.offer(problem, &values);
        Ok(true)
    }

    /// Re-solves chain after chain, from the last stage up, while that lowers the cost.
    /// Where `values` still break a rule after one round, the next lays each chain without regard to those above.
    pub fn improve(&mut self, problem: &Problem, ranges: &[Interval], values: &mut [i64], watch: &Watch) -> Step {
        let (chains, mut unchanged, mut is_feasible) = (problem.chains.len(), 0, false);
        self.is_fixed.reset(problem.faces(), true, watch)?;
        for round in 0..MOST_ROUNDS {
            is_feasible = is_feasible || (round > 0 && problem.cost(values) < f64::INFINITY);
            if round > 0 && !is_feasible {
                if round > 1 {
                    break;
                }
                self.is_fixed.fill(false);
                unchanged = 0;
            }
            for faces in (0..chains).rev().map(|chain| &problem.chains[chain]) {
                if unchanged == chains {
                    break;
                }
                unchanged += 1;
                faces.iter().for_each(|&face| self.is_fixed[face as usize] = false);
                if self.load(problem, ranges, faces, values, watch)?
                    && let (Verdict::Solved(cost), _) = self.solve_quickly(watch)?
                    && cost < self.present_cost(faces, values) * (1.0 - SMALL_GAIN)
                {
                    self.store(faces, values);
                    unchanged = 1;
                }
                faces.iter().for_each(|&face| self.is_fixed[face as usize] = true);
            }
        }
        Ok(())
    }

    /// Solves the loaded chain exactly if that is cheap, and says so. Otherwise it builds the outlook and searches a beam.
    fn solve_quickly(&mut self, watch: &Watch) -> Step<(Verdict, bool)> {
        let (most, mut is_long) = (quick_pieces(self.origins.len()), false);
        let verdict = self.solver.solve(&self.chain, most, watch, |_, reached, out| {
            is_long = reached.len() > UNPRUNED_PIECES;
            out.clear();
            Ok(is_long)
        })?;
        if verdict != Verdict::TooBig && !is_long {
            return Ok((verdict, true));
        }
        self.outlook.build(&self.chain, watch)?;
        let prune = |face, reached: &[Piece], out: &mut _| self.outlook.keep_best(face, reached, BEAM, out, watch);
        Ok((self.solver.solve(&self.chain, most, watch, prune)?, false))
    }

    fn present_cost(&self, faces: &[u32], values: &[i64]) -> f64 {
        let (mut cost, mut before) = (0.0, 0);
        for (k, &face) in faces.iter().enumerate() {
            let (value, origin) = (values[face as usize], self.origins[k]);
            let here = (value - origin) / self.step;
            if origin + here * self.step != value || !self.chain.lattices[k].contains(here - before) {
                return f64::INFINITY;
            }
            cost += curve::value(&self.chain.own[k], here) + curve::value(&self.chain.edges[k], here - before);
            before = here;
        }
        cost
    }

    fn store(&self, faces: &[u32], values: &mut [i64]) {
        for ((&face, origin), value) in faces.iter().zip(&*self.origins).zip(&*self.solver.values) {
            values[face as usize] = origin + self.step * value;
        }
    }

    /// Builds the chain of `faces`, in units of the step that their lattices share. Returns false if it is too big.
    fn load(
        &mut self,
        problem: &Problem,
        ranges: &[Interval],
        faces: &[u32],
        values: &[i64],
        watch: &Watch,
    ) -> Step<bool> {
        let (chain, [total, part, spare]) = (&mut self.chain, &mut self.spare);
        let lattice_of = |face: u32| problem.terms[problem.own_term(face as usize)].lattice;
        self.step = faces.iter().fold(0, |step, &face| if step == 1 { 1 } else { gcd(step, lattice_of(face).step) });
        self.origins.clear();
        self.origins.extend(faces.iter().map(|&face| lattice_of(face).residue), watch)?;
        chain.own.clear();
        chain.edges.clear();
        chain.lattices.clear();
        for (k, &face) in faces.iter().enumerate() {
            let (term, mut lattice, mut edge) = (problem.own_term(face as usize), Some(lattice_of(face)), None);
            total.clear();
            total.extend(curve::within(&problem.costs[term], ranges[term]), watch)?;
            for neighbour in &problem.neighbours[face as usize] {
                let term = neighbour.term as usize;
                if k > 0 && neighbour.face == faces[k - 1] {
                    edge = Some(term);
                } else if self.is_fixed[neighbour.face as usize] {
                    let (value, mut allowed) = (values[neighbour.face as usize], problem.terms[term].lattice);
                    part.assign(curve::touching(&problem.costs[term], ranges[term]), watch)?;
                    if neighbour.face > face {
                        curve::mirror(part);
                        allowed = allowed.negated();
                    }
                    part.iter_mut().for_each(|piece| *piece = piece.moved(value, 0.0));
                    curve::sum(total, part, spare, watch)?;
                    swap(total, spare);
                    lattice = lattice.and_then(|lattice| lattice.meet(allowed.shifted(value)));
                }
            }
            match lattice {
                None => total.clear(),
                Some(lattice) if lattice.step == self.step => {}
                Some(lattice)
                    if lattice.values(curve::hull(total)).len() + chain.own.items.len() > quick_pieces(faces.len()) =>
                {
                    return Ok(false);
                }
                Some(lattice) => {
                    spare.clear();
                    curve::add_points(total, lattice, spare, watch)?;
                    swap(total, spare);
                }
            }
            let own = Lattice { step: self.step, residue: self.origins[k] };
            add_in_steps(total.iter().copied(), own, &mut chain.own.items, watch)?;
            chain.own.close(watch)?;

            let mut strides = Lattice::ALL;
            if let Some(term) = edge {
                let apart = Lattice { step: self.step, residue: self.origins[k] - self.origins[k - 1] };
                if let Some(both) = problem.terms[term].lattice.meet(Lattice::through(apart.residue, apart.step)) {
                    strides = Lattice::through((both.residue - apart.residue) / self.step, both.step / self.step);
                    add_in_steps(
                        curve::within(&problem.costs[term], ranges[term]),
                        apart,
                        &mut chain.edges.items,
                        watch,
                    )?;
                }
            } else {
                chain.edges.items.push(Piece::line(curve::hull(&chain.own[k]), 0.0, |_| 0.0), watch)?;
            }
            chain.edges.close(watch)?;
            chain.lattices.push(strides, watch)?;
            watch.spend(40)?;
        }
        Ok(true)
    }
}

/// The most pieces that a chain of so many faces may take while it is loaded, or searched by a beam.
fn quick_pieces(faces: usize) -> usize {
    400 * (faces + 50)
}

/// Adds the pieces of `z ↦ curve(scale.residue + scale.step * z)`.
fn add_in_steps(
    curve: impl ExactSizeIterator<Item = Piece>,
    scale: Lattice,
    out: &mut Buffer<Piece>,
    watch: &Watch,
) -> Step {
    if scale == Lattice::ALL {
        return out.extend(curve, watch);
    }
    out.reserve(curve.len(), watch)?;
    for piece in curve {
        let (lo, hi) = (piece.lo - scale.residue, piece.hi - scale.residue);
        let range = Interval::new(-(-lo).div_euclid(scale.step), hi.div_euclid(scale.step));
        if !range.is_empty() {
            out.put(Piece::line(range, piece.slope * scale.step as f64, |z| piece.at(scale.residue + scale.step * z)));
        }
    }
    Ok(())
}
