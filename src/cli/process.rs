//! What a program has of the process: its limits, its output and its exit status.

use std::io::{self, BufWriter, IsTerminal};
use std::process::ExitCode;
use std::sync::Once;

use super::outcome::{Error, Outcome, complain};
use crate::array::{self, ErrorKind};
use crate::dialect::Interpreter;
use crate::eval::{Host, Permissions, restore_terminal};
use crate::source::Diagnostic;

#[derive(clap::Args)]
pub(super) struct Limits {
    /// How deeply calls may nest
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_depth)]
    max_depth: usize,
    /// How much memory a program may use
    #[arg(long, value_name = "MIB", default_value_t = Limits::default().max_memory)]
    max_memory: usize,
    /// Keep the program from files, commands and the terminal
    #[arg(long)]
    sandbox: bool,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            max_depth: Host::DEFAULT_MAX_DEPTH,
            max_memory: array::DEFAULT_MEMORY_LIMIT >> 20,
            sandbox: false,
        }
    }
}

impl Limits {
    pub(super) fn apply(&self, host: Host) -> Host {
        array::set_memory_limit(self.max_memory.saturating_mul(1 << 20));
        let permissions = if self.sandbox { Permissions::NONE } else { host.permissions };
        Host { max_depth: self.max_depth, permissions, ..host }
    }
}

/// A host that permits everything, and prints to standard output: at once on a terminal, and
/// otherwise in large pieces.
pub(super) fn standard_host(arguments: Vec<String>) -> Host {
    static WATCH: Once = Once::new();
    WATCH.call_once(|| {
        array::watch_memory(|message| {
            complain(Diagnostic::new(message));
            std::process::exit(1)
        })
    });
    let output = io::stdout();
    let host =
        if output.is_terminal() { Host::new(output) } else { Host::new(BufWriter::new(output)) };
    Host {
        arguments,
        errors: Some(Box::new(io::stderr())),
        permissions: Permissions::ALL,
        catch_interrupts: super::interrupt::catch,
        ..host
    }
}

/// The status with which a program ends the process.
pub(super) fn finish(mut interpreter: Box<dyn Interpreter>, result: array::Result<()>) -> Outcome {
    let flushed = interpreter.machine().host.output.flush();
    restore_terminal();
    // The process is about to end, which frees a large heap faster than dropping it would.
    std::mem::forget(interpreter);
    let status = match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if let ErrorKind::Exit(status) = error.kind() => status.into(),
        Err(error) => return Err(error.to_diagnostic().into()),
    };
    flushed.map(|()| status).map_err(Error::Output)
}
