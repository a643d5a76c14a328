//! Inference against the tables that made its examples, and against brute force.

use std::rc::Rc;

use fastrand::Rng;

use super::*;
use crate::reduce::reduce;
use crate::tree::{MAX_CELLS, TreeFormat, View};

const HEAD: &str = "A a\nB b\nC c\n";
const NAMES: [char; 3] = ['A', 'B', 'C'];

fn inferred(table: &str, examples: &str) -> Inference {
    let examples = Rc::new(Source::new("e", examples));
    infer(&Table::from_text(table), &examples, InferOptions::default())
        .unwrap_or_else(|mistakes| panic!("{}", mistakes[0]))
}

fn table_for(table: &str, examples: &str) -> Inferred {
    match inferred(table, examples) {
        Inference::Table(inferred) => inferred,
        Inference::Conflict(conflict) => panic!("{table}\n{conflict}"),
    }
}

fn conflict_in(table: &str, examples: &str) -> Conflict {
    match inferred(table, examples) {
        Inference::Table(inferred) => panic!("{}", inferred.text),
        Inference::Conflict(conflict) => conflict,
    }
}

/// The tree of a text, or its pieces, as `parse` writes them.
fn sexp(table: &Table, text: &str) -> String {
    let source = Rc::new(Source::new("", text));
    let tokens = TableLexicon::new(table).tokens(&source).unwrap();
    let outcome = reduce(table, &tokens, table.order());
    View::new(table, &source, &tokens, outcome.as_ref())
        .render(TreeFormat::Sexp, MAX_CELLS)
        .unwrap()
}

/// For each pair a strength or 0, and a result; and for each strength whether it goes right.
#[derive(Clone)]
struct Random([(usize, char); 9], [bool; 5]);

impl Random {
    fn new(random: &mut Rng) -> Random {
        let cells = std::array::from_fn(|_| (random.usize(..5), NAMES[random.usize(..3)]));
        Random(cells, std::array::from_fn(|_| random.bool()))
    }

    fn text(&self, head: &str) -> String {
        let section = |strength: usize| {
            let cells = (0..9).filter(|&cell| self.0[cell].0 == strength);
            let bonds: String = cells
                .map(|cell| format!("{}:{}→{} ", NAMES[cell / 3], NAMES[cell % 3], self.0[cell].1))
                .collect();
            let right = if self.1[strength] && !bonds.is_empty() { "@right\n" } else { "" };
            format!("\n⍝ Strength {strength}.\n{right}{bonds}\n")
        };
        head.to_owned() + &(1..5).rev().map(section).collect::<String>()
    }
}

fn texts(random: &mut Rng) -> Vec<String> {
    let text = |_| (0..random.usize(2..9)).map(|_| ['a', 'b', 'c'][random.usize(..3)]).collect();
    (0..12).map(text).collect()
}

fn heads() -> [String; 2] {
    [HEAD.to_owned(), format!("{HEAD}@order strongest\n")]
}

fn trees(table: &str, texts: &[String]) -> String {
    let table = Table::from_text(table);
    texts.iter().map(|text| sexp(&table, text)).collect()
}

#[test]
fn the_trees_of_a_random_table_give_one_that_draws_them_with_no_more_strengths() {
    let mut random = Rng::with_seed(1);
    for head in heads().iter().cycle().take(12) {
        let (source, texts) = (Random::new(&mut random).text(head), texts(&mut random));
        let examples = trees(&source, &texts);
        let found = table_for(head, &examples);
        assert_eq!(trees(&found.text, &texts), examples, "{source}");
        assert!(
            found.minimal && found.strengths <= Table::from_text(&source).strongest(),
            "{source}"
        );
    }
}

#[test]
fn a_table_with_one_cell_spoilt_is_repaired_in_one_change_and_keeps_its_comments() {
    let (mut random, mut repairs) = (Rng::with_seed(2), 0);
    for head in heads().iter().cycle().take(12) {
        let (sound, texts) = (Random::new(&mut random), texts(&mut random));
        let mut spoilt = sound.clone();
        spoilt.0[random.usize(..9)] = (random.usize(..5), NAMES[random.usize(..3)]);
        let examples = trees(&sound.text(head), &texts);
        let found = table_for(&spoilt.text(head), &examples);
        assert_eq!(trees(&found.text, &texts), examples);
        let is_needed = trees(&spoilt.text(head), &texts) != examples;
        assert_eq!(found.changes.len(), usize::from(is_needed), "{}\n{found}", spoilt.text(head));
        assert_eq!(found.text.matches('⍝').count(), 4, "{}", found.text);
        repairs += found.changes.len();
    }
    assert!(repairs > 4);
}

/// A table of two categories: four digits in base 5 are its strengths, and the bits above them say
/// which go right. Tables that leave a strength empty are skipped.
fn numbered_table(head: &str, code: usize) -> Option<Table> {
    let (levels, rights) = ([1, 5, 25, 125].map(|unit| code / unit % 5), code / 625);
    let top = levels.into_iter().max()?;
    ((1..top).all(|lower| levels.contains(&lower)) && rights >> top == 0).then(|| {
        let [aa, ab, ba, bb] = levels;
        let cells = [aa, ab, 0, ba, bb, 0, 0, 0, 0].map(|level| (level, 'A'));
        let right = std::array::from_fn(|strength| (2 * rights) >> strength & 1 == 1);
        Table::from_text(&Random(cells, right).text(head))
    })
}

/// With two categories that every bond turns into the first, all tables can be tried.
#[test]
fn strengths_and_conflicts_are_as_few_as_brute_force_finds() {
    let mut random = Rng::with_seed(3);
    let mut outcomes = [0, 0];
    for head in ["A a\nB b\n", "A a\nB b\n@order strongest\n"] {
        let tables: Vec<Table> =
            (0..625 * 16).filter_map(|code| numbered_table(head, code)).collect();
        for authors in [1, 2, 4, 4] {
            let authors: Vec<&Table> =
                (0..authors).map(|_| &tables[random.usize(..tables.len())]).collect();
            let text = |_| (0..5).map(|_| if random.bool() { 'a' } else { 'b' }).collect();
            let texts: Vec<String> = (0..4).map(text).collect();
            let examples: Vec<String> = texts
                .iter()
                .zip(authors.iter().cycle())
                .map(|(text, table)| sexp(table, text))
                .collect();
            let met = |table| {
                (0..4)
                    .map(|index| {
                        usize::from(sexp(table, &texts[index]) == examples[index]) << index
                    })
                    .sum()
            };
            let met: Vec<usize> = tables.iter().map(met).collect();
            let conflicts = (1..16usize).filter(|set| met.iter().all(|met| met & set != *set));
            match (inferred(head, &examples.concat()), conflicts.map(usize::count_ones).min()) {
                (Inference::Conflict(conflict), Some(size)) => {
                    assert_eq!((conflict.examples.len(), conflict.smallest), (size as usize, true));
                    outcomes[0] += 1;
                }
                (Inference::Table(found), None) => {
                    let fitting = tables.iter().zip(&met).filter(|(_, met)| **met == 15);
                    assert_eq!(
                        Some(found.strengths),
                        fitting.map(|(table, _)| table.strongest()).min()
                    );
                    outcomes[1] += 1;
                }
                (found, size) => panic!("{examples:?}: {found}, against {size:?}"),
            }
        }
    }
    assert!(outcomes.iter().all(|count| *count > 0), "{outcomes:?}");
}

#[test]
fn a_chain_may_need_more_strengths_than_the_search_starts_with() {
    const LENGTH: usize = 18;
    let head: String = (0..=LENGTH).map(|index| format!("C{index} t{index}\n")).collect();
    // Each link is at least as strong as the last, and groups the other way.
    let link = |a: usize| {
        let (b, pair) = (a + 1, format!("(C{a} t{a} t{a})"));
        let own = if a.is_multiple_of(2) { format!("{pair} t{a}") } else { format!("t{a} {pair}") };
        format!("(C{a} {own})\n(C{a} t{a} (C{a} t{a} t{b}))\n(C{a} t{a} (C{b} t{b} t{b}))\n")
    };
    let found = table_for(&head, &(0..LENGTH).map(link).collect::<String>());
    assert_eq!((usize::from(found.strengths), found.minimal), (LENGTH, true));
}

#[test]
fn groupings_and_refusals_need_no_categories() {
    let teaching = crate::table::built_in("teaching").unwrap();
    let found = table_for(teaching, "1+2+3 => (1+2)+3\n(1+2)×3 => (1+2)×3\n1 2 => refused");
    let table = Table::from_text(&found.text);
    assert_eq!(sexp(&table, "1-2-3"), "(A (AF (A (AF 1 -) 2) -) 3)\n");
    assert_eq!(sexp(&table, "1 2"), "(A 1) (A 2)\n");
    assert_eq!(
        Vec::from_iter(found.changes.iter().map(|change| change.kind)),
        ["removed", "moved"]
    );
}

#[test]
fn groupings_alone_give_a_table_of_precedence_with_plain_results() {
    let head = "A 1 2 3\nADD + -\nMUL * /\nX\nY\n@order strongest\n@goal A\n";
    let table = Table::from_text(&table_for(head, "1+(2*3)\n(1*2)+3\n(1-2)-3\n(1/2)/3").text);
    assert_eq!(table.strongest(), 2);
    let is_expression = |text: &str| {
        let tokens = TableLexicon::new(&table).tokens(&Rc::new(Source::new("", text))).unwrap();
        reduce(&table, &tokens, table.order()).is_ok()
    };
    assert_eq!(
        ["3*2-1", "1*", "+1", "1 2"].map(is_expression),
        [true, false, false, false],
        "{table}"
    );
}

#[test]
fn a_dotted_bond_is_split_unless_it_is_to_stay_whole() {
    let table = format!("{HEAD}any=A.B\n\nA:A.C→A\n\nany:B→A ⍝ late\n");
    let found = table_for(&table, "a (a b)");
    assert_eq!((found.changes.len(), found.split.len()), (1, 1));
    let (examples, options) = (
        Rc::new(Source::new("e", "a (a b)\n(a a) c")),
        InferOptions { keeps_bonds_whole: true, ..InferOptions::default() },
    );
    let Ok(Inference::Table(found)) = infer(&Table::from_text(&table), &examples, options) else {
        panic!()
    };
    assert!(found.split.is_empty() && found.changes.len() == 1, "{found}");
    assert!(found.text.contains("any:B→A") && found.text.contains("A:A.C→A"), "{}", found.text);
}

#[test]
fn either_line_that_is_offered_settles_what_was_open() {
    let (head, examples) = ("A 1 2 3\nF + -\nAF\n@goal A", "(A (AF 1 +) 2)\n");
    let open = table_for(head, examples).open;
    assert_eq!(open[0].examples, ["1+2-3 => 1+(2-3)", "1+2-3 => (1+2)-3"]);
    for line in &open[0].examples {
        let found = table_for(head, &format!("{examples}{line}"));
        assert!(found.open.iter().all(|other| other.expression != open[0].expression));
    }
}

#[test]
fn a_conflict_names_the_examples_and_what_they_need() {
    let conflict = conflict_in(HEAD, "(A (A a a) a)\n(B b b)\n(A a (A a (A a a)))");
    let needs: Vec<_> =
        conflict.examples.iter().map(|culprit| (culprit.line, culprit.needs.join("; "))).collect();
    assert_eq!(
        needs,
        [(1, "A:A to group from the left".into()), (3, "A:A to group from the right".into())]
    );
    assert!(conflict_in(HEAD, "(A a b)\n(C (B a b) c)").reason.contains("only one category"));
    assert!(conflict_in(HEAD, "(a b) c\na b c => refused").reason.contains("tell them apart"));
    assert!(conflict_in(HEAD, "a => refused").reason.contains("No bond has a say"));
}

#[test]
fn a_mistake_in_the_examples_has_its_place() {
    for (examples, expected) in [
        ("(A a b c)", "e:1:1 this is no node of a tree"),
        ("\n(A a (D a b))", "e:2:7 unknown category `D`"),
        ("(A a z)", "e:1:6 `z` is not a token of t"),
        ("(A a b", "e:1:1 this list is never closed"),
        ("(B \"(\" a \")\")", "e:1:1 the table makes these brackets A"),
        ("a b => (b a)", "e:1:8 this is not the same text with parentheses added"),
        ("a (b c", "e:1:3 this is never closed"),
        ("a () c", "e:1:3 these parentheses group nothing"),
    ] {
        let source = Rc::new(Source::new("e", examples));
        let mistake =
            infer(&Table::from_text(HEAD), &source, InferOptions::default()).unwrap_err().remove(0);
        assert_eq!(format!("{} {}", mistake.location().unwrap(), mistake.message()), expected);
    }
}
