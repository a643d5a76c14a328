//! What a change of table does to real programs, and the parentheses that undo it.
//!
//! The caller cuts a text into *lines* of classified tokens, once for each table. A line that the
//! two tables read differently is cut into its statements (`statement`), each difference is traced
//! to a bond (`cause`), and the fewest parentheses that restore the old tree are found with the new
//! table's automaton (`mend`). The text is then cut and parsed again, to see that they do (`rewrite`).

mod cause;
mod mend;
mod report;
mod rewrite;
mod statement;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::collections::BTreeSet;

use foldhash::HashMap;
use serde::Serialize;

use cause::ChangeCause;
pub(crate) use report::MigrationReport;
pub(crate) use rewrite::Rewrite;
use statement::{LineEnds, Parse, statements};

use super::automaton::Stepper;
use crate::reduce::{Token, TokenClass};
use crate::source::{Source, Span};
use crate::table::Table;

/// What the new table does to a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ChangeKind {
    Regrouped,
    /// The tree is the same, and one of its nodes has another action.
    Reinterpreted,
    Refused,
    Accepted,
}

/// A program as the old table has it.
pub(crate) struct OldProgram<'a> {
    pub source: &'a Source,
    pub lines: &'a [Vec<Token>],
    /// The names whose class the program does not tell, so that the dialect had to guess.
    pub guessed: BTreeSet<&'a str>,
}

/// A statement that the two tables read differently.
#[derive(Clone, Debug)]
pub(crate) struct ChangedStatement {
    pub span: Span,
    kind: ChangeKind,
    cause: ChangeCause,
    /// Its tokens under each table.
    tokens: [Vec<Token>; 2],
    /// Whether it is a whole line, which must be a goal.
    is_line: bool,
}

/// What two tables make of one text.
#[derive(Default)]
pub(crate) struct TextSurvey {
    /// In the order of the text.
    pub changes: Vec<ChangedStatement>,
    statements: usize,
    refused_by_both: Vec<Span>,
}

/// An old table and a new one.
pub(crate) struct Migration<'a> {
    tables: [&'a Table; 2],
    names: [&'a str; 2],
    /// Whether both tables have actions, so that they can be compared.
    has_actions: bool,
    /// The new table's automaton, once a statement needs mending. It may be too large to make.
    stepper: Option<Option<Stepper<'a>>>,
}

impl<'a> Migration<'a> {
    pub(crate) fn new(tables: [&'a Table; 2], names: [&'a str; 2]) -> Self {
        let has_actions = tables.iter().all(|table| table.actions().next().is_some());
        Migration { tables, names, has_actions, stepper: None }
    }

    /// Compares a text with its lines under the new table.
    pub(crate) fn survey(&self, text: &OldProgram<'_>, lines: &[Vec<Token>]) -> TextSurvey {
        let (mut survey, breaks) = (TextSurvey::default(), LineEnds::of(text.source.text()));
        for [old, new] in paired([text.lines, lines]) {
            self.survey_line([old, &self.with_old_guesses(text, old, new)], &breaks, &mut survey);
        }
        survey.changes.sort_by_key(|change| change.span);
        survey.refused_by_both.sort_unstable();
        survey
    }

    /// The new table must not escape a difference by a new guess at what a name holds.
    fn with_old_guesses<'t>(
        &self,
        text: &OldProgram<'_>,
        old: &[Token],
        new: &'t [Token],
    ) -> Cow<'t, [Token]> {
        let mut tokens = Cow::Borrowed(new);
        for (index, token) in new.iter().enumerate().take_while(|_| !text.guessed.is_empty()) {
            if text.guessed.contains(text.source.slice(token.span))
                && let Ok(twin) = old.binary_search_by_key(&token.span, |token| token.span)
                && let Some(class) =
                    self.namesake(old[twin].class).filter(|&class| class != token.class)
            {
                tokens.to_mut()[index].class = class;
            }
        }
        tokens
    }

    /// The new table's category or opening bracket of the same name as an old one.
    fn namesake(&self, class: TokenClass) -> Option<TokenClass> {
        let [old, new] = self.tables;
        match class {
            TokenClass::Item(category) => {
                new.category(old.category_name(category)).map(TokenClass::Item)
            }
            TokenClass::Open(bracket) => new.bracket(&old[bracket].open).map(TokenClass::Open),
            TokenClass::Close(_) => None,
        }
    }

    fn survey_line(&self, line: [&[Token]; 2], breaks: &LineEnds, survey: &mut TextSurvey) {
        let whole = [0, 1].map(|side| Parse::new(self.tables[side], line[side], true));
        let is_accepted = whole.each_ref().map(Parse::is_accepted);
        let change = self.compare(&whole);
        let inside = |side: usize| statements(self.tables[side], line[side], breaks);
        let old = inside(0);
        survey.statements += old.len().max(1);
        if change.is_none() && is_accepted[0] {
            return;
        }
        let (known, doubted) = (survey.changes.len(), survey.refused_by_both.len());
        let new = if old.len() > 1 { inside(1) } else { Vec::new() };
        for pair in paired([&old, &new]).filter(|pair| !pair[0].is_empty() && !pair[1].is_empty()) {
            let is_line = extent(pair[0]) == whole[0].span();
            let parses = [0, 1].map(|side| Parse::new(self.tables[side], pair[side], is_line));
            // A part that is refused alone may be sound in its line.
            match self.compare(&parses) {
                Some(change @ ChangedStatement { kind: ChangeKind::Refused, .. })
                    if is_accepted[1] =>
                {
                    survey.changes.push(ChangedStatement { kind: ChangeKind::Regrouped, ..change });
                }
                Some(ChangedStatement { kind: ChangeKind::Accepted, .. }) if is_accepted[0] => {}
                Some(change) => survey.changes.push(change),
                None if is_accepted == [false; 2] && !parses[0].is_accepted() => {
                    survey.refused_by_both.push(parses[0].span());
                }
                None => {}
            }
        }
        match change {
            Some(change) if survey.changes.len() == known => survey.changes.push(change),
            None if survey.refused_by_both.len() == doubted => {
                survey.refused_by_both.push(extent(line[usize::from(line[0].is_empty())]));
            }
            _ => {}
        }
    }

    fn compare(&self, parses @ [old, new]: &[Parse<'_>; 2]) -> Option<ChangedStatement> {
        let kind = match (old.is_accepted(), new.is_accepted()) {
            (false, false) => return None,
            (true, false) => ChangeKind::Refused,
            (false, true) => ChangeKind::Accepted,
            (true, true) if old.is_like(new, self.has_actions) => return None,
            (true, true) if old.is_like(new, false) => ChangeKind::Reinterpreted,
            (true, true) => ChangeKind::Regrouped,
        };
        let sound = usize::from(kind == ChangeKind::Accepted);
        let cause = ChangeCause::find(parses, self.names, sound, kind == ChangeKind::Reinterpreted);
        Some(ChangedStatement {
            span: parses[sound].span(),
            kind,
            cause,
            tokens: [old, new].map(|parse| parse.tokens.to_vec()),
            is_line: old.is_line,
        })
    }
}

fn extent(tokens: &[Token]) -> Span {
    tokens
        .first()
        .zip(tokens.last())
        .map(|(first, last)| first.span.to(last.span))
        .unwrap_or_default()
}

/// The rows of tokens that cover the same text. One that has no partner is paired with no tokens.
fn paired([old, new]: [&[Vec<Token>]; 2]) -> impl Iterator<Item = [&[Token]; 2]> {
    let alike = old.iter().zip(new).take_while(|(old, new)| extent(old) == extent(new)).count();
    let mut rest: HashMap<Span, &[Token]> =
        new[alike..].iter().map(|row| (extent(row), &row[..])).collect();
    let mut pairs: Vec<[&[Token]; 2]> =
        old.iter().zip(&new[..alike]).map(|(old, new)| [&old[..], new]).collect();
    pairs.extend(
        old[alike..].iter().map(|row| [&row[..], rest.remove(&extent(row)).unwrap_or_default()]),
    );
    pairs.extend(rest.into_values().map(|row| [&[][..], row]));
    pairs.into_iter().filter(|pair| pair.iter().any(|row| !row.is_empty()))
}
