//! Runs a chain of scalar operations as one kernel, with no arrays between its steps.

use super::chains::{ChainBuilder, ChainTerm};
use super::code::{Code, Op, Operand};
use super::follow::{Follower, Registers};
use super::{Derived, Frame, Idiom, Machine};
use crate::array::arithmetic::{Pairing, kernel};
use crate::array::{Array, Data, Kind, Value, check_size};
use crate::number::Dyadic;

/// The bytes from which an array and its temporaries no longer fit the fastest caches.
const LARGE: usize = 64 << 10;

/// A quick test that every large array passes.
#[inline(always)]
pub(super) fn may_be_large(value: &Value) -> bool {
    value.as_array().is_some_and(|array| array.len() >= LARGE / size_of::<f64>())
}

#[inline(always)]
pub(super) fn is_large(value: &Value) -> bool {
    large_array(value).is_some()
}

#[inline(always)]
pub(super) fn large_array(value: &Value) -> Option<&Array> {
    #[inline(never)]
    fn has_many_bytes(array: &Array) -> bool {
        match array.kind() {
            Kind::Bits => array.len() / 16 >= LARGE,
            kind => kind.is_numeric() && array.len() * kind.width() >= LARGE,
        }
    }
    value.as_array().filter(|array| may_be_large(value) && has_many_bytes(array))
}

/// A point in traced code at which only one result is pending.
struct Cut {
    steps: Vec<kernel::Step>,
    is_summed: bool,
    to: u32,
    emptied: Vec<u32>,
    next: usize,
}

impl Cut {
    fn at(next: usize, registers: &Registers<Vec<kernel::Step>>) -> Option<Cut> {
        let mut pending = registers.changed.iter().filter(|(_, term)| term.is_some());
        let (Some((to, Some(ChainTerm::Varying(steps)))), None) = (pending.next(), pending.next())
        else {
            return None;
        };
        let emptied = registers.changed.iter().map(|(register, _)| *register).collect();
        Some(Cut { steps: steps.clone(), is_summed: false, to: *to, emptied, next })
    }

    /// Takes in the next operation too, if that sums the result.
    fn with_sum(mut self, code: &Code) -> Cut {
        if let Op::Call {
            to,
            left: None,
            function: Operand::Constant(function),
            right: Operand::Move(right),
        } = code.instructions[self.next].op
            && right == self.to
            && let Some((Idiom::Fold | Idiom::Insert, Value::Primitive(operand), _)) =
                Idiom::of_derived(&code.constants[function as usize])
            && operand.scalar_dyad == Some(Dyadic::Add)
        {
            (self.is_summed, self.to, self.next) = (true, to, self.next + 1);
        }
        self
    }
}

fn is_chain(steps: &[kernel::Step]) -> bool {
    steps.iter().filter(|step| !matches!(step, kernel::Step::Source(_))).count() > 1
}

impl Machine {
    /// Runs as many operations from `start` on as make one chain on arrays like the first large
    /// one among `operands`, and says which comes next.
    #[inline(never)]
    pub(super) fn fuse(
        &self,
        code: &Code,
        frame: &mut Frame,
        start: usize,
        operands: [Operand; 2],
    ) -> Option<usize> {
        let model =
            operands.iter().find_map(|operand| large_array(frame.peek(code, *operand)))?.clone();
        let mut tracer = ChainBuilder::new(self, Some(model.shape()));
        let mut registers = Registers {
            before: &frame.registers,
            changed: Default::default(),
            scope: frame.scope.as_ref(),
        };
        let (mut next, mut cut) = (start, None);
        while let Some(after) = tracer.follow(code, next, &mut registers) {
            (next, cut) = (after, Cut::at(after, &registers).or(cut));
        }
        let cut = if model.rank() == 1 { cut?.with_sum(code) } else { cut? };
        let (sources, context) = (tracer.sources(), &self.profile.numbers);
        let result = if cut.is_summed {
            kernel::evaluate_sum(&cut.steps, &sources, model.len(), context)?
        } else if is_chain(&cut.steps) {
            Array::new(model.shape(), kernel::evaluate(&cut.steps, &sources, model.len(), context)?)
                .into()
        } else {
            return None;
        };
        for register in cut.emptied {
            frame.registers[register as usize] = Value::Unset;
        }
        frame.registers[cut.to as usize] = result;
        Some(cut.next)
    }

    /// Calls a derived function on arrays like `model`, if it is a chain.
    #[inline(never)]
    pub(super) fn fuse_derived(
        &self,
        derived: &Derived,
        left: Option<&Value>,
        right: &Value,
        model: &Array,
    ) -> Option<Value> {
        let mut tracer = ChainBuilder::new(self, Some(model.shape()));
        let term = tracer.derived(
            derived,
            left.cloned().map(ChainTerm::Known),
            ChainTerm::Known(right.clone()),
        )?;
        let ChainTerm::Varying(steps) = term else {
            return None;
        };
        let data = is_chain(&steps).then(|| {
            kernel::evaluate(&steps, &tracer.sources(), model.len(), &self.profile.numbers)
        })??;
        Some(Array::new(model.shape(), data).into())
    }

    /// The results of `function` on each pair of numbers, or each number, if it is a chain.
    pub(super) fn fuse_each(
        &self,
        function: &Value,
        left: Option<&Value>,
        right: &Value,
        pairing: &Pairing,
    ) -> Option<Data> {
        let mut tracer = ChainBuilder::new(self, None);
        let left = match left {
            Some(left) => Some(tracer.input(left.clone(), pairing.left)?),
            None => None,
        };
        let right = tracer.input(right.clone(), pairing.right)?;
        match tracer.call(function, left, right)? {
            ChainTerm::Varying(steps) => {
                kernel::evaluate(&steps, &tracer.sources(), pairing.count, &self.profile.numbers)
            }
            ChainTerm::Known(value) => {
                check_size(pairing.count, Kind::of(&value)).ok()?;
                Some(value)
                    .filter(|value| !matches!(value, Value::Nothing))
                    .map(|value| Data::repeated(value, pairing.count))
            }
        }
    }
}
