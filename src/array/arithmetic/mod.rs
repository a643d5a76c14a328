//! Arithmetic on arrays: element-wise operations, and the sums and products built from them.

mod agreement;
mod atom;
pub(crate) mod kernel;
mod linear;
mod pervade;
mod quick;
mod radix;
mod results;
#[cfg(test)]
mod tests;

pub(crate) use agreement::{Pairing, Spread};
pub(crate) use atom::{atom_dyadic, atom_monadic, identity, is_associative};
pub(crate) use linear::{matrix_divide, matrix_inverse};
pub(crate) use pervade::{assemble, dyadic, element, monadic, pervade_dyadic, pervade_monadic};
pub(crate) use quick::{
    common_on_integers, compare_integers, on_integers as quick_on_integers, quick_dyadic,
    quick_monadic,
};
pub(crate) use radix::{Remainder, decode, encode};
pub(crate) use results::{collect, tabulate};
