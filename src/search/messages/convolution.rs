//! Computes one message, which is a min-plus convolution: for each label `y` of the target face, the least `deposit(x)
//! + cost(y - x)` over the labels `x` of the source face.
//!
//! For one [line](super::lines) of the cost, the labels `x` that can reach `y` lie side by side in the sorted list.
//! Their [ranks](super::ranks) stay the same from pass to pass, so they are worked out once, and a pass only takes
//! sliding minima between them. In this file, "a source" and "a target" are labels of the two faces.

use super::kernel::{Kernel, TABLE_PADDING, TargetLine};
use super::lines;
use super::ranks::{EndLabels, RankList, Ranks, Reach};
use crate::faces::{FaceId, ListsByFace, ListsByTerm, Problem};
use crate::math::{Interval, Piece};
use crate::runtime::{Buffer, Jagged, Monitor, Step};
use crate::search::node::Node;
use crate::tolerance::STEEP_LINE;

/// An edge, in the direction in which a message crosses it.
#[derive(Clone, Copy)]
pub(super) struct DirectedEdge {
    pub source: FaceId,
    pub target: FaceId,
    /// The position in `Problem::neighbours.items` of the entry that lists the target as a neighbour of the source.
    pub index: usize,
}

/// How a message finds each target's cheapest source for one line.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Minimum {
    /// The line is flat, and each target has at most one source.
    OfOne,
    /// The line is flat, and each target has at most two sources.
    OfTwo,
    /// The line is a single point, so two targets share hardly any sources, and each target scans all of its own.
    Scanned,
    /// The vector kernel takes a sliding minimum over the sources.
    Sliding,
    /// A queue takes the sliding minimum, because the line is so steep that the vector kernel would lose digits.
    SlidingExactly,
}

/// One line of an edge's cost, with all that a message in one direction needs to apply it.
#[derive(Clone, Copy, Debug)]
struct PreparedLine {
    minimum: Minimum,
    /// For each target, the position of its first source, and the position after its last source.
    ranks: [RankList; 2],
    /// The cost, as a function of the target's value less the source's.
    line: Piece,
    /// The line's cost between the lowest values of the two faces, from which [`Positions`] are measured.
    base: f64,
}

/// The prepared lines of all of a node's edges, and the workspace for computing a message from them.
#[derive(Debug, Default)]
pub(super) struct Convolutions {
    /// The lines of each directed edge, by [`DirectedEdge::index`].
    prepared: Jagged<PreparedLine>,
    ranks: Ranks,
    positions: Positions,
    /// The lines of the edge that is being prepared.
    lines: Buffer<Piece>,
    /// The scratch table of [`Kernel::slide`].
    minima: Buffer<f64>,
    /// The scratch queue of [`slide_exactly`].
    queue: Buffer<u32>,
}

impl Convolutions {
    /// Prepares the lines of every edge, in both directions, for the node's labels. `scale` is the size of the costs
    /// that the search has to tell apart.
    pub fn prepare(
        &mut self,
        problem: &Problem,
        costs: &ListsByTerm<Piece>,
        node: &Node,
        scale: f64,
        monitor: &Monitor,
    ) -> Step {
        const USUAL_LINES_PER_EDGE: usize = 3;
        let longest = node.most_labels_of_a_face();
        self.minima.grow_to(longest + TABLE_PADDING, monitor)?;
        self.queue.grow_to(longest, monitor)?;
        self.positions.measure(node, monitor)?;
        self.ranks.reset(node.label_count(), longest, monitor)?;
        self.prepared.clear();
        self.prepared.items.reserve(USUAL_LINES_PER_EDGE * problem.neighbours.items.len(), monitor)?;

        for source in problem.face_ids() {
            let sources = &node.labels[source];
            self.ranks.begin_source(sources, monitor)?;
            for neighbour in &problem.neighbours[source] {
                let term = neighbour.term;
                let target = neighbour.face;
                let ends = EndLabels { sources, targets: &node.labels[target], are_exact: node.is_exact };
                lines::list(problem, term, &costs[term], node.ranges[term], &mut self.lines, monitor)?;

                self.ranks.begin_target();
                for index in 0..self.lines.len() {
                    let line = if target > source { self.lines[index] } else { self.lines[index].mirrored() };
                    self.add_line(line, ends, scale, monitor)?;
                }
                self.prepared.close(monitor)?;
            }
        }
        Ok(())
    }

    /// Sets `message`, which has a number for each target, from the source face's `deposits` in the edge.
    #[inline]
    pub fn send(
        &mut self,
        kernel: Kernel,
        edge: DirectedEdge,
        labels: &ListsByFace<Interval>,
        deposits: &[f64],
        message: &mut [f64],
    ) {
        message.fill(f64::INFINITY);
        for prepared in &self.prepared[edge.index] {
            let [from, to] = prepared.ranks.map(|list| self.ranks.get(list, message.len()));
            match prepared.minimum {
                Minimum::OfOne => kernel.take_first(message, deposits, from, to, prepared.base),
                Minimum::OfTwo | Minimum::Scanned => {
                    kernel.take_first(message, deposits, from, to, prepared.base);
                    kernel.take_last(message, deposits, from, to, prepared.base);
                    if prepared.minimum == Minimum::Scanned {
                        scan_middles(message, deposits, [from, to], prepared.base);
                    }
                }
                Minimum::Sliding => {
                    let [source_ends, target_ends] = self.positions.cheapest_ends(prepared.line.slope);
                    let positions = &target_ends[labels.span(edge.target)];
                    let line = TargetLine { base: prepared.base, slope: prepared.line.slope, positions };
                    let source_positions = &source_ends[labels.span(edge.source)];
                    kernel.slide(message, deposits, source_positions, [from, to], line, &mut self.minima);
                }
                Minimum::SlidingExactly => {
                    let sources = &labels[edge.source];
                    let targets = &labels[edge.target];
                    slide_exactly(message, deposits, [from, to], &prepared.line, sources, targets, &mut self.queue);
                }
            }
        }
    }

    /// Prepares one line of the present edge. Between buckets, a sloping line becomes two prepared lines.
    fn add_line(&mut self, line: Piece, ends: EndLabels, scale: f64, monitor: &Monitor) -> Step {
        let possibly = |least| if ends.are_exact { Reach::Surely(least) } else { Reach::Possibly(least) };
        let too_far = Reach::Surely(line.hi + 1);
        let far_enough = possibly(line.lo);
        if line.lo == line.hi {
            return self.prepare_line(Piece::point(line.lo, line.least), [too_far, far_enough], ends, scale, monitor);
        }
        if ends.are_exact || line.slope == 0.0 {
            return self.prepare_line(line, [too_far, far_enough], ends, scale, monitor);
        }

        // Two buckets whose distance can be the line's cheaper end pay the line's least cost. Any other two pay the
        // cost at the distance that comes nearest to that end.
        let cheapest = Piece::point(line.cheaper_end(), line.least);
        if line.slope < 0.0 {
            let at_cheaper_end = possibly(line.hi);
            self.prepare_line(cheapest, [too_far, at_cheaper_end], ends, scale, monitor)?;
            self.prepare_line(line, [at_cheaper_end, far_enough], ends, scale, monitor)
        } else {
            let past_cheaper_end = Reach::Surely(line.lo + 1);
            self.prepare_line(cheapest, [past_cheaper_end, far_enough], ends, scale, monitor)?;
            self.prepare_line(line, [too_far, past_cheaper_end], ends, scale, monitor)
        }
    }

    /// Adds a prepared line for the sources that the second reach counts and the first does not, if there are any.
    fn prepare_line(
        &mut self,
        line: Piece,
        reaches: [Reach; 2],
        ends: EndLabels,
        scale: f64,
        monitor: &Monitor,
    ) -> Step {
        // The second reach is the shorter one. Its ranks are found first, because the other's can often be derived from
        // them.
        let second = self.ranks.find(reaches[1], ends, monitor)?;
        let first = self.ranks.find(reaches[0], ends, monitor)?;
        let ranks = [first, second];
        let [from, to] = ranks.map(|list| self.ranks.get(list, ends.targets.len()));

        let is_flat = line.slope == 0.0;
        let most_sources = if is_flat {
            from.iter().zip(to).fold(0, |most, (from, to)| most.max(to - from))
        } else {
            to[to.len() - 1] - from[0]
        };
        let width = |labels: &[Interval]| (labels[labels.len() - 1].hi - labels[0].lo) as f64;
        let is_steep = || line.slope.abs() * (width(ends.sources) + width(ends.targets)) > STEEP_LINE * scale;
        let minimum = match most_sources {
            0 => return Ok(()),
            1 if is_flat => Minimum::OfOne,
            2 if is_flat => Minimum::OfTwo,
            _ if line.lo == line.hi => Minimum::Scanned,
            _ if is_steep() => Minimum::SlidingExactly,
            _ => Minimum::Sliding,
        };
        let base = line.at(ends.targets[0].lo - ends.sources[0].lo);
        self.prepared.items.push(PreparedLine { minimum, ranks, line, base }, monitor)
    }
}

/// The ends of each label as floats, measured from the lowest value of the label's face so that they lose few digits.
#[derive(Debug, Default)]
struct Positions {
    /// The position of each label's lowest value.
    low: Buffer<f64>,
    /// The position of each label's highest value. The list is empty if the labels are exact, and `low` then serves for
    /// both.
    high: Buffer<f64>,
}

impl Positions {
    fn measure(&mut self, node: &Node, monitor: &Monitor) -> Step {
        self.low.clear();
        self.high.clear();
        self.low.reserve(node.label_count(), monitor)?;
        if !node.is_exact {
            self.high.reserve(node.label_count(), monitor)?;
        }
        for face in node.labels.ids() {
            let labels = &node.labels[face];
            let origin = labels[0].lo;
            self.low.extend(labels.iter().map(|label| (label.lo - origin) as f64), monitor)?;
            if !node.is_exact {
                self.high.extend(labels.iter().map(|label| (label.hi - origin) as f64), monitor)?;
            }
        }
        Ok(())
    }

    /// The positions to use for sources and for targets: the ends between which a line with this slope costs least.
    #[inline]
    fn cheapest_ends(&self, slope: f64) -> [&[f64]; 2] {
        let high = if self.high.is_empty() { &self.low } else { &self.high };
        if slope < 0.0 { [&self.low, high] } else { [high, &self.low] }
    }
}

/// Lowers the message at each target that has more than two sources. The kernel has taken only the first and the last.
#[inline]
fn scan_middles(message: &mut [f64], deposits: &[f64], [from, to]: [&[u32]; 2], base: f64) {
    for ((least, &from), &to) in message.iter_mut().zip(from).zip(to) {
        if to - from > 2 {
            let sources = &deposits[from as usize..to as usize];
            *least = sources.iter().fold(*least, |least, deposit| least.min(deposit + base));
        }
    }
}

/// Lowers the message by a sliding minimum with a monotone queue. Sources are compared by their exact distance, so a
/// steep line loses no digits.
fn slide_exactly(
    message: &mut [f64],
    deposits: &[f64],
    [from, to]: [&[u32]; 2],
    line: &Piece,
    sources: &[Interval],
    targets: &[Interval],
    queue: &mut [u32],
) {
    let value_of =
        |source: u32| if line.slope < 0.0 { sources[source as usize].lo } else { sources[source as usize].hi };
    let is_no_dearer = |later: u32, earlier: u32| {
        let apart = value_of(later) - value_of(earlier);
        deposits[later as usize] <= deposits[earlier as usize] + line.slope * apart as f64
    };

    // `queue[head..tail]` holds the sources that may yet be the best, with the best first.
    let mut head = 0;
    let mut tail = 0;
    let mut next_source = 0;
    for (target, least) in message.iter_mut().enumerate() {
        while next_source < to[target] {
            while tail > head && is_no_dearer(next_source, queue[tail - 1]) {
                tail -= 1;
            }
            queue[tail] = next_source;
            tail += 1;
            next_source += 1;
        }
        head += queue[head..tail].iter().take_while(|&&source| source < from[target]).count();

        if let Some(&source) = queue[head..tail].first() {
            let value = if line.slope < 0.0 { targets[target].hi } else { targets[target].lo };
            *least = least.min(deposits[source as usize] + line.at(value - value_of(source)));
        }
    }
}
