//! A buyer's articles from one supplier, whose orders have a cost and a least value, and come by truck.

use super::article::Article;
use crate::Dice;
use gridflow::{Field, Network, ResourceField};

const LEAD_WEEKS: usize = 1;

pub fn buyer(items: usize, weeks: usize, seed: u64) -> Network {
    let dice = &mut Dice(seed);
    let mut network = Network::new(weeks).unwrap();
    let order = network.add_resource().unwrap();
    let trucks = network.add_resource().unwrap();
    let mut weekly_value = 0.0;
    let mut weekly_volume = 0.0;
    let mut line_costs = 0.0;
    for _ in 0..items {
        let price = dice.cents(500, 6000);
        let volume = dice.cents(5, 60);
        let mut article = Article::for_sale(dice, weeks, price);
        article.draw_erp_rules(dice);
        article.set(Field::LeadTime, LEAD_WEEKS as f64);
        article.stock_for(LEAD_WEEKS + dice.between(0, 2) as usize);

        let item = network.add_item(&article.plan).unwrap();
        network.set_load(item, 0, order, 0.0, price).unwrap();
        network.set_load(item, 0, trucks, 0.0, volume).unwrap();
        weekly_value += price * article.weekly_need;
        weekly_volume += volume * article.weekly_need;
        line_costs += article.get(Field::SetupCost);
    }

    let fields = [
        (order, ResourceField::SetupCost, line_costs * dice.cents(20, 50)),
        (order, ResourceField::MinimumOrder, weekly_value * dice.cents(120, 220)),
        (trucks, ResourceField::VehicleSize, weekly_volume * dice.cents(100, 200)),
        (trucks, ResourceField::VehicleCost, line_costs * dice.cents(15, 30)),
    ];
    for (resource, field, value) in fields {
        network.set_resource(resource, field, &[value.ceil()]).unwrap();
    }
    network
}
