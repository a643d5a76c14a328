//! Definitions in a dialect's own language, which are read only as they are needed.
//!
//! Nothing is done until a name or a meaning is looked for here. Then the text is cut, a definition
//! is parsed when its class is asked for, and it runs when its value is. So parsing a program never
//! runs the prelude. Its names are apart from a program's, which cannot change them.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;

use super::classify::{Sentence, SentenceNotes, Whereabouts};
use super::lexicon::{Lexicon, TokenKind};
use super::lower;
use super::program::Program;
use super::target;
use crate::array::{Class, Value, deeper};
use crate::eval::{Core, Frame, Machine, Primitive};
use crate::front::driver::{self, NameKind, Names, Parsed, Unparsed};
use crate::primitive::vocabulary;
use crate::source::Diagnostic;

pub(super) struct Prelude {
    lexicon: Rc<Lexicon>,
    entries: OnceCell<Result<HashMap<String, PreludeEntry>, Diagnostic>>,
}

/// One definition, and how far it has been taken.
struct PreludeEntry {
    sentence: Sentence,
    /// Whether programs can see the name.
    is_public: bool,
    parsed: RefCell<Readiness<Result<Rc<Parsed<SentenceNotes>>, Diagnostic>>>,
    value: RefCell<Readiness<Value>>,
}

#[derive(Clone)]
enum Readiness<T> {
    NotBegun,
    Begun,
    Done(T),
}

impl Prelude {
    pub fn new(lexicon: &Rc<Lexicon>) -> Rc<Prelude> {
        Rc::new(Prelude { lexicon: lexicon.clone(), entries: OnceCell::new() })
    }

    fn entries(&self) -> Result<&HashMap<String, PreludeEntry>, Diagnostic> {
        self.entries.get_or_init(|| index(&self.lexicon)).as_ref().map_err(Clone::clone)
    }

    fn entry(&self, name: &str) -> Option<&PreludeEntry> {
        self.entries().ok()?.get(name)
    }

    pub fn defines(&self, name: &str) -> bool {
        self.entry(name).is_some()
    }

    pub fn shows(&self, name: &str) -> bool {
        self.entry(name).is_some_and(|entry| entry.is_public)
    }

    pub fn public_names(&self) -> impl Iterator<Item = &str> {
        let entries = self.entries().into_iter().flatten();
        entries.filter(|(_, entry)| entry.is_public).map(|(name, _)| name.as_str())
    }

    /// The primitive that a name means in the prelude's own code, with `_` for each `-`.
    pub fn primitive(name: &str) -> Option<&'static Primitive> {
        vocabulary::named(&name.replace('_', "-"))
    }

    /// The class of a name as a program sees it.
    pub fn class_outside(&self, kind: NameKind, name: &str) -> Class {
        self.shows(name).then(|| self.class_inside(kind, name)).flatten().unwrap_or(Class::Unset)
    }

    /// The class of a name as the prelude's own code sees it, unless that is a program's global.
    pub fn class_inside(&self, kind: NameKind, name: &str) -> Option<Class> {
        let Some(entry) = self.entry(name) else {
            let class = Prelude::primitive(name)?.class();
            return Some(if kind == NameKind::Variable { class } else { Class::Function });
        };
        let defined = self.parsed(entry).ok().map(|parsed| entry.sentence.defines(&parsed));
        let own = defined.into_iter().flatten().rfind(|own| own.0 == kind && own.1 == name);
        Some(own.map_or(Class::Unset, |(.., class)| class))
    }

    fn parsed(&self, entry: &PreludeEntry) -> Result<Rc<Parsed<SentenceNotes>>, Diagnostic> {
        let progress = entry.parsed.borrow().clone();
        match progress {
            Readiness::Done(outcome) => outcome,
            Readiness::Begun => Err(circular(entry)),
            Readiness::NotBegun => {
                entry.parsed.replace(Readiness::Begun);
                let outcome =
                    deeper(|| driver::parse(&entry.sentence, &mut PreludeNames(self))).map(Rc::new);
                entry.parsed.replace(Readiness::Done(outcome.clone()));
                outcome
            }
        }
    }

    /// The value of a name that the prelude defines.
    pub fn value(&self, machine: &mut Machine, name: &str) -> Option<Result<Value, Diagnostic>> {
        let entry = self.entry(name)?;
        let progress = entry.value.borrow().clone();
        Some(match progress {
            Readiness::Done(value) => Ok(value),
            Readiness::Begun => Err(circular(entry)),
            Readiness::NotBegun => {
                entry.value.replace(Readiness::Begun);
                let outcome = deeper(|| self.evaluate(machine, entry));
                entry.value.replace(outcome.clone().map_or(Readiness::NotBegun, Readiness::Done));
                outcome
            }
        })
    }

    fn evaluate(&self, machine: &mut Machine, entry: &PreludeEntry) -> Result<Value, Diagnostic> {
        let (parsed, program) = (self.parsed(entry)?, &entry.sentence.program);
        let mut core = Core::new(program.source.clone());
        let root = lower::statement(&entry.sentence, &parsed, (machine, &mut core), true)?;
        machine.evaluate(core, root, &mut Frame::new(None)).map_err(|error| error.to_diagnostic())
    }

    /// All that is wrong with the prelude, as far as can be told without running it.
    pub fn mistakes(&self) -> Vec<Diagnostic> {
        let (Some(source), dialect) = (self.lexicon.dialect.prelude(), &self.lexicon.dialect)
        else {
            return Vec::new();
        };
        let entries = match self.entries() {
            Ok(entries) => entries,
            Err(error) => return vec![error],
        };
        let (mut names, hints) = (PreludeNames(self), Default::default());
        let mut previewer = driver::Previewer::new(&mut names, &hints);
        let mut sentences: Vec<&Sentence> = entries.values().map(|entry| &entry.sentence).collect();
        sentences.sort_by_key(|sentence| sentence.words.start);
        sentences
            .into_iter()
            .for_each(|own| previewer.line(driver::Passage::of(vec![own.clone()])));
        let preview = previewer.finish();
        let refused =
            preview.lines.iter().filter_map(|tokens| dialect.reduce(source, tokens).err());
        preview.errors.iter().cloned().chain(refused).collect()
    }
}

/// The names as the prelude's own definitions see them.
struct PreludeNames<'a>(&'a Prelude);

impl Names for PreludeNames<'_> {
    fn class_of(&mut self, kind: NameKind, name: &str) -> Class {
        self.0.class_inside(kind, name).unwrap_or(Class::Unset)
    }
}

/// Finds each definition. If any is made with a global arrow, the others are private.
fn index(lexicon: &Rc<Lexicon>) -> Result<HashMap<String, PreludeEntry>, Diagnostic> {
    let mut entries = HashMap::default();
    let Some(source) = lexicon.dialect.prelude() else {
        return Ok(entries);
    };
    let program = Program::read(lexicon, source)?;
    let mut has_global = false;
    for words in &program.statements {
        let mistake = |message: &str| Diagnostic::new(message).at(source, program.span(words));
        let (name, arrow) = defined_name(&program, words.clone())
            .ok_or_else(|| mistake("each statement of a prelude must give one name its value"))?;
        let is_public = arrow == TokenKind::AssignGlobal;
        let (parsed, value) =
            (RefCell::new(Readiness::NotBegun), RefCell::new(Readiness::NotBegun));
        let sentence = Sentence::new(&program, words.clone(), Whereabouts::TopLevel);
        if entries.insert(name, PreludeEntry { sentence, is_public, parsed, value }).is_some() {
            return Err(mistake("the prelude has defined this name already"));
        }
        has_global |= is_public;
    }
    entries.values_mut().for_each(|entry| entry.is_public |= !has_global);
    Ok(entries)
}

/// The name at the start of a statement, or after an arrow at its end, and the kind of that arrow.
fn defined_name(program: &Program, words: std::ops::Range<usize>) -> Option<(String, TokenKind)> {
    let (first, last) = (words.start, words.end - 1);
    if first < last && program.kind(last - 1) == Some(TokenKind::AssignRight) {
        return Some((program.name(last).into_owned(), TokenKind::AssignRight));
    }
    let arrow = program.closer((first + 1).min(last)).map_or(first + 1, |closer| closer + 1);
    let kind = program.kind(arrow).filter(|kind| arrow < last && kind.assigns_leftwards())?;
    let names = target::names_before(program, arrow);
    (names == [program.name(first)]).then(|| (names[0].to_string(), kind))
}

fn circular(entry: &PreludeEntry) -> Diagnostic {
    let Sentence { program, words, .. } = &entry.sentence;
    Diagnostic::new("this definition needs its own value")
        .at(&program.source, program.span(words))
        .help("only a procedure or a block may refer to itself")
}
