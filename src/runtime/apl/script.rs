//! Runs a script: its statements, its user commands, and the `:Namespace` blocks around them.

use std::ops::Range;
use std::rc::Rc;

use smallvec::SmallVec;

use super::commands::UserCommand;
use super::execute::TextContext;
use super::lexicon::{AplKind, BracketShape};
use super::phrase::{AplPhrase, passage};
use super::words::{AplProgram, MAX_NESTING, too_deep};
use super::{namespace, settings};
use crate::array::{Class, Error, Result, Value, deeper};
use crate::eval::Machine;
use crate::front::driver::{NameKind, Previewer};
use crate::source::{Diagnostic, Location};

/// A statement that is recognised by its first words, and that the table does not see.
pub(super) enum ScriptDirective {
    /// With the word that names it.
    Namespace(Option<usize>),
    EndNamespace,
    /// Marks a part of a script for an editor to fold.
    Section,
    Command(UserCommand),
}

impl ScriptDirective {
    pub fn of(program: &AplProgram, words: &Range<usize>) -> Option<ScriptDirective> {
        let kinds: SmallVec<[AplKind; 4]> =
            program.words[words.clone()].iter().take(4).map(|word| word.kind).collect();
        let keyword = || program.text(words.start + 1).to_ascii_lowercase();
        match kinds[..] {
            [AplKind::Close(BracketShape::Square), AplKind::Name, ..] => {
                UserCommand::named(&keyword()).map(ScriptDirective::Command)
            }
            [AplKind::Guard, AplKind::Name, ref rest @ ..] => match (&*keyword(), rest) {
                ("namespace", []) => Some(ScriptDirective::Namespace(None)),
                ("namespace", [AplKind::Name]) => {
                    Some(ScriptDirective::Namespace(Some(words.start + 2)))
                }
                ("endnamespace", []) => Some(ScriptDirective::EndNamespace),
                ("section" | "endsection", _) => Some(ScriptDirective::Section),
                _ => None,
            },
            _ => None,
        }
    }
}

/// The first `:Namespace` that is never ended. Fails if one is ended that was never begun.
pub(super) fn unended_namespace(
    program: &AplProgram,
    statements: &[Range<usize>],
) -> Result<Option<Range<usize>>, Diagnostic> {
    let mut open = Vec::new();
    for words in statements {
        let mistake = match ScriptDirective::of(program, words) {
            Some(ScriptDirective::Namespace(_)) if open.len() == MAX_NESTING => {
                too_deep("namespaces")
            }
            Some(ScriptDirective::Namespace(_)) => {
                open.push(words);
                continue;
            }
            Some(ScriptDirective::EndNamespace) if open.pop().is_none() => {
                Diagnostic::new("this ends no :Namespace")
            }
            _ => continue,
        };
        return Err(mistake.at(&program.source, program.span(words)));
    }
    Ok(open.first().copied().cloned())
}

/// Gives a previewer what running a line would parse.
pub(super) fn preview<'a>(
    program: &'a AplProgram,
    line: Range<usize>,
    previewer: &mut Previewer<AplPhrase<'a>>,
) {
    match ScriptDirective::of(program, &line) {
        None => previewer.line(passage(program, line, None)),
        Some(ScriptDirective::Command(UserCommand::Display)) => {
            previewer.line(passage(program, line.start + 2..line.end, None))
        }
        Some(ScriptDirective::Namespace(name)) => {
            if let Some(name) = name {
                previewer.define((NameKind::Variable, program.name(name).into(), Class::Data));
            }
            previewer.enter_namespace();
        }
        Some(ScriptDirective::EndNamespace) => previewer.leave_namespace(),
        Some(ScriptDirective::Command(_) | ScriptDirective::Section) => {}
    }
}

/// Runs each statement, and prints each result that is not shy. Gives the outermost namespaces that
/// the script makes.
pub(super) fn run(
    machine: &mut Machine,
    program: &Rc<AplProgram>,
    context: &TextContext,
) -> Result<Vec<Value>> {
    let statements = program.statements(program.everything());
    if let Some(words) = unended_namespace(program, &statements)? {
        let mistake = Diagnostic::new("this has no :EndNamespace");
        return Err(mistake.at(&program.source, program.span(&words)).into());
    }
    Script { program, statements: statements.into_iter() }.run_block(machine, context)
}

struct Script<'a> {
    program: &'a Rc<AplProgram>,
    statements: std::vec::IntoIter<Range<usize>>,
}

impl Script<'_> {
    /// Runs up to the end of the present namespace, or of the script.
    fn run_block(&mut self, machine: &mut Machine, context: &TextContext) -> Result<Vec<Value>> {
        let (program, mut spaces) = (self.program, Vec::new());
        while let Some(words) = self.statements.next() {
            match ScriptDirective::of(program, &words) {
                None => context.shown(machine, program, words)?,
                Some(ScriptDirective::Command(command)) => {
                    let place =
                        Location { source: program.source.clone(), span: program.span(&words) };
                    let outcome =
                        command.run(machine, context, program, words.start + 2..words.end);
                    outcome.map_err(|error: Error| error.at(place))?;
                }
                Some(ScriptDirective::Namespace(name)) => {
                    spaces.push(deeper(|| self.namespace(machine, context, name))?)
                }
                Some(ScriptDirective::EndNamespace) => break,
                Some(ScriptDirective::Section) => {}
            }
        }
        Ok(spaces)
    }

    /// A namespace keeps the settings that its script assigns, and they go no further.
    fn namespace(
        &mut self,
        machine: &mut Machine,
        outer: &TextContext,
        name: Option<usize>,
    ) -> Result<Value> {
        let parent = namespace::current(machine, &outer.environment, &outer.frame());
        let space = namespace::create(machine, parent.clone());
        if let Some(name) = name.map(|word| self.program.name(word)) {
            namespace::set_name(machine, &space, &name)?;
            namespace::set(machine, &parent, &name, space.clone())?;
        }
        let (inside, before) =
            (outer.inside(machine, namespace::of(&space)?), settings::current(machine)?);
        let outcome = self.run_block(machine, &inside);
        let own = settings::current(machine)?;
        settings::apply(machine, &before)?;
        outcome?;
        namespace::complete(machine, &space, own, &before)?;
        Ok(space)
    }
}
