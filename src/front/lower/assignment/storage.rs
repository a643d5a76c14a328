//! What can be assigned: a variable of a call or of a namespace, or a setting.

use std::rc::Rc;

use crate::array::{Class, Error, Result, Value};
use crate::eval::{Frame, Machine, Place, Scope};

pub(crate) type Getter = fn(&mut Machine) -> Result<Value>;
pub(crate) type Setter = fn(&mut Machine, Value) -> Result<()>;

/// Where a target is, once any namespace before it has been evaluated.
pub(crate) enum Storage {
    Place(Place),
    Slot(Rc<Scope>, u32),
    Accessed(Getter, Setter),
}

impl Storage {
    pub(super) fn get(&self, machine: &mut Machine, frame: &Frame) -> Result<Value> {
        match self {
            Storage::Place(place) => defined(machine.load(frame, *place)),
            Storage::Slot(scope, slot) => defined(scope.get(*slot)),
            Storage::Accessed(get, _) => get(machine),
        }
    }

    pub fn set(&self, machine: &mut Machine, frame: &mut Frame, value: Value) -> Result<()> {
        match self {
            Storage::Place(place) => machine.store(frame, *place, value),
            Storage::Slot(scope, slot) => drop(scope.replace(*slot, value)),
            Storage::Accessed(_, set) => return set(machine, value),
        }
        Ok(())
    }

    /// Lends the value to `change`, which runs none of the user's code.
    pub(super) fn update<T>(
        &self,
        machine: &mut Machine,
        frame: &mut Frame,
        change: impl FnOnce(&mut Machine, &mut Value) -> Result<T>,
    ) -> Result<T> {
        let mut value = match self {
            Storage::Place(place) => defined(machine.replace(frame, *place, Value::Unset))?,
            Storage::Slot(scope, slot) => defined(scope.replace(*slot, Value::Unset))?,
            Storage::Accessed(get, _) => get(machine)?,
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
        Value::Unset => Err(Error::undefined("a variable cannot change before it is defined")),
        value => Ok(value),
    }
}
