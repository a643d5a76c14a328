//! The tables and manifests of the first release, which users may have copied, still work.

use std::fs;
use std::path::Path;

use crate::gerth;

const RELEASED: &str = "tests/released";

/// Inputs whose released outputs were wrong.
const CORRECTED: &[&str] = &["7 ¯3⍕5 15 155 1555", "a #"];

fn names_in(folder: &str) -> Vec<String> {
    let entries = fs::read_dir(Path::new(RELEASED).join(folder)).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

/// A transcript in which any error will do for an error, since messages are free to improve. Without
/// `drawings`, the sessions that draw a tree are left out.
fn lenient(transcript: &str, drawings: bool) -> String {
    let draws =
        |line: &str| [")tree ", ")sexp ", ")outline "].iter().any(|own| line.starts_with(own));
    let is_dropped = |line: &str| CORRECTED.contains(&line) || !drawings && draws(line);
    let sessions = transcript.split("\n\n").filter(|session| !session.lines().any(is_dropped));
    let lines = sessions.flat_map(|session| session.lines().chain([""]));
    let lines = lines.map(|line| if line.starts_with("\terror:") { "\terror:" } else { line });
    lines.collect::<Vec<_>>().join("\n")
}

/// Runs each dialect's released transcripts, with the flags that choose its manifest and table.
fn assert_transcripts_pass(drawings: bool, flags: impl Fn(&str) -> Vec<String>) {
    let (folder, mut failures) = (tempfile::tempdir().unwrap(), String::new());
    for dialect in names_in("dialects") {
        let mut arguments = [vec!["test".into()], flags(&dialect)].concat();
        for name in names_in(&format!("transcripts/{dialect}")) {
            let text = fs::read_to_string(format!("{RELEASED}/transcripts/{dialect}/{name}"));
            let copy = folder.path().join(name);
            fs::write(&copy, lenient(&text.unwrap(), drawings)).unwrap();
            arguments.push(copy.to_str().unwrap().into());
        }
        let run = gerth(&arguments.iter().map(String::as_str).collect::<Vec<_>>());
        if run.status != Some(0) {
            failures += &format!("{dialect}: {}{}\n", run.stderr, run.stdout);
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

fn manifest(dialect: &str) -> Vec<String> {
    vec!["--dialect".into(), format!("{RELEASED}/dialects/{dialect}")]
}

fn table(dialect: &str) -> Vec<String> {
    vec!["--table".into(), format!("{RELEASED}/grammars/{dialect}.bg")]
}

#[test]
fn each_released_manifest_runs_on_its_released_table() {
    assert_transcripts_pass(true, |dialect| [manifest(dialect), table(dialect)].concat());
}

/// A copied manifest names the built-in table, which may have more categories by now.
#[test]
fn each_released_manifest_runs_on_the_built_in_table() {
    assert_transcripts_pass(false, manifest);
}

#[test]
fn each_built_in_manifest_runs_on_its_released_table() {
    assert_transcripts_pass(true, |dialect| {
        [vec!["-d".into(), dialect.into()], table(dialect)].concat()
    });
}

#[test]
fn every_released_table_loads() {
    for name in names_in("grammars") {
        let run = gerth(&["table", &format!("{RELEASED}/grammars/{name}")]);
        assert_eq!(run.status, Some(0), "{run:?}");
    }
}
