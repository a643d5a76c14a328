//! What `prop` says of tables that are known to have a property, or to lack it.

use proptest::prelude::{prop_assert, proptest};

use super::*;
use crate::lab::tests::{cases, random_lines, table_of};
use crate::table::{Table, built_in};

fn tried(text: &str) -> PropertyReport {
    prop(&Grammar::new("t", &Table::from_text(text)), 100, 0)
}

fn verdicts(report: &PropertyReport) -> Vec<(&str, bool, bool)> {
    report.properties.iter().map(|trial| (trial.name, trial.claimed, trial.holds)).collect()
}

proptest! {
    #![proptest_config(cases(30))]

    #[test]
    fn every_table_obeys_the_laws(lines in random_lines(), seed: u64) {
        let table = table_of(&lines);
        let report = prop(&Grammar::new("t", &table), 4, seed);
        prop_assert!(report.laws.iter().all(|law| law.holds || law.tested == 0), "{report}");
    }
}

#[test]
fn a_property_that_fails_is_shrunk_and_counts_only_if_it_is_claimed() {
    let text = "A a\nF f\nM m\n\nF:M→F\n\nF:A→A\n\nA:F→F\n";
    let report = tried(text);
    assert_eq!(report.properties[0].expression.as_deref(), Some("f m a f"));
    assert!(!report.all_hold());
    assert!(tried(&format!("{text}@order strongest")).all_hold());
    assert!(tried(&format!("{text}@claim grouping")).all_hold());
    let report = tried(built_in("teaching").unwrap());
    assert!(report.properties.iter().all(|own| own.holds && own.tested > 0), "{report}");
}

#[test]
fn parentheses_with_a_category_of_their_own_are_put_to_the_test() {
    let table = |left: &str| {
        format!(
            "E a\nMUL *\nADD +\nGROUP\nP\nS\n@order strongest\n@goal E GROUP\n@bracket ( ) E→GROUP\n\n\
            {left}:MUL→P P:E.GROUP→E\n\nE.GROUP:ADD→S S:E.GROUP→E"
        )
    };
    assert!(tried(&table("E.GROUP")).all_hold());
    let lacking = tried(&table("E"));
    let failures =
        [("subtrees", false, false), ("round-trip", false, false), ("grouping", true, false)];
    assert_eq!(verdicts(&lacking)[1..], failures);
    assert!(lacking.properties.iter().all(|trial| trial.tested > 0));
}

#[test]
fn a_claim_that_no_case_tests_does_not_hold() {
    let report = tried("A a\n@claim subtrees");
    assert!(!report.all_hold() && report.to_string().contains("UNTESTED  subtrees"), "{report}");
}

#[test]
fn a_table_may_state_how_things_group() {
    let law = |right: &str| {
        let text = format!(
            "A 1 2\nF + -\nP\n@law \"a+b f c\" groups-as \"{right}\" a.b.c:A f:F\n@order strongest\n\nA:F→P P:A→A"
        );
        tried(&text).properties.pop().unwrap()
    };
    let (left, right) = (law("(a+b) f c"), law("a+(b f c)"));
    assert!(left.holds && left.tested > 50);
    assert_eq!((right.holds, right.tested, right.line), (false, 1, Some(4)));
}
