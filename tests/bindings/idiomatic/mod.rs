//! The hand-written layer of each binding reaches every function and constant of gridflow.h.
//!
//! Each check returns a list of faults, and is shown to find some.

mod julia;

use crate::header::{self, Header};
use crate::{files, generator, text};

struct Binding {
    /// A file, or a folder of which the generated files do not count.
    path: &'static str,
    comment_marker: &'static str,
    /// Whether the layer need not use this name of the header.
    is_exempt: fn(&str) -> bool,
    /// The checks that only this language needs, on its code without comments.
    own_faults: fn(&Header, &str) -> Vec<String>,
}

/// The first catalogue call, whose work `gridflow_plan_run_catalogue` also does.
const BRIEF_CATALOGUE: &str = "gridflow_plan_solve_catalogue";
/// It only saves calls, which are cheap in a compiled language: `gridflow_solver_select_plan` gives the same.
const BULK_RESULTS: &str = "gridflow_solver_catalogue_results";

/// gridflow.hpp includes the header, so its compiler checks the types. Only the names can go wrong.
const CPP: Binding = Binding {
    path: "include/gridflow.hpp",
    comment_marker: "//",
    is_exempt: |name| name == BULK_RESULTS,
    own_faults: |_, code| text::misnamed_constants(code),
};

/// Its callers use the constants under their own names, and likewise two functions that belong to no object.
const FORTRAN: Binding = Binding {
    path: "bindings/fortran/src",
    comment_marker: "!",
    is_exempt: |name| {
        name.starts_with("GRIDFLOW_")
            || matches!(name, "gridflow_version" | "gridflow_status_name" | BRIEF_CATALOGUE | BULK_RESULTS)
    },
    own_faults: |_, _| Vec::new(),
};

/// A status is a symbol, which needs no name from the library.
const JULIA: Binding = Binding {
    path: "bindings/julia/src",
    comment_marker: "#",
    is_exempt: |name| matches!(name, "gridflow_status_name" | BRIEF_CATALOGUE | BULK_RESULTS),
    own_faults: julia::faults,
};

const PYTHON: Binding = Binding {
    path: "bindings/python/src/gridflow",
    comment_marker: "#",
    is_exempt: |name| name == BRIEF_CATALOGUE,
    own_faults: |_, _| Vec::new(),
};

/// A change to a binding's source, and a name that the fault it causes must mention.
struct Mistake {
    from: &'static str,
    to: &'static str,
    named: &'static str,
}

impl Binding {
    fn source(&self) -> String {
        if files::path(self.path).is_file() {
            return files::read(self.path);
        }
        let is_hand_written = |path: &&String| generator::OUTPUTS.iter().all(|output| output.path != *path);
        files::in_folder(self.path).iter().filter(is_hand_written).map(|path| files::read(path) + "\n").collect()
    }

    fn faults(&self, header: &Header, source: &str) -> Vec<String> {
        let code = text::without_comments(source, self.comment_marker);
        let mut faults = (self.own_faults)(header, &code);

        let used: Vec<_> = text::words(&code).collect();
        let functions = header.functions.iter().map(|function| function.name.as_str());
        let constants = header.constants.iter().map(|constant| constant.name.as_str());
        for name in functions.chain(constants) {
            if !used.contains(&name) && !(self.is_exempt)(name) {
                faults.push(format!("{name} is not used"));
            }
        }

        for (name, _) in text::assignments(&code) {
            if header.constants.iter().any(|constant| constant.name == name) {
                faults.push(format!("{name} is defined a second time"));
            }
        }
        faults
    }

    fn assert_faultless_until(&self, mistakes: &[Mistake]) {
        let header = Header::parse(&files::read(header::PATH)).unwrap();
        let source = self.source();
        assert_eq!(self.faults(&header, &source), [""; 0], "in {}", self.path);

        for Mistake { from, to, named } in mistakes {
            let faults = self.faults(&header, &source.replace(from, to));
            assert!(faults.iter().any(|fault| fault.contains(named)), "`{from}` to `{to}` gave {faults:?}");
        }
    }
}

#[test]
fn the_cpp_layer_covers_the_header() {
    CPP.assert_faultless_until(&[
        Mistake { from: "void set_gap", to: "// void set_gap", named: "gridflow_solver_set_gap" },
        Mistake { from: "up = GRIDFLOW_UP", to: "up = 4", named: "GRIDFLOW_UP" },
        Mistake { from: "down = GRIDFLOW_DOWN,", to: "down = GRIDFLOW_UP, up = GRIDFLOW_DOWN,", named: "GRIDFLOW_UP" },
    ]);
}

#[test]
fn the_fortran_layer_covers_the_header() {
    FORTRAN.assert_faultless_until(&[
        Mistake { from: "gridflow_solver_bound(", to: "gridflow_solver_objective(", named: "gridflow_solver_bound" },
        Mistake { from: "call gridflow_plan_free", to: "! call gridflow_plan_free", named: "gridflow_plan_free" },
    ]);
}

#[test]
fn the_julia_layer_covers_the_header() {
    JULIA.assert_faultless_until(&[
        Mistake { from: "gridflow_solver_bound(", to: "gridflow_solver_objective(", named: "gridflow_solver_bound" },
        Mistake { from: "up = GRIDFLOW_UP", to: "up = GRIDFLOW_DOWN", named: "GRIDFLOW_DOWN" },
        Mistake { from: "const KINDS", to: "const GRIDFLOW_UP = 4\nconst KINDS", named: "GRIDFLOW_UP" },
        Mistake { from: "(Ptr{Cvoid}, Int64, Int64)", to: "(Ptr{Cvoid}, Int64)", named: "gridflow_catalogue_callback" },
        Mistake { from: "done::Int64", to: "done::Int32", named: "gridflow_catalogue_callback" },
        Mistake { from: "gridflow_grid_rows(grid)", to: "ccall(:gridflow_grid_rows, Int32, ())", named: "ccall" },
    ]);
}

#[test]
fn the_python_layer_covers_the_header() {
    PYTHON.assert_faultless_until(&[
        Mistake { from: "lib.gridflow_solver_set_gap", to: "# lib.gridflow_solver_set_gap", named: "solver_set_gap" },
        Mistake { from: "UP = c.GRIDFLOW_UP", to: "UP = 4", named: "GRIDFLOW_UP" },
    ]);
}

#[test]
fn an_addition_to_the_header_is_missed_in_every_layer() {
    let additions = "\n#define GRIDFLOW_NOVELTY 7\ndouble gridflow_novelty(gridflow_grid *grid,\n int64_t row);\n";
    let header = Header::parse(&(files::read(header::PATH) + additions)).unwrap();
    let misses = |binding: &Binding, name: &str| {
        binding.faults(&header, &binding.source()).contains(&format!("{name} is not used"))
    };

    for binding in [CPP, FORTRAN, JULIA, PYTHON] {
        assert!(misses(&binding, "gridflow_novelty"), "{}", binding.path);
    }
    for binding in [CPP, JULIA, PYTHON] {
        assert!(misses(&binding, "GRIDFLOW_NOVELTY"), "{}", binding.path);
    }
}
