//! Running out of memory or stack under the system's limits.
#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader, Write};
use std::process::Command;

use super::{Run, gerth};

/// Runs a BQN program with one `ulimit` flag set to 400 MB.
fn confined(flag: &str, options: &[&str], program: &str) -> Run {
    let script = format!("ulimit {flag} 400000 && exec \"$@\"");
    let mut command = Command::new("sh");
    command.args(["-c", &script, "sh", env!("CARGO_BIN_EXE_gerth"), "run", "-d", "bqn"]);
    let output = command.args(options).args(["-e", program]).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

#[test]
fn a_program_catches_what_the_system_would_refuse_and_goes_on() {
    let hungry = ["{≠𝕩⥊0.5‿1}⎊0 1e8", "{≠{𝕩∾<1e5⥊0.5‿1}•_while_ 1 ⟨𝕩⟩}⎊0 0", "{1+𝕊𝕩+1}⎊0 0"];
    for flag in ["-v", "-d"] {
        for program in hungry {
            let options = ["--max-depth", "100000000"];
            let run = confined(flag, &options, &format!("(+´↕1e4)+{program}"));
            assert_eq!((run.status, &*run.stdout), (Some(0), "49995000\n"), "{program}: {run:?}");
        }
    }
}

#[test]
fn a_limit_above_the_systems_ends_in_a_message_and_keeps_the_output() {
    for program in ["≠1e8⥊0.5‿1", "{1+𝕊𝕩+1} 0", "{𝕩∾<1e5⥊0.5‿1}•_while_ 1 ⟨⟩"]
    {
        let options = ["--max-memory", "4000", "--max-depth", "100000000"];
        let run = confined("-v", &options, &format!("•Out \"before\" ⋄ {program}"));
        assert_eq!((run.status, &*run.stdout), (Some(1), "before\n"), "{program}: {run:?}");
        assert!(run.stderr.contains("ulimit"), "{program}: {run:?}");
    }
}

#[test]
fn a_caught_recursion_without_end_is_stopped_early() {
    let program = "n←0 ⋄ {n+↩1 ⋄ ⊑𝕊¨⋈𝕩}⎊@ 0 ⋄ (50000<n)∧n<400000";
    assert_eq!(gerth(&["run", "-d", "bqn", "-e", program]).stdout, "1\n");
}

#[test]
fn big_integers_keep_to_the_threads_that_are_asked_for() {
    let threads_after_a_long_product = |asked| {
        let mut command = super::command(&["repl", "-d", "ivy"]);
        let mut child = command.env("GERTH_THREADS", asked).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        input.write_all(b"x = (1 << 1000000) - 1\n(x * x) mod 10\n").unwrap();
        let mut answer = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut answer).unwrap();
        assert_eq!(answer.trim(), "5");
        let count = std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count();
        drop(input);
        child.wait().unwrap();
        count
    };
    assert_eq!(threads_after_a_long_product("3"), threads_after_a_long_product("1") + 3);
}
