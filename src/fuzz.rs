//! What the targets in `tools/fuzz` do with their bytes. Any outcome but a panic or a hang is
//! right.

use std::io;
use std::rc::Rc;
use std::sync::LazyLock;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

use crate::array;
use crate::dialect::Mode;
use crate::eval::Host;
use crate::lab::{self, Effort};
use crate::reduce::Order;
use crate::runtime::Language;
use crate::source::{Diagnostic, Source};
use crate::table::{self, MatrixFormat};
use crate::tree::{self, MAX_CELLS, TreeFormat};

/// A program may well loop for ever, but it must stop when it is told to.
const TIME_ALLOWED: Duration = Duration::from_millis(100);

static WATCHDOG: LazyLock<Sender<()>> = LazyLock::new(|| {
    let (sender, starts) = channel();
    std::thread::spawn(move || {
        loop {
            match starts.recv_timeout(TIME_ALLOWED) {
                Ok(()) => {}
                Err(RecvTimeoutError::Timeout) => array::interrupt(),
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    });
    sender
});

/// Loads a table, prints it, checks it, and parses the last line of its text with it.
pub fn table(bytes: &[u8]) {
    let Some(source) = decode(bytes) else { return };
    let Some(language) = loaded(Language::from_texts("fuzz", None, source.text())) else {
        return;
    };
    let table = language.table();
    _ = table.render(MatrixFormat::Box, MAX_CELLS / 100);
    let printed = table.to_string();
    assert!(Language::from_texts("printed", None, &printed).is_ok(), "{printed}");
    lab::check(&language.grammar(), Order::Scan, Effort { depth: Some(3), progress: None })
        .to_string();
    let last_line = source.text().lines().last().unwrap_or_default().trim_start_matches('⍝');
    draw(&language, &Rc::new(Source::new("line", last_line)));
}

/// Loads a manifest on each built-in table that it mentions, and runs a program with it.
pub fn manifest(bytes: &[u8]) {
    let Some(source) = decode(bytes) else { return };
    let is_mentioned = |name: &&str| source.text().contains(&format!("table = \"{name}\""));
    let table =
        table::built_in_names().find(is_mentioned).and_then(table::built_in).unwrap_or("A a");
    if let Some(language) = loaded(Language::from_texts("fuzz", Some(source.text()), table)) {
        for text in ["1+2*(3-4)", "x = 1 2; x", "{1} 'a' \"b\" [1]", "+/1 2 -> a"] {
            run(&language, &Rc::new(Source::new("program", text)));
        }
    }
}

/// Draws and runs a program. A process fuzzes one dialect.
pub fn program(dialect: &str, bytes: &[u8]) {
    thread_local! {
        static LANGUAGE: std::cell::OnceCell<Language> = const { std::cell::OnceCell::new() };
    }
    let Some(source) = decode(bytes) else { return };
    LANGUAGE.with(|language| {
        let language =
            language.get_or_init(|| Language::named(dialect).expect("a built-in dialect loads"));
        draw(language, &source);
        run(language, &source);
    });
}

fn decode(bytes: &[u8]) -> Option<Rc<Source>> {
    Source::decode("fuzz", bytes).map(Rc::new).map_err(|error| error.to_string()).ok()
}

fn loaded(result: Result<Language, Vec<Diagnostic>>) -> Option<Language> {
    result.map_err(|mistakes| mistakes.iter().for_each(|mistake| _ = mistake.to_string())).ok()
}

fn draw(language: &Language, source: &Rc<Source>) {
    let reading = language.read(source, None);
    _ = tree::render(&reading.views(), TreeFormat::Box, MAX_CELLS / 100);
    _ = reading.errors.first().map(Diagnostic::to_string);
}

fn run(language: &Language, source: &Rc<Source>) {
    array::set_memory_limit(1 << 30);
    let input = Some(Box::new(io::empty()) as _);
    let host = Host { input, max_depth: 2000, ..Host::new(io::sink()) };
    let Ok(mut interpreter) = language.runnable().and_then(|dialect| dialect.start(host)) else {
        return;
    };
    interpreter.is_complete(source.text());
    WATCHDOG.send(()).expect("the watchdog runs as long as the process");
    array::take_interrupt();
    if let Err(error) = interpreter.run(source, Mode::Expression) {
        error.to_diagnostic().to_string();
    }
}
