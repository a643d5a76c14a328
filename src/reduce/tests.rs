//! Where syntax errors point, and what they say.

use std::rc::Rc;

use super::*;
use crate::source::{Diagnostic, Source};

/// Arithmetic with no messages.
const SUMS: &str = "N 1 2 3\nMUL *\nADD + -\nCOMMA ,\nP\nS\nI\nL\n@goal N\n@order strongest
@bracket ( ) N→N\n@bracket [ ] N.L→N\n\nN:MUL→P P:N→N\n\nN:ADD→S S:N→N\n\nN:COMMA→I\n\nI:N.L→L\n";
const ROLES: &str = "@role array N\n@role function MUL ADD";

fn error(table: &str, text: &str) -> Diagnostic {
    let (table, source) = (Table::from_text(table), Rc::new(Source::new("e", text)));
    let tokens = TableLexicon::new(&table).tokens(&source).unwrap();
    match reduce(&table, &tokens, table.order()) {
        Ok(tree) => tree.error(&table, &source).unwrap(),
        Err(failure) => failure.diagnostic(&table, &source),
    }
}

fn placed(table: &str, text: &str) -> (u32, String) {
    let error = error(table, text);
    (error.location().unwrap().span.start, error.message().to_owned())
}

#[test]
fn an_error_points_at_the_mistake_in_the_words_of_the_roles() {
    let cases = [
        ("1+2**3", 4, "expected an array between `*` and `*`"),
        ("[1, 2 + , 3]", 8, "expected an array between `+` and `,`"),
        ("1+2 3*1", 4, "expected a function between `2` and `3`"),
        ("1*2+", 3, "`+` needs a right argument"),
        ("2*(1+)", 4, "`+` needs a right argument"),
        ("*2+1", 0, "expected an array before `*`"),
        ("1+2**3**1", 4, "expected an array after `*`, found `*`"),
    ];
    for (text, place, message) in cases {
        assert_eq!(placed(&format!("{SUMS}{ROLES}"), text), (place, message.to_owned()));
    }
}

#[test]
fn a_table_with_no_roles_is_explained_by_its_tokens() {
    assert_eq!(placed(SUMS, "1+"), (1, "expected something like `1` after `+`".to_owned()));
    assert_eq!(placed(SUMS, "1 2").1, "expected `*` or something like `+` between `1` and `2`");
}

#[test]
fn a_guard_with_no_message_does_not_hide_the_mistake() {
    let table = format!("ERR\n{SUMS}{ROLES}\n\nP:MUL→ERR");
    assert_eq!(placed(&table, "1+(2**3)+1"), (5, "expected an array between `*` and `*`".into()));
}

#[test]
fn categories_are_left_to_a_note() {
    let report = error(SUMS, "1+2**3").to_string();
    assert!(report.contains("note: t has no bond between `1+` (S) and `2*` (P)"), "{report}");
}

#[test]
fn a_mistake_is_found_in_a_row_that_is_too_long_to_try_mending() {
    let text = format!("{}*{}1", "1+".repeat(10_000), "1+".repeat(10_000));
    assert_eq!(placed(SUMS, &text).0, 20_000);
}
