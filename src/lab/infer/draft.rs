//! A table in the making, and the facts about one that decide how it reduces.

use std::ops::Not;

use crate::table::{Category, Strength, Table};

/// A cell: the category on the left, and the one on the right.
pub(super) type DraftCell = (Category, Category);

/// A question that a reducer puts to its table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum TableQuery {
    Binds(DraftCell),
    Yields(DraftCell, Category),
    /// Whether the second pair, which stands further right, goes before the first.
    RightWins(DraftCell, DraftCell),
}

/// A question with its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Fact {
    pub question: TableQuery,
    pub answer: bool,
}

impl TableQuery {
    pub(super) fn is(self, answer: bool) -> Fact {
        Fact { question: self, answer }
    }

    pub(super) fn pairs(self) -> [DraftCell; 2] {
        match self {
            TableQuery::Binds(pair) | TableQuery::Yields(pair, _) => [pair, pair],
            TableQuery::RightWins(left, right) => [left, right],
        }
    }
}

impl Not for Fact {
    type Output = Fact;

    fn not(self) -> Fact {
        self.question.is(!self.answer)
    }
}

/// Only the bonds of a table. Its *levels* are strengths, except that some may be empty.
#[derive(Clone, Debug)]
pub(super) struct Draft {
    width: usize,
    /// The level of each pair, or 0, and what it yields.
    cells: Vec<(Strength, Category)>,
    /// Whether each level associates to the right.
    pub is_right: Vec<bool>,
    /// The level that each strength of the original table has become, from 0.
    pub anchors: Vec<Strength>,
}

impl Draft {
    /// The bonds of a table, with its strengths spread over the levels as `anchors` says.
    pub(super) fn of(table: &Table, anchors: Vec<Strength>, is_right: Vec<bool>) -> Draft {
        let width = table.categories().len();
        let cells = vec![(0, Category::default()); width * width];
        let mut draft = Draft { width, cells, is_right, anchors };
        for (left, right, cell) in table.cells() {
            draft.set((left, right), draft.anchors[usize::from(cell.strength)], cell.result);
        }
        draft
    }

    pub(super) fn unchanged(table: &Table) -> Draft {
        let strengths = 0..=table.strongest();
        let is_right = strengths.clone().map(|strength| table.associates_right(strength));
        Draft::of(table, strengths.collect(), is_right.collect())
    }

    pub(super) fn set(&mut self, (left, right): DraftCell, level: Strength, result: Category) {
        self.cells[left.index() * self.width + right.index()] = (level, result);
    }

    pub(super) fn level(&self, (left, right): DraftCell) -> Strength {
        self.cells[left.index() * self.width + right.index()].0
    }

    pub(super) fn result(&self, (left, right): DraftCell) -> Category {
        self.cells[left.index() * self.width + right.index()].1
    }

    pub(super) fn right_wins(&self, left: DraftCell, right: DraftCell) -> bool {
        let (left, right) = (self.level(left), self.level(right));
        right > left || (right == left && self.is_right[usize::from(right)])
    }

    pub(super) fn has(&self, fact: Fact) -> bool {
        fact.answer
            == match fact.question {
                TableQuery::Binds(pair) => self.level(pair) > 0,
                TableQuery::Yields(pair, result) => self.result(pair) == result,
                TableQuery::RightWins(left, right) => self.right_wins(left, right),
            }
    }

    /// The pairs that have a bond.
    pub(super) fn bonds(&self, table: &Table) -> Vec<DraftCell> {
        pairs(table).filter(|&pair| self.level(pair) > 0).collect()
    }

    /// The level that a pair would have if it were as in the original table.
    pub(super) fn home(&self, original: &Table, (left, right): DraftCell) -> Strength {
        self.anchors[usize::from(original.strength(left, right))]
    }

    /// The pairs that are not as they are in the original table.
    pub(super) fn changed(&self, original: &Table) -> Vec<DraftCell> {
        let is_changed = |&pair: &DraftCell| {
            self.level(pair) != self.home(original, pair)
                || original.cell(pair.0, pair.1).is_some_and(|old| old.result != self.result(pair))
        };
        pairs(original).filter(is_changed).collect()
    }

    /// The strengths of the original table that now associate the other way.
    pub(super) fn turned(&self, original: &Table) -> Vec<Strength> {
        let is_right =
            |strength: Strength| self.is_right[usize::from(self.anchors[usize::from(strength)])];
        let strengths = 1..=original.strongest();
        strengths
            .filter(|&strength| is_right(strength) != original.associates_right(strength))
            .collect()
    }

    /// The levels that have a bond or stand for an original strength, the weakest first.
    pub(super) fn levels(&self) -> Vec<Strength> {
        let mut is_used = vec![false; self.is_right.len()];
        for level in self.cells.iter().map(|cell| cell.0).chain(self.anchors.iter().copied()) {
            is_used[usize::from(level)] = true;
        }
        (1..is_used.len() as Strength).filter(|&level| is_used[usize::from(level)]).collect()
    }
}

pub(super) fn pairs(table: &Table) -> impl Iterator<Item = DraftCell> + use<> {
    let categories = table.categories();
    categories.clone().flat_map(move |left| categories.clone().map(move |right| (left, right)))
}

/// What a guard yields. Inference starts by giving its table such a category.
pub(super) fn error_category(table: &Table) -> Category {
    table.categories().find(|&category| table.is_error(category)).unwrap_or_default()
}

/// The cells that move together with a pair, itself among them: if bonds are kept whole, all those
/// of its written bond.
pub(super) fn fellows(table: &Table, pair: DraftCell, keeps_bonds_whole: bool) -> Vec<DraftCell> {
    match table.cell(pair.0, pair.1).filter(|_| keeps_bonds_whole) {
        Some(own) => table
            .cells()
            .filter(|other| other.2.rule == own.rule)
            .map(|other| (other.0, other.1))
            .collect(),
        None => vec![pair],
    }
}
