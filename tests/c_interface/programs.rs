//! Runs the programs of `ffi-tests/c` and `examples-c` against the shared and the static library.

use crate::support::{
    Link, Program, alone_on_the_processors, checked_libraries, has_tool, in_repository, libraries, run, say_skipped,
    shared_library, sharing_the_processors,
};
use std::path::{Path, PathBuf};
use std::process::Command;

fn source(name: &str) -> PathBuf {
    in_repository(&format!("ffi-tests/c/{name}.c"))
}

fn build(name: &str, link: Link, libraries: &Path) -> Program {
    build_with(name, &[], link, libraries)
}

/// `extras` are more sources and flags.
fn build_with(name: &str, extras: &[PathBuf], link: Link, libraries: &Path) -> Program {
    let mut arguments = vec!["-D_DEFAULT_SOURCE".into(), source(name)];
    arguments.extend_from_slice(extras);
    if !matches!(link, Link::Nothing) {
        arguments.push(source("support"));
    }
    Program::build(&arguments, link, libraries)
}

/// The tests print only when they fail or skip, so any other output is the library's.
fn passes_in_silence(command: &mut Command) {
    let output = run(command);
    for line in String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).lines() {
        say_skipped(line.strip_prefix("skipped ").unwrap_or_else(|| panic!("{command:?} printed {line:?}")));
    }
}

fn passes_with_both_libraries(name: &str) {
    sharing_the_processors(|| {
        for link in [Link::Shared, Link::Static] {
            passes_in_silence(&mut build(name, link, &libraries()).command());
        }
    });
}

#[test]
fn grids_and_plans_are_solved() {
    passes_with_both_libraries("solving");
}

#[test]
fn plans_take_suppliers_usage_and_lead_times_by_period() {
    passes_with_both_libraries("supply");
}

#[test]
fn best_effort_lists_its_exceptions() {
    passes_with_both_libraries("best_effort");
}

#[test]
fn plans_look_ahead_and_price_their_safety_stock() {
    passes_with_both_libraries("lookahead");
}

#[test]
fn networks_are_stated_solved_priced_and_read_back() {
    passes_with_both_libraries("network");
}

#[test]
fn a_catalogue_keeps_each_plans_result() {
    passes_with_both_libraries("catalogue");
}

#[test]
fn a_cutoff_a_start_and_copies_serve_a_subproblem() {
    passes_with_both_libraries("subproblem");
}

#[test]
fn setups_are_fixed_open_or_closed() {
    passes_with_both_libraries("fixed_setups");
}

#[test]
fn a_solve_says_which_method_ended_it() {
    passes_with_both_libraries("ended_by");
}

#[test]
fn the_rules_that_the_examples_compare_with_are_fair() {
    passes_with_both_libraries("lot_rules");
}

#[test]
fn bad_input_is_refused_and_changes_nothing() {
    passes_with_both_libraries("bad_input");
}

#[test]
fn a_callback_may_call_the_library() {
    passes_with_both_libraries("reentry");
}

#[test]
fn threads_run_no_callback_and_end_with_the_call() {
    passes_with_both_libraries("threads");
}

#[test]
fn a_solve_fits_a_small_stack() {
    passes_with_both_libraries("small_stack");
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs a cap on the address space")]
fn memory_and_size_limits_are_kept() {
    passes_with_both_libraries("memory");
}

#[test]
fn the_default_memory_limit_heeds_the_process_and_its_groups() {
    passes_with_both_libraries("data_limit");
    passes_with_both_libraries("group_limits");
}

#[test]
fn no_refused_allocation_aborts_or_leaks() {
    passes_with_both_libraries("refused_memory");
}

#[test]
fn the_hosts_floating_point_state_is_neither_used_nor_changed() {
    passes_with_both_libraries("float_state");
}

fn with_thread_locals(bytes: usize, alignment: usize, link: Link, flags: &[&str]) -> Program {
    let mut extras = vec![source("thread_local_data")];
    extras.push(format!("-DDATA_BYTES={bytes}").into());
    extras.push(format!("-DDATA_ALIGNMENT={alignment}").into());
    extras.extend(flags.iter().map(PathBuf::from));
    build_with("thread_locals", &extras, link, &libraries())
}

#[test]
#[cfg_attr(not(all(target_os = "linux", target_env = "gnu")), ignore = "measures stacks with glibc")]
fn workers_have_their_full_stack_beside_any_thread_local_data() {
    const WRAP: &str = "-Wl,--wrap=pthread_create";
    // Hosts raise this reserve so that they can load libraries with thread-local data later.
    const LARGE_RESERVE: &str = "glibc.rtld.optional_static_tls=2000000";
    sharing_the_processors(|| {
        for (bytes, alignment) in [(500 << 10, 16), (20 << 20, 16), (100, 1 << 20)] {
            let program = with_thread_locals(bytes, alignment, Link::Shared, &["-DINTERPOSE"]);
            passes_in_silence(&mut program.command());
            passes_in_silence(program.command().env("GLIBC_TUNABLES", LARGE_RESERVE));
        }
        passes_in_silence(&mut with_thread_locals(500 << 10, 16, Link::Static, &[WRAP]).command());
        // In a fully static program, the library cannot ask glibc for the size.
        passes_in_silence(&mut with_thread_locals(20 << 20, 16, Link::Static, &[WRAP, "-static"]).command());
    });
}

#[test]
fn limits_and_cancellation_take_effect_in_every_phase() {
    alone_on_the_processors(|| passes_in_silence(&mut build("stopping", Link::Shared, &libraries()).command()));
}

#[test]
fn the_library_can_be_unloaded() {
    sharing_the_processors(|| {
        passes_in_silence(build("unloading", Link::Nothing, &libraries()).command().arg(shared_library(&libraries())));
    });
}

#[test]
fn random_calls_meet_no_fault_or_overflow() {
    sharing_the_processors(|| {
        passes_in_silence(build("random_calls", Link::Shared, &checked_libraries()).command().arg("3000"));
    });
}

fn pass_under_valgrind(names: &[&str]) {
    if has_tool("valgrind") {
        sharing_the_processors(|| {
            for name in names {
                passes_in_silence(&mut build(name, Link::Shared, &libraries()).under_valgrind());
            }
        });
    }
}

#[test]
fn valgrind_finds_no_bad_access_or_leak() {
    pass_under_valgrind(&["solving", "subproblem", "bad_input", "reentry", "random_calls"]);
    pass_under_valgrind(&["supply", "best_effort", "lookahead", "catalogue", "ended_by", "network"]);
}

/// `threads.c` is slow under valgrind, so it has this test to itself, which `make check` skips by name.
#[test]
fn valgrind_finds_no_bad_access_or_leak_with_threads() {
    pass_under_valgrind(&["threads"]);
}

#[test]
fn every_example_runs_and_prints() {
    let examples: Vec<_> = in_repository("examples-c").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    let mut sources: Vec<_> = examples.iter().filter(|path| path.extension().is_some_and(|end| end == "c")).collect();
    // This one needs GLPK, and has tests of its own.
    sources.retain(|path| !path.ends_with("column_generation.c"));
    assert!(!sources.is_empty());
    sharing_the_processors(|| {
        for source in sources {
            for link in [Link::Shared, Link::Static] {
                let program = Program::build(std::slice::from_ref(source), link, &libraries());
                assert!(!run(&mut program.command()).stdout.is_empty(), "{} printed nothing", source.display());
            }
        }
    });
}
