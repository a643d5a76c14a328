//! Runs `check` on a thread of its own. This is the server's only use of the lab.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use super::Event;
use super::document::Buffer;
use super::problem::{Problem, QuickFix};
use super::text::EditorText;
use super::workspace;
use crate::lab::{self, Effort, Subject};
use crate::runtime::Language;
use crate::source::{Source, Span};
use crate::table::Table;

/// A table is checked once it has been left alone for this long.
const PAUSE: Duration = Duration::from_millis(150);
const STACK_BYTES: usize = 16 << 20;

pub(super) struct BackgroundChecker {
    jobs: Sender<CheckJob>,
}

struct CheckJob {
    uri: String,
    table: Source,
}

/// What `check` found in one text of a table.
pub(super) struct CheckOutcome {
    pub uri: String,
    pub table: String,
    findings: Vec<PlacedFinding>,
}

struct PlacedFinding {
    kind: &'static str,
    message: String,
    /// Counting from 1.
    line: usize,
    /// Each title, with the whole table as that fix leaves it.
    fixes: Vec<(String, String)>,
}

impl BackgroundChecker {
    pub fn start(events: Sender<Event>) -> BackgroundChecker {
        let (jobs, queue) = mpsc::channel();
        // Without the thread there are no findings, and all else still works.
        _ = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || work(&queue, &events));
        BackgroundChecker { jobs }
    }

    pub fn submit(&self, table: &Buffer) {
        _ = self
            .jobs
            .send(CheckJob { uri: table.uri.to_string(), table: (*table.text.source).clone() });
    }
}

impl CheckOutcome {
    pub fn problems(&self, text: &EditorText) -> Vec<Problem> {
        let fix = |(title, table): &(String, String)| {
            let (span, replacement) = text.change_to(table);
            QuickFix { title: title.clone(), span, replacement }
        };
        let problem = |finding: &PlacedFinding| {
            let line = text.line(finding.line.saturating_sub(1));
            let code = text.source.slice(line).split('⍝').next().unwrap_or_default().trim_end();
            Problem {
                span: Span { end: line.start + code.len() as u32, ..line },
                message: finding.message.clone(),
                kind: Some(finding.kind),
                cause: None,
                fixes: finding.fixes.iter().map(fix).collect(),
            }
        };
        self.findings.iter().map(problem).collect()
    }
}

/// Of the texts that arrive for a document before a pause, only the last is checked.
fn work(queue: &Receiver<CheckJob>, events: &Sender<Event>) {
    while let Ok(first) = queue.recv() {
        let later = std::iter::from_fn(|| queue.recv_timeout(PAUSE).ok());
        let newest: BTreeMap<String, Source> =
            [first].into_iter().chain(later).map(|job| (job.uri, job.table)).collect();
        for (uri, source) in newest {
            let (table, source) = (source.text().to_owned(), Rc::new(source));
            if let Some(language) = language_of(&source) {
                _ = events.send(Event::Checked(CheckOutcome {
                    uri,
                    table,
                    findings: check(&language),
                }));
            }
        }
    }
}

/// With its dialect if it has one, so that witnesses are spelled as programs are.
fn language_of(table: &Rc<Source>) -> Option<Language> {
    let load = |manifest| crate::runtime::from_sources(manifest, Some(table.clone())).ok();
    match workspace::manifests_of(table).find_map(load) {
        Some(dialect) => Some(Language::from_dialect(table.name(), dialect)),
        None => Some(Language::from_table(table.name(), Table::load(table).ok()?)),
    }
}

fn check(language: &Language) -> Vec<PlacedFinding> {
    let table = language.table();
    let text = table.source().text();
    let report = lab::check(&language.grammar(), table.order(), Effort::default());
    let findings = report.findings.into_iter().map(|finding| {
        let (mut message, mut line, mut fixes) = (finding.message, finding.line, Vec::new());
        let intended = match finding.subject {
            Subject::Category { category } => Some(category),
            Subject::Cells { cells } => Some(cells.join(" ")),
            Subject::Token { .. } => None,
            Subject::Hazard(hazard) => {
                message += &format!("\nas in: {}", hazard.expression);
                line = Some(hazard.pair_line);
                if let Some(cure) = hazard.cure {
                    fixes.push((format!("Cure: {cure}"), cure.applied_to(table)));
                }
                Some(hazard.pair)
            }
        };
        fixes.extend(intended.map(|subject| {
            let marked = format!("{}\n@intended {subject}\n", text.trim_end_matches('\n'));
            (format!("Mark {subject} as intended"), marked)
        }));
        PlacedFinding { kind: finding.kind, message, line: line.unwrap_or(1), fixes }
    });
    findings.collect()
}
