//! Taking a value apart into variables.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::{Frame, Machine, Place};
use crate::array::{Data, Error, Result, Value, structure};

/// The steps of a pattern in prefix order: `a (b c)` is split 2, a, split 2, b, c.
pub(crate) type Pattern = Rc<[PatternStep]>;

type Steps<'a> = std::slice::Iter<'a, PatternStep>;
type SplitValue = dyn Fn(&mut Machine, Value) -> Result<Vec<Value>>;

/// What a pattern does with the next part of a value.
pub(crate) enum PatternStep {
    Skip,
    Store(Place),
    /// Stores to a variable that must already have a value.
    Change(Place),
    /// Accepts only a value that matches this one.
    Match(Value),
    /// Yields one value for each of the patterns that follow, or fails.
    Split(Box<SplitValue>),
    /// A `Split` that is known to take a list of this length apart into its elements.
    List(usize, Box<SplitValue>),
}

impl PatternStep {
    pub fn split(
        split: impl Fn(&mut Machine, Value) -> Result<Vec<Value>> + 'static,
    ) -> PatternStep {
        PatternStep::Split(Box::new(split))
    }
}

impl Machine {
    /// Assigns the parts of `value`. If it does not fit, no variable changes.
    #[inline]
    pub fn destructure(
        &mut self,
        frame: &mut Frame,
        steps: &[PatternStep],
        value: Value,
    ) -> Result<()> {
        if let [step] = steps
            && let Some(place) = self.sure_place(frame, step)
        {
            self.store(frame, place, value);
        } else if self.fits_flatly(frame, steps, &value) == Some(true) {
            value.discard();
        } else {
            self.destructure_in_stages(frame, steps, value)?;
        }
        Ok(())
    }

    /// The same, where it is no error for the value not to fit.
    #[inline]
    pub(super) fn fits(
        &mut self,
        frame: &mut Frame,
        steps: &[PatternStep],
        value: Value,
    ) -> Result<bool> {
        if let Some(fits) = self.fits_flatly(frame, steps, &value) {
            value.discard();
            return Ok(fits);
        }
        match self.destructure_in_stages(frame, steps, value) {
            Err(error) if !error.is_catchable() => Err(error),
            outcome => Ok(outcome.is_ok()),
        }
    }

    /// Deals with names, constants and lists of them, without staging the parts.
    fn fits_flatly(
        &mut self,
        frame: &mut Frame,
        steps: &[PatternStep],
        value: &Value,
    ) -> Option<bool> {
        let fits = self.would_fit(frame, &mut steps.iter(), value, Self::DEEPEST_LIST)?;
        if fits {
            self.store_parts(frame, &mut steps.iter(), value.clone());
        }
        Some(fits)
    }

    /// Patterns that nest further are staged, which takes no stack.
    const DEEPEST_LIST: u32 = 8;

    /// Whether a value fits the next pattern among some steps, if that can be told without a call.
    fn would_fit(
        &self,
        frame: &Frame,
        steps: &mut Steps,
        value: &Value,
        levels: u32,
    ) -> Option<bool> {
        match (steps.next()?, value) {
            (PatternStep::Skip, _) => Some(true),
            (PatternStep::Match(constant), _) => {
                Some(structure::matches(constant, value, &self.profile))
            }
            (PatternStep::List(length, _), Value::Array(list)) if list.shape() == [*length] => {
                let levels = levels.checked_sub(1)?;
                for index in 0..*length {
                    let fits = match (steps.as_slice(), list.data()) {
                        ([PatternStep::Skip | PatternStep::Store(_), ..], _) => {
                            steps.next().is_some()
                        }
                        ([PatternStep::Match(constant), ..], Data::Boxed(items)) => {
                            steps.next();
                            structure::matches(constant, &items[index], &self.profile)
                        }
                        _ => self.would_fit(frame, steps, &list.get(index), levels)?,
                    };
                    if !fits {
                        return Some(false);
                    }
                }
                Some(true)
            }
            (PatternStep::List(..), other) => {
                (other.is_plain() || other.as_array().is_some()).then_some(false)
            }
            (step, _) => self.sure_place(frame, step).map(|_| true),
        }
    }

    /// Assigns the parts of a value that is known to fit.
    fn store_parts(&mut self, frame: &mut Frame, steps: &mut Steps, value: Value) {
        match (steps.next(), &value) {
            (Some(PatternStep::Store(place) | PatternStep::Change(place)), _) => {
                return self.store(frame, *place, value);
            }
            (Some(PatternStep::List(length, _)), Value::Array(list)) => {
                for index in 0..*length {
                    let element = list.data().get_inlined(index);
                    match steps.as_slice() {
                        [PatternStep::Store(place) | PatternStep::Change(place), ..] => {
                            steps.next();
                            self.store(frame, *place, element)
                        }
                        _ => self.store_parts(frame, steps, element),
                    }
                }
            }
            _ => {}
        }
        value.discard();
    }

    /// Where a step stores, if it cannot fail.
    #[inline(always)]
    fn sure_place(&self, frame: &Frame, step: &PatternStep) -> Option<Place> {
        match *step {
            PatternStep::Store(place) => Some(place),
            PatternStep::Change(place) => self.is_set(frame, place).then_some(place),
            _ => None,
        }
    }

    #[inline(never)]
    fn destructure_in_stages(
        &mut self,
        frame: &mut Frame,
        steps: &[PatternStep],
        value: Value,
    ) -> Result<()> {
        let mut pending: SmallVec<[Value; 8]> = smallvec![value];
        let mut stores: SmallVec<[(Place, Value); 8]> = SmallVec::new();
        for step in steps {
            let value = pending.pop().ok_or_else(|| Error::length("too few values to assign"))?;
            match step {
                PatternStep::Skip => {}
                PatternStep::Match(constant)
                    if structure::matches(constant, &value, &self.profile) => {}
                PatternStep::Match(_) => {
                    return Err(Error::domain("the value is not the constant in the header"));
                }
                PatternStep::Change(place) if !self.is_set(frame, *place) => {
                    return Err(Error::undefined("a variable cannot change before it is defined"));
                }
                PatternStep::Store(place) | PatternStep::Change(place) => {
                    stores.push((*place, value))
                }
                PatternStep::Split(split) | PatternStep::List(_, split) => {
                    pending.extend(split(self, value)?.into_iter().rev())
                }
            }
        }
        for (place, value) in stores {
            self.store(frame, place, value);
        }
        Ok(())
    }
}
