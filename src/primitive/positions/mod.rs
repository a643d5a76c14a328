//! Finding where each part of a function's result came from, by running it on positions.
//!
//! Every part of a value that has been looked at has a number, the whole being 1. A primitive that
//! only moves parts rearranges their numbers in the same way. A part is *opened*, into an
//! array of the numbers of its elements, only when a primitive needs to see inside it, so that
//! picking one element takes constant time. Padding shows up as 0.
//!
//! Under reads the parts that were found and puts a whole new value together. A selective
//! assignment asks for the path to each, and writes there.

mod follow;
mod numbering;
pub(crate) mod selection;

pub(crate) use follow::{Purpose, Traced, Tracer, may_move_parts};
pub(crate) use numbering::{Numbering, OUTSIDE, Opened, PADDING, WHOLE};
