//! The machine types that numbers are worked on in.

use std::borrow::Cow;
use std::ops::{BitAnd, BitOr, BitOrAssign, BitXor};

use super::run::Run;
use crate::array::store::Element;
use crate::array::{Data, Kind};

/// Adding this to a whole double below 2^51 leaves the integer in the low bits. Unlike a cast,
/// which must saturate, that vectorises.
pub(super) const SHIFT: f64 = 1.5 * (1u64 << 52) as f64;

pub(super) trait Lane:
    Element + Copy + Default + PartialOrd + Send + Sync + 'static
{
    const KIND: Kind;

    fn wrap(items: Cow<'_, [Self]>) -> Run<'_>;
    fn view<'a>(run: &'a Run) -> Option<&'a [Self]>;
    fn stored_in(data: &Data) -> Option<&[Self]>;
    fn from_integer(integer: i64) -> Self;
    /// Meaningful only if this type holds `double`, and that is below 2^51 for an integer type.
    fn from_double(double: f64) -> Self;
    fn cast<T: Lane>(self) -> T;

    #[inline(always)]
    fn into_data(items: Vec<Self>) -> Data {
        Self::stored(items.into())
    }
}

/// Each operation gives its wrapped result, and something that is zero unless it overflowed.
pub(super) trait Integer:
    Lane + Ord + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + BitOrAssign
{
    fn add(self, other: Self) -> (Self, Self);
    fn subtract(self, other: Self) -> (Self, Self);
    fn multiply(self, other: Self) -> (Self, Self);
    fn magnitude(self) -> (Self, Self);
}

macro_rules! lane {
    ($type:ty, $kind:ident, $from:ident($via:ty), $from_double:expr) => {
        impl Lane for $type {
            const KIND: Kind = Kind::$kind;

            #[inline(always)]
            fn wrap(items: Cow<'_, [Self]>) -> Run<'_> {
                Run::$kind(items)
            }

            #[inline(always)]
            fn view<'a>(run: &'a Run) -> Option<&'a [Self]> {
                if let Run::$kind(items) = run { Some(items) } else { None }
            }

            #[inline(always)]
            fn stored_in(data: &Data) -> Option<&[Self]> {
                if let Data::$kind(items) = data { Some(items) } else { None }
            }

            #[inline(always)]
            fn from_integer(integer: i64) -> Self {
                integer as $type
            }

            #[inline(always)]
            fn from_double(double: f64) -> Self {
                $from_double(double)
            }

            #[inline(always)]
            fn cast<T: Lane>(self) -> T {
                T::$from(self as $via)
            }
        }
    };
}

macro_rules! integer {
    ($type:ty, $kind:ident, $multiply:expr) => {
        lane!($type, $kind, from_integer(i64), |double: f64| {
            (double + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as $type
        });

        impl Integer for $type {
            #[inline(always)]
            fn add(self, other: Self) -> (Self, Self) {
                let sum = self.wrapping_add(other);
                (sum, (self ^ sum) & (other ^ sum) & Self::MIN)
            }

            #[inline(always)]
            fn subtract(self, other: Self) -> (Self, Self) {
                let difference = self.wrapping_sub(other);
                (difference, (self ^ other) & (self ^ difference) & Self::MIN)
            }

            #[inline(always)]
            fn multiply(self, other: Self) -> (Self, Self) {
                $multiply(self, other)
            }

            #[inline(always)]
            fn magnitude(self) -> (Self, Self) {
                (self.wrapping_abs(), self.wrapping_abs() & Self::MIN)
            }
        }
    };
}

/// The product fits if its high half is the sign of its low half.
macro_rules! multiply_in {
    ($narrow:ty, $wide:ty) => {
        |x: $narrow, y: $narrow| {
            let high = ((<$wide>::from(x) * <$wide>::from(y)) >> <$narrow>::BITS) as $narrow;
            let low = x.wrapping_mul(y);
            (low, high ^ (low >> (<$narrow>::BITS - 1)))
        }
    };
}

integer!(i8, I8, multiply_in!(i8, i16));
integer!(i16, I16, multiply_in!(i16, i32));
integer!(i32, I32, |x: i32, y: i32| {
    // A wrapped product is off by a multiple of 2^32, which even single precision can see.
    let product = x.wrapping_mul(y);
    (product, -i32::from((x as f32 * y as f32 - product as f32).abs() > 1e9))
});
integer!(i64, I64, |x: i64, y: i64| {
    let (product, overflowed) = x.overflowing_mul(y);
    (product, i64::from(overflowed))
});
lane!(f64, F64, from_double(f64), std::convert::identity);

/// Evaluates an expression with `$lane` naming the type of an integer kind. Bits count as bytes.
macro_rules! for_integer {
    ($kind:expr, $lane:ident => $body:expr, _ => $otherwise:expr) => {
        match $kind {
            Kind::Bits | Kind::I8 => {
                type $lane = i8;
                $body
            }
            Kind::I16 => {
                type $lane = i16;
                $body
            }
            Kind::I32 => {
                type $lane = i32;
                $body
            }
            Kind::I64 => {
                type $lane = i64;
                $body
            }
            _ => $otherwise,
        }
    };
}

/// The same for any numeric kind.
macro_rules! for_lane {
    ($kind:expr, $lane:ident => $body:expr) => {
        $crate::array::arithmetic::kernel::lane::for_integer!($kind, $lane => $body, _ => {
            type $lane = f64;
            $body
        })
    };
}

pub(super) use {for_integer, for_lane};
