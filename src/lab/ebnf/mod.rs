//! A table and a context-free grammar: writing the one as the other, and comparing the two.

mod compare;
mod export;
mod report;
mod specification;
mod syntax;
#[cfg(test)]
mod tests;

pub(crate) use compare::{Reach, compare};
pub(crate) use export::export;
#[cfg(test)]
pub(crate) use specification::Specification;
