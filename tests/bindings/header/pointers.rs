//! Tells arrays from single outputs, which C writes alike and Fortran does not.

use super::parse::{Declared, Indirection};
use super::{Passing, Type, exceptions};

/// How the parameter at `position` is passed. A pointer that no rule covers needs an entry among the exceptions.
pub fn passing(function: &str, parameters: &[Declared], position: usize) -> Result<Passing, String> {
    let name = parameters[position].name;
    let exception = exceptions::POINTERS.iter().find(|&&(owner, pointer, _)| owner == function && pointer == name);

    exception.map(|&(_, _, passing)| passing).or_else(|| by_rule(parameters, position)).ok_or_else(|| {
        format!("is `{name}` an array or a single output? Add it to POINTERS in tests/bindings/header/exceptions.rs")
    })
}

/// Every array comes with its length, and single outputs come last.
fn by_rule(parameters: &[Declared], position: usize) -> Option<Passing> {
    let later = &parameters[position + 1..];
    let has_length = parameters.iter().any(is_length);
    let is_before_length = later.first().is_some_and(is_length);
    let is_among_last_outputs = later.iter().all(|other| other.indirection == Indirection::MutablePointer);

    match parameters[position].indirection {
        Indirection::Direct => Some(Passing::Value),
        Indirection::ConstPointer if has_length => Some(Passing::InputArray),
        Indirection::MutablePointer if is_before_length => Some(Passing::OutputArray),
        Indirection::MutablePointer if is_among_last_outputs && !has_length => Some(Passing::SingleOutput),
        _ => None,
    }
}

fn is_length(parameter: &Declared) -> bool {
    let is_int64 = parameter.value_type == Type::Int64 && parameter.indirection == Indirection::Direct;
    is_int64 && matches!(parameter.name.rsplit('_').next(), Some("length" | "count"))
}
