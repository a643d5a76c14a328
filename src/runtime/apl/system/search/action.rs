//! The right operand of `⎕R` or `⎕S`: what to make of each match.

use std::ops::Range;

use super::pattern::Match;
use super::template::Replacement;
use super::{Goal, PatternSearch};
use crate::array::{Array, Class, Error, Result, Value};
use crate::eval::Machine;
use crate::primitive::arguments::{integers, is_simple, is_text, text};
use crate::runtime::apl::session::{AplState, Reply};
use crate::runtime::apl::system::lines;
use crate::runtime::apl::{execute, namespace};

pub(super) enum MatchAction {
    /// One for all patterns, or one for each.
    Templates(Vec<Replacement>),
    /// Numbers that each stand for a fact about the match.
    Codes(Value),
    /// A function, and the namespace in which it is told of each match in turn.
    Function(Value, Value),
}

/// A line or a document that is being searched.
pub(super) struct SearchedText<'a> {
    pub text: &'a str,
    number: usize,
    value: Option<Value>,
    /// An offset in bytes and the same in characters, from which a near one is soon counted.
    counted: (usize, usize),
}

impl<'a> SearchedText<'a> {
    pub fn new(text: &'a str, number: usize) -> SearchedText<'a> {
        SearchedText { text, number, value: None, counted: (0, 0) }
    }

    /// The offset and the length of a range of bytes, in characters.
    fn measure(&mut self, range: &Range<usize>) -> [i64; 2] {
        let (count, (bytes, characters)) =
            (|range: Range<usize>| self.text[range].chars().count(), self.counted);
        let offset = match range.start {
            start if start < bytes => characters - count(start..bytes),
            start => characters + count(bytes..start),
        };
        let length = count(range.clone());
        self.counted = (range.start, offset);
        [offset as i64, length as i64]
    }
}

impl MatchAction {
    pub fn of(
        machine: &mut Machine,
        operand: &Value,
        search: &PatternSearch,
        is_literal: bool,
    ) -> Result<MatchAction> {
        if operand.class() != Class::Data {
            return Ok(MatchAction::Function(operand.clone(), namespace::in_root(machine)));
        }
        if is_simple(operand) && !is_text(operand) {
            if search.goal == Goal::Replace
                || integers(machine, operand)?.iter().any(|code| !(0..4).contains(code))
            {
                return Err(Error::domain("only ⎕S takes codes, and they are from 0 to 3"));
            }
            return Ok(MatchAction::Codes(operand.clone()));
        }
        let texts = lines::texts(machine, operand)?;
        if ![1, search.patterns.len()].contains(&texts.len()) {
            return Err(Error::length("there must be one transformation, or one for each pattern"));
        }
        let read = |text| {
            if is_literal { Ok(Replacement::literal(text)) } else { Replacement::parse(&text) }
        };
        Ok(MatchAction::Templates(texts.into_iter().map(read).collect::<Result<_>>()?))
    }

    /// What an item of the result of `⎕S` would be like, if there is none.
    pub fn prototype(&self) -> Value {
        match self {
            MatchAction::Templates(_) => Value::text(""),
            MatchAction::Codes(Value::Array(codes)) => {
                Value::list(codes.iter().map(|_| Value::Int(0)))
            }
            MatchAction::Codes(_) => Value::Int(0),
            MatchAction::Function(..) => Value::list([]),
        }
    }

    /// Adds the text that replaces a match.
    pub fn write(
        &self,
        machine: &mut Machine,
        search: &PatternSearch,
        block: &mut SearchedText,
        found: &Match,
        output: &mut String,
    ) -> Result<()> {
        if let MatchAction::Templates(templates) = self {
            let template = &templates[found.pattern % templates.len()];
            return template.expand(found, &search.patterns[found.pattern], block.text, output);
        }
        let text = self.item(machine, search, block, found)?.and_then(|result| text(&result).ok());
        output.push_str(&text.ok_or_else(|| Error::domain("the function of ⎕R must give text"))?);
        Ok(())
    }

    /// The value for a match. A function may give none.
    pub fn item(
        &self,
        machine: &mut Machine,
        search: &PatternSearch,
        block: &mut SearchedText,
        found: &Match,
    ) -> Result<Option<Value>> {
        match self {
            MatchAction::Templates(_) => {
                let mut text = String::new();
                self.write(machine, search, block, found, &mut text)?;
                Ok(Some(Value::text(&text)))
            }
            MatchAction::Codes(codes) => {
                let [offset, length] = block.measure(&found.range);
                let facts = [offset, length, block.number as i64, found.pattern as i64];
                let mut chosen = integers(machine, codes)?
                    .into_iter()
                    .map(|code| Value::Int(facts[code as usize]));
                Ok(if codes.rank() == 0 {
                    chosen.next()
                } else {
                    Some(Array::list(chosen.collect()).into())
                })
            }
            MatchAction::Function(function, space) => {
                for (name, value) in description(search, block, found)? {
                    namespace::set(machine, space, name, value)?;
                }
                result_if_any(machine, function, space.clone())
            }
        }
    }
}

fn result_if_any(
    machine: &mut Machine,
    function: &Value,
    argument: Value,
) -> Result<Option<Value>> {
    let outer = std::mem::replace(&mut machine.state_mut::<AplState>().result, Reply::Shown);
    let result = execute::listen(machine, function, None, argument);
    let reply = std::mem::replace(&mut machine.state_mut::<AplState>().result, outer);
    Ok(Some(result?).filter(|_| reply != Reply::Absent))
}

fn description(
    search: &PatternSearch,
    block: &mut SearchedText,
    found: &Match,
) -> Result<[(&'static str, Value); 10]> {
    let regex = &search.patterns[found.pattern];
    let mut groups = found.groups(regex, block.text)?;
    while groups.pop_if(|group| group.is_none()).is_some() {}
    let places: Vec<[i64; 2]> = groups
        .iter()
        .map(|group| group.as_ref().map_or([-1, -1], |range| block.measure(range)))
        .collect();
    let names = regex.capture_names().take(groups.len()).map(Option::unwrap_or_default);
    let is_replacing = search.goal == Goal::Replace;
    Ok([
        ("Block", block.value.get_or_insert_with(|| Value::text(block.text)).clone()),
        ("BlockNum", block.number.into()),
        ("Pattern", Value::text(&search.sources[found.pattern])),
        ("PatternNum", found.pattern.into()),
        ("Match", Value::text(&block.text[found.range.clone()])),
        ("Offsets", Value::list(places.iter().map(|[offset, _]| Value::Int(*offset)))),
        ("Lengths", Value::list(places.iter().map(|[_, length]| Value::Int(*length)))),
        ("Names", lines::nested(names)?),
        ("ReplaceMode", is_replacing.into()),
        ("TextOnly", is_replacing.into()),
    ])
}
