//! Running another program.
//!
//! A thread serves each of the child's three pipes, so that neither side can wait for ever on a
//! full one. The calling thread only gathers what they send, and so is free to notice an
//! interruption or a lack of memory. However it leaves, the child is ended.

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Duration;

use super::Host;
use super::permissions::require;
use crate::array::{Error, Kind, Result, check_size, poll};

/// The longest wait between two looks for an interruption.
const NAP: Duration = Duration::from_millis(20);
const PIECE: usize = 64 << 10;

static CHILDREN: AtomicUsize = AtomicUsize::new(0);

/// How a command ended, and what it wrote.
pub(crate) struct Completion {
    /// As a shell gives it: for a command that a signal ended, 128 more than the signal's number.
    pub status: i64,
    pub output: Vec<u8>,
    pub errors: Vec<u8>,
}

/// Whether a program is waiting for a command, which an interruption would end.
pub(crate) fn is_running_command() -> bool {
    CHILDREN.load(SeqCst) > 0
}

impl Host {
    /// Runs `program` to its end, with no shell between: the arguments reach it as they are.
    pub fn run_command(
        &mut self,
        program: &str,
        arguments: &[String],
        input: Vec<u8>,
    ) -> Result<Completion> {
        require(self.permissions.commands, "commands")?;
        self.output.flush()?;
        (self.catch_interrupts)();
        let mut command = Command::new(program);
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut running = OwnedChild::start(&mut command)
            .map_err(|error| Error::file(format!("cannot run `{program}`: {error}")))?;
        let [output, errors] = running.exchange(input)?;
        Ok(Completion { status: shell_status(running.wait()?), output, errors })
    }
}

/// A child that does not outlive this value.
struct OwnedChild(Child);

impl OwnedChild {
    fn start(command: &mut Command) -> io::Result<OwnedChild> {
        CHILDREN.fetch_add(1, SeqCst);
        command.spawn().map(OwnedChild).inspect_err(|_| _ = CHILDREN.fetch_sub(1, SeqCst))
    }

    /// Feeds the child, and gives its output and its errors once it has closed both.
    fn exchange(&mut self, input: Vec<u8>) -> Result<[Vec<u8>; 2]> {
        if let Some(mut pipe) = self.0.stdin.take().filter(|_| !input.is_empty()) {
            // A child need not read all of its input.
            thread::Builder::new().spawn(move || _ = pipe.write_all(&input))?;
        }
        let (sender, pieces) = mpsc::sync_channel(4);
        forward(self.0.stdout.take(), 0, sender.clone())?;
        forward(self.0.stderr.take(), 1, sender)?;
        let mut written = [Vec::new(), Vec::new()];
        loop {
            match pieces.recv_timeout(NAP) {
                Ok((stream, piece)) => {
                    // The text made from it may take four bytes for each.
                    check_size(piece.len(), Kind::C32)?;
                    written[stream].extend(piece);
                }
                Err(RecvTimeoutError::Timeout) => poll()?,
                Err(RecvTimeoutError::Disconnected) => return Ok(written),
            }
        }
    }

    /// A child that has closed its pipes is usually about to end, so the first naps are short.
    fn wait(&mut self) -> Result<ExitStatus> {
        let mut nap = Duration::from_micros(50);
        loop {
            let status = self.0.try_wait()?;
            poll()?;
            if let Some(status) = status {
                return Ok(status);
            }
            thread::sleep(nap);
            nap = NAP.min(nap * 2);
        }
    }
}

impl Drop for OwnedChild {
    fn drop(&mut self) {
        // Neither does anything to a child that has been waited for.
        _ = self.0.kill();
        _ = self.0.wait();
        CHILDREN.fetch_sub(1, SeqCst);
    }
}

/// Sends what comes through a pipe, with the number of its stream, for as long as it is wanted.
fn forward(
    pipe: Option<impl Read + Send + 'static>,
    stream: usize,
    sender: SyncSender<(usize, Vec<u8>)>,
) -> io::Result<()> {
    let Some(mut pipe) = pipe else { return Ok(()) };
    let pass_on = move || {
        let mut buffer = vec![0; PIECE];
        loop {
            match pipe.read(&mut buffer) {
                Ok(length @ 1..) if sender.send((stream, buffer[..length].to_vec())).is_ok() => {}
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                _ => return,
            }
        }
    };
    thread::Builder::new().spawn(pass_on).map(drop)
}

fn shell_status(status: ExitStatus) -> i64 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + i64::from(signal);
    }
    status.code().map_or(-1, i64::from)
}
