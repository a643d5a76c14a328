//! One line of a program: classified by what its names hold, and then reduced, lowered and run.

use std::rc::Rc;

use foldhash::HashSet;

use super::classify::Sentence;
use super::lower;
use super::program::{Program, Words};
use super::session::Session;
use crate::array::{Class, Result, Value};
use crate::eval::{Core, ExprId, Frame, Lazy, Lowered, Machine, Place};
use crate::source::Location;

/// Where a line stands, which decides what becomes of its value and its definitions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    TopLevel,
    Block,
    EvaluatedInBlock,
}

pub(super) struct Line {
    program: Rc<Program>,
    words: Words,
    setting: Setting,
}

impl Line {
    pub fn new(program: &Rc<Program>, words: Words, setting: Setting) -> Line {
        Line { program: program.clone(), words, setting }
    }

    pub fn location(&self) -> Location {
        let words = &self.program.words[self.words.clone()];
        Location {
            source: self.program.source.clone(),
            span: words[0].span.to(words[words.len() - 1].span),
        }
    }

    pub fn is_conditional(&self, machine: &mut Machine) -> Result<bool> {
        Ok(self.classify(machine, &mut Vec::new())?.is_conditional)
    }

    /// The line's value, unless it is a definition or its condition is false, and whether it has
    /// a condition.
    pub fn run(&self, machine: &mut Machine) -> Result<(Option<Value>, bool)> {
        let sentence = self.classify(machine, &mut Vec::new())?;
        let (core, root) = self.translate(machine, &sentence)?;
        let value = machine.evaluate(core, root, &mut Frame::new(None))?;
        Ok((value.present(), sentence.is_conditional))
    }

    /// Adds to `watched` the variables that decided the categories.
    fn classify(&self, machine: &mut Machine, watched: &mut Vec<Place>) -> Result<Sentence> {
        let language = machine.state::<Session>().language.clone();
        let is_in_block = self.setting != Setting::TopLevel;
        let mut seen = HashSet::default();
        let class = |name: &str| {
            if is_in_block && name == "y" {
                return Some(Class::Data);
            }
            if let place @ Place::Global(slot) = machine.global(name)
                && self.setting == Setting::Block
                && seen.insert(slot)
            {
                watched.push(place);
            }
            machine.global_value(name).map(Value::class)
        };
        Ok(language.classify(&self.program, self.words.clone(), is_in_block, class)?)
    }

    fn translate(&self, machine: &mut Machine, sentence: &Sentence) -> Result<(Core, ExprId)> {
        lower::line(machine, &self.program, sentence, self.setting)
    }
}

impl Lazy for Line {
    fn lower(&self, machine: &mut Machine, _: &Frame) -> Result<Lowered> {
        let mut watched = Vec::new();
        let sentence = self.classify(machine, &mut watched)?;
        let (core, root) = self.translate(machine, &sentence)?;
        Ok(Lowered { core, root, watched })
    }
}
