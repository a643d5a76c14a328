//! The variables that an assignment changes, and appending to one in place.

use std::rc::Rc;

use foldhash::HashSet;

use super::IvyHooks;
use crate::array::{Error, Result, Value};
use crate::dialect::Action;
use crate::eval::{Expr, Operation, PatternStep};
use crate::front::lower::{
    Application, Assignment, Destination, Lowerer, Lowering, Recipient, Recipients, Selector,
    Syntax,
};
use crate::runtime::ivy::locals::{Variable, VariableAccess};
use crate::runtime::ivy::ops::{self, Valence};
use crate::runtime::ivy::primitives::joining;
use crate::runtime::ivy::workspace::Workspace;
use crate::tree::NodeId;

/// Whether a part of a target is a vector of others, which are then added to `items`.
pub(super) fn is_vector(syntax: Syntax, node: NodeId, items: &mut Vec<NodeId>) -> bool {
    if syntax.bond(node, Action::Strand).is_some() {
        *items = syntax.spine(node, Action::Strand);
    }
    !items.is_empty() || syntax.action(node) == Action::List && syntax.inner(node).is_none()
}

/// Takes a vector apart for so many names.
pub(super) fn elements(value: Value, count: usize) -> Result<Vec<Value>> {
    match value {
        Value::Array(array) if array.shape() == [count] => Ok(array.into_data().into_values()),
        _ => Err(Error::length(format!("these names need a vector of length {count}"))),
    }
}

impl Lowerer<'_, IvyHooks<'_, '_>> {
    /// An assignment is not printed. One that hides an operator changes how ops parse.
    pub(super) fn assignment(&mut self, node: NodeId, assignment: Assignment) -> Lowering {
        let mut expr = self.assign(assignment)?;
        if std::mem::take(&mut self.language.hides_operator) {
            let operation = Operation::new(|machine, _, values| {
                ops::forget_compiled(machine);
                Ok(values[0].take())
            });
            expr = Expr::intrinsic(operation, vec![self.add(expr, assignment.target)]);
        }
        Ok(if self.position.is_result { self.quietly(expr, node) } else { expr })
    }

    pub(super) fn variables(&mut self, destination: &Destination) -> Lowering<Recipients> {
        let (syntax, whole) = (self.syntax, self.syntax.ungrouped(destination.whole));
        if let (Some(Selector::Index(..)), Some((array, _))) =
            (destination.selectors.first(), syntax.sides(whole))
        {
            return Ok(
                recipient(self.target(syntax.ungrouped(array))?, VariableAccess::Amend).alone()
            );
        }
        let mut seen = HashSet::default();
        syntax.pattern(whole, |node, items| {
            if is_vector(syntax, node, items) {
                return Ok(Recipient::list(items.len(), elements));
            }
            self.language.hides_operator |= self.claims_operator_name(node)?;
            let variable = self.target(node)?;
            // Of several parts for one variable, the first wins.
            Ok(match node == whole || seen.insert(variable.local_place()) {
                true => recipient(variable, VariableAccess::Write),
                false => Recipient::Step(PatternStep::Skip),
            })
        })
    }

    fn target(&mut self, node: NodeId) -> Lowering<Variable> {
        self.variable(node).ok_or_else(|| {
            let error =
                self.syntax.error(node, "only a variable, or an index of one, can be assigned to");
            match self.syntax.action(node) {
                Action::IndexCells => error.help(
                    "write `x[1; 2]` rather than `x[1][2]`, and assign to one index at a time",
                ),
                _ => error,
            }
        })
    }

    /// Whether this makes a new global out of a built-in operator's name. An op's is refused.
    fn claims_operator_name(&self, node: NodeId) -> Lowering<bool> {
        let (Some(word), environment) = (self.word(node), &*self.language.environment) else {
            return Ok(false);
        };
        let (name, machine) = (word.name(self.syntax.source), &*environment.machine);
        if environment.locals.place(&name).is_some() {
            return Ok(false);
        }
        if Workspace::of(machine).ops.valences(&name).any() {
            return Err(self
                .syntax
                .error(node, format!("{name} is an op; `)clear {name}` frees the name")));
        }
        Ok(word.operator.is_some() && machine.global_value(&name).is_none())
    }

    /// `x = x, y`, in place.
    pub(super) fn appending(
        &mut self,
        target: NodeId,
        (left, operator, added): Application,
    ) -> Option<Expr> {
        let (left, axis) = (left?, joining::axis_of(self.built_in(operator, Valence::Binary)?)?);
        let variable =
            self.variable(target).filter(|variable| self.variable(left) == Some(*variable))?;
        let operation = Operation::new(move |machine, frame, added| {
            let place = variable.place(machine, frame, VariableAccess::Read);
            machine.update(frame, place, |machine, array| {
                joining::append(machine, array, added[0].take(), axis).map(|()| array.clone())
            })
        });
        let expr =
            Expr::intrinsic(operation.reading(variable.local_place()), vec![self.later(added)]);
        Some(self.placed(expr, self.syntax.span(left).to(self.syntax.span(operator))))
    }
}

fn recipient(variable: Variable, access: VariableAccess) -> Recipient {
    match variable {
        Variable::Settled(place) => Recipient::at(place),
        Variable::Undecided { local, .. } => Recipient::Chosen {
            reads: local,
            choose: Rc::new(move |machine, frame| variable.place(machine, frame, access)),
        },
    }
}
