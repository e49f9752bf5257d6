//! Reads an answer out of the messages: face by face, the label that is best beside those already chosen.

use crate::faces::{OUTER, Problem};
use crate::math::{Interval, Piece, curve};
use crate::runtime::{Buffer, Jagged, Step, Watch};
use crate::search::node::Node;

#[derive(Debug, Default)]
pub(crate) struct Decoder {
    /// A value within each chosen label. Together they need not be a flow.
    pub values: Buffer<i64>,
    /// By term: the line of its true cost that the chosen labels would pay.
    pub lines: Buffer<Piece>,
    chosen: Buffer<Interval>,
    scores: Buffer<f64>,
}

impl Decoder {
    /// `own_costs` is by label, and `costs` are the reduced ones that the messages were passed on.
    pub fn decode(
        &mut self,
        problem: &Problem,
        costs: &Jagged<Piece>,
        node: &Node,
        own_costs: &[f64],
        watch: &Watch,
    ) -> Step {
        self.chosen.clear();
        self.chosen.reserve(problem.faces(), watch)?;
        for face in 0..problem.faces() {
            let (labels, earlier) = (&node.labels[face], &problem.neighbours[face][..problem.earlier_count(face)]);
            self.scores.assign(&own_costs[node.labels.span(face)], watch)?;
            for messages in node.notes[face].chunks(labels.len()).skip(earlier.len()) {
                self.scores.iter_mut().zip(messages).for_each(|(score, message)| *score += message);
            }
            let reach = earlier.iter().fold(Interval::new(i64::MIN, i64::MAX), |reach, neighbour| {
                reach.meet(self.chosen[neighbour.face as usize].plus(node.ranges[neighbour.term as usize]))
            });
            let first = labels.partition_point(|label| label.hi < reach.lo);
            // At a dead end, a label near the reach lets the rest go on, and leaves something to repair.
            let mut best = (f64::INFINITY, first.min(labels.len() - 1));
            for k in (first..labels.len()).take_while(|&k| labels[k].lo <= reach.hi) {
                let mut score = self.scores[k];
                for neighbour in earlier {
                    if score < best.0 {
                        let (term, apart) =
                            (neighbour.term as usize, labels[k].minus(self.chosen[neighbour.face as usize]));
                        score += cheapest(&costs[term], problem.terms[term].lattice.narrow(apart));
                    }
                }
                best = if score < best.0 { (score, k) } else { best };
            }
            self.chosen.put(labels[best.1]);
            watch.spend(30 + 4 * labels.len())?;
        }
        self.values.clear();
        self.values.extend(self.chosen.iter().map(|label| label.hi), watch)
    }

    /// Fills `lines` for the last decoding.
    pub fn choose_lines(&mut self, problem: &Problem, costs: &Jagged<Piece>, watch: &Watch) -> Step {
        self.lines.clear();
        for (k, term) in problem.terms.iter().enumerate() {
            let to = self.chosen[term.to as usize];
            let range = if term.from == OUTER { to } else { to.minus(self.chosen[term.from as usize]) };
            let best = curve::within(&costs[k], range).min_by(|a, b| a.least.total_cmp(&b.least));
            let x = best.map_or(range.lo, |piece| piece.cheaper_end());
            let nearest = problem.costs[k].partition_point(|piece| piece.hi < x).min(problem.costs[k].len() - 1);
            let piece = problem.costs[k][nearest];
            // A line lies above the rest of its concave stretch, so it may stand for all of it.
            let run = curve::concave_stretches(&problem.costs[k]).map(curve::hull).find(|run| run.contains(piece.lo));
            self.lines.push(run.filter(|_| piece.lo < piece.hi).map_or(piece, |run| piece.on(run)), watch)?;
            watch.spend(30 + 4 * problem.costs[k].len())?;
        }
        Ok(())
    }
}

#[inline]
fn cheapest(curve: &[Piece], range: Interval) -> f64 {
    if range.is_point() { curve::value(curve, range.lo) } else { curve::least(curve::within(curve, range)) }
}
