//! The one way from a statement's text to its tree, whether the tree is to be drawn or run.
//!
//! A runtime cuts a program into statements, and implements [`Unparsed`] for them: how the words
//! are classified, given the classes of names, and what a statement defines. The rest is here.
//!
//! | to | use |
//! |---|---|
//! | get one tree | [`parse`] |
//! | run a statement now | [`run`] |
//! | run it many times, and parse it again only when a name changes class | [`defer`] |
//! | classify a program without running it | [`Previewer`] |
//! | learn which trees ran | [`Journal`] |

mod journal;
mod names;
mod neighbours;
mod previewer;
mod running;

use std::rc::Rc;

pub(crate) use journal::{Journal, observed, report};
pub(crate) use names::{NameKind, Names};
pub(crate) use neighbours::{KnownNeighbours, Neighbours};
pub(crate) use previewer::{BlockInput, Passage, Previewer};
pub(crate) use running::{Runnable, RunningProgram, Translate, defer, run};

use super::lower::Syntax;
use crate::array::Class;
use crate::dialect::Dialect;
use crate::reduce::{Failure, Token, reduce};
use crate::source::{Diagnostic, Source};
use crate::tree::Tree;

/// Each round of [`Unparsed::revise`] settles the names that depend only on those settled before.
const MAX_ROUNDS: usize = 8;

/// A statement that has been cut out of a program, and whose words have no categories yet.
///
/// A block inside it may be only its two brackets. Its statements are then classified when they
/// run, and [`Unparsed::blocks`] lists them for a preview.
pub(crate) trait Unparsed: Sized {
    /// What classifying finds out besides the tokens, and lowering needs.
    type Notes;

    fn dialect(&self) -> &Dialect;

    fn source(&self) -> &Rc<Source>;

    /// Gives each word its category. It must learn about names from `names` alone, since a preview
    /// has no values, and may try other answers.
    fn classify(&self, names: &mut impl Names) -> Result<(Vec<Token>, Self::Notes), Diagnostic>;

    /// For a statement that uses a name that it assigns: corrects the tokens in the light of a
    /// tree, which may be in pieces, and says whether any changed.
    fn revise(&self, _tokens: &mut [Token], _notes: &mut Self::Notes, _tree: &Tree) -> bool {
        false
    }

    /// The names that later statements will find defined.
    fn defines(&self, _parsed: &Parsed<Self::Notes>) -> Vec<Definition> {
        Vec::new()
    }

    /// The insides of its outermost blocks. `parsed` is absent if the statement does not parse.
    fn blocks(&self, _parsed: Option<&Parsed<Self::Notes>>) -> Vec<Passage<Self>> {
        Vec::new()
    }

    /// The operands that it gives to modifiers that it names, so that a preview of their blocks
    /// need not guess. Each is the modifier's name, and a parameter of that modifier's block.
    fn operands(&self, _parsed: &Parsed<Self::Notes>) -> Vec<(String, BlockInput)> {
        Vec::new()
    }

    /// What surrounds it, if it is drawn as a part of a larger tree.
    fn neighbours(&self) -> Option<Neighbours<'_>> {
        None
    }
}

/// A name, with the class that a statement gives it.
pub(crate) type Definition = (NameKind, String, Class);

/// A statement that has been through the table.
pub(crate) struct Parsed<Notes> {
    pub tokens: Vec<Token>,
    pub notes: Notes,
    pub tree: Tree,
}

impl<Notes> Parsed<Notes> {
    pub fn syntax<'a>(&'a self, statement: &'a impl Unparsed) -> Syntax<'a> {
        Syntax::new(statement.dialect(), &self.tree, statement.source())
    }
}

/// Why a statement has no tree.
enum Refusal {
    Unclassified(Diagnostic),
    /// The table left pieces, or an error category. Saying so is left to whoever needs it said.
    Unreduced(Vec<Token>, Result<Tree, Failure>),
}

/// The tree of a statement that is to run.
pub(crate) fn parse<S: Unparsed>(
    statement: &S,
    names: &mut impl Names,
) -> Result<Parsed<S::Notes>, Diagnostic> {
    let (table, source) = (statement.dialect().table(), statement.source());
    let parsed = attempt(statement, names).map_err(|refusal| match refusal {
        Refusal::Unclassified(error) => error,
        Refusal::Unreduced(_, Err(failure)) => failure.diagnostic(table, source),
        Refusal::Unreduced(_, Ok(tree)) => {
            tree.error(table, source).expect("a whole tree is refused only for its error")
        }
    })?;
    if let Some(neighbours) = statement.neighbours() {
        neighbours.check(parsed.syntax(statement), &parsed.tokens)?;
    }
    Ok(parsed)
}

fn attempt<S: Unparsed>(
    statement: &S,
    names: &mut impl Names,
) -> Result<Parsed<S::Notes>, Refusal> {
    let table = statement.dialect().table();
    let (mut tokens, mut notes) = statement.classify(names).map_err(Refusal::Unclassified)?;
    let mut rounds = 1..MAX_ROUNDS;
    let outcome = loop {
        let outcome = reduce(table, &tokens, table.order());
        let tree = outcome.as_ref().unwrap_or_else(|failure| &failure.forest);
        if rounds.next().is_none() || !statement.revise(&mut tokens, &mut notes, tree) {
            break outcome;
        }
    };
    match outcome {
        Ok(tree) if tree.error_node(table).is_none() => Ok(Parsed { tokens, notes, tree }),
        outcome => Err(Refusal::Unreduced(tokens, outcome)),
    }
}
