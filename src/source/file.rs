//! Reading a file with a useful error.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::{Diagnostic, nearest};

/// Keeps every offset within a `u32`, even after UTF-16 has become UTF-8.
const MAX_BYTES: u64 = 1 << 30;

pub(super) fn read(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let shown = path.display();
    if path.is_dir() {
        return Err(Diagnostic::new(format!("{shown} is a folder")).help("name a file inside it"));
    }
    File::open(path).and_then(read_bounded).map_err(|error| match error.kind() {
        ErrorKind::NotFound => {
            Diagnostic::new(format!("there is no file {shown}")).help(advice_on_missing(path))
        }
        _ => Diagnostic::new(format!("cannot read {shown}: {error}")),
    })
}

pub(super) fn read_standard_input() -> Result<Vec<u8>, Diagnostic> {
    read_bounded(io::stdin().lock())
        .map_err(|error| Diagnostic::new(format!("cannot read standard input: {error}")))
}

fn read_bounded(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_BYTES).read_to_end(&mut bytes)?;
    if bytes.len() as u64 == MAX_BYTES {
        return Err(io::Error::other("a source must be smaller than 1 GiB"));
    }
    Ok(bytes)
}

fn advice_on_missing(path: &Path) -> String {
    match nearest_file(path) {
        Some(meant) => format!("did you mean {}?", meant.display()),
        None => "check the path, which is taken from the current folder".to_owned(),
    }
}

/// The file in the same folder that a missing one is most likely a misspelling of.
pub(crate) fn nearest_file(path: &Path) -> Option<PathBuf> {
    let entries = fs::read_dir(folder_of(path)).into_iter().flatten().flatten();
    let siblings: Vec<String> =
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    let name = path.file_name()?.to_string_lossy();
    let sibling = nearest(&name, siblings.iter().map(String::as_str))?;
    (sibling != name).then(|| path.with_file_name(sibling))
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
