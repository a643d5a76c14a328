//! User-defined operators: their definitions, and how a call finds its code.
//!
//! A body is parsed at its first call, since that is when its names are bound. Callers load an op
//! from a hidden global, which holds a stub until the stub has compiled the op into its place.
//! Whatever may change a parse puts the stubs back.

use std::rc::Rc;

use foldhash::HashMap;

use super::classify::{ParsedPhrase, Valences};
use super::display;
use super::lower::{self, Parameters};
use super::vocabulary::{IvyKind, IvyLexicon, IvyWord};
use super::workspace::{CONSTANTS, Workspace};
use crate::array::{Class, Error, Result, Value};
use crate::eval::{Frame, Machine, Native, Place};
use crate::front::driver::NameKind;
use crate::reduce::Token;
use crate::source::{Diagnostic, Location, Source, Span, excerpt};

/// A name may have one op of each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Valence {
    Unary,
    Binary,
}

impl Valence {
    pub const BOTH: [Valence; 2] = [Valence::Unary, Valence::Binary];

    pub fn name(self) -> &'static str {
        match self {
            Valence::Unary => "unary",
            Valence::Binary => "binary",
        }
    }
}

/// The definition of an operator, whose body is parsed when it is called.
pub(super) struct UserOp {
    pub name: Rc<str>,
    pub valence: Valence,
    /// The definition as it was written.
    pub text: Location,
    pub parameters: Parameters,
    /// `None` for an op that is only declared.
    pub body: Option<Vec<IvyWord>>,
    /// The input base at the definition.
    pub base: u32,
}

impl UserOp {
    pub fn new(
        vocabulary: &IvyLexicon,
        text: Location,
        header: &[IvyWord],
        body: Option<Vec<IvyWord>>,
        base: u32,
    ) -> Result<UserOp, Diagnostic> {
        let source = &text.source;
        let error = |message: &str| Diagnostic::new(message).at(source, text.span);
        let position = name_position(header).ok_or_else(|| {
            error("this is not the header of an op")
                .help("write `op name right` or `op left name right`")
        })?;
        if body.as_ref().is_some_and(|body| body.iter().all(|word| word.kind == IvyKind::Separator))
        {
            return Err(error("this op has no body"));
        }
        let name: Rc<str> = header[position].name(source).into();
        let token = |(index, word): (usize, &IvyWord)| Token {
            span: word.span,
            class: match word.kind {
                IvyKind::Name if index == position => vocabulary.function,
                IvyKind::Name => vocabulary.array,
                _ => word.class,
            },
        };
        let tokens: Vec<Token> = header.iter().enumerate().map(token).collect();
        let tree = vocabulary.dialect.reduce(source, &tokens)?;
        let parameters = Parameters::new(
            vocabulary,
            source,
            &ParsedPhrase { notes: header, tokens, tree },
            &name,
        )?;
        let valence = if position == 0 { Valence::Unary } else { Valence::Binary };
        Ok(UserOp { name, valence, text, parameters, body, base })
    }

    pub fn source(&self) -> &Rc<Source> {
        &self.text.source
    }

    /// A definition of several lines ends with the blank line that closes it.
    pub fn definition(&self) -> String {
        let text = self.source().slice(self.text.span).trim_end();
        let first_word = self.body.as_ref().and_then(|body| body.first());
        let before_body = first_word.map(|word| Span { end: word.span.start, ..self.text.span });
        let is_long = before_body.is_some_and(|span| self.source().slice(span).contains('\n'));
        if is_long { format!("{text}\n") } else { text.to_owned() }
    }
}

/// The name of an op is the word before its right argument.
fn name_position(header: &[IvyWord]) -> Option<usize> {
    let mut depth = 0usize;
    let right = header.iter().rposition(|word| {
        match word.kind {
            IvyKind::Close => depth += 1,
            IvyKind::Open => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0
    })?;
    right.checked_sub(1).filter(|position| header[*position].kind == IvyKind::Name)
}

/// An op with its serial number, which keeps listings in order.
type Numbered = (usize, Rc<UserOp>);

/// All the ops of a session.
#[derive(Default)]
pub(super) struct Ops {
    by_name: HashMap<Rc<str>, [Option<Numbered>; 2]>,
    /// The functions that the host has given, each of which is an op of both valences.
    of_host: HashMap<String, Value>,
    definitions: usize,
    /// The globals that hold compiled ops, and the stubs that they held before.
    compiled: Vec<(Place, Value)>,
}

impl Ops {
    pub fn get(&self, name: &str, valence: Valence) -> Option<&Rc<UserOp>> {
        self.by_name.get(name)?[valence as usize].as_ref().map(|(_, op)| op)
    }

    pub fn has(&self, name: &str, valence: Valence) -> bool {
        self.get(name, valence).is_some() || self.of_host.contains_key(name)
    }

    pub fn valences(&self, name: &str) -> Valences {
        let [unary, binary] = Valence::BOTH.map(|valence| self.has(name, valence));
        Valences { unary, binary }
    }

    /// `Function` if there is an op of this kind and name.
    pub fn class(&self, kind: NameKind, name: &str) -> Class {
        match kind {
            NameKind::Monadic if self.has(name, Valence::Unary) => Class::Function,
            NameKind::Dyadic if self.has(name, Valence::Binary) => Class::Function,
            _ => Class::Unset,
        }
    }

    /// In the order of their definition.
    pub fn iter(&self) -> impl Iterator<Item = &UserOp> {
        let mut all: Vec<_> = self.by_name.values().flatten().flatten().collect();
        all.sort_by_key(|(serial, _)| *serial);
        all.into_iter().map(|(_, op)| &**op)
    }
}

pub(super) fn define(machine: &mut Machine, op: UserOp) -> Result<()> {
    let name = op.name.clone();
    if CONSTANTS.iter().any(|(constant, _)| **constant == *name) {
        return Err(Error::syntax(format!("{name} is a constant, and cannot be an op")));
    }
    match machine.global_value(&name) {
        None => {}
        // Setting a variable to 0 was once the way to free its name.
        Some(Value::Int(0)) => machine.set_global(&name, Value::Unset),
        Some(_) => {
            return Err(Error::syntax(format!(
                "{name} is a variable; `)clear {name}` frees the name"
            )));
        }
    }
    let ops = &mut Workspace::of_mut(machine).ops;
    let slot = &mut ops.by_name.entry(name).or_default()[op.valence as usize];
    ops.definitions += 1;
    *slot = Some((ops.definitions, Rc::new(op)));
    forget_compiled(machine);
    Ok(())
}

/// Gives a name a value from the host, whatever it was before. A function makes it an op.
pub(super) fn replace(machine: &mut Machine, name: &str, mut value: Value) {
    let ops = &mut Workspace::of_mut(machine).ops;
    ops.by_name.remove(name);
    ops.of_host.remove(name);
    if value.class() == Class::Function {
        ops.of_host.insert(name.to_owned(), value.take());
    }
    machine.set_global(name, value);
    forget_compiled(machine);
}

/// Says whether there was such an op.
pub(super) fn delete(machine: &mut Machine, name: &str, valence: Valence) -> bool {
    forget_compiled(machine);
    let both = Workspace::of_mut(machine).ops.by_name.get_mut(name);
    both.and_then(|both| both[valence as usize].take()).is_some()
}

/// Makes every op parse again at its next call.
pub(super) fn forget_compiled(machine: &mut Machine) {
    for (place, stub) in std::mem::take(&mut Workspace::of_mut(machine).ops.compiled) {
        machine.store(&mut Frame::new(None), place, stub);
    }
    machine.invalidate_statements();
}

/// The global from which to load an op. An op is compiled apart for calls whose result `is_shown`,
/// because those yield nothing if they end in an assignment.
pub(super) fn place(machine: &mut Machine, name: &str, valence: Valence, is_shown: bool) -> Place {
    let place = machine.global(&format!("{name} {} {is_shown}", valence.name()));
    let frame = &mut Frame::new(None);
    if !machine.is_set(frame, place) {
        let name = name.to_owned();
        let stub = Native::value("an op", move |machine, left, right| {
            let is_traced = Workspace::of(machine).settings.debug.trace;
            if is_traced {
                trace(machine, &name, left.as_ref(), &right)?;
            }
            let function = match machine.load(&Frame::new(None), place) {
                compiled @ Value::Closure(_) => compiled,
                stub => {
                    let compiled = compile(machine, &name, valence, is_shown)?;
                    if !is_traced {
                        machine.store(&mut Frame::new(None), place, compiled.clone());
                        Workspace::of_mut(machine).ops.compiled.push((place, stub));
                    }
                    compiled
                }
            };
            machine.call(&function, left, right)
        });
        machine.store(frame, place, stub);
    }
    place
}

fn compile(machine: &mut Machine, name: &str, valence: Valence, is_shown: bool) -> Result<Value> {
    match Workspace::of(machine).ops.get(name, valence).cloned() {
        Some(op) if op.body.is_some() => Ok(lower::op(machine, &op, is_shown)),
        None if let Some(function) = Workspace::of(machine).ops.of_host.get(name) => {
            Ok(function.clone())
        }
        _ => Err(Error::undefined(format!("the {} op {name} is not defined", valence.name()))),
    }
}

fn trace(machine: &mut Machine, name: &str, left: Option<&Value>, right: &Value) -> Result<()> {
    let brief = |value| Ok::<_, Error>(format!("({})", excerpt(&display::show(machine, value)?)));
    let left = left.map(brief).transpose()?.map_or(String::new(), |left| left + " ");
    let line = format!(
        "{}> {left}{name} {}\n",
        "| ".repeat(machine.depth().clamp(1, 40) - 1),
        brief(right)?
    );
    machine.host.write_to_errors(line.as_bytes())
}
