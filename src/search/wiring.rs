//! Everything about a node's messages that stays the same from pass to pass.
//!
//! A message is the least of `note(x) + cost(y - x)` over the neighbour's labels `x`. For one line of the
//! cost, the labels `x` that can reach `y` are a window of the sorted list. Its ends, the ranks, are worked
//! out once here, and a pass then only slides minima along them.

use super::kernel::{Kernel, Line};
use super::node::Node;
use crate::faces::Problem;
use crate::math::{Interval, Piece, curve};
use crate::runtime::{Buffer, Jagged, Step, Watch};

/// An edge with an order multiple is split into its single values once it has no more than these.
const FEW_MULTIPLES: usize = 24;
/// A line that spans more than this many times the costs at stake would lose their digits in the fast kernel.
const STEEP: f64 = 1e3;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    /// Each window has at most one label.
    One,
    /// At most two.
    Two,
    Slide,
    Steep,
}

/// One line of an edge's cost, for one direction.
#[derive(Clone, Copy, Debug)]
struct Pull {
    method: Method,
    /// Where the lists of the windows' first ranks, and of their ends, start.
    ranks: [usize; 2],
    /// As a function of the target's value less the source's.
    line: Piece,
    /// The line's height between the first values of the two faces.
    base: f64,
}

#[derive(Debug, Default)]
pub(super) struct Wiring {
    /// By label, in the order of the node's: its face's own cost. Infinite for a label that was deleted.
    pub costs: Buffer<f64>,
    /// By label: how far its low end, and its high end, lie above the face's first value.
    positions: [Buffer<f64>; 2],
    is_exact: bool,
    /// By side, in the order of the problem's.
    pulls: Jagged<Pull>,
    ranks: Buffer<u32>,
    /// The lists of ranks that the current side has so far, by what they count.
    listed: Buffer<(Reach, usize)>,
    lines: Buffer<Piece>,
}

/// Counts the source labels from which the target's value less the source's can be, or must be, `least` or more.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Reach {
    least: i64,
    must: bool,
}

impl Wiring {
    /// `scale` is the size of the costs that the search has to tell apart.
    pub fn build(&mut self, problem: &Problem, costs: &Jagged<Piece>, node: &Node, scale: f64, watch: &Watch) -> Step {
        self.is_exact = node.is_exact();
        self.costs.clear();
        self.positions.iter_mut().for_each(Buffer::clear);
        self.pulls.clear();
        self.ranks.clear();
        for face in 0..problem.faces() {
            let (labels, mut own) = (&node.labels[face], &costs[problem.own_term(face)]);
            let cheapest = |label: &Interval| {
                own = &own[own.iter().take_while(|piece| piece.hi < label.lo).count()..];
                let pieces = own.iter().take_while(|piece| piece.lo <= label.hi);
                pieces.fold(f64::INFINITY, |least, piece| least.min(piece.on(piece.range().meet(*label)).least))
            };
            self.costs.extend(labels.iter().map(cheapest), watch)?;
            self.positions[0].extend(labels.iter().map(|label| (label.lo - labels[0].lo) as f64), watch)?;
            if !self.is_exact {
                self.positions[1].extend(labels.iter().map(|label| (label.hi - labels[0].lo) as f64), watch)?;
            }
            for side in &problem.sides[face] {
                self.list_lines(problem, costs, node, side.term as usize, watch)?;
                self.listed.clear();
                for k in 0..self.lines.len() {
                    let line = if (side.neighbour as usize) < face { self.lines[k] } else { self.lines[k].mirrored() };
                    self.add_pulls(line, [&node.labels[side.neighbour as usize], labels], scale, watch)?;
                }
                self.pulls.close(watch)?;
            }
        }
        Ok(())
    }

    /// A concave stretch is the least of its lines, so they can all have its range, and share their ranks.
    fn list_lines(
        &mut self,
        problem: &Problem,
        costs: &Jagged<Piece>,
        node: &Node,
        term: usize,
        watch: &Watch,
    ) -> Step {
        let (range, lattice) = (node.ranges[term], problem.terms[term].lattice);
        let pieces = curve::touching(&costs[term], range);
        self.lines.clear();
        if lattice.step > 1 && lattice.values(range).len() <= FEW_MULTIPLES {
            let points = lattice.values(range).map(|x| Piece::point(x, curve::value(pieces, x)));
            self.lines.extend(points, watch)?;
            self.lines.retain(|point| point.least < f64::INFINITY);
            return Ok(());
        }
        self.lines.reserve(pieces.len(), watch)?;
        for run in curve::concave_runs(pieces) {
            let first = run.iter().position(|piece| piece.lo < piece.hi).unwrap_or(0);
            let last = run.iter().rposition(|piece| piece.lo < piece.hi).unwrap_or(0);
            let shared = curve::hull(&run[first..=last]).meet(range);
            run.iter().for_each(|piece| self.lines.put(if piece.lo == piece.hi { *piece } else { piece.on(shared) }));
        }
        Ok(())
    }

    fn add_pulls(&mut self, line: Piece, lists: [&[Interval]; 2], scale: f64, watch: &Watch) -> Step {
        let is_exact = self.is_exact;
        let (can, must) = (|least| Reach { least, must: is_exact }, |least| Reach { least, must: true });
        let whole = [must(line.hi + 1), can(line.lo)];
        if is_exact || line.lo == line.hi || line.slope == 0.0 {
            let line = if line.lo == line.hi { Piece::point(line.lo, line.least) } else { line };
            return self.add_pull(line, whole, lists, scale, watch);
        }
        // Two buckets that can be at the line's cheaper end pay its least. Others pay for their nearest ends.
        let (flat, sloped) = match line.slope < 0.0 {
            true => ([whole[0], can(line.hi)], [can(line.hi), whole[1]]),
            false => ([must(line.lo + 1), whole[1]], [whole[0], must(line.lo + 1)]),
        };
        self.add_pull(Piece::point(line.cheaper_end(), line.least), flat, lists, scale, watch)?;
        self.add_pull(line, sloped, lists, scale, watch)
    }

    fn add_pull(
        &mut self,
        line: Piece,
        ends: [Reach; 2],
        [sources, targets]: [&[Interval]; 2],
        scale: f64,
        watch: &Watch,
    ) -> Step {
        let ranks = [self.rank(ends[0], sources, targets, watch)?, self.rank(ends[1], sources, targets, watch)?];
        let [from, to] = ranks.map(|start| &self.ranks[start..][..targets.len()]);
        let widest = from.iter().zip(to).fold(0, |widest, (from, to)| widest.max(to - from));
        let span = |labels: &[Interval]| (labels[labels.len() - 1].hi - labels[0].lo) as f64;
        let method = match widest {
            0 => return Ok(()),
            1 if line.slope == 0.0 => Method::One,
            2 if line.slope == 0.0 => Method::Two,
            _ if line.slope.abs() * (span(sources) + span(targets)) > STEEP * scale => Method::Steep,
            _ => Method::Slide,
        };
        self.pulls.items.push(Pull { method, ranks, line, base: line.at(targets[0].lo - sources[0].lo) }, watch)
    }

    /// Where the list of this reach's counts starts, with one count for each target.
    fn rank(&mut self, reach: Reach, sources: &[Interval], targets: &[Interval], watch: &Watch) -> Step<usize> {
        if let Some(&(_, start)) = self.listed.iter().rev().take(8).find(|(listed, _)| *listed == reach) {
            return Ok(start);
        }
        let start = self.ranks.len();
        self.listed.push((reach, start), watch)?;
        let source = |label: &Interval| (if reach.must { label.hi } else { label.lo }) + reach.least;
        let target = |label: &Interval| if reach.must { label.lo } else { label.hi };
        let skipped = targets.partition_point(|label| target(label) < source(&sources[0]));
        self.ranks.resize(start + skipped, 0, watch)?;
        self.ranks.resize(start + targets.len(), sources.len() as u32, watch)?;
        let (ranks, mut i, mut j) = (&mut self.ranks[start..], 0, skipped);
        while let (Some(x), Some(y), Some(rank)) = (sources.get(i), targets.get(j), ranks.get_mut(j)) {
            let counts = source(x) <= target(y);
            *rank = i as u32 + u32::from(counts);
            (i, j) = (i + usize::from(counts), j + usize::from(!counts));
        }
        watch.spend(20 + 3 * (i + j))?;
        Ok(start)
    }

    /// Sets `out` to the message that one side of `face` brings, from the `notes` that its neighbour left.
    #[inline]
    pub fn pull(
        &self,
        kernel: Kernel,
        side: usize,
        labels: &Jagged<Interval>,
        [neighbour, face]: [usize; 2],
        notes: &[f64],
        out: &mut [f64],
        table: &mut Table,
    ) {
        out.fill(f64::INFINITY);
        for pull in &self.pulls[side] {
            let [from, to] = pull.ranks.map(|start| &self.ranks[start..][..out.len()]);
            match pull.method {
                Method::One => kernel.take_first(out, notes, from, to, pull.base),
                Method::Two => {
                    kernel.take_first(out, notes, from, to, pull.base);
                    kernel.take_last(out, notes, from, to, pull.base);
                }
                Method::Slide => {
                    let ends = [pull.line.slope >= 0.0, pull.line.slope < 0.0]
                        .map(|high| &self.positions[usize::from(high && !self.is_exact)]);
                    let line = Line { base: pull.base, slope: pull.line.slope, positions: &ends[1][labels.span(face)] };
                    kernel.slide(out, [notes, &ends[0][labels.span(neighbour)]], [from, to], line, &mut table.minima);
                }
                Method::Steep => slide_steep(
                    out,
                    notes,
                    [from, to],
                    &pull.line,
                    [&labels[neighbour], &labels[face]],
                    &mut table.queue,
                ),
            }
        }
    }
}

/// Room for the work on one message.
#[derive(Debug, Default)]
pub(super) struct Table {
    minima: Buffer<f64>,
    queue: Buffer<u32>,
}

impl Table {
    pub fn fit(&mut self, labels: usize, watch: &Watch) -> Step {
        self.minima.grow_to(labels + 17, watch)?;
        self.queue.grow_to(labels, watch)
    }
}

/// The sliding minimum with a queue, which compares labels by their exact distance and so loses no digits.
fn slide_steep(
    out: &mut [f64],
    notes: &[f64],
    [from, to]: [&[u32]; 2],
    line: &Piece,
    [sources, targets]: [&[Interval]; 2],
    queue: &mut [u32],
) {
    let source = |i: u32| if line.slope < 0.0 { sources[i as usize].lo } else { sources[i as usize].hi };
    let (mut head, mut tail, mut next) = (0, 0, 0);
    for (j, out) in out.iter_mut().enumerate() {
        while next < to[j] {
            while let Some(&last) = queue[head..tail].last()
                && notes[next as usize] <= notes[last as usize] + line.slope * (source(next) - source(last)) as f64
            {
                tail -= 1;
            }
            (queue[tail], tail, next) = (next, tail + 1, next + 1);
        }
        head += queue[head..tail].iter().take_while(|&&i| i < from[j]).count();
        if let Some(&i) = queue[head..tail].first() {
            let target = if line.slope < 0.0 { targets[j].hi } else { targets[j].lo };
            *out = out.min(notes[i as usize] + line.at(target - source(i)));
        }
    }
}
