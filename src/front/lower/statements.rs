//! Sequences of statements, and what ends one early: guards, predicates and jumps.

use super::lists::JOINTS;
use super::{
    Case, Clause, Hooks, Jump, Lowerer, Lowering, Outcome, Position, Punctuation, Stage, WayOut,
    functions,
};
use crate::array::{Error, Value};
use crate::dialect::Action;
use crate::eval::{Core, Direction, Expr, ExprId, Operation, Truth};
use crate::primitive::arguments::empty;
use crate::source::Span;
use crate::tree::NodeId;

/// `then` if the condition holds, and otherwise nothing.
pub(crate) fn guard(core: &mut Core, condition: ExprId, truth: Truth, then: ExprId) -> Expr {
    let otherwise = core.constant(Value::Nothing, core.span(condition));
    Expr::If { condition, truth, then, otherwise }
}

/// How a sequence comes by its value: from a guard that holds, or else from the last statement that
/// is no guard.
pub(crate) struct Plan {
    guards: Vec<bool>,
    last_plain: Option<usize>,
}

impl Plan {
    /// `guards` says of each statement whether it is one.
    pub fn new(guards: impl Iterator<Item = bool>) -> Plan {
        let guards: Vec<bool> = guards.collect();
        Plan { last_plain: guards.iter().rposition(|is_guard| !is_guard), guards }
    }

    pub fn may_be_result(&self, index: usize) -> bool {
        self.guards[index] || self.last_plain == Some(index)
    }

    /// `fallback` serves if there are only guards, and none holds.
    pub fn join(
        &self,
        core: &mut Core,
        mut steps: Vec<ExprId>,
        fallback: Expr,
        span: Span,
    ) -> Expr {
        match self.last_plain {
            None => steps.push(core.add(fallback, span)),
            Some(last) if last + 1 < steps.len() => {
                let operands = steps.split_off(last);
                let operation = Operation::new(|_, _, values| Ok(values[0].take()));
                steps.push(core.add(Expr::intrinsic(operation, operands), span));
            }
            Some(_) => {}
        }
        Expr::Sequence(steps)
    }
}

impl<L, C: Copy> Lowerer<'_, L, C>
where
    Self: Hooks,
{
    /// Does with the value of a statement what its [`Outcome`] says. `None` for a node that hands its
    /// outcome on to the statements inside it.
    pub(super) fn statement(&mut self, node: NodeId) -> Option<Lowering> {
        let (syntax, position) = (self.syntax, self.position);
        if !self.is_plain(node) {
            return None;
        }
        let is_result = position.outcome == Outcome::Final && !syntax.is_assignment(node);
        let value = self.later_at(node, Position { is_result, ..position.of_operand() });
        Some(Ok(match position.outcome {
            Outcome::Final if is_result && syntax.action(node) != Action::Guard => {
                Expr::Group(position.on_guard.take(self.core, value))
            }
            Outcome::Recorded(place) => {
                // The old result goes first, or it would keep an array from changing in place.
                let steps = [self.add(Expr::Constant(Value::Nothing), node), value];
                Expr::Sequence(
                    steps.map(|value| self.add(Expr::Assign { place, value }, node)).into(),
                )
            }
            _ => Expr::Group(value),
        }))
    }

    /// Whether the node is one statement, and always has a value.
    pub fn is_plain(&self, node: NodeId) -> bool {
        match self.syntax.action(node) {
            Action::Sequence | Action::Items => false,
            Action::If | Action::While | Action::For | Action::Try => self.is_headed(node),
            _ => self.jump(node).is_none(),
        }
    }

    fn jump(&self, node: NodeId) -> Option<Jump> {
        if let Some(Punctuation::Jump(jump)) = self.punctuation(node) { Some(jump) } else { None }
    }

    /// The statements that a node joins, without their separators.
    pub(super) fn statements(&self, node: NodeId) -> Vec<Clause> {
        let unmarked = |own: Clause| Some(Clause { node: self.unmarked(own.node)?, ..own });
        self.syntax.clauses(node, &JOINTS).into_iter().filter_map(unmarked).collect()
    }

    pub(super) fn sequence(&mut self, node: NodeId) -> Expr {
        let steps = self.statements(node);
        if self.syntax.action(node) == Action::Cases || steps.iter().any(|own| own.is_predicate) {
            return self.first_case(node);
        }
        self.run(&steps, self.position, node)
    }

    /// Statements in turn, which together stand at `position`.
    pub(super) fn run(&mut self, steps: &[Clause], position: Position, whole: NodeId) -> Expr {
        let is_guard = |step: &Clause| self.syntax.action(step.node) == Action::Guard;
        let is_yielded = position.outcome == Outcome::Yielded;
        let plan = Plan::new(steps.iter().map(|step| is_yielded && is_guard(step)));
        let last_plain = steps
            .iter()
            .rposition(|step| self.is_plain(step.node))
            .filter(|_| !self.has_bare_jump());
        let mut lowered = Vec::with_capacity(steps.len());
        for (index, &Clause { node, .. }) in steps.iter().enumerate() {
            let next = steps.get(index + 1).and_then(|next| self.jump(next.node));
            if next == Some(Jump::Return) && self.is_plain(node) {
                let value = self.later_at(node, position.of_operand());
                lowered.push(position.on_return().take(self.core, value));
                break;
            }
            let outcome = match position.outcome {
                Outcome::Recorded(place) if last_plain.is_some_and(|last| index < last) => {
                    Outcome::Discarded(place)
                }
                outcome => outcome,
            };
            let is_result = position.is_result && plan.may_be_result(index);
            let position = Position { is_result, outcome, ..position.of_operand() };
            lowered.push(self.later_at(node, position));
        }
        let fallback = Expr::Constant((self.conventions.no_value)());
        plan.join(self.core, lowered, fallback, self.syntax.span(whole))
    }

    /// The first of some `cases` in which every `predicate` holds.
    fn first_case(&mut self, node: NodeId) -> Expr {
        let (label, span, mut cases) = (self.core.label(), self.syntax.span(node), Vec::new());
        let position = self.position.of_operand();
        for case in self.syntax.clauses(node, &[Action::Cases]) {
            let steps = self.statements(case.node);
            let Some((last, before)) = steps.split_last() else { continue };
            let stages = before.iter().map(|step| self.stage(*step)).collect();
            cases.push(Case { stages, result: self.later_at(last.node, position) });
        }
        let (way_out, truth) = (WayOut::Leave(label), self.conventions.guard);
        let body = functions::cases(self.core, cases, way_out, truth, span);
        let labelled = self.core.add(Expr::Labelled { label, body }, span);
        Expr::Group(match self.position.outcome {
            Outcome::Recorded(place) => self.add(Expr::Assign { place, value: labelled }, node),
            Outcome::Final => position.on_guard.take(self.core, labelled),
            _ => labelled,
        })
    }

    /// A statement of a case, before its last. Only a predicate needs a value.
    pub fn stage(&mut self, step: Clause) -> Stage {
        let expr = self.argument(step.node, !step.is_predicate);
        if step.is_predicate { Stage::Test(expr) } else { Stage::Do(expr) }
    }

    /// A guard whose value is another guard leaves only if that holds too.
    pub(super) fn guarded(&mut self, condition: NodeId, value: NodeId) -> Expr {
        let (syntax, position) = (self.syntax, self.position);
        let condition = syntax.bond(condition, Action::Test).map_or(condition, |(test, _)| test);
        let value = syntax.bond(value, Action::RightSide).map_or(value, |(_, value)| value);
        let otherwise = self.add(Expr::Constant((self.conventions.no_value)()), condition);
        let (span, condition) = (syntax.span(condition), self.later(condition));
        let is_result = position.is_result;
        let mut then = self.later_at(value, Position { is_result, ..position.of_operand() });
        if syntax.action(value) != Action::Guard {
            then = position.on_guard.take(self.core, then);
        }
        self.placed(Expr::If { condition, truth: self.conventions.guard, then, otherwise }, span)
    }

    pub(super) fn choose(&mut self, bracket: NodeId) -> Lowering {
        let Ok(parts) = <[NodeId; 3]>::try_from(self.items(bracket, self.contents(bracket))?)
        else {
            return Err(self.syntax.error(bracket, "this needs a condition and two results"));
        };
        let [condition, then, otherwise] = parts.map(|part| self.later(part));
        Ok(Expr::If { condition, truth: self.conventions.guard, then, otherwise })
    }

    /// Ends the function with the value of a node.
    pub fn returning(&mut self, node: NodeId, is_result: bool) -> Expr {
        let value = self.later_at(node, Position { is_result, ..self.position.of_operand() });
        Expr::Group(self.position.on_return().take(self.core, value))
    }

    /// A control word that stands alone.
    pub fn leave(&mut self, node: NodeId, jump: Jump) -> Lowering {
        let (position, nothing) = (self.position, Expr::Constant((self.conventions.no_value)()));
        let (way_out, value) = match (jump, position.exits, position.outcome) {
            (Jump::Return, _, Outcome::Recorded(place) | Outcome::Discarded(place)) => {
                (position.on_return(), Expr::Load(place))
            }
            (Jump::Return, ..) => (position.on_return(), nothing),
            (_, Some(exits), _) => (WayOut::Leave(exits[jump as usize]), nothing),
            (_, None, _) => {
                return Err(self.syntax.error(node, "this has a meaning only inside a loop"));
            }
        };
        let value = self.add(value, node);
        Ok(Expr::Group(way_out.take(self.core, value)))
    }

    /// The value of `attempt` and an empty list, or else an empty list and the report of its error.
    pub fn trap(&mut self, attempt: NodeId) -> Expr {
        let items = [self.later(attempt), self.add(Expr::Constant(empty()), attempt)].into();
        let build = |items| Ok(Value::list(items));
        let body = self.add(Expr::List { items, order: Direction::LeftToRight, build }, attempt);
        let operation = Operation::new(|machine, _, _| {
            let report = machine.caught.take().as_ref().map(one_line).unwrap_or_default();
            Ok(Value::list([empty(), Value::text(&report)]))
        });
        Expr::Try { body, handler: self.add(Expr::intrinsic(operation, Vec::new()), attempt) }
    }
}

/// An error's place and its message.
fn one_line(error: &Error) -> String {
    let Some(place) = error.to_diagnostic().location().cloned() else {
        return error.message().to_owned();
    };
    let (line, column) = place.source.line_column(place.span.start);
    format!("{}:{line}:{column}: {}", place.source.name(), error.message())
}
