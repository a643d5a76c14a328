//! Every kind of assignment: to a name, to a pattern of names, to a part of a variable, and by a
//! function of what the variable holds.
//!
//! The language's [`Hooks::recipients`] says which variables a target means. An assignment to places
//! that are known becomes a plain core expression. Any other becomes an operation, which `dealing`
//! and `change` carry out.

mod change;
mod dealing;
mod storage;

use smallvec::{SmallVec, smallvec};

use change::Narrowing;
use dealing::Dealing;
pub(crate) use dealing::{Recipient, Recipients};
pub(crate) use storage::{Getter, Setter, Storage};

use super::indexing::subscripting;
use super::{Assignment, Hooks, Lowerer, Lowering, Position, Syntax};
use crate::dialect::Action;
use crate::eval::{Expr, ExprId, Frame, Machine, Operation, PatternStep, Place};
use crate::primitive::subscripts::Subscripting;
use crate::source::Span;
use crate::tree::NodeId;

/// The receiving side of an assignment.
pub(crate) struct Destination {
    /// All of it, as it is written.
    pub whole: NodeId,
    /// The name, or the pattern of names, that is inside any selectors.
    pub base: NodeId,
    /// What chooses a part of the variable, outermost first.
    pub selectors: Vec<Selector>,
    pub arrow: Option<NodeId>,
    /// Whether the old value is needed, so that the names mean what they would if they were read.
    pub is_change: bool,
}

/// One step in choosing a part of a variable.
#[derive(Clone, Copy)]
pub(crate) enum Selector {
    /// Brackets, with the action that indexes by them.
    Index(Action, NodeId),
    /// A function that only moves elements, with any left argument.
    Function(Option<NodeId>, NodeId),
}

impl Syntax<'_> {
    fn destination(&self, whole: NodeId, arrow: Option<NodeId>, is_modified: bool) -> Destination {
        let (mut base, mut selectors) = (self.ungrouped(whole), Vec::new());
        while let Some((left, right)) = self.sides(base) {
            let (selector, inside) = match (self.action(base), self.application(base)) {
                (action @ (Action::Index | Action::IndexCells), _) => {
                    (Selector::Index(action, right), left)
                }
                (_, Some((left, function, right))) => (Selector::Function(left, function), right),
                _ => break,
            };
            selectors.push(selector);
            base = self.ungrouped(inside);
        }
        let is_change = is_modified || !selectors.is_empty();
        Destination { whole, base, selectors, arrow, is_change }
    }

    /// Walks a target such as `a (b c)` in prefix order, and lists what `read` makes of each part.
    /// `read` adds the items of a part that is a list, if it has any, to the vector that it is given.
    pub fn pattern<T>(
        &self,
        target: NodeId,
        mut read: impl FnMut(NodeId, &mut Vec<NodeId>) -> Lowering<T>,
    ) -> Lowering<SmallVec<[T; 1]>> {
        let (mut parts, mut items) = (SmallVec::new(), Vec::new());
        let mut pending: SmallVec<[NodeId; 8]> = smallvec![target];
        while let Some(node) = pending.pop() {
            let node = self.ungrouped(node);
            parts.push(read(node, &mut items)?);
            // A table may give a list's action to a node that has no items of that sort.
            if items == [node] {
                return Err(self.error(node, "this is not a whole list"));
            }
            pending.extend(items.drain(..).rev());
        }
        Ok(parts)
    }
}

impl<L, C: Copy> Lowerer<'_, L, C>
where
    Self: Hooks,
{
    /// The value of an assignment is that on its right, even if a function modifies it.
    pub fn assign(&mut self, assignment: Assignment) -> Lowering {
        let (syntax, Assignment { target, function, arrow, value }) = (self.syntax, assignment);
        let destination = syntax.destination(target, arrow, function.is_some());
        if !destination.is_change
            && let Some(call) = syntax.application(value)
            && let Some(lowered) = self.in_place(&destination, call)
        {
            return lowered;
        }
        let recipients = self.recipients(&destination)?;
        let name = (recipients.len() == 1 && !destination.is_change).then_some(destination.base);
        let value = self.later_at(value, Position { name, ..self.position.of_operand() });
        let is_quick = matches!(recipients[..], [Recipient::Chosen { .. }]);
        if !destination.is_change && (is_quick || recipients.iter().all(Recipient::is_known)) {
            return Ok(store(recipients, value));
        }
        let span = syntax.span(target).to(syntax.span(arrow.unwrap_or(target)));
        self.change(&destination, recipients, value, function, span)
    }

    /// Gives a target what a function makes of it, which is also the value.
    pub(super) fn update(
        &mut self,
        (target, function, argument): (NodeId, NodeId, Option<NodeId>),
    ) -> Lowering {
        let destination = self.syntax.destination(target, None, true);
        let call = (argument.map(|_| target), function, argument.unwrap_or(target));
        self.position.is_optional = false;
        if let Some(lowered) = self.in_place(&destination, call) {
            return lowered;
        }
        let recipients = self.recipients(&destination)?;
        let value = match self.special_call(call) {
            Some(lowered) => lowered?,
            None => {
                let (right, function) =
                    (self.later(call.2), self.function(function, call.0.is_some())?);
                Expr::Call { left: call.0.map(|left| self.later(left)), function, right }
            }
        };
        let value = self.add(value, function);
        if destination.selectors.is_empty() {
            return Ok(store(recipients, value));
        }
        self.change(&destination, recipients, value, None, self.syntax.span(target))
    }

    /// An assignment that is left to run time to work out. A failure is reported at `span`.
    fn change(
        &mut self,
        destination: &Destination,
        recipients: Recipients,
        value: ExprId,
        function: Option<NodeId>,
        span: Span,
    ) -> Lowering {
        let (syntax, selectors) = (self.syntax, &destination.selectors[..]);
        if !selectors.is_empty() && !matches!(&recipients[..], [only] if only.is_one_variable()) {
            return Err(syntax.error(destination.base, "only one variable can be assigned in part"));
        }
        let mut operands = vec![value];
        if let (&[Selector::Index(action, brackets)], None) = (selectors, function)
            && let Some(operation) = amendment(&recipients[0], subscripting(action))
        {
            operands.extend(self.subscript_operands(brackets)?);
            return Ok(self.placed(Expr::intrinsic(operation, operands), syntax.span(brackets)));
        }
        operands.extend(function.map(|function| self.later(function)));
        let step = |selector: &Selector| self.narrowing(*selector, &mut operands);
        let steps = selectors.iter().rev().map(step).collect::<Lowering<_>>()?;
        let dealing = Dealing { recipients, steps, modifies: function.is_some() };
        Ok(self.placed(dealing.into_expr(operands), span))
    }

    fn narrowing(&mut self, selector: Selector, operands: &mut Vec<ExprId>) -> Lowering<Narrowing> {
        match selector {
            Selector::Index(Action::IndexCells, brackets) => {
                Err(self.syntax.error(brackets, "this index can be assigned to only by itself"))
            }
            Selector::Index(_, brackets) => {
                let subscripts = self.subscript_operands(brackets)?;
                operands.extend(&subscripts);
                Ok(Narrowing::Index(subscripts.len()))
            }
            Selector::Function(left, function) => {
                operands.extend([function].into_iter().chain(left).map(|node| self.later(node)));
                Ok(if left.is_some() { Narrowing::Dyadic } else { Narrowing::Monadic })
            }
        }
    }
}

/// Gives each recipient its part of a value, which is also the value of the whole.
pub(crate) fn store(recipients: Recipients, value: ExprId) -> Expr {
    match recipients[..] {
        [Recipient::Step(PatternStep::Store(place))] => Expr::Assign { place, value },
        [Recipient::Chosen { reads, ref choose }] => {
            let choose = choose.clone();
            let operation = Operation::new(move |machine, frame, values| {
                let place = choose(machine, frame);
                machine.store(frame, place, values[0].clone());
                Ok(values[0].take())
            });
            Expr::intrinsic(operation.reading(reads), vec![value])
        }
        _ if recipients.iter().all(Recipient::is_known) => {
            let pattern = recipients.into_iter().filter_map(Recipient::into_step).collect();
            Expr::Destructure { pattern, value }
        }
        _ => Dealing { recipients, steps: Vec::new(), modifies: false }.into_expr(vec![value]),
    }
}

/// `x[i]←y` for a variable that has a place. The operands are the value, and then the subscripts.
fn amendment(recipient: &Recipient, subscripting: &Subscripting) -> Option<Operation> {
    fn at(
        locate: impl Fn(&mut Machine, &mut Frame) -> Place + 'static,
        &Subscripting { amend, .. }: &Subscripting,
    ) -> Operation {
        Operation::new(move |machine, frame, operands| {
            let ((value, subscripts), place) = (operands.split_at_mut(1), locate(machine, frame));
            machine.update(frame, place, |machine, whole| {
                amend(machine, whole, subscripts, &value[0])
            })?;
            Ok(value[0].take())
        })
    }
    match recipient {
        &Recipient::Step(PatternStep::Store(place)) => {
            Some(at(move |_, _| place, subscripting).reading(place))
        }
        Recipient::Chosen { reads, choose } => {
            let choose = choose.clone();
            Some(at(move |machine, frame| choose(machine, frame), subscripting).reading(*reads))
        }
        _ => None,
    }
}
