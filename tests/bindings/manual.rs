//! The bindings' pages of the manual.

use crate::files::read;

#[test]
fn each_page_shows_the_examples_that_the_tests_run() {
    for (page, example) in [
        ("docs/cpp.md", "ffi-tests/cpp/example.cpp"),
        ("docs/cpp.md", "ffi-tests/cpp/network_example.cpp"),
        ("docs/fortran.md", "ffi-tests/fortran/example.f90"),
        ("docs/fortran.md", "ffi-tests/fortran/network_example.f90"),
        ("docs/julia.md", "bindings/julia/test/example.jl"),
        ("docs/julia.md", "bindings/julia/test/lagrangian_example.jl"),
        ("docs/julia.md", "bindings/julia/test/network_example.jl"),
    ] {
        assert!(read(page).contains(&read(example)), "{page} has drifted from {example}");
    }
}
