//! Builds `inner_loop.c` against the static library beside this benchmark, and runs it.

use std::path::Path;
use std::process::Command;

pub fn run() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("inner_loop");
    let library = std::env::current_exe().unwrap().with_file_name("libgridflow.a");
    let mut build = cc::Build::new();
    build.target(env!("GRIDFLOW_TARGET")).host(env!("GRIDFLOW_TARGET")).opt_level(2).debug(false).cargo_metadata(false);
    let mut compiler = build.include(root.join("include")).warnings_into_errors(true).get_compiler().to_command();
    compiler
        .arg(root.join("benches/gridflow/inner_loop.c"))
        .arg(library)
        .args(["-lm", "-lpthread", "-ldl", "-o"])
        .arg(&program);
    assert!(compiler.status().unwrap().success());
    assert!(Command::new(program).status().unwrap().success());
}
