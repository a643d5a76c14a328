//! A short expression that shows what a bond does.

use std::rc::Rc;

use crate::reduce::{Token, TokenClass, reduce_fragment};
use crate::source::{Source, Span};
use crate::table::{Category, RuleId, Table};
use crate::tree::{MAX_CELLS, NodeKind, Tree, TreeFormat, View};

/// The shortest row of a category may not survive beside some neighbour, where another would.
const ROWS_PER_CATEGORY: usize = 3;
const MAX_TOKENS: usize = 16;
/// How many rows may be reduced in all, so that a huge table cannot hold up the editor.
const MAX_TRIALS: usize = 20_000;

type ClassRow = Vec<TokenClass>;

/// The text and the drawing of an expression whose last step is `rule`, if one is found.
pub(super) fn example_of(table: &Table, rule: RuleId) -> Option<(String, String)> {
    let mut search = ExampleSearch { table, rows: leaves(table), trials: 0 };
    let cells: Vec<_> = table.cells().collect();
    loop {
        let own = cells.iter().filter(|(_, _, cell)| cell.rule == rule);
        let found = own.filter_map(|&(left, right, _)| search.joined(left, right));
        if let Some(row) = found.min_by_key(Vec::len) {
            return draw(table, &row);
        }
        let mut has_grown = false;
        for &(left, right, cell) in &cells {
            if search.rows[cell.result.index()].len() < ROWS_PER_CATEGORY
                && let Some(row) = search.joined(left, right)
            {
                has_grown |= search.add(cell.result, row);
            }
        }
        if !search.enclose() && !has_grown {
            return None;
        }
    }
}

struct ExampleSearch<'a> {
    table: &'a Table,
    /// For each category, a few rows that reduce to it.
    rows: Vec<Vec<ClassRow>>,
    trials: usize,
}

impl ExampleSearch<'_> {
    /// A row of each category, side by side, that the reducer does bind by their own cell.
    fn joined(&mut self, left: Category, right: Category) -> Option<ClassRow> {
        for first in &self.rows[left.index()] {
            for second in &self.rows[right.index()] {
                self.trials += 1;
                let row = [&first[..], second].concat();
                if self.trials > MAX_TRIALS || row.len() > MAX_TOKENS {
                    continue;
                }
                let tokens = row.iter().map(|&class| Token { span: Span::default(), class });
                let tree = reduce_fragment(self.table, &Vec::from_iter(tokens), self.table.order());
                if tree.is_ok_and(|tree| last_pair(&tree) == Some((left, right))) {
                    return Some(row);
                }
            }
        }
        None
    }

    /// Gives a row to each category that has none, and that brackets can make.
    fn enclose(&mut self) -> bool {
        let (table, mut has_grown) = (self.table, false);
        for bracket in table.brackets() {
            for content in table.categories().map(Some).chain([None]) {
                let inside = match content {
                    Some(category) => self.rows[category.index()].first().cloned(),
                    None => Some(Vec::new()),
                };
                if let Some((result, inside)) = table.enclose(bracket, content).zip(inside)
                    && self.rows[result.index()].is_empty()
                {
                    let (open, close) = (TokenClass::Open(bracket), TokenClass::Close(bracket));
                    has_grown |= self.add(result, [&[open][..], &inside, &[close]].concat());
                }
            }
        }
        has_grown
    }

    fn add(&mut self, category: Category, row: ClassRow) -> bool {
        let rows = &mut self.rows[category.index()];
        let is_new = !rows.contains(&row);
        if is_new {
            rows.insert(rows.partition_point(|own| own.len() <= row.len()), row);
        }
        is_new
    }
}

fn leaves(table: &Table) -> Vec<Vec<ClassRow>> {
    let has_token = |&category: &Category| !table.declaration(category).tokens.is_empty();
    let leaf = |category| Some(category).filter(has_token).map(|it| vec![TokenClass::Item(it)]);
    table.categories().map(|category| Vec::from_iter(leaf(category))).collect()
}

fn last_pair(tree: &Tree) -> Option<(Category, Category)> {
    match tree[tree.root()].kind {
        NodeKind::Bond { left, right, .. } => Some((tree[left].category, tree[right].category)),
        NodeKind::Leaf { .. } | NodeKind::Bracket { .. } => None,
    }
}

/// Each use of a category takes its next token, since `a + b` is easier to follow than `a + a`.
fn draw(table: &Table, row: &[TokenClass]) -> Option<(String, String)> {
    let (mut text, mut tokens) = (String::new(), Vec::new());
    for (index, &class) in row.iter().enumerate() {
        let spelling = match class {
            TokenClass::Item(category) => {
                let uses = row[..index].iter().filter(|&&earlier| earlier == class).count();
                table.declaration(category).tokens.iter().cycle().nth(uses)?
            }
            TokenClass::Open(bracket) => &table[bracket].open,
            TokenClass::Close(bracket) => &table[bracket].close,
        };
        tokens.push(Token { span: Span::new(text.len(), text.len() + spelling.len()), class });
        text.extend([spelling, " "]);
    }
    let source = Rc::new(Source::new("", text.trim_end()));
    let tree = reduce_fragment(table, &tokens, table.order()).ok()?;
    let drawing = View::new(table, &source, &tokens, Ok(&tree)).render(TreeFormat::Box, MAX_CELLS);
    Some((source.text().to_owned(), drawing.ok()?))
}
