//! The dialects that are embedded in the binary.

use std::path::Path;

use crate::scan::after_shebang;
use crate::source::Source;

/// The files of an embedded dialect, but for its table.
pub(crate) struct BuiltIn {
    pub name: &'static str,
    /// Those of the files that are taken to be in this dialect, and the programs of their `#!` lines.
    pub extensions: &'static [&'static str],
    pub manifest: &'static str,
    pub prelude: Option<&'static str>,
}

macro_rules! built_in {
    ($name:literal, $extensions:expr) => {
        BuiltIn {
            name: $name,
            extensions: &$extensions,
            manifest: include_str!(concat!("../../dialects/", $name, "/dialect.toml")),
            prelude: None,
        }
    };
}

pub(crate) static BUILT_IN: &[BuiltIn] = &[
    built_in!("ivy", ["ivy"]),
    built_in!("bqn", ["bqn"]),
    built_in!("ayr", ["ayr"]),
    built_in!("apl", ["apl", "apls", "aplf", "aplo", "apln", "dyalog", "dyalogscript"]),
    BuiltIn {
        prelude: Some(include_str!("../../dialects/j/prelude.ijs")),
        ..built_in!("j", ["ijs", "j"])
    },
    built_in!("school", ["school"]),
    built_in!("flow", ["flow"]),
];

/// The name of the dialect that a file's extension implies, or else a `#!` line such as
/// `#!/usr/bin/env bqn`.
pub(crate) fn implied_by(source: &Source) -> Option<&'static str> {
    let extension =
        source.path().and_then(Path::extension).and_then(|extension| extension.to_str());
    let first_line = &source.text()[..after_shebang(source.text())];
    let programs = first_line.split_whitespace().filter_map(|word| word.rsplit('/').next());
    extension.into_iter().chain(programs).find_map(|word| {
        let is_word = |own: &&str| own.eq_ignore_ascii_case(word);
        Some(BUILT_IN.iter().find(|dialect| dialect.extensions.iter().any(is_word))?.name)
    })
}
