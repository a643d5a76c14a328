//! Assignment: to a name, to several at once, and to part of an array.

use foldhash::HashSet;
use smallvec::SmallVec;

use super::{Lowered, Lowering, touching};
use crate::array::{Error, Result, Value};
use crate::eval::{Expr, ExprId, Frame, Machine, Operation, PatternStep, Place};
use crate::front::lower::Syntax;
use crate::runtime::ivy::locals::{Access, Variable};
use crate::runtime::ivy::ops::{self, Valence};
use crate::runtime::ivy::primitives::{indexing, joining};
use crate::runtime::ivy::workspace::Workspace;
use crate::tree::NodeId;

/// One step, in prefix order, of what a value is to be taken apart into.
#[derive(Clone, Copy)]
pub(super) enum Part<T> {
    Name(T),
    Vector(usize),
    Ignored,
}

impl<T> Part<T> {
    pub fn try_map<U, E>(self, convert: impl FnOnce(T) -> Result<U, E>) -> Result<Part<U>, E> {
        Ok(match self {
            Part::Name(name) => Part::Name(convert(name)?),
            Part::Vector(count) => Part::Vector(count),
            Part::Ignored => Part::Ignored,
        })
    }

    pub fn step(&self, place: impl FnOnce(&T) -> Place) -> PatternStep {
        match *self {
            Part::Name(ref name) => PatternStep::Store(place(name)),
            Part::Vector(count) => PatternStep::split(move |_, value| elements(value, count)),
            Part::Ignored => PatternStep::Skip,
        }
    }
}

/// The parts of a target such as `a (b c)`, with whatever is no strand as a name.
pub(super) fn parts(syntax: Syntax, target: NodeId) -> Vec<Part<NodeId>> {
    let (mut parts, mut pending) = (Vec::new(), vec![target]);
    while let Some(node) = pending.pop() {
        let node = syntax.ungrouped(node);
        parts.push(match syntax.action(node) {
            Some("empty") => Part::Vector(0),
            Some("strand") if syntax.sides(node).is_some() => {
                let items = syntax.spine(node, "strand");
                pending.extend(items.iter().rev());
                Part::Vector(items.len())
            }
            _ => Part::Name(node),
        });
    }
    parts
}

fn elements(value: Value, count: usize) -> Result<Vec<Value>> {
    match value {
        Value::Array(array) if array.shape() == [count] => Ok(array.into_data().into_values()),
        _ => Err(Error::length(format!("these names need a vector of length {count}"))),
    }
}

impl Lowering<'_, '_, '_> {
    pub(super) fn assignment(&mut self, target: NodeId, value: NodeId) -> Lowered {
        let target = self.syntax.ungrouped(target);
        if let Some((array, index)) = self.syntax.bond(target, "index") {
            return self.amendment(array, index, value);
        }
        if let Some(appending) = self.appending(target, value) {
            return Ok(appending);
        }
        let (parts, mut hides_operator) = (parts(self.syntax, target), false);
        let resolve = |part: Part<NodeId>| {
            part.try_map(|node| {
                hides_operator |= self.claims_operator_name(node)?;
                self.target(node)
            })
        };
        let parts: Vec<Part<Variable>> = parts.into_iter().map(resolve).collect::<Lowered<_>>()?;
        let value = self.later(value);
        let stored = store(parts, value);
        if !hides_operator {
            return Ok(stored);
        }
        let operands = vec![self.add(stored, self.syntax.span(target))];
        let operation = Operation::new(|machine, _, values| {
            ops::forget_compiled(machine);
            Ok(values[0].take())
        });
        Ok(Expr::intrinsic(operation, operands))
    }

    fn target(&mut self, node: NodeId) -> Lowered<Variable> {
        self.variable(node).ok_or_else(|| {
            let error =
                self.syntax.error(node, "only a variable, or an index of one, can be assigned to");
            match self.syntax.action(node) {
                Some("index") => error.help(
                    "write `x[1; 2]` rather than `x[1][2]`, and assign to one index at a time",
                ),
                _ => error,
            }
        })
    }

    /// Whether this makes a new global out of a built-in operator's name. An op's is refused.
    fn claims_operator_name(&self, node: NodeId) -> Lowered<bool> {
        let Some(word) = self.word(node) else {
            return Ok(false);
        };
        let (name, machine) = (word.name(self.syntax.source), &*self.environment.machine);
        if self.environment.locals.place(&name).is_some() {
            return Ok(false);
        }
        if Workspace::of(machine).ops.valences(&name).any() {
            return Err(self
                .syntax
                .error(node, format!("{name} is an op; `)clear {name}` frees the name")));
        }
        Ok(word.operator.is_some() && machine.global_value(&name).is_none())
    }

    /// `x[i] = y`, in place.
    fn amendment(&mut self, array: NodeId, index: NodeId, value: NodeId) -> Lowered {
        let (variable, span) =
            (self.target(self.syntax.ungrouped(array))?, self.syntax.span(index));
        let mut operands = vec![self.later(value)];
        operands.extend(self.lowerer.subscript_operands(&self.axes(index)));
        let operation = Operation::new(move |machine, frame, operands| {
            let (value, axes) = operands.split_at_mut(1);
            let place = variable.place(machine, frame, Access::Amend);
            machine.update(frame, place, |machine, array| {
                indexing::amend(machine, array, axes, &value[0])
            })?;
            Ok(value[0].take())
        });
        Ok(self.lowerer.placed(touching(variable, operation, operands), span))
    }

    /// `x = x, y`, in place.
    fn appending(&mut self, target: NodeId, value: NodeId) -> Option<Expr> {
        let (head, added) = self.syntax.bond(value, "apply")?;
        let (left, operator) = self.syntax.bond(head, "bind")?;
        let axis = joining::axis_of(self.built_in(operator, Valence::Binary)?)?;
        let variable =
            self.variable(target).filter(|variable| self.variable(left) == Some(*variable))?;
        let operation = Operation::new(move |machine, frame, added| {
            let place = variable.place(machine, frame, Access::Read);
            machine.update(frame, place, |machine, array| {
                joining::append(machine, array, added[0].take(), axis).map(|()| array.clone())
            })
        });
        let operands = vec![self.later(added)];
        Some(self.lowerer.placed(touching(variable, operation, operands), self.syntax.span(head)))
    }
}

fn store(mut parts: Vec<Part<Variable>>, value: ExprId) -> Expr {
    if let [Part::Name(Variable::Settled(place))] = parts[..] {
        return Expr::Assign { place, value };
    }
    // Of several parts for one variable, the first wins.
    let mut seen = HashSet::default();
    for part in &mut parts {
        if matches!(part, Part::Name(variable) if !seen.insert(variable.local_place())) {
            *part = Part::Ignored;
        }
    }
    if !parts.iter().any(|part| matches!(part, Part::Name(Variable::Undecided { .. }))) {
        let pattern =
            parts.iter().map(|part| part.step(|variable| variable.local_place())).collect();
        return Expr::Destructure { pattern, value };
    }
    let operation = Operation::new(move |machine, frame, values| {
        store_undecided(machine, frame, &parts, values[0].clone()).map(|()| values[0].take())
    });
    Expr::intrinsic(operation.reading_registers(), vec![value])
}

fn store_undecided(
    machine: &mut Machine,
    frame: &mut Frame,
    parts: &[Part<Variable>],
    value: Value,
) -> Result<()> {
    let step =
        |part: &Part<Variable>| part.step(|variable| variable.place(machine, frame, Access::Write));
    let steps: SmallVec<[PatternStep; 2]> = parts.iter().map(step).collect();
    machine.destructure(frame, &steps, value)
}
