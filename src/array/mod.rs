//! Values, their storage, and the kernels that every dialect's primitives are made of.

#[macro_use]
mod data;

mod bits;
mod error;
mod header;
mod layout;
mod limits;
mod making;
mod profile;
mod release;
mod shaped;
mod sharing;
mod store;
mod stride;
mod tiny;
mod value;

pub(crate) use bits::Bits;
pub(crate) use data::{Data, Kind};
pub(crate) use error::{Error, ErrorKind, Result};
pub(crate) use header::{Header, Shape, copy_shape};
pub(crate) use layout::Layout;
pub(crate) use limits::{check_size, element_count, interrupt, poll, take_interrupt};
pub(crate) use profile::{Agreement, ArrayModel, Fills, Profile};
pub(crate) use release::release;
pub(crate) use shaped::Array;
pub(crate) use store::Store;
pub(crate) use value::{Class, Value};

pub(crate) use crate::resources::memory::{set_limit as set_memory_limit, watch as watch_memory};
pub(crate) use crate::resources::stack::deeper;
use crate::resources::threads;

pub(crate) mod arithmetic;

pub(crate) mod structure;
