//! What a name means outside the procedures and blocks: a global, or something of the prelude's.

use super::classify::{Sentence, SentenceNotes};
use super::lower;
use super::prelude::Prelude;
use super::program::Program;
use super::session::Surroundings;
use crate::array::{Class, Result, Value};
use crate::eval::{Core, ExprId, Machine, Place};
use crate::front::driver::{NameKind, Names, Parsed, Runnable, RunningProgram};

/// Starts the name of each global that the runtime keeps for itself. No token is such a name.
pub(super) const HIDDEN: char = ' ';

/// The global that holds a sample of what the modifier of this name gives: data, or a function.
pub(super) fn sample_name(modifier: &str) -> String {
    format!("{HIDDEN}{modifier}")
}

/// The class of a name in a running program. `own` is its place, if a procedure has one for it.
pub(super) fn watch(
    running: &mut RunningProgram,
    program: &Program,
    own: Option<Place>,
    kind: NameKind,
    name: &str,
) -> Class {
    let prelude = Surroundings::of(running.machine).prelude.clone();
    let place = match (own, kind) {
        (Some(place), NameKind::Variable) => return running.watch(place),
        (Some(_), _) => return Class::Function,
        _ if program.is_prelude()
            && let Some(class) = prelude.class_inside(kind, name) =>
        {
            return class;
        }
        (None, NameKind::Variable) => running.machine.global(name),
        (None, _) => running.machine.global(&sample_name(name)),
    };
    or_prelude(running.watch(place), &prelude, kind, name)
}

fn or_prelude(class: Class, prelude: &Prelude, kind: NameKind, name: &str) -> Class {
    if class == Class::Unset { prelude.class_outside(kind, name) } else { class }
}

/// The names of a session, for a preview.
pub(super) struct SessionNames<'a>(pub &'a Machine);

impl Names for SessionNames<'_> {
    fn class_of(&mut self, kind: NameKind, name: &str) -> Class {
        let value = match kind {
            NameKind::Variable => self.0.global_value(name),
            _ => self.0.global_value(&sample_name(name)),
        };
        let class = value.map_or(Class::Unset, Value::class);
        or_prelude(class, &Surroundings::of(self.0).prelude, kind, name)
    }
}

impl Runnable for Sentence {
    fn look_up(&self, running: &mut RunningProgram, kind: NameKind, name: &str) -> Class {
        let own = self.locals.as_ref().and_then(|locals| locals.place(name));
        watch(running, &self.program, own, kind, name)
    }

    fn lower(
        &self,
        parsed: &Parsed<SentenceNotes>,
        machine: &mut Machine,
        core: &mut Core,
    ) -> Result<ExprId> {
        Ok(lower::statement(self, parsed, (machine, core), false)?)
    }
}
