//! What a change of table does to many files.

use std::collections::BTreeSet;
use std::fmt;

use serde::Serialize;

use super::statement::LineEnds;
use super::{ChangeKind, ChangedStatement, OldProgram, Rewrite, TextSurvey};
use crate::lab::{counted, listed};
use crate::source::columns::underline;
use crate::source::{Diagnostic, Source, Span, escape};

/// The most causes, and the most places of each sort, that the text shows.
const SHOWN: usize = 10;

#[derive(Debug, Default, Serialize)]
pub(crate) struct MigrationReport {
    pub tables: [String; 2],
    pub files: usize,
    /// How many statements were read.
    pub read: usize,
    pub counts: ChangeCounts,
    /// The most common first within each kind.
    pub causes: Vec<CauseCount>,
    pub statements: Vec<ReportedStatement>,
    pub refused_by_both: Vec<FilePlace>,
    /// What could not be read, cut into tokens, or written.
    pub failures: Vec<UnreadFile>,
    pub notes: Vec<String>,
    /// Null unless the files were to be rewritten.
    pub rewritten: Option<Rewritten>,
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct ChangeCounts {
    pub regrouped: usize,
    pub reinterpreted: usize,
    pub refused: usize,
    pub accepted: usize,
}

#[derive(Debug, Serialize)]
pub(crate) struct CauseCount {
    pub kind: ChangeKind,
    pub cause: String,
    pub count: usize,
    /// An index into `statements`.
    pub shortest: usize,
}

#[derive(Debug, Serialize)]
pub(crate) struct FilePlace {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

#[derive(Debug, Serialize)]
pub(crate) struct ReportedStatement {
    #[serde(flatten)]
    pub place: FilePlace,
    pub kind: ChangeKind,
    pub cause: String,
    /// Without the insides of its blocks, if they run over several lines.
    pub text: String,
    /// The group that each table makes where they part ways, as a span of `text`.
    pub groups: [Option<Span>; 2],
    /// The names in it whose class the file does not tell, so that both readings rest on a guess.
    pub assumed: Vec<String>,
    /// Null unless it needed mending and the files were to be rewritten.
    pub mended: Option<bool>,
    pub rewritten: Option<String>,
}

#[derive(Debug, Serialize)]
pub(crate) struct UnreadFile {
    pub file: String,
    pub line: Option<usize>,
    pub message: String,
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Rewritten {
    /// False for a dry run.
    pub written: bool,
    pub files: usize,
    /// Pairs of them.
    pub parentheses: usize,
    pub mended: usize,
    pub unmended: usize,
}

impl MigrationReport {
    /// For a rewriting, `written` says whether it reaches the files.
    pub(crate) fn new(tables: [String; 2], written: Option<bool>) -> MigrationReport {
        MigrationReport {
            tables,
            rewritten: written.map(|written| Rewritten { written, ..Rewritten::default() }),
            ..MigrationReport::default()
        }
    }

    /// Whether every statement was read, and none is left that the new table reads otherwise. After
    /// a rewriting, those that only the new table accepts are no fault.
    pub(crate) fn is_clean(&self) -> bool {
        let left =
            self.rewritten.as_ref().map_or(self.statements.len(), |rewritten| rewritten.unmended);
        left == 0 && self.failures.is_empty()
    }

    pub(crate) fn fail(&mut self, file: &str, error: &Diagnostic) {
        let line = error.location().map(|place| place.source.line_column(place.span.start).0);
        self.failures.push(UnreadFile {
            file: file.to_owned(),
            line,
            message: error.message().to_owned(),
        });
    }

    /// Adds a file, with the parentheses that were written to it, if any were.
    pub(crate) fn add(
        &mut self,
        &OldProgram { source, ref guessed, .. }: &OldProgram<'_>,
        survey: TextSurvey,
        rewrite: Option<&Rewrite>,
    ) {
        let breaks = LineEnds::of(source.text());
        let place = |span: Span| {
            let (line, start) = breaks.find(span.start);
            let column = source.slice(Span { start, end: span.start }).chars().count() + 1;
            FilePlace { file: source.name().to_owned(), line, column }
        };
        self.files += 1;
        self.read += survey.statements;
        self.refused_by_both.extend(survey.refused_by_both.into_iter().map(place));
        if let (Some(total), Some(rewrite)) = (&mut self.rewritten, rewrite) {
            total.files += usize::from(!rewrite.edits.is_empty());
            total.parentheses += rewrite.edits.len() / 2;
        }
        for change in survey.changes {
            let mended =
                self.rewritten.as_mut().filter(|_| change.kind != ChangeKind::Accepted).map(
                    |total| {
                        let is_mended = rewrite.is_some_and(|rewrite| {
                            rewrite.remaining.binary_search(&change.span).is_err()
                        });
                        *(if is_mended { &mut total.mended } else { &mut total.unmended }) += 1;
                        is_mended
                    },
                );
            let pieces = pieces(source, &change);
            let joined = |text: &dyn Fn(Span) -> String| {
                pieces.iter().map(|&piece| text(piece)).collect::<Vec<_>>().join(GAP)
            };
            let words = change.tokens[usize::from(change.kind == ChangeKind::Accepted)]
                .iter()
                .map(|token| source.slice(token.span));
            self.count(ReportedStatement {
                place: place(change.span),
                kind: change.kind,
                text: joined(&|piece| source.slice(piece).to_owned()),
                groups: change.cause.groups.map(|group| group.map(|group| within(&pieces, group))),
                assumed: BTreeSet::from_iter(words.filter(|word| guessed.contains(word)))
                    .into_iter()
                    .map(str::to_owned)
                    .collect(),
                mended,
                rewritten: rewrite
                    .filter(|_| mended == Some(true))
                    .map(|rewrite| joined(&|piece| rewrite.apply(source, piece))),
                cause: change.cause.text,
            });
        }
        self.causes.sort_by_key(|cause| (cause.kind, std::cmp::Reverse(cause.count)));
    }

    fn count(&mut self, statement: ReportedStatement) {
        let (kind, index, counts) = (statement.kind, self.statements.len(), &mut self.counts);
        *match kind {
            ChangeKind::Regrouped => &mut counts.regrouped,
            ChangeKind::Reinterpreted => &mut counts.reinterpreted,
            ChangeKind::Refused => &mut counts.refused,
            ChangeKind::Accepted => &mut counts.accepted,
        } += 1;
        match self
            .causes
            .iter_mut()
            .find(|known| known.kind == kind && known.cause == statement.cause)
        {
            Some(known) => {
                known.count += 1;
                if statement.text.chars().count()
                    < self.statements[known.shortest].text.chars().count()
                {
                    known.shortest = index;
                }
            }
            None => self.causes.push(CauseCount {
                kind,
                cause: statement.cause.clone(),
                count: 1,
                shortest: index,
            }),
        }
        self.statements.push(statement);
    }
}

/// What stands for the inside of a block.
const GAP: &str = "…";

/// The stretches of a statement that are shown: all but the inside of each item of several lines.
fn pieces(source: &Source, change: &ChangedStatement) -> Vec<Span> {
    let mut pieces = vec![change.span];
    for token in change.tokens[usize::from(change.kind == ChangeKind::Accepted)]
        .iter()
        .filter(|token| change.span.to(token.span) == change.span)
    {
        let text = source.slice(token.span);
        let (mut characters, last) = (text.char_indices(), pieces.len() - 1);
        if let (true, Some((second, _)), Some((end, _))) =
            (text.contains('\n'), characters.nth(1), characters.next_back())
        {
            pieces[last].end = token.span.start + second as u32;
            pieces.push(Span { start: token.span.start + end as u32, end: change.span.end });
        }
    }
    pieces
}

/// Where a span of the file is in the text of some pieces.
fn within(pieces: &[Span], span: Span) -> Span {
    let offset = |offset: u32| {
        let before = pieces.iter().filter(|piece| piece.start <= offset);
        let lengths =
            before.map(|piece| (piece.end.min(offset) - piece.start) as usize + GAP.len());
        lengths.sum::<usize>().saturating_sub(GAP.len())
    };
    Span::new(offset(span.start), offset(span.end))
}

impl ChangeKind {
    fn words(self) -> &'static str {
        match self {
            ChangeKind::Regrouped => "regrouped",
            ChangeKind::Reinterpreted => "given another action",
            ChangeKind::Refused => "newly refused",
            ChangeKind::Accepted => "newly accepted",
        }
    }
}

impl fmt::Display for FilePlace {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}:{}", self.file, self.line, self.column)
    }
}

impl fmt::Display for MigrationReport {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ChangeCounts { regrouped, reinterpreted, refused, accepted } = self.counts;
        write!(
            out,
            "Read {} in {}: ",
            counted(self.read, "statement"),
            counted(self.files, "file")
        )?;
        write!(out, "{regrouped} regrouped, {refused} newly refused, {accepted} newly accepted")?;
        if reinterpreted > 0 {
            write!(out, ", {reinterpreted} {}", ChangeKind::Reinterpreted.words())?;
        }
        writeln!(out, ".")?;
        if let Some(first) = self.refused_by_both.first() {
            writeln!(
                out,
                "Both tables refuse {}, the first at {first}.",
                self.refused_by_both.len()
            )?;
        }
        self.notes.iter().try_for_each(|note| writeln!(out, "{note}"))?;
        for CauseCount { kind, cause, count, shortest } in self.causes.iter().take(SHOWN) {
            writeln!(out, "\n{count} {}: {cause}", kind.words())?;
            self.write_statement(out, &self.statements[*shortest])?;
        }
        if self.causes.len() > SHOWN {
            writeln!(
                out,
                "\n`--format json` has {}.",
                counted(self.causes.len() - SHOWN, "more cause")
            )?;
        }
        if let Some(Rewritten { written, files, parentheses, mended, .. }) = self.rewritten {
            let [mended, pairs, files] =
                [(mended, "statement"), (parentheses, "pair"), (files, "file")]
                    .map(|(count, noun)| counted(count, noun));
            let verb = if written { "Mended" } else { "Would mend" };
            writeln!(out, "\n{verb} {mended} with {pairs} of parentheses, in {files}.")?;
        }
        let unmended = self.statements.iter().filter(|statement| statement.mended == Some(false));
        write_list(
            out,
            "Left as they were, since no parentheses were found that keep their meaning",
            unmended.map(|statement| {
                format!("{}: {}", statement.place, window(&statement.text, [None; 2]).0)
            }),
        )?;
        let guesses = self.statements.iter().filter(|statement| !statement.assumed.is_empty());
        write_list(
            out,
            "Check these, which use names whose class their file does not tell",
            guesses.map(|statement| format!("{}: {}", statement.place, listed(&statement.assumed))),
        )?;
        write_list(
            out,
            "Skipped",
            self.failures.iter().map(|UnreadFile { file, line, message }| {
                format!(
                    "{file}{}: {message}",
                    line.map(|line| format!(":{line}")).unwrap_or_default()
                )
            }),
        )
    }
}

impl MigrationReport {
    /// A statement, with a brace under the group that each table makes.
    fn write_statement(
        &self,
        out: &mut fmt::Formatter<'_>,
        statement: &ReportedStatement,
    ) -> fmt::Result {
        let (text, braces) = window(&statement.text, statement.groups);
        writeln!(out, "  {}\n    {text}", statement.place)?;
        for (name, brace) in self.tables.iter().zip(braces) {
            brace.iter().try_for_each(|brace| writeln!(out, "    {brace} {name}"))?;
        }
        match &statement.rewritten {
            Some(rewritten) if !text.starts_with('…') => {
                writeln!(out, "    {}    is the mended text", window(rewritten, [None; 2]).0)
            }
            _ => Ok(()),
        }
    }
}

/// As much of a text as fits on a line, from a little before some groups, and a brace for each.
fn window(text: &str, groups: [Option<Span>; 2]) -> (String, [Option<String>; 2]) {
    const BEFORE: usize = 40;
    const LENGTH: usize = 88;
    let first = groups.iter().flatten().map(|group| group.start as usize).min().unwrap_or(0);
    let start = text[..text.floor_char_boundary(first)]
        .char_indices()
        .nth_back(BEFORE)
        .map_or(0, |(at, _)| at);
    let end = text[start..].char_indices().nth(LENGTH).map_or(text.len(), |(at, _)| start + at);
    let shown = |to: usize| {
        format!(
            "{}{}",
            if start > 0 { GAP } else { "" },
            escape::visible(&text[start..text.floor_char_boundary(to.min(end))])
        )
    };
    let brace = |group: Span| {
        let [from, to] = [group.start, group.end].map(|offset| shown(offset as usize));
        underline(&from, &to[from.len()..])
    };
    (shown(end) + if end < text.len() { GAP } else { "" }, groups.map(|group| group.map(brace)))
}

fn write_list(
    out: &mut fmt::Formatter<'_>,
    title: &str,
    mut items: impl Iterator<Item = String>,
) -> fmt::Result {
    for (index, item) in items.by_ref().take(SHOWN).enumerate() {
        if index == 0 {
            writeln!(out, "\n{title}:")?;
        }
        writeln!(out, "  {item}")?;
    }
    match items.count() {
        0 => Ok(()),
        more => writeln!(out, "  and {more} more, which `--format json` lists"),
    }
}
