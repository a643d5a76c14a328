//! The declaration of a built-in function or modifier: all that is known of it, in one place.

use std::fmt;

use super::Machine;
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

/// Takes the operands, what is known of the arguments, and the result. Gives the unknown argument.
pub(crate) type UndoDerived = fn(&mut Machine, &Value, &Value, Known, Value) -> Result<Value>;
/// Takes the operands, which a function lacks, and whether the call has a left argument.
pub(crate) type Equivalent = fn(&Machine, &Value, &Value, bool) -> Option<Value>;

pub(crate) type DerivedRanks = fn(&Value, &Value, bool) -> [i64; 2];
pub(crate) type Derive = fn(&Value, &Value) -> Result<Value>;
/// Takes any operand, the argument to change, and the other. It says whether it made the call, and
/// if it did not, or failed, it has changed nothing.
pub(crate) type InPlace = fn(&mut Machine, &Value, &mut Value, &Value) -> Result<bool>;

/// A built-in function or modifier.
///
/// A *declaration* is a `static` that holds all that is known of one operation, and its address is
/// its identity. What a program holds is usually a *spelled* primitive, which a manifest has made
/// of a declaration for each valence. That copies the fields that the machine reads on every call.
/// The others are reached through [`Primitive::function`] and [`Primitive::modifier`].
pub(crate) struct Primitive {
    pub spelling: &'static str,
    pub name: &'static str,
    pub help: &'static str,
    /// A transcript, which runs as a test.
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
    /// The idiom of a modifier.
    pub idiom: Option<Idiom>,
    pub monad_idiom: Option<Idiom>,
    pub dyad_idiom: Option<Idiom>,
    /// The declarations of a spelled primitive: as a function of one argument and of two, and then
    /// as a modifier whose derived function has one argument and two.
    pub parts: [Option<&'static Primitive>; 4],

    /// The merged results of the calls on all cells, where one kernel can give them.
    pub on_cells: Option<OnCells>,
    /// The ranks, left and right, of the cells on each of which a function works alone.
    pub ranks: Option<[i64; 2]>,
    /// The same for what a modifier derives, given its operands and whether there is a left argument.
    pub derived_ranks: Option<DerivedRanks>,
    /// What a modifier makes of its operands as soon as it has them, in place of waiting for a call.
    pub derives: Option<Derive>,
    /// Makes a call by changing an argument where it lies: a function's left, or a derived one's right.
    pub in_place: Option<InPlace>,
    /// The call along a chosen axis, which comes in place of a right operand.
    pub along_axis: Option<Conjunction>,
    /// What it gives for a fold of nothing. A modifier is told its operand.
    pub identity: Option<fn(&Value) -> Option<Value>>,
    pub moves: Option<Moves>,
    /// Another function that does the same, and that inverses and tracing use in its place.
    pub equivalent: Option<Equivalent>,
    /// Proposes the argument that gives a result.
    pub undo_monad: Option<Monad>,
    /// Given the left argument and the result, proposes the right one.
    pub undo_right: Option<Dyad>,
    /// Given the right argument and the result, proposes the left one.
    pub undo_left: Option<Dyad>,
    /// Proposes the value that gives a result when it is both arguments.
    pub undo_self: Option<Monad>,
    pub undo_derived: Option<UndoDerived>,
    pub range_check: RangeCheck,
    /// Whether a call does more than give a result, and so must never be made as a trial.
    pub has_effects: bool,
}

/// How a primitive's inverses deal with a result that no argument gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RangeCheck {
    /// They may propose anything, and the primitive is called on the proposal to check it.
    ByCalling,
    /// They refuse it themselves.
    Own,
    /// They accept some such results, because a language defines them to.
    Lenient,
}

/// What is known of the arguments of a call that is being undone.
#[derive(Clone)]
pub(crate) enum Known {
    /// There is one argument, which is sought.
    Nothing,
    Left(Value),
    Right(Value),
    /// There are two, and they are the same.
    Same,
}

impl Known {
    pub fn has_left(&self) -> bool {
        !matches!(self, Known::Nothing)
    }
}

impl From<Option<Value>> for Known {
    fn from(left: Option<Value>) -> Known {
        left.map_or(Known::Nothing, Known::Left)
    }
}

/// How a primitive moves the parts of its argument about without looking at them. Called on
/// positions in place of those parts, it then says where each part of its result came from.
#[derive(Clone, Copy)]
pub(crate) enum Moves {
    /// Rearranges the elements of the right argument, as any left argument says.
    Elements,
    /// The same, where a result that is no array is one element taken out.
    Picked,
    /// Takes out the first element.
    First,
    /// Takes out what lies at the end of a path, which has a point for each level.
    Path,
    /// Puts its arguments into an array, each as one element.
    Arguments,
    /// Puts the elements of both arguments together.
    Joined,
    /// Rearranges the elements of the elements.
    Inner,
    /// Lists the atoms at every depth.
    Atoms,
    /// A modifier that calls its operand on elements.
    EachElement,
    /// A modifier that calls its operand on cells and merges the results. A function for its right
    /// operand gives the ranks.
    EachCell,
    /// A modifier that calls its operand at the depths that its right operand gives.
    AtDepth,
    /// A modifier that calls its operand as often as its right operand says.
    Repeated,
    /// A modifier that calls the element of its right operand that its left one chooses.
    Chosen,
    /// A modifier whose derived function moves `Elements` if this holds of its left operand, and
    /// of whether there is a left argument.
    ElementsIf(fn(&Value, bool) -> bool),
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
    /// With one argument, gives what follows from its shape alone, if it is flat.
    Measure,
    /// With two arguments, puts the major cells of the right after those of the left.
    Join,
    /// The same for lists and atoms, but along another axis if there is one.
    JoinLists,
    /// With one argument, reverses it along an axis.
    Reverse {
        is_last_axis: bool,
    },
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

    /// Whether this is a modifier that only routes arguments to its operands.
    pub fn is_combinator(self) -> bool {
        use Idiom::*;
        matches!(self, Constant | Swap | Atop | Over | Before | After)
    }

    /// The idiom of a primitive that is called with two arguments.
    #[inline]
    pub fn of_dyad(function: &Value) -> Option<Idiom> {
        if let Value::Primitive(primitive) = function { primitive.dyad_idiom } else { None }
    }

    /// The idiom of the primitive modifier that derived `function`, and its operands.
    #[inline]
    pub fn of_derived(function: &Value) -> Option<(Idiom, &Value, &Value)> {
        if let Value::Derived(derived) = function { derived.idiom() } else { None }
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
    /// An operation of the vocabulary, which has a spelling only once a manifest gives it one.
    pub const fn named(name: &'static str) -> Primitive {
        Primitive::new(name, name)
    }

    /// One that a runtime provides under a spelling of its own, such as a system function.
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
            monad_idiom: None,
            dyad_idiom: None,
            parts: [None; 4],
            on_cells: None,
            ranks: None,
            derived_ranks: None,
            derives: None,
            in_place: None,
            along_axis: None,
            identity: None,
            moves: None,
            equivalent: None,
            undo_monad: None,
            undo_right: None,
            undo_left: None,
            undo_self: None,
            undo_derived: None,
            range_check: RangeCheck::ByCalling,
            has_effects: false,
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
    setters!(adverb: Adverb, conjunction: Conjunction, on_cells: OnCells);
    setters!(ranks: [i64; 2], derived_ranks: DerivedRanks, derives: Derive, in_place: InPlace);
    setters!(along_axis: Conjunction, identity: fn(&Value) -> Option<Value>);
    setters!(moves: Moves, equivalent: Equivalent, undo_derived: UndoDerived);
    setters!(undo_monad: Monad, undo_right: Dyad, undo_left: Dyad, undo_self: Monad);

    pub const fn idiom(mut self, idiom: Idiom) -> Primitive {
        (self.idiom, self.monad_idiom, self.dyad_idiom) = (Some(idiom), Some(idiom), Some(idiom));
        self
    }

    /// The idiom of a modifier whose derived function takes no left argument.
    pub const fn idiom_without_left(mut self, idiom: Idiom) -> Primitive {
        (self.idiom, self.monad_idiom) = (Some(idiom), Some(idiom));
        self
    }

    pub const fn effects(mut self) -> Primitive {
        self.has_effects = true;
        self
    }

    pub const fn onto(mut self) -> Primitive {
        self.range_check = RangeCheck::Own;
        self
    }

    pub const fn lenient(mut self) -> Primitive {
        self.range_check = RangeCheck::Lenient;
        self
    }

    /// The declaration of what this does as a function, with a left argument or without.
    #[inline]
    pub fn function(&self, has_left: bool) -> &Primitive {
        self.parts[usize::from(has_left)].unwrap_or(self)
    }

    /// The declaration of what this does as a modifier, by the valence of the derived function.
    #[inline]
    pub fn modifier(&self, has_left: bool) -> &Primitive {
        self.parts[2 + usize::from(has_left)].unwrap_or(self)
    }

    /// The idiom that the function which this derives follows, with a left argument or without.
    #[inline(always)]
    pub fn modifier_idiom(&self, has_left: bool) -> Option<Idiom> {
        self.idiom.filter(|_| !has_left || self.modifier(true).dyad_idiom.is_some())
    }

    #[inline]
    pub fn function_idiom(&self, has_left: bool) -> Option<Idiom> {
        if has_left { self.dyad_idiom } else { self.monad_idiom }
    }

    /// Whether this is `declaration`, or has it for one of its meanings.
    #[inline]
    pub fn means(&self, declaration: &Primitive) -> bool {
        self.parts.contains(&Some(declaration)) || self == declaration
    }

    /// Whether a manifest made this.
    pub fn is_spelled(&self) -> bool {
        self.parts.iter().any(Option::is_some)
    }

    pub fn has_monad(&self) -> bool {
        self.monad.is_some() || self.scalar_monad.is_some()
    }

    pub fn has_dyad(&self) -> bool {
        self.dyad.is_some() || self.scalar_dyad.is_some()
    }

    /// Whether this is a modifier of two operands, or else whether it is one of one.
    #[inline(always)]
    pub(super) fn takes_operands(&self, are_two: bool) -> bool {
        self.conjunction.is_some() == are_two && (are_two || self.adverb.is_some())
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

impl PartialEq for Primitive {
    #[inline]
    fn eq(&self, other: &Primitive) -> bool {
        std::ptr::eq(self, other)
    }
}

impl fmt::Debug for Primitive {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.spelling)
    }
}
