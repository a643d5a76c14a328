//! Between `file:` URIs and paths.

use std::path::{Path, PathBuf};

use lsp_types::Uri;

/// `None` for a buffer that is no file, such as one that has never been saved.
pub(super) fn to_path(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.eq_lowercase("file"))?;
    let path = decoded_path(uri);
    // `/C:/folder` is how a URI writes a path on Windows.
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    Some(PathBuf::from(&path[usize::from(has_drive)..]))
}

/// The last part of a URI of any scheme.
pub(super) fn file_name(uri: &Uri) -> String {
    decoded_path(uri).rsplit('/').next().unwrap_or_default().to_owned()
}

pub(super) fn of_path(path: &Path) -> Option<Uri> {
    let path = std::path::absolute(path).ok()?;
    let path = path.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    let encode = |byte: u8| match byte {
        b'/' | b'-' | b'.' | b'_' | b'~' | b':' => char::from(byte).to_string(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let encoded: String = path.trim_start_matches('/').bytes().map(encode).collect();
    format!("file:///{encoded}").parse().ok()
}

/// Whether two paths lead to one file, whatever links and `..` they go through.
pub(super) fn is_same_file(one: &Path, other: &Path) -> bool {
    one == other || one.canonicalize().is_ok_and(|one| other.canonicalize().ok() == Some(one))
}

fn decoded_path(uri: &Uri) -> String {
    uri.path().as_estr().decode().into_string_lossy().into_owned()
}
