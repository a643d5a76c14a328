//! Namespaces, and arrays of them. The members of the root are the machine's globals.

use std::rc::Rc;

use super::environment::VisibleNames;
use super::session::{self, AplState};
use super::settings;
use crate::array::arithmetic::{assemble, collect};
use crate::array::{Class, Error, Result, Value, deeper, structure};
use crate::eval::{Frame, Machine, Namespace, Native};
use crate::front::lower::Storage;
use crate::primitive::arguments::item_for_each;

/// Members that no program can spell: a namespace's own name, the one that made it, and the
/// settings that its script assigned.
const DISPLAY_FORM: &str = " form";
const PARENT: &str = " parent";
const SETTINGS: &str = " settings";

pub(super) fn named(display_form: &str) -> Value {
    Namespace::value([(DISPLAY_FORM, Value::text(display_form))])
}

pub(super) fn create(machine: &mut Machine, parent: Value) -> Value {
    let space = Namespace::value([(PARENT, parent)]);
    if let Value::Namespace(space) = &space {
        machine.watch_for_cycles(&space.scope);
    }
    space
}

/// A new namespace whose parent is the root.
pub(super) fn in_root(machine: &mut Machine) -> Value {
    create(machine, machine.state::<AplState>().root.clone())
}

pub(super) fn set_name(machine: &mut Machine, space: &Value, name: &str) -> Result<()> {
    set(machine, space, DISPLAY_FORM, Value::text(name))
}

/// Its name, after those of the namespaces that it was made in.
pub(super) fn display_form(space: &Namespace) -> String {
    let name = |space: &Namespace| {
        space
            .get(DISPLAY_FORM)
            .and_then(|name| name.as_text())
            .unwrap_or_else(|| "[Namespace]".into())
    };
    let parent = |space: &Namespace| of(&space.get(PARENT)?).ok().cloned();
    let ancestors = std::iter::successors(parent(space), |space| parent(space));
    let mut names: Vec<String> =
        [name(space)].into_iter().chain(ancestors.map(|space| name(&space))).collect();
    names.reverse();
    names.join(".")
}

/// The namespace in which the code of `frame` runs.
pub(super) fn current(machine: &Machine, environment: &VisibleNames, frame: &Frame) -> Value {
    let Some(fields) = environment.members().cloned() else {
        return machine.state::<AplState>().root.clone();
    };
    Value::Namespace(Rc::new(Namespace {
        scope: frame.scope_at(environment.scopes()).clone(),
        fields,
    }))
}

/// The root is its own parent.
pub(super) fn parent(space: Value) -> Value {
    of(&space).ok().and_then(|space| space.get(PARENT)).unwrap_or(space)
}

pub(super) fn of(value: &Value) -> Result<&Rc<Namespace>> {
    match value {
        Value::Namespace(space) => Ok(space),
        _ => Err(Error::domain("a dot needs a namespace, or an array of them, on its left")),
    }
}

/// A namespace, or the first in an array of them.
pub(super) fn first_of(value: &Value) -> Option<Rc<Namespace>> {
    let first = |value: &Value| value.as_array().and_then(|array| array.iter().next());
    of(&std::iter::successors(Some(value.clone()), first).last()?).ok().cloned()
}

pub(super) fn is_root(machine: &Machine, space: &Rc<Namespace>) -> bool {
    matches!(&machine.state::<AplState>().root, Value::Namespace(root) if Rc::ptr_eq(root, space))
}

pub(super) fn get(machine: &Machine, space: &Rc<Namespace>, name: &str) -> Option<Value> {
    if is_root(machine, space) { machine.global_value(name).cloned() } else { space.get(name) }
}

pub(super) fn read(machine: &Machine, space: &Rc<Namespace>, name: &str) -> Result<Value> {
    get(machine, space, name)
        .ok_or_else(|| Error::undefined(format!("{name} has no value in this namespace")))
}

pub(super) fn variable(machine: &mut Machine, space: &Value, name: &str) -> Result<Storage> {
    let space = of(space)?;
    if is_root(machine, space) {
        return Ok(Storage::Place(machine.global(name)));
    }
    Ok(Storage::Slot(space.scope.clone(), space.fields.borrow_mut().declare(name)))
}

pub(super) fn set(machine: &mut Machine, space: &Value, name: &str, value: Value) -> Result<()> {
    if value.class() != Class::Data {
        session::name_operation(machine, name, value.class());
    }
    variable(machine, space, name)?.set(machine, &mut Frame::new(None), value)
}

/// The names that have been mentioned in a namespace, with or without a value.
pub(super) fn names(machine: &Machine, space: &Rc<Namespace>) -> Vec<String> {
    if is_root(machine, space) {
        return machine.globals().map(|(name, _)| name.into()).collect();
    }
    let fields = space.fields.borrow();
    fields.iter().filter(|(name, _)| !name.starts_with(' ')).map(|(name, _)| name.into()).collect()
}

/// Ends a namespace's script, which began with the settings `inherited` and left `own`.
pub(super) fn complete(
    machine: &mut Machine,
    space: &Value,
    own: Vec<Value>,
    inherited: &[Value],
) -> Result<()> {
    let members = of(space)?;
    for name in names(machine, members) {
        if let Some(class) =
            members.get(&name).map(|value| value.class()).filter(|class| *class != Class::Data)
        {
            session::name_operation(machine, &name, class);
        }
    }
    let own = Value::list(own);
    let is_changed =
        !structure::matches(&own, &Value::list(inherited.iter().cloned()), &machine.profile);
    // One inside another is made before the settings of the outer are recorded.
    let is_inner = !is_root(machine, of(&parent(space.clone()))?);
    if is_changed || is_inner { set(machine, space, SETTINGS, own) } else { Ok(()) }
}

type Find<'a> = dyn Fn(&mut Machine, &Rc<Namespace>) -> Result<Value> + 'a;

/// What `find` gives in a namespace, which the statement was parsed to expect to have `class`. For
/// an array of namespaces it is an array of those, or a function that calls each on its own item.
pub(super) fn in_each(
    machine: &mut Machine,
    spaces: &Value,
    class: Class,
    find: &Find,
) -> Result<Value> {
    let Value::Array(array) = spaces else {
        let space = of(spaces)?;
        let found = match space.get(SETTINGS) {
            None => find(machine, space)?,
            Some(own) => settings::carried(machine, own, |machine| find(machine, space))?,
        };
        if found.class() != class {
            machine.invalidate_statements();
            return Err(Error::syntax(
                "this member is an array in one namespace, and not in another",
            ));
        }
        return Ok(found);
    };
    let found =
        collect(array.len(), |index| deeper(|| in_each(machine, &array.get(index), class, find)))?;
    let found = assemble(array.shape(), found, &machine.profile);
    match class {
        Class::Data => Ok(found),
        Class::Function => {
            Ok(Native::value("a function of several namespaces", move |machine, left, right| {
                deeper(|| call_each(machine, &found, left, right))
            }))
        }
        _ => Err(Error::domain("an operator cannot come from several namespaces")),
    }
}

fn call_each(
    machine: &mut Machine,
    functions: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let Value::Array(functions) = functions else {
        return machine.call(functions, left, right);
    };
    let mut lefts = left.map(|left| item_for_each(&left, functions.shape())).transpose()?;
    let mut rights = item_for_each(&right, functions.shape())?;
    let results = collect(functions.len(), |index| {
        let (left, right) =
            (lefts.as_mut().and_then(Iterator::next), rights.next().unwrap_or(Value::Int(0)));
        machine.call(&functions.get(index), left, right)
    })?;
    Ok(assemble(functions.shape(), results, &machine.profile))
}
