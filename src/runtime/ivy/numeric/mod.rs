//! Where ivy's numbers meet text: literals, printing, formats, and dates.

mod literal;
mod print;
mod template;
mod time;
mod verb;

pub(crate) use literal::{literal_length, literal_value};
pub(crate) use print::{PrintSettings, restoring_text};
pub(crate) use template::Template;
pub(crate) use time::{Zone, now};
