//! Control, time, and the process that the program runs in.

use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use crate::array::{Error, ErrorKind, Result, Value, poll, structure};
use crate::eval::{Machine, Namespace, Primitive, combinator};
use crate::primitive::services::sleep;
use crate::runtime::bqn::steps;

static STARTED: LazyLock<Instant> = LazyLock::new(Instant::now);

pub(super) static FUNCTIONS: [Primitive; 7] = [
    Primitive::new("•_while_", "While")
        .help("Applies 𝔽 for as long as 𝔾 gives 1.")
        .examples("2⊸× •_while_ (<⟜100) 1\n\t128")
        .conjunction(|machine, function, condition, left, right| {
            combinator::repeat_while(machine, function, condition, steps::truth, left, right)
        }),
    Primitive::new("•CurrentError", "Current Error")
        .help("In the right operand of ⎊, the message of the error that was caught.")
        .examples("\"oops\"⊸!⎊•CurrentError 0\n\t\"oops\"")
        .monad(|machine, _| {
            let error = machine
                .caught
                .as_ref()
                .ok_or_else(|| Error::domain("no error is being handled"))?;
            Ok(error.payload().cloned().unwrap_or_else(|| Value::text(error.message())))
        }),
    Primitive::new("•Exit", "Exit")
        .help("Ends the program, with the status 𝕩 if that is an integer.")
        .examples("•Exit⍟0 1\n\t1")
        .monad(|_, right| {
            Err(Error::new(
                ErrorKind::Exit(right.as_integer().unwrap_or(0) as u8),
                "the program ended",
            ))
        }),
    Primitive::new("•UnixTime", "Unix Time")
        .help("The seconds since 1970 began.")
        .examples("1e9 < •UnixTime @\n\t1")
        .monad(|_, _| Ok(unix_time(SystemTime::now()))),
    Primitive::new("•MonoTime", "Monotonic Time")
        .help("The seconds since some fixed moment, which never go back.")
        .examples("≤´ •MonoTime¨ ↕2\n\t1")
        .monad(|_, _| Ok(STARTED.elapsed().as_secs_f64().into())),
    Primitive::new("•Delay", "Delay")
        .help("Waits at least 𝕩 seconds, and gives how long it waited.")
        .examples("0.001 ≤ •Delay 0.001\n\t1")
        .monad(delay),
    Primitive::new("•_timed", "Timed")
        .help("Calls 𝔽 on 𝕩 once, or 𝕨 times, and gives the mean time in seconds.")
        .examples("n ← 0 ⋄ 3 {n +↩ 𝕩}•_timed 2 ⋄ n\n\t6")
        .adverb(timed),
];

pub(super) fn unix_time(time: SystemTime) -> Value {
    time.duration_since(UNIX_EPOCH)
        .map_or_else(|before| -before.duration().as_secs_f64(), |after| after.as_secs_f64())
        .into()
}

fn delay(machine: &mut Machine, seconds: Value) -> Result<Value> {
    let wanted =
        seconds.as_f64().and_then(|seconds| Duration::try_from_secs_f64(seconds.max(0.0)).ok());
    let start = Instant::now();
    sleep(
        machine,
        wanted.ok_or_else(|| Error::domain("a delay must be a finite number of seconds"))?,
    )?;
    Ok(start.elapsed().as_secs_f64().into())
}

fn timed(
    machine: &mut Machine,
    function: &Value,
    count: Option<Value>,
    argument: Value,
) -> Result<Value> {
    let count = count.as_ref().map_or(Ok(1), structure::natural)?;
    if count == 0 {
        return Err(Error::domain("a function must be timed at least once"));
    }
    let start = Instant::now();
    for _ in 0..count {
        poll()?;
        machine.call(function, None, argument.clone())?;
    }
    Ok((start.elapsed().as_secs_f64() / count as f64).into())
}

pub(super) fn platform() -> Value {
    Namespace::value([
        ("os", Value::text(std::env::consts::OS)),
        ("environment", Value::text("native")),
        (
            "cpu",
            Namespace::value([("arch", Value::text(&std::env::consts::ARCH.replace('_', "-")))]),
        ),
        (
            "bqn",
            Namespace::value([
                ("impl", Value::text("gerth")),
                ("implversion", Value::text(env!("CARGO_PKG_VERSION"))),
            ]),
        ),
    ])
}
