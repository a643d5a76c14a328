//! Follows code without running it, to find the chain of scalar operations that it amounts to.
//!
//! Such a chain has no effects, so a kernel can apply it to whole arrays in one pass. Where the
//! kernel gives no answer, the code runs as it was written.

use super::follow::{Arguments, Follower};
use super::{Idiom, Machine, Primitive};
use crate::array::arithmetic::kernel::{Motion, Source, Step};
use crate::array::arithmetic::{Spread, quick_dyadic, quick_monadic};
use crate::array::{Layout, Shape, Value};

/// The most calls and operations that are followed, and the most steps in a chain.
const BUDGET: usize = 64;

/// What varies is the result of a chain, whose steps are in postfix order.
pub(super) type Term = super::follow::Term<Vec<Step>>;

pub(super) struct Tracer<'a> {
    machine: &'a Machine,
    inputs: Vec<(Value, Spread, Option<Motion>)>,
    /// The shape of the arrays that the chain may take as they come, if it may take any.
    shape: Option<Shape>,
    budget: usize,
}

impl<'a> Tracer<'a> {
    pub fn new(machine: &'a Machine, shape: Option<&[usize]>) -> Tracer<'a> {
        Tracer { machine, inputs: Vec::new(), shape: shape.map(Shape::from_slice), budget: BUDGET }
    }

    /// A term for each element of `value`.
    pub fn input(&mut self, value: Value, spread: Spread) -> Option<Term> {
        self.moved_input(value, spread, None)
    }

    fn moved_input(
        &mut self,
        value: Value,
        spread: Spread,
        motion: Option<Motion>,
    ) -> Option<Term> {
        Source::new(&value, spread)?;
        self.inputs.push((value, spread, motion));
        Some(Term::Varying(vec![Step::Source(self.inputs.len() - 1)]))
    }

    pub fn sources(&self) -> Vec<Source<'_>> {
        let inputs = self.inputs.iter();
        inputs
            .filter_map(|(value, spread, motion)| Some(Source::new(value, *spread)?.moved(*motion)))
            .collect()
    }

    /// A shift or a rotation of each cell of an array, below a frame of some axes.
    fn motion(
        &mut self,
        idiom: Idiom,
        frame: usize,
        left: Option<Term>,
        right: Term,
    ) -> Option<Term> {
        let array = right.known().filter(|array| self.shape.as_deref() == Some(array.shape()))?;
        let first_axis = Layout::of(array.shape(), frame)?;
        let motion = match (idiom, left) {
            (Idiom::Shift { is_before }, None) => Motion::shift(first_axis, is_before),
            (Idiom::Rotate { is_last_axis }, Some(Term::Known(Value::Int(count)))) => {
                let axis = if is_last_axis { array.rank() - 1 } else { frame };
                Motion::rotation(Layout::of(array.shape(), axis)?, count)
            }
            _ => None,
        };
        self.moved_input(array, Spread::Whole, Some(motion?))
    }

    fn steps(&mut self, term: Term) -> Option<Vec<Step>> {
        let input = match term {
            Term::Varying(steps) => return (steps.len() < BUDGET).then_some(steps),
            Term::Known(Value::Array(array)) if self.shape.as_deref() != Some(array.shape()) => {
                None
            }
            Term::Known(array @ Value::Array(_)) => self.input(array, Spread::Whole),
            Term::Known(atom) => self.input(atom, Spread::Single),
        };
        self.steps(input?)
    }
}

impl Follower for Tracer<'_> {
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
    ) -> Option<Term> {
        let profile = &self.machine.profile;
        let is_atom = |value: &Value| value.as_array().is_none();
        match (primitive.function_idiom(left.is_some()), left, right) {
            (Some(idiom @ (Idiom::Shift { .. } | Idiom::Rotate { .. })), left, right) => {
                self.motion(idiom, 0, left, right)
            }
            (_, None, Term::Known(right)) if is_atom(&right) => {
                quick_monadic(primitive.scalar_monad?, &right, profile).map(Term::Known)
            }
            (_, Some(Term::Known(left)), Term::Known(right))
                if is_atom(&left) && is_atom(&right) =>
            {
                quick_dyadic(primitive.scalar_dyad?, &left, &right, profile).map(Term::Known)
            }
            (_, None, right) => {
                let step = Step::Monadic(primitive.scalar_monad?);
                Some(Term::Varying([self.steps(right)?, vec![step]].concat()))
            }
            (_, Some(left), right) => {
                let step = Step::Dyadic(primitive.scalar_dyad?);
                Some(Term::Varying([self.steps(right)?, self.steps(left)?, vec![step]].concat()))
            }
        }
    }

    fn modified(
        &mut self,
        adverb: &Primitive,
        operand: &Value,
        (left, right): Arguments<Vec<Step>>,
    ) -> Option<Term> {
        let (Some(Idiom::Cells), Value::Primitive(operand)) = (adverb.idiom, operand) else {
            return None;
        };
        self.motion(operand.function_idiom(left.is_some())?, 1, left, right)
    }
}
