//! What the names in a table stand for: a category, or a macro's list of them.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::Category;
use super::advice::unknown_category;
use super::syntax::{List, Mistakes, TableDocument, TableWord};
use crate::source::{Diagnostic, composed, excerpt};

/// How many names and pairs a table may expand to in all, since macros can double at each step.
const MAX_EXPANSION: usize = 4_000_000;

pub(super) struct DeclaredNames<'a> {
    meanings: HashMap<Cow<'a, str>, Meaning>,
    /// The names in the order of the file, so that suggestions do not depend on hashing.
    known: Vec<&'a str>,
    /// The category of each token, which may be named in its place by mistake.
    owners: HashMap<String, &'a str>,
    /// `None` once the table has been refused for its size.
    allowance: Option<usize>,
}

enum Meaning {
    Categories(Vec<Category>),
    /// A macro, by its index, that has not been reached yet.
    Waiting(usize),
    Expanding,
    /// A macro whose mistake has been reported.
    Faulty,
}

impl<'a> DeclaredNames<'a> {
    /// Expands every macro, given the categories in the order of their numbers.
    pub(super) fn new(
        categories: &[TableWord<'a>],
        document: &TableDocument<'a>,
        mistakes: &mut Mistakes<'_>,
    ) -> Self {
        let owners = document
            .tokens
            .iter()
            .rev()
            .flat_map(|(name, tokens)| tokens.iter().map(|token| (token.clone(), name.text)));
        let mut names = DeclaredNames {
            owners: owners.collect(),
            meanings: HashMap::default(),
            known: Vec::new(),
            allowance: Some(MAX_EXPANSION),
        };
        for (index, name) in categories.iter().enumerate() {
            names.define(*name, Meaning::Categories(vec![Category(index as u16)]), mistakes);
        }
        for (index, (name, _)) in document.macros.iter().enumerate() {
            names.define(*name, Meaning::Waiting(index), mistakes);
        }
        for (name, _) in &document.macros {
            names.expand_macro(*name, document, mistakes);
        }
        names
    }

    fn define(&mut self, name: TableWord<'a>, meaning: Meaning, mistakes: &mut Mistakes<'_>) {
        if let Entry::Vacant(entry) = self.meanings.entry(composed(name.text)) {
            entry.insert(meaning);
            self.known.push(name.text);
        } else {
            mistakes.report(
                name.span,
                Diagnostic::new(format!("`{}` is already defined", excerpt(name.text))),
            );
        }
    }

    /// Expands a macro after those that it uses, depth first.
    fn expand_macro(
        &mut self,
        name: TableWord<'a>,
        document: &TableDocument<'a>,
        mistakes: &mut Mistakes<'_>,
    ) {
        enum AliasVisit<'a> {
            Enter(TableWord<'a>),
            Leave(usize),
        }
        let mut steps = vec![AliasVisit::Enter(name)];
        while let Some(step) = steps.pop() {
            match step {
                AliasVisit::Enter(name) => {
                    if let Some(meaning) = self.meanings.get_mut(&composed(name.text))
                        && let Meaning::Waiting(index) = *meaning
                    {
                        *meaning = Meaning::Expanding;
                        steps.push(AliasVisit::Leave(index));
                        steps.extend(
                            document.macros[index]
                                .1
                                .names
                                .iter()
                                .map(|&used| AliasVisit::Enter(used)),
                        );
                    }
                }
                AliasVisit::Leave(index) => {
                    let (name, list) = &document.macros[index];
                    let meaning =
                        self.expand(list, mistakes).map_or(Meaning::Faulty, Meaning::Categories);
                    self.meanings.insert(composed(name.text), meaning);
                }
            }
        }
    }

    /// The categories of a list, in order and with repeats; `None` after a mistake.
    pub(super) fn expand(
        &mut self,
        list: &List<'a>,
        mistakes: &mut Mistakes<'_>,
    ) -> Option<Vec<Category>> {
        let mut categories = Some(Vec::new());
        for &name in &list.names {
            self.allowance?;
            let found = self.look_up(name, mistakes).map(<[Category]>::to_vec);
            self.spend(found.as_ref().map_or(0, Vec::len), list.whole, mistakes)?;
            match (&mut categories, found) {
                (Some(categories), Some(found)) => categories.extend(found),
                _ => categories = None,
            }
        }
        categories
    }

    /// The one category that a name stands for.
    pub(super) fn single(
        &self,
        name: TableWord<'a>,
        mistakes: &mut Mistakes<'_>,
    ) -> Option<Category> {
        match *self.look_up(name, mistakes)? {
            [category] => Some(category),
            _ => {
                let message = format!(
                    "`{}` stands for several categories, where one is needed",
                    excerpt(name.text)
                );
                mistakes.report(name.span, Diagnostic::new(message));
                None
            }
        }
    }

    fn look_up(&self, name: TableWord<'a>, mistakes: &mut Mistakes<'_>) -> Option<&[Category]> {
        let mistake = match self.meanings.get(&composed(name.text)) {
            Some(Meaning::Categories(categories)) => return Some(categories),
            Some(Meaning::Faulty) => return None,
            _ if mistakes.is_full() => return None,
            Some(_) => Diagnostic::new(format!(
                "macro cycle: `{}` is defined in terms of itself",
                excerpt(name.text)
            )),
            None => unknown_category(name.text, &self.known, self.owners.get(name.text).copied()),
        };
        mistakes.report(name.span, mistake);
        None
    }

    /// Counts `amount` against the limit on expansion, before that much is allocated.
    pub(super) fn spend(
        &mut self,
        amount: usize,
        place: TableWord<'a>,
        mistakes: &mut Mistakes<'_>,
    ) -> Option<()> {
        self.allowance = self.allowance?.checked_sub(amount);
        if self.allowance.is_none() {
            let message = format!("the table expands to more than {MAX_EXPANSION} names and pairs");
            mistakes.report(
                place.span,
                Diagnostic::new(message).help("look for macros that repeat one another"),
            );
        }
        self.allowance.map(drop)
    }
}
