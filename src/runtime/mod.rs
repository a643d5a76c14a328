//! For each built-in language that needs it, the Rust code that says what data cannot.

pub(crate) mod apl;
pub(crate) mod ayr;
pub(crate) mod bqn;
pub(crate) mod ivy;
#[cfg(test)]
mod tests;
