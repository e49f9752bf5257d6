//! An outlook from a node's messages, which bound all that lies ahead by a sum of one function for each face.
//!
//! Each function is coarsened to a few *cells*. A zone's score is the least over a cell for each face, of which only
//! those in neighbouring rows have to fit together. That is a shortest path.

use super::CostToGo;
use crate::faces::{FaceId, Problem};
use crate::math::{greater, lesser};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::ids::Slot;
use crate::search::messages::Direction;
use crate::search::node::Node;
use crate::search::zones::elimination_order::{EliminationOrder, Transition};
use crate::search::zones::zone::{Difference, Frontier, Zone};
use crate::tuning::zones::{MOST_CELLS, WORK_PER_CELL};

/// One face of the frontier. Each array is by cell.
#[derive(Clone, Debug)]
struct CellTable {
    slot: Slot,
    count: usize,
    /// The values in the slot from a cell's first label to its last, and their least message.
    lows: [f64; MOST_CELLS],
    highs: [f64; MOST_CELLS],
    messages: [f64; MOST_CELLS],
    reached: ReachedCells,
}

/// The cells that the present zone reaches, cut to it.
#[derive(Clone, Debug)]
struct ReachedCells {
    count: usize,
    lows: [f64; MOST_CELLS],
    highs: [f64; MOST_CELLS],
    /// The message, and the zone's cost of the face's value.
    costs: [f64; MOST_CELLS],
    /// The least that the faces in the rows above add to that, and those below.
    above: [f64; MOST_CELLS],
    below: [f64; MOST_CELLS],
}

impl Default for CellTable {
    fn default() -> Self {
        let blank = [0.0; MOST_CELLS];
        let reached = ReachedCells { count: 0, lows: blank, highs: blank, costs: blank, above: blank, below: blank };
        Self { slot: Slot::FIRST, count: 0, lows: blank, highs: blank, messages: blank, reached }
    }
}

#[derive(Debug, Default)]
pub(in crate::search::zones) struct MessageCostToGo {
    /// The first `in_use` are the frontier's, from the top row down.
    tables: Buffer<CellTable>,
    in_use: usize,
    /// The last face that has entered, and the sum of the bounds of those that have not.
    last_face: FaceId,
    bounds_ahead: f64,
    /// By label of one face.
    sums: Buffer<f64>,
    /// Room for a sliding minimum.
    tails: Buffer<f64>,
}

impl MessageCostToGo {
    pub fn begin(&mut self, node: &Node) {
        self.last_face = FaceId::OUTER;
        self.bounds_ahead = node.face_bounds.as_slice()[1..].iter().sum();
    }

    /// Looks ahead from the frontier that follows a turn.
    pub fn advance<const N: usize>(
        &mut self,
        problem: &Problem,
        node: &Node,
        order: &EliminationOrder,
        transition: Transition,
        frontier: &Frontier<N>,
        monitor: &Monitor,
    ) -> Step {
        if transition.entering != FaceId::OUTER {
            self.bounds_ahead -= node.face_bounds[transition.entering];
            self.last_face = transition.entering;
        }
        self.tables.grow_to(N - 1, monitor)?;
        self.tails.grow_to(MOST_CELLS, monitor)?;
        self.in_use = 0;

        let mut slots: [Slot; N] = Slot::array(|slot| slot);
        slots.sort_unstable_by_key(|&slot| (problem.rows[frontier.faces[slot]], slot));
        for slot in slots.into_iter().filter(|&slot| frontier.faces[slot] != FaceId::OUTER) {
            let face = frontier.faces[slot];
            self.sum_messages(problem, node, order, face, monitor)?;
            self.tables[self.in_use].fill(slot, problem, node, face, &self.sums);
            self.in_use += 1;
        }
        Ok(())
    }

    /// Adds up what a face has from its neighbours ahead.
    fn sum_messages(
        &mut self,
        problem: &Problem,
        node: &Node,
        order: &EliminationOrder,
        face: FaceId,
        monitor: &Monitor,
    ) -> Step {
        let count = node.labels[face].len();
        self.sums.reset(count, 0.0, monitor)?;
        let lists = problem.neighbours[face].iter().zip(node.messages[face].chunks(count));
        for (neighbour, list) in lists.filter(|(neighbour, _)| order.is_after(neighbour.face, self.last_face)) {
            // A merged face can come before a neighbour on the route, and yet after it for the messages.
            // Its list then holds a deposit, which the edge may give back.
            let is_message = (neighbour.face > face) == (order.direction == Direction::Forward);
            let sign = if is_message { 1.0 } else { -1.0 };
            for (sum, &number) in self.sums.iter_mut().zip(list) {
                *sum += if number < f64::INFINITY { sign * number } else { number };
            }
        }
        monitor.spend(4 * count)
    }

    /// Goes back up the rows, and keeps the cells that some path runs through for less than `room`.
    fn trim<const N: usize>(&mut self, zone: &mut Zone<N>, room: f64) -> Option<()> {
        let whole = zone.bounds;
        let mut tables = &mut self.tables[..self.in_use];
        if let Some(last) = tables.last_mut() {
            last.reached.below[..last.reached.count].fill(0.0);
        }
        while let [earlier @ .., table] = tables {
            let ReachedCells { count, lows, highs, costs, above, below } = &table.reached;
            let is_useful = |&cell: &usize| above[cell] + costs[cell] + below[cell] < room;
            let first = (0..*count).find(is_useful)?;
            let last = (0..*count).rfind(is_useful)?;
            zone.bounds.keep_between(Difference::own(table.slot), lows[first], highs[last])?;

            if let Some(next) = earlier.last_mut() {
                let between = Difference { from: table.slot, to: next.slot };
                let allowed = AllowedDifference { least: whole.least(between), most: whole.most(between) };
                let sources = [lows, highs, costs, below].map(|list| &list[first..=last]);
                let ReachedCells { count, lows, highs, below, .. } = &mut next.reached;
                allowed.least_of(sources, [lows, highs], &mut below[..*count], &mut self.tails);
            }
            tables = earlier;
        }
        Some(())
    }
}

impl<const N: usize> CostToGo<N> for MessageCostToGo {
    fn score_and_trim(&mut self, zone: &mut Zone<N>, score_limit: f64, work: &mut usize) -> Option<f64> {
        let mut before: Option<&CellTable> = None;
        for table in &mut self.tables[..self.in_use] {
            table.reach(zone)?;
            let ReachedCells { count, lows, highs, above, .. } = &mut table.reached;
            *work += WORK_PER_CELL * *count;
            match before {
                None => above[..*count].fill(0.0),
                Some(CellTable { slot, reached, .. }) => {
                    let between = Difference { from: *slot, to: table.slot };
                    let allowed =
                        AllowedDifference { least: zone.bounds.least(between), most: zone.bounds.most(between) };
                    let sources = [&reached.lows, &reached.highs, &reached.costs, &reached.above];
                    let sources = sources.map(|list| &list[..reached.count]);
                    allowed.least_of(sources, [lows, highs], &mut above[..*count], &mut self.tails);
                }
            }
            before = Some(table);
        }

        let base = zone.cost.base + self.bounds_ahead;
        let score = base + before.map_or(0.0, |last| last.reached.least_total());
        if score >= score_limit {
            return None;
        }
        self.trim(zone, score_limit - base)?;
        Some(score)
    }
}

impl CellTable {
    /// Makes cells of equally many labels. `sums` is by label.
    fn fill(&mut self, slot: Slot, problem: &Problem, node: &Node, face: FaceId, sums: &[f64]) {
        let origin = node.window(problem, face).lo;
        let size = sums.len().div_ceil(MOST_CELLS);
        self.slot = slot;
        self.count = sums.len().div_ceil(size);
        for (cell, (labels, sums)) in node.labels[face].chunks(size).zip(sums.chunks(size)).enumerate() {
            self.lows[cell] = (labels[0].lo - origin) as f64;
            self.highs[cell] = (labels[labels.len() - 1].hi - origin) as f64;
            self.messages[cell] = sums.iter().copied().fold(f64::INFINITY, lesser);
        }
    }

    /// Lists the cells that a zone reaches, if there are any.
    #[inline]
    fn reach<const N: usize>(&mut self, zone: &Zone<N>) -> Option<()> {
        let own = Difference::own(self.slot);
        let least = zone.bounds.least(own);
        let most = zone.bounds.most(own);
        let slope = zone.cost.slopes[self.slot];
        let first = self.highs[..self.count].partition_point(|&high| high < least);
        let end = self.lows[..self.count].partition_point(|&low| low <= most);

        let reached = &mut self.reached;
        let cells = self.lows[first..end].iter().zip(&self.highs[first..end]).zip(&self.messages[first..end]);
        let outputs = reached.lows.iter_mut().zip(&mut reached.highs).zip(&mut reached.costs);
        for (((&whole_low, &whole_high), message), ((low, high), cost)) in cells.zip(outputs) {
            *low = greater(whole_low, least);
            *high = lesser(whole_high, most);
            *cost = message + lesser(slope * *low, slope * *high);
        }
        reached.count = end - first;
        (first < end).then_some(())
    }
}

impl ReachedCells {
    fn least_total(&self) -> f64 {
        self.above[..self.count].iter().zip(&self.costs).map(|(above, cost)| above + cost).fold(f64::INFINITY, lesser)
    }
}

/// By how much a value of one face may exceed that of another.
#[derive(Clone, Copy)]
struct AllowedDifference {
    least: f64,
    most: f64,
}

impl AllowedDifference {
    /// For each cell of the one face, the least sum of two costs among the cells of the other that it fits.
    #[inline]
    fn least_of(self, sources: [&[f64]; 4], targets: [&[f64; MOST_CELLS]; 2], out: &mut [f64], tails: &mut [f64]) {
        let [lows, highs, costs, further_costs] = sources.map(|list| &list[..sources[0].len()]);
        // The cells that fit are `first..end`. Those before `middle` have their minima up to there in `tails`.
        let mut first = 0;
        let mut middle = 0;
        let mut end = 0;
        let mut since_middle = f64::INFINITY;
        for ((low, high), out) in targets[0].iter().zip(targets[1]).zip(out) {
            while end < lows.len() && high - lows[end] >= self.least {
                since_middle = lesser(since_middle, costs[end] + further_costs[end]);
                end += 1;
            }
            while first < end && low - highs[first] > self.most {
                first += 1;
            }
            if first > middle {
                let mut tail = f64::INFINITY;
                for cell in (first..end).rev() {
                    tail = lesser(tail, costs[cell] + further_costs[cell]);
                    tails[cell] = tail;
                }
                middle = end;
                since_middle = f64::INFINITY;
            }
            *out = if first < middle { lesser(tails[first], since_middle) } else { since_middle };
        }
    }
}
