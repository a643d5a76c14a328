//! Turns a tree into core expressions, as the actions in its table say.
//!
//! Lowering works from the root down, with a queue in place of recursion. A dialect gives one
//! function that builds the expression of a node, and that names the node's children with
//! [`Lowerer::later`]. The children are then lowered depth first, in the order they were named.

mod actions;
mod conditions;
mod indexing;
mod syntax;

pub(crate) use actions::SHARED_ACTIONS;
pub(crate) use conditions::{first_case, guard};
pub(crate) use indexing::Subscripts;
pub(crate) use syntax::Syntax;

use crate::array::{Error, Value};
use crate::eval::{Core, Expr, ExprId, Operation};
use crate::source::{Diagnostic, Span};
use crate::tree::NodeId;

/// `C` is whatever a dialect hands down from a node to its children, such as the enclosing block.
pub(crate) struct Lowerer<'a, C> {
    pub syntax: Syntax<'a>,
    pub core: &'a mut Core,
    /// That of the node being lowered. A child gets the context that is current when it is named.
    pub context: C,
    pending: Vec<(NodeId, ExprId, C)>,
    /// What [`Lowerer::placed`] last added.
    placed: Option<ExprId>,
}

/// Lowers the tree under `root` into `core`.
pub(crate) fn lower<'a, C: Clone>(
    syntax: Syntax<'a>,
    core: &'a mut Core,
    root: NodeId,
    context: C,
    mut lower_node: impl FnMut(&mut Lowerer<'a, C>, NodeId) -> Result<Expr, Diagnostic>,
) -> Result<ExprId, Diagnostic> {
    core.reserve(syntax.tree.ids().len() + 2);
    let mut lowerer =
        Lowerer { syntax, core, context, pending: Vec::with_capacity(8), placed: None };
    let result = lowerer.later(root);
    while let Some((node, id, context)) = lowerer.pending.pop() {
        let first_child = lowerer.pending.len();
        lowerer.context = context;
        match lower_node(&mut lowerer, node)? {
            Expr::Group(inner) if lowerer.placed.take() == Some(inner) => {
                lowerer.core.absorb(id, inner)
            }
            expr => lowerer.core.replace(id, expr),
        }
        lowerer.pending[first_child..].reverse();
    }
    Ok(result)
}

/// An expression that fails only if it is reached.
pub(crate) fn failure(error: Error) -> Expr {
    let operation = Operation::new(move |_, _, _| Err(error.clone()));
    Expr::intrinsic(operation, Vec::new())
}

impl<C: Clone> Lowerer<'_, C> {
    /// The expression that `node` will become.
    #[inline]
    pub fn later(&mut self, node: NodeId) -> ExprId {
        let id = self.core.add(Expr::Constant(Value::Unset), self.syntax.span(node));
        self.pending.push((node, id, self.context.clone()));
        id
    }

    /// `expr`, reported at `span` if it fails, rather than at the whole of the current node.
    pub fn placed(&mut self, expr: Expr, span: Span) -> Expr {
        Expr::Group(*self.placed.insert(self.core.add(expr, span)))
    }
}
