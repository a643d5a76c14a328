//! The variant operator `⍠`, which gives options to a system function.

use super::{csv, files, json, search};
use crate::array::{Error, Result, Value};
use crate::eval::{Derived, Machine, Primitive};
use crate::primitive::arguments::{integer, is_simple, text, vector};
use crate::source::nearest;

pub(super) const ALL: &[&Primitive] = &[&VARIANT, &OPTION];

pub(in crate::runtime::apl) static VARIANT: Primitive = Primitive::new("⍠", "variant")
    .help("f⍠o is the system function f with options: o is a name and a value, or several such pairs, or the value of f's principal option.")
    .examples("('a'⎕R'o'⍠'IC' 1⍠'ML' 2)'Abracadabra'\n\tobrocadabra")
    .conjunction(call);

static OPTION: Primitive = Primitive::new("⎕OPT", "variant, by name")
    .help("The same as ⍠.")
    .examples("('a'⎕R'o'⎕OPT 1)'Aa'\n\too")
    .conjunction(call);

/// The options given to one call. A later one overrides an earlier one of the same name.
#[derive(Default)]
pub(super) struct VariantOptions(Vec<(String, Value)>);

fn call(
    machine: &mut Machine,
    function: &Value,
    options: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let (mut function, mut operands) = (function, vec![options]);
    while let Some((modifier, inner, options)) = derivation(function)
        && ALL.iter().any(|variant| modifier.is_primitive(variant))
    {
        function = inner;
        operands.push(options);
    }
    let options = |names| VariantOptions::read(operands.iter().rev().copied(), names);
    match derivation(function) {
        Some((modifier, patterns, action)) if let Some(goal) = search::goal_of(modifier) => {
            let options = options(search::OPTIONS)?;
            search::call(machine, goal, [patterns, action], &options, left, right)
        }
        _ if function.is_primitive(&json::JSON) => {
            json::convert(machine, &options(json::OPTIONS)?, left, right)
        }
        _ if function.is_primitive(&csv::CSV) => {
            csv::convert(machine, &options(csv::OPTIONS)?, left, right)
        }
        _ if function.is_primitive(&files::PUT) => {
            files::put(machine, &options(files::OPTIONS)?, left, right)
        }
        _ => Err(Error::domain("only ⎕R, ⎕S, ⎕JSON, ⎕CSV and ⎕NPUT have options")),
    }
}

fn derivation(function: &Value) -> Option<(&Value, &Value, &Value)> {
    let Value::Derived(derived) = function else { return None };
    match &**derived {
        Derived::Modified { modifier, left, right } => Some((modifier, left, right)),
        _ => None,
    }
}

impl VariantOptions {
    /// `names` are those that the function knows, and the first is its principal option.
    fn read<'a>(
        operands: impl Iterator<Item = &'a Value>,
        names: &[&str],
    ) -> Result<VariantOptions> {
        let pair = |pair: &Value| {
            let pair = pair.as_array().filter(|pair| pair.shape() == [2])?;
            Some((pair.get(0).as_array()?.data().as_text()?, pair.get(1)))
        };
        let mut options = Vec::new();
        for operand in operands {
            match (operand, pair(operand)) {
                (_, Some(pair)) => options.push(pair),
                (Value::Array(array), _) if array.is_empty() => {}
                _ if is_simple(operand) => options.push((names[0].into(), operand.clone())),
                _ => {
                    for item in vector(operand.clone())?.iter() {
                        let malformed = || Error::domain("an option is a name and a value");
                        options.push(pair(&item).ok_or_else(malformed)?);
                    }
                }
            }
        }
        let Some((unknown, _)) = options.iter().find(|(name, _)| !names.contains(&&**name)) else {
            return Ok(VariantOptions(options));
        };
        let advice = nearest(unknown, names.iter().copied()).map_or_else(
            || format!("the options are {}", names.join(", ")),
            |meant| format!("did you mean {meant}?"),
        );
        Err(Error::domain(format!("there is no option {unknown}; {advice}")))
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.iter().rev().find(|(own, _)| own == name).map(|(_, value)| value)
    }

    pub fn integer(&self, machine: &Machine, name: &str, default: i64) -> Result<i64> {
        let wrong = |_| Error::domain(format!("the option {name} is an integer"));
        self.get(name).map_or(Ok(default), |value| integer(machine, value).map_err(wrong))
    }

    pub fn flag(&self, machine: &Machine, name: &str, default: bool) -> Result<bool> {
        match self.integer(machine, name, default.into()) {
            Ok(bit @ (0 | 1)) => Ok(bit == 1),
            _ => Err(Error::domain(format!("the option {name} is 0 or 1"))),
        }
    }

    /// What the option's word stands for. The first choice is the default.
    pub fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<T> {
        let word = self.get(name).map_or(Some(choices[0].0.into()), |value| text(value).ok());
        let chosen = choices.iter().find(|(own, _)| Some(*own) == word.as_deref());
        chosen.map(|(_, meaning)| *meaning).ok_or_else(|| {
            let words: Vec<String> = choices.iter().map(|(word, _)| format!("'{word}'")).collect();
            Error::domain(format!("the option {name} is one of {}", words.join(" ")))
        })
    }

    /// An option that is one character, or empty for none.
    pub fn character(&self, name: &str, default: Option<char>) -> Result<Option<char>> {
        match self.get(name).map(text).transpose()? {
            None => Ok(default),
            Some(given) if given.chars().count() <= 1 => Ok(given.chars().next()),
            Some(_) => Err(Error::domain(format!("the option {name} is one character, or none"))),
        }
    }
}
