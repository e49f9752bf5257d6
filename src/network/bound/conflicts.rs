//! Proofs that a network cannot be met, each of which names the place that is in the way.

use super::availability::Availability;
use super::multipliers::Multipliers;
use super::needs::Needs;
use super::resources::ResourceSolutions;
use super::solutions::ItemSolutions;
use crate::network::conflict::{NetworkConflict, Shortage};
use crate::network::problem::{Draw, ItemId, Problem, ResourceId, ResourceRules};
use crate::plan::Rule;
use crate::plan::quantity::tolerance::TOLERANCES_IN_PROOF;
use crate::runtime::{Id, Monitor, Step};

/// The earliest conflict that the needs show. A lead time is named before a resource, since no capacity would mend it,
/// and a resource before an item's capacity, since the resource may be what limits that.
pub(super) fn find(
    problem: &Problem,
    needs: &Needs,
    availability: &Availability,
    monitor: &Monitor,
) -> Step<Option<NetworkConflict>> {
    let mut of_items = None;
    for item in problem.items.ids() {
        monitor.spend(10 * problem.periods)?;
        of_items = earlier(of_items, of_item(problem, needs, availability, item));
    }
    if of_items.is_some_and(|conflict| conflict.rule != Rule::Capacity) {
        return Ok(of_items);
    }

    let mut of_resources = None;
    for resource in problem.resources() {
        monitor.spend(5 * problem.periods)?;
        of_resources = earlier(of_resources, overload(problem, needs, resource));
    }
    Ok(earlier(of_resources, of_items))
}

/// The conflict of the earlier period, or the first of two in one period.
fn earlier(first: Option<NetworkConflict>, second: Option<NetworkConflict>) -> Option<NetworkConflict> {
    first.into_iter().chain(second).min_by_key(|conflict| conflict.period)
}

/// The first period in which an item needs more than can arrive, or must hold more than its ceiling.
fn of_item(problem: &Problem, needs: &Needs, availability: &Availability, item: ItemId) -> Option<NetworkConflict> {
    let number = problem.items[item].number;
    let margin = TOLERANCES_IN_PROOF * problem.items[item].tolerance;
    problem.cells_of(item).zip(problem.unordered_stock(item)).enumerate().find_map(|(period, (cell, unordered))| {
        let need = needs.cells[cell];
        let lacking = need.arrivals - availability.arrivals[cell];
        if lacking > margin {
            let cause = cause_of_shortage(problem, availability, item, period, need.arrivals);
            return Some(NetworkConflict::shortage(number, period, lacking, cause));
        }

        // What has arrived of an item that no parent takes stays in its stock.
        let must_hold = if problem.is_component(item) { need.lowest_stock } else { unordered + need.arrivals };
        let excess = must_hold - need.highest_stock;
        (excess > margin).then(|| NetworkConflict::floor_above_ceiling(number, period, excess))
    })
}

/// Why less than `need` can arrive of an item by a period.
fn cause_of_shortage(
    problem: &Problem,
    availability: &Availability,
    item: ItemId,
    period: usize,
    need: f64,
) -> Shortage {
    let in_time = problem.items[item].first_slot.up_to(problem.first_slot_from(item, period + 1));
    if period < problem.items[item].first_arrival {
        return Shortage::LeadTime;
    }
    if in_time.clone().map(|slot| problem.order_rules(slot).most).sum::<f64>() < need {
        return Shortage::Capacity;
    }

    // The capacities would do, so the component that allows the least on the latest slot is in the way.
    let with_components = in_time.map(|slot| problem.slots[slot]).rfind(|slot| !problem.draws[slot.row].is_empty());
    let scarcest = with_components.and_then(|slot| {
        let cell = |component| problem.cell(component, slot.release());
        let allows = |draw: &&Draw| availability.takings[cell(draw.component)] / draw.quantity;
        let draw = problem.draws[slot.row].iter().min_by(|a, b| allows(a).total_cmp(&allows(b)))?;
        Some((&problem.items[draw.component], slot.release()))
    });
    match scarcest {
        Some((component, release)) if release < component.first_reached => Shortage::LateComponent(component.number),
        Some((component, _)) => Shortage::ScarceComponent(component.number),
        None => Shortage::Capacity,
    }
}

/// The first period up to which the needs load a resource with more than its capacities add up to.
fn overload(problem: &Problem, needs: &Needs, resource: ResourceId) -> Option<NetworkConflict> {
    let mut capacity = 0.0;
    let (period, excess) = problem.cells_of(resource).enumerate().find_map(|(period, cell)| {
        capacity += problem.resource_rules[cell].hard_capacity();
        let excess = needs.loads[cell] - capacity;
        (excess > TOLERANCES_IN_PROOF * needs.load_tolerances[resource]).then_some((period, excess))
    })?;

    let loads =
        problem.users[resource].iter().filter_map(|user| Some((user, needs.loads_of(problem, user).nth(period)?)));
    let (heaviest, _) = loads.max_by(|a, b| a.1.total_cmp(&b.1))?;
    let item = problem.items[problem.rows[heaviest.row].item].number;
    Some(NetworkConflict::overload(resource.index(), item, period, excess))
}

/// The conflict of a problem whose bound proves it infeasible: an item or a resource whose own subproblem has no
/// solution, or else the resource, or failing that the item, whose multiplier weighs most.
pub(super) fn by_multipliers(
    problem: &Problem,
    multipliers: &Multipliers,
    items: &ItemSolutions,
    resources: &ResourceSolutions,
) -> NetworkConflict {
    let heaviest = |weights: &mut dyn Iterator<Item = f64>| {
        let found = weights.enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
        found.filter(|&(_, weight)| weight > 0.0).map(|(cell, _)| (cell / problem.periods, cell % problem.periods))
    };
    let at_item =
        |item: usize, period| NetworkConflict::by_bound_at_item(problem.items[ItemId::new(item)].number, period);

    if let Some(item) = items.terms().position(|term| term.value == f64::INFINITY) {
        return at_item(item, problem.periods - 1);
    }
    if let Some(resource) = resources.unmet {
        return NetworkConflict::by_bound_at_resource(resource.index(), problem.periods - 1);
    }
    if let Some((resource, period)) = heaviest(&mut multipliers.loads.iter().map(|price| price.size())) {
        return NetworkConflict::by_bound_at_resource(resource, period);
    }
    let mut of_stock = multipliers.stock.iter().map(|prices| prices.floor.size() + prices.ceiling.size());
    let (item, period) = heaviest(&mut of_stock).unwrap_or((0, problem.periods - 1));
    at_item(item, period)
}

/// The most that the bound could owe to limits that the check lets orders miss by their rounding.
pub(super) fn value_of_allowances(problem: &Problem, multipliers: &Multipliers) -> f64 {
    let of_items = problem.items.enumerated().map(|(id, item)| {
        let prices = multipliers.stock[problem.cells_of(id)].iter();
        item.tolerance * prices.map(|prices| prices.floor.value + prices.ceiling.value).sum::<f64>()
    });
    let of_loads = multipliers.loads.iter().zip(problem.resource_rules.iter()).map(|(price, rules)| {
        let limit = if rules.capacity < f64::INFINITY { rules.capacity } else { rules.minimum };
        price.value.abs() * ResourceRules::tolerance(limit)
    });
    TOLERANCES_IN_PROOF * (of_items.sum::<f64>() + of_loads.sum::<f64>())
}
