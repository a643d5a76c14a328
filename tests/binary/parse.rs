//! `parse`, `trace` and `table`: their inputs, statuses and streams.

use std::io::Write;

use serde_json::Value;

use crate::{command, gerth, gerth_with_input};

#[test]
fn input_is_an_argument_a_file_or_standard_input() {
    let expected = " A\n┌┴┐\n- 1\n";
    assert_eq!(gerth(&["parse", "--table", "dfns", "-e", "-1"]).stdout, expected);
    assert_eq!(
        gerth_with_input(&["parse", "--table", "grammars/dfns.bg", "-"], b"\xEF\xBB\xBF-1\r\n")
            .stdout,
        expected
    );

    let mut file = tempfile::Builder::new().suffix(".school").tempfile().unwrap();
    file.write_all(b"1+2\n3!\n").unwrap();
    let run = gerth(&["parse", file.path().to_str().unwrap(), "--format", "sexp"]);
    assert_eq!(run.stdout, "(VALUE (TERM 1 +) 2)\n(VALUE 3 !)\n");
}

#[test]
fn a_tree_with_an_error_category_is_drawn_and_fails() {
    let run = gerth(&["parse", "--table", "dfns", "-e", ".#"]);
    assert_eq!((run.status, &*run.stdout), (Some(1), " ERR\n┌┴┐\n. #\n"));
    assert!(run.stderr.contains("<expression>:1:1"));
}

#[test]
fn wrong_usage_is_2_and_a_wrong_name_is_1() {
    let cases: [(&[&str], i32, &str); 12] = [
        (&["parse", "-e", "1"], 2, "--table TABLE"),
        (&["table"], 2, "--table TABLE"),
        (&["parse", "-d", "dfns", "-e", "1"], 1, "`--table dfns`"),
        (&["parse", "-d", "grammars/dfns.bg", "-e", "1"], 1, "`--table grammars/dfns.bg`"),
        (&["gen", "dfns", "-c", "Q"], 1, "the choices are: A, "),
        (&["check", "dfns", "-t", "apl2"], 2, "cannot be used with"),
        (&["parse", "-e", "1"], 2, "-d DIALECT"),
        (&["parse", "--table", "dfns"], 2, "required"),
        (&["parse", "Cargo.toml"], 2, "extension .toml"),
        (&["parse", "--table", "dnfs", "-e", "1"], 1, "did you mean `dfns`?"),
        (&["table", "grammars/dnfs.bg"], 1, "did you mean grammars/dfns.bg?"),
        (&["check", "grammars"], 1, "is a folder"),
    ];
    for (arguments, status, advice) in cases {
        let run = gerth(arguments);
        assert!(
            run.status == Some(status) && run.stderr.contains(advice) && run.stdout.is_empty(),
            "{run:?}"
        );
    }
}

#[test]
fn a_trace_replays_the_order_that_was_asked_for() {
    let results = |order| {
        let trace = gerth(&[
            "trace", "--table", "teaching", "-e", "1 2+-3", "--order", order, "--format", "json",
        ])
        .json();
        trace["steps"]
            .as_array()
            .unwrap()
            .iter()
            .map(|step| step["bound"]["start"].as_u64().unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!((results("scan"), results("strongest")), (vec![3, 0, 0, 0], vec![0, 0, 1, 0]));
}

#[test]
fn json_has_a_line_for_each_statement_which_says_whose_it_is() {
    let lines = |arguments: &[&str]| -> Vec<Value> {
        let run = gerth(&[arguments, &["-f", "json"]].concat());
        run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    };
    let trees = lines(&["parse", "-t", "dyalog", "-t", "teaching", "-e", "1 2"]);
    assert_eq!([&trees[0]["language"], &trees[1]["table"]], ["dyalog", "teaching.bg"]);
    let traces = lines(&["trace", "-d", "school", "-e", "1+2; 3"]);
    assert_eq!((traces.len(), &traces[0]["end"][0]["span"]), (2, &trees[0]["span"]));
    let failure = &lines(&["parse", "-t", "dfns", "-e", "1+⍣"])[0];
    assert_eq!([&failure["table"], &failure["pieces"][1]["token"]], ["dfns.bg", "⍣"]);
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = command(&["gen", "dfns", "--all", "--size", "12"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = command(&["table", "dfns"]).stdout(full).output().unwrap();
    assert!(output.status.code() == Some(1) && output.stderr.starts_with(b"error: cannot write"));
}

#[test]
fn a_page_of_trees_needs_no_other_file() {
    let page = gerth(&["parse", "-d", "ivy", "-e", "1+2\n'</script>'", "--format", "html"]).stdout;
    assert_eq!(page.matches("<svg ").count(), 2);
    // One script of data for each statement, and the one that reads them.
    assert_eq!(page.matches("</script>").count(), 3);
    for outside in [" src=", "\nimport ", "url(", "href=\"http"] {
        assert!(!page.contains(outside), "{outside}");
    }
}
