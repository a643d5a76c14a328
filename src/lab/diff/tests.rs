//! `diff` against brute force, on random tables and on known ones.

use proptest::prelude::{prop_assert, proptest};
use serde_json::{Value, json};

use super::*;
use crate::lab::tests::*;
use crate::table::Table;

proptest! {
    #![proptest_config(cases(15))]

    #[test]
    fn diff_finds_what_brute_force_finds(lines in random_pair()) {
        let tables = lines.map(|lines| table_of(&lines));
        let [first, second] = tables.each_ref().map(|table| Grammar::new("t", table));
        let report = diff([&first, &second], None, to_depth(DEPTH));
        let found: Vec<&str> = report.differences.iter().map(|difference| &*difference.expression).collect();
        let groupings = |text: &str| [grouping(&first, text, tables[0].order()), grouping(&second, text, tables[1].order())];
        agrees_with_brute_force(&found, |text| matches!(groupings(text), [one, other] if one != other))?;

        let regrouped = report.differences.iter().filter(|difference| difference.kind == DifferenceKind::Grouping);
        let found: Vec<&str> = regrouped.map(|difference| &*difference.expression).collect();
        agrees_with_brute_force(&found, |text| matches!(groupings(text), [Some(one), Some(other)] if one != other))?;
    }

    #[test]
    fn a_proof_holds_for_long_expressions(lines in random_pair()) {
        let tables = lines.map(|lines| table_of(&lines));
        let grammars = tables.each_ref().map(|table| Grammar::new("t", table));
        let alphabet = Alphabet::new(grammars.each_ref(), Matching::Tokens);
        let comparison = Comparison { grammars: grammars.each_ref(), alphabet: &alphabet, compared: Compared::Trees };
        let (witnesses, _) = prove(&comparison, Scale::new(None)).unwrap();
        let mut found: Vec<String> = witnesses.iter().map(|witness| alphabet.spell(&witness.symbols)[0].replace(' ', "")).collect();
        found.sort_by_key(String::len);
        let differs = |text: &str| grouping(&grammars[0], text, tables[0].order()) != grouping(&grammars[1], text, tables[1].order());
        agrees_with_brute_force(&found.iter().map(String::as_str).collect::<Vec<_>>(), differs)?;
        for text in grammars.iter().flat_map(|own| long_texts(own, own.table.order())).filter(|text| differs(text)) {
            prop_assert!(found.first().is_some_and(|shortest| shortest.len() <= text.len()), "{text}");
        }
    }
}

#[test]
fn a_witness_may_be_of_any_length() {
    let tables = ["T6:END→ALL", "T6:END→T6"].map(|last| Table::from_text(&tower(6, last)));
    let [first, second] = tables.each_ref().map(|table| Grammar::new("t", table));
    let report = diff([&first, &second], None, Effort::default());
    assert_eq!(report.differences[0].expression, "a ".repeat(64) + "e");
    assert!(report.complete && diff([&first, &first], None, Effort::default()).complete);
    let bounded = diff([&first, &second], None, to_depth(10));
    assert!(!bounded.complete && bounded.differences.is_empty());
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
