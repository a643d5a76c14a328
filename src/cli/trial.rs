//! Running the programs that the lab makes up, which may loop for ever.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use super::language::Language;
use crate::array;
use crate::dialect::Mode;
use crate::eval::Host;
use crate::lab::Grammar;
use crate::source::Source;

const TIME_ALLOWED: Duration = Duration::from_millis(500);
const MAX_OUTPUT: usize = 10_000;
const MAX_DEPTH: usize = 200;

/// The language as the lab sees it, with the values of expressions if it is a dialect.
pub(super) fn running_grammar(language: &Language) -> Grammar<'_> {
    match language.dialect() {
        Some(_) => language.grammar().run_by(|text| value(language, text)),
        None => language.grammar(),
    }
}

/// What a text prints in a new session that may touch nothing, if it ends well and soon.
fn value(language: &Language, text: &str) -> Option<String> {
    let output = Output::default();
    let input = Some(Box::new(io::empty()) as _);
    let host = Host { input, max_depth: MAX_DEPTH, ..Host::new(output.clone()) };
    let mut session = language.dialect()?.start(host).ok()?;
    let (running, ended) = channel::<()>();
    let watchdog = thread::Builder::new().spawn(move || {
        while ended.recv_timeout(TIME_ALLOWED) == Err(RecvTimeoutError::Timeout) {
            array::interrupt();
        }
    });
    let watchdog = watchdog.ok()?;
    let outcome = session.run(&Rc::new(Source::new("", text)), Mode::Expression);
    drop((running, session));
    _ = watchdog.join();
    array::take_interrupt();
    outcome.ok().map(|()| String::from_utf8_lossy(&output.0.take()).trim_end().to_owned())
}

/// Keeps what is written, and fails when that is more than anyone would read.
#[derive(Clone, Default)]
struct Output(Rc<RefCell<Vec<u8>>>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.borrow().len() + bytes.len() > MAX_OUTPUT {
            return Err(io::Error::other("too much output"));
        }
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
