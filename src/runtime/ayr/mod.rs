//! ayr: an ASCII array language with trains like J's.
//!
//! Its manifest and its table say nearly all, to the runtime of dialects that are data. This adds to
//! that runtime the uses of the `colon`, two markers that cut other tokens short, and the input.

mod colon;
mod partial;
#[cfg(test)]
mod tests;

use crate::array::Result;
use crate::dialect::profile::Leeway;
use crate::dialect::{Action, Interpreter, Runtime, glossary};
use crate::display::Notation;
use crate::eval::Machine;
use crate::front::declared::{self, DeclaredLowerer, Extension, Program, Sentence, TokenKind};
use crate::front::driver::Names;
use crate::front::lower::Lowering;
use crate::primitive::arguments::empty;
use crate::reduce::{Token, TokenClass};
use crate::scan::Lexeme;
use crate::source::{Diagnostic, Source, Span};
use crate::tree::NodeId;

pub(crate) static RUNTIME: Runtime = Runtime {
    kinds: &[
        "blank",
        "comment",
        "break",
        "number",
        "string",
        "name",
        "colon",
        "bracket",
        "primitive",
    ],
    actions: &[
        ("dyad", Action::LeftArgument),
        ("cap", Action::Conjoin),
        ("partial", Action::Partial),
        ("define", Action::Assign),
        ("then", Action::RightSide),
        ("if", Action::Guard),
        ("block", Action::Procedure),
        ("", Action::Items),
    ],
    extends_data: true,
    primitives: || glossary::entries("ayr").iter().map(|entry| &entry.about).collect(),
    glossary: crate::dialect::all_primitives,
    mistakes: |dialect| declared::mistakes(dialect, &Ayr),
    leeway: &[
        Leeway::any("finite"),
        Leeway::any("tolerance"),
        Leeway::only("origin", "0 or 1", |profile| matches!(profile.origin, 0 | 1)),
    ],
    start: |dialect, host| {
        let mut session = declared::start(dialect, host, &Ayr)?;
        session.machine().set_global(INPUT, empty());
        Ok(session)
    },
};

const INPUT: &str = "I";
const LINE_BREAK: &str = "NL.";
const COMMENT: &str = "DS.";

/// Has a session of this dialect print `-1`, `Infinity` and `1e+21`, which do not read back as ayr.
pub(crate) fn print_conventionally(session: &mut dyn Interpreter) {
    let notation = &mut declared::style(session.machine()).notation;
    let (infinity, exponent_plus, plain) = ("Infinity".into(), "+".into(), notation.plain.clone());
    *notation = Notation { infinity, exponent_plus, plain, ..Notation::CONVENTIONAL };
}

/// What ayr adds to the runtime of dialects that are data.
struct Ayr;

impl Extension for Ayr {
    fn kind(&self, name: &str) -> Option<TokenKind> {
        match name {
            "comment" => Some(TokenKind::Blank),
            "colon" => Some(TokenKind::Mark),
            _ => None,
        }
    }

    /// A comment runs to the next line break of either sort. A marker may be glued to a name, as in
    /// `yNL.`, and then the name has swallowed its letters.
    fn recut(&self, text: &str, kind: &str, lexeme: Lexeme) -> Lexeme {
        let (start, end) = (lexeme.span.start as usize, lexeme.span.end as usize);
        let is_at =
            |place: usize, marker: &str| text.as_bytes()[place..].starts_with(marker.as_bytes());
        let end = match (kind, end.saturating_sub(2)) {
            ("comment", _) => (end..text.len())
                .find(|place| is_at(*place, "\n") || is_at(*place, LINE_BREAK))
                .unwrap_or(text.len()),
            ("name", cut) if cut > start && (is_at(cut, LINE_BREAK) || is_at(cut, COMMENT)) => cut,
            _ => end,
        };
        Lexeme { span: Span::new(start, end), ..lexeme }
    }

    /// A brace alone is a function, so one too many is refused before anything runs.
    fn check(&self, program: &Program) -> Result<(), Diagnostic> {
        let Some(word) = program.unpaired_procedure_bracket() else {
            return Ok(());
        };
        let is_opener = matches!(program.words[word].bracket, Some(TokenClass::Open(_)));
        let fault = if is_opener { "is not closed" } else { "closes no block" };
        let error = Diagnostic::new(format!("this `{}` {fault}", program.text(word)));
        let error = error.at(&program.source, program.words[word].lexeme.span);
        Err(error.note("two increments or decrements in a row need a blank: `{ {5`"))
    }

    fn reclassify(
        &self,
        sentence: &Sentence,
        tokens: Vec<(Token, usize)>,
        names: &mut dyn Names,
    ) -> Vec<(Token, usize)> {
        colon::tell_apart(sentence, tokens, names)
    }

    fn intercept(&self, lowerer: &mut DeclaredLowerer, node: NodeId) -> Option<Lowering> {
        let (_, train) = lowerer.syntax.bond(node, Action::Partial)?;
        Some(partial::chain(lowerer, train))
    }

    /// The program's arguments are ayr code, whose value is the input.
    fn begin(&self, machine: &mut Machine) -> Result<()> {
        if !machine.host.arguments.is_empty() {
            let code = Source::new("<input>", machine.host.arguments.join(" "));
            let input = (machine.execute)(machine, code)?;
            machine.set_global(INPUT, input);
        }
        Ok(())
    }
}
