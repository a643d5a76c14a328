//! Transcripts: programs at the margin, each followed by its output, indented by a tab.

mod capture;
mod format;
mod markdown;
mod session;

use std::rc::Rc;

pub(crate) use capture::Capture;
use format::{Exchange, exchanges};
pub(crate) use markdown::fenced_blocks;
pub(crate) use session::Session;

use crate::runtime::Language;
use crate::source::{Diagnostic, Source, Span};

/// An exchange whose output is not the one written down.
pub(crate) struct Mismatch {
    exchange: Exchange,
    actual: String,
}

#[derive(Default)]
pub(crate) struct Outcome {
    pub passed: usize,
    pub mismatches: Vec<Mismatch>,
}

impl Outcome {
    /// Runs the transcript that is the `part` of `source`. Every part must come after the last.
    pub fn run(
        &mut self,
        source: &Source,
        part: Span,
        language: &Language,
    ) -> Result<(), Diagnostic> {
        let mut running = None;
        for exchange in exchanges(source.text(), part) {
            let session = match &mut running {
                Some(session) if exchange.continues => session,
                _ => running.insert(Session::start(language)?),
            };
            let actual = session.answer(source.slice(exchange.input));
            if exchange.accepts(&actual) {
                self.passed += 1;
            } else {
                self.mismatches.push(Mismatch { exchange, actual });
            }
        }
        Ok(())
    }

    /// The text of `source`, with each wrong output replaced by the actual one.
    pub fn updated(&self, source: &Source) -> String {
        let (mut text, mut copied) = (String::new(), 0);
        for Mismatch { exchange, actual } in &self.mismatches {
            text.push_str(&source.text()[copied..exchange.output.start as usize]);
            if !text.ends_with('\n') {
                text.push('\n');
            }
            text.push_str(&format::indented(actual));
            copied = exchange.output.end as usize;
        }
        text + &source.text()[copied..]
    }
}

impl Mismatch {
    pub fn diagnostic(&self, source: &Rc<Source>) -> Diagnostic {
        let show = |text: &str| {
            if text.is_empty() { " nothing".into() } else { format!("\n{text}") }
        };
        Diagnostic::new("the output differs")
            .at(source, self.exchange.input)
            .note(format!("expected{}", show(&self.exchange.expected)))
            .note(format!("but got{}", show(&self.actual)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dialect::BUILT_IN;

    #[test]
    fn the_examples_of_every_primitive_hold() {
        let (mut passed, mut failures) = (0, Vec::new());
        for built_in in BUILT_IN {
            let language = Language::named(built_in.name).unwrap();
            for primitive in (language.dialect().unwrap().runtime().primitives)() {
                let source = Rc::new(Source::new(
                    format!("{} {}", built_in.name, primitive.name),
                    primitive.examples,
                ));
                let mut outcome = Outcome::default();
                let whole = Span::new(0, primitive.examples.len());
                outcome.run(&source, whole, &language).unwrap();
                passed += outcome.passed;
                failures.extend(
                    outcome.mismatches.iter().map(|wrong| wrong.diagnostic(&source).to_string()),
                );
            }
        }
        assert!(passed > 0 && failures.is_empty(), "{}", failures.join("\n"));
    }
}
