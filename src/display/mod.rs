//! Values as text.
//!
//! A [`Notation`] says how one number is written, and an [`Arrangement`] how the elements of an array
//! are laid out. Each layout has a file, and a name by which a manifest picks it. Those that put blocks
//! of text side by side build a [`Picture`]. A `template` writes values by a format instead.

pub(crate) mod boxes;
mod brackets;
mod columns;
pub(crate) mod corners;
pub(crate) mod fields;
mod notation;
pub(crate) mod parentheses;
mod picture;
mod size;
pub(crate) mod spaced;
pub(crate) mod squares;
mod style;
pub(crate) mod template;

pub(crate) use columns::{Alignment, axes_ended};
pub(crate) use notation::Notation;
pub(crate) use picture::Picture;
pub(crate) use size::check_printable;
pub(crate) use style::{Arrangement, Style};

use crate::array::{Result, Value};

/// Writes a value that is not an array. Each language has its own way with functions, for one.
pub(crate) type Spell<'a> = &'a dyn Fn(&Value) -> Result<String>;
