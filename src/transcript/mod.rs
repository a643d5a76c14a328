//! Transcripts: programs at the margin, each followed by its output, indented by a tab.

mod capture;
mod format;
mod markdown;
mod session;

use std::rc::Rc;

pub(crate) use capture::Capture;
pub(crate) use format::Stretches;
use format::{Exchange, exchanges};
pub(crate) use markdown::code_blocks;
pub(crate) use session::Replay;

use crate::runtime::Language;
use crate::source::{Diagnostic, Source, Span, edit_file};

/// An exchange whose output is not the one written down.
pub(crate) struct Mismatch {
    exchange: Exchange,
    actual: String,
}

#[derive(Default)]
pub(crate) struct TranscriptOutcome {
    pub passed: usize,
    pub mismatches: Vec<Mismatch>,
    /// Lines that ran as input in an exchange that passed, but may have been meant as output.
    pub doubtful_lines: Vec<Span>,
}

impl TranscriptOutcome {
    /// Runs the transcript that is the `part` of `source`. Every part must come after the last.
    pub fn run(
        &mut self,
        source: &Source,
        part: impl Into<Stretches>,
        language: &Language,
    ) -> Result<(), Diagnostic> {
        let mut session = Replay::start(language)?;
        let exchanges = exchanges(source.text(), &part.into(), |input| session.is_complete(input));
        let (earlier_mismatches, mut are_spaces_confirmed) = (self.mismatches.len(), false);
        for (index, exchange) in exchanges.into_iter().enumerate() {
            if index > 0 && !exchange.continues {
                session = Replay::start(language)?;
            }
            let actual = session.answer(&exchange.input);
            if exchange.accepts(&actual) {
                self.passed += 1;
                self.doubtful_lines.extend(exchange.doubtful_line);
                are_spaces_confirmed |= exchange.has_output_after_spaces();
            } else {
                self.mismatches.push(Mismatch { exchange, actual });
            }
        }
        // If nothing after spaces was a right output, those lines may be the program's own.
        for Mismatch { exchange, .. } in &mut self.mismatches[earlier_mismatches..] {
            if exchange.has_output_after_spaces() && !are_spaces_confirmed {
                exchange.doubtful_line = Some(exchange.output);
            }
        }
        Ok(())
    }

    /// Replaces each wrong output in the file with the actual one. It changes nothing if it is
    /// unsure which lines are output.
    pub fn update(&self, source: &Rc<Source>) -> Result<(), Diagnostic> {
        let edit = |Mismatch { exchange, actual }: &Mismatch| {
            if let Some(line) = exchange.doubtful_line {
                let message = "this line may be input or output, so the file is not updated";
                return Err(Diagnostic::new(message).at(source, line).help(HOW_TO_INDENT));
            }
            let is_line_open = !source.text()[..exchange.output.start as usize].ends_with('\n');
            let line_end = if is_line_open { "\n" } else { "" };
            Ok((exchange.output, format!("{line_end}{}", exchange.written(actual))))
        };
        edit_file(source, &self.mismatches.iter().map(edit).collect::<Result<Vec<_>, _>>()?)
    }
}

pub(crate) const HOW_TO_INDENT: &str =
    "indent an output with a tab, not with spaces, and start an input at the margin";

impl Mismatch {
    pub fn diagnostic(&self, source: &Rc<Source>) -> Diagnostic {
        let show = |text: &str| {
            if text.is_empty() { " nothing".into() } else { format!("\n{text}") }
        };
        let report = Diagnostic::new("the output differs")
            .at(source, self.exchange.place)
            .note(format!("expected{}", show(&self.exchange.expected)))
            .note(format!("but got{}", show(&self.actual)));
        match self.exchange.doubtful_line {
            Some(line) => {
                let (number, _) = source.line_column(line.start);
                report.note(format!("line {number} is indented with spaces")).help(HOW_TO_INDENT)
            }
            None => report,
        }
    }
}

/// The inputs of a transcript whose outputs are indented by tabs.
#[cfg(test)]
pub(crate) fn inputs_by_session(text: &str) -> Vec<Vec<String>> {
    let exchanges = exchanges(text, &Span::new(0, text.len()).into(), |_| true);
    let sessions = exchanges.chunk_by(|_, next| next.continues);
    sessions.map(|session| session.iter().map(|own| own.input.clone()).collect()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dialect::BUILT_IN;

    #[test]
    fn the_examples_of_every_primitive_hold() {
        let (mut passed, mut failures) = (0, Vec::new());
        // The vocabulary has a test of its own, since its examples are in no built-in dialect.
        for built_in in BUILT_IN.iter().filter(|own| own.manifest.contains("\nruntime = ")) {
            let language = Language::named(built_in.name).unwrap();
            for primitive in (language.dialect().unwrap().runtime().primitives)() {
                let source = Rc::new(Source::new(
                    format!("{} {}", built_in.name, primitive.name),
                    primitive.examples,
                ));
                let mut outcome = TranscriptOutcome::default();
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
