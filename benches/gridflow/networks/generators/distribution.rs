//! One product, which goes from a central warehouse down a tree of locations to the shops.

use super::article::Article;
use crate::Dice;
use gridflow::Network;

/// A unit's value grows by this factor with each transfer.
const MARKUP: f64 = 1.4;

/// Draws a tree in which each location at depth `d` supplies `branches[d]` others.
pub fn distribution(branches: &[usize], weeks: usize, seed: u64) -> Network {
    let mut network = Network::new(weeks).unwrap();
    add_location(&mut network, &mut Dice(seed), branches, 40.0);
    network
}

/// Adds a location after all those that it supplies, and returns its item and its weekly need.
fn add_location(network: &mut Network, dice: &mut Dice, branches: &[usize], value: f64) -> (usize, f64) {
    let weeks = network.periods();
    let Some((&count, further)) = branches.split_first() else {
        let shop = Article::for_sale(dice, weeks, value);
        return (network.add_item(&shop.plan).unwrap(), shop.weekly_need);
    };

    let supplied: Vec<_> = (0..count).map(|_| add_location(network, dice, further, value * MARKUP)).collect();
    let weekly_need = supplied.iter().map(|(_, need)| need).sum();
    let warehouse = network.add_item(&Article::new(dice, weeks, weekly_need, value).plan).unwrap();
    for (location, _) in supplied {
        network.set_usage(location, 0, warehouse, 1.0).unwrap();
    }
    (warehouse, weekly_need)
}
