//! Lists the moves by which labels pass from face to face, on grids where paths in a few directions reach every label.
//!
//! There are two such kinds of grid, both without capacities. `docs/method/labels.md` gives the proofs.

use super::Move;
use crate::faces::dual_graph::{DualGraph, GraphEdge};
use crate::faces::ids::GraphFaceId;
use crate::model::Layout;
use crate::runtime::{Buffer, Jagged, Monitor, Step};

/// The kinds of path through the dual graph that are enough to reach every exact label.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SufficientPaths {
    /// Paths go only up and to the left. Such paths suffice if the grid has one source, and only forward and down arcs.
    UpAndLeft,
    /// Paths go down and then up, and sideways freely. Such paths suffice if all sources are in the top row.
    DownThenUp,
    /// Any path may be needed, or the grid has few labels even if all paths are tried.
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

/// The direction in which a move goes from one face to the next, in the upright grid.
#[derive(Clone, Copy)]
enum MoveDirection {
    Up,
    Down,
    Left,
    Right,
}

/// Lists the moves of the fewest paths that suffice under concave costs, in the order in which to make them. The list
/// stays empty if any path may be needed.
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

    // The edges of an even level cross a row of vertices, so their moves go up or down. The moves of an odd level go
    // sideways.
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

/// Adds the move along an edge whose net flow is 0. A move into the outer face is left out, since that face is fixed.
fn add_move(edge: &GraphEdge, direction: MoveDirection, moves: &mut Buffer<Move>, monitor: &Monitor) -> Step {
    let crossing = match direction {
        MoveDirection::Up | MoveDirection::Right => Move { source: edge.from, target: edge.to, shift: -edge.offset },
        MoveDirection::Down | MoveDirection::Left => Move { source: edge.to, target: edge.from, shift: edge.offset },
    };
    monitor.spend(4)?;
    if crossing.target == GraphFaceId::OUTER { Ok(()) } else { moves.push(crossing, monitor) }
}
