//! Every well-formed expression up to a size, which counts tokens.

use std::ops::ControlFlow;

use super::{Expression, Wanted, category_of, enclosures_of};
use crate::lab::grammar::Grammar;
use crate::lab::sentences::{SentenceSets, Set, SetLetter};
use crate::reduce::TokenClass;
use crate::source::Diagnostic;
use crate::table::{BracketId, Category, Table};

/// Visits every expression of up to `max_size` tokens, shortest first, with one spelling for each
/// row of categories.
pub(crate) fn every_expression<Stop: From<Diagnostic>>(
    grammar: &Grammar<'_>,
    category: Option<Category>,
    max_size: usize,
    mut visit: impl FnMut(String) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let table = grammar.table;
    let is_wanted = |found| Wanted(category).takes(table, found);
    let mut candidates = Candidates::new(grammar);
    let every_letter = vec![true; candidates.letters.len()];
    for size in 1..=max_size {
        let sets = candidates.grow();
        let wanted = table
            .categories()
            .filter(|&found| is_wanted(found))
            .map(|found| sets[found.index()])
            .collect();
        let rows = candidates.sentences.union(wanted);
        if candidates.sentences.is_exhausted() || size > crate::lab::MAX_DEPTH.into() {
            return Err(Diagnostic::new(format!(
                "there are too many expressions of {size} tokens to list"
            ))
            .into());
        }
        let flow = candidates.sentences.each(rows, &every_letter, &mut Vec::new(), &mut |row| {
            let expression: Expression =
                row.iter().map(|&letter| candidates.letters[letter as usize]).collect();
            let is_well_formed =
                category_of(table, &expression, table.order()).is_some_and(is_wanted);
            let outcome = if is_well_formed { visit(grammar.spell(&expression)) } else { Ok(()) };
            outcome.map_or_else(ControlFlow::Break, ControlFlow::Continue)
        });
        flow.break_value().map_or(Ok(()), Err)?;
    }
    Ok(())
}

/// The rows of tokens that bonds and brackets could build if they fired in any order.
struct Candidates<'a> {
    table: &'a Table,
    enclosures: Vec<(BracketId, Option<Category>, Category)>,
    /// Each category, and then each opener and its closer.
    letters: Vec<TokenClass>,
    sentences: SentenceSets,
    /// For each size from 1, and each category.
    derivable: Vec<Vec<Set>>,
}

impl<'a> Candidates<'a> {
    fn new(grammar: &Grammar<'a>) -> Self {
        const ALLOWANCE: usize = 50_000_000;
        let table = grammar.table;
        let brackets = table
            .brackets()
            .flat_map(|bracket| [TokenClass::Open(bracket), TokenClass::Close(bracket)]);
        let letters = table.categories().map(TokenClass::Item).chain(brackets).collect();
        Candidates {
            table,
            enclosures: enclosures_of(grammar),
            letters,
            sentences: SentenceSets::new(ALLOWANCE),
            derivable: Vec::new(),
        }
    }

    /// The rows of the next size, for each category.
    fn grow(&mut self) -> Vec<Set> {
        let (table, sentences) = (self.table, &mut self.sentences);
        let size = self.derivable.len() + 1;
        let mut ways: Vec<Vec<Set>> =
            sentences.bonded(table, &self.derivable).into_iter().map(|set| vec![set]).collect();
        for category in table
            .categories()
            .filter(|&category| size == 1 && !table.declaration(category).tokens.is_empty())
        {
            ways[category.index()].push(sentences.letter(category.index() as SetLetter));
        }
        for &(bracket, content, result) in &self.enclosures {
            let inside = match content {
                None if size == 2 => Set::END,
                Some(content) if size > 2 => self.derivable[size - 3][content.index()],
                _ => continue,
            };
            let opener = (table.categories().len() + 2 * bracket.index()) as SetLetter;
            let (open, close) = (sentences.letter(opener), sentences.letter(opener + 1));
            let rest = sentences.concatenate(inside, close);
            ways[result.index()].push(sentences.concatenate(open, rest));
        }
        let sets: Vec<Set> = ways.into_iter().map(|sets| sentences.union(sets)).collect();
        self.derivable.push(sets.clone());
        sets
    }
}
