//! Error guards, which put a dfn's variables back as they were when they catch.

use std::rc::Rc;

use crate::array::{Array, Data, Value};
use crate::eval::{Core, Expr, ExprId, Operation, Place};
use crate::runtime::apl::events;
use crate::source::Span;

/// A statement of the form `numbers::result`.
pub(super) struct ErrorGuard {
    /// Holds the error numbers, and then the value that each of `variables` had at the guard.
    pub register: Place,
    /// Those that are assigned after the guard.
    pub variables: Rc<[Place]>,
    pub span: Span,
}

impl ErrorGuard {
    pub fn arm(&self, core: &mut Core, events: ExprId) -> ExprId {
        let (register, variables) = (self.register, self.variables.clone());
        let operation = Operation::new(move |machine, frame, events| {
            let mut kept = vec![events::numbers(machine, events[0].take())?];
            kept.extend(variables.iter().map(|place| machine.load(frame, *place)));
            machine.store(frame, register, Array::list(Data::Boxed(kept.into())).into());
            Ok(Value::Nothing)
        });
        core.add(Expr::intrinsic(operation.reading_registers(), vec![events]), self.span)
    }

    /// Yields `result` for an error that is among the guard's, and raises any other again.
    pub fn handler(self, core: &mut Core, result: ExprId) -> ExprId {
        let ErrorGuard { register, variables, span } = self;
        let operation = Operation::new(move |machine, frame, _| {
            let kept = machine.load(frame, register).into_array();
            events::catch(machine, &kept.get(0))?;
            for (place, value) in variables.iter().zip(kept.iter().skip(1)) {
                machine.store(frame, *place, value);
            }
            Ok(Value::Nothing)
        });
        let catch = core.add(Expr::intrinsic(operation.reading_registers(), vec![]), span);
        core.add(Expr::Sequence(vec![catch, result]), span)
    }
}
