//! The laws that a table states for itself with `@law`.

use super::LawTrial;
use super::laws::bare_shape;
use crate::lab::generate::{Grower, category_of};
use crate::lab::grammar::{Grammar, Interpretation};
use crate::reduce::TokenClass;
use crate::table::{Category, Law, Relation};

/// The most tokens in what stands for a variable.
const LONGEST: usize = 4;

/// Tries the smallest values of the variables first, so that a failure needs no shrinking.
pub(super) fn try_law(grammar: &Grammar<'_>, law: &Law, cases: u32, seed: u64) -> LawTrial {
    let mut trial = LawTrial::new("law", law.statement());
    trial.line = Some(law.line);
    let mut grower = Grower::new(grammar, grammar.table.order(), seed);
    if law.relation == Relation::Equals {
        grower = grower.running();
    }
    let cases = if law.variables.is_empty() { 1 } else { cases as usize };
    for case in 0..cases {
        let longest = 1 + case * LONGEST / cases;
        let values = law.variables.iter().map(|(name, category)| {
            Some((&**name, value(grammar, &mut grower, *category, longest)?))
        });
        let Some(values) = values.collect::<Option<Vec<_>>>() else { continue };
        let mut readings = [0, 1].map(|side| {
            grammar.read_as_typed(["left", "right"][side], &substituted(&law.sides[side], &values))
        });
        let Some(holds) = compare(grammar, law.relation, &mut readings) else { continue };
        trial.tested += 1;
        if !holds {
            return trial.failed(readings);
        }
    }
    trial.finished()
}

/// Whether the two sides are as the law says, unless neither has a tree, or a value.
fn compare(
    grammar: &Grammar<'_>,
    relation: Relation,
    readings: &mut [Interpretation; 2],
) -> Option<bool> {
    fn alike<T: PartialEq>([left, right]: [Option<T>; 2]) -> Option<bool> {
        (left.is_some() || right.is_some()).then(|| left == right)
    }
    match relation {
        Relation::GroupsAs => alike(readings.each_ref().map(|reading| {
            grammar.tree_as_typed(&reading.expression).map(|tree| bare_shape(grammar.table, &tree))
        })),
        Relation::Equals => alike(readings.each_mut().map(|reading| {
            reading.value = grammar.value(&reading.expression);
            reading.value.clone()
        })),
    }
}

/// A text that is one item of a category: a token, or a phrase in parentheses.
fn value(
    grammar: &Grammar<'_>,
    grower: &mut Grower<'_>,
    category: Category,
    longest: usize,
) -> Option<String> {
    const ATTEMPTS: usize = 8;
    let table = grammar.table;
    let size = grower.random.usize(1..=longest);
    let Some(mut phrase) = grower.phrase(&[category], size, ATTEMPTS).filter(|_| size > 1) else {
        return grower.phrase(&[category], 1, ATTEMPTS).and_then(|phrase| grower.text(&phrase));
    };
    let round = table.bracket("(")?;
    phrase.classes =
        [&[TokenClass::Open(round)], &phrase.classes[..], &[TokenClass::Close(round)]].concat();
    phrase.words = [&["("], &phrase.words[..], &[")"]].concat();
    category_of(table, &phrase.classes, table.order())?;
    grower.text(&phrase)
}

/// The text with a value in place of each whole word that is a variable.
fn substituted(text: &str, values: &[(&str, String)]) -> String {
    let characters: Vec<char> = text.chars().collect();
    let words = characters
        .chunk_by(|a, b| a.is_alphanumeric() && b.is_alphanumeric())
        .map(String::from_iter);
    words
        .map(|word| {
            values
                .iter()
                .find(|(name, _)| *name == word)
                .map_or(word.clone(), |(_, value)| value.clone())
        })
        .collect()
}
