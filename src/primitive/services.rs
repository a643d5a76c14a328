//! What programs ask of the world outside their values: to wait, to read a file, to run a text.

use std::path::Path;
use std::time::{Duration, Instant};

use crate::array::{Error, Result, deeper, poll};
use crate::eval::Machine;
use crate::source::Source;

/// Waits, but notices an interruption.
pub(crate) fn sleep(machine: &mut Machine, duration: Duration) -> Result<()> {
    const NAP: Duration = Duration::from_millis(20);
    machine.host.output.flush()?;
    let start = Instant::now();
    while let Some(remaining) = duration.checked_sub(start.elapsed()) {
        poll()?;
        std::thread::sleep(remaining.min(NAP));
    }
    Ok(())
}

/// Reads a file as a program is read: however it was saved, and only up to a size.
pub(crate) fn read_text(machine: &Machine, path: &Path) -> Result<Source> {
    // The report names the path already.
    let read = machine.host.with_file(path, |path| Ok::<_, String>(Source::read(path)))?;
    read.map_err(|error| match error.location() {
        Some(_) => error.into(),
        None => Error::file(error.message().to_owned()),
    })
}

/// Runs `step`, which evaluates a text, inside however many `running` says there are already.
pub(crate) fn nested_text<T>(
    machine: &mut Machine,
    running: fn(&mut Machine) -> &mut usize,
    step: impl FnOnce(&mut Machine) -> Result<T>,
) -> Result<T> {
    /// A text holds its code while it runs, and so takes the memory of about this many calls.
    const CALLS_PER_TEXT: usize = 10;
    let limit = machine.host.max_depth / CALLS_PER_TEXT;
    if *running(machine) > limit {
        return Err(Error::limit(format!(
            "evaluated texts are nested more than {limit} deep; --max-depth raises the limit"
        )));
    }
    *running(machine) += 1;
    let outcome = deeper(|| step(machine));
    *running(machine) -= 1;
    outcome
}
