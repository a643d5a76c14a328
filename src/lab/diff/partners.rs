//! Which category of each of two tables stands for which of the other.

use crate::lab::alphabet::{Alphabet, Matching};
use crate::reduce::TokenClass;
use crate::table::{Category, Cell, Table};

pub(super) struct Partners<'a> {
    pub tables: [&'a Table; 2],
    /// For each side and each of its categories, the partner on the other side.
    pub of: [Vec<Option<Category>>; 2],
}

impl<'a> Partners<'a> {
    /// Pairs categories by name or by their tokens, and then the results of pairs that are paired.
    pub fn new(tables: [&'a Table; 2], alphabet: &Alphabet<'_>, matching: Matching) -> Self {
        let mut partners =
            Partners { tables, of: tables.map(|table| vec![None; table.categories().len()]) };
        let namesakes = || {
            tables[0]
                .categories()
                .filter_map(|own| Some([own, tables[1].category(tables[0].category_name(own))?]))
        };
        if matching == Matching::Tokens {
            namesakes().for_each(|pair| _ = partners.join(pair));
        }
        for symbol in &alphabet.symbols {
            match symbol.classes {
                [Some(TokenClass::Item(first)), Some(TokenClass::Item(second))] => {
                    _ = partners.join([first, second])
                }
                [Some(TokenClass::Open(first)), Some(TokenClass::Open(second))] => {
                    if let [Some(first), Some(second)] =
                        [tables[0].enclose(first, None), tables[1].enclose(second, None)]
                    {
                        partners.join([first, second]);
                    }
                }
                _ => {}
            }
        }
        loop {
            let results: Vec<[Category; 2]> =
                partners.common_cells().map(|cells| cells.map(|cell| cell.result)).collect();
            if results.into_iter().filter(|&pair| partners.join(pair)).count() == 0 {
                return partners;
            }
        }
    }

    /// Pairs two categories if both are free, and if both are errors or neither is.
    fn join(&mut self, [first, second]: [Category; 2]) -> bool {
        let are_free = self.of[0][first.index()].is_none() && self.of[1][second.index()].is_none();
        let can_join =
            are_free && self.tables[0].is_error(first) == self.tables[1].is_error(second);
        if can_join {
            (self.of[0][first.index()], self.of[1][second.index()]) = (Some(second), Some(first));
        }
        can_join
    }

    pub fn pairs(&self) -> impl Iterator<Item = [Category; 2]> {
        self.tables[0].categories().filter_map(|own| Some([own, self.of[0][own.index()]?]))
    }

    /// The other table's cell for a pair: `None` if it lacks the categories, `Some(None)` if it
    /// lacks the bond.
    pub fn counterpart(
        &self,
        side: usize,
        left: Category,
        right: Category,
    ) -> Option<Option<Cell>> {
        Some(
            self.tables[1 - side].cell(self.of[side][left.index()]?, self.of[side][right.index()]?),
        )
    }

    pub fn common_cells(&self) -> impl Iterator<Item = [Cell; 2]> {
        self.tables[0]
            .cells()
            .filter_map(|(left, right, cell)| Some([cell, self.counterpart(0, left, right)??]))
    }

    pub fn name(&self, side: usize, category: Category) -> String {
        match self.of[side][category.index()].filter(|_| side == 1) {
            Some(partner) => self.tables[0].category_name(partner).to_owned(),
            None => self.tables[side].category_name(category).to_owned(),
        }
    }
}
