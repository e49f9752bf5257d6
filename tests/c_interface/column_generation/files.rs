//! The example's reader: spacing makes no difference, and a fault is named with its place.

use super::instance::Instance;
use super::{complaint_about, complaint_of, printed_for, with_the_example};

#[test]
fn spacing_and_what_follows_the_numbers_make_no_difference() {
    let instance = Instance::random(2, 17, 3, 20);
    let clean = instance.file();
    let variants = [
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', " \t\n\n  "),
        clean.replace('\n', " "),
        clean.replace(' ', "\n"),
        clean.replace(' ', "\t"),
        clean.replacen("\n1\n", ".\n1.00\n", 1),
        clean.trim_end().to_owned(),
        format!("\u{feff}{clean}"),
        format!("{}\x1a 7", clean.trim_end()),
        format!("{clean}  Bi   hi   su   su\n  time cost\n"),
        format!("{clean}17 items, März 1989\n4 5\n"),
        format!("{clean}{}\n", "-".repeat(500)),
    ];
    with_the_example(|example| {
        let expected = printed_for(example, &clean);
        instance.check(&expected);
        for variant in variants {
            assert_eq!(printed_for(example, &variant), expected, "{variant:?}");
        }
    });
}

const LINES: [&str; 8] = ["2 3", "1", "100", "1 2 10 120", "1 1 20 50", "20 30", "40 0", "30 60"];

#[test]
fn a_fault_is_named_with_its_line() {
    let long_number = "0".repeat(500);
    // The line to replace, its new text, and what is expected there.
    let faults = [
        (1, "items periods", "the number of items"),
        (1, "0 3", "the number of items"),
        (1, "2.5 3", "the number of items"),
        (1, "99999999999999999999 3", "the number of items (a whole number from 1 to 1000)"),
        (1, "2 401", "the number of periods (a whole number from 1 to 400), but found \"401\""),
        (2, "x", "the number that is not used"),
        (3, "-100", "the capacity"),
        (3, "1e999", "the capacity"),
        (3, "0x64", "the capacity"),
        (3, &long_number, "the capacity"),
        (4, "1 nan 10 120", "the holding cost of item 1"),
        (5, "1,5 1 20 50", "the time for a unit of item 2"),
        (5, "1 1 -20 50", "the setup time of item 2"),
        (5, "1 1 20 5O", "the setup cost of item 2"),
        (6, "20 3\u{0}0", "the demand of item 2 in period 1"),
        (7, "40.5 0", "the demand of item 1 in period 2"),
        (7, "40 -1", "the demand of item 2 in period 2"),
        (8, "30", "the demand of item 2 in period 3 (a whole number from 0 to 1000000000), but the file ends"),
        (8, "30 60 70 and text", "no more numbers after the last demand, but found \"70\""),
    ];
    with_the_example(|example| {
        for (line, text, expected) in faults {
            let mut lines = LINES;
            lines[line - 1] = text;
            for line_end in ["\n", "\r\n", "\r"] {
                let complaint = complaint_about(example, &(lines.join(line_end) + line_end));
                assert!(complaint.contains(&format!("items.dat, line {line}: expected {expected}")), "{complaint}");
            }
        }
    });
}

#[test]
fn numbers_that_would_go_to_the_wrong_items_are_refused() {
    let clean = LINES.join("\n");
    let faults = [
        (clean.replace("40 0", "40"), "the file ends; line 7 does not hold one period's demand"),
        (clean.replace("40 0", "40 0 0"), "found \"60\"; line 7 does not hold one period's demand"),
        (format!("{clean}\n10 10\ntext"), "line 9: expected no more numbers"),
        (Instance::random(1, 20, 3, 20).file_in_blocks_of(20), "line 24: expected a new line"),
        (Instance::random(1, 20, 3, 20).file_in_blocks_of(10), "line 25: expected a new line"),
    ];
    with_the_example(|example| {
        for (file, expected) in faults {
            let complaint = complaint_about(example, &file);
            assert!(complaint.contains(expected), "{complaint}");
        }
    });
}

#[test]
fn what_is_no_instance_is_refused() {
    with_the_example(|example| {
        assert!(complaint_about(example, "").contains("line 1: expected the number of items"));
        let missing = example.path().with_file_name("missing.dat");
        assert!(complaint_of(example.command().arg(&missing)).contains("missing.dat: cannot be opened"));
        assert!(complaint_of(example.command().arg(missing.parent().unwrap())).contains("Is a directory"));
        assert!(complaint_of(example.command().args(["one", "two"])).starts_with("usage"));
    });
}
