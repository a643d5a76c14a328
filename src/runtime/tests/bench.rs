//! A session of any dialect, for tests that transcripts cannot express.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use fastrand::Rng;

use crate::dialect::{Dialect, Interpreter, Mode};
use crate::eval::{Host, Machine, Permissions};
use crate::runtime;
use crate::source::Source;
use crate::table;
use crate::transcript::Capture;

/// A session that can touch no file, and whose output is kept.
pub(crate) struct Bench {
    pub interpreter: Box<dyn Interpreter>,
    output: Capture,
}

impl Bench {
    pub fn new(dialect: &str) -> Bench {
        Bench::of(&runtime::load(dialect, None).unwrap()).unwrap()
    }

    pub fn on_table(dialect: &str, table: &str) -> Bench {
        Bench::of(&runtime::load(dialect, Some(source(table))).unwrap()).unwrap()
    }

    /// Fails with the report of what the runtime lacks.
    pub fn of(dialect: &Rc<Dialect>) -> Result<Bench, String> {
        let output = Capture::default();
        let host = Host { permissions: Permissions::NONE, ..output.host() };
        Ok(Bench { interpreter: dialect.start(host).map_err(|error| error.to_string())?, output })
    }

    pub fn with_max_depth(mut self, max_depth: usize) -> Bench {
        self.machine().host.max_depth = max_depth;
        self
    }

    pub fn machine(&mut self) -> &mut Machine {
        self.interpreter.machine()
    }

    /// What a program prints, or the report of its error.
    pub fn run(&mut self, program: &str) -> Result<String, String> {
        let outcome = self.interpreter.run(&source(program), Mode::Expression);
        let printed = self.output.take().trim_end().to_owned();
        outcome.map(|()| printed).map_err(|error| error.to_diagnostic().to_string())
    }

    /// Gives any text to all that a prompt would, and says whether it ran to the end.
    pub fn survives(&mut self, program: &str) -> bool {
        let attempt = AssertUnwindSafe(|| {
            self.interpreter.is_complete(program);
            _ = self.interpreter.statements(&source(program));
            self.run(program).is_ok()
        });
        catch_unwind(attempt).unwrap_or_else(|_| panic!("on {program}"))
    }

    /// Tries `count` programs, the same ones every time, and says how many ran to the end. A fair
    /// test checks that those are enough to have reached the kernels.
    #[must_use]
    pub fn try_random(&mut self, count: usize, mut write: impl FnMut(&mut Rng) -> String) -> usize {
        let mut random = Rng::with_seed(1);
        (0..count).filter(|_| self.survives(&write(&mut random))).count()
    }

    pub fn assert_refused_for_size(&mut self, program: &str) {
        let report = self.run(program).unwrap_err();
        let message = report.lines().next().unwrap_or_default();
        let reasons = ["deep", "memory", "limit", "too many", "too large"];
        assert!(reasons.iter().any(|reason| message.contains(reason)), "{report}");
    }
}

pub(crate) fn source(text: &str) -> Rc<Source> {
    Rc::new(Source::new("test", text))
}

pub(crate) fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

/// `inner`, a thousand levels down.
pub(crate) fn nested(open: &str, inner: &str, close: &str) -> String {
    [&open.repeat(1000), inner, &close.repeat(1000)].concat()
}

/// A built-in table, with the first sections that hold these two texts swapped.
pub(crate) fn with_levels_swapped(table: &str, texts: [&str; 2]) -> String {
    let mut sections: Vec<&str> = table::built_in(table).unwrap().split("\n\n").collect();
    let [one, other] =
        texts.map(|text| sections.iter().position(|section| section.contains(text)).unwrap());
    sections.swap(one, other);
    sections.join("\n\n")
}
