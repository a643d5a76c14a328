//! The system names that stand for arrays.

use crate::array::{Error, ErrorKind, Result, Value};
use crate::eval::{Frame, Machine, Primitive};
use crate::front::lower::{Getter, Setter};
use crate::primitive::arguments::{integer, only};
use crate::runtime::apl::MAX_TOLERANCE;
use crate::runtime::apl::environment::VisibleNames;
use crate::runtime::apl::events;
use crate::runtime::apl::session::AplState;
use crate::runtime::apl::{display, execute, namespace};

pub(in crate::runtime::apl) struct Niladic {
    pub about: Primitive,
    pub access: NiladicAccess,
}

#[derive(Clone, Copy)]
pub(in crate::runtime::apl) enum NiladicAccess {
    Constant(fn() -> Value),
    Reading(Getter),
    /// What a dfn assigns to it lasts until the dfn returns.
    Setting(Getter, Setter),
    /// Reading and assigning it have effects.
    Stream(Getter, Setter),
    /// A namespace that depends on where the name is written.
    Space(fn(&Machine, &VisibleNames, &Frame) -> Value),
}

impl Niladic {
    const fn new(spelling: &'static str, name: &'static str, access: NiladicAccess) -> Niladic {
        Niladic { about: Primitive::new(spelling, name), access }
    }

    const fn help(mut self, help: &'static str, examples: &'static str) -> Niladic {
        (self.about.help, self.about.examples) = (help, examples);
        self
    }

    pub fn is_setting(&self) -> bool {
        matches!(self.access, NiladicAccess::Setting(..))
    }

    pub fn get(&self, machine: &mut Machine) -> Result<Value> {
        match self.access {
            NiladicAccess::Constant(make) => Ok(make()),
            NiladicAccess::Reading(get)
            | NiladicAccess::Setting(get, _)
            | NiladicAccess::Stream(get, _) => get(machine),
            NiladicAccess::Space(space) => {
                Ok(space(machine, &VisibleNames::default(), &Frame::new(None)))
            }
        }
    }

    pub fn setter(&self) -> Option<Setter> {
        match self.access {
            NiladicAccess::Setting(_, set) | NiladicAccess::Stream(_, set) => Some(set),
            _ => None,
        }
    }
}

pub(super) static ALL: [Niladic; 23] = [
    Niladic::new("⍬", "zilde", NiladicAccess::Constant(|| Value::list([])))
        .help("The empty numeric vector.", "⍬≡⍳0\n\t1"),
    Niladic::new("⎕A", "alphabet", NiladicAccess::Constant(|| Value::text("ABCDEFGHIJKLMNOPQRSTUVWXYZ")))
        .help("The capital letters.", "3↑⎕A\n\tABC"),
    Niladic::new("⎕D", "digits", NiladicAccess::Constant(|| Value::text("0123456789")))
        .help("The digits.", "⌽⎕D\n\t9876543210"),
    Niladic::new(
        "⎕NULL",
        "null",
        NiladicAccess::Reading(|machine| Ok(machine.state::<AplState>().null.clone())),
    )
    .help("A scalar that equals only itself.", "⎕NULL=⎕NULL 0\n\t1 0"),
    Niladic::new(
        "#",
        "root",
        NiladicAccess::Space(|machine, _, _| machine.state::<AplState>().root.clone()),
    )
    .help("The namespace of the global names.", "{#.a←⍵}1 ⋄ a\n\t1"),
    Niladic::new(
        "##",
        "parent",
        NiladicAccess::Space(|machine, environment, frame| {
            namespace::parent(namespace::current(machine, environment, frame))
        }),
    )
    .help("The namespace in which this one was made.", "(⎕NS'').##\n\t#"),
    Niladic::new("⎕THIS", "this", NiladicAccess::Space(namespace::current))
        .help("The namespace in which the code runs.", "n←⎕NS'' ⋄ n=n.⎕THIS\n\t1"),
    Niladic::new(
        "⎕",
        "quad",
        NiladicAccess::Stream(evaluated_input, |machine, value| display::print(machine, &value)),
    )
    .help("⎕←⍵ shows ⍵. Reading ⎕ runs a line of input.", "1+⎕←2\n\t2\n\t3"),
    Niladic::new(
        "⍞",
        "quote quad",
        NiladicAccess::Stream(|machine| input(machine).map(|line| Value::text(&line)), prompt),
    )
    .help(
        "⍞←⍵ shows ⍵, and does not end the line. Reading ⍞ gives a line of input.",
        "⍞←'a' ⋄ ⎕←'b'\n\tab",
    ),
    Niladic::new(
        "⎕IO",
        "index origin",
        NiladicAccess::Setting(
            |machine| Ok(machine.profile.origin.into()),
            |machine, value| {
                within(machine, &value, 0, 1).map(|origin| machine.profile.origin = origin)
            },
        ),
    )
    .help("The first index: 1, or 0.", "{⎕IO←0 ⋄ ⍳⍵}3\n\t0 1 2"),
    Niladic::new(
        "⎕CT",
        "comparison tolerance",
        NiladicAccess::Setting(|machine| Ok(machine.profile.numbers.tolerance.into()), set_tolerance),
    )
    .help(
        "The relative difference within which numbers are equal: at first 1E¯14, and at most 2*¯32.",
        "⎕CT←0 ⋄ 0.3=0.1×3\n\t0",
    ),
    Niladic::new(
        "⎕PP",
        "print precision",
        NiladicAccess::Setting(
            |machine| Ok(machine.state::<AplState>().precision.into()),
            |machine, value| {
                within(machine, &value, 1, 34)
                    .map(|digits| machine.state_mut::<AplState>().precision = digits as usize)
            },
        ),
    )
    .help("How many significant digits are shown: at first 10.", "⎕PP←3 ⋄ ○1\n\t3.14"),
    Niladic::new(
        "⎕PW",
        "print width",
        NiladicAccess::Setting(
            |machine| Ok(machine.state::<AplState>().width.into()),
            |machine, value| {
                within(machine, &value, 42, 32767)
                    .map(|width| machine.state_mut::<AplState>().width = width as usize)
            },
        ),
    )
    .help("The width of a page, for programs to read. Long lines are not folded.", "⎕PW\n\t80"),
    Niladic::new(
        "⎕ML",
        "migration level",
        NiladicAccess::Setting(
            |machine| Ok(Value::Int(machine.migration.into())),
            |machine, value| {
                within(machine, &value, 0, 3)
                    .map(|level| machine.migration = level as u8)
            },
        ),
    )
    .help(
        "At first 1. At 0, ∊⍵ is the type. From 2, monadic ↑ and ⊃ swap and ≡⍵ is never negative. At 3, ⍺⊂⍵ is ⍺⊆⍵.",
        "⎕ML←3 ⋄ ↑'ab' 'c'\n\tab",
    ),
    Niladic::new(
        "⎕DIV",
        "division method",
        NiladicAccess::Setting(
            |machine| Ok(machine.profile.numbers.zero_divisor_gives_zero.into()),
            |machine, value| {
                within(machine, &value, 0, 1).map(|method| machine.profile.numbers.zero_divisor_gives_zero = method == 1)
            },
        ),
    )
    .help("At first 0: 0÷0 is 1, and any other division by 0 is an error. At 1, dividing by 0 gives 0.", "{⎕DIV←1 ⋄ 6 0 8÷⍵}0 0 2\n\t0 0 4"),
    Niladic::new(
        "⎕FR",
        "floating-point representation",
        NiladicAccess::Stream(
            |_| Ok(Value::Int(645)),
            |machine, value| within(machine, &value, 645, 645).map(drop),
        ),
    )
    .help("Always 645, for 64-bit binary numbers.", "⎕FR\n\t645"),
    Niladic::new(
        "⎕RL",
        "random link",
        NiladicAccess::Stream(|machine| Ok(Value::Int((machine.random.get_seed() >> 11) as i64)), seed),
    )
    .help(
        "Assigning it a number makes the results of ? repeatable.",
        "r←{⎕RL←⍵ ⋄ ?9⍴99} ⋄ (r 7)≡r 7\n\t1",
    ),
    Niladic::new(
        "⎕EN",
        "event number",
        NiladicAccess::Reading(|machine| Ok(last_error(machine).0.into())),
    )
    .help("The number of the last error.", "{0::⎕EN ⋄ ÷⍵}0\n\t11"),
    Niladic::new(
        "⎕DM",
        "diagnostic message",
        NiladicAccess::Reading(|machine| Ok(diagnostic_message(machine))),
    )
    .help(
        "Three lines, of which the first is the title of the last error, and the second its message.",
        "{0::⊃⎕DM ⋄ ÷⍵}0\n\tDOMAIN ERROR",
    ),
    Niladic::new("⎕DMX", "extended diagnostic message", NiladicAccess::Reading(extended_message)).help(
        "A namespace with the EN, EM, Message and DM of the last error.",
        "{0::⎕DMX.(EN EM) ⋄ 'no'⎕SIGNAL 8}0\n\t8  no",
    ),
    Niladic::new("⎕TS", "time stamp", NiladicAccess::Reading(|_| Ok(time_stamp())))
        .help("The year, month, day, hour, minute, second and millisecond.", "⍴⎕TS\n\t7"),
    Niladic::new("⎕ARG", "arguments", NiladicAccess::Reading(|machine| Ok(command_line(machine))))
        .help("The words after the program on the command line.", "≢⎕ARG\n\t0"),
    Niladic::new(
        "⎕OFF",
        "sign off",
        NiladicAccess::Reading(|_| Err(Error::new(ErrorKind::Exit(0), "⎕OFF"))),
    )
    .help("Ends the program.", "{⍵:⎕OFF ⋄ 'on'}0\n\ton"),
];

fn within(machine: &Machine, value: &Value, least: i64, greatest: i64) -> Result<i64> {
    match integer(machine, value)? {
        number if (least..=greatest).contains(&number) => Ok(number),
        _ if least == greatest => Err(Error::domain(format!("only {least} is supported here"))),
        _ => Err(Error::domain(format!("this must be an integer from {least} to {greatest}"))),
    }
}

fn set_tolerance(machine: &mut Machine, value: Value) -> Result<()> {
    let tolerance =
        only(&value)?.as_f64().filter(|tolerance| (0.0..=MAX_TOLERANCE).contains(tolerance));
    machine.profile.numbers.tolerance =
        tolerance.ok_or_else(|| Error::domain("⎕CT must be from 0 to 2*¯32"))?;
    Ok(())
}

/// The seed may be followed by the number of a generator, which is ignored. An empty one is random.
fn seed(machine: &mut Machine, value: Value) -> Result<()> {
    let seed = value
        .into_array()
        .iter()
        .next()
        .filter(|seed| seed.as_array().is_none_or(|array| !array.is_empty()));
    machine.random = match seed {
        Some(seed) => fastrand::Rng::with_seed(integer(machine, &seed)? as u64),
        None => fastrand::Rng::new(),
    };
    Ok(())
}

fn input(machine: &mut Machine) -> Result<String> {
    machine.host.read_line()?.ok_or_else(|| Error::file("the input has ended"))
}

fn evaluated_input(machine: &mut Machine) -> Result<Value> {
    let line = input(machine)?;
    execute::text(machine, &Default::default(), line)
}

fn prompt(machine: &mut Machine, value: Value) -> Result<()> {
    let text = display::lines(machine, &value)?.join("\n");
    Ok(machine.host.output.write_all(text.as_bytes())?)
}

/// Its number, its title and its message.
fn last_error(machine: &Machine) -> (i64, String, &str) {
    let Some(error) = &machine.state::<AplState>().last_error else {
        return (0, String::new(), "");
    };
    let (title, message) = events::title_and_message(error);
    (events::event_number(error), title, message)
}

fn diagnostic_message(machine: &Machine) -> Value {
    let (_, title, message) = last_error(machine);
    Value::list([&title, message, ""].map(Value::text))
}

fn extended_message(machine: &mut Machine) -> Result<Value> {
    let (number, title, message) = last_error(machine);
    let (title, message) =
        (Value::text(&title), Value::text(&events::standard_message(number, message)));
    let members = [
        ("EN", number.into()),
        ("EM", title),
        ("Message", message),
        ("DM", diagnostic_message(machine)),
    ];
    let space = namespace::in_root(machine);
    members
        .into_iter()
        .try_for_each(|(name, value)| namespace::set(machine, &space, name, value))?;
    Ok(space)
}

fn time_stamp() -> Value {
    let now = jiff::ZonedDateTime::now();
    let day = [now.month(), now.day(), now.hour(), now.minute(), now.second()].map(i16::from);
    Value::list(
        [now.year()]
            .into_iter()
            .chain(day)
            .chain([now.millisecond()])
            .map(|part| Value::Int(part.into())),
    )
}

fn command_line(machine: &Machine) -> Value {
    let words = Value::list(machine.host.arguments.iter().map(|word| Value::text(word)));
    words.into_array().with_fill(Some(Value::text(""))).into()
}
