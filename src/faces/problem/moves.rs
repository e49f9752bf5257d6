//! The two directed label rules, for grids without capacities. `docs/method.md` gives their proofs.

use crate::faces::network::Edge;
use crate::faces::{Network, OUTER};
use crate::model::Layout;
use crate::runtime::{Buffer, Jagged, Step, Watch};

/// Each label of the network's face `source`, plus `shift`, is a label of `target`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub source: u32,
    pub target: u32,
    pub shift: i64,
}

/// Lists, in order, the moves of the narrowest directed rule that suits the grid, or none.
/// The caller drops them again if a cost turns out not to be concave.
pub(super) fn list_moves(network: &Network, layout: &Layout, moves: &mut Buffer<Move>, watch: &Watch) -> Step {
    moves.clear();
    if layout.has_limits || layout.has_rules || layout.has_up || layout.rows <= 2 {
        return Ok(());
    }
    // On an edge between rows, onward is to the right. On an edge along a row, it is upward.
    let mut add = |edge: &Edge, onward: bool| {
        let (source, target, shift) =
            if onward { (edge.from, edge.to, -edge.offset) } else { (edge.to, edge.from, edge.offset) };
        watch.spend(4)?;
        if target == OUTER { Ok(()) } else { moves.push(Move { source, target, shift }, watch) }
    };
    let is_one_tree = layout.has_one_source && !layout.has_backward && !layout.has_diagonal;
    if !is_one_tree && (layout.terminals_on_boundary || !layout.sources_in_top_row) {
        return Ok(());
    }
    let (mut levels, top) = (Jagged::default(), 2 * layout.rows - 1);
    levels.group(top, network.edges.iter().enumerate().map(|(k, edge)| (edge.level as usize, k)), watch)?;
    let passes =
        (0..top).map(|level| (level, false)).filter(|_| !is_one_tree).chain((0..top).rev().map(|level| (level, true)));
    for (level, upward) in passes {
        let edges = levels[level].iter().map(|&k| &network.edges[k]);
        if level % 2 == 0 {
            edges.clone().try_for_each(|edge| add(edge, upward))?;
        } else {
            edges.clone().filter(|_| !is_one_tree).try_for_each(|edge| add(edge, true))?;
            edges.rev().try_for_each(|edge| add(edge, false))?;
        }
    }
    Ok(())
}
