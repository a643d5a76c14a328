//! The declaration of a built-in function or modifier: its meaning and its help, in one place.

use std::fmt;

use super::{Derived, Machine};
use crate::array::{Array, Class, Profile, Result, Value};
use crate::number::{Dyadic, Monadic};

pub(crate) type Monad = fn(&mut Machine, Value) -> Result<Value>;
pub(crate) type Dyad = fn(&mut Machine, Value, Value) -> Result<Value>;
/// Takes the operand, the left argument if there is one, and the right argument.
pub(crate) type Adverb = fn(&mut Machine, &Value, Option<Value>, Value) -> Result<Value>;
/// Takes both operands, the left argument if there is one, and the right argument.
pub(crate) type Conjunction =
    fn(&mut Machine, &Value, &Value, Option<Value>, Value) -> Result<Value>;

/// An argument, and how many of its axes are its frame.
pub(crate) type Argument<'a> = (&'a Value, usize);
/// Takes the left argument if there is one, and the right. They are flat and not empty, and their
/// frames agree and are not both empty.
pub(crate) type OnCells = fn(Option<Argument>, Argument, &Profile) -> Option<Array>;

/// Declared as a `static`, whose address is the primitive's identity.
pub(crate) struct Primitive {
    pub spelling: &'static str,
    pub name: &'static str,
    pub help: &'static str,
    /// A transcript in the primitive's dialect, which runs as a test.
    pub examples: &'static str,
    pub monad: Option<Monad>,
    pub dyad: Option<Dyad>,
    /// What the primitive does to each number. The machine and the combinators may use it in place
    /// of `monad` on numbers, and it is the whole meaning if there is no `monad`.
    pub scalar_monad: Option<Monadic>,
    /// The same for `dyad`.
    pub scalar_dyad: Option<Dyadic>,
    pub adverb: Option<Adverb>,
    pub conjunction: Option<Conjunction>,
    pub idiom: Option<Idiom>,
    /// The merged results of the calls on all cells, where one kernel can give them.
    pub on_cells: Option<OnCells>,
}

/// What a primitive does, where knowing it lets a kernel stand in for a whole phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Idiom {
    /// Gives the left argument, or the only one.
    Left,
    /// Gives the right argument.
    Right,
    /// The same, but needs two.
    RightOfTwo,
    /// Says whether the presence of a left argument is as given.
    HasLeft(bool),
    /// Gives the element of a list at a natural index on the left, counted from 0.
    Pick,
    /// This and the next five are the combinators of these names.
    Constant,
    Swap,
    Atop,
    Over,
    Before,
    After,
    /// With one argument, a list of numbers, folds it from the right into a number.
    Fold,
    /// With one argument, folds its major cells from the right.
    Insert,
    /// With one argument, is the running fold of its major cells from the left.
    Scan,
    /// Calls its operand on each major cell, and merges the results.
    Cells,
    /// With one argument, puts a cell of fills before the major cells or after, and keeps as many.
    Shift {
        is_before: bool,
    },
    /// Given an integer on the left, moves that many cells from the front of an axis to its back.
    Rotate {
        is_last_axis: bool,
    },
}

impl Idiom {
    /// Whether a chain of scalar operations can take in what this does to an argument.
    pub fn is_motion(idiom: Option<Idiom>) -> bool {
        matches!(idiom, Some(Idiom::Shift { .. } | Idiom::Rotate { .. }))
    }

    /// The idiom of the primitive modifier that derived `function`, and its operands.
    #[inline]
    pub fn of_derived(function: &Value) -> Option<(Idiom, &Value, &Value)> {
        let Value::Derived(derived) = function else {
            return None;
        };
        match &**derived {
            Derived::Modified { modifier: Value::Primitive(modifier), left, right } => {
                Some((modifier.idiom?, left, right))
            }
            Derived::Atop { outer, inner } => Some((Idiom::Atop, outer, inner)),
            _ => None,
        }
    }
}

macro_rules! setters {
    ($($field:ident: $type:ty),*) => {$(
        pub const fn $field(mut self, $field: $type) -> Primitive {
            self.$field = Some($field);
            self
        }
    )*};
}

impl Primitive {
    pub const fn new(spelling: &'static str, name: &'static str) -> Primitive {
        Primitive {
            spelling,
            name,
            help: "",
            examples: "",
            monad: None,
            dyad: None,
            scalar_monad: None,
            scalar_dyad: None,
            adverb: None,
            conjunction: None,
            idiom: None,
            on_cells: None,
        }
    }

    pub const fn help(mut self, help: &'static str) -> Primitive {
        self.help = help;
        self
    }

    pub const fn examples(mut self, examples: &'static str) -> Primitive {
        self.examples = examples;
        self
    }

    setters!(monad: Monad, dyad: Dyad, scalar_monad: Monadic, scalar_dyad: Dyadic);
    setters!(adverb: Adverb, conjunction: Conjunction, idiom: Idiom, on_cells: OnCells);

    pub fn has_monad(&self) -> bool {
        self.monad.is_some() || self.scalar_monad.is_some()
    }

    pub fn has_dyad(&self) -> bool {
        self.dyad.is_some() || self.scalar_dyad.is_some()
    }

    pub fn class(&self) -> Class {
        match (self.adverb, self.conjunction) {
            (_, Some(_)) => Class::Conjunction,
            (Some(_), _) if self.has_monad() || self.has_dyad() => Class::Hybrid,
            (Some(_), _) => Class::Adverb,
            (None, None) => Class::Function,
        }
    }
}

impl fmt::Debug for Primitive {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.spelling)
    }
}
