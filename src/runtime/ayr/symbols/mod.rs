//! The symbols. Each is declared once, with both its meanings, in `scalar` or in `structural`.

mod arithmetic;
mod digits;
mod formatting;
mod grouping;
mod indexing;
mod joining;
mod linear;
mod number_theory;
mod ordering;
mod random;
mod scalar;
mod searching;
mod shaping;
mod structural;

pub(super) use grouping::cut_at_zeros;
pub(super) use joining::flatten;
pub(super) use ordering::{order_by, reverse_items, sort_rows};
pub(super) use searching::matches;
pub(super) use shaping::outermost_first;

use crate::eval::Primitive;

pub(super) static FAMILIES: &[&[Primitive]] = &[scalar::SYMBOLS, structural::SYMBOLS];
