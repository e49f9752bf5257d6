//! The programs that the README and the manual show are ones that work.

use crate::support::{Link, Program, in_repository, libraries, printed_by, sharing_the_processors};

/// Runs the first program of a page in `docs/`, and compares what it prints with what the page says.
fn assert_first_program_prints_as_said(name: &str) {
    let page = std::fs::read_to_string(in_repository(&format!("docs/{name}.md"))).unwrap();
    let between = |start, end| page.split_once(start).unwrap().1.split_once(end).unwrap().0;
    let source = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("manual-{name}.c"));
    std::fs::write(&source, between("```c\n", "```")).unwrap();
    sharing_the_processors(|| {
        let program = Program::build(&[source], Link::Shared, &libraries());
        assert_eq!(printed_by(&mut program.command()).trim_end(), between("This program prints `", "`"));
    });
}

#[test]
fn the_first_programs_print_what_their_pages_say() {
    assert_first_program_prints_as_said("c-interface");
    assert_first_program_prints_as_said("networks");
}

/// Writes the blocks of C in a text to a header, and runs the programs that include that header and test its code.
fn assert_code_passes(text: &str, header: &str, sources: &[&str]) {
    let code: String = text.split("```c\n").skip(1).map(|rest| rest.split_once("```").unwrap().0).collect();
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(folder.join(header), code).unwrap();
    for source in sources {
        let arguments = [in_repository("tests/c_interface").join(source), "-I".into(), folder.into()];
        sharing_the_processors(|| {
            let program = Program::build(&arguments, Link::Shared, &libraries());
            assert_eq!(printed_by(&mut program.command()), "");
        });
    }
}

#[test]
fn the_code_for_subproblems_agrees_with_enumeration() {
    let page = std::fs::read_to_string(in_repository("docs/subproblems.md")).unwrap();
    assert_code_passes(&page, "subproblems_page.h", &["subproblems.c", "fixed_setups_in_grids.c"]);
}

#[test]
fn the_pieces_of_a_quadratic_cost_bracket_its_optimum() {
    let page = std::fs::read_to_string(in_repository("docs/modelling.md")).unwrap();
    let section = page.split("\n## ").find(|section| section.starts_with("A quadratic cost")).unwrap();
    assert_code_passes(section, "quadratic_section.h", &["quadratic_cost.c"]);
}

#[test]
fn the_readme_shows_its_examples_whole() {
    let read = |path: &str| std::fs::read_to_string(in_repository(path)).unwrap();
    for example in ["examples-c/plan.c", "examples-c/shortest.c"] {
        assert!(read("README.md").contains(&read(example)), "the README has drifted from {example}");
    }
}

#[test]
fn the_planning_run_orders_for_a_late_item_and_lists_its_exceptions() {
    sharing_the_processors(|| {
        let program = Program::build(&[in_repository("examples-c/erp.c")], Link::Shared, &libraries());
        let printed = printed_by(&mut program.command());
        let (orders, exceptions) = printed.split_once("Exceptions").unwrap();
        assert!(orders.contains("MOTOR-2KW"), "{printed}");
        // 10 are on hand, and 15 are needed before the first order can arrive.
        assert!(exceptions.contains("MOTOR-2KW  stage 0, period 2: demand is late by 5"), "{printed}");
        assert!(exceptions.contains("GASKET-40  not planned: stage 0, lead time"), "{printed}");
    });
}
