//! Combines two answers. Where they differ in regions that share no edge, each region can take the cheaper one.
//!
//! Over a long horizon, a decoding is seldom right everywhere at once, but often right somewhere.

use crate::faces::Problem;
use crate::math::sets::{find, unite};
use crate::runtime::{Buffer, Step, Watch};

#[derive(Debug, Default)]
pub(crate) struct Fusion {
    /// By face: toward the leader of its region.
    regions: Buffer<u32>,
    /// By leader: what each of the two answers pays in the region.
    costs: Buffer<[f64; 2]>,
    pub values: Buffer<i64>,
}

impl Fusion {
    /// Returns about how much more the second answer costs, and whether `values` takes any region from it.
    pub fn fuse(&mut self, problem: &Problem, answers: [&[i64]; 2], watch: &Watch) -> Step<(f64, bool)> {
        let differs = |face: u32| answers[0][face as usize] != answers[1][face as usize];
        self.regions.clear();
        self.regions.extend(0..problem.faces() as u32, watch)?;
        self.costs.reset(problem.faces(), [0.0; 2], watch)?;
        for term in problem.terms.iter().filter(|term| differs(term.from) && differs(term.to)) {
            unite(&mut self.regions, [term.from, term.to]);
        }
        for (k, term) in problem.terms.iter().enumerate() {
            if let Some(face) = [term.to, term.from].into_iter().find(|&face| differs(face)) {
                let costs = &mut self.costs[find(&mut self.regions, face) as usize];
                *costs = [0, 1].map(|answer| costs[answer] + problem.term_cost(k, answers[answer]));
            }
            watch.spend(12)?;
        }
        let excess = self.costs.iter().map(|[first, second]| second - first).sum();
        if self.costs.iter().all(|[first, second]| second >= first) {
            return Ok((excess, false));
        }
        let cheaper = |face: usize| {
            let [first, second] = self.costs[find(&mut self.regions, face as u32) as usize];
            answers[usize::from(second < first)][face]
        };
        self.values.clear();
        self.values.extend((0..problem.faces()).map(cheaper), watch)?;
        Ok((excess, true))
    }
}
