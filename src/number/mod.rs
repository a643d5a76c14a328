//! The numeric tower: every kind of number, and every operation on one or two of them.
//!
//! A [`Context`] chooses between two models. The exact model has integers and ratios of any size,
//! and rounds irrational results to a [`Real`]. The IEEE model has doubles alone, of which the
//! whole ones may be held as integers. Either has complex numbers over its own kinds.

mod arithmetic;
mod complex;
mod context;
mod convert;
mod digits;
pub(crate) mod double;
mod error;
mod exact;
mod ieee;
pub(crate) mod integer;
mod operation;
mod order;
pub(crate) mod ratio;
mod real;
#[cfg(test)]
mod tests;

use num_bigint::BigInt;
use num_rational::BigRational;

pub(crate) use context::{Context, Model};
pub(crate) use digits::{Digits, Keep, Rest};
pub(crate) use error::NumberError;
pub(crate) use operation::{Dyadic, Monadic};
pub(crate) use order::{compare, hash};
pub(crate) use real::Real;

type Result<T = Number> = std::result::Result<T, NumberError>;

/// A number in its simplest form: an integer that fits is `Small`, a ratio is not whole, and a
/// complex number has an imaginary part. The `From` conversions and [`Number::complex`] simplify.
#[derive(Clone, Debug)]
pub(crate) enum Number {
    Small(i64),
    Big(BigInt),
    Ratio(BigRational),
    /// An inexact number of the exact model.
    Real(Real),
    /// A number of the IEEE model.
    Double(f64),
    Complex(Box<Complex>),
}

/// Neither part is itself complex.
#[derive(Clone, Debug)]
pub(crate) struct Complex {
    pub real: Number,
    pub imaginary: Number,
}

static ZERO: Number = Number::Small(0);
static ONE: Number = Number::Small(1);

impl Number {
    /// The number with these two parts, neither of which may be complex.
    pub fn complex(real: Number, imaginary: Number) -> Number {
        if imaginary.is_zero() {
            return real;
        }
        Number::Complex(Box::new(Complex { real, imaginary }))
    }

    /// The real and the imaginary part.
    pub fn parts(&self) -> (&Number, &Number) {
        match self {
            Number::Complex(complex) => (&complex.real, &complex.imaginary),
            real => (real, &ZERO),
        }
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Number::Small(integer) => *integer == 0,
            Number::Real(real) => real.is_zero(),
            Number::Double(double) => *double == 0.0,
            Number::Big(_) | Number::Ratio(_) | Number::Complex(_) => false,
        }
    }

    /// Whether the number is real and below zero.
    pub fn is_negative(&self) -> bool {
        use num_traits::Signed;
        match self {
            Number::Small(integer) => *integer < 0,
            Number::Big(integer) => integer.is_negative(),
            Number::Ratio(ratio) => ratio.numer().is_negative(),
            Number::Real(real) => real.is_negative(),
            Number::Double(double) => *double < 0.0,
            Number::Complex(_) => false,
        }
    }

    /// Whether the number is held as an integer, which an inexact whole number is not.
    pub fn is_integer(&self) -> bool {
        matches!(self, Number::Small(_) | Number::Big(_))
    }

    /// Whether both parts are integers or ratios.
    pub fn is_exact(&self) -> bool {
        let is_exact = |part: &Number| !matches!(part, Number::Real(_) | Number::Double(_));
        is_exact(self.parts().0) && is_exact(self.parts().1)
    }

    pub fn is_complex(&self) -> bool {
        matches!(self, Number::Complex(_))
    }
}
