//! Turns a procedure into code when it is called.
//!
//! Its statements are classified in order, from the global names and from what those before them
//! assign, and are reduced together with the control words as one tree. The code is kept for as
//! long as the globals keep their classes. A statement with a name whose class cannot be told yet
//! is left until it is reached. Under dynamic scope every statement is, since any call may
//! change what a name holds.

use std::rc::Rc;

use foldhash::HashMap;

use super::classify::{Sentence, SentenceNotes};
use super::lexicon::TokenKind;
use super::lower::{self, Leaf, Unit};
use super::procedure::{ProcedureLocals, ProcedurePiece, loop_names, pieces};
use super::scope;
use crate::array::{Class, Result};
use crate::dialect::Action;
use crate::eval::{Core, ExprId, Place};
use crate::front::driver::{self, NameKind, Names, Parsed, RunningProgram, Translate, Unparsed};
use crate::front::lower::Syntax;
use crate::reduce::{Token, TokenClass};
use crate::source::{Diagnostic, Source};

/// A procedure that is waiting for a call.
pub(super) struct ProcedureBody {
    /// All the words between its brackets.
    pub inside: Sentence,
    /// The class that its opener was given.
    pub bracket: TokenClass,
    pub locals: Rc<ProcedureLocals>,
}

/// The names of a procedure at some point of its text.
struct NamesSoFar<'a, 'r> {
    running: &'a mut RunningProgram<'r>,
    body: &'a ProcedureBody,
    /// What its own statements have assigned so far. `None` is a class that cannot be told.
    assigned: HashMap<(NameKind, String), Option<Class>>,
    /// Whether an answer since this was last cleared may be wrong by the time it matters.
    is_unsure: bool,
}

impl Names for NamesSoFar<'_, '_> {
    fn class_of(&mut self, kind: NameKind, name: &str) -> Class {
        let (program, locals) = (&self.body.inside.program, &self.body.locals);
        let class = match self.assigned.get(&(kind, name.into())) {
            Some(assigned) => assigned.unwrap_or(Class::Unset),
            // More than two arguments have not been unpacked yet.
            None if locals.parameter(name).is_some() && locals.arity > Some(2) => Class::Unset,
            None => {
                let own = locals.place(name).filter(|_| locals.parameter(name).is_some());
                scope::watch(self.running, program, own, kind, name)
            }
        };
        self.is_unsure |= class == Class::Unset;
        class
    }
}

type ForeseenSentence = (Sentence, Option<Parsed<SentenceNotes>>);

impl ProcedureBody {
    /// `None` if a name changes its class under a condition, so that no statement can be trusted.
    fn classify(
        &self,
        pieces: &[ProcedurePiece],
        running: &mut RunningProgram,
    ) -> Option<Vec<ForeseenSentence>> {
        let mut names =
            NamesSoFar { running, body: self, assigned: HashMap::default(), is_unsure: false };
        let mut classified = Vec::new();
        for piece in pieces {
            let (words, may_not_run) = match piece {
                ProcedurePiece::Statement(words, may_not_run) => (words.clone(), *may_not_run),
                ProcedurePiece::Word(word) => {
                    let own = loop_names(&self.inside.program, *word).into_iter().flatten();
                    names
                        .assigned
                        .extend(own.map(|name| ((NameKind::Variable, name), Some(Class::Data))));
                    continue;
                }
            };
            let sentence = self.sentence(words.clone());
            names.is_unsure = false;
            let parsed = driver::parse(&sentence, &mut names).ok().filter(|_| !names.is_unsure);
            for (kind, name, class) in parsed.iter().flat_map(|parsed| sentence.defines(parsed)) {
                let before = names.assigned.insert((kind, name), Some(class));
                if may_not_run && before.flatten().is_some_and(|before| before != class) {
                    return None;
                }
            }
            if parsed.is_none() {
                let words: Vec<usize> = self.inside.program.outer(words).collect();
                let targets = sentence.targets(&words).into_keys();
                names
                    .assigned
                    .extend(targets.map(|name| ((NameKind::Variable, name.into_owned()), None)));
            }
            classified.push((sentence, parsed));
        }
        Some(classified)
    }

    /// Its statements, if only separators are between them and no table could do more than run them
    /// in turn. Each is then checked against its neighbours, and the whole need not be reduced.
    pub fn independent_statements(&self) -> Option<Vec<Sentence>> {
        let (program, mut statements) = (&self.inside.program, Vec::new());
        let dialect = &program.lexicon.dialect;
        let chooses = |rule| {
            matches!(
                dialect.bond_action(rule),
                Action::ByValence | Action::Cases | Action::Predicate
            )
        };
        for piece in pieces(program, self.inside.words.clone()) {
            match piece {
                ProcedurePiece::Statement(words, _) => statements.push(self.sentence(words)),
                ProcedurePiece::Word(word) if program.kind(word) == Some(TokenKind::Separator) => {}
                ProcedurePiece::Word(_) => return None,
            }
        }
        (!dialect.table().rules().any(chooses)).then_some(statements)
    }

    fn sentence(&self, words: std::ops::Range<usize>) -> Sentence {
        Sentence { words, ..self.inside.clone() }
    }

    /// The token that stands for a statement that is not classified yet.
    fn placeholder(&self, sentence: &Sentence) -> Result<Token, Diagnostic> {
        let (span, lexicon) =
            (self.inside.program.span(&sentence.words), &self.inside.program.lexicon);
        let data = lexicon.data_category();
        let missing =
            || Diagnostic::new("this dialect has no category for names").at(self.text(), span);
        Ok(Token { span, class: TokenClass::Item(data.ok_or_else(missing)?) })
    }
}

impl Translate for ProcedureBody {
    fn text(&self) -> &Rc<Source> {
        &self.inside.program.source
    }

    fn translate(&self, mut running: RunningProgram, core: &mut Core) -> Result<ExprId> {
        let (program, running) = (&self.inside.program, &mut running);
        let (inside, opener) =
            (self.inside.words.clone(), self.inside.words.start.saturating_sub(1));
        let pieces = pieces(program, inside.clone());
        let foreseen = (!program.lexicon.is_dynamic()).then(|| self.classify(&pieces, running));
        let mut classified = foreseen.flatten().map(Vec::into_iter);

        let mut tokens = vec![Token { class: self.bracket, ..program.token(opener)? }];
        let mut unit = Unit::new(&self.inside, &[opener]);
        for piece in pieces.into_iter().chain([ProcedurePiece::Word(inside.end)]) {
            match piece {
                ProcedurePiece::Word(word) => {
                    tokens.push(program.token(word)?);
                    unit.leaves.push(Leaf::Word(word));
                }
                ProcedurePiece::Statement(words, _) => {
                    match classified.as_mut().and_then(Iterator::next) {
                        Some((sentence, Some(parsed))) => {
                            tokens.extend(&parsed.tokens);
                            unit.leaves.extend(parsed.notes.words.iter().copied().map(Leaf::Word));
                            unit.statements.insert(program.span(&words), (sentence, parsed));
                        }
                        _ => {
                            let sentence = self.sentence(words);
                            tokens.push(self.placeholder(&sentence)?);
                            unit.leaves.push(Leaf::Pending(sentence));
                        }
                    }
                }
            }
        }
        let dialect = &program.lexicon.dialect;
        let tree = dialect.reduce(&program.source, &tokens)?;
        let syntax = Syntax::new(dialect, &tree, &program.source);
        let mut inherited = Vec::new();
        for name in &self.locals.inherited {
            let is_set =
                scope::watch(running, program, None, NameKind::Variable, name) != Class::Unset;
            inherited.extend(is_set.then_some(name.as_str()));
        }
        let left = running.watch(Place::LEFT);
        Ok(lower::procedure(
            syntax,
            (unit, &self.locals),
            (running.machine, core),
            left,
            &inherited,
        )?)
    }

    fn ends_call(&self) -> bool {
        true
    }
}
