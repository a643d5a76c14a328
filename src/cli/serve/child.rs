//! Does a job in a child process, with limits on its time and output. It limits its own memory.

use std::io;
use std::path::PathBuf;
use std::process::{ExitStatus, Stdio};
use std::time::Duration;

use serde::Serialize;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWriteExt};
use tokio::process::Command;

use super::worker::{Job, JobKind};

const MAX_PROGRAM_OUTPUT: usize = 64 << 10;
const MAX_ANALYSIS_OUTPUT: usize = 8 << 20;

/// The only variables of the environment that a worker is given.
const INHERITED: [&str; 3] = ["TZ", "TZDIR", "GERTH_THREADS"];

/// What a program printed, or the JSON of an analysis; and why it stopped short, if it did.
#[derive(Serialize)]
pub(super) struct ChildOutput {
    output: String,
    error: String,
}

/// If the browser hangs up, this future is dropped, and that kills the child.
pub(super) async fn perform(job: &Job) -> io::Result<ChildOutput> {
    let mut child = Command::new(own_program()?)
        .arg("playground-worker")
        .env_clear()
        .envs(INHERITED.iter().filter_map(|name| Some((name, std::env::var_os(name)?))))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .kill_on_drop(true)
        .spawn()?;
    let (Some(mut input), Some(stdout), Some(stderr)) =
        (child.stdin.take(), child.stdout.take(), child.stderr.take())
    else {
        return Err(io::Error::other("the worker has no pipes"));
    };
    let limit = if job.task == JobKind::Run { MAX_PROGRAM_OUTPUT } else { MAX_ANALYSIS_OUTPUT };
    let (mut output, mut error) = (Vec::new(), Vec::new());
    let conversation = async {
        input.write_all(&serde_json::to_vec(job)?).await?;
        drop(input);
        tokio::try_join!(
            read_within(stdout, limit, &mut output),
            read_within(stderr, limit, &mut error)
        )?;
        child.wait().await
    };
    let seconds = job.task.seconds();
    let stopped = match tokio::time::timeout(Duration::from_secs(seconds), conversation).await {
        Err(_) => Some(format!("stopped after {seconds} seconds")),
        Ok(Err(cause)) if cause.kind() == io::ErrorKind::FileTooLarge => {
            Some(format!("stopped after {} KiB of output", limit >> 10))
        }
        Ok(Err(cause)) => return Err(cause),
        Ok(Ok(status)) => cause_of_death(status, &String::from_utf8_lossy(&error)),
    };
    let text =
        |bytes: &[u8]| String::from_utf8_lossy(&bytes[..bytes.len().min(limit)]).into_owned();
    // Advice about flags is of no use on the page.
    let own = || text(&error).replace("--max-memory raises the limit", "`gerth run` allows more");
    Ok(ChildOutput { output: text(&output), error: stopped.unwrap_or_else(own) })
}

/// On Linux, the very program that is running, even if an upgrade has since replaced its file.
fn own_program() -> io::Result<PathBuf> {
    let running = PathBuf::from("/proc/self/exe");
    if running.is_symlink() { Ok(running) } else { std::env::current_exe() }
}

/// What to tell the user of a worker that a signal ended, given its last words.
#[cfg(unix)]
fn cause_of_death(status: ExitStatus, complaint: &str) -> Option<String> {
    const SIGKILL: i32 = 9;
    const SIGXCPU: i32 = 24;
    Some(match std::os::unix::process::ExitStatusExt::signal(&status)? {
        _ if complaint.contains("memory allocation of") => "stopped at the limit on memory".into(),
        SIGXCPU => "stopped at the limit on processor time".into(),
        SIGKILL => "killed from outside, perhaps because the machine is short of memory".into(),
        _ => format!("gerth's worker ended on {status}\n{complaint}"),
    })
}

#[cfg(not(unix))]
fn cause_of_death(_: ExitStatus, _: &str) -> Option<String> {
    None
}

async fn read_within(
    pipe: impl AsyncRead + Unpin,
    limit: usize,
    bytes: &mut Vec<u8>,
) -> io::Result<()> {
    pipe.take(limit as u64 + 1).read_to_end(bytes).await?;
    if bytes.len() > limit { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(()) }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::process::ExitStatusExt;

    use super::*;

    #[test]
    fn each_signal_is_reported_as_what_it_is() {
        let cause = |raw, complaint| cause_of_death(ExitStatus::from_raw(raw), complaint);
        assert_eq!(cause(1 << 8, "error: no x"), None);
        let cases = [
            (6, "memory allocation of 9 bytes failed", "limit on memory"),
            (6, "panicked at main.rs", "(SIGABRT)\npanicked at main.rs"),
            (11, "", "SIGSEGV"),
            (15, "", "SIGTERM"),
            (24, "", "processor time"),
            (9, "", "killed from outside"),
        ];
        for (signal, complaint, report) in cases {
            assert!(cause(signal, complaint).unwrap().contains(report), "{signal}");
        }
    }
}
