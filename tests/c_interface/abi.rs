//! The header and the binary agree with each other.

use crate::support::{
    compiler, has_tool, in_repository, libraries, printed_by, run, shared_library, sharing_the_processors,
    versioned_name,
};
use std::collections::BTreeSet;
use std::process::Command;

/// The header's constants, types and prototypes, one to a line, without the names of parameters.
pub fn declarations() -> BTreeSet<String> {
    let header = std::fs::read_to_string(in_repository("include/gridflow.h")).unwrap();
    let mut found = BTreeSet::new();
    let mut pending = String::new();
    for line in header.lines().map(str::trim) {
        if line.starts_with("#define") && line.split(' ').count() > 2 && !line.contains("GRIDFLOW_VERSION") {
            found.insert(line.to_owned());
        } else if !line.is_empty() && !line.starts_with(['#', '/', '*', '}']) && !line.starts_with("extern") {
            pending = format!("{pending} {line}");
            if line.ends_with(';') {
                found.insert(without_parameter_names(std::mem::take(&mut pending).trim()));
            }
        }
    }
    found
}

fn without_parameter_names(declaration: &str) -> String {
    let Some((head, parameters)) = declaration.strip_suffix(");").and_then(|open| open.rsplit_once('(')) else {
        return declaration.to_owned();
    };
    let types = parameters.split(", ").map(|one| one.rfind([' ', '*']).map_or(one, |end| one[..=end].trim_end()));
    format!("{head}({});", types.collect::<Vec<_>>().join(", "))
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').filter(|word| !word.is_empty())
}

fn compile_the_header(language: [&str; 2]) {
    let header = in_repository("include/gridflow.h");
    sharing_the_processors(|| run(compiler().arg("-fsyntax-only").args(language).arg(header)));
}

fn inspect_the_library(tool: &str, flags: &[&str]) -> String {
    sharing_the_processors(|| printed_by(Command::new(tool).args(flags).arg(shared_library(&libraries()))))
}

#[test]
fn the_header_has_only_types_of_fixed_width() {
    let allowed = ["typedef", "struct", "const", "void", "char", "int32_t", "int64_t", "double"];
    for declaration in declarations().iter().filter(|line| !line.starts_with('#')) {
        assert!(
            words(declaration).all(|word| allowed.contains(&word) || word.starts_with("gridflow_")),
            "{declaration}"
        );
        assert!(!declaration.contains('{'), "{declaration}");
    }
}

#[test]
fn the_header_compiles_alone_as_c99() {
    compile_the_header(["-xc", "-std=c99"]);
}

#[test]
fn the_header_compiles_alone_as_cpp() {
    if has_tool("c++") {
        compile_the_header(["-xc++", "-std=c++11"]);
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "reads ELF files")]
fn the_shared_library_exports_the_functions_of_the_header_and_nothing_else() {
    if has_tool("nm") {
        let listing = inspect_the_library("nm", &["-D", "--defined-only"]);
        let exported: BTreeSet<_> = listing.lines().filter_map(|line| line.rsplit(' ').next()).collect();
        let declarations = declarations();
        let functions = declarations.iter().filter(|line| !line.starts_with("typedef"));
        let declared: BTreeSet<_> = functions.filter_map(|line| words(line.split_once('(')?.0).last()).collect();
        assert_eq!(exported, declared);
        assert!(exported.iter().all(|name| name.starts_with("gridflow_")));
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "reads ELF files")]
fn the_shared_library_is_named_by_its_major_version() {
    if has_tool("readelf") {
        let dynamic = inspect_the_library("readelf", &["--dynamic"]);
        let name = format!("[{}]", versioned_name());
        assert!(dynamic.lines().any(|line| line.contains("SONAME") && line.ends_with(&name)), "{dynamic}");
    }
}
