//! What names hold when a statement is parsed.

use foldhash::HashMap;

use super::environment::VisibleNames;
use super::lexicon::ARGUMENTS;
use super::namespace;
use super::primitives;
use super::session::AplState;
use crate::array::{Class, Value};
use crate::eval::{BlockKind, Place};
use crate::front::driver::{NameKind, Names, RunningProgram};

/// Answers questions about names from a running frame.
pub(super) struct NameResolver<'a> {
    pub running: RunningProgram<'a>,
    pub environment: &'a VisibleNames,
    /// The values of `⍵`, `⍺` and the rest, for code that runs outside the frame that has them.
    pub arguments: Option<&'a [Value]>,
    /// While a body is parsed ahead of its running: the class that each variable will have by the
    /// current statement, or `None` if only running will tell.
    pub foreseen: Option<HashMap<String, Option<Class>>>,
    /// Whether an answer may no longer hold when the current statement runs.
    pub is_doubtful: bool,
    /// The class of each `(⍎…)` that has been looked into, by its text.
    pub executed: HashMap<String, Class>,
    pub is_looking_ahead: bool,
    /// Whether nothing at all may be evaluated.
    pub is_preview: bool,
}

impl<'a> NameResolver<'a> {
    pub fn new(running: RunningProgram<'a>, environment: &'a VisibleNames) -> NameResolver<'a> {
        NameResolver {
            running,
            environment,
            arguments: None,
            foreseen: None,
            is_doubtful: false,
            executed: HashMap::default(),
            is_looking_ahead: false,
            is_preview: false,
        }
    }

    /// The variable that `name` reads, and its class.
    pub fn visible(&mut self, name: &str) -> (Place, Class) {
        let environment = self.environment;
        for (level, place) in environment.local_places(name).enumerate() {
            let Some(place) = place else {
                continue;
            };
            let class = match &self.foreseen {
                Some(_) if level == 0 => self.foresee(name).unwrap_or(Class::Unset),
                _ => self.watch(place),
            };
            if class != Class::Unset {
                return (place, class);
            }
        }
        let place = environment.outermost(self.running.machine, name);
        (place, self.watch(place))
    }

    /// Whether the code has this argument, operand or self-reference to read.
    pub fn has(&self, place: Place) -> bool {
        let count = match self.arguments {
            Some(arguments) => arguments.len() as u32,
            None => self.environment.kind().map_or(0, BlockKind::first_variable),
        };
        matches!(place, Place::Register(register) if register < count)
    }

    /// The value of an argument that [`NameResolver::has`].
    pub fn argument_value(&self, place: Place) -> Value {
        match (self.arguments, place) {
            (Some(arguments), Place::Register(register)) => arguments[register as usize].clone(),
            _ => self.value(place),
        }
    }

    /// What a variable holds now, which may be `Unset`.
    pub fn value(&self, place: Place) -> Value {
        self.running.frame.map_or(Value::Unset, |frame| self.running.machine.load(frame, place))
    }

    fn foresee(&mut self, name: &str) -> Option<Class> {
        let class = *self.foreseen.as_ref()?.get(name)?;
        self.is_doubtful |= class.is_none();
        Some(class.unwrap_or(Class::Data))
    }

    fn watch(&mut self, place: Place) -> Class {
        self.is_doubtful |= self.running.frame.is_none();
        self.running.watch(place)
    }

    pub fn argument(&mut self, place: Place) -> Class {
        match place {
            _ if !self.has(place) => Class::Nothing,
            Place::RIGHT => Class::Data,
            Place::SELF => Class::Function,
            _ if self.arguments.is_some() => self.argument_value(place).class(),
            Place::LEFT => self.foresee("⍺").unwrap_or_else(|| self.watch(place)),
            _ => self.watch(place),
        }
    }
}

fn argument_named(name: &str) -> Option<Place> {
    if name.is_ascii() {
        return None;
    }
    ARGUMENTS.iter().find(|(spelling, _)| *spelling == name).map(|(_, place)| *place)
}

impl Names for NameResolver<'_> {
    fn class_of(&mut self, kind: NameKind, name: &str) -> Class {
        match argument_named(name) {
            _ if kind != NameKind::Variable => Class::Unset,
            Some(place) => self.argument(place),
            None if name.starts_with('(') => self.executed_class(name),
            None => self.visible(name).1,
        }
    }

    fn space(&mut self, name: &str) -> Option<Value> {
        if let Some(place) = argument_named(name) {
            return self.has(place).then(|| self.argument_value(place));
        }
        match primitives::niladic(name).map(|niladic| &niladic.access) {
            Some(primitives::NiladicAccess::Space(space)) => {
                Some(space(self.running.machine, self.environment, self.running.frame?))
            }
            Some(_) => None,
            None => {
                let (place, _) = self.visible(name);
                Some(self.value(place))
            }
        }
    }

    fn member(&mut self, space: Option<&Value>, name: &str) -> (Class, Option<Value>) {
        self.is_doubtful = true;
        let space = space.and_then(namespace::first_of);
        if space.as_ref().is_some_and(|space| namespace::is_root(self.running.machine, space)) {
            let place = self.running.machine.global(name);
            self.watch(place);
        }
        let value = space.and_then(|space| namespace::get(self.running.machine, &space, name));
        let elsewhere = || self.running.machine.state::<AplState>().operations.get(name).copied();
        (value.as_ref().map(Value::class).or_else(elsewhere).unwrap_or(Class::Unset), value)
    }
}
