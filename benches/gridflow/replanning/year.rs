//! Simulates a year in which an article is planned again every week, and only that week's orders are released.

use super::articles::{Article, LATENESS_RATIO};
use super::planners::{HORIZON, Planner, Week};
use gridflow::Solver;

const WEEKS: usize = 52;
/// A forecast is the mean of the sales of this many past weeks.
const HISTORY: usize = 8;
/// A run has moved the near orders if it changes any order's date or quantity within this many weeks.
const NEAR_WEEKS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Demand {
    /// Each run knows the sales of its whole horizon.
    Known,
    /// Each run sees a moving average, and keeps a safety stock.
    Forecast,
}

/// What a year came to.
pub struct Year {
    /// The cost of setups, trucks, holding and late demand, and what was paid over the lowest price.
    pub avoidable_cost: f64,
    /// The cost of the year's sales at the lowest price.
    pub cost_of_goods: f64,
    /// The share of the runs that moved the near orders.
    pub moved: f64,
}

pub fn simulate(article: &Article, demand: Demand, planner: Planner) -> Year {
    let solver = &mut Solver::new();
    let Article { sales, holding, suppliers } = article;
    let safety_stock = if demand == Demand::Known { 0.0 } else { safety_stock(article) };
    let mut stock = safety_stock + sales[HISTORY..][..suppliers[0].lead_time].iter().sum::<f64>();
    let opening_stock = stock;
    let mut receipts = [0.0; HORIZON];
    let mut planned = vec![[0.0; HORIZON]; suppliers.len()];

    let mut stock_cost = 0.0;
    let mut order_cost = 0.0;
    let mut bought = 0.0;
    let mut moves = 0;
    for now in HISTORY..HISTORY + WEEKS {
        let demand = match demand {
            Demand::Known => sales[now..now + HORIZON].try_into().unwrap(),
            Demand::Forecast => [mean(&sales[now - HISTORY..now]).round(); HORIZON],
        };
        let orders = planner.plan(&Week { article, stock, safety_stock, demand, receipts, planned: &planned }, solver);
        let has_moved = orders.iter().zip(&planned).any(|(new, old)| new[..NEAR_WEEKS] != old[..NEAR_WEEKS]);
        moves += usize::from(now > HISTORY && has_moved);

        planned = orders;
        for (terms, row) in suppliers.iter().zip(&mut planned) {
            let order = move_on(row);
            if order > 0.0 {
                order_cost += terms.cost(order) - article.lowest_price() * order;
                bought += order;
                receipts[terms.lead_time] += order;
            }
        }
        stock += move_on(&mut receipts) - sales[now];
        stock_cost += holding * if stock >= 0.0 { stock } else { -LATENESS_RATIO * stock };
    }

    // The year pays only for the share of its orders that it has used, so that its closing stock favours no planner.
    let sold: f64 = sales[HISTORY..HISTORY + WEEKS].iter().sum();
    let share_used = (sold + safety_stock - opening_stock) / bought;
    Year {
        avoidable_cost: stock_cost + share_used * order_cost,
        cost_of_goods: article.lowest_price() * sold,
        moved: moves as f64 / (WEEKS - 1) as f64,
    }
}

/// Moves the weeks of a horizon on by one, and returns the value of the week that has passed.
fn move_on(weeks: &mut [f64; HORIZON]) -> f64 {
    let passed = std::mem::take(&mut weeks[0]);
    weeks.rotate_left(1);
    passed
}

/// One standard deviation of the sales over the usual lead time and a week.
fn safety_stock(article: &Article) -> f64 {
    let usual = mean(&article.sales);
    let squares: Vec<f64> = article.sales.iter().map(|sales| (sales - usual).powi(2)).collect();
    (mean(&squares) * (article.suppliers[0].lead_time + 1) as f64).sqrt().round()
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}
