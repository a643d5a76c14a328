//! The user commands: `]box`, which chooses how results are shown, and `]display`.

use std::ops::Range;
use std::rc::Rc;

use super::display::{self, Boxing, Trains};
use super::execute::TextContext;
use super::session::AplState;
use super::words::AplProgram;
use crate::array::{Error, Result};
use crate::eval::Machine;
use crate::source::excerpt;

#[derive(Clone, Copy)]
pub(super) enum UserCommand {
    Box,
    Display,
    /// Precedes a dfn of several lines, which here needs no such warning.
    Input,
}

type BoxingChange = fn(&mut Boxing);

/// Each word that `]box` takes, and what it does. Those before an `=` are alternatives.
const BOX_WORDS: [(&str, BoxingChange); 9] = [
    ("ON", |boxing| boxing.is_on = true),
    ("OFF", |boxing| boxing.is_on = false),
    ("-style=min", |boxing| boxing.marks_types = false),
    ("-style=max", |boxing| boxing.marks_types = true),
    ("-trains=tree", |boxing| boxing.trains = Trains::Tree),
    ("-trains=box", |boxing| boxing.trains = Trains::Boxes),
    ("-trains=parens", |boxing| boxing.trains = Trains::Text),
    ("-fns=on", |boxing| boxing.is_on_in_dfns = true),
    ("-fns=off", |boxing| boxing.is_on_in_dfns = false),
];

impl UserCommand {
    pub fn named(name: &str) -> Option<UserCommand> {
        match &*name.to_ascii_lowercase() {
            "box" | "boxing" => Some(UserCommand::Box),
            "display" => Some(UserCommand::Display),
            "dinput" => Some(UserCommand::Input),
            _ => None,
        }
    }

    /// `words` are those after its name.
    pub fn run(
        self,
        machine: &mut Machine,
        context: &TextContext,
        program: &Rc<AplProgram>,
        words: Range<usize>,
    ) -> Result<()> {
        match self {
            UserCommand::Box if words.is_empty() => {
                let state = word_for(machine.state::<AplState>().boxing, "ON");
                machine.host.print_line(&format!("Is {state}"))
            }
            UserCommand::Box => set_boxing(machine, program.source.slice(program.span(&words))),
            UserCommand::Display if words.is_empty() => {
                Err(Error::syntax("]display needs an array to draw"))
            }
            UserCommand::Display => {
                let value = context.value(machine, program, words)?;
                display::diagram(machine, &value)?
                    .iter()
                    .try_for_each(|line| machine.host.print_line(line))
            }
            UserCommand::Input if words.is_empty() => Ok(()),
            UserCommand::Input => context.shown(machine, program, words),
        }
    }
}

/// Reports what each thing that it changes was before.
fn set_boxing(machine: &mut Machine, words: &str) -> Result<()> {
    let before = machine.state::<AplState>().boxing;
    let (mut boxing, mut report) = (before, String::from("Was"));
    for word in words.split_whitespace() {
        let Some((word, change)) = BOX_WORDS.iter().find(|(own, _)| own.eq_ignore_ascii_case(word))
        else {
            let known = BOX_WORDS.map(|(word, _)| word.to_ascii_lowercase()).join(" ");
            return Err(Error::domain(format!("]box has no {}; it takes {known}", excerpt(word))));
        };
        change(&mut boxing);
        report.extend([" ", word_for(before, word)]);
    }
    machine.state_mut::<AplState>().boxing = boxing;
    machine.host.print_line(&report)
}

/// Of the alternatives to `word`, the one that is in force.
fn word_for(boxing: Boxing, word: &str) -> &'static str {
    let subject = |word: &str| word.split_once('=').map(|(subject, _)| subject.to_owned());
    let holds = |change: &BoxingChange| {
        let mut changed = boxing;
        change(&mut changed);
        changed == boxing
    };
    let found =
        BOX_WORDS.iter().find(|(own, change)| subject(own) == subject(word) && holds(change));
    found.map_or("", |(word, _)| word)
}
