//! The typed indices of faces, edges and terms, and the collections that they index.
//!
//! Faces are numbered twice: once in the dual graph, and again in the problem, where faces whose difference is fixed
//! have been merged. The dual graph's edges between the same two merged faces add up to one term.

use crate::runtime::{IdBuffer, IdJagged, define_id};

define_id! {
    /// A face of the dual graph, before any are merged.
    pub(crate) struct GraphFaceId(u32);
}

define_id! {
    /// An edge of the dual graph.
    pub(crate) struct EdgeId(u32);
}

define_id! {
    /// A face of the problem, which stands for one or more faces of the dual graph.
    pub(crate) struct FaceId(u32);
}

define_id! {
    /// A term of the problem: either a face's own term, or the edge between two inner faces.
    pub(crate) struct TermId(u32);
}

impl GraphFaceId {
    /// The face around the grid. Its value is always 0.
    pub const OUTER: Self = Self(0);
}

impl EdgeId {
    /// A marker for no edge, which lies past the edges of every dual graph.
    pub const NONE: Self = Self(u32::MAX);
}

impl FaceId {
    /// The face around the grid, with every face that was merged into it. Its value is always 0.
    pub const OUTER: Self = Self(0);
}

/// One item for each face of the dual graph.
pub(crate) type ByGraphFace<T> = IdBuffer<GraphFaceId, T>;
/// One item for each edge of the dual graph.
pub(crate) type ByEdge<T> = IdBuffer<EdgeId, T>;
/// One item for each face of the problem.
pub(crate) type ByFace<T> = IdBuffer<FaceId, T>;
/// One item for each term of the problem.
pub(crate) type ByTerm<T> = IdBuffer<TermId, T>;
/// One list for each face of the problem.
pub(crate) type ListsByFace<T> = IdJagged<FaceId, T>;
/// One list for each term of the problem.
pub(crate) type ListsByTerm<T> = IdJagged<TermId, T>;
