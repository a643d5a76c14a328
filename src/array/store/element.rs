//! The types that a store can hold, and how a few of each lie in sixteen bytes.

use std::convert::Infallible;
use std::fmt::Debug;

use super::Store;
use crate::array::{Data, Value};

pub(crate) trait Element: Clone {
    /// One vector register's worth. The first lane says how many of the others are elements, and
    /// the lanes after those may hold anything.
    type Lanes: Copy + Debug;
    /// The most elements that fit in lanes.
    const INLINE: usize;

    /// Lanes that hold `length` zeros, if that many fit.
    fn lanes(length: usize) -> Option<Self::Lanes>;
    fn length(lanes: &Self::Lanes) -> usize;
    fn set_length(lanes: &mut Self::Lanes, length: usize);
    /// All the lanes but the first.
    fn slots(lanes: &Self::Lanes) -> &[Self];
    fn slots_mut(lanes: &mut Self::Lanes) -> &mut [Self];

    fn stored(items: Store<Self>) -> Data;
    /// The store in data that is known to be of this type.
    fn store_in(data: &Data) -> &Store<Self>;
    fn store_in_mut(data: &mut Data) -> &mut Store<Self>;
}

macro_rules! located {
    ($kind:ident) => {
        #[inline(always)]
        fn stored(items: Store<Self>) -> Data {
            Data::$kind(items)
        }

        #[inline(always)]
        fn store_in(data: &Data) -> &Store<Self> {
            let Data::$kind(store) = data else { unreachable!("the kind is known") };
            store
        }

        #[inline(always)]
        fn store_in_mut(data: &mut Data) -> &mut Store<Self> {
            let Data::$kind(store) = data else { unreachable!("the kind is known") };
            store
        }
    };
}

macro_rules! numbers {
    ($($type:ty: $kind:ident),*) => {$(
        impl Element for $type {
            type Lanes = [$type; 16 / size_of::<$type>()];
            const INLINE: usize = 16 / size_of::<$type>() - 1;

            #[inline(always)]
            fn lanes(length: usize) -> Option<Self::Lanes> {
                let mut lanes = Self::Lanes::default();
                Self::set_length(&mut lanes, length);
                (length <= Self::INLINE).then_some(lanes)
            }

            #[inline(always)]
            fn length(lanes: &Self::Lanes) -> usize {
                usize::from(lanes[0].to_le_bytes()[0]) & Self::INLINE
            }

            #[inline(always)]
            fn set_length(lanes: &mut Self::Lanes, length: usize) {
                let mut bytes = [0; size_of::<$type>()];
                bytes[0] = length as u8;
                lanes[0] = <$type>::from_le_bytes(bytes);
            }

            #[inline(always)]
            fn slots(lanes: &Self::Lanes) -> &[Self] {
                &lanes[1..]
            }

            #[inline(always)]
            fn slots_mut(lanes: &mut Self::Lanes) -> &mut [Self] {
                &mut lanes[1..]
            }

            located!($kind);
        }
    )*};
}

numbers!(i8: I8, i16: I16, i32: I32, i64: I64, f64: F64, u8: C8, u32: C32);

/// Not even one value fits beside a length.
impl Element for Value {
    type Lanes = Infallible;
    const INLINE: usize = 0;

    #[inline(always)]
    fn lanes(_: usize) -> Option<Infallible> {
        None
    }

    fn length(lanes: &Infallible) -> usize {
        match *lanes {}
    }

    fn set_length(lanes: &mut Infallible, _: usize) {
        match *lanes {}
    }

    fn slots(lanes: &Infallible) -> &[Value] {
        match *lanes {}
    }

    fn slots_mut(lanes: &mut Infallible) -> &mut [Value] {
        match *lanes {}
    }

    located!(Boxed);
}
