//! For each built-in language that needs it, the Rust code that says what data cannot; and the
//! loading of a dialect with the runtime that it names.

pub(crate) mod apl;
pub(crate) mod ayr;
pub(crate) mod bqn;
pub(crate) mod ivy;
mod language;
mod speaker;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub(crate) use language::Language;

use crate::dialect::{Dialect, Runtimes, manifest_source};
use crate::front::declared;
use crate::source::{Diagnostic, Source};

static RUNTIMES: Runtimes = Runtimes {
    named: &[
        ("ivy", &ivy::RUNTIME),
        ("bqn", &bqn::RUNTIME),
        ("ayr", &ayr::RUNTIME),
        ("apl", &apl::RUNTIME),
    ],
    data_only: &declared::RUNTIME,
};

/// Loads a built-in dialect, or the one at a path, with `table` in place of its own if given.
pub(crate) fn load(name: &str, table: Option<Rc<Source>>) -> Result<Rc<Dialect>, Vec<Diagnostic>> {
    from_sources(manifest_source(name).map_err(|error| vec![error])?, table)
}

/// The same, for a manifest that is in hand.
pub(crate) fn from_sources(
    manifest: Rc<Source>,
    table: Option<Rc<Source>>,
) -> Result<Rc<Dialect>, Vec<Diagnostic>> {
    Dialect::new(&RUNTIMES, manifest, table, None)
}
