//! What a session keeps besides its variables.

use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Duration;

use super::ops::Ops;
use super::settings::{self, Settings};
use super::vocabulary::IvyLexicon;
use crate::array::{Class, Result, Value};
use crate::eval::{Host, Machine};
use crate::front::driver::{NameKind, Names};
use crate::number::{Monadic, Number};
use crate::source::{Diagnostic, Location};

/// Each is its function of 1.
pub(super) const CONSTANTS: [(&str, Monadic); 2] = [("e", Monadic::Exp), ("pi", Monadic::PiTimes)];

/// What the machine keeps for this dialect.
pub(super) struct Workspace {
    pub vocabulary: Rc<IvyLexicon>,
    pub settings: Settings,
    pub ops: Ops,
    /// The latest entries, for `)last`.
    pub history: VecDeque<Location>,
    /// How long the latest line took.
    pub elapsed: Duration,
}

impl Workspace {
    pub fn start(vocabulary: Rc<IvyLexicon>, host: Host) -> Result<Machine, Diagnostic> {
        let profile = vocabulary.dialect.profile();
        let (settings, ops, history, elapsed) = Default::default();
        let mut machine =
            Machine::new(profile, host, Workspace { vocabulary, settings, ops, history, elapsed });
        machine.show = super::display::show;
        machine.execute = super::primitives::system::execute;
        settings::limit_stack(&mut machine);
        define_constants(&mut machine, true).map_err(|error| error.to_diagnostic())?;
        Ok(machine)
    }

    pub fn of(machine: &Machine) -> &Workspace {
        machine.state()
    }

    pub fn of_mut(machine: &mut Machine) -> &mut Workspace {
        machine.state_mut()
    }
}

/// Sets `e` and `pi` at the current precision. Unless told to `overwrite`, only those that are
/// unset.
pub(super) fn define_constants(machine: &mut Machine, overwrite: bool) -> Result<()> {
    for (name, function) in CONSTANTS {
        if overwrite || machine.global_value(name).is_none() {
            let value = function.apply(&Number::Small(1), &machine.profile.numbers)?;
            machine.set_global(name, value.into());
        }
    }
    Ok(())
}

/// The global variables in order of name. The machine's other globals hold compiled ops.
pub(super) fn variables(machine: &Machine) -> Vec<(&str, &Value)> {
    let mut variables: Vec<_> = machine.globals().filter(|(name, _)| !name.contains(' ')).collect();
    variables.sort_by_key(|(name, _)| *name);
    variables
}

/// The meanings of names where some, besides the globals, are variables.
pub(super) struct InScope<'a, F>(pub &'a Machine, pub F);

impl<F: Fn(&str) -> bool> Names for InScope<'_, F> {
    fn class_of(&mut self, kind: NameKind, name: &str) -> Class {
        match kind {
            NameKind::Variable if self.1(name) || self.0.global_value(name).is_some() => {
                Class::Data
            }
            _ => Workspace::of(self.0).ops.class(kind, name),
        }
    }
}
