//! What `examples-c/network.c` prints must add up, whichever orders the search finds.

use crate::support::{Link, Program, in_repository, libraries, printed_by, sharing_the_processors};

const WEEKS: usize = 10;
/// The example rounds hours and costs to two decimals.
const ROUNDING: f64 = 0.02;

/// A routing gives an item's name, and its hours for a setup and for a unit.
type Routing = (&'static str, f64, f64);

const MACHINES: [(&str, &[Routing]); 2] = [
    ("assembly", &[("table", 3.0, 0.5), ("desk", 4.0, 0.7)]),
    ("workshop", &[("frame", 3.0, 0.25), ("drawer", 2.0, 0.25), ("top", 2.0, 0.2)]),
];

fn printed() -> String {
    let mut printed = String::new();
    sharing_the_processors(|| {
        let program = Program::build(&[in_repository("examples-c/network.c")], Link::Shared, &libraries());
        printed = printed_by(&mut program.command());
    });
    printed
}

/// Returns the numbers that follow the words of `label` at the start of a line. A dot stands for 0.
fn figures(printed: &str, label: &str) -> Vec<f64> {
    let mut lines = printed.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    let rest = lines.find_map(|line| line.strip_prefix(label).map(str::to_owned));
    let rest = rest.unwrap_or_else(|| panic!("no line starts with {label:?}:\n{printed}"));
    rest.split_whitespace().map_while(|word| if word == "." { Some(0.0) } else { word.parse().ok() }).collect()
}

#[test]
fn the_loads_and_the_overtime_follow_from_the_orders() {
    let printed = printed();
    for (machine, items) in MACHINES {
        let [load, capacity, overtime] =
            ["load", "capacity", "overtime"].map(|row| figures(&printed, &format!("{machine} {row}")));
        for week in 0..WEEKS {
            let hours_for = |&(item, setup, unit): &Routing| {
                let order = figures(&printed, &format!("{item} make"))[week];
                if order > 0.0 { setup + unit * order } else { 0.0 }
            };
            let hours: f64 = items.iter().map(hours_for).sum();
            assert!((load[week] - hours).abs() < ROUNDING, "{printed}");
            assert!((overtime[week] - (hours - capacity[week]).max(0.0)).abs() < ROUNDING, "{printed}");
        }
    }
}

#[test]
fn planning_together_saves_and_stays_above_its_bound() {
    let printed = printed();
    let [bound, together, item_by_item, saving] =
        ["Lower bound", "Planned together", "Item by item", "Saving"].map(|label| figures(&printed, label)[0]);
    assert!(0.0 < bound && bound <= together && together < item_by_item, "{printed}");
    assert!((saving - (item_by_item - together)).abs() < ROUNDING, "{printed}");
}
