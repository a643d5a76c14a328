//! The runtime of dialects that are only data: a manifest, a table and perhaps a prelude.
//!
//! `program` cuts a text into statements, `classify` gives their words categories, and `lower` gives
//! the trees their meaning. A spelling gets its value from `meaning`, which may ask the `prelude`.
//! A `procedure` is left as text until it is called, and then `body` makes code of it. A runtime
//! that needs little more than this one is an [`Extension`] of it.

mod body;
mod check;
mod classify;
mod dynamic;
mod extension;
mod lexicon;
mod literal;
mod lower;
mod meaning;
mod prelude;
mod procedure;
mod program;
mod scope;
mod session;
mod target;
#[cfg(test)]
mod tests;

pub(crate) use check::mistakes;
pub(crate) use classify::{Sentence, Whereabouts};
pub(crate) use extension::Extension;
pub(crate) use lexicon::TokenKind;
pub(crate) use lower::DeclaredLowerer;
pub(crate) use program::Program;
pub(crate) use session::{start, style};

use crate::dialect::{Article, Dialect, Runtime};
use crate::primitive::vocabulary;

pub(crate) static RUNTIME: Runtime = Runtime {
    kinds: TokenKind::NAMES,
    actions: &[],
    extends_data: true,
    primitives: vocabulary::all,
    glossary,
    mistakes: |dialect| mistakes(dialect, &()),
    // No manifest names this runtime, and it honours every profile.
    leeway: &[],
    start: |dialect, host| start(dialect, host, &()),
};

/// Each spelling of a primitive, in the manifest's order, with the operations that it is made of.
fn glossary(dialect: &Dialect) -> Vec<Article<'_>> {
    let operations = |name: &str| match dialect.manifest.meanings.get(name) {
        Some(keys) => keys.words().filter_map(vocabulary::named).collect(),
        None => Vec::from_iter(vocabulary::named(name)),
    };
    let rules = dialect.manifest.tokens.iter().zip(&dialect.rules);
    rules
        .filter(|(_, rule)| TokenKind::of(rule) == Some(TokenKind::Primitive))
        .flat_map(|(keys, _)| keys.all_spellings())
        .map(|(spelling, name, _)| Article {
            spelling,
            name,
            primitives: name.split_whitespace().flat_map(operations).collect(),
        })
        .collect()
}
