//! Element-wise operations on arrays so short that choosing a loop could cost more than running it.
//!
//! An array with an atom, or with another of its shape, needs no pairing and no blocks.
//!
//! | elements | method |
//! |---|---|
//! | bits with bits | by the word, from the operation's truth table |
//! | inline integers or characters | in registers, by `few`, and over an argument that is unique |
//! | others, under the commonest operations | straight to the loop for their kind |
//! | the rest | as two whole runs |

use std::borrow::Cow;

use super::compare::{
    is_comparison, put_by_table, put_doubles, put_ordered, truth_table, word_by_table,
};
use super::dyadic::{doubles, dyadic, integers, two_answers};
#[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
use super::few;
use super::lane::{Integer, Lane};
use super::loops::{self, Input};
use super::monadic::monadic;
use super::run::{Run, are_allowed};
use super::text;
use crate::array::tiny::Tiny;
use crate::array::{Array, Bits, Data, Kind, Profile, Value};
use crate::number::{Context, Dyadic, Model, Monadic};

/// The most elements that are done here.
const LONGEST: usize = 1 << 14;

#[inline(always)]
fn kind_of(value: &Value) -> Kind {
    match value {
        Value::Array(array) => array.kind(),
        atom => Kind::of(atom),
    }
}

/// The result, unless the arguments are not covered or it is an error. If there is one, an argument
/// may have been taken to hold it.
#[inline(always)]
pub(crate) fn evaluate_short(
    operation: Dyadic,
    left: &mut Value,
    right: &mut Value,
    profile: &Profile,
) -> Option<Array> {
    let model = match (&*left, &*right) {
        (Value::Array(one), Value::Array(other)) => one.has_shape_of(other).then_some(one)?,
        (Value::Array(array), _) | (_, Value::Array(array)) => array,
        _ => return None,
    };
    let (count, kinds) = (model.len(), [kind_of(left), kind_of(right)]);
    let kind = kinds[0].max(kinds[1]);
    let tiny = match truth_table(operation) {
        _ if count == 0 || count > LONGEST || kind == Kind::Boxed => return None,
        Some(table) if kind == Kind::Bits && count <= 64 => {
            let word = word_by_table(table, first_word(left), first_word(right));
            Some(Tiny::new(word.into(), count, kind))
        }
        #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
        _ if count <= few::LONGEST
            && (kind <= Kind::I32 || kind == Kind::C8 && profile.character_arithmetic) =>
        {
            few::dyadic(operation, [left, right], kinds.map(Kind::is_character), count)
        }
        _ => None,
    };
    let Some(tiny) = tiny else { return by_loop(operation, kind, [left, right], model, profile) };
    let is_left = matches!(left, Value::Array(left) if left.references() == 1) || right.is_plain();
    Some(tiny.in_place_of(if is_left { left } else { right }.take().into_array()))
}

/// The same for one argument.
#[inline(always)]
pub(crate) fn evaluate_short_monadic(
    operation: Monadic,
    right: &mut Value,
    profile: &Profile,
) -> Option<Array> {
    let array = right.as_array().filter(|array| (1..=LONGEST).contains(&array.len()))?;
    let (dyadic, left) = match operation {
        Monadic::OneMinus | Monadic::Not | Monadic::BooleanNot if array.kind() == Kind::Bits => {
            (Dyadic::Equal, 0)
        }
        _ if !array.kind().is_numeric() => return None,
        Monadic::Negate => (Dyadic::Subtract, 0),
        Monadic::OneMinus => (Dyadic::Subtract, 1),
        Monadic::Reciprocal => (Dyadic::Divide, 1),
        #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
        _ if array.len() <= few::LONGEST
            && let Some(tiny) = few::monadic(operation, right, array.len()) =>
        {
            return Some(tiny.in_place_of(right.take().into_array()));
        }
        _ => return on_one_run(operation, array, &profile.numbers),
    };
    evaluate_short(dyadic, &mut Value::Int(left), right, profile)
}

#[inline(never)]
fn on_one_run(operation: Monadic, right: &Array, context: &Context) -> Option<Array> {
    match (operation, right.data()) {
        (Monadic::Abs | Monadic::Sign, Data::I8(items)) => unsigned(operation, items, right),
        (Monadic::Abs | Monadic::Sign, Data::I16(items)) => unsigned(operation, items, right),
        (Monadic::Abs | Monadic::Sign, Data::I32(items)) => unsigned(operation, items, right),
        _ => None,
    }
    .or_else(|| {
        Some(monadic(operation, Run::of(right.data())?, context)?.into_array(right.header()))
    })
}

/// The magnitudes or the signs of some integers.
fn unsigned<T: Integer>(operation: Monadic, items: &[T], model: &Array) -> Option<Array> {
    let sign = |item: T| i8::from(item > T::default()) - i8::from(item < T::default());
    Some(match operation {
        Monadic::Abs => model.header().holding(loops::try_map(items, T::magnitude)?),
        _ => model.header().holding(loops::map(items, sign)),
    })
}

#[inline(always)]
fn first_word(bits: &Value) -> u64 {
    match bits {
        Value::Array(array) if let Data::Bits(bits) = array.data() => bits.first_word(),
        Value::Int(0) => 0,
        _ => u64::MAX,
    }
}

/// `kind` is the wider of the arguments', and `model` is one of them that is an array.
#[inline(never)]
fn by_loop(
    operation: Dyadic,
    kind: Kind,
    arguments: [&Value; 2],
    model: &Array,
    profile: &Profile,
) -> Option<Array> {
    let ([left, right], context) = (arguments, &profile.numbers);
    match kind {
        Kind::C8 | Kind::C32
            if let Some(holds) =
                text::compare_with_numbers(operation, arguments.map(kind_of), profile) =>
        {
            bits_like(model, |bits| bits.extend_repeated(holds, model.len()))
        }
        Kind::C8 => {
            text::on_bytes(operation, left, right, profile).map(|data| Array::like(model, data))
        }
        Kind::C32 | Kind::Boxed => None,
        Kind::Bits if let Some(table) = truth_table(operation) => by_words(table, arguments, model),
        _ if let Data::Bits(_) = model.data()
            && let Some(table) = two_answers(operation, left, right, context) =>
        {
            let bits = if left.is_plain() { right } else { left };
            by_words(table, [&Value::Int(0), bits], model)
        }
        _ if operation == Dyadic::Divide && context.model == Model::Ieee => {
            on_doubles(operation, arguments, model, context)
        }
        Kind::Bits | Kind::I8 => on_integers::<i8>(operation, arguments, model, context),
        Kind::I16 => on_integers::<i16>(operation, arguments, model, context),
        Kind::I32 => on_integers::<i32>(operation, arguments, model, context),
        Kind::F64 => on_doubles(operation, arguments, model, context),
        Kind::I64 => on_runs(operation, arguments, model, context),
    }
}

#[inline(always)]
fn bits_like(model: &Array, write: impl FnOnce(&mut Bits)) -> Option<Array> {
    Some(model.header().written(|data| write(data.put_bits(0))))
}

#[inline(never)]
fn by_words(table: u8, arguments: [&Value; 2], model: &Array) -> Option<Array> {
    let [left, right] = arguments.map(|bits| match bits {
        Value::Array(array) if let Data::Bits(bits) = array.data() => {
            Input::Many(bits.words().into())
        }
        atom => Input::One(first_word(atom)),
    });
    bits_like(model, |bits| put_by_table(bits, table, &left, &right, model.len()))
}

/// An argument in a type that holds all its numbers.
#[inline(always)]
fn input<T: Lane>(value: &Value) -> Option<Input<'_, T>> {
    Some(match value {
        Value::Array(array) => Input::Many(match T::stored_in(array.data()) {
            Some(items) => Cow::Borrowed(items),
            None => Cow::Owned(Run::of(array.data())?.converted()),
        }),
        Value::Int(integer) => Input::One(T::from_integer(*integer)),
        Value::Float(float) => Input::One(T::from_double(float.get())),
        _ => return None,
    })
}

#[inline(never)]
fn on_integers<T: Integer>(
    operation: Dyadic,
    arguments: [&Value; 2],
    model: &Array,
    context: &Context,
) -> Option<Array> {
    use Dyadic::*;
    let is_arithmetic = matches!(operation, Add | Subtract | Multiply | Min | Max | ProbableOr);
    if !is_arithmetic && !is_comparison(operation) {
        return on_runs(operation, arguments, model, context);
    }
    let (x, y) = (input::<T>(arguments[0])?, input::<T>(arguments[1])?);
    if !is_arithmetic {
        return bits_like(model, |bits| put_ordered(bits, operation, &x, &y));
    }
    match (integers(operation, &x, &y), T::KIND, context.model) {
        (Some(results), ..) => Some(model.header().holding(results)),
        (None, Kind::I8, _) => on_integers::<i16>(operation, arguments, model, context),
        (None, Kind::I16, _) => on_integers::<i32>(operation, arguments, model, context),
        (None, _, Model::Ieee) => on_doubles(operation, arguments, model, context),
        (None, _, Model::Exact) => on_runs(operation, arguments, model, context),
    }
}

#[inline(never)]
fn on_doubles(
    operation: Dyadic,
    arguments: [&Value; 2],
    model: &Array,
    context: &Context,
) -> Option<Array> {
    use Dyadic::*;
    let is_arithmetic =
        matches!(operation, Add | Subtract | Multiply | Divide | Min | Max | ProbableOr);
    if !is_arithmetic && !is_comparison(operation) {
        return on_runs(operation, arguments, model, context);
    }
    let (x, y) = (input::<f64>(arguments[0])?, input::<f64>(arguments[1])?);
    if !is_arithmetic {
        return bits_like(model, |bits| put_doubles(bits, operation, &x, &y, context.tolerance));
    }
    let results = doubles(operation, &x, &y)?;
    are_allowed(&results, context).then(|| model.header().holding(results))
}

#[inline(never)]
fn on_runs(
    operation: Dyadic,
    [left, right]: [&Value; 2],
    model: &Array,
    context: &Context,
) -> Option<Array> {
    let results = dyadic(operation, &Run::of_value(left)?, &Run::of_value(right)?, context)?;
    Some(results.into_array(model.header()))
}
