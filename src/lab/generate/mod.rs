//! Well-formed expressions of a given size, which counts tokens: drawn, counted or listed.

mod census;
mod enumerate;
mod grow;
#[cfg(test)]
mod tests;

use num_bigint::BigUint;

use super::counted;
use super::grammar::{Construct, Grammar, unspelled};
use crate::reduce::{Order, TokenClass, reduce_fragment};
use crate::source::Diagnostic;
use crate::table::{BracketId, Category, Cell, Table};
use census::{ExpressionCensus, TreeCounts};
pub(crate) use enumerate::every_expression;
pub(super) use grow::Grower;
use grow::SpelledExpression;

/// Time grows with the square of the size.
pub(crate) const MAX_SIZE: u16 = 1000;

pub(super) type Expression = Vec<TokenClass>;

/// One category, or else every goal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Wanted(Option<Category>);

impl Wanted {
    fn takes(self, table: &Table, found: Category) -> bool {
        self.0.map_or(table.is_goal(found), |wanted| wanted == found)
    }
}

type Weighed = (ExpressionCensus, TreeCounts<f64>);

/// Draws expressions at random. Every row of categories and brackets of the size is as likely as
/// any other, unless the table is too large to count them, or they must run.
pub(crate) struct Generator<'a> {
    grammar: &'a Grammar<'a>,
    order: Order,
    /// What can be drawn, at each size; `None` where there is too much to count.
    censuses: foldhash::HashMap<(Wanted, usize), Option<Weighed>>,
    grower: Grower<'a>,
    must_run: bool,
    is_uniform: bool,
}

impl<'a> Generator<'a> {
    pub(crate) fn new(grammar: &'a Grammar<'a>, order: Order, seed: u64) -> Self {
        let grower = Grower::new(grammar, order, seed);
        Generator {
            grammar,
            order,
            censuses: Default::default(),
            grower,
            must_run: false,
            is_uniform: true,
        }
    }

    /// Gives only expressions that the grammar's dialect runs with no error.
    pub(crate) fn running(self) -> Self {
        Generator { grower: self.grower.running(), must_run: true, is_uniform: false, ..self }
    }

    /// Grows each expression without first counting them all, which is quicker for a single draw.
    pub(crate) fn uncounted(self) -> Self {
        Generator { is_uniform: false, ..self }
    }

    /// Whether a draw has had to do without a census.
    pub(crate) fn has_given_up_counting(&self) -> bool {
        self.censuses.values().any(Option::is_none)
    }

    /// The text of an expression with this many tokens, of the given category or else of any goal.
    pub(crate) fn text(
        &mut self,
        category: Option<Category>,
        size: usize,
    ) -> Result<String, Diagnostic> {
        let table = self.grammar.table;
        // A table that names no goals is taken to be about its first category.
        let preferred = category.or(table.categories().next().filter(|_| !table.has_goals()));
        let phrase =
            [preferred, category].into_iter().find_map(|own| self.phrase(Wanted(own), size));
        phrase.and_then(|phrase| self.grower.text(&phrase)).ok_or_else(|| {
            let of = category.map(|own| format!(" of category {}", table.category_name(own)));
            let what =
                format!("expression{} with {}", of.unwrap_or_default(), counted(size, "token"));
            let message = match (self.must_run, self.has_given_up_counting()) {
                (true, _) => format!("found no {what} that runs"),
                (_, true) => format!("found no {what}"),
                _ => format!("there is no {what}"),
            };
            Diagnostic::new(message).help(
                "try another `--size`; `gerth check` names the categories that nothing produces",
            )
        })
    }

    fn phrase(&mut self, wanted: Wanted, size: usize) -> Option<SpelledExpression<'a>> {
        /// A few seconds' worth.
        const MULTIPLICATIONS: usize = 2_000_000_000;
        const ATTEMPTS: usize = 300;
        let (grammar, order, table) = (self.grammar, self.order, self.grammar.table);
        let take_census = || {
            let census =
                ExpressionCensus::new(grammar, order, wanted, size, MULTIPLICATIONS).ok()?;
            let weights = census.weights(size);
            Some((census, weights))
        };
        if self.is_uniform
            && let Some((census, weights)) =
                self.censuses.entry((wanted, size)).or_insert_with(take_census)
        {
            let random = &mut self.grower.random;
            let classes = census.draw(weights, size, random)?;
            let words = classes.iter().filter_map(|&class| random.choice(grammar.spellings(class)));
            return Some(SpelledExpression { words: words.collect(), classes });
        }
        let mut categories: Vec<Category> =
            table.categories().filter(|&own| wanted.takes(table, own)).collect();
        // A program that ends by calling something does more than one that only names a function.
        let is_call = |cell: &Cell| {
            grammar.contribution(cell.rule).is_some_and(|own| own.construct == Construct::Call)
        };
        let mut calls = categories.clone();
        calls.retain(|&own| table.cells().any(|(_, _, cell)| cell.result == own && is_call(&cell)));
        if self.must_run && size > 2 && !calls.is_empty() {
            categories = calls;
        }
        (0..ATTEMPTS).find_map(|attempt| {
            if attempt % (ATTEMPTS / 4) == ATTEMPTS / 4 - 1 {
                self.grower.start_afresh();
            }
            let phrase = self.grower.phrase(&categories, size, 1)?;
            (!self.must_run || self.grower.runs(&phrase)).then_some(phrase)
        })
    }
}

/// How many rows of categories and brackets are well formed, for each size from 1.
pub(crate) fn totals(
    grammar: &Grammar<'_>,
    category: Option<Category>,
    size: usize,
) -> Result<Vec<BigUint>, Diagnostic> {
    /// A few seconds' worth. The numbers grow longer with the size, so each costs more.
    const MULTIPLICATIONS: usize = 4_000_000_000;
    let most = MULTIPLICATIONS / size.max(100);
    let census =
        ExpressionCensus::new(grammar, grammar.table.order(), Wanted(category), size, most)
            .map_err(|_| {
                Diagnostic::new(format!(
                    "the table is too large to count its expressions of {size} tokens"
                ))
                .help("try a smaller `--size`")
            })?;
    Ok(census.totals(size))
}

/// Each way that brackets yield a category which is not an error: bracket, content and result.
fn enclosures_of(grammar: &Grammar<'_>) -> Vec<(BracketId, Option<Category>, Category)> {
    let table = grammar.table;
    let brackets = table.brackets().filter(|&bracket| {
        grammar.lexicon.class_of(&table[bracket].open) == Some(TokenClass::Open(bracket))
    });
    let cases = brackets.flat_map(|bracket| {
        table.categories().map(Some).chain([None]).map(move |content| (bracket, content))
    });
    let results = cases.filter_map(|(bracket, content)| {
        Some((bracket, content, table.enclose(bracket, content)?))
    });
    results.filter(|&(_, _, result)| !table.is_error(result)).collect()
}

/// What the real reducer makes of an expression, if that holds no error.
pub(super) fn category_of(
    table: &Table,
    expression: &[TokenClass],
    order: Order,
) -> Option<Category> {
    let tree = reduce_fragment(table, &unspelled(expression), order).ok()?;
    tree.error_node(table).is_none().then(|| tree[tree.root()].category)
}
