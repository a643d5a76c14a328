//! The brackets that direct control: `if`, `while`, `for` and `try`.
//!
//! A table may write a condition in two ways, which also differ in their values.
//!
//! - A `case` joins a `test` to its code. The value of the bracket is then that of the last statement
//!   that ran outside a test, if any did; see [`Outcome::Recorded`].
//! - In *headed* statements, the first is the condition of the others. The value is that of the
//!   statements that were chosen, and a guard among them ends only the bracket.

use super::{Clause, Hooks, Lowerer, Lowering, Outcome, Punctuation, WayOut, assignment};
use crate::array::Value;
use crate::dialect::Action;
use crate::eval::{Expr, ExprId, Operation, Place};
use crate::number::Dyadic;
use crate::primitive::{adapters, items, scalar};
use crate::tree::NodeId;

/// A condition, and the statements that it controls.
struct Branch {
    whole: NodeId,
    /// An empty one holds.
    condition: Vec<Clause>,
    code: Vec<Clause>,
}

impl<L, C: Copy> Lowerer<'_, L, C>
where
    Self: Hooks,
{
    /// Whether a control bracket has no `case`, and takes its first statement for the condition.
    pub(super) fn is_headed(&self, bracket: NodeId) -> bool {
        let inner = self.syntax.inner(bracket).map(|inner| self.syntax.action(inner));
        matches!(self.syntax.action(bracket), Action::If | Action::While)
            && !matches!(inner, Some(Action::Case | Action::Test | Action::Otherwise))
    }

    pub(super) fn control(&mut self, bracket: NodeId) -> Lowering {
        let (syntax, outer) = (self.syntax, self.position);
        let inner = syntax.inner(bracket);
        let inner = inner.ok_or_else(|| syntax.error(bracket, "there is nothing inside this"))?;
        if self.is_headed(bracket) {
            let label = self.core.label();
            self.position.on_guard = WayOut::Leave(label);
            let body = self.directed(bracket, inner, None)?;
            return Ok(Expr::Labelled { label, body: self.add(body, bracket) });
        }
        let lacking = || syntax.error(bracket, "this dialect's runtime has no such control words");
        let [place, others @ ..] = self.temporaries(bracket).ok_or_else(lacking)??;
        if outer.outcome != Outcome::Yielded {
            return self.directed(bracket, inner, Some(others));
        }
        self.position.outcome = Outcome::Recorded(place);
        let value = self.add(Expr::Constant(Value::Nothing), bracket);
        let directed = self.directed(bracket, inner, Some(others))?;
        let steps = [Expr::Assign { place, value }, directed, Expr::Load(place)];
        Ok(Expr::Sequence(steps.map(|step| self.add(step, bracket)).into()))
    }

    /// `temporaries` are absent just if the bracket is headed.
    fn directed(
        &mut self,
        bracket: NodeId,
        inner: NodeId,
        temporaries: Option<[Place; 3]>,
    ) -> Lowering {
        let (syntax, action) = (self.syntax, self.syntax.action(bracket));
        if action == Action::Try {
            let parts = syntax.bond(inner, Action::Otherwise);
            let parts = <[NodeId; 2]>::from(parts.ok_or_else(|| self.meaningless(inner))?);
            let [body, handler] = parts.map(|part| self.code(&self.statements(part), bracket));
            return Ok(Expr::Try { body, handler });
        }
        let (branches, fallback) = if temporaries.is_some() {
            self.case_branches(inner)
        } else {
            self.arm_branches(inner)?
        };
        match &branches[..] {
            _ if action == Action::If => Ok(self.conditional(&branches, &fallback, bracket)),
            [only] if fallback.is_empty() => {
                Ok(self.repetition(bracket, only, temporaries.filter(|_| action == Action::For)))
            }
            _ => Err(self.meaningless(inner)),
        }
    }

    /// The cases that `otherwise` bonds join, and the statements that come after the last.
    fn case_branches(&self, inner: NodeId) -> (Vec<Branch>, Vec<Clause>) {
        let (syntax, mut branches, mut rest) = (self.syntax, Vec::new(), Some(inner));
        let tested = |node| syntax.bond(node, Action::Test).map(|(test, _)| test);
        while let Some(node) = rest {
            let sides = syntax.bond(node, Action::Otherwise);
            let whole = sides.map_or(node, |(first, _)| first);
            let (test, code) = match (syntax.bond(whole, Action::Case), tested(whole)) {
                (Some((test, code)), _) => (tested(test).unwrap_or(test), self.statements(code)),
                (None, Some(test)) => (test, Vec::new()),
                (None, None) => return (branches, self.statements(node)),
            };
            branches.push(Branch { whole, condition: self.statements(test), code });
            rest = sides.and_then(|(_, others)| self.unmarked(others));
        }
        (branches, Vec::new())
    }

    /// The same for headed statements, and the `arms` after them.
    fn arm_branches(&self, inner: NodeId) -> Lowering<(Vec<Branch>, Vec<Clause>)> {
        let (syntax, mut branches, mut fallback) = (self.syntax, Vec::new(), None);
        for arm in syntax.spine(inner, Action::Arms) {
            if let Some((word, _)) = fallback {
                let message = format!("nothing can follow the `{}` arm", syntax.text(word));
                return Err(syntax.error(arm, message));
            }
            let sides = syntax.bond(arm, Action::Arm);
            let whole = sides.map_or(arm, |(_, statements)| statements);
            let mut condition = self.statements(whole);
            match sides.filter(|(word, _)| self.punctuation(*word) == Some(Punctuation::Else)) {
                Some((word, _)) => fallback = Some((word, condition)),
                None if condition.is_empty() => {
                    return Err(syntax.error(whole, "the condition is missing"));
                }
                None => branches.push(Branch { whole, code: condition.split_off(1), condition }),
            }
        }
        Ok((branches, fallback.map(|(_, code)| code).unwrap_or_default()))
    }

    fn condition(&mut self, branch: &Branch, bracket: NodeId) -> ExprId {
        let mut position = self.position.of_operand();
        if self.is_headed(bracket) {
            position.on_guard = WayOut::Yield;
        }
        let condition = match branch.condition[..] {
            [] => Expr::Constant(true.into()),
            [only] => return self.later_at(only.node, position),
            _ => self.run(&branch.condition, position, branch.whole),
        };
        self.add(condition, branch.whole)
    }

    fn code(&mut self, statements: &[Clause], whole: NodeId) -> ExprId {
        let code = self.run(statements, self.position, whole);
        self.add(code, whole)
    }

    fn conditional(&mut self, branches: &[Branch], fallback: &[Clause], bracket: NodeId) -> Expr {
        let lower = |own| (self.condition(own, bracket), self.code(&own.code, own.whole));
        let branches: Vec<(ExprId, ExprId)> = branches.iter().map(lower).collect();
        let (otherwise, truth) = (self.code(fallback, bracket), self.conventions.test);
        Expr::Group(branches.into_iter().rfold(otherwise, |otherwise, (condition, then)| {
            self.core.add(Expr::If { condition, truth, then, otherwise }, self.core.span(condition))
        }))
    }

    /// A `while`, or with its `temporaries` a `for`. Only a loop that may be left has labels.
    fn repetition(
        &mut self,
        bracket: NodeId,
        branch: &Branch,
        temporaries: Option<[Place; 3]>,
    ) -> Expr {
        let condition = self.condition(branch, bracket);
        let exits = self.has_bare_jump().then(|| [self.core.label(), self.core.label()]);
        self.position.exits = exits;
        let mut body = self.code(&branch.code, branch.whole);
        if let Some([_, label]) = exits {
            body = self.add(Expr::Labelled { label, body }, bracket);
        }
        let repeated = match temporaries {
            Some(temporaries) => self.for_each(bracket, temporaries, condition, body),
            None => {
                let initial = self.add(Expr::Constant((self.conventions.no_value)()), bracket);
                Expr::While { initial, condition, truth: self.conventions.test, body }
            }
        };
        let repeated = self.core.add(repeated, self.core.span(condition));
        exits.map_or(Expr::Group(repeated), |[label, _]| Expr::Labelled { label, body: repeated })
    }

    fn for_each(
        &mut self,
        bracket: NodeId,
        [list, count, index]: [Place; 3],
        items: ExprId,
        body: ExprId,
    ) -> Expr {
        let ([item_variable, index_variable], span) =
            (self.loop_variables(bracket), self.core.span(items));
        let mut add = |expr| self.core.add(expr, span);
        let kept = add(Expr::Assign { place: list, value: items });
        let tally = Operation::new(|_, _, values| Ok(adapters::tally(&values[0])));
        let tally = add(Expr::intrinsic(tally, vec![kept]));
        let before_first = add(Expr::Constant(Value::Int(-1)));
        let start = vec![
            add(Expr::Assign { place: count, value: tally }),
            add(Expr::Assign { place: index, value: before_first }),
        ];
        let [plus, less] =
            [Dyadic::Add, Dyadic::Less].map(|own| add(Expr::Constant(scalar::dyad(own).into())));
        let (left, right) = (Some(add(Expr::Load(index))), add(Expr::Constant(Value::Int(1))));
        let next = add(Expr::Call { left, function: plus, right });
        let advance = add(Expr::Assign { place: index, value: next });
        let (left, right) = (Some(add(Expr::Load(index))), add(Expr::Load(count)));
        let remains = add(Expr::Call { left, function: less, right });
        let mut steps = Vec::new();
        if let Some(variable) = item_variable {
            let item = Operation::new(move |machine, frame, _| {
                let position = machine.inspect(frame, index, Value::as_integer).unwrap_or(0);
                Ok(machine.inspect(frame, list, |list| {
                    items::item(list, position as usize, &machine.profile)
                }))
            });
            let value = add(Expr::intrinsic(item.reading(list).reading(index), Vec::new()));
            steps.push(add(assignment::store(variable.alone(), value)));
        }
        if let Some(variable) = index_variable {
            let value = add(Expr::Load(index));
            steps.push(add(assignment::store(variable.alone(), value)));
        }
        steps.push(body);
        let (initial, condition) =
            (add(Expr::Sequence(start)), add(Expr::Sequence(vec![advance, remains])));
        let (truth, body) = (self.conventions.test, add(Expr::Sequence(steps)));
        Expr::While { initial, condition, truth, body }
    }
}
