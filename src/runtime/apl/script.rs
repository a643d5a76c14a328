//! Runs a script: its statements, its user commands, and the `:Namespace` blocks around them.

use std::ops::Range;
use std::rc::Rc;

use smallvec::SmallVec;

use super::commands::Command;
use super::execute::Context;
use super::lexicon::{Bracket, Kind};
use super::phrase::{Phrase, passage};
use super::words::{MAX_NESTING, Program, too_deep};
use super::{namespace, settings};
use crate::array::{Class, Error, Result, Value, deeper};
use crate::eval::Machine;
use crate::front::driver::{NameKind, Previewer};
use crate::source::{Diagnostic, Location};

/// A statement that is recognised by its first words, and that the table does not see.
pub(super) enum Directive {
    /// With the word that names it.
    Namespace(Option<usize>),
    EndNamespace,
    /// Marks a part of a script for an editor to fold.
    Section,
    Command(Command),
}

impl Directive {
    pub fn of(program: &Program, words: &Range<usize>) -> Option<Directive> {
        let kinds: SmallVec<[Kind; 4]> =
            program.words[words.clone()].iter().take(4).map(|word| word.kind).collect();
        let keyword = || program.text(words.start + 1).to_ascii_lowercase();
        match kinds[..] {
            [Kind::Close(Bracket::Square), Kind::Name, ..] => {
                Command::named(&keyword()).map(Directive::Command)
            }
            [Kind::Guard, Kind::Name, ref rest @ ..] => match (&*keyword(), rest) {
                ("namespace", []) => Some(Directive::Namespace(None)),
                ("namespace", [Kind::Name]) => Some(Directive::Namespace(Some(words.start + 2))),
                ("endnamespace", []) => Some(Directive::EndNamespace),
                ("section" | "endsection", _) => Some(Directive::Section),
                _ => None,
            },
            _ => None,
        }
    }
}

/// The first `:Namespace` that is never ended. Fails if one is ended that was never begun.
pub(super) fn unended_namespace(
    program: &Program,
    statements: &[Range<usize>],
) -> Result<Option<Range<usize>>, Diagnostic> {
    let mut open = Vec::new();
    for words in statements {
        let mistake = match Directive::of(program, words) {
            Some(Directive::Namespace(_)) if open.len() == MAX_NESTING => too_deep("namespaces"),
            Some(Directive::Namespace(_)) => {
                open.push(words);
                continue;
            }
            Some(Directive::EndNamespace) if open.pop().is_none() => {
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
    program: &'a Program,
    line: Range<usize>,
    previewer: &mut Previewer<Phrase<'a>>,
) {
    match Directive::of(program, &line) {
        None => previewer.line(passage(program, line, None)),
        Some(Directive::Command(Command::Display)) => {
            previewer.line(passage(program, line.start + 2..line.end, None))
        }
        Some(Directive::Namespace(name)) => {
            if let Some(name) = name {
                previewer.define((NameKind::Variable, program.name(name).into(), Class::Data));
            }
            previewer.enter_namespace();
        }
        Some(Directive::EndNamespace) => previewer.leave_namespace(),
        Some(Directive::Command(_) | Directive::Section) => {}
    }
}

/// Runs each statement, and prints each result that is not shy. Gives the outermost namespaces that
/// the script makes.
pub(super) fn run(
    machine: &mut Machine,
    program: &Rc<Program>,
    context: &Context,
) -> Result<Vec<Value>> {
    let statements = program.statements(program.everything());
    if let Some(words) = unended_namespace(program, &statements)? {
        let mistake = Diagnostic::new("this has no :EndNamespace");
        return Err(mistake.at(&program.source, program.span(&words)).into());
    }
    Script { program, statements: statements.into_iter() }.run_block(machine, context)
}

struct Script<'a> {
    program: &'a Rc<Program>,
    statements: std::vec::IntoIter<Range<usize>>,
}

impl Script<'_> {
    /// Runs up to the end of the present namespace, or of the script.
    fn run_block(&mut self, machine: &mut Machine, context: &Context) -> Result<Vec<Value>> {
        let (program, mut spaces) = (self.program, Vec::new());
        while let Some(words) = self.statements.next() {
            match Directive::of(program, &words) {
                None => context.shown(machine, program, words)?,
                Some(Directive::Command(command)) => {
                    let place =
                        Location { source: program.source.clone(), span: program.span(&words) };
                    let outcome =
                        command.run(machine, context, program, words.start + 2..words.end);
                    outcome.map_err(|error: Error| error.at(place))?;
                }
                Some(Directive::Namespace(name)) => {
                    spaces.push(deeper(|| self.namespace(machine, context, name))?)
                }
                Some(Directive::EndNamespace) => break,
                Some(Directive::Section) => {}
            }
        }
        Ok(spaces)
    }

    /// A namespace keeps the settings that its script assigns, and they go no further.
    fn namespace(
        &mut self,
        machine: &mut Machine,
        outer: &Context,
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
