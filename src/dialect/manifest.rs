//! The format of `dialect.toml`.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::de::{Error as _, IgnoredAny};
use serde::{Deserialize, Deserializer};
use toml::Spanned;

use super::declarations::{self, DisplayKeys, NumberKeys, ProcedureKeys};
pub(crate) use super::declarations::{
    EvaluationKeys, ListRule, MeaningKeys, Parameter, ResultRule, ScopeRule, TruthRule,
};
use crate::array::{Agreement, ArrayModel, Fills, Profile};
use crate::display::Style;
use crate::number::Context;
use crate::source::{Diagnostic, Source, Span, excerpt, nearest};

/// The newest format. Every earlier one must keep loading.
const FORMAT: u32 = 1;

pub(crate) type Name = Spanned<String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Manifest {
    format: u32,
    pub name: Name,
    #[serde(default)]
    pub description: String,
    /// A built-in table's name, or a path from the manifest's folder.
    pub table: Name,
    /// The built-in dialect whose Rust code classifies and runs the tokens, if any does.
    pub runtime: Option<Name>,
    /// A built-in dialect's name, or a path from the manifest's folder.
    pub prelude: Option<Name>,
    #[serde(default)]
    pub profile: ProfileKeys,
    /// The category of a name, by the class of what it holds.
    #[serde(default)]
    pub names: NameCategories,
    pub keyboard: Option<Keyboard>,
    numbers: Option<NumberKeys>,
    display: Option<DisplayKeys>,
    pub procedure: Option<ProcedureKeys>,
    pub evaluation: Option<EvaluationKeys>,
    /// The names that every program starts with, each with its meaning or its text in quotes.
    #[serde(default)]
    pub library: BTreeMap<String, Name>,
    #[serde(default, rename = "meaning")]
    pub meanings: BTreeMap<String, MeaningKeys>,
    #[serde(rename = "token")]
    pub tokens: Vec<TokenRule>,
    #[serde(default)]
    pub(super) advice: super::advice::Advice,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct TokenRule {
    /// What the runtime is to make of the token.
    pub kind: Name,
    pub category: Option<Name>,
    /// The category where no value stands before the token, as for the minus in `2*-3`.
    pub prefix_category: Option<Name>,
    pub pattern: Option<Name>,
    /// Spellings that stand for themselves, separated by blanks.
    pub spellings: Option<Name>,
    /// Spellings, each with what it stands for.
    #[serde(default)]
    pub means: BTreeMap<String, Name>,

    /// Whether numbers with only blanks between them are one token, which is their list.
    #[serde(default)]
    pub lists: bool,
    /// Whether a number's sign is a token by itself where it touches the value before it.
    #[serde(default)]
    pub sign_needs_gap: bool,
    /// The character that starts an escape in a string.
    pub escape: Option<char>,
    /// What may follow that character, besides itself and the quote.
    pub escapes: Option<String>,
    #[serde(default)]
    pub single_is_scalar: bool,
    /// Whether every such separator inside brackets is a token, so that an empty slot shows.
    #[serde(default)]
    pub keep_empty: bool,
    /// The table's bracket for which a control word stands.
    pub bracket: Option<Name>,
    /// The form of a control word that names a loop's variable, with `*` for the name.
    pub loop_variable: Option<Name>,
    /// The form of the name of that loop's index.
    pub loop_index: Option<Name>,
    /// What is said of a token that is refused.
    pub message: Option<String>,
}

impl TokenRule {
    /// The keys that the rule has which suit only one kind, each with that kind.
    pub fn special_keys(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let keys = [
            (self.lists, "lists", "number"),
            (self.sign_needs_gap, "sign-needs-gap", "number"),
            (self.escape.is_some(), "escape", "string"),
            (self.escapes.is_some(), "escapes", "string"),
            (self.single_is_scalar, "single-is-scalar", "string"),
            (self.keep_empty, "keep-empty", "separator"),
            (self.bracket.is_some(), "bracket", "control"),
            (self.loop_variable.is_some(), "loop-variable", "control"),
            (self.loop_index.is_some(), "loop-index", "control"),
            (self.message.is_some(), "message", "refused"),
        ];
        keys.into_iter().filter(|(is_given, ..)| *is_given).map(|(_, key, kind)| (key, kind))
    }

    /// Each spelling, with its meaning and the place of its declaration.
    pub fn all_spellings(&self) -> impl Iterator<Item = (&str, &str, Span)> {
        let plain = self.spellings.iter().flat_map(|list| {
            list.get_ref().split_ascii_whitespace().map(|text| (text, text, span_of(list)))
        });
        plain.chain(
            self.means
                .iter()
                .map(|(text, meaning)| (&**text, &**meaning.get_ref(), span_of(meaning))),
        )
    }
}

/// How glyphs are typed on a plain keyboard.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Keyboard {
    pub prefix: char,
    /// Words of two characters: a key, and the glyph that it gives after the prefix. A glyph
    /// alone is on the space bar.
    #[serde(deserialize_with = "keys")]
    keys: Vec<(char, char)>,
}

impl Keyboard {
    pub fn keys(&self) -> impl Iterator<Item = (char, char)> {
        self.keys.iter().copied()
    }
}

fn keys<'a, D: Deserializer<'a>>(deserializer: D) -> Result<Vec<(char, char)>, D::Error> {
    let key = |word: &str| match word.chars().collect::<Vec<_>>()[..] {
        [glyph] => Ok((' ', glyph)),
        [key, glyph] => Ok((key, glyph)),
        _ => Err(D::Error::custom(format!("`{}` is not a key and its glyph", excerpt(word)))),
    };
    String::deserialize(deserializer)?.split_ascii_whitespace().map(key).collect()
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct NameCategories {
    pub unset: Option<Name>,
    pub data: Option<Name>,
    pub function: Option<Name>,
    pub adverb: Option<Name>,
    pub conjunction: Option<Name>,
    /// Modifiers that make data of their operands, where the table sets them apart.
    pub data_adverb: Option<Name>,
    pub data_conjunction: Option<Name>,
    /// A name that is about to be assigned, whatever it holds.
    pub target: Option<Name>,
    /// Whether a function that is given a name keeps the names in it, and not their values.
    #[serde(default)]
    pub late: bool,
}

impl NameCategories {
    pub fn all(&self) -> impl Iterator<Item = &Name> {
        let modifiers =
            [&self.adverb, &self.conjunction, &self.data_adverb, &self.data_conjunction];
        [&self.unset, &self.data, &self.function, &self.target]
            .into_iter()
            .chain(modifiers)
            .flatten()
    }
}

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct ProfileKeys {
    numbers: Numbers,
    complex: bool,
    finite: bool,
    #[serde(deserialize_with = "tolerance")]
    tolerance: f64,
    arrays: ArrayModel,
    origin: i32,
    agreement: Agreement,
    fills: Fills,
    character_arithmetic: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Numbers {
    Exact,
    Ieee,
}

/// At 1 every number would equal 0, and below 0 none would be near a whole one.
fn tolerance<'a, D: Deserializer<'a>>(deserializer: D) -> Result<f64, D::Error> {
    Some(f64::deserialize(deserializer)?)
        .filter(|tolerance| (0.0..1.0).contains(tolerance))
        .ok_or_else(|| D::Error::custom("a tolerance is from 0 up to but not including 1"))
}

impl Default for ProfileKeys {
    fn default() -> ProfileKeys {
        ProfileKeys {
            numbers: Numbers::Ieee,
            complex: false,
            finite: false,
            tolerance: 0.0,
            arrays: ArrayModel::Based,
            origin: 0,
            agreement: Agreement::Leading,
            fills: Fills::Simple,
            character_arithmetic: false,
        }
    }
}

impl ProfileKeys {
    pub fn to_profile(&self) -> Profile {
        let mut numbers = match self.numbers {
            Numbers::Exact => Context::exact(),
            Numbers::Ieee => Context::ieee(),
        };
        (numbers.complex, numbers.finite, numbers.tolerance) =
            (self.complex, self.finite, self.tolerance);
        Profile {
            numbers,
            arrays: self.arrays,
            origin: self.origin.into(),
            agreement: self.agreement,
            fills: self.fills,
            character_arithmetic: self.character_arithmetic,
        }
    }
}

impl Manifest {
    pub fn style(&self) -> Style {
        declarations::style(self.numbers.as_ref(), self.display.as_ref())
    }

    /// A key that it has which a `runtime` would not heed.
    pub(super) fn key_for_data_only(&self) -> Option<&'static str> {
        let keys = [
            (self.prelude.is_some(), "prelude"),
            (self.numbers.is_some(), "[numbers]"),
            (self.display.is_some(), "[display]"),
            (self.procedure.is_some(), "[procedure]"),
            (self.evaluation.is_some(), "[evaluation]"),
            (!self.library.is_empty(), "[library]"),
            (!self.meanings.is_empty(), "[meaning]"),
            (self.names.late, "late"),
            (self.names.data_adverb.is_some(), "data-adverb"),
            (self.names.data_conjunction.is_some(), "data-conjunction"),
        ];
        let given = keys.into_iter().filter(|(is_given, _)| *is_given).map(|(_, key)| key);
        given.chain(self.tokens.iter().flat_map(TokenRule::special_keys).map(|(key, _)| key)).next()
    }

    /// Takes from its runtime's own manifest what that runtime once had in its code, and so what a
    /// copy made then does not say.
    pub(super) fn inherit(&mut self, mut original: Manifest) {
        self.numbers = self.numbers.take().or(original.numbers);
        self.display = self.display.take().or(original.display);
        self.evaluation = self.evaluation.take().or(original.evaluation);
        self.procedure = original.procedure;
        original.library.append(&mut self.library);
        self.library = original.library;
        for model in original.tokens.iter().filter(|model| model.escape.is_some()) {
            let is_bare = |own: &&mut TokenRule| own.kind == model.kind && own.escape.is_none();
            for rule in self.tokens.iter_mut().filter(is_bare) {
                (rule.escape, rule.escapes) = (model.escape, model.escapes.clone());
                rule.single_is_scalar = model.single_is_scalar;
            }
        }
    }

    pub fn parse(source: &Rc<Source>) -> Result<Manifest, Diagnostic> {
        match toml::from_str::<Manifest>(&with_plain_spaces(source.text())) {
            Ok(manifest) if manifest.format == FORMAT => Ok(manifest),
            Ok(_) => {
                Err(unknown_format(source).unwrap_or_else(|| Diagnostic::new("unknown format")))
            }
            // A later format may well have keys that this one lacks.
            Err(error) => Err(unknown_format(source).unwrap_or_else(|| explain(source, &error))),
        }
    }
}

pub(crate) fn span_of<T>(value: &Spanned<T>) -> Span {
    Span::new(value.span().start, value.span().end)
}

/// Where a manifest that parses gives its value to each key of the profile.
pub(super) fn written_profile(text: &str) -> BTreeMap<String, Span> {
    #[derive(Deserialize)]
    struct Written {
        profile: BTreeMap<String, Spanned<IgnoredAny>>,
    }
    let written = toml::from_str::<Written>(&with_plain_spaces(text));
    let values = written.into_iter().flat_map(|written| written.profile);
    values.map(|(key, value)| (key, span_of(&value))).collect()
}

/// Outside strings, each no-break space becomes two spaces, which take as many bytes and so move no
/// span.
fn with_plain_spaces(text: &str) -> String {
    // Each opener with its closer. Only a string in double quotes has escapes.
    const DELIMITERS: [(&str, &str); 5] =
        [("\"\"\"", "\"\"\""), ("'''", "'''"), ("\"", "\""), ("'", "'"), ("#", "\n")];
    if !text.contains('\u{a0}') {
        return text.into();
    }
    let (mut plain, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(start) = rest.find(['"', '\'', '#']) {
        plain += &rest[..start].replace('\u{a0}', "  ");
        let quoted = &rest[start..];
        let (open, close) =
            DELIMITERS.into_iter().find(|(open, _)| quoted.starts_with(open)).unwrap_or_default();
        let mut end = open.len();
        while end < quoted.len() && !quoted.as_bytes()[end..].starts_with(close.as_bytes()) {
            end += if open.starts_with('"') && quoted.as_bytes()[end] == b'\\' { 2 } else { 1 };
        }
        let (literal, after) = quoted.split_at(quoted.len().min(end + close.len()));
        plain += literal;
        rest = after;
    }
    plain + &rest.replace('\u{a0}', "  ")
}

fn unknown_format(source: &Rc<Source>) -> Option<Diagnostic> {
    #[derive(Deserialize)]
    struct Header {
        format: Spanned<u32>,
    }
    let Header { format } = toml::from_str(source.text()).ok()?;
    let message =
        format!("this manifest has format {format}, and this gerth reads format {FORMAT}");
    (*format.get_ref() != FORMAT).then(|| Diagnostic::new(message).at(source, span_of(&format)))
}

fn explain(source: &Rc<Source>, error: &toml::de::Error) -> Diagnostic {
    let span = error.span().map_or(Span::default(), |range| Span::new(range.start, range.end));
    // Only what comes before the user's own word is put in the manual's terms.
    let (start, rest) = error.message().split_at(error.message().find(['`', '"']).unwrap_or(0));
    let message = start.replace("field", "key").replace("variant", "value") + rest;
    let message = in_plain_words(&message).unwrap_or(message);
    // Serde quotes the unknown word, and then each that it expected.
    let mut quoted = error.message().split('`').skip(1).step_by(2);
    let meant = quoted
        .next()
        .filter(|_| message.starts_with("unknown"))
        .and_then(|word| nearest(word, quoted));
    let report = Diagnostic::new(message).at(source, span);
    match meant {
        Some(meant) => report.help(format!("did you mean `{meant}`?")),
        None => report,
    }
}

/// Rewords the report of a value of the wrong type, which names Rust's types.
fn in_plain_words(message: &str) -> Option<String> {
    let rest = message.strip_prefix("invalid type: ").or(message.strip_prefix("invalid value: "))?;
    let (found, expected) = rest.rsplit_once(", expected ")?;
    let expected = match expected {
        "u32" => "a whole number, such as 1",
        "i32" => "a whole number of at most 32 bits",
        "f64" => "a number",
        "a boolean" => "`true` or `false`",
        "a string" => "a string in quotes",
        "a character" => "one character in quotes",
        "a sequence" => "a list of sections, each headed in double square brackets",
        _ if expected == "a map" || expected.starts_with("struct ") => "keys with values",
        _ => expected,
    };
    let found = match found {
        "map" => "keys with values".to_owned(),
        "sequence" => "a list".to_owned(),
        _ => format!("the {}", found.replacen("floating point", "number", 1)),
    };
    Some(format!("expected {expected}, and found {found}"))
}
