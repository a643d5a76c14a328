//! `•bit`: arrays as little-endian streams of bits, cut again into units of another width.

use super::namespace;
use crate::array::{
    Array, Bits, Data, Error, Kind, Result, Shape, Value, arithmetic, check_size, structure,
};
use crate::eval::{Known, Machine, Primitive};
use crate::primitive::adapters::at_least_list;
use crate::primitive::arguments::with_axis;
use crate::primitive::inverse;

static CAST: Primitive = Primitive::new("•bit._cast", "Cast").adverb(cast).undo_derived(
    |machine, formats, _, known, result| {
        let Known::Nothing = known else {
            return Err(inverse::no_inverse());
        };
        let formats = structure::reverse(with_axis(formats.clone(), "the operand of $name")?, 0)?;
        cast(machine, &formats.into(), None, result)
    },
);

static OPERATIONS: [Primitive; 8] = [
    Primitive::new("•bit._not", "Not").adverb(|_, widths, left, right| {
        operate(widths, BitOperation::Bitwise, one(left, right)?, |_, y| !y)
    }),
    Primitive::new("•bit._neg", "Negate").adverb(|_, widths, left, right| {
        operate(widths, BitOperation::Integer, one(left, right)?, |_, y| y.wrapping_neg())
    }),
    Primitive::new("•bit._and", "And").adverb(|_, widths, left, right| {
        operate(widths, BitOperation::Bitwise, two(left, right)?, |x, y| x & y)
    }),
    Primitive::new("•bit._or", "Or").adverb(|_, widths, left, right| {
        operate(widths, BitOperation::Bitwise, two(left, right)?, |x, y| x | y)
    }),
    Primitive::new("•bit._xor", "Xor").adverb(|_, widths, left, right| {
        operate(widths, BitOperation::Bitwise, two(left, right)?, |x, y| x ^ y)
    }),
    Primitive::new("•bit._add", "Add").adverb(|_, widths, left, right| {
        operate(widths, BitOperation::Integer, two(left, right)?, u64::wrapping_add)
    }),
    Primitive::new("•bit._sub", "Subtract").adverb(|_, widths, left, right| {
        operate(widths, BitOperation::Integer, two(left, right)?, u64::wrapping_sub)
    }),
    Primitive::new("•bit._mul", "Multiply").adverb(|_, widths, left, right| {
        operate(widths, BitOperation::Integer, two(left, right)?, u64::wrapping_mul)
    }),
];

pub(super) fn operations() -> Value {
    namespace(std::iter::once(&CAST).chain(&OPERATIONS))
}

#[derive(PartialEq)]
enum BitOperation {
    Bitwise,
    Integer,
}

fn one(left: Option<Value>, right: Value) -> Result<(Option<Value>, Value)> {
    if left.is_none() {
        Ok((None, right))
    } else {
        Err(Error::syntax("this operation takes one argument"))
    }
}

fn two(left: Option<Value>, right: Value) -> Result<(Option<Value>, Value)> {
    if left.is_some() {
        Ok((left, right))
    } else {
        Err(Error::syntax("this operation takes two arguments"))
    }
}

/// How an element is held. `quality` is one of `u`, `i`, `c` and `f`, if the program says which.
#[derive(Clone, Copy)]
struct ElementFormat {
    width: usize,
    quality: Option<char>,
}

impl ElementFormat {
    fn read(value: &Value) -> Result<ElementFormat> {
        let (width, quality) = match value {
            Value::Array(pair)
                if pair.shape() == [2]
                    && let Value::Char(quality) = pair.get(1) =>
            {
                (structure::natural(&pair.get(0))?, Some(quality.to_char()))
            }
            width => (structure::natural(width)?, None),
        };
        match (width, quality) {
            (1, None | Some('u'))
            | (8 | 16 | 32, None | Some('u' | 'i' | 'c'))
            | (64, None | Some('f')) => Ok(ElementFormat { width, quality }),
            _ => Err(Error::domain(
                "an element must be a boolean, an integer or character of 8, 16 or 32 bits, or a float of 64",
            )),
        }
    }

    fn encode(self, element: &Value) -> Option<u64> {
        let size = 1i64.checked_shl(self.width as u32).unwrap_or(0);
        let (integer, range) = match (element, self.width, self.quality) {
            (_, 64, _) => return element.as_f64().map(f64::to_bits),
            (Value::Char(code), 8.., None | Some('c')) => (code.get().into(), 0..size),
            (_, _, Some('c')) => return None,
            (_, 1, _) | (_, _, Some('u')) => (element.as_integer()?, 0..size),
            _ => (element.as_integer()?, -size / 2..size / 2),
        };
        range.contains(&integer).then_some(integer as u64)
    }
}

/// The bits of an array, in rows of `row` bits each.
struct Stream {
    words: Vec<u64>,
    frame: Shape,
    row: usize,
    length: usize,
}

impl Stream {
    fn of(value: Value, format: ElementFormat) -> Result<Stream> {
        let array = with_axis(value, "an argument of •bit")?;
        let mut frame = Shape::from_slice(array.shape());
        let row = frame
            .pop()
            .unwrap_or(1)
            .checked_mul(format.width)
            .ok_or_else(|| Error::limit("the rows are too long"))?;
        check_size(array.len(), Kind::I64)?;
        let words = match array.data() {
            Data::Bits(bits) if format.width == 1 => bits.words().to_vec(),
            data => {
                let units = data
                    .iter()
                    .map(|element| format.encode(&element))
                    .collect::<Option<Vec<u64>>>();
                pack(
                    units
                        .ok_or_else(|| {
                            Error::domain("an element does not fit the type that is given for it")
                        })?
                        .into_iter(),
                    format.width,
                )
            }
        };
        Ok(Stream { words, frame, row, length: array.len() * format.width })
    }

    fn units(&self, width: usize) -> impl Iterator<Item = u64> + Clone {
        (0..self.length.div_ceil(width))
            .map(move |index| self.words[index * width / 64] >> (index * width % 64) & mask(width))
    }

    fn check_divides(&self, width: usize) -> Result<()> {
        if self.row.is_multiple_of(width) {
            Ok(())
        } else {
            Err(Error::length(format!(
                "a row of {} bits does not divide into units of {width}",
                self.row
            )))
        }
    }

    fn into_array(mut self, format: ElementFormat) -> Result<Value> {
        self.check_divides(format.width)?;
        check_size(
            self.length / format.width,
            if format.width == 1 { Kind::Bits } else { Kind::I64 },
        )?;
        self.frame.push(self.row / format.width);
        let (units, spare) = (self.units(format.width), 64 - format.width);
        let data = match (format.width, format.quality) {
            (1, _) => Data::Bits(Bits::from_words(self.words.clone(), self.length)),
            (64, _) => Data::F64(units.map(f64::from_bits).collect()),
            (_, Some('c')) if units.clone().any(|code| code > char::MAX.into()) => {
                return Err(Error::domain("no character has this code point"));
            }
            (_, Some('c')) => Data::C32(units.map(|code| code as u32).collect()).narrowed(),
            (_, Some('u')) => Data::I64(units.map(|unit| unit as i64).collect()).narrowed(),
            _ => Data::I32(units.map(|unit| ((unit << spare) as i64 >> spare) as i32).collect())
                .narrowed(),
        };
        Ok(Array::new(self.frame.clone(), data).into())
    }
}

fn mask(width: usize) -> u64 {
    u64::MAX >> (64 - width)
}

/// `width` divides 64.
fn pack(units: impl Iterator<Item = u64>, width: usize) -> Vec<u64> {
    let mut words = Vec::new();
    for (index, unit) in units.enumerate() {
        words.resize(index * width / 64 + 1, 0);
        words[index * width / 64] |= (unit & mask(width)) << (index * width % 64);
    }
    words
}

fn cast(_: &mut Machine, formats: &Value, left: Option<Value>, right: Value) -> Result<Value> {
    let (_, right) = one(left, right)?;
    if formats.shape() != [2] {
        return Err(Error::length("a cast needs two types: the argument's and the result's"));
    }
    let format = |index| ElementFormat::read(&arithmetic::element(formats, index));
    Stream::of(right, format(0)?)?.into_array(format(1)?)
}

/// `widths` are those of the operation, the result, the right argument and the left one.
fn operate(
    widths: &Value,
    operation: BitOperation,
    (left, right): (Option<Value>, Value),
    combine: fn(u64, u64) -> u64,
) -> Result<Value> {
    let widths = structure::naturals(widths)?;
    let (Some(&width), Some(&last), true) =
        (widths.first(), widths.last(), widths.len() <= 3 + usize::from(left.is_some()))
    else {
        return Err(Error::length(
            "the operand must give the widths of the operation, the result and the arguments, or the first few",
        ));
    };
    if !(width.is_power_of_two()
        && (operation == BitOperation::Bitwise || (8..=64).contains(&width)))
    {
        return Err(Error::domain(format!("this operation cannot be {width} bits wide")));
    }
    let format =
        |index: usize| ElementFormat::read(&widths.get(index).copied().unwrap_or(last).into());
    let stream = |value: Value, index| Stream::of(at_least_list(value).into(), format(index)?);
    let (right, left) = (stream(right, 2)?, left.map(|left| stream(left, 3)).transpose()?);
    let left = left.as_ref().unwrap_or(&right);
    let is_single = |stream: &Stream| stream.frame.is_empty() && stream.row == width;
    let (whole, step) = match (is_single(left), is_single(&right)) {
        _ if (&left.frame, left.row) == (&right.frame, right.row) => {
            (&right, if operation == BitOperation::Bitwise { 64 } else { width })
        }
        (true, _) => (&right, width.min(64)),
        (_, true) => (left, width.min(64)),
        _ => {
            return Err(Error::length(
                "the arguments must have the same rows, unless one is a single unit",
            ));
        }
    };
    whole.check_divides(width)?;
    let units =
        left.units(step).cycle().zip(right.units(step).cycle()).take(whole.length.div_ceil(step));
    let words = pack(units.map(|(x, y)| combine(x, y)), step);
    Stream { words, frame: whole.frame.clone(), ..*whole }.into_array(format(1)?)
}
