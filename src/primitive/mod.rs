//! The vocabulary: every operation that a manifest may give to a spelling, declared once.
//!
//! Most files are one family of declarations, and `vocabulary` lists them. `pairing` makes the
//! primitive of a spelling from its names. `form`, `inverse`, `positions` and `under` reason about
//! any function from what the declarations of its parts say.

pub(crate) mod adapters;
pub(crate) mod arguments;
pub(crate) mod axis;
pub(crate) mod cells;
pub(crate) mod compose;
pub(crate) mod control;
mod digits;
mod fold;
pub(crate) mod form;
mod groups;
pub(crate) mod index;
pub(crate) mod inverse;
pub(crate) mod items;
pub(crate) mod join;
pub(crate) mod map;
pub(crate) mod marked;
mod measure;
pub(crate) mod nest;
pub(crate) mod numeric;
mod on_cells;
mod order;
pub(crate) mod pairing;
pub(crate) mod pervasive;
pub(crate) mod positions;
mod primes;
pub(crate) mod projection;
mod random;
pub(crate) mod ranked;
pub(crate) mod reduce;
pub(crate) mod reference;
mod replicate;
mod reshape;
pub(crate) mod scalar;
pub(crate) mod search;
pub(crate) mod select;
pub(crate) mod services;
pub(crate) mod slice;
pub(crate) mod subscripts;
pub(crate) mod text;
mod turn;
pub(crate) mod under;
pub(crate) mod vocabulary;
mod windows;
