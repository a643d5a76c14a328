//! A workbench for Bunda-Gerth grammars, and an interpreter for the languages they describe.
//!
//! # Vocabulary
//!
//! Every *token* has a *category*. A [`Table`] gives some pairs of categories a *bond*: a strength,
//! and the category that the pair becomes. *Reduction* binds neighbours, the stronger first, until
//! one item is left, and that is the [`Tree`]. A *dialect* adds token rules and meanings to a
//! table, so that its trees can run.
//!
//! # Parsing
//!
//! ```
//! let table: gerth::Table = "
//!     A 1 2 3
//!     F + ×
//!     AF
//!
//!     A:F→AF
//!
//!     F.AF:A→A"
//!     .parse()?;
//! let tree = table.parse("1+2×3")?;
//! assert_eq!(tree.to_string(), "(A (AF 1 +) (A (AF 2 ×) 3))");
//! println!("{}", tree.draw()?);
//! # Ok::<(), gerth::Error>(())
//! ```
//!
//! A table can also be [built in code](TableBuilder), can reduce [tokens of your own](Token), and
//! can be followed [step by step](Reduction).
//!
//! # Walking a tree
//!
//! A tree may be millions of nodes deep, so walk it with a stack.
//!
//! ```
//! let tree = gerth::Table::load("dfns")?.parse("+/⍳4")?;
//! let (mut pending, mut functions) = (vec![tree.root()], Vec::new());
//! while let Some(node) = pending.pop() {
//!     if node.category() == "F" {
//!         functions.push(node.text());
//!     }
//!     pending.extend(node.children().rev());
//! }
//! assert_eq!(functions, ["+/", "+", "⍳"]);
//! # Ok::<(), gerth::Error>(())
//! ```
//!
//! # Studying a table
//!
//! [`Table::check`] finds where a table goes wrong, [`Table::diff`] where two disagree, and
//! [`Table::infer`] a table that draws given trees. [`strategy`] has random tables and expressions
//! for property tests.
//!
//! # Running a program
//!
//! With the feature `dialects`, which is on by default, a `Language` is a dialect or a table by
//! itself. Its `Session` runs programs, and trades values and functions with them.
//!
//! ```
//! # #[cfg(feature = "dialects")] {
//! let mut session = gerth::Language::load("bqn")?.session()?;
//! session.run("Mean ← +´÷≠")?;
//! assert_eq!(session.run("Mean 1‿2‿6")?, "3\n");
//! # }
//! # Ok::<(), gerth::Error>(())
//! ```

#![warn(missing_docs)]
// The full build finds what nothing uses. A smaller one would also report what only the rest does.
#![cfg_attr(any(not(feature = "cli"), feature = "portable"), allow(dead_code, unused_imports))]

mod api;
#[cfg(feature = "dialects")]
mod array;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "dialects")]
mod dialect;
#[cfg(feature = "dialects")]
mod display;
#[cfg(feature = "dialects")]
mod eval;
#[cfg(feature = "dialects")]
mod front;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzz;
mod lab;
#[cfg(feature = "dialects")]
mod number;
#[cfg(feature = "dialects")]
mod primitive;
mod reduce;
#[cfg(feature = "dialects")]
mod resources;
#[cfg(feature = "dialects")]
mod runtime;
#[cfg(feature = "dialects")]
mod scan;
mod source;
mod table;
#[cfg(feature = "dialects")]
mod transcript;
mod tree;

pub use api::{
    Bracket, Category, Cell, Difference, Error, Finding, Inference, Node, Order, Reduction, Report,
    Search, Table, TableBuilder, Token, Tree, strategy,
};
#[cfg(feature = "dialects")]
pub use api::{Language, Limits, Session, Value, set_memory_limit};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main;
pub use proptest;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use resources::ledger;
#[cfg(feature = "dialects")]
pub use {num_bigint, num_rational};
