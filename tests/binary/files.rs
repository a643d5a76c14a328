//! Programs as people save them, and outputs that fail, in every dialect.

use std::fs;
use std::io::Read;

use crate::{Run, command, gerth};

/// Each prints 42 and then 3, and has a name with an accent where its language allows one.
const PROGRAMS: [(&str, &str); 6] = [
    ("ivy", "op twice n =\n 2 * n\n\nété = 21 # note\ntwice été\ncount 'a b'\n"),
    ("bqn", "Twice ← {\n 2 × 𝕩\n}\nn ← 21 # note\n•Show Twice n\n•Show ≠\"a b\"\n"),
    ("apl", "twice ← {\n 2 × ⍵\n}\nété ← 21 ⍝ note\ntwice été\n≢'a b'\n"),
    ("ayr", "twice: {{\n 2 * y\n}}\nn: 21 DS. note\ntwice n\n#'a b'\n"),
    ("school", "twice(n) = 2 * n\nété = 21 # note\ntwice(été)\n3\n"),
    ("flow", "{\n y * 2\n} -> twice\n21 -> été # note\nété twice\n\"a b\" count\n"),
];

fn run_file(extension: &str, bytes: &[u8]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(format!("program.{extension}"));
    fs::write(&path, bytes).unwrap();
    gerth(&["run", path.to_str().unwrap()])
}

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let texts = [
        ("clean", text.to_owned()),
        ("CRLF", text.replace('\n', "\r\n")),
        ("CR", text.replace('\n', "\r")),
        ("no final newline", text.trim_end().to_owned()),
        ("trailing blanks", text.replace('\n', " \t\n")),
        ("no-break spaces", text.replace(' ', "\u{a0}")),
        ("interpreter line", format!("#!/usr/bin/env gerth\n{text}")),
        ("one decomposed name", text.replacen("été", "e\u{301}te\u{301}", 1)),
        ("byte-order mark", marked.clone()),
    ];
    let mut all: Vec<_> = texts.map(|(name, text)| (name, text.into_bytes())).into();
    all.push(("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()));
    all.push(("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()));
    all
}

#[test]
fn every_way_of_saving_a_program_gives_its_result() {
    let mut wrong = Vec::new();
    for (dialect, text) in PROGRAMS {
        for (name, bytes) in variants(text) {
            let run = run_file(dialect, &bytes);
            if run.stdout != "42\n3\n" {
                wrong.push(format!("{dialect}, {name}: {}{}", run.stdout, run.stderr));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_string_is_left_as_it_is() {
    let run = run_file("bqn", "•Show \"e\u{301}\u{a0}−\r \" - @\n".as_bytes());
    assert_eq!(run.stdout, "⟨ 101 769 160 8722 13 32 ⟩\n", "{run:?}");
}

#[test]
fn what_cannot_be_run_says_what_to_do() {
    let refusals = [
        (run_file("ivy", b"1\n'caf\xe9'\n"), "line 2"),
        (run_file("txt", b"1"), "add `-d DIALECT`"),
        (gerth(&["run", "absent.ivy"]), "absent.ivy"),
        (gerth(&["run", "-d", "ivy", "src"]), "folder"),
        (gerth(&["run", "-d", "bqm", "-e", "1"]), "did you mean `bqn`"),
        (gerth(&["run", "-d", "ivy", "-e", "3 − 1"]), "did you mean `-`"),
    ];
    for (run, advice) in refusals {
        assert!(run.status != Some(0) && run.stderr.contains(advice), "{run:?}");
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_program_quietly() {
    let mut child = command(&["run", "-d", "bqn", "-e", "•Show •_while_ 1 0"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &[][..]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = fs::File::create("/dev/full").unwrap();
    let output = command(&["run", "-d", "ivy", "-e", "1"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write"));
}

#[cfg(target_os = "linux")]
#[test]
fn many_small_values_meet_the_memory_limit() {
    let run = gerth(&["run", "-d", "bqn", "--max-memory", "60", "-e", "{𝕏∘-}•_while_ 1 ⊑⟨+⟩"]);
    assert!(run.status == Some(1) && run.stderr.contains("--max-memory"), "{run:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn writing_to_a_redirected_stream_adds_to_it() {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("log");
    for (name, stream) in [("/dev/stdout", 1), ("log", 1), ("/dev/stderr", 2), ("/dev/fd/3", 3)] {
        let script =
            format!(r#"{{ echo before >&{stream}; "$@"; echo after >&{stream}; }} {stream}>>log"#);
        let program = format!("\"{name}\" •FLines ⟨\"hi\"⟩ ⋄ •Exit 0");
        let mut shell = std::process::Command::new("sh");
        shell.args([
            "-c",
            &script,
            "sh",
            env!("CARGO_BIN_EXE_gerth"),
            "run",
            "-d",
            "bqn",
            "-e",
            &program,
        ]);
        assert!(shell.current_dir(&folder).status().unwrap().success());
        assert_eq!(fs::read_to_string(&log).unwrap(), "before\nhi\nafter\n", "{name}");
        fs::remove_file(&log).unwrap();
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_write_that_finds_no_room_leaves_the_old_file() {
    for has_twin in [false, true] {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("file");
        fs::write(&file, "old").unwrap();
        if has_twin {
            fs::hard_link(&file, folder.path().join("twin")).unwrap();
        }
        let script = r#"trap '' XFSZ; ulimit -f 1; exec "$0" run -d bqn -e "$1""#;
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_gerth"), r#""file" •FChars 9000⥊"x""#]);
        assert_eq!(shell.current_dir(&folder).output().unwrap().status.code(), Some(1));
        assert_eq!(fs::read_to_string(&file).unwrap(), "old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1 + usize::from(has_twin));
    }
}
