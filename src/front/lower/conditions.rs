//! Guards and conditionals. Each language has its own idea of `truth`.

use crate::array::Value;
use crate::eval::{Core, Expr, ExprId, Truth};

/// `then` if the condition holds, and otherwise nothing.
pub(crate) fn guard(core: &mut Core, condition: ExprId, truth: Truth, then: ExprId) -> Expr {
    let otherwise = core.constant(Value::Nothing, core.span(condition));
    Expr::If { condition, truth, then, otherwise }
}

/// The second of the first pair whose first holds, or else `otherwise`.
pub(crate) fn first_case(
    core: &mut Core,
    cases: Vec<(ExprId, ExprId)>,
    truth: Truth,
    otherwise: ExprId,
) -> ExprId {
    cases.into_iter().rfold(otherwise, |otherwise, (condition, then)| {
        core.add(Expr::If { condition, truth, then, otherwise }, core.span(condition))
    })
}
