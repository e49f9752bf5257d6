//! Counts which methods a test's solves have reached, so that a test of one method fails if another did the work.

use super::instance::{Instance, Solved};
use super::solver;
use gridflow::{EndedBy, Mechanism, Method, Solver};
use std::cell::RefCell;

/// What one solve reached.
struct Reached {
    ended_by: EndedBy,
    mechanisms: Vec<Mechanism>,
}

#[derive(Default)]
pub struct Coverage {
    solves: RefCell<Vec<Reached>>,
}

impl Coverage {
    /// Solves an instance on a new solver, and counts that solve.
    pub fn solve(&self, instance: &Instance) -> Solved {
        let mut solver = solver(Method::Automatic);
        let solved = instance.solve_on(&mut solver);
        self.count(&solver, solved.outcome.statistics.ended_by);
        solved
    }

    /// Counts the only solve that a solver has made.
    pub fn count(&self, solver: &Solver, ended_by: EndedBy) {
        let mechanisms = Mechanism::ALL.iter().copied().filter(|&mechanism| solver.has_used(mechanism)).collect();
        self.solves.borrow_mut().push(Reached { ended_by, mechanisms });
    }

    /// At least this percentage of the solves, and at least one, were ended by `method`.
    #[track_caller]
    pub fn assert_ended_by(&self, method: EndedBy, percent: usize) {
        self.assert_share(&format!("were ended by {method:?}"), percent, |solve| solve.ended_by == method);
    }

    /// At least this percentage of the solves, and at least one, used `mechanism`.
    #[track_caller]
    pub fn assert_used(&self, mechanism: Mechanism, percent: usize) {
        self.assert_share(&format!("used {mechanism:?}"), percent, |solve| solve.mechanisms.contains(&mechanism));
    }

    #[track_caller]
    fn assert_share(&self, what: &str, percent: usize, counts: impl Fn(&Reached) -> bool) {
        let solves = self.solves.borrow();
        let count = solves.iter().filter(|solve| counts(solve)).count();
        assert!(count > 0 && 100 * count >= percent * solves.len(), "only {count} of {} solves {what}", solves.len());
    }
}
