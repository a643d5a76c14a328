//! The lab against brute force, on random tables and on known ones.

use std::sync::LazyLock;

use proptest::prelude::{
    ProptestConfig, Strategy, TestCaseError, any, prop_assert, prop_assert_eq, prop_oneof, proptest,
};
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use super::grammar::{shape, unspelled};
use super::*;
use crate::reduce::{Order, TokenClass, reduce};
use crate::table::{Table, built_in};

const DEPTH: u8 = 4;

fn to_depth(depth: u8) -> Effort<'static> {
    Effort { depth: Some(depth), progress: None }
}

/// The lines of a random table after its categories.
fn random_lines() -> impl Strategy<Value = Vec<String>> {
    let line = prop_oneof![
        12 => "[A-D]:[A-D]→[A-D]",
        2 => "[A-D]\\.[A-D]:[A-D]→[A-D]",
        1 => "[A-D]:[A-D]→ERR",
        3 => "\n(@right\n)?[A-D]:[A-D]→[A-D]",
        1 => "@goal [A-D] [A-D]|@order strongest|@bracket \\( \\) [A-D]\\.[A-D]→[A-D*]|@bracket \\[ \\] (\\(\\)|\\*|[A-D])→[A-D]",
    ];
    proptest::collection::vec(line, 4..16)
}

fn table_of(lines: &[String]) -> Table {
    Table::from_text(&format!(
        "A a\nB b\nC c\nD\nERR\n@bracket [ ] ERR→ERR\n\n{}",
        lines.join("\n")
    ))
}

/// A table, and the same with one line replaced and two swapped.
fn random_pair() -> impl Strategy<Value = [Vec<String>; 2]> {
    (random_lines(), random_lines(), any::<[proptest::sample::Index; 3]>()).prop_map(
        |(lines, spare, places)| {
            let [replaced, first, second] = places.map(|place| place.index(lines.len()));
            let mut changed = lines.clone();
            changed[replaced].clone_from(&spare[0]);
            changed.swap(first, second);
            [lines, changed]
        },
    )
}

/// Every text of up to `DEPTH` tokens whose brackets could match, shortest first.
fn every_text() -> impl Iterator<Item = &'static str> {
    static TEXTS: LazyLock<Vec<String>> = LazyLock::new(list_texts);
    TEXTS.iter().map(String::as_str)
}

fn list_texts() -> Vec<String> {
    let longer = |texts: &[String]| {
        texts
            .iter()
            .flat_map(|text| "abc()[]".chars().map(move |token| format!("{text}{token}")))
            .collect()
    };
    let mut texts: Vec<String> = Vec::new();
    let mut level = vec![String::new()];
    for _ in 0..DEPTH {
        level = longer(&level);
        texts.extend_from_slice(&level);
    }
    texts.retain(|text| text.matches(['(', '[']).count() == text.matches([')', ']']).count());
    texts
}

fn grouping(grammar: &Grammar<'_>, text: &str, order: Order) -> Option<Vec<u8>> {
    let classes: Vec<TokenClass> =
        text.matches(|c| c != ' ').map(|token| grammar.lexicon.class_of(token).unwrap()).collect();
    let tree = reduce(grammar.table, &unspelled(&classes), order).ok()?;
    tree.error_node(grammar.table).is_none().then(|| shape(&tree))
}

/// Holds what a search found against every short text.
fn agrees_with_brute_force(
    found: &[&str],
    is_witness: impl Fn(&str) -> bool,
) -> Result<(), TestCaseError> {
    let length = |text: &str| text.replace(' ', "").len();
    prop_assert!(found.iter().all(|text| is_witness(text)), "false witness among {found:?}");
    prop_assert!(found.is_sorted_by_key(|text| length(text)));
    if let Some(shortest) = every_text().find(|text| is_witness(text)) {
        prop_assert_eq!(
            found.first().map(|text| length(text)),
            Some(shortest.len()),
            "missed {}",
            shortest
        );
    }
    Ok(())
}

fn hazards_in(report: &check::Report) -> Vec<&hazard::Hazard> {
    let hazards = report.findings.iter().filter_map(|finding| match &finding.subject {
        check::Subject::Hazard(hazard) => Some(&**hazard),
        _ => None,
    });
    hazards.collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 50, ..ProptestConfig::default() })]

    #[test]
    fn diff_finds_what_brute_force_finds(lines in random_pair()) {
        let tables = lines.map(|lines| table_of(&lines));
        let [first, second] = tables.each_ref().map(|table| Grammar::new("t", table));
        let report = diff([&first, &second], None, to_depth(DEPTH));
        let found: Vec<&str> = report.differences.iter().map(|difference| &*difference.expression).collect();
        let groupings = |text: &str| [grouping(&first, text, tables[0].order()), grouping(&second, text, tables[1].order())];
        agrees_with_brute_force(&found, |text| matches!(groupings(text), [one, other] if one != other))?;

        let regrouped = report.differences.iter().filter(|difference| difference.kind == search::Kind::Grouping);
        let found: Vec<&str> = regrouped.map(|difference| &*difference.expression).collect();
        agrees_with_brute_force(&found, |text| matches!(groupings(text), [Some(one), Some(other)] if one != other))?;
    }

    #[test]
    fn check_finds_what_brute_force_finds(lines in random_lines()) {
        let table = table_of(&lines);
        let grammar = Grammar::new("t", &table);
        let report = check(&grammar, Order::Scan, to_depth(DEPTH));
        let found: Vec<&str> = hazards_in(&report).iter().map(|hazard| &*hazard.expression).collect();
        agrees_with_brute_force(&found, |text| {
            grouping(&grammar, text, Order::Strongest).is_some_and(|tree| grouping(&grammar, text, Order::Scan) != Some(tree))
        })?;
    }

    #[test]
    fn gen_lists_what_brute_force_accepts(lines in random_lines(), seed: u64) {
        let table = table_of(&lines);
        let grammar = Grammar::new("t", &table);
        let mut listed = Vec::new();
        let list = |text: String| {
            listed.push(text.replace(' ', ""));
            Ok::<(), crate::source::Diagnostic>(())
        };
        every_expression(&grammar, None, DEPTH.into(), list).unwrap();
        let mut accepted: Vec<&str> = every_text().collect();
        accepted.retain(|text| grouping(&grammar, text, table.order()).is_some());
        if let Ok(text) = Generator::new(&grammar, table.order(), seed).text(None, DEPTH.into()) {
            prop_assert!(accepted.contains(&&*text.replace(' ', "")));
        }
        listed.sort();
        accepted.sort();
        prop_assert_eq!(listed, accepted);
    }

    #[test]
    fn every_table_obeys_the_laws(lines in random_lines(), seed: u64) {
        let table = table_of(&lines);
        let report = super::prop::laws(&Grammar::new("t", &table), 8, seed);
        prop_assert!(report.iter().all(|law| law.holds), "{report:?}");
    }
}

fn check_text(text: &str, depth: u8) -> check::Report {
    check(&Grammar::new("t", &Table::from_text(text)), Order::Scan, to_depth(depth))
}

fn is_hazard(text: &str, expression: &str) -> bool {
    let table = Table::from_text(text);
    let [strongest, scan] = [Order::Strongest, Order::Scan]
        .map(|order| Grammar::new("t", &table).shape_under(&table, expression, order));
    strongest.is_some() && strongest != scan
}

#[test]
fn each_guard_of_the_published_table_is_missed_when_it_is_gone() {
    let intact = built_in("dfns").unwrap();
    let guards: Vec<&str> =
        intact.split_whitespace().filter(|word| word.ends_with("→ERR")).collect();
    assert_eq!(guards.len(), 5);
    for guard in guards {
        let without = intact.replace(&format!("\n{guard}"), "\n@intended ERR");
        let report = check_text(&without, DEPTH);
        assert!(
            hazards_in(&report).iter().any(|hazard| !is_hazard(intact, &hazard.expression)),
            "{guard}"
        );
    }
}

#[test]
fn the_holes_of_the_published_table_are_found_and_their_guards_work() {
    let intact = built_in("dfns").unwrap();
    let report = check_text(intact, DEPTH);
    for (pair, known) in [("H:A", "+/a⋄b"), ("IDX:XL", "a[0]⋄a")] {
        let hazards = hazards_in(&report);
        let hazard = hazards.iter().find(|hazard| hazard.pair == pair).unwrap();
        let guard = hazard.cure.as_ref().unwrap();
        let mut lines: Vec<&str> = intact.lines().collect();
        lines.insert(guard.line, &guard.bond);
        for expression in [known, &hazard.expression] {
            assert!(
                is_hazard(intact, expression) && !is_hazard(&lines.join("\n"), expression),
                "{expression}"
            );
        }
    }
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
    assert!(check_text("A a\n# n\n\nA:#→A", 2).findings.is_empty());
}

#[test]
fn categories_that_behave_alike_share_a_hazard_which_can_be_intended() {
    let text = "A a\nF f\nM m\nN n\n\nF:M.N→F\n\nF:A→A\n\nA:F→F";
    assert_eq!(
        hazards_in(&check_text(text, DEPTH)).iter().map(|hazard| &*hazard.pair).collect::<Vec<_>>(),
        ["M.N:A"]
    );
    let report = check_text(&format!("{text}\n@intended M:A"), DEPTH);
    assert_eq!((&*hazards_in(&report)[0].pair, report.intended), ("N:A", 1));
}

fn diff_texts(texts: [&str; 2]) -> Value {
    let tables = texts.map(Table::from_text);
    json!(diff(
        [&Grammar::new("old", &tables[0]), &Grammar::new("new", &tables[1])],
        None,
        to_depth(DEPTH)
    ))
}

#[test]
fn renumbering_and_renaming_are_no_difference() {
    let report =
        diff_texts(["A a\nF f\nP\n\nA:F→P\n\nP.F:A→A", "X a\nG f\nQ\n\nX:G→Q\n\nX:G→X\n\nQ.G:X→X"]);
    assert_eq!(
        [&report["cells"], &report["declarations"], &report["differences"]],
        [&json!([]); 3]
    );
    assert_eq!(report["searched"]["items"], DEPTH);
}

#[test]
fn only_the_cells_that_moved_are_listed() {
    let report =
        diff_texts(["A a\nF f\n\nA:A→A\n\nF:F→F\n\nF:A→A", "A a\nF f\n\nF:F→F\n\nF:A→A\n\nA:A→A"]);
    assert_eq!(report["cells"].as_array().unwrap().len(), 1);
    assert_eq!([&report["cells"][0]["left"], &report["cells"][0]["change"]], ["A", "strength"]);
    assert_eq!(report["differences"][0]["expression"], "f a a");
}

#[test]
fn tables_with_other_spellings_are_compared_by_role() {
    let report = diff_texts([
        "A 1\nF +\n@role array A\n@role function F\n\nA:A→A\n\nF:A→A",
        "Noun n\nVerb neg\n@role array Noun\n@role function Verb\n\nVerb:Noun→Noun",
    ]);
    let readings = &report["differences"][0]["readings"];
    assert_eq!(
        [&report["matching"], &readings[0]["expression"], &readings[1]["expression"]],
        ["roles", "1 1", "n n"]
    );
}

#[test]
fn a_property_that_fails_is_shrunk() {
    let table = Table::from_text("A a\nF f\nM m\n\nF:M→F\n\nF:A→A\n\nA:F→F");
    let report = prop(&Grammar::new("t", &table), 100, 0);
    assert_eq!(report.properties[0].expression.as_deref(), Some("f m a f"));
    let table = Table::from_text(built_in("teaching").unwrap());
    let report = prop(&Grammar::new("t", &table), 50, 0);
    assert!(
        report.all_hold() && report.properties.iter().all(|property| property.tested > 10),
        "{report}"
    );
}

#[test]
fn the_graph_marks_cycles_and_idle_parts() {
    let graph = Graph::new(&Table::from_text(
        "A a\nP\nF f\nGHOST\nSINK\n@goal A\n\nA:F→P P:A→A F:F→SINK GHOST:A→A",
    ));
    let mut lines: Vec<String> = graph.to_string().lines().map(str::to_owned).collect();
    lines.sort();
    assert_eq!(
        lines,
        [
            "A → A P",
            "F → P SINK",
            "GHOST → A (unreachable)",
            "P → A",
            "SINK (leads to no goal)",
            "cycle: A P"
        ]
    );
}
