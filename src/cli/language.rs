//! From `-d`, `--table` and what a file implies to a language.

use std::path::Path;
use std::rc::Rc;

use clap::Args;

use super::outcome::CommandError;
use crate::dialect::{self, BUILT_IN, Dialect};
pub(super) use crate::runtime::Language;
use crate::source::{Diagnostic, Source};
use crate::table;

// The language of a command that takes no program, and so can take a name with no flag.
#[derive(Args)]
pub(super) struct Named {
    /// A table or a dialect: a built-in name or a path
    #[arg(conflicts_with = "LanguageChoice")]
    name: Option<String>,
    #[command(flatten)]
    choice: LanguageChoice,
}

impl Named {
    pub(super) fn load(&self) -> Result<Language, CommandError> {
        match &self.name {
            Some(name) => Ok(Language::named(name)?),
            None => self.choice.load_one(None),
        }
    }
}

#[derive(Args, Default)]
pub(super) struct LanguageChoice {
    /// A dialect: a built-in name or a path
    #[arg(short, long, value_name = "DIALECT")]
    dialect: Vec<String>,
    /// A binding table, by itself or in place of the dialect's own: a built-in name, a path, or -
    #[arg(short, long, value_name = "TABLE")]
    table: Vec<String>,
}

impl LanguageChoice {
    /// Every language that was asked for: each dialect on each table.
    pub(super) fn load_all(&self, input: Option<&Source>) -> Result<Vec<Language>, CommandError> {
        self.check_pipe(input)?;
        let implied = input.and_then(dialect::implied_by);
        if self.is_empty() && implied.is_none() {
            return Err(CommandError::Usage(nothing_chosen(input).help(choose_a_table())));
        }
        self.load_with_default(implied)
    }

    /// The same, with the dialect that stands in if none was asked for.
    pub(super) fn load_with_default(
        &self,
        default: Option<&str>,
    ) -> Result<Vec<Language>, CommandError> {
        let mut dialects: Vec<&str> = self.dialect.iter().map(String::as_str).collect();
        if dialects.is_empty() {
            dialects.extend(default);
        }
        match (&dialects[..], &self.table[..]) {
            ([], tables) => tables.iter().map(|table| Ok(Language::bare(table)?)).collect(),
            (_, []) => {
                dialects.iter().map(|dialect| Ok(Language::of_dialect(dialect, None)?)).collect()
            }
            (_, tables) => {
                let pairs = dialects
                    .iter()
                    .flat_map(|dialect| tables.iter().map(move |table| (dialect, table)));
                pairs
                    .map(|(dialect, table)| Ok(Language::of_dialect(dialect, Some(table))?))
                    .collect()
            }
        }
    }

    pub(super) fn load_one(&self, input: Option<&Source>) -> Result<Language, CommandError> {
        only(self.load_all(input)?)
    }

    /// The one dialect that was asked for, by a command that runs programs.
    pub(super) fn load_dialect(&self, input: Option<&Source>) -> Result<Rc<Dialect>, CommandError> {
        self.check_pipe(input)?;
        let languages = self.load_with_default(input.and_then(dialect::implied_by))?;
        if languages.is_empty() {
            return Err(CommandError::Usage(nothing_chosen(input)));
        }
        let runnable = only(languages)?.runnable().cloned();
        runnable.map_err(|error| CommandError::Usage(error.help(choose_a_dialect())))
    }

    /// The dialect and table as they were named, for a command that loads them more than once.
    pub(super) fn one_dialect_or<'a>(
        &'a self,
        default: &'a str,
    ) -> Result<(&'a str, Option<&'a str>), CommandError> {
        if self.dialect.len() > 1 || self.table.len() > 1 {
            return Err(too_many_chosen());
        }
        Ok((
            self.dialect.first().map_or(default, String::as_str),
            self.table.first().map(String::as_str),
        ))
    }

    fn check_pipe(&self, input: Option<&Source>) -> Result<(), CommandError> {
        if input.is_some_and(Source::is_standard_input) && self.table.iter().any(|name| name == "-")
        {
            let message = "the table and the program cannot both come from standard input";
            return Err(CommandError::Usage(
                Diagnostic::new(message).help("give the program with `-e`"),
            ));
        }
        Ok(())
    }

    pub(super) fn has_dialect(&self) -> bool {
        !self.dialect.is_empty()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.dialect.is_empty() && self.table.is_empty()
    }
}

pub(super) fn only(languages: Vec<Language>) -> Result<Language, CommandError> {
    let [language] = languages.try_into().map_err(|_| too_many_chosen())?;
    Ok(language)
}

fn too_many_chosen() -> CommandError {
    CommandError::Usage(
        Diagnostic::new("this command takes one language").help("`gerth parse` takes several"),
    )
}

fn nothing_chosen(input: Option<&Source>) -> Diagnostic {
    let message = match input.and_then(Source::path).and_then(Path::extension) {
        Some(extension) => format!("no dialect has the extension .{}", extension.display()),
        None => "no language is chosen".to_owned(),
    };
    let error = Diagnostic::new(message).help(choose_a_dialect());
    if let Some(path) = input.and_then(Source::path)
        && path.extension().is_some_and(|extension| extension == "bg")
    {
        return error.help(format!("this is a table; try `gerth check {}`", path.display()));
    }
    if input.is_some_and(|source| source.text().starts_with("#!")) {
        return error
            .help("a script can name it in its first line: #!/usr/bin/env -S gerth -d bqn");
    }
    error
}

fn choose_a_dialect() -> String {
    let names: Vec<&str> = BUILT_IN.iter().map(|dialect| dialect.name).collect();
    format!("add `-d DIALECT`, with a path or one of: {}", names.join(", "))
}

fn choose_a_table() -> String {
    let names: Vec<&str> = table::built_in_names().collect();
    format!("or add `--table TABLE`, with a path or one of: {}", names.join(", "))
}
