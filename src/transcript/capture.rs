//! Collects what a program prints.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use crate::eval::{Host, Permissions};

/// Output that stays in memory. Its clones share it.
#[derive(Clone, Default)]
pub(crate) struct Capture(Rc<RefCell<Vec<u8>>>);

impl Capture {
    /// A host that prints here, has no input, and permits files.
    pub fn host(&self) -> Host {
        let input = Some(Box::new(io::empty()) as _);
        Host { input, permissions: Permissions::FILES, ..Host::new(self.clone()) }
    }

    /// What was written since the last call.
    pub fn take(&self) -> String {
        String::from_utf8_lossy(&self.0.take()).into_owned()
    }
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
