//! Reading and writing whole files.
//!
//! A path such as `/dev/stdout` names a stream that the program is already using. It is read or
//! written where that stream has got to, since opening it afresh would lose the rest.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use super::Host;
use super::permissions::require;
use crate::array::{Error, Kind, Result, check_size};
use crate::source::write_atomically;

/// A file is read in pieces, so that one without an end meets the memory limit.
const PIECE: u64 = 16 << 20;

/// As many links as are followed in search of a stream.
const MAX_LINKS: usize = 8;

impl Host {
    /// Performs a file operation, if they are allowed, and names the path if it fails. Every use of
    /// the file system by a program goes through here.
    pub fn with_file<T, E: ToString>(
        &self,
        path: &Path,
        operation: impl FnOnce(&Path) -> Result<T, E>,
    ) -> Result<T> {
        require(self.permissions.files, "files")?;
        operation(path)
            .map_err(|error| Error::file(format!("{}: {}", path.display(), error.to_string())))
    }

    pub fn read_file(&mut self, path: &Path) -> Result<Vec<u8>> {
        match self.stream_named(path)? {
            Some(0) => self.with_input(|input| read_all(input))?,
            _ => read_all(&mut self.with_file(path, |path| File::open(path))?).map_err(|error| {
                Error::new(error.kind(), format!("{}: {}", path.display(), error.message()))
            }),
        }
    }

    /// Replaces a file whole or not at all.
    pub fn write_file(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        if self.stream_named(path)?.is_some() {
            return self.append_to_file(path, bytes);
        }
        self.output.flush()?;
        self.with_file(path, |path| write_atomically(path, bytes))
    }

    /// Adds to the end of a file, which is made if it is missing.
    pub fn append_to_file(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        match self.stream_named(path)? {
            Some(1) => Ok(self.output.write_all(bytes)?),
            Some(2) => self.write_to_errors(bytes),
            _ => {
                self.output.flush()?;
                self.with_file(path, |path| {
                    File::options().append(true).create(true).open(path)?.write_all(bytes)
                })
            }
        }
    }

    fn stream_named(&self, path: &Path) -> Result<Option<u32>> {
        require(self.permissions.files, "files")?;
        let follow = |link: &Path| Some(link.parent()?.join(fs::read_link(link).ok()?));
        let links = std::iter::successors(Some(path.to_owned()), |link| follow(link));
        Ok(links.take(MAX_LINKS).find_map(|link| descriptor(&link)))
    }
}

/// The number of the process's open stream that a path names.
fn descriptor(path: &Path) -> Option<u32> {
    let name = path.file_name()?.to_str()?;
    let is_in = |folder| {
        let own = path.parent().and_then(|parent| parent.canonicalize().ok());
        own.is_some() && own == fs::canonicalize(folder).ok()
    };
    match (0..).zip(["stdin", "stdout", "stderr"]).find(|(_, own)| *own == name) {
        Some((number, _)) => is_in("/dev").then_some(number),
        None => name.parse().ok().filter(|_| is_in("/dev/fd") || is_in("/proc/self/fd")),
    }
}

fn read_all(reader: &mut (impl Read + ?Sized)) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while io::Read::take(&mut *reader, PIECE).read_to_end(&mut bytes)? > 0 {
        // The buffer doubles, and the text made from it may take four bytes for each.
        check_size(bytes.len(), Kind::C32)?;
    }
    Ok(bytes)
}
