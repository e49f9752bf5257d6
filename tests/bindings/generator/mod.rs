//! Writes the raw layer of each binding: the header's constants and declarations, in that language.

mod fortran;
pub mod julia;
mod python;
mod tests;

use crate::header::{Constant, Header};

pub struct Output {
    pub path: &'static str,
    pub generate: fn(&Header) -> String,
}

pub const OUTPUTS: [Output; 5] = [
    Output { path: "bindings/fortran/gridflow.f90", generate: fortran::modules },
    Output { path: "bindings/julia/src/constants.jl", generate: julia::constants },
    Output { path: "bindings/julia/src/calls.jl", generate: julia::calls },
    Output { path: "bindings/python/src/gridflow/_library/constants.py", generate: python::constants },
    Output { path: "bindings/python/src/gridflow/_library/declarations.py", generate: python::declarations },
];

const NOTICE: &str = "Generated from include/gridflow.h by `make header`. Do not edit.";

/// The project's line width, to which ruff holds the Python.
const WIDTH: usize = 120;

fn fits(text: &str) -> bool {
    text.lines().all(|line| line.len() <= WIDTH)
}

/// Breaks a line after commas until it fits. A broken line ends with `ending`, and the next begins with `indent`.
fn wrap(line: &str, ending: &str, indent: &str) -> String {
    if fits(line) {
        return line.into();
    }
    let room = WIDTH - ending.len();
    let (first, rest) = line.split_at(line[..=room].rfind(", ").expect("a long line has a comma") + 1);
    let rest = wrap(&format!("{indent}{}", rest.trim_start()), ending, indent);
    format!("{first}{ending}\n{rest}")
}

fn indented(text: &str, indent: &str) -> String {
    let indent_line = |line: &str| if line.is_empty() { String::new() } else { format!("{indent}{line}") };
    lines(text.lines().map(indent_line))
}

fn lines(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join("\n")
}

/// The items, with a blank line between them.
fn paragraphs(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join("\n\n")
}

/// A paragraph for each group of constants.
fn constant_list(header: &Header, definition: impl Fn(&Constant) -> String) -> String {
    paragraphs(header.constant_groups().map(|group| lines(group.iter().map(&definition))))
}

/// `gridflow_cancel_token` gives `CancelToken`.
fn camel_case(name: &str) -> String {
    let words = name.trim_start_matches("gridflow_").split('_');
    words.map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}
