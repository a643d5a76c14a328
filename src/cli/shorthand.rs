//! Command lines that leave out the command: `gerth FILE`, a script's `#!` line, `gerth -d bqn`.

use std::ffi::OsString;
use std::path::Path;

use super::arguments::looks_like_program;

const LANGUAGE_FLAGS: [&str; 4] = ["-d", "--dialect", "-t", "--table"];
/// How the other flags of `run` begin.
const PROGRAM_FLAGS: [&str; 5] = ["-e", "--expression", "--max-", "--sandbox", "--tree"];

/// The process's arguments, with `run` or `repl` put in if that is what they mean.
pub(super) fn expanded(mut words: Vec<OsString>, is_command: fn(&str) -> bool) -> Vec<OsString> {
    let Some(first) = words.get(1).map(|word| word.to_string_lossy().into_owned()) else {
        return words;
    };
    if first == "help" || is_command(&first) {
        return words;
    }
    if first.starts_with('-') && first != "-" {
        if !LANGUAGE_FLAGS.iter().chain(&PROGRAM_FLAGS).any(|flag| first.starts_with(flag)) {
            return words;
        }
        // The system passes all that follows the program on a `#!` line as one word.
        if first.split_once(' ').is_some_and(|(flag, _)| LANGUAGE_FLAGS.contains(&flag)) {
            words.splice(1..2, first.split_whitespace().map(OsString::from));
        }
    } else if !(first.contains(['/', '.'])
        || Path::new(&first).is_file()
        || looks_like_program(&first))
    {
        // A misspelt command gets the parser's own suggestion.
        return words;
    }
    let is_choice = |pair: &[OsString]| LANGUAGE_FLAGS.iter().any(|flag| pair[0] == *flag);
    words.insert(1, if words[1..].chunks(2).all(is_choice) { "repl" } else { "run" }.into());
    words
}
