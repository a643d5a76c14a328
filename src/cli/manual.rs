//! `gerth completions` and `gerth man`: the help, in the forms that other programs read.

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man as Page;

use super::outcome::{CommandError, CommandResult, print, status};
use crate::source::Diagnostic;

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  gerth completions bash > ~/.local/share/bash-completion/completions/gerth
  gerth completions fish > ~/.config/fish/completions/gerth.fish";

const MAN_EXAMPLES: &str = "\
Examples:
  gerth man > ~/.local/share/man/man1/gerth.1
  gerth man parse | man -l -";

/// Print completions for a shell
#[derive(clap::Args)]
#[command(after_help = COMPLETIONS_EXAMPLES)]
pub(super) struct Completions {
    shell: Shell,
}

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = MAN_EXAMPLES)]
pub(super) struct Man {
    /// A command, for a page of its own
    command: Option<String>,
}

pub(super) fn completions(arguments: &Completions, mut gerth: Command) -> CommandResult {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut gerth, "gerth", &mut script);
    print(String::from_utf8_lossy(&script))?;
    status(true)
}

pub(super) fn man(arguments: &Man, mut gerth: Command) -> CommandResult {
    gerth.build();
    let subject = match &arguments.command {
        None => &gerth,
        Some(name) => gerth.find_subcommand(name).ok_or_else(|| {
            let known = gerth.get_subcommands().map(Command::get_name);
            CommandError::Usage(
                Diagnostic::new(format!("unknown command `{name}`")).suggest(name, known),
            )
        })?,
    };
    let mut page = Vec::new();
    Page::new(subject.clone()).render(&mut page).map_err(CommandError::Output)?;
    print(String::from_utf8_lossy(&page))?;
    status(true)
}
