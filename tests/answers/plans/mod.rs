//! Plans and catalogues: the cheapest orders, conflicts and refusals.

mod catalogue;
mod catalogue_runs;
mod conflicts;
mod erp_recipes;
mod everyday_plans;
mod exception_causes;
mod legal_starts;
mod lookahead;
mod packs_and_vehicles;
mod plan_refusals;
mod replanning;
mod small_plans;
mod stable_orders;
mod supply_plans;
mod surplus;
mod tiny_plans;
