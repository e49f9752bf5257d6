//! The linear relaxation: the least sum of convex functions of the differences between faces.
//!
//! This is the network simplex method, seen from the faces. A spanning tree of terms, each at a corner of
//! its function, fixes the values. Every other term contributes its slope, and the tree's terms take
//! the slopes that balance them at each face. Where such a slope does not fit its corner, the faces
//! below that term move until another term reaches a corner.
//!
//! Any slopes give a true bound, so nothing depends on this reaching its optimum.

use crate::faces::{OUTER, Problem};
use crate::math::convex::Corner;
use crate::runtime::{Buffer, Jagged, Step, Watch};

/// A slope that misses its corner by less than this share of the slopes involved fits it.
const FIT: f64 = 1e-13;
/// Rounding can make degenerate pivots circle, so there is a limit, far above what is needed.
const MOST_PIVOTS_PER_FACE: usize = 100;

#[derive(Clone, Copy, Debug, Default)]
struct Bend {
    x: i64,
    /// Infinite at the last corner.
    slope_after: f64,
}

#[derive(Clone, Copy, Debug, Default)]
struct State {
    /// A tree term is at this corner. Any other lies between it and the next.
    corner: u32,
    /// The values between which a term outside the tree may move.
    lo: i64,
    hi: i64,
    slope: f64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Branch {
    /// The term above this face. Each face starts under a term of its own that allows only slope 0.
    term: u32,
    parent: u32,
    /// Whether the term's value rises with this face's.
    rises: bool,
    mark: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Simplex {
    pub values: Buffer<i64>,
    functions: Jagged<Bend>,
    states: Buffer<State>,
    tree: Buffer<Branch>,
    below: Buffer<u32>,
    mark: u32,
}

impl Simplex {
    pub fn clear(&mut self) {
        self.functions.clear();
    }

    /// Adds the function of the next term.
    pub fn add(&mut self, corners: &[Corner], watch: &Watch) -> Step {
        let slope_after = |k: usize| corners.get(k + 1).map_or(f64::INFINITY, |&next| corners[k].slope_to(next));
        self.add_slopes((0..corners.len()).map(|k| (corners[k].x, slope_after(k))), watch)
    }

    /// The same, from each corner's place and the slope after it.
    pub fn add_slopes(&mut self, mut corners: impl Iterator<Item = (i64, f64)>, watch: &Watch) -> Step {
        corners.try_for_each(|(x, slope_after)| self.functions.items.push(Bend { x, slope_after }, watch))?;
        self.functions.close(watch)
    }

    pub fn slope(&self, term: usize) -> f64 {
        self.states[term].slope
    }

    /// Descends from `values`, which must lie within every function's range.
    pub fn solve(&mut self, problem: &Problem, watch: &Watch) -> Step {
        let (terms, faces) = (problem.terms.len(), problem.faces());
        self.states.reset(terms + faces, State::default(), watch)?;
        self.tree.clear();
        self.tree.extend(
            (0..faces).map(|face| Branch { term: (terms + face) as u32, parent: OUTER, rises: true, mark: 0 }),
            watch,
        )?;
        self.below.clear();
        self.below.reserve(faces, watch)?;
        self.mark = 0;
        let mut typical = 0.0;
        for (k, term) in problem.terms.iter().enumerate() {
            let (function, value) = (&self.functions[k], term.value(&self.values));
            let corner = function.partition_point(|bend| bend.x <= value).min(function.len() - 1).max(1) - 1;
            let slope = if function.len() == 1 { 0.0 } else { function[corner].slope_after };
            self.release(k, corner);
            self.states[k].slope = slope;
            self.states[terms + term.to as usize].slope -= slope;
            self.states[terms + term.from as usize].slope += slope;
            typical += slope.abs() / terms as f64;
            watch.spend(10)?;
        }
        let (mut pivots, mut quiet) = (0, 0);
        for face in (1..faces).cycle() {
            if quiet == faces || pivots == MOST_PIVOTS_PER_FACE * faces {
                break;
            }
            let (term, State { corner, slope, .. }) =
                (self.tree[face].term as usize, self.states[self.tree[face].term as usize]);
            let (least, most) = match (term < terms).then(|| &self.functions[term][..=corner as usize]) {
                Some([.., before, here]) => (before.slope_after, here.slope_after),
                Some(first) => (f64::NEG_INFINITY, first[0].slope_after),
                None => (0.0, 0.0),
            };
            let slack = FIT * (slope.abs() + typical);
            quiet += 1;
            if slope > most + slack || slope < least - slack {
                self.pivot(problem, face, slope > most, if slope > most { most } else { least });
                (pivots, quiet) = (pivots + 1, 0);
                watch.spend(30 * self.below.len())?;
            }
            watch.spend(4)?;
        }
        Ok(())
    }

    /// Puts a term on the segment after `corner`.
    fn release(&mut self, term: usize, corner: usize) {
        let function = &self.functions[term];
        let (lo, hi) = (function[corner].x, function[(corner + 1).min(function.len() - 1)].x);
        self.states[term] = State { corner: corner as u32, lo, hi, ..self.states[term] };
    }

    /// Moves the faces from `top` down, so that the term above `top` rises or falls, and takes `slope`.
    fn pivot(&mut self, problem: &Problem, top: usize, term_rises: bool, slope: f64) {
        let leaving = self.tree[top];
        let term = leaving.term as usize;
        if term < problem.terms.len() {
            self.release(term, self.states[term].corner as usize - usize::from(!term_rises));
        }
        let upward = term_rises == leaving.rises;
        self.collect_below(problem, top);
        let (distance, inside, entering) = self.first_to_block(problem, upward);
        if distance > 0 {
            self.below.iter().for_each(|&face| self.values[face as usize] += if upward { distance } else { -distance });
        }
        let state = &mut self.states[entering.term as usize];
        state.corner += u32::from(entering.rises == upward && state.lo < state.hi);

        // Hang the moved faces from the entering term, by turning over the path from there to `top`.
        let (mut face, mut branch) = (inside, entering);
        loop {
            let old = self.tree[face];
            self.tree[face] = Branch { mark: old.mark, ..branch };
            if face == top {
                break;
            }
            (branch, face) = (Branch { parent: face as u32, rises: !old.rises, ..old }, old.parent as usize);
        }
        let change = slope - std::mem::replace(&mut self.states[term].slope, slope);
        self.rebalance(top, leaving.parent as usize, if leaving.rises { change } else { -change });
    }

    fn collect_below(&mut self, problem: &Problem, top: usize) {
        self.mark += 1;
        self.below.clear();
        self.below.put(top as u32);
        let mut next = 0;
        while let Some(&face) = self.below.get(next) {
            self.tree[face as usize].mark = self.mark;
            for neighbour in &problem.neighbours[face as usize] {
                if self.tree[neighbour.face as usize].term == neighbour.term {
                    self.below.put(neighbour.face);
                }
            }
            next += 1;
        }
    }

    /// How far the collected faces can move, the face that is stopped first, and the term that stops it.
    fn first_to_block(&self, problem: &Problem, upward: bool) -> (i64, usize, Branch) {
        let mut first = (i64::MAX, 0, Branch::default());
        for &face in self.below.iter() {
            let own = (problem.own_term(face as usize) as u32, OUTER);
            for (term, other) in [own]
                .into_iter()
                .chain(problem.neighbours[face as usize].iter().map(|neighbour| (neighbour.term, neighbour.face)))
            {
                if self.tree[other as usize].mark == self.mark {
                    continue;
                }
                let (state, rises) = (&self.states[term as usize], other < face);
                let apart = self.values[face as usize] - self.values[other as usize];
                let value = if rises { apart } else { -apart };
                let distance = if rises == upward { state.hi - value } else { value - state.lo };
                if distance < first.0 {
                    first = (distance, face as usize, Branch { term, parent: other, rises, mark: 0 });
                }
            }
            if first.0 == 0 {
                break;
            }
        }
        first
    }

    /// Carries an excess of slope from face `from` to face `to`, through the tree.
    fn rebalance(&mut self, from: usize, to: usize, excess: f64) {
        self.mark += 1;
        let mut face = to;
        while face != OUTER as usize {
            self.tree[face].mark = self.mark;
            face = self.tree[face].parent as usize;
        }
        let mut meeting = OUTER as usize;
        for (mut face, excess, is_first) in [(from, excess, true), (to, -excess, false)] {
            while face != meeting && !(is_first && self.tree[face].mark == self.mark) {
                let branch = self.tree[face];
                self.states[branch.term as usize].slope -= if branch.rises { excess } else { -excess };
                face = branch.parent as usize;
            }
            meeting = face;
        }
    }
}
