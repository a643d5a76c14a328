//! Deals a value out to variables that are found only when the assignment runs.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::Storage;
use super::change::{Narrowing, VariableChange};
use super::storage::{Getter, Setter};
use crate::array::{Result, Value, deeper};
use crate::eval::{Expr, ExprId, Frame, Machine, Operation, PatternStep, Place};
use crate::primitive::arguments::item_for_each;

/// The parts of a target in prefix order: `a (b c)` is a split in two, a, a split in two, b, c.
pub(crate) type Recipients = SmallVec<[Recipient; 1]>;

type Choose = dyn Fn(&mut Machine, &mut Frame) -> Place;

/// Finds a member of a namespace by its name.
type FindMember = fn(&mut Machine, &Value, &str) -> Result<Storage>;

/// What takes the next part of an assignment's value.
pub(crate) enum Recipient {
    /// A variable whose place is known, or a way of taking the part apart.
    Step(PatternStep),
    /// A variable whose place is chosen by each assignment, which may look at the place `reads`.
    Chosen { reads: Place, choose: Rc<Choose> },
    /// Something that functions read and write, such as a setting.
    Accessed(Getter, Setter),
    /// Members of the namespace that `owner` gives, or of each in an array of them. Several names
    /// get an item each.
    Members { owner: ExprId, names: Vec<Rc<str>>, find: FindMember },
}

impl Recipient {
    /// The variable at a place.
    pub fn at(place: Place) -> Recipient {
        Recipient::Step(PatternStep::Store(place))
    }

    /// Takes a list apart for the `count` recipients that follow. `split` must give the elements of
    /// a list that has that length.
    pub fn list(count: usize, split: fn(Value, usize) -> Result<Vec<Value>>) -> Recipient {
        Recipient::Step(PatternStep::List(count, Box::new(move |_, value| split(value, count))))
    }

    /// A target of which this is the whole.
    pub fn alone(self) -> Recipients {
        smallvec![self]
    }

    pub fn into_step(self) -> Option<PatternStep> {
        if let Recipient::Step(step) = self { Some(step) } else { None }
    }

    pub(super) fn is_known(&self) -> bool {
        matches!(self, Recipient::Step(_))
    }

    pub(super) fn is_one_variable(&self) -> bool {
        match self {
            Recipient::Step(step) => matches!(step, PatternStep::Store(_)),
            Recipient::Members { names, .. } => names.len() == 1,
            Recipient::Chosen { .. } | Recipient::Accessed(..) => true,
        }
    }
}

/// An assignment, as an operation. Its operands are the value, the function if it modifies, those of
/// the steps, and the owners of members.
pub(super) struct Dealing {
    pub recipients: Recipients,
    pub steps: Vec<Narrowing>,
    pub modifies: bool,
}

/// Each variable with its part of the value.
type Dealt = SmallVec<[(Storage, Value); 4]>;

impl Dealing {
    /// `operands` are all but the owners.
    pub fn into_expr(self, mut operands: Vec<ExprId>) -> Expr {
        let (is_change, mut read) = (self.modifies || !self.steps.is_empty(), Vec::new());
        for recipient in &self.recipients {
            match recipient {
                Recipient::Step(PatternStep::Store(place)) if is_change => read.push(*place),
                Recipient::Chosen { reads, .. } => read.push(*reads),
                Recipient::Members { owner, .. } => operands.push(*owner),
                _ => {}
            }
        }
        let operation = Operation::new(move |machine, frame, all| self.run(machine, frame, all));
        Expr::intrinsic(read.into_iter().fold(operation, Operation::reading), operands)
    }

    fn run(
        &self,
        machine: &mut Machine,
        frame: &mut Frame,
        operands: &mut [Value],
    ) -> Result<Value> {
        let (value, function) = (operands[0].take(), self.modifies.then(|| operands[1].take()));
        let selecting = self.steps.iter().map(Narrowing::operands).sum();
        let (selectors, owners) =
            operands[1 + usize::from(self.modifies)..].split_at_mut(selecting);
        // Subscripts are evaluated from the last, and used from the first.
        let mut start = 0;
        for step in &self.steps {
            if let Narrowing::Index(count) = step {
                selectors[start..][..*count].reverse();
            }
            start += step.operands();
        }
        let change = VariableChange { steps: &self.steps, selectors, function: function.as_ref() };
        if let [Recipient::Step(PatternStep::Store(place))] = self.recipients[..] {
            return change.apply(machine, frame, &Storage::Place(place), &value).map(|()| value);
        }
        for (variable, part) in self.deal(machine, frame, owners, &value)? {
            change.apply(machine, frame, &variable, &part)?;
        }
        Ok(value)
    }

    fn deal(
        &self,
        machine: &mut Machine,
        frame: &mut Frame,
        owners: &[Value],
        value: &Value,
    ) -> Result<Dealt> {
        let mut pending: SmallVec<[Value; 8]> = smallvec![value.clone()];
        let (mut dealt, mut owners) = (Dealt::new(), owners.iter());
        for recipient in &self.recipients {
            let Some(part) = pending.pop() else { break };
            match recipient {
                Recipient::Step(PatternStep::Store(place) | PatternStep::Change(place)) => {
                    dealt.push((Storage::Place(*place), part))
                }
                Recipient::Step(PatternStep::Split(split) | PatternStep::List(_, split)) => {
                    pending.extend(split(machine, part)?.into_iter().rev())
                }
                Recipient::Step(step) => {
                    machine.destructure(frame, std::slice::from_ref(step), part)?
                }
                Recipient::Chosen { choose, .. } => {
                    dealt.push((Storage::Place(choose(machine, frame)), part))
                }
                Recipient::Accessed(get, set) => dealt.push((Storage::Accessed(*get, *set), part)),
                Recipient::Members { names, find, .. } => {
                    let owner = owners.next().unwrap_or(&Value::Nothing);
                    deal_to_members(machine, owner, (names, *find), part, &mut dealt)?
                }
            }
        }
        Ok(dealt)
    }
}

fn deal_to_members(
    machine: &mut Machine,
    owner: &Value,
    (names, find): (&[Rc<str>], FindMember),
    value: Value,
    dealt: &mut Dealt,
) -> Result<()> {
    if let Value::Array(owners) = owner {
        let mut pairs = owners.iter().zip(item_for_each(&value, owners.shape())?);
        return deeper(|| {
            pairs.try_for_each(|(owner, item)| {
                deal_to_members(machine, &owner, (names, find), item, dealt)
            })
        });
    }
    if let [name] = names {
        dealt.push((find(machine, owner, name)?, value));
        return Ok(());
    }
    for (name, item) in names.iter().zip(item_for_each(&value, &[names.len()])?) {
        dealt.push((find(machine, owner, name)?, item));
    }
    Ok(())
}
