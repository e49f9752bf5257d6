//! The moves by which labels pass from face to face, where paths in a few directions reach all of them.
//!
//! There are two such cases, both without capacities. `docs/method.md` gives their proofs.

use super::Move;
use crate::faces::dual_graph::{DualGraph, GraphEdge};
use crate::faces::ids::GraphFaceId;
use crate::model::Layout;
use crate::runtime::{Buffer, Jagged, Monitor, Step};

/// The paths of faces that suffice.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SufficientPaths {
    /// With one source, and only forward and down arcs.
    UpAndLeft,
    /// With sources in the top row. These paths go sideways freely.
    DownThenUp,
    Any,
}

impl SufficientPaths {
    fn of(layout: &Layout) -> Self {
        if layout.has_limits || layout.has_rules || layout.has_up || layout.rows <= 2 {
            Self::Any
        } else if layout.has_one_source && !layout.has_backward && !layout.has_diagonal {
            Self::UpAndLeft
        } else if layout.sources_in_top_row && !layout.terminals_on_boundary {
            Self::DownThenUp
        } else {
            Self::Any
        }
    }
}

/// The way that a move crosses an edge.
#[derive(Clone, Copy)]
enum MoveDirection {
    Up,
    Down,
    Left,
    Right,
}

/// Lists, in order, the moves of the fewest paths that suffice under concave costs, or none if any path may be needed.
pub(super) fn list_moves(graph: &DualGraph, layout: &Layout, moves: &mut Buffer<Move>, monitor: &Monitor) -> Step {
    moves.clear();
    let paths = SufficientPaths::of(layout);
    if paths == SufficientPaths::Any {
        return Ok(());
    }

    let levels = 2 * layout.rows - 1;
    let by_level = graph.edges.enumerated().map(|(index, edge)| (edge.level as usize, index));
    let mut edges_by_level = Jagged::default();
    edges_by_level.group(levels, by_level, monitor)?;

    // An even level lies along a row of vertices, and is crossed vertically. An odd one is crossed sideways.
    let mut cross_level = |level: usize, vertically: MoveDirection| {
        let mut edges = edges_by_level[level].iter().map(|&index| &graph.edges[index]);
        if level.is_multiple_of(2) {
            return edges.try_for_each(|edge| add_move(edge, vertically, moves, monitor));
        }
        if paths == SufficientPaths::DownThenUp {
            edges.clone().try_for_each(|edge| add_move(edge, MoveDirection::Right, moves, monitor))?;
        }
        edges.rev().try_for_each(|edge| add_move(edge, MoveDirection::Left, moves, monitor))
    };
    if paths == SufficientPaths::DownThenUp {
        (0..levels).try_for_each(|level| cross_level(level, MoveDirection::Down))?;
    }
    (0..levels).rev().try_for_each(|level| cross_level(level, MoveDirection::Up))
}

/// Adds the move across an edge that has no net flow.
fn add_move(edge: &GraphEdge, direction: MoveDirection, moves: &mut Buffer<Move>, monitor: &Monitor) -> Step {
    let crossing = match direction {
        MoveDirection::Up | MoveDirection::Right => Move { source: edge.from, target: edge.to, shift: -edge.offset },
        MoveDirection::Down | MoveDirection::Left => Move { source: edge.to, target: edge.from, shift: edge.offset },
    };
    monitor.spend(4)?;
    if crossing.target == GraphFaceId::OUTER { Ok(()) } else { moves.push(crossing, monitor) }
}
