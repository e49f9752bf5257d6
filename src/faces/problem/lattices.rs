//! Carries order multiples from edges to faces.
//!
//! When a row's down arcs share a multiple, each of its faces is a multiple too. The edges then need no
//! rule of their own, and the faces have few values.

use crate::faces::{OUTER, Problem};
use crate::math::Lattice;
use crate::runtime::{Step, Watch};

impl Problem {
    /// Returns false if the multiples contradict each other.
    pub(super) fn spread_lattices(&mut self, watch: &Watch) -> Step<bool> {
        if self.terms.iter().all(|term| term.lattice == Lattice::ALL) {
            return Ok(true);
        }
        let count = self.terms.len();
        for k in (0..count).chain((0..count).rev()).chain(0..count) {
            let edge = self.terms[k];
            if edge.from == OUTER || edge.lattice == Lattice::ALL {
                continue;
            }
            for (source, target, step) in
                [(edge.from, edge.to, edge.lattice), (edge.to, edge.from, edge.lattice.negated())]
            {
                let (source, target) = (self.own_term(source as usize), self.own_term(target as usize));
                let Some(lattice) = self.terms[target].lattice.meet(self.terms[source].lattice.plus(step)) else {
                    return Ok(false);
                };
                self.terms[target].lattice = lattice;
                self.ranges[target] = lattice.narrow(self.ranges[target]);
                if self.ranges[target].is_empty() {
                    return Ok(false);
                }
            }
            watch.spend(100)?;
        }
        for k in 0..count {
            let edge = self.terms[k];
            let [from, to] = [edge.from, edge.to].map(|face| self.terms[self.own_term(face as usize)].lattice);
            let implied = to.plus(from.negated());
            if edge.from != OUTER && implied.meet(edge.lattice) == Some(implied) {
                self.terms[k].lattice = Lattice::ALL;
            }
            watch.spend(30)?;
        }
        Ok(true)
    }
}
