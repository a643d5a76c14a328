//! The questions that a classifier may ask about names.

use crate::array::{Class, Value};

/// Languages keep some names apart from their variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum NameKind {
    Variable,
    /// In a definition: a variable that outlasts the block that assigns it.
    Global,
    /// A name inside some namespace.
    Member,
    /// A function of one argument that is no variable, and may share its name with one.
    Monadic,
    /// The same, of two arguments.
    Dyadic,
}

/// What names hold. A running program answers from its variables, and a preview from the
/// definitions that it has passed.
pub(crate) trait Names {
    /// `Unset` if the name holds nothing.
    fn class_of(&mut self, kind: NameKind, name: &str) -> Class;

    fn class(&mut self, variable: &str) -> Class {
        self.class_of(NameKind::Variable, variable)
    }

    /// The same, where something suggests which class a name has if nothing tells.
    fn class_or_likely(&mut self, variable: &str, _likeliest: Class) -> Class {
        self.class(variable)
    }

    /// Whether a name holds data, where the statement makes sense either way and so a preview has
    /// nothing to assume.
    fn has_variable(&mut self, name: &str) -> bool {
        self.class(name) == Class::Data
    }

    /// What a name holds, if that can be seen. It is asked of one that may be a namespace.
    fn space(&mut self, _name: &str) -> Option<Value> {
        None
    }

    /// The class and the value of a member of `space`, as far as they can be seen.
    fn member(&mut self, _space: Option<&Value>, name: &str) -> (Class, Option<Value>) {
        (self.class_of(NameKind::Member, name), None)
    }
}

/// Knows no name.
impl Names for () {
    fn class_of(&mut self, _: NameKind, _: &str) -> Class {
        Class::Unset
    }
}
