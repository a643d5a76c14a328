//! Arrays so short that choosing a loop would cost more than running it.
//!
//! An array with an atom, or with another of its shape, needs no pairing and no blocks, and goes
//! straight to the loop for its kind. Whatever is not covered here is left to the other kernels.

use std::borrow::Cow;

use super::compare::{by_table, is_comparison, ordered, truth_table, word_by_table};
use super::dyadic::{doubles, integers, on_atoms};
#[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
use super::few;
use super::lane::{Integer, Lane};
use super::loops::Input;
use super::run::{Run, checked};
use super::{Folding, text};
use crate::array::{Bits, Data, Kind, Profile, Store, Value};
use crate::number::{Context, Dyadic, Model, Monadic};

/// The most elements in an element-wise operation.
const LONGEST: usize = 1024;
/// The most elements that are divided, folded or scanned one at a time.
pub(super) const FEW: usize = 32;

#[inline(always)]
fn kind_of(value: &Value) -> Kind {
    match value {
        Value::Array(array) => array.kind(),
        atom => Kind::of(atom),
    }
}

#[inline]
pub(crate) fn evaluate_short(
    operation: Dyadic,
    left: &Value,
    right: &Value,
    profile: &Profile,
) -> Option<Data> {
    let count = match (left, right) {
        (Value::Array(one), Value::Array(other)) if one.is_plain_list() => {
            Some(one.len()).filter(|count| other.is_plain_list() && other.len() == *count)?
        }
        (Value::Array(one), Value::Array(other)) if !one.shape().iter().eq(other.shape()) => {
            return None;
        }
        (Value::Array(array), _) | (_, Value::Array(array)) => array.len(),
        _ => return None,
    };
    let kinds = [kind_of(left), kind_of(right)];
    let kind = kinds[0].max(kinds[1]);
    if kind == Kind::Bits
        && let Some(table) = truth_table(operation)
    {
        return on_bits(table, left, right, count);
    }
    #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
    if (1..=few::LONGEST).contains(&count)
        && (kind <= Kind::I32 || kind == Kind::C8 && profile.character_arithmetic)
        && let Some(data) =
            few::dyadic(operation, [left, right], kinds.map(Kind::is_character), count)
    {
        return Some(data);
    }
    (1..=LONGEST).contains(&count).then(|| by_loop(operation, kind, left, right, profile))?
}

/// The same for one argument.
#[inline]
pub(crate) fn evaluate_short_monadic(
    operation: Monadic,
    right: &Value,
    profile: &Profile,
) -> Option<Data> {
    let array = right.as_array()?;
    let (dyadic, left) = match operation {
        Monadic::OneMinus | Monadic::Not | Monadic::BooleanNot if array.kind() == Kind::Bits => {
            (Dyadic::Equal, 0)
        }
        _ if !array.kind().is_numeric() => return None,
        Monadic::Negate => (Dyadic::Subtract, 0),
        Monadic::OneMinus => (Dyadic::Subtract, 1),
        Monadic::Reciprocal => (Dyadic::Divide, 1),
        #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
        _ if (1..=few::LONGEST).contains(&array.len()) => {
            return few::monadic(operation, right, array.len());
        }
        _ => return None,
    };
    evaluate_short(dyadic, &Value::Int(left), right, profile)
}

#[inline]
fn on_bits(table: u8, left: &Value, right: &Value, count: usize) -> Option<Data> {
    Some(Data::Bits(match count {
        1..=64 => Bits::from_word(word_by_table(table, only_word(left), only_word(right)), count),
        _ if count == 0 || count / 64 > LONGEST => return None,
        _ => by_table(table, &Run::of_value(left)?, &Run::of_value(right)?)?,
    }))
}

#[inline(never)]
fn by_loop(
    operation: Dyadic,
    kind: Kind,
    left: &Value,
    right: &Value,
    profile: &Profile,
) -> Option<Data> {
    match kind {
        kind if operation == Dyadic::Divide
            && kind.is_numeric()
            && profile.numbers.model == Model::Ieee =>
        {
            on_doubles(operation, left, right, &profile.numbers)
        }
        Kind::Bits | Kind::I8 => on_integers::<i8>(operation, left, right),
        Kind::I16 => on_integers::<i16>(operation, left, right),
        Kind::I32 => on_integers::<i32>(operation, left, right),
        Kind::F64 => on_doubles(operation, left, right, &profile.numbers),
        Kind::C8 => text::on_bytes(operation, left, right, profile),
        _ => None,
    }
}

#[inline(always)]
fn only_word(bits: &Value) -> u64 {
    match bits {
        Value::Array(array) if let Data::Bits(bits) = array.data() => bits.words()[0],
        Value::Int(0) => 0,
        _ => u64::MAX,
    }
}

/// An argument in a type that holds all its numbers.
#[inline(always)]
fn input<T: Lane>(value: &Value) -> Option<Input<'_, T>> {
    #[inline(never)]
    fn converted<T: Lane>(data: &Data) -> Vec<T> {
        Run::of(data).map_or_else(Vec::new, |run| run.converted())
    }
    Some(match value {
        Value::Array(array) => Input::Many(match T::stored_in(array.data()) {
            Some(items) => Cow::Borrowed(items),
            None => Cow::Owned(converted(array.data())),
        }),
        Value::Int(integer) => Input::One(T::from_integer(*integer)),
        Value::Float(float) => Input::One(T::from_double(float.get())),
        _ => return None,
    })
}

#[inline(never)]
fn on_integers<T: Integer>(operation: Dyadic, left: &Value, right: &Value) -> Option<Data> {
    use Dyadic::*;
    let (x, y) = (input::<T>(left)?, input::<T>(right)?);
    match (operation, &x, &y) {
        (Add | Subtract | Multiply | Min | Max, ..) => match (integers(operation, &x, &y), T::KIND)
        {
            (Some(results), _) => Some(T::into_data(results)),
            (None, Kind::I8) => on_integers::<i16>(operation, left, right),
            (None, Kind::I16) => on_integers::<i32>(operation, left, right),
            (None, _) => None,
        },
        (Residue | Modulus, Input::One(divisor), Input::Many(dividends))
        | (EuclideanModulo, Input::Many(dividends), Input::One(divisor)) => {
            remainders(dividends, divisor.cast())
        }
        _ => is_comparison(operation).then(|| ordered(operation, &x, &y))?.map(Data::Bits),
    }
}

fn remainders<T: Integer>(dividends: &[T], divisor: i32) -> Option<Data> {
    if divisor <= 0 || dividends.len() > FEW {
        return None;
    }
    let remainders = dividends.iter().map(|dividend| dividend.cast::<i32>().rem_euclid(divisor));
    Some(match divisor {
        ..=2 => {
            let word = remainders.rfold(0, |word, remainder| 2 * word + remainder as u64);
            Data::Bits(Bits::from_word(word, dividends.len()))
        }
        3..=0x80 => Data::I8(remainders.map(|remainder| remainder as i8).collect()),
        _ => T::into_data(remainders.map(Lane::cast).collect()),
    })
}

#[inline(never)]
fn on_doubles(operation: Dyadic, left: &Value, right: &Value, context: &Context) -> Option<Data> {
    use Dyadic::*;
    let is_ordering = is_comparison(operation) && context.tolerance == 0.0;
    if !is_ordering && !matches!(operation, Add | Subtract | Multiply | Divide | Min | Max) {
        return None;
    }
    let (x, y) = (input::<f64>(left)?, input::<f64>(right)?);
    if is_ordering {
        return super::compare::doubles(operation, &x, &y, 0.0).map(Data::Bits);
    }
    checked(doubles(operation, &x, &y)?, context).map(Run::into_data)
}

/// The sum, least or greatest of from 1 to [`FEW`] narrow integers.
#[inline]
pub(super) fn fold(operation: Dyadic, data: &Data) -> Option<Value> {
    fn of<T: Integer>(operation: Dyadic, items: &[T]) -> Option<i64> {
        let mut items = items.iter().map(|item| item.cast::<i64>());
        match operation {
            Dyadic::Add => Some(items.sum()),
            Dyadic::Min => items.min(),
            Dyadic::Max => items.max(),
            // With no 0, no partial product is larger than the whole, so none rounds in any order.
            Dyadic::Multiply => items.try_fold(1i64, |product, item| {
                product
                    .checked_mul(item)
                    .filter(|product| product.unsigned_abs() < 1 << 52 && *product != 0)
            }),
            _ => None,
        }
    }
    Some(Value::Int(match data {
        Data::Bits(bits) => {
            let (word, all) = (bits.words()[0], (1 << bits.len()) - 1);
            match truth_table(operation) {
                Some(0b1000) => (word == all).into(),
                Some(0b1110) => (word != 0).into(),
                _ => (operation == Dyadic::Add).then(|| word.count_ones().into())?,
            }
        }
        Data::I8(items) => of(operation, items)?,
        Data::I16(items) => of(operation, items)?,
        Data::I32(items) => of(operation, items)?,
        _ => return None,
    }))
}

/// The fold of a few numbers of any kind, one step at a time.
pub(super) fn fold_stepwise(
    folding: Folding,
    data: &Data,
    initial: Option<&Value>,
    context: &Context,
) -> Option<Value> {
    let count = data.len();
    let mut items =
        (0..count).map(|step| data.get(if folding.is_from_left { step } else { count - 1 - step }));
    let first =
        initial.cloned().or_else(|| items.next()).filter(|first| first.as_f64().is_some())?;
    items.try_fold(first, |result, item| {
        let (left, right) = if folding.is_from_left { (&result, &item) } else { (&item, &result) };
        let next = on_atoms(folding.operation, left, right, context);
        result.discard();
        item.discard();
        next
    })
}

/// The running sum, least or greatest of from 1 to [`FEW`] narrow integers, in their own kind.
#[inline]
pub(super) fn scan(operation: Dyadic, data: &Data) -> Option<Data> {
    fn of<T: Integer>(operation: Dyadic, items: &[T]) -> Option<Data> {
        let (mut result, mut faults) = (*items.first()?, T::default());
        let results = Store::from_fn(items.len(), |index| {
            result = match operation {
                Dyadic::Min => result.min(items[index]),
                Dyadic::Max => result.max(items[index]),
                _ if index == 0 => result,
                _ => {
                    let (sum, fault) = result.add(items[index]);
                    faults |= fault;
                    sum
                }
            };
            result
        });
        (faults == T::default()).then(|| T::stored(results))
    }
    if !matches!(operation, Dyadic::Add | Dyadic::Min | Dyadic::Max) {
        return None;
    }
    match data {
        Data::Bits(bits) if operation == Dyadic::Add => {
            let (word, mut sum) = (bits.words()[0], 0);
            let sums = (0..bits.len()).map(|place| {
                sum += (word >> place & 1) as i8;
                sum
            });
            Some(Data::I8(sums.collect()))
        }
        Data::I8(items) if operation == Dyadic::Add => of(operation, items).or_else(|| {
            of(operation, &items.iter().map(|item| i16::from(*item)).collect::<Vec<_>>())
        }),
        Data::I8(items) => of(operation, items),
        Data::I16(items) => of(operation, items),
        Data::I32(items) => of(operation, items),
        _ => None,
    }
}
