//! Machines with setup times, whose capacities are fitted to their loads.

use super::article::Article;
use crate::Dice;
use gridflow::{Field, Network, ResourceField};

/// Economic orders would fill this share of a machine's capacity.
const UTILISATION: f64 = 0.95;

pub struct Machine {
    resource: usize,
    /// Economic orders would take these hours in a mean week.
    weekly_hours: f64,
    /// Economic orders would cost this much for their setups in a mean week.
    weekly_setup_cost: f64,
}

impl Machine {
    pub fn add_to(network: &mut Network) -> Self {
        Self { resource: network.add_resource().unwrap(), weekly_hours: 0.0, weekly_setup_cost: 0.0 }
    }

    /// Has the machine make an item, and fits the capacity to all that it makes so far.
    pub fn assign(&mut self, network: &mut Network, dice: &mut Dice, item: usize, article: &Article) {
        let setup_hours = dice.cents(100, 400);
        let unit_hours = dice.cents(200, 800) / article.weekly_need;
        network.set_load(item, 0, self.resource, setup_hours, unit_hours).unwrap();

        let weekly_setups = article.weekly_orders() / article.lot();
        self.weekly_hours += weekly_setups * setup_hours + article.weekly_orders() * unit_hours;
        self.weekly_setup_cost += weekly_setups * article.get(Field::SetupCost);
        let capacity = (self.weekly_hours / UTILISATION).ceil();
        network.set_resource(self.resource, ResourceField::Capacity, &[capacity]).unwrap();
    }

    /// Allows overtime, at a price that is well above what an hour costs in setups.
    pub fn allow_overtime(&self, network: &mut Network) {
        let price = 5.0 * self.weekly_setup_cost / self.weekly_hours;
        network.set_resource(self.resource, ResourceField::OvertimeCost, &[price]).unwrap();
    }
}

/// Draws items that share one machine, which has no overtime.
pub fn one_machine(items: usize, weeks: usize, seed: u64) -> Network {
    let dice = &mut Dice(seed);
    let mut network = Network::new(weeks).unwrap();
    let mut machine = Machine::add_to(&mut network);
    for index in 0..items {
        let value = dice.cents(2000, 9000);
        let mut article = Article::for_sale(dice, weeks, value);
        // The stocks run out in turn, since the machine cannot set up for every item in one week.
        article.stock_for(1 + index % 3);
        let item = network.add_item(&article.plan).unwrap();
        machine.assign(&mut network, dice, item, &article);
    }
    network
}

/// Cuts the capacity of every machine to a share of what it was.
pub fn with_less_capacity(mut network: Network, share: f64) -> Network {
    for machine in 0..network.resources() {
        let hours = network.get_resource(machine, ResourceField::Capacity).unwrap();
        let fewer_hours: Vec<f64> = hours.map(|hours| share * hours).collect();
        network.set_resource(machine, ResourceField::Capacity, &fewer_hours).unwrap();
    }
    network
}
