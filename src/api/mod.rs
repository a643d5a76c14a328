//! The public interface. It wraps the inner types, so that they stay free to change.

mod builder;
mod error;
mod inference;
#[cfg(feature = "dialects")]
mod language;
mod reduction;
mod report;
#[cfg(feature = "dialects")]
mod session;
pub mod strategy;
mod table;
mod tree;
#[cfg(feature = "dialects")]
mod value;

use std::rc::Rc;

use crate::source::Source;

pub use builder::TableBuilder;
pub use error::Error;
pub use inference::Inference;
#[cfg(feature = "dialects")]
pub use language::Language;
pub use reduction::{Reduction, Token};
pub use report::{Difference, Finding, Report, Search};
#[cfg(feature = "dialects")]
pub use session::{Limits, Session, set_memory_limit};
pub use table::{Bracket, Category, Cell, Order, Table};
pub use tree::{Node, Tree};
#[cfg(feature = "dialects")]
pub use value::Value;

/// A caller's text, cleaned as a file's is.
fn decode(name: &str, text: &str) -> Result<Rc<Source>, Error> {
    Source::decode(name, text.as_bytes()).map(Rc::new).map_err(Error::of)
}
