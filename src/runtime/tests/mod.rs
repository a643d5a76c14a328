//! What holds of several dialects, and the bench on which each is tested.

mod actions;
mod agreement;
mod bench;
mod declared;
mod j_rules;
mod lifting;
mod manifests;
mod mutations;
mod previews;
mod vocabulary;

pub(super) use bench::{Bench, nested, pick, source, with_levels_swapped};
