//! The values of numbers and strings as they are written.

use std::str::Chars;

use super::lexicon::TokenKind;
use super::program::Program;
use crate::array::{Error, Profile, Result, Value};
use crate::dialect::manifest::TokenRule;
use crate::display::Notation;
use crate::number::{Number, double};

/// A number, or a list if the word is several.
pub(super) fn number(
    program: &Program,
    word: usize,
    notation: &Notation,
    profile: &Profile,
) -> Result<Value> {
    let read = |numeral: &str| {
        // Most numerals are a few digits, which mean the same in every notation.
        if let Ok(small) = numeral.parse::<u32>() {
            return Ok(Value::Int(small.into()));
        }
        Ok(match notation.read(numeral, &profile.numbers)? {
            Number::Double(real) => double::to_whole(real).map_or(real.into(), Value::Int),
            number => number.into(),
        })
    };
    if !program.keys(word).lists {
        return read(program.meaning(word));
    }
    // Comments may lie between the numerals, so the scanner has to find them again.
    let (lexicon, span) = (&program.lexicon, program.words[word].lexeme.span);
    let (scanner, text) = (lexicon.dialect.scanner(), &program.source.text()[..span.end as usize]);
    let next = |start: u32| {
        scanner.lexeme_at(text, Some(start).filter(|start| *start < span.end)? as usize)
    };
    let lexemes = std::iter::successors(next(span.start), |last| next(last.span.end));
    let numerals = lexemes.filter(|lexeme| lexicon.kind(*lexeme) == TokenKind::Number);
    let mut numbers: Vec<Value> =
        numerals.map(|lexeme| read(scanner.meaning(text, lexeme))).collect::<Result<_>>()?;
    Ok(if numbers.len() == 1 { numbers.remove(0) } else { Value::list(numbers) })
}

/// The text between the first and last characters. A closing quote inside it is doubled, or follows
/// the rule's escape character.
pub(super) fn text(literal: &str, keys: &TokenRule) -> Result<String> {
    let mut characters = literal.chars();
    let quote = characters.next().and(characters.next_back()).unwrap_or_default();
    let Some(escape) = keys.escape else {
        return Ok(characters.as_str().replace(&String::from_iter([quote; 2]), &quote.to_string()));
    };
    let (mut text, letters) = (String::new(), keys.escapes.as_deref().unwrap_or("ntr0"));
    while let Some(character) = characters.next() {
        text.push(match (character == escape).then(|| characters.next()) {
            None => character,
            Some(Some(own)) if own == escape || own == quote => own,
            Some(letter) => letter
                .filter(|letter| letters.contains(*letter))
                .and_then(|letter| escaped(letter, escape, &mut characters))
                .ok_or_else(|| bad_escape(letters, [quote, escape]))?,
        });
    }
    Ok(text)
}

/// What a letter after the escape character stands for. Most stand for themselves.
fn escaped(letter: char, escape: char, rest: &mut Chars) -> Option<char> {
    let code_unit = |rest: &mut Chars| {
        (0..4).try_fold(0, |unit, _| Some(unit << 4 | rest.next()?.to_digit(16)? as u16))
    };
    Some(match letter {
        'b' => '\u{8}',
        'f' => '\u{c}',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        '0' => '\0',
        'u' => {
            let first = code_unit(rest)?;
            return char::from_u32(first.into()).or_else(|| {
                *rest = rest.as_str().strip_prefix(escape)?.strip_prefix('u')?.chars();
                char::decode_utf16([first, code_unit(rest)?]).next()?.ok()
            });
        }
        other => other,
    })
}

fn bad_escape(letters: &str, [quote, escape]: [char; 2]) -> Error {
    let spelled = |letter| if letter == 'u' { "uXXXX".into() } else { String::from(letter) };
    let all: Vec<String> = letters.chars().chain([quote]).map(spelled).collect();
    Error::syntax(format!(
        "in a string, {escape} must be followed by {} or {escape}",
        all.join(", ")
    ))
}

pub(super) fn string(literal: &str, keys: &TokenRule) -> Result<Value> {
    let text = text(literal, keys)?;
    let mut characters = text.chars();
    Ok(match (characters.next(), characters.next()) {
        (Some(only), None) if keys.single_is_scalar => only.into(),
        _ => Value::text(&text),
    })
}
