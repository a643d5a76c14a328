//! What a program has of the process: its limits, its output and its exit status.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::process::ExitCode;
use std::sync::{LazyLock, Mutex, PoisonError};

use super::outcome::{CommandError, CommandResult, complain};
use crate::array::{self, ErrorKind};
use crate::dialect::Interpreter;
use crate::eval::{Host, Permissions, restore_terminal};
use crate::source::Diagnostic;

#[derive(clap::Args)]
pub(super) struct Limits {
    /// How deeply calls may nest
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_depth)]
    max_depth: usize,
    /// How much memory a program may use [default: 4096, or less if the system allows less]
    #[arg(long, value_name = "MIB")]
    max_memory: Option<usize>,
    /// Keep the program from files, commands and the terminal
    #[arg(long)]
    sandbox: bool,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { max_depth: Host::DEFAULT_MAX_DEPTH, max_memory: None, sandbox: false }
    }
}

impl Limits {
    pub(super) fn apply(&self, host: Host) -> Host {
        if let Some(mebibytes) = self.max_memory {
            array::set_memory_limit(mebibytes.saturating_mul(1 << 20));
        }
        let permissions = if self.sandbox { Permissions::NONE } else { host.permissions };
        Host { max_depth: self.max_depth, permissions, ..host }
    }
}

/// Standard output, with one buffer for the process, so that what a program has printed can still
/// be written out if memory ends it.
struct BufferedOutput;

static BUFFER: LazyLock<Mutex<BufWriter<Stdout>>> =
    LazyLock::new(|| Mutex::new(BufWriter::new(io::stdout())));

impl Write for BufferedOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        BUFFER.lock().unwrap_or_else(PoisonError::into_inner).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        BUFFER.lock().unwrap_or_else(PoisonError::into_inner).flush()
    }
}

impl Drop for BufferedOutput {
    fn drop(&mut self) {
        _ = self.flush();
    }
}

/// A host that permits everything, and prints to standard output: at once on a terminal, and
/// otherwise in large pieces.
pub(super) fn standard_host(arguments: Vec<String>) -> Host {
    LazyLock::force(&BUFFER);
    array::watch_memory(|message| {
        if let Ok(mut buffer) = BUFFER.try_lock() {
            _ = buffer.flush();
        }
        restore_terminal();
        complain(Diagnostic::new(message));
        std::process::exit(1)
    });
    let output = io::stdout();
    let host = if output.is_terminal() { Host::new(output) } else { Host::new(BufferedOutput) };
    Host {
        arguments,
        errors: Some(Box::new(io::stderr())),
        permissions: Permissions::ALL,
        catch_interrupts: super::interrupt::catch,
        ..host
    }
}

/// The status with which a program ends the process.
pub(super) fn finish(
    mut interpreter: Box<dyn Interpreter>,
    result: array::Result<()>,
) -> CommandResult {
    let flushed = interpreter.machine().host.output.flush();
    restore_terminal();
    // The process is about to end, which frees a large heap faster than dropping it would.
    std::mem::forget(interpreter);
    let status = match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if let ErrorKind::Exit(status) = error.kind() => status.into(),
        Err(error) => return Err(error.to_diagnostic().into()),
    };
    flushed.map(|()| status).map_err(CommandError::Output)
}
