//! What a program may do to the world outside it.

use crate::array::{Error, Result};

/// The powers that a host grants. Printing and reading lines of input need none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Permissions {
    /// To read, write and list files.
    pub files: bool,
    /// To run other programs, which can then do whatever the user can.
    pub commands: bool,
    /// To read single keys, write raw bytes, and change the terminal's mode.
    pub terminal: bool,
}

impl Permissions {
    pub const NONE: Permissions = Permissions { files: false, commands: false, terminal: false };
    pub const FILES: Permissions = Permissions { files: true, ..Permissions::NONE };
    pub const ALL: Permissions = Permissions { files: true, commands: true, terminal: true };
}

/// Refuses the use of a power that was not granted.
pub(super) fn require(is_granted: bool, power: &str) -> Result<()> {
    if is_granted {
        Ok(())
    } else {
        Err(Error::file(format!("programs have no access to {power} here")))
    }
}
