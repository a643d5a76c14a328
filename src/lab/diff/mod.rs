//! `diff`: the cells in which two tables differ, and the shortest expressions that show it.
//!
//! Whether two tables have the same trees is decided for every length. Whether they both accept
//! some text, with different trees or meanings, is not a question for automata, so a bounded search
//! looks for such expressions as well.

mod application;
mod cause;
mod cells;
mod partners;
mod report;
#[cfg(test)]
mod tests;

use foldhash::HashSet;
use serde::Serialize;

use super::alphabet::{Alphabet, Matching, Oddness, SymbolId};
use super::automaton::TooLarge;
use super::classes::Classes;
use super::digest;
use super::grammar::{Fit, Grammar, Interpretation};
use super::proof::{OrderedTable, Scale, Survey, Watch, partings};
use super::search::{DifferenceKind, Effort, Searched, Side, Witness, search};
use cause::{Comparison, Divergence};
use cells::{Changes, changes};

#[derive(Debug, Serialize)]
pub(crate) struct DiffReport {
    pub tables: [String; 2],
    pub matching: Matching,
    pub compared: Compared,
    #[serde(flatten)]
    pub changes: Changes,
    /// One for each cause and kind, shortest first.
    pub differences: Vec<Difference>,
    pub searched: Searched,
    /// Whether every length was covered.
    pub complete: bool,
    /// Whether a proof was wanted, and the tables were too large for one.
    #[serde(skip)]
    is_too_large: bool,
}

/// What must be the same for two readings of an expression to count as alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Compared {
    Trees,
    /// Which function gets which arguments, and which modifier which operands.
    Applications,
}

#[derive(Debug, Serialize)]
pub(crate) struct Difference {
    /// Its place in the text of the report, where the most consequential come first.
    pub number: usize,
    /// As the first table spells it. Each reading has its own table's spelling.
    pub expression: String,
    pub kind: DifferenceKind,
    pub cause: String,
    /// Differences with the same root cause have the same words here.
    pub root: String,
    pub readings: [Interpretation; 2],
    #[serde(skip)]
    oddness: Oddness,
}

/// Compares two tables, each in its own order. By default the matching is the one that suits them.
pub(crate) fn diff(
    grammars: [&Grammar<'_>; 2],
    matching: Option<Matching>,
    effort: Effort<'_>,
) -> DiffReport {
    let matching = matching.unwrap_or_else(|| Matching::suited_to(grammars));
    let are_dialects = matching == Matching::Roles && grammars.iter().all(|own| own.has_parts());
    let compared = if are_dialects { Compared::Applications } else { Compared::Trees };
    let alphabet = Alphabet::new(grammars, matching);
    let comparison = Comparison { grammars, alphabet: &alphabet, compared };

    let proof = (compared == Compared::Trees).then(|| prove(&comparison, Scale::new(effort.depth)));
    let (is_proved, is_too_large) = (matches!(proof, Some(Ok(_))), matches!(proof, Some(Err(_))));
    let (mut witnesses, tried) = proof.and_then(Result::ok).unwrap_or_default();
    let mut searched = Searched::by_proof(effort, tried);
    if !is_proved || !witnesses.is_empty() {
        let tables = grammars.map(|grammar| grammar.table);
        // Categories that bind alike may still have different actions.
        let classes = tables.map(|table| Classes::keeping_apart(table, are_dialects));
        let side = |side: usize| Side {
            table: tables[side],
            order: tables[side].order(),
            classes: &classes[side],
        };
        let (short, covered) = search(&comparison, [0, 1].map(side), &alphabet, effort);
        witnesses.splice(..0, short);
        witnesses.sort_by_key(|witness| witness.symbols.len());
        searched = Searched { tried: covered.tried + tried as u64, ..covered };
    }

    let mut differences = confirmed(&comparison, &witnesses, true);
    if differences.is_empty() && compared == Compared::Trees {
        // The tables do differ, even if their dialects cut these texts in another way.
        differences = confirmed(&comparison, &witnesses, false);
    }
    let ranks: Vec<_> = differences.iter().map(|found| (found.rank(), &*found.root)).collect();
    for (number, difference) in digest::numbers(&ranks).into_iter().zip(&mut differences) {
        difference.number = number;
    }
    // A witness that could not be spelled leaves the question open.
    let is_settled = is_proved && witnesses.is_empty() == differences.is_empty();
    DiffReport {
        tables: grammars.map(|grammar| grammar.name.clone()),
        matching,
        compared,
        changes: changes(grammars, &alphabet, matching),
        differences,
        searched,
        complete: is_settled && effort.depth.is_none(),
        is_too_large,
    }
}

/// A witness of each way in which either table lacks a tree of the other, and the pairs tried.
fn prove(
    comparison: &Comparison<'_>,
    scale: Scale,
) -> Result<(Vec<Witness<Divergence>>, usize), TooLarge> {
    let reader = |side: usize| {
        let table = comparison.grammars[side].table;
        OrderedTable::new(table, table.order(), side)
    };
    let readers = [reader(0)?, reader(1)?];
    let (mut witnesses, mut tried) = (Vec::new(), 0);
    for side in [0, 1] {
        let leader = Survey::new(comparison.alphabet, [&readers[side]], Watch::Nothing, scale)?;
        let (found, pairs) = partings(&leader, &readers[1 - side], scale)?;
        tried += pairs;
        witnesses.extend(found.into_iter().map(|parting| Witness {
            cause: comparison.cause_at(&parting.symbols[parting.node], side),
            symbols: parting.symbols,
        }));
    }
    Ok((witnesses, tried))
}

/// For each cause and kind, the first witness that tells something new, and that the real reducer
/// bears out. `as_typed` asks the same of each side's dialect.
fn confirmed(
    comparison: &Comparison<'_>,
    witnesses: &[Witness<Divergence>],
    as_typed: bool,
) -> Vec<Difference> {
    let mut shown = HashSet::default();
    let confirm = |Witness { cause, symbols }: &Witness<Divergence>| {
        let kind = comparison.kind(symbols);
        if shown.contains(&(*cause, kind)) || comparison.has_witness_inside(symbols, kind) {
            return None;
        }
        let mut readings = read(comparison, symbols, kind, as_typed)?;
        shown.insert((*cause, kind));
        for (reading, grammar) in readings.iter_mut().zip(comparison.grammars) {
            reading.value = reading.accepted.then(|| grammar.value(&reading.expression)).flatten();
        }
        let (cause, root) = comparison.explain(*cause, symbols, &readings);
        let (expression, oddness) =
            (readings[0].expression.clone(), comparison.alphabet.oddness(symbols));
        Some(Difference { number: 0, expression, kind, cause, root, readings, oddness })
    };
    witnesses.iter().filter_map(confirm).collect()
}

/// The two readings of a witness, if its text shows a difference of this kind.
fn read(
    comparison: &Comparison<'_>,
    symbols: &[SymbolId],
    kind: DifferenceKind,
    as_typed: bool,
) -> Option<[Interpretation; 2]> {
    let (grammars, texts) = (comparison.grammars, comparison.alphabet.spell(symbols));
    let readings = [0, 1].map(|side| {
        grammars[side].read(&grammars[side].name, &texts[side], grammars[side].table.order())
    });
    let is_accepted = readings.each_ref().map(|reading| reading.accepted);
    let differs =
        comparison.compared == Compared::Applications || readings[0].shape != readings[1].shape;
    let holds = |side: usize| {
        let has_same_tokens = || {
            let classes = comparison.alphabet.classes(side, symbols);
            classes.is_some_and(|classes| {
                grammars[side].fit(&texts[side], &classes) == Fit::Everywhere
            })
        };
        grammars[side].is_accepted_as_typed(&texts[side]).is_none_or(|typed| {
            typed == is_accepted[side] && (kind == DifferenceKind::Acceptance || has_same_tokens())
        })
    };
    let is_witness =
        differs && is_accepted.contains(&true) && DifferenceKind::of(is_accepted) == kind;
    (is_witness && (!as_typed || (holds(0) && holds(1)))).then_some(readings)
}

impl Difference {
    /// What is read differently in silence comes first, and best if one text has two values.
    fn rank(&self) -> impl Ord + use<> {
        let [first, second] = &self.readings;
        let has_two_values =
            first.value.as_ref().zip(second.value.as_ref()).is_some_and(|(a, b)| a != b);
        let words = |reading: &Interpretation| reading.expression.replace(' ', "");
        let is_one_text = words(first) == words(second);
        let is_refused = self.kind == DifferenceKind::Acceptance;
        let is_two_texts = !is_refused && !is_one_text;
        (self.oddness.is_degenerate, is_refused, !has_two_values, is_two_texts, self.oddness)
    }
}

impl DiffReport {
    pub(crate) fn is_empty(&self) -> bool {
        self.differences.is_empty() && self.changes.is_empty()
    }
}
