//! Dynamic scope, in which a procedure sees the names of whichever procedures called it.
//!
//! Every name is then one global variable. A procedure that assigns a name hides the old value, and
//! puts that back when it ends.

use std::rc::Rc;

use super::body::ProcedureBody;
use super::classify::Sentence;
use super::session::Surroundings;
use crate::array::{Result, Value};
use crate::eval::{Core, Expr, ExprId, Frame, Machine, Operation, Place};
use crate::front::driver;
use crate::front::lower::{Recipient, protected};
use crate::primitive::marked::model::no_value;
use crate::source::Span;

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

/// The code of a procedure. It gives the names of the parameters their values, whether or not the
/// procedure mentions them. Without a left argument, that name is left as the caller has it.
pub(super) fn code(
    machine: &mut Machine,
    core: &mut Core,
    body: ProcedureBody,
    span: Span,
) -> ExprId {
    let program = body.inside.program.clone();
    let given =
        |(name, own): &(String, _)| Some((machine.global(name), body.locals.place_of(*own)?));
    let parameters: Vec<(Place, Place)> =
        program.lexicon.parameters.iter().filter_map(given).collect();
    let enter = Operation::new(move |machine, frame, _| {
        let Hidden { values, calls } = hidden(machine);
        calls.push(values.len());
        for &(global, register) in &parameters {
            if let Some(value) = machine.load(frame, register).present() {
                let old = machine.replace(frame, global, value);
                hidden(machine).values.push((global, old));
            }
        }
        Ok(Value::Nothing)
    });
    protected(core, enter.reading_registers(), leave, span, |core, label| {
        let Some(statements) = body.independent_statements() else {
            return Expr::Deferred { statement: driver::defer(body), escape: Some(label) };
        };
        let deferred = |own: Sentence| {
            let span = program.span(&own.words);
            core.add(Expr::Deferred { statement: driver::defer(own), escape: Some(label) }, span)
        };
        let mut steps: Vec<ExprId> = statements.into_iter().map(deferred).collect();
        if steps.is_empty() || program.lexicon.takes_first_result() {
            steps.push(core.constant(no_value(), span));
        }
        Expr::Sequence(steps)
    })
}

fn leave(machine: &mut Machine) -> Result<()> {
    let Hidden { values, calls } = hidden(machine);
    let (own, frame) = (calls.pop().unwrap_or(0)..values.len(), &mut Frame::new(None));
    for _ in own {
        if let Some((place, value)) = hidden(machine).values.pop() {
            machine.store(frame, place, value);
        }
    }
    Ok(())
}

/// Ends every call at once. An interruption passes the handlers that would have ended each.
pub(super) fn leave_all(machine: &mut Machine) -> Result<()> {
    hidden(machine).calls.clear();
    leave(machine)
}
