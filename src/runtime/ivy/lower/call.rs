//! Calls: finding the operator that a name means, and decorating it.

use super::{IvyHooks, StatementSetting};
use crate::array::Value;
use crate::dialect::Action;
use crate::eval::{Expr, ExprId, Native, Operation, Primitive};
use crate::front::lower::{Application, Lowerer, Lowering};
use crate::primitive::map::{EACH_AT_DEPTHS, TABLE_OF_LISTS};
use crate::primitive::reduce::{
    INNER_UNWRAPPED, REDUCE_COLUMNS, REDUCE_ROWS, SCAN_COLUMNS, SCAN_ROWS,
};
use crate::primitive::text::{EXECUTE, PRINT};
use crate::runtime::ivy::classify::Valences;
use crate::runtime::ivy::locals::OpLocals;
use crate::runtime::ivy::ops::{self, Valence};
use crate::runtime::ivy::primitives::system::{self, RETURN, TRAP};
use crate::runtime::ivy::vocabulary::IvyKind;
use crate::runtime::ivy::workspace::Workspace;
use crate::tree::NodeId;

impl Lowerer<'_, IvyHooks<'_, '_>> {
    /// A call of `print`, `trap` or `:ret`, each of which does more than take an argument.
    pub(super) fn controlling_call(&mut self, call: Application) -> Option<Lowering> {
        let (None, operator, right) = call else {
            return None;
        };
        let built_in = self.built_in(operator, Valence::Unary)?.function(false);
        if built_in == &PRINT && self.position.is_result {
            return Some(self.plain_call(call).map(|printing| self.quietly(printing, operator)));
        }
        if built_in == &RETURN {
            let outside = || self.syntax.error(operator, "`:ret` belongs in the body of an op");
            let is_shown = self.language.environment.op_is_shown.ok_or_else(outside);
            return Some(is_shown.map(|is_shown| self.returning(right, is_shown)));
        }
        (built_in == &TRAP).then(|| Ok(self.trap(right)))
    }

    /// The built-in operator that a leaf means, unless an op hides it.
    pub(super) fn built_in(&self, node: NodeId, valence: Valence) -> Option<&'static Primitive> {
        let word = self.word(node)?;
        let ops = &Workspace::of(self.language.environment.machine).ops;
        let is_hidden =
            word.kind == IvyKind::Name && ops.has(&word.name(self.syntax.source), valence);
        word.operator.filter(|_| !is_hidden)
    }

    /// Any number of `@` on each side of an operator that has at most one other decoration.
    pub(super) fn operator(&mut self, whole: NodeId, has_left: bool) -> Lowering<ExprId> {
        let valence = Valence::BOTH[usize::from(has_left)];
        let (mut node, mut depths) = (whole, [0usize; 2]);
        let mut other = None;
        while let Some((side, decoration, operand)) = self.decorated(node) {
            if self
                .word(decoration)
                .and_then(|word| word.decoration)
                .is_some_and(|own| own.means(&EACH_AT_DEPTHS))
            {
                depths[side] += 1;
            } else if other.replace(decoration).is_some() {
                return Err(self
                    .syntax
                    .error(whole, "an operator takes only one decoration besides `@`"));
            }
            node = operand;
        }
        let operator = match other {
            Some(decoration) => self.decorate(node, decoration, valence)?,
            None => self.plain(node, valence, self.position.is_result && node == whole)?,
        };
        if depths == [0, 0] {
            return Ok(operator);
        }
        if depths[0] > 0 && valence == Valence::Unary {
            return Err(self
                .syntax
                .error(whole, "an `@` before an operator needs a left argument"));
        }
        let depths = self.add(Expr::Constant(Value::list(depths.map(Value::from))), whole);
        Ok(self.decorated_by(whole, operator, &EACH_AT_DEPTHS, Some(depths)))
    }

    /// The side of the outermost decoration (0 is the left), the decoration, and its operand.
    fn decorated(&self, node: NodeId) -> Option<(usize, NodeId, NodeId)> {
        let prefixed = self
            .syntax
            .bond(node, Action::PrefixModify)
            .map(|(decoration, operand)| (0, decoration, operand));
        prefixed.or_else(|| {
            self.syntax
                .bond(node, Action::Modify)
                .map(|(operand, decoration)| (1, decoration, operand))
        })
    }

    fn decorate(
        &mut self,
        operand: NodeId,
        decoration: NodeId,
        valence: Valence,
    ) -> Lowering<ExprId> {
        let (modifier, second) = match self.syntax.bond(decoration, Action::Operand) {
            Some((dot, second)) => (dot, Some(self.plain(second, Valence::Binary, false)?)),
            None => (decoration, None),
        };
        let modifier = self
            .word(modifier)
            .and_then(|word| word.decoration)
            .ok_or_else(|| self.meaningless(decoration))?;
        let is_among = |all: &[&Primitive]| all.iter().any(|own| modifier.means(own));
        let mistake = match valence {
            Valence::Unary if is_among(&[&INNER_UNWRAPPED]) => "this inner product needs a",
            Valence::Unary if is_among(&[&TABLE_OF_LISTS]) => "this outer product needs a",
            Valence::Binary if is_among(&[&REDUCE_ROWS, &REDUCE_COLUMNS]) => {
                "this reduction takes no"
            }
            Valence::Binary if is_among(&[&SCAN_ROWS, &SCAN_COLUMNS]) => "this scan takes no",
            _ => "",
        };
        if !mistake.is_empty() {
            return Err(self.syntax.error(decoration, format!("{mistake} left argument")));
        }
        let operand = self.plain(operand, Valence::Binary, false)?;
        Ok(self.decorated_by(decoration, operand, modifier, second))
    }

    fn decorated_by(
        &mut self,
        node: NodeId,
        left: ExprId,
        modifier: &'static Primitive,
        right: Option<ExprId>,
    ) -> ExprId {
        let modifier = self.add(Expr::Constant(modifier.into()), node);
        self.add(Expr::Modify { left, modifier, right }, node)
    }

    fn plain(&mut self, node: NodeId, valence: Valence, is_shown: bool) -> Lowering<ExprId> {
        let word = self
            .word(node)
            .ok_or_else(|| self.syntax.error(node, "this must be a plain operator"))?;
        let (name, built_in) = (word.name(self.syntax.source), self.built_in(node, valence));
        let Valences { unary, binary } = Valences::of(built_in);
        let StatementSetting { machine, locals, .. } = self.language.environment;
        let operator = match built_in {
            Some(primitive)
                if primitive.function(false) == &EXECUTE && valence == Valence::Unary =>
            {
                evaluator(locals, is_shown)
            }
            Some(primitive) if [unary, binary][valence as usize] => {
                Expr::Constant(primitive.into())
            }
            _ if Workspace::of(machine).ops.has(&name, valence) => {
                Expr::Load(ops::place(machine, &name, valence, is_shown))
            }
            _ => {
                return Err(self
                    .syntax
                    .error(node, format!("`{name}` is not a {} operator", valence.name())));
            }
        };
        Ok(self.add(operator, node))
    }
}

/// The `ivy` operator, as a function that can see the variables of the running call.
fn evaluator(locals: &OpLocals, is_shown: bool) -> Expr {
    let locals = locals.clone();
    let operation = Operation::new(move |_, frame, _| {
        let (locals, scope) = (locals.clone(), frame.scope.clone());
        Ok(Native::value("ivy", move |machine, _, text| {
            system::evaluate(machine, &locals, scope.clone(), &text, is_shown)
        }))
    });
    Expr::intrinsic(operation, Vec::new())
}
