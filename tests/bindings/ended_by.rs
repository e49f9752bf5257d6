//! The header's GRIDFLOW_ENDED_BY_ constants equal the core's `EndedBy`, which the C interface casts to an integer.

use crate::{files, header};
use gridflow::EndedBy;

const PREFIX: &str = "#define GRIDFLOW_ENDED_BY_";
const METHODS: [(&str, EndedBy); 11] = [
    ("NO_SEARCH", EndedBy::NoSearch),
    ("DUAL_ASCENT", EndedBy::DualAscent),
    ("ONE_STAGE", EndedBy::OneStage),
    ("SERIAL_RECURSION", EndedBy::SerialRecursion),
    ("TWO_ROWS", EndedBy::TwoRows),
    ("RELAXATION", EndedBy::Relaxation),
    ("MESSAGE_PASSING", EndedBy::MessagePassing),
    ("ZONES", EndedBy::Zones),
    ("SWEEP", EndedBy::Sweep),
    ("BRANCHING", EndedBy::Branching),
    ("EXACT_PROOF", EndedBy::ExactProof),
];

#[test]
fn the_constants_have_the_values_of_the_enum() {
    let header = files::read(header::PATH);
    let constants: Vec<_> = header.lines().filter_map(|line| line.strip_prefix(PREFIX)).collect();
    assert_eq!(constants, METHODS.map(|(name, method)| format!("{name} {}", method as i32)));
}
