//! Every transcript and every example in the manual, and `gerth test` itself.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Run, gerth};

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn assert_all_pass(files: &[PathBuf]) {
    let mut arguments = vec!["test"];
    arguments.extend(files.iter().map(|path| path.to_str().unwrap()));
    let run = gerth(&arguments);
    assert!(run.status == Some(0), "{}{}", run.stderr, run.stdout);
}

fn pages() -> Vec<PathBuf> {
    let mut pages = files_in(Path::new("docs"));
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.push("README.md".into());
    pages
}

#[test]
fn every_transcript_passes() {
    for dialect in files_in(Path::new("tests/transcripts")) {
        assert_all_pass(&files_in(&dialect));
    }
}

#[test]
fn the_transcripts_in_the_manual_pass() {
    assert_all_pass(&pages());
}

/// Splits a command as a shell would, knowing only quotes.
fn words(command: &str) -> Vec<String> {
    let (mut words, mut quote) = (vec![String::new()], None);
    for character in command.chars() {
        match (quote, character) {
            (None, ' ') => words.push(String::new()),
            (None, '\'' | '"') => quote = Some(character),
            (Some(open), _) if open == character => quote = None,
            _ => words.last_mut().unwrap().push(character),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

/// Whether the output is as expected, where a line `…` stands for any number of lines.
fn fits(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        ["…", rest @ ..] => (0..=actual.len()).any(|skipped| fits(rest, &actual[skipped..])),
        [line, rest @ ..] => actual.first() == Some(line) && fits(rest, &actual[1..]),
    }
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

#[test]
fn the_commands_in_the_manual_print_what_it_says() {
    let (mut count, mut wrong) = (0, String::new());
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let blocks =
            text.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ gerth ").skip(1)) {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            let run = gerth(&words(command).iter().map(String::as_str).collect::<Vec<_>>());
            let actual = run.stdout + &run.stderr;
            if !fits(&lines(expected), &lines(&actual)) {
                wrong += &format!("{}: gerth {command}\n{actual}\n\n", page.display());
            }
            count += 1;
        }
    }
    assert!(count > 0 && wrong.is_empty(), "{wrong}");
}

#[test]
fn an_update_writes_values_errors_and_trees_and_then_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sample.school");
    fs::write(&path, "# note\n1+1\n\t3\nx = 2\n\t2\nx; y\n\t0\n\n1/0\n\terror:\n\n)sexp 1+2")
        .unwrap();
    let file = path.to_str().unwrap();

    let before = gerth(&["test", file]);
    assert_eq!((before.status, &*before.stdout), (Some(1), "1 passed, 4 failed\n"));
    assert!(before.stderr.contains("sample.school:2:1"), "{before:?}");

    let expected = "# note\n1+1\n\t2\nx = 2\n\t#\nx; y\n\t2\n\terror: y has no value\n\n\
        1/0\n\terror:\n\n)sexp 1+2\n\t(VALUE (TERM 1 +) 2)\n";
    for summary in ["1 passed, 4 updated\n", "5 passed, 0 updated\n"] {
        assert_eq!(gerth(&["test", file, "--update"]).stdout, summary);
        assert_eq!(fs::read_to_string(&path).unwrap(), expected);
    }
}

#[test]
fn a_run_that_tests_nothing_does_not_pass() {
    let file = tempfile::NamedTempFile::new().unwrap();
    assert_eq!(gerth(&["test", "-d", "school", file.path().to_str().unwrap()]).status, Some(1));
}

#[test]
fn a_page_says_what_was_skipped_and_no_flag_is_ignored() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("T.MD");
    fs::write(&path, "```ivvy\n1\n\t2\n```\n```\n```\n```ivy\n10 - 3 - 2\n\t9\n").unwrap();
    let test = |flags: &[&str]| gerth(&[&["test", path.to_str().unwrap()], flags].concat());
    assert_eq!(test(&[]).stdout, "1 passed, 0 failed, 2 blocks skipped (ivvy, untagged)\n");
    for (flags, message) in
        [(["-t", "dfns"], "dfns.bg lacks"), (["-d", "flow"], "no block is tagged `flow`")]
    {
        let run = test(&flags);
        assert!(run.status == Some(1) && run.stderr.contains(message), "{run:?}");
    }
}

/// Runs `gerth test` on a file with this name and text. Gives the run, and the text afterwards.
fn test_text(name: &str, text: &str, flags: &[&str]) -> (Run, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, text).unwrap();
    let run = gerth(&[&["test", path.to_str().unwrap()], flags].concat());
    (run, fs::read_to_string(path).unwrap())
}

#[test]
fn every_kind_of_block_is_run_and_updated_in_its_place() {
    let pages = [
        "~~~ivy\n6*7\n\tANSWER\n~~~\n",
        "````ivy title=\"a\"\n6*7\n\tANSWER\n````\n",
        "  ```IVY\n  6*7\n  \tANSWER\n  ```\n",
        "- item\n\n  ```ivy\n  op f x =\n    x*7\n\n  f 6\n  \tANSWER\n  ```\n",
        "1. item\n   - inner\n     ~~~ivy\n     6*7\n     \tANSWER\n     ~~~\n",
        "> ```ivy\n> 6*7\n> \tANSWER\n> ```\n",
        "<!--\n```ivy\n(1<2)*42\n\tANSWER\n```\n-->\n",
        "````text\n```ivy\n1\n\t2\n```\n````\n```ivy ignore\n1\n```\n```ivy\n6*7\n\tANSWER\n```\n",
        "- item\r\n  ```ivy\r\n  6*7\r\n  \tANSWER\r\n  ```\r\n",
    ];
    for page in pages {
        let (wrong, right) = (page.replace("ANSWER", "41"), page.replace("ANSWER", "42"));
        let (run, _) = test_text("page.md", &wrong, &[]);
        assert!(run.stdout.starts_with("0 passed, 1 failed"), "{page}{run:?}");
        assert_eq!(test_text("page.md", &wrong, &["--update"]).1, right);
        assert!(test_text("page.md", &right, &[]).0.stdout.starts_with("1 passed, 0 failed"));
    }
    let (run, _) = test_text("page.md", "- item\n  ```ivy\n  6*7\n\t42\n  ```\n", &[]);
    assert_eq!(run.stdout, "1 passed, 0 failed\n");
}

#[test]
fn tabs_that_became_spaces_are_read_and_kept() {
    let text = "F ← {\n\t𝕩+1\n}\nF 1\n\t2\n(1\n\terror:\n\n2‿2⥊↕4\n\t┌─\n\t╵ 0 1\n\t  2 3\n\t      ┘\n\
        6×7\n\tANSWER\n";
    for spaces in ["  ", "    ", "        "] {
        let text = text.replace('\t', spaces);
        let (wrong, right) = (text.replace("ANSWER", "41"), text.replace("ANSWER", "42"));
        assert_eq!(test_text("t.bqn", &wrong, &[]).0.stdout, "3 passed, 1 failed\n");
        assert_eq!(test_text("t.bqn", &wrong, &["--update"]).1, right);
    }
}

#[test]
fn a_line_that_may_be_input_or_output_is_never_updated_or_passed_in_silence() {
    for text in ["1+1\n    2\n2+2\n\t4\n", "x = 1\n    x + 1\n", "iota 1\n\t1\n    2\n"] {
        let (run, after) = test_text("t.ivy", text, &["--update"]);
        assert!(run.status == Some(1) && run.stderr.contains("with a tab"), "{run:?}");
        assert_eq!(after, text);
    }
    let (run, _) = test_text("t.bqn", "1+1\n    3\n2+2\n\t4\n", &[]);
    assert!(run.stderr.contains("t.bqn:2:1: this line ran as input"), "{run:?}");
}
