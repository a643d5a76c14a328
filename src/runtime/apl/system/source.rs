//! Between code and its text: `⎕FX`, `⎕FIX`, `⎕NR` and `⎕CR`.

use std::path::Path;
use std::rc::Rc;

use super::lines;
use super::reflection::value_of;
use crate::array::{Error, Result, Value};
use crate::eval::{Machine, Primitive};
use crate::primitive::arguments::{integer, no_left, text};
use crate::primitive::services::{nested_text, read_text};
use crate::runtime::apl::execute::TextContext;
use crate::runtime::apl::lexicon::{AplKind, BracketShape};
use crate::runtime::apl::session::{self, AplState};
use crate::runtime::apl::words::{AplProgram, normalised};
use crate::runtime::apl::{namespace, script};
use crate::source::Source;

pub(super) static FIX_DFN: Primitive = Primitive::new("⎕FX", "fix a dfn")
    .help("⎕FX ⍵ defines the dfn whose lines are ⍵, which start with its name and an arrow, and shyly gives the name.")
    .examples("⎕FX'half←{' '⍵÷2' '}' ⋄ half 5\n\t2.5");

pub(super) static FIX_SCRIPT: Primitive = Primitive::new("⎕FIX", "fix a script")
    .help("⎕FIX ⍵ runs the :Namespace script whose lines are ⍵, or that is in the file 'file://PATH', and shyly gives the namespace. 2 ⎕FIX ⍵ runs any script.")
    .examples("(⎕FIX':Namespace' 'k←7' ':EndNamespace').k\n\t7");

pub(super) static LINES: Primitive = Primitive::new("⎕NR", "nested representation")
    .help("⎕NR ⍵ is the vector of the lines of the dfn named ⍵, or empty for any other name.")
    .examples("f←{⍵+1} ⋄ ⊃⎕NR'f'\n\tf←{⍵+1}");

pub(super) static MATRIX: Primitive = Primitive::new("⎕CR", "canonical representation")
    .help("⎕CR ⍵ is ⎕NR ⍵ as a matrix.")
    .examples("f←{⍵+1} ⋄ ⍴⎕CR'f'\n\t1 7");

pub(super) fn fix_dfn(
    machine: &mut Machine,
    context: &TextContext,
    left: Option<Value>,
    lines: Value,
) -> Result<Value> {
    no_left(&left)?;
    let source = Source::new("⎕FX", lines::texts(machine, &lines)?.join("\n"));
    let program = AplProgram::scan(&session::lexicon(machine), &Rc::new(source))?;
    let name = match &program.statements(program.everything())[..] {
        [words] => defined_name(&program, words.clone()),
        _ => None,
    };
    let name = name.ok_or_else(|| {
        Error::domain("⎕FX takes one dfn, as in 'f←{⍵}'; traditional functions are not supported")
    })?;
    run_outside_dfns(machine, context, &program)?;
    Ok(session::shy(machine, machine.depth() + 1, name))
}

/// The name that a statement defines, if it is `name←{…}`.
fn defined_name(program: &AplProgram, words: std::ops::Range<usize>) -> Option<Value> {
    let kinds: Vec<AplKind> =
        program.outermost(words.clone()).map(|word| program.words[word].kind).collect();
    let is_dfn = matches!(
        kinds[..],
        [
            AplKind::Name,
            AplKind::Arrow,
            AplKind::Open(BracketShape::Curly),
            AplKind::Close(BracketShape::Curly)
        ]
    );
    is_dfn.then(|| Value::text(&program.name(words.start)))
}

pub(super) fn fix_script(
    machine: &mut Machine,
    context: &TextContext,
    mode: Option<Value>,
    script: Value,
) -> Result<Value> {
    let takes_any = match mode.map_or(Ok(1), |mode| integer(machine, &mode))? {
        mode @ (1 | 2) => mode == 2,
        _ => return Err(Error::domain("the left argument of ⎕FIX is 1 or 2")),
    };
    let source = match script.as_text().as_deref().and_then(|text| text.strip_prefix("file://")) {
        Some(path) => read_text(machine, Path::new(path))?,
        None => Source::new("⎕FIX", lines::texts(machine, &script)?.join("\n")),
    };
    let program = AplProgram::scan(&session::lexicon(machine), &Rc::new(source))?;
    let result = match &run_outside_dfns(machine, context, &program)?[..] {
        _ if takes_any => lines::list_or_empty(script_names(&program), Value::text("")),
        [space] => space.clone(),
        _ => return Err(Error::domain("this script is not one :Namespace; 2 ⎕FIX takes any")),
    };
    Ok(session::shy(machine, machine.depth() + 1, result))
}

/// The dfns and the namespaces that a script defines outside any namespace.
fn script_names(program: &AplProgram) -> Vec<Value> {
    let (mut names, mut depth) = (Vec::new(), 0);
    for words in program.statements(program.everything()) {
        match script::ScriptDirective::of(program, &words) {
            Some(script::ScriptDirective::Namespace(name)) => {
                names.extend(
                    name.filter(|_| depth == 0).map(|word| Value::text(&program.name(word))),
                );
                depth += 1;
            }
            Some(script::ScriptDirective::EndNamespace) => depth -= 1,
            _ => names.extend(defined_name(program, words).filter(|_| depth == 0)),
        }
    }
    names
}

/// What is fixed belongs to the namespace, and not to a dfn that fixes it.
fn run_outside_dfns(
    machine: &mut Machine,
    context: &TextContext,
    program: &Rc<AplProgram>,
) -> Result<Vec<Value>> {
    let space = namespace::current(machine, &context.environment, &context.frame());
    let context = TextContext::default().inside(machine, namespace::of(&space)?);
    let run = |machine: &mut Machine| script::run(machine, program, &context);
    nested_text(machine, |machine| &mut machine.state_mut::<AplState>().executions, run)
}

pub(super) fn nested_lines(
    machine: &mut Machine,
    context: &TextContext,
    left: Option<Value>,
    name: Value,
) -> Result<Value> {
    no_left(&left)?;
    lines::nested(definition(machine, context, &name)?.lines())
}

pub(super) fn matrix_of_lines(
    machine: &mut Machine,
    context: &TextContext,
    left: Option<Value>,
    name: Value,
) -> Result<Value> {
    no_left(&left)?;
    lines::matrix(&definition(machine, context, &name)?.lines().collect::<Vec<_>>())
}

fn definition(machine: &mut Machine, context: &TextContext, path: &Value) -> Result<String> {
    let path = normalised(text(path)?.trim()).into_owned();
    Ok(match (value_of(machine, context, &path), path.rsplit('.').next()) {
        (Some(Value::Closure(dfn)), Some(name)) => format!("{name}←{}", dfn.block.text()),
        _ => String::new(),
    })
}
