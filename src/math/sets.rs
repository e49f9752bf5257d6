//! Disjoint sets, as an array in which each member points toward its set's leader.

/// The leader of a member's set. The path to it is halved on the way.
pub(crate) fn find(leaders: &mut [u32], mut member: u32) -> u32 {
    while leaders[member as usize] != member {
        leaders[member as usize] = leaders[leaders[member as usize] as usize];
        member = leaders[member as usize];
    }
    member
}

/// What uniting two members found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Union {
    OfTwoSets,
    WithinOneSet,
}

/// Joins the sets of two members.
pub(crate) fn unite(leaders: &mut [u32], members: [u32; 2]) -> Union {
    let [a, b] = members.map(|member| find(leaders, member));
    leaders[a.max(b) as usize] = a.min(b);
    if a == b { Union::WithinOneSet } else { Union::OfTwoSets }
}
