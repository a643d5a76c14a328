//! Each shortcut against the general runner, on seeded instructions and variables.

use std::rc::Rc;

use fastrand::Rng;

use super::general;
use crate::array::{Agreement, ArrayModel, Error, Fills, Profile, Result, Value};
use crate::eval::code::{Code, Exit, Instruction, Op, Operand};
use crate::eval::{Frame, Host, Idiom, Machine, PatternStep, Place, Primitive, Scope};
use crate::number::{Context, Dyadic, Monadic};
use crate::source::{Source, Span};

const VARIABLES: u32 = 4;

static PICK: Primitive = Primitive::new("", "pick").idiom(Idiom::Pick).dyad(|_, index, list| {
    let position = index.as_integer().and_then(|index| usize::try_from(index).ok());
    let element = position.and_then(|position| list.as_array()?.iter().nth(position));
    element.ok_or_else(|| Error::index("no such element"))
});
static HAS_LEFT: Primitive = Primitive::new("", "has left")
    .idiom(Idiom::HasLeft(true))
    .monad(|_, _| Ok(false.into()))
    .dyad(|_, _, _| Ok(true.into()));
static NEEDS_LEFT: Primitive =
    Primitive::new("", "needs left").idiom(Idiom::RightOfTwo).dyad(|_, _, right| Ok(right));
static BEFORE: Primitive = Primitive::new("", "before").idiom(Idiom::Before).conjunction(
    |machine, first, second, left, right| {
        let left = machine.call(first, None, left.unwrap_or_else(|| right.clone()))?;
        machine.call(second, Some(left), right)
    },
);

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn scalar_primitives() -> Vec<&'static Primitive> {
    use Dyadic::*;
    let dyads =
        [Add, Subtract, Multiply, Divide, Min, Max, Modulus, Residue, EuclideanModulo, BitAnd];
    let tests = [Less, LessEqual, Equal, NotEqual, GreaterEqual, Greater];
    let monads = [Monadic::Floor, Monadic::OneMinus, Monadic::Negate].into_iter().cycle();
    let primitive = |(dyad, monad)| Primitive::new("", "").scalar_dyad(dyad).scalar_monad(monad);
    Vec::leak(dyads.into_iter().chain(tests).zip(monads).map(primitive).collect()).iter().collect()
}

fn value(random: &mut Rng, profile: &Profile, primitives: &[&'static Primitive]) -> Value {
    let is_exact = profile.numbers.model == Context::exact().model;
    let largest = if is_exact { i64::MAX } else { 1 << 53 };
    match random.u8(..12) {
        0 => Value::Unset,
        1 => Value::Nothing,
        2 if !is_exact => pick(random, &[0.5, -2.0, 1e300]).into(),
        3 => pick(random, &['a', 'b']).into(),
        4 | 5 => Value::list((0..3).map(|_| random.i64(-2..200).into())),
        6 => pick(random, primitives).into(),
        7 => pick(random, &[largest, -largest, largest - 1]).into(),
        _ => random.i64(-1..3).into(),
    }
}

/// An operation, and what may be covered with it.
fn ops(random: &mut Rng, primitives: &[&'static Primitive]) -> Vec<Op> {
    let mut registers: Vec<u32> = (0..VARIABLES).collect();
    random.shuffle(&mut registers);
    let [left, function, right] = [0, 1, 2].map(|index| {
        pick(random, &[Operand::Constant, Operand::Copy, Operand::Move])(registers[index])
    });
    let (to, primitive) = (random.u32(..VARIABLES), pick(random, primitives));
    let place = Place::Scoped { depth: random.u32(..4), slot: random.u32(..3) };
    let truth = |_: &Value| Err(Error::domain("no condition"));
    let test = |condition| Op::JumpUnless { condition, truth, target: 3 };
    let of_left = |primitive| Op::Dyad {
        to,
        primitive,
        left: Operand::Copy(1),
        right: Operand::Constant(VARIABLES),
    };
    let (made, fits) = (registers[3], random.bool().then_some(to));
    let call = |left| Op::Call { to, left, function: Operand::Move(made), right };
    match random.u8(..22) {
        0 => vec![Op::Set { to, from: right }],
        1 => vec![Op::Load { to, place }],
        2 => vec![Op::Load { to, place: Place::Global(0) }],
        3 => vec![Op::Store { place, from: right }],
        4 => vec![Op::Destructure {
            pattern: Rc::new([PatternStep::Change(place)]),
            from: right,
            fits: None,
        }],
        5 => vec![test(right)],
        6 => vec![Op::Finish { from: right, exit: Exit::Returned }],
        7 => vec![Op::Monad { to, primitive, right }],
        8 => vec![Op::Dyad { to, primitive: &PICK, left, right }],
        9 => vec![Op::Call { to, left: random.bool().then_some(left), function, right }],
        10 => vec![of_left(&HAS_LEFT), test(Operand::Move(to))],
        11 => vec![of_left(&NEEDS_LEFT), Op::Clear(to)],
        12 | 13 => vec![Op::Dyad { to, primitive, left, right }, test(Operand::Move(to))],
        14 | 15 => {
            let length = random.usize(2..=3);
            let split = move |_: &mut Machine, list: Value| match list.as_array() {
                Some(list) if list.len() == length => Ok(list.iter().collect()),
                _ => Err(Error::length("no such list")),
            };
            let places = [place, Place::Register(made), Place::Global(0)];
            let targets = places.into_iter().take(length).map(|place| match random.u8(..4) {
                0 => PatternStep::Skip,
                _ => PatternStep::Store(place),
            });
            let steps = [PatternStep::List(length, Box::new(split))].into_iter().chain(targets);
            vec![Op::Destructure { pattern: steps.collect(), from: right, fits }]
        }
        16 => {
            let constant = Value::Int(pick(random, &[0, 1, 1 << 53]));
            let pattern = Rc::new([PatternStep::Match(constant)]);
            vec![Op::Destructure { pattern, from: right, fits }]
        }
        17 => {
            let modifier = Operand::Constant(VARIABLES + 2);
            let modify = Op::Modify { to: made, left, modifier, right: Some(function) };
            vec![modify, call(random.bool().then_some(Operand::Constant(0)))]
        }
        18 => {
            let first = random.bool().then_some(Operand::Constant(0));
            vec![Op::Train { to: made, left: first, middle: function, right: left }, call(None)]
        }
        _ => vec![Op::Dyad { to, primitive, left, right }],
    }
}

/// The registers that are dead after some operations, in which a shortcut may leave anything.
fn spent(ops: &[Op]) -> Vec<u32> {
    let moved = |operands: &[Operand], to: Option<u32>| -> Vec<u32> {
        let registers = operands.iter().filter(|operand| matches!(operand, Operand::Move(_)));
        registers.filter_map(|operand| operand.register()).filter(|own| Some(*own) != to).collect()
    };
    let of = |op: &Op| match *op {
        Op::Monad { to, right, .. } => moved(&[right], Some(to)),
        Op::Dyad { to, left, right, .. } => moved(&[left, right], Some(to)),
        Op::Store { from, .. } | Op::Destructure { from, .. } => moved(&[from], None),
        Op::JumpUnless { condition, .. } => moved(&[condition], None),
        Op::Clear(register) | Op::Modify { to: register, .. } | Op::Train { to: register, .. } => {
            vec![register]
        }
        _ => Vec::new(),
    };
    ops.iter().flat_map(of).collect()
}

/// All that can be seen after the code for a seed has run.
fn outcome(seed: u64, primitives: &[&'static Primitive], takes_shortcuts: bool) -> Result<String> {
    let random = &mut Rng::with_seed(seed);
    let tolerant = Context { tolerance: 1e-14, finite: true, ..Context::ieee() };
    let profile = Profile {
        numbers: [Context::ieee(), tolerant, Context::exact()][random.usize(..3)].clone(),
        arrays: ArrayModel::Based,
        origin: 0,
        agreement: Agreement::Leading,
        fills: Fills::Simple,
        character_arithmetic: true,
    };
    let mut ops = ops(random, primitives);
    let spent = spent(&ops);
    let ending = |constant| Op::Finish { from: Operand::Constant(constant), exit: Exit::Completed };
    ops.resize_with(3, || ending(VARIABLES));
    ops.push(ending(VARIABLES + 1));
    let mut values =
        |count| -> Vec<Value> { (0..count).map(|_| value(random, &profile, primitives)).collect() };

    let mut machine = Machine::new(profile.clone(), Host::new(std::io::sink()), ());
    machine.set_global("only", values(1).remove(0));
    let scopes = (0..4).scan(None, |parent, _| {
        let scope = Scope::new(parent.take());
        *scope.slots.borrow_mut() = values(2);
        Some(parent.insert(scope).clone())
    });
    let scopes: Vec<Rc<Scope>> = scopes.collect();
    let mut frame = Frame { registers: values(VARIABLES), ..Frame::new(scopes.last().cloned()) };
    let known = |constant| if let Value::Unset = constant { Value::Int(0) } else { constant };
    let instruction =
        |(op, next)| Instruction { run: general::runner(&op), op, next, span: Span::default() };
    let mut code = Code {
        instructions: ops.into_iter().zip(1..).map(instruction).collect(),
        constants: values(VARIABLES)
            .into_iter()
            .map(known)
            .chain(['y'.into(), 'n'.into(), (&BEFORE).into()])
            .collect(),
        handlers: Vec::new(),
        registers: VARIABLES,
        source: Rc::new(Source::new("", "")),
    };
    if takes_shortcuts {
        code.find_shortcuts();
    }
    let result = machine.run(&code, &mut frame)?;
    spent.into_iter().for_each(|register| frame.set(register, Value::Unset));
    let slots: Vec<Value> = scopes.iter().flat_map(|scope| scope.slots.take()).collect();
    Ok(describe(
        [result, machine.global_at(0).clone()].iter().chain(&frame.registers).chain(&slots),
    ))
}

/// Numbers by their values, since storage is not observable.
fn describe<'a>(values: impl Iterator<Item = &'a Value>) -> String {
    let describe = |value: &Value| match value {
        Value::Array(array) => format!("[{}]", describe(array.iter().collect::<Vec<_>>().iter())),
        Value::Float(_) if let Some(whole) = value.as_integer() => format!("Int({whole}) "),
        other => format!("{other:?} "),
    };
    values.map(describe).collect()
}

#[test]
fn shortcuts_agree_with_the_general_runners() {
    const TRIALS: u64 = 30_000;
    let (primitives, mut completed) = (scalar_primitives(), 0);
    for seed in 0..TRIALS {
        let [general, short] = [false, true].map(|takes_shortcuts| {
            outcome(seed, &primitives, takes_shortcuts).map_err(|error| error.message().to_owned())
        });
        assert_eq!(general, short, "seed {seed}");
        completed += u64::from(general.is_ok());
    }
    assert!(completed > TRIALS / 2, "only {completed} trials ran without an error");
}
