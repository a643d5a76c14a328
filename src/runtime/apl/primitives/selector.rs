//! Which functions may select parts of a variable in an assignment, and how each does it.

use super::arguments::migration;
use super::{derivation, spelling};
use crate::array::{Class, Error, Result, Value};
use crate::eval::Machine;

pub(in crate::runtime::apl) enum Selector<'a> {
    Same,
    /// Goes into one item.
    Pick,
    Enlist,
    Each(&'a Value),
    /// A function with its left argument.
    Bound(&'a Value, &'a Value),
    /// The second function, and then the first.
    Composed(&'a Value, &'a Value),
    /// Moves the items about, without looking at them.
    Rearranging,
}

pub(in crate::runtime::apl) fn selector<'a>(
    machine: &Machine,
    function: &'a Value,
    has_left: bool,
) -> Result<Selector<'a>> {
    let first = if migration(machine) < 2 { "⊃" } else { "↑" };
    let is_array = |operand: &Value| operand.class() == Class::Data;
    Ok(match (spelling(function), derivation(function), has_left) {
        ("⊢", ..) | ("⊣" | "⌷", _, false) => Selector::Same,
        ("⊃", _, true) => Selector::Pick,
        (spelling, _, false) if spelling == first => Selector::Pick,
        ("∊", _, false) if migration(machine) > 0 => Selector::Enlist,
        (_, Some((operand, "¨", _)), _) => Selector::Each(operand),
        (_, Some((array, "∘", operand)), false) if is_array(array) => {
            Selector::Bound(array, operand)
        }
        (_, Some((outer, "∘", inner)), _) if !is_array(outer) && !is_array(inner) => {
            Selector::Composed(outer, inner)
        }
        _ if rearranges(function, has_left) => Selector::Rearranging,
        _ => {
            return Err(Error::domain("this function cannot select parts of a variable"));
        }
    })
}

fn rearranges(mut function: &Value, has_left: bool) -> bool {
    loop {
        function = match derivation(function) {
            Some((operand, "[]" | "⍤", array)) if array.class() == Class::Data => operand,
            Some((operand, "/" | "⌿", _)) => {
                return !has_left && matches!(spelling(operand), "⊣" | "⊢");
            }
            _ => break,
        };
    }
    match spelling(function) {
        "⌽" | "⊖" | "⍉" => true,
        "," | "⍪" => !has_left,
        "↑" | "↓" | "⍴" | "⌷" | "/" | "⌿" | "\\" | "⍀" => has_left,
        _ => false,
    }
}
