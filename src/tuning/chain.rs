//! The limits and rates of the dynamic programs for a chain of faces, in `search/chain/`.
//!
//! A *curve* here is the least cost up to a face, and its length is its number of linear pieces. A *quick solve* is
//! exact if the curves stay short, and otherwise ends with a beam search. See `docs/method/two-rows.md` for the rest.

// The plain program.

/// A quick solve starts to prune once a curve has more than this many pieces. On shorter curves, pruning costs more
/// than it saves.
pub const UNPRUNED_PIECES: usize = 40;
/// Where the edges have many pieces, as under a long price list, a curve may have this many for each of those before a
/// quick solve starts to prune. Even the best orders then give long curves, which pruning hardly shortens.
pub const UNPRUNED_PIECES_PER_LINE: usize = 4;
/// Under the caller's cutoff or start, a quick solve skips the beam search while the pruned curves have at most this
/// many pieces. Such short curves show that a beam search would not lower the ceiling by much.
pub const GUIDED_PIECES: usize = 128;
/// A beam search, which looks for a good answer rather than the best, keeps about this many pieces at each face.
pub const BEAM_WIDTH: usize = 6;
/// A beam search credits stock with this share of the setups that the stock seems to save. With the full amount, the
/// search's own mistakes would feed back into the credit.
pub const STOCK_CREDIT_SHARE: f64 = 0.8;
/// A beam search's credit for stock rises from 0, and reaches half of its full share after this many faces. At the
/// start of a chain one setup falls on few units, which overstates what each unit saves.
pub const FACES_TO_HALF_CREDIT: f64 = 20.0;
/// On a short chain, the convex cost-to-go is thinned to this many corners, so that each of its steps takes constant
/// time.
pub const COST_TO_GO_CORNERS: usize = 20;
/// On a longer chain, the convex cost-to-go keeps one corner for every this many faces of the chain, because what
/// thinning loses adds up along the chain.
pub const FACES_PER_CORNER: usize = 5;
/// The convex cost-to-go is thinned to at most this many corners, however long the chain is.
pub const MOST_COST_TO_GO_CORNERS: usize = 60;
/// The curves of a chain with at most this many faces get no tails, because the ceiling prunes them well enough.
pub const LONGEST_CHAIN_WITHOUT_TAILS: usize = 500;
/// In the first pass with tails, a curve's core has this many pieces for each doubling of the chain's length.
pub const CORE_PIECES_PER_DOUBLING: usize = 5;
/// After a pass whose answer runs through a tail, the cores of the next pass have this many times the pieces.
pub const CORE_GROWTH: usize = 4;
/// Each tail has one corner for every this many pieces of its core, so that a wider core also gets finer tails.
pub const CORE_PIECES_PER_TAIL_CORNER: usize = 8;
/// A pass under a ceiling gives up once one face takes merges of more than this many pieces. The zones then do better,
/// because their cost-to-go counts the setups.
pub const MOST_MERGED_AT_A_FACE: usize = 25_000;
/// A pass of a quick solve may merge this many pieces for each piece of the chain's edges, on top of
/// `QUICK_PIECES_PER_CHAIN`. Orders with many multiples need far more, and are left to other methods.
pub const QUICK_MERGES_PER_PIECE: usize = 200;
/// An order's cost with at least this many pieces is crossed only from the stocks at which an order may pay.
pub const LEAST_PIECES_TO_SIFT: usize = 8;
/// A quick solve may keep this many pieces for each face of the chain, on top of `QUICK_PIECES_PER_CHAIN`. Beyond that
/// total the solve gives up, because message passing on labels does better.
pub const QUICK_PIECES_PER_FACE: usize = 400;
/// A quick solve may keep this many pieces on top of `QUICK_PIECES_PER_FACE` for each face, because a short chain is
/// cheap even with long curves.
pub const QUICK_PIECES_PER_CHAIN: usize = 20_000;
/// The curves of one pass may take the memory limit divided by this number, which leaves their buffer room to double.
/// The special case for one capacitated stage leaves the same room.
pub const CHAIN_MEMORY_PARTS: usize = 3;

// The program for a chain with different packs.

/// The relaxed cost-to-go is first built under a ceiling that guesses what the packs cost. The guess is this share of
/// what the convex hulls hide, which is the gap between their bound and a beam search's answer without packs.
pub const RELAXED_CEILING_MARGIN_SHARE: f64 = 0.25;
/// A beam search with packs keeps the values within a margin of the best at each face. The first search's margin is at
/// least this share of the chain's lower bound.
pub const FIRST_MARGIN_SHARE: f64 = 1e-6;
/// The margin of the second beam search with packs is at least this share of the gap between the best answer and the
/// lower bound. A better answer is worth that search, because a proof's work grows as about the square of the gap.
pub const SECOND_MARGIN_SHARE: f64 = 0.1;
/// Where the margin of a beam search with packs leaves a face no value, the margin grows by this factor.
pub const MARGIN_GROWTH: f64 = 4.0;
/// A beam search with packs tries at most this many ever wider margins at one face, and then ends with no answer.
pub const MOST_MARGIN_GROWTHS: usize = 24;
/// After each face, a margin that has grown is multiplied by this factor, until it is back at its starting size.
pub const MARGIN_DECAY: f64 = 0.95;
/// A curve is split into runs wherever two pieces lie more than about this many packs apart. An edge is crossed from
/// one run at a time, which skips the multiples between the runs.
pub const PACKS_BETWEEN_RUNS: i64 = 4;
/// On a problem that suits the integer search, the program for packs gives up once it has merged this many pieces.
pub const PACK_MERGES_BEFORE_INTEGER_SEARCH: usize = 100_000;
/// The program for packs gives up at a curve with more than this many pieces.
pub const MOST_PACKED_PIECES: usize = 200_000;
