//! `check` against brute force, on random tables and on known ones.

use proptest::prelude::{prop_assert, prop_assert_eq, proptest};

use super::*;
use crate::lab::automaton::Facing;
use crate::lab::automaton::tests::dense_table;
use crate::lab::proof::Ceiling;
use crate::lab::tests::*;
use crate::table::{Table, built_in};

fn checked(table: &Table, order: Order) -> CheckReport {
    check(&Grammar::new("t", table), order, Effort::default())
}

fn check_text(text: &str, depth: u8) -> CheckReport {
    check(&Grammar::new("t", &Table::from_text(text)), Order::Scan, to_depth(depth))
}

fn is_hazard(table: &Table, expression: &str) -> bool {
    let [strongest, scan] = [Order::Strongest, Order::Scan]
        .map(|order| Grammar::new("t", table).read("", expression, order).shape);
    strongest.is_some() && strongest != scan
}

proptest! {
    #![proptest_config(cases(20))]

    #[test]
    fn hazards_are_those_that_brute_force_finds(lines in random_lines()) {
        let table = table_of(&lines);
        let grammar = Grammar::new("t", &table);
        let report = checked(&table, Order::Scan);
        let found: Vec<&str> = report.hazards().map(|hazard| &*hazard.expression).collect();
        let is_witness = |text: &str| {
            grouping(&grammar, text, Order::Strongest).is_some_and(|tree| grouping(&grammar, text, Order::Scan) != Some(tree))
        };
        agrees_with_brute_force(&found, is_witness)?;
        prop_assert!(report.complete);
        prop_assert!(!found.is_empty() || !long_texts(&grammar, Order::Strongest).iter().any(|text| is_witness(text)));
    }

    #[test]
    fn what_only_the_scan_accepts_is_reported(lines in random_lines()) {
        let table = table_of(&lines);
        let grammar = Grammar::new("t", &table);
        let is_witness = |text: &str| {
            grouping(&grammar, text, Order::Scan).is_some() && grouping(&grammar, text, Order::Strongest).is_none()
        };
        let report = check(&grammar, Order::Strongest, to_depth(DEPTH));
        prop_assert!(report.hazards().next().is_some() || !every_text().any(is_witness));
        let mut refused = report.findings.iter().filter(|finding| finding.kind == "scan-only");
        prop_assert!(refused.all(|finding| is_witness(&finding.hazard().unwrap().expression)));
    }

    #[test]
    fn a_dead_cell_is_in_no_accepted_expression(lines in random_lines()) {
        let table = table_of(&lines);
        let grammar = Grammar::new("t", &table);
        let report = check(&grammar, table.order(), to_depth(1));
        let dead: Vec<&String> = report.findings.iter().flat_map(|finding| match &finding.subject {
            Subject::Cells { cells } if finding.kind == "dead-cell" => &cells[..],
            _ => &[],
        }).collect();
        let long = long_texts(&grammar, table.order());
        for tree in every_text().chain(long.iter().map(String::as_str)).filter_map(|text| grammar.tree_as_typed(text)) {
            let fired = tree.bound_pairs().map(|(left, right)| table.pair_name(left, right));
            prop_assert_eq!(fired.into_iter().find(|pair| dead.contains(&pair)), None);
        }
    }
}

#[test]
fn a_fix_mends_what_it_offers_and_breaks_nothing() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut mended = 0;
    for _ in 0..40 {
        let table = Table::from_text(&dense_table(&mut random, 3));
        let grammar = Grammar::new("t", &table);
        let before = checked(&table, Order::Scan);
        if before.guards.0.is_empty() {
            continue;
        }
        let fixed = Table::from_text(&fix(&grammar, Order::Scan).unwrap().0.text);
        for hazard in before.hazards() {
            if let Some(cure) = &hazard.cure {
                let cured = Table::from_text(&cure.applied_to(&table));
                assert!(
                    !is_hazard(&cured, &hazard.expression)
                        && !is_hazard(&fixed, &hazard.expression)
                );
                mended += 1;
            }
        }
        let (after, long) = (Grammar::new("t", &fixed), long_texts(&grammar, Order::Strongest));
        let short = every_text().filter(|text| {
            text.matches(|_| true).all(|token| grammar.lexicon.class_of(token).is_some())
        });
        for text in short.chain(long.iter().map(String::as_str)) {
            let right = grouping(&grammar, text, Order::Strongest);
            assert_eq!(grouping(&after, text, Order::Strongest), right, "{text}\n{fixed}");
            if right.is_some() && grouping(&grammar, text, Order::Scan) == right {
                assert_eq!(grouping(&after, text, Order::Scan), right, "{text}\n{fixed}");
            }
        }
    }
    assert!(mended > 1, "{mended}");
}

#[test]
fn the_ceiling_leaves_out_no_meeting() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..15 {
        let table = Table::from_text(&dense_table(&mut random, 3));
        let grammar = Grammar::new("t", &table);
        let alphabet = Alphabet::new([&grammar; 2], Matching::Tokens);
        let [strongest, scan] = [Order::Strongest, Order::Scan]
            .map(|order| OrderedTable::new(&table, order, 0).unwrap());
        let overlaps = |facing: Facing| facing.shorter().is_some();
        for readers in [[&strongest, &scan], [&scan, &strongest]] {
            let survey = Survey::new(&alphabet, readers, Watch::Marks, Scale::new(None)).unwrap();
            let possible =
                Ceiling::new(&alphabet, readers, Watch::Marks).unwrap().meetings(1, overlaps);
            assert!(
                survey
                    .meetings(1, overlaps)
                    .iter()
                    .all(|meeting| possible.contains(&meeting.marks))
            );
        }
    }
}

#[test]
fn each_guard_of_the_published_table_is_missed_when_it_is_gone() {
    let text = built_in("dfns").unwrap();
    let intact = Table::from_text(text);
    let guards: Vec<&str> = text.split_whitespace().filter(|word| word.ends_with("→ERR")).collect();
    assert_eq!(guards.len(), 5);
    for guard in guards {
        let without = Table::from_text(&text.replace(&format!("\n{guard}"), "\n@intended ERR"));
        let report = check(&Grammar::new("t", &without), Order::Scan, to_depth(DEPTH));
        assert!(report.hazards().any(|hazard| !is_hazard(&intact, &hazard.expression)), "{guard}");
    }
}

#[test]
fn a_hazard_that_no_guard_can_mend_names_what_is_in_the_way() {
    let text = "A a\nF f\nM m\nEND e\n\nF:M→F\n\nF:A→A\n\nA.M:END→END";
    let report = checked(&Table::from_text(text), Order::Scan);
    let hazard = report.hazards().next().unwrap();
    assert_eq!(hazard.expression, "f m a e");
    assert_eq!(hazard.obstacle.as_ref().unwrap().to_string(), "one on M:A would break m a e");
}

#[test]
fn a_guard_gets_a_section_of_its_own_where_no_other_will_do() {
    let text = "A a\nF f\nM m\nEND e\n\nF:M→F\n\nF:A→A A:F→F\n\n@right\nA:END→END\n";
    let table = Table::from_text(text);
    let (fix, left) = fix(&Grammar::new("t", &table), Order::Scan).unwrap();
    assert!(
        fix.mended > 0 && !is_hazard(&Table::from_text(&fix.text), "f m a e"),
        "{}{left}",
        fix.text
    );
}

#[test]
fn a_train_that_forms_too_early_is_reported() {
    let text = "A 1\nF +\nN x\nIS ←\nSET\n\nN:IS→SET\n\nF:A→A\n\n@right\nF:F→F\n\nSET:A→A";
    let report = checked(&Table::from_text(text), Order::Strongest);
    let found = &report.findings[0];
    assert_eq!((found.kind, &*found.hazard().unwrap().expression), ("pre-empted-bond", "++x←1"));
}

#[test]
fn a_cell_is_dead_only_if_no_length_uses_it() {
    let live = checked(&Table::from_text(&tower(4, "T4:END→ALL")), Order::Strongest);
    assert!(live.findings.iter().all(|finding| finding.hazard().is_some()), "{live}");
    // The first bond always takes the `b` that the third needs.
    let text = "A a\nB b\nC c\nP\n@bracket ( ) A→A\n@goal A\n\nA:B→A\n\nB:C→P\n\nA:P→A";
    let report = checked(&Table::from_text(text), Order::Strongest);
    let dead = report.findings.iter().filter(|finding| finding.kind == "dead-cell");
    assert_eq!(dead.map(|finding| finding.line.unwrap()).collect::<Vec<_>>(), [10, 12]);
}

#[test]
fn a_table_that_is_too_large_is_searched_and_the_report_says_so() {
    // A shortest expression has a million tokens.
    let report = checked(&Table::from_text(&tower(20, "T20:END→ALL")), Order::Strongest);
    assert!(!report.complete && report.to_string().contains("too large for a proof"), "{report}");
}

#[test]
fn idle_and_shadowed_parts_are_found_unless_intended() {
    let text = "A a\nB b a\nGHOST\nSTRAY s\n\nA:B→A GHOST:A→A\n\nA:A.B→A\n";
    let found: Vec<_> = check_text(text, 2)
        .findings
        .iter()
        .map(|finding| (finding.kind, finding.line.unwrap()))
        .collect();
    let expected = [
        ("shadowed-token", 2),
        ("unproduced-category", 3),
        ("unconsumed-category", 4),
        ("dead-cell", 6),
        ("shadowed-cell", 8),
    ];
    assert_eq!(found, expected);
    let excused = check_text(&format!("{text}@intended B GHOST STRAY A:B"), 2);
    assert_eq!((excused.findings.len(), excused.intended), (0, 5));
}

#[test]
fn a_comment_in_another_notation_is_pointed_out() {
    let report = check_text("A a\n# arrays only\n\nA:A→A", 2);
    assert_eq!((report.findings[0].kind, report.findings[0].line), ("false-comment", Some(2)));
    assert_eq!(check_text("A a b # arrays\n\nA:A→A", 2).findings[0].kind, "false-comment");
    assert!(check_text("A a\n# n\n\nA:#→A", 2).findings.is_empty());
}

#[test]
fn categories_that_behave_alike_share_a_hazard_which_can_be_intended() {
    let text = "A a\nF f\nM m\nN n\n\nF:M.N→F\n\nF:A→A\n\nA:F→F";
    assert_eq!(
        check_text(text, DEPTH).hazards().map(|hazard| &*hazard.pair).collect::<Vec<_>>(),
        ["M.N:A"]
    );
    let report = check_text(&format!("{text}\n@intended M:A"), DEPTH);
    assert_eq!((&*report.hazards().next().unwrap().pair, report.intended), ("N:A", 1));
}
