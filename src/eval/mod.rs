//! The one machine that runs every dialect.
//!
//! Lowering produces a [`Core`] of expressions. `compile` turns that into flat register code, with
//! every variable resolved to a [`Place`], and `runner` executes it. Only a call recurses natively,
//! on a stack that grows.

mod answer;
mod block;
mod call;
mod callee;
mod chains;
mod code;
mod collect;
pub(crate) mod combinator;
mod compile;
mod core;
mod depth;
mod derived;
mod fold_constants;
mod follow;
mod frame;
mod function;
mod fuse;
mod host;
mod liveness;
mod machine;
mod pattern;
mod primitive;
mod runner;
mod scope;
mod statement;

pub(crate) use self::core::{
    BlockDefinition, BlockId, BlockKind, Core, Direction, Expr, ExprId, Label, Operation, Place,
    Truth,
};
pub(crate) use block::Block;
pub(crate) use frame::Frame;
pub(crate) use function::{Closure, Derived, Native};
pub(crate) use host::{Host, Permissions, is_running_command, restore_terminal};
pub(crate) use machine::Machine;
pub(crate) use pattern::{Pattern, PatternStep};
pub(crate) use primitive::{Argument, Idiom, Known, Moves, Primitive, RangeCheck};
pub(crate) use scope::{FieldName, Fields, Namespace, Scope};
pub(crate) use statement::{Lazy, Lowered, Statement};
