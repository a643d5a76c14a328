//! Search patterns, which are written in PCRE's syntax, and the matches of several at once.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use fancy_regex::{Regex, RegexBuilder};
use foldhash::HashMap;

use crate::array::{Error, Result, poll};
use crate::source::excerpt;

/// How often the search for one match may backtrack, as in PCRE.
const BACKTRACK_LIMIT: usize = 10_000_000;

/// The engine writes out each call of a group, so a short pattern can make a vast program.
const MAX_INSTRUCTIONS: usize = 1_000_000;

/// Programs give the same pattern for each line of a file, and compiling costs more than searching.
const PATTERNS_KEPT: usize = 512;

thread_local! {
    static COMPILED: RefCell<HashMap<String, Rc<Regex>>> = RefCell::default();
}

/// How patterns are to be read.
pub(super) struct PatternSyntax {
    /// Letters as in `(?i)`.
    pub flags: String,
    pub is_literal: bool,
    /// Whether `\d`, `\w`, `\s` and `\b` go beyond ASCII.
    pub has_unicode_classes: bool,
    /// Whether the text is a whole document, whose `$` may stand before a last line ending.
    pub is_document: bool,
}

impl PatternSyntax {
    pub fn compile(&self, pattern: &str) -> Result<Rc<Regex>> {
        let body = if self.is_literal {
            fancy_regex::escape(pattern).into()
        } else {
            self.translated(pattern)
        };
        let source = format!("(?R{}){body}", self.flags);
        if let Some(regex) = COMPILED.with_borrow(|compiled| compiled.get(&source).cloned()) {
            return Ok(regex);
        }
        let regex = RegexBuilder::new(&source)
            .backtrack_limit(BACKTRACK_LIMIT)
            .max_prog_size(MAX_INSTRUCTIONS)
            .build();
        let regex = Rc::new(regex.map_err(|error| {
            let reason = match error {
                // Its position is one in the translation.
                fancy_regex::Error::ParseError(_, reason) => reason.to_string(),
                other => other.to_string(),
            };
            Error::domain(format!("the pattern '{}' is not valid: {reason}", excerpt(pattern)))
        })?);
        COMPILED.with_borrow_mut(|compiled| {
            if compiled.len() == PATTERNS_KEPT {
                compiled.clear();
            }
            compiled.insert(source, regex.clone());
        });
        Ok(regex)
    }

    /// Rewrites what the engine would read otherwise than PCRE does.
    fn translated(&self, pattern: &str) -> String {
        let (mut text, mut rest, mut in_class) = (String::new(), pattern, false);
        while let Some(next) = rest.chars().next() {
            let mut length = next.len_utf8();
            match next {
                '\\' if let Some(quoted) = rest.strip_prefix("\\Q") => {
                    let literal = quoted.split("\\E").next().unwrap_or(quoted);
                    text += &fancy_regex::escape(literal);
                    length = rest.len().min(literal.len() + 4);
                }
                '\\' => {
                    length = rest.ceil_char_boundary(2.min(rest.len()));
                    text += self.escape(&rest[..length], in_class);
                }
                '(' if let Some((group, call)) = recursion(rest).filter(|_| !in_class) => {
                    length = call.len();
                    text += &format!("\\g<{group}>");
                }
                '[' if !in_class => {
                    // A closing bracket that comes first is a member.
                    let opening = ["[^]", "[]", "["].into_iter().find(|own| rest.starts_with(own));
                    (length, in_class) = (opening.map_or(1, str::len), true);
                    text += &rest[..length].replace(']', "\\]");
                }
                '[' if let Some(end) = rest.find(":]").filter(|_| rest.starts_with("[:")) => {
                    length = end + 2;
                    text += &rest[..length];
                }
                // The engine has nested classes, and operators between them.
                '[' | '&' | '~' if in_class => text.extend(['\\', next]),
                '$' if !in_class && self.is_document && !pattern.contains("(?m") => {
                    text += r"(?=(?:\r\n|\n|\r)?\z)";
                }
                _ => {
                    in_class &= next != ']';
                    text.push(next);
                }
            }
            rest = &rest[length..];
        }
        text
    }

    fn escape<'a>(&self, escape: &'a str, in_class: bool) -> &'a str {
        match escape {
            r"\<" | r"\>" => &escape[1..],
            r"\h" => r"[\t\p{Zs}]",
            r"\H" => r"[^\t\p{Zs}]",
            r"\v" => r"[\n-\r\x{85}\x{2028}\x{2029}]",
            _ if self.has_unicode_classes => escape,
            r"\d" => "[0-9]",
            r"\D" => "[^0-9]",
            r"\w" => "[0-9A-Za-z_]",
            r"\W" => "[^0-9A-Za-z_]",
            r"\s" => r"[\t-\r\x20]",
            r"\S" => r"[^\t-\r\x20]",
            r"\b" if !in_class => "(?:(?<=[[:word:]])(?![[:word:]])|(?<![[:word:]])(?=[[:word:]]))",
            r"\B" => "(?:(?<=[[:word:]])(?=[[:word:]])|(?<![[:word:]])(?![[:word:]]))",
            _ => escape,
        }
    }
}

/// The group that is called at the start of a pattern, as by `(?1)` or `(?&name)`, and the call.
fn recursion(pattern: &str) -> Option<(&str, &str)> {
    let is_part = |own: char| own.is_ascii_alphanumeric() || "&_+-".contains(own);
    let inside = pattern.strip_prefix("(?")?;
    let target = &inside
        [..inside.find(|own| !is_part(own)).filter(|end| inside[*end..].starts_with(')'))?];
    let group = match target {
        "R" => "0",
        _ if target.parse::<i32>().is_ok() => target,
        _ => target.strip_prefix('&')?,
    };
    Some((group, &pattern[..target.len() + 3]))
}

/// Where one of the patterns matched, in bytes.
#[derive(Clone)]
pub(super) struct Match {
    pub pattern: usize,
    pub range: Range<usize>,
    /// Where the search began that found it.
    from: usize,
}

impl Match {
    /// The match and each of its groups. They cost more to find, and are seldom wanted.
    pub fn groups(&self, regex: &Regex, block: &str) -> Result<Vec<Option<Range<usize>>>> {
        let captures = regex.captures_from_pos(block, self.from).map_err(gave_up)?;
        Ok(captures.iter().flat_map(|all| all.iter()).map(|group| Some(group?.range())).collect())
    }
}

/// The matches in a block of text from left to right. Of two at one place, the earlier pattern's wins.
pub(super) struct Matches<'a> {
    patterns: &'a [Rc<Regex>],
    block: &'a str,
    may_overlap: bool,
    position: usize,
    /// The next match of each pattern that has one, so that each pattern reads the block once.
    pending: Vec<Match>,
}

impl<'a> Matches<'a> {
    pub fn new(
        patterns: &'a [Rc<Regex>],
        block: &'a str,
        may_overlap: bool,
    ) -> Result<Matches<'a>> {
        let mut matches =
            Matches { patterns, block, may_overlap, position: 0, pending: Vec::new() };
        for pattern in 0..patterns.len() {
            matches.pending.extend(matches.find(pattern, 0)?);
        }
        Ok(matches)
    }

    pub fn next(&mut self) -> Result<Option<Match>> {
        poll()?;
        for index in (0..self.pending.len()).rev() {
            if self.pending[index].range.start < self.position {
                match self.find(self.pending[index].pattern, self.position)? {
                    Some(later) => self.pending[index] = later,
                    None => _ = self.pending.remove(index),
                }
            }
        }
        let first = (0..self.pending.len()).min_by_key(|index| self.pending[*index].range.start);
        let Some(index) = first else { return Ok(None) };
        let found = self.pending[index].clone();
        let Range { start, end } = found.range;
        let next_character = start + self.block[start..].chars().next().map_or(1, char::len_utf8);
        if self.may_overlap {
            // The other patterns may yet match at the same place.
            self.pending.splice(index..=index, self.find(found.pattern, next_character)?);
        } else {
            // What has matched up to the end is not followed by an empty match there.
            self.position = next_character.max(end + usize::from(end == self.block.len()));
        }
        Ok(Some(found))
    }

    fn find(&self, pattern: usize, from: usize) -> Result<Option<Match>> {
        if from > self.block.len() {
            return Ok(None);
        }
        let found = self.patterns[pattern].find_from_pos(self.block, from).map_err(gave_up)?;
        // `\K` in a lookbehind can move the start of a match back into the one before.
        let range = |found: fancy_regex::Match| found.start().max(from)..found.end().max(from);
        Ok(found.map(|found| Match { pattern, range: range(found), from }))
    }
}

fn gave_up(_: fancy_regex::Error) -> Error {
    Error::limit("the search was given up, because the pattern backtracks too much")
}
