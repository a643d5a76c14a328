//! The settings that arithmetic runs under.

use super::{NumberError, Result};

/// Which kinds of number there are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Model {
    /// Integers and ratios of any size; irrational results are rounded to the precision.
    Exact,
    /// Doubles. `Small(n)` and `Double(n as f64)` are the same number.
    Ieee,
}

#[derive(Clone, Debug)]
pub(crate) struct Context {
    pub model: Model,
    /// Bits in the mantissa of an inexact number of the exact model.
    pub precision: u64,
    /// The size of the largest integer that may be computed, or 0 for [`Context::MOST_BITS`].
    pub max_bits: u64,
    /// The relative difference within which doubles are equal, or 0 for none.
    pub tolerance: f64,
    /// Whether a result may leave the reals. Otherwise it is NaN.
    pub complex: bool,
    /// Whether an infinite or NaN result is an error.
    pub finite: bool,
    /// Whether dividing by zero gives zero, in the IEEE model with finite numbers.
    pub zero_divisor_gives_zero: bool,
}

impl Context {
    /// No integer is larger than this, half a gibibyte, whatever `max_bits` says.
    pub const MOST_BITS: u64 = 1 << 32;
    /// The highest precision.
    pub const MOST_PRECISION: u64 = 1_000_000;

    pub const fn exact() -> Context {
        Context {
            model: Model::Exact,
            precision: 256,
            max_bits: 1_000_000_000,
            tolerance: 0.0,
            complex: true,
            finite: true,
            zero_divisor_gives_zero: false,
        }
    }

    pub const fn ieee() -> Context {
        Context {
            model: Model::Ieee,
            precision: f64::MANTISSA_DIGITS as u64,
            complex: false,
            finite: false,
            ..Context::exact()
        }
    }

    /// Refuses an integer of this many bits, before it is computed.
    #[inline]
    pub fn check_bits(&self, bits: u64) -> Result<()> {
        let limit = match self.max_bits {
            0 => Context::MOST_BITS,
            limit => limit.min(Context::MOST_BITS),
        };
        if bits > limit {
            return Err(NumberError::TooLarge);
        }
        Ok(())
    }
}
