//! Where a row of items goes wrong, and what could stand there.
//!
//! The pieces that a reduction leaves are a poor guide, since the bonds go on working around a
//! mistake. So this looks at the items as they were written: for the first two that stand side by
//! side in no expression, and otherwise for a place where one more item, or one fewer, mends the row.

use foldhash::HashMap;

use super::{Order, Token, TokenClass, reduce_fragment};
use crate::source::Span;
use crate::table::{BracketId, Category, Table};
use crate::tree::{NodeId, NodeKind, Tree};

/// How many items may be reduced in all, in the search for a mend.
const MAX_WORK: usize = 100_000;

/// A token, or a pair of brackets with their content.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RowItem {
    pub category: Category,
    pub span: Span,
}

/// The gap between two items at which a row goes wrong.
#[derive(Clone, Debug)]
pub(crate) struct Mistake {
    /// `None` at the start of the row.
    pub before: Option<RowItem>,
    /// `None` at its end.
    pub after: Option<RowItem>,
    /// The categories of the tokens that could stand in the gap.
    pub expected: Vec<Category>,
    /// Brackets that could open there.
    pub openers: Vec<BracketId>,
    /// Whether any one of those tokens would mend the whole row.
    pub insertion_mends: bool,
    /// Whether the row is sound without the item after the gap.
    pub removal_mends: bool,
}

/// The items of a statement, or of one pair of brackets.
pub(super) struct ItemRow<'a> {
    table: &'a Table,
    order: Order,
    within: Option<BracketId>,
    items: Vec<RowItem>,
    /// The gaps at which the reduction gave up or made an error. Gap `n` is before item `n`.
    suspects: Vec<usize>,
}

impl<'a> ItemRow<'a> {
    /// The row that was reduced to these pieces.
    pub fn new(
        table: &'a Table,
        order: Order,
        within: Option<BracketId>,
        forest: &Tree,
        pieces: &[NodeId],
    ) -> Self {
        let mut row = ItemRow { table, order, within, items: Vec::new(), suspects: Vec::new() };
        // Each node comes with whether the gap before it is suspect.
        let mut pending: Vec<_> = pieces.iter().rev().map(|&id| (id, id != pieces[0])).collect();
        while let Some((id, is_suspect)) = pending.pop() {
            let node = forest[id];
            if let NodeKind::Bond { left, right, .. } = node.kind {
                pending.extend([(right, table.is_error(node.category)), (left, is_suspect)]);
            } else {
                row.suspects.extend(is_suspect.then_some(row.items.len()));
                row.items.push(RowItem { category: node.category, span: node.span });
            }
        }
        row
    }

    pub fn mistake(&self) -> Option<Mistake> {
        let length = self.items.len();
        let tries = MAX_WORK / ((length + 1) * (self.tokens().count() + 1));
        if let Some((gap, could_follow)) = self.first_impossible_gap() {
            let mended = (tries > 0).then(|| self.mends_at(gap));
            let mut mistake = mended.unwrap_or_else(|| self.unmended(gap));
            if !mistake.insertion_mends {
                mistake.expected =
                    self.tokens().filter(|token| could_follow[token.index()]).collect();
                let could_open = |&bracket: &BracketId| {
                    let contents = self.table.categories().map(Some).chain([None]);
                    contents
                        .filter_map(|content| self.table.enclose(bracket, content))
                        .any(|result| could_follow[result.index()])
                };
                mistake.openers = self.table.brackets().filter(could_open).collect();
            }
            return Some(mistake);
        }
        let likeliest_first =
            self.suspects.iter().copied().chain([length, 0]).chain((1..length).rev());
        // Punctuation makes many a row sound, and is seldom what was meant.
        let mut lesser: Vec<Mistake> = Vec::new();
        for mistake in likeliest_first.take(tries).map(|gap| self.mends_at(gap)) {
            if mistake.expected.iter().any(|&token| !is_punctuation(self.table, token)) {
                return Some(mistake);
            }
            lesser.extend((mistake.insertion_mends || mistake.removal_mends).then_some(mistake));
        }
        lesser.into_iter().min_by_key(|mistake| !mistake.insertion_mends)
    }

    fn tokens(&self) -> impl Iterator<Item = Category> {
        self.table.categories().filter(|&category| {
            !self.table.is_error(category) && !self.table.declaration(category).tokens.is_empty()
        })
    }

    fn unmended(&self, gap: usize) -> Mistake {
        Mistake {
            before: gap.checked_sub(1).map(|before| self.items[before]),
            after: self.items.get(gap).copied(),
            expected: Vec::new(),
            openers: Vec::new(),
            insertion_mends: false,
            removal_mends: false,
        }
    }

    fn mends_at(&self, gap: usize) -> Mistake {
        let (before, after) = self.items.split_at(gap);
        let expected: Vec<Category> =
            self.tokens().filter(|&token| self.is_sound(before, Some(token), after)).collect();
        Mistake {
            insertion_mends: !expected.is_empty(),
            removal_mends: after.get(1..).is_some_and(|rest| self.is_sound(before, None, rest)),
            expected,
            ..self.unmended(gap)
        }
    }

    fn is_sound(&self, before: &[RowItem], between: Option<Category>, after: &[RowItem]) -> bool {
        let category = |item: &RowItem| item.category;
        let tokens: Vec<Token> = (before.iter().map(category).chain(between))
            .chain(after.iter().map(category))
            .map(|category| Token { span: Span::default(), class: TokenClass::Item(category) })
            .collect();
        reduce_fragment(self.table, &tokens, self.order).is_ok_and(|tree| {
            tree.error_node(self.table).is_none() && self.is_whole(tree[tree.root()].category)
        })
    }

    /// Whether the row may be reduced to this category, where it stands.
    fn is_whole(&self, category: Category) -> bool {
        match self.within {
            None => self.table.is_goal(category),
            Some(bracket) => (self.table.enclose(bracket, Some(category)))
                .is_some_and(|result| !self.table.is_error(result)),
        }
    }

    /// The first gap whose two sides meet in no tree, whatever the strengths, and for each category
    /// whether it could come there.
    fn first_impossible_gap(&self) -> Option<(usize, Vec<bool>)> {
        let table = self.table;
        let none = || vec![Vec::new(); table.categories().len()];
        // For each category: what it can be the end of, what it can start with, and bind with.
        let (mut ends, mut starts, mut takes) = (none(), none(), none());
        for (left, right, cell) in table.cells().filter(|cell| !table.is_error(cell.2.result)) {
            ends[right.index()].push(cell.result);
            starts[cell.result.index()].push(left);
            takes[left.index()].push(right);
        }
        // What could follow an item, or the start, and whether the end could.
        let sequel = |before: Option<Category>| {
            let Some(before) = before else {
                let wholes = table.categories().filter(|&category| self.is_whole(category));
                return (reachable(&starts, wholes.collect()), false);
            };
            let is_ended = reachable(&ends, vec![before]);
            let ended = || table.categories().filter(|category| is_ended[category.index()]);
            let taken = ended().flat_map(|category| &takes[category.index()]).copied().collect();
            (reachable(&starts, taken), ended().any(|category| self.is_whole(category)))
        };
        let mut sequels = HashMap::default();
        (0..=self.items.len()).find_map(|gap| {
            let before = gap.checked_sub(1).map(|before| self.items[before].category);
            let (could_follow, could_end) = sequels.entry(before).or_insert_with(|| sequel(before));
            let after = self.items.get(gap);
            let is_possible =
                after.map_or(*could_end, |after| could_follow[after.category.index()]);
            (!is_possible).then(|| (gap, could_follow.clone()))
        })
    }
}

/// Whether a category's role is that of a mark, which is best named by showing it.
pub(super) fn is_punctuation(table: &Table, category: Category) -> bool {
    const MARKS: [&str; 7] = ["strand", "separator", "assign", "guard", "semicolon", "jot", "dot"];
    table.declaration(category).role.as_deref().is_some_and(|role| MARKS.contains(&role))
}

/// For each category, whether the steps lead to it from one of the first.
fn reachable(steps: &[Vec<Category>], mut pending: Vec<Category>) -> Vec<bool> {
    let mut is_reached = vec![false; steps.len()];
    while let Some(category) = pending.pop() {
        if !std::mem::replace(&mut is_reached[category.index()], true) {
            pending.extend(&steps[category.index()]);
        }
    }
    is_reached
}
