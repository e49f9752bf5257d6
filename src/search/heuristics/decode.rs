//! *Decoding* reads a label for each face out of the messages. Each face in turn takes the label that is cheapest
//! beside the labels already chosen.

use crate::faces::{ByFace, FaceId, ListsByTerm, Problem};
use crate::math::{Interval, Piece, curve};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::node::Node;

#[derive(Debug, Default)]
pub(super) struct Decoder {
    /// The label that was chosen for each face so far.
    chosen: ByFace<Interval>,
    /// For each label of the next face, the label's own cost plus the messages from later faces.
    costs_ahead: Buffer<f64>,
}

impl Decoder {
    /// Returns a label for each face. `own_costs` holds each label's own cost, and `costs` are the costs that the
    /// messages were passed on.
    pub fn decode(
        &mut self,
        problem: &Problem,
        costs: &ListsByTerm<Piece>,
        node: &Node,
        own_costs: &[f64],
        monitor: &Monitor,
    ) -> Step<&ByFace<Interval>> {
        self.chosen.clear();
        self.chosen.reserve(problem.faces(), monitor)?;
        for face in problem.face_ids() {
            self.costs_ahead.assign(&own_costs[node.labels.span(face)], monitor)?;
            node.add_later_messages(problem, face, &mut self.costs_ahead);
            let label = self.best_label(problem, costs, node, face);
            self.chosen.put(label);
            monitor.spend(30 + 4 * self.costs_ahead.len())?;
        }
        Ok(&self.chosen)
    }

    /// The label of `face` with the least sum of its cost ahead and its edges to the labels already chosen.
    #[inline]
    fn best_label(&self, problem: &Problem, costs: &ListsByTerm<Piece>, node: &Node, face: FaceId) -> Interval {
        let labels = &node.labels[face];
        let earlier = problem.earlier_neighbours(face);
        let reach = earlier.iter().fold(Interval::new(i64::MIN, i64::MAX), |reach, neighbour| {
            reach.meet(self.chosen[neighbour.face].plus(node.ranges[neighbour.term]))
        });
        let first = labels.partition_point(|label| label.hi < reach.lo);

        // If no label fits the chosen ones, the label nearest above their reach is taken, or else the last label. The
        // decoding can then go on, and leaves a candidate to repair.
        let mut best_label = first.min(labels.len() - 1);
        let mut least_cost = f64::INFINITY;
        for label in (first..labels.len()).take_while(|&label| labels[label].lo <= reach.hi) {
            let mut cost = self.costs_ahead[label];
            for neighbour in earlier {
                if cost < least_cost {
                    let term = neighbour.term;
                    let differences = labels[label].minus(self.chosen[neighbour.face]);
                    cost += least_within(&costs[term], problem.terms[term].lattice.narrow(differences));
                }
            }
            if cost < least_cost {
                least_cost = cost;
                best_label = label;
            }
        }
        labels[best_label]
    }
}

#[inline]
fn least_within(curve: &[Piece], range: Interval) -> f64 {
    if range.is_point() { curve::value(curve, range.lo) } else { curve::least(curve::within(curve, range)) }
}
