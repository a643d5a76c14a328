//! What the shared actions ask of a language.

use super::{Application, Destination, Lowering, Recipient, Recipients, truth};
use crate::array::{Class, Result, Value};
use crate::eval::{Direction, ExprId, Place, Truth};
use crate::tree::NodeId;

/// What no table can say. Each language implements this for its own kind of
/// [`Lowerer`](super::Lowerer). The first four are all that it must have, and wherever another gives
/// `None`, the shared action goes its usual way.
pub(crate) trait Hooks {
    /// A literal, a name or a primitive.
    fn leaf(&mut self, node: NodeId) -> Lowering;

    /// What a node is, if it is a token that has no value.
    fn punctuation(&self, node: NodeId) -> Option<Punctuation>;

    /// The variables that an assignment changes, and how its value is taken apart for them.
    fn recipients(&mut self, destination: &Destination) -> Lowering<Recipients>;

    /// A bracket of code, as a function or a modifier. `name` is what it is being assigned to.
    fn block(&mut self, node: NodeId, name: Option<NodeId>) -> Lowering;

    /// Is offered every node first, for the actions that are the runtime's own.
    fn intercept(&mut self, _node: NodeId) -> Option<Lowering> {
        None
    }

    /// A call that is not to be made as it is written.
    fn special_call(&mut self, _call: Application) -> Option<Lowering> {
        None
    }

    /// The function of a call, where that is more than the value of the node.
    fn callee(&mut self, _node: NodeId, _has_left: bool) -> Option<Lowering<ExprId>> {
        None
    }

    /// An assignment of the result of `call`, if that can be made by changing the variable in place.
    fn in_place(&mut self, _destination: &Destination, _call: Application) -> Option<Lowering> {
        None
    }

    /// The class of a node that is a primitive.
    fn primitive_class(&mut self, _node: NodeId) -> Option<Class> {
        None
    }

    /// What the word of an action stands for, if that may be more than a name in the vocabulary.
    fn meaning(&mut self, _word: &str) -> Option<Lowering<Value>> {
        None
    }

    /// Places for a control bracket to keep things in: a result, and a loop's list, length and index.
    fn temporaries(&mut self, _bracket: NodeId) -> Option<Lowering<[Place; 4]>> {
        None
    }

    /// The variables of a `for` bracket: that for each item, and that for its index.
    fn loop_variables(&mut self, _bracket: NodeId) -> [Option<Recipient>; 2] {
        [None, None]
    }

    /// Whether control can leave a sequence with no statement just before to give the result.
    fn has_bare_jump(&self) -> bool {
        false
    }
}

/// A token that has no value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Punctuation {
    Plain,
    /// A separator that may have an empty slot beside it, as in `m[2;]`.
    SlotEnd,
    /// The word before the last `arm` of an `if`, which has no condition.
    Else,
    Jump(Jump),
}

/// A control word that stands alone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Jump {
    Break,
    Continue,
    Return,
}

/// The small things in which languages differ, for the shared actions.
#[derive(Clone, Copy)]
pub(crate) struct Conventions {
    /// Decides a `guard`, a `choose` or a `predicate`.
    pub guard: Truth,
    /// Decides an `if` or a `while`.
    pub test: Truth,
    /// The value of statements of which none gives one.
    pub no_value: fn() -> Value,
    /// Makes a list of the items of a `strand` or a `list`.
    pub list: fn(Vec<Value>) -> Result<Value>,
    pub strand_order: Direction,
}

impl Conventions {
    pub const USUAL: Conventions = Conventions {
        guard: truth::number,
        test: truth::first_element,
        no_value: || Value::Nothing,
        list: |items| Ok(Value::list(items)),
        strand_order: Direction::RightToLeft,
    };

    /// The same, with one rule for every condition.
    pub const fn with_truth(self, truth: Truth) -> Conventions {
        Conventions { guard: truth, test: truth, ..self }
    }
}
