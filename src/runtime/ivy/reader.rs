//! Cuts a program into entries, and those into words. It groups nothing.
//!
//! An entry is read only when the one before has run, since that may change the input base.

use std::rc::Rc;

use super::literal::literal_length;
use super::vocabulary::{IvyKind, IvyLexicon, IvyWord};
use crate::scan::after_shebang;
use crate::source::{Diagnostic, Source, Span};

/// What ivy reads at one go: a line, or the several that a definition or a structure takes.
pub(super) struct InputEntry {
    pub span: Span,
    pub form: EntryForm,
}

/// The sort of an entry, which its first word shows.
pub(super) enum EntryForm {
    /// The text after a `)` that starts a line.
    Command(Span),
    /// `op HEADER = BODY`. A declaration has no body.
    Definition { header: Vec<IvyWord>, body: Option<Vec<IvyWord>> },
    /// `opdelete HEADER`.
    Deletion { header: Vec<IvyWord> },
    /// A line, or the several that an `:if` or a `:while` spans.
    Statements(Vec<IvyWord>),
}

/// A place in a text, from which entries are read one at a time.
pub(super) struct EntryReader {
    source: Rc<Source>,
    position: usize,
    wants_more: bool,
}

impl EntryReader {
    pub fn new(source: Rc<Source>) -> EntryReader {
        EntryReader { position: after_shebang(source.text()), source, wants_more: false }
    }

    /// Whether the text ended inside a definition, a control structure or a raw string.
    pub fn wants_more(&self) -> bool {
        self.wants_more
    }

    /// Whether only blanks are left.
    pub fn is_finished(&self) -> bool {
        self.rest().trim_start().is_empty()
    }

    pub fn next(
        &mut self,
        vocabulary: &IvyLexicon,
        base: u32,
    ) -> Result<Option<InputEntry>, Diagnostic> {
        if self.rest().is_empty() {
            return Ok(None);
        }
        let start = self.position;
        let form = match self.command() {
            Some(command) => EntryForm::Command(command),
            None => self.program(vocabulary, base)?,
        };
        let text = &self.source.text()[start..self.position];
        let span = Span::new(start, start + text.strip_suffix('\n').unwrap_or(text).len());
        Ok(Some(InputEntry { span, form }))
    }

    fn rest(&self) -> &str {
        &self.source.text()[self.position..]
    }

    fn command(&mut self) -> Option<Span> {
        let command = self.rest().trim_start_matches(is_blank).strip_prefix(')')?;
        let length = self.source.text().len();
        let start = length - command.len();
        let end = command.find('\n').map_or(length, |offset| start + offset);
        self.position = length.min(end + 1);
        Some(Span::new(start, end))
    }

    fn program(&mut self, vocabulary: &IvyLexicon, base: u32) -> Result<EntryForm, Diagnostic> {
        let mut words = Vec::with_capacity(16);
        self.line(vocabulary, base, &mut words)?;
        let keyword = words.first().map_or("", |word| self.source.slice(word.span));
        let is_call = words
            .get(1)
            .is_some_and(|word| word.kind == IvyKind::Name || word.kind == IvyKind::Open);
        if keyword != "op" && !(keyword == "opdelete" && is_call) {
            return Ok(EntryForm::Statements(words));
        }
        words.pop_if(|word| word.kind == IvyKind::Separator);
        let mut header = words.split_off(1);
        if keyword == "opdelete" {
            return Ok(EntryForm::Deletion { header });
        }
        let Some(equals) = header.iter().position(|word| word.kind == IvyKind::Assign) else {
            return Ok(EntryForm::Definition { header, body: None });
        };
        let mut body = header.split_off(equals + 1);
        header.pop();
        if body.is_empty() {
            self.body(vocabulary, base, &mut body)?;
        }
        Ok(EntryForm::Definition { header, body: Some(body) })
    }

    /// Reads lines up to and including a blank one.
    fn body(
        &mut self,
        vocabulary: &IvyLexicon,
        base: u32,
        words: &mut Vec<IvyWord>,
    ) -> Result<(), Diagnostic> {
        loop {
            let rest = self.rest().trim_start_matches(is_blank);
            if rest.is_empty() {
                self.wants_more = true;
                return Ok(());
            }
            if let Some(after) = rest.strip_prefix('\n') {
                self.position = self.source.text().len() - after.len();
                return Ok(());
            }
            self.line(vocabulary, base, words)?;
        }
    }

    /// Reads up to and including a line end that no control structure holds.
    fn line(
        &mut self,
        vocabulary: &IvyLexicon,
        base: u32,
        words: &mut Vec<IvyWord>,
    ) -> Result<(), Diagnostic> {
        let mut open_structures = Vec::new();
        while let Some(&first) = self.source.text().as_bytes().get(self.position) {
            // Every other word is a space, and is not worth a run of the scanner.
            if first == b' ' {
                self.position += 1;
                continue;
            }
            let word = self.word(vocabulary, base)?;

            self.position = word.span.end as usize;
            match (word.kind, first) {
                (IvyKind::Blank, _) => continue,
                (IvyKind::Open, b':') => open_structures.push(word.span),
                (IvyKind::Close, b':') => _ = open_structures.pop(),
                _ => {}
            }
            words.push(word);
            if first == b'\n' && open_structures.is_empty() {
                break;
            }
        }
        // Otherwise the rest of the file would become part of an op, and never run.
        let Some(opener) = open_structures.pop() else {
            return Ok(());
        };
        self.wants_more = true;
        let message = format!("`{}` is never closed", self.source.slice(opener));
        Err(Diagnostic::new(message).at(&self.source, opener).help("add `:end`"))
    }

    fn word(&mut self, vocabulary: &IvyLexicon, base: u32) -> Result<IvyWord, Diagnostic> {
        let (text, start, scanner) =
            (self.source.text(), self.position, vocabulary.dialect.scanner());
        if let Some(length) = number_length(text, start, base)
            && let Some(number) = vocabulary.number(Span::new(start, start + length))
        {
            return Ok(number);
        }
        let mut lexeme = scanner.lexeme_at(text, start);
        // `:iffy` is a colon and a name.
        if let Some(end) = lexeme.map(|lexeme| lexeme.span.end as usize)
            && text.as_bytes()[start] == b':'
            && text[end..].starts_with(continues_name)
        {
            lexeme = scanner.lexeme_at(&text[..=start], start);
        }
        self.wants_more |= lexeme.is_none() && text[start..].starts_with('`');
        lexeme
            .map(|lexeme| vocabulary.word(lexeme))
            .ok_or_else(|| scanner.unknown(&self.source, start))
    }
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() && character != '\n'
}

fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// A sign is part of a number unless it touches an operand: `3 -1` is a strand, and `3-1` is 2.
#[inline]
fn number_length(whole: &str, start: usize, base: u32) -> Option<usize> {
    let (before, text) = whole.split_at(start);
    let follows_operand = || {
        before.ends_with(|last: char| {
            continues_name(last)
                || ")]".contains(last)
                || unicode_normalization::char::is_combining_mark(last)
        })
    };
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    match text.as_bytes() {
        bytes if digits > 0 && matches!(bytes.get(digits), Some(b' ' | b'\n' | b')' | b']')) => {
            Some(digits)
        }
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => literal_length(text, base),
        [b'+' | b'-', b'0'..=b'9', ..] if !follows_operand() => literal_length(text, base),
        [letter, ..] if base > 10 && letter.is_ascii_hexdigit() => literal_length(text, base),
        _ => None,
    }
}

/// The statements among some words: what lies between the separators that no bracket holds.
pub(super) fn statements(words: &[IvyWord]) -> impl Iterator<Item = &[IvyWord]> {
    let mut depth = BracketDepth::default();
    let parts = words.split(move |word| depth.is_outside(word) && word.kind == IvyKind::Separator);
    parts.filter(|statement| !statement.is_empty())
}

/// Whether a statement has the form `condition: result`.
pub(super) fn is_guarded(statement: &[IvyWord]) -> bool {
    let mut depth = BracketDepth::default();
    statement.iter().any(|word| depth.is_outside(word) && word.kind == IvyKind::Guard)
}

/// How many brackets are open.
#[derive(Default)]
struct BracketDepth(usize);

impl BracketDepth {
    /// Passes a word, and says whether every bracket is now closed.
    fn is_outside(&mut self, word: &IvyWord) -> bool {
        match word.kind {
            IvyKind::Open => self.0 += 1,
            IvyKind::Close => self.0 = self.0.saturating_sub(1),
            _ => {}
        }
        self.0 == 0
    }
}
