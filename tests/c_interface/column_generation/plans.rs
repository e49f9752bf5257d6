//! The example's bounds and plans.

use super::instance::{Instance, Item};
use super::{complaint_about, printed_for, with_the_example};
use crate::support::{has_tool, in_repository, printed_by, run};

#[test]
fn its_own_instance_gets_a_plan_near_the_bound() {
    let item = |i: usize| Item {
        unit_time: 1.0,
        holding_cost: 1.0 + 0.25 * i as f64,
        setup_time: (10 + 5 * i) as f64,
        setup_cost: (200 + 100 * i) as f64,
        demand: (0..12).map(|t| 30 + 4 * t + (37 * i + t * t * (i + 3)) % 61).collect(),
    };
    let instance = Instance { capacity: 800.0, items: (0..8).map(item).collect() };
    with_the_example(|example| {
        let answer = instance.check(&printed_by(&mut example.command()));
        assert!(answer.cost < 1.03 * answer.bound, "{} against {}", answer.cost, answer.bound);
    });
}

#[test]
fn tiny_instances_agree_with_enumeration() {
    with_the_example(|example| {
        let (mut with_a_gap, mut too_much_demand, mut no_whole_setups) = (0, 0, 0);
        for seed in 0..300 {
            let instance = Instance::random(seed, 1 + seed as usize % 3, 1 + seed as usize % 5, 6);
            let file = instance.file();
            if let Some(optimum) = instance.optimum() {
                let printed = printed_for(example, &file);
                let answer = instance.check(&printed);
                // A tree this small is searched to its end.
                assert!(printed.contains("proved this plan optimal"), "{file}{printed}");
                assert!(answer.bound <= optimum && answer.cost == optimum, "{file}{printed}against {optimum}");
                with_a_gap += usize::from(answer.bound < optimum);
            } else {
                let complaint = complaint_about(example, &file);
                assert!(complaint.starts_with("There is no plan"), "{file}{complaint}");
                too_much_demand += usize::from(complaint.contains("even with fractional setups"));
                no_whole_setups += usize::from(complaint.contains("no choice of whole setups"));
            }
        }
        assert!(with_a_gap > 0 && too_much_demand > 0 && no_whole_setups > 0, "some kind of case was never drawn");
    });
}

/// One lot of 20 costs 100 + 10 and takes 25, and two lots of 10 cost 200 and take 15 each. A capacity of 20 allows
/// half of each, for 155. A whole plan needs both setups.
#[test]
fn the_bound_is_that_of_the_best_mix() {
    let item = Item { unit_time: 1.0, holding_cost: 1.0, setup_time: 5.0, setup_cost: 100.0, demand: vec![10, 10] };
    let instance = Instance { capacity: 20.0, items: vec![item] };
    with_the_example(|example| {
        let answer = instance.check(&printed_for(example, &instance.file()));
        assert_eq!((answer.bound, answer.cost), (155.0, 200.0));
    });
}

#[test]
fn many_items_large_numbers_and_fractional_times_get_true_plans() {
    let mut fractional = Instance::random(1, 6, 10, 100);
    for (i, item) in fractional.items.iter_mut().enumerate() {
        item.unit_time = 0.7 + 0.07 * i as f64;
    }
    with_the_example(|example| {
        for instance in [Instance::random(2, 32, 12, 100), Instance::random(3, 8, 8, 50_000_000), fractional] {
            instance.check(&printed_for(example, &instance.file()));
        }
    });
}

#[test]
fn a_machine_without_time_serves_only_no_demand() {
    with_the_example(|example| {
        assert!(printed_for(example, "1 2  1  0  1 1 5 100  0 0").ends_with("bound 0.00 cost 0.00\n"));
        assert!(complaint_about(example, "1 2  1  0  1 1 5 100  0 1").starts_with("There is no plan"));
    });
}

#[test]
fn the_manuals_file_gives_what_the_page_says() {
    let page = std::fs::read_to_string(in_repository("docs/subproblems.md")).unwrap();
    let between = |start, end| page.split_once(start).unwrap().1.split_once(end).unwrap().0;
    with_the_example(|example| {
        let printed = printed_for(example, between("```text\n", "```"));
        assert_eq!(printed.lines().last().unwrap(), between("This file gives `", "`"));
    });
}

#[test]
fn valgrind_finds_no_bad_access_or_leak() {
    if has_tool("valgrind") {
        with_the_example(|example| {
            let instance = Instance::random(2, 16, 4, 20);
            let output = run(example.under_valgrind().arg(example.input("items.dat", instance.file())));
            instance.check(&String::from_utf8(output.stdout).unwrap());
        });
    }
}
