//! Changed copies of a table, on which the lab tries things.

use super::{Bracket, BracketRule, Category, Cell, Content, Declaration, Rule, Table};

impl Table {
    /// A copy that has an error category, and that category.
    pub(crate) fn with_error_category(&self) -> (Table, Category) {
        let mut copy = self.clone();
        if let Some(error) = self.categories().find(|&category| self.is_error(category)) {
            return (copy, error);
        }
        let mut name = "ERR".to_owned();
        while self.category(&name).is_some() {
            name.push('_');
        }
        let error = Category(self.declarations.len() as u16);
        copy.by_name.insert(name.clone(), error);
        copy.declarations.push(Declaration { name, is_error: true, ..Declaration::default() });
        copy.matrix = vec![Cell::default(); copy.declarations.len().pow(2)];
        for (left, right, cell) in self.cells() {
            copy.set_cell(left, right, Some(cell));
        }
        (copy, error)
    }

    /// A copy whose last brackets hold any item and keep its category, as its own may not.
    pub(crate) fn with_plain_brackets(&self) -> Table {
        let mut copy = self.clone();
        let (mut open, mut close) = ("⟦".to_owned(), "⟧".to_owned());
        while self.source.text().contains(&open) || self.source.text().contains(&close) {
            (open, close) = (open + "⟦", close + "⟧");
        }
        let written =
            Rule { span: Default::default(), line: 0, action: None, message: None }.into();
        let rules = vec![BracketRule { content: Content::AnyItem, result: None, written }];
        copy.brackets.push(Bracket { open, close, action: None, rules });
        copy
    }

    pub(crate) fn set_cell(&mut self, left: Category, right: Category, cell: Option<Cell>) {
        self.matrix[left.index() * self.declarations.len() + right.index()] =
            cell.unwrap_or_default();
    }
}
