//! What names hold when a statement is parsed.

use foldhash::{HashMap, HashSet};

use super::classify::Names;
use super::environment::Environment;
use super::lexicon::Kind;
use super::namespace;
use super::primitives;
use super::session::Session;
use crate::array::{Class, Value};
use crate::eval::{BlockKind, Core, ExprId, Frame, Lowered, Machine, Place};

/// Answers questions about names from a running frame, and remembers which variables it asked.
pub(super) struct Resolver<'a> {
    pub machine: &'a mut Machine,
    /// `None` for a body that is parsed before any call of it.
    pub frame: Option<&'a Frame>,
    pub environment: &'a Environment,
    /// The values of `⍵`, `⍺` and the rest, for code that runs outside the frame that has them.
    pub arguments: Option<&'a [Value]>,
    /// While a body is parsed ahead of its running: the class that each variable will have by the
    /// current statement, or `None` if only running will tell.
    pub foreseen: Option<HashMap<String, Option<Class>>>,
    /// Whether an answer may no longer hold when the current statement runs.
    pub is_doubtful: bool,
    pub watched: HashSet<Place>,
}

impl<'a> Resolver<'a> {
    pub fn new(
        machine: &'a mut Machine,
        frame: Option<&'a Frame>,
        environment: &'a Environment,
    ) -> Resolver<'a> {
        Resolver {
            machine,
            frame,
            environment,
            arguments: None,
            foreseen: None,
            is_doubtful: false,
            watched: HashSet::default(),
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
        let place = environment.outermost(self.machine, name);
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

    /// The value of an argument that [`Resolver::has`].
    pub fn argument_value(&self, place: Place) -> Value {
        match (self.arguments, place) {
            (Some(arguments), Place::Register(register)) => arguments[register as usize].clone(),
            _ => self.value(place),
        }
    }

    /// What a variable holds now, which may be `Unset`.
    pub fn value(&self, place: Place) -> Value {
        self.frame.map_or(Value::Unset, |frame| self.machine.load(frame, place))
    }

    /// The statement, to be kept for as long as the answers that shaped it hold.
    pub fn finish(self, core: Core, root: ExprId) -> Lowered {
        Lowered { core, root, watched: self.watched.into_iter().collect() }
    }

    fn foresee(&mut self, name: &str) -> Option<Class> {
        let class = *self.foreseen.as_ref()?.get(name)?;
        self.is_doubtful |= class.is_none();
        Some(class.unwrap_or(Class::Data))
    }

    fn watch(&mut self, place: Place) -> Class {
        let Some(frame) = self.frame else {
            self.is_doubtful = true;
            return Class::Unset;
        };
        if self.arguments.is_none() {
            self.watched.insert(place);
        }
        self.machine.class(frame, place)
    }
}

impl Names for Resolver<'_> {
    fn in_dfn(&self) -> bool {
        self.has(Place::SELF)
    }

    fn class(&mut self, name: &str) -> Class {
        self.visible(name).1
    }

    fn argument(&mut self, place: Place) -> Class {
        match place {
            _ if !self.has(place) => Class::Nothing,
            Place::RIGHT => Class::Data,
            Place::SELF => Class::Function,
            _ if self.arguments.is_some() => self.argument_value(place).class(),
            Place::LEFT => self.foresee("⍺").unwrap_or_else(|| self.watch(place)),
            _ => self.watch(place),
        }
    }

    fn space(&mut self, kind: Kind, name: &str) -> Option<Value> {
        match kind {
            Kind::Name => {
                let (place, _) = self.visible(name);
                Some(self.value(place))
            }
            Kind::Argument(place) => self.has(place).then(|| self.argument_value(place)),
            Kind::Niladic(niladic) => match niladic.access {
                primitives::Access::Space(space) => {
                    Some(space(self.machine, self.environment, self.frame?))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn member(&mut self, space: Option<&Value>, name: &str) -> (Class, Option<Value>) {
        self.is_doubtful = true;
        let space = space.and_then(namespace::first_of);
        if space.as_ref().is_some_and(|space| namespace::is_root(self.machine, space)) {
            let place = self.machine.global(name);
            self.watch(place);
        }
        let value = space.and_then(|space| namespace::get(self.machine, &space, name));
        let elsewhere = || self.machine.state::<Session>().operations.get(name).copied();
        (value.as_ref().map(Value::class).or_else(elsewhere).unwrap_or(Class::Unset), value)
    }
}
