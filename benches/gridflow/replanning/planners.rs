//! The ways to plan one week's orders: an ERP's rule, and gridflow.

use super::articles::{Article, LATENESS_RATIO};
use gridflow::Field::*;
use gridflow::{Plan, PriceBreaks, Solver};

/// The number of weeks that each planning run sees.
pub const HORIZON: usize = 13;
const LOOKAHEAD: usize = 52;
const GAP: f64 = 0.0005;
/// The safety cost, as a multiple of the holding cost.
const SAFETY_COST_RATIO: f64 = 3.0;

/// For each supplier, the order to release in each week of the horizon.
pub type Orders = Vec<[f64; HORIZON]>;

/// What a planning run knows.
pub struct Week<'a> {
    pub article: &'a Article,
    pub stock: f64,
    pub safety_stock: f64,
    pub demand: [f64; HORIZON],
    pub receipts: [f64; HORIZON],
    /// The orders that last week's run planned and did not release, moved on by a week.
    pub planned: &'a Orders,
}

/// A way to plan. Each of gridflow's ways adds one setting to the way before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Planner {
    SilverMeal,
    /// gridflow finds the optimum for the horizon.
    HorizonAlone,
    Lookahead,
    /// Where there is a safety stock, it has a safety cost, and late demand has a backlog cost.
    PricedShortage,
    /// Last week's orders are the start, with a gap.
    KeptOrders,
}

impl Planner {
    pub const ALL: [Self; 5] =
        [Self::SilverMeal, Self::HorizonAlone, Self::Lookahead, Self::PricedShortage, Self::KeptOrders];

    pub fn plan(self, week: &Week, solver: &mut Solver) -> Orders {
        if self == Self::SilverMeal {
            return silver_meal(week);
        }
        let mut plan = plan_of(week);
        if self >= Self::Lookahead {
            plan.set_lookahead(LOOKAHEAD).unwrap();
        }
        if self >= Self::PricedShortage && week.safety_stock > 0.0 {
            plan.set(0, SafetyCost, &[SAFETY_COST_RATIO * week.article.holding]).unwrap();
            plan.set(0, BacklogCost, &[LATENESS_RATIO * week.article.holding]).unwrap();
        }
        if self >= Self::KeptOrders {
            solver.set_gap(GAP).unwrap();
            solver.set_start_orders(week.planned.as_flattened()).unwrap();
        }

        let mut orders = vec![[0.0; HORIZON]; plan.rows()];
        let mut stock = orders.clone();
        let outcome = solver.solve_plan(&plan, orders.as_flattened_mut(), stock.as_flattened_mut()).unwrap();
        assert!(outcome.objective.is_some());
        orders
    }
}

/// Plans as an ERP does. Each net need gets a lot from the usual supplier by Silver and Meal's rule, which counts one
/// truck as a part of the setup. The lot is then raised to the minimum and to whole packs. A second supplier covers
/// only demand that would be late before the usual one can deliver.
fn silver_meal(week: &Week) -> Orders {
    let suppliers = &week.article.suppliers;
    let usual = &suppliers[0];
    let mut orders = vec![[0.0; HORIZON]; suppliers.len()];
    let mut stock = week.stock;
    for due in 0..HORIZON {
        stock += week.receipts[due] - week.demand[due];
        let (supplier, need) = match suppliers.get(1) {
            _ if due >= usual.lead_time && stock < week.safety_stock => (0, silver_meal_lot(week, due, stock)),
            Some(fast) if (fast.lead_time..usual.lead_time).contains(&due) && stock < 0.0 => {
                (1, largest_shortage(week, due..usual.lead_time, stock))
            }
            _ => continue,
        };
        let order = suppliers[supplier].rounded_up(need);
        orders[supplier][due - suppliers[supplier].lead_time] = order;
        stock += order;
    }
    orders
}

/// The lot for the week `due`, which would end with `stock`. It covers further weeks until its cost per week would rise.
fn silver_meal_lot(week: &Week, due: usize, stock: f64) -> f64 {
    let usual = &week.article.suppliers[0];
    let mut lot = week.safety_stock - stock;
    let mut cost = usual.setup + usual.truck_cost;
    for (covered, demand) in week.demand[due..].iter().enumerate().skip(1) {
        let weeks = covered as f64;
        let longer_cost = cost + week.article.holding * weeks * demand;
        if longer_cost / (weeks + 1.0) > cost / weeks {
            break;
        }
        lot += demand;
        cost = longer_cost;
    }
    lot
}

/// The most demand that would be late in some weeks, the first of which would end with `stock`.
fn largest_shortage(week: &Week, weeks: std::ops::Range<usize>, mut stock: f64) -> f64 {
    let mut shortage = -stock;
    for later in weeks.skip(1) {
        stock += week.receipts[later] - week.demand[later];
        shortage = shortage.max(-stock);
    }
    shortage
}

fn plan_of(week: &Week) -> Plan {
    let Article { holding, suppliers, .. } = week.article;
    let mut plan = Plan::new(1, HORIZON).unwrap();
    plan.set_best_effort(true);
    plan.set(0, Demand, &week.demand).unwrap();
    plan.set(0, Receipts, &week.receipts).unwrap();
    plan.set(0, OpeningStock, &[week.stock]).unwrap();
    plan.set(0, HoldingCost, &[*holding]).unwrap();
    plan.set(0, SafetyStock, &[week.safety_stock]).unwrap();

    for (row, terms) in suppliers.iter().enumerate() {
        if row > 0 {
            plan.add_supplier().unwrap();
        }
        let fields = [
            (LeadTime, terms.lead_time as f64),
            (SetupCost, terms.setup),
            (MinimumOrder, terms.minimum),
            (OrderMultiple, if terms.pack > 1.0 { terms.pack } else { 0.0 }),
            (VehicleSize, terms.truck_size),
            (VehicleCost, terms.truck_cost),
        ];
        fields.into_iter().for_each(|(field, value)| plan.set(row, field, &[value]).unwrap());
        let (starts, prices): (Vec<_>, Vec<_>) = terms.prices.iter().copied().unzip();
        plan.set_price_breaks(row, PriceBreaks::AllUnits, &starts, &prices).unwrap();
    }
    plan
}
