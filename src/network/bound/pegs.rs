//! Pegging: the stock of a component that has many parents is divided among them.
//!
//! In the sum of all parents, one parent's early order can hide another's late one, which makes the bound weak. A *peg*
//! is the part of a component's supply that goes to one parent. It has a subproblem of its own, in which it meets that
//! parent's need, and pays a share of the component's setup cost in each period in which it receives anything.

use super::needs::Needs;
use crate::math::{greater, lesser};
use crate::network::problem::{ItemId, Problem, RowId};
use crate::runtime::{Buffer, IdJagged, Jagged, Monitor, Step};
use crate::tuning::network::{FEWEST_PEGGED_PARENTS, MOST_PEGS_PER_ITEM};

/// The part of a component's supply that goes to one parent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Peg {
    pub parent: ItemId,
    /// The least that a unit of the parent takes, on any row.
    pub usage: f64,
    /// About the share of the component that this parent takes.
    pub share: f64,
}

/// What each unit ordered on a row takes from a peg.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PegDraw {
    pub row: RowId,
    /// The peg's index among those of all components.
    pub peg: usize,
    pub quantity: f64,
}

/// The pegs of all components. A component with few parents has none.
#[derive(Debug, Default)]
pub(super) struct Pegs {
    pub of_component: IdJagged<ItemId, Peg>,
    /// The draws on each peg.
    pub draws: Jagged<PegDraw>,
    /// The draws of each row.
    pub draws_of_row: IdJagged<RowId, PegDraw>,
}

impl Pegs {
    pub fn of(problem: &Problem, monitor: &Monitor) -> Step<Self> {
        let mut pegs = Self::default();
        let most_pegs = MOST_PEGS_PER_ITEM * problem.items.len();
        for component in problem.items.ids() {
            monitor.spend(20 + 40 * problem.parents[component].len())?;
            let parents = problem.certain_parents(component);
            let count = parents.clone().count();
            if count >= FEWEST_PEGGED_PARENTS && pegs.count() + count <= most_pegs {
                for (parent, usage, draws) in parents {
                    let peg = pegs.count();
                    let share = lesser(usage * problem.scales[parent].rate / problem.scales[component].rate, 1.0);
                    pegs.of_component.items.push(Peg { parent, usage, share }, monitor)?;
                    let draws = draws.iter().map(|draw| PegDraw { row: draw.row, peg, quantity: draw.quantity });
                    pegs.draws.items.extend(draws, monitor)?;
                    pegs.draws.close(monitor)?;
                }
            }
            pegs.of_component.close(monitor)?;
        }

        let by_row = pegs.draws.items.iter().map(|&draw| (draw.row, draw));
        pegs.draws_of_row.group(problem.rows.len(), by_row, monitor)?;
        Ok(pegs)
    }

    /// The number of pegs of all components.
    pub fn count(&self) -> usize {
        self.of_component.items.len()
    }

    /// Each peg of a component, with its index among those of all components.
    #[inline]
    pub fn enumerated(&self, component: ItemId) -> impl Iterator<Item = (usize, &Peg)> {
        self.of_component.span(component).zip(&self.of_component[component])
    }
}

/// Writes how much of a component's stock is certain to belong to no peg at the end of each period. Returns the most of
/// its opening stock and receipts that pegs can take, which is their *free supply*.
///
/// Each unit that a parent takes is pegged to the latest supply that is there in time. Pegged stock then never exceeds
/// what the stock has above the lowest level at which any later draw may leave it.
pub(super) fn find_unpegged_stock(
    problem: &Problem,
    needs: &Needs,
    component: ItemId,
    unpegged: &mut Buffer<f64>,
    monitor: &Monitor,
) -> Step<f64> {
    unpegged.resize(problem.periods, 0.0, monitor)?;
    let mut after_later_draws = f64::INFINITY;
    let mut receipts = 0.0;
    for (cell, unpegged) in problem.cells_of(component).zip(unpegged.iter_mut()).rev() {
        let lowest = needs.cells[cell].lowest_stock;
        *unpegged = lesser(lowest, after_later_draws);
        after_later_draws = lesser(after_later_draws, greater(lowest, 0.0));
        receipts += greater(-problem.cells[cell].outflow, 0.0);
    }
    Ok(greater(problem.items[component].opening_stock - after_later_draws, 0.0) + receipts)
}

/// The indices of a peg's periods, in a buffer by peg and then by period.
#[inline]
pub(super) fn periods_of(problem: &Problem, peg: usize) -> std::ops::Range<usize> {
    peg * problem.periods..(peg + 1) * problem.periods
}
