//! Which language a program is in, and which manifest a table belongs to.
//!
//! Files are read afresh for each analysis. That takes about a millisecond, and leaves no cache to
//! go stale.

use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::document::Buffer;
use super::manifest::top_level_value;
use super::uri::is_same_file;
use crate::dialect::{self, BUILT_IN, MANIFEST_FILE};
use crate::runtime::Language;
use crate::source::{Diagnostic, Source};

/// How many entries of one folder are looked into for a manifest.
const MAX_SUBFOLDERS: usize = 500;

pub(super) struct EditorWorkspace {
    /// From the command line.
    dialect: Option<String>,
    table: Option<String>,
    /// The folders that the client has open.
    pub roots: Vec<PathBuf>,
}

impl EditorWorkspace {
    pub fn new(dialect: Option<String>, table: Option<String>) -> EditorWorkspace {
        EditorWorkspace { dialect, table, roots: Vec::new() }
    }

    pub fn language_of(&self, program: &Buffer) -> Result<Language, Vec<Diagnostic>> {
        let dialect = self.dialect.clone().or_else(|| self.implied_dialect(program));
        match (dialect, self.table.as_deref()) {
            (Some(dialect), table) => Language::of_dialect(&dialect, table),
            (None, Some(table)) => Language::bare(table),
            (None, None) => Err(vec![Diagnostic::new("no dialect is known for this file").help(
                "give it the dialect's name as its extension and keep it near the dialect.toml, \
                 or start the server as `gerth lsp -d DIALECT`",
            )]),
        }
    }

    /// A dialect of the user's own comes before a built-in one of the same name.
    fn implied_dialect(&self, program: &Buffer) -> Option<String> {
        let source = &program.text.source;
        let extension = source.name().rsplit_once('.').map(|(_, extension)| extension);
        let names = [extension, Some(&*program.language_id)];
        let is_wanted = |manifest: &Source| {
            let name = top_level_value(manifest.text(), "name");
            name.is_some_and(|(_, name)| names.contains(&Some(&name)))
        };
        let own = manifests_near(source.path(), &self.roots).find(is_wanted);
        let by_client = BUILT_IN.iter().map(|own| own.name).find(|own| names.contains(&Some(own)));
        own.and_then(|manifest| Some(manifest.path()?.to_str()?.to_owned()))
            .or_else(|| dialect::implied_by(source).or(by_client).map(str::to_owned))
    }
}

/// The manifests near a table that name it as theirs.
pub(super) fn manifests_of(table: &Source) -> impl Iterator<Item = Rc<Source>> {
    let is_owner = |manifest: &Source| {
        let own = table_path(manifest);
        own.zip(table.path()).is_some_and(|(own, path)| is_same_file(&own, path))
    };
    manifests_near(table.path(), &[]).filter(is_owner).map(Rc::new)
}

/// Where a manifest's table is, unless that is a built-in one.
pub(super) fn table_path(manifest: &Source) -> Option<PathBuf> {
    let (_, name) = top_level_value(manifest.text(), "table")?;
    let folder = manifest.path()?.parent()?;
    crate::table::built_in(&name).is_none().then(|| folder.join(name))
}

/// The manifests in a file's folder and those above it, the nearest first; and then those one level
/// under that folder and under each root.
fn manifests_near(file: Option<&Path>, roots: &[PathBuf]) -> impl Iterator<Item = Source> + use<> {
    let folder = file.and_then(Path::parent);
    let above = folder.into_iter().flat_map(Path::ancestors).map(Path::to_owned);
    let tops = folder.into_iter().chain(roots.iter().map(PathBuf::as_path));
    let mut folders: Vec<PathBuf> = Vec::new();
    for folder in above.chain(roots.iter().cloned()).chain(tops.flat_map(entries)) {
        if folder.join(MANIFEST_FILE).is_file() && !folders.contains(&folder) {
            folders.push(folder);
        }
    }
    folders.into_iter().filter_map(|folder| Source::read(&folder.join(MANIFEST_FILE)).ok())
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let folders = entries.filter(|entry| entry.file_type().is_ok_and(|kind| !kind.is_file()));
    let mut paths: Vec<PathBuf> = folders.take(MAX_SUBFOLDERS).map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
