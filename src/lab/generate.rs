//! Random well-formed expressions of a given size, which counts tokens.

use super::grammar::{Grammar, unspelled};
use crate::reduce::{Order, TokenClass, reduce_fragment};
use crate::source::Diagnostic;
use crate::table::{BracketId, Category, Table};

/// Time and memory grow with the square of the size.
pub(crate) const MAX_SIZE: u16 = 1000;

pub(super) type Expression = Vec<TokenClass>;

/// Builds an expression of each category and each size in turn, out of smaller ones.
pub(crate) struct Generator<'a> {
    grammar: &'a Grammar<'a>,
    order: Order,
    random: fastrand::Rng,
    /// Whether to add brackets that do nothing but make up the size, like those of `((a))`.
    may_pad: bool,
    /// For each category, the pairs that bind to make it.
    bonds: Vec<Vec<(Category, Category)>>,
    /// For each category, the brackets that make it, with what they hold.
    enclosures: Vec<Vec<(BracketId, Option<Category>)>>,
}

/// For each size from 0 and each category, an expression if one was found.
type Stock = Vec<Vec<Option<Expression>>>;

impl<'a> Generator<'a> {
    pub(crate) fn new(grammar: &'a Grammar<'a>, order: Order, seed: u64) -> Self {
        let table = grammar.table;
        let mut bonds = vec![Vec::new(); table.categories().len()];
        for (left, right, cell) in table.cells() {
            bonds[cell.result.index()].push((left, right));
        }
        let mut enclosures = vec![Vec::new(); table.categories().len()];
        for (bracket, content, result) in enclosures_of(grammar) {
            enclosures[result.index()].push((bracket, content));
        }
        Generator {
            grammar,
            order,
            random: fastrand::Rng::with_seed(seed),
            may_pad: false,
            bonds,
            enclosures,
        }
    }

    /// The text of an expression with this many tokens, of the given category or else of any goal.
    pub(crate) fn text(
        &mut self,
        category: Option<Category>,
        size: usize,
    ) -> Result<String, Diagnostic> {
        const ATTEMPTS: usize = 8;
        let table = self.grammar.table;
        // A table that names no goals is taken to be about its first category.
        let preferred = category.or(table.categories().next().filter(|_| !table.has_goals()));
        let plans = [(preferred, false), (category, false), (category, true)];
        let attempt = |(category, may_pad)| {
            self.may_pad = may_pad;
            (0..ATTEMPTS).find_map(|_| self.expression(category, size))
        };
        let Some(expression) = plans.into_iter().find_map(attempt) else {
            let of = category
                .map(|category| format!(" of category {}", table.category_name(category)))
                .unwrap_or_default();
            return Err(Diagnostic::new(format!(
                "found no expression{of} with {}",
                super::counted(size, "token")
            ))
            .help(
                "try another `--size`; `gerth check` names the categories that nothing produces",
            ));
        };
        let spellings = expression.iter().map(|&class| self.grammar.spellings(class));
        let words: Vec<&str> = spellings.filter_map(|all| self.random.choice(all)).collect();
        Ok(self
            .grammar
            .join(&words, &expression)
            .unwrap_or_else(|| self.grammar.spell(&expression)))
    }

    /// An expression of each goal and each size up to the given one, where there is one.
    pub(super) fn batch(&mut self, max_size: usize) -> Vec<Expression> {
        let table = self.grammar.table;
        let entries = self
            .stock(max_size)
            .into_iter()
            .flat_map(|expressions| table.categories().zip(expressions));
        entries
            .filter_map(|(category, expression)| expression.filter(|_| table.is_goal(category)))
            .collect()
    }

    fn expression(&mut self, category: Option<Category>, size: usize) -> Option<Expression> {
        let table = self.grammar.table;
        let stock = self.stock(size - 1);
        let mut wanted: Vec<Category> =
            table.categories().filter(|&found| is_wanted(table, category, found)).collect();
        self.random.shuffle(&mut wanted);
        wanted.into_iter().find_map(|category| self.build(category, &stock))
    }

    fn stock(&mut self, max_size: usize) -> Stock {
        let categories = self.grammar.table.categories();
        let mut stock: Stock = vec![vec![None; categories.len()]];
        for _ in 0..max_size {
            stock.push(categories.clone().map(|category| self.build(category, &stock)).collect());
        }
        stock
    }

    /// An expression that is one token longer than the longest in stock.
    fn build(&mut self, category: Category, stock: &Stock) -> Option<Expression> {
        /// Brackets come first once in this many times; otherwise they are a last resort.
        const BRACKET_ODDS: u8 = 6;
        let table = self.grammar.table;
        if table.is_error(category) {
            None
        } else if stock.len() == 1 {
            (!table.declaration(category).tokens.is_empty())
                .then(|| vec![TokenClass::Item(category)])
        } else if self.random.u8(..BRACKET_ODDS) == 0 {
            self.enclosed(category, stock).or_else(|| self.bonded(category, stock))
        } else {
            self.bonded(category, stock).or_else(|| self.enclosed(category, stock))
        }
    }

    fn bonded(&mut self, category: Category, stock: &Stock) -> Option<Expression> {
        const ATTEMPTS: usize = 12;
        let (size, bonds) = (stock.len(), &self.bonds[category.index()]);
        for _ in 0..ATTEMPTS {
            let &(left, right) = self.random.choice(bonds)?;
            let start = self.random.usize(..size);
            let mut splits =
                (0..size).map(|offset| (start + offset) % size).filter(|&split| split > 0);
            let parts = splits.find_map(|split| {
                stock[split][left.index()]
                    .as_deref()
                    .zip(stock[size - split][right.index()].as_deref())
            });
            let joined = parts.map(|(left, right)| [left, right].concat());
            if joined.as_ref().is_some_and(|joined| {
                category_of(self.grammar.table, joined, self.order) == Some(category)
            }) {
                return joined;
            }
        }
        None
    }

    fn enclosed(&mut self, category: Category, stock: &Stock) -> Option<Expression> {
        let inside = stock.len() - 2;
        let fitting =
            self.enclosures[category.index()].iter().filter_map(
                |&(bracket, content)| match content {
                    Some(content) => {
                        let held = stock[inside][content.index()].as_deref()?;
                        let is_padding = content == category && is_one_item(held);
                        (self.may_pad || !is_padding).then_some((bracket, held))
                    }
                    None => (inside == 0).then_some((bracket, &[][..])),
                },
            );
        let (bracket, content) = self.random.choice(fitting.collect::<Vec<_>>())?;
        Some([&[TokenClass::Open(bracket)], content, &[TokenClass::Close(bracket)]].concat())
    }
}

/// Whether it is one token, or one pair of brackets with their content.
fn is_one_item(expression: &[TokenClass]) -> bool {
    let mut depth = 0;
    let first_at_top = expression.iter().position(|class| {
        depth += i32::from(matches!(class, TokenClass::Open(_)))
            - i32::from(matches!(class, TokenClass::Close(_)));
        depth == 0
    });
    first_at_top == Some(expression.len() - 1)
}

pub(super) fn is_wanted(table: &Table, wanted: Option<Category>, found: Category) -> bool {
    wanted.map_or(table.is_goal(found), |wanted| wanted == found)
}

/// Each way that brackets yield a category which is not an error: bracket, content and result.
pub(super) fn enclosures_of(grammar: &Grammar<'_>) -> Vec<(BracketId, Option<Category>, Category)> {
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
