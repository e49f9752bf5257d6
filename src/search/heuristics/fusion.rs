//! Combines two answers. Where they differ in regions that share no edge, each region can take the cheaper one.
//!
//! Over a long horizon, a decoding is seldom right everywhere at once, but often right somewhere.

use crate::faces::{ByFace, FaceId, Problem};
use crate::math::sets::{find, unite};
use crate::mechanism::Mechanism;
use crate::runtime::{Monitor, Step};
use crate::search::incumbent::Incumbent;

/// What each of the two answers pays in a region.
#[derive(Clone, Copy, Debug, Default)]
struct ComponentCosts {
    incumbent: f64,
    candidate: f64,
}

impl ComponentCosts {
    fn favours_candidate(&self) -> bool {
        self.candidate < self.incumbent
    }
}

#[derive(Debug, Default)]
pub(super) struct Fusion {
    /// By face: toward the leader of its region.
    components: ByFace<u32>,
    /// By leader.
    costs: ByFace<ComponentCosts>,
    fused: ByFace<i64>,
}

impl Fusion {
    /// Gives the incumbent what is better in `candidate`, and returns about what the candidate costs.
    pub fn offer(
        &mut self,
        problem: &Problem,
        candidate: &ByFace<i64>,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<f64> {
        if !monitor.may_use(Mechanism::Fusion) {
            best.offer(problem, candidate);
            return Ok(problem.cost(candidate));
        }
        self.price_components(problem, &best.values, candidate, monitor)?;
        let cost = if best.is_feasible() {
            best.cost + self.costs.iter().map(|component| component.candidate - component.incumbent).sum::<f64>()
        } else {
            problem.cost(candidate)
        };

        if self.costs.iter().any(ComponentCosts::favours_candidate) {
            let cheaper = |face: FaceId| {
                let component = self.costs[representative_of(face, &mut self.components)];
                if component.favours_candidate() { candidate[face] } else { best.values[face] }
            };
            self.fused.clear();
            self.fused.extend(problem.face_ids().map(cheaper), monitor)?;
            best.offer(problem, &self.fused);
        }
        Ok(cost)
    }

    fn price_components(
        &mut self,
        problem: &Problem,
        incumbent: &ByFace<i64>,
        candidate: &ByFace<i64>,
        monitor: &Monitor,
    ) -> Step {
        let differs = |face: FaceId| incumbent[face] != candidate[face];
        self.components.clear();
        self.components.extend(problem.face_ids().map(u32::from), monitor)?;
        for term in problem.terms.iter().filter(|term| differs(term.from) && differs(term.to)) {
            unite(&mut self.components, [term.from, term.to].map(u32::from));
        }

        self.costs.reset(problem.faces(), ComponentCosts::default(), monitor)?;
        for (index, term) in problem.terms.enumerated() {
            if let Some(face) = [term.to, term.from].into_iter().find(|&face| differs(face)) {
                let component = &mut self.costs[representative_of(face, &mut self.components)];
                component.incumbent += problem.term_cost(index, incumbent);
                component.candidate += problem.term_cost(index, candidate);
            }
            monitor.spend(12)?;
        }
        Ok(())
    }
}

/// The face that stands for the whole region of `face`.
#[inline]
fn representative_of(face: FaceId, components: &mut ByFace<u32>) -> FaceId {
    find(components, face.into()).into()
}
