//! Every place that states the version agrees with Cargo.toml. The generated files follow the header.

use crate::files::read;
use crate::header;

const VERSION: &str = env!("CARGO_PKG_VERSION");

fn assert_states(path: &str, statement: &str) {
    assert!(read(path).contains(statement), "Cargo.toml has version {VERSION}, so {path} needs {statement:?}");
}

#[test]
fn the_header_has_the_version_of_the_crate() {
    let parts: Vec<u32> = VERSION.split('.').map(|part| part.parse().unwrap()).collect();
    assert!(parts[1] < 100 && parts[2] < 100, "GRIDFLOW_VERSION has two digits each for the minor version and patch");
    let number = parts[0] * 10_000 + parts[1] * 100 + parts[2];
    assert_states(header::PATH, &format!("#define GRIDFLOW_VERSION {number}\n"));
}

#[test]
fn the_julia_package_has_the_version_of_the_crate() {
    assert_states("bindings/julia/Project.toml", &format!("\nversion = \"{VERSION}\"\n"));
}
