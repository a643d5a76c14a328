//! How far `check` and `diff` search, their progress bar, and how much they report.

use indicatif::{ProgressBar, ProgressStyle};

use super::outcome::CommandError;
use crate::lab::{Detail, Effort, MAX_DEPTH, Progress};
use crate::source::Diagnostic;

#[derive(clap::Args)]
pub(super) struct SearchDepth {
    /// Cover only expressions of up to this many items [default: every length]
    #[arg(long, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=i64::from(MAX_DEPTH)))]
    depth: Option<u8>,
}

impl SearchDepth {
    /// Runs a search, with a bar on standard error if that is a terminal and the search is long.
    pub(super) fn search<Report>(&self, search: impl FnOnce(Effort<'_>) -> Report) -> Report {
        const WORTH_A_BAR: u64 = 1_000_000;
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}% {eta}");
        let bar = ProgressBar::no_length()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let show = |Progress { items, done, total }| {
            if total < WORTH_A_BAR {
                return;
            }
            if done == 0 {
                bar.reset();
                bar.set_length(total);
                bar.set_message(format!("{items} items"));
            }
            bar.set_position(done);
        };
        let report = search(Effort { depth: self.depth, progress: Some(&show) });
        bar.finish_and_clear();
        report
    }
}

#[derive(clap::Args)]
pub(super) struct FindingsShown {
    /// Show every finding in full [default: the main ones, in two screens]
    #[arg(long)]
    all: bool,
    /// Show only the finding with this number
    #[arg(long, value_name = "N", conflicts_with = "all")]
    finding: Option<usize>,
}

impl FindingsShown {
    /// How much to show of a report with so many findings.
    pub(super) fn detail(&self, findings: usize) -> Result<Detail, CommandError> {
        match self.finding {
            None => Ok(if self.all { Detail::All } else { Detail::Brief }),
            Some(number) if (1..=findings).contains(&number) => Ok(Detail::One(number)),
            Some(number) => Err(CommandError::Usage(
                Diagnostic::new(format!("there is no finding {number}"))
                    .help(format!("the report has {}", crate::lab::counted(findings, "finding"))),
            )),
        }
    }
}
