//! A smallest set of examples that no table meets, and the reason.

use std::fmt;

use serde::Serialize;

use super::draft::{Fact, TableQuery};
use super::search::{TableSearch, Taught};
use super::solver::Exhausted;
use crate::source::Source;
use crate::table::Table;

/// Why there is no table.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Conflict {
    /// The file of examples.
    pub file: String,
    pub order: &'static str,
    /// In the order of the file.
    pub examples: Vec<Culprit>,
    /// Whether it is proved that no smaller set conflicts.
    pub smallest: bool,
    pub reason: String,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Culprit {
    pub line: usize,
    pub text: String,
    /// What it asks of the table, as far as that bears on the conflict.
    pub needs: Vec<String>,
}

/// Narrows down some examples that conflict, with so many steps for each stage.
pub(super) fn explain(
    search: &mut TableSearch<'_>,
    mut blamed: Vec<usize>,
    source: &Source,
    steps: u64,
) -> Conflict {
    /// More lessons than this are a search through cases, and no explanation.
    const READABLE: usize = 16;
    search.budget.refill(steps);
    let smallest = shrink(search, &mut blamed).and_then(|()| undercut(search, &mut blamed)).is_ok();
    search.budget.refill(steps);
    let lessons = search.essential(search.lessons_of(&blamed)).ok();
    let lessons = lessons.filter(|lessons| lessons.len() <= READABLE).unwrap_or_default();
    let lessons: Vec<&Taught> = lessons.into_iter().map(|index| &search.taught[index]).collect();
    let culprit = |&index: &usize| {
        let own = lessons.iter().filter(|taught| taught.by == [index] && !taught.lesson.is_empty());
        let need = |taught: &&Taught| {
            let facts = taught.lesson.iter().map(|&fact| describe(fact, search.original));
            facts.collect::<Vec<_>>().join(", or ")
        };
        let example = &search.examples[index];
        Culprit {
            line: example.line,
            text: source.slice(example.span).to_owned(),
            needs: own.map(need).collect(),
        }
    };
    let mut examples: Vec<Culprit> = blamed.iter().map(culprit).collect();
    examples.sort_by_key(|culprit| culprit.line);
    let (file, order) = (source.name().to_owned(), search.order.name());
    Conflict { file, order, examples, smallest, reason: reason(&lessons).to_owned() }
}

/// Drops each example that the conflict can do without, the longest first.
fn shrink(search: &mut TableSearch<'_>, blamed: &mut Vec<usize>) -> Result<(), Exhausted> {
    for spared in blamed.clone().into_iter().rev() {
        let others: Vec<usize> = blamed.iter().copied().filter(|&other| other != spared).collect();
        if others.len() < blamed.len()
            && let Err(fewer) = search.decide(&others)?
        {
            *blamed = fewer;
        }
    }
    Ok(())
}

/// Looks for a smaller conflict among all the examples.
///
/// If a table meets all but some examples, every conflict includes one of those. So only sets that
/// touch each such remainder need be tried, and each that turns out to be sound gives a new one.
fn undercut(search: &mut TableSearch<'_>, blamed: &mut Vec<usize>) -> Result<(), Exhausted> {
    let mut remainders: Vec<Vec<usize>> = Vec::new();
    let mut size = 0;
    while size < blamed.len() {
        let mut chosen = Vec::new();
        if !touch_all(search, &remainders, size, &mut chosen)? {
            size += 1;
            continue;
        }
        let (mut met, mut remainder) = (search.everything(), Vec::new());
        while let Err(conflict) = search.decide(&met)? {
            let Some(&dropped) = conflict.iter().rev().find(|example| !chosen.contains(example))
            else {
                *blamed = conflict;
                return Ok(());
            };
            met.retain(|&example| example != dropped);
            remainder.push(dropped);
        }
        remainder.sort_unstable();
        remainders.push(remainder);
    }
    Ok(())
}

/// Adds up to `room` examples to `chosen` so that it has one of each set, if that can be done.
fn touch_all(
    search: &TableSearch<'_>,
    sets: &[Vec<usize>],
    room: usize,
    chosen: &mut Vec<usize>,
) -> Result<bool, Exhausted> {
    search.budget.spend(sets.len() + 1)?;
    let untouched = sets.iter().filter(|set| !set.iter().any(|example| chosen.contains(example)));
    let Some(set) = untouched.min_by_key(|set| set.len()) else { return Ok(true) };
    for &example in set.iter().filter(|_| room > 0) {
        chosen.push(example);
        if touch_all(search, sets, room - 1, chosen)? {
            return Ok(true);
        }
        chosen.pop();
    }
    Ok(false)
}

fn describe(Fact { question, answer }: Fact, table: &Table) -> String {
    let [one, other] = question.pairs().map(|(left, right)| table.pair_name(left, right));
    match (question, answer) {
        (TableQuery::Binds(_), true) => format!("{one} to have a bond"),
        (TableQuery::Binds(_), false) => format!("{one} to have no bond"),
        (TableQuery::Yields(_, result), true) => {
            format!("{one} to yield {}", table.category_name(result))
        }
        (TableQuery::Yields(_, result), false) => {
            format!("{one} not to yield {}", table.category_name(result))
        }
        (TableQuery::RightWins(..), true) if one == other => {
            format!("{one} to group from the right")
        }
        (TableQuery::RightWins(..), false) if one == other => {
            format!("{one} to group from the left")
        }
        (TableQuery::RightWins(..), true) => format!("{other} to go before the {one} on its left"),
        (TableQuery::RightWins(..), false) => {
            format!("{one} to go before the {other} on its right")
        }
    }
}

fn reason(lessons: &[&Taught]) -> &'static str {
    let are_all = |test: fn(&TableQuery) -> bool| {
        lessons.iter().all(|taught| matches!(&taught.lesson[..], [only] if test(&only.question)))
    };
    match lessons {
        [] => "Every choice of strengths and results for their pairs fails one of them.",
        [Taught { by, lesson }] if lesson.is_empty() && by.len() == 2 => {
            "Their tokens have the same categories in the same order, so no table can tell them apart."
        }
        [Taught { lesson, .. }] if lesson.is_empty() => {
            "No bond has a say in it: the table's tokens, brackets and goals decide it."
        }
        _ if are_all(|question| matches!(question, TableQuery::Yields(..))) => {
            "A pair can yield only one category."
        }
        _ if are_all(|question| matches!(question, TableQuery::RightWins(..))) => {
            "These needs go round in a circle. Only equal strengths could meet them, and one strength cannot group both ways."
        }
        _ => "No choice of bonds meets all these needs.",
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let which = match self.examples.len() {
            1 => "this example".to_owned(),
            count => format!("these {count} examples together"),
        };
        writeln!(out, "No table with `@order {}` can meet {which}:\n", self.order)?;
        for Culprit { line, text, needs } in &self.examples {
            writeln!(out, "  {}:{line}: {text}", self.file)?;
            needs.iter().try_for_each(|need| writeln!(out, "      needs {need}"))?;
        }
        writeln!(out, "\n{}", self.reason)?;
        if !self.smallest {
            writeln!(out, "The search stopped before it could rule out a smaller conflict.")?;
        }
        Ok(())
    }
}
