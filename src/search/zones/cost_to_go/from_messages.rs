//! The cost-to-go from the root's messages, which bound all that lies ahead by a sum of one function for each face.
//!
//! Each function is coarsened to a few *groups*, which are runs of labels. A zone's score is the least cost of choosing
//! one group for each face of the frontier. Only the groups of neighbouring rows have to fit the zone's difference
//! bounds together, so the best choice is a shortest path down the rows.

use super::CostToGo;
use super::face_costs::{FaceCost, FrontierPlace};
use crate::faces::{FaceId, Problem};
use crate::math::{greater, lesser};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::context::Context;
use crate::search::ids::Slot;
use crate::search::node::Node;
use crate::search::zones::request::PassRequest;
use crate::search::zones::zone::{Difference, Frontier, Zone};
use crate::tuning::zones::{MOST_GROUPS, WORK_PER_GROUP};

/// The groups of one face of the frontier. Each array is indexed by group, and has `count` entries in use.
#[derive(Clone, Debug)]
struct GroupTable {
    slot: Slot,
    /// The slope that the terms ahead have on the face's value, on top of `messages`.
    slope: f64,
    count: usize,
    /// Each group's lowest value, counted from the face's origin.
    lows: [f64; MOST_GROUPS],
    /// Each group's highest value, counted from the face's origin.
    highs: [f64; MOST_GROUPS],
    /// The least, over each group's labels, of the sum of the messages from the faces ahead.
    messages: [f64; MOST_GROUPS],
    reached: ReachedGroups,
}

/// The groups of one face that the zone being scored reaches, cut to that zone's range of the face's value.
#[derive(Clone, Debug)]
struct ReachedGroups {
    count: usize,
    lows: [f64; MOST_GROUPS],
    highs: [f64; MOST_GROUPS],
    /// Each group's message, plus the least that the zone's slope for this face costs in the group.
    costs: [f64; MOST_GROUPS],
    /// The least that the faces in the rows above add to each group's cost.
    above: [f64; MOST_GROUPS],
    /// The least that the faces in the rows below add to each group's cost.
    below: [f64; MOST_GROUPS],
}

impl Default for GroupTable {
    fn default() -> Self {
        let blank = [0.0; MOST_GROUPS];
        let reached = ReachedGroups { count: 0, lows: blank, highs: blank, costs: blank, above: blank, below: blank };
        Self { slot: Slot::FIRST, slope: 0.0, count: 0, lows: blank, highs: blank, messages: blank, reached }
    }
}

/// The cost-to-go from the messages. It follows a pass from one frontier to the next.
#[derive(Debug, Default)]
pub(in crate::search::zones) struct MessageCostToGo {
    /// The first `in_use` tables are those of the frontier's faces, from the top row down.
    tables: Buffer<GroupTable>,
    in_use: usize,
    /// The first face after the present frontier.
    first_face_after: FaceId,
    /// The sum of the least beliefs of the faces whose own terms are still ahead.
    bounds_ahead: f64,
    /// The part of the cost-to-go that depends on no face's value.
    constant: f64,
    /// The cost of the face whose groups are being made.
    face_cost: FaceCost,
    /// Scratch space for the sliding minimum of [`AllowedDifference::least_of`].
    tails: Buffer<f64>,
}

impl MessageCostToGo {
    /// Starts a pass, with all faces still ahead.
    pub fn begin<const N: usize>(&mut self, request: PassRequest<N>) {
        self.first_face_after = request.order.first_face_after(request.direction, 0);
        self.bounds_ahead = request.node.face_bounds.as_slice()[1..].iter().sum();
    }

    /// Moves on to `frontier`, which follows `applied` transitions, and makes the groups of its faces.
    pub fn advance<const N: usize>(
        &mut self,
        request: PassRequest<N>,
        applied: usize,
        frontier: &Frontier<N>,
        monitor: &Monitor,
    ) -> Step {
        let PassRequest { context: Context { problem, .. }, node, .. } = request;
        let place = FrontierPlace::new(request, applied, &frontier.faces);
        let first_face_after = place.first_face_after;
        if first_face_after != self.first_face_after {
            self.bounds_ahead -= node.face_bounds[first_face_after.min(self.first_face_after)];
            self.first_face_after = first_face_after;
        }
        self.tables.grow_to(N - 1, monitor)?;
        self.tails.grow_to(MOST_GROUPS, monitor)?;
        self.in_use = 0;
        self.constant = self.bounds_ahead;

        let mut slots: [Slot; N] = Slot::array(|slot| slot);
        slots.sort_unstable_by_key(|&slot| (problem.rows[frontier.faces[slot]], slot));
        for slot in slots.into_iter().filter(|&slot| frontier.faces[slot] != FaceId::OUTER) {
            let face = frontier.faces[slot];
            self.face_cost.load(request, place, face, monitor)?;
            self.constant += self.face_cost.constant;
            self.tables[self.in_use].fill(slot, problem, node, face, &self.face_cost);
            self.in_use += 1;
        }
        Ok(())
    }

    /// Goes back up the rows, and narrows the zone around the groups on paths that cost less than `room`. The costs
    /// from above must have been computed for this zone.
    fn trim<const N: usize>(&mut self, zone: &mut Zone<N>, room: f64) -> Option<()> {
        let whole = zone.bounds;
        let mut tables = &mut self.tables[..self.in_use];
        if let Some(last) = tables.last_mut() {
            last.reached.below[..last.reached.count].fill(0.0);
        }
        while let [earlier @ .., table] = tables {
            let ReachedGroups { count, lows, highs, costs, above, below } = &table.reached;
            let is_useful = |&group: &usize| above[group] + costs[group] + below[group] < room;
            let first = (0..*count).find(is_useful)?;
            let last = (0..*count).rfind(is_useful)?;
            zone.bounds.keep_between(Difference::own(table.slot), lows[first], highs[last])?;

            if let Some(next) = earlier.last_mut() {
                let between = Difference { from: table.slot, to: next.slot };
                let allowed = AllowedDifference { least: whole.least(between), most: whole.most(between) };
                let sources = [lows, highs, costs, below].map(|list| &list[first..=last]);
                let ReachedGroups { count, lows, highs, below, .. } = &mut next.reached;
                allowed.least_of(sources, [lows, highs], &mut below[..*count], &mut self.tails);
            }
            tables = earlier;
        }
        Some(())
    }
}

impl<const N: usize> CostToGo<N> for MessageCostToGo {
    fn score_and_trim(&mut self, zone: &mut Zone<N>, score_limit: f64, work: &mut usize) -> Option<f64> {
        // The shortest paths run down the rows, from the table of each face to the next.
        let mut before: Option<&GroupTable> = None;
        for table in &mut self.tables[..self.in_use] {
            table.reach(zone)?;
            let ReachedGroups { count, lows, highs, above, .. } = &mut table.reached;
            *work += WORK_PER_GROUP * *count;
            match before {
                None => above[..*count].fill(0.0),
                Some(GroupTable { slot, reached, .. }) => {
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

        let base = zone.cost.base + self.constant;
        let score = base + before.map_or(0.0, |last| last.reached.least_total());
        if score >= score_limit {
            return None;
        }
        self.trim(zone, score_limit - base)?;
        Some(score)
    }
}

impl GroupTable {
    /// Makes groups of equally many labels, from the cost of `face`.
    fn fill(&mut self, slot: Slot, problem: &Problem, node: &Node, face: FaceId, cost: &FaceCost) {
        let sums = &cost.by_label;
        let origin = node.window(problem, face).lo;
        let size = sums.len().div_ceil(MOST_GROUPS);
        self.slot = slot;
        self.slope = cost.slope;
        self.count = sums.len().div_ceil(size);
        for (group, (labels, sums)) in node.labels[face].chunks(size).zip(sums.chunks(size)).enumerate() {
            self.lows[group] = (labels[0].lo - origin) as f64;
            self.highs[group] = (labels[labels.len() - 1].hi - origin) as f64;
            self.messages[group] = sums.iter().copied().fold(f64::INFINITY, lesser);
        }
    }

    /// Lists the groups that a zone reaches in `reached`, or returns `None` if there are none.
    #[inline]
    fn reach<const N: usize>(&mut self, zone: &Zone<N>) -> Option<()> {
        let own = Difference::own(self.slot);
        let least = zone.bounds.least(own);
        let most = zone.bounds.most(own);
        let slope = zone.cost.slopes[self.slot] + self.slope;
        let first = self.highs[..self.count].partition_point(|&high| high < least);
        let end = self.lows[..self.count].partition_point(|&low| low <= most);

        let reached = &mut self.reached;
        let groups = self.lows[first..end].iter().zip(&self.highs[first..end]).zip(&self.messages[first..end]);
        let outputs = reached.lows.iter_mut().zip(&mut reached.highs).zip(&mut reached.costs);
        for (((&whole_low, &whole_high), message), ((low, high), cost)) in groups.zip(outputs) {
            *low = greater(whole_low, least);
            *high = lesser(whole_high, most);
            *cost = message + lesser(slope * *low, slope * *high);
        }
        reached.count = end - first;
        (first < end).then_some(())
    }
}

impl ReachedGroups {
    /// The cost of the shortest path from the top row to any of these groups.
    fn least_total(&self) -> f64 {
        self.above[..self.count].iter().zip(&self.costs).map(|(above, cost)| above + cost).fold(f64::INFINITY, lesser)
    }
}

/// The range by which a zone lets the value of a target face exceed the value of a source face.
#[derive(Clone, Copy)]
struct AllowedDifference {
    least: f64,
    most: f64,
}

impl AllowedDifference {
    /// Sets `out`, for each group of the target face, to the least sum of two costs among the source groups that fit
    /// it. `sources` has those groups' lows, highs and two costs, and `targets` has the target groups' lows and highs.
    #[inline]
    fn least_of(self, sources: [&[f64]; 4], targets: [&[f64; MOST_GROUPS]; 2], out: &mut [f64], tails: &mut [f64]) {
        let [lows, highs, costs, further_costs] = sources.map(|list| &list[..sources[0].len()]);
        // The source groups that fit are `first..end`. For each of them before `middle`, `tails` has the minimum from
        // that group up to `middle`. `since_middle` is the minimum over the others.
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
                for group in (first..end).rev() {
                    tail = lesser(tail, costs[group] + further_costs[group]);
                    tails[group] = tail;
                }
                middle = end;
                since_middle = f64::INFINITY;
            }
            *out = if first < middle { lesser(tails[first], since_middle) } else { since_middle };
        }
    }
}
