//! Running other programs, and what a program knows of its own circumstances.

use std::path::Path;
use std::rc::Rc;

use super::files::{Folder, folder_text};
use super::options::{available, configured};
use super::{Built, SystemState};
use crate::array::{Error, Result, Value};
use crate::eval::{Machine, Native, Primitive};
use crate::primitive::arguments::list;
use crate::primitive::services::{nested_text, read_text};
use crate::runtime::bqn::environment::{Environment, Origin};
use crate::runtime::bqn::string;
use crate::source::Source;

pub(super) static VALUES: [Built; 8] = [
    Built(
        Primitive::new("•BQN", "Evaluate")
            .help("Runs a string as a program of its own. 𝕨 may give its •path, •name and •args.")
            .examples("•BQN \"+´↕4\"\n\t6"),
        |environment| Ok(evaluator("•BQN", environment.isolated(Origin::default()))),
    ),
    Built(
        Primitive::new("•ReBQN", "Make Evaluator")
            .help("A function like •BQN, with the options repl, primitives and system that the namespace 𝕩 has.")
            .examples("e ← •ReBQN {repl⇐\"loose\"} ⋄ E \"a←3\" ⋄ E \"a×a\"\n\t9"),
        |environment| {
            let environment = environment.isolated(Origin::default());
            Ok(super::monadic("•ReBQN", move |_, options| {
                Ok(evaluator("(REPL)", configured(&environment, options)?))
            })
            .1)
        },
    ),
    Built(
        Primitive::new("•Import", "Import")
            .help("Runs the file 𝕩, with 𝕨 as its •args, and gives its result. Without 𝕨, a file is run only once.")
            .examples("•Import⎊0 \"no such file\"\n\t0"),
        |environment| {
            let (folder, environment) =
                (Folder::of(environment), environment.isolated(Origin::default()));
            Ok(Native::value("•Import", move |machine, arguments, path| {
                import(machine, &environment, &folder.resolve(&path)?, arguments)
            }))
        },
    ),
    Built(
        Primitive::new("•args", "Arguments")
            .help("The words after the program on the command line, or the left argument of •Import.")
            .examples("•args\n\t⟨⟩"),
        arguments,
    ),
    Built(
        Primitive::new("•name", "Name")
            .help("The name of the program's file.")
            .examples("⟨\"\", \"a.bqn\"⟩ •BQN \"•name\"\n\t\"a.bqn\""),
        name,
    ),
    Built(
        Primitive::new("•state", "State")
            .help("⟨•path, •name, •args⟩.")
            .examples("⟨\"/\", \"a\", 5⟩ •BQN \"•state\"\n\t⟨ \"/\" \"a\" 5 ⟩"),
        |environment| {
            let folder =
                environment.origin.folder.as_deref().map_or_else(|| Value::text(""), folder_text);
            Ok(Value::list([folder, name(environment)?, arguments(environment)?]))
        },
    ),
    Built(
        Primitive::new("•primitives", "Primitives")
            .help("Each glyph, paired with its primitive.")
            .examples("⊑ •primitives\n\t⟨ '+' + ⟩"),
        |environment| {
            let usual = || {
                let dialect = &environment.vocabulary.dialect;
let glyph = |spelling: &str| {
let primitive = dialect.primitive(dialect.spelled(spelling)?, |_| None).ok()?;
Some((spelling.parse().ok()?, Value::from(primitive)))
};
dialect.glossary().iter().filter_map(|article| glyph(article.spelling)).collect()
            };
            let glyphs = environment.glyphs.clone().unwrap_or_else(usual);
            Ok(Value::list(
                glyphs.iter().map(|(glyph, value)| Value::list([(*glyph).into(), value.clone()])),
            ))
        },
    ),
    Built(
        Primitive::new("•listSys", "System Names")
            .help("The names of the system values.")
            .examples("⊑ ⟨\"out\"⟩ ∊ •listSys\n\t1"),
        |environment| {
            Ok(Value::list(available(environment).iter().map(|(name, _)| Value::text(name))))
        },
    ),
];

fn arguments(environment: &Environment) -> Result<Value> {
    environment.origin.arguments.clone().ok_or_else(not_given)
}

fn name(environment: &Environment) -> Result<Value> {
    environment.origin.name.clone().ok_or_else(not_given)
}

fn not_given() -> Error {
    Error::undefined("this text has no name or arguments; the left argument of •BQN can give them")
}

fn evaluate(machine: &mut Machine, environment: &Environment, source: Source) -> Result<Value> {
    let source = Rc::new(source);
    let result = nested_text(
        machine,
        |machine| &mut machine.state_mut::<SystemState>().evaluations,
        |machine| environment.evaluate(machine, &source),
    );
    result.map_err(|error| error.leaving(Some(source.name().into())))
}

/// Runs a text as `•BQN` does, for the vocabulary's `execute`.
pub(in crate::runtime::bqn) fn execute(machine: &mut Machine, source: Source) -> Result<Value> {
    evaluate(machine, &machine.state::<SystemState>().language.clone(), source)
}

fn evaluator(name: &'static str, environment: Environment) -> Value {
    Native::value(name, move |machine, state, text| {
        let origin = state.map_or(Ok(Origin::default()), read_state)?;
        let source = Source::new("<evaluated text>", string(&text, "a program")?);
        evaluate(machine, &Environment { origin, ..environment.clone() }, source)
    })
}

fn read_state(state: Value) -> Result<Origin> {
    let state = list(state, "the state of a program")?;
    if state.len() > 3 {
        return Err(Error::length(
            "the state of a program is its path, its name and its arguments, or the first of those",
        ));
    }
    let mut parts = state.iter();
    let folder = parts.next().map_or(Ok(String::new()), |path| string(&path, "a path"))?;
    let name = parts.next().map_or(Ok(String::new()), |name| string(&name, "a name"))?;
    let folder = std::path::absolute(if folder.is_empty() { "." } else { &folder }).ok();
    Ok(Origin {
        folder,
        name: Some(Value::text(&name)),
        arguments: parts.next().or_else(|| Some(Value::list([]))),
    })
}

fn import(
    machine: &mut Machine,
    environment: &Environment,
    path: &Path,
    arguments: Option<Value>,
) -> Result<Value> {
    let path = machine.host.with_file(path, Path::canonicalize)?;
    let run = |machine: &mut Machine, arguments| {
        let source = read_text(machine, &path)?;
        evaluate(machine, &environment.isolated(Origin::of(&source, arguments)), source)
    };
    match (arguments, machine.state::<SystemState>().imports.get(&path)) {
        (Some(arguments), _) => return run(machine, arguments),
        (None, Some(Some(result))) => return Ok(result.clone()),
        (None, Some(None)) => {
            return Err(Error::file(format!("{} imports itself", path.display())));
        }
        (None, None) => machine.state_mut::<SystemState>().imports.insert(path.clone(), None),
    };
    let result = run(machine, Value::list([]));
    let imports = &mut machine.state_mut::<SystemState>().imports;
    match &result {
        Ok(value) => imports.insert(path, Some(value.clone())),
        Err(_) => imports.remove(&path),
    };
    result
}
