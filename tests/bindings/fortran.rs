//! Holds the Fortran module's constants and interfaces to the header.

use crate::header::{Function, Header, Parameter};
use crate::text;
use std::collections::BTreeSet;

pub fn faults(header: &Header, source: &str) -> Vec<String> {
    let source = text::without_comments(source, "!").replace("&\n", "");
    let numbers = source.replace("GRIDFLOW_HEADER_VERSION", "GRIDFLOW_VERSION").replace("_c_int64_t", "");
    let mut faults = header.constant_faults(&numbers);
    let lines: Vec<_> = source.lines().map(text::without_spaces).collect();
    for function in header.functions.iter().chain(&header.callbacks) {
        let heading = heading(function);
        let expected: BTreeSet<_> = function.parameters.iter().map(|each| declaration(header, each)).collect();
        match lines.iter().position(|line| *line == heading).map(|start| declarations(&lines[start + 1..])) {
            None => faults.push(format!("there is no `{heading}`")),
            Some(found) if found != expected => {
                faults.push(format!("{} declares {found:?}, but should declare {expected:?}", function.name));
            }
            Some(_) => {}
        }
    }
    faults
}

/// One `attributes::name` for each argument that is declared before the next `end`.
fn declarations(lines: &[String]) -> BTreeSet<String> {
    let groups = lines.iter().take_while(|line| !line.starts_with("end")).filter_map(|line| line.split_once("::"));
    groups.flat_map(|(attributes, names)| names.split(',').map(move |name| format!("{attributes}::{name}"))).collect()
}

fn number(c_type: &str) -> Option<&'static str> {
    match c_type {
        "int32_t" => Some("integer(c_int32_t)"),
        "int64_t" => Some("integer(c_int64_t)"),
        "double" => Some("real(c_double)"),
        _ => None,
    }
}

fn heading(function: &Function) -> String {
    let start = match function.returns.as_str() {
        "void" => "subroutine".into(),
        "constchar*" => "type(c_ptr)function".into(),
        other => format!("{}function", number(other).unwrap()),
    };
    format!("{start}{}({})bind(C)", function.name, function.names())
}

/// The outputs that are one number. C's types do not tell them from arrays.
const SINGLE_OUTPUTS: [&str; 12] = [
    "lower",
    "capacity",
    "minimum",
    "multiple",
    "cost",
    "kind",
    "row",
    "column",
    "stage",
    "period",
    "rule",
    "shortfall",
];

fn declaration(header: &Header, Parameter { name, c_type }: &Parameter) -> String {
    let pointee = c_type.replace("const", "").replace('*', "");
    match (c_type.matches('*').count(), number(&pointee), c_type.starts_with("const")) {
        (0, Some(number), _) => format!("{number},value::{name}"),
        (0, None, _) if header.is_callback(c_type) => format!("type(c_funptr),value::{name}"),
        (1, Some(number), true) => format!("{number},intent(in)::{name}(*)"),
        (1, Some(number), false) if SINGLE_OUTPUTS.contains(&name.as_str()) => format!("{number},intent(out)::{name}"),
        // Not intent(out): a call may leave the caller's values as they were.
        (1, Some(number), false) => format!("{number},intent(inout)::{name}(*)"),
        (1, None, _) => format!("type(c_ptr),value::{name}"),
        (2, None, true) => format!("type(c_ptr),intent(in)::{name}(*)"),
        (2, None, false) => format!("type(c_ptr),intent(out)::{name}"),
        _ => panic!("no Fortran type is known for {c_type}"),
    }
}
