//! Finds the mistakes in a dialect that is only data, when it is loaded.

use std::rc::Rc;

use super::extension::Extension;
use super::lexicon::{Lexicon, TokenKind};
use super::lower::ARGUMENTS;
use super::meaning::MeaningResolver;
use super::session::Surroundings;
use crate::array::Class;
use crate::dialect::manifest::{Parameter, TokenRule, span_of};
use crate::dialect::{Action, CheckedRule, Dialect, unfit_action};
use crate::eval::{Host, Machine};
use crate::primitive::vocabulary;
use crate::source::{Diagnostic, Span};

pub(crate) fn mistakes(
    dialect: &Rc<Dialect>,
    extension: &'static dyn Extension,
) -> Vec<Diagnostic> {
    // A test checks these, and so a program in one starts sooner.
    if dialect.is_built_in() {
        return Vec::new();
    }
    all_mistakes(dialect, extension)
}

pub(super) fn all_mistakes(
    dialect: &Rc<Dialect>,
    extension: &'static dyn Extension,
) -> Vec<Diagnostic> {
    if dialect.rules.iter().any(|rule| TokenKind::under(rule, extension).is_none()) {
        return Vec::new();
    }
    let machine =
        Surroundings::start(&Lexicon::new(dialect.clone(), extension), Host::new(std::io::sink()));
    let mut checker = MeaningChecker { dialect, machine, mistakes: Vec::new() };
    for (keys, rule) in dialect.manifest.tokens.iter().zip(&dialect.rules) {
        checker.rule(keys, rule);
    }
    checker.openers();
    checker.scope();
    // Without a sound prelude, each meaning that it gives would be reported as unknown.
    let of_prelude = Surroundings::of(&checker.machine).prelude.mistakes();
    if of_prelude.is_empty() {
        checker.meanings();
        checker.actions();
    }
    checker.mistakes.extend(of_prelude);
    let mut seen = foldhash::HashSet::default();
    checker.mistakes.retain(|mistake| seen.insert(mistake.to_string()));
    checker.mistakes
}

struct MeaningChecker<'a> {
    dialect: &'a Dialect,
    machine: Machine,
    mistakes: Vec<Diagnostic>,
}

impl MeaningChecker<'_> {
    fn report(&mut self, error: Diagnostic, span: Span) {
        self.mistakes.push(match error.location() {
            Some(_) => error,
            None => error.at(&self.dialect.manifest_source, span),
        });
    }

    fn rule(&mut self, keys: &TokenRule, rule: &CheckedRule) {
        let (Some(kind), place) = (TokenKind::of(rule), span_of(&keys.kind)) else { return };
        // Under a runtime, such a rule is an error only when one of its tokens is used.
        let mut refuse = |reason: String| {
            let error = Diagnostic::new(format!("a token of kind `{}` {reason}", rule.kind));
            if self.dialect.manifest.runtime.is_none() {
                self.report(error, place);
            }
        };
        if keys.category.is_none() && kind.needs_category() {
            refuse("needs a `category`".into());
        }
        if keys.pattern.is_some()
            && matches!(kind, TokenKind::Primitive | TokenKind::Argument | TokenKind::Bracket)
        {
            refuse("cannot have a `pattern`".into());
        }
        for (key, _) in keys.special_keys().filter(|(_, owner)| *owner != rule.kind) {
            refuse(format!("cannot have `{key}`"));
        }
        for template in keys.loop_variable.iter().chain(&keys.loop_index) {
            if template.get_ref().matches('*').count() != 1 {
                self.report(
                    Diagnostic::new("this needs one `*`, which stands for the name"),
                    span_of(template),
                );
            }
        }
        if let Some(bracket) = &keys.bracket {
            let error = self.dialect.bracket(bracket.get_ref()).err();
            return error.into_iter().for_each(|error| self.report(error, span_of(bracket)));
        }
        for (_, meaning, place) in keys.all_spellings() {
            let error = match kind {
                TokenKind::Argument if !ARGUMENTS.contains(&meaning) => {
                    Some(Diagnostic::unknown("argument", meaning, ARGUMENTS))
                }
                TokenKind::Control if keys.category.is_some() => None,
                TokenKind::Bracket | TokenKind::Control => self.dialect.bracket(meaning).err(),
                _ => None,
            };
            error.into_iter().for_each(|error| self.report(error, place));
        }
    }

    fn openers(&mut self) {
        for opener in self.dialect.manifest.procedure.iter().flat_map(|keys| keys.openers.all()) {
            if let Err(error) = self.dialect.opener(opener.get_ref()) {
                self.report(error, span_of(opener));
            }
        }
    }

    fn scope(&mut self) {
        let lexicon = &Surroundings::of(&self.machine).lexicon;
        let is_positional =
            lexicon.parameters.iter().any(|(_, own)| matches!(own, Parameter::Nth(_)));
        if lexicon.is_dynamic() && is_positional {
            let error =
                Diagnostic::new("a procedure whose `scope` is dynamic cannot have `arguments`");
            let keys = self.dialect.manifest.procedure.as_ref();
            let place =
                keys.and_then(|keys| keys.arguments.as_ref()).map(span_of).unwrap_or_default();
            self.report(error.help("name them with `left` and `right`"), place);
        }
    }

    fn class(&mut self, spelling: &str, meaning: &str) -> Result<Class, Diagnostic> {
        let prelude = Surroundings::of(&self.machine).prelude.clone();
        let mut resolver =
            MeaningResolver::new(self.dialect, &prelude, &mut self.machine, spelling).checking();
        Ok(resolver.meaning(meaning)?.class())
    }

    fn meanings(&mut self) {
        let manifest = &self.dialect.manifest;
        let primitives = manifest.tokens.iter().filter(|keys| keys.kind.get_ref() == "primitive");
        let own = manifest.meanings.iter().map(|(name, keys)| (&**name, &**name, keys.span()));
        for (spelling, meaning, place) in own.chain(primitives.flat_map(TokenRule::all_spellings)) {
            if let Err(error) = self.class(spelling, meaning) {
                self.report(error, place);
            }
        }
        let prelude = Surroundings::of(&self.machine).prelude.clone();
        for (name, entry) in &manifest.library {
            let mut resolver =
                MeaningResolver::new(self.dialect, &prelude, &mut self.machine, name).checking();
            if let Err(error) = resolver.library_value(entry.get_ref()) {
                self.report(error, span_of(entry));
            }
        }
    }

    /// Any other action than those that are listed is a meaning, which must suit its place.
    fn actions(&mut self) {
        let table = self.dialect.table();
        let runtime = self.dialect.runtime();
        let is_meaning =
            |(action, _): &(&str, Span)| runtime.action(Some(action)) == Action::Meaning;
        for (action, span) in table.actions().filter(is_meaning) {
            let is_on_bracket = table.bracket_actions().any(|(_, own)| own == span);
            let error = match (self.class(action, action), is_on_bracket) {
                (Ok(class), _) if let Some(error) = unfit_action(class, is_on_bracket) => error,
                (Ok(_), _) => continue,
                (Err(error), _) if error.location().is_some() => continue,
                (Err(_), _) if let Some(error) = self.dialect.runtimes.borrowed_action(action) => {
                    error
                }
                (Err(_), _) => {
                    let listed = runtime.all_actions().map(|(name, _)| name);
                    let primitives = vocabulary::all().into_iter().map(|primitive| primitive.name);
                    Diagnostic::unknown("action", action, listed.chain(primitives))
                }
            };
            self.mistakes.push(error.at(&Rc::new(table.source().clone()), span));
        }
    }
}
