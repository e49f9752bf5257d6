//! Grids: the cheapest flow, or why there is none, however the solve is run or stopped.

mod chains;
mod complexity;
mod cutoff_and_start;
mod extreme_points;
mod fixed_setups;
mod hardness;
mod invariance;
mod limits;
mod mechanisms;
mod no_optimum;
mod one_stage_backlog;
mod one_stage_limits;
mod oracle;
mod oracle_calls;
mod own_flows;
mod polynomial;
mod solving_again;
mod special_cases;
mod stage_demands;
mod tiny_grids;
