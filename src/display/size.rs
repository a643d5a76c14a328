//! Refusing a value that is too large to print, before any of it is laid out.

use std::rc::Rc;

use foldhash::HashMap;

use crate::array::{Array, Data, Error, Kind, Result, Value, check_size, deeper};

/// The most parts that are printed for a value which stores fewer.
const MOST_REPEATED_PARTS: usize = 1 << 28;

/// Refuses at once a value whose text, at `bytes_each` for a part, would not fit in memory. Parts
/// can be shared, so a small value can have a vast text. `flat_parts` counts those of an array that
/// is empty or has no boxes.
pub(crate) fn check_printable(
    value: &Value,
    bytes_each: usize,
    flat_parts: fn(&Array) -> usize,
) -> Result<()> {
    let count = parts(value, flat_parts, &mut HashMap::default());
    if count > MOST_REPEATED_PARTS && value.as_array().is_none_or(|array| array.len() < count) {
        return Err(Error::limit("this value is too large to print"));
    }
    check_size(count.saturating_mul(bytes_each), Kind::C8)
}

/// The values inside this one, at every level. `shared` has the counts that may be needed again.
fn parts(
    value: &Value,
    flat_parts: fn(&Array) -> usize,
    shared: &mut HashMap<usize, usize>,
) -> usize {
    let (identity, references, inner): (_, _, &mut dyn Iterator<Item = &Value>) = match value {
        Value::Array(array) => match array.data() {
            Data::Boxed(items) if !items.is_empty() => {
                (array.identity(), array.references(), &mut items.iter())
            }
            _ => return flat_parts(array),
        },
        Value::Derived(derived) => {
            (Rc::as_ptr(derived).addr(), Rc::strong_count(derived), &mut derived.parts())
        }
        _ => return 0,
    };
    if let Some(count) = shared.get(&identity) {
        return *count;
    }
    let with_own = |part| parts(part, flat_parts, shared).saturating_add(1);
    let count = deeper(|| inner.map(with_own).fold(0, usize::saturating_add));
    if references > 1 {
        shared.insert(identity, count);
    }
    count
}
