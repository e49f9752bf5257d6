//! The committed header is what cbindgen makes of the source. `make header` rewrites it.

use std::path::Path;

/// In the order in which the header presents them.
const MODULES: [&str; 7] = ["constants", "grid", "grid_queries", "solver", "results", "token", "plan"];

#[test]
fn the_header_matches_the_source() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let sources = MODULES.map(|module| root.join(format!("src/ffi/{module}.rs")));
    let builder = sources.iter().fold(cbindgen::Builder::new().with_config(config), cbindgen::Builder::with_src);
    let mut generated = Vec::new();
    builder.generate().unwrap().write(&mut generated);
    let generated = String::from_utf8(generated).unwrap();

    let header = root.join("include/gridflow.h");
    if std::env::var_os("GRIDFLOW_WRITE_HEADER").is_some() {
        std::fs::write(&header, &generated).unwrap();
    }
    let committed = std::fs::read_to_string(header).unwrap().replace("\r\n", "\n");
    assert!(committed == generated, "include/gridflow.h has drifted from src/ffi; run `make header`");
}
