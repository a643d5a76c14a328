//! The sections of a manifest that only the runtime of dialects that are data heeds.

use std::borrow::Cow;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use toml::Spanned;

use super::manifest::{Name, span_of};
use crate::array::Class;
use crate::display::{Alignment, Arrangement, Notation, Style};
use crate::source::Span;

/// `[numbers]`: the marks in a numeral, as it is read and as it is shown.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct NumberKeys {
    minus: Option<NumeralMark>,
    infinity: Option<NumeralMark>,
    not_a_number: Option<NumeralMark>,
    exponent: Option<NumeralMark>,
    ratio: Option<NumeralMark>,
    complex: Option<NumeralMark>,
}

/// Some text that cannot be taken for a part of a decimal.
struct NumeralMark(String);

impl<'a> Deserialize<'a> for NumeralMark {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<NumeralMark, D::Error> {
        let is_mark = |text: &String| {
            !text.is_empty()
                && !text.contains(|own: char| own.is_ascii_digit() || own.is_whitespace())
        };
        let mark = Some(String::deserialize(deserializer)?).filter(is_mark);
        mark.map(NumeralMark).ok_or_else(|| {
            D::Error::custom("a mark in a number needs a character, and no digit or blank")
        })
    }
}

/// `[display]`: how values are laid out.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct DisplayKeys {
    layout: Arrangement,
    align: Alignment,
    #[serde(deserialize_with = "digits")]
    digits: Option<usize>,
    /// The least and the greatest power of ten that is written without an exponent.
    plain_powers: Option<[i16; 2]>,
    #[serde(rename = "box", deserialize_with = "strokes")]
    strokes: Option<[char; 11]>,
}

fn digits<'a, D: Deserializer<'a>>(deserializer: D) -> Result<Option<usize>, D::Error> {
    match i64::deserialize(deserializer)? {
        count @ 1..=17 => Ok(Some(count as usize)),
        _ => Err(D::Error::custom("from 1 to 17 digits can be shown")),
    }
}

fn strokes<'a, D: Deserializer<'a>>(deserializer: D) -> Result<Option<[char; 11]>, D::Error> {
    let strokes = Vec::from_iter(String::deserialize(deserializer)?.chars()).try_into();
    let wrong = |_| {
        D::Error::custom(
            "a box is 11 characters: its nine joints, row by row, its upright and its rule",
        )
    };
    strokes.map(Some).map_err(wrong)
}

pub(super) fn style(numbers: Option<&NumberKeys>, display: Option<&DisplayKeys>) -> Style {
    let mut style = Style::default();
    let Notation { minus, infinity, not_a_number, exponent, ratio, complex, digits, plain, .. } =
        &mut style.notation;
    if let Some(keys) = numbers {
        let given = [
            &keys.minus,
            &keys.infinity,
            &keys.not_a_number,
            &keys.exponent,
            &keys.ratio,
            &keys.complex,
        ];
        for (mark, given) in
            [minus, infinity, not_a_number, exponent, ratio, complex].into_iter().zip(given)
        {
            given.iter().for_each(|NumeralMark(text)| *mark = Cow::Owned(text.clone()));
        }
    }
    if let Some(keys) = display {
        *digits = keys.digits;
        keys.plain_powers
            .iter()
            .for_each(|&[least, most]| *plain = i64::from(least)..i64::from(most) + 1);
        (style.layout, style.alignment) = (keys.layout, keys.align);
        style.strokes = keys.strokes.unwrap_or(style.strokes);
    }
    style
}

/// `[procedure]`: the names that have a meaning inside one, and how its class is told to the table.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct ProcedureKeys {
    left: Option<String>,
    right: Option<String>,
    #[serde(rename = "self")]
    itself: Option<String>,
    left_operand: Option<String>,
    right_operand: Option<String>,
    left_data_operand: Option<String>,
    right_data_operand: Option<String>,
    /// Names for the first argument, the second, and so on.
    pub arguments: Option<Name>,
    #[serde(default)]
    pub openers: Openers,
    #[serde(default)]
    pub scope: ScopeRule,
    #[serde(default)]
    pub result: ResultRule,
}

/// Which names a procedure sees besides the globals.
#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ScopeRule {
    /// Only its own.
    #[default]
    Local,
    /// Those of the procedures that called it too.
    Dynamic,
}

/// Which statement gives a procedure its result.
#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ResultRule {
    #[default]
    Last,
    /// The first that is neither an assignment nor a guard that fails.
    First,
}

/// `[evaluation]`: the small rules by which statements run.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct EvaluationKeys {
    pub truth: Option<TruthRule>,
    pub lists: ListRule,
    /// Whether a guard that holds outside any function makes the next statement be passed over.
    pub next_is_else: bool,
    /// Whether an assignment is made first if its name is read further right.
    pub early_assignments: bool,
    /// Whether a statement whose value is a function is an error.
    pub refuse_functions: bool,
}

/// When a condition holds. `front::lower::truth` has each.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum TruthRule {
    Number,
    FirstElement,
    Boolean,
    Single,
    NotZero,
}

/// What a strand or a list makes of its items.
#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ListRule {
    #[default]
    Plain,
    /// Unless all are numbers, each is marked as a box, as the `marked-` primitives expect.
    Marked,
}

/// The opener in the table for a procedure that is a modifier.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Openers {
    pub adverb: Option<Name>,
    pub conjunction: Option<Name>,
    pub data_adverb: Option<Name>,
    pub data_conjunction: Option<Name>,
}

impl Openers {
    pub fn all(&self) -> impl Iterator<Item = &Name> {
        [&self.adverb, &self.conjunction, &self.data_adverb, &self.data_conjunction]
            .into_iter()
            .flatten()
    }
}

/// What a name means inside a procedure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Parameter {
    Left,
    Right,
    Itself,
    /// With the class that the name suggests.
    LeftOperand(Class),
    RightOperand(Class),
    /// An argument by its position, from 0.
    Nth(u32),
}

impl ProcedureKeys {
    pub fn parameters(&self) -> Vec<(String, Parameter)> {
        let named = [
            (&self.left, Parameter::Left),
            (&self.right, Parameter::Right),
            (&self.itself, Parameter::Itself),
            (&self.left_operand, Parameter::LeftOperand(Class::Function)),
            (&self.right_operand, Parameter::RightOperand(Class::Function)),
            (&self.left_data_operand, Parameter::LeftOperand(Class::Data)),
            (&self.right_data_operand, Parameter::RightOperand(Class::Data)),
        ];
        let named =
            named.into_iter().filter_map(|(name, parameter)| Some((name.clone()?, parameter)));
        let positional = self.arguments.iter().flat_map(|all| all.get_ref().split_whitespace());
        let positional = positional.map(String::from).zip((0..).map(Parameter::Nth));
        named.chain(positional).collect()
    }
}

/// `[meaning.NAME]`: a meaning that is made of others.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct MeaningKeys {
    pub is: Option<Name>,
    pub ranks: Option<Spanned<Vec<f64>>>,
    data: Option<Name>,
    function: Option<Name>,
    data_data: Option<Name>,
    data_function: Option<Name>,
    function_data: Option<Name>,
    function_function: Option<Name>,
}

impl MeaningKeys {
    /// The meaning for each combination of operands that has one.
    pub fn cases(&self) -> impl Iterator<Item = (&'static [Class], &Name)> {
        use Class::{Data, Function};
        let all: [(&'static [Class], _); 6] = [
            (&[Data], &self.data),
            (&[Function], &self.function),
            (&[Data, Data], &self.data_data),
            (&[Data, Function], &self.data_function),
            (&[Function, Data], &self.function_data),
            (&[Function, Function], &self.function_function),
        ];
        all.into_iter().filter_map(|(operands, phrase)| Some((operands, phrase.as_ref()?)))
    }

    fn phrases(&self) -> impl Iterator<Item = &Name> {
        self.is.iter().chain(self.cases().map(|(_, phrase)| phrase))
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.phrases().flat_map(|phrase| phrase.get_ref().split_whitespace())
    }

    /// Somewhere in the section, if it is not empty.
    pub fn span(&self) -> Span {
        self.phrases().next().map(span_of).or(self.ranks.as_ref().map(span_of)).unwrap_or_default()
    }
}
