//! The interface grows only together with its version, so that `gridflow_version()` tells what a library has.

use crate::abi::{declarations, words};
use crate::support::in_repository;
use std::collections::BTreeSet;

const RELEASED_ABI: &str = "ffi-tests/released-abi.txt";

/// How many declarations each version added. A released version's row never changes, because the libraries that
/// report that version lack whatever is added later.
const ADDITION_COUNTS: &[(&str, usize)] =
    &[("1.0.0", 152), ("1.1.0", 25), ("1.2.0", 12), ("1.3.0", 3), ("1.4.0", 40), ("1.5.0", 2), ("1.6.0", 5)];

/// A version, and the declarations that it added to the header.
struct Release {
    version: String,
    additions: BTreeSet<String>,
}

fn read(path: &str) -> String {
    std::fs::read_to_string(in_repository(path)).unwrap()
}

/// The releases in `RELEASED_ABI`, oldest first.
fn releases() -> Vec<Release> {
    let parse = |section: &str| {
        let (version, list) = section.split_once("]\n").unwrap();
        Release { version: version.to_owned(), additions: list.lines().map(str::to_owned).collect() }
    };
    read(RELEASED_ABI).split("\n\n[").skip(1).map(parse).collect()
}

fn major_and_minor(version: &str) -> Vec<u32> {
    version.split('.').take(2).map(|number| number.parse().unwrap()).collect()
}

/// The text under a version's heading in the changelog.
fn changelog_entry(version: &str) -> String {
    let changelog = read("CHANGELOG.md");
    let entry = changelog.split("\n## ").find_map(|entry| entry.strip_prefix(version)?.strip_prefix('\n'));
    entry.unwrap_or_else(|| panic!("CHANGELOG.md needs the heading \"## {version}\"")).to_owned()
}

/// The constant, function or type that a declaration names. The types of its result and parameters are passed over.
fn declared_name(declaration: &str) -> &str {
    let before_parameters = declaration.rsplit_once('(').map_or(declaration, |(head, _)| head);
    words(before_parameters).filter(|word| word.to_lowercase().starts_with("gridflow_")).last().unwrap()
}

#[test]
fn the_header_holds_just_what_the_versions_have_released() {
    let released: BTreeSet<_> = releases().into_iter().flat_map(|release| release.additions).collect();
    let present = declarations();
    let lines = |of: &BTreeSet<String>, but| of.difference(but).map(|line| format!("\n{line}")).collect::<String>();
    let lost = lines(&released, &present);
    let new = lines(&present, &released);
    assert!(lost.is_empty(), "these were released, and must stay as they are:{lost}");
    assert!(new.is_empty(), "list these under a new version in {RELEASED_ABI}:{new}");
}

#[test]
fn a_released_version_gains_nothing() {
    let releases = releases();
    let counts: Vec<_> = releases.iter().map(|release| (release.version.as_str(), release.additions.len())).collect();
    assert_eq!(counts, ADDITION_COUNTS, "additions need a new version, with a new row in ADDITION_COUNTS");
}

#[test]
fn each_addition_raises_the_minor_version() {
    let versions: Vec<_> = releases().iter().map(|release| major_and_minor(&release.version)).collect();
    assert!(versions.is_sorted_by(|earlier, later| earlier < later), "each list needs a higher minor version");
    let of_the_crate = major_and_minor(env!("CARGO_PKG_VERSION"));
    assert!(versions.last().unwrap() <= &of_the_crate, "raise Cargo.toml's version to the last in {RELEASED_ABI}");
}

#[test]
fn the_changelog_has_an_entry_for_this_version() {
    assert_ne!(changelog_entry(env!("CARGO_PKG_VERSION")).trim(), "");
}

#[test]
fn the_changelog_names_what_each_later_version_adds() {
    for Release { version, additions } in &releases()[1..] {
        let entry = changelog_entry(version);
        for name in additions.iter().map(|declaration| declared_name(declaration)) {
            assert!(words(&entry).any(|word| word == name), "CHANGELOG.md lacks {name} under {version}");
        }
    }
}
