//! The way from a dialect's text to core expressions, which every dialect shares.

pub(crate) mod declared;
pub(crate) mod driver;
pub(crate) mod lower;
