//! Follows code without running it, to find the chain of scalar operations that it amounts to.
//!
//! Such a chain has no effects, so a kernel can apply it to whole arrays in one pass. Where the
//! kernel gives no answer, the code runs as it was written.

use super::follow::{Arguments, Follower};
use super::{Idiom, Machine, Primitive};
use crate::array::arithmetic::kernel::{Feed, Motion, Step};
use crate::array::arithmetic::{Spread, quick_dyadic, quick_monadic};
use crate::array::{Layout, Shape, Value};

/// The most calls and operations that are followed, and the most steps in a chain.
const BUDGET: usize = 64;

/// What varies is the result of a chain, whose steps are in postfix order.
pub(super) type ChainTerm = super::follow::Term<Vec<Step>>;

pub(super) struct ChainBuilder<'a> {
    machine: &'a Machine,
    inputs: Vec<(Value, Spread, Option<Motion>)>,
    /// The shape of the arrays that the chain may take as they come, if it may take any.
    shape: Option<Shape>,
    budget: usize,
}

impl<'a> ChainBuilder<'a> {
    pub fn new(machine: &'a Machine, shape: Option<&[usize]>) -> ChainBuilder<'a> {
        ChainBuilder {
            machine,
            inputs: Vec::new(),
            shape: shape.map(Shape::from_slice),
            budget: BUDGET,
        }
    }

    /// A term for each element of `value`.
    pub fn input(&mut self, value: Value, spread: Spread) -> Option<ChainTerm> {
        self.moved_input(value, spread, None)
    }

    fn moved_input(
        &mut self,
        value: Value,
        spread: Spread,
        motion: Option<Motion>,
    ) -> Option<ChainTerm> {
        Feed::new(&value, spread)?;
        self.inputs.push((value, spread, motion));
        Some(ChainTerm::Varying(vec![Step::Source(self.inputs.len() - 1)]))
    }

    pub fn sources(&self) -> Vec<Feed<'_>> {
        let inputs = self.inputs.iter();
        inputs
            .filter_map(|(value, spread, motion)| Some(Feed::new(value, *spread)?.moved(*motion)))
            .collect()
    }

    /// A shift or a rotation of each cell of an array, below a frame of some axes.
    fn motion(
        &mut self,
        idiom: Idiom,
        frame: usize,
        left: Option<ChainTerm>,
        right: ChainTerm,
    ) -> Option<ChainTerm> {
        let array = right.known().filter(|array| self.shape.as_deref() == Some(array.shape()))?;
        let first_axis = Layout::of(array.shape(), frame)?;
        let motion = match (idiom, left) {
            (Idiom::Shift { is_before }, None) => Motion::shift(first_axis, is_before),
            (Idiom::Rotate { is_last_axis }, Some(ChainTerm::Known(Value::Int(count)))) => {
                let axis = if is_last_axis { array.rank() - 1 } else { frame };
                Motion::rotation(Layout::of(array.shape(), axis)?, count)
            }
            _ => None,
        };
        self.moved_input(array, Spread::Whole, Some(motion?))
    }

    fn steps(&mut self, term: ChainTerm) -> Option<Vec<Step>> {
        let input = match term {
            ChainTerm::Varying(steps) => return (steps.len() < BUDGET).then_some(steps),
            ChainTerm::Known(Value::Array(array))
                if self.shape.as_deref() != Some(array.shape()) =>
            {
                None
            }
            ChainTerm::Known(array @ Value::Array(_)) => self.input(array, Spread::Whole),
            ChainTerm::Known(atom) => self.input(atom, Spread::Single),
        };
        self.steps(input?)
    }
}

impl Follower for ChainBuilder<'_> {
    type Varying = Vec<Step>;

    fn machine(&self) -> &Machine {
        self.machine
    }

    fn budget(&mut self) -> &mut usize {
        &mut self.budget
    }

    fn is_settled(steps: &Vec<Step>) -> bool {
        steps.len() <= 1
    }

    fn primitive(
        &mut self,
        primitive: &'static Primitive,
        (left, right): Arguments<Vec<Step>>,
    ) -> Option<ChainTerm> {
        let profile = &self.machine.profile;
        let is_atom = |value: &Value| value.as_array().is_none();
        match (primitive.function_idiom(left.is_some()), left, right) {
            (Some(idiom @ (Idiom::Shift { .. } | Idiom::Rotate { .. })), left, right) => {
                self.motion(idiom, 0, left, right)
            }
            (_, None, ChainTerm::Known(right)) if is_atom(&right) => {
                quick_monadic(primitive.scalar_monad?, &right, profile).map(ChainTerm::Known)
            }
            (_, Some(ChainTerm::Known(left)), ChainTerm::Known(right))
                if is_atom(&left) && is_atom(&right) =>
            {
                quick_dyadic(primitive.scalar_dyad?, &left, &right, profile).map(ChainTerm::Known)
            }
            (_, None, right) => {
                let step = Step::Monadic(primitive.scalar_monad?);
                Some(ChainTerm::Varying([self.steps(right)?, vec![step]].concat()))
            }
            (_, Some(left), right) => {
                let step = Step::Dyadic(primitive.scalar_dyad?);
                Some(ChainTerm::Varying(
                    [self.steps(right)?, self.steps(left)?, vec![step]].concat(),
                ))
            }
        }
    }

    fn modified(
        &mut self,
        adverb: &Primitive,
        operand: &Value,
        (left, right): Arguments<Vec<Step>>,
    ) -> Option<ChainTerm> {
        let (Some(Idiom::Cells), Value::Primitive(operand)) = (adverb.idiom, operand) else {
            return None;
        };
        self.motion(operand.function_idiom(left.is_some())?, 1, left, right)
    }
}
