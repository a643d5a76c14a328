//! Which of an op's variables are local: those that a call assigns before it reads them.
//!
//! That can depend on the path that a call takes. It seldom does, so it is settled before the op
//! runs wherever every path agrees, and otherwise left to each call.

use std::borrow::Cow;

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::classify::ParsedPhrase;
use super::vocabulary::{IvyKind, IvyLexicon};
use crate::array::{Class, Value};
use crate::dialect::Action;
use crate::eval::{Frame, Machine, Place};
use crate::front::lower::Syntax;
use crate::source::Source;
use crate::tree::{NodeId, NodeKind};

/// What a statement does with a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum VariableAccess {
    Read,
    Write,
    /// `x[i] = y` finds a global, but does not make the name one.
    Amend,
}

/// Where a name in an op lives, if that is known before a call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variable {
    Settled(Place),
    /// `local` is unset until the first access, and holds `Nothing` if that chose the global.
    Undecided {
        local: Place,
        global: Place,
    },
}

impl Variable {
    /// Its place, unless a call chooses the global.
    pub fn local_place(self) -> Place {
        let (Variable::Settled(local) | Variable::Undecided { local, .. }) = self;
        local
    }

    #[inline]
    pub fn place(self, machine: &mut Machine, frame: &mut Frame, access: VariableAccess) -> Place {
        match self {
            Variable::Settled(place) => place,
            Variable::Undecided { local, global } => match (machine.class(frame, local), access) {
                (Class::Nothing, _) | (Class::Unset, VariableAccess::Amend) => global,
                (Class::Unset, VariableAccess::Read) => {
                    machine.store(frame, local, Value::Nothing);
                    global
                }
                _ => local,
            },
        }
    }
}

/// The names that may be local to an op. Any other name is global.
#[derive(Clone, Default)]
pub(super) struct OpLocals(Option<Rc<HashMap<String, Variable>>>);

impl OpLocals {
    pub fn new(variables: HashMap<String, Variable>) -> OpLocals {
        OpLocals(Some(Rc::new(variables)))
    }

    /// Where the name lives if it is local.
    pub fn place(&self, name: &str) -> Option<Place> {
        self.get(name).map(Variable::local_place)
    }

    pub fn variable(&self, machine: &mut Machine, name: &str) -> Variable {
        self.get(name).unwrap_or_else(|| Variable::Settled(machine.global(name)))
    }

    fn get(&self, name: &str) -> Option<Variable> {
        self.0.as_ref()?.get(name).copied()
    }
}

/// Follows statements in the order of their evaluation, noting how each name may first be met.
#[derive(Default)]
pub(super) struct NameSurvey<'a> {
    pub written_first: HashSet<Cow<'a, str>>,
    pub read_first: HashSet<Cow<'a, str>>,
    /// Every name that is assigned, whether first or not.
    pub assigned: HashSet<Cow<'a, str>>,
    /// The names that every path to this point has met, as a set and in order.
    met: HashSet<Cow<'a, str>>,
    trail: Vec<Cow<'a, str>>,
}

/// What a [`NameSurvey`] has yet to do.
enum SurveyTask {
    Visit(NodeId, VariableAccess),
    /// Visits a part that may not run.
    Branch(NodeId),
    /// Forgets all but this many of the names met.
    Rejoin(usize),
}

impl<'a> NameSurvey<'a> {
    pub fn follow(
        &mut self,
        vocabulary: &IvyLexicon,
        source: &'a Rc<Source>,
        statement: &ParsedPhrase,
    ) {
        let syntax = Syntax::new(&vocabulary.dialect, &statement.tree, source);
        let mut steps = vec![SurveyTask::Visit(statement.tree.root(), VariableAccess::Read)];
        while let Some(step) = steps.pop() {
            match step {
                SurveyTask::Visit(node, access) => match syntax.token(node) {
                    Some(index) => {
                        let word = &statement.notes[index];
                        if word.kind == IvyKind::Name
                            && statement.tokens[index].class != vocabulary.function
                        {
                            self.meet(word.name(source), access);
                        }
                    }
                    None => push_parts(syntax, node, access, &mut steps),
                },
                SurveyTask::Branch(node) => steps.extend([
                    SurveyTask::Rejoin(self.trail.len()),
                    SurveyTask::Visit(node, VariableAccess::Read),
                ]),
                SurveyTask::Rejoin(kept) => {
                    for name in self.trail.drain(kept..) {
                        self.met.remove(&name);
                    }
                }
            }
        }
    }

    fn meet(&mut self, name: Cow<'a, str>, access: VariableAccess) {
        if access == VariableAccess::Write {
            self.assigned.insert(name.clone());
        }
        if self.met.contains(&name) {
            return;
        }
        if access != VariableAccess::Amend {
            self.met.insert(name.clone());
            self.trail.push(name.clone());
        }
        match access {
            VariableAccess::Write => self.written_first.insert(name),
            VariableAccess::Read | VariableAccess::Amend => self.read_first.insert(name),
        };
    }
}

/// Pushes the parts of a node so that the first to be evaluated is on top.
fn push_parts(syntax: Syntax, node: NodeId, access: VariableAccess, steps: &mut Vec<SurveyTask>) {
    let read = |node| SurveyTask::Visit(node, VariableAccess::Read);
    match (syntax.tree[node].kind, syntax.action(node)) {
        (NodeKind::Bracket { inner, .. }, Action::If | Action::While) => {
            steps.extend(inner.map(SurveyTask::Branch))
        }
        (NodeKind::Bracket { inner, .. }, _) => {
            steps.extend(inner.map(|inner| SurveyTask::Visit(inner, access)))
        }
        (NodeKind::Bond { left, right, .. }, action) => match action {
            Action::Target => steps.push(SurveyTask::Visit(left, VariableAccess::Write)),
            Action::Strand => {
                steps.extend([SurveyTask::Visit(left, access), SurveyTask::Visit(right, access)])
            }
            Action::Guard => steps.extend([SurveyTask::Branch(right), read(left)]),
            Action::Arms => steps.extend([SurveyTask::Branch(right), SurveyTask::Branch(left)]),
            Action::Items => steps.extend([read(right), read(left)]),
            Action::IndexCells => {
                let axes = syntax.inner(right).map(|axes| syntax.spine(axes, Action::Items));
                steps.push(SurveyTask::Visit(
                    left,
                    if access == VariableAccess::Read { access } else { VariableAccess::Amend },
                ));
                steps.extend(axes.into_iter().flatten().map(read));
            }
            _ => steps.extend([read(left), read(right)]),
        },
        (NodeKind::Leaf { .. }, _) => {}
    }
}
