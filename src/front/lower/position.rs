//! Where a node stands in its statement and its function, as far as that changes its code.

use crate::eval::{Core, Expr, ExprId, Label, Place};
use crate::tree::NodeId;

/// What the shared actions hand down from a node to its children.
#[derive(Clone, Copy, Default)]
pub(crate) struct Position {
    /// Its value is that of a whole statement, and no operand of anything. A language may then keep
    /// an assignment from being printed, or refuse a function.
    pub is_result: bool,
    /// It may be `Nothing`, as a left argument may.
    pub is_optional: bool,
    pub is_in_function: bool,
    /// The name that it is being given, for a function to go by in reports.
    pub name: Option<NodeId>,
    pub outcome: Outcome,
    /// What a guard that holds does with its value.
    pub on_guard: WayOut,
    /// Whether the enclosing function has something to do after its body, and so is left by escaping.
    pub escapes: bool,
    /// Where `break` and `continue` go.
    pub exits: Option<[Label; 2]>,
}

impl Position {
    /// That of the code of a function, which a guard ends in this way.
    pub fn in_function(on_guard: WayOut) -> Position {
        let escapes = on_guard == WayOut::Escape;
        Position { is_in_function: true, on_guard, escapes, ..Position::default() }
    }

    /// That of an operand of a node that stands here.
    #[inline]
    pub fn of_operand(self) -> Position {
        let outcome = Outcome::Yielded;
        Position { is_result: false, is_optional: false, name: None, outcome, ..self }
    }

    /// How to end the enclosing function.
    pub fn on_return(self) -> WayOut {
        if self.escapes { WayOut::Escape } else { WayOut::Return }
    }
}

/// What becomes of the value of a statement.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Outcome {
    /// It is the value of the expression, like any other.
    #[default]
    Yielded,
    /// Under a `case`, the result is that of the last statement that happened to run. So each that
    /// might be the last records its value here.
    Recorded(Place),
    /// The same, for a statement that is sure to be followed by another.
    Discarded(Place),
    /// It ends the function, unless the statement is an assignment or a guard.
    Final,
}

/// How a value leaves the code that it is in.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum WayOut {
    /// It does not, and is only the value of its statement.
    #[default]
    Yield,
    Return,
    TailCall,
    Escape,
    Leave(Label),
}

impl WayOut {
    pub fn take(self, core: &mut Core, value: ExprId) -> ExprId {
        let expr = match self {
            WayOut::Yield => return value,
            WayOut::Return => Expr::Return(value),
            WayOut::TailCall => Expr::TailCall(value),
            WayOut::Escape => Expr::Escape(value),
            WayOut::Leave(label) => Expr::Leave { label, value },
        };
        core.add(expr, core.span(value))
    }
}
