//! What follows the root: the tree, with shares of the work for two other searches.
//!
//! The root's sweep carries the polynomial guarantee. On a polynomial grid it succeeds within a polynomial
//! budget, and its budget grows with the tree's work, so it bounds the whole search. The other share goes
//! to small trees, each of which frees a band of the incumbent's faces, and finds good flows far sooner.

use super::Statistics;
use super::desk::{Desk, Setting};
use super::node::Node;
use super::split::Split;
use super::tree::Tree;
use crate::math::Interval;
use crate::runtime::{Step, Watch};

/// The sweep may look at one state and label for so many labels that the tree has visited.
const EFFORT_PER_SWEEP_STEP: u64 = 60;
/// The faces in a band. Neighbouring bands overlap by half.
const BAND: usize = 36;
const NODES_PER_BAND: u64 = 8;

pub(super) struct Branching<'a, 'w> {
    pub setting: &'a Setting<'a>,
    /// The first holds the incumbent.
    pub desks: &'a mut [Desk],
    pub statistics: &'a mut Statistics,
    pub watch: &'a Watch<'w>,
}

impl Branching<'_, '_> {
    pub fn run(&mut self, root: &mut Node, split: Split) -> Step {
        let (setting, mut tree) = (self.setting, Tree::new(root, split, self.watch)?);
        let mut next_sweep = 500 * root.label_count() as u64;
        let bands = if setting.problem.faces() < 2 * BAND { 0 } else { setting.problem.faces() / (BAND / 2) - 1 };
        // `quiet` counts the bands that were tried since the incumbent last changed.
        let (mut band_effort, mut tried, mut quiet, mut last_cost) = (0, 0, 0, f64::INFINITY);
        while !tree.is_done() && !setting.is_stale(&self.desks[0].best) {
            let best = &mut self.desks[0].best;
            if best.is_near_enough(tree.bound()) {
                best.settle_for(tree.bound());
                break;
            } else if best.cost < last_cost {
                (last_cost, quiet) = (best.cost, 0);
            }
            if quiet < bands && band_effort < tree.effort && last_cost < f64::INFINITY {
                let first = tried % bands * (BAND / 2);
                band_effort +=
                    self.search_band(first..first + BAND + BAND / 2 * usize::from(tried % bands + 1 == bands))?;
                (tried, quiet) = (tried + 1, quiet + 1);
            } else {
                self.grow(&mut tree)?;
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

    fn grow(&mut self, tree: &mut Tree) -> Step {
        let mut best = std::mem::take(&mut self.desks[0].best);
        let outcome = tree.grow(self.setting, self.desks, &mut best, self.statistics, self.watch);
        self.desks[0].best = best;
        outcome
    }

    /// Looks for a better flow that differs from the incumbent only in these faces, and returns the effort.
    fn search_band(&mut self, band: std::ops::Range<usize>) -> Step<u64> {
        let (setting, desk, mut node) = (self.setting, &mut self.desks[0], Node::default());
        node.ranges.assign(setting.ranges, self.watch)?;
        for face in (0..setting.problem.faces()).filter(|face| !band.contains(face)) {
            let window = &mut node.ranges[setting.problem.own_term(face)];
            *window = window.meet(Interval::point(desk.best.values[face]));
        }
        (node.bound, desk.effort) = (setting.base, 20 * setting.problem.faces() as u64);
        let is_open = desk.tighten(setting, &mut node, false, self.watch)? && !setting.is_stale(&desk.best);
        let split = if is_open { desk.choose_split(setting, &mut node, setting.base, self.watch)? } else { None };
        let effort = desk.effort;
        let Some(split) = split else { return Ok(effort) };
        let mut tree = Tree::new(&node, split, self.watch)?;
        while !tree.is_done() && tree.solved < NODES_PER_BAND && !setting.is_stale(&self.desks[0].best) {
            self.grow(&mut tree)?;
        }
        Ok(effort + tree.effort)
    }
}
