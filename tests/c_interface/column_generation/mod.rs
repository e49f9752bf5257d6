//! `examples-c/column_generation.c`, which needs GLPK.

mod files;
mod instance;
mod plans;

use crate::support::{Link, Program, has_header, in_repository, libraries, printed_by, sharing_the_processors};
use std::process::Command;

fn with_the_example(test: impl FnOnce(&Program)) {
    if has_header("glpk.h") {
        let arguments = [in_repository("examples-c/column_generation.c"), "-lglpk".into()];
        sharing_the_processors(|| test(&Program::build(&arguments, Link::Shared, &libraries())));
    }
}

fn printed_for(example: &Program, file: &str) -> String {
    printed_by(example.command().arg(example.input("items.dat", file)))
}

/// The message of a run that must fail, and print no plan.
fn complaint_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(1), "{printed}");
    assert!(!printed.contains(" cost "), "{printed}");
    String::from_utf8(output.stderr).unwrap()
}

fn complaint_about(example: &Program, file: &str) -> String {
    complaint_of(example.command().arg(example.input("items.dat", file)))
}
