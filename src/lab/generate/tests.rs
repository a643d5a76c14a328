//! Listing, counting and drawing, against brute force and against each other.

use proptest::prelude::{prop_assert, prop_assert_eq, proptest};

use super::*;
use crate::lab::tests::*;
use crate::table::built_in;

proptest! {
    #![proptest_config(cases(40))]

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
        let total: BigUint = totals(&grammar, None, DEPTH.into()).unwrap().into_iter().sum();
        prop_assert_eq!(total, accepted.len().into());
        listed.sort();
        accepted.sort();
        prop_assert_eq!(listed, accepted);
    }
}

#[test]
fn each_expression_of_a_size_is_as_likely_as_any_other() {
    let table = Table::from_text("A a\nF f\nAF\n@goal A\n@bracket ( ) A→A\n\nA:F→AF\n\nF.AF:A→A");
    let grammar = Grammar::new("t", &table);
    let total = usize::try_from(&totals(&grammar, None, 6).unwrap()[5]).unwrap();
    let mut generator = Generator::new(&grammar, Order::Scan, 1);
    let mut seen: foldhash::HashMap<String, usize> = Default::default();
    for _ in 0..200 * total {
        *seen.entry(generator.text(None, 6).unwrap()).or_default() += 1;
    }
    assert_eq!(seen.len(), total);
    assert!(seen.values().all(|count| (150..250).contains(count)), "{seen:?}");
}

#[test]
fn counts_outgrow_every_machine_number() {
    // Any row of three tokens is one expression.
    let table = Table::from_text("A a\nB b\nC c\n@bracket ( ) ()→ERR\nERR\n\nA.B.C:A.B.C→A");
    let grammar = Grammar::new("t", &table);
    assert_eq!(totals(&grammar, None, 100).unwrap()[99], BigUint::from(3u8).pow(100));
    let text = Generator::new(&grammar, Order::Scan, 1).text(None, 700).unwrap();
    assert!((180..290).contains(&text.matches('b').count()), "{text}");
}

#[test]
fn a_program_that_must_run_is_made_of_parts_that_do() {
    let table = Table::from_text(built_in("teaching").unwrap());
    let runs = |text: &str| !text.contains(['a', 'b', 'c', '0']);
    let grammar = Grammar::new("t", &table).run_by(|text| runs(text).then(String::new));
    let mut generator = Generator::new(&grammar, Order::Scan, 1).running();
    assert!((0..5).all(|_| runs(&generator.text(None, 40).unwrap())));
}
