//! The vocabulary: the operations that a manifest may give to its spellings.

pub(crate) mod adapters;
mod functions;
mod modifiers;
pub(crate) mod services;
pub(crate) mod vocabulary;
