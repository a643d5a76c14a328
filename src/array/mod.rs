//! Values, their storage, and the kernels that every dialect's primitives are made of.

mod bits;
mod data;
mod error;
mod layout;
mod limits;
mod profile;
mod release;
mod shaped;
mod sharing;
mod store;
mod stride;
mod threads;
mod value;

pub(crate) use bits::Bits;
pub(crate) use data::{Data, Kind};
pub(crate) use error::{Error, ErrorKind, Result};
pub(crate) use layout::Layout;
pub(crate) use limits::{
    DEFAULT_MEMORY_LIMIT, StackRoom, check_size, deeper, element_count, interrupt, poll,
    set_memory_limit, take_interrupt, watch_memory,
};
pub(crate) use profile::{Agreement, ArrayModel, Fills, Profile};
pub(crate) use release::release;
pub(crate) use shaped::{Array, Shape, copy_shape};
pub(crate) use store::Store;
pub(crate) use value::{Class, Value};

pub(crate) mod arithmetic;

pub(crate) mod structure;
