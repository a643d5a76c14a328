//! How far `check` and `diff` search, and their progress bar.

use indicatif::{ProgressBar, ProgressStyle};

use crate::lab::{Effort, MAX_DEPTH, Progress};

#[derive(clap::Args)]
pub(super) struct Depth {
    /// Search expressions of up to this many items [default: 6, or fewer in a very large table]
    #[arg(long, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=i64::from(MAX_DEPTH)))]
    depth: Option<u8>,
}

impl Depth {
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
