//! Exact answers about expressions of every length, each with a shortest expression as witness.
//!
//! The whole [automaton](super::automaton) of a table can have too many states, because any left
//! edge may go with any right one. These questions only ask whether some tree exists, so a
//! [`Survey`] keeps just the trees that nothing shorter and freer can stand in for. Where even those are
//! too many, a survey of short expressions and a [`Ceiling`] on all the rest may still settle it.

mod ceiling;
mod context;
mod meeting;
mod ordered_table;
mod parting;
mod survey;

pub(super) use ceiling::Ceiling;
pub(super) use meeting::Meeting;
pub(super) use ordered_table::OrderedTable;
pub(super) use parting::partings;
pub(super) use survey::{HeldStay, Scale, Survey, Watch};
