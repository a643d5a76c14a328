//! `•internal`, through which CBQN shows and steers how values are stored.
//!
//! Here storage is never observable. So what only changes it gives its argument back, what can be
//! answered from the value alone is answered, and the rest fails if it is called.

use super::{left_out, members_of};
use crate::array::structure::{fill_of, matches};
use crate::array::{Array, Data, Profile, Result, Value, deeper, poll};
use crate::eval::{Native, Primitive};

const WITHOUT_EFFECT: [&str; 7] = [
    "•internal.Keep",
    "•internal.PureKeep",
    "•internal.Unshare",
    "•internal.Validate",
    "•internal.Variation",
    "•internal.ClearRefs",
    "•internal.GC",
];

const WITHOUT_MEANING: [&str; 10] = [
    "•internal.Type",
    "•internal.Refc",
    "•internal.IsPure",
    "•internal.Info",
    "•internal.ListVariations",
    "•internal.HeapDump",
    "•internal.HeapStats",
    "•internal.ObjFlags",
    "•internal.Properties",
    "•internal.Temp",
];

static FUNCTIONS: [Primitive; 6] = [
    Primitive::new("•internal.Squeeze", "Squeeze").monad(|_, right| squeeze(right, false)),
    Primitive::new("•internal.DeepSqueeze", "Deep Squeeze").monad(|_, right| squeeze(right, true)),
    Primitive::new("•internal.ElType", "Element Type")
        .monad(|_, right| Ok(Value::Int(element_type(&right.into_array())))),
    Primitive::new("•internal.HasFill", "Has Fill").monad(|machine, right| {
        Ok(fill_of(&right.into_array(), &machine.profile).is_some().into())
    }),
    Primitive::new("•internal.EEqual", "Exactly Equal")
        .dyad(|machine, left, right| Ok(same(&left, &right, false, &machine.profile)?.into())),
    Primitive::new("•internal.Indistinguishable", "Indistinguishable")
        .dyad(|machine, left, right| Ok(same(&left, &right, true, &machine.profile)?.into())),
];

pub(super) fn namespace() -> Value {
    let answered = FUNCTIONS.iter().map(|function| (function.spelling, function.into()));
    let passed = WITHOUT_EFFECT.map(|name| (name, Native::value(name, |_, _, right| Ok(right))));
    let refused =
        WITHOUT_MEANING.map(|name| (name, Native::value(name, move |_, _, _| Err(left_out(name)))));
    members_of(answered.chain(passed).chain(refused))
}

/// All that shows of squeezing is that an array of only numbers, or only characters, gets their fill.
fn squeeze(value: Value, is_deep: bool) -> Result<Value> {
    poll()?;
    let Value::Array(array) = &value else { return Ok(value) };
    let Data::Boxed(items) = array.data() else { return Ok(value) };
    if let Some(flat) = Data::flat(items).filter(|_| !items.is_empty()) {
        return Ok(Array::new(array.shape(), flat).into());
    }
    if !is_deep {
        return Ok(value);
    }
    let items = array.iter().map(|item| deeper(|| squeeze(item, true)));
    let items = Data::Boxed(items.collect::<Result<Vec<_>>>()?.into());
    Ok(Array::new(array.shape(), items).with_fill(array.recorded_fill().cloned()).into())
}

/// CBQN's number for the narrowest type that holds the elements: 0 to 4 for bits, three widths of
/// integer and doubles, 5 to 7 for three widths of character, and 8 for anything else.
fn element_type(array: &Array) -> i64 {
    const MIXED: i64 = 8;
    let of_element = |element: Value| match (element.as_integer(), &element) {
        (Some(0..=1), _) => 0,
        (Some(-0x80..0x80), _) => 1,
        (Some(-0x8000..0x8000), _) => 2,
        (Some(-0x8000_0000..0x8000_0000), _) => 3,
        (_, Value::Char(code)) => 5 + i64::from(code.get() > 0xFF) + i64::from(code.get() > 0xFFFF),
        _ if element.is_number() => 4,
        _ => MIXED,
    };
    let join = |one: i64, other: i64| if (one > 4) == (other > 4) { one.max(other) } else { MIXED };
    array.iter().map(of_element).reduce(join).unwrap_or(0)
}

/// Like Match, but NaN is the same as NaN.
fn same(one: &Value, other: &Value, with_fills: bool, profile: &Profile) -> Result<bool> {
    poll()?;
    let (Value::Array(left), Value::Array(right)) = (one, other) else {
        let is_nan = |value: &Value| value.as_f64().is_some_and(f64::is_nan);
        return Ok(matches(one, other, profile) || (is_nan(one) && is_nan(other)));
    };
    let fill = |array| if with_fills { fill_of(array, profile) } else { None };
    let fills = match (fill(left), fill(right)) {
        (Some(left), Some(right)) => Some((left, right)),
        (None, None) => None,
        _ => return Ok(false),
    };
    if left.shape() != right.shape() {
        return Ok(false);
    }
    for (left, right) in left.iter().zip(right.iter()).chain(fills) {
        if !deeper(|| same(&left, &right, with_fills, profile))? {
            return Ok(false);
        }
    }
    Ok(true)
}
