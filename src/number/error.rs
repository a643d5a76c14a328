//! The ways in which arithmetic fails.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NumberError {
    DivisionByZero,
    NotInteger,
    NotReal,
    NotBoolean,
    NotFinite,
    NegativeShift,
    LogOfZero,
    NegativePowerOfZero,
    NegativeFactorial,
    NoSuchCircleFunction,
    /// An integer would pass `max_bits`.
    TooLarge,
    /// The exponent of an inexact number would pass 32 bits.
    Overflow,
    /// The answer needs more than the highest precision to find.
    TooPrecise,
    /// The user asked to stop.
    Interrupted,
}

impl NumberError {
    /// Whether there is an answer, but one too large to compute.
    pub fn is_limit(&self) -> bool {
        matches!(self, Self::TooLarge | Self::Overflow | Self::TooPrecise)
    }
}

impl fmt::Display for NumberError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::DivisionByZero => "division by zero",
            Self::NotInteger => "the operation is defined only on integers",
            Self::NotReal => "the operation is not defined on complex numbers",
            Self::NotBoolean => "the operation is defined only on 0 and 1",
            Self::NotFinite => "the result is not a finite number",
            Self::NegativeShift => "negative shift count",
            Self::LogOfZero => "logarithm of zero",
            Self::NegativePowerOfZero => "negative exponent of zero",
            Self::NegativeFactorial => "factorial of a negative integer",
            Self::NoSuchCircleFunction => "a circle function is numbered from -12 to 12",
            Self::TooLarge => "result too large",
            Self::Overflow => "exponent overflow",
            Self::Interrupted => "interrupted",
            Self::TooPrecise => "argument too large for the highest precision",
        })
    }
}

impl std::error::Error for NumberError {}
