//! The file of examples: a tree, a grouping or a refusal on each line.

use std::rc::Rc;

use foldhash::HashMap;

use super::Tokenizer;
use super::example::{Example, TokenRange, Wish};
use crate::reduce::{TableLexicon, Token, TokenClass};
use crate::source::{Diagnostic, Source, Span};
use crate::table::Table;

/// Trying a table on a row takes time that grows with the square of its length.
pub(super) const LONGEST_ROW: usize = 2000;

const MAX_MISTAKES: usize = 20;

const FORMS: &str = "an example is a tree, `(A (AF 1 +) 2)`; a grouping, `1+2×3 => 1+(2×3)`; \
    or a refusal, `1+ => refused`";

pub(super) struct ExampleReader<'a> {
    pub table: &'a Table,
    pub source: &'a Rc<Source>,
    pub lexicon: TableLexicon<'a>,
    pub scanner: Option<Tokenizer<'a>>,
}

/// The tokens of a text, and what is wished of them.
pub(super) type WishedTokens = Result<(Vec<TokenClass>, Wish), Diagnostic>;

impl ExampleReader<'_> {
    pub(super) fn examples(&self) -> Result<Vec<Example>, Vec<Diagnostic>> {
        let (mut examples, mut mistakes, mut offset) = (Vec::new(), Vec::new(), 0);
        for (line, text) in (1..).zip(self.source.text().split('\n')) {
            let span = self.trimmed(Span::new(offset, offset + self.before_comment(text)));
            offset += text.len() + 1;
            if span.start == span.end || mistakes.len() == MAX_MISTAKES {
                continue;
            }
            match self.example(span) {
                Ok((tokens, wish)) => examples.push(Example { line, span, tokens, wish }),
                Err(mistake) => mistakes.push(mistake),
            }
        }
        if examples.is_empty() && mistakes.is_empty() {
            let message = format!("{} has no examples", self.source.name());
            mistakes.push(Diagnostic::new(message).help(FORMS));
        }
        if mistakes.is_empty() { Ok(examples) } else { Err(mistakes) }
    }

    /// How much of a line comes before its comment, which starts a word outside quotes.
    fn before_comment(&self, line: &str) -> usize {
        let is_token = self.lexicon.class_of("⍝").is_some();
        let is_comment = |&start: &usize| {
            let before = &line[..start];
            let is_quoted = before.replace("\\\"", "").matches('"').count() % 2 == 1;
            before.trim().is_empty()
                || !is_token && !is_quoted && before.ends_with(char::is_whitespace)
        };
        line.match_indices('⍝')
            .map(|(start, _)| start)
            .take(64)
            .find(is_comment)
            .unwrap_or(line.len())
    }

    fn trimmed(&self, span: Span) -> Span {
        let text = self.source.slice(span);
        let start = span.end as usize - text.trim_start().len();
        Span::new(start, start + text.trim().len())
    }

    pub(super) fn mistake(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at(self.source, span)
    }

    fn example(&self, span: Span) -> WishedTokens {
        let text = self.source.slice(span);
        let Some(head) = text.strip_prefix('(').and_then(|rest| rest.split_whitespace().next())
        else {
            return self.phrase(span);
        };
        let is_text = || self.scan(head, span.start + 1).is_ok();
        if self.table.category(head).is_some() {
            // A word such as BQN's `F` names a category and is a token too.
            self.drawing(span).or_else(|mistake| match is_text() {
                true => self.phrase(span).map_err(|_| mistake),
                false => Err(mistake),
            })
        } else if is_text() || !head.starts_with(char::is_uppercase) {
            self.phrase(span)
        } else {
            self.drawing(span)
        }
    }

    /// A grouping or a refusal.
    fn phrase(&self, span: Span) -> WishedTokens {
        let line = self.source.slice(span);
        let is_apart = |&at: &usize| line[..at].ends_with(char::is_whitespace);
        let arrows: Vec<usize> =
            line.match_indices("=>").map(|(at, _)| at).filter(is_apart).collect();
        let sides = |at: usize| {
            let (start, end) = (span.start as usize, span.end as usize);
            [Span::new(start, start + at), Span::new(start + at + 2, end)]
                .map(|side| self.trimmed(side))
        };
        // If `=>` is also a token, each side has it as often.
        match (arrows.last().map(|&at| sides(at)), arrows.get(arrows.len() / 2)) {
            (Some([text, verdict]), _) if self.source.slice(verdict) == "refused" => {
                Ok((classes(&self.tokens(text)?), Wish::Refusal))
            }
            (_, Some(&middle)) => {
                let [text, grouped] = sides(middle);
                self.grouping(Some(text), grouped)
            }
            (_, None) => self.grouping(None, span),
        }
    }

    /// The parentheses that `text` lacks only mark groups. With no text, they all do.
    fn grouping(&self, text: Option<Span>, grouped: Span) -> WishedTokens {
        let marked = self.tokens(grouped).map_err(|mistake| mistake.help(FORMS))?;
        let plain = text.map(|text| self.tokens(text)).transpose()?;
        let mut real: HashMap<TokenRange, usize> = HashMap::default();
        for (_, held) in self.parentheses(plain.as_deref().unwrap_or_default())? {
            *real.entry(held).or_default() += 1;
        }
        let mut marks = self.parentheses(&marked)?;
        marks.retain(|(_, held)| {
            real.get_mut(held).filter(|left| **left > 0).map(|left| *left -= 1).is_none()
        });
        let is_mark = |index: usize| marks.iter().any(|(pair, _)| pair.contains(&index));
        let kept: Vec<usize> = (0..marked.len()).filter(|&index| !is_mark(index)).collect();
        let plain = match plain {
            Some(plain) => plain,
            None => {
                let mut text = self.source.slice(grouped).to_owned();
                for index in marks.iter().flat_map(|(pair, _)| *pair) {
                    let start = (marked[index].span.start - grouped.start) as usize;
                    let length = marked[index].span.range().len();
                    text.replace_range(start..start + length, &" ".repeat(length));
                }
                self.scan(&text, grouped.start)?
            }
        };
        let spelling = |token: &Token| self.source.slice(token.span);
        if !kept.iter().map(|&index| spelling(&marked[index])).eq(plain.iter().map(spelling)) {
            let message = "this is not the same text with parentheses added";
            return Err(self.mistake(grouped, message).help(FORMS));
        }
        let mut groups = Vec::new();
        for ([open, close], _) in marks {
            let [start, end] =
                [open, close].map(|mark| kept.partition_point(|&index| index < mark));
            if start == end {
                let span = marked[open].span.to(marked[close].span);
                return Err(self.mistake(span, "these parentheses group nothing"));
            }
            groups.push(start..end);
        }
        Ok((classes(&plain), Wish::Grouping(groups)))
    }

    /// Each pair of parentheses, inner ones first: its two positions, and the tokens other than
    /// parentheses that it holds. All brackets must match.
    fn parentheses(&self, tokens: &[Token]) -> Result<Vec<([usize; 2], TokenRange)>, Diagnostic> {
        let (mut pairs, mut open, mut others) = (Vec::new(), Vec::new(), 0);
        for (index, token) in tokens.iter().enumerate() {
            let mut is_round = false;
            match token.class {
                TokenClass::Item(_) => {}
                TokenClass::Open(bracket) => {
                    is_round = self.table[bracket].open == "(";
                    open.push((bracket, index, others));
                }
                TokenClass::Close(closer) => {
                    let (bracket, start, before) = open
                        .pop_if(|opener| self.table[opener.0].close == self.table[closer].close)
                        .ok_or_else(|| self.mistake(token.span, "this closes no bracket"))?;
                    is_round = self.table[bracket].open == "(";
                    pairs.extend(is_round.then_some(([start, index], before..others)));
                }
            }
            others += usize::from(!is_round);
        }
        match open.pop() {
            Some((_, index, _)) => Err(self.mistake(tokens[index].span, "this is never closed")),
            None => Ok(pairs),
        }
    }

    fn tokens(&self, span: Span) -> Result<Vec<Token>, Diagnostic> {
        let tokens = self.scan(self.source.slice(span), span.start)?;
        match tokens.len() {
            0 => Err(self.mistake(span, "there is no text here").help(FORMS)),
            1..=LONGEST_ROW => Ok(tokens),
            _ => {
                Err(self.mistake(span, format!("an example may have {LONGEST_ROW} tokens at most")))
            }
        }
    }

    /// The tokens of a text that stands at `offset` in the file.
    pub(super) fn scan(&self, text: &str, offset: u32) -> Result<Vec<Token>, Diagnostic> {
        let piece = Rc::new(Source::new("", text));
        let shifted = |span: Span| Span { start: span.start + offset, end: span.end + offset };
        let tokens = match self.scanner {
            Some(scanner) => scanner(&piece),
            None => self.lexicon.tokens(&piece),
        };
        let tokens = tokens.map_err(|mistake| {
            let span = mistake.location().map_or(Span::new(0, text.len()), |place| place.span);
            mistake.at(self.source, shifted(span))
        })?;
        Ok(tokens.into_iter().map(|token| Token { span: shifted(token.span), ..token }).collect())
    }
}

pub(super) fn classes(tokens: &[Token]) -> Vec<TokenClass> {
    tokens.iter().map(|token| token.class).collect()
}
