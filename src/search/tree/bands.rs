//! A large neighbourhood search: small trees, each of which frees one band of the incumbent's columns.
//!
//! Faces are numbered column by column, so a band is a range of them. Neighbouring bands overlap by half.

use super::best_first::{Tree, Worker};
use super::node_solver::Verdict;
use crate::math::Interval;
use crate::runtime::{Id, Monitor, Step, Stop, share_work};
use crate::search::context::Context;
use crate::search::heuristics::Fusion;
use crate::search::incumbent::Incumbent;
use crate::search::node::{Node, Origin};
use crate::tuning::search::{BAND_FACES, EFFORT_PER_FACE, NODES_PER_BAND};
use std::ops::Range;

const BAND_SPACING: usize = BAND_FACES / 2;

/// Takes the bands in turn, two at a time, for as long as one of them may improve the incumbent.
pub(crate) struct Bands {
    count: usize,
    pairs_searched: usize,
    /// The incumbent's cost, and the number of bands that were searched since that last fell.
    last_cost: f64,
    searched_in_vain: usize,
    effort: u64,
    solved_count: u64,
    fusion: Fusion,
}

impl Bands {
    pub fn new(faces: usize) -> Self {
        Self {
            count: if faces < 2 * BAND_FACES { 0 } else { faces / BAND_SPACING - 1 },
            pairs_searched: 0,
            last_cost: f64::INFINITY,
            searched_in_vain: 0,
            effort: 0,
            solved_count: 0,
            fusion: Fusion::default(),
        }
    }

    /// The nodes of all their trees.
    pub fn solved_count(&self) -> u64 {
        self.solved_count
    }

    /// A better incumbent makes every band worth another search.
    pub fn follow(&mut self, best: &Incumbent) {
        if best.cost < self.last_cost {
            self.last_cost = best.cost;
            self.searched_in_vain = 0;
        }
    }

    /// They may take as much work as the main tree has.
    pub fn are_due(&self, tree_effort: u64) -> bool {
        self.last_cost < f64::INFINITY && self.searched_in_vain < self.count && self.effort < tree_effort
    }

    /// Searches two bands that lie far apart, side by side, and keeps what is better in each.
    pub fn search_next(
        &mut self,
        context: &Context,
        workers: &mut [Worker],
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step {
        let numbers = [self.pairs_searched, self.pairs_searched + self.count / 2];
        let mut bands = numbers.map(|number| Band::new(number % self.count, context.problem.faces()));
        for band in &mut bands {
            band.best.assign(best, monitor)?;
        }

        let threads = workers.len().min(bands.len());
        share_work(&mut workers[..threads], bands.iter_mut(), monitor, |worker, band, monitor| {
            band.stop = band.search(context, worker, monitor).err();
        });

        for band in &bands {
            if let Some(stop) = band.stop {
                return Err(stop);
            }
            self.fusion.offer(context.problem, &band.best.values, best, monitor)?;
            self.solved_count += band.solved_count;
            self.effort += band.effort;
        }
        self.pairs_searched += 1;
        self.searched_in_vain += bands.len();
        Ok(())
    }
}

/// The search of one band, from its own copy of the incumbent.
#[derive(Default)]
struct Band {
    faces: Range<usize>,
    best: Incumbent,
    effort: u64,
    solved_count: u64,
    stop: Option<Stop>,
}

impl Band {
    /// The last band takes the faces that are too few for another.
    fn new(number: usize, all_faces: usize) -> Self {
        let first = number * BAND_SPACING;
        let is_last = first + BAND_SPACING + BAND_FACES > all_faces;
        let end = if is_last { all_faces } else { first + BAND_FACES };
        Self { faces: first..end, ..Self::default() }
    }

    /// Looks for a better flow that differs from the incumbent only in these faces.
    fn search(&mut self, context: &Context, worker: &mut Worker, monitor: &Monitor) -> Step {
        let mut node = self.fix_other_faces(context, monitor)?;
        let origin = Origin::Child { parent_bound: context.base };
        let effort_before = worker.solver.effort();
        let verdict = worker.solver.solve(context, &mut node, origin, &mut self.best, monitor)?;
        self.effort = EFFORT_PER_FACE * context.problem.faces() as u64 + worker.solver.effort() - effort_before;
        let Verdict::Branch(split) = verdict else { return Ok(()) };

        let mut tree = Tree::new(&node, split, monitor)?;
        while !tree.is_done() && tree.solved_count() < NODES_PER_BAND && !context.is_stale(&self.best) {
            tree.grow(context, std::slice::from_mut(worker), &mut self.best, monitor)?;
        }
        self.effort += tree.effort();
        self.solved_count = tree.solved_count();
        Ok(())
    }

    fn fix_other_faces(&self, context: &Context, monitor: &Monitor) -> Step<Node> {
        let mut node = Node::default();
        node.reset(context.ranges, context.base, monitor)?;
        for face in context.problem.face_ids().filter(|face| !self.faces.contains(&face.index())) {
            let window = &mut node.ranges[context.problem.own_term(face)];
            *window = window.meet(Interval::point(self.best.values[face]));
        }
        Ok(node)
    }
}
