//! Dynamic scope, in which a procedure sees the names of whichever procedures called it.
//!
//! Every name is then one global variable. A procedure that assigns a name hides the old value, and
//! puts that back when it ends.

use std::rc::Rc;

use super::session::Surroundings;
use crate::array::{Result, Value};
use crate::eval::{Frame, Machine, Place};
use crate::front::lower::Recipient;

/// The values that running procedures have hidden with their own.
#[derive(Default)]
pub(super) struct Hidden {
    values: Vec<(Place, Value)>,
    /// For each call in progress, how many of them were hidden before it.
    calls: Vec<usize>,
}

fn hidden(machine: &mut Machine) -> &mut Hidden {
    &mut machine.state_mut::<Surroundings>().hidden
}

pub(super) fn is_in_call(machine: &Machine) -> bool {
    !Surroundings::of(machine).hidden.calls.is_empty()
}

/// A global that is to have its new value only until the running procedure ends.
pub(super) fn hiding(place: Place) -> Recipient {
    let choose = move |machine: &mut Machine, frame: &mut Frame| {
        let old = machine.load(frame, place);
        hidden(machine).values.push((place, old));
        place
    };
    Recipient::Chosen { reads: place, choose: Rc::new(choose) }
}

/// The same for all the arguments of a call at once, which takes them out of `values`.
pub(super) fn bind(
    machine: &mut Machine,
    frame: &mut Frame,
    places: &[Place],
    values: &mut [Value],
) {
    for (place, value) in places.iter().zip(values) {
        let old = machine.replace(frame, *place, value.take());
        hidden(machine).values.push((*place, old));
    }
}

pub(super) fn enter(machine: &mut Machine) -> Result<()> {
    let Hidden { values, calls } = hidden(machine);
    calls.push(values.len());
    Ok(())
}

pub(super) fn leave(machine: &mut Machine) -> Result<()> {
    let kept = hidden(machine).calls.pop().unwrap_or(0);
    let frame = &mut Frame::new(None);
    loop {
        let values = &mut hidden(machine).values;
        let Some((place, value)) = (values.len() > kept).then(|| values.pop()).flatten() else {
            return Ok(());
        };
        machine.store(frame, place, value);
    }
}

/// Ends every call at once. An interruption passes the handlers that would have ended each.
pub(super) fn leave_all(machine: &mut Machine) -> Result<()> {
    hidden(machine).calls.clear();
    leave(machine)
}
