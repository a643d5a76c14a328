//! How a runtime adds to that of dialects that are data, when a manifest can say nearly all.

use super::classify::Sentence;
use super::lexicon::TokenKind;
use super::lower::DeclaredLowerer;
use super::program::Program;
use crate::array::Result;
use crate::eval::Machine;
use crate::front::driver::Names;
use crate::front::lower::Lowering;
use crate::reduce::Token;
use crate::scan::Lexeme;
use crate::source::Diagnostic;
use crate::tree::NodeId;

/// Each method is a step on the way from text to code, and by default changes nothing.
pub(crate) trait Extension {
    /// What a kind of token that is the runtime's own is to be taken for.
    fn kind(&self, _name: &str) -> Option<TokenKind> {
        None
    }

    /// Moves the end of a lexeme, which a rule of this `kind` has matched.
    fn recut(&self, _text: &str, _kind: &str, lexeme: Lexeme) -> Lexeme {
        lexeme
    }

    /// May refuse a program that has been cut up, before any of it runs.
    fn check(&self, _program: &Program) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// Revises the tokens of a statement, each of which comes with the index of its word.
    fn reclassify(
        &self,
        _sentence: &Sentence,
        tokens: Vec<(Token, usize)>,
        _names: &mut dyn Names,
    ) -> Vec<(Token, usize)> {
        tokens
    }

    /// Lowers a node whose action is the runtime's own.
    fn intercept(&self, _lowerer: &mut DeclaredLowerer, _node: NodeId) -> Option<Lowering> {
        None
    }

    /// Runs once, before the first program of a session.
    fn begin(&self, _machine: &mut Machine) -> Result<()> {
        Ok(())
    }
}

/// That of a dialect that is only data.
impl Extension for () {}
