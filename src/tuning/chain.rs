//! The dynamic programs for two rows.

// The dynamic program for a chain.

/// Pruning costs more than it saves while the curves have about so few pieces.
pub const UNPRUNED_PIECES: usize = 40;
/// Under the caller's cutoff or start, curves of up to so many pieces show that a beam would not lower it by much.
pub const GUIDED_PIECES: usize = 128;
/// A search for a good answer, rather than the best, keeps so many pieces for each face.
pub const BEAM_WIDTH: usize = 6;
/// It credits stock with this share of the setups that it seems to save. With all, its own mistakes would feed back.
pub const STOCK_CREDIT_SHARE: f64 = 0.8;
/// At first one setup falls on few units, so it gives only half of that after so many faces.
pub const FACES_TO_HALF_CREDIT: f64 = 20.0;
/// The cost-to-go is thinned to so many corners, so that a step takes constant time.
pub const COST_TO_GO_CORNERS: usize = 20;
/// What thinning loses adds up along a chain, so a longer one gets a corner for so many faces,
pub const FACES_PER_CORNER: usize = 5;
/// up to so many.
pub const MOST_COST_TO_GO_CORNERS: usize = 60;
/// Up to so many faces, the ceiling prunes well enough, and curves get no tails.
pub const LONGEST_CHAIN_WITHOUT_TAILS: usize = 500;
/// The core of a curve first has so many pieces each time that the chain's length doubles.
pub const CORE_PIECES_PER_DOUBLING: usize = 5;
/// After an answer through a tail, it gets so many times more.
pub const CORE_GROWTH: usize = 4;
/// Each tail has one corner for so many pieces of the core.
pub const CORE_PIECES_PER_TAIL_CORNER: usize = 8;
/// Beyond so many pairs of a curve's piece and an edge's, the zones do better: their outlook knows the setups.
pub const MOST_PIECE_PAIRS: usize = 6000;
/// A quick solve gives up beyond so many pieces for each face, where labels do better,
pub const QUICK_PIECES_PER_FACE: usize = 400;
/// plus so many, because a short chain is cheap even with long curves.
pub const QUICK_PIECES_PER_CHAIN: usize = 20_000;
/// The curves may take one part in so many of the memory limit, which leaves their buffer room to double.
pub const CHAIN_MEMORY_PARTS: usize = 3;

// The program for a chain with different packs.

/// Its outlook guesses that the packs cost at most this share of what convex hulls hide.
pub const RELAXED_CEILING_MARGIN_SHARE: f64 = 0.25;
/// The first pass keeps the values within a leeway of the best, which is at least this share of the bound.
pub const FIRST_MARGIN_SHARE: f64 = 1e-6;
/// In a later one, it is this share of the gap. A proof's work grows as about the square of the gap.
pub const SECOND_MARGIN_SHARE: f64 = 0.1;
/// Where that leaves none, the leeway grows so many times, up to so often.
pub const MARGIN_GROWTH: f64 = 4.0;
pub const MOST_MARGIN_GROWTHS: usize = 24;
/// It shrinks to this share at each face.
pub const MARGIN_DECAY: f64 = 0.95;
/// Pieces that are so many packs apart are crossed one run at a time, which skips the multiples between them.
pub const PACKS_BETWEEN_RUNS: i64 = 4;
/// It gives up at a curve with more pieces than this.
pub const MOST_PACKED_PIECES: usize = 200_000;
