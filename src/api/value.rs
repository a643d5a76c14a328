//! The values that go into a session and come out of it.

use std::fmt;

use foldhash::HashMap;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::Error;
use crate::array::{self, Array, ArrayModel, Data, Profile, deeper};
use crate::number::{Model, Number, Real};
use crate::source::Diagnostic;

/// A number, a character, or an array of values. Clones are cheap.
///
/// Exact numbers are [`num_bigint`]'s and [`num_rational`]'s. A session takes a number as its own
/// dialect would hold it, so a dialect that has only doubles rounds to the nearest one. Two values
/// are equal if they have the same shape and exactly equal elements.
///
/// ```
/// use gerth::{Value, num_rational::BigRational};
///
/// let mut ivy = gerth::Language::load("ivy")?.session()?;
/// ivy.set("m", Value::array(&[2, 2], [1, 2, 3, 4])?)?;
/// ivy.run("inverse = inv m")?;
/// let inverse = ivy.get("inverse")?;
/// assert_eq!(inverse.shape(), [2, 2]);
/// let last = inverse.elements().last().unwrap();
/// assert_eq!(last.to_ratio(), Some(BigRational::new((-1).into(), 2.into())));
/// assert_eq!(last.to_f64(), Some(-0.5));
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone)]
pub struct Value(array::Value);

impl Value {
    /// An array of any shape, whose elements are given row by row. For a list, `collect` will do.
    pub fn array(
        shape: &[usize],
        elements: impl IntoIterator<Item = impl Into<Value>>,
    ) -> Result<Value, Error> {
        let data = stored(elements);
        if array::element_count(shape).ok() != Some(data.len()) {
            let message = format!("{} elements do not fit the shape {shape:?}", data.len());
            return Err(Error::of(Diagnostic::new(message)));
        }
        Ok(Value(Array::new(shape, data).into()))
    }

    /// A complex number, if both parts are real numbers.
    pub fn complex(real: impl Into<Value>, imaginary: impl Into<Value>) -> Option<Value> {
        let (real, imaginary) = (real.into().real()?, imaginary.into().real()?);
        Some(Value(Number::complex(real, imaginary).into()))
    }

    /// Whether it is an array, which may have no axes, and not a number or a character.
    pub fn is_array(&self) -> bool {
        self.0.as_array().is_some()
    }

    /// The length of each axis. A number or a character has none.
    pub fn shape(&self) -> &[usize] {
        self.0.shape()
    }

    /// The elements, row by row. A number or a character is its own only element.
    pub fn elements(&self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator + use<> {
        let array = self.0.clone().into_array();
        (0..array.len()).map(move |index| Value(array.get(index)))
    }

    /// A whole number that fits.
    pub fn to_i64(&self) -> Option<i64> {
        self.to_integer()?.try_into().ok()
    }

    /// A whole number of any size.
    pub fn to_integer(&self) -> Option<BigInt> {
        self.to_ratio().filter(BigRational::is_integer).map(|whole| whole.into_raw().0)
    }

    /// The exact value of a finite real number. That of a double has a power of two below the line.
    pub fn to_ratio(&self) -> Option<BigRational> {
        match self.real()? {
            Number::Double(double) => BigRational::from_float(double),
            Number::Real(real) => (!real.is_infinite()).then(|| real.to_ratio()),
            exact => Some(exact.to_ratio()?.into_owned()),
        }
    }

    /// The double that is nearest to a real number.
    pub fn to_f64(&self) -> Option<f64> {
        Some(self.real()?.to_f64())
    }

    /// The real and the imaginary part of any number.
    pub fn to_complex(&self) -> Option<(Value, Value)> {
        let number = self.0.as_number()?;
        let (real, imaginary) = number.parts();
        Some((Value(real.clone().into()), Value(imaginary.clone().into())))
    }

    /// A character.
    pub fn to_char(&self) -> Option<char> {
        match self.0 {
            array::Value::Char(code) => char::from_u32(code.get()),
            _ => None,
        }
    }

    /// The text of a character, or of a list of nothing but characters.
    pub fn to_text(&self) -> Option<String> {
        self.0.as_text()
    }

    fn real(&self) -> Option<Number> {
        Some(self.0.as_number().filter(|number| !number.is_complex())?.into_owned())
    }

    /// A session's value, unless it holds anything that only that session could use.
    pub(super) fn from_session(value: &array::Value) -> array::Result<Value> {
        Crossing { profile: None, done: HashMap::default() }.convert(value).map(Value)
    }

    /// The same value, as a session with this profile holds it.
    pub(super) fn for_session(&self, profile: &Profile) -> array::Result<array::Value> {
        let value =
            Crossing { profile: Some(profile), done: HashMap::default() }.convert(&self.0)?;
        Ok(if profile.arrays == ArrayModel::Flat { unenclosed(value) } else { value })
    }
}

/// Integers beside a double are stored as doubles, so one that this would round is boxed instead.
fn stored(elements: impl IntoIterator<Item = impl Into<Value>>) -> Data {
    let elements: Vec<array::Value> = elements.into_iter().map(|it| it.into().0).collect();
    let has_double = elements.iter().any(|element| matches!(element, array::Value::Float(_)));
    let spared = |element| match element {
        array::Value::Int(wide)
            if has_double && wide.unsigned_abs() >> f64::MANTISSA_DIGITS > 0 =>
        {
            Number::Big(wide.into()).into()
        }
        other => other,
    };
    elements.into_iter().map(spared).collect()
}

/// A value on its way into a session, which has a profile, or out of one.
struct Crossing<'a> {
    profile: Option<&'a Profile>,
    /// By the identity of each array, since a small value may hold one array a vast number of times.
    done: HashMap<usize, array::Value>,
}

impl Crossing<'_> {
    fn convert(&mut self, value: &array::Value) -> array::Result<array::Value> {
        match (value, value.as_number(), self.profile) {
            (array::Value::Array(array), ..) => deeper(|| self.array(array)),
            (_, Some(number), Some(profile)) => Ok(in_model(&number, profile)?.into()),
            (array::Value::Char(_), ..) | (_, Some(_), None) => Ok(value.clone()),
            _ => {
                Err(array::Error::domain("only numbers, characters and arrays can leave a session"))
            }
        }
    }

    fn array(&mut self, array: &Array) -> array::Result<array::Value> {
        if let Some(converted) = self.done.get(&array.identity()) {
            return Ok(converted.clone());
        }
        let is_flat = array.kind().is_numeric() || array.kind().is_character();
        let fits_any_model = array.kind().width() <= size_of::<i32>();
        let data = if is_flat && (fits_any_model || self.profile.is_none()) {
            None
        } else {
            Some(array.iter().map(|it| self.convert(&it)).collect::<array::Result<Data>>()?)
        };
        let converted = data.map_or_else(|| array.clone(), |data| Array::new(array.shape(), data));
        let result = match self.profile.map(|profile| profile.arrays) {
            Some(ArrayModel::Nested) => unenclosed(converted.into()),
            Some(ArrayModel::Flat) => all_boxes_or_none(converted).into(),
            Some(ArrayModel::Based) | None => converted.into(),
        };
        self.done.insert(array.identity(), result.clone());
        Ok(result)
    }
}

/// Outside the based model, a simple scalar is always held as an atom.
fn unenclosed(value: array::Value) -> array::Value {
    let only = value.as_array().filter(|array| array.rank() == 0).map(|array| array.get(0));
    only.filter(|only| only.as_array().is_none()).unwrap_or(value)
}

/// In the flat model an array holds numbers, characters or boxes, and never a mixture.
fn all_boxes_or_none(array: Array) -> Array {
    if array.kind() != array::Kind::Boxed || array.iter().all(|element| element.is_number()) {
        return array;
    }
    let boxes = array.iter().map(|element| array::Value::from(element.into_array()));
    Array::new(array.shape(), boxes.collect())
}

fn in_model(number: &Number, profile: &Profile) -> array::Result<Number> {
    let context = &profile.numbers;
    let not_finite = || array::Error::domain("this dialect has no infinities and no NaN");
    match (number, context.model) {
        (Number::Complex(_), _) if !context.complex => {
            Err(array::Error::domain("this dialect has no complex numbers"))
        }
        (Number::Complex(parts), _) => Ok(Number::complex(
            in_model(&parts.real, profile)?,
            in_model(&parts.imaginary, profile)?,
        )),
        (Number::Double(double), Model::Exact) => {
            Real::from_f64(*double).map(Number::from).ok_or_else(not_finite)
        }
        (Number::Big(integer), Model::Exact) => Ok(integer.clone().into()),
        (_, Model::Exact) => Ok(number.clone()),
        (_, Model::Ieee) => match number.to_f64() {
            double if context.finite && !double.is_finite() => Err(not_finite()),
            double => Ok(double.into()),
        },
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Value {
            fn from(integer: $integer) -> Value {
                Value(Number::from(integer as i128).into())
            }
        }
    )*};
}

from_integers!(i32, i64, u32, u64, usize, bool);

impl From<f64> for Value {
    fn from(double: f64) -> Value {
        Value(Number::from(double).into())
    }
}

impl From<BigInt> for Value {
    fn from(integer: BigInt) -> Value {
        Value(Number::from(integer).into())
    }
}

impl From<BigRational> for Value {
    fn from(ratio: BigRational) -> Value {
        Value(Number::from(ratio.reduced()).into())
    }
}

impl From<char> for Value {
    fn from(character: char) -> Value {
        Value(character.into())
    }
}

/// A list of characters.
impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value(array::Value::text(text))
    }
}

/// A list.
impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Value {
        Value(Array::list(stored(elements)).into())
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        if self.is_array() || other.is_array() {
            return self.is_array() == other.is_array()
                && self.shape() == other.shape()
                && deeper(|| self.elements().eq(other.elements()));
        }
        let same = |one: &Value, other: &Value| match (one.to_ratio(), other.to_ratio()) {
            (None, None) => one.to_f64() == other.to_f64(),
            (one, other) => one == other,
        };
        match (&self.0, &other.0, self.to_complex().zip(other.to_complex())) {
            (array::Value::Char(one), array::Value::Char(other), _) => one == other,
            (.., Some((one, other))) => same(&one.0, &other.0) && same(&one.1, &other.1),
            _ => false,
        }
    }
}

/// An array that is not a list shows its shape first: `[2, 2]⍴[1, 2, 3, 4]`.
impl fmt::Debug for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (&self.0, self.0.as_number().as_deref()) {
            (array::Value::Char(code), _) => write!(out, "{:?}", code.to_char()),
            (_, Some(Number::Small(integer))) => write!(out, "{integer}"),
            (_, Some(Number::Big(integer))) => write!(out, "{integer}"),
            (_, Some(Number::Ratio(ratio))) => write!(out, "{ratio}"),
            (_, Some(Number::Complex(parts))) => {
                let part = |number: &Number| Value(number.clone().into());
                write!(out, "{:?}j{:?}", part(&parts.real), part(&parts.imaginary))
            }
            (_, Some(inexact)) => write!(out, "{:?}", inexact.to_f64()),
            _ if let Some(text) = self.to_text().filter(|it| !it.is_empty()) => {
                write!(out, "{text:?}")
            }
            _ => {
                if self.shape().len() != 1 {
                    write!(out, "{:?}⍴", self.shape())?;
                }
                deeper(|| out.debug_list().entries(self.elements()).finish())
            }
        }
    }
}
