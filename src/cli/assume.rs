//! `--assume`, which tells a command the class of a name, and the notes that go with it.

use std::rc::Rc;

use super::language::Language;
use super::outcome::complain;
use crate::array::Class;
use crate::dialect::{CLASS_WORDS, Hints, Reading};
use crate::reduce::Order;
use crate::source::{Source, composed};

#[derive(clap::Args)]
pub(super) struct Assumptions {
    /// The class of a name that the program does not define: data, function, adverb or conjunction
    #[arg(long, value_name = "NAME=CLASS", value_parser = name_and_class)]
    assume: Vec<(String, Class)>,
}

impl Assumptions {
    pub(super) fn hints(&self) -> Hints {
        Hints { stated: self.assume.clone(), ..Hints::default() }
    }

    /// What each language makes of the source, and the notes to be shown below the drawings.
    pub(super) fn read<'a>(
        &self,
        languages: &'a [Language],
        source: &'a Rc<Source>,
        order: Option<Order>,
    ) -> (Vec<Reading<'a>>, SideNotes) {
        let hints = self.hints();
        let (mut readings, mut notes, mut heeded) = (Vec::new(), Vec::new(), Vec::new());
        for language in languages {
            let mut preview = language.preview(source, &hints);
            heeded.append(&mut preview.heeded);
            let reading = Reading::of(language.table(), source, preview, order)
                .advised_by(language.dialect());
            notes.extend(reading.assumptions().map(|note| match languages {
                [_] => format!("note: {note}"),
                _ => format!("note: in {}, {note}", language.name),
            }));
            readings.push(reading);
        }
        if !notes.is_empty() {
            notes.push("help: `--assume NAME=CLASS` states the class of a name".into());
        }
        let idle = self.assume.iter().filter(|(name, _)| !heeded.contains(name));
        notes.extend(idle.map(|(name, _)| {
            format!("warning: `--assume` has no effect on `{name}`, whose class is not in doubt")
        }));
        (readings, SideNotes(notes))
    }
}

/// Lines for standard error, where they do not disturb a program that reads the trees.
pub(super) struct SideNotes(Vec<String>);

impl SideNotes {
    /// The notes on several texts, each once. A warning stays only if it holds for them all.
    pub(super) fn merged(all: Vec<SideNotes>) -> SideNotes {
        let mut merged: Vec<String> = Vec::new();
        for note in all.iter().flat_map(|notes| &notes.0) {
            let holds =
                !note.starts_with("warning") || all.iter().all(|notes| notes.0.contains(note));
            merged.extend((holds && !merged.contains(note)).then(|| note.clone()));
        }
        merged.sort_by_key(|note| !note.starts_with("note"));
        SideNotes(merged)
    }

    pub(super) fn show(self) {
        self.0.into_iter().for_each(complain);
    }
}

fn name_and_class(text: &str) -> Result<(String, Class), String> {
    let words = CLASS_WORDS.map(|(_, word, _)| word).join(", ");
    let stated = text.rsplit_once('=').filter(|(name, _)| !name.is_empty());
    let (name, word) = stated.ok_or(format!("write a name, `=`, and one of: {words}"))?;
    let class = CLASS_WORDS.iter().find(|(_, own, _)| *own == word);
    let (class, ..) = class.ok_or(format!("the class is one of: {words}"))?;
    Ok((composed(name).into_owned(), *class))
}
