//! Vector loops over flat numbers.
//!
//! Work is done on a [`Run`] of numbers that fits the cache, in the narrowest type that does not
//! overflow. A kernel gives `None` where it has no loop, or where the answer is an error or is not
//! a machine number; its caller then does the work an element at a time, which is the definition.

mod accumulate;
mod compare;
mod dyadic;
#[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
mod few;
mod fold;
mod formula;
mod lane;
mod line;
mod loops;
mod modulo;
mod monadic;
mod motion;
mod packed;
mod product;
mod reduce;
mod run;
mod scan;
mod short;
#[cfg(test)]
mod tests;
mod text;
mod uncleared;
#[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
mod x86;

pub(crate) use fold::fold;
pub(crate) use formula::{Feed, Step, evaluate, evaluate_dyadic, evaluate_monadic, evaluate_sum};
pub(crate) use line::scan_list;
pub(in crate::array) use loops::pack;
pub(crate) use motion::Motion;
pub(crate) use product::inner_product;
pub(crate) use reduce::{reduce, reduce_windows};
pub(crate) use scan::scan;
pub(crate) use short::{evaluate_short, evaluate_short_monadic};

use crate::array::{Layout, threads};
use crate::number::Dyadic;

/// An operation, and the end from which it is folded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Folding {
    pub operation: Dyadic,
    pub is_from_left: bool,
}
