//! What a manifest says that a spelling, or a bond, stands for.
//!
//! A meaning is some words. Each is a number, or a name from the manifest's `[meaning]` section, the
//! prelude or the vocabulary, which are tried in that order. Names alone are paired by valence, as
//! in `negate subtract`. With a number, or under the key `is`, the words are a phrase that is built
//! from the left: `1 drop`, `add fold-right`.

use std::rc::Rc;

use foldhash::HashMap;

use super::prelude::Prelude;
use crate::array::{Class, Error, Value, deeper};
use crate::dialect::Dialect;
use crate::dialect::manifest::{MeaningKeys, Name, span_of};
use crate::eval::{Derived, Machine, Native};
use crate::primitive::compose::{self, ATOP, SWAP, VALENCES};
use crate::primitive::form::{conjoined, is_data, modified};
use crate::primitive::{ranked, vocabulary};
use crate::source::Diagnostic;

type Resolved = Result<Value, Diagnostic>;

/// A meaning that starts with this word takes its two arguments the other way round.
const SWAPPED: &str = "swapped ";
/// Holds the place of a valence that a spelling is not to have.
const NONE: &str = "none";

/// Works out the meanings of one spelling.
pub(super) struct MeaningResolver<'a> {
    dialect: &'a Dialect,
    prelude: &'a Prelude,
    machine: &'a mut Machine,
    /// What an error calls the primitives in it.
    spelling: &'a str,
    /// If not, a definition of the prelude is stood in for by any value of its class.
    runs_prelude: bool,
    /// The manifest's own meanings that have been met. One that is `None` is being worked out.
    own: HashMap<&'a str, Option<Value>>,
}

impl<'a> MeaningResolver<'a> {
    pub fn new(
        dialect: &'a Dialect,
        prelude: &'a Prelude,
        machine: &'a mut Machine,
        spelling: &'a str,
    ) -> Self {
        MeaningResolver {
            dialect,
            prelude,
            machine,
            spelling,
            runs_prelude: true,
            own: HashMap::default(),
        }
    }

    /// One that only finds mistakes.
    pub fn checking(self) -> Self {
        MeaningResolver { runs_prelude: false, ..self }
    }

    pub fn meaning(&mut self, text: &str) -> Resolved {
        self.words(text, text.split_whitespace().any(|word| number(word).is_some()))
    }

    /// An entry of the library, which may also be a text in single quotes.
    pub fn library_value(&mut self, entry: &str) -> Resolved {
        match entry.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
            Some(text) => Ok(Value::text(text)),
            None => self.meaning(entry),
        }
    }

    fn words(&mut self, text: &str, is_phrase: bool) -> Resolved {
        if let Some(rest) = text.strip_prefix(SWAPPED) {
            let function = self.words(rest, is_phrase)?;
            if function.class() != Class::Function {
                return Err(Diagnostic::new("only a function can be swapped"));
            }
            return Ok(conjoined(&function, &VALENCES, &modified(&function, &SWAP)));
        }
        let is_own = |word| self.keys(word).is_some() || self.prelude.defines(word);
        if !is_phrase && !text.split_whitespace().any(is_own) {
            return self.primitive(text);
        }
        let words: Vec<&str> = text.split_whitespace().collect();
        let runs = words.chunk_by(|one, other| number(one).and(number(other)).is_some());
        let items: Vec<Option<Value>> = runs.map(|run| self.item(run)).collect::<Result<_, _>>()?;
        match (is_phrase, &items[..]) {
            (_, [Some(only)]) => Ok(only.clone()),
            (false, [monad, dyad]) => self.by_valence(monad.clone(), dyad.clone()),
            (false, _) => Err(Diagnostic::new(
                "a spelling has one meaning with one argument, and another with two",
            )),
            (true, _) => self.phrase(items.into_iter().flatten()),
        }
    }

    fn primitive(&self, names: &str) -> Resolved {
        let (dialect, names) = (self.dialect, self.dialect.names_in(names));
        // A name of the library may stand for its primitives, as one of the dialect's spellings may.
        let listed =
            dialect.manifest.library.get(names).filter(|_| vocabulary::named(names).is_none());
        let names = listed.map_or(names, |meaning| meaning.get_ref());
        dialect.paired(self.spelling, names, |_| None).map(Value::from).map_err(|error| {
            let own = self.dialect.manifest.meanings.keys().map(String::as_str);
            match names.split_whitespace().find(|name| vocabulary::named(name).is_none()) {
                Some(unknown) => error.suggest(unknown, own),
                None => error,
            }
        })
    }

    /// Inside its own definition, a name means what it would without that.
    fn keys(&self, name: &str) -> Option<(&'a str, &'a MeaningKeys)> {
        let (name, keys) = self.dialect.manifest.meanings.get_key_value(name)?;
        self.own.get(name.as_str()).is_none_or(Option::is_some).then_some((name, keys))
    }

    /// A name, or a run of numbers.
    fn item(&mut self, words: &[&str]) -> Result<Option<Value>, Diagnostic> {
        let [name] = *words else {
            return Ok(Some(Value::list(words.iter().filter_map(|word| number(word)))));
        };
        Ok(Some(match number(name) {
            Some(number) => number,
            None if name == NONE => return Ok(None),
            None if let Some((name, keys)) = self.keys(name) => self.defined(name, keys)?,
            None if !self.runs_prelude && self.prelude.defines(name) => self.stand_in(name),
            None => match self.prelude.value(self.machine, name) {
                Some(value) => value?,
                None => self.primitive(name)?,
            },
        }))
    }

    fn stand_in(&self, name: &str) -> Value {
        // Where names of functions have no category of their own, as in K, a noun may hold one.
        let nouns_are_data = self.dialect.manifest.names.function.is_some();
        match self.prelude.class_inside(crate::front::driver::NameKind::Variable, name) {
            Some(Class::Data) if nouns_are_data => Value::Int(0),
            Some(Class::Adverb) => (&SWAP).into(),
            Some(Class::Conjunction) => (&ATOP).into(),
            _ => (&compose::RIGHT).into(),
        }
    }

    /// One of the manifest's own meanings.
    pub fn defined(&mut self, name: &'a str, keys: &'a MeaningKeys) -> Resolved {
        if let Some(known) = self.own.insert(name, None).flatten() {
            self.own.insert(name, Some(known.clone()));
            return Ok(known);
        }
        let mut value = match (&keys.is, keys.cases().next()) {
            (Some(phrase), None) => self.placed(phrase)?,
            (None, Some(_)) => self.by_operands(keys)?,
            _ => {
                return Err(Diagnostic::new(format!(
                    "the meaning `{name}` needs either `is`, or a meaning for each class of operand"
                )));
            }
        };
        if let Some(ranks) = &keys.ranks {
            let given = Value::list(ranks.get_ref().iter().map(|rank| Value::from(*rank)));
            let at_ranks = match value.class() {
                Class::Function => ranked::at_ranks(&value, &given),
                _ => Err(Error::domain("only a function has ranks")),
            };
            let source = &self.dialect.manifest_source;
            value = at_ranks.map_err(|error| error.to_diagnostic().at(source, span_of(ranks)))?;
        }
        self.own.insert(name, Some(value.clone()));
        Ok(value)
    }

    /// A phrase, whose mistakes are placed where the manifest has it.
    fn placed(&mut self, phrase: &Name) -> Resolved {
        deeper(|| self.words(phrase.get_ref(), true)).map_err(|error| match error.location() {
            Some(_) => error,
            None => error.at(&self.dialect.manifest_source, span_of(phrase)),
        })
    }

    fn phrase(&mut self, mut items: impl Iterator<Item = Value>) -> Resolved {
        let incomplete = || Diagnostic::new("this is not a whole phrase");
        let mut phrase = items.next().ok_or_else(incomplete)?;
        while let Some(item) = items.next() {
            let failed = |error: Error| error.to_diagnostic();
            phrase = match (phrase.class(), item.class()) {
                (Class::Conjunction, Class::Data | Class::Function) => {
                    Derived::Curried { modifier: phrase, right: item }.into()
                }
                (Class::Adverb | Class::Conjunction, _) | (Class::Data, Class::Data) => {
                    return Err(incomplete());
                }
                (_, Class::Adverb) => {
                    self.machine.modify(phrase, item, Value::Nothing).map_err(failed)?
                }
                (_, Class::Conjunction) => {
                    let operand = items.next().ok_or_else(incomplete)?;
                    self.machine.modify(phrase, item, operand).map_err(failed)?
                }
                (Class::Data, _) => conjoined(&phrase, &ranked::BOND_LEFT, &item),
                (_, Class::Data) => conjoined(&phrase, &ranked::BOND_RIGHT, &item),
                _ => self.by_valence(Some(phrase), Some(item))?,
            };
        }
        Ok(phrase)
    }

    /// Two functions, or two modifiers, of which the second serves when there is a left argument.
    fn by_valence(&self, monad: Option<Value>, dyad: Option<Value>) -> Resolved {
        let mut classes = monad.iter().chain(&dyad).map(Value::class);
        let class = classes
            .next()
            .filter(|class| *class != Class::Data && classes.all(|own| own == *class));
        let class = class.ok_or_else(|| {
            Diagnostic::new("the meanings for one argument and for two must be functions, or modifiers of one sort")
        })?;
        let spelling: Rc<str> = self.spelling.into();
        let paired = move |sides: [Option<Value>; 2]| {
            let [monad, dyad] = sides.map(|side| side.unwrap_or_else(|| lacking(spelling.clone())));
            conjoined(&monad, &VALENCES, &dyad)
        };
        if class == Class::Function {
            return Ok(paired([monad, dyad]));
        }
        Ok(Native::modifier(class, move |machine, left, right| {
            let mut derive = |modifier: &Option<Value>| {
                modifier
                    .clone()
                    .map(|own| machine.modify(left.clone(), own, right.clone()))
                    .transpose()
            };
            Ok(paired([derive(&monad)?, derive(&dyad)?]))
        }))
    }

    /// A modifier that is one of several, according to which of its operands are data.
    fn by_operands(&mut self, keys: &MeaningKeys) -> Resolved {
        let (mut cases, mut classes) = (Vec::new(), Vec::new());
        for (operands, phrase) in keys.cases() {
            let class = if operands.len() == 1 { Class::Adverb } else { Class::Conjunction };
            let modifier = self.placed(phrase)?;
            classes.push(class);
            if modifier.class() != class || classes[0] != class {
                let message =
                    "each case must be a modifier with as many operands as every key names";
                return Err(
                    Diagnostic::new(message).at(&self.dialect.manifest_source, span_of(phrase))
                );
            }
            cases.push((operands, modifier));
        }
        let spelling = self.spelling.to_owned();
        Ok(Native::modifier(classes[0], move |machine, left, right| {
            let class =
                |operand: &Value| if is_data(operand) { Class::Data } else { Class::Function };
            let given = [class(&left), class(&right)];
            match cases.iter().find(|(operands, _)| given.starts_with(operands)) {
                Some((_, modifier)) => machine.modify(left, modifier.clone(), right),
                None => {
                    let words =
                        given.map(|class| if class == Class::Data { "data" } else { "a function" });
                    let operands = words[..cases[0].0.len()].join(" and ");
                    Err(Error::domain(format!("{spelling} has no meaning for {operands}")))
                }
            }
        }))
    }
}

fn lacking(spelling: Rc<str>) -> Value {
    Native::value(NONE, move |_, left, _| {
        let valence = if left.is_some() { "two arguments" } else { "one argument" };
        Err(Error::syntax(format!("{spelling} does not take {valence}")))
    })
}

/// A whole number, or `inf`, with `-` for its sign.
fn number(word: &str) -> Option<Value> {
    match word {
        "inf" => Some(f64::INFINITY.into()),
        "-inf" => Some(f64::NEG_INFINITY.into()),
        _ => word.parse::<i32>().ok().map(|whole| Value::Int(whole.into())),
    }
}
