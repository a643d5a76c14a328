//! Writing a file so that a failure leaves the old one whole, and nothing but its contents changes.
//!
//! The usual way is a draft that is renamed over the file. That makes a new file under the old
//! name, so it is used only where nobody could tell. Otherwise the file is overwritten, after the
//! room for its new contents has been secured.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::file::folder_of;

/// Gives a file new contents, and keeps its links, owner and permissions.
///
/// If it is the process's own output, the bytes follow what has been printed, so a caller that
/// buffers its output flushes that first.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = match fs::metadata(path) {
        Ok(metadata) => metadata,
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let target = links_from(path).last().unwrap_or_default();
            return Ok(fill(draft_beside(&target)?, bytes)?.persist(target).map(drop)?);
        }
        Err(error) => return Err(error),
    };
    if let Some(mut stream) = system::own_stream(path, &existing) {
        return stream.write_all(bytes).and_then(|()| stream.flush());
    }
    if !existing.is_file() || links_from(path).any(|step| is_descriptor(&step)) {
        // A device or a pipe cannot be replaced, and nor can a file that the caller holds open.
        return File::options().append(true).open(path)?.write_all(bytes);
    }
    if existing.permissions().readonly() {
        return Err(ErrorKind::PermissionDenied.into());
    }
    // Renaming asks only the folder's leave, so this is where the file's own is asked.
    let file = File::options().write(true).open(path)?;
    let target = fs::canonicalize(path)?;
    // The rename fails if the file is mounted by itself, as in a container.
    if let Some(draft) = stand_in(&target, &existing)
        && fill(draft, bytes)?.persist(&target).is_ok()
    {
        return Ok(());
    }
    overwrite(file, existing.len(), bytes)
}

/// A path, and then each that its symbolic links lead to. The last need not exist.
fn links_from(path: &Path) -> impl Iterator<Item = PathBuf> {
    const MAX_LINKS: usize = 64;
    let next = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MAX_LINKS)
}

/// Whether a path names an open file by its number, as `/dev/fd/3` does.
fn is_descriptor(path: &Path) -> bool {
    fs::canonicalize(folder_of(path)).is_ok_and(|folder| {
        folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
    })
}

fn draft_beside(target: &Path) -> io::Result<NamedTempFile> {
    // Created like any other file, where `tempfile` by itself would make it private.
    tempfile::Builder::new().make_in(folder_of(target), |path| File::create_new(path))
}

fn fill(mut draft: NamedTempFile, bytes: &[u8]) -> io::Result<NamedTempFile> {
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    Ok(draft)
}

/// An empty draft that could take the place of a file unnoticed, if there can be one.
fn stand_in(target: &Path, existing: &Metadata) -> Option<NamedTempFile> {
    let draft = draft_beside(target).ok()?;
    system::take_identity(draft.as_file(), existing)?;
    // A change of owner clears some permissions, so these come second.
    draft.as_file().set_permissions(existing.permissions()).ok()?;
    Some(draft)
}

/// Writes the part that lengthens the file first, so that a full disk leaves the old contents.
fn overwrite(mut file: File, old_length: u64, bytes: &[u8]) -> io::Result<()> {
    let (head, growth) = bytes.split_at(old_length.min(bytes.len() as u64) as usize);
    file.seek(SeekFrom::Start(old_length))?;
    file.write_all(growth)
        .and_then(|()| file.sync_all())
        .inspect_err(|_| _ = file.set_len(old_length))?;
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::io::{self, Write};
    use std::os::fd::AsFd;
    use std::os::unix::fs::{MetadataExt, fchown};
    use std::path::Path;

    /// Standard output or standard error, if it goes to this file.
    pub fn own_stream(path: &Path, file: &Metadata) -> Option<Box<dyn Write>> {
        let goes_there = |stream: &dyn AsFd| {
            let own = stream.as_fd().try_clone_to_owned().and_then(|fd| File::from(fd).metadata());
            own.is_ok_and(|own| (own.dev(), own.ino()) == (file.dev(), file.ino()))
        };
        if path != "/dev/stderr" && goes_there(&io::stdout()) {
            return Some(Box::new(io::stdout()));
        }
        goes_there(&io::stderr()).then(|| Box::new(io::stderr()) as _)
    }

    /// Fails for a file with several names, or an owner to whom the draft cannot be given.
    pub fn take_identity(draft: &File, file: &Metadata) -> Option<()> {
        let own = draft.metadata().ok().filter(|_| file.nlink() <= 1)?;
        if (own.uid(), own.gid()) == (file.uid(), file.gid()) {
            return Some(());
        }
        fchown(draft, Some(file.uid()), Some(file.gid())).ok()
    }
}

#[cfg(not(unix))]
mod system {
    use std::fs::{File, Metadata};
    use std::io::Write;
    use std::path::Path;

    pub fn own_stream(_: &Path, _: &Metadata) -> Option<Box<dyn Write>> {
        None
    }

    pub fn take_identity(_: &File, _: &Metadata) -> Option<()> {
        Some(())
    }
}
