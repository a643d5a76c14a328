//! The functions that reach variables by name, and so must know where they were written.

use std::rc::Rc;

use super::source;
use crate::array::arithmetic::{assemble, collect};
use crate::array::structure;
use crate::array::{Array, Class, Error, Result, Value};
use crate::eval::{Machine, Namespace, Place, Primitive};
use crate::primitive::arguments::{is_simple, no_left, text, vector};
use crate::primitive::nest::mix;
use crate::primitive::text::EXECUTE;
use crate::runtime::apl::execute::{self, TextContext};
use crate::runtime::apl::lexicon::ARGUMENTS;
use crate::runtime::apl::words::normalised;
use crate::runtime::apl::{namespace, session};

pub(in crate::runtime::apl) type Reflective =
    fn(&mut Machine, &TextContext, Option<Value>, Value) -> Result<Value>;

static ALL: [(&Primitive, Reflective); 9] = [
    (&EXECUTE, execute),
    (&NAMESPACE, make_namespace),
    (&NAME_CLASS, name_class),
    (&NAME_LIST, name_list),
    (&EXPUNGE, expunge),
    (&source::FIX_DFN, source::fix_dfn),
    (&source::FIX_SCRIPT, source::fix_script),
    (&source::LINES, source::nested_lines),
    (&source::MATRIX, source::matrix_of_lines),
];

static NAMESPACE: Primitive = Primitive::new("⎕NS", "namespace")
    .help("⎕NS ⍵ makes a namespace, with copies of the variables named in ⍵, or of those in the namespace ⍵. ⍺ ⎕NS ⍵ copies them into ⍺, a namespace or a name for one.")
    .examples("n←⎕NS'' ⋄ n.a←1 ⋄ m←⎕NS n ⋄ m.a←2 ⋄ n.a m.a\n\t1 2");

static NAME_CLASS: Primitive = Primitive::new("⎕NC", "name class")
    .help("⎕NC ⍵ is 0 for a name with no value, 2 for an array, 3 for a function, 4 for an operator, 9 for a namespace and ¯1 for no name. For a vector of names it adds tenths: 3.2 is a dfn, and 3.3 any other function.")
    .examples("f←+ ⋄ {⎕NC¨'⍺⍵f'}0\n\t0 2 3");

static NAME_LIST: Primitive = Primitive::new("⎕NL", "name list")
    .help("⎕NL ⍵ is the matrix of the names whose classes are in ⍵, or for a negative class the vector of them.")
    .examples("b←a←1 ⋄ ⎕NL ¯2\n\t a  b");

static EXPUNGE: Primitive = Primitive::new("⎕EX", "expunge")
    .help("⎕EX ⍵ takes away the values of the names in ⍵.")
    .examples("a←1 ⋄ ⎕EX'a' ⋄ ⎕NC'a'\n\t0");

/// The meaning of a primitive that needs its context.
pub(in crate::runtime::apl) fn reflective(primitive: &Primitive) -> Option<Reflective> {
    let declarations = [primitive.function(false), primitive.function(true)];
    ALL.iter().find(|(own, _)| declarations.contains(own)).map(|(_, meaning)| *meaning)
}

/// Those that are not in the vocabulary.
pub(super) fn all() -> impl Iterator<Item = &'static Primitive> {
    ALL.iter().map(|(primitive, _)| *primitive).filter(|own| *own != &EXECUTE)
}

fn execute(
    machine: &mut Machine,
    context: &TextContext,
    space: Option<Value>,
    right: Value,
) -> Result<Value> {
    let context = match space {
        None => context.clone(),
        Some(Value::Namespace(space)) => context.inside(machine, &space),
        Some(name) => match text(&name)? {
            name if name.is_empty() => context.clone(),
            name => {
                let space = execute::text(machine, context, name)?;
                context.inside(machine, namespace::of(&space)?)
            }
        },
    };
    execute::text(machine, &context, text(&right)?)
}

/// One name, a matrix of them or a vector of them, as an array of texts in the shape of the result.
fn names(machine: &Machine, names: Value) -> Result<Array> {
    Ok(match names.rank() {
        _ if !is_simple(&names) => names.into_array(),
        0 | 1 => Array::unit(names),
        _ => structure::split(&names.into_array(), 1, &machine.profile)?,
    })
}

fn each_name(
    machine: &mut Machine,
    right: Value,
    mut visit: impl FnMut(&mut Machine, &str) -> Result<Value>,
) -> Result<Value> {
    let names = names(machine, right)?;
    let results =
        collect(names.len(), |index| visit(machine, &normalised(text(&names.get(index))?.trim())))?;
    Ok(assemble(names.shape(), results, &machine.profile))
}

/// The value of a name, which may have dots in it, if it has one.
pub(super) fn value_of(machine: &mut Machine, context: &TextContext, path: &str) -> Option<Value> {
    let (frame, mut steps) = (context.frame(), path.split('.'));
    let mut resolver = context.resolver(machine, &frame);
    let head = match steps.next()? {
        "#" => resolver.running.machine.state::<session::AplState>().root.clone(),
        name if let Some((_, place)) = ARGUMENTS.iter().find(|(own, _)| *own == name) => {
            resolver.has(*place).then(|| resolver.argument_value(*place))?
        }
        name => {
            let (place, _) = resolver.visible(name);
            resolver.value(place)
        }
    };
    let value = steps
        .try_fold(head, |space, name| namespace::get(machine, namespace::of(&space).ok()?, name))?;
    (!matches!(value, Value::Unset | Value::Nothing)).then_some(value)
}

fn is_name(path: &str) -> bool {
    let is_letter = |character: char| character.is_alphabetic() || "_∆⍙⍺⍵∇#".contains(character);
    path.split('.').all(|name| {
        name.starts_with(is_letter)
            && name.chars().all(|own| is_letter(own) || own.is_ascii_digit())
    })
}

fn class_number(value: &Value) -> i64 {
    match (value, value.class()) {
        (Value::Namespace(_), _) => 9,
        (_, Class::Data) => 2,
        (_, Class::Function | Class::Hybrid) => 3,
        _ => 4,
    }
}

/// The class and its subclass, in tenths.
fn subclass_number(value: &Value) -> i64 {
    let tenths = match value {
        Value::Closure(_) => 2,
        _ if value.class() == Class::Data => 1,
        _ => 3,
    };
    10 * class_number(value) + tenths
}

fn name_class(
    machine: &mut Machine,
    context: &TextContext,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    no_left(&left)?;
    let has_subclass = !is_simple(&right);
    each_name(machine, right, |machine, name| match value_of(machine, context, name) {
        _ if !is_name(name) => Ok(Value::Int(-1)),
        None => Ok(Value::Int(0)),
        Some(value) if has_subclass => Ok((subclass_number(&value) as f64 / 10.0).into()),
        Some(value) => Ok(class_number(&value).into()),
    })
}

fn name_list(
    machine: &mut Machine,
    context: &TextContext,
    initials: Option<Value>,
    classes: Value,
) -> Result<Value> {
    let initials = initials.as_ref().map(text).transpose()?;
    let in_tenths = |class: Value| Some((10.0 * class.as_f64()?).round() as i64);
    let classes: Option<Vec<i64>> = vector(classes)?.iter().map(in_tenths).collect();
    let classes = classes.ok_or_else(|| Error::domain("a class is a number, such as 2 or 3.2"))?;
    let mut names = namespace::names(machine, &here(machine, context)?);
    names.extend(context.environment.local_names());
    names.sort();
    names.dedup();
    names.retain(|name| {
        let own = value_of(machine, context, name)
            .map(|value| [10 * class_number(&value), subclass_number(&value)]);
        let has_initial =
            |initials: &String| name.starts_with(|initial| initials.contains(initial));
        classes.iter().any(|wanted| own.is_some_and(|own| own.contains(&wanted.saturating_abs())))
            && initials.as_ref().is_none_or(has_initial)
    });
    let names = Value::list(names.iter().map(|name| Value::text(name)))
        .into_array()
        .with_fill(Some(Value::text("")));
    if classes.iter().any(|class| *class < 0) {
        Ok(names.into())
    } else {
        mix(machine, names.into())
    }
}

fn expunge(
    machine: &mut Machine,
    context: &TextContext,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    no_left(&left)?;
    let erased = each_name(machine, right, |machine, name| {
        if is_name(name) && value_of(machine, context, name).is_some() {
            store(machine, context, name, Value::Unset, |context, machine, name| {
                context.resolver(machine, &context.frame()).visible(name).0
            })?;
        }
        Ok(is_name(name).into())
    })?;
    Ok(session::shy(machine, machine.depth() + 1, erased))
}

/// Stores to a name that may have dots in it. `place` finds one that has none.
fn store(
    machine: &mut Machine,
    context: &TextContext,
    path: &str,
    value: Value,
    place: fn(&TextContext, &mut Machine, &str) -> Place,
) -> Result<()> {
    let mut frame = context.frame();
    let Some((space, name)) = path.rsplit_once('.') else {
        let place = place(context, machine, path);
        machine.store(&mut frame, place, value);
        return Ok(());
    };
    let space = value_of(machine, context, space).unwrap_or_default();
    namespace::variable(machine, &space, name)?.set(machine, &mut frame, value)
}

fn here(machine: &Machine, context: &TextContext) -> Result<Rc<Namespace>> {
    namespace::of(&namespace::current(machine, &context.environment, &context.frame())).cloned()
}

fn make_namespace(
    machine: &mut Machine,
    context: &TextContext,
    target: Option<Value>,
    sources: Value,
) -> Result<Value> {
    let space = match &target {
        None => {
            let parent = Value::Namespace(here(machine, context)?);
            namespace::create(machine, parent)
        }
        Some(space @ Value::Namespace(_)) => space.clone(),
        Some(path) => named_space(machine, context, &normalised(text(path)?.trim()))?,
    };
    for (name, value) in members_to_copy(machine, context, sources)? {
        namespace::set(machine, &space, &name, value)?;
    }
    let result = match target {
        None => return Ok(space),
        Some(Value::Namespace(_)) => space,
        Some(_) => Value::text(&namespace::display_form(namespace::of(&space)?)),
    };
    Ok(session::shy(machine, machine.depth() + 1, result))
}

/// The namespace at the end of a path. Each on the way that is missing is made.
fn named_space(machine: &mut Machine, context: &TextContext, path: &str) -> Result<Value> {
    let mut space = Value::Namespace(here(machine, context)?);
    if !is_name(path) {
        return Err(Error::domain("the left argument of ⎕NS is a namespace, or a name"));
    }
    for end in path.match_indices('.').map(|(dot, _)| dot).chain([path.len()]) {
        let so_far = &path[..end];
        space = match value_of(machine, context, so_far) {
            Some(found @ Value::Namespace(_)) => found,
            Some(_) => return Err(Error::domain(format!("{so_far} is not a namespace"))),
            None => {
                let child = namespace::create(machine, space);
                namespace::set_name(machine, &child, so_far.rsplit('.').next().unwrap_or(so_far))?;
                store(machine, context, so_far, child.clone(), |context, machine, name| {
                    context.environment.target(machine, name)
                })?;
                child
            }
        };
    }
    Ok(space)
}

fn members_to_copy(
    machine: &mut Machine,
    context: &TextContext,
    sources: Value,
) -> Result<Vec<(String, Value)>> {
    let sources = if namespace::first_of(&sources).is_some() {
        sources.into_array()
    } else {
        names(machine, sources)?
    };
    let mut members = Vec::new();
    for source in sources.iter() {
        if let Value::Namespace(space) = &source {
            let member =
                |name: String| namespace::get(machine, space, &name).map(|value| (name, value));
            members.extend(namespace::names(machine, space).into_iter().filter_map(member));
            continue;
        }
        let path = normalised(text(&source)?.trim()).into_owned();
        if let Some(name) = path.rsplit('.').next().filter(|name| !name.is_empty()) {
            let value = value_of(machine, context, &path)
                .ok_or_else(|| Error::undefined(format!("{path} has no value")))?;
            members.push((name.into(), value));
        }
    }
    Ok(members)
}
