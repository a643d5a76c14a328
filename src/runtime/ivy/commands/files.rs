//! `)get` and `)lib`, which run the program in a file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{env, fs, io};

use super::{file, save, text};
use crate::array::{Error, Result};
use crate::eval::{Host, Machine};
use crate::primitive::services::read_text;
use crate::runtime::ivy::session;
use crate::runtime::ivy::workspace::{self, CONSTANTS, Workspace};
use crate::source::{Source, excerpt};

/// The variable of the environment that lists folders of libraries, as `PATH` lists those of programs.
const SEARCH_PATH: &str = "IVYPATH";

pub(super) fn get(machine: &mut Machine, argument: &str) -> Result<()> {
    let source = read_text(machine, Path::new(&file(argument)?))?;
    run_apart(machine, source)
}

/// Runs a file with bases and a history of its own. Only a saved workspace brings its bases along.
fn run_apart(machine: &mut Machine, source: Source) -> Result<()> {
    let (keeps_bases, source) = (save::is_workspace(source.text()), Rc::new(source));
    let Workspace { settings, history, .. } = Workspace::of_mut(machine);
    let bases = [&mut settings.input_base, &mut settings.output_base].map(std::mem::take);
    let history = std::mem::take(history);
    let outcome = machine.nested(|machine| session::run(machine, &source));
    let workspace = Workspace::of_mut(machine);
    workspace.history = history;
    if !keeps_bases || outcome.is_err() {
        [workspace.settings.input_base, workspace.settings.output_base] = bases;
    }
    outcome
}

pub(super) fn library(machine: &mut Machine, argument: &str) -> Result<()> {
    let argument = text(argument)?;
    let lines = match argument.split_whitespace().collect::<Vec<_>>()[..] {
        [] => library_names(machine)?,
        [name] => {
            let source = find_library(machine, name)?;
            return run_apart(machine, source);
        }
        ["doc" | "docs", name] => opening_comment(&find_library(machine, name)?),
        ["op" | "ops", name] => {
            let loaded = load_elsewhere(machine, name)?;
            let names = Workspace::of(&loaded).ops.iter().map(|op| op.name.to_string());
            vec![public(names).join(" ")]
        }
        ["var" | "vars", name] => {
            let loaded = load_elsewhere(machine, name)?;
            let names = workspace::variables(&loaded).into_iter().map(|(name, _)| name);
            let is_own = |name: &&str| CONSTANTS.iter().all(|(own, _)| own != name);
            vec![public(names.filter(is_own).map(String::from)).join(" ")]
        }
        _ => return Err(Error::syntax("`)lib` takes a name, which may follow doc, ops or vars")),
    };
    lines.iter().try_for_each(|line| machine.host.print_line(line))
}

fn folders() -> Vec<PathBuf> {
    let chosen = env::var_os(SEARCH_PATH).unwrap_or_default();
    let chosen = env::split_paths(&chosen).filter(|folder| !folder.as_os_str().is_empty());
    chosen.chain(["lib", "."].map(PathBuf::from)).collect()
}

fn find_library(machine: &Machine, name: &str) -> Result<Source> {
    for folder in folders() {
        let path = folder.join(format!("{name}.ivy"));
        if machine.host.with_file(&path, |path| io::Result::Ok(path.is_file()))? {
            return read_text(machine, &path);
        }
    }
    Err(Error::file(format!(
        "there is no library {0}: {0}.ivy is not in a folder of {SEARCH_PATH}, nor in lib, nor here",
        excerpt(name)
    )))
}

fn library_names(machine: &Machine) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for folder in folders() {
        let entries = machine.host.with_file(&folder, |path| io::Result::Ok(fs::read_dir(path)))?;
        let files = entries.into_iter().flatten().flatten().map(|entry| entry.file_name());
        names
            .extend(files.filter_map(|file| Some(file.to_str()?.strip_suffix(".ivy")?.to_owned())));
    }
    Ok(public(names.into_iter()))
}

/// In order, and without the private ones, which start with an underscore.
fn public(names: impl Iterator<Item = String>) -> Vec<String> {
    names.filter(|name| !name.starts_with('_')).collect::<BTreeSet<_>>().into_iter().collect()
}

fn opening_comment(source: &Source) -> Vec<String> {
    let lines = source.text().lines().map_while(|line| line.strip_prefix('#'));
    lines.map(|line| line.strip_prefix(' ').unwrap_or(line).to_owned()).collect()
}

/// A workspace that holds only the library, in which it could neither print nor touch a file.
fn load_elsewhere(machine: &Machine, name: &str) -> Result<Machine> {
    let source = Rc::new(find_library(machine, name)?);
    let vocabulary = Workspace::of(machine).vocabulary.clone();
    let mut loaded = Workspace::start(vocabulary, Host::new(io::sink()))?;
    session::run(&mut loaded, &source).map(|()| loaded)
}
