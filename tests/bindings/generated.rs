//! Each committed file that is generated is up to date. `make header` runs this test to rewrite them.

use crate::header::{self, Header};
use crate::{files, generator};

/// The modules of src/ffi, in the order in which the header presents them.
const MODULES: [&str; 13] = [
    "constants",
    "grid",
    "grid_queries",
    "solver",
    "results",
    "token",
    "plan",
    "exceptions",
    "catalogue",
    "catalogue_results",
    "network",
    "network_queries",
    "network_results",
];

fn header_from_source() -> String {
    let config = cbindgen::Config::from_file(files::path("cbindgen.toml")).unwrap();
    let mut builder = cbindgen::Builder::new().with_config(config);
    for module in MODULES {
        builder = builder.with_src(files::path(&format!("src/ffi/{module}.rs")));
    }

    let mut text = Vec::new();
    builder.generate().unwrap().write(&mut text);
    String::from_utf8(text).unwrap()
}

fn is_committed(path: &str, text: &str) -> bool {
    files::path(path).exists() && files::read(path) == text
}

#[test]
fn the_generated_files_are_up_to_date() {
    let header_text = header_from_source();
    let header = Header::parse(&header_text).unwrap_or_else(|fault| panic!("{fault}"));
    let mut generated = vec![(header::PATH, header_text)];
    generated.extend(generator::OUTPUTS.iter().map(|output| (output.path, (output.generate)(&header))));

    let is_rewriting = std::env::var_os("GRIDFLOW_WRITE_HEADER").is_some();
    let mut stale = Vec::new();
    for (path, text) in generated {
        if is_rewriting && !is_committed(path, &text) {
            std::fs::write(files::path(path), &text).unwrap();
        }
        if !is_committed(path, &text) {
            stale.push(path);
        }
    }
    assert!(stale.is_empty(), "stale: {}; run `make header`", stale.join(", "));
}
