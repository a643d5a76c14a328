//! Asking about values: their type, their parts, their order and their fields.

use std::rc::Rc;

use crate::array::structure::{self, Collation};
use crate::array::{Class, Error, Result, Value};
use crate::eval::{Derived, Namespace, Primitive};

use crate::runtime::bqn::syntax::normalized;
use crate::runtime::bqn::{steps, string};

pub(super) static FUNCTIONS: [Primitive; 6] = [
    Primitive::new("•Type", "Type")
        .help("0 to 6, for an array, number, character, function, 1-modifier, 2-modifier or namespace.")
        .examples("•Type¨ ⟨\"a\", 1, 'a', +, ¨, ∘, {⇐}⟩\n\t⟨ 0 1 2 3 4 5 6 ⟩")
        .monad(|_, right| Ok(Value::Int(type_code(&right)))),
    Primitive::new("•Glyph", "Glyph")
        .help("The character that spells a primitive.")
        .examples("•Glyph¨ ⟨+, ∘⟩\n\t\"+∘\"")
        .monad(|_, right| match (glyph(&right), right) {
            (Some(glyph), _) => Ok(glyph.into()),
            (None, Value::Primitive(system)) => Ok(Value::text(system.spelling)),
            (None, Value::Native(system)) => Ok(Value::text(system.name)),
            _ => Err(Error::domain("only a primitive has a glyph")),
        }),
    Primitive::new("•Source", "Source")
        .help("The text of a block.")
        .examples("•Source ⊑⟨{𝕩 + 1}⟩\n\t\"{𝕩 + 1}\"")
        .monad(|_, right| match right {
            Value::Closure(closure) => Ok(Value::text(closure.block.text())),
            _ => Err(Error::domain("only a block has source text")),
        }),
    Primitive::new("•Decompose", "Decompose")
        .help("A code and the parts of a value: ¯1 for data, 0 a primitive, 1 a block, 2 and 3 trains, 4 and 5 what a modifier derived.")
        .examples("•Decompose ⊑⟨+´⟩\n\t⟨ 4 + ´ ⟩")
        .monad(|_, right| Ok(decompose(right))),
    Primitive::new("•Cmp", "Compare")
        .help("¯1, 0 or 1, as 𝕨 sorts before 𝕩, with it, or after it.")
        .examples("\"ab\" •Cmp \"b\"\n\t¯1")
        .dyad(|_, left, right| {
            Ok(Value::Int(structure::compare(&left, &right, Collation::Lexical)? as i64))
        }),
    Primitive::new("•Hash", "Hash")
        .help("Two 32-bit integers that are the same for values that match. 𝕨 is a seed.")
        .examples("(•Hash \"ab\") ≡ •Hash 'a'‿'b'\n\t1")
        .monad(|_, right| Ok(halves(structure::hash(&right))))
        .dyad(|_, left, right| Ok(halves(structure::hash(&Value::list([left, right]))))),
];

pub(super) static NAMESPACE_FUNCTIONS: [Primitive; 3] = [
    Primitive::new("•ns.Get", "Get Field")
        .dyad(|_, left, right| steps::read_field(&left, &field_name(&right)?)),
    Primitive::new("•ns.Has", "Has Field")
        .dyad(|_, left, right| Ok(namespace(left)?.get(&field_name(&right)?).is_some().into())),
    Primitive::new("•ns.Keys", "Field Names").monad(|_, right| {
        Ok(Value::list(namespace(right)?.fields.borrow().iter().map(|(name, _)| Value::text(name))))
    }),
];

/// The character that spells a primitive, if a single one does. A system function is no primitive.
fn glyph(value: &Value) -> Option<char> {
    match value {
        Value::Primitive(primitive) if primitive.is_spelled() => primitive.spelling.parse().ok(),
        _ => None,
    }
}

fn type_code(value: &Value) -> i64 {
    match (value, value.class()) {
        (Value::Array(_), _) => 0,
        (Value::Char(_), _) => 2,
        (Value::Namespace(_), _) => 6,
        (_, Class::Function) => 3,
        (_, Class::Adverb) => 4,
        (_, Class::Conjunction) => 5,
        _ => 1,
    }
}

fn decompose(value: Value) -> Value {
    let Value::Derived(derived) = &value else {
        let code = match &value {
            Value::Primitive(primitive) if primitive.is_spelled() => 0,
            data if data.class() == Class::Data => -1,
            _ => 1i64,
        };
        return Value::list([code.into(), value]);
    };
    let code =
        derived.parts().count() + if matches!(**derived, Derived::Modified { .. }) { 2 } else { 0 };
    Value::list(std::iter::once(code.into()).chain(derived.parts().cloned()))
}

fn halves(hash: u64) -> Value {
    Value::list([hash, hash >> 32].map(|half| Value::Int((half as i32).into())))
}

fn field_name(value: &Value) -> Result<String> {
    Ok(normalized(&string(value, "the name of a field")?))
}

pub(super) fn namespace(value: Value) -> Result<Rc<Namespace>> {
    match value {
        Value::Namespace(namespace) => Ok(namespace),
        _ => Err(Error::domain("a namespace is needed here")),
    }
}
