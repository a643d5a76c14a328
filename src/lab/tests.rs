//! Random tables, and the brute force that the lab's answers on them are held against.

use std::sync::LazyLock;

use proptest::prelude::{
    ProptestConfig, Strategy, TestCaseError, any, prop_assert, prop_assert_eq, prop_oneof,
};
use proptest::test_runner::RngSeed;

use super::grammar::{shape, unspelled};
use super::*;
use crate::reduce::{Order, TokenClass, reduce};
use crate::table::Table;

pub(super) const DEPTH: u8 = 4;

pub(super) fn to_depth(depth: u8) -> Effort<'static> {
    Effort { depth: Some(depth), progress: None }
}

/// The lines of a random table after its categories.
pub(super) fn random_lines() -> impl Strategy<Value = Vec<String>> {
    let line = prop_oneof![
        12 => "[A-D]:[A-D]→[A-D]",
        2 => "[A-D]\\.[A-D]:[A-D]→[A-D]",
        1 => "[A-D]:[A-D]→ERR",
        3 => "\n(@right\n)?[A-D]:[A-D]→[A-D]",
        1 => "@goal [A-D] [A-D]|@order strongest|@bracket \\( \\) [A-D]\\.[A-D]→[A-D*]|@bracket \\[ \\] (\\(\\)|\\*|[A-D])→[A-D]",
    ];
    proptest::collection::vec(line, 4..16)
}

pub(super) fn table_of(lines: &[String]) -> Table {
    Table::from_text(&format!(
        "A a\nB b\nC c\nD\nERR\n@bracket [ ] ERR→ERR\n\n{}",
        lines.join("\n")
    ))
}

/// A table, and the same with one line replaced and two swapped.
pub(super) fn random_pair() -> impl Strategy<Value = [Vec<String>; 2]> {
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
pub(super) fn every_text<'a>() -> impl Iterator<Item = &'a str> {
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

pub(super) fn grouping(grammar: &Grammar<'_>, text: &str, order: Order) -> Option<Vec<u8>> {
    let classes: Vec<TokenClass> =
        text.matches(|c| c != ' ').map(|token| grammar.lexicon.class_of(token).unwrap()).collect();
    let tree = reduce(grammar.table, &unspelled(&classes), order).ok()?;
    tree.error_node(grammar.table).is_none().then(|| shape(&tree))
}

/// Holds what a search found against every short text.
pub(super) fn agrees_with_brute_force(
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

/// So many cases, or as many as `PROPTEST_CASES` asks for.
pub(super) fn cases(usual: u32) -> ProptestConfig {
    let asked = std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok());
    let cases = asked.unwrap_or(usual);
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(1), None);
    ProptestConfig { rng_seed, failure_persistence, cases, ..ProptestConfig::default() }
}

/// Texts of up to 30 tokens that a table accepts in some order.
pub(super) fn long_texts(grammar: &Grammar<'_>, order: Order) -> Vec<String> {
    let mut grower = generate::Grower::new(grammar, order, 1);
    let goals: Vec<_> =
        grammar.table.categories().filter(|&own| grammar.table.is_goal(own)).collect();
    let phrases = (5..=30).filter_map(|size| grower.phrase(&goals, size, 4));
    phrases.map(|phrase| phrase.words.concat()).collect()
}

/// A table in which `T{height}` is two to that power of `a`s, and which ends with some more lines.
pub(super) fn tower(height: usize, rest: &str) -> String {
    let names: String = (1..=height).map(|level| format!("T{level}\n")).collect();
    let bonds: String =
        (0..height).map(|level| format!("\nT{level}:T{level}→T{}\n", level + 1)).collect();
    format!("T0 a\nEND e\nALL\n{names}@goal ALL\n@order strongest\n{bonds}\n{rest}")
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
