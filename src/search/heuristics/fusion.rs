//! *Fusion* combines a candidate with the incumbent, by taking the cheaper of the two in each part where they differ.
//!
//! A *component* is a largest connected set of faces in which the two have different values. No edge joins two
//! components, so each component can choose alone. Over a long horizon, a decoding is seldom right everywhere at once,
//! but is often right somewhere.

use crate::faces::{ByFace, FaceId, Problem};
use crate::math::sets::{find, unite};
use crate::mechanism::Mechanism;
use crate::runtime::{Monitor, Step};
use crate::search::incumbent::Incumbent;

/// What the incumbent and the candidate each pay for the terms that touch one component.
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
    /// A union-find forest of the components. Each face points toward the representative of its component.
    components: ByFace<u32>,
    /// The costs of each component, stored at its representative face.
    costs: ByFace<ComponentCosts>,
    /// The combined values, in which each component has the cheaper of its two choices.
    fused: ByFace<i64>,
}

impl Fusion {
    /// Gives the incumbent each component that is cheaper in `candidate`. Returns the cost of the whole candidate, up
    /// to rounding.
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

    /// Finds the components in which the incumbent and the candidate differ, and adds up what each pays there.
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

/// The face that represents the component of `face`.
#[inline]
fn representative_of(face: FaceId, components: &mut ByFace<u32>) -> FaceId {
    find(components, face.into()).into()
}
