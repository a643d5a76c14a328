//! The system values, which are looked up by name when a program is compiled.

mod bit;
mod evaluate;
mod files;
mod hash_map;
mod interface;
mod internal;
mod math;
mod options;
mod process;
mod random;
mod reflection;
mod text;

use std::path::PathBuf;

use foldhash::HashMap;

pub(super) use evaluate::execute;

use super::environment::Environment;
use super::syntax::normalized;
use crate::array::{Error, Result, Value};
use crate::eval::{Machine, Namespace, Native, Primitive};
use crate::source::{Diagnostic, excerpt};

/// What system functions keep in the machine.
pub(super) struct SystemState {
    /// What a text that `execute` runs is compiled against.
    pub language: Environment,
    /// The result of each file that was imported without arguments, or `None` while it runs.
    imports: HashMap<PathBuf, Option<Value>>,
    /// How many texts are being evaluated, one inside another.
    evaluations: usize,
}

impl SystemState {
    pub fn new(language: Environment) -> SystemState {
        SystemState { language, imports: HashMap::default(), evaluations: 0 }
    }
}

/// A system value that is not just a primitive: its help, and how it is made for a program.
struct Built(Primitive, fn(&Environment) -> Result<Value>);

static PLAIN: [&[Primitive]; 5] = [
    &text::FUNCTIONS,
    &interface::FUNCTIONS,
    &reflection::FUNCTIONS,
    &process::FUNCTIONS,
    &OTHER_FUNCTIONS,
];
static BUILT: [&[Built]; 3] = [&evaluate::VALUES, &files::VALUES, &NAMESPACES];

static OTHER_FUNCTIONS: [Primitive; 4] = [
    Primitive::new("•HashMap", "Hash Map")
        .help("A mutable map from the keys 𝕨 to the values 𝕩, with Get, Has, Set, Delete, Count, Keys and Values.")
        .examples("m ← \"ab\" •HashMap 1‿2 ⋄ 'c' m.Set 3 ⋄ m.Get¨ \"ca\"\n\t⟨ 3 1 ⟩")
        .dyad(hash_map::create),
    Primitive::new("•MakeRand", "Make Random Generator")
        .help("A generator like •rand, seeded with the number 𝕩.")
        .examples("≡´ {(•MakeRand 𝕩).Deal 9}¨ 7‿7\n\t1")
        .monad(random::seeded),
    Primitive::new("•CompObj", "Compiled Object")
        .help(LEFT_OUT)
        .examples("•CompObj \"1\"\n\terror: •CompObj is not provided")
        .monad(|_, _| Err(left_out("•CompObj"))),
    Primitive::new("•FFI", "Foreign Function")
        .help(LEFT_OUT)
        .examples("•FFI ⟨⟩\n\terror: •FFI is not provided")
        .monad(|_, _| Err(left_out("•FFI")))
        .dyad(|_, _, _| Err(left_out("•FFI"))),
];

static NAMESPACES: [Built; 7] = [
    Built(
        Primitive::new("•math", "Mathematics")
            .help("Sin, Cos, Tan, their hyperbolic forms and inverses, ATan2, Cbrt, Log2, Log10, Log1p, Expm1, Hypot, Fact, LogFact, Comb, Erf, ErfC, GCD, LCM and Sum.")
            .examples("5 •math.Comb 2\n\t10"),
        |_| Ok(namespace(&math::FUNCTIONS)),
    ),
    Built(
        Primitive::new("•rand", "Random Numbers")
            .help("Range gives numbers below 𝕩, in the shape 𝕨. Deal gives 𝕨 distinct ones, and Subset gives them sorted.")
            .examples("∧ •rand.Deal 4\n\t⟨ 0 1 2 3 ⟩"),
        |_| Ok(random::shared()),
    ),
    Built(
        Primitive::new("•bit", "Bits")
            .help("The modifiers _cast, _not, _and, _or, _xor, _neg, _add, _sub and _mul, which treat arrays as streams of bits.")
            .examples("1‿8 •bit._cast 1‿0‿1‿0‿0‿0‿0‿0\n\t⟨ 5 ⟩"),
        |_| Ok(bit::operations()),
    ),
    Built(
        Primitive::new("•ns", "Namespaces")
            .help("Keys, Has and Get, which reach fields by name.")
            .examples("•ns.Keys {a⇐1 ⋄ B⇐+}\n\t⟨ \"a\" \"b\" ⟩"),
        |_| Ok(namespace(&reflection::NAMESPACE_FUNCTIONS)),
    ),
    Built(
        Primitive::new("•platform", "Platform")
            .help("os, environment, cpu.arch, bqn.impl and bqn.implVersion.")
            .examples("•platform.bqn.impl\n\t\"gerth\""),
        |_| Ok(process::platform()),
    ),
    Built(
        Primitive::new("•term", "Terminal")
            .help("RawMode 1 turns off line editing and echo. CharB waits for a byte of input, and CharN gives 0 if none is ready. OutRaw and ErrRaw write bytes, and Flush shows them.")
            .examples("•Out 0↑•term.OutRaw \"hi\" ⋄ •term.CharN @\n\thi\n\t0"),
        |_| Ok(namespace(&interface::TERMINAL_FUNCTIONS)),
    ),
    Built(
        Primitive::new("•internal", "Internals")
            .help("Squeeze, DeepSqueeze, ElType, HasFill, EEqual and Indistinguishable. Keep, PureKeep, Unshare, Validate, Variation, ClearRefs and GC give their argument.")
            .examples("⟨0÷0⟩ •internal.EEqual ⟨0÷0⟩\n\t1"),
        |_| Ok(internal::namespace()),
    ),
];

const LEFT_OUT: &str = "Not provided. A program may mention it, and fails only if it calls it.";

fn left_out(name: &str) -> Error {
    Error::domain(format!("{name} is not provided"))
}

pub(super) fn documented() -> impl Iterator<Item = &'static Primitive> {
    PLAIN.into_iter().flatten().chain(BUILT.into_iter().flatten().map(|built| &built.0))
}

pub(super) fn spellings() -> impl Iterator<Item = &'static str> {
    documented().map(|primitive| primitive.spelling)
}

/// The normalized name of `•Name`, or of the field in `•space.Name`.
fn key(spelling: &str) -> String {
    normalized(spelling.rsplit(['•', '.']).next().unwrap_or(spelling))
}

/// `name` is normalized.
pub(super) fn value(name: &str, environment: &Environment) -> Result<Value, Diagnostic> {
    let unknown = || Diagnostic::new(format!("there is no system value `•{}`", excerpt(name)));
    if let Some(allowed) = &environment.system
        && let Some(given) = &allowed.iter().find(|(own, _)| own == name).ok_or_else(unknown)?.1
    {
        return Ok(given.clone());
    }
    let is_named = |primitive: &Primitive| key(primitive.spelling) == name;
    if let Some(Built(_, build)) = BUILT.into_iter().flatten().find(|built| is_named(&built.0)) {
        return build(environment).map_err(|error| Diagnostic::new(error.message()));
    }
    let plain = PLAIN.into_iter().flatten().find(|primitive| is_named(primitive));
    plain.map(Value::from).ok_or_else(|| unknown().suggest(&format!("•{name}"), spellings()))
}

fn namespace(members: impl IntoIterator<Item = &'static Primitive>) -> Value {
    members_of(members.into_iter().map(|member| (member.spelling, member.into())))
}

fn members_of(members: impl IntoIterator<Item = (&'static str, Value)>) -> Value {
    let members: Vec<(String, Value)> =
        members.into_iter().map(|(spelling, value)| (key(spelling), value)).collect();
    Namespace::value(members.iter().map(|(key, value)| (&**key, value.clone())))
}

/// A function with state, and its name, that takes one argument only.
fn monadic(
    name: &'static str,
    body: impl Fn(&mut Machine, Value) -> Result<Value> + 'static,
) -> (&'static str, Value) {
    ambivalent(name, move |machine, left, right| match left {
        None => body(machine, right),
        Some(_) => Err(Error::syntax(format!("{name} does not take two arguments"))),
    })
}

fn ambivalent(
    name: &'static str,
    body: impl Fn(&mut Machine, Option<Value>, Value) -> Result<Value> + 'static,
) -> (&'static str, Value) {
    (name, Native::value(name, body))
}
