//! Lowers an assignment, by taking apart what stands before its arrow.

use std::rc::Rc;

use super::assign::{Assignment, Narrowing, Target};
use super::lexicon::Kind;
use super::lower::{Lowerer, Lowering, Outcome};
use super::session;
use crate::array::Class;
use crate::eval::{Expr, ExprId, Operation, Place};
use crate::source::Diagnostic;
use crate::tree::NodeId;

impl Lowering<'_, '_> {
    pub fn assignment(&mut self, lowerer: &mut Lowerer, arrowed: NodeId, value: NodeId) -> Outcome {
        let syntax = lowerer.syntax;
        let (target, arrow) =
            syntax.bond(arrowed, "target").ok_or_else(|| lowerer.meaningless(arrowed))?;
        let is_jot =
            |node| syntax.token(node).is_some_and(|own| self.sentence.is_jot_of_assignment(own));
        let (target, function) = match syntax.bond(target, "bind") {
            Some((target, function)) => (target, Some(function).filter(|own| !is_jot(*own))),
            None => (target, None),
        };
        let (base, selectors) = selectors(lowerer, target);
        let mut spaces = Vec::new();
        let targets = self.targets(lowerer, base, &mut spaces)?;
        let is_plain = function.is_none() && selectors.is_empty();
        if self.class(value) != Class::Data {
            self.name_operation(&targets, base, self.class(value), is_plain).ok_or_else(|| {
                syntax.error(
                    target,
                    "a function or an operator can be given one name, and nothing else",
                )
            })?;
        }
        match targets[..] {
            // A left argument that was given is kept, wherever the default stands.
            [Target::Place(Place::LEFT)] if is_plain && self.is_given_left_argument() => {
                return Ok(Expr::Load(Place::LEFT));
            }
            [Target::Place(place)] if is_plain => return self.naming(lowerer, place, base, value),
            [Target::Strand(_) | Target::Members(_), ..] if !selectors.is_empty() => {
                return Err(syntax.error(base, "only one variable can be assigned in part"));
            }
            _ => {}
        }
        let mut operands: Vec<ExprId> =
            [value].into_iter().chain(function).map(|node| lowerer.later(node)).collect();
        let steps = selectors
            .into_iter()
            .rev()
            .map(|selector| self.step(lowerer, selector, &mut operands))
            .collect();
        operands.extend(spaces);
        let assignment = Assignment { targets, steps, modifies: function.is_some() };
        let read: Vec<Place> = assignment.places().filter(|_| !is_plain).collect();
        let operation =
            Operation::new(move |machine, frame, values| assignment.run(machine, frame, values));
        let operation = read.into_iter().fold(operation, Operation::reading);
        Ok(lowerer.placed(
            Expr::intrinsic(operation, operands),
            syntax.span(target).to(syntax.span(arrow)),
        ))
    }

    fn is_given_left_argument(&mut self) -> bool {
        self.resolver.arguments.is_none() && self.resolver.argument(Place::LEFT) == Class::Data
    }

    fn naming(
        &mut self,
        lowerer: &mut Lowerer,
        place: Place,
        name: NodeId,
        value: NodeId,
    ) -> Outcome {
        let syntax = lowerer.syntax;
        let value = if syntax.action(value) == Some("dfn") {
            let block = self.dfn(lowerer, value, Some(syntax.text(name).into()))?;
            lowerer.core.add(block, syntax.span(value))
        } else {
            lowerer.later(value)
        };
        Ok(Expr::Assign { place, value })
    }

    /// Records a member that will hold a function or an operator. `None` if the target cannot.
    fn name_operation(
        &mut self,
        targets: &[Target],
        base: NodeId,
        class: Class,
        is_plain: bool,
    ) -> Option<()> {
        let environment = self.resolver.environment;
        match targets {
            _ if !is_plain => return None,
            [Target::Member(name)] => {
                session::name_operation(self.resolver.running.machine, name, class)
            }
            [Target::Place(_)]
                if environment.kind().is_none() && environment.members().is_some() =>
            {
                let position = self.sentence.syntax(self.tree).token(base)?;
                session::name_operation(
                    self.resolver.running.machine,
                    &self.sentence.name(position),
                    class,
                );
            }
            [Target::Place(_) | Target::Niladic(_)] => {}
            _ => return None,
        }
        Some(())
    }

    /// The targets in prefix order. The namespaces of their members are added to `spaces`.
    fn targets(
        &mut self,
        lowerer: &mut Lowerer,
        root: NodeId,
        spaces: &mut Vec<ExprId>,
    ) -> Outcome<Vec<Target>> {
        let syntax = lowerer.syntax;
        let (mut targets, mut pending) = (Vec::new(), vec![root]);
        while let Some(node) = pending.pop().map(|node| syntax.ungrouped(node)) {
            targets.push(if syntax.bond(node, "strand").is_some() {
                let items = syntax.spine(node, "strand");
                pending.extend(items.iter().rev());
                Target::Strand(items.len())
            } else if let Some((dotted, member)) = syntax.bond(node, "member") {
                let target = self.member_target(lowerer, member)?;
                if !matches!(target, Target::Niladic(_)) {
                    spaces.push(self.space(lowerer, dotted)?);
                }
                target
            } else {
                self.variable(lowerer, node)?
            });
        }
        Ok(targets)
    }

    fn variable(&mut self, lowerer: &Lowerer, node: NodeId) -> Outcome<Target> {
        let position = lowerer.syntax.token(node).ok_or_else(|| unassignable(lowerer, node))?;
        let has_left = self.resolver.arguments.is_none() && self.sentence.roles[position].is_target;
        match self.sentence.kind(position) {
            Kind::Name => Ok(Target::Place(self.place(position))),
            Kind::Argument(Place::LEFT) if has_left => Ok(Target::Place(Place::LEFT)),
            Kind::Niladic(niladic) if niladic.setter().is_some() => Ok(Target::Niladic(niladic)),
            _ => Err(unassignable(lowerer, node)),
        }
    }

    fn member_target(&mut self, lowerer: &Lowerer, member: NodeId) -> Outcome<Target> {
        let syntax = lowerer.syntax;
        let name = |node: NodeId| {
            let position = syntax
                .token(node)
                .filter(|position| matches!(self.sentence.kind(*position), Kind::Name));
            position
                .map(|position| Rc::from(self.sentence.name(position)))
                .ok_or_else(|| unassignable(lowerer, node))
        };
        match syntax.spine(syntax.ungrouped(member), "strand")[..] {
            [only] => {
                name(only).map(Target::Member).or_else(|error| match self.variable(lowerer, only) {
                    Ok(setting @ Target::Niladic(_)) => Ok(setting),
                    _ => Err(error),
                })
            }
            ref several => {
                several.iter().copied().map(name).collect::<Outcome<_>>().map(Target::Members)
            }
        }
    }

    fn step(
        &self,
        lowerer: &mut Lowerer,
        selector: Selector,
        operands: &mut Vec<ExprId>,
    ) -> Narrowing {
        let function = match selector {
            Selector::Index(index) => {
                let subscripts = lowerer.subscript_operands(&self.subscripts(lowerer, index));
                operands.extend(&subscripts);
                return Narrowing::Index(subscripts.len());
            }
            Selector::Function(function) => function,
        };
        let Some((left, function)) = lowerer.syntax.bond(function, "bind") else {
            operands.push(lowerer.later(function));
            return Narrowing::Monadic;
        };
        operands.extend([lowerer.later(function), lowerer.later(left)]);
        Narrowing::Dyadic
    }
}

/// What chooses a part of the variable: brackets, or a function with any left argument.
enum Selector {
    Index(NodeId),
    Function(NodeId),
}

/// The variable inside a target, and the selectors around it, outermost first.
fn selectors(lowerer: &Lowerer, mut node: NodeId) -> (NodeId, Vec<Selector>) {
    let (syntax, mut selectors) = (lowerer.syntax, Vec::new());
    loop {
        node = syntax.ungrouped(node);
        if let Some((array, index)) = syntax.bond(node, "index") {
            selectors.push(Selector::Index(index));
            node = array;
        } else if let Some((function, right)) = syntax.bond(node, "apply") {
            selectors.push(Selector::Function(function));
            node = right;
        } else {
            return (node, selectors);
        }
    }
}

fn unassignable(lowerer: &Lowerer, node: NodeId) -> Diagnostic {
    lowerer.syntax.error(node, "this cannot be assigned")
}
