//! A *transition* turns each zone of a layer into its *successors*, which are the candidates for the next layer.
//!
//! A face enters the frontier, the costs of some terms are added, and a face leaves. Each part imports only from those
//! listed before it:
//!
//! | part | what it does |
//! |---|---|
//! | [`stairs`] | describes the dead freight and the multiples that a term's curve leaves out |
//! | [`costs`] | restates the transition's terms as lines and stairs on the slots |
//! | [`elimination`] | takes the leaving face out of a zone, at its cheapest value |
//! | [`successors`] | takes one zone through the lines, the stairs and the elimination, and scores each successor |
//! | [`expansion`] | sets up each transition of a pass and its cost-to-go, and applies it to the zones of a layer |

mod costs;
mod elimination;
mod expansion;
mod stairs;
mod successors;

pub(super) use expansion::Expansion;
