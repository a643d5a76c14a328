//! What is drawn is what runs: `run --tree`, and the classes that `parse` must assume.

use crate::{gerth, gerth_with_input};

fn drawn(dialect: &str, program: &str) -> String {
    gerth(&["parse", "-d", dialect, "-e", program]).stdout
}

fn sexp(dialect: &str, program: &str, flags: &[&str]) -> (Option<i32>, String, String) {
    let run = gerth(&[&["parse", "-d", dialect, "-f", "sexp", "-e", program], flags].concat());
    (run.status, run.stdout, run.stderr)
}

#[test]
fn a_run_draws_what_parse_does_and_then_prints() {
    for (dialect, program, output) in [
        ("apl", "f←{a←⍵+1 ⋄ a×2} ⋄ f 3\nf¨1 2", "8\n4 6\n"),
        ("ayr", "f:{{a:y+1\na*2}}\nf 3\n(:-%+)4", "8\n_0.25\n"),
        ("bqn", "F←{𝕩+1}\nF 3", "4\n"),
        ("ivy", "op f x = abs - x\nf 1\nabs = 10", "1\n"),
    ] {
        let run = gerth(&["run", "--tree", "-d", dialect, "-e", program]);
        assert_eq!(run.stdout, format!("{}\n{output}", drawn(dialect, program)), "{program}");
    }
}

#[test]
fn a_run_draws_an_op_that_a_file_defines_as_an_op() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("twice.ivy");
    std::fs::write(&path, "op twice x = 2 * x\n").unwrap();
    let run = gerth(&["run", "--tree", "-d", "ivy", "-e", &format!(")get {path:?}\ntwice - 4")]);
    let call = gerth(&["parse", "-d", "ivy", "-e", "twice - 4", "--assume", "twice=function"]);
    assert_ne!(call.stdout, drawn("ivy", "twice - 4"));
    assert_eq!(run.stdout, format!("{}\n{}\n-8\n", call.stdout, drawn("ivy", "2 * x")));
}

#[test]
fn a_run_draws_each_way_that_a_statement_ran_and_none_that_did_not() {
    let run =
        gerth(&["run", "--tree", "-d", "ivy", "-e", "op f x = 1 j x\nf 2\nj = 5\nf 2\n1/0\n7*7"]);
    let (complex, strand) = (drawn("ivy", "1 j x"), "  A\n ┌┴─┐\n┌┴┐ x\n1 j\n");
    assert_eq!((run.status, run.stdout.matches("1 j\n").count()), (Some(1), 2), "{run:?}");
    assert!(run.stdout.contains(&complex) && run.stdout.contains(strand), "{run:?}");
    assert!(run.stdout.ends_with("\n\n1j2\n1 5 2\n") && !run.stdout.contains('7'), "{run:?}");
}

#[test]
fn a_run_shows_its_prompt_before_it_waits_for_input() {
    let arguments = ["run", "--tree", "-d", "apl", "-e", "'name?'\n⌽⍞"];
    let output = gerth_with_input(&arguments, b"abc\n").stdout;
    assert!(output.ends_with("\n\nname?\ncba\n"), "{output}");
}

#[test]
fn parse_finds_classes_that_parse_and_says_so() {
    let (status, trees, notes) = sexp("apl", "f←{⍺⍺:⍵ ⋄ 0}\n1 g\n2 g 3\n⎕UNKNOWN h", &[]);
    assert_eq!(status, Some(0), "{notes}");
    assert!(trees.ends_with("(A ⎕UNKNOWN h)\n"), "{trees}");
    assert!(notes.contains("`⍺⍺`") && notes.contains("`⎕UNKNOWN` to be a function"), "{notes}");

    // What one statement needs holds for the next.
    let (_, trees, notes) = sexp("apl", "+ twice\n- twice 1", &["--assume", "twice=adverb"]);
    assert_eq!((&*trees, &*notes), ("(F + twice)\n(A (F - twice) 1)\n", ""));
    let (_, trees, notes) = sexp("apl", "f+\nf 1 2", &[]);
    assert_eq!(trees, "(ATOP f +)\n(A f (A 1 2))\n");
    assert!(notes.starts_with("note: this takes `f` to be a function\n"), "{notes}");
}

#[test]
fn a_program_that_defines_its_names_needs_no_note() {
    assert_eq!(sexp("apl", "g←{h ⍵} ⋄ h←- ⋄ a b←g 1 2 ⋄ 1{⍺⍺:⍵ ⋄ 0}a+b", &[]).2, "");
    assert_eq!(sexp("ivy", "op f x = y = g x; y\nop g x = x\nf 1", &[]).2, "");
    assert_eq!(sexp("ayr", "f:{{a:g y\na}}\ng:-\nf 1", &[]).2, "");
}

#[test]
fn a_wrong_or_idle_assumption_is_reported() {
    assert_eq!(sexp("apl", "1", &["--assume", "f=verb"]).0, Some(2));
    assert_eq!(sexp("apl", "1", &["--assume", "f"]).0, Some(2));
    assert!(sexp("bqn", "f 1", &["--assume", "f=function"]).2.contains("no effect on `f`"));
    assert_eq!(sexp("apl", "f+", &["--assume", "f=data"]).0, Some(1));
}

#[test]
fn a_bad_statement_hides_no_other() {
    let (status, trees, errors) = sexp("apl", "1+2\n3 $ 4\n-5", &[]);
    assert_eq!((status, &*trees), (Some(1), "(A (AF 1 +) 2)\n(A - 5)\n"));
    assert!(errors.contains("<expression>:2:3"), "{errors}");
}
