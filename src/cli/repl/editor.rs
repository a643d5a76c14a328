//! The line editor: history, completion, and colour by category.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::rc::Rc;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Context, Editor, Event, EventHandler};

use super::commands::COMMANDS;
use super::keyboard::GlyphKeys;
use super::session::Conversation;
use super::{Typed, unreadable};
use crate::dialect::BUILT_IN;
use crate::reduce::TokenClass;
use crate::source::Diagnostic;
use crate::table::{Category, Table};

const HISTORY_ENTRIES: usize = 5000;
/// A longer entry is left plain, since each keystroke classifies all of it.
const MAX_COLOURED_BYTES: usize = 20_000;

pub(super) struct LineTerminal {
    editor: Editor<Assistant, FileHistory>,
    session: Rc<RefCell<Conversation>>,
    keys: GlyphKeys,
    history: Option<PathBuf>,
    /// The rest of several lines that came at once, pasted or recalled.
    pending: VecDeque<String>,
}

impl LineTerminal {
    pub fn open(session: Rc<RefCell<Conversation>>) -> Result<LineTerminal, Diagnostic> {
        let is_plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let config = Config::builder()
            .max_history_size(HISTORY_ENTRIES)
            .map_err(unreadable)?
            .completion_type(CompletionType::List)
            .color_mode(if is_plain { ColorMode::Disabled } else { ColorMode::Enabled });
        let mut editor = Editor::with_config(config.build()).map_err(unreadable)?;
        let keys = GlyphKeys::default();
        editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(keys.clone())));
        // A session is worth having even where no history can be kept.
        let history = history_file();
        _ = history.as_ref().map(|path| editor.load_history(path));
        Ok(LineTerminal { editor, session, keys, history, pending: VecDeque::new() })
    }

    /// Keeps a whole entry in the history, so that one key brings back all the lines of a block.
    pub fn remember(&mut self, entry: &str) {
        let text = entry.strip_suffix('\n').unwrap_or(entry);
        if !text.trim().is_empty()
            && let (Ok(true), Some(path)) = (self.editor.add_history_entry(text), &self.history)
        {
            _ = self.editor.append_history(path);
        }
    }

    /// Drops the lines of a paste that have not yet been read.
    pub fn forget_pending(&mut self) {
        self.pending.clear();
    }

    /// Reads the line that follows the `earlier` ones of an entry. Lines that come together are
    /// given one at a time, as if each had been typed.
    pub fn read(&mut self, earlier: &str) -> Result<Typed, Diagnostic> {
        if let Some(line) = self.pending.pop_front() {
            return Ok(Typed::Line(line));
        }
        let prompt = {
            let workspace = &self.session.borrow().current;
            self.keys.use_layout(workspace.dialect.keyboard());
            let name = workspace.dialect.name();
            match workspace.interpreter.prompt() {
                _ if !earlier.is_empty() => format!("{:>1$} ", "…", name.chars().count() + 1),
                Some(own) => own,
                None => format!("{name}> "),
            }
        };
        self.editor.set_helper(Some(Assistant {
            session: self.session.clone(),
            earlier: earlier.to_owned(),
        }));
        match self.editor.readline(&prompt) {
            Ok(text) => {
                self.pending.extend(text.split('\n').map(String::from));
                self.read(earlier)
            }
            Err(ReadlineError::Interrupted) => Ok(Typed::Cancelled),
            Err(ReadlineError::Eof) => Ok(Typed::End),
            Err(error) => Err(unreadable(error)),
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let state =
        std::env::var_os("XDG_STATE_HOME").filter(|path| !path.is_empty()).map(PathBuf::from);
    let folder = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("gerth");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

struct Assistant {
    session: Rc<RefCell<Conversation>>,
    earlier: String,
}

impl rustyline::Helper for Assistant {}
impl rustyline::validate::Validator for Assistant {}
impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before = &line[..cursor];
        let is_in_name = |character: char| character.is_alphanumeric() || "_•⎕".contains(character);
        let start = match before.trim_end_matches(is_in_name) {
            ")" => 0,
            head => head.len(),
        };
        let mut names = match &before[..start] {
            ")dialect " => BUILT_IN.iter().map(|dialect| dialect.name.to_owned()).collect(),
            _ => self.session.borrow().current.interpreter.names(),
        };
        names.extend(COMMANDS.iter().map(|command| command.name.to_owned()));
        let typed = before[start..].to_lowercase();
        names.retain(|name| {
            name.to_lowercase().starts_with(&typed)
                && name.starts_with(')') == typed.starts_with(')')
        });
        names.sort();
        names.dedup();
        Ok((start, names))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if self.earlier.len() + line.len() > MAX_COLOURED_BYTES {
            return line.into();
        }
        // A command that takes a line of the language has it coloured like any other.
        let code = line
            .strip_prefix(')')
            .map_or(line, |rest| rest.split_once(' ').map_or("", |(_, code)| code));
        let source = self.session.borrow().entry_source(&format!("{}{code}", self.earlier));
        let workspace = &mut self.session.borrow_mut().current;
        let statements = workspace.interpreter.statements(&source);
        let (mut painted, mut copied) = (line[..line.len() - code.len()].to_owned(), 0);
        for token in statements.iter().flatten().flatten() {
            let start = (token.span.start as usize).wrapping_sub(self.earlier.len());
            let end = start.wrapping_add(token.span.range().len());
            if let (TokenClass::Item(category), Some(gap), Some(text)) =
                (token.class, code.get(copied..start), code.get(start..end))
            {
                let colour = colour(workspace.dialect.table(), category);
                painted += &format!("{gap}\x1b[{colour}m{text}\x1b[0m");
                copied = end;
            }
        }
        (painted + &code[copied..]).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

/// One of the terminal's own colours, so that it suits a light background and a dark one.
fn colour(table: &Table, category: Category) -> u8 {
    const COLOURS: [u8; 10] = [36, 32, 35, 33, 34, 96, 92, 95, 94, 93];
    const RED: u8 = 31;
    if table.is_error(category) { RED } else { COLOURS[category.index() % COLOURS.len()] }
}
