//! `infer`, `diff --on`, grammars in EBNF, and the gallery's K and C.

use std::fs;
use std::path::Path;

use serde_json::json;

use crate::{gerth, gerth_with_input};

fn write(folder: &Path, name: &str, bytes: impl AsRef<[u8]>) -> String {
    fs::write(folder.join(name), bytes).unwrap();
    folder.join(name).to_str().unwrap().to_owned()
}

/// The table of a dialect, repaired to meet some examples.
fn repaired(folder: &Path, dialect: &str, examples: &str) -> String {
    let run = gerth_with_input(&["infer", dialect, "-", "--whole-bonds"], examples.as_bytes());
    assert_eq!(run.status, Some(0), "{run:?}");
    write(folder, "new.bg", run.stdout)
}

#[test]
fn a_rewritten_program_prints_what_it_did_and_keeps_its_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let table = repaired(folder.path(), "apl", "a b[2] => a (b[2])");
    let text = "\u{FEFF}a←10 ⋄ b←20 30\r\nf←{\r\n  ⍝ a b[1]\r\n  a ⍵[2]\r\n}\r\nf b\r\n1 2 3[2]+a";
    let program = write(folder.path(), "p.apl", text);
    let (before, on) = (gerth(&["run", &program]), folder.path().to_str().unwrap());
    assert_ne!(gerth(&["run", "-d", "apl", "-t", &table, &program]).stdout, before.stdout);

    let survey = gerth(&["diff", "apl", &table, "--on", on, "--format", "json"]);
    let statements = survey.json()["statements"].as_array().unwrap().clone();
    let places =
        statements.iter().map(|found| json!([found["file"], found["line"], found["kind"]]));
    let expected = [4, 7].map(|line| json!([program, line, "regrouped"]));
    assert_eq!((survey.status, places.collect()), (Some(1), expected.to_vec()));
    gerth(&["diff", "apl", &table, "--on", on, "--rewrite", "--dry-run"]);
    assert_eq!(fs::read_to_string(&program).unwrap(), text);

    for _ in 0..2 {
        assert_eq!(gerth(&["diff", "apl", &table, "--on", on, "--rewrite"]).status, Some(0));
        let expected = text.replace("a ⍵[", "(a ⍵)[").replace("1 2 3[", "(1 2 3)[");
        assert_eq!(fs::read_to_string(&program).unwrap(), expected);
    }
    assert_eq!(gerth(&["run", "-d", "apl", "-t", &table, &program]).stdout, before.stdout);
}

#[test]
fn what_cannot_be_mended_is_listed_and_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let table =
        repaired(folder.path(), "school", "-2^2 => (-2)^2\n2^3^2 => 2^(3^2)\n3! => refused");
    let program = write(folder.path(), "p.school", "3! + -2^2\n-3^2\n");
    let run = gerth(&["diff", "school", &table, "--on", &program, "--rewrite"]);
    assert!(run.status == Some(1) && run.stdout.contains("p.school:1:1: 3! + -2^2"), "{run:?}");
    assert_eq!(fs::read_to_string(&program).unwrap(), "3! + -2^2\n-(3^2)\n");
}

#[test]
fn a_guess_at_a_name_is_no_difference() {
    let folder = tempfile::tempdir().unwrap();
    let program = write(folder.path(), "p.apl", "1 get 2\nget¨1 2\n3 get 4\n");
    assert_eq!(gerth(&["diff", "apl", "apl", "--on", &program]).status, Some(0));
}

#[test]
fn bare_tables_read_a_line_at_a_time_and_a_missing_file_stops_everything() {
    let folder = tempfile::tempdir().unwrap();
    let program = write(folder.path(), "p.txt", "1+2\n\na b[2]\n");
    let arguments = ["diff", "dyalog", "apl2", "--rewrite", "--on", &program];
    assert_eq!(gerth(&[&arguments[..], &["missing.txt"]].concat()).status, Some(1));
    assert_eq!(fs::read_to_string(&program).unwrap(), "1+2\n\na b[2]\n");
    assert_eq!(gerth(&arguments).status, Some(0));
    assert_eq!(fs::read_to_string(&program).unwrap(), "1+2\n\n(a b)[2]\n");
}

#[test]
fn the_trees_that_a_dialect_draws_are_examples_for_it() {
    let trees =
        gerth(&["parse", "-d", "bqn", "-f", "sexp", "-e", "n←+´⟨1,\"a b\"⟩\n{𝕩×2}¨n‿n"]).stdout;
    let run = gerth_with_input(&["infer", "bqn", "-", "--format", "json"], trees.as_bytes());
    assert_eq!((&run.json()["examples"], &run.json()["changes"]), (&json!(2), &json!([])));
}

#[test]
fn a_conflict_has_status_1_and_prints_no_table() {
    let run = gerth(&["infer", "docs/design/tokens.bg", "docs/design/clash.txt"]);
    assert_eq!((run.status, &*run.stdout), (Some(1), ""));
}

#[test]
fn the_table_of_k_reads_as_its_grammar_does() {
    const GRAMMAR: &str = "
        body       = (expression? ';')* expression | (expression? ';')+
        expression = noun verb expression? | verb expression? | applied
        applied    = noun verb expression? | noun applied?
        verb       = VERB | (noun | verb) ADVERB
        noun       = NOUN | (noun | verb) arguments | '(' body? ')' | '{' (arguments? body)? '}'
        arguments  = '[' body? ']'";
    let folder = tempfile::tempdir().unwrap();
    let grammar = write(folder.path(), "k.ebnf", GRAMMAR);
    let tokens = "NOUN VERB ADVERB ; ( ) [ ]";
    let run = gerth(&["diff", "k", &grammar, "--tokens", tokens, "--depth", "5"]);
    assert_eq!(run.status, Some(0), "{run:?}");
}

#[test]
fn each_of_several_expressions_has_its_own_tree_and_errors() {
    let run =
        gerth(&["parse", "-t", "teaching", "-f", "sexp", "-e", "1+2", "-e", "¨1", "-e", "-3"]);
    assert_eq!((run.status, &*run.stdout), (Some(1), "(A (AF 1 +) 2)\n(MOP ¨) (A 1)\n(A - 3)\n"));
    assert!(run.stderr.contains("<expression 2>:1:"), "{run:?}");
}
