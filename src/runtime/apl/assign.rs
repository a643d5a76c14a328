//! Runs every assignment but a plain one to a variable: strand, member, indexed, modified and
//! selective. It deals the value out to the variables, and `change` does the rest.

use std::rc::Rc;

use smallvec::SmallVec;

use super::change::Change;
use super::namespace;
use super::primitives::Niladic;
use super::variable::Variable;
use crate::array::{Result, Value, deeper};
use crate::eval::{Frame, Machine, Place};
use crate::primitive::arguments::item_for_each;

/// Each `Member` and `Members` takes a namespace from the operands.
pub(super) enum Target {
    Place(Place),
    Niladic(&'static Niladic),
    Member(Rc<str>),
    Members(Vec<Rc<str>>),
    /// Deals the items of the value to as many of the targets that follow.
    Strand(usize),
}

/// One step in choosing a part of a variable, with the operands that it takes.
pub(super) enum Narrowing {
    /// So many subscripts, the last first.
    Index(usize),
    /// A function.
    Monadic,
    /// A function, and its left argument.
    Dyadic,
}

/// Its operands are the value, the function if it modifies, those of the steps, and the namespaces.
pub(super) struct Assignment {
    pub targets: Vec<Target>,
    pub steps: Vec<Narrowing>,
    pub modifies: bool,
}

impl Narrowing {
    pub fn operands(&self) -> usize {
        match self {
            Narrowing::Index(count) => *count,
            Narrowing::Monadic => 1,
            Narrowing::Dyadic => 2,
        }
    }
}

impl Assignment {
    pub fn places(&self) -> impl Iterator<Item = Place> {
        self.targets.iter().filter_map(|target| match target {
            Target::Place(place) => Some(*place),
            _ => None,
        })
    }

    pub fn run(
        &self,
        machine: &mut Machine,
        frame: &mut Frame,
        operands: &mut [Value],
    ) -> Result<Value> {
        let (value, function) = (operands[0].take(), self.modifies.then(|| operands[1].take()));
        let selecting = self.steps.iter().map(Narrowing::operands).sum();
        let (selectors, spaces) =
            operands[1 + usize::from(self.modifies)..].split_at_mut(selecting);
        // Subscripts are evaluated from the last, and used from the first.
        let mut start = 0;
        for step in &self.steps {
            if let Narrowing::Index(count) = step {
                selectors[start..][..*count].reverse();
            }
            start += step.operands();
        }
        let change = Change { steps: &self.steps, selectors, function: function.as_ref() };
        if let [Target::Place(place)] = self.targets[..] {
            change.apply(machine, frame, &Variable::Place(place), &value)?;
            return Ok(value);
        }
        for (variable, part) in self.deal(machine, spaces, &value)? {
            change.apply(machine, frame, &variable, &part)?;
        }
        Ok(value)
    }

    /// Each variable with its part of the value.
    fn deal(&self, machine: &mut Machine, spaces: &[Value], value: &Value) -> Result<Dealt> {
        let mut pending: SmallVec<[Value; 8]> = SmallVec::from_elem(value.clone(), 1);
        let (mut dealt, mut spaces) = (Dealt::new(), spaces.iter());
        for target in &self.targets {
            let Some(value) = pending.pop() else { break };
            let names = match target {
                Target::Member(name) => std::slice::from_ref(name),
                Target::Members(names) => names,
                Target::Place(place) => {
                    dealt.push((Variable::Place(*place), value));
                    continue;
                }
                Target::Niladic(niladic) => {
                    dealt.push((Variable::Niladic(niladic), value));
                    continue;
                }
                Target::Strand(count) => {
                    pending.extend(item_for_each(&value, &[*count])?.rev());
                    continue;
                }
            };
            deal_to_members(
                machine,
                spaces.next().unwrap_or(&Value::Nothing),
                names,
                value,
                &mut dealt,
            )?;
        }
        Ok(dealt)
    }
}

type Dealt = SmallVec<[(Variable, Value); 4]>;

fn deal_to_members(
    machine: &mut Machine,
    space: &Value,
    names: &[Rc<str>],
    value: Value,
    dealt: &mut Dealt,
) -> Result<()> {
    if let Value::Array(spaces) = space {
        let mut pairs = spaces.iter().zip(item_for_each(&value, spaces.shape())?);
        return deeper(|| {
            pairs.try_for_each(|(space, item)| deal_to_members(machine, &space, names, item, dealt))
        });
    }
    let space = namespace::of(space)?;
    match names {
        [name] => dealt.push((namespace::variable(machine, space, name), value)),
        _ => {
            let variables = names.iter().map(|name| namespace::variable(machine, space, name));
            dealt.extend(variables.zip(item_for_each(&value, &[names.len()])?));
        }
    }
    Ok(())
}
