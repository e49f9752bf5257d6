//! Plans and catalogues: the cheapest orders, conflicts and refusals.

mod catalogue;
mod conflicts;
mod everyday_plans;
mod packs_and_vehicles;
mod plan_refusals;
mod surplus;
mod tiny_plans;
