//! Reducing with a draft, while noting each fact that the outcome rests on.
//!
//! Any table that has the same facts does the same. So if the outcome is wrong, a table that is
//! right must lack one of them.

use super::draft::{Draft, DraftCell, Fact, TableQuery};
use super::example::TokenRange;
use crate::lab::context_free::cross;
use crate::reduce::{Order, TokenClass};
use crate::table::{Category, Table};

#[derive(Clone, Debug)]
pub(super) struct TrialItem {
    pub category: Category,
    pub tokens: TokenRange,
}

pub(super) struct Trial<'a> {
    table: &'a Table,
    draft: &'a Draft,
    /// The trial ends as soon as one of these can no longer become a node.
    required: &'a [TokenRange],
    /// In the order of asking, with repeats.
    pub facts: Vec<Fact>,
    /// What each bond made.
    pub made: Vec<TrialItem>,
    pub is_accepted: bool,
}

impl<'a> Trial<'a> {
    pub(super) fn run(
        table: &'a Table,
        draft: &'a Draft,
        order: Order,
        tokens: &[TokenClass],
        required: &'a [TokenRange],
    ) -> Self {
        let mut trial = Trial {
            table,
            draft,
            required,
            facts: Vec::new(),
            made: Vec::new(),
            is_accepted: false,
        };
        trial.is_accepted = trial.root(tokens, order).is_some_and(|root| table.is_goal(root));
        trial
    }

    /// Whether two trials of one text both refuse it, or both group it the same way.
    pub(super) fn agrees(&self, other: &Trial<'_>) -> bool {
        self.is_accepted == other.is_accepted
            && (!self.is_accepted || self.made.iter().all(|item| other.has(&item.tokens)))
    }

    pub(super) fn has(&self, group: &TokenRange) -> bool {
        self.made.iter().any(|item| item.tokens == *group)
    }

    fn root(&mut self, tokens: &[TokenClass], order: Order) -> Option<Category> {
        let (mut row, mut outer) = (Vec::new(), Vec::new());
        for (position, &class) in tokens.iter().enumerate() {
            let (category, start) = match class {
                TokenClass::Item(category) => (category, position),
                TokenClass::Open(bracket) => {
                    outer.push((bracket, position, std::mem::take(&mut row)));
                    continue;
                }
                TokenClass::Close(closer) => {
                    let (bracket, start, around) = outer
                        .pop_if(|open| self.table[open.0].close == self.table[closer].close)?;
                    let inside = std::mem::replace(&mut row, around);
                    let content =
                        if inside.is_empty() { None } else { Some(self.row(inside, order)?) };
                    (self.table.enclose(bracket, content)?, start)
                }
            };
            if self.table.is_error(category) {
                return None;
            }
            row.push(TrialItem { category, tokens: start..position + 1 });
        }
        if outer.is_empty() && !row.is_empty() { self.row(row, order) } else { None }
    }

    fn row(&mut self, mut row: Vec<TrialItem>, order: Order) -> Option<Category> {
        match order {
            Order::Scan => self.scan(&mut row)?,
            Order::Strongest => self.strongest(&mut row)?,
        }
        (row.len() == 1).then(|| row[0].category)
    }

    fn scan(&mut self, row: &mut Vec<TrialItem>) -> Option<()> {
        let mut here = row.len() - 1;
        loop {
            let binds = here + 1 < row.len()
                && self.ask(match here.checked_sub(1) {
                    Some(left) => TableQuery::RightWins(pair(row, left), pair(row, here)),
                    None => TableQuery::Binds(pair(row, here)),
                });
            if binds {
                self.bind(row, here)?;
                continue;
            }
            // An item that the scan has left behind never takes its right neighbour.
            let (TokenRange { start, end }, last) =
                (row[here].tokens.clone(), row[row.len() - 1].tokens.end);
            let is_cut_short =
                |group: &TokenRange| group.start == start && end < group.end && group.end <= last;
            if self.required.iter().any(is_cut_short) {
                return None;
            }
            match here.checked_sub(1) {
                Some(left) => here = left,
                None => return Some(()),
            }
        }
    }

    fn strongest(&mut self, row: &mut Vec<TrialItem>) -> Option<()> {
        while row.len() > 1 {
            let pairs: Vec<DraftCell> = (0..row.len() - 1).map(|gap| pair(row, gap)).collect();
            let best = strongest(self.draft, &pairs);
            if self.draft.level(pairs[best]) == 0 {
                self.facts.extend(pairs.iter().map(|&pair| TableQuery::Binds(pair).is(false)));
                return None;
            }
            let before =
                pairs[..best].iter().map(|&left| TableQuery::RightWins(left, pairs[best]).is(true));
            let after = pairs[best + 1..]
                .iter()
                .map(|&right| TableQuery::RightWins(pairs[best], right).is(false));
            self.facts.extend(before.chain(after));
            self.ask(TableQuery::Binds(pairs[best]));
            self.bind(row, best)?;
        }
        Some(())
    }

    fn bind(&mut self, row: &mut Vec<TrialItem>, left: usize) -> Option<()> {
        let (pair, tokens) = (pair(row, left), row[left].tokens.start..row[left + 1].tokens.end);
        if self.required.iter().any(|group| cross(group, &tokens)) {
            return None;
        }
        let category = self.draft.result(pair);
        self.ask(TableQuery::Yields(pair, category));
        row.remove(left + 1);
        row[left] = TrialItem { category, tokens };
        self.made.push(row[left].clone());
        (!self.table.is_error(category)).then_some(())
    }

    fn ask(&mut self, question: TableQuery) -> bool {
        let answer = self.draft.has(question.is(true));
        self.facts.push(question.is(answer));
        answer
    }
}

fn pair(row: &[TrialItem], left: usize) -> DraftCell {
    (row[left].category, row[left + 1].category)
}

/// Which of some pairs, given from the left, goes first.
pub(super) fn strongest(draft: &Draft, pairs: &[DraftCell]) -> usize {
    (1..pairs.len())
        .fold(0, |best, gap| if draft.right_wins(pairs[best], pairs[gap]) { gap } else { best })
}
