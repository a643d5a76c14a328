//! What several runtimes do alike, but that is no business of the evaluator or of a kernel.

pub(super) mod adapters;
pub(super) mod display;
pub(super) mod services;
