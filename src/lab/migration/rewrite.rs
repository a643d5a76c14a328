//! The parentheses to add to one text, each statement's checked by parsing the whole text again.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::mend::Mender;
use super::statement::Parse;
use super::{ChangeKind, ChangedStatement, Migration, OldProgram, TextSurvey};
use crate::lab::automaton::Stepper;
use crate::reduce::Token;
use crate::source::{Source, Span};

/// Each round but the last withdraws parentheses that did not work, or tries them on a whole line.
const MAX_ROUNDS: usize = 6;

/// For each statement, the stretches of it to enclose.
type Mends = BTreeMap<Span, Vec<Span>>;

/// A text's new parentheses.
#[derive(Default)]
pub(crate) struct Rewrite {
    /// Empty spans in order, each with the parenthesis to put there.
    pub edits: Vec<(Span, String)>,
    /// The statements that the new table still reads otherwise.
    pub(super) remaining: Vec<Span>,
}

impl Rewrite {
    fn of(mends: &Mends) -> Rewrite {
        let groups = mends.values().flatten();
        let mut marks: Vec<(u32, bool)> =
            groups.flat_map(|group| [(group.start, true), (group.end, false)]).collect();
        marks.sort_unstable();
        let edit =
            |(start, opens)| (Span { start, end: start }, if opens { "(" } else { ")" }.to_owned());
        Rewrite { edits: marks.into_iter().map(edit).collect(), remaining: Vec::new() }
    }

    /// A stretch of the text with its new parentheses.
    pub(super) fn apply(&self, source: &Source, span: Span) -> String {
        let (mut text, mut start) = (String::new(), span.start);
        let first =
            self.edits.partition_point(|(at, mark)| (at.start, mark == "(") < (span.start, true));
        let inside = self.edits[first..]
            .iter()
            .take_while(|(at, mark)| (at.start, mark == "(") < (span.end, true));
        for (at, mark) in inside {
            text.extend([source.slice(Span { start, end: at.start }), mark]);
            start = at.start;
        }
        text + source.slice(Span { start, end: span.end })
    }

    /// Gives the tokens of the rewritten text their places in the old one. A new parenthesis is
    /// left with an empty span, at the edge of what it encloses.
    fn restore(&self, lines: &mut [Vec<Token>]) {
        let added: Vec<u32> =
            self.edits.iter().zip(0..).map(|(edit, before)| edit.0.start + before).collect();
        let old = |offset: u32| offset - added.partition_point(|&at| at < offset) as u32;
        for token in lines.iter_mut().flatten() {
            token.span = Span { start: old(token.span.start), end: old(token.span.end) };
        }
    }
}

impl Migration<'_> {
    /// Mends what it can of a text's survey. `cut` gives the lines of any text, for the new table.
    pub(crate) fn rewrite(
        &mut self,
        text: &OldProgram<'_>,
        survey: &TextSurvey,
        cut: impl Fn(&Rc<Source>) -> Vec<Vec<Token>>,
    ) -> Rewrite {
        let broken = |changes: &[ChangedStatement]| -> Vec<ChangedStatement> {
            changes.iter().filter(|change| change.kind != ChangeKind::Accepted).cloned().collect()
        };
        let original = broken(&survey.changes);
        let spans =
            |changes: &[ChangedStatement]| changes.iter().map(|change| change.span).collect();
        let nothing = Rewrite { edits: Vec::new(), remaining: spans(&original) };
        if original.is_empty() {
            return nothing;
        }
        let mut tried: BTreeSet<Span> = BTreeSet::from_iter(spans(&original));
        let mut mends: Mends =
            original.iter().filter_map(|change| Some((change.span, self.mend(change)?))).collect();
        for _ in 0..MAX_ROUNDS {
            let rewrite = Rewrite::of(&mends);
            if rewrite.edits.is_empty() {
                break;
            }
            let mended = rewrite.apply(text.source, Span::new(0, text.source.text().len()));
            let mut rewritten = cut(&Rc::new(Source::new(text.source.name(), mended)));
            rewrite.restore(&mut rewritten);
            let remaining = broken(&self.survey(text, &rewritten).changes);
            let mut is_settled = true;
            for change in &remaining {
                let is_inside = |span: &Span| change.span.to(*span) == change.span;
                if tried.insert(change.span) {
                    // The statements of a line are mended, and the line as a whole is not.
                    let count = mends.len();
                    mends.retain(|span, _| !is_inside(span));
                    if mends.len() == count {
                        return nothing;
                    }
                    mends.extend(self.mend(change).map(|groups| (change.span, groups)));
                    is_settled = false;
                } else {
                    is_settled &= mends.remove(&change.span).is_none_or(|groups| groups.is_empty());
                }
            }
            if is_settled {
                return Rewrite { remaining: spans(&remaining), ..rewrite };
            }
        }
        nothing
    }

    /// The groups of a statement to enclose.
    fn mend(
        &mut self,
        ChangedStatement { tokens: [before, after], is_line, .. }: &ChangedStatement,
    ) -> Option<Vec<Span>> {
        let namesakes: Vec<_> = before.iter().map(|token| self.namesake(token.class)).collect();
        let scanned = |token: &Token| {
            Some(after[after.binary_search_by_key(&token.span, |own| own.span).ok()?].class)
        };
        let scanned: Vec<_> = before.iter().map(scanned).collect();
        let [old, new] = self.tables;
        let stepper =
            self.stepper.get_or_insert_with(|| Stepper::new(new, new.order()).ok()).as_mut()?;
        let parse = Parse::new(old, before, *is_line);
        let mut mender = Mender { old: &parse, table: new, stepper, has_actions: self.has_actions };
        // A name may have another class only until the statement that defines it is mended.
        mender.mend(&scanned).or_else(|| mender.mend(&namesakes))
    }
}
