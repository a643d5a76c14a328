//! `gerth new`: write a working copy of a dialect, to edit.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::arguments::shell_word;
use super::outcome::{CommandError, CommandResult, print, status};
use crate::dialect::MANIFEST_FILE;
use crate::runtime;
use crate::source::Diagnostic;

const EXAMPLES: &str = "\
Examples:
  gerth new calc                  a copy of school algebra
  gerth new mine --from flow      then: gerth run -d ./mine -e '5 range'";

/// Start a dialect of your own, as a copy of another
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct NewArguments {
    /// The folder to make, whose last part names the dialect
    name: PathBuf,
    /// The dialect to copy: a built-in name or a path
    #[arg(long, value_name = "DIALECT", default_value = "school")]
    from: String,
}

pub(super) fn run(NewArguments { name: folder, from }: &NewArguments) -> CommandResult {
    let name = folder.file_name().and_then(|name| name.to_str());
    let name =
        name.ok_or_else(|| CommandError::Usage(Diagnostic::new("the folder needs a name")))?;
    let original = runtime::load(from, None)?;
    let table_file = format!("{name}.bg");
    let prelude_file = format!("prelude.{name}");
    let manifest = original.manifest_renamed(name, &table_file, &prelude_file);
    let mut files =
        vec![(MANIFEST_FILE, &*manifest), (&*table_file, original.table().source().text())];
    files.extend(original.prelude().map(|prelude| (&*prelude_file, prelude.text())));
    create_folder(folder, &files).map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists => {
            Diagnostic::new(format!("{} already exists", folder.display()))
                .help("choose another name")
        }
        _ => Diagnostic::new(format!("cannot make {}: {error}", folder.display())),
    })?;
    // With the prefix, the path cannot be taken for a built-in name.
    let path = Path::new(".").join(folder);
    let (path, word) = (path.display(), shell_word(&path.to_string_lossy()));
    let mut written: Vec<String> = files.iter().map(|(file, _)| format!("{path}/{file}")).collect();
    let last = written.pop().unwrap_or_default();
    print(format_args!("wrote {} and {last}\ntry: gerth repl -d {word}\n", written.join(", ")))?;
    status(true)
}

/// Makes the folder whole or not at all, and never in place of anything.
fn create_folder(folder: &Path, files: &[(&str, &str)]) -> io::Result<()> {
    fs::create_dir(folder)?;
    let write = |(name, text): &(&str, &str)| {
        crate::source::write_atomically(&folder.join(name), text.as_bytes())
    };
    files.iter().try_for_each(write).inspect_err(|_| _ = fs::remove_dir_all(folder))
}
