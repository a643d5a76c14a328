//! Builds, once, the lists and derived functions whose parts are all constants.

use super::{Core, Derived, Expr, ExprId};
use crate::array::Value;

/// What nests more deeply is built when it runs, which bounds the recursion here.
const LEVELS: u32 = 24;

impl Core {
    #[inline]
    pub(super) fn is_constant(&self, id: ExprId) -> bool {
        self.is_constant_within(id, LEVELS)
    }

    /// The value of an expression, if it is known. A list that cannot be built is left to fail when
    /// it is reached.
    #[inline]
    pub(super) fn folded(&self, id: ExprId) -> Option<Value> {
        self.is_constant(id).then(|| self.build(id))?
    }

    fn is_constant_within(&self, id: ExprId, levels: u32) -> bool {
        let is_constant = |part: &ExprId| levels > 0 && self.is_constant_within(*part, levels - 1);
        match &self[id] {
            Expr::Constant(_) => true,
            Expr::Group(inner) => is_constant(inner),
            Expr::List { items, .. } => items.iter().all(is_constant),
            Expr::Train { left, middle, right } => {
                left.iter().chain([middle, right]).all(is_constant)
            }
            Expr::Modify { left, modifier, right } => {
                matches!(self[self.resolve(*modifier)], Expr::Constant(Value::Primitive(_)))
                    && right.iter().chain([left]).all(is_constant)
            }
            _ => false,
        }
    }

    fn build(&self, id: ExprId) -> Option<Value> {
        let optional =
            |part: &Option<ExprId>| part.map_or(Some(Value::Nothing), |id| self.build(id));
        match &self[self.resolve(id)] {
            Expr::Constant(value) => Some(value.clone()),
            Expr::List { items, build, .. } => {
                build(items.iter().map(|item| self.build(*item)).collect::<Option<_>>()?).ok()
            }
            Expr::Train { left, middle, right } => Some(
                Derived::train(optional(left)?, self.build(*middle)?, self.build(*right)?).into(),
            ),
            Expr::Modify { left, modifier, right } => {
                let (left, modifier) = (self.build(*left)?, self.build(*modifier)?);
                let right = optional(right).filter(|right| Derived::fits(&modifier, right))?;
                let Value::Primitive(modifier) = modifier else { return None };
                Derived::by(modifier, left, right).ok()
            }
            _ => None,
        }
    }
}
