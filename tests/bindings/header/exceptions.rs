//! What the header's C does not tell.

use super::Passing;

/// The pointers that the rules in pointers.rs leave open, by function and parameter.
pub const POINTERS: &[(&str, &str, Passing)] = &[
    ("gridflow_price_flow", "cost", Passing::SingleOutput),
    ("gridflow_plan_solve", "orders", Passing::OutputArray),
    ("gridflow_plan_solve_catalogue", "orders", Passing::OutputArray),
    ("gridflow_plan_solve_catalogue", "statuses", Passing::OutputArray),
    ("gridflow_plan_solve_catalogue", "objectives", Passing::OutputArray),
    ("gridflow_plan_run_catalogue", "orders", Passing::OutputArray),
    ("gridflow_plan_get_price_breaks", "starts", Passing::OutputArray),
    ("gridflow_solver_catalogue_results", "statuses", Passing::OutputArray),
    ("gridflow_solver_catalogue_results", "objectives", Passing::OutputArray),
    ("gridflow_solver_catalogue_results", "bounds", Passing::OutputArray),
    ("gridflow_network_solve", "orders", Passing::OutputArray),
    ("gridflow_network_price", "cost", Passing::SingleOutput),
    ("gridflow_network_get_usages", "components", Passing::OutputArray),
    ("gridflow_network_get_loads", "resources", Passing::OutputArray),
    ("gridflow_network_get_loads", "setups", Passing::OutputArray),
];

/// The constants that are passed as `int64_t`, although their value would fit in 32 bits.
pub const WIDE_CONSTANTS: &[&str] = &["GRIDFLOW_ALL_ROWS"];
