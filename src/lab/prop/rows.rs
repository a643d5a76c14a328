//! Random rows of tokens for proptest, and how they shrink.

use std::cell::RefCell;
use std::fmt;

use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::lab::generate::{Expression, Grower};
use crate::lab::grammar::Grammar;
use crate::reduce::{Order, TokenClass};
use crate::table::{BracketId, Category};

/// Rows of tokens: mostly well formed in one order or the other, and now and then with a token
/// changed.
pub(super) struct Expressions<'a> {
    /// One of each class that has a spelling.
    tokens: Vec<TokenClass>,
    goals: Vec<Category>,
    /// The plain brackets, if rows are to have them.
    plain: Option<BracketId>,
    growers: RefCell<[Grower<'a>; 2]>,
}

impl<'a> Expressions<'a> {
    pub fn new(grammar: &'a Grammar<'a>, plain: Option<BracketId>, seed: u64) -> Self {
        let table = grammar.table;
        let brackets = table
            .brackets()
            .flat_map(|bracket| [TokenClass::Open(bracket), TokenClass::Close(bracket)]);
        let classes = table.categories().map(TokenClass::Item).chain(brackets);
        let mut random = fastrand::Rng::with_seed(seed);
        let growers = [Order::Scan, Order::Strongest]
            .map(|order| Grower::new(grammar, order, random.u64(..)));
        Expressions {
            tokens: classes.filter(|&class| !grammar.spellings(class).is_empty()).collect(),
            goals: table.categories().filter(|&category| table.is_goal(category)).collect(),
            plain,
            growers: RefCell::new(growers),
        }
    }

    fn next_row(&self) -> Expression {
        const LONGEST: usize = 12;
        const ATTEMPTS: usize = 8;
        const ODDS: u8 = 6;
        let growers = &mut *self.growers.borrow_mut();
        let grower = &mut growers[usize::from(growers[0].random.bool())];
        if grower.random.u8(..ODDS) == 0 {
            grower.start_afresh();
        }
        let size = grower.random.usize(1..=LONGEST);
        let phrase = (1..=size).rev().find_map(|size| grower.phrase(&self.goals, size, ATTEMPTS));
        let random = &mut grower.random;
        let any_token = |random: &mut fastrand::Rng| self.tokens[random.usize(..self.tokens.len())];
        // Sheer noise serves a table that accepts nothing.
        let mut row = phrase
            .map_or_else(|| (0..size).map(|_| any_token(random)).collect(), |own| own.classes);
        let (place, inside) = (random.usize(..row.len()), random.usize(2..=LONGEST / 2));
        if random.u8(..ODDS) == 0 {
            row[place] = any_token(random);
        } else if let (Some(plain), TokenClass::Item(category)) = (self.plain, row[place])
            && let Some(phrase) = grower.phrase(&[category], inside, ATTEMPTS)
        {
            // A phrase in place of a token is the likeliest to need its brackets.
            let group =
                [&[TokenClass::Open(plain)], &phrase.classes[..], &[TokenClass::Close(plain)]];
            row.splice(place..=place, group.concat());
        }
        row
    }
}

impl fmt::Debug for Expressions<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "expressions over {:?}", self.tokens)
    }
}

impl Strategy for Expressions<'_> {
    type Tree = Shrinking;
    type Value = Expression;

    fn new_tree(&self, _: &mut TestRunner) -> NewTree<Self> {
        /// Enough to try in place of each stretch, in a table of thousands of categories.
        const REPLACEMENTS: usize = 64;
        let row = self.next_row();
        let items =
            self.tokens.iter().copied().filter(|class| matches!(class, TokenClass::Item(_)));
        Ok(Shrinking {
            current: row.clone(),
            failing: row,
            items: items.take(REPLACEMENTS).collect(),
            untried: Vec::new().into_iter(),
        })
    }
}

/// Tries each smaller row in turn, and starts again from any that still fails.
pub(super) struct Shrinking {
    failing: Expression,
    current: Expression,
    items: Vec<TokenClass>,
    untried: std::vec::IntoIter<Expression>,
}

impl Shrinking {
    /// The failing row with its two ends cut, a pair of tokens cut, or a stretch cut or replaced by
    /// a token.
    fn smaller(&self) -> Vec<Expression> {
        let row = &self.failing;
        let mut rows = Vec::new();
        for (start, end) in
            (0..row.len()).flat_map(|start| (start + 1..=row.len()).map(move |end| (start, end)))
        {
            let replaced = |middle: &[TokenClass]| [&row[..start], middle, &row[end..]].concat();
            rows.extend([row[start..end].to_vec(), replaced(&[])]);
            rows.extend(row.get(start + 1..end - 1).map(replaced));
            rows.extend(self.items.iter().map(|&item| replaced(&[item])));
        }
        rows.retain(|smaller| (smaller.len(), smaller) < (row.len(), row));
        rows.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        rows.dedup();
        rows
    }

    fn try_next(&mut self) -> bool {
        let next = self.untried.next();
        let has_next = next.is_some();
        self.current = next.unwrap_or_else(|| self.failing.clone());
        has_next
    }
}

impl ValueTree for Shrinking {
    type Value = Expression;

    fn current(&self) -> Expression {
        self.current.clone()
    }

    fn simplify(&mut self) -> bool {
        self.failing = self.current.clone();
        self.untried = self.smaller().into_iter();
        self.try_next()
    }

    fn complicate(&mut self) -> bool {
        self.try_next()
    }
}
