//! The command line. Each command has a file, with its arguments and a thin `run`.

mod arguments;
mod assume;
mod check;
mod diff;
mod generate;
mod graph;
mod infer;
mod interrupt;
mod language;
mod lsp;
mod manual;
mod migrate;
mod new;
mod outcome;
mod parse;
mod personality;
mod process;
mod prop;
mod repl;
mod run;
mod search;
mod serve;
mod shorthand;
mod specification;
mod table;
mod test;
mod trace;
mod trial;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use outcome::CommandResult;

const EXAMPLES: &str = "\
Examples:
  gerth parse --table dfns -e '+/⍳4'     draw a tree
  gerth run -d ivy -e '+/ iota 4'        run a program
  gerth program.bqn                      run a file
  gerth check dfns                       find where a table goes wrong
  gerth diff dyalog apl2                 find where two tables disagree

Exit status: 0; 1 for an error, or when check, diff, prop or test finds something; 2 for wrong usage.";

/// A workbench for Bunda-Gerth grammars, and an interpreter for the languages they describe
#[derive(Parser)]
#[command(name = "gerth", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Parse(parse::ParseArguments),
    Trace(trace::TraceArguments),
    Table(table::TableArguments),
    Check(check::CheckArguments),
    Diff(diff::DiffArguments),
    Infer(infer::InferArguments),
    Graph(graph::GraphArguments),
    Gen(generate::GenerateArguments),
    Prop(prop::PropArguments),
    Run(run::RunArguments),
    Test(test::TestArguments),
    Repl(repl::ReplArguments),
    Serve(serve::ServeArguments),
    #[command(hide = true)]
    PlaygroundWorker,
    Lsp(lsp::LspArguments),
    New(new::NewArguments),
    Completions(manual::Completions),
    Man(manual::Man),
}

impl Command {
    fn run(self) -> CommandResult {
        match self {
            Command::Parse(arguments) => parse::run(&arguments),
            Command::Trace(arguments) => trace::run(&arguments),
            Command::Table(arguments) => table::run(&arguments),
            Command::Check(arguments) => check::run(&arguments),
            Command::Diff(arguments) => diff::run(&arguments),
            Command::Infer(arguments) => infer::run(&arguments),
            Command::Graph(arguments) => graph::run(&arguments),
            Command::Gen(arguments) => generate::run(&arguments),
            Command::Prop(arguments) => prop::run(&arguments),
            Command::Run(arguments) => run::run(&arguments),
            Command::Test(arguments) => test::run(&arguments),
            Command::New(arguments) => new::run(&arguments),
            Command::Serve(arguments) => serve::run(&arguments),
            Command::Lsp(arguments) => lsp::run(&arguments),
            Command::PlaygroundWorker => serve::work(),
            Command::Repl(arguments) => repl::run(&arguments),
            Command::Completions(arguments) => manual::completions(&arguments, Cli::command()),
            Command::Man(arguments) => manual::man(&arguments, Cli::command()),
        }
    }
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    if let Some(outcome) = personality::run() {
        return outcome::exit_code(outcome);
    }
    if std::env::args_os().len() == 1 && repl::is_at_terminal() {
        return outcome::exit_code(repl::run(&repl::ReplArguments::default()));
    }
    let words = shorthand::expanded(std::env::args_os().collect(), Command::has_subcommand);
    outcome::exit_code(Cli::parse_from(words).command.run())
}
