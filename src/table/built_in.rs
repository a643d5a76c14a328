//! The tables in `grammars/`, embedded in the binary.

use std::cell::OnceCell;
use std::path::Path;
use std::rc::Rc;

use crate::source::{Diagnostic, Source};

macro_rules! tables {
    ($($name:literal,)*) => {
        &[$(($name, include_str!(concat!("../../grammars/", $name, ".bg"))),)*]
    };
}

const TABLES: &[(&str, &str)] = tables![
    "teaching", "school", "dfns", "dyalog", "apl2", "flow", "ivy", "apl", "apl18", "ayr", "bqn",
    "j", "k", "c",
];

/// The text of a built-in table.
pub(crate) fn built_in(name: &str) -> Option<&'static str> {
    TABLES.iter().find(|&&(known, _)| known == name).map(|&(_, text)| text)
}

pub(crate) fn built_in_names() -> impl Iterator<Item = &'static str> {
    TABLES.iter().map(|&(name, _)| name)
}

/// The text of a table, given a built-in name, a path, or `-` for standard input.
pub(crate) fn find(name_or_path: &str) -> Result<Rc<Source>, Diagnostic> {
    if let Some(text) = built_in(name_or_path) {
        return Ok(Rc::new(Source::new(format!("{name_or_path}.bg"), text)));
    }
    if name_or_path == "-" {
        // It can be read only once, and several dialects may be put on it.
        thread_local!(static PIPED: OnceCell<Result<Rc<Source>, Diagnostic>> = const { OnceCell::new() });
        let read = || Source::read_standard_input().map(Rc::new);
        return PIPED.with(|piped| piped.get_or_init(read).clone());
    }
    let path = Path::new(name_or_path);
    if path.exists() || name_or_path.contains(['/', '\\', '.']) {
        return Source::read(path).map(Rc::new);
    }
    let known: Vec<&str> = built_in_names().collect();
    Err(Diagnostic::new(format!("unknown table `{name_or_path}`"))
        .suggest(name_or_path, built_in_names())
        .help(format!("give the path of a .bg file, or one of: {}", known.join(", "))))
}
