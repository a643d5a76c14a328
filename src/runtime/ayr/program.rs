//! Cuts a text into words, and the words into lines.

use std::ops::Range;
use std::rc::Rc;

use super::classify::Lexicon;
use crate::dialect::interpreter::token_kinds;
use crate::dialect::{Dialect, Rule};
use crate::eval::Primitive;
use crate::scan::Spelling;
use crate::scan::after_shebang;
use crate::source::{Diagnostic, Source, Span};

const LINE_BREAK: &str = "NL.";
const COMMENT: &str = "DS.";

token_kinds! {
    RuleKind {
        Blank = "blank",
        Comment = "comment",
        Break = "break",
        Number = "number",
        String = "string",
        Name = "name",
        Colon = "colon",
        Bracket = "bracket",
        Primitive = "primitive",
    }
}

/// What a word is, whatever its neighbours.
#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Blank,
    Comment,
    Break,
    Number,
    String,
    Name,
    Colon,
    Open,
    Close,
    /// `length` counts the words up to and including the closer.
    OpenBlock {
        length: u32,
    },
    CloseBlock,
    Primitive(&'static Primitive),
}

impl Kind {
    /// The kind of a token of the manifest, given what its spelling means.
    pub fn of(
        dialect: &Dialect,
        rule: &Rule,
        spelling: Option<&Spelling>,
    ) -> Result<Kind, Diagnostic> {
        let meaning = spelling.map_or("", |spelling| &spelling.meaning);
        Ok(match RuleKind::of(rule).unwrap_or(RuleKind::Blank) {
            RuleKind::Blank => Kind::Blank,
            RuleKind::Comment => Kind::Comment,
            RuleKind::Break => Kind::Break,
            RuleKind::Number => Kind::Number,
            RuleKind::String => Kind::String,
            RuleKind::Name => Kind::Name,
            RuleKind::Colon => Kind::Colon,
            RuleKind::Bracket => match meaning {
                "(" => Kind::Open,
                ")" => Kind::Close,
                "{{" => Kind::OpenBlock { length: 0 },
                "}}" => Kind::CloseBlock,
                _ => return Err(Diagnostic::unknown("bracket", meaning, ["(", ")", "{{", "}}"])),
            },
            RuleKind::Primitive => {
                let spelling =
                    spelling.ok_or_else(|| Diagnostic::new("a primitive needs a spelling"))?;
                Kind::Primitive(dialect.primitive(spelling, super::library::named)?)
            }
        })
    }
}

/// A token that has no category yet.
#[derive(Clone, Copy)]
pub(super) struct Word {
    pub span: Span,
    pub kind: Kind,
    /// The token rule that matched it.
    pub rule: u16,
}

/// The indices of some consecutive words.
pub(super) type Words = Range<usize>;

/// A text that has been cut into words. Its blocks keep it, since they are parsed when they run.
pub(super) struct Program {
    pub source: Rc<Source>,
    /// Without blanks and comments.
    pub words: Vec<Word>,
}

impl Program {
    pub fn read(lexicon: &Lexicon, source: Rc<Source>) -> Result<Program, Diagnostic> {
        let mut words = scan(lexicon, &source)?;
        match match_blocks(&mut words) {
            Ok(()) => Ok(Program { source, words }),
            Err(Word { kind, span, .. }) => {
                let message = match kind {
                    Kind::CloseBlock => "this `}}` closes no block",
                    _ => "this `{{` is not closed",
                };
                let error = Diagnostic::new(message).at(&source, span);
                Err(error.note("two increments or decrements in a row need a blank: `{ {5`"))
            }
        }
    }

    /// Whether the text ends inside a string or a block.
    pub fn is_unfinished(lexicon: &Lexicon, source: Rc<Source>) -> bool {
        match scan(lexicon, &source) {
            Ok(mut words) => match_blocks(&mut words)
                .is_err_and(|unmatched| matches!(unmatched.kind, Kind::OpenBlock { .. })),
            Err(error) => error.location().is_some_and(|place| source.slice(place.span) == "'"),
        }
    }

    pub fn text(&self, index: usize) -> &str {
        self.source.slice(self.words[index].span)
    }

    pub fn all(&self) -> Words {
        0..self.words.len()
    }

    /// The index of the next word, or after `{{`, of the first word beyond that block.
    pub fn after(&self, index: usize) -> usize {
        match self.words[index].kind {
            Kind::OpenBlock { length } => index + length as usize,
            _ => index + 1,
        }
    }

    /// What the block that opens at `index` holds.
    pub fn body(&self, index: usize) -> Words {
        index + 1..self.after(index) - 1
    }

    /// The lines that are not empty. A break inside a block belongs to that block.
    pub fn lines(&self, words: Words) -> impl Iterator<Item = Words> + '_ {
        let Range { mut start, end } = words;
        let is_break = |index: usize| matches!(self.words[index].kind, Kind::Break);
        std::iter::from_fn(move || {
            let first = (start..end).find(|&index| !is_break(index))?;
            start = first;
            while start < end && !is_break(start) {
                start = self.after(start);
            }
            Some(first..start)
        })
    }
}

fn scan(lexicon: &Lexicon, source: &Rc<Source>) -> Result<Vec<Word>, Diagnostic> {
    let (text, scanner) = (source.text(), lexicon.dialect.scanner());
    let (mut words, mut start) = (Vec::new(), after_shebang(text));
    while start < text.len() {
        let found = scanner.lexeme_at(text, start);
        let found = found.and_then(|lexeme| Some((lexeme, lexicon.kind(lexeme)?)));
        let (lexeme, kind) = found.ok_or_else(|| scanner.unknown(source, start))?;
        let end = match (kind, lexeme.span.end as usize) {
            (Kind::Comment, end) => end_of_comment(text, end),
            (Kind::Name, end) => end_of_name(text, start..end),
            (_, end) => end,
        };
        if !matches!(kind, Kind::Blank | Kind::Comment) {
            let (span, rule) = (Span::new(start, end), lexeme.rule);
            words.push(Word { span, kind, rule });
        }
        start = end;
    }
    Ok(words)
}

fn end_of_comment(text: &str, start: usize) -> usize {
    let mut candidates = text[start..].match_indices(['\n', 'N']);
    let end = candidates
        .find(|(offset, found)| *found == "\n" || text[start + offset..].starts_with(LINE_BREAK));
    end.map_or(text.len(), |(offset, _)| start + offset)
}

/// A marker may be glued to a name, as in `yNL.`, and then the name has swallowed its letters.
fn end_of_name(text: &str, name: Range<usize>) -> usize {
    let cut = name.end.saturating_sub(2);
    let rest = &text.as_bytes()[cut..];
    let is_marker = |marker: &str| rest.starts_with(marker.as_bytes());
    if cut > name.start && (is_marker(LINE_BREAK) || is_marker(COMMENT)) { cut } else { name.end }
}

/// Gives each block its length, or finds a bracket that has no partner.
fn match_blocks(words: &mut [Word]) -> Result<(), Word> {
    let mut open = Vec::new();
    for index in 0..words.len() {
        match words[index].kind {
            Kind::OpenBlock { .. } => open.push(index),
            Kind::CloseBlock => {
                let opener = open.pop().ok_or(words[index])?;
                let length = (index + 1 - opener) as u32;
                words[opener].kind = Kind::OpenBlock { length };
            }
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |opener| Err(words[opener]))
}
