//! Every path of the solver against exact arithmetic, on costs and quantities that doubles cannot add up.

use crate::reference::chains::chain;
use crate::reference::coverage::Coverage;
use crate::reference::dice::{Dice, for_all};
use crate::reference::enumeration::{cheapest_flow_by, on_cycles};
use crate::reference::exact::{Exact, lesser};
use crate::reference::instance::{Arc, Cost, Instance, PLAIN_ORACLE, Pricing, Solved};
use crate::reference::item::{Item, solved};
use crate::reference::random_grids::{Variety, random_grid};
use crate::reference::runs::cheapest_runs;
use crate::reference::spanning_trees::visit_extreme_points;
use gridflow::{ArcKind, EndedBy, Solver, Status, UNLIMITED};

/// How one instance draws its costs.
#[derive(Clone, Copy)]
struct Mix {
    /// What an ordinary cost is a few of.
    scale: f64,
    huge: f64,
    huge_percent: i64,
    negative_percent: i64,
}

impl Mix {
    fn any(dice: &mut Dice) -> Self {
        let scale = dice.pick(&[1.0, 1e-3, 1e-3, 1e-200, 1e70]);
        Self {
            scale,
            huge: scale * dice.pick(&[1e21, 1e15, 1e9]),
            huge_percent: dice.pick(&[0, 3, 15, 40]),
            negative_percent: dice.pick(&[0, 0, 10, 50]),
        }
    }

    fn size(self, dice: &mut Dice, most: i64) -> f64 {
        if dice.chance(self.huge_percent) { self.huge } else { self.scale * dice.tenths(0, most) }
    }

    fn price(self, dice: &mut Dice) -> f64 {
        self.size(dice, 3) * if dice.chance(self.negative_percent) { -1.0 } else { 1.0 }
    }

    fn linear(self, dice: &mut Dice) -> Cost {
        Cost::Linear { setup: self.size(dice, 30), unit: self.price(dice) }
    }

    /// The same shape with other numbers.
    fn redrawn(self, dice: &mut Dice, cost: &Cost) -> Cost {
        match cost {
            Cost::Linear { .. } | Cost::Power { .. } => self.linear(dice),
            Cost::Tiered { starts, .. } => {
                let mut prices: Vec<_> = starts.iter().map(|_| self.price(dice)).collect();
                prices.sort_by(|a, b| b.total_cmp(a));
                Cost::Tiered { setup: self.size(dice, 30), starts: starts.clone(), prices }
            }
            Cost::Piecewise { starts, .. } => {
                let [fixed, prices] = [(); 2].map(|()| starts.iter().map(|_| self.price(dice)).collect());
                Cost::Piecewise { starts: starts.clone(), fixed, prices }
            }
        }
    }
}

/// A chain with one source and no limits, and about `sinks` demands, of which some may be huge.
fn plain_chain(dice: &mut Dice, stages: usize, periods: usize, sinks: usize) -> Instance {
    let mix = Mix::any(dice);
    let huge_percent = dice.pick(&[0, 0, 10]);
    let has_supplier_holding = dice.chance(20);
    let mut chain = Instance::new(stages + 1, periods);
    for period in 0..periods {
        if period + 1 == periods || dice.size(1, periods) <= sinks {
            let demand = if dice.chance(huge_percent) { 1_000_000_000_000 } else { dice.between(1, 20) };
            chain.send((0, 0), (stages, period), demand);
        }
        for row in 0..=stages {
            if row < stages && (period == 0 || !dice.chance(5)) {
                let shape = if stages > 1 && dice.chance(10) {
                    Cost::Tiered { setup: 0.0, starts: vec![0, 7, 30], prices: Vec::new() }
                } else {
                    mix.linear(dice)
                };
                chain.open((row, period), (row + 1, period)).cost = mix.redrawn(dice, &shape);
            }
            if period + 1 < periods {
                let holding = if row > 0 || has_supplier_holding { mix.price(dice) / 4.0 } else { 0.0 };
                chain.open((row, period), (row, period + 1)).costing(0.0, holding);
            }
        }
    }
    chain
}

#[track_caller]
fn assert_proved(instance: &Instance, optimum: &Option<Exact>) {
    assert_solved_exactly(&instance.solve(), optimum);
}

#[track_caller]
fn assert_solved_exactly(solved: &Solved, optimum: &Option<Exact>) {
    match optimum {
        Some(optimum) => optimum.assert_is_proved_by(&solved.outcome, &Exact::default()),
        None => assert_eq!(solved.optimum(), None),
    }
}

/// Holds the special case to the optimum, and the general method too, which a capacity that never binds calls for.
fn assert_plain_chain_is_exact(chain: &Instance, coverage: &Coverage) {
    let optimum = cheapest_runs(chain);
    assert_solved_exactly(&coverage.solve(chain), &optimum);
    let mut limited = chain.clone();
    limited.arcs[0].capacity = chain.supplies[0][0] + 1;
    limited.open((0, 1), (0, 0)).costing(0.0, 1e100).capacity = 1;
    assert_proved(&limited, &optimum);

    // The oracle rounds its costs, so they are concave only where nothing cancels.
    let is_positive = |arc: &Arc| arc.cost.far_price() >= 0.0;
    if chain.arcs.iter().all(is_positive) {
        let asked = chain.priced_by(PLAIN_ORACLE);
        assert_proved(&asked, &cheapest_runs(&asked));
    }
}

/// The chains' costs make the special case hand over often, but it has to answer a good share of them itself.
fn check_plain_chains(cases: u32, generate: impl Fn(&mut Dice) -> Instance, special_case: EndedBy) {
    let coverage = Coverage::default();
    for_all(cases, generate, |chain| assert_plain_chain_is_exact(chain, &coverage));
    coverage.assert_ended_by(special_case, 30);
}

#[test]
fn one_stage_is_exact_on_both_sides_of_the_switch_to_the_envelope() {
    let generate = |dice: &mut Dice| {
        let periods = dice.pick(&[2, 3, 5, 12, 79, 80, 81, 84]);
        plain_chain(dice, 1, periods, 20)
    };
    check_plain_chains(200, generate, EndedBy::OneStage);
}

#[test]
fn one_stage_is_exact_on_both_sides_of_a_restart_of_the_sums() {
    let generate = |dice: &mut Dice| {
        let periods = dice.pick(&[256, 257, 300, 520]);
        plain_chain(dice, 1, periods, 12)
    };
    check_plain_chains(40, generate, EndedBy::OneStage);
}

#[test]
fn one_stage_is_exact_where_periods_tie_but_for_rounding() {
    let generate = |dice: &mut Dice| {
        let periods = dice.pick(&[81, 120, 300]);
        let holding = dice.tenths(0, 1);
        let step = dice.pick(&[0.0, holding]);
        let closed = dice.pick(&[3.0, 1e13, 1e15]);
        let mut chain = Instance::new(2, periods);
        for period in 0..periods {
            if period + 1 == periods || dice.size(1, periods) <= 15 {
                chain.send((0, 0), (1, period), dice.between(1, 600));
            }
            let base = if period % 7 >= 5 { closed } else { dice.pick(&[2.0, 2.0, 2.0, 0.3]) };
            chain.open((0, period), (1, period)).costing(dice.pick(&[50.0, 0.0]), base + step * period as f64);
            if period + 1 < periods {
                chain.open((0, period), (0, period + 1));
                chain.open((1, period), (1, period + 1)).costing(0.0, holding);
            }
        }
        chain
    };
    for_all(100, generate, |chain| assert_proved(chain, &cheapest_runs(chain)));
}

#[test]
fn serial_stages_are_exact_on_both_sides_of_the_switch_from_the_recursion() {
    let generate = |dice: &mut Dice| {
        let (stages, periods) = dice.pick(&[(2, 4), (2, 9), (3, 6), (4, 12), (2, 56), (2, 57), (3, 56), (3, 57)]);
        plain_chain(dice, stages, periods, 6)
    };
    check_plain_chains(150, generate, EndedBy::SerialRecursion);
}

/// A grid with built-in costs from one mix, and a capacity on whatever could circle.
fn mixed_grid(dice: &mut Dice, shape: (usize, usize), amount: i64, variety: Variety) -> Instance {
    let mut instance = random_grid(dice, shape, amount, variety).priced_by(Pricing::BuiltIn);
    let mix = Mix::any(dice);
    let cycles = on_cycles(&instance);
    for (arc, on_cycle) in instance.arcs.iter_mut().zip(cycles) {
        arc.cost = mix.redrawn(dice, &arc.cost);
        if on_cycle && arc.capacity == UNLIMITED {
            arc.capacity = arc.lower + amount;
        }
    }
    instance
}

#[test]
fn any_tiny_grid_is_exact() {
    let generate = |dice: &mut Dice| {
        let shape = dice.pick(&[(2, 2), (2, 3), (2, 5), (3, 3), (3, 4)]);
        let variety = dice.pick(&[Variety::Linear, Variety::Concave, Variety::OrderRules]);
        mixed_grid(dice, shape, 2, variety)
    };
    for_all(600, generate, |instance| assert_proved(instance, &cheapest_flow_by(instance, 16, Arc::exact_cost)));
}

#[test]
fn a_tiny_grid_with_a_huge_source_is_exact() {
    let generate = |dice: &mut Dice| {
        let shape = dice.pick(&[(2, 2), (2, 3), (2, 4), (3, 3)]);
        let mut instance = mixed_grid(dice, shape, 20, Variety::Concave);
        instance.arcs.retain(|arc| arc.head.0 + arc.head.1 == arc.tail.0 + arc.tail.1 + 1);
        instance.arcs.iter_mut().for_each(|arc| arc.lower = 0);
        // The huge amount can always pass along the top row and down the last column, for free.
        let corner = (shape.0 - 1, shape.1 - 1);
        let is_way = |tail: (usize, usize), head: (usize, usize)| head.0 == 0 || tail.1 == corner.1;
        instance.arcs.retain(|arc| !is_way(arc.tail, arc.head));
        for (tail, head) in instance.places(&[ArcKind::Forward, ArcKind::Down]) {
            if is_way(tail, head) {
                instance.open(tail, head);
            }
        }
        instance.send((0, 0), corner, dice.pick(&[10_000_000_000_000, 1 << 52]));
        instance
    };
    for_all(1000, generate, |instance| {
        let mut optimum = None;
        visit_extreme_points(instance, &mut |flows| {
            if instance.price(flows).is_some() {
                optimum = Some(lesser(optimum.take(), instance.exact_price(flows)));
            }
        });
        assert_proved(instance, &optimum);
    });
}

#[test]
fn costs_that_cancel_to_almost_nothing_have_a_true_bound() {
    let generate = |dice: &mut Dice| {
        let (stages, periods) = dice.pick(&[(1, 4), (1, 12), (1, 90), (2, 8), (3, 6)]);
        let mut chain = chain(dice, stages, periods, 30);
        chain.send((0, 0), (stages, periods - 1), 1);
        // A rebate on all that is bought takes the optimum to a rounding away from 0.
        let rebate = chain.solve().optimum().unwrap() / chain.supplies[0][0] as f64;
        for order in chain.orders().filter(|order| order.tail.0 == 0) {
            let Cost::Linear { setup, unit } = order.cost else { unreachable!() };
            order.costing(setup, unit - rebate);
        }
        chain
    };
    let coverage = Coverage::default();
    for_all(60, generate, |chain| {
        let solved = coverage.solve(chain);
        // Only on a larger grid may the proof stop at the rounding of the costs that cancel.
        let gross = if chain.vertices().count() > 24 { chain.gross(&solved.flows) } else { 0.0 };
        cheapest_runs(chain).unwrap().assert_is_proved_by(&solved.outcome, &Exact::of(gross));
    });
    coverage.assert_ended_by(EndedBy::ExactProof, 20);
}

#[test]
fn any_tiny_plan_is_exact() {
    let generate = |dice: &mut Dice| {
        let (stages, periods) = dice.pick(&[(1, 2), (1, 6), (2, 3)]);
        let mut item = Item::random_whole(dice, stages, periods, 2);
        let mix = Mix::any(dice);
        item.costs().for_each(|cost| *cost = mix.size(dice, 9));
        item
    };
    for_all(300, generate, |item| {
        let (outcome, ..) = solved(&item.plan(), &mut Solver::new());
        match item.exact_optimum(30) {
            Some(optimum) => optimum.assert_is_proved_by(&outcome, &Exact::default()),
            None => assert_eq!(outcome.status, Status::Infeasible),
        }
    });
}
