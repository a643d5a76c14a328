//! A workbench for Bunda-Gerth grammars, and an interpreter for the languages they describe.
//!
//! # Vocabulary
//!
//! Every *token* has a *category*. A *table* gives some pairs of categories a *bond*: a strength,
//! and the category that the pair becomes. *Reduction* binds neighbours, the stronger first, until
//! one item is left, and that is the [`Tree`]. A *dialect* adds token rules and meanings to a
//! table, so that its trees can run. A [`Language`] is a dialect, or a table by itself.
//!
//! # Loading a table, and parsing
//!
//! ```
//! use gerth::Language;
//!
//! let language = Language::from_table(
//!     "A 1 2 3
//!      F + ×
//!      AF
//!
//!      A:F→AF
//!
//!      F.AF:A→A",
//! )?;
//! let trees = language.parse("1+2×3")?;
//! assert_eq!(trees[0].to_string(), "(A (AF 1 +) (A (AF 2 ×) 3))");
//! println!("{}", trees[0].draw()?);
//! # Ok::<(), gerth::Error>(())
//! ```
//!
//! # Walking a tree
//!
//! A tree may be millions of nodes deep, so walk it with a stack.
//!
//! ```
//! let trees = gerth::Language::load("dfns")?.parse("+/⍳4")?;
//! let (mut pending, mut functions) = (vec![trees[0].root()], Vec::new());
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
//! # Comparing tables
//!
//! ```
//! use gerth::Language;
//!
//! let left = Language::from_table("A a\n\nA:A→A")?;
//! let right = Language::from_table("A a\n\n@right\nA:A→A")?;
//! let differences = left.diff(&right);
//! assert_eq!(differences[0].expressions[0].replace(' ', ""), "aaa");
//! assert_eq!(differences[0].accepted, [true, true]);
//! # Ok::<(), gerth::Error>(())
//! ```
//!
//! # Running a program
//!
//! ```
//! let mut session = gerth::Language::load("bqn")?.session()?;
//! session.run("Mean ← +´÷≠")?;
//! assert_eq!(session.run("Mean 1‿2‿6")?, "3\n");
//! # Ok::<(), gerth::Error>(())
//! ```

#![warn(missing_docs)]

mod api;
mod array;
mod cli;
mod dialect;
mod display;
mod eval;
mod front;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzz;
mod lab;
mod number;
mod primitive;
mod reduce;
mod resources;
mod runtime;
mod scan;
mod source;
mod table;
mod transcript;
mod tree;

pub use api::{Difference, Error, Finding, Language, Node, Session, Tree};
#[doc(hidden)]
pub use cli::main;
#[doc(hidden)]
pub use resources::ledger;
