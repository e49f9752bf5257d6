//! Grids and plans whose numbers doubles cannot hold or add up exactly.

mod everyday_units;
mod exact_costs;
mod extreme_costs;
mod fractions;
mod magnitudes;
