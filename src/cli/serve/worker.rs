//! The child process of the playground: reads one job, confines itself, and does it.

use std::io;
use std::rc::Rc;

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use crate::array;
use crate::cli::outcome::{Outcome, print, status};
use crate::cli::process::finish;
use crate::dialect::Mode;
use crate::eval::Host;
use crate::lab::{self, Effort};
use crate::runtime::Language;
use crate::source::{Diagnostic, Source};
use crate::tree::{self, MAX_CELLS, TreeFormat};

/// A program gets an ordinary error at this size, and the system stops it at four times as much.
const MEMORY_BYTES: usize = 512 << 20;

/// Beyond this many tokens a drawing is of no use, and the browser is slow to show it.
const MAX_DRAWN_TOKENS: usize = 3000;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Task {
    Parse,
    Run,
    Check,
    Diff,
}

impl Task {
    pub fn seconds(self) -> u64 {
        match self {
            Task::Parse | Task::Run => 5,
            Task::Check | Task::Diff => 30,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Job {
    pub task: Task,
    pub subjects: Vec<Subject>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Subject {
    pub name: String,
    pub manifest: Option<String>,
    pub table: String,
    pub expression: String,
}

impl Subject {
    fn language(&self) -> Result<Language, Vec<Diagnostic>> {
        Language::from_texts(&self.name, self.manifest.as_deref(), &self.table)
    }

    fn source(&self) -> Rc<Source> {
        Rc::new(Source::new("expression", &*self.expression))
    }
}

pub(in crate::cli) fn work() -> Outcome {
    let failed = |error: io::Error| Diagnostic::new(format!("the worker cannot start: {error}"));
    let job: Job =
        serde_json::from_reader(io::stdin().lock()).map_err(|error| failed(error.into()))?;
    confine(job.task).map_err(failed)?;
    let answer = match (job.task, &job.subjects[..]) {
        (Task::Run, [subject]) => return run(subject),
        (Task::Parse, [subject]) => parse(subject),
        (Task::Check, [subject]) => check(&subject.language()?),
        (Task::Diff, [one, other]) => diff(&one.language()?, &other.language()?),
        _ => return Err(Diagnostic::new("the task has the wrong number of subjects").into()),
    };
    print(answer)?;
    status(true)
}

/// The system's limits stand behind gerth's own, and hold even if the server dies.
fn confine(task: Task) -> io::Result<()> {
    array::set_memory_limit(MEMORY_BYTES);
    #[cfg(unix)]
    {
        use rlimit::Resource;
        let cores = std::thread::available_parallelism().map_or(1, usize::from) as u64;
        let limits = [
            (Resource::CPU, 2 * task.seconds() * cores),
            (Resource::DATA, 4 * MEMORY_BYTES as u64),
            (Resource::CORE, 0),
            (Resource::NOFILE, 0),
        ];
        for (resource, limit) in limits {
            let limit = limit.min(resource.get()?.1);
            resource.set(limit, limit)?;
        }
    }
    Ok(())
}

fn run(subject: &Subject) -> Outcome {
    let language = subject.language()?;
    let host = Host { max_depth: 200_000, ..Host::new(io::stdout()) };
    let mut interpreter = language.runnable()?.start(host)?;
    let result = interpreter.run(&subject.source(), Mode::Expression);
    finish(interpreter, result)
}

fn parse(subject: &Subject) -> Json {
    let language = match subject.language() {
        Ok(language) => language,
        Err(mistakes) => return json!({"tableErrors": describe(&mistakes)}),
    };
    let source = subject.source();
    let reading = language.read(&source, None);
    let tokens: usize = reading.statements.iter().map(|(tokens, _)| tokens.len()).sum();
    let views = if tokens <= MAX_DRAWN_TOKENS { reading.views() } else { Vec::new() };
    let traces: Vec<_> = views.iter().filter_map(|view| view.trace(MAX_CELLS / 50).ok()).collect();
    json!({
        "tableErrors": [],
        "table": language.table().to_json(),
        "tokens": tokens,
        "svg": tree::render(&views, TreeFormat::Svg, MAX_CELLS).ok().filter(|_| !views.is_empty()),
        "traces": traces,
        "errors": describe(&reading.errors),
    })
}

fn describe(errors: &[Diagnostic]) -> Vec<Json> {
    let one = |error: &Diagnostic| {
        let in_table = error.location().filter(|place| place.source.name() == "table");
        let line = in_table.map(|place| place.source.line_column(place.span.start).0);
        json!({"text": error.to_string(), "line": line})
    };
    errors.iter().map(one).collect()
}

fn check(language: &Language) -> Json {
    let report = lab::check(&language.grammar(), language.table().order(), Effort::default());
    let findings = report.findings.iter().map(|finding| match &finding.subject {
        lab::Subject::Hazard(hazard) => {
            let cure = hazard.cure.as_ref().map(|cure| format!(" Cure: {cure}")).unwrap_or_default();
            json!({"expressions": [hazard.expression], "text": format!("{}.{cure}", finding.message)})
        }
        _ => json!({"expressions": [], "text": finding.message, "line": finding.line}),
    });
    let items = report.searched.map(|searched| searched.items);
    json!({"findings": findings.collect::<Vec<_>>(), "items": items})
}

fn diff(one: &Language, other: &Language) -> Json {
    let report = lab::diff([&one.grammar(), &other.grammar()], None, Effort::default());
    let findings = report.differences.iter().map(|difference| {
        let expressions = difference.readings.each_ref().map(|reading| &reading.expression);
        json!({"expressions": expressions, "text": difference.cause})
    });
    json!({"findings": findings.collect::<Vec<_>>(), "items": report.searched.items})
}
