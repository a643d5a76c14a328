//! The child process of the playground: reads one job, confines itself, and does it.

use std::io;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::confine::{confine, load_time_zones};
use super::reading;
use super::workshop::{self, BondChange};
use crate::cli::outcome::{CommandResult, print, status};
use crate::cli::process::finish;
use crate::dialect::Mode;
use crate::eval::Host;
use crate::runtime::Language;
use crate::source::{Diagnostic, Source};

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum JobKind {
    Parse,
    Run,
    Check,
    Diff,
    Revise,
    Export,
    Infer,
    Ebnf,
}

impl JobKind {
    pub fn seconds(self) -> u64 {
        match self {
            JobKind::Parse | JobKind::Run | JobKind::Revise | JobKind::Export => 5,
            JobKind::Check | JobKind::Diff | JobKind::Infer | JobKind::Ebnf => 30,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Job {
    pub task: JobKind,
    pub subjects: Vec<JobLanguage>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct JobLanguage {
    pub name: String,
    /// Blank for a bare table.
    pub manifest: String,
    pub prelude: String,
    pub table: String,
    pub expression: String,
    pub particulars: Particulars,
}

/// What only one of the tasks needs to know.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Particulars {
    /// For `parse`: the byte of the expression whose statement is to be drawn.
    pub cursor: Option<usize>,
    /// For `revise`.
    change: Option<BondChange>,
    /// For `infer`: whether the cells of one bond move together.
    pub whole_bonds: bool,
}

impl JobLanguage {
    pub fn language(&self) -> Result<Language, Vec<Diagnostic>> {
        let manifest = Some(&*self.manifest).filter(|text| !text.trim().is_empty());
        // A prelude that has been emptied must not give way to the one that the manifest names.
        let names_one =
            || self.manifest.parse::<toml::Table>().is_ok_and(|keys| keys.contains_key("prelude"));
        let prelude = Some(&*self.prelude).filter(|text| !text.trim().is_empty() || names_one());
        Language::from_parts(&self.name, manifest, &self.table, prelude)
    }

    pub fn source(&self) -> Rc<Source> {
        Rc::new(Source::new("expression", &*self.expression))
    }
}

pub(in crate::cli) fn work() -> CommandResult {
    let job: Job = serde_json::from_reader(io::stdin().lock())
        .map_err(|error| Diagnostic::new(format!("the worker cannot read its job: {error}")))?;
    if let (JobKind::Run, [subject]) = (job.task, &job.subjects[..]) {
        // Only ivy can name a zone, and reading them all is too slow to do for nothing.
        load_time_zones(subject.manifest.contains("ivy"));
    }
    confine(job.task.seconds());
    let answer = match (job.task, &job.subjects[..]) {
        (JobKind::Run, [subject]) => return run(subject),
        (JobKind::Parse, [subject]) => reading::parse(subject),
        (JobKind::Check, [subject]) => workshop::check(&subject.language()?),
        (JobKind::Diff, [one, other]) => workshop::diff(&one.language()?, &other.language()?),
        (JobKind::Revise, [subject]) if let Some(change) = &subject.particulars.change => {
            workshop::revise(subject.language()?.table(), change)?
        }
        (JobKind::Export, [subject]) => workshop::export(&subject.language()?, subject)?,
        (JobKind::Infer, [subject]) => workshop::infer(&subject.language()?, subject),
        (JobKind::Ebnf, [subject]) => workshop::ebnf(subject.language()?.table())?,
        _ => return Err(Diagnostic::new("the task has the wrong subjects").into()),
    };
    print(answer)?;
    status(true)
}

fn run(subject: &JobLanguage) -> CommandResult {
    let language = subject.language()?;
    let host = Host { max_depth: 200_000, ..Host::new(io::stdout()) };
    let dialect = language.runnable()?;
    let mut interpreter = dialect.start(host)?;
    let result = interpreter
        .run(&subject.source(), Mode::Expression)
        .map_err(|error| dialect.explain(error, &mut *interpreter));
    finish(interpreter, result)
}
