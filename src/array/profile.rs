//! The choices on which array languages differ, which is all that shared code knows of them.

use serde::Deserialize;

use crate::number::Context;

/// A running program may change its profile, as when it sets the index origin.
#[derive(Clone, Debug)]
pub(crate) struct Profile {
    pub numbers: Context,
    pub arrays: ArrayModel,
    pub origin: i64,
    pub agreement: Agreement,
    pub fills: Fills,
    /// Whether a number may be added to a character, and a character subtracted from one.
    pub character_arithmetic: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ArrayModel {
    /// An atom differs from the array of rank 0 that holds it.
    Based,
    /// A simple scalar is its own enclosure, and is always held as an atom.
    Nested,
    /// A simple scalar is an atom too, but anything can be put in a box, which arithmetic does not
    /// open. A box is held as an element that is an array, of rank 0 if it holds a scalar.
    Flat,
}

/// Which shapes an element-wise function accepts together, besides equal ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Agreement {
    /// One shape is a prefix of the other.
    Leading,
    /// One argument has a single element, or is a list or a column as long as the other's rows.
    Trailing,
    /// One argument has a single element.
    Singleton,
}

/// What pads an array that is taken beyond its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Fills {
    /// A blank for text, and otherwise zero.
    Simple,
    /// The first element, with zeros for its numbers and blanks for its characters.
    Prototype,
    /// Whatever the function that made the array recorded.
    Recorded,
}
