//! What to tell the user about an error in a program, beyond what is wrong.
//!
//! A manifest's `[advice]` knows the slips that are typical of its language, as patterns of the
//! program's text. Where none fits, a few kinds of advice hold in every language. All of it is
//! worked out only as an error is reported, so it costs a working program nothing, and a
//! program that catches an error never sees it.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use fancy_regex::{Captures, Regex};
use serde::Deserialize;

use super::manifest::{Name, span_of};
use super::{BUILT_IN, Dialect, Interpreter};
use crate::array::{Error, ErrorKind};
use crate::source::{Diagnostic, Location, Source, nearest};

/// How much of a long line is searched, on either side of the start of an error.
const REACH: usize = 300;

/// For each kind of error, patterns with what to say where they match.
#[derive(Default, Deserialize)]
pub(crate) struct Advice(BTreeMap<Occasion, BTreeMap<String, Remark>>);

/// What to say, and its pattern once that has been needed.
#[derive(Deserialize)]
#[serde(transparent)]
struct Remark {
    text: Name,
    #[serde(skip)]
    compiled: OnceCell<Option<Regex>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Occasion {
    Syntax,
    Undefined,
    Domain,
    Length,
    Rank,
    Index,
    Any,
}

impl Occasion {
    /// `None` for an error that the program raised itself, or that is no slip in its text.
    fn of(kind: ErrorKind) -> Option<Occasion> {
        Some(match kind {
            ErrorKind::Syntax => Occasion::Syntax,
            ErrorKind::Undefined => Occasion::Undefined,
            ErrorKind::Domain => Occasion::Domain,
            ErrorKind::Length => Occasion::Length,
            ErrorKind::Rank => Occasion::Rank,
            ErrorKind::Index => Occasion::Index,
            _ => return None,
        })
    }
}

impl Advice {
    /// The patterns that are not regular expressions, and the texts that cite a group which their
    /// pattern lacks. To compile those of a built-in dialect would slow every start, so a test does.
    pub(super) fn mistakes(&self, manifest: &Rc<Source>) -> Vec<Diagnostic> {
        if BUILT_IN.iter().any(|dialect| dialect.manifest == manifest.text()) {
            return Vec::new();
        }
        let mistake = |(pattern, Remark { text, .. }): (&String, &Remark)| {
            let message = match Regex::new(pattern) {
                Err(error) => format!("the pattern of this advice is bad: {error}"),
                Ok(regex) => {
                    let mut cited = pieces(text.get_ref()).filter_map(|(_, group)| group);
                    let (number, _) = cited.find(|(number, _)| *number >= regex.captures_len())?;
                    format!("this advice cites group {number}, which its pattern lacks")
                }
            };
            Some(Diagnostic::new(message).at(manifest, span_of(text)))
        };
        self.0.values().flatten().filter_map(mistake).collect()
    }

    /// The first advice in the manifest whose pattern matches over the place of the error.
    fn on(&self, kind: Occasion, place: &Location) -> Option<String> {
        let fitting =
            self.0.iter().filter(|(occasion, _)| [kind, Occasion::Any].contains(occasion));
        let mut entries: Vec<_> = fitting.flat_map(|(_, entries)| entries).collect();
        entries.sort_by_key(|(_, remark)| span_of(&remark.text));
        let (line, error) = line_around(place);
        entries.into_iter().find_map(|(pattern, Remark { text, compiled })| {
            let (regex, mut from) =
                (compiled.get_or_init(|| Regex::new(pattern).ok()).as_ref()?, 0);
            // Matches may overlap, so each search starts just after the start of the last.
            while from < error.end.min(line.len()) {
                let groups = regex.captures_from_pos(line, from).ok()??;
                let found = groups.get(0)?.range();
                if found.start < error.end && error.start < found.end {
                    return Some(filled(text.get_ref(), &groups));
                }
                from = line.ceil_char_boundary(found.start + 1).max(found.start + 1);
            }
            None
        })
    }
}

/// The line on which an error starts, and the error's bytes in it, of which there is at least one.
fn line_around(Location { source, span }: &Location) -> (&str, std::ops::Range<usize>) {
    let text = source.text();
    let start = text.floor_char_boundary(span.start as usize);
    let from = text.floor_char_boundary(start.saturating_sub(REACH));
    let from = text[from..start].rfind('\n').map_or(from, |end| from + end + 1);
    let to = text.floor_char_boundary(start + REACH);
    let to = text[start..to].find('\n').map_or(to, |end| start + end);
    // An error at the end of a line is about what the line ends with.
    let start = if start == to && start > from { start - 1 } else { start };
    (&text[from..to], start - from..(span.end as usize).min(to).max(start + 1) - from)
}

/// A group's number, and the letter that says how to change its case.
type Citation = (usize, Option<char>);

/// Cuts advice into plain texts, each with the `$1`, `$U1` or `$L1` that follows it, if any does.
fn pieces(mut advice: &str) -> impl Iterator<Item = (&str, Option<Citation>)> {
    std::iter::from_fn(move || {
        let citation = |(start, _): (usize, &str)| {
            let rest = &advice[start + 1..];
            let case = rest.chars().next().filter(|letter| "UL".contains(*letter));
            let digit = rest[case.map_or(0, char::len_utf8)..].chars().next()?.to_digit(10)?;
            Some((start, (digit as usize, case)))
        };
        let found = advice.match_indices('$').find_map(citation);
        let whole = Some(advice).filter(|advice| !advice.is_empty())?;
        let Some((start, citation @ (_, case))) = found else {
            return Some((std::mem::take(&mut advice), None));
        };
        advice = &whole[start + 2 + usize::from(case.is_some())..];
        Some((&whole[..start], Some(citation)))
    })
}

fn filled(advice: &str, groups: &Captures<str>) -> String {
    let mut text = String::new();
    for (plain, citation) in pieces(advice) {
        text += plain;
        let Some((group, case)) = citation.and_then(|(it, case)| Some((groups.get(it)?, case)))
        else {
            continue;
        };
        let mut characters = group.as_str().chars();
        match (characters.next(), case) {
            (Some(first), Some('U')) => text.extend(first.to_uppercase()),
            (Some(first), Some(_)) => text.extend(first.to_lowercase()),
            (first, _) => text.extend(first),
        }
        text.extend(characters);
    }
    text
}

impl Dialect {
    /// Whether a text is one name that a program could give a value to.
    pub fn is_name(&self, text: &str) -> bool {
        self.scanner.lexeme_at(text, 0).is_some_and(|lexeme| {
            lexeme.span.range().len() == text.len()
                && lexeme.spelling.is_none()
                && self.rule(lexeme).kind == "name"
        })
    }

    /// An error that ended a run of `session`, with advice, for showing to the user.
    pub fn explain(&self, error: Error, session: &mut dyn Interpreter) -> Error {
        let Some(kind) = Occasion::of(error.kind()) else {
            return error;
        };
        let general = |place: &Location| match kind {
            Occasion::Syntax => self.advice_on_manifest(place),
            Occasion::Undefined => self.advice_on_name(place, &session.names()),
            Occasion::Index => {
                Some(format!("indices start at {}", session.machine().profile.origin))
            }
            _ => None,
        };
        self.advise(error.to_diagnostic(), kind, general).into()
    }

    /// The same, for a mistake that was found without running.
    pub fn explain_mistake(&self, mistake: Diagnostic) -> Diagnostic {
        self.advise(mistake, Occasion::Syntax, |place| self.advice_on_manifest(place))
    }

    /// The manifest's advice replaces any other help, since its author knows the language best.
    fn advise(
        &self,
        error: Diagnostic,
        kind: Occasion,
        general: impl FnOnce(&Location) -> Option<String>,
    ) -> Diagnostic {
        let Some(place) = error.location().cloned() else {
            return error;
        };
        if let Some(advice) = self.manifest.advice.on(kind, &place) {
            return error.without_help().help(advice);
        }
        let advice = error.helps().is_empty().then(|| general(&place)).flatten();
        advice.into_iter().fold(error, Diagnostic::help)
    }

    /// Some errors in the first programs of a new dialect are the manifest's fault.
    fn advice_on_manifest(&self, place: &Location) -> Option<String> {
        self.advice_on_space(place).or_else(|| self.advice_on_target(place))
    }

    /// The table has no bond between a name and an arrow, and no other category is given to a target.
    fn advice_on_target(&self, place: &Location) -> Option<String> {
        let lexeme = self.scanner.lexeme_at(place.source.slice(place.span), 0)?;
        let arrow = Some(self.rule(lexeme)).filter(|rule| rule.kind == "assign")?.category?;
        let name = self.rules.iter().find(|rule| rule.kind == "name")?.category?;
        let is_data_only = self.manifest.runtime.is_none();
        (is_data_only && self.manifest.names.target.is_none() && self.table.cell(name, arrow).is_none())
            .then(|| "in the manifest, `target` under `[names]` is the category of a name that is being assigned".into())
    }

    /// A new dialect often lacks the rules for what its author does not see.
    fn advice_on_space(&self, place: &Location) -> Option<String> {
        let written = place.source.slice(place.span);
        let (kind, pattern) = match written {
            " " | "\t" => ("blank", "[ \\t]+"),
            "\n" => ("separator", "\\n"),
            _ => return None,
        };
        self.scanner.lexeme_at(written, 0).is_none().then(|| {
            format!("the manifest needs a token of kind `{kind}`, with `pattern = '{pattern}'`")
        })
    }

    /// A name with no value may be a slip for another, or the English for a glyph.
    fn advice_on_name(&self, place: &Location, known: &[String]) -> Option<String> {
        let name = place.source.slice(place.span);
        if !self.is_name(name) {
            return None;
        }
        let glossary = self.glossary();
        let is_called_so = |title: &str| {
            title.split([',', ' ']).any(|word| word.eq_ignore_ascii_case(name)) && name.len() > 3
        };
        if let Some(article) =
            glossary.iter().find(|it| is_called_so(it.name) && it.spelling != name)
        {
            return Some(format!(
                "the primitive {} is written `{}`",
                article.name, article.spelling
            ));
        }
        // The variables of a function are in no session's list, but they are in its text.
        let lexemes = self.scanner.lexemes(&place.source).map_while(Result::ok);
        let written = lexemes.filter(|lexeme| self.rule(*lexeme).kind == "name");
        let candidates = (known.iter().map(String::as_str))
            .chain(written.map(|lexeme| place.source.slice(lexeme.span)))
            .filter(|candidate| *candidate != name);
        nearest(name, candidates).map(|meant| format!("did you mean `{meant}`?"))
    }
}
