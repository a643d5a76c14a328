//! `⎕R` and `⎕S`, which replace and list the matches of regular expressions.
//!
//! The argument is a document. It is cut into blocks, which are its lines or the whole of it. In
//! each, `pattern` finds the matches and `action` makes something of them.

mod action;
mod pattern;
mod template;

use std::rc::Rc;

use action::{MatchAction, SearchedText};
use fancy_regex::Regex;
use pattern::{Match, Matches, PatternSyntax};

use super::lines;
use super::variant::VariantOptions;
use crate::array::{Error, Kind, Result, Value, check_size};
use crate::eval::{Machine, Primitive};
use crate::primitive::arguments::{integers, is_simple, no_left};

pub(super) const ALL: &[&Primitive] = &[&REPLACE, &SEARCH];

pub(super) const OPTIONS: &[&str] =
    &["IC", "Mode", "DotAll", "EOL", "NEOL", "ML", "Greedy", "OM", "ResultText", "UCP", "Regex"];

const LINE_ENDINGS: [(&str, &str); 8] = [
    ("CRLF", "\r\n"),
    ("CR", "\r"),
    ("LF", "\n"),
    ("VT", "\u{b}"),
    ("NEL", "\u{85}"),
    ("FF", "\u{c}"),
    ("LS", "\u{2028}"),
    ("PS", "\u{2029}"),
];

static REPLACE: Primitive = Primitive::new("⎕R", "replace")
    .help("(p ⎕R t)⍵ replaces each match of the patterns p in a text, or in a vector of lines. In the text t, & is the match and \\1 its first group. t may be a function of a namespace that has Match, Offsets and Lengths.")
    .examples("'(\\w+) (\\w+)'⎕R'\\2, \\u1'⊢'ken iverson'\n\tiverson, KEN\n'\\d+'⎕R{⍕2×⍎⍵.Match}'3 by 21'\n\t6 by 42")
    .conjunction(|machine, patterns, action, left, right| {
        call(machine, Goal::Replace, [patterns, action], &VariantOptions::default(), left, right)
    });

static SEARCH: Primitive = Primitive::new("⎕S", "search")
    .help("(p ⎕S t)⍵ has an item for each match of the patterns p. t is as for ⎕R, or codes: 0 for the offset, 1 the length, 2 the number of the line and 3 that of the pattern.")
    .examples("⍎¨'\\d+'⎕S'&'⊢'3 by 21'\n\t3 21\n'a'⎕S 0⊢'banana'\n\t1 3 5")
    .conjunction(|machine, patterns, action, left, right| {
        call(machine, Goal::List, [patterns, action], &VariantOptions::default(), left, right)
    });

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Replace,
    List,
}

pub(super) fn goal_of(operator: &Value) -> Option<Goal> {
    let goals = [(&REPLACE, Goal::Replace), (&SEARCH, Goal::List)];
    goals.into_iter().find(|(own, _)| operator.is_primitive(own)).map(|(_, goal)| goal)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum SearchMode {
    Lines,
    Document,
    /// One block, in which `^` and `$` match at each line.
    Mixed,
}

/// The patterns, and the options that say which of their matches count.
struct PatternSearch {
    goal: Goal,
    sources: Vec<String>,
    patterns: Vec<Rc<Regex>>,
    mode: SearchMode,
    may_overlap: bool,
    /// In each block: 0 for all matches, n for the first n, and -n for the nth alone.
    limit: i64,
}

pub(super) fn call(
    machine: &mut Machine,
    goal: Goal,
    [patterns, action]: [&Value; 2],
    options: &VariantOptions,
    left: Option<Value>,
    document: Value,
) -> Result<Value> {
    no_left(&left)?;
    let [is_literal, has_literal_action] = literal_operands(machine, options)?;
    let search = PatternSearch::new(machine, goal, patterns, is_literal, options)?;
    let action = MatchAction::of(machine, action, &search, has_literal_action)?;
    if document.rank() > 1 {
        return Err(Error::rank("a document is a text, or a vector of lines"));
    }
    let (ending, is_nested) = (options.choice("EOL", &LINE_ENDINGS)?, !is_simple(&document));
    let given = lines::texts(machine, &document)?;
    let mut text = given.join(ending);
    if options.flag(machine, "NEOL", false)? {
        text = lines::normalised(&text, ending);
    }
    let mut blocks: Vec<(&str, &str)> = match search.mode {
        _ if given.is_empty() => return lines::nested(given),
        SearchMode::Lines => lines::with_endings(&text).collect(),
        _ => vec![(&text, "")],
    };
    // The last line ending of a simple text starts no further line.
    blocks.pop_if(|last| !is_nested && !text.is_empty() && *last == ("", ""));
    if goal == Goal::List {
        return search.list(machine, &action, &blocks);
    }
    let replaced = search.replace(machine, &action, &blocks)?;
    match options
        .choice("ResultText", &[("Implied", is_nested), ("Simple", false), ("Nested", true)])?
    {
        false => Ok(Value::text(&replaced)),
        true if is_nested => lines::nested(lines::with_endings(&replaced).map(|(line, _)| line)),
        true => lines::nested(lines::split(&replaced)),
    }
}

/// Whether the patterns are plain text, and whether the transformations are.
fn literal_operands(machine: &Machine, options: &VariantOptions) -> Result<[bool; 2]> {
    match options.get("Regex").map(|flags| integers(machine, flags)).transpose()?.as_deref() {
        None => Ok([false; 2]),
        Some(&[both @ (0 | 1)]) => Ok([both == 0; 2]),
        Some(&[patterns @ (0 | 1), action @ (0 | 1)]) => Ok([patterns == 0, action == 0]),
        Some(_) => Err(Error::domain("the option Regex is 0 or 1, or two of those")),
    }
}

impl PatternSearch {
    fn new(
        machine: &Machine,
        goal: Goal,
        patterns: &Value,
        is_literal: bool,
        options: &VariantOptions,
    ) -> Result<PatternSearch> {
        let flag = |name, default| options.flag(machine, name, default);
        let mode = options.choice(
            "Mode",
            &[("L", SearchMode::Lines), ("D", SearchMode::Document), ("M", SearchMode::Mixed)],
        )?;
        let (may_overlap, dot_is_all) = (flag("OM", false)?, flag("DotAll", false)?);
        if may_overlap && goal == Goal::Replace {
            return Err(Error::domain("matches that overlap cannot be replaced"));
        }
        if dot_is_all && mode == SearchMode::Lines {
            return Err(Error::domain("the option DotAll needs the Mode 'D' or 'M'"));
        }
        let flags = [
            ('i', flag("IC", false)?),
            ('m', mode == SearchMode::Mixed),
            ('s', dot_is_all),
            ('U', !flag("Greedy", true)?),
        ];
        let syntax = PatternSyntax {
            flags: flags
                .into_iter()
                .filter_map(|(letter, is_on)| is_on.then_some(letter))
                .collect(),
            is_literal,
            has_unicode_classes: flag("UCP", false)?,
            is_document: mode == SearchMode::Document,
        };
        let sources = lines::texts(machine, patterns)?;
        let patterns =
            sources.iter().map(|source| syntax.compile(source)).collect::<Result<_>>()?;
        Ok(PatternSearch {
            goal,
            sources,
            patterns,
            mode,
            may_overlap,
            limit: options.integer(machine, "ML", 0)?,
        })
    }

    fn for_each_match(
        &self,
        text: &str,
        mut visit: impl FnMut(&Match) -> Result<()>,
    ) -> Result<()> {
        let (mut matches, mut count) = (Matches::new(&self.patterns, text, self.may_overlap)?, 0);
        while (self.limit == 0 || count < self.limit.unsigned_abs())
            && let Some(found) = matches.next()?
        {
            count += 1;
            if self.limit >= 0 || count == self.limit.unsigned_abs() {
                visit(&found)?;
            }
        }
        Ok(())
    }

    fn list(
        &self,
        machine: &mut Machine,
        action: &MatchAction,
        blocks: &[(&str, &str)],
    ) -> Result<Value> {
        let mut items = Vec::new();
        for (number, (text, _)) in blocks.iter().enumerate() {
            let mut block = SearchedText::new(text, number);
            self.for_each_match(text, |found| {
                items.extend(action.item(machine, self, &mut block, found)?);
                Ok(())
            })?;
        }
        Ok(lines::list_or_empty(items, action.prototype()))
    }

    fn replace(
        &self,
        machine: &mut Machine,
        action: &MatchAction,
        blocks: &[(&str, &str)],
    ) -> Result<String> {
        let mut output = String::new();
        for (number, (text, ending)) in blocks.iter().enumerate() {
            let (mut block, mut copied) = (SearchedText::new(text, number), 0);
            self.for_each_match(text, |found| {
                let before = output.len();
                output += &text[copied..found.range.start];
                copied = found.range.end;
                action.write(machine, self, &mut block, found, &mut output)?;
                check_size(output.len() - before, Kind::C32)
            })?;
            output.extend([&text[copied..], ending]);
        }
        Ok(output)
    }
}
