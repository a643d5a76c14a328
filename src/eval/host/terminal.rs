//! The terminal, for programs that read single keys and draw their own screen.

use std::io::{self, BufRead, IsTerminal, Write};

use super::Host;
use super::permissions::require;
use crate::array::{Result, poll};

pub(crate) use device::restore_terminal;

/// A host's input and output, once it has allowed their use as a terminal.
pub(crate) struct Terminal<'a>(&'a mut Host);

impl Host {
    pub fn terminal(&mut self) -> Result<Terminal<'_>> {
        require(self.permissions.terminal, "the terminal")?;
        Ok(Terminal(self))
    }
}

impl Terminal<'_> {
    pub fn flush(&mut self) -> Result<()> {
        Ok(self.0.output.flush()?)
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        Ok(self.0.output.write_all(bytes)?)
    }

    pub fn write_to_errors(&mut self, bytes: &[u8]) -> Result<()> {
        self.0.write_to_errors(bytes)
    }

    /// In raw mode keys arrive one by one, and are not echoed. Ctrl-C and line endings still work.
    /// Input that is not a terminal has no mode to change.
    pub fn set_raw(&mut self, is_raw: bool) -> Result<()> {
        if self.0.input.is_some() || !io::stdin().is_terminal() {
            return Ok(());
        }
        (self.0.catch_interrupts)();
        Ok(device::set_raw(is_raw)?)
    }

    /// The next byte of input, or `None` after the last.
    pub fn next_byte(&mut self) -> Result<Option<u8>> {
        loop {
            match self.read_ready_byte()? {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => device::await_input(),
                byte => return Ok(byte?),
            }
            poll()?;
        }
    }

    /// The next byte of input, if one is there already.
    pub fn ready_byte(&mut self) -> Result<Option<u8>> {
        match self.read_ready_byte()? {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => Ok(None),
            byte => Ok(byte?),
        }
    }

    fn read_ready_byte(&mut self) -> Result<io::Result<Option<u8>>> {
        let is_standard = self.0.input.is_none();
        self.0.with_input(|input| {
            if is_standard {
                device::without_waiting(|| take_byte(input))
            } else {
                take_byte(input)
            }
        })
    }
}

fn take_byte(input: &mut dyn BufRead) -> io::Result<Option<u8>> {
    let byte = input.fill_buf()?.first().copied();
    input.consume(byte.is_some().into());
    Ok(byte)
}

#[cfg(unix)]
mod device {
    use std::io;
    use std::os::fd::AsFd;
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    use nix::fcntl::{FcntlArg, OFlag, fcntl};
    use nix::poll::{PollFd, PollFlags, poll};
    use nix::sys::termios::{self, LocalFlags, SetArg};

    /// The longest wait between two looks for an interruption.
    const NAP_MILLISECONDS: u8 = 20;

    static IS_RAW: AtomicBool = AtomicBool::new(false);

    pub(super) fn set_raw(is_raw: bool) -> io::Result<()> {
        let mut settings = termios::tcgetattr(io::stdin())?;
        settings.local_flags.set(LocalFlags::ICANON | LocalFlags::ECHO, !is_raw);
        IS_RAW.store(is_raw, Relaxed);
        Ok(termios::tcsetattr(io::stdin(), SetArg::TCSADRAIN, &settings)?)
    }

    /// Leaves raw mode if a program has entered it, so that the user's shell is usable again.
    pub(crate) fn restore_terminal() {
        if IS_RAW.load(Relaxed) {
            _ = set_raw(false);
        }
    }

    /// Makes `read` fail with `WouldBlock` where it would wait for standard input.
    pub(super) fn without_waiting<T>(read: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
        let flags = OFlag::from_bits_retain(fcntl(io::stdin(), FcntlArg::F_GETFL)?);
        fcntl(io::stdin(), FcntlArg::F_SETFL(flags | OFlag::O_NONBLOCK))?;
        let outcome = read();
        fcntl(io::stdin(), FcntlArg::F_SETFL(flags))?;
        outcome
    }

    pub(super) fn await_input() {
        _ = poll(&mut [PollFd::new(io::stdin().as_fd(), PollFlags::POLLIN)], NAP_MILLISECONDS);
    }
}

/// Elsewhere there is no raw mode, and every read waits.
#[cfg(not(unix))]
mod device {
    use std::io;

    pub(super) fn set_raw(_: bool) -> io::Result<()> {
        Err(io::Error::other("raw mode needs a Unix terminal"))
    }

    pub(crate) fn restore_terminal() {}

    pub(super) fn without_waiting<T>(read: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
        read()
    }

    pub(super) fn await_input() {}
}
