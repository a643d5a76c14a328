//! The primitives that need this runtime, and what it has to know of the others.

use super::execute::unbound;
use super::system;
pub(super) use super::system::{Niladic, NiladicAccess, Reflective, reflective};
use crate::array::Value;
use crate::dialect::glossary;
use crate::eval::{Derived, Primitive};

use crate::primitive::cells::RANK_OR_ATOP;
use crate::primitive::compose::{BESIDE, SWAP};
use crate::primitive::control::REPEAT_OR_UNTIL;
use crate::primitive::form::is_data;
use crate::primitive::map::EACH_PROBING;

/// Everything that has help.
pub(super) fn all() -> impl Iterator<Item = &'static Primitive> {
    let glyphs = glossary::entries("apl").iter().map(|entry| &entry.about);
    glyphs.chain(system::callable()).chain(system::niladics().map(|niladic| &niladic.about))
}

/// One of the runtime's own functions or operators. The case of a system name does not matter.
pub(super) fn spelled(spelling: &str) -> Option<&'static Primitive> {
    system::callable().find(|primitive| primitive.spelling.eq_ignore_ascii_case(spelling))
}

pub(super) fn niladic(spelling: &str) -> Option<&'static Niladic> {
    system::niladics().find(|niladic| niladic.about.spelling.eq_ignore_ascii_case(spelling))
}

pub(super) fn settings() -> impl Iterator<Item = &'static Niladic> {
    system::niladics().filter(|niladic| niladic.is_setting())
}

/// Whether the result of a function is that of a dfn, and so as shy, or as absent, as that one.
pub(super) fn passes_result_on(mut function: &Value) -> bool {
    loop {
        let (modifier, left, right) = match unbound(function) {
            Value::Closure(_) | Value::Native(_) => return true,
            Value::Primitive(own) => {
                return reflective(own).is_some() || system::is_system(own);
            }
            Value::Derived(derived)
                if let Derived::Modified { modifier, left, right } = &**derived =>
            {
                (modifier, left, right)
            }
            _ => return false,
        };
        let is_among = |all: &[&Primitive]| all.iter().any(|own| modifier.is_primitive(own));
        function = match modifier {
            Value::Closure(_) => return true,
            _ if is_among(&[&EACH_PROBING, &SWAP]) => left,
            _ if is_among(&[&BESIDE, &REPEAT_OR_UNTIL, &RANK_OR_ATOP, &system::VARIANT])
                && is_data(right) =>
            {
                left
            }
            _ if is_among(&[&BESIDE]) && is_data(left) => right,
            _ => return false,
        };
    }
}
