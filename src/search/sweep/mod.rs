//! The paper's Algorithm 1, one face at a time: a shortest path whose state is the frontier's labels.
//!
//! After message passing, what is left of each cost is never negative, so a state can be dropped as soon
//! as it has used up the gap. With no messages and no gap this is the unpruned algorithm.

use crate::faces::Problem;
use crate::math::{Interval, Piece, curve};
use crate::runtime::{Buffer, Jagged, Step, Watch};
use crate::search::node::Node;
use std::mem::swap;

const EMPTY: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Swept {
    /// `values` is the node's best flow.
    Found,
    /// Nothing in the node is within the gap.
    Nothing,
    OutOfBudget,
}

#[derive(Clone, Copy, Debug, Default)]
struct Origin {
    state: u32,
    label: u32,
}

/// The states after some face: for each, the labels of the frontier, and the least excess that reaches them.
#[derive(Debug, Default)]
struct Layer {
    frontier: Buffer<u32>,
    keys: Buffer<u32>,
    excess: Buffer<f64>,
}

#[derive(Debug, Default)]
pub(crate) struct Sweep {
    pub values: Buffer<i64>,
    layers: [Layer; 2],
    /// By face: where each of its states came from.
    origins: Jagged<Origin>,
    slots: Buffer<u32>,
    /// The places in the old frontier of the faces that stay, and of the new face's earlier neighbours.
    staying: Buffer<usize>,
    neighbours: Buffer<usize>,
    /// By label of the new face: what it adds, apart from the edges behind it.
    ahead: Buffer<f64>,
    /// By label of one earlier neighbour: its part of `choices`, once that is listed.
    menus: Buffer<Option<(usize, usize)>>,
    /// Labels of the new face, each after a bound on what it adds.
    choices: Buffer<(f64, u32)>,
}

/// What one sweep works on.
#[derive(Clone, Copy)]
pub(crate) struct Course<'a> {
    pub problem: &'a Problem,
    pub costs: &'a Jagged<Piece>,
    /// Its labels must be exact.
    pub node: &'a Node,
    /// How far a flow may exceed the sum of the node's levels.
    pub gap: f64,
}

impl Course<'_> {
    /// The cost of the edge at `place` among the face's earlier sides, less the message that the neighbour had from it.
    #[inline]
    fn edge(&self, face: usize, place: usize, from_label: u32, label: u32) -> f64 {
        let neighbour = self.problem.neighbours[face][place];
        let (term, sources) = (neighbour.term as usize, &self.node.labels[neighbour.face as usize]);
        let apart = self.node.labels[face][label as usize].lo - sources[from_label as usize].lo;
        if !self.node.ranges[term].contains(apart) || !self.problem.terms[term].lattice.contains(apart) {
            return f64::INFINITY;
        }
        curve::value(&self.costs[term], apart)
            - self.node.notes[neighbour.face as usize][neighbour.twin as usize * sources.len() + from_label as usize]
    }
}

impl Sweep {
    /// Gives up after looking at about `budget` pairs of a state and a label.
    pub fn run(&mut self, course: Course, mut budget: usize, watch: &Watch) -> Step<Swept> {
        self.origins.clear();
        self.layers[0].frontier.clear();
        self.layers[0].keys.clear();
        self.layers[0].excess.assign(&[0.0], watch)?;
        for face in 0..course.problem.faces() {
            self.turn_to(course, face, watch)?;
            if !self.extend_states(course, face, &mut budget, watch)? {
                return Ok(Swept::OutOfBudget);
            }
            self.origins.close(watch)?;
            let [old, new] = &mut self.layers;
            swap(old, new);
            if old.excess.is_empty() {
                return Ok(Swept::Nothing);
            }
        }
        self.values.reset(course.problem.faces(), 0, watch)?;
        let mut state = 0;
        for face in (0..course.problem.faces()).rev() {
            let origin = self.origins[face][state];
            (self.values[face], state) = (course.node.labels[face][origin.label as usize].lo, origin.state as usize);
        }
        Ok(Swept::Found)
    }

    /// Works out the new frontier, and what does not depend on the state.
    fn turn_to(&mut self, course: Course, face: usize, watch: &Watch) -> Step {
        let ([old, new], Course { problem, node, .. }) = (&mut self.layers, course);
        let is_needed =
            |other: usize| problem.neighbours[other].last().is_some_and(|neighbour| neighbour.face as usize > face);
        let earlier = &problem.neighbours[face][..problem.earlier_count(face)];
        new.frontier.clear();
        self.staying.clear();
        for (place, &other) in old.frontier.iter().enumerate().filter(|&(_, &other)| is_needed(other as usize)) {
            self.staying.push(place, watch)?;
            new.frontier.push(other, watch)?;
        }
        if is_needed(face) {
            new.frontier.push(face as u32, watch)?;
        }
        self.neighbours.clear();
        self.neighbours.extend(
            earlier.iter().map(|neighbour| old.frontier.partition_point(|&other| other < neighbour.face)),
            watch,
        )?;
        self.ahead.clear();
        let own = &course.costs[problem.own_term(face)];
        self.ahead
            .extend(node.labels[face].iter().map(|label| curve::value(own, label.lo) - node.levels[face]), watch)?;
        for messages in node.notes[face].chunks(self.ahead.len()).skip(earlier.len()) {
            self.ahead.iter_mut().zip(messages).for_each(|(ahead, message)| *ahead += message);
        }
        self.menus.reset(
            earlier.first().map_or(1, |neighbour| node.labels[neighbour.face as usize].len()),
            None,
            watch,
        )?;
        self.choices.clear();
        new.keys.clear();
        new.excess.clear();
        self.slots.reset((2 * old.excess.len()).next_power_of_two().max(16), EMPTY, watch)
    }

    /// Lists the labels that can follow this label of the first earlier neighbour, cheapest first.
    fn list_menu(&mut self, course: Course, face: usize, from_label: u32, watch: &Watch) -> Step<usize> {
        let (start, labels, earlier) = (self.choices.len(), &course.node.labels[face], self.neighbours.len());
        let reach =
            course.problem.neighbours[face][..earlier].first().map_or(Interval::new(i64::MIN, i64::MAX), |neighbour| {
                course.node.labels[neighbour.face as usize][from_label as usize]
                    .plus(course.node.ranges[neighbour.term as usize])
            });
        let within =
            labels.partition_point(|label| label.lo < reach.lo)..labels.partition_point(|label| label.lo <= reach.hi);
        for label in within.clone().filter(|&label| self.ahead[label] < f64::INFINITY) {
            // What each other edge has left, with its deposit, is never negative.
            let deposits: f64 = (1..earlier).map(|place| course.node.notes[face][place * labels.len() + label]).sum();
            let first = if earlier > 0 { course.edge(face, 0, from_label, label as u32) } else { 0.0 };
            let least = self.ahead[label] + first - deposits;
            if least < course.gap && deposits < f64::INFINITY {
                self.choices.push((least, label as u32), watch)?;
            }
            watch.spend(15)?;
        }
        self.choices[start..].sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        self.menus[from_label as usize] = Some((start, self.choices.len()));
        Ok(within.len())
    }

    fn extend_states(&mut self, course: Course, face: usize, budget: &mut usize, watch: &Watch) -> Step<bool> {
        let (width, labels) = (self.layers[0].frontier.len(), self.ahead.len());
        for state in 0..self.layers[0].excess.len() {
            let (key, excess) = (state * width, self.layers[0].excess[state]);
            let from_label = self.neighbours.first().map_or(0, |&place| self.layers[0].keys[key + place]);
            let mut looked_at = 1 + width / 4;
            if self.menus[from_label as usize].is_none() {
                looked_at += self.list_menu(course, face, from_label, watch)?;
            }
            let (start, end) = self.menus[from_label as usize].unwrap_or_default();
            for choice in start..end {
                let (least, label) = self.choices[choice];
                let mut total = excess + least;
                if total >= course.gap {
                    break;
                }
                for (place, &at) in self.neighbours.iter().enumerate().skip(1) {
                    let deposit = course.node.notes[face][place * labels + label as usize];
                    total += course.edge(face, place, self.layers[0].keys[key + at], label) + deposit;
                }
                if total < course.gap {
                    self.reach(key, Origin { state: state as u32, label }, total, watch)?;
                }
                looked_at += 1;
                watch.spend(30 + width)?;
            }
            let Some(left) = budget.checked_sub(looked_at) else { return Ok(false) };
            *budget = left;
            watch.spend(10)?;
        }
        Ok(true)
    }

    /// Records a way to the state that follows from the old key at `key` and the origin's label.
    fn reach(&mut self, key: usize, origin: Origin, excess: f64, watch: &Watch) -> Step {
        let [old, new] = &mut self.layers;
        let (width, count) = (new.frontier.len(), new.excess.len());
        if count >= EMPTY as usize / 4 {
            return Err(crate::runtime::Stop::Memory);
        }
        new.keys.extend(self.staying.iter().map(|&place| old.keys[key + place]), watch)?;
        if width > self.staying.len() {
            new.keys.push(origin.label, watch)?;
        }
        if 2 * count >= self.slots.len() {
            self.slots.reset(4 * self.slots.len(), EMPTY, watch)?;
            for state in 0..count {
                *slot_of(&mut self.slots, &new.keys, state, width) = state as u32;
                watch.spend(30)?;
            }
        }
        let slot = slot_of(&mut self.slots, &new.keys, count, width);
        if *slot == EMPTY {
            *slot = count as u32;
            new.excess.push(excess, watch)?;
            return self.origins.items.push(origin, watch);
        }
        new.keys.truncate(count * width);
        if excess < new.excess[*slot as usize] {
            let first = self.origins.items.len() - count;
            (new.excess[*slot as usize], self.origins.items[first + *slot as usize]) = (excess, origin);
        }
        Ok(())
    }
}

/// The slot of the hash table that holds a state with this state's key, or the empty one where it belongs.
fn slot_of<'a>(slots: &'a mut [u32], keys: &[u32], state: usize, width: usize) -> &'a mut u32 {
    let key_of = |state: usize| &keys[state * width..][..width];
    let hash = key_of(state)
        .iter()
        .fold(0_u64, |hash, &label| (hash.rotate_left(26) ^ u64::from(label)).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let mut slot = (hash >> 32) as usize & (slots.len() - 1);
    while slots[slot] != EMPTY && key_of(slots[slot] as usize) != key_of(state) {
        slot = (slot + 1) & (slots.len() - 1);
    }
    &mut slots[slot]
}
