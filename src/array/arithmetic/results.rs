//! Gathering results that may be of any size, and may take any time to make, as the elements of an
//! array.

use crate::array::{Array, Data, Header, Kind, Result, Value, check_size, poll};

/// So few are gathered as values and narrowed once, which costs less than widening.
const FEW: usize = 32;

/// The array whose element at each ravel index is what `element` gives for it.
#[inline(always)]
pub(crate) fn tabulate(
    header: Header,
    element: impl FnMut(usize) -> Result<Value>,
) -> Result<Array> {
    let mut data = Data::default();
    Ok(match gather(header.count(), &mut data, element)? {
        Some(values) => {
            std::mem::forget(data);
            header.narrowed(values)
        }
        None => header.array(data),
    })
}

/// The same for `count` elements that are to have no header yet.
#[inline]
pub(crate) fn collect(count: usize, element: impl FnMut(usize) -> Result<Value>) -> Result<Data> {
    let mut data = Data::default();
    Ok(gather(count, &mut data, element)?.map_or(data, Data::from))
}

/// Gives the elements as values if they are few or boxed, and otherwise puts them in `flat`.
#[inline(always)]
fn gather(
    count: usize,
    flat: &mut Data,
    mut element: impl FnMut(usize) -> Result<Value>,
) -> Result<Option<Vec<Value>>> {
    check_size(count, Kind::I64)?;
    let (mut values, mut is_flat) = (Vec::new(), false);
    for index in 0..count {
        poll()?;
        let element = element(index)?;
        if index == 0 {
            is_flat = count > FEW && Kind::of(&element) != Kind::Boxed;
            match is_flat {
                true => flat.put_room(Kind::of(&element), count),
                false => values = Vec::with_capacity(count),
            }
        }
        if is_flat { flat.push_inlined(element) } else { values.push(element) }
    }
    Ok((!is_flat).then_some(values))
}
