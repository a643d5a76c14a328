//! The commands that the prompt has in every dialect.

use super::session::{Conversation, Flow};
use crate::cli::outcome::{CommandError, complain, print};
use crate::dialect::{Article, BUILT_IN, ClassSearch, Hints, Reading};
use crate::source::{Diagnostic, Span};
use crate::tree::{self, MAX_CELLS, TreeFormat, View};

type Performed = Result<Flow, CommandError>;

pub(super) struct PromptCommand {
    pub name: &'static str,
    parameter: &'static str,
    help: &'static str,
    pub perform: fn(&mut Conversation, &str) -> Performed,
}

const fn command(
    name: &'static str,
    parameter: &'static str,
    help: &'static str,
    perform: fn(&mut Conversation, &str) -> Performed,
) -> PromptCommand {
    PromptCommand { name, parameter, help, perform }
}

pub(super) static COMMANDS: &[PromptCommand] = &[
    command(")tree", "LINE", "draw the tree of a line, with the current names", |session, line| {
        show(session, line, |views| tree::render(views, TreeFormat::Box, MAX_CELLS))
    }),
    command(
        ")outline",
        "LINE",
        "the same, with each node's category and action",
        |session, line| {
            show(session, line, |views| tree::render(views, TreeFormat::Outline, MAX_CELLS))
        },
    ),
    command(")sexp", "LINE", "the same, on one line", |session, line| {
        show(session, line, |views| tree::render(views, TreeFormat::Sexp, MAX_CELLS))
    }),
    command(")trace", "LINE", "show each step of its reduction", |session, line| {
        show(session, line, |views| {
            views.iter().map(|view| Ok(view.trace(MAX_CELLS)?.to_string())).collect()
        })
    }),
    command(
        ")about",
        "[PRIMITIVE]",
        "look up a primitive by spelling or name, or list them",
        about,
    ),
    command(")keys", "", "show how to type the glyphs", keys),
    command(
        ")dialect",
        "[NAME]",
        "switch dialect, or list them; each keeps its variables",
        dialect,
    ),
    command(
        ")reload",
        "[TABLE]",
        "read the table again, or another, and keep the variables",
        |session, table| {
            session.reload(Some(table).filter(|table| !table.is_empty()))?;
            say(format!("loaded {}\n", session.current.dialect.table().source().name()))
        },
    ),
    command(")commands", "", "show this list", list),
    command(
        ")help",
        "[TOPIC]",
        "the same, or explain a command or primitive (ivy has its own)",
        help,
    ),
    command(")quit", "", "leave; so do )off, quit and exit", |_, _| Ok(Flow::Leave(0))),
];

/// What people type out of habit from other prompts, and the command that each means.
const HABITS: [(&str, &str); 8] = [
    (")off", ")quit"),
    (")exit", ")quit"),
    ("quit", ")quit"),
    ("exit", ")quit"),
    ("quit()", ")quit"),
    ("exit()", ")quit"),
    ("help", ")help"),
    ("help()", ")help"),
];

fn named(name: &str) -> Option<&'static PromptCommand> {
    COMMANDS.iter().find(|command| command.name.eq_ignore_ascii_case(name))
}

/// The command that a line means by habit, unless the language has a use for its word.
fn habitual(session: &Conversation, word: &str, rest: &str) -> Option<&'static PromptCommand> {
    let (_, meant) = HABITS.iter().find(|(habit, _)| habit.eq_ignore_ascii_case(word))?;
    // Anything more may be a program that is about to define the word, as `help←1` does.
    let is_topic = |article: &Article| article.spelling == rest || article.name == rest;
    let is_alone = rest.is_empty()
        || *meant == ")help"
            && (named(rest).is_some() || session.current.dialect.glossary().iter().any(is_topic));
    let names = session.current.interpreter.names();
    let is_name = names.iter().any(|name| name.eq_ignore_ascii_case(word.trim_end_matches("()")));
    named(meant).filter(|_| is_alone && !is_name)
}

/// The command that an entry invokes, and the rest of its line. `None` leaves it to the dialect.
pub(super) fn find<'a>(
    session: &Conversation,
    entry: &'a str,
) -> Option<Result<(&'static PromptCommand, &'a str), Diagnostic>> {
    let start = entry.len() - entry.trim_start().len();
    let (word, rest) = entry[start..].split_once(char::is_whitespace)?;
    if let Some(command) = habitual(session, word, rest.trim()) {
        return Some(Ok((command, rest.trim())));
    }
    word.strip_prefix(')').filter(|name| name.starts_with(char::is_alphabetic))?;
    let mut own_commands = session.current.interpreter.names();
    own_commands.retain(|name| name.starts_with(')'));
    match named(word) {
        Some(_) if own_commands.iter().any(|name| name == word) => None,
        Some(command) => Some(Ok((command, rest.trim()))),
        None if !own_commands.is_empty() => None,
        None => {
            let error =
                Diagnostic::unknown("command", word, COMMANDS.iter().map(|command| command.name));
            Some(Err(error.at(&session.entry_source(entry), Span::new(start, start + word.len()))))
        }
    }
}

fn say(text: String) -> Performed {
    print(text).map(|()| Flow::Done)
}

fn list(_: &mut Conversation, _: &str) -> Performed {
    say(COMMANDS.iter().map(row).collect())
}

fn row(PromptCommand { name, parameter, help, .. }: &PromptCommand) -> String {
    format!("{:20} {help}\n", format!("{name} {parameter}"))
}

fn help(session: &mut Conversation, topic: &str) -> Performed {
    match named(topic) {
        Some(command) => say(row(command)),
        None if topic.is_empty() => list(session, topic),
        None => about(session, topic),
    }
}

fn show(
    session: &mut Conversation,
    line: &str,
    draw: fn(&[View]) -> Result<String, Diagnostic>,
) -> Performed {
    let source = session.entry_source(line);
    let preview =
        session.current.interpreter.preview(&source, &Hints::searching(ClassSearch::InBlocks));
    let reading = Reading::of(session.current.dialect.table(), &source, preview, None);
    print(draw(&reading.views())?)?;
    if let Some(assumptions) = reading.assumptions() {
        complain(format_args!("note: {assumptions}"));
    }
    if reading.errors.is_empty() { Ok(Flow::Done) } else { Err(reading.errors.into()) }
}

fn about(session: &mut Conversation, wanted: &str) -> Performed {
    let dialect = &session.current.dialect;
    let glossary = dialect.glossary();
    if wanted.is_empty() {
        return say(glossary.iter().map(heading).collect());
    }
    let spelled = dialect.scanner().spellings().iter().find(|spelling| spelling.text == wanted);
    let lowercase = wanted.to_lowercase();
    let likeliest_first: [&dyn Fn(&Article) -> bool; 3] = [
        &|article| article.spelling == wanted,
        &|article| spelled.is_some_and(|spelling| spelling.meaning == article.spelling),
        &|article| article.name.to_lowercase().contains(&lowercase),
    ];
    let Some(is_meant) = likeliest_first.into_iter().find(|test| glossary.iter().any(test)) else {
        let known = glossary.iter().flat_map(|article| [article.spelling, article.name]);
        return Err(Diagnostic::new(format!("no primitive is called `{wanted}`"))
            .suggest(wanted, known)
            .into());
    };
    say(glossary.iter().filter(|article| is_meant(article)).map(in_full).collect())
}

fn heading(&Article { spelling, name, .. }: &Article) -> String {
    if spelling == name { format!("{name}\n") } else { format!("{spelling}  {name}\n") }
}

fn in_full(article: &Article) -> String {
    let mut text = heading(article);
    for primitive in &article.primitives {
        text.extend([primitive.help.trim(), "\n"]);
        let examples = primitive.examples.trim().lines();
        text.extend(examples.map(|line| format!("    {}\n", line.replace('\t', "    "))));
    }
    text
}

fn keys(session: &mut Conversation, _: &str) -> Performed {
    const KEYS_PER_LINE: usize = 12;
    let Some(keyboard) = session.current.dialect.keyboard() else {
        return say("this dialect is typed as it is written\n".into());
    };
    let prefix = keyboard.prefix;
    let pairs: Vec<String> =
        keyboard.keys().map(|(key, glyph)| format!("{prefix}{key} {glyph}")).collect();
    let rows: String = pairs.chunks(KEYS_PER_LINE).map(|row| row.join("  ") + "\n").collect();
    say(format!("{rows}{prefix} before any other key is itself\n"))
}

fn dialect(session: &mut Conversation, name: &str) -> Performed {
    if !name.is_empty() {
        return session.switch(name).map(|()| Flow::Done);
    }
    let names: Vec<&str> = BUILT_IN.iter().map(|dialect| dialect.name).collect();
    let current = &session.current.dialect;
    say(format!("{}: {}\nbuilt in: {}\n", current.name(), current.description(), names.join(" ")))
}
