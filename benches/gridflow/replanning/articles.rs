//! Random purchased articles, each with its sales and its suppliers' terms.

use crate::Dice;
use crate::items::{CARRYING_RATE, PACKS, forecast};

/// The number of weeks of sales that an article has: a history, the simulated year, and a horizon after it.
const WEEKS_OF_SALES: usize = 78;
/// Demand that is late costs this multiple of the holding cost, for each unit and week.
pub const LATENESS_RATIO: f64 = 10.0;

/// Which terms an article has, beside a setup cost, a price and a lead time.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Plain,
    Packs,
    PriceList,
    Trucks,
    TwoSuppliers,
}

/// One supplier's terms.
#[derive(Clone)]
pub struct Terms {
    pub lead_time: usize,
    pub setup: f64,
    pub minimum: f64,
    pub pack: f64,
    /// The quantities from which each price holds for all units, and those prices, which fall.
    pub prices: Vec<(f64, f64)>,
    pub truck_size: f64,
    pub truck_cost: f64,
}

impl Terms {
    /// What a positive order costs, with its setup and its trucks.
    pub fn cost(&self, order: f64) -> f64 {
        let (_, price) = self.prices.iter().rfind(|&&(start, _)| start <= order).unwrap();
        self.setup + price * order + self.truck_cost * (order / self.truck_size).ceil().max(1.0)
    }

    /// The least legal order that covers a need.
    pub fn rounded_up(&self, need: f64) -> f64 {
        self.pack * (need.max(self.minimum) / self.pack).ceil()
    }
}

pub struct Article {
    pub sales: Vec<f64>,
    /// The cost of holding one unit for a week.
    pub holding: f64,
    /// The usual supplier, and then any faster and dearer one.
    pub suppliers: Vec<Terms>,
}

impl Article {
    /// Draws an article whose economic lot lasts two to eight weeks. Each kind gets the same sales from the same seed.
    pub fn random(kind: Kind, seed: u64) -> Self {
        let dice = &mut Dice(seed);
        let sales: Vec<f64> = forecast(dice, WEEKS_OF_SALES).into_iter().map(f64::round).collect();
        let usual_sales = sales.iter().sum::<f64>() / sales.len() as f64;
        let price = dice.between(5, 200) as f64;
        let holding = CARRYING_RATE * price / 52.0;
        let weeks_per_lot = dice.cents(200, 800);
        let lot = weeks_per_lot * usual_sales;
        let setup = holding * lot * weeks_per_lot / 2.0;

        let lead_time = dice.between(1, 3) as usize;
        let prices = vec![(0.0, price)];
        let plain =
            Terms { lead_time, setup, minimum: 0.0, pack: 1.0, prices, truck_size: f64::INFINITY, truck_cost: 0.0 };
        let mut share_of_lot = |least, most| (lot * dice.cents(least, most)).ceil();
        let suppliers = match kind {
            Kind::Plain => vec![plain],
            Kind::Packs => {
                let largest_pack = share_of_lot(20, 80);
                let pack = PACKS.into_iter().rfind(|&pack| pack <= largest_pack).unwrap();
                vec![Terms { pack, minimum: share_of_lot(40, 150), ..plain }]
            }
            Kind::PriceList => {
                let prices =
                    vec![(0.0, price), (share_of_lot(100, 200), 0.99 * price), (share_of_lot(250, 400), 0.98 * price)];
                vec![Terms { prices, ..plain }]
            }
            Kind::Trucks => {
                vec![Terms { setup: 0.2 * setup, truck_size: share_of_lot(50, 150), truck_cost: 0.8 * setup, ..plain }]
            }
            Kind::TwoSuppliers => {
                let usual = Terms { lead_time: lead_time + 2, minimum: share_of_lot(40, 150), ..plain.clone() };
                let prices = vec![(0.0, price * dice.cents(102, 110))];
                vec![usual, Terms { lead_time: 1, setup: setup * dice.cents(20, 60), prices, ..plain }]
            }
        };
        Self { sales, holding, suppliers }
    }

    /// The lowest price on any supplier's list. No choice of orders can save any of that price.
    pub fn lowest_price(&self) -> f64 {
        self.suppliers.iter().flat_map(|terms| &terms.prices).map(|&(_, price)| price).fold(f64::INFINITY, f64::min)
    }
}
