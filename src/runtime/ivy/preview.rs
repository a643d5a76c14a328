//! The tokens of a program as running it would classify them, found without running it.

use std::borrow::Cow;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::classify::{Meanings, Parsed, Valences, classify};
use super::locals::Survey;
use super::ops::{Op, Valence};
use super::reader::{self, Form, Reader};
use super::vocabulary::{Vocabulary, Word};
use super::workspace::Workspace;
use crate::eval::Machine;
use crate::reduce::Token;
use crate::source::{Diagnostic, Location, Source};

/// What the text can be seen to define, on top of what the session has.
struct Foreseen<'a> {
    machine: &'a Machine,
    ops: HashMap<Rc<str>, Valences>,
    globals: HashSet<Cow<'a, str>>,
    locals: HashSet<Cow<'a, str>>,
}

impl Meanings for Foreseen<'_> {
    fn op(&self, name: &str) -> Valences {
        Workspace::of(self.machine).ops.valences(name).or(self
            .ops
            .get(name)
            .copied()
            .unwrap_or_default())
    }

    fn is_variable(&self, name: &str) -> bool {
        self.locals.contains(name)
            || self.globals.contains(name)
            || self.machine.global_value(name).is_some()
    }
}

pub(super) fn statements(
    machine: &Machine,
    source: &Rc<Source>,
) -> Result<Vec<Vec<Token>>, Diagnostic> {
    let workspace = Workspace::of(machine);
    let (vocabulary, mut base) = (&*workspace.vocabulary, workspace.settings.input_base);
    let (ops, globals, locals) = Default::default();
    let mut foreseen = Foreseen { machine, ops, globals, locals };
    let (mut statements, mut defined) = (Vec::new(), Vec::new());
    let mut reader = Reader::new(source.clone());
    while let Some(entry) = reader.next(vocabulary, base)? {
        match entry.form {
            Form::Statements(words) => {
                statements.extend(foreseen.classify(vocabulary, source, &words));
                foreseen.globals.extend(foreseen.locals.drain());
            }
            Form::Definition { header, body } => {
                let text = Location { source: source.clone(), span: entry.span };
                let op = Op::new(vocabulary, text, &header, body, base)?;
                let valences = foreseen.ops.entry(op.name.clone()).or_default();
                *valences = valences.or(Valences {
                    unary: op.valence == Valence::Unary,
                    binary: op.valence == Valence::Binary,
                });
                defined.push(op);
            }
            Form::Command(span) => base = input_base(source.slice(span)).unwrap_or(base),
            Form::Deletion { .. } => {}
        }
    }
    // A body is parsed when it is called, by which time later definitions have been made.
    for op in defined {
        foreseen.locals = op.parameters.names().map(|name| name.to_owned().into()).collect();
        statements.extend(foreseen.classify(
            vocabulary,
            source,
            op.body.as_deref().unwrap_or_default(),
        ));
    }
    statements.sort_by_key(|tokens| tokens[0].span.start);
    Ok(statements)
}

impl<'a> Foreseen<'a> {
    /// Classifies each statement, and adds what it assigns to the locals.
    fn classify(
        &mut self,
        vocabulary: &Vocabulary,
        source: &'a Rc<Source>,
        words: &[Word],
    ) -> Vec<Vec<Token>> {
        let statement = |words| {
            let tokens = classify(vocabulary, source, words, self);
            let Ok(tree) = vocabulary.dialect.reduce(source, &tokens) else {
                return tokens;
            };
            let (parsed, mut survey) = (Parsed { words, tokens, tree }, Survey::default());
            survey.follow(vocabulary, source, &parsed);
            self.locals.extend(survey.assigned);
            parsed.tokens
        };
        reader::statements(words).map(statement).collect()
    }
}

fn input_base(command: &str) -> Option<u32> {
    let mut words = command.split_whitespace();
    words.next().filter(|name| ["base", "ibase"].contains(name))?;
    words.next()?.parse().ok().filter(|base| matches!(base, 0 | 2..=16))
}
