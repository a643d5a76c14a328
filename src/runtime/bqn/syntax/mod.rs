//! From text to a compiled block: cut tokens, reduce each statement by the table, resolve names,
//! and lower. Whatever the specification rejects before running is rejected here.

mod assignment;
mod block;
mod expression;
mod header;
mod literal;
mod scopes;
mod target;
mod tokens;
mod view;

use std::rc::Rc;

pub(super) use tokens::{BqnLexicon, Tokens, normalized};
pub(super) use view::ACTIONS;

use super::environment::Environment;
use crate::eval::{Block, Core};
use crate::source::{Diagnostic, Source};
use expression::Compilation;
use scopes::Scopes;
use view::ParsedProgram;

/// Compiles a program, whose top-level names join those that the environment keeps, if it does.
/// Gives `None` if the text has no statement.
pub(super) fn compile(
    environment: &Environment,
    source: &Rc<Source>,
) -> Result<Option<Rc<Block>>, Diagnostic> {
    let tokens = environment.tokens(source)?;
    if tokens.statements.is_empty() {
        return Ok(None);
    }
    let parsed = ParsedProgram::new(&environment.vocabulary.dialect, source, tokens)?;
    let scopes = Scopes::resolve(&parsed, environment.memory.as_deref())?;
    let mut core = Core::new(source.clone());
    let program = Compilation::new(&scopes, environment).program(&parsed, &mut core)?;
    if let Some(memory) = &environment.memory {
        scopes.remember(&parsed, memory);
    }
    drop((parsed, scopes));
    Ok(Some(core.into_block(program)))
}
