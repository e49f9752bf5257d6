//! A year of planning again every week: what gridflow saves over an ERP's rule, and how often each moves its orders.

mod articles;
mod planners;
mod year;

use crate::heading;
use articles::{Article, Kind};
use planners::Planner;
use year::{Demand, Year, mean, simulate};

const ARTICLES: u64 = 200;
const KINDS: [(&str, Kind); 5] = [
    ("plain", Kind::Plain),
    ("packs and a minimum", Kind::Packs),
    ("a price list", Kind::PriceList),
    ("trucks", Kind::Trucks),
    ("two suppliers", Kind::TwoSuppliers),
];
const SETTINGS: [&str; 4] = ["horizon alone", "+ lookahead", "+ priced shortage", "+ start and gap"];

/// One article's year under each planner. The first is the rule's.
type Years = [Year; Planner::ALL.len()];

pub fn run() {
    let mut rows = Vec::new();
    for (demand_name, demand) in [("known", Demand::Known), ("forecast", Demand::Forecast)] {
        for (kind_name, kind) in KINDS {
            let years_of = |seed| {
                let article = Article::random(kind, seed);
                Planner::ALL.map(|planner| simulate(&article, demand, planner))
            };
            rows.push((format!("| {demand_name} | {kind_name} |"), (0..ARTICLES).map(years_of).collect::<Vec<_>>()));
        }
    }

    heading(&[&["demand", "items", "avoidable share"][..], &SETTINGS].concat());
    for (name, articles) in &rows {
        let avoidable_share = |[rule, ..]: &Years| rule.avoidable_cost / (rule.avoidable_cost + rule.cost_of_goods);
        print!("{name} {:.1}% |", mean_percent(articles, avoidable_share));
        for planner in 1..Planner::ALL.len() {
            let saving = |years: &Years| 1.0 - years[planner].avoidable_cost / years[0].avoidable_cost;
            print!(" {:.1}% |", mean_percent(articles, saving));
        }
        println!();
    }

    println!();
    heading(&[&["demand", "items", "the rule"][..], &SETTINGS].concat());
    for (name, articles) in &rows {
        print!("{name}");
        (0..Planner::ALL.len())
            .for_each(|planner| print!(" {:.0}% |", mean_percent(articles, |years| years[planner].moved)));
        println!();
    }
}

fn mean_percent(articles: &[Years], share: impl Fn(&Years) -> f64) -> f64 {
    100.0 * mean(&articles.iter().map(share).collect::<Vec<_>>())
}
