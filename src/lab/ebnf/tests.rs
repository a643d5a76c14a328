//! Exported grammars against their tables, and written ones with known faults.

use std::rc::Rc;

use super::report::{DiscrepancyKind, EbnfReport};
use super::*;
use crate::source::Source;
use crate::table::{Table, built_in, built_in_names};

const SUMS: &str = "N 1 2\nADD + -\nMUL *\nS\nP\n@order strongest\n@goal N\n@bracket ( ) N→N\n\n\
    N:MUL→P P:N→N\n\nN:ADD→S S:N→N";

fn compared(table: &Table, grammar: &str, tokens: usize) -> EbnfReport {
    let reach = Reach { tokens: Some(tokens), samples: 30, only: None };
    compare(table, &Rc::new(Source::new("g", grammar)), reach)
        .unwrap_or_else(|mistakes| panic!("{}", mistakes[0]))
}

fn differences(grammar: &str) -> Vec<(DiscrepancyKind, String)> {
    let report = compared(&Table::from_text(SUMS), grammar, 5);
    report
        .differences
        .into_iter()
        .map(|difference| (difference.kind, difference.expression))
        .collect()
}

#[test]
fn each_exported_grammar_agrees_with_its_table() {
    // The automaton of dfns takes too long to build unoptimised.
    for name in built_in_names().filter(|&name| name != "dfns") {
        let table = Table::from_text(built_in(name).unwrap());
        let report = compared(&table, &export(&table, usize::MAX).unwrap(), 3);
        assert!(report.differences.is_empty() && report.searched.sampled > 30, "{name}: {report}");
    }
}

#[test]
fn the_grammars_of_random_tables_agree_with_them() {
    let mut random = fastrand::Rng::with_seed(1);
    for order in ["scan", "strongest"].into_iter().cycle().take(16) {
        let mut text = format!("A a\nB b\nC\n@order {order}\n@goal A C\n@bracket [ ] C→B ()→C\n");
        for _ in 0..7 {
            let [left, right, result] = [0; 3].map(|_| ['A', 'B', 'C'][random.usize(..3)]);
            text += &format!(
                "{}{left}:{right}→{result}\n",
                ["", "\n", "\n@right\n"][random.usize(..3)]
            );
        }
        let table = Table::from_text(&text.replacen("()→C\n", "()→C\n\n", 1));
        let report = compared(&table, &export(&table, usize::MAX).unwrap(), 5);
        assert!(report.differences.is_empty(), "{text}\n{report}");
    }
}

#[test]
fn an_exported_grammar_has_only_the_states_that_it_needs() {
    let table =
        Table::from_text("A a\nB b\nX\n@goal A\n@bracket ( ) X→X\n\n@right\nA:A→A\n\nA:B→X");
    let grammar = export(&table, usize::MAX).unwrap();
    let rules: Vec<&str> = grammar.lines().filter(|line| line.contains("::=")).collect();
    assert_eq!(
        rules,
        [
            "expression ::= any_A",
            "A_item ::= \"a\"",
            "A_of_A_A ::= A_item any_A",
            "any_A ::= A_item | A_of_A_A"
        ]
    );
}

#[test]
fn the_usual_notations_are_read_alike() {
    for grammar in [
        "sum = sum ADD term | term\nterm = term '*' atom | atom\natom = N | \"(\" sum \")\"",
        "(* ISO *) sum = term, { (\"+\" | \"-\"), term };\nterm = [ term, MUL ], atom;\natom = N | '(', sum, ')'.",
        "/* W3C */ <a sum> ::= (<a sum> ADD)? term # BNF\nterm ::= atom (MUL atom)*\natom ::= N\natom ::= '(' <a sum> ')'",
    ] {
        assert_eq!(differences(grammar), []);
    }
}

#[test]
fn each_kind_of_difference_has_a_shortest_witness() {
    let with_sum = |rule: &str| {
        differences(&format!("sum = {rule}\nterm = term MUL atom | atom\natom = N | '(' sum ')'"))
    };
    assert_eq!(with_sum("term ADD sum | term")[0], (DiscrepancyKind::Grouping, "1+2-1".into()));
    assert_eq!(with_sum("sum ADD sum | term")[0], (DiscrepancyKind::Ambiguity, "1+2-1".into()));
    assert_eq!(with_sum("sum? ADD term | term")[0], (DiscrepancyKind::Grammar, "+1".into()));
    assert_eq!(with_sum("sum '+' term | term")[0], (DiscrepancyKind::Table, "1-2".into()));
}

#[test]
fn a_difference_beyond_the_exhaustive_search_is_found_at_random() {
    let table = Table::from_text("A a\n@bracket ( ) ()→A\n\nA:A→A");
    let report = compared(&table, "row = x x? x? x? x? x? x? x?\nx = A | '(' ')'", 4);
    assert_eq!((report.searched.tokens, report.differences[0].kind), (4, DiscrepancyKind::Table));
}

#[test]
fn a_mistake_in_the_grammar_has_its_place() {
    for (grammar, expected) in [
        ("sum = (N", "g:1:7 this is never closed"),
        ("sum = N ]", "g:1:9 this closes no bracket"),
        ("sum = N - MUL", "g:1:9 `- MUL` is not EBNF"),
        ("sum = N\nterm = * N", "g:2:8 this follows nothing"),
        ("sum = N '/' N", "g:1:9 `/` is not a token of t"),
        ("sum = S N", "g:1:7 the category S has no tokens, so it cannot be a terminal"),
        ("sum = sun", "g:1:7 `sun` is neither a rule, nor a category or token of t"),
    ] {
        let source = Rc::new(Source::new("g", grammar));
        let mistake =
            compare(&Table::from_text(SUMS), &source, Reach::default()).unwrap_err().remove(0);
        assert_eq!(format!("{} {}", mistake.location().unwrap(), mistake.message()), expected);
    }
}
