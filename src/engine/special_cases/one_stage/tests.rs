//! The parts of the one-stage case, each against a plain version. All costs are whole numbers, so nothing is rounded.

use super::capacitated::CapacitatedProgram;
use super::envelope::LineEnvelope;
use super::horizon::{Horizon, Period};
use super::limits::{PeriodLimits, StageLimits};
use super::lines::OrderLine;
use super::pieces::{CapacitatedPiece, OriginLine, PeriodOrder, most_pieces_after, pieces_after_order};
use super::recursion::WagnerWhitin;
use crate::engine::fixtures::untimed;
use crate::engine::special_cases::answer::Suitability;
use crate::math::Interval;
use crate::math::random_curves::seeded;
use crate::runtime::Buffer;
use crate::tuning::engine::{ENVELOPE_BLOCK, SHORT_HORIZON};
use proptest::collection::vec;
use proptest::prelude::*;

/// A period that may have no demand, be closed, or have a negative price or holding cost.
fn random_period() -> impl Strategy<Value = Period> {
    let setup = prop_oneof![9 => (0..60).prop_map(f64::from), 1 => Just(f64::INFINITY)];
    (0..6_i64, setup, -3..12_i32, -1..4_i32).prop_map(|(demand, setup, price, holding)| Period {
        demand,
        setup,
        price: price.into(),
        holding: holding.into(),
    })
}

fn horizon_of(periods: &[Period]) -> Horizon {
    let mut horizon = Horizon::default();
    untimed(|monitor| horizon.periods.assign(periods, monitor).unwrap());
    let mut need = 0;
    for data in periods {
        need += data.demand;
        untimed(|monitor| horizon.needs.push(need, monitor).unwrap());
    }
    horizon
}

fn limits_of(periods: &[PeriodLimits]) -> StageLimits {
    let mut limits = StageLimits::default();
    untimed(|monitor| limits.periods.assign(periods, monitor).unwrap());
    limits
}

fn order_cost(setup: f64, price: f64, quantity: i64) -> f64 {
    if quantity == 0 { 0.0 } else { setup + price * quantity as f64 }
}

/// The cost of an order for each period. The orders must meet all demand on time, and leave no stock.
fn cost_of_orders(periods: &[Period], orders: &[i64]) -> f64 {
    let mut stock = 0;
    let mut cost = 0.0;
    for (data, &order) in periods.iter().zip(orders) {
        stock += order - data.demand;
        assert!(order >= 0 && stock >= 0, "{orders:?}");
        cost += order_cost(data.setup, data.price, order) + data.holding * stock as f64;
    }
    assert_eq!(stock, 0, "{orders:?}");
    cost
}

/// Wagner and Whitin's O(T²) recursion, which tries every run of periods as one order.
fn quadratic_least_cost(periods: &[Period]) -> f64 {
    let mut least = vec![f64::INFINITY; periods.len() + 1];
    least[0] = 0.0;
    for (placed, order) in periods.iter().enumerate() {
        let mut quantity = 0;
        let mut holding_per_unit = 0.0;
        let mut holding = 0.0;
        for (last, data) in periods.iter().enumerate().skip(placed) {
            quantity += data.demand;
            holding += holding_per_unit * data.demand as f64;
            holding_per_unit += data.holding;
            let cost = least[placed] + order_cost(order.setup, order.price, quantity) + holding;
            least[last + 1] = least[last + 1].min(cost);
        }
    }
    least[periods.len()]
}

/// The least cost of every total after one more order, from that of every total before it, by trying every quantity.
fn table_after_order(before: &[f64], order: PeriodOrder) -> Vec<f64> {
    let mut after = vec![f64::INFINITY; before.len() + order.capacity as usize];
    for (origin, cost) in before.iter().enumerate() {
        for quantity in 0..=order.capacity as usize {
            let cost = cost + order_cost(order.setup, order.price, quantity as i64);
            after[origin + quantity] = after[origin + quantity].min(cost);
        }
    }
    after
}

/// Asserts that orders keep to the limits, and that some stock is at a bound between any two partial orders.
fn assert_extreme_point(limits: &[PeriodLimits], orders: &[i64]) {
    let mut total = 0;
    let mut partial_orders = 0;
    for (limits, &order) in limits.iter().zip(orders) {
        total += order;
        assert!((0..=limits.capacity).contains(&order) && limits.totals.contains(total), "{orders:?}");
        partial_orders += usize::from(0 < order && order < limits.capacity);
        assert!(partial_orders <= 1, "{orders:?}");
        if [limits.totals.lo, limits.totals.hi, limits.need].contains(&total) {
            partial_orders = 0;
        }
    }
}

/// The stock after the first period can fall by 2, and the second order can rise by 3, so 2 units move.
#[test]
fn a_tie_moves_to_the_later_order_until_the_stock_is_at_its_bound() {
    let limits = limits_of(&[
        PeriodLimits { capacity: 6, totals: Interval::new(2, 7), need: 2 },
        PeriodLimits { capacity: 6, totals: Interval::point(7), need: 7 },
    ]);
    let mut orders = [4, 3];
    untimed(|monitor| limits.move_to_extreme_point(&mut orders, monitor).unwrap());
    assert_eq!(orders, [2, 5]);
}

/// A unit from the first period costs 12, and 13 once it has been held, so only a price above 26 is closed.
#[test]
fn only_a_price_far_above_an_earlier_order_closes_its_period() {
    for (price, setup) in [(26.0, 5.0), (27.0, f64::INFINITY)] {
        let first = Period { demand: 1, setup: 10.0, price: 2.0, holding: 1.0 };
        let mut horizon = horizon_of(&[first, Period { demand: 1, setup: 5.0, price, holding: 0.0 }]);
        horizon.close_dear_periods();
        assert_eq!([horizon.periods[0].setup, horizon.periods[1].setup], [10.0, setup]);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Each line is a tangent of a parabola, lifted a little, so that many lines share the envelope.
    #[test]
    fn the_envelope_gives_the_lowest_of_all_lines(blocks in vec(vec((0..40_i32, 0..30_i32, 0..2_i32), 1..20), 1..4)) {
        let mut buffer = Buffer::default();
        let mut envelope = LineEnvelope::new(&mut buffer);
        let mut lines = Vec::new();
        let mut demand = 0.0;
        for block in blocks {
            untimed(|monitor| envelope.reserve(block.len(), monitor).unwrap());
            for (touch, lift, more_demand) in block {
                let line = OrderLine { base: f64::from(touch * touch + lift), slope: f64::from(-2 * touch), period: 0 };
                envelope.add(line);
                lines.push(line);
                demand += f64::from(more_demand);
                let least = lines.iter().map(|line| line.at(demand)).fold(f64::INFINITY, f64::min);
                let beyond = lines.iter().map(|line| line.at(demand + 9.0)).fold(f64::INFINITY, f64::min);
                prop_assert_eq!(envelope.lowest_at(demand + 9.0).map(|line| line.at(demand + 9.0)), Some(beyond));
                prop_assert_eq!(envelope.lowest_from(demand).map(|line| line.at(demand)), Some(least));
            }

            let tilted = |line: OrderLine| OrderLine { slope: line.slope + 3.0, ..line };
            envelope.redraw(tilted);
            lines = lines.into_iter().map(tilted).collect();
        }
    }

    /// The pieces count their totals from `offset`, so some totals are negative.
    #[test]
    fn the_pieces_give_the_least_cost_of_every_total(
        orders in vec((0..40_i32, -4..9_i32, 1..12_i32), 1..8),
        offset in (0..40_i32).prop_map(f64::from),
    ) {
        let mut pieces = CapacitatedPiece::NOTHING_ORDERED.map(|piece| piece.measured_from(offset, 0.0, 0.0)).to_vec();
        let mut table = vec![0.0];
        for (setup, price, capacity) in orders {
            let order = PeriodOrder { setup: setup.into(), price: price.into(), capacity: capacity.into() };
            let expected = table_after_order(&table, order);
            let mut origin_lines = vec![OriginLine::default(); pieces.len()];
            let mut out = vec![CapacitatedPiece::default(); most_pieces_after(pieces.len())];
            let totals = [-offset, expected.len() as f64 - 1.0 - offset];
            let count = pieces_after_order(&pieces, order, totals, &mut origin_lines, &mut out);
            pieces = out[..count].to_vec();

            for (total, &least) in (0..).map(|total| f64::from(total) - offset).zip(&expected) {
                let piece = pieces.iter().find(|piece| piece.end >= total).unwrap();
                prop_assert_eq!(piece.at(total), least);
                let origin = piece.origin.clamp(total - order.capacity, total);
                let quantity = (total - origin) as i64;
                let before = table[(origin + offset) as usize];
                prop_assert_eq!(before + order_cost(order.setup, order.price, quantity), least);
            }
            table = expected;
        }
    }

    #[test]
    fn the_capacitated_program_finds_the_cheapest_orders(data in vec((random_period(), 3..12_i64, 0..15_i64), 1..10)) {
        let periods: Vec<Period> = data.iter().map(|&(period, ..)| period).collect();
        let all: i64 = periods.iter().map(|period| period.demand).sum();
        let mut period_limits = Vec::new();
        let mut table = vec![0.0];
        let mut demand = 0;
        for (period, capacity, most_stock) in data {
            demand += period.demand;
            let capacity = if period.setup.is_finite() { capacity } else { 0 };
            let totals = Interval::new(demand, all.min(demand + most_stock));
            period_limits.push(PeriodLimits { capacity, totals, need: demand });

            let order = PeriodOrder { setup: period.setup, price: period.price, capacity: capacity as f64 };
            table = table_after_order(&table, order);
            for (total, cost) in (0..).zip(&mut table) {
                *cost += if totals.contains(total) { period.holding * (total - demand) as f64 } else { f64::INFINITY };
            }
        }
        let expected = table.get(all as usize).copied().filter(|cost| cost.is_finite());

        let limits = limits_of(&period_limits);
        let mut program = CapacitatedProgram::default();
        let answer = untimed(|monitor| {
            assert_eq!(program.reserve(periods.len(), all, monitor).unwrap(), Suitability::Suitable);
            program.least_cost(&horizon_of(&periods), &limits, monitor).unwrap()
        });
        prop_assert_eq!(answer.map(|answer| answer.cost), expected);
        if let Some(expected) = expected {
            let mut orders = vec![0; periods.len()];
            program.write_orders(&limits, &mut orders);
            prop_assert!(limits.allow(&orders));
            prop_assert_eq!(cost_of_orders(&periods, &orders), expected);
            untimed(|monitor| limits.move_to_extreme_point(&mut orders, monitor).unwrap());
            assert_extreme_point(&period_limits, &orders);
            prop_assert_eq!(cost_of_orders(&periods, &orders), expected);
        }
    }

    /// With no costs, any orders within the limits are an optimum, and have many ties.
    #[test]
    fn any_orders_move_to_an_extreme_point(data in vec((0..6_i64, 0..4_i64, 0..5_i64, 0..5_i64, -5..6_i64), 1..10)) {
        let mut orders: Vec<i64> = data.iter().map(|&(order, ..)| order).collect();
        let mut period_limits = Vec::new();
        let mut total = 0;
        for (order, spare_capacity, below, above, stock) in data {
            total += order;
            let totals = Interval::new(total - below, total + above);
            period_limits.push(PeriodLimits { capacity: order + spare_capacity, totals, need: total - stock });
        }
        let limits = limits_of(&period_limits);
untimed(|monitor| limits.move_to_extreme_point(&mut orders, monitor).unwrap());
        assert_extreme_point(&period_limits, &orders);
        prop_assert_eq!(orders.iter().sum::<i64>(), total);
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    /// The horizons lie on both sides of the longest short one, and span several blocks of a long one.
    #[test]
    fn the_recursion_agrees_with_the_quadratic_one(
        periods in prop_oneof![
            2 => vec(random_period(), 1..12),
            3 => vec(random_period(), SHORT_HORIZON - 1..SHORT_HORIZON + 3),
            1 => vec(random_period(), 2 * ENVELOPE_BLOCK..2 * ENVELOPE_BLOCK + 9),
        ].no_shrink(),
    ) {
        let expected = Some(quadratic_least_cost(&periods)).filter(|cost| cost.is_finite());
        let mut recursion = WagnerWhitin::default();
        let answer = untimed(|monitor| recursion.least_cost(&horizon_of(&periods), monitor).unwrap());
        prop_assert_eq!(answer.map(|answer| answer.cost), expected);
        if let Some(expected) = expected {
            let mut orders = vec![0; periods.len()];
            recursion.for_each_order(&periods, |period, quantity| orders[period] = quantity);
            prop_assert_eq!(cost_of_orders(&periods, &orders), expected);
        }
    }
}
