//! The vocabulary: the operations that a manifest may give to its spellings.

pub(crate) mod adapters;
pub(crate) mod compose;
pub(crate) mod form;
mod functions;
pub(crate) mod inverse;
mod modifiers;
pub(crate) mod pairing;
pub(crate) mod scalar;
pub(crate) mod services;
pub(crate) mod vocabulary;
