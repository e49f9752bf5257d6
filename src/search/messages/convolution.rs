//! Everything about a node's messages that stays the same from pass to pass.
//!
//! A message is the least of `note(x) + cost(y - x)` over the neighbour's labels `x`. For one line of the
//! cost, the labels `x` that can reach `y` are a window of the sorted list. Its ends, the ranks, are worked
//! out once here, and a pass then only slides minima along them.

use crate::faces::Problem;
use crate::math::{Interval, Piece, curve};
use crate::runtime::{Buffer, Jagged, Step, Watch};
use crate::search::messages::index::LabelIndex;
use crate::search::messages::kernel::{Kernel, Line};
use crate::search::node::Node;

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
    /// The windows are of any length, but hardly overlap.
    Scan,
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
pub(crate) struct Wiring {
    /// By label, in the order of the node's: its face's own cost. Infinite for a label that was deleted.
    pub costs: Buffer<f64>,
    /// By label: how far its low end, and its high end, lie above the face's first value.
    positions: [Buffer<f64>; 2],
    is_exact: bool,
    /// By side of the face that the message comes from, in the order of the problem's.
    pulls: Jagged<Pull>,
    ranks: Buffer<u32>,
    /// The lists of ranks that the current side has so far, by what they count.
    listed: Buffer<(Reach, usize)>,
    lines: Buffer<Piece>,
    index: LabelIndex,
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
        self.is_exact = node.is_exact;
        for list in [&mut self.costs].into_iter().chain(&mut self.positions[..2 - usize::from(node.is_exact)]) {
            list.clear();
            list.reserve(node.label_count(), watch)?;
        }
        self.pulls.clear();
        self.pulls.items.reserve(3 * problem.neighbours.items.len(), watch)?;
        // The first list is all zeros, and serves every window that starts at the first label.
        self.ranks.clear();
        self.ranks.reserve(8 * node.label_count(), watch)?;
        self.ranks.resize(node.longest_list(), 0, watch)?;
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
            self.index.build(labels, watch)?;
            for neighbour in &problem.neighbours[face] {
                self.list_lines(problem, costs, node, neighbour.term as usize, watch)?;
                self.listed.clear();
                for k in 0..self.lines.len() {
                    let line = if neighbour.face as usize > face { self.lines[k] } else { self.lines[k].mirrored() };
                    self.add_pulls(line, [labels, &node.labels[neighbour.face as usize]], scale, watch)?;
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
        for run in curve::concave_stretches(pieces) {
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
        let to = self.rank(ends[1], sources, targets, watch)?;
        let ranks = [self.rank(ends[0], sources, targets, watch)?, to];
        let [from, to] = ranks.map(|start| &self.ranks[start..][..targets.len()]);
        let widest = match line.slope == 0.0 {
            true => from.iter().zip(to).fold(0, |widest, (from, to)| widest.max(to - from)),
            false => to[to.len() - 1] - from[0],
        };
        let span = |labels: &[Interval]| (labels[labels.len() - 1].hi - labels[0].lo) as f64;
        let method = match widest {
            0 => return Ok(()),
            1 if line.slope == 0.0 => Method::One,
            2 if line.slope == 0.0 => Method::Two,
            _ if line.lo == line.hi => Method::Scan,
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
        let (first, last) = (targets[0], targets[targets.len() - 1]);
        if last.hi - reach.least < sources[0].lo {
            return Ok(0);
        }
        let (start, index) = (self.ranks.len(), &self.index);
        self.ranks.resize(start + targets.len(), sources.len() as u32, watch)?;
        let (earlier, ranks) = self.ranks.split_at_mut(start);
        let next =
            self.listed.iter().rev().take(8).find(|(listed, _)| self.is_exact && listed.least + 1 == reach.least);
        if first.lo - reach.least >= sources[sources.len() - 1].hi {
            // Every source counts.
        } else if let Some(&(_, looser)) = next {
            // Only the last source that counted for one less can drop out.
            for ((rank, &count), target) in ranks.iter_mut().zip(&earlier[looser..]).zip(targets) {
                let last = sources[count.saturating_sub(1) as usize].lo;
                *rank = count - u32::from((count > 0) & (last + reach.least > target.lo));
            }
        } else if !reach.must || self.is_exact {
            ranks
                .iter_mut()
                .zip(targets)
                .for_each(|(rank, target)| *rank = index.starting_by(sources, target.hi - reach.least));
        } else {
            ranks
                .iter_mut()
                .zip(targets)
                .for_each(|(rank, target)| *rank = index.ending_by(sources, target.lo - reach.least));
        }
        self.listed.push((reach, start), watch)?;
        watch.spend(20 + 2 * targets.len())?;
        Ok(start)
    }

    /// Sets `out` to the message that `face` gets from the `notes` on a `side` of its neighbour.
    #[inline]
    pub fn pull(
        &self,
        kernel: Kernel,
        slot: usize,
        labels: &Jagged<Interval>,
        [neighbour, face]: [usize; 2],
        [notes, out]: [&mut [f64]; 2],
        table: &mut Table,
    ) {
        out.fill(f64::INFINITY);
        for pull in &self.pulls[slot] {
            let [from, to] = pull.ranks.map(|start| &self.ranks[start..][..out.len()]);
            match pull.method {
                Method::One => kernel.take_first(out, notes, from, to, pull.base),
                Method::Two | Method::Scan => {
                    kernel.take_first(out, notes, from, to, pull.base);
                    kernel.take_last(out, notes, from, to, pull.base);
                    if pull.method == Method::Scan {
                        for ((out, &from), &to) in
                            out.iter_mut().zip(from).zip(to).filter(|((_, from), to)| **to - **from > 2)
                        {
                            *out = notes[from as usize..to as usize]
                                .iter()
                                .fold(*out, |least, note| least.min(note + pull.base));
                        }
                    }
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
pub(crate) struct Table {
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
