//! Disjoint sets (union-find), as an array in which each member points toward its set's *leader*. A leader points to
//! itself.

/// Finds the leader of a member's set, and halves the path to the leader on the way.
pub(crate) fn find(leaders: &mut [u32], mut member: u32) -> u32 {
    while leaders[member as usize] != member {
        leaders[member as usize] = leaders[leaders[member as usize] as usize];
        member = leaders[member as usize];
    }
    member
}

/// Whether the two members given to [`unite`] were in different sets, or already in the same one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Union {
    OfTwoSets,
    WithinOneSet,
}

/// Joins the sets of two members. The lower of the two leaders leads the joined set.
pub(crate) fn unite(leaders: &mut [u32], members: [u32; 2]) -> Union {
    let [a, b] = members.map(|member| find(leaders, member));
    leaders[a.max(b) as usize] = a.min(b);
    if a == b { Union::WithinOneSet } else { Union::OfTwoSets }
}
