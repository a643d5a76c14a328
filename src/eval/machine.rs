//! The state of a running program, and its variables.

use std::any::Any;
use std::rc::Rc;

use super::code::Exit;
use super::collect::Collector;
use super::compile::compile_statement;
use super::{Core, ExprId, Fields, Frame, Host, Place, Scope};
use crate::array::{Class, Error, Profile, Result, Value};
use crate::resources::stack::StackRoom;
use crate::source::Source;

pub(crate) struct Machine {
    pub profile: Profile,
    pub host: Host,
    pub random: fastrand::Rng,
    /// The error that the innermost running handler is dealing with.
    pub caught: Option<Error>,
    /// The text that the dialect prints for a value.
    pub show: fn(&Machine, &Value) -> Result<String>,
    /// The same as an array of characters, for a dialect that has a way of its own to make that.
    pub lay_out: Option<fn(&Machine, &Value) -> Result<Value>>,
    /// Runs a text among the dialect's global names, and gives its value.
    pub execute: fn(&mut Machine, Source) -> Result<Value>,
    /// From 0 to 3. A few primitives have other meanings at other levels, as their help says.
    pub migration: u8,
    /// Whether a function is being called only to learn what its result is like.
    pub is_probing: bool,
    /// The first primes, as many as have been asked for.
    pub primes: Vec<i64>,
    /// Whatever else the dialect keeps; see [`Machine::state`].
    state: Box<dyn Any>,
    globals: Vec<Value>,
    global_names: Fields,
    pub(super) epoch: u64,
    /// Calls of blocks in progress.
    pub(super) depth: usize,
    pub(super) stack: StackRoom,
    /// The bytes that were in use when the outermost [`Machine::attempt`] began, if one is running.
    pub(super) attempted_at: Option<usize>,
    /// Emptied frames, so that a call allocates nothing.
    pub(super) spare_frames: Option<Box<Frame>>,
    /// The function and arguments of an `Exit::TailCall`.
    pub(super) tail_call: (Value, Option<Value>, Value),
    /// The error of the [`Answer`](super::answer::Answer) that is on its way back.
    pub(super) failure: Option<Error>,
    pub(super) collector: Collector,
}

impl Drop for Machine {
    fn drop(&mut self) {
        self.free_spare_frames();
    }
}

impl Machine {
    pub fn new(profile: Profile, host: Host, state: impl Any) -> Machine {
        Machine {
            profile,
            host,
            random: fastrand::Rng::new(),
            caught: None,
            lay_out: None,
            show: |_, _| Err(Error::domain("this dialect cannot give a value as text")),
            execute: |_, _| Err(Error::domain("this dialect cannot run a text")),
            migration: 1,
            is_probing: false,
            primes: Vec::new(),
            state: Box::new(state),
            globals: Vec::new(),
            global_names: Fields::default(),
            epoch: 0,
            depth: 0,
            stack: StackRoom::default(),
            attempted_at: None,
            spare_frames: None,
            tail_call: Default::default(),
            failure: None,
            collector: Collector::default(),
        }
    }

    /// The state that the dialect gave to [`Machine::new`].
    pub fn state<T: Any>(&self) -> &T {
        self.state.downcast_ref().expect("a dialect's primitives run on that dialect's machine")
    }

    pub fn state_mut<T: Any>(&mut self) -> &mut T {
        self.state.downcast_mut().expect("a dialect's primitives run on that dialect's machine")
    }

    /// How many calls of blocks are in progress.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Compiles and runs an expression in `frame`, which may be that of a running call.
    pub fn evaluate(&mut self, core: Core, root: ExprId, frame: &mut Frame) -> Result<Value> {
        let in_use = frame.in_use;
        let mut code = compile_statement(core, root, in_use as u32);
        if code.has_loop() {
            code.find_shortcuts();
        }
        let result = self.nested(|machine| {
            let value = machine.run(&code, frame)?;
            if frame.exit == Exit::TailCall { machine.make_tail_call() } else { Ok(value) }
        });
        frame.release(in_use);
        result
    }

    /// Has a scope that belongs to no call freed once only a cycle refers to it.
    pub fn watch_for_cycles(&mut self, scope: &Rc<Scope>) {
        self.collector.leave(scope.clone());
    }

    /// Makes every deferred statement parse again when it next runs.
    pub fn invalidate_statements(&mut self) {
        self.epoch += 1;
    }

    /// The place of a global variable, which starts unset.
    pub fn global(&mut self, name: &str) -> Place {
        let slot = self.global_names.declare(name);
        if self.globals.len() <= slot as usize {
            self.globals.push(Value::Unset);
        }
        Place::Global(slot)
    }

    /// The value of a global variable, if it has one.
    pub fn global_value(&self, name: &str) -> Option<&Value> {
        let value = &self.globals[self.global_names.slot(name)? as usize];
        (!matches!(value, Value::Unset)).then_some(value)
    }

    #[inline(always)]
    pub(super) fn global_at(&self, slot: u32) -> &Value {
        &self.globals[slot as usize]
    }

    pub fn set_global(&mut self, name: &str, value: Value) {
        let place = self.global(name);
        self.store(&mut Frame::new(None), place, value);
    }

    /// The global variables that have values, in the order of their first mention.
    pub fn globals(&self) -> impl Iterator<Item = (&str, &Value)> {
        let all = self.global_names.iter().map(|(name, slot)| (name, &self.globals[slot as usize]));
        all.filter(|(_, value)| !matches!(value, Value::Unset))
    }

    /// Looks at a variable, which may be `Unset`.
    #[inline(always)]
    pub fn inspect<T>(&self, frame: &Frame, place: Place, look: impl FnOnce(&Value) -> T) -> T {
        match place {
            Place::Register(register) => look(&frame.registers[register as usize]),
            Place::Global(slot) => look(&self.globals[slot as usize]),
            Place::Scoped { depth, slot } => frame.scope_at(depth).inspect(slot, look),
        }
    }

    /// The value of a variable, which may be `Unset`.
    #[inline(always)]
    pub fn load(&self, frame: &Frame, place: Place) -> Value {
        self.inspect(frame, place, Value::clone)
    }

    #[inline(always)]
    pub fn class(&self, frame: &Frame, place: Place) -> Class {
        self.inspect(frame, place, Value::class)
    }

    pub fn is_set(&self, frame: &Frame, place: Place) -> bool {
        self.inspect(frame, place, |value| !matches!(value, Value::Unset))
    }

    #[inline(always)]
    pub fn store(&mut self, frame: &mut Frame, place: Place, value: Value) {
        self.replace(frame, place, value).discard();
    }

    #[inline(always)]
    pub fn replace(&mut self, frame: &mut Frame, place: Place, value: Value) -> Value {
        let variable = match place {
            Place::Register(register) => &mut frame.registers[register as usize],
            Place::Global(slot) => &mut self.globals[slot as usize],
            Place::Scoped { depth, slot } => return frame.scope_at(depth).replace(slot, value),
        };
        std::mem::replace(variable, value)
    }

    /// Lends a variable's value for an update in place. `change` must not read any variable, and on
    /// failure it must leave the value as it was.
    #[inline(always)]
    pub fn update<T>(
        &mut self,
        frame: &mut Frame,
        place: Place,
        change: impl FnOnce(&mut Machine, &mut Value) -> Result<T>,
    ) -> Result<T> {
        let mut borrowed;
        let mut taken = Value::Unset;
        let variable = match place {
            Place::Register(register) => &mut frame.registers[register as usize],
            Place::Scoped { depth, slot } => {
                borrowed = frame.scope_at(depth).slots.borrow_mut();
                borrowed.get_mut(slot as usize).unwrap_or(&mut taken)
            }
            Place::Global(slot) => {
                taken.fill(self.globals[slot as usize].take());
                &mut taken
            }
        };
        let result = match variable {
            Value::Unset => Err(Error::undefined("a variable cannot change before it is defined")),
            value => change(self, value),
        };
        match place {
            Place::Global(slot) => self.globals[slot as usize].set(taken),
            _ => taken.discard(),
        }
        result
    }
}
