//! `check`, `diff`, `gen`, `prop` and coverage, as a script would use them.

use serde_json::{Value, json};

use crate::{Run, gerth};

fn expressions(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|entry| entry["expression"].as_str().unwrap()).collect()
}

#[test]
fn a_hazard_can_be_passed_to_parse() {
    let run = gerth(&["check", "dfns", "--depth", "4", "--format", "json"]);
    let report = run.json();
    assert_eq!((run.status, &report["findings"][0]["kind"]), (Some(1), &"order-hazard".into()));
    for expression in expressions(&report["findings"]).into_iter().step_by(8) {
        let [strongest, scan] = ["strongest", "scan"]
            .map(|order| gerth(&["parse", "--table", "dfns", "--order", order, "-e", expression]));
        assert!(strongest.status == Some(0) && strongest.stdout != scan.stdout, "{expression}");
    }
}

#[test]
fn the_built_in_tables_check_clean() {
    for table in ["teaching", "school", "dyalog", "apl2", "ivy", "bqn", "ayr", "flow", "j"] {
        let report = gerth(&["check", table, "--format", "json"]).json();
        assert_eq!(
            [&report["findings"], &report["complete"]],
            [&json!([]), &json!(true)],
            "{table}"
        );
    }
    assert_eq!(gerth(&["check", "apl", "--depth", "5"]).status, Some(0));
}

#[test]
fn every_dialect_has_what_it_claims() {
    for dialect in ["ivy", "bqn", "ayr", "apl", "j", "school", "flow"] {
        let run = gerth(&["prop", dialect, "--cases", "30"]);
        assert_eq!(run.status, Some(0), "{run:?}");
    }
}

/// Runs a command on a file with this text, and gives the text afterwards.
fn on_table(text: &str, command: &[&str]) -> (Run, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.bg");
    std::fs::write(&path, text).unwrap();
    let run = gerth(&[command, &[path.to_str().unwrap()]].concat());
    (run, std::fs::read_to_string(path).unwrap())
}

#[test]
fn a_fix_is_written_into_the_file_as_it_was_saved() {
    let text = "A a  ⍝ arrays\r\nF +\r\nOP /\r\nSEP ⋄\r\n\r\nF:OP→F\r\n\r\n⍝ Calls.\r\nF:A→A\r\n\r\nA:SEP→SEP\r\n";
    let (run, fixed) = on_table(text, &["check", "--fix"]);
    assert_eq!(run.status, Some(0), "{run:?}");
    assert!(text.split_inclusive('\n').all(|line| fixed.contains(line)), "{fixed}");
    assert!(fixed.contains("→ERR") && !fixed.replace("\r\n", "").contains('\n'), "{fixed}");
    assert_eq!(on_table(&fixed, &["check", "--fix"]).1, fixed);
    assert_eq!(on_table(text, &["check", "--fix", "--dry-run"]).1, text);
}

#[test]
fn a_long_report_fits_two_screens_and_loses_nothing() {
    let check = |flags: &[&str]| gerth(&[&["check", "dfns", "--depth", "4"], flags].concat());
    let findings = check(&["-f", "json"]).json()["findings"].as_array().unwrap().len();
    assert!(check(&[]).stdout.lines().count() <= 48);
    assert_eq!(check(&["--all"]).stdout.matches("order-hazard:").count(), findings);
    assert_eq!(check(&["--finding", "7"]).stdout.matches("order-hazard:").count(), 1);
    assert_eq!(check(&["--finding", "700"]).status, Some(2));
}

#[test]
fn dialects_are_compared_by_what_they_apply_and_as_they_are_typed() {
    let report = gerth(&["diff", "apl", "bqn", "--depth", "3", "-f", "json"]).json();
    let differences = report["differences"].as_array().unwrap();
    assert!(differences.len() > 5 && !expressions(&report["differences"]).contains(&"1+2"));
    for difference in differences.iter().step_by(3) {
        for (dialect, reading) in
            ["apl", "bqn"].iter().zip(difference["readings"].as_array().unwrap())
        {
            let run =
                gerth(&["parse", "-d", dialect, "-e", reading["expression"].as_str().unwrap()]);
            assert_eq!(run.status == Some(0), reading["accepted"] == true, "{reading}");
        }
    }
}

#[test]
fn a_law_about_values_is_run() {
    let school = std::fs::read_to_string("grammars/school.bg").unwrap();
    let status = |law: &str| {
        on_table(
            &format!("{school}@law {law} a.b:NUM"),
            &["prop", "--cases", "20", "-d", "school", "-t"],
        )
        .0
        .status
    };
    assert_eq!(
        [status(r#""a+b" equals "b+a""#), status(r#""a^b" equals "b^a""#)],
        [Some(0), Some(1)]
    );
}

#[test]
fn programs_that_are_to_run_do() {
    for dialect in ["bqn", "ivy"] {
        let programs = gerth(&["gen", dialect, "--runs", "--count", "5"]).stdout;
        assert_eq!(programs.lines().count(), 5);
        for program in programs.lines() {
            assert_eq!(gerth(&["run", "-d", dialect, "-e", program]).status, Some(0), "{program}");
        }
    }
}

#[test]
fn dyalog_and_apl2_differ_on_brackets_and_right_operands() {
    let run = gerth(&["diff", "dyalog", "apl2", "--depth", "4", "--format", "json"]);
    let report = run.json();
    let found = expressions(&report["differences"]);
    assert!(
        run.status == Some(1) && found.contains(&"1 2[3]") && found.contains(&"+⍣1 2"),
        "{found:?}"
    );
    assert_eq!(gerth(&["diff", "apl2", "grammars/apl2.bg", "--depth", "4"]).status, Some(0));
}

#[test]
fn gen_is_seeded_and_keeps_to_its_category_and_size() {
    let generate =
        |seed| gerth(&["gen", "dfns", "--category", "F", "--size", "9", "--seed", seed]).stdout;
    let text = generate("1");
    assert!(text == generate("1") && text != generate("2") && text.lines().count() == 10);
    for line in text.lines() {
        assert_eq!(line.replace(' ', "").chars().count(), 9);
        assert_eq!(
            gerth(&["parse", "--table", "dfns", "--format", "json", "-e", line]).json()["category"],
            "F"
        );
    }
}

#[test]
fn prop_keeps_laws_apart_from_properties() {
    let run = gerth(&["prop", "dfns", "--cases", "60", "--format", "json"]);
    let report = run.json();
    assert!(report["laws"].as_array().unwrap().iter().all(|law| law["holds"] == true));
    assert_eq!((run.status, &report["properties"][0]["holds"]), (Some(1), &false.into()));
}

#[test]
fn coverage_counts_the_cells_that_fire_over_all_files() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("sum.school");
    std::fs::write(&file, "1+2\n\t3\n").unwrap();
    let file = file.to_str().unwrap();
    let run = gerth(&["test", file, file, "--coverage"]);
    assert!(
        run.stdout.contains("fired  NUM:ADD×2\n    never  NAME:ADD")
            && run.stdout.contains(": 2 of "),
        "{run:?}"
    );

    let other = folder.path().join("sum.flow");
    std::fs::write(&other, "1+2\n\t4\n").unwrap();
    let report = gerth(&["test", file, other.to_str().unwrap(), "--coverage", "-f", "json"]).json();
    assert_eq!([&report["passed"], &report["failed"]], [1, 1]);
    assert_eq!(report["coverage"][1]["table"], "flow.bg");
    let bonds = report["coverage"][0]["bonds"].as_array().unwrap();
    assert!(bonds.iter().any(|bond| bond["fired"] == json!([{"cell": "NUM:ADD", "count": 1}])));
}

#[test]
fn a_refusal_does_not_hide_a_regrouping_with_the_same_cause() {
    let tables = ["docs/examples/tally/tally.bg", "docs/examples/tally/left.bg"];
    let report = gerth(&["diff", "docs/examples/tally", tables[1], "-f", "json"]).json();
    assert_eq!(expressions(&report["differences"])[..2], ["1 plus 2 minus", "1 plus 2 minus 3"]);
    assert_eq!(report["tables"], json!(tables));
    assert_eq!(report["cells"][0]["entries"][0]["associates"], "left");
}

#[test]
fn a_language_is_chosen_with_a_flag_or_without() {
    let commands: [&[&str]; 5] =
        [&["table"], &["check", "--depth", "3"], &["graph"], &["gen"], &["prop", "--cases", "3"]];
    let tally = "docs/examples/tally";
    for command in commands {
        let [plain, table, dialect] = [&[tally][..], &["-t", tally], &["-d", tally]]
            .map(|choice| gerth(&[command, choice].concat()));
        assert!(table.stderr.is_empty() && !table.stdout.is_empty(), "{table:?}");
        assert_eq!(plain.stdout, dialect.stdout);
    }
    let diff = |choice: &[&str]| {
        gerth(&[&["diff", "--depth", "3", "--matching", "tokens"], choice].concat())
    };
    assert_eq!(diff(&["-t", "dyalog", "-t", "apl2"]).stdout, diff(&["dyalog", "apl2"]).stdout);
    assert_eq!([diff(&["-t", "apl2"]).status, diff(&["apl2"]).status], [Some(2); 2]);
}
