//! Rewriting against brute force, on random tables.

use std::rc::Rc;

use fastrand::Rng;

use super::*;
use crate::reduce::TableLexicon;

/// Every pair has a bond, so that most texts have a tree.
fn random_table(random: &mut Rng) -> Table {
    let mut sections = vec![String::new(); 3];
    for pair in ["A:A", "A:B", "B:A", "B:B"] {
        sections[random.usize(..3)] += &format!("{pair}→{} ", ["A", "B"][random.usize(..2)]);
    }
    let mut text = format!("A a\nB b\n@order {}\n", ["scan", "strongest"][random.usize(..2)]);
    text += ["", "@bracket ( ) A→*\n", "@bracket ( ) A.B→A\n"][random.usize(..3)];
    for bonds in sections.iter().filter(|bonds| !bonds.is_empty()) {
        text += &format!("\n{}{bonds}\n", if random.bool() { "@right\n" } else { "" });
    }
    Table::from_text(&text)
}

fn source(text: &str) -> Rc<Source> {
    Rc::new(Source::new("p", text))
}

fn cut(table: &Table, source: &Rc<Source>) -> Vec<Vec<Token>> {
    vec![TableLexicon::new(table).tokens(source).unwrap()]
}

/// The letters under each bond, counted from the left, if the table accepts the text.
fn grouping(table: &Table, text: &str) -> Option<Vec<[usize; 2]>> {
    let tokens = cut(table, &source(text)).remove(0);
    let parse = Parse::new(table, &tokens, true);
    let letters = |offset: u32| text[..offset as usize].matches(['a', 'b']).count();
    let spans = parse.tree().ids().map(|node| parse.tree()[node].span);
    let mut groups: Vec<_> = spans.map(|span| [span.start, span.end].map(letters)).collect();
    groups.sort_unstable();
    groups.dedup();
    parse.is_accepted().then_some(groups)
}

fn rewritten(tables: [&Table; 2], text: &str) -> (MigrationReport, String) {
    let (source, mut migration) = (source(text), Migration::new(tables, ["old", "new"]));
    let [old, new] = tables.map(|table| cut(table, &source));
    let program = OldProgram { source: &source, lines: &old, guessed: BTreeSet::new() };
    let survey = migration.survey(&program, &new);
    let rewrite = migration.rewrite(&program, &survey, |text| cut(tables[1], text));
    let mut report = MigrationReport::new(["old".into(), "new".into()], Some(true));
    report.add(&program, survey, Some(&rewrite));
    (report, rewrite.apply(&source, Span::new(0, text.len())))
}

#[test]
fn a_rewriting_has_the_fewest_parentheses_that_restore_the_tree() {
    let (mut random, mut outcomes) = (Rng::with_seed(1), [0; 3]);
    for _ in 0..150 {
        let (old, new) = (random_table(&mut random), random_table(&mut random));
        let text: String = (0..5).map(|_| if random.bool() { 'a' } else { 'b' }).collect();
        let Some(groups) = grouping(&old, &text) else { continue };
        let inner: Vec<_> = groups.iter().filter(|&&group| group != [0, text.len()]).collect();
        let is_enough = |choice: &usize| {
            let chosen = (0..inner.len()).filter(|index| choice >> index & 1 == 1);
            let spans = chosen.map(|index| Span::new(inner[index][0], inner[index][1]));
            let marks = |letter: usize| {
                let count = |edge: fn(Span) -> u32, at| {
                    spans.clone().filter(|&span| edge(span) as usize == at).count()
                };
                let (opens, closes) =
                    (count(|span| span.start, letter), count(|span| span.end, letter + 1));
                format!("{}{}{}", "(".repeat(opens), &text[letter..=letter], ")".repeat(closes))
            };
            grouping(&new, &(0..text.len()).map(marks).collect::<String>()).as_ref()
                == Some(&groups)
        };
        let mut choices: Vec<usize> = (0..1 << inner.len()).collect();
        choices.sort_by_key(|choice| choice.count_ones());
        let fewest = choices.into_iter().find(is_enough).map(|choice| choice.count_ones() as usize);
        let (report, mended) = rewritten([&old, &new], &text);
        assert_eq!(
            report.is_clean().then(|| mended.matches('(').count()),
            fewest,
            "{old}\n{new}\n{text}"
        );
        assert!(if fewest.is_some() {
            grouping(&new, &mended) == Some(groups)
        } else {
            mended == text
        });
        outcomes[fewest.map_or(0, |count| 1 + count.min(1))] += 1;
    }
    assert!(outcomes.iter().all(|count| *count > 5), "{outcomes:?}");
}

#[test]
fn a_strand_is_not_cut_in_two() {
    let table =
        |right: &str, action: &str| Table::from_text(&format!("A a\n\n{right}A:A→A{action}"));
    let (report, text) = rewritten([&table("", "@strand"), &table("@right\n", "@strand")], "a a a");
    assert_eq!((report.statements[0].mended, &*text), (Some(false), "a a a"));
    assert_eq!(
        rewritten([&table("", "@apply"), &table("@right\n", "@apply")], "a a a").1,
        "(a a) a"
    );
}

#[test]
fn a_dyadic_call_is_not_cut_in_two() {
    let table = |bonds: &str| Table::from_text(&format!("A a\nF f\nX\n\n{bonds}"));
    let old = table("F:A→X@apply\n\nA:X→A@left");
    let new = table("A:F→F@bind\n\nF:A→X@apply\n\nA:X→A@left");
    assert_eq!(rewritten([&old, &new], "a f a").1, "a f a");
}

#[test]
fn each_statement_of_a_block_has_its_own_place_and_cause() {
    let table = |bonds: &str| {
        Table::from_text(&format!(
            "A a\nB b\nS ;\nL\n() {{A}}\n@role separator S\n\n{bonds}\n\nA.L:S→S S:A→L"
        ))
    };
    let (old, new) = (table("A:A→A A:B→A"), table("@right\nA:A→A B:A→A"));
    let (report, text) = rewritten([&old, &new], "a{\nb b;\na a a;\na b;\nb a}");
    let found = report.statements.iter().map(|found| (found.place.line, found.kind, &*found.cause));
    assert_eq!(
        Vec::from_iter(found),
        [
            (3, ChangeKind::Regrouped, "new binds A:A→A (line 9), where old binds A:A→A (line 8)"),
            (4, ChangeKind::Refused, "new has no bond for A:B, where old binds A:B→A (line 8)"),
            (5, ChangeKind::Accepted, "old has no bond for B:A, where new binds B:A→A (line 9)"),
        ]
    );
    assert_eq!((report.read, report.refused_by_both[0].line), (5, 2));
    assert_eq!(text, "a{\nb b;\n(a a) a;\na b;\nb a}");
}
