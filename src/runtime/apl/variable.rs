//! What can be assigned: a variable of a call or of a namespace, or a system name.

use std::rc::Rc;

use super::primitives::Niladic;
use crate::array::{Class, Error, Result, Value};
use crate::eval::{Frame, Machine, Place, Scope};

/// Where a target is, once any namespace before it has been evaluated.
pub(super) enum Variable {
    Place(Place),
    Slot(Rc<Scope>, u32),
    Niladic(&'static Niladic),
}

impl Variable {
    pub fn get(&self, machine: &mut Machine, frame: &Frame) -> Result<Value> {
        match self {
            Variable::Place(place) => defined(machine.load(frame, *place)),
            Variable::Slot(scope, slot) => defined(scope.get(*slot)),
            Variable::Niladic(niladic) => niladic.get(machine),
        }
    }

    pub fn set(&self, machine: &mut Machine, frame: &mut Frame, value: Value) -> Result<()> {
        match self {
            Variable::Place(place) => machine.store(frame, *place, value),
            Variable::Slot(scope, slot) => drop(scope.replace(*slot, value)),
            Variable::Niladic(niladic) => {
                return niladic.setter().map_or(Ok(()), |set| set(machine, value));
            }
        }
        Ok(())
    }

    /// Lends the value to `change`, which runs none of the user's code.
    pub fn update<T>(
        &self,
        machine: &mut Machine,
        frame: &mut Frame,
        change: impl FnOnce(&mut Machine, &mut Value) -> Result<T>,
    ) -> Result<T> {
        let mut value = match self {
            Variable::Place(place) => defined(machine.replace(frame, *place, Value::Unset))?,
            Variable::Slot(scope, slot) => defined(scope.replace(*slot, Value::Unset))?,
            Variable::Niladic(niladic) => niladic.get(machine)?,
        };
        let outcome = match value.class() {
            Class::Data => change(machine, &mut value),
            _ => Err(Error::syntax("only an array can be changed in part")),
        };
        self.set(machine, frame, value)?;
        outcome
    }
}

fn defined(value: Value) -> Result<Value> {
    match value {
        Value::Unset => Err(Error::undefined("a variable cannot change before it has a value")),
        value => Ok(value),
    }
}
