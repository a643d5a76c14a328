//! Transformation patterns, such as `\2-\u1`, which make a text from each match.

use fancy_regex::Regex;

use super::pattern::Match;
use crate::array::{Error, Result};
use crate::runtime::apl::system::functions::LetterCase;

pub(super) struct Replacement(Vec<(TemplatePiece, Option<LetterCase>)>);

enum TemplatePiece {
    Literal(String),
    /// The whole line or document.
    Block,
    /// Group 0 is the whole match.
    Group(usize),
    Named(String),
}

impl Replacement {
    pub fn literal(text: String) -> Replacement {
        Replacement(vec![(TemplatePiece::Literal(text), None)])
    }

    pub fn parse(text: &str) -> Result<Replacement> {
        let (mut pieces, mut rest) = (Vec::new(), text);
        while !rest.is_empty() {
            let (piece, case, after) = match rest.find(['&', '%', '\\']) {
                Some(0) if let Some(escaped) = rest.strip_prefix('\\') => escape(escaped)
                    .ok_or_else(|| {
                        let start: String = rest.chars().take(2).collect();
                        Error::domain(format!(
                            "{start} means nothing in a transformation; \\\\ is a backslash"
                        ))
                    })?,
                Some(0) if rest.starts_with('&') => (TemplatePiece::Group(0), None, &rest[1..]),
                Some(0) => (TemplatePiece::Block, None, &rest[1..]),
                special => {
                    let (plain, after) = rest.split_at(special.unwrap_or(rest.len()));
                    (TemplatePiece::Literal(plain.into()), None, after)
                }
            };
            pieces.push((piece, case));
            rest = after;
        }
        Ok(Replacement(pieces))
    }

    /// Adds the text for a match to `output`. A group that took no part is empty.
    pub fn expand(
        &self,
        found: &Match,
        regex: &Regex,
        block: &str,
        output: &mut String,
    ) -> Result<()> {
        let needs_groups = |(piece, _): &(TemplatePiece, _)| {
            matches!(piece, TemplatePiece::Group(1..) | TemplatePiece::Named(_))
        };
        let groups =
            if self.0.iter().any(needs_groups) { found.groups(regex, block)? } else { Vec::new() };
        let group =
            |number: usize| groups.get(number).cloned().flatten().map_or("", |range| &block[range]);
        for (piece, case) in &self.0 {
            let text =
                match piece {
                    TemplatePiece::Literal(text) => text,
                    TemplatePiece::Block => block,
                    TemplatePiece::Group(0) => &block[found.range.clone()],
                    TemplatePiece::Group(number) => group(*number),
                    TemplatePiece::Named(name) => {
                        let number = regex.capture_names().position(|own| own == Some(name));
                        group(number.ok_or_else(|| {
                            Error::domain(format!("the pattern has no group {name}"))
                        })?)
                    }
                };
            match case {
                None => output.push_str(text),
                Some(case) => output.extend(text.chars().map(|letter| case.of(letter))),
            }
        }
        Ok(())
    }
}

/// What the text after a backslash stands for, and the rest of it.
fn escape(text: &str) -> Option<(TemplatePiece, Option<LetterCase>, &str)> {
    let cases = [('u', LetterCase::Upper), ('l', LetterCase::Lower), ('f', LetterCase::Folded)];
    let case =
        cases.into_iter().find(|(letter, _)| text.starts_with(*letter)).map(|(_, case)| case);
    let mut characters = text[usize::from(case.is_some())..].chars();
    let (first, rest) = (characters.next()?, characters.as_str());
    let (piece, rest) = match first {
        '&' if case.is_some() => (TemplatePiece::Group(0), rest),
        '%' if case.is_some() => (TemplatePiece::Block, rest),
        '&' | '%' | '\\' => (TemplatePiece::Literal(first.into()), rest),
        'n' => (TemplatePiece::Literal("\n".into()), rest),
        'r' => (TemplatePiece::Literal("\r".into()), rest),
        '(' => rest
            .split_once(')')
            .and_then(|(number, rest)| Some((TemplatePiece::Group(number.parse().ok()?), rest)))?,
        '<' => {
            rest.split_once('>').map(|(name, rest)| (TemplatePiece::Named(name.into()), rest))?
        }
        'x' => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            (
                TemplatePiece::Literal(
                    char::from_u32(u32::from_str_radix(digits, 16).ok()?)?.into(),
                ),
                rest,
            )
        }
        digit => (TemplatePiece::Group(digit.to_digit(10)? as usize), rest),
    };
    Some((piece, case, rest))
}
