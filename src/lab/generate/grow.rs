//! Expressions that are grown from smaller ones, which are known to be sound.
//!
//! These are not uniform. But they need no automaton, they exercise rare categories as often as
//! common ones, and each part can be required to run, without which few long programs would.

use foldhash::HashMap;

use super::{Expression, category_of, enclosures_of};
use crate::lab::grammar::Grammar;
use crate::reduce::{Order, TokenClass};
use crate::table::{BracketId, Category};

/// An expression, with a spelling for each token.
#[derive(Clone, Default)]
pub(in crate::lab) struct SpelledExpression<'a> {
    pub classes: Expression,
    pub words: Vec<&'a str>,
}

/// The phrases of one category and size that serve as parts.
#[derive(Default)]
struct Shelf<'a> {
    phrases: Vec<SpelledExpression<'a>>,
    attempts: usize,
}

pub(in crate::lab) struct Grower<'a> {
    grammar: &'a Grammar<'a>,
    order: Order,
    pub random: fastrand::Rng,
    must_run: bool,
    /// For each category, the pairs that bind to make it.
    bonds: Vec<Vec<[Category; 2]>>,
    /// For each category, the brackets that make it, with what they hold.
    enclosures: Vec<Vec<(BracketId, Option<Category>)>>,
    /// For each size from 0 and each category, whether bonds in any order could make such a tree.
    is_possible: Vec<Vec<bool>>,
    shelves: HashMap<(Category, usize), Shelf<'a>>,
    /// For each category, whether a phrase of it has run. Many can run only as part of another.
    has_run: Vec<bool>,
    /// For each bracket, how many phrases in it have failed, until one runs. A loop may never.
    failures: Vec<Option<usize>>,
}

impl<'a> Grower<'a> {
    pub fn new(grammar: &'a Grammar<'a>, order: Order, seed: u64) -> Self {
        let (table, categories) = (grammar.table, grammar.table.categories().len());
        let (mut bonds, mut enclosures) =
            (vec![Vec::new(); categories], vec![Vec::new(); categories]);
        for (left, right, cell) in table.cells().filter(|cell| !table.is_error(cell.2.result)) {
            bonds[cell.result.index()].push([left, right]);
        }
        for (bracket, content, result) in enclosures_of(grammar) {
            enclosures[result.index()].push((bracket, content));
        }
        Grower {
            grammar,
            order,
            random: fastrand::Rng::with_seed(seed),
            must_run: false,
            bonds,
            enclosures,
            is_possible: vec![vec![false; categories]],
            shelves: HashMap::default(),
            has_run: vec![false; categories],
            failures: vec![Some(0); table.brackets().len()],
        }
    }

    /// Builds only on parts that the grammar's dialect can run.
    pub fn running(self) -> Self {
        Grower { must_run: true, ..self }
    }

    /// Forgets its parts, so that the next phrases are unlike the last.
    pub fn start_afresh(&mut self) {
        self.shelves.clear();
    }

    /// A new phrase with one of the categories, if so many attempts find one.
    pub fn phrase(
        &mut self,
        categories: &[Category],
        size: usize,
        attempts: usize,
    ) -> Option<SpelledExpression<'a>> {
        while self.is_possible.len() <= size {
            let size = self.is_possible.len();
            let is_possible = |category: Category| {
                self.is_token(category, size)
                    || self.brackets(category, size).next().is_some()
                    || self.splits(category, size).next().is_some()
            };
            self.is_possible.push(self.grammar.table.categories().map(is_possible).collect());
        }
        let mut possible = categories.to_vec();
        possible.retain(|category| self.is_possible[size][category.index()]);
        (0..attempts).find_map(|_| {
            let category = *self.random.choice(&possible)?;
            self.build(category, size)
        })
    }

    /// The text of a phrase. One that must run keeps its words.
    pub fn text(
        &self,
        SpelledExpression { classes, words }: &SpelledExpression<'_>,
    ) -> Option<String> {
        let joined = self.grammar.join(words, classes);
        joined.or_else(|| (!self.must_run).then(|| self.grammar.spell(classes)))
    }

    pub fn runs(&self, phrase: &SpelledExpression<'_>) -> bool {
        self.text(phrase).is_some_and(|text| self.grammar.value(&text).is_some())
    }

    fn is_token(&self, category: Category, size: usize) -> bool {
        let declaration = self.grammar.table.declaration(category);
        size == 1 && !declaration.is_error && !declaration.tokens.is_empty()
    }

    fn brackets(
        &self,
        category: Category,
        size: usize,
    ) -> impl Iterator<Item = (BracketId, Option<Category>)> {
        const PATIENCE: usize = 4;
        self.enclosures[category.index()].iter().copied().filter(move |&(bracket, content)| {
            self.failures[bracket.index()].is_none_or(|failures| failures < PATIENCE)
                && content.map_or(size == 2, |content| {
                    size > 2 && self.is_possible[size - 2][content.index()]
                })
        })
    }

    /// The pairs that could make a category, each with the size of its left part.
    fn splits(
        &self,
        category: Category,
        size: usize,
    ) -> impl Iterator<Item = ([Category; 2], usize)> {
        let all = self.bonds[category.index()]
            .iter()
            .flat_map(move |&pair| (1..size).map(move |split| (pair, split)));
        all.filter(move |&([left, right], split)| {
            self.is_possible[split][left.index()] && self.is_possible[size - split][right.index()]
        })
    }

    /// One attempt at a new phrase.
    fn build(&mut self, category: Category, size: usize) -> Option<SpelledExpression<'a>> {
        /// Brackets are picked once in this many times, where a bond would do too.
        const BRACKET_ODDS: u8 = 6;
        let brackets: Vec<_> = self.brackets(category, size).collect();
        let splits: Vec<_> = self.splits(category, size).collect();
        let parts = if self.is_token(category, size) {
            vec![self.token(TokenClass::Item(category))?]
        } else if splits.is_empty() || (!brackets.is_empty() && self.random.u8(..BRACKET_ODDS) == 0)
        {
            let (bracket, content) = self.random.choice(brackets)?;
            let inside = content.map_or(Some(SpelledExpression::default()), |content| {
                self.part(content, size - 2)
            })?;
            vec![
                self.token(TokenClass::Open(bracket))?,
                inside,
                self.token(TokenClass::Close(bracket))?,
            ]
        } else {
            let ([left, right], split) = self.random.choice(splits)?;
            vec![self.part(left, split)?, self.part(right, size - split)?]
        };
        let mut phrase = SpelledExpression::default();
        for part in &parts {
            phrase.classes.extend(&part.classes);
            phrase.words.extend(&part.words);
        }
        let table = self.grammar.table;
        if category_of(table, &phrase.classes, self.order) != Some(category) {
            return None;
        }
        if !self.must_run || !table.is_goal(category) {
            return Some(phrase);
        }
        let runs = self.runs(&phrase);
        if let (3, TokenClass::Open(bracket)) = (parts.len(), phrase.classes[0]) {
            let failures = &mut self.failures[bracket.index()];
            *failures = failures.filter(|_| !runs).map(|failures| failures + 1);
        }
        if runs && !std::mem::replace(&mut self.has_run[category.index()], true) {
            self.shelves.retain(|&(own, _), _| own != category);
        }
        (runs || !self.has_run[category.index()]).then_some(phrase)
    }

    fn token(&mut self, class: TokenClass) -> Option<SpelledExpression<'a>> {
        let word = self.random.choice(self.grammar.spellings(class))?;
        Some(SpelledExpression { classes: vec![class], words: vec![word] })
    }

    /// A phrase from the shelf, which gets a few more attempts at variety each time.
    fn part(&mut self, category: Category, size: usize) -> Option<SpelledExpression<'a>> {
        const ATTEMPTS: usize = 16;
        let variety = (ATTEMPTS / size).max(1);
        loop {
            let shelf = self.shelves.entry((category, size)).or_default();
            if shelf.phrases.len() >= variety || shelf.attempts >= ATTEMPTS {
                return self.random.choice(&shelf.phrases).cloned();
            }
            shelf.attempts += 1;
            if let Some(phrase) = self.build(category, size) {
                self.shelves.entry((category, size)).or_default().phrases.push(phrase.clone());
                return Some(phrase);
            }
        }
    }
}
