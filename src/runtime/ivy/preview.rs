//! Hands the entries of a program to the driver's previewer.

use std::rc::Rc;

use super::classify::IvyPhrase;
use super::ops::{UserOp, Valence};
use super::reader::{self, EntryForm, EntryReader, InputEntry};
use super::vocabulary::IvyLexicon;
use super::workspace::{InScope, Workspace};
use crate::array::Class;
use crate::dialect::{Hints, Preview};
use crate::eval::Machine;
use crate::front::driver::{BlockInput, NameKind, Passage, Previewer};
use crate::source::{Diagnostic, Location, Source};

pub(super) fn preview(machine: &Machine, source: &Rc<Source>, hints: &Hints) -> Preview {
    let workspace = Workspace::of(machine);
    let vocabulary = &*workspace.vocabulary;
    let (entries, unread) = entries(vocabulary, source, workspace.settings.input_base);
    let mut names = InScope(machine, |_: &str| false);
    let mut previewer = Previewer::new(&mut names, hints);
    let phrases =
        |words| reader::statements(words).map(|words| IvyPhrase { vocabulary, source, words });
    for (InputEntry { span, form }, base) in &entries {
        let (header, body) = match form {
            EntryForm::Statements(words) => {
                phrases(words).for_each(|phrase| previewer.line(Passage::of(vec![phrase])));
                continue;
            }
            EntryForm::Definition { header, body } => (header, body),
            EntryForm::Deletion { header } => (header, &None),
            EntryForm::Command(_) => continue,
        };
        let text = Location { source: source.clone(), span: *span };
        let op = match UserOp::new(vocabulary, text, header, body.clone(), *base) {
            Ok(op) => op,
            Err(error) => {
                previewer.refuse(error);
                continue;
            }
        };
        let kind = if op.valence == Valence::Unary { NameKind::Monadic } else { NameKind::Dyadic };
        if matches!(form, EntryForm::Deletion { .. }) {
            previewer.define((kind, op.name.to_string(), Class::Unset));
            continue;
        }
        let parameters = op.parameters.names().map(|name| BlockInput::certain(name, Class::Data));
        let statements = phrases(body.as_deref().unwrap_or_default()).collect();
        let body = Passage { parameters: parameters.collect(), ..Passage::of(statements) };
        previewer.define((NameKind::Variable, op.name.to_string(), Class::Unset));
        previewer.function(kind, &op.name, body);
    }
    unread.into_iter().for_each(|error| previewer.refuse(error));
    previewer.finish()
}

/// Each entry with the input base that it is read in, and what kept the rest from being read.
fn entries(
    vocabulary: &IvyLexicon,
    source: &Rc<Source>,
    mut base: u32,
) -> (Vec<(InputEntry, u32)>, Option<Diagnostic>) {
    let (mut reader, mut entries) = (EntryReader::new(source.clone()), Vec::new());
    loop {
        match reader.next(vocabulary, base) {
            Ok(Some(entry)) => {
                if let EntryForm::Command(span) = entry.form {
                    base = input_base(source.slice(span)).unwrap_or(base);
                }
                entries.push((entry, base));
            }
            end => return (entries, end.err()),
        }
    }
}

fn input_base(command: &str) -> Option<u32> {
    let mut words = command.split_whitespace();
    words.next().filter(|name| ["base", "ibase"].contains(name))?;
    words.next()?.parse().ok().filter(|base| matches!(base, 0 | 2..=16))
}
