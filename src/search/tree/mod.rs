//! What follows the root: the tree, with shares of the work for two other searches.
//!
//! The root's sweep carries the polynomial guarantee. On a polynomial grid it succeeds within a polynomial
//! budget, and its budget grows with the tree's work, so it bounds the whole search. The other share goes
//! to small trees, each of which frees a band of the incumbent's faces, and finds good flows far sooner.

mod best_first;
mod split;

use crate::math::Interval;
use crate::runtime::{Step, Stop, Watch, share_work};
use crate::search::Statistics;
use crate::search::context::{Desk, Setting};
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;
use crate::search::tree::best_first::Tree;
use crate::search::tree::split::Split;
use std::ops::Range;

/// The sweep may look at one state and label for so many labels that the tree has visited.
const EFFORT_PER_SWEEP_STEP: u64 = 200;
/// The faces in a band. Neighbouring bands overlap by half.
const BAND: usize = 36;
const NODES_PER_BAND: u64 = 8;

pub(crate) struct Branching<'a, 'w> {
    pub setting: &'a Setting<'a>,
    /// The first holds the incumbent.
    pub desks: &'a mut [Desk],
    pub statistics: &'a mut Statistics,
    pub watch: &'a Watch<'w>,
}

/// The search of one band, from its own copy of the incumbent.
#[derive(Default)]
struct Band {
    faces: Range<usize>,
    best: Incumbent,
    effort: u64,
    nodes: u64,
    stop: Option<Stop>,
}

impl Branching<'_, '_> {
    pub fn run(&mut self, root: &mut Node, split: Split) -> Step {
        let mut tree = Tree::new(root, split, self.watch)?;
        let outcome = self.grow_until_done(&mut tree, root);
        self.statistics.nodes += tree.solved;
        outcome
    }

    fn grow_until_done(&mut self, tree: &mut Tree, root: &mut Node) -> Step {
        let (setting, faces, mut next_sweep) =
            (self.setting, self.setting.problem.faces(), 500 * root.label_count() as u64);
        let bands = if faces < 2 * BAND { 0 } else { faces / (BAND / 2) - 1 };
        // `quiet` counts the bands that were tried since the incumbent last changed.
        let (mut band_effort, mut tried, mut quiet, mut last_cost) = (0, 0, 0, f64::INFINITY);
        while !tree.is_done() && !setting.is_stale(&self.desks[0].best) {
            if self.desks.len() > 1 && self.desks.iter().any(|desk| desk.is_cramped) {
                return Err(Stop::Memory);
            }
            let best = &mut self.desks[0].best;
            if best.is_near_enough(tree.bound()) {
                best.settle_for(tree.bound());
                break;
            } else if best.cost < last_cost {
                (last_cost, quiet) = (best.cost, 0);
            }
            if quiet < bands && band_effort < tree.effort && last_cost < f64::INFINITY {
                band_effort += self.search_bands([tried % bands, (tried + bands / 2) % bands])?;
                (tried, quiet) = (tried + 1, quiet + 2);
            } else {
                tree.grow(setting, self.desks, self.watch)?;
            }
            setting.report(&self.desks[0].best, tree.bound(), self.watch);
            if tree.effort >= next_sweep && !tree.is_done() {
                next_sweep = 4 * tree.effort;
                if self.desks[0].settle(setting, root, (tree.effort / EFFORT_PER_SWEEP_STEP) as usize, self.watch)? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Searches two bands side by side, keeps what is better in each, and returns the effort.
    fn search_bands(&mut self, numbers: [usize; 2]) -> Step<u64> {
        let (setting, faces) = (self.setting, self.setting.problem.faces());
        let mut bands = numbers.map(|number| {
            let first = number * (BAND / 2);
            Band { faces: first..if first + BAND + BAND / 2 > faces { faces } else { first + BAND }, ..Band::default() }
        });
        bands.iter_mut().try_for_each(|band| band.best.assign(&self.desks[0].best, self.watch))?;
        let workers = self.desks.len().min(bands.len());
        share_work(&mut self.desks[..workers], bands.iter_mut(), self.watch, |desk, band, watch| {
            std::mem::swap(&mut band.best, &mut desk.best);
            band.stop = band.search(setting, desk, watch).err();
            std::mem::swap(&mut band.best, &mut desk.best);
        });
        for band in &bands {
            band.stop.map_or(Ok(()), Err)?;
            self.desks[0].values.assign(&band.best.values, self.watch)?;
            self.desks[0].offer(setting.problem, self.watch)?;
            self.statistics.nodes += band.nodes;
        }
        Ok(bands.iter().map(|band| band.effort).sum())
    }
}

impl Band {
    /// Looks for a better flow that differs from the desk's incumbent only in these faces.
    fn search(&mut self, setting: &Setting, desk: &mut Desk, watch: &Watch) -> Step {
        let mut node = Node::default();
        node.ranges.assign(setting.ranges, watch)?;
        for face in (0..setting.problem.faces()).filter(|face| !self.faces.contains(face)) {
            let window = &mut node.ranges[setting.problem.own_term(face)];
            *window = window.meet(Interval::point(desk.best.values[face]));
        }
        (node.bound, desk.effort) = (setting.base, 20 * setting.problem.faces() as u64);
        let is_open = desk.tighten(setting, &mut node, false, watch)? && !setting.is_stale(&desk.best);
        let split = if is_open { desk.choose_split(setting, &mut node, setting.base, watch)? } else { None };
        self.effort = desk.effort;
        let Some(split) = split else { return Ok(()) };
        let mut tree = Tree::new(&node, split, watch)?;
        while !tree.is_done() && tree.solved < NODES_PER_BAND && !setting.is_stale(&desk.best) {
            tree.grow(setting, std::slice::from_mut(desk), watch)?;
        }
        (self.effort, self.nodes) = (self.effort + tree.effort, tree.solved);
        Ok(())
    }
}
