//! A `⍎` that gives a function or an operator.
//!
//! The class of `(⍎text)` decides how its statement parses, and so must be known before the
//! statement runs. If the text can be computed without any effect, that is done in advance, and the
//! text is parsed but not run. Where it is no array, the whole parenthesis is then one token.

use std::rc::Rc;

use super::classify::AplSentence;
use super::execute::ContextRecipe;
use super::lexicon::{AplKind, BracketShape};
use super::names::NameResolver;
use super::phrase::AplPhrase;
use super::words::AplProgram;
use super::{literal, primitives, system};
use crate::array::{Class, Value};
use crate::front::driver::{self, Names};
use crate::primitive::text::EXECUTE;
use crate::source::Source;

pub(super) fn is_execute(kind: AplKind) -> bool {
    matches!(kind, AplKind::Primitive(primitive) if primitive.function(false) == &EXECUTE)
}

impl AplSentence<'_> {
    /// Makes one word of each `(⍎…)` that is known not to be an array. `names` is asked about it
    /// by its whole text.
    pub fn join_executed(&mut self, names: &mut dyn Names) {
        let is_arrow = |position: &usize| matches!(self.kind(*position), AplKind::Arrow);
        // An assignment further right might change the text.
        let first = (0..self.words.len()).rfind(is_arrow).unwrap_or(0);
        let opens = |open: &usize| {
            matches!(self.kind(*open), AplKind::Open(BracketShape::Round))
                && is_execute(self.kind(open + 1))
                && (*open == 0 || !self.is_dot(open - 1))
        };
        let openers: Vec<usize> =
            (first..self.words.len().saturating_sub(1)).filter(opens).collect();
        for open in openers.into_iter().rev() {
            let Some(close) = self.closer_of_execute(open) else { continue };
            let words = self.words[open]..self.words[close] + 1;
            let text = self.program.source.slice(self.program.span(&words));
            if !matches!(names.class(text), Class::Data | Class::Unset) {
                self.roles[open].executed_until = Some(words.end);
                self.roles.drain(open + 1..=close);
                self.words.drain(open + 1..=close);
            }
        }
    }

    /// The parenthesis that closes the one at `open`, unless there is a second `⍎` before it.
    fn closer_of_execute(&self, open: usize) -> Option<usize> {
        let mut depth = 0usize;
        for position in open + 2..self.words.len() {
            match self.kind(position) {
                AplKind::Open(BracketShape::Round) => depth += 1,
                AplKind::Close(BracketShape::Round) if depth == 0 => return Some(position),
                AplKind::Close(BracketShape::Round) => depth -= 1,
                kind if is_execute(kind) => break,
                _ => {}
            }
        }
        None
    }
}

impl NameResolver<'_> {
    /// The class that `(⍎…)`, given as text, would have if it ran now.
    pub fn executed_class(&mut self, phrase: &str) -> Class {
        if let Some(class) = self.executed.get(phrase) {
            return *class;
        }
        // Text that executes itself must not be looked into for ever.
        if std::mem::replace(&mut self.is_looking_ahead, true) {
            return Class::Unset;
        }
        let class = self.look_ahead(phrase).unwrap_or(Class::Unset);
        self.is_looking_ahead = false;
        self.executed.insert(phrase.into(), class);
        class
    }

    fn look_ahead(&mut self, phrase: &str) -> Option<Class> {
        let lexicon = super::session::lexicon(self.running.machine);
        let scan = |text: &str| AplProgram::scan(&lexicon, &Rc::new(Source::new("⍎", text))).ok();
        let program = scan(&self.argument_of_execute(&scan(phrase)?)?.as_text()?)?;
        let words = program.statements(program.everything()).pop()?;
        let tree =
            driver::parse(&AplPhrase { program: &program, words, dfn: None }, self).ok()?.tree;
        Some(lexicon.class(tree[tree.root()].category))
    }

    fn argument_of_execute(&mut self, program: &Rc<AplProgram>) -> Option<Value> {
        let words = 2..program.words.len().checked_sub(1)?;
        if let [only] = program.words.get(words.clone())?
            && matches!(only.kind, AplKind::Text)
        {
            return Some(literal::text(program.text(2)));
        }
        self.running.use_once();
        let has_no_effect = |word: usize| match program.words[word].kind {
            AplKind::Number | AplKind::Text | AplKind::Semicolon => true,
            AplKind::Open(bracket) | AplKind::Close(bracket) => bracket != BracketShape::Curly,
            AplKind::Name => self.class(&program.name(word)) == Class::Data,
            AplKind::Argument(place) => self.argument(place) == Class::Data,
            AplKind::Primitive(primitive) => {
                let may_run_on = primitive.class() == Class::Conjunction;
                let is_system = system::is_system(primitive)
                    || primitive.parts.iter().flatten().any(|own| own.has_effects);
                !may_run_on && !is_system && primitives::reflective(primitive).is_none()
            }
            _ => false,
        };
        if words.is_empty() || !words.clone().all(has_no_effect) || self.is_preview {
            return None;
        }
        let context = ContextRecipe::new(self).context(self.running.machine, self.running.frame?);
        context.value(self.running.machine, program, words).ok()
    }
}
