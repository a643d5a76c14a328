//! Categories that no expression can tell apart, so that a search need try only one of them.

use std::hash::Hash;

use foldhash::HashMap;

use crate::table::{Category, Table};

pub(super) struct Classes {
    /// For each category, the first that behaves like it.
    leaders: Vec<Category>,
}

impl Classes {
    /// Splits classes until their members bind alike with every neighbour, into results of one
    /// class.
    pub(super) fn of(table: &Table) -> Classes {
        Classes::keeping_apart(table, false)
    }

    /// The same, and perhaps until their bonds have the same actions too.
    pub(super) fn keeping_apart(table: &Table, actions: bool) -> Classes {
        /// Refinement is cubic at worst. A larger table is searched category by category.
        const MAX_CATEGORIES: usize = 200;
        if table.categories().len() > MAX_CATEGORIES {
            return Classes { leaders: table.categories().collect() };
        }
        let mut classes =
            Classes::by(table, |category| (table.is_error(category), table.is_goal(category)));
        loop {
            let refined =
                Classes::by(table, |category| classes.behaviour(table, category, actions));
            if refined.leaders == classes.leaders {
                return classes;
            }
            classes = refined;
        }
    }

    pub(super) fn leader(&self, category: Category) -> Category {
        self.leaders[category.index()]
    }

    /// A class as a dotted list.
    pub(super) fn name(&self, table: &Table, leader: Category) -> String {
        let members = table.categories().filter(|&category| self.leader(category) == leader);
        members.map(|member| table.category_name(member)).collect::<Vec<_>>().join(".")
    }

    fn by<Key: Hash + Eq>(table: &Table, key: impl Fn(Category) -> Key) -> Classes {
        let mut leaders = HashMap::default();
        Classes {
            leaders: table
                .categories()
                .map(|category| *leaders.entry(key(category)).or_insert(category))
                .collect(),
        }
    }

    fn behaviour<'t>(
        &self,
        table: &'t Table,
        category: Category,
        actions: bool,
    ) -> impl Hash + Eq + use<'t> {
        let pair = |left, right| {
            let cell = table.cell(left, right).map(|cell| {
                (
                    cell.strength,
                    self.leader(cell.result),
                    table.action(cell.rule).filter(|_| actions),
                )
            });
            (cell, table.is_intended(left, right))
        };
        let bonds: Vec<_> = table
            .categories()
            .map(|other| (pair(category, other), pair(other, category)))
            .collect();
        let enclosed =
            |bracket| table.enclose(bracket, Some(category)).map(|result| self.leader(result));
        (self.leader(category), bonds, table.brackets().map(enclosed).collect::<Vec<_>>())
    }
}
