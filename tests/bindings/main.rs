//! Every binding has every function and constant of gridflow.h, and declares them as the header does.
//!
//! The checks read source text, so they need no compiler. Each returns a list of faults, and is shown to find some.

mod fortran;
mod generated;
mod header;
mod julia;
mod text;

use header::Header;
use std::path::Path;

fn read(path: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if path.is_file() {
        return std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    }
    let files = std::fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|file| file.is_file()).map(|file| read(file.to_str().unwrap()) + "\n").collect()
}

/// gridflow.hpp includes the header, so its compiler checks the types. Only the names can go wrong.
fn cpp_faults(header: &Header, source: &str) -> Vec<String> {
    let source = text::without_comments(source, "//");
    let used: Vec<_> = text::words(&source).collect();
    let names = header.functions.iter().map(|function| &function.name).chain(header.constants.keys());
    let missing = names.filter(|name| !used.contains(&name.as_str())).map(|name| format!("{name} is missing"));
    missing.chain(text::misnamed_constants(&source)).collect()
}

fn python_faults(header: &Header, source: &str) -> Vec<String> {
    let source = text::without_comments(source, "#").replace("2**63 - 1", &i64::MAX.to_string());
    let missing = header.functions.iter().filter(|function| !source.contains(&format!("\"{}\":", function.name)));
    missing.map(|function| format!("{} is missing", function.name)).chain(header.constant_faults(&source)).collect()
}

struct Binding {
    path: &'static str,
    faults: fn(&Header, &str) -> Vec<String>,
}

const CPP: Binding = Binding { path: "include/gridflow.hpp", faults: cpp_faults };
const FORTRAN: Binding = Binding { path: "bindings/fortran/gridflow.f90", faults: fortran::faults };
const JULIA: Binding = Binding { path: "bindings/julia/src", faults: julia::faults };
const PYTHON: Binding = Binding { path: "bindings/python/src/gridflow", faults: python_faults };

impl Binding {
    /// It has no faults, and after each of the edits `[from, to, name]` it has one that names `name`.
    fn holds_until(&self, edits: &[[&str; 3]]) {
        let (header, source) = (Header::parse(&read("include/gridflow.h")), read(self.path));
        assert_eq!((self.faults)(&header, &source), [""; 0], "in {}", self.path);
        for [from, to, name] in edits {
            let faults = (self.faults)(&header, &source.replace(from, to));
            assert!(faults.iter().any(|fault| fault.contains(name)), "`{from}` to `{to}` gave {faults:?}");
        }
    }
}

#[test]
fn the_cpp_binding_matches_the_header() {
    CPP.holds_until(&[
        ["void set_gap", "// void set_gap", "gridflow_solver_set_gap"],
        ["up = GRIDFLOW_UP", "up = 4", "GRIDFLOW_UP"],
        ["down = GRIDFLOW_DOWN,", "down = GRIDFLOW_UP, up = GRIDFLOW_DOWN,", "GRIDFLOW_UP"],
    ]);
}

#[test]
fn the_fortran_binding_matches_the_header() {
    FORTRAN.holds_until(&[
        ["function gridflow_solver_set_gap(", "function gridflow_solver_set_gaps(", "gridflow_solver_set_gap"],
        ["GRIDFLOW_UP = 3", "GRIDFLOW_UP = 4", "GRIDFLOW_UP"],
        ["real(c_double), value :: gap", "real(c_double) :: gap", "gridflow_solver_set_gap"],
        ["integer(c_int64_t), value :: threads", "integer(c_int32_t), value :: threads", "gridflow_solver_set_threads"],
        ["gridflow_grid_new(rows, columns, out)", "gridflow_grid_new(columns, rows, out)", "gridflow_grid_new"],
        ["real(c_double) function gridflow_solver_b", "real function gridflow_solver_b", "gridflow_solver_bound"],
        ["gridflow_version() bind(C)", "gridflow_version()", "gridflow_version"],
        ["intent(out) :: cost", "value :: cost", "gridflow_cost_oracle"],
    ]);
}

#[test]
fn the_julia_binding_matches_the_header() {
    JULIA.holds_until(&[
        ["(:gridflow_solver_bound,", "(:gridflow_solver_objective,", "gridflow_solver_bound"],
        ["GRIDFLOW_UP = 3", "GRIDFLOW_UP = 4", "GRIDFLOW_UP"],
        ["up = GRIDFLOW_UP", "up = GRIDFLOW_DOWN", "GRIDFLOW_DOWN"],
        ["(Ptr{CSolver}, Int64), solver, threads", "(Ptr{CSolver}, Int32), solver, threads", "set_threads"],
        ["), rows, columns, out)", "), columns, rows, out)", "gridflow_grid_new"],
        ["Cstring, (Int32,), code", "Cstring, (Int32), code", "gridflow_error_name"],
        ["_bound, library), Float64", "_bound, library), Int64", "gridflow_solver_bound"],
        ["Int32, (Ptr{Cvoid}, Int64, Int64))", "Int32, (Ptr{Cvoid}, Int64))", "gridflow_catalogue_callback"],
        ["done::Int64", "done::Int32", "gridflow_catalogue_callback"],
        ["Int(gridflow_grid_rows(grid))", "ccall((:gridflow_grid_rows, library), Int32, ())", "ccall"],
    ]);
}

#[test]
fn the_python_binding_matches_the_header() {
    PYTHON.holds_until(&[
        ["\"gridflow_solver_set_gap\"", "# \"gridflow_solver_set_gap\"", "gridflow_solver_set_gap"],
        ["GRIDFLOW_UP = 3", "GRIDFLOW_UP = 4", "GRIDFLOW_UP"],
    ]);
}

#[test]
fn an_addition_to_the_header_is_missed_in_every_binding() {
    let additions = "\n#define GRIDFLOW_NOVELTY 7\ndouble gridflow_novelty(gridflow_grid *grid,\n int64_t row);\n";
    let header = Header::parse(&(read("include/gridflow.h") + additions));
    for binding in [CPP, FORTRAN, JULIA, PYTHON] {
        let faults = (binding.faults)(&header, &read(binding.path)).join("\n");
        assert!(faults.contains("GRIDFLOW_NOVELTY") && faults.contains("gridflow_novelty"), "{}", binding.path);
    }
}

#[test]
fn each_page_shows_the_example_that_the_tests_run() {
    for (page, example) in [
        ("docs/cpp.md", "ffi-tests/cpp/example.cpp"),
        ("docs/fortran.md", "ffi-tests/fortran/example.f90"),
        ("docs/julia.md", "bindings/julia/test/example.jl"),
    ] {
        assert!(read(page).contains(&read(example)), "{page} has drifted from {example}");
    }
}
