//! A network as the caller states it: items, the links between them, and the resources that their orders share.
//!
//! Each part uses only those above it:
//!
//! | part | its job |
//! |---|---|
//! | `resource` | holds the fields of one resource |
//! | `links` | holds the usages and the loads of each row |
//! | `network` | holds the items and the resources, behind the public setters and getters |
//! | `item_order` | puts components before their parents, and refuses a cycle |
//! | `derived` | makes a network of some of the items, with the further periods of a lookahead |

mod derived;
mod item_order;
mod links;
mod network;
mod resource;
#[cfg(test)]
mod tests;

pub(super) use derived::{DerivedNetwork, Selection};
pub(super) use item_order::ItemOrder;
pub use links::{Load, Usage};
pub use network::Network;
pub(super) use resource::Resource;
pub use resource::ResourceField;
