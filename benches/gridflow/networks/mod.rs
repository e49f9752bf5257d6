//! Networks of many items. `families`, `growth` and `parts` each print a table.

pub mod families;
mod generators;
pub mod growth;
mod item_by_item;
mod measure;
pub mod parts;
