//! The operations on *marked arrays*, whose names start with `marked-`.
//!
//! In this model of data a number is also a list of one, a box is a mark on a value, text is
//! numbers with a flag, and shapes are written innermost axis first. Most functions reach into
//! boxes and work row by row. `model` says how such values are held in the shared ones, `scalar`,
//! `structural` and `modifiers` have the declarations, and the other files do the work.

mod arithmetic;
mod compose;
mod digits;
mod folds;
mod formatting;
mod grouping;
mod indexing;
mod iterate;
mod joining;
pub(crate) mod library;
mod linear;
pub(crate) mod model;
pub(crate) mod modifiers;
mod number_theory;
mod ordering;
mod pieces;
mod random;
mod ranks;
mod repetition;
pub(crate) mod scalar;
mod searching;
mod shaping;
pub(crate) mod structural;
mod text;
