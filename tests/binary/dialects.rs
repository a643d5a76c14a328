//! Dialects that users write: `gerth new`, and mistakes in a manifest.

use std::fs;
use std::path::Path;

use crate::gerth;

fn edit(path: &Path, from: &str, to: &str) -> usize {
    let text = fs::read_to_string(path).unwrap();
    let line = text[..text.find(from).unwrap()].matches('\n').count() + 1;
    fs::write(path, text.replacen(from, to, 1)).unwrap();
    line
}

#[test]
fn a_copy_of_each_dialect_runs() {
    let folder = tempfile::tempdir().unwrap();
    let cases = [
        ("school", "1+2"),
        ("flow", "1+2"),
        ("ivy", "1+2"),
        ("bqn", "1+2"),
        ("ayr", "1+2"),
        ("apl", "1+2"),
    ];
    for (dialect, program) in cases {
        let copy = folder.path().join(format!("my-{dialect}"));
        let copy = copy.to_str().unwrap();
        assert_eq!(gerth(&["new", copy, "--from", dialect]).status, Some(0));
        assert_eq!(gerth(&["run", "-d", copy, "-e", program]).stdout, "3\n");
    }
}

#[test]
fn a_copy_follows_its_own_table_and_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("calc");
    let name = copy.to_str().unwrap();
    gerth(&["new", name]);
    edit(&copy.join("calc.bg"), "\nTERM:value", "\n\nTERM:value");
    assert_eq!(gerth(&["new", name]).status, Some(1));
    assert_eq!(gerth(&["run", "-d", name, "-e", "10-3-2"]).stdout, "9\n");
    assert_eq!(gerth(&["diff", "school", name, "--depth", "5"]).status, Some(1));
}

#[test]
fn a_manifest_may_be_pasted_from_a_web_page() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("dialect.toml");
    let text = include_str!("../../dialects/flow/dialect.toml");
    fs::write(
        &path,
        format!("\u{feff}{}", text.replace(" = ", "\u{a0}=\u{a0}").replace('\n', "\r\n")),
    )
    .unwrap();
    assert_eq!(gerth(&["run", "-d", path.to_str().unwrap(), "-e", "4 range +/"]).stdout, "6\n");
}

#[test]
fn each_mistake_has_its_line_and_the_nearest_name() {
    let number = r"'[0-9]+(\.[0-9]+)?(e-?[0-9]+)?'";
    let mistakes = [
        ("dialect.toml", "description", "descripton", "did you mean `description`"),
        ("dialect.toml", "\"exact\"", "\"exakt\"", "did you mean `exact`"),
        ("dialect.toml", "\"POW\"", "\"POWR\"", "did you mean `POW`"),
        ("dialect.toml", "\"number\"", "\"numbr\"", "did you mean `number`"),
        ("dialect.toml", "\"power\"", "\"powr\"", "did you mean `power`"),
        ("dialect.toml", number, "'[0-9'", "bad pattern"),
        ("dialect.toml", number, "'[0-9]*'", "matches the empty string"),
        ("dialect.toml", number, "'[a&&b]'", "matches nothing at all"),
        ("dialect.toml", number, "'(a{999}){999}'", "too large"),
        ("dialect.toml", "format = 1", "format = 2\nnovelty = true", "has format 2"),
        ("dialect.toml", "\"calc.bg\"", "\"clac.bg\"", "did you mean `calc.bg`"),
        ("dialect.toml", "\"calc.bg\"", "\"calc\"", "did you mean `calc.bg`"),
        ("dialect.toml", "\"calc.bg\"", "\"none.bg\"", "from the manifest's folder"),
        ("calc.bg", "@list", "@strand", "needs the two sides of a bond"),
        ("calc.bg", "@pipe", "@pip", "did you mean `pipe`"),
    ];
    for (file, from, to, message) in mistakes {
        let folder = tempfile::tempdir().unwrap();
        let copy = folder.path().join("calc");
        gerth(&["new", copy.to_str().unwrap()]);
        let line = edit(&copy.join(file), from, to);
        let run = gerth(&["run", "-d", copy.to_str().unwrap(), "-e", "1"]);
        assert_eq!(run.status, Some(1), "{run:?}");
        assert!(
            run.stderr.contains(message) && run.stderr.contains(&format!("{file}:{line}:")),
            "{run:?}"
        );
    }
}

#[test]
fn a_first_line_that_names_an_interpreter_chooses_the_dialect() {
    let run = |text: &str| crate::gerth_with_input(&["run", "-"], text.as_bytes());
    assert_eq!(run("#!/usr/bin/env ivy\n1/2 + 1").stdout, "3/2\n");
    assert_eq!(run("#! /opt/bin/BQN -f\n•Show ↕2").stdout, "⟨ 0 1 ⟩\n");
    assert_eq!(run("#!/home/ivy/bin/sh\n1").status, Some(2));
}

#[test]
fn a_table_that_does_not_suit_a_dialect_is_one_error() {
    let cases: [(&[&str], &str); 2] = [
        (
            &["repl", "-t", "teaching"],
            "teaching.bg lacks categories that the dialect ivy needs: ALT ",
        ),
        (
            &["run", "-d", "apl", "-t", "apl2", "-e", "1"],
            "apl2.bg lacks categories that the dialect apl",
        ),
    ];
    for (arguments, message) in cases {
        let run = gerth(arguments);
        assert!(
            run.stderr.contains(message) && run.stderr.matches("error").count() == 1,
            "{run:?}"
        );
    }
}

#[test]
fn the_suggested_command_can_be_pasted_into_a_shell() {
    let folder = tempfile::tempdir().unwrap();
    let output = crate::command(&["new", "Al's lang"]).current_dir(&folder).output().unwrap();
    assert!(output.stdout.ends_with(b"try: gerth repl -d './Al'\\''s lang'\n"), "{output:?}");
}
