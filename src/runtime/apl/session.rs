//! What an APL session keeps besides its variables: settings, the last error, and whether the
//! result of the current line is to be shown.

use std::rc::Rc;

use foldhash::HashMap;

use super::display::Boxing;
use super::events::title_and_message;
use super::lexicon::AplLexicon;
use super::{namespace, settings};
use crate::array::{Class, Error, Result, Value};
use crate::eval::Machine;

/// What the machine keeps for this dialect.
pub(super) struct AplState {
    pub lexicon: Rc<AplLexicon>,
    /// The namespace `#`. Its members are the machine's globals.
    pub root: Value,
    pub null: Value,
    pub precision: usize,
    pub width: usize,
    pub boxing: Boxing,
    pub last_error: Option<Error>,
    /// The class of each name that a namespace has used for a function or an operator. It decides
    /// the parse where the namespace itself cannot be seen until the statement runs.
    pub operations: HashMap<String, Class>,
    /// The depth of the call that may give a shy result or none, if such a call is running.
    pub heard_depth: Option<usize>,
    pub result: Reply,
    /// Whether the `⍎` that is being called may give a function or an operator.
    pub accepts_operation: bool,
    /// How many uses of `⍎` are in progress.
    pub executions: usize,
    /// The settings to put back, for each call in progress that has its own.
    saved: Vec<Vec<Value>>,
}

/// How a statement ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reply {
    Shown,
    Shy,
    Absent,
}

impl AplState {
    pub fn new(lexicon: Rc<AplLexicon>) -> AplState {
        AplState {
            lexicon,
            root: namespace::named("#"),
            null: namespace::named("[Null]"),
            precision: 10,
            width: 80,

            boxing: Boxing::default(),
            last_error: None,
            operations: HashMap::default(),
            heard_depth: None,
            result: Reply::Shown,
            accepts_operation: false,
            executions: 0,

            saved: Vec::new(),
        }
    }
}

pub(super) fn lexicon(machine: &Machine) -> Rc<AplLexicon> {
    machine.state::<AplState>().lexicon.clone()
}

pub(super) fn name_operation(machine: &mut Machine, name: &str, class: Class) {
    if machine.state_mut::<AplState>().operations.insert(name.into(), class) != Some(class) {
        machine.invalidate_statements();
    }
}

/// Gives `value` as the result of a call at this depth, not to be shown if nothing else uses it.
pub(super) fn shy(machine: &mut Machine, depth: usize, value: Value) -> Value {
    let session = machine.state_mut::<AplState>();
    if session.heard_depth == Some(depth) {
        session.result = Reply::Shy;
    }
    value
}

/// Ends a call at this depth with no result, which is an error if anything would use one.
pub(super) fn no_result(machine: &mut Machine, depth: usize) -> Result<Value> {
    let session = machine.state_mut::<AplState>();
    if session.heard_depth != Some(depth) {
        return Err(missing_result());
    }
    session.result = Reply::Absent;
    Ok(Value::Int(0))
}

pub(super) fn missing_result() -> Error {
    Error::undefined("a result is needed, and there is none")
}

pub(super) fn save_settings(machine: &mut Machine) -> Result<()> {
    let values = settings::current(machine)?;
    machine.state_mut::<AplState>().saved.push(values);
    Ok(())
}

pub(super) fn restore_settings(machine: &mut Machine) -> Result<()> {
    let values = machine.state_mut::<AplState>().saved.pop().unwrap_or_default();
    settings::apply(machine, &values)
}

/// Tidies up after an error that nothing caught, and gives it its title.
pub(super) fn unwind(machine: &mut Machine, error: Error) -> Error {
    // An interruption passes the handlers that would have put the settings back.
    machine.state_mut::<AplState>().saved.truncate(1);
    if let Err(error) = restore_settings(machine) {
        return error;
    }
    if !error.is_catchable() {
        return error;
    }
    machine.state_mut::<AplState>().last_error = Some(error.clone());
    match title_and_message(&error) {
        (_, "") => error,
        (title, _) => error.titled(&title),
    }
}
